/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "topology.h"

#include "../model/link/devices/wifi-profile.h"
#include "../model/protocol/notice.h"

#include "ns3/node-list.h"
#include "ns3/packet.h"

#include <algorithm>
#include <map>
#include <memory>
#include <set>
#include <utility>

namespace ns3::nc
{
namespace
{

/// @return the devices of the \p nodes that pass \p test
template <typename Test>
Devices
FindDevices(const NodeContainer& nodes, Test test)
{
    Devices devices;
    for (auto node = nodes.Begin(); node != nodes.End(); ++node)
    {
        for (uint32_t i = 0; i < (*node)->GetNDevices(); ++i)
        {
            if (test((*node)->GetDevice(i)))
            {
                devices.push_back((*node)->GetDevice(i));
            }
        }
    }
    return devices;
}

/// @return the media of all ports of the \p owners
std::set<Medium>
CollectMedia(const Devices& owners)
{
    std::set<Medium> all;
    for (const auto& owner : owners)
    {
        for (const auto& port : GetPorts(owner))
        {
            const auto media = GetMedia(port);
            all.insert(media.begin(), media.end());
        }
    }
    return all;
}

} // namespace

Devices
FindDevicesFor(Ptr<Node> sender, const NodeContainer& sinks)
{
    const Devices owners = GetOwners(sender);
    std::multimap<Medium, size_t> byMedium;
    for (size_t i = 0; i < owners.size(); ++i)
    {
        for (const Medium& medium : CollectMedia({owners[i]}))
        {
            byMedium.emplace(medium, i);
        }
    }
    // For each sink, the numbers of the devices that reach it.
    std::set<std::set<size_t>> choices;
    for (auto sink = sinks.Begin(); sink != sinks.End(); ++sink)
    {
        std::set<size_t> choice;
        for (const Medium& medium : CollectMedia(GetOwners(*sink)))
        {
            for (auto [own, end] = byMedium.equal_range(medium); own != end; ++own)
            {
                choice.insert(own->second);
            }
        }
        choices.insert(choice);
    }
    Devices devices;
    const auto isNeeded = [&](size_t device) { return choices.count({device}) > 0; };
    for (const auto& choice : choices)
    {
        if (choice.size() == 1)
        {
            devices.push_back(owners[*choice.begin()]);
        }
        else if (!choice.empty() && std::none_of(choice.begin(), choice.end(), isNeeded))
        {
            return {};
        }
    }
    return devices;
}

void
NoticeOutOfReach(Ptr<Application> source, const NodeContainer& sinks)
{
    const auto own = CollectMedia(GetOwners(source->GetNode()));
    const auto isOwn = [&](const Medium& medium) { return own.count(medium) > 0; };
    std::vector<uint32_t> beyond;
    for (auto sink = sinks.Begin(); sink != sinks.End(); ++sink)
    {
        const auto theirs = CollectMedia(GetOwners(*sink));
        if (!theirs.empty() && std::none_of(theirs.begin(), theirs.end(), isOwn))
        {
            beyond.push_back((*sink)->GetId());
        }
    }

    // A bridge anywhere might take broadcasts from one channel to another.
    const auto isBridge = [](Ptr<NetDevice> device) { return device->IsBridge(); };
    if (!beyond.empty() && FindDevices(NodeContainer::GetGlobal(), isBridge).empty())
    {
        NoticeLog::Of(*source).Add(
            NameNodes(beyond) + (beyond.size() == 1 ? " shares" : " share") +
            " no link with the source, " +
            "and broadcasts do not cross routers: use SetGroup() and multicast routes, as " +
            "coded-broadcast-multicast does");
    }
}

void
NoticeEarlyStart(Ptr<Application> source, const NodeContainer& sinks)
{
    // By id, since the source would otherwise own its node.
    std::vector<uint32_t> ids{source->GetNode()->GetId()};
    std::transform(sinks.Begin(), sinks.End(), std::back_inserter(ids), [](Ptr<Node> node) {
        return node->GetId();
    });
    const auto check = [log = &NoticeLog::Of(*source),
                        unchecked = std::make_shared<std::vector<uint32_t>>(std::move(ids))](
                           Ptr<const Packet> /* packet */) {
        for (const uint32_t id : std::exchange(*unchecked, {}))
        {
            if (!FindDevices(NodeList::GetNode(id), IsUnassociated).empty())
            {
                log->Add("the source starts before node " + std::to_string(id) +
                         " has associated, and what it misses counts as loss: Start() the " +
                         "applications later");
                return;
            }
        }
    };
    source->TraceConnectWithoutContext("Tx", Callback<void, Ptr<const Packet>>(check));
}

} // namespace ns3::nc
