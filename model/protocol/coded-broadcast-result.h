/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef CODED_BROADCAST_RESULT_H
#define CODED_BROADCAST_RESULT_H

#include "ns3/nc-work.h"

#include <cstdint>
#include <iosfwd>
#include <optional>
#include <string>
#include <vector>

namespace ns3
{

/**
 * @ingroup coded-broadcast
 * The measures of one transfer. Users are numbered from 0, in the order of their sinks.
 * A measure with nothing to rest on is empty.
 */
struct CodedBroadcastResult
{
    /// The measures of one user. They mean what the members of the same name below mean.
    struct User
    {
        std::optional<uint64_t> completion; ///< packets sent when it finished
        std::optional<uint64_t> bound;      ///< packets sent when it had heard enough of them
        std::optional<double> delay;        ///< mean in-order delay, if it finished
        std::optional<double> rowOps;       ///< payload operations per decoded generation
        std::optional<double> seconds;      ///< applications only: when it finished
        uint64_t reports{0};                ///< reports that it sent
        /// Applications only: the seconds from the start until it first heard a packet or a probe.
        std::optional<double> contact{};
        /// Applications only: the seconds from then until it finished.
        std::optional<double> secondsFromContact{};
        std::optional<double> decodeSeconds{}; ///< applications only, if it finished
        std::optional<double> decodeJoules{};  ///< likewise
    };

    /// The seconds that a sender has spent on each thing. They add up to the time that it has run.
    struct Account
    {
        double sending{0};     ///< data packets, at the speed of the slowest link
        double reports{0};     ///< pauses in which the sinks report
        double answers{0};     ///< waiting for reports that are on their way, or are missing
        double rateControl{0}; ///< held back, because the path carries less than its links can
        double device{0};      ///< waiting for its own device, which is busy with other things
        double idle{0};        ///< lingering, or waiting for absent sinks, a parent or a relay
        double processor{0};   ///< waiting for its processor
    };

    uint32_t users{0};                  ///< K
    uint32_t decoded{0};                ///< users that decoded everything
    uint32_t verified{0};               ///< of those, the ones whose bytes equal the source's
    uint32_t corrupt{0};                ///< users that delivered any wrong byte
    std::optional<uint64_t> completion; ///< data packets sent when the last of them finished
    std::optional<double> seconds;      ///< applications only: the time from the start to then
    std::optional<uint64_t> bound;      ///< slotted only: the same as transferBound
    uint64_t sent{0};                   ///< data packets sent in all
    uint64_t reports{0};                ///< reports sent
    uint64_t dropped{0};                ///< malformed, foreign or inconsistent datagrams
    uint64_t overBudget{0};             ///< see nc::Scheme::GetOverBudget()
    std::optional<double> weight;       ///< mean Hamming weight of the coded packets to completion
    std::optional<double> rowOps;       ///< payload operations per user and decoded generation
    std::optional<double> encodeUs;     ///< CPU time per coded packet, taking in reports included
    std::optional<double> decodeUs;     ///< CPU time per user and decoded generation
    std::vector<uint32_t> unfinished;   ///< the users that did not decode everything
    std::vector<uint32_t> unconfirmed;  ///< the users whose completion is not confirmed
    std::optional<double> missed; ///< share of the packets that missed a user while it was there
    bool ended{false};            ///< whether every sender came to its end
    uint64_t reportsReceived{0};  ///< reports that a sender took in
    uint64_t generations{0};      ///< of the transfer

    /// Packets sent when the last user that finished had heard as many as the transfer holds.
    std::optional<uint64_t> transferBound;

    std::optional<double> userCompletion; ///< mean of User::completion, over those that finished
    std::optional<double> userBound;      ///< mean of User::bound, likewise

    /// Mean packets sent after a packet's first transmission until a user has it and all before it.
    std::optional<double> delay;

    std::optional<double> bitRate; ///< applications only: the bits of the data, over the seconds
    std::vector<User> perUser;     ///< by user

    /// Applications only: the time from the source's start until it sent its last data packet.
    std::optional<double> sourceSeconds;

    std::optional<Account> account;   ///< applications only: of the source, or of a hop's sender
    std::vector<std::string> notices; ///< the texts of the notices that the run has given
    /// The unconfirmed users that a sender knew, and has stopped waiting for.
    std::vector<uint32_t> givenUp{};

    nc::Work encodeWork{}; ///< of all senders together
    nc::Work decodeWork{}; ///< of all users together

    /// Applications only: for how long a user's processor has decoded, or 0 if it has none. This is
    /// for the whole transfer, as the mean over the users that finished.
    std::optional<double> decodeSeconds{};

    std::optional<double> decodeJoules{}; ///< likewise, the energy beyond that of an idle node
};

/// Print the main figures of \p result in one line. @return \p os
std::ostream& operator<<(std::ostream& os, const CodedBroadcastResult& result);

} // namespace ns3

#endif // CODED_BROADCAST_RESULT_H
