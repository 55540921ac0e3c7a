/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_SWITCHBOARD_H
#define NC_SWITCHBOARD_H

#include "coded-broadcast-feedback-channel.h"

#include <deque>
#include <functional>
#include <tuple>

namespace ns3::nc
{

/// A poll that travels out of band.
struct FreePoll
{
    Poll poll;
    uint64_t count; ///< the Stamp::count of the packet that it follows
    Time grace;     ///< for how long that packet may still be on its way
};

/**
 * The applications' side of a feedback channel. Out of band, it joins the senders of each transfer
 * to its sinks. Any number of transfers may share it.
 */
class Switchboard : public Object
{
  public:
    /// Those who take one kind of message. They may come and go while a message is handed out.
    template <typename Message>
    class Lines
    {
      public:
        /// Each is owned by its taker, who must hang up before it is gone.
        using Line = std::function<void(const Message&)>;

        void Connect(uint16_t transfer, uint32_t node, const Line& line)
        {
            m_lines.emplace(Key{transfer, node, m_connected++}, &line);
        }

        void HangUp(uint16_t transfer, uint32_t node, const Line& line)
        {
            auto entry = m_lines.lower_bound({transfer, node, 0});
            for (const auto end = m_lines.lower_bound({transfer, node + 1, 0}); entry != end;)
            {
                entry = entry->second == &line ? m_lines.erase(entry) : std::next(entry);
            }
        }

        /// Give \p message to all of \p transfer, in the order of their node ids.
        void Call(uint16_t transfer, const Message& message) const
        {
            auto entry = m_lines.lower_bound({transfer, 0, 0});
            while (entry != m_lines.end() && std::get<0>(entry->first) == transfer)
            {
                const auto [key, line] = *entry;
                (*line)(message);
                entry = m_lines.upper_bound(key);
            }
        }

      private:
        using Key = std::tuple<uint16_t, uint32_t, uint64_t>;

        std::map<Key, const Line*> m_lines;
        uint64_t m_connected{0};
    };

    static TypeId GetTypeId()
    {
        static TypeId tid =
            TypeId("ns3::nc::Switchboard").SetParent<Object>().SetGroupName("CodedBroadcast");
        return tid;
    }

    /// @return the switchboard of \p channel, which lives as long as that does
    static Ptr<Switchboard> Of(Ptr<CodedBroadcastFeedbackChannel> channel)
    {
        if (!channel->GetObject<Switchboard>())
        {
            channel->AggregateObject(CreateObject<Switchboard>());
            channel->GetObject<Switchboard>()->m_channel = PeekPointer(channel);
        }
        return channel->GetObject<Switchboard>();
    }

    bool IsInBand() const
    {
        return m_channel->m_inBand;
    }

    Time GetDelay() const
    {
        return m_channel->m_delay;
    }

    /// Number the sinks with these node \p ids for the channel's erasures, in this order.
    void Enrol(const std::vector<uint32_t>& ids)
    {
        for (const uint32_t id : ids)
        {
            m_channel->Enrol(id);
        }
    }

    /// @return whether the channel erases the \p report of a \p user on a \p transfer
    bool Erase(uint32_t user, uint16_t transfer, Ptr<const Packet> report)
    {
        return m_channel->Erase(user, transfer, report);
    }

    Lines<FreePoll> sinks;
    Lines<Ptr<const Packet>> senders;
    std::map<uint16_t, uint64_t> sentInBand; ///< reports, by transfer; used only for a notice

  private:
    CodedBroadcastFeedbackChannel* m_channel{nullptr};
};

/// The reports to one sender that the feedback channel is delaying, the oldest first.
template <typename Message>
class DelayedReports
{
  public:
    struct Entry
    {
        Time due;
        Message report;
        Ptr<const Packet> packet;
    };

    /// Add a \p report that arrives \p now as \p packet, unless the \p channel erases it.
    void Add(Switchboard& channel, const Message& report, Ptr<const Packet> packet, Time now)
    {
        if (!channel.Erase(report.user, report.transfer, packet))
        {
            m_entries.push_back({now + channel.GetDelay(), report, packet});
        }
    }

    /// @return when the oldest report is due, or Time::Max()
    Time GetDue() const
    {
        return m_entries.empty() ? Time::Max() : m_entries.front().due;
    }

    /// Remove the oldest report. @return it
    Entry Take()
    {
        Entry oldest = std::move(m_entries.front());
        m_entries.pop_front();
        return oldest;
    }

  private:
    std::deque<Entry> m_entries;
};

} // namespace ns3::nc

#endif // NC_SWITCHBOARD_H
