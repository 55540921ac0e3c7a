/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_ROUTE_H
#define NC_ROUTE_H

#include "hop.h"

#include "ns3/data-rate.h"

#include <optional>
#include <vector>

namespace ns3::nc
{

/// The links between a sender and its sinks as they were read at the start: the first guess.
class Route
{
  public:
    /// Add a hop, which follows hop \p parent or else the sender. @return its number
    size_t Add(const Hop& hop, std::optional<size_t> parent = {});

    /// Note that the hops are all there are: they reach every sink, and nothing else forwards.
    void SetComplete()
    {
        m_complete = true;
    }

    /// Give the user's \p rate and \p access to the hop that is slowest for \p bytes.
    void Override(std::optional<DataRate> rate, std::optional<Time> access, uint32_t bytes);

    /// Take in that a datagram of \p bytes takes at most \p time on the sender's own hop.
    void Calibrate(uint32_t bytes, Time time);

    /// Take in that a data packet now takes this \p frame on the sender's own hop.
    void SetOwnFrame(const FrameTime& frame);

    /// Add \p excess to the delay of the sender's own hop, if that is deaf and \p excess positive.
    void Lengthen(Time excess);

    /// @return the hop that is slowest for a datagram of \p bytes
    const Hop& GetSlowest(uint32_t bytes) const;

    /// @return the first of the sender's own hops
    const Hop& GetOwn() const
    {
        return m_hops[0];
    }

    bool IsComplete() const
    {
        return m_complete;
    }

    /// @return whether the sinks hear the sender's own frames, so that no queue can lie between
    bool IsDirect() const;

    /// @return whether every link is known to be a radio
    bool IsWireless() const;

    /// @return whether the sender must not send faster than GetInterval() says
    bool IsFixed() const;

    /**
     * @param round how long a round of reports lasts, if one lies between the datagrams
     * @return the least time between datagrams of \p bytes that the slowest medium allows
     */
    Time GetInterval(uint32_t bytes, Time round = {}) const;

    /// @return for how long the sender's medium is taken after a datagram of \p bytes has left
    Time GetClearance(uint32_t bytes, Time round) const;

    /// @return the slot for a report of \p bytes, which may be a sink's \p first
    Time GetSlot(uint32_t bytes, bool first) const;

    /// @return the most that one of the times of the hops adds up to on one medium
    Time GetLongest(Time Hop::* time) const;

    /// @return how long a sink that works may be cut off
    Time GetOutage() const;

    /// @return the time for \p data bytes to reach the farthest sink, and \p report bytes to return
    Time GetRoundTrip(uint32_t data, uint32_t report) const;

    /// @return the time for \p data bytes to reach the farthest sink
    Time GetOneWay(uint32_t data) const;

    /// @return the largest datagram that no hop splits
    uint32_t GetLargestWhole() const;

  private:
    struct Branch : Hop
    {
        std::optional<size_t> parent;
    };

    /// @return the most that the \p cost of the hops adds up to on one medium
    template <typename Cost>
    Time GetBusiest(Cost cost) const;

    /// @return the most that the \p cost of the hops adds up to on the way to one sink
    template <typename Cost>
    Time GetFarthest(Cost cost) const;

    std::vector<Branch> m_hops; ///< each after its parent
    bool m_complete{false};
};

} // namespace ns3::nc

#endif // NC_ROUTE_H
