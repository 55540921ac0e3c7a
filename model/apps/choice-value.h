/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_CHOICE_VALUE_H
#define NC_CHOICE_VALUE_H

#include "ns3/boolean.h"

#include <optional>

namespace ns3::nc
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

/// Set \p choice from \p value. @return true
inline bool
Store(const BooleanValue& value, std::optional<bool>& choice)
{
    const auto* const own = dynamic_cast<const ChoiceValue*>(&value);
    choice = own && own->automatic ? std::nullopt : std::optional(value.Get());
    return true;
}

/// Set \p value from \p choice. As a plain BooleanValue, "auto" reads as true.
inline void
Load(BooleanValue& value, const std::optional<bool>& choice)
{
    if (auto* const own = dynamic_cast<ChoiceValue*>(&value))
    {
        own->automatic = !choice;
    }
    value.Set(choice.value_or(true));
}

} // namespace ns3::nc

#endif // NC_CHOICE_VALUE_H
