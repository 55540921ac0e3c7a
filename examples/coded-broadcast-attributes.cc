/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

/**
 * @file
 * Prints the manual's page of attributes and trace sources, from the module's TypeIds:
 *
 *     utils/quickstart run coded-broadcast-attributes > doc/attributes.rst
 */

#include "ns3/coded-broadcast-module.h"
#include "ns3/core-module.h"
#include "ns3/network-module.h"

#include <algorithm>
#include <array>
#include <map>
#include <set>
#include <sstream>

using namespace ns3;

namespace
{

constexpr const char* INTRODUCTION = R"(.. Do not edit this page. Change the C++ code, and then run:
   utils/quickstart run coded-broadcast-attributes > doc/attributes.rst

Attributes and trace sources
============================

These tables are made from the code. :doc:`usage` shows how to set an attribute and how to connect
to a trace source. What a class inherits from ns-3, such as ``StartTime``, is left out.
)";

/// A name, a default value or a list of arguments, and a help text.
using Row = std::array<std::string, 3>;

std::string
Literal(const std::string& text)
{
    return "``" + text + "``";
}

/// @return \p text without anything that reStructuredText would take as markup
std::string
Escape(const std::string& text)
{
    std::string plain;
    for (const char c : text)
    {
        plain += std::string("\\*`|_").find(c) == std::string::npos ? "" : "\\";
        plain += c;
    }
    return plain;
}

/// ns-3's own text for a time, an address or a pointer is hard to read, and differs by release.
std::string
DescribeDefault(const TypeId::AttributeInformation& attribute)
{
    const AttributeValue* value = PeekPointer(attribute.originalInitialValue);
    std::ostringstream text;
    if (const auto* time = dynamic_cast<const TimeValue*>(value))
    {
        text << time->Get().GetSeconds() << "s";
    }
    else if (const auto* address = dynamic_cast<const AddressValue*>(value))
    {
        const auto socket = InetSocketAddress::ConvertFrom(address->Get());
        text << socket.GetIpv4() << ":" << socket.GetPort();
    }
    else if (!dynamic_cast<const PointerValue*>(value))
    {
        text << value->SerializeToString(attribute.checker);
    }
    return text.str().empty() ? "none" : Literal(text.str());
}

/// @return a sentence on the values that \p checker allows, if they are few
std::string
DescribeRange(const AttributeChecker& checker)
{
    const std::string type = checker.GetValueTypeName();
    const std::string range = checker.GetUnderlyingTypeInformation();
    if (type.find("EnumValue") != std::string::npos)
    {
        return " One of " + Literal(range) + ".";
    }
    if (type != "ns3::UintegerValue" && type != "ns3::DoubleValue")
    {
        return "";
    }
    // The range reads "uint32_t 0:2048".
    const size_t first = range.find(' ') + 1;
    const size_t colon = range.find(':');
    const std::string most = range.substr(colon + 1);
    return std::stold(most) > 1e6
               ? ""
               : " From " + range.substr(first, colon - first) + " to " + most + ".";
}

/// A TypeId knows only the name of a trace source's signature.
std::string
DescribeArguments(const std::string& signature)
{
    static const std::map<std::string, std::string> arguments{
        {"ns3::Packet::TracedCallback", "packet"},
        {"ns3::Packet::AddressTracedCallback", "packet, address"},
        {"ns3::CodedBroadcastSource::SinkTracedCallback", "node"},
        {"ns3::CodedBroadcastSource::FinishedTracedCallback", "none"},
        {"ns3::CodedBroadcastSink::DecodedTracedCallback", "offset, bytes"},
        {"ns3::CodedBroadcastSink::CompleteTracedCallback", "none"},
        {"ns3::CodedBroadcastStreamSource::DatagramTracedCallback", "datagram, number"},
        {"ns3::CodedBroadcastStreamSource::UnsentTracedCallback", "datagram, reason"},
    };
    const auto found = arguments.find(signature);
    return found == arguments.end() ? Literal(signature) : found->second;
}

/// Print a table of the \p rows. Those that are among the \p printed ones are only named.
void
PrintTable(const Row& heading, const std::vector<Row>& rows, std::set<Row>& printed)
{
    std::vector<Row> table{heading};
    std::string repeated;
    for (const Row& row : rows)
    {
        if (printed.insert(row).second)
        {
            table.push_back(row);
        }
        else
        {
            repeated += (repeated.empty() ? "" : ", ") + row[0];
        }
    }
    if (table.size() > 1)
    {
        std::cout << "\n.. list-table::\n   :header-rows: 1\n   :widths: 2 2 6\n\n";
        for (const auto& [name, value, help] : table)
        {
            std::cout << "   * - " << name << "\n     - " << value << "\n     - " << help << '\n';
        }
    }
    if (!repeated.empty())
    {
        std::cout << '\n' << heading[0] << "s that are described above: " << repeated << ".\n";
    }
}

void
PrintClass(TypeId type, std::set<Row>& printed)
{
    std::vector<Row> attributes;
    for (size_t i = 0; i < type.GetAttributeN(); ++i)
    {
        const auto attribute = type.GetAttribute(i);
        attributes.push_back({Literal(attribute.name),
                              DescribeDefault(attribute),
                              Escape(attribute.help) + DescribeRange(*attribute.checker)});
    }
    std::vector<Row> traces;
    for (size_t i = 0; i < type.GetTraceSourceN(); ++i)
    {
        const auto trace = type.GetTraceSource(i);
        traces.push_back(
            {Literal(trace.name), DescribeArguments(trace.callback), Escape(trace.help)});
    }
    if (!attributes.empty() || !traces.empty())
    {
        const std::string name = type.GetName();
        std::cout << '\n' << name << '\n' << std::string(name.size(), '-') << '\n';
        PrintTable({"Attribute", "Default", "Meaning"}, attributes, printed);
        PrintTable({"Trace source", "Arguments", "When it fires"}, traces, printed);
    }
}

} // namespace

int
main(int argc, char* argv[])
{
    CommandLine(__FILE__).Parse(argc, argv);
    // The relay comes after the two classes whose attributes it shares. The rest go by name.
    std::vector<TypeId> types{CodedBroadcastSource::GetTypeId(),
                              CodedBroadcastSink::GetTypeId(),
                              CodedBroadcastRelay::GetTypeId()};
    std::map<std::string, TypeId> others;
    for (uint16_t i = 0; i < TypeId::GetRegisteredN(); ++i)
    {
        const TypeId type = TypeId::GetRegistered(i);
        if (type.GetGroupName() == "CodedBroadcast" &&
            std::find(types.begin(), types.end(), type) == types.end())
        {
            others.emplace(type.GetName(), type);
        }
    }
    for (const auto& [name, type] : others)
    {
        types.push_back(type);
    }

    std::cout << INTRODUCTION;
    std::set<Row> printed;
    for (const TypeId& type : types)
    {
        PrintClass(type, printed);
    }
    return 0;
}
