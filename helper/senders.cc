/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "senders.h"

#include "../model/apps/receiving-part.h"
#include "../model/link/addresses.h"
#include "../model/protocol/notice.h"
#include "topology.h"

#include "ns3/coded-broadcast-relay.h"
#include "ns3/coded-broadcast-source.h"
#include "ns3/coded-broadcast-stream-source.h"
#include "ns3/mac48-address.h"
#include "ns3/node-list.h"
#include "ns3/pointer.h"
#include "ns3/uinteger.h"

#include <algorithm>
#include <stdexcept>

namespace ns3::nc
{
namespace
{

uint16_t
CountSenders()
{
    uint16_t count = 0;
    for (auto node = NodeList::Begin(); node != NodeList::End(); ++node)
    {
        for (uint32_t i = 0; i < (*node)->GetNApplications(); ++i)
        {
            const auto application = (*node)->GetApplication(i);
            count += DynamicCast<CodedBroadcastSource>(application) ||
                     DynamicCast<CodedBroadcastRelay>(application) ||
                     DynamicCast<CodedBroadcastStreamSource>(application);
        }
    }
    return count;
}

} // namespace

void
SetManaged(Application& sender, const Address& group, Ptr<Object> scheme, Ptr<Object> channel)
{
    const uint16_t transfer = CountSenders();
    sender.SetAttribute("Scheme", PointerValue(scheme));
    sender.SetAttribute("FeedbackChannel", PointerValue(channel));
    sender.SetAttribute("TransferId", UintegerValue(transfer));
    sender.SetAttribute("Remote",
                        AddressValue(MakeSocketAddress(group, DEFAULT_PORT + 2 * transfer)));
}

void
Subscribe(Application& sink, Ptr<Application> sender)
{
    const Subscription subscription = ReadSubscription(sender);
    sink.SetAttribute("Local", AddressValue(subscription.local));
    sink.SetAttribute("TransferId", UintegerValue(subscription.transfer));
    sink.SetAttribute("FeedbackChannel", PointerValue(subscription.channel));
}

void
SetChecked(ObjectFactory& factory, const std::string& name, const AttributeValue& value)
{
    const TypeId type = factory.GetTypeId();
    TypeId::AttributeInformation attribute;
    if (!type.LookupAttributeByName(name, &attribute))
    {
        throw std::invalid_argument(type.GetName() + " has no attribute \"" + name + "\"");
    }
    if (!attribute.checker->CreateValidValue(value))
    {
        const AttributeChecker& checker = *attribute.checker;
        throw std::invalid_argument(type.GetName() + "::" + name + " needs an " +
                                    checker.GetValueTypeName() +
                                    (checker.HasUnderlyingTypeInformation()
                                         ? " (" + checker.GetUnderlyingTypeInformation() + ")"
                                         : ""));
    }
    factory.Set(name, value);
}

void
SetUnlessManaged(ObjectFactory& factory, const std::string& name, const AttributeValue& value)
{
    if (name == "Scheme" || name == "FeedbackChannel" || name == "TransferId" || name == "Remote" ||
        name == "Local")
    {
        throw std::invalid_argument(
            "the helper sets the attribute " + name +
            " itself: use its other methods, or set it on the source and every sink");
    }
    SetChecked(factory, name, value);
}

void
NoticeOverruledScheme(Application& source, TypeId scheme)
{
    const TypeId type = source.GetInstanceTypeId();
    TypeId::AttributeInformation attribute;
    type.LookupAttributeByName("Scheme", &attribute);
    if (attribute.initialValue->SerializeToString(attribute.checker) !=
        attribute.originalInitialValue->SerializeToString(attribute.checker))
    {
        NoticeLog::Of(source).Add("the helper installs " + scheme.GetName() +
                                  " and ignores the default of " + type.GetName() +
                                  "::Scheme: give the scheme to its constructor");
    }
}

Address
CheckGroup(const Address& group)
{
    if (!Ipv4Address::IsMatchingType(group) && !Ipv6Address::IsMatchingType(group) &&
        !Mac48Address::IsMatchingType(group))
    {
        throw std::invalid_argument("a group is an Ipv4Address, an Ipv6Address or a Mac48Address");
    }
    return group;
}

void
Introduce(Ptr<Application> sender, const NodeContainer& listeners, const Address& group)
{
    if (std::find(listeners.Begin(), listeners.End(), sender->GetNode()) != listeners.End())
    {
        throw std::invalid_argument(
            "a sender's node cannot be among its sinks: it does not hear itself");
    }
    SurveyRoute(sender, listeners);
    NoticeEarlyStart(sender, listeners);
    if (group == Address(Ipv4Address::GetBroadcast()) || Mac48Address::IsMatchingType(group))
    {
        NoticeOutOfReach(sender, listeners);
    }
}

} // namespace ns3::nc
