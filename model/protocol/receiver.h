/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_RECEIVER_H
#define NC_RECEIVER_H

#include "nc-stats.h"
#include "partial-generation.h"
#include "ranges.h"

#include <list>

namespace ns3::nc
{

/**
 * The receiving side of the protocol, at a sink or a relay, without sockets or time.
 *
 * It collects one block of data, from any number of senders. Once it has decoded a generation it
 * ignores all other data. Before that, it changes to other data that clearly outnumbers what it
 * has heard, so that a stray packet cannot capture it.
 */
class Receiver
{
  public:
    /// What became of a data packet.
    enum class Outcome
    {
        INNOVATIVE,   ///< it was of use
        DECODED,      ///< it completed its generation, whose bytes TakeDecoded() gives
        USELESS,      ///< it was sound, but brought nothing that the decoder could use
        PROBE,        ///< it was a probe
        FOREIGN,      ///< it belongs to other data
        INCONSISTENT, ///< it contradicts earlier packets or its own size
        CORRUPT,      ///< it completed its generation with the wrong bytes, so that starts again
    };

    /// @return why a packet with this \p outcome counts as dropped, if it does
    static std::optional<DropReason> GetDropReason(Outcome outcome);

    /// @param user the node id @param starts how many receivers have started on that node before
    explicit Receiver(uint32_t user, uint32_t starts = 0);

    Receiver(Receiver&&) = default;

    /// Take in a packet, whose header is valid in itself, with \p size bytes of \p payload.
    Outcome Receive(const Data& data, const uint8_t* payload, size_t size);

    /// @return the answer to a \p poll of \p transfer that names this sink, if it has one
    std::optional<Report> Answer(const Poll& poll, uint16_t transfer = 0);

    /// As above, but into a \p report that may have been used before. @return whether it answers
    bool Answer(const Poll& poll, uint16_t transfer, Report& report);

    /// @return a report that makes this sink known to the sender of \p transfer
    Report Hello(uint16_t transfer = 0) const;

    /// @return whether a \p poll that does not name this sink shows that it should say hello
    bool IsOverlooked(const Poll& poll) const;

    /// @return whether a sound packet, apart from its poll, shows that this sink should say hello
    bool IsOverlooked(const Data& data) const;

    /// @return the bytes of the generation just decoded, of which no copy is kept
    std::vector<uint8_t> TakeDecoded()
    {
        return std::move(m_decodedBytes);
    }

    /// @return the decoder of \p generation, or null if that is not being decoded
    Decoder* FindDecoder(uint32_t generation) const;

    /// Take only the generations from \p first up to \p end, as a relay with little room does.
    void Accept(uint32_t first, uint32_t end);

    /// Ask for these \p generations, although they have been decoded before.
    void WantAgain(const Ranges& generations);

    /// @return the generations that this receiver asks its senders for
    const Ranges& GetWanted() const
    {
        return m_wanted;
    }

    uint32_t GetUser() const
    {
        return m_user;
    }

    /// @return the layout, once a packet has been heard
    const std::optional<Layout>& GetLayout() const
    {
        return m_layout;
    }

    bool IsComplete() const
    {
        return m_stats.complete;
    }

    /// @return the totals so far, without the reports and the drops, which the driver knows
    const ReceiverStats& GetStats() const
    {
        return m_stats;
    }

  private:
    /// Decide whether to collect the data of this packet. @return false if it is foreign
    bool Follow(const Data& data);

    /// Fill in the members of \p report that all kinds have.
    void Sign(Report& report, uint16_t transfer) const;

    bool IsWanted(uint32_t generation) const;
    bool HasRoom(uint32_t generation) const;

    std::list<PartialGeneration>::iterator FindOpen(uint32_t generation);

    /// @return the open generation of \p data, which is opened if need be
    PartialGeneration& Open(const Data& data);

    /// Close the complete generation at the front of m_open. @return DECODED or CORRUPT
    Outcome Finish();

    /// Bring ReceiverStats::inOrder up to date.
    void AdvanceInOrder();

    /// Other data, of which the last few packets have been.
    struct Rival
    {
        uint32_t content{0};
        Layout layout;
        uint64_t packets{0};
    };

    /// The last packet held of one sender, until it has been acknowledged.
    struct Unacknowledged
    {
        uint16_t transfer;
        uint16_t pass;
        uint32_t generation;
        uint32_t index;
        uint32_t rank;
    };

    using Pending = boost::container::small_vector<Unacknowledged, 1>;

    /// @return the packet of the sender of \p transfer in m_unacknowledged, or the end of that
    Pending::iterator FindUnacknowledged(uint16_t transfer);

    uint32_t m_user;
    uint64_t m_life;     ///< see Report::life
    bool m_named{false}; ///< whether a poll has named this sink in this life
    std::optional<Layout> m_layout;
    Rival m_rival;
    std::list<PartialGeneration> m_open; ///< the most recently heard first
    Ranges m_wanted;                     ///< see GetWanted()
    Ranges m_repeats;                    ///< those of them that have been decoded before
    uint32_t m_firstWanted{0};           ///< the lowest of m_wanted, or the number of generations
    uint32_t m_firstUndecoded{0};        ///< likewise, leaving out m_repeats
    uint32_t m_acceptFrom{0};
    uint32_t m_acceptEnd{UINT32_MAX};
    std::vector<uint8_t> m_decodedBytes;
    Pending m_unacknowledged;
    ReceiverStats m_stats;
};

} // namespace ns3::nc

#endif // NC_RECEIVER_H
