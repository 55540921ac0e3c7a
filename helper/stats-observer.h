/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_STATS_OBSERVER_H
#define NC_STATS_OBSERVER_H

#include "../model/protocol/meter.h"
#include "coded-broadcast-stats.h"
#include "loss-count.h"

#include "ns3/coded-broadcast-relay.h"
#include "ns3/coded-broadcast-sink.h"
#include "ns3/coded-broadcast-source.h"
#include "ns3/simulator.h"

namespace ns3
{

/// Follows the trace sources of the applications, for as long as a CodedBroadcastStats has it.
class CodedBroadcastStats::Observer : public std::enable_shared_from_this<Observer>
{
  public:
    /// Find the senders and the users among the \p applications, and connect to them.
    void Watch(const ApplicationContainer& applications);

    /// @return the measures of hop \p only, or of all
    CodedBroadcastResult GetResult(std::optional<size_t> only) const;

    size_t CountHops() const
    {
        return m_hops.size();
    }

  private:
    /// A sender, and the sinks that have its TransferId.
    struct Hop
    {
        Ptr<CodedBroadcastRelay> relay; ///< null for the source
        uint16_t transfer;
        std::vector<size_t> users{};
        uint64_t sent{0};
        nc::Meter meter{0}; ///< its clock is the member above
        nc::LossCount losses{0};
        bool discovers{false};
    };

    struct User
    {
        Ptr<CodedBroadcastSink> sink;
        uint32_t node;
        size_t hop;
        size_t place;            ///< among the users of its hop
        bool early{false};       ///< whether it had part of the data before the source started
        bool hearsOthers{false}; ///< whether it has heard a sender other than that of its hop
        bool corrupt{false};     ///< whether it has delivered a wrong byte
        bool holdsAll{false};    ///< whether it has enough packets, which it may still be decoding
        std::optional<double> seconds{}; ///< when it finished
    };

    template <typename... Arguments>
    void Connect(Ptr<Application> application,
                 const std::string& trace,
                 size_t number,
                 void (Observer::*method)(size_t, Arguments...))
    {
        const auto call = [weak = weak_from_this(), number, method](Arguments... arguments) {
            if (const auto self = weak.lock())
            {
                (*self.*method)(number, arguments...);
            }
        };
        application->TraceConnectWithoutContext(trace, Callback<void, Arguments...>(call));
    }

    Ptr<Application> GetSender(const Hop& hop) const
    {
        return hop.relay ? Ptr<Application>(hop.relay) : Ptr<Application>(m_source);
    }

    /// Note the time, if \p user has just finished according to its \p stats.
    void NoteFinish(User& user, const nc::ReceiverStats& stats) const
    {
        if (stats.complete && !user.seconds)
        {
            user.seconds = (Simulator::Now() - m_start.started).GetSeconds();
        }
    }

    /// Throw std::invalid_argument for this \p cause.
    [[noreturn]] static void Refuse(const std::string& cause);

    void AddUser(Ptr<CodedBroadcastSink> sink);
    void OnSent(size_t hop, Ptr<const Packet> packet);
    void OnReceived(size_t number, Ptr<const Packet> packet, const Address& from);
    void OnDecoded(size_t number, uint64_t offset, const std::vector<uint8_t>& bytes);

    /// Add the \p user with these \p stats to \p result, in which it has this \p place.
    void AddUserResult(const User& user,
                       const nc::ReceiverStats& stats,
                       size_t place,
                       CodedBroadcastResult& result) const;

    /// Add the sender of hop \p only, or every sender, to \p result. \p all has totals by hop.
    void AddSenderResults(std::optional<size_t> only,
                          const std::vector<nc::SenderStats>& all,
                          CodedBroadcastResult& result) const;

    /// @return how long each user of \p hop is present. \p sender has the totals of that hop.
    std::vector<nc::LossCount::Stay> ListStays(const Hop& hop, const nc::SenderStats& sender) const;

    /// @return the totals of the sender of hop \p only, or of all senders
    std::vector<nc::SenderStats> GetSenderStats(std::optional<size_t> only) const;

    Ptr<CodedBroadcastSource> m_source;
    nc::SenderStats m_start; ///< the source's totals at its first packet
    std::vector<Hop> m_hops; ///< the source's first
    std::vector<User> m_users;
    uint64_t m_sent{0};
    nc::Meter m_meter{0};            ///< its clock is the member above
    std::vector<uint8_t> m_expected; ///< the generation last compared
    uint64_t m_expectedOffset{0};
};

} // namespace ns3

#endif // NC_STATS_OBSERVER_H
