/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "part-attributes.h"

namespace ns3::nc
{
namespace
{

/// The state of an accessor that passes each call on to the \p Accessor of a part.
template <typename Accessor>
class Forwarder : public Accessor
{
  public:
    Forwarder(PartAttributes::Find find, Ptr<const Accessor> inner)
        : m_find(find),
          m_inner(inner)
    {
    }

  protected:
    PartAttributes::Find m_find;
    Ptr<const Accessor> m_inner;
};

struct AttributeForwarder : Forwarder<AttributeAccessor>
{
    using Forwarder::Forwarder;

    bool Set(ObjectBase* object, const AttributeValue& value) const override
    {
        return m_inner->Set(m_find(object), value);
    }

    bool Get(const ObjectBase* object, AttributeValue& value) const override
    {
        return m_inner->Get(m_find(object), value);
    }

    bool HasGetter() const override
    {
        return m_inner->HasGetter();
    }

    bool HasSetter() const override
    {
        return m_inner->HasSetter();
    }
};

struct TraceForwarder : Forwarder<TraceSourceAccessor>
{
    using Forwarder::Forwarder;

    bool ConnectWithoutContext(ObjectBase* object, const CallbackBase& sink) const override
    {
        return m_inner->ConnectWithoutContext(m_find(object), sink);
    }

    bool Connect(ObjectBase* object, std::string context, const CallbackBase& sink) const override
    {
        return m_inner->Connect(m_find(object), context, sink);
    }

    bool DisconnectWithoutContext(ObjectBase* object, const CallbackBase& sink) const override
    {
        return m_inner->DisconnectWithoutContext(m_find(object), sink);
    }

    bool Disconnect(ObjectBase* object,
                    std::string context,
                    const CallbackBase& sink) const override
    {
        return m_inner->Disconnect(m_find(object), context, sink);
    }
};

} // namespace

PartAttributes::PartAttributes(TypeId application, Find find)
    : m_application(application),
      m_find(find)
{
}

PartAttributes&
PartAttributes::Add(const std::string& name,
                    const std::string& help,
                    const AttributeValue& initial,
                    Ptr<const AttributeAccessor> accessor,
                    Ptr<const AttributeChecker> checker)
{
    const Ptr<const AttributeAccessor> forwarder = Create<AttributeForwarder>(m_find, accessor);
    m_application.AddAttribute(name, help, initial, forwarder, checker);
    return *this;
}

PartAttributes&
PartAttributes::AddTraceSource(const std::string& name,
                               const std::string& help,
                               Ptr<const TraceSourceAccessor> accessor,
                               const std::string& signature)
{
    m_application.AddTraceSource(name, help, Create<TraceForwarder>(m_find, accessor), signature);
    return *this;
}

} // namespace ns3::nc
