/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_DOWNLINK_H
#define NC_DOWNLINK_H

#include "coding-queue.h"
#include "diagnosis.h"
#include "endpoint.h"
#include "mode-switch.h"
#include "poll-carrier.h"

namespace ns3::nc
{

/// The sending end of a transfer: it sends a Sender's packets at their pace, and brings it reports.
class Downlink : public Endpoint
{
  public:
    /// What the application is told of. Each may stop it.
    struct Events
    {
        std::function<void(Ptr<const Packet>)> sent;
        std::function<void(Ptr<const Packet>)> reported;
        std::function<void(Ptr<const Packet>, DropReason)> dropped;
        std::function<void(uint32_t, bool)> absence; ///< a node id, and whether it is given up on
        std::function<void()> finished;
        std::function<void()> coded{}; ///< the Computer has finished a packet, so call Transmit()
    };

    /// What it is told of the network.
    struct Settings
    {
        Route route;
        uint32_t overhead{0};   ///< the bytes that the layers above the device add to a datagram
        size_t transmitters{0}; ///< see Pacer::Settings
        Ptr<RateControl> control;
        Ptr<Switchboard> switchboard;
        Time linger;
        Time probeInterval{Time::Max()};
        BroadcastModes* modes{nullptr}; ///< to choose among until Stop(); may be null
        Computer* computer{nullptr};    ///< null if work takes no time
    };

    Downlink(Sender& sender, const Settings& settings, Events events, Time now);

    void Receive(const Datagram& datagram, Time now) override;
    Ptr<const Packet> Transmit(Time now) override;
    Time GetWakeTime() const override;

    /// Do no more from \p now on. @return what has happened, for a notice
    Diagnosis Stop(Time now);

    /// @return the pacer, which must be told of the departures of packets
    Pacer& GetPacer()
    {
        return m_pacer;
    }

    /// Add the times to the sender's \p stats, and take out the packets that have not left yet.
    void Complete(SenderStats& stats) const;

  private:
    /// A series of probes.
    struct Probing
    {
        TimeAccount::Cause cause;
        Time first;
        Time last;
        Time next;
    };

    /// @return how many packets, one in each \p interval, are sent in \p time
    static double ToPackets(Time time, Time interval)
    {
        return std::min(Max(time, Time()).GetSeconds() / interval.GetSeconds(), 1e9);
    }

    /// Take in a \p report that has come through the feedback channel as \p packet.
    void Accept(const Report& report, Ptr<const Packet> packet, Time now);

    /// Tell the pacer and the application of the sinks that have gone or come back.
    void TellAbsences();

    /// Tell the sender what is known of the path \p now.
    void UpdatePath(Time now);

    /// Begin to code the next packet, while the last one is on the air.
    void CodeAhead(Time now);

    /// Do what the sender says next. @return the packet, if that is one
    Ptr<const Packet> Advance(Time now);

    /// Send the next data packet, unless it is still being coded, or a bit rate needs a check.
    Ptr<const Packet> SendData(Time now);

    /// Linger, give the last receipts, and finish. @return the next packet of that, if any
    Ptr<const Packet> Finish(Time now);

    /// @return for how long the sender stays after its end
    Time GetLinger() const;

    /// @return a probe, unless it is too early. The pauses grow while nothing else is sent.
    Ptr<const Packet> Probe(TimeAccount::Cause cause, Time now);

    /// @return the packet of \p data, which is sent \p now. A probe has no \p payload.
    Ptr<const Packet> Pack(Data data, Time now, const std::vector<uint8_t>& payload = {});

    /// Send nothing until the end of \p hold. @return null
    Ptr<const Packet> Wait(const Pacer::Hold& hold, Time now);

    Sender& m_sender;
    Settings m_settings;
    Events m_events;
    Pacer m_pacer;
    CodingQueue m_coding;
    std::unique_ptr<PollCarrier> m_carrier;
    std::optional<ModeSwitch> m_modes;
    Time m_firstTrip; ///< the round trip as it was read at the start
    DelayedReports<Report> m_delayed;
    Time m_wake;
    Time m_lastData;
    std::optional<Probing> m_probing; ///< while the sender has no data to send
    std::optional<Time> m_lingerEnd;
    uint64_t m_probes{0};
    Diagnosis m_diagnosis;
    bool m_stopped{false};
};

} // namespace ns3::nc

#endif // NC_DOWNLINK_H
