/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_REPORT_TIMER_H
#define NC_REPORT_TIMER_H

#include "../decoders/sliding-system.h"
#include "../wire/stream-messages.h"

namespace ns3::nc
{

/**
 * Says when a sink of a stream reports: after a call for symbols that it cannot decode, again after
 * each round for as long as it cannot, when it is asked, and now and then when it has lost one for
 * ever. It waits for a random time first, and stays silent if the answers to other sinks have met
 * its need by then.
 */
class ReportTimer
{
  public:
    /// @param seed tells this sink's random waits from those of others
    explicit ReportTimer(uint64_t seed)
        : m_seed(seed)
    {
    }

    /// Take in the \p schedule of the newest packet so far, which arrives \p now.
    void NoteSchedule(const Schedule& schedule, Time now);

    /// Note that the sink is asked for a report \p now.
    void NoteQuestion(Time now)
    {
        m_question = Min(m_question, now);
    }

    /// Note that the sink has given up a symbol \p now. The source may not know how weak it is.
    void NoteFailure(Time now);

    /// Note an answer. @param more until when further ones are coming, if it has helped this sink
    void NoteAnswer(Time more);

    /// Take in what the sink lacks \p now. A packet may still come for this \p disorder.
    void Plan(const SlidingSystem& system, Time disorder, Time now);

    /// @return when to report, or Time::Max()
    Time GetTime() const;

    /// @return the end of the symbols that have been called by \p now
    uint64_t GetCalled(Time now) const;

    /// Note that \p report, whose symbols are filled in, is sent \p now, and complete it.
    void NoteReport(StreamReport& report, Time now);

  private:
    struct Call
    {
        uint64_t end;
        Time time;
    };

    uint64_t m_seed;
    boost::container::small_vector<Call, MAX_CALLS + 1> m_calls; ///< the first is in the past
    Time m_round;
    Time m_spread;
    double m_steepness{0};
    uint64_t m_reported{0};       ///< the end of the symbols that the last report was about
    Time m_lastWave;              ///< when the wave of that report began
    Time m_lastReport;            ///< when it was sent
    Time m_quiet;                 ///< no wave begins before then
    Time m_wave{Time::Max()};     ///< when the next one begins
    Time m_question{Time::Max()}; ///< since when an answer to a question is due
    Time m_disorder;
    uint64_t m_reports{0};
    uint32_t m_vain{0}; ///< reports since the source was last heard to answer anyone
};

} // namespace ns3::nc

#endif // NC_REPORT_TIMER_H
