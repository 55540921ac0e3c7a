/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_STREAM_LISTENER_H
#define NC_STREAM_LISTENER_H

#include "../path/arrival-meter.h"
#include "../stream/playout.h"
#include "computer.h"
#include "endpoint.h"

namespace ns3::nc
{

/// The receiving end of a stream: it brings packets to a StreamReceiver, and the decoded symbols to
/// a Playout once the Computer has had the time for them.
class StreamListener : public Endpoint
{
  public:
    /// What the application is told of. Each may stop it.
    struct Events
    {
        std::function<void(const Datagram&)> received; ///< a sound packet of the stream
        std::function<void(const Playout::Datagram&)> delivered;
        std::function<void(Ptr<const Packet>)> reported;
        std::function<void(Ptr<const Packet>, DropReason)> dropped;
        std::function<void()> decoded; ///< the Computer has finished some work, so call Transmit()
        std::function<void()> swamped; ///< a packet is ignored, since the Computer is far behind
        std::function<void()> abandoned; ///< a symbol of a reliable stream is given up
    };

    struct Settings
    {
        uint32_t user{0}; ///< the node id
        uint16_t transfer{0};
        bool inOrder{true};          ///< see Playout
        Computer* computer{nullptr}; ///< null if work takes no time
    };

    StreamListener(const Settings& settings, Events events, Time now);

    void Receive(const Datagram& datagram, Time now) override;
    Ptr<const Packet> Transmit(Time now) override;
    Time GetWakeTime() const override;

    /// Do no more.
    void Stop()
    {
        m_stopped = true;
    }

    StreamSinkStats GetStats() const;

  private:
    /// What a packet has decoded.
    struct Result
    {
        Time begun;
        std::vector<SlidingDecoder::Known> symbols;
        Frontier frontier;
    };

    /// @return whether the Computer is too far behind to take a packet with this \p data
    bool IsSwamped(const StreamData& data, Time now) const;

    /// Let a \p result wait until its \p work has had its time.
    void Submit(Result result, const Work& work);

    /// Hand on the datagrams whose time has come.
    void Deliver(Time now);

    void Drop(Ptr<const Packet> packet, DropReason reason);

    Computer* m_computer;
    Events m_events;
    StreamReceiver m_receiver;
    Playout m_playout;
    ArrivalMeter m_meter;
    std::deque<Result> m_results;
    size_t m_finished{0}; ///< how many of those the Computer has finished
    StreamSinkStats m_stats;
    bool m_stopped{false};
};

} // namespace ns3::nc

#endif // NC_STREAM_LISTENER_H
