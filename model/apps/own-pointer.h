/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_OWN_POINTER_H
#define NC_OWN_POINTER_H

#include "ns3/pointer.h"

namespace ns3::nc
{

/**
 * The checker of a pointer attribute whose object must not be shared by accident.
 *
 * When ConfigStore or Config::SetDefault() gives a pointer attribute a default as text, ns-3 builds
 * one object from it, and all later owners share that. With this checker each gets its own.
 */
template <typename T>
class OwnPointerChecker : public internal::PointerChecker<T>
{
    /// A pointer that remembers the text it was built from, and builds another for each copy.
    class Value : public PointerValue
    {
      public:
        Ptr<AttributeValue> Copy() const override
        {
            const auto copy = ns3::Create<Value>(*this);
            if (!m_text.empty())
            {
                copy->DeserializeFromString(m_text, nullptr);
            }
            return copy;
        }

        std::string SerializeToString(Ptr<const AttributeChecker> checker) const override
        {
            return m_text.empty() ? PointerValue::SerializeToString(checker) : m_text;
        }

        bool DeserializeFromString(std::string text, Ptr<const AttributeChecker> checker) override
        {
            m_text = text;
            return PointerValue::DeserializeFromString(text, checker);
        }

      private:
        std::string m_text;
    };

  public:
    Ptr<AttributeValue> Create() const override
    {
        return ns3::Create<Value>();
    }
};

} // namespace ns3::nc

#endif // NC_OWN_POINTER_H
