/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "../link/link-settings.h"
#include "part-attributes.h"

#include "ns3/boolean.h"

namespace ns3::nc
{
namespace
{

/// A BooleanValue that may also be "auto", so that the default differs from a user's "true".
class ChoiceValue : public BooleanValue
{
  public:
    Ptr<AttributeValue> Copy() const override
    {
        return Create<ChoiceValue>(*this);
    }

    std::string SerializeToString(Ptr<const AttributeChecker> checker) const override
    {
        return automatic ? "auto" : BooleanValue::SerializeToString(checker);
    }

    bool DeserializeFromString(std::string text, Ptr<const AttributeChecker> checker) override
    {
        automatic = text == "auto";
        return automatic || BooleanValue::DeserializeFromString(text, checker);
    }

    bool automatic{true};
};

/// Takes a plain BooleanValue too.
class ChoiceChecker : public AttributeChecker
{
  public:
    bool Check(const AttributeValue& value) const override
    {
        return dynamic_cast<const BooleanValue*>(&value) != nullptr;
    }

    std::string GetValueTypeName() const override
    {
        return "ns3::BooleanValue";
    }

    bool HasUnderlyingTypeInformation() const override
    {
        return true;
    }

    std::string GetUnderlyingTypeInformation() const override
    {
        return "auto|true|false";
    }

    Ptr<AttributeValue> Create() const override
    {
        return ns3::Create<ChoiceValue>();
    }

    bool Copy(const AttributeValue& /* source */, AttributeValue& /* destination */) const override
    {
        return false; // ns-3 does not use it
    }
};

/// Gets and sets UplinkSettings::broadcastReports. As a plain BooleanValue, "auto" reads as true.
class BroadcastAccessor : public AttributeAccessor
{
  public:
    bool Set(ObjectBase* part, const AttributeValue& value) const override
    {
        const auto* const choice = dynamic_cast<const ChoiceValue*>(&value);
        dynamic_cast<UplinkSettings&>(*part).broadcastReports =
            choice && choice->automatic
                ? std::nullopt
                : std::optional(dynamic_cast<const BooleanValue&>(value).Get());
        return true;
    }

    bool Get(const ObjectBase* part, AttributeValue& value) const override
    {
        const auto& setting = dynamic_cast<const UplinkSettings&>(*part).broadcastReports;
        if (auto* const choice = dynamic_cast<ChoiceValue*>(&value))
        {
            choice->automatic = !setting;
        }
        auto* const boolean = dynamic_cast<BooleanValue*>(&value);
        if (boolean)
        {
            boolean->Set(setting.value_or(true));
        }
        return boolean != nullptr;
    }

    bool HasGetter() const override
    {
        return true;
    }

    bool HasSetter() const override
    {
        return true;
    }
};

} // namespace

void
AddDownlinkAttributes(PartAttributes& part)
{
    part.Add("DataRate",
             "The bit rate of the slowest link that the data crosses. The source sends no faster. "
             "0 means that it finds the rate itself.",
             DataRateValue(DataRate(0)),
             MakeDataRateAccessor(&DownlinkSettings::dataRate),
             MakeDataRateChecker())
        .Add("AccessTime",
             "What a frame costs on that link beyond its bits, such as the mean wait and the "
             "preamble. A negative time means that the source finds it itself.",
             TimeValue(Seconds(-1)),
             MakeTimeAccessor(&DownlinkSettings::accessTime),
             MakeTimeChecker(Seconds(-1), Seconds(1)));
}

void
AddUplinkAttributes(PartAttributes& part)
{
    part.Add("BroadcastReports",
             "Whether reports to a source on the sink's own link are broadcast. With auto they "
             "are, unless an access point or a mesh would repeat them.",
             ChoiceValue(),
             Create<BroadcastAccessor>(),
             Create<ChoiceChecker>());
}

} // namespace ns3::nc
