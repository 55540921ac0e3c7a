/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_POLL_CARRIER_H
#define NC_POLL_CARRIER_H

#include "../path/pacer.h"
#include "../path/slots.h"
#include "../protocol/sender.h"
#include "switchboard.h"

namespace ns3::nc
{

/// Takes a sender's polls to its sinks, and tells the sender when their rounds end.
class PollCarrier
{
  public:
    virtual ~PollCarrier() = default;

    /**
     * Carry the polls that go with \p data, which is sent \p now.
     * @param departure that of the packet, which gets the pauses that the polls need
     */
    virtual void Carry(Data& data, Pacer::Departure& departure, Time now) = 0;

    /// Hand over the polls that are due \p now. @return when the next one is, or Time::Max()
    virtual Time Deliver(Time /* now */)
    {
        return Time::Max();
    }

    /// Take in a \p report that the sender has accepted.
    virtual void NoteReport(const Report& /* report */)
    {
    }

    /// @return how long after the end of a round its answers may arrive
    virtual Time GetAnswerTime() const = 0;

    /// @return the time that one report takes from the data
    virtual Time GetSlot() const = 0;
};

/// Polls ride on the packets, and the data pauses while the sinks answer, each in a slot.
class InBandCarrier : public PollCarrier
{
  public:
    /// @param overhead the bytes that the layers below add to a datagram
    InBandCarrier(Sender& sender, const Pacer& pacer, uint32_t overhead);

    /// @return the size of a typical report of \p sender's transfer, with this \p overhead
    static uint32_t GetTypicalBytes(const Sender& sender, uint32_t overhead);

    void Carry(Data& data, Pacer::Departure& departure, Time now) override;
    void NoteReport(const Report& report) override;
    Time GetAnswerTime() const override;
    Time GetSlot() const override;

  private:
    Sender& m_sender;
    const Pacer& m_pacer;
    uint32_t m_overhead;
    uint32_t m_typicalBytes;
    Report m_longest;           ///< has every optional field that a report has had
    RoundTimes m_times{};       ///< of the last poll
    uint32_t m_countdown{0};    ///< likewise
    uint32_t m_silentRounds{0}; ///< since the last report
};

/// Polls reach the sinks at no cost, each just after the packet that it follows.
class OutOfBandCarrier : public PollCarrier
{
  public:
    OutOfBandCarrier(Sender& sender, const Pacer& pacer, Switchboard& switchboard);

    void Carry(Data& data, Pacer::Departure& departure, Time now) override;
    Time Deliver(Time now) override;
    Time GetAnswerTime() const override;
    Time GetSlot() const override;

  private:
    struct Travelling
    {
        FreePoll poll;
        uint64_t packet; ///< the id of the one that it follows
        Time sent;       ///< that packet
        Time due{Time::Max()};
    };

    Sender& m_sender;
    const Pacer& m_pacer;
    Switchboard& m_switchboard;
    std::deque<Travelling> m_travelling;
};

} // namespace ns3::nc

#endif // NC_POLL_CARRIER_H
