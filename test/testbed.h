/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_TESTBED_H
#define NC_TESTBED_H

#include "scenario.h"

#include "ns3/internet-stack-helper.h"
#include "ns3/wifi-standards.h"

namespace ns3::nc::test
{

/// Put \p node at a fixed place, in metres.
void Place(Ptr<Node> node, double x, double y);

/// A network of several links, on which the time of a transfer is compared with the least possible.
struct Testbed
{
    /// What the node in the middle of a Wi-Fi cell is.
    enum Role
    {
        AD_HOC,
        ACCESS_POINT,
        STATION,
    };

    struct Cell
    {
        WifiStandard standard{WIFI_STANDARD_80211a};
        Role role{AD_HOC};
        std::string mode{}; ///< of broadcasts; by default the slowest
        double radius{5};   ///< users hear each other up to 51 m
        double busy{0};     ///< the share of the air that two other nodes take; 802.11a only
    };

    /// A transfer of \p packets of 1,024 bytes, in generations of 32, to so many users.
    explicit Testbed(uint32_t users = 10,
                     uint32_t packets = 128,
                     const std::string& scheme = "hedged");

    /// Give the \p devices IPv4 addresses in a new subnet.
    void AddSubnet(const NetDeviceContainer& devices);

    /// Put the users in a Wi-Fi cell around \p middle. @return the device of that
    Ptr<NetDevice> AddCell(Ptr<Node> middle, const Cell& cell);

    /// Put the users on a LAN with \p head. @return the device of that
    Ptr<NetDevice> AddLan(Ptr<Node> head, const std::string& rate);

    /// @return the two devices of a new point-to-point link
    NetDeviceContainer AddLink(Ptr<Node> a,
                               Ptr<Node> b,
                               const std::string& rate,
                               const std::string& delay);

    /// Multicast along \p path: the source's device, and then the two of each router.
    void AddRoutes(const NetDeviceContainer& path);

    /// Add a fast link, a slow one of \p rate and \p delay, and a fast LAN. @return the slow link
    NetDeviceContainer AddBottleneck(const std::string& rate, const std::string& delay);

    /// From time 1 s on, send a datagram of 1,000 bytes to the node of \p to in each \p interval.
    static void AddTraffic(Ptr<Node> from, Ptr<NetDevice> to, Time interval);

    /// Install the applications, which start at 2 s, and the erasures.
    void Install();

    /// Install(), with the erasures of this \p process.
    void Install(Ptr<ErasureProcess> process);

    /// Set the source's attribute \p name to \p value, before Install().
    void Set(const std::string& name, const std::string& value)
    {
        transfer.helper.SetSourceAttribute(name, StringValue(value));
    }

    /// Replace the source by one that no helper made, which knows nothing but its own device.
    void HideRoute();

    /// Install() if need be, run, and check every user's bytes. @return the measures
    CodedBroadcastResult Run();

    /**
     * Run(), and check the time and the packets.
     * @param frame what a packet takes on the slowest link when that is idle, in seconds
     * @param slowdown the most time, as a multiple of that of a perfect code's packets
     * @param packets the most packets
     */
    CodedBroadcastResult Check(double frame, double slowdown, uint64_t packets);

    /// What no sender can avoid on a network, in seconds.
    struct Floor
    {
        double frame;     ///< what a packet takes on the slowest link, beside the other traffic
        double report{0}; ///< what a report takes there, if it holds up the data
        double roundTrip{0};
        double outage{0}; ///< for which the slowest link carries nothing
    };

    /**
     * Run(), and check that the time and the packets are within a fifth of their bounds. These are
     * a perfect code's packets, two reports from each user on each generation, and three round
     * trips. The packets of one round trip may be sent in vain.
     */
    CodedBroadcastResult Check(const Floor& floor);

    /// @return the mean number of packets that a perfect code needs
    double GetPerfect() const;

    Network network; ///< with the source and the users
    Transfer transfer;
    InternetStackHelper stack;
    NetDeviceContainer lossy; ///< the users' devices
    double loss{0.2};
    Time limit{Seconds(100)}; ///< when the simulation is stopped at the latest
    uint32_t subnets{0};
};

/// @return whether the run has given exactly one notice, and that contains \p part
inline bool
HasOneNotice(const CodedBroadcastResult& result, const std::string& part)
{
    return result.notices.size() == 1 && result.notices[0].find(part) != std::string::npos;
}

// The times of a datagram of 1,068 bytes, with the mean backoff, by the rules of IEEE 802.11.
constexpr double FRAME_A6 = (20 + 369 * 4 + 34 + 7.5 * 9) * 1e-6;
constexpr double FRAME_A54 = (20 + 41 * 4 + 34 + 7.5 * 9) * 1e-6;
constexpr double FRAME_B1 = (192 + 1104 * 8 + 50 + 15.5 * 20) * 1e-6;

// The same for a report of 70 bytes.
constexpr double REPORT_A6 = (20 + 37 * 4 + 34 + 7.5 * 9) * 1e-6;
constexpr double REPORT_A54 = (20 + 5 * 4 + 34 + 7.5 * 9) * 1e-6;
constexpr double REPORT_B1 = (192 + 106 * 8 + 50 + 15.5 * 20) * 1e-6;

/// @return the time of a data packet on a wire of so many \p bitsPerSecond
inline double
GetWireFrame(double bitsPerSecond)
{
    return 1070 * 8 / bitsPerSecond;
}

} // namespace ns3::nc::test

#endif // NC_TESTBED_H
