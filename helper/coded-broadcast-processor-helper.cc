/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "coded-broadcast-processor-helper.h"

#include "senders.h"

#include "ns3/double.h"

#include <boost/algorithm/string/classification.hpp>
#include <boost/algorithm/string/split.hpp>
#include <optional>
#include <sstream>
#include <stdexcept>

namespace ns3
{
namespace
{

/// NsPerByte and NsPerStep from published measurements. doc/processors.rst gives their sources.
constexpr std::pair<const char*, const char*> NAMED[] = {{"pi2", "17:17"},
                                                         {"pi-zero2", "13:13"},
                                                         {"pi4", "4:4"},
                                                         {"cm4-neon", "1.3:5"},
                                                         {"a53", "19:19"},
                                                         {"a53-neon", "1.3:19"}};

/// The attributes that a list of figures gives, in its order.
constexpr const char* FIGURES[] = {"NsPerByte", "NsPerStep", "PowerW"};

/// @return the value in \p text for the attribute \p name, if it is a number that this allows
std::optional<DoubleValue>
ReadFigure(const std::string& text, const char* name)
{
    std::istringstream stream(text);
    stream.imbue(std::locale::classic());
    double value = 0;
    TypeId::AttributeInformation attribute;
    CodedBroadcastProcessor::GetTypeId().LookupAttributeByName(name, &attribute);
    if (!(stream >> value) || !stream.eof() || !attribute.checker->Check(DoubleValue(value)))
    {
        return std::nullopt;
    }
    return DoubleValue(value);
}

} // namespace

CodedBroadcastProcessorHelper::CodedBroadcastProcessorHelper()
{
    m_factory.SetTypeId(CodedBroadcastProcessor::GetTypeId());
}

CodedBroadcastProcessorHelper::CodedBroadcastProcessorHelper(const std::string& processor)
    : CodedBroadcastProcessorHelper()
{
    m_none = processor == "none";
    std::string text = processor;
    std::string names;
    for (const auto& [name, figures] : NAMED)
    {
        text = processor == name ? figures : text;
        names += std::string(name) + ", ";
    }
    std::vector<std::string> figures;
    boost::split(figures, text, boost::is_any_of(":"));
    for (size_t i = 0; !m_none && i < figures.size(); ++i)
    {
        const auto value =
            i < std::size(FIGURES) ? ReadFigure(figures[i], FIGURES[i]) : std::nullopt;
        if (!value)
        {
            throw std::invalid_argument(
                "there is no processor \"" + processor + "\": use none, " + names +
                "or the nanoseconds for each byte, from 1e-6 to 1e6. Those for each step and the "
                "watts may follow, as in 1.3:5:0.8");
        }
        SetAttribute(FIGURES[i], *value);
    }
}

void
CodedBroadcastProcessorHelper::SetAttribute(const std::string& name, const AttributeValue& value)
{
    nc::SetChecked(m_factory, name, value);
}

void
CodedBroadcastProcessorHelper::Install(const NodeContainer& nodes) const
{
    for (auto node = nodes.Begin(); !m_none && node != nodes.End(); ++node)
    {
        if ((*node)->GetObject<CodedBroadcastProcessor>())
        {
            throw std::invalid_argument("node " + std::to_string((*node)->GetId()) +
                                        " has a CodedBroadcastProcessor already");
        }
        (*node)->AggregateObject(m_factory.Create<CodedBroadcastProcessor>());
    }
}

} // namespace ns3
