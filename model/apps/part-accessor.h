/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_PART_ACCESSOR_H
#define NC_PART_ACCESSOR_H

#include "choice-value.h"

#include "ns3/attribute.h"
#include "ns3/object-base.h"
#include "ns3/trace-source-accessor.h"

#include <functional>

namespace ns3::nc
{

/// Set \p member from \p value. @return whether that is possible
template <typename Value, typename Member>
bool
Store(const Value& value, Member& member)
{
    return value.GetAccessor(member);
}

/// Set \p value from \p member.
template <typename Value, typename Member>
void
Load(Value& value, const Member& member)
{
    value.Set(member);
}

/**
 * Makes accessors for the members of a part of an application. ns-3's own reach only the members
 * of the application itself. Each method takes the pointers to members that lead from the part.
 */
template <typename Part>
class PartAccessors
{
  public:
    /// @param part the member of the application that points to the part
    template <typename Application, typename Pointer>
    explicit PartAccessors(Pointer Application::* part)
        : m_find([part](const ObjectBase* self) -> Part& {
              return *(static_cast<const Application*>(self)->*part);
          })
    {
    }

    /// @return the accessor of an attribute that takes a Value
    template <typename Value, typename... Members>
    Ptr<const AttributeAccessor> Attribute(Members... members) const
    {
        return Create<ForAttribute<Value, decltype(Follow(members...))>>(Follow(members...));
    }

    template <typename... Members>
    Ptr<const TraceSourceAccessor> Trace(Members... members) const
    {
        return Create<ForTrace<decltype(Follow(members...))>>(Follow(members...));
    }

  private:
    template <typename... Members>
    auto Follow(Members... members) const
    {
        using Member = decltype((std::declval<Part&>().*....*members));
        return std::function<Member(const ObjectBase*)>(
            [find = m_find, members...](const ObjectBase* self) -> Member {
                return (find(self).*....*members);
            });
    }

    template <typename Value, typename Find>
    struct ForAttribute : AttributeAccessor
    {
        explicit ForAttribute(Find member)
            : find(std::move(member))
        {
        }

        bool Set(ObjectBase* self, const AttributeValue& value) const override
        {
            const auto* const typed = dynamic_cast<const Value*>(&value);
            return typed && Store(*typed, find(self));
        }

        bool Get(const ObjectBase* self, AttributeValue& value) const override
        {
            auto* const typed = dynamic_cast<Value*>(&value);
            if (typed)
            {
                Load(*typed, find(self));
            }
            return typed != nullptr;
        }

        bool HasGetter() const override
        {
            return true;
        }

        bool HasSetter() const override
        {
            return true;
        }

        Find find;
    };

    template <typename Find>
    struct ForTrace : TraceSourceAccessor
    {
        explicit ForTrace(Find member)
            : find(std::move(member))
        {
        }

        bool ConnectWithoutContext(ObjectBase* self, const CallbackBase& sink) const override
        {
            find(self).ConnectWithoutContext(sink);
            return true;
        }

        bool Connect(ObjectBase* self, std::string path, const CallbackBase& sink) const override
        {
            find(self).Connect(sink, path);
            return true;
        }

        bool DisconnectWithoutContext(ObjectBase* self, const CallbackBase& sink) const override
        {
            find(self).DisconnectWithoutContext(sink);
            return true;
        }

        bool Disconnect(ObjectBase* self, std::string path, const CallbackBase& sink) const override
        {
            find(self).Disconnect(sink, path);
            return true;
        }

        Find find;
    };

    std::function<Part&(const ObjectBase*)> m_find;
};

} // namespace ns3::nc

#endif // NC_PART_ACCESSOR_H
