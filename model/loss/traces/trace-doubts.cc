/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "trace-doubts.h"

#include "trace-advice.h"
#include "trace-outcomes.h"

namespace ns3::nc
{

static bool
HasMarkedLoss(const ColumnJobs& jobs)
{
    const auto hasLoss = [](const Tally& c) { return c.zeros > 0; };
    return std::any_of(jobs.marks.begin(), jobs.marks.end(), hasLoss);
}

static bool
HasHeadedCounter(const ColumnJobs& jobs)
{
    const auto role = jobs.sequence ? jobs.sequence->role : Role::UNKNOWN;
    return role == Role::SEQUENCE || role == Role::PACKET;
}

/// A log with no gap may have a row for each packet sent, with the outcome in any column.
static std::string
AskIfGapless(const ColumnJobs& jobs, const ColumnSurvey& survey, const TraceFormat& format)
{
    const auto columns = Filter(jobs.free, CouldBeOutcome);
    // A table of one user who lost nothing may be a log with a column that is always 1.
    const bool isLog =
        jobs.marks.empty() || (jobs.isTable && jobs.marks.size() == 1 && !HasMarkedLoss(jobs));
    if (!isLog || !format.marks.empty() || format.onesAreLost || columns.empty())
    {
        return "";
    }
    const Choice none{"lost:none", "if no packet was lost"};
    return "no log has a gap, and " + AskForOutcome(columns, survey, format, none) + OTHERWISE;
}

/// A packet with no row may be lost or not logged, and one with several may have been sent again.
static std::string
AskIfIncomplete(const ColumnJobs& jobs, const TraceFormat& format)
{
    if (jobs.marks.empty() || format.sequence == "none")
    {
        return "";
    }
    const auto& own = jobs.sequence;
    const auto& marks = jobs.marks[0];
    auto choices = OfferCounters(own ? Tallies{*own} : Filter(jobs.free, &Tally::MayCount), true);
    if (own && format.marks.empty() && marks.role == Role::LOST)
    {
        // In a log with gaps, "lost" may also be a running total.
        choices[0].pairs.append(",").append(PairOf("lost", marks));
        return format.Advise(choices + RECEPTIONS);
    }
    const bool mayRetry = own && own->Repeats(format) && marks.changes > 0;
    const bool listsAll = !own || jobs.isTable ||
                          (!HasHeadedCounter(jobs) && !format.words.empty()) ||
                          (!jobs.user && jobs.IsGapless() && HasMarkedLoss(jobs));
    return format.sequence.empty() && (listsAll || mayRetry) ? format.Advise(choices) : "";
}

/// A number that often repeats may count something else than packets.
static std::string
AskIfRepeated(const ColumnJobs& jobs, const TraceFormat& format)
{
    if (!format.sequence.empty())
    {
        return "";
    }
    if (!HasHeadedCounter(jobs))
    {
        return NO_TRACE;
    }
    const auto copies =
        Offer("sequence", {*jobs.sequence}, "repeats only for copies of one packet");
    return format.Advise(copies) + OTHERWISE;
}

Doubts
FindDoubts(const ColumnJobs& jobs, const ColumnSurvey& survey, const TraceFormat& format)
{
    return {AskIfGapless(jobs, survey, format),
            AskIfIncomplete(jobs, format),
            AskIfRepeated(jobs, format)};
}

} // namespace ns3::nc
