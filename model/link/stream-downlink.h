/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_STREAM_DOWNLINK_H
#define NC_STREAM_DOWNLINK_H

#include "../path/stream-pacer.h"
#include "../stream/stream-sender.h"
#include "computer.h"
#include "endpoint.h"
#include "switchboard.h"

namespace ns3::nc
{

/// The sending end of a stream: it paces a StreamSender's packets, and brings it reports.
class StreamDownlink : public Endpoint
{
  public:
    /// What the application is told of. Each may stop it.
    struct Events
    {
        std::function<void(Ptr<const Packet>)> sent;
        std::function<void(Ptr<const Packet>)> reported;
        std::function<void(Ptr<const Packet>, DropReason)> dropped;
        std::function<void(const Intake::Datagram&)> shed; ///< it has waited for too long
        std::function<void()> coded; ///< the Computer has finished a packet, so call Transmit()
    };

    /// What it is told of the network.
    struct Settings
    {
        Route route;
        uint32_t overhead{0};   ///< the bytes that the layers above the device add to a datagram
        size_t transmitters{0}; ///< see StreamPacer
        Ptr<Switchboard> switchboard;
        Computer* computer{nullptr}; ///< null if work takes no time
    };

    StreamDownlink(const StreamSettings& stream, Settings settings, Events events);

    /// Take a \p datagram, unless too many wait already. @return whether it is taken
    bool Offer(Intake::Datagram datagram);

    void Receive(const Datagram& datagram, Time now) override;
    Ptr<const Packet> Transmit(Time now) override;
    Time GetWakeTime() const override;

    /// Do no more.
    void Stop()
    {
        m_stopped = true;
    }

    /// See StreamSender::Drain().
    std::vector<Intake::Datagram> Drain()
    {
        return m_sender.Drain();
    }

    /// @return the pacer, which must be told of the departures of packets
    StreamPacer& GetPacer()
    {
        return m_pacer;
    }

    const StreamSender& GetSender() const
    {
        return m_sender;
    }

  private:
    /// Tell the sender what is known of the path.
    void UpdatePath();

    /// Take in a \p report that has come through the feedback channel as \p packet.
    void Accept(const StreamReport& report, Ptr<const Packet> packet, Time now);

    /// Let \p work take its time, and then call \p done, which is empty unless work takes time.
    void Charge(const Work& work, std::function<void()> done);

    /// @return the packet of \p coded, which is sent \p now
    Ptr<const Packet> Pack(StreamSender::Packet coded, Time now);

    Settings m_settings;
    Events m_events;
    StreamSender m_sender;
    StreamPacer m_pacer;
    DelayedReports<StreamReport> m_delayed;
    std::optional<StreamSender::Packet> m_next; ///< has been chosen, and has yet to leave
    bool m_coding{false};                       ///< whether the Computer is still at it
    Time m_wake{Time::Max()};
    bool m_stopped{false};
};

} // namespace ns3::nc

#endif // NC_STREAM_DOWNLINK_H
