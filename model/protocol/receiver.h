/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_RECEIVER_H
#define NC_RECEIVER_H

#include "../decoders/decoder.h"
#include "nc-stats.h"

#include "ns3/nc-messages.h"

#include <boost/icl/interval_set.hpp>
#include <list>

namespace ns3::nc
{

/// A sink's side of the protocol, without sockets or time.
class Receiver
{
  public:
    /// What became of a data packet.
    enum class Outcome
    {
        INNOVATIVE,   ///< it was of use
        DECODED,      ///< it completed its generation, whose bytes TakeDecoded() gives
        USELESS,      ///< it was sound, but brought nothing that the decoder could use
        FOREIGN,      ///< it belongs to another transfer
        INCONSISTENT, ///< it contradicts earlier packets or its own size
        CORRUPT,      ///< it completed its generation with the wrong bytes, so that starts again
    };

    /// @return why a packet with this \p outcome counts as dropped, if it does
    static std::optional<DropReason> GetDropReason(Outcome outcome);

    /// @param user the node id @param transfer the transfer to take part in
    Receiver(uint32_t user, uint16_t transfer);

    Receiver(Receiver&&) = default;

    /// Take in a packet, whose header is valid in itself, with \p size bytes of \p payload.
    Outcome Receive(const Data& data, const uint8_t* payload, size_t size);

    /// @return the answer to a \p poll that names this sink, unless it has nothing to say
    std::optional<Report> Answer(const Poll& poll);

    /// @return a report that makes this sink known
    Report Hello() const;

    /// @return the bytes of the generation just decoded, of which no copy is kept
    std::vector<uint8_t> TakeDecoded()
    {
        return std::move(m_decodedBytes);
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

    /// @return the generations not decoded, as ranges [first, end)
    std::vector<std::pair<uint64_t, uint64_t>> GetMissing() const;

    /// @return the totals so far, without the reports and the drops, which the driver knows
    const ReceiverStats& GetStats() const
    {
        return m_stats;
    }

  private:
    /// A generation being decoded.
    struct Generation
    {
        uint32_t number{0};
        uint32_t checksum{0};
        std::unique_ptr<Decoder> decoder;
        double decodeUs{0};
        uint32_t heard{0};
        uint32_t horizon{0};                              ///< just past the last packet held
        boost::container::small_vector<uint64_t, 4> held; ///< as in a Report

        /// Move the bitmap's end up to \p end, if that is further.
        void Extend(uint32_t end);
    };

    bool IsDecoded(uint32_t generation) const;

    /// @return whether the source has gone on without this sink, which must then show progress
    bool IsLeftBehind(const Poll& poll) const;

    std::list<Generation>::iterator FindOpen(uint32_t generation);

    /// @return the open generation of \p data, which is opened if need be
    Generation& Open(const Data& data);

    /// Close the complete generation at the front of m_open. @return DECODED or CORRUPT
    Outcome Finish();

    uint32_t m_user;
    uint16_t m_transfer;
    std::optional<Layout> m_layout;
    std::list<Generation> m_open; ///< the most recently heard first
    boost::icl::interval_set<uint64_t> m_decoded;
    std::vector<uint8_t> m_decodedBytes;
    ReceiverStats m_stats;

    /// The last packet held, until it has been acknowledged.
    struct Unacknowledged
    {
        uint32_t generation;
        uint32_t index;
        uint32_t rank;
    };

    std::optional<Unacknowledged> m_unacknowledged;
};

} // namespace ns3::nc

#endif // NC_RECEIVER_H
