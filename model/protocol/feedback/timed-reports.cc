/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "timed-reports.h"

#include <algorithm>
#include <cmath>

namespace ns3::nc
{

ReportsWhenDue::ReportsWhenDue(const Ledger& ledger, const Path& path, bool last)
    : FeedbackPolicy(ledger),
      m_path(path),
      m_last(last)
{
}

double
ReportsWhenDue::GetRoundCost() const
{
    return m_path.slotCost * m_ledger.CountUnfinished();
}

double
ReportsWhenDue::GetFirstRoundWorth() const
{
    // The ranks only sharpen the prediction, whose error is about this large without them.
    return std::sqrt(m_ledger.GetPackets()) / 2;
}

bool
ReportsWhenDue::IsSampling() const
{
    return GetRoundCost() > GetFirstRoundWorth();
}

size_t
ReportsWhenDue::GetRoundSize() const
{
    const bool first = m_ledger.GetUnsent() > 0;
    return first && IsSampling() ? static_cast<size_t>(std::max(2.0, 1 / m_path.slotCost))
                                 : SIZE_MAX;
}

bool
ReportsWhenDue::IsServed() const
{
    return !IsShort();
}

uint32_t
ReportsWhenDue::GetRespite() const
{
    const double packets = DATA_PER_REPORT * GetRoundCost();
    return packets >= m_ledger.GetPackets() && !m_last ? std::min(packets, 1e6) : 0;
}

double
ReportsWhenDue::LimitBurst(double need) const
{
    return need;
}

uint32_t
ReportsWhenDue::GetBurst() const
{
    if (m_ledger.GetUnsent() > 0)
    {
        return m_ledger.GetUnsent();
    }
    // At the end of the transfer, a sink that is still short is held up by the whole round, while
    // a surplus holds up nobody. So the margin grows with the length of the round.
    const double wide = std::sqrt(2 * std::log(std::max(1.0, GetRoundCost() / 4)));
    const double margin = m_last && IsShort() ? std::max(MARGIN, wide) : MARGIN;
    // An estimated loss rate near 1 must not postpone the next round for ever.
    const double need = std::min(PredictNeed(margin), 2.0 * m_ledger.GetPackets() + 32);
    return need == 0 ? GetRetryGap()
                     : std::max<uint32_t>(std::lround(LimitBurst(need)), SHORTEST_BURST);
}

uint32_t
FreshReports::GetBurst() const
{
    return m_path.inBand ? std::max(m_ledger.GetUnsent(), 1U) : 1;
}

uint32_t
FreshReports::GetRespite() const
{
    return 0;
}

double
FreshReports::GetFirstRoundWorth() const
{
    return INFINITY; // The scheme cannot work without it.
}

uint32_t
AffordableReports::GetBurst() const
{
    return IsChasing() ? SHORTEST_BURST : ReportsWhenDue::GetBurst();
}

double
AffordableReports::LimitBurst(double need) const
{
    // A round makes the code sparser only if many packets have been coded since the last one, and
    // mostly near the end of a generation. Nor does it pay while the last one is being answered.
    constexpr double LEAST_BURST = 64;
    constexpr double LAST_BURSTS = 4;
    const double usual =
        std::max({LEAST_BURST, DATA_PER_REPORT * GetRoundCost(), 1.0 * m_path.roundTrip});
    const double bursts = std::max(1.0, std::round(need / usual));
    return bursts > LAST_BURSTS ? need - (LAST_BURSTS - 1) * usual : need / bursts;
}

double
AffordableReports::GetFirstRoundWorth() const
{
    // It tells what each sink lacks, which makes the code sparse.
    return m_ledger.GetPackets() / 2.0;
}

bool
AffordableReports::IsChasing() const
{
    // A sink's first report is worth the most, because it covers the whole uncoded phase. So the
    // few who missed the first round are asked again at once.
    if (m_ledger.GetUnsent() > 0 || IsSampling() ||
        m_ledger.GetSent() >= m_ledger.GetPackets() + 2 * SHORTEST_BURST)
    {
        return false;
    }
    uint32_t silent = 0;
    for (uint32_t sink = 0; sink < m_ledger.GetRecords().size(); ++sink)
    {
        silent += m_ledger.IsPending(sink) && m_ledger.GetRecords()[sink].horizon == 0;
    }
    return silent > 0 && 2 * silent <= m_ledger.GetRecords().size();
}

} // namespace ns3::nc
