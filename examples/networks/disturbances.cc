/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

/**
 * @file
 * Each disturbance is one function, listed in Disturb(). It schedules what happens, tells the
 * timeline what that costs, and names the causes that a notice may then rightly give.
 */

#include "draw.h"
#include "traffic.h"
#include "words.h"

#include "ns3/channel.h"
#include "ns3/ipv4-header.h"
#include "ns3/ppp-header.h"
#include "ns3/simulator.h"

#include <algorithm>

namespace ns3::nc::networks
{
namespace
{

/// What was drawn in words, or nothing if the disturbance cannot happen on this network.
using Words = std::optional<std::string>;

/// @return one of the main links that \p fits, mostly the slowest link; null if none does
Link*
PickLink(Draw& draw, bool (*fits)(const Link&))
{
    Link& slowest = draw.network.GetSlowestLink();
    if (fits(slowest) && draw.dice.Chance(0.7))
    {
        return &slowest;
    }
    std::vector<Link*> links;
    for (Link& link : draw.network.links)
    {
        if (link.isMain && fits(link))
        {
            links.push_back(&link);
        }
    }
    return links.empty() ? nullptr : draw.dice.Pick(links);
}

bool
IsAny(const Link& /* link */)
{
    return true;
}

bool
IsWire(const Link& link)
{
    return link.ends.GetN() > 0;
}

/// @return a time at which even a perfect code is still sending
double
DrawMoment(Draw& draw)
{
    return draw.calmTime * draw.dice.Between(0.1, 0.7);
}

/// @return the time of other traffic. It ends very late, so that a stalled run costs little.
Effect
DrawTrafficTime(Draw& draw, const Link& link)
{
    const double from =
        draw.dice.Chance(0.6) ? -(10 * draw.calmRoundTrip + draw.calmTime / 2) : DrawMoment(draw);
    return {&link, from, 12 * draw.calmTime + 30 * draw.calmRoundTrip};
}

std::string
SinceText(double from)
{
    return from <= 0 ? "" : " from " + TimeText(from) + " on";
}

/// Note an \p effect that leaves less capacity, and that makes the data wait on its link.
void
AddLoad(Draw& draw, const Effect& effect)
{
    draw.timeline.Add(effect);
    draw.causes.insert({Cause::RATE_CONTROL, Cause::ANSWERS});
    if (!effect.link->before)
    {
        draw.causes.insert(Cause::OWN_DEVICE);
    }
}

/// @return the delay that the channel of the wire \p link has now
Time
GetDelay(const Link& link)
{
    TimeValue delay;
    link.ends.Get(0)->GetChannel()->GetAttribute("Delay", delay);
    return delay.Get();
}

void
AddDelay(const Link& link, Time more)
{
    link.ends.Get(0)->GetChannel()->SetAttribute("Delay", TimeValue(GetDelay(link) + more));
}

/// Delay each frame that \p device sends on \p link by up to \p most seconds more.
void
Shake(const Link& link, Ptr<NetDevice> device, Dice dice, double most, bool overtaking)
{
    // The channel reads its delay just after this trace source has fired.
    const auto delayFrame = [=, &link, last = Time()](Ptr<const Packet>) mutable {
        const Time now = Simulator::Now();
        last = std::max(now + Seconds(dice.Between(0, most)), overtaking ? now : last);
        const Time more = last - now;
        AddDelay(link, more);
        Simulator::ScheduleNow([&link, more] { AddDelay(link, Time() - more); });
    };
    const auto shared = std::make_shared<std::function<void(Ptr<const Packet>)>>(delayFrame);
    device->TraceConnectWithoutContext(
        "PhyTxBegin",
        Callback<void, Ptr<const Packet>>([shared](Ptr<const Packet> frame) { (*shared)(frame); }));
}

Words
AddJitter(Draw& draw)
{
    const Link* link = PickLink(draw, IsWire);
    if (!link)
    {
        return {};
    }
    const double most = std::min(link->delay * draw.dice.OnLogScale(0.05, 1), 0.03);
    const bool overtaking = draw.dice.Chance(0.5);
    for (uint32_t end = 0; end < 2; ++end)
    {
        Shake(*link, link->ends.Get(end), Dice(draw.network.TakeStreams()), most, overtaking);
    }
    Effect effect{link};
    effect.addedDelay = overtaking ? most / 2 : most; // Frames in order wait for the latest.
    draw.timeline.Add(effect);
    draw.causes.insert(Cause::ANSWERS);
    return Text("jitter of ", TimeText(most), overtaking ? " with" : " without", " overtaking");
}

Words
ChangeDelay(Draw& draw)
{
    const Link* link = PickLink(draw, IsWire);
    if (!link)
    {
        return {};
    }
    Effect effect{link, DrawMoment(draw)};
    effect.addedDelay = draw.dice.Chance(0.6) ? draw.dice.OnLogScale(5e-3, 0.15)
                                              : -link->delay * draw.dice.Between(0.3, 0.9);
    draw.At(*link, effect.from, [=] { AddDelay(*link, Seconds(effect.addedDelay)); });
    draw.timeline.Add(effect);
    draw.causes.insert(Cause::ANSWERS);
    return Text("the delay goes from ", TimeText(link->delay), " to ") +
           Text(TimeText(link->delay + effect.addedDelay), " at ", TimeText(effect.from));
}

Words
ChangeSpeed(Draw& draw)
{
    const Link* link = PickLink(draw, [](const Link& one) { return bool(one.setSpeed); });
    if (!link)
    {
        return {};
    }
    const bool startsSlow = draw.dice.Chance(0.4);
    Effect effect{link, startsSlow ? 0 : DrawMoment(draw)};
    effect.until = effect.from + draw.calmTime * draw.dice.OnLogScale(0.2, 2);
    effect.speed =
        link->measureLowSpeed ? link->measureLowSpeed() : draw.dice.OnLogScale(0.02, 0.5);
    if (effect.speed >= 1)
    {
        return {};
    }
    draw.At(*link, effect.until, [link] { link->setSpeed(1); });
    const std::string slow = PercentText(effect.speed) + " of its rate";
    if (startsSlow)
    {
        draw.At(*link, -0.5, [=] { link->setSpeed(effect.speed); });
        AddLoad(draw, effect);
        return Text("a link starts with ", slow, " and is fast from ", TimeText(effect.until));
    }
    draw.At(*link, effect.from, [=] { link->setSpeed(effect.speed); });
    AddLoad(draw, effect);
    return Text("a link has ", slow, " from ", TimeText(effect.from), " to ") +
           TimeText(effect.until);
}

Words
AddOutage(Draw& draw)
{
    const Link* link = PickLink(draw, IsAny);
    Effect effect{link, DrawMoment(draw)};
    const double length = std::min(draw.calmTime * draw.dice.OnLogScale(0.05, 1), 2.0);
    effect.until = effect.from + length;
    effect.speed = 0;
    // Frames are lost where they arrive, which is one delay after they were sent.
    draw.At(*link, effect.from + link->delay, [link] { link->setUp(false); });
    draw.At(*link, effect.until + link->delay, [link] { link->setUp(true); });
    draw.timeline.Add(effect);
    draw.causes.insert({Cause::RATE_CONTROL, Cause::ANSWERS});
    return Text("an outage of ", TimeText(length), " at ", TimeText(effect.from));
}

bool
IsMulticast(Ptr<const Packet> frame)
{
    const Ptr<Packet> copy = frame->Copy();
    PppHeader ppp;
    Ipv4Header ip;
    copy->RemoveHeader(ppp);
    copy->PeekHeader(ip);
    return ip.GetDestination().IsMulticast();
}

/// A token bucket that drops the multicast above some rate, and has no queue.
Words
AddPolicer(Draw& draw)
{
    Link* link = PickLink(draw, IsWire);
    if (!link)
    {
        return {};
    }
    Effect effect{link, draw.dice.Chance(0.6) ? 0 : DrawMoment(draw)};
    effect.allowed = draw.dice.OnLogScale(0.1, 0.7);
    const double depth = std::round(draw.dice.OnLogScale(8, 64));
    const double rate = effect.allowed / link->packetTime;
    const auto drops = [=, tokens = depth, then = 0.0](Ptr<const Packet> frame) mutable {
        const double now = Simulator::Now().GetSeconds();
        tokens = std::min(tokens + rate * (now - then), depth);
        then = now;
        const double cost = IsMulticast(frame) ? frame->GetSize() / (DATAGRAM_SIZE + 2.0) : 0;
        if (cost > tokens)
        {
            return true;
        }
        tokens -= cost;
        return false;
    };
    draw.At(*link, effect.from + link->delay, [=] { link->filters.emplace_back(drops); });
    draw.timeline.Add(effect);
    draw.causes.insert(Cause::RATE_CONTROL);
    return Text("a policer allows ", PercentText(effect.allowed), " of a link and bursts of ") +
           Text(depth, SinceText(effect.from));
}

Words
AddUdp(Draw& draw)
{
    const Link* link = PickLink(draw, IsAny);
    Effect effect = DrawTrafficTime(draw, *link);
    const bool bursts = draw.dice.Chance(0.5);
    effect.taken = bursts ? draw.dice.Between(0.05, 0.4) : draw.dice.Between(0.1, 0.7);
    UdpFlow flow{draw.GetWait(*link, effect.from), draw.GetWait(*link, effect.until)};
    flow.burst = bursts ? draw.dice.OnLogScale(5, 50) : 1;
    flow.interval = flow.burst * link->packetTime / effect.taken;
    // On a radio only broadcasts have a known air time, since unicasts adapt and are retried.
    StartUdp(link->talker, link->listener, link->isRadio, flow);
    AddLoad(draw, effect);
    return Text("UDP takes ", PercentText(effect.taken), " of a link") +
           (bursts ? Text(" in bursts of ", flow.burst) : "") + SinceText(effect.from);
}

Words
AddTcp(Draw& draw)
{
    const Link& link = draw.network.GetSlowestLink();
    if (link.isRadio && (draw.network.users.GetN() > 8 || draw.calmTime > 2))
    {
        return {}; // Every node hears every segment, which would take too long to simulate.
    }
    const auto& links = draw.network.links;
    const bool oneWay = std::any_of(links.begin(), links.end(), [](const Link& one) {
        return one.wayBack != nullptr;
    });
    const Ptr<Node> source = draw.network.source;
    const Ptr<Node> sender = !oneWay && draw.dice.Chance(0.4) ? source : link.talker;
    if (oneWay && sender == source) // Its acknowledgements would have to take the other path.
    {
        return {};
    }
    Effect effect = DrawTrafficTime(draw, link);
    effect.halved = true;
    TcpFlow flow;
    flow.from = draw.GetWait(link, effect.from);
    flow.until = draw.GetWait(link, effect.until);
    flow.variant = draw.dice.Pick<std::string>({"NewReno", "Cubic", "Cubic", "Bbr", "Vegas"});
    flow.buffer = draw.dice.Pick<uint32_t>({128 << 10, 128 << 10, 512 << 10});
    StartTcp(draw.network, sender, link.listener, flow);
    AddLoad(draw, effect);
    draw.tcp = effect;
    if (sender == source)
    {
        draw.causes.insert(Cause::OWN_DEVICE);
    }
    return Text("TCP ", flow.variant, " with a window of ", flow.buffer >> 10, " KiB") +
           (sender == source ? " on the source's node" : " at the bottleneck") +
           SinceText(effect.from);
}

} // namespace

void
Disturb(Draw& draw)
{
    // A kind that is listed twice is twice as likely. No kind happens twice in one draw.
    using Kind = Words (*)(Draw&);
    std::vector<Kind> kinds{AddJitter,
                            ChangeDelay,
                            ChangeSpeed,
                            ChangeSpeed,
                            AddOutage,
                            AddPolicer,
                            AddUdp,
                            AddUdp,
                            AddTcp,
                            AddTcp};
    for (int left = draw.dice.Pick<int>({0, 1, 1, 2}); left > 0 && !kinds.empty();)
    {
        const Kind kind = draw.dice.Pick(kinds);
        kinds.erase(std::remove(kinds.begin(), kinds.end(), kind), kinds.end());
        if (const Words words = kind(draw))
        {
            draw.words += "; " + *words;
            --left;
        }
    }
}

} // namespace ns3::nc::networks
