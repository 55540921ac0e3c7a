/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_SENDERS_H
#define NC_SENDERS_H

#include "ns3/application.h"
#include "ns3/node-container.h"
#include "ns3/object-factory.h"

/**
 * @file
 * What the helpers of transfers and of streams both do.
 */

namespace ns3::nc
{

/// @return the attribute \p name of \p application, which is a Value
template <typename Value>
auto
ReadAttribute(Ptr<const Application> application, const std::string& name)
{
    Value value;
    application->GetAttribute(name, value);
    return value.Get();
}

/// Give a new \p sender the next TransferId, its ports in \p group, a \p scheme and a \p channel.
void SetManaged(Application& sender, const Address& group, Ptr<Object> scheme, Ptr<Object> channel);

/// Set the attributes of a \p sink that let it listen to \p sender.
void Subscribe(Application& sink, Ptr<Application> sender);

/// Set an attribute in \p factory. @throws std::invalid_argument where ns-3 would abort
void SetChecked(ObjectFactory& factory, const std::string& name, const AttributeValue& value);

/// As SetChecked(). @throws std::invalid_argument if SetManaged() or Subscribe() would overwrite it
void SetUnlessManaged(ObjectFactory& factory, const std::string& name, const AttributeValue& value);

/// Give a notice if the user has changed the default Scheme of \p source, which has \p scheme now.
void NoticeOverruledScheme(Application& source, TypeId scheme);

/// @return \p group @throws std::invalid_argument unless data can be sent to it
Address CheckGroup(const Address& group);

/// Survey the route from \p sender to its \p listeners, and give notices if it cannot serve them.
void Introduce(Ptr<Application> sender, const NodeContainer& listeners, const Address& group);

} // namespace ns3::nc

#endif // NC_SENDERS_H
