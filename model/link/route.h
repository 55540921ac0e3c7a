/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_ROUTE_H
#define NC_ROUTE_H

#include "hop.h"

#include "ns3/data-rate.h"
#include "ns3/object.h"

#include <optional>

namespace ns3::nc
{

/// The links between a sender and its sinks, and the times that follow from them.
class Route
{
  public:
    /// A route of which nothing is known but the sender's own \p devices, if it has chosen any.
    static Route Guess(const Devices& devices);

    /**
     * Add a hop.
     * @param parent the number of the hop that brings it the data; none for the sender's own
     * @param ports those that send the data on it
     * @return its number
     */
    size_t Add(const Hop& hop, std::optional<size_t> parent, Devices ports);

    /// Note that the hops are all there are: they reach every sink, and nothing else forwards.
    void SetComplete()
    {
        m_complete = true;
    }

    /// Give the user's \p rate and \p access to the hop that is slowest for \p bytes.
    void Override(std::optional<DataRate> rate, std::optional<Time> access, uint32_t bytes);

    /// @return whether the sender's own device does not tell its rate, and it has not been measured
    bool IsGuessed() const;

    /// Replace that guess, now that a datagram of \p bytes has taken \p time to leave.
    void Calibrate(uint32_t bytes, Time time);

    /// Add \p excess to the delay of the sender's own hop, if that is deaf and \p excess positive.
    void Lengthen(Time excess);

    bool IsComplete() const
    {
        return m_complete;
    }

    /// @return whether the sinks hear the sender's own frames, so that no queue can lie between
    bool IsDirect() const;

    /// @return whether the sender and its neighbours take turns, and hear when the medium is busy
    bool SensesCarrier() const;

    /// @return whether a radio may be among the hops, on which a sink can be cut off for a while
    bool MayStall() const;

    /**
     * @param round how long a round of reports lasts, if one lies between the datagrams
     * @return the least time between datagrams of \p bytes that the slowest medium allows
     */
    Time GetInterval(uint32_t bytes, Time round = {}) const;

    /// @return for how long the sender's medium is taken after a datagram of \p bytes has left
    Time GetClearance(uint32_t bytes, Time round) const;

    /// @return the slot for a report of \p bytes, which may be a sink's \p first
    Time GetSlot(uint32_t bytes, bool first) const;

    /// @return the time to leave between the last packet of a burst and the first slot
    Time GetGuard() const;

    /// @return the longest Hop::starvation
    Time GetStarvation() const;

    /// @return the time for \p data bytes to reach the farthest sink, and \p report bytes to return
    Time GetRoundTrip(uint32_t data, uint32_t report) const;

    /// @return the largest datagram that no hop splits
    uint32_t GetLargestWhole() const;

    /// @return the ports that send the data
    const Devices& GetPorts() const
    {
        return m_ports;
    }

  private:
    struct Branch : Hop
    {
        std::optional<size_t> parent;
    };

    /// @return the most that the \p cost of the hops adds up to on one medium
    template <typename Cost>
    Time GetBusiest(Cost cost) const;

    std::vector<Branch> m_hops; ///< each after its parent
    Devices m_ports;
    bool m_complete{false};
};

/**
 * Tells a sender its route. A node cannot see beyond its own devices, but an operator can. So a
 * helper aggregates one of these to the sender's feedback channel.
 */
class RouteReader : public Object
{
  public:
    /// @return the route of what is now sent to \p remote by \p devices, which may be none
    virtual Route Read(const Devices& devices, const Address& remote) const = 0;

    /// @return the devices of \p sender that its sinks are on; none if that is not clear
    virtual Devices FindDevices(Ptr<Node> sender) const = 0;

    static TypeId GetTypeId();
};

} // namespace ns3::nc

#endif // NC_ROUTE_H
