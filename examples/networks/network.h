/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_NETWORKS_NETWORK_H
#define NC_NETWORKS_NETWORK_H

#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address.h"
#include "ns3/net-device-container.h"
#include "ns3/node-container.h"

#include <deque>
#include <functional>
#include <memory>

namespace ns3::nc::networks
{

constexpr uint32_t PACKET_SIZE = 1024;               ///< bytes of data in a packet
constexpr uint32_t DATAGRAM_SIZE = PACKET_SIZE + 44; ///< with the least header, UDP and IPv4
constexpr uint32_t REPORT_SIZE = 64;                 ///< a usual report, with UDP and IPv4

/// A wire, a LAN, a port of a switch or a radio cell. All times are in seconds.
struct Link
{
    /// The time that an IP datagram of so many bytes takes from the link when that is idle.
    std::function<double(uint32_t bytes)> measureFrame;

    double packetTime{0}; ///< measureFrame() of a data packet, once the network has settled
    double reportTime{0}; ///< the same for a report
    double delay{0};      ///< of the signal, in one direction

    const Link* before{nullptr};  ///< the next link towards the source; null if the source is here
    const Link* wayBack{nullptr}; ///< the link that carries the reports in place of this one
    bool carriesData{true};       ///< false for a link that only reports take
    bool isMain{true};            ///< false for a fast link that only joins the others
    bool isRadio{false};

    Ptr<Node> talker;        ///< a node whose traffic to the listener crosses this link
    Ptr<NetDevice> listener; ///< a device with an IPv4 address
    Ptr<Node> user;          ///< a user whose data crosses this link

    NetDeviceContainer ends; ///< of a point-to-point wire, the source's side first; else empty

    /// At the far end of a wire, each of these is asked whether a frame is dropped.
    std::vector<std::function<bool(Ptr<const Packet>)>> filters;

    std::function<void(bool up)> setUp;         ///< cuts the link, or mends it
    std::function<void(double share)> setSpeed; ///< empty if the bit rate cannot change

    /// Empty if setSpeed() takes any share. Otherwise it gives the only one besides 1.
    std::function<double()> measureLowSpeed;
};

/// A source, its users and what lies between them. The simulation lasts as long as this does.
class Network
{
  public:
    /// Make the nodes of the source and of so many users, with no links yet.
    explicit Network(uint32_t count);
    ~Network();

    Network(const Network&) = delete;
    Network& operator=(const Network&) = delete;

    /// @return the first of many random streams that nothing else in this network uses
    int64_t TakeStreams();

    /// Give \p node an IP stack, if it has none.
    void AddStack(Ptr<Node> node);

    /// Give the \p devices IPv4 addresses in a new subnet.
    void AddSubnet(const NetDeviceContainer& devices);

    /// Let the router on the node of \p in send the group's packets on through the devices \p out.
    void Forward(Ptr<NetDevice> in, const NetDeviceContainer& out) const;

    /// Compute the unicast routes, and let the source send to the group through \p device.
    void Route(Ptr<NetDevice> device);

    /// Simulate until the network is ready for a transfer, and then time the frames of each link.
    void Settle();

    /// @return the link on which a data packet takes longest
    Link& GetSlowestLink();

    /// @return the link from which \p user receives the data
    const Link& GetLastLink(uint32_t user) const;

    Ptr<Node> source;
    NodeContainer users;
    NetDeviceContainer userDevices; ///< those that receive the data, in the order of the users
    std::deque<Link> links;         ///< a deque, so that references to them stay valid
    Address group{Ipv4Address::GetBroadcast()}; ///< where the data is sent
    InternetStackHelper stack;
    bool fades{false};                     ///< whether the channel itself loses packets
    std::function<bool()> isReady;         ///< if not empty, Settle() waits until it is true
    std::shared_ptr<void> longLivedHelper; ///< a helper that must last as long as the simulation

  private:
    int64_t m_streams{0};
    uint32_t m_subnets{0};
};

/// Choose the random numbers of the next Network. They depend on these two values alone.
void ChooseRun(uint64_t seed, uint64_t number);

/// Let the simulation run for so many \p seconds, unless something stops it earlier.
void Simulate(double seconds);

/// Put \p node at a fixed place, in metres.
void Place(Ptr<Node> node, double x, double y);

/// @return the IPv4 address of \p device, with its mask
Ipv4InterfaceAddress GetAddress(Ptr<NetDevice> device);

} // namespace ns3::nc::networks

#endif // NC_NETWORKS_NETWORK_H
