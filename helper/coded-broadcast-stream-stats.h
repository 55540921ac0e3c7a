/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef CODED_BROADCAST_STREAM_STATS_H
#define CODED_BROADCAST_STREAM_STATS_H

#include "ns3/application-container.h"
#include "ns3/nstime.h"

#include <memory>
#include <optional>

namespace ns3
{

/**
 * @ingroup coded-broadcast
 * How a stream has fared.
 *
 * A datagram is *due* at a user if the source got it while that user's sink was running, and its
 * deadline has passed while the sink was still running. With no deadline, it is due at once. The
 * datagrams that the source has dropped are due too. A *frame* is all the datagrams that the source
 * got at one instant. A share or a time has no value if there is nothing to take it from.
 */
struct CodedBroadcastStreamResult
{
    /// What one sink has delivered.
    struct User
    {
        uint32_t node{0};         ///< its node id
        uint64_t due{0};          ///< datagrams
        uint64_t onTime{0};       ///< of those, the ones that it has delivered by their deadline
        uint64_t framesDue{0};    ///< frames
        uint64_t framesOnTime{0}; ///< of those, the ones whose datagrams were all on time
    };

    uint64_t datagrams{0};              ///< that the source was given
    uint64_t unsent{0};                 ///< of those, the ones that it has dropped
    uint64_t sent{0};                   ///< packets with a payload: symbols, repairs and answers
    uint64_t reports{0};                ///< that the sinks have sent
    std::optional<double> onTime;       ///< the share of its due datagrams; the mean over the users
    std::optional<double> worstOnTime;  ///< the least such share
    std::optional<double> framesOnTime; ///< as onTime, for whole frames
    std::optional<Time> delay;          ///< the mean over all deliveries
    std::optional<Time> delayP99;       ///< their 99th percentile, rounded up by at most 0.3%
    std::optional<double> rowOperations; ///< for each user and datagram
    double decodeSeconds{0};             ///< on the sinks' processors; the mean over the users
    double decodeJoules{0};              ///< likewise
    uint64_t corrupt{0};                 ///< deliveries with wrong bytes, or of a datagram twice
    std::vector<User> perUser;           ///< in the order of the sinks
    std::vector<std::string> notices;    ///< the texts of those that the applications have given
};

/**
 * @ingroup coded-broadcast
 * Watches a stream, and compares what each sink delivers with what the source was given.
 * Its memory does not grow with the length of the stream.
 */
class CodedBroadcastStreamStats
{
  public:
    /**
     * Construct it before the first datagram.
     * @param applications a CodedBroadcastStreamSource, followed by its sinks
     * @throws std::invalid_argument if they are not that, or the source has had a datagram
     */
    explicit CodedBroadcastStreamStats(const ApplicationContainer& applications);

    /// @param sinks further sinks of the stream, which have not started yet
    void Add(const ApplicationContainer& sinks);

    /// @return the result so far; also after Simulator::Destroy()
    CodedBroadcastStreamResult GetResult() const;

  private:
    class Observer;
    std::shared_ptr<Observer> m_observer; ///< the trace sources hold it weakly
};

} // namespace ns3

#endif // CODED_BROADCAST_STREAM_STATS_H
