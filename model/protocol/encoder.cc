/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "encoder.h"

#include "../algebra/split-mix.h"
#include "../wire/rules.h"
#include "row-audience.h"

#include <stdexcept>

namespace ns3::nc
{
namespace
{

/// @return the pivot of the lightest row that no packet sent so far can make
uint32_t
ChooseUnsentRow(const Ledger& ledger)
{
    const Stock& stock = ledger.GetStock();
    const NullSpace& unsent = *ledger.GetUnsentSpace();
    uint32_t best = 0;
    uint32_t bestWeight = UINT32_MAX;
    for (const uint32_t pivot : stock.GetPivots())
    {
        const uint32_t weight = stock.GetWeight(pivot);
        if (weight < bestWeight &&
            (weight == 1 ? unsent.GetSupport()[pivot]
                         : unsent.IsInnovative(stock.Combine(CodingVector::Unit(pivot)))))
        {
            best = pivot;
            bestWeight = weight;
        }
    }
    return best;
}

} // namespace

Encoder::Encoder(const TransferSettings& settings)
    : m_scheme(settings.scheme),
      m_traits(m_scheme->GetTraits()),
      m_payload(settings.GetLayout().GetPayloadSize()),
      m_combination(RowArithmetic::Get(Field::Get(settings.fieldSize)),
                    m_payload.size(),
                    settings.packets)
{
}

bool
Encoder::Encode(Ledger& ledger, Data& data, uint32_t room, bool unheard)
{
    CodingVector& vector = data.vector;
    const Stock& stock = ledger.GetStock();
    std::optional<CodingVector> chosen;
    if (!m_traits.uncodedPhase || ledger.GetUnsent() == 0)
    {
        ledger.Refresh(unheard && stock.IsWhole());
        if (stock.IsWhole())
        {
            chosen = AskScheme(ledger, ledger, unheard);
        }
        else
        {
            const RowAudience rows(ledger);
            chosen = AskScheme(ledger, rows, unheard);
            chosen = chosen ? std::optional(rows.Expand(*chosen)) : std::nullopt;
        }
    }
    if (chosen)
    {
        vector = std::move(*chosen);
        Trim(stock, data, room);
    }
    else
    {
        const uint32_t pivot = ledger.GetUnsentSpace() && ledger.GetUnsent() > 0
                                   ? ChooseUnsentRow(ledger)
                                   : stock.GetPivots()[ledger.GetSent() % stock.GetRank()];
        vector = stock.Combine(CodingVector::Unit(pivot));
    }
    stock.Encode(vector, m_combination, m_payload.data());
    return chosen || vector.GetWeight() > 1;
}

void
Encoder::Trim(const Stock& stock, Data& data, uint32_t room)
{
    if (room == UINT32_MAX || GetLargestSize(data) <= room)
    {
        return;
    }
    ++m_trimmed;
    std::vector<Term> rows;
    for (const uint32_t pivot : stock.GetPivots())
    {
        if (const Element factor = data.vector.Get(pivot))
        {
            rows.push_back({static_cast<decltype(Term::packet)>(pivot), factor});
        }
    }
    // Each packet keeps other rows than the one before it, so that all get their turn.
    const double shift = SplitMix(data.generation).UniformAt(data.index);
    for (size_t kept = rows.size(); kept > 1 && GetLargestSize(data) > room;)
    {
        kept = kept * 7 / 8;
        CodingVector factors;
        for (size_t i = 0; i < kept; ++i)
        {
            const Term& row = rows[static_cast<size_t>((i + shift) * rows.size() / kept)];
            factors.Set(row.packet, row.coefficient);
        }
        data.vector = stock.Combine(factors);
    }
}

std::optional<CodingVector>
Encoder::AskScheme(const Ledger& ledger, const Audience& audience, bool unheard) const
{
    // A generation may be open only for sinks yet to be discovered, or whose decoder is stuck at
    // full rank. The scheme has nothing to go by then, so the uncoded phase is repeated. The same
    // holds for a scheme that needs fresh reports, and has had none.
    const bool blind = m_traits.reports == Scheme::Reports::NONE;
    const bool helpless = unheard && m_traits.reports == Scheme::Reports::FRESH;
    if (blind ? m_traits.uncodedPhase && !ledger.HasPending() && !unheard
              : helpless || audience.GetNullSpaces().empty())
    {
        return std::nullopt;
    }
    CodingVector vector = m_scheme->Next(audience);
    CountSteps(100 + 4 * vector.GetWeight());
    if (!IsInRange(vector, audience.GetPackets(), audience.GetField().GetOrder()))
    {
        throw std::logic_error(m_scheme->GetInstanceTypeId().GetName() +
                               " chose a packet or a coefficient that is out of range");
    }
    return vector;
}

} // namespace ns3::nc
