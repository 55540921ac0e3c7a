/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "random-networks.h"

#include "cell.h"
#include "words.h"

#include "ns3/boolean.h"
#include "ns3/ipv4-static-routing-helper.h"
#include "ns3/ipv4.h"

#include <algorithm>

namespace ns3::nc::networks
{
namespace
{

/// Draw a wide-area wire, and add it to the \p words.
Wire
DrawWire(Dice& dice, std::string& words, double longestDelay = 0.3)
{
    const auto [queue, name] =
        dice.Pick<std::pair<Queue, const char*>>({{Queue::FQ_CODEL, "FqCoDel"},
                                                  {Queue::FQ_CODEL, "FqCoDel"},
                                                  {Queue::SHORT_FIFO, "short FIFO"},
                                                  {Queue::LONG_FIFO, "long FIFO"},
                                                  {Queue::RED, "RED"},
                                                  {Queue::CODEL, "CoDel"}});
    Wire wire;
    wire.queue = queue;
    wire.bitRate = dice.OnLogScale(0.5e6, 100e6);
    wire.delay = dice.OnLogScale(1e-3, longestDelay);
    words += Text(RateText(wire.bitRate), ", ", TimeText(wire.delay), ", ", name);
    return wire;
}

/// Draw a cell, and add it to the \p words.
Cell
DrawCell(Dice& dice, std::string& words, Cell::Role role, bool fading)
{
    struct Standard
    {
        WifiStandard id;
        const char* name;
        const char* channel;
        std::vector<std::string> modes; ///< from the slowest on; the last is too fast for fading
    };

    const char* narrow = "{36, 20, BAND_5GHZ, 0}";
    std::vector<Standard> standards{
        {WIFI_STANDARD_80211a, "a", "", {"OfdmRate6Mbps", "OfdmRate24Mbps", "OfdmRate54Mbps"}},
        {WIFI_STANDARD_80211b, "b", "", {"DsssRate1Mbps", "DsssRate2Mbps", "DsssRate11Mbps"}},
        {WIFI_STANDARD_80211g,
         "g",
         "",
         {"ErpOfdmRate6Mbps", "ErpOfdmRate18Mbps", "ErpOfdmRate54Mbps"}},
        {WIFI_STANDARD_80211n, "n", narrow, {"OfdmRate6Mbps", "HtMcs3", "HtMcs7"}}};
    if (role == Cell::ACCESS_POINT)
    {
        standards.push_back(
            {WIFI_STANDARD_80211ac, "ac", narrow, {"OfdmRate6Mbps", "VhtMcs3", "VhtMcs7"}});
        standards.push_back(
            {WIFI_STANDARD_80211ax, "ax", narrow, {"OfdmRate6Mbps", "HeMcs3", "HeMcs7"}});
    }
    Standard standard = dice.Pick(standards);
    if (fading)
    {
        standard.modes.pop_back();
    }
    Cell cell;
    cell.standard = standard.id;
    cell.role = role;
    cell.channel = standard.channel;
    cell.mode = dice.Pick(standard.modes);
    cell.constantRate = dice.Chance(0.5);
    cell.fading = fading;
    cell.radius = fading ? dice.Between(25, 55) : dice.Between(2, 10);
    words += Text("802.11", standard.name, role == Cell::AD_HOC ? " ad hoc" : " access point");
    words += Text(" at ", cell.mode, cell.constantRate ? "" : ", adaptive unicast");
    words += fading ? Text(", fading up to ", std::lround(cell.radius), " m") : "";
    return cell;
}

std::string
DrawLan(Dice& dice, Network& network)
{
    const auto bitRate = dice.Pick<double>({5e6, 10e6, 100e6, 1e9});
    AddLan(network, network.source, network.users, bitRate);
    return "LAN of " + RateText(bitRate);
}

std::string
DrawSwitch(Dice& dice, Network& network)
{
    const auto fast = dice.Pick<double>({100e6, 1e9});
    std::vector<double> ports(network.users.GetN());
    std::generate(ports.begin(), ports.end(), [&] { return dice.Chance(0.3) ? fast / 10 : fast; });
    ports.back() = dice.Pick<double>({10e6, fast / 10});
    AddSwitch(network, fast, ports);
    return Text("switch of ", RateText(fast), " with ports down to ", RateText(ports.back()));
}

template <Cell::Role ROLE>
std::string
DrawPlainCell(Dice& dice, Network& network)
{
    std::string words;
    AddCell(network, network.source, DrawCell(dice, words, ROLE, false));
    return words;
}

std::string
DrawFadingCell(Dice& dice, Network& network)
{
    std::string words;
    const Cell::Role role = dice.Chance(0.5) ? Cell::AD_HOC : Cell::ACCESS_POINT;
    AddCell(network, network.source, DrawCell(dice, words, role, true));
    return words;
}

std::string
DrawRoutedPath(Dice& dice, Network& network)
{
    const auto accessRate = dice.Pick<double>({0, 100e6, 100e6, 1e9, 1e9});
    std::string words = accessRate == 0 ? "routed path from the source's own wire of "
                                        : "routed path from " + RateText(accessRate) + " into ";
    AddRoutedPath(network, accessRate, DrawWire(dice, words));
    return words;
}

std::string
DrawServerAndCell(Dice& dice, Network& network)
{
    std::string words = "server behind ";
    const Wire wire = DrawWire(dice, words, 0.05);
    words += " and an ";
    const bool fading = dice.Chance(0.25);
    AddServerAndCell(network, wire, DrawCell(dice, words, Cell::ACCESS_POINT, fading));
    return words;
}

std::string
DrawTwoSites(Dice& dice, Network& network)
{
    const uint32_t count = network.users.GetN();
    if (count < 2)
    {
        return DrawRoutedPath(dice, network);
    }
    NodeContainer sites[2];
    for (uint32_t user = 0; user < count; ++user)
    {
        sites[user < count / 2 ? 0 : 1].Add(network.users.Get(user));
    }
    const Link& access = AddAccessWire(network, 1e9);
    std::string words = "two sites behind ";
    NetDeviceContainer branches;
    for (const NodeContainer& users : sites)
    {
        words += branches.GetN() > 0 ? " and " : "";
        Link& link = AddSite(network, access.listener->GetNode(), DrawWire(dice, words), users);
        link.before = &access;
        branches.Add(link.ends.Get(0));
    }
    network.Forward(access.ends.Get(1), branches);
    network.Route(access.ends.Get(0));
    return words;
}

/// Let the far node of \p link send everything for the address of \p target through that link.
void
RouteBack(Link& link, Ptr<NetDevice> target)
{
    const Ptr<NetDevice> device = link.ends.Get(1);
    const auto ipv4 = device->GetNode()->GetObject<Ipv4>();
    Ipv4StaticRoutingHelper().GetStaticRouting(ipv4)->AddHostRouteTo(
        GetAddress(target).GetLocal(),
        GetAddress(link.ends.Get(0)).GetLocal(),
        ipv4->GetInterfaceForDevice(device));
    link.carriesData = false;
    link.isMain = false;
}

/// The data crosses a wide-area wire, and all reports share a slow one back.
void
AddSharedReturn(Network& network, const Wire& out, const Wire& back)
{
    Link& link = AddRoutedPath(network, 0, out);
    Link& slow = AddWire(network, network.source, link.listener->GetNode(), back);
    RouteBack(slow, link.ends.Get(0));
    link.wayBack = &slow;
}

/// The source hears nothing on its own link, and each user has a slow wire back through a hub.
void
AddOwnReturns(Network& network, double bitRate, const Wire& back)
{
    const LastHop lan = AddLan(network, network.source, network.users, bitRate);
    lan.link.setUp = [both = lan.link.setUp, head = lan.head](bool up) {
        both(up);
        head->SetAttribute("ReceiveEnable", BooleanValue(false));
    };
    lan.link.setUp(true);
    Link& trunk = AddAccessWire(network, 100e6);
    RouteBack(trunk, lan.head);
    for (auto user = network.users.Begin(); user != network.users.End(); ++user)
    {
        Link& slow = AddWire(network, trunk.listener->GetNode(), *user, back);
        RouteBack(slow, lan.head);
        slow.before = &trunk;
        lan.link.wayBack = &slow;
    }
}

std::string
DrawReturnPath(Dice& dice, Network& network)
{
    Wire back;
    back.bitRate = dice.OnLogScale(64e3, 1e6);
    back.delay = dice.OnLogScale(5e-3, 0.1);
    const std::string slow = RateText(back.bitRate) + ", " + TimeText(back.delay);
    if (dice.Chance(0.5))
    {
        std::string words = "one-way path of ";
        AddSharedReturn(network, DrawWire(dice, words), back);
        return words + " with one return wire of " + slow;
    }
    const double bitRate = dice.OnLogScale(2e6, 50e6);
    AddOwnReturns(network, bitRate, back);
    return "one-way link of " + RateText(bitRate) + " with a return wire for each user of " + slow;
}

/// Draw the erasures of the \p settings, and add them to the \p words.
void
DrawErasures(Dice& dice, Transfer::Settings& settings, std::string& words)
{
    if (dice.Chance(0.15))
    {
        words += ", no erasures";
        return;
    }
    const double loss = dice.Between(0.01, 0.4);
    const bool unequal = dice.Chance(0.25);
    for (double& own : settings.losses)
    {
        own = unequal ? dice.Between(0, loss) : loss;
    }
    settings.losses.back() = loss;
    words += Text(unequal ? ", unequal erasures up to " : ", erasures of ", PercentText(loss));
    if (dice.Chance(0.25))
    {
        settings.burst = std::round(dice.OnLogScale(2, 12));
        words += Text(" in bursts of ", settings.burst);
    }
}

} // namespace

std::string
DrawLinks(Dice& dice, Network& network)
{
    // A kind that is listed several times is that much more likely.
    const auto draw =
        dice.Pick<std::string (*)(Dice&, Network&)>({DrawLan,
                                                     DrawSwitch,
                                                     DrawPlainCell<Cell::AD_HOC>,
                                                     DrawPlainCell<Cell::ACCESS_POINT>,
                                                     DrawFadingCell,
                                                     DrawRoutedPath,
                                                     DrawRoutedPath,
                                                     DrawRoutedPath,
                                                     DrawServerAndCell,
                                                     DrawTwoSites,
                                                     DrawReturnPath});
    return draw(dice, network);
}

Transfer::Settings
DrawTransfer(Dice& dice, const Network& network, std::string& words)
{
    // A radio costs much more processor time to simulate than a wire.
    const bool radio = std::any_of(network.links.begin(),
                                   network.links.end(),
                                   [](const Link& link) { return link.isRadio; });
    Transfer::Settings settings;
    settings.packets = radio ? dice.OnLogScale(200, 800) : dice.OnLogScale(300, 3000);
    settings.scheme = dice.Chance(0.8) ? "hedged" : dice.Pick<std::string>({"rlnc", "sparse"});
    settings.generationSize = dice.Pick<uint32_t>({32, 32, 128, 0});
    settings.withHelper = dice.Chance(0.8);
    settings.losses.resize(network.users.GetN());

    const uint32_t users = network.users.GetN();
    words += Text("; ", settings.packets, " packets to ", users, users > 1 ? " users" : " user");
    words += Text(", ", settings.scheme, ", N ");
    words += settings.generationSize > 0 ? Text(settings.generationSize) : "automatic";
    if (!network.fades)
    {
        DrawErasures(dice, settings, words);
    }
    if (dice.Chance(0.25))
    {
        settings.feedbackLoss = dice.Between(0.02, 0.3);
        words += ", feedback loss of " + PercentText(settings.feedbackLoss);
    }
    words += settings.withHelper ? "" : ", no helper";
    return settings;
}

} // namespace ns3::nc::networks
