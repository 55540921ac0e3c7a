/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_ENCODER_H
#define NC_ENCODER_H

#include "ledger.h"

namespace ns3::nc
{

/// Makes a sender's packets: the uncoded phase of each generation, and then the scheme's choices.
class Encoder
{
  public:
    /// For a transfer with these resolved \p settings.
    explicit Encoder(const TransferSettings& settings);

    /**
     * Choose the next vector of the generation of \p ledger.
     * @param data the header, which gets the vector
     * @param room the most bytes that the header should take
     * @param unheard whether the sender has had no report, and may never get one
     * @return whether the packet counts as coded
     */
    bool Encode(Ledger& ledger, Data& data, uint32_t room, bool unheard);

    /// @return how many vectors have lost terms for lack of room
    uint64_t GetTrimmed() const
    {
        return m_trimmed;
    }

    /// @return the payload that goes with the last vector
    const std::vector<uint8_t>& GetPayload() const
    {
        return m_payload;
    }

  private:
    /// @return the scheme's choice, unless it has nothing to go by
    std::optional<CodingVector> AskScheme(const Ledger& ledger,
                                          const Audience& audience,
                                          bool unheard) const;

    /// Drop rows from the vector of \p data, evenly, until the header takes at most \p room bytes.
    void Trim(const Stock& stock, Data& data, uint32_t room);

    uint64_t m_trimmed{0};
    Ptr<Scheme> m_scheme;
    Scheme::Traits m_traits;
    std::vector<uint8_t> m_payload;
    Combination m_combination; ///< makes m_payload
};

} // namespace ns3::nc

#endif // NC_ENCODER_H
