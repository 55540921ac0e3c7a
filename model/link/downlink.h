/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_DOWNLINK_H
#define NC_DOWNLINK_H

#include "../loss/data-tag.h"
#include "../protocol/sender.h"
#include "outlet.h"
#include "pacer.h"
#include "timetable.h"

namespace ns3::nc
{

/// Drives a Sender on a network: sends its packets at the right pace, and brings it the reports.
class Downlink
{
  public:
    /// What the application is told of.
    struct Events
    {
        std::function<void(Ptr<const Packet>)> sent;
        std::function<void(Ptr<const Packet>)> reported;
        std::function<void(Ptr<const Packet>, DropReason)> dropped;
        std::function<void()> finished;
    };

    /// Start to send, after the events already due now. @throws std::exception if it cannot work
    Downlink(Ptr<Node> node, DownlinkSettings settings, Sender& sender, Events events);

    Downlink(const Downlink&) = delete;
    Downlink& operator=(const Downlink&) = delete;

    /// Go on, if the sender was waiting. Call this when a relay has received more data.
    void Wake();

    /// Send and receive no more, and give a notice if the network has decided the result.
    void Stop();

  private:
    bool IsInBand() const;

    /// Poll out of band; then do what the sender says.
    void Step();

    void SendNext();

    /// Send a probe, and leave time for the answers. The pauses grow while nothing else is sent.
    void SendProbe();

    /// Listen for latecomers until the Linger is over, and then finish.
    void Linger();

    /// Wait for Wake(), but not beyond \p end.
    void RestUntil(Time end);

    /// @return the sender's \p poll, as it rides on a packet that \p countdown more will follow
    Poll PlanRound(Poll poll, uint32_t countdown);

    /// @return a poll that asks one sink what it has measured, to go with \p data
    Poll PlanSample(const Data& data);

    /// Make a packet that is about to be sent, and start the \p wait for the next.
    Ptr<Packet> Prepare(const Data& data,
                        const std::vector<uint8_t>& payload,
                        const DataTag& tag,
                        const Timetable::Wait& wait);

    /// Drain \p socket into the feedback channel.
    void HandleRead(Ptr<Socket> socket);

    /// Take in a \p report that has come through the feedback channel as \p packet.
    void HandleReport(const Report& report, Ptr<const Packet> packet);

    DownlinkSettings m_settings;
    Sender& m_sender;
    Events m_events;
    Outlet m_outlet;
    Pacer m_pacer;
    Timetable m_timetable;
    std::optional<Poll> m_sample;     ///< for the next packet, while a sample is being asked for
    std::optional<Time> m_quietSince; ///< when the sender ran out of data to send
    std::optional<Time> m_lingerEnd;
    Time m_nextProbe;
    uint32_t m_generation{0}; ///< of the last data packet
    uint64_t m_probes{0};
    uint64_t m_rounds{0}; ///< that named a sink
    Diagnosis::Reports m_reports;
    bool m_stopped{false};
};

} // namespace ns3::nc

#endif // NC_DOWNLINK_H
