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

bool
ReportsWhenDue::IsServed() const
{
    return m_ledger.GetUnsent() == 0 && PredictNeed() == 0;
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
    // An estimated loss rate near 1 must not postpone the next round for ever.
    const double need = std::min(PredictNeed(), 2.0 * m_ledger.GetPackets() + 32);
    return need == 0 ? GetRetryGap()
                     : std::max<uint32_t>(std::lround(LimitBurst(need)), SHORTEST_BURST);
}

FreshReports::FreshReports(const Ledger& ledger, uint32_t firstBurst)
    : ReportsWhenDue(ledger),
      m_firstBurst(firstBurst)
{
}

uint32_t
FreshReports::GetBurst() const
{
    return std::clamp(m_ledger.GetUnsent(), 1U, m_firstBurst);
}

AffordableReports::AffordableReports(const Ledger& ledger, const Path& path)
    : ReportsWhenDue(ledger),
      m_path(path)
{
}

uint32_t
AffordableReports::GetBurst() const
{
    return IsChasing() ? SHORTEST_BURST : ReportsWhenDue::GetBurst();
}

double
AffordableReports::LimitBurst(double need) const
{
    constexpr double DATA_PER_REPORT = 8;
    const double polled = m_ledger.GetRecords().size() - m_ledger.CountFinished();
    // Nor does it pay to ask again before the last answers can have come.
    const double longest =
        std::max({8.0, DATA_PER_REPORT * m_path.slotCost * polled, 1.0 * m_path.roundTrip});
    return need / std::ceil(need / longest);
}

bool
AffordableReports::IsChasing() const
{
    // A sink's first report is worth the most, because it covers the whole uncoded phase. So the
    // few who missed the first round are asked again at once.
    if (m_ledger.GetUnsent() > 0 ||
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
