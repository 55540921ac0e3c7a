/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "../model/link/addresses.h"
#include "../model/link/devices/wifi-profile.h"
#include "../model/link/survey.h"
#include "topology.h"

#include "ns3/inet-socket-address.h"
#include "ns3/inet6-socket-address.h"
#include "ns3/ipv4-routing-table-entry.h"
#include "ns3/ipv4-static-routing-helper.h"
#include "ns3/ipv6-routing-table-entry.h"
#include "ns3/ipv6-static-routing-helper.h"
#include "ns3/node-list.h"
#include "ns3/wifi-mac.h"
#include "ns3/wifi-net-device.h"

#include <algorithm>
#include <map>
#include <set>

namespace ns3::nc
{
namespace
{

/// @return the devices on which the static \p routing of \p ip forwards \p group from \p input
template <typename Ip, typename Routing, typename Group>
Devices
FindMulticastOutputs(Ptr<Ip> ip, Ptr<Routing> routing, Group group, Ptr<NetDevice> input)
{
    Devices outputs;
    for (uint32_t i = 0; routing && i < routing->GetNMulticastRoutes(); ++i)
    {
        const auto route = routing->GetMulticastRoute(i);
        const uint32_t from = route.GetInputInterface();
        if (route.GetGroup() == group && (from == Ip::IF_ANY || ip->GetNetDevice(from) == input))
        {
            for (const uint32_t interface : route.GetOutputInterfaces())
            {
                outputs.push_back(ip->GetNetDevice(interface));
            }
        }
    }
    return outputs;
}

/// @return the devices on which a router may forward what comes by \p input for \p remote
Devices
FindRoutedOutputs(Ptr<NetDevice> input, const Address& remote)
{
    const auto node = input->GetNode();
    if (!IsGroup(remote))
    {
        return GetOwners(node); // The search then finds the way with the fewest hops.
    }
    if (const auto ip = node->GetObject<Ipv4>(); ip && InetSocketAddress::IsMatchingType(remote))
    {
        return FindMulticastOutputs(ip,
                                    Ipv4StaticRoutingHelper().GetStaticRouting(ip),
                                    InetSocketAddress::ConvertFrom(remote).GetIpv4(),
                                    input);
    }
    if (const auto ip = node->GetObject<Ipv6>(); ip && Inet6SocketAddress::IsMatchingType(remote))
    {
        return FindMulticastOutputs(ip,
                                    Ipv6StaticRoutingHelper().GetStaticRouting(ip),
                                    Inet6SocketAddress::ConvertFrom(remote).GetIpv6(),
                                    input);
    }
    return {};
}

/// @return whether it is known who hears \p device
bool
IsVisible(Ptr<NetDevice> device)
{
    return !GetMedia(GetPorts(device)[0]).empty();
}

/// Follows a packet from a sender's devices, breadth first, through bridges and routers.
class Search
{
  public:
    Search(const Devices& devices, const Address& remote)
        : m_remote(remote),
          m_arrivals{{devices[0]->GetNode()->GetId(), {}}}
    {
        for (auto node = NodeList::Begin(); node != NodeList::End(); ++node)
        {
            for (const auto& owner : GetOwners(*node))
            {
                for (const auto& port : GetPorts(owner))
                {
                    for (const Medium& medium : GetMedia(port))
                    {
                        m_media[medium].push_back(port);
                    }
                }
            }
        }
        for (const auto& device : devices)
        {
            AddSteps(device, std::nullopt);
        }
        for (size_t step = 0; step < m_steps.size(); ++step)
        {
            Follow(step);
        }
    }

    /// Keep the hops that lead to the node with id \p sink. @return whether there are any
    bool Keep(uint32_t sink)
    {
        for (auto arrival = m_arrivals.find(sink); arrival != m_arrivals.end();)
        {
            const auto& [step, port] = arrival->second;
            if (!port || !m_kept.insert(arrival->first).second)
            {
                return true;
            }
            m_steps[step].receivers.push_back(port);
            m_steps[step].sink = m_steps[step].sink.value_or(sink);
            arrival = m_arrivals.find(m_steps[step].port->GetNode()->GetId());
        }
        return false;
    }

    /// @return whether the packet leaves by a port whose hearers are not known
    bool HasLostTrack() const
    {
        return std::any_of(m_steps.begin(), m_steps.end(), [](const Step& step) {
            return !IsVisible(step.port);
        });
    }

