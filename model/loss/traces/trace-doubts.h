/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_TRACE_DOUBTS_H
#define NC_TRACE_DOUBTS_H

#include "trace-survey.h"

namespace ns3::nc
{

/// The columns of a trace, sorted by their jobs. The members mean the same as those of Columns.
struct ColumnJobs
{
    /// @return whether the sequence number never leaves a number out
    bool IsGapless() const
    {
        return sequence && sequence->steps > 0 && sequence->jumps == 0;
    }

    Tallies free; ///< The columns that have no job
    std::optional<Tally> sequence{};
    std::optional<Tally> user{};
    Tallies marks{};
    bool isTable{false};
};

/// What a refusal says if the rows turn out not to fit the columns. Empty if they may do so.
struct Doubts
{
    std::string ifGapless;    ///< The cause and advice, if no log leaves out its lost packets
    std::string ifIncomplete; ///< Advice, if a packet has no row, or several
    std::string ifRepeated;   ///< Advice, if many rows repeat a number
};

/// @return the questions about \p jobs that can only be settled when all the rows are recorded
Doubts FindDoubts(const ColumnJobs& jobs, const ColumnSurvey& survey, const TraceFormat& format);

} // namespace ns3::nc

#endif // NC_TRACE_DOUBTS_H
