/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "audience.h"

#include "draw.h"
#include "traffic.h"
#include "words.h"

#include "ns3/ipv4.h"
#include "ns3/mobility-model.h"

#include <algorithm>
#include <array>
#include <numeric>

namespace ns3::nc::networks
{
namespace
{

/// The names of the values of Change::Kind.
constexpr std::array<const char*, 5> KINDS{"die", "sleep", "join", "leave", "farther"};

/// Metres from the middle of a cell at which nothing is heard.
constexpr double OUT_OF_RANGE = 2000;

Ptr<MobilityModel>
GetMobility(const Network& network, uint32_t user)
{
    return network.users.Get(user)->GetObject<MobilityModel>();
}

/// @return the metres between \p user and the middle of its cell
double
GetDistance(const Network& network, uint32_t user)
{
    return GetMobility(network, user)->GetPosition().GetLength();
}

/// @return the radius of the cell, which is the distance of its last user
double
GetRadius(const Network& network)
{
    return GetDistance(network, network.users.GetN() - 1);
}

/// @return an action that puts \p user at \p distance, in the direction in which it is now
std::function<void()>
MakeMove(const Network& network, uint32_t user, double distance)
{
    const Ptr<MobilityModel> mobility = GetMobility(network, user);
    const Vector here = mobility->GetPosition();
    const double factor = distance / here.GetLength();
    return [=] { mobility->SetPosition(Vector(factor * here.x, factor * here.y, 0)); };
}

/// Take the users of \p change to their new places, measure their losses, and bring them back.
void
MeasureFarther(Network& network, Change& change)
{
    const double distance = change.stretch * GetRadius(network);
    std::vector<std::function<void()>> waysBack;
    for (const uint32_t user : change.users)
    {
        waysBack.push_back(MakeMove(network, user, GetDistance(network, user)));
        MakeMove(network, user, distance)();
    }
    const std::vector<double> losses = MeasureFading(network, network.links.back());
    for (const uint32_t user : change.users)
    {
        change.losses[user] = losses[user];
    }
    std::for_each(waysBack.begin(), waysBack.end(), [](const auto& move) { move(); });
}

/// Take up to three of the \p free users. The last has the worst link, and is taken more often.
std::vector<uint32_t>
TakeUsers(Dice& dice, std::vector<uint32_t>& free)
{
    std::vector<uint32_t> users;
    for (int left = dice.Pick<int>({1, 1, 2, 3}); left > 0 && !free.empty(); --left)
    {
        users.push_back(dice.Chance(0.4) ? free.back() : dice.Pick(free));
        free.erase(std::find(free.begin(), free.end(), users.back()));
    }
    std::sort(users.begin(), users.end());
    return users;
}

void
DrawTimes(Dice& dice, double calmTime, Change& change)
{
    change.from = change.kind == Change::JOIN ? 0 : calmTime * dice.Between(0.02, 0.7);
    if (change.IsLate())
    {
        // A long absence outlasts the patience of the source.
        const double length = calmTime * dice.OnLogScale(0.05, 3);
        change.until = change.from + length + (dice.Chance(0.25) ? dice.OnLogScale(5, 40) : 0);
    }
}

/// Schedule what \p user does in \p change.
void
Schedule(Draw& draw, const Change& change, uint32_t user)
{
    const Network& network = draw.network;
    const Link& link = network.GetLastLink(user);
    const Ptr<Application> sink = draw.transfer->GetApplications().Get(user + 1);
    switch (change.kind)
    {
    case Change::DIE:
        sink->SetStopTime(Seconds(draw.GetWait(link, change.from)));
        break;
    case Change::JOIN:
        sink->SetStartTime(Seconds(draw.GetWait(link, change.until)));
        break;
    case Change::SLEEP: {
        const auto ipv4 = sink->GetNode()->GetObject<Ipv4>();
        const uint32_t interface = ipv4->GetInterfaceForDevice(network.userDevices.Get(user));
        draw.At(link, change.from, [=] { ipv4->SetDown(interface); });
        draw.At(link, change.until, [=] { ipv4->SetUp(interface); });
        break;
    }
    case Change::LEAVE:
        draw.At(link, change.from, MakeMove(network, user, OUT_OF_RANGE));
        draw.At(link, change.until, MakeMove(network, user, GetDistance(network, user)));
        break;
    case Change::FARTHER:
        draw.At(link, change.from, MakeMove(network, user, change.stretch * GetRadius(network)));
        break;
    }
}

std::string
Describe(const Network& network, const Change& change)
{
    const bool one = change.users.size() == 1;
    std::string who = one ? "node " : "nodes ";
    for (const uint32_t user : change.users)
    {
        who += Text(user == change.users.front() ? "" : ", ", network.users.Get(user)->GetId());
    }
    const char* s = one ? "s" : "";
    const std::string from = TimeText(change.from);
    const std::string until = TimeText(change.until);
    switch (change.kind)
    {
    case Change::DIE:
        return Text(who, " die", s, " at ", from);
    case Change::SLEEP:
        return Text(who, " sleep", s, " from ", from, " to ", until);
    case Change::JOIN:
        return Text(who, " join", s, " at ", until);
    case Change::LEAVE:
        return Text(who, " move", s, " out of range from ", from, " to ", until);
    case Change::FARTHER:
        break;
    }
    const long distance = std::lround(change.stretch * GetRadius(network));
    return Text(who, " move", s, " out to ", distance, " m at ", from);
}

} // namespace

bool
Change::IsLate() const
{
    return kind != DIE && kind != FARTHER;
}

const Change*
Audience::FindChange(uint32_t user) const
{
    const auto found = std::find_if(changes.begin(), changes.end(), [user](const Change& change) {
        return std::count(change.users.begin(), change.users.end(), user) > 0;
    });
    return found == changes.end() ? nullptr : &*found;
}

const Change*
Audience::FindLate() const
{
    const auto found = std::find_if(changes.begin(), changes.end(), std::mem_fn(&Change::IsLate));
    return found == changes.end() ? nullptr : &*found;
}

bool
Audience::Stays(uint32_t user) const
{
    const Change* change = FindChange(user);
    return !change || change->kind == Change::FARTHER;
}

bool
Audience::Dies(uint32_t user) const
{
    const Change* change = FindChange(user);
    return change && change->kind == Change::DIE;
}

bool
Audience::IsPresent(uint32_t user, double time) const
{
    const Change* change = FindChange(user);
    return Stays(user) || time < change->from || time >= change->until;
}

std::string
Audience::GetKinds() const
{
    std::string kinds;
    for (const Change& change : changes)
    {
        kinds += Text(kinds.empty() ? "" : "+", KINDS[change.kind]);
    }
    return kinds;
}

Audience
ChooseAudience(Dice& dice, Network& network)
{
    Audience audience;
    if (!dice.Chance(1.0 / 3))
    {
        return audience;
    }
    // Most other traffic goes to the first user, which therefore stays unless it is alone.
    const uint32_t count = network.users.GetN();
    std::vector<uint32_t> free(std::max(count - 1, 1U));
    std::iota(free.begin(), free.end(), count > 1 ? 1 : 0);

    if (count == 1 || dice.Chance(0.65))
    {
        const bool leaves = network.GetLastLink(0).isRadio && dice.Chance(0.5);
        const auto kind =
            leaves ? Change::LEAVE : dice.Pick<Change::Kind>({Change::SLEEP, Change::JOIN});
        audience.changes.push_back({kind, TakeUsers(dice, free)});
        audience.discovery = kind == Change::JOIN && dice.Chance(0.5);
    }
    if (free.empty() || (!audience.changes.empty() && !dice.Chance(0.25)))
    {
        return audience;
    }
    // Only with fading does the loss grow step by step with the distance.
    if (network.fades && dice.Chance(0.7))
    {
        Change& change = audience.changes.emplace_back();
        change.kind = Change::FARTHER;
        change.users = TakeUsers(dice, free);
        change.stretch = dice.Between(1.1, 1.3);
        MeasureFarther(network, change);
    }
    else if (!audience.discovery) // A source cannot name a dead sink that it never knew.
    {
        audience.changes.push_back({Change::DIE, TakeUsers(dice, free)});
    }
    return audience;
}

void
StageAudience(Draw& draw)
{
    for (Change& change : draw.audience.changes)
    {
        DrawTimes(draw.audienceDice, draw.calmTime, change);
        for (const uint32_t user : change.users)
        {
            Schedule(draw, change, user);
        }
        draw.words += "; " + Describe(draw.network, change);
    }
    draw.words += draw.audience.discovery ? "; the source discovers its sinks" : "";
}

} // namespace ns3::nc::networks
