/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_DELIVERY_H
#define NC_DELIVERY_H

#include "../protocol/receiver.h"
#include "output-file.h"

#include "ns3/traced-callback.h"

namespace ns3::nc
{

/// Hands on the packets that a Receiver knows: to memory, to a file and to trace sources.
class Delivery
{
  public:
    using Bytes = std::vector<uint8_t>;
    using ByteRanges = std::vector<std::pair<uint64_t, uint64_t>>;

    /// Forget all that is known, and expect data with this \p layout.
    void Begin(const Layout& layout);

    /// Packets of one generation, before its checksum.
    struct News
    {
        uint32_t generation;
        std::vector<uint64_t> packets{}; ///< numbered through the whole transfer
        Bytes payloads{};                ///< empty if nobody needs them
    };

    /**
     * @param timed whether work takes time. Then only what the counted work has produced is news.
     * @return the packets of \p generation that \p decoder has come to know, for TakeNews()
     */
    News FindNews(uint32_t generation, Decoder& decoder, bool timed);

    void TakeNews(const News& news);

    /// Take the \p bytes of a \p generation that has passed its checksum.
    void TakeGeneration(uint32_t generation, const Bytes& bytes);

    /// Forget the packets of a \p generation that has failed its checksum.
    void Discard(uint32_t generation);

    /// @return how many packets have been taken without a gap, from the first on
    uint64_t CountInOrder() const;

    /// See CodedBroadcastSink::GetMissing().
    ByteRanges GetMissing() const;

    /// See CodedBroadcastSink::GetUnchecked().
    ByteRanges GetUnchecked() const;

    /// See CodedBroadcastSink::GetData().
    Bytes GetData() const;

    bool keepData{false};
    std::optional<OutputFile> output;
    TracedCallback<uint64_t, const Bytes&> inOrderTrace;
    TracedCallback<uint64_t, const Bytes&> decodedTrace;
    TracedCallback<> completeTrace;

  private:
    /// @return the packets of \p generation, numbered through the whole transfer
    Ranges::interval_type GetPackets(uint32_t generation) const;

    /// @return where \p packet starts in the data, or where the data ends
    uint64_t GetOffset(uint64_t packet) const;

    ByteRanges ToBytes(const Ranges& packets) const;

    /// Put \p size \p bytes of \p generation at \p offset in the data.
    void Store(uint32_t generation, uint64_t offset, const uint8_t* bytes, size_t size);

    /// Fire InOrder for the packets that now follow those handed on without a gap.
    void HandOn();

    std::optional<Layout> m_layout;
    Ranges m_unknown;                 ///< packets
    Ranges m_found;                   ///< packets between a timed FindNews() and its TakeNews()
    Ranges m_unchecked;               ///< packets, known or not, that no checksum has covered
    uint64_t m_handedOn{0};           ///< packets
    bool m_buffers{false};            ///< whether anybody needs m_kept
    std::map<uint32_t, Bytes> m_kept; ///< by generation
};

} // namespace ns3::nc

#endif // NC_DELIVERY_H
