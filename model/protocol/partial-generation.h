/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_PARTIAL_GENERATION_H
#define NC_PARTIAL_GENERATION_H

#include "../decoders/decoder.h"

#include "ns3/nc-messages.h"

namespace ns3::nc
{

/// Which packets of one pass of one sender a sink has received.
struct ReceptionLog
{
    uint16_t transfer{0};
    uint16_t pass{0};
    uint32_t heard{0};
    uint32_t horizon{0};                                ///< just past the last packet held
    boost::container::small_vector<uint64_t, 4> held{}; ///< as in a Report

    /// Move the bitmap's end up to \p end, if that is further.
    void Extend(uint32_t end);

    /// Note that packet \p index has arrived, and whether the decoder has \p kept it.
    void Note(uint32_t index, bool kept);
};

/// A generation that a sink is decoding, from the packets of one sender or of several.
class PartialGeneration
{
  public:
    /// Start the generation of \p data.
    explicit PartialGeneration(const Data& data);

    /// Take in a packet of this generation.
    Reception Add(const Data& data, const uint8_t* payload);

    /// @return the log of this \p pass of the sender of \p transfer, or null if there is none
    ReceptionLog* FindLog(uint16_t transfer, uint16_t pass);

    /// Put the bytes of the complete generation in \p bytes. @return whether its checksum is right
    bool Finish(const Layout& layout, std::vector<uint8_t>& bytes) const;

    const uint32_t number;
    const uint32_t checksum;
    const std::unique_ptr<Decoder> decoder;
    double decodeUs{0};

  private:
    boost::container::small_vector<ReceptionLog, 1> m_logs; ///< the latest pass of each sender
};

} // namespace ns3::nc

#endif // NC_PARTIAL_GENERATION_H
