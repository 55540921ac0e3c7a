/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_TIME_ACCOUNT_H
#define NC_TIME_ACCOUNT_H

#include "ns3/coded-broadcast-result.h"
#include "ns3/nstime.h"

#include <algorithm>

namespace ns3::nc
{

/// Gives each moment of a sender's time to one thing: to sending, or else to the cause of its wait.
class TimeAccount
{
  public:
    using Totals = CodedBroadcastResult::Account;
    using Cause = double Totals::*;

    /// Begin \p now.
    explicit TimeAccount(Time now)
        : m_since(now)
    {
    }

    /// Account for the time until \p now. From then on, the sender waits for this \p cause.
    void Wait(Cause cause, Time now)
    {
        const Time sending = Min(now - m_since, m_owed);
        m_owed -= sending;
        m_totals.sending += sending.GetSeconds();
        m_totals.*m_cause += (now - m_since - sending).GetSeconds();
        m_since = now;
        m_cause = cause;
    }

    /**
     * Note that a packet is sent, which takes \p time on the slowest link. Packets may be sent in
     * advance, so their times add up, but not beyond \p most.
     */
    void NoteSent(Time time, Time most, Time now)
    {
        Wait(m_cause, now);
        m_owed = Min(m_owed + time, most);
    }

    /// Note that the packets so far could have taken only this \p share of their time, and that the
    /// rest was lost to this \p cause.
    void Shorten(double share, Cause cause)
    {
        m_totals.*cause += m_totals.sending * (1 - share);
        m_totals.sending *= share;
    }

    /// Note that the packets so far have needed this \p time, in part while the sender was waiting.
    void Lengthen(Time time)
    {
        for (const Cause cause : {&Totals::answers, &Totals::rateControl})
        {
            const double moved =
                std::clamp(time.GetSeconds() - m_totals.sending, 0.0, m_totals.*cause);
            m_totals.*cause -= moved;
            m_totals.sending += moved;
        }
    }

    /// @return the totals until the last call of the methods above
    const Totals& GetTotals() const
    {
        return m_totals;
    }

  private:
    Totals m_totals;
    Time m_since;
    Cause m_cause{&Totals::idle};
    Time m_owed; ///< sending time that has not passed yet
};

} // namespace ns3::nc

#endif // NC_TIME_ACCOUNT_H