    /// @return the hops that were kept; they are \p complete if they lead to every sink
    Survey GetSurvey(bool complete) const
    {
        Survey survey;
        std::map<size_t, size_t> numbers;
        for (size_t i = 0; i < m_steps.size(); ++i)
        {
            const auto& [port, parent, receivers, sink] = m_steps[i];
            if (receivers.empty())
            {
                continue;
            }
            const Devices repeaters = FindRepeaters(port);
            Hop hop = ReadHop({port, receivers, repeaters});
            hop.sink = sink;
            numbers[i] =
                survey.route.Add(hop, parent ? std::optional(numbers.at(*parent)) : parent);
            survey.ports.push_back(port);
            if (!parent)
            {
                survey.receivers.insert(survey.receivers.end(), receivers.begin(), receivers.end());
            }
            survey.ports.insert(survey.ports.end(), repeaters.begin(), repeaters.end());
            // In an ad hoc network, a routing protocol may forward on the same medium.
            const bool managed = IsAccessPoint(port) || AreBroadcastsRepeated(port);
            complete = complete && !(hop.radio && !managed && IsRouted(m_remote));
        }
        if (complete)
        {
            survey.route.SetComplete();
        }
        return survey;
    }

  private:
    /// One port sends the packet.
    struct Step
    {
        Ptr<NetDevice> port;
        std::optional<size_t> parent;
        Devices receivers;              ///< on the way to a sink
        std::optional<uint32_t> sink{}; ///< the node id of one of those sinks
    };

    /// How the packet first reaches a node.
    struct Arrival
    {
        size_t step{0};
        Ptr<NetDevice> port; ///< null at the sender
    };

    void AddSteps(Ptr<NetDevice> device, std::optional<size_t> parent)
    {
        for (const auto& port : GetPorts(device))
        {
            m_steps.push_back({port, parent, {}});
        }
    }

    void Follow(size_t step)
    {
        for (const Medium& medium : GetMedia(m_steps[step].port))
        {
            if (!m_followed.insert(medium).second)
            {
                continue;
            }
            for (const auto& port : m_media.at(medium))
            {
                if (!m_arrivals.try_emplace(port->GetNode()->GetId(), Arrival{step, port}).second)
                {
                    continue;
                }
                const auto owner = GetOwner(port);
                Devices outputs =
                    IsRouted(m_remote) ? FindRoutedOutputs(owner, m_remote) : Devices();
                if (owner->IsBridge())
                {
                    outputs.push_back(owner);
                }
                for (const auto& output : outputs)
                {
                    AddSteps(output, step);
                }
            }
        }
    }

    /// @return the access point of \p port if it is a station, or the other points of its mesh
    Devices FindRepeaters(Ptr<NetDevice> port) const
    {
        Devices repeaters;
        for (const auto& other : m_media.at(GetMedia(port)[0]))
        {
            const auto isOwnAccessPoint = [&] {
                return IsAccessPoint(other) &&
                       other->GetAddress() ==
                           DynamicCast<WifiNetDevice>(port)->GetMac()->GetBssid(0);
            };
            if (IsStation(port) ? isOwnAccessPoint()
                                : IsMesh(port) && other != port && IsMesh(other))
            {
                repeaters.push_back(other);
            }
        }
        return repeaters;
    }

    Address m_remote;
    std::map<Medium, Devices> m_media;
    std::set<Medium> m_followed;
    std::vector<Step> m_steps;
    std::map<uint32_t, Arrival> m_arrivals; ///< by node id
    std::set<uint32_t> m_kept;              ///< likewise
};

/// Surveys when the sender starts, since routes and Wi-Fi parameters may be set after Install().
class TopologySurveyor : public Surveyor
{
  public:
    Survey Read(const Devices& devices, const Address& remote) const override
    {
        Search search(devices, remote);
        size_t reached = 0;
        std::vector<uint32_t> unreached;
        for (const uint32_t sink : sinks)
        {
            if (search.Keep(sink))
            {
                ++reached;
            }
            else
            {
                const auto owners = GetOwners(NodeList::GetNode(sink));
                if (owners.size() == 1)
                {
                    RequireCarriage(owners[0], remote);
                }
                // The search cannot follow a link that has no channel.
                if (IsGroup(remote) && !search.HasLostTrack() &&
                    std::all_of(owners.begin(), owners.end(), IsVisible))
                {
                    unreached.push_back(sink);
                }
            }
        }
        Survey survey = search.GetSurvey(reached == sinks.size());
        survey.unreached = std::move(unreached);
        return survey;
    }

    Devices FindDevices(Ptr<Node> sender) const override
    {
        NodeContainer nodes;
        for (const uint32_t sink : sinks)
        {
            nodes.Add(NodeList::GetNode(sink));
        }
        return FindDevicesFor(sender, nodes);
    }

    std::set<uint32_t> sinks; ///< node ids, since the nodes would otherwise own each other
};

} // namespace

void
SurveyRoute(Ptr<Application> sender, const NodeContainer& sinks)
{
    if (!sender->GetObject<Surveyor>())
    {
        sender->AggregateObject(CreateObject<TopologySurveyor>());
    }
    const auto surveyor = DynamicCast<TopologySurveyor>(sender->GetObject<Surveyor>());
    for (auto sink = sinks.Begin(); sink != sinks.End(); ++sink)
    {
        surveyor->sinks.insert((*sink)->GetId());
    }
}

} // namespace ns3::nc
