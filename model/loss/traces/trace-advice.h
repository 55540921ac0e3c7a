/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_TRACE_ADVICE_H
#define NC_TRACE_ADVICE_H

#include "trace-survey.h"

namespace ns3::nc
{

/// The choice for a log in which no row stands for a lost packet.
inline const Choice RECEPTIONS{"lost:none", "if each row is a reception"};

/// @return \p choices, followed by \p last
std::vector<Choice> operator+(std::vector<Choice> choices, const Choice& last);

/// @return the pair of a format that gives column \p c the job \p key
std::string PairOf(const std::string& key, const Tally& c);

/// @return a choice for each of \p columns, which is right if the column \p does something
std::vector<Choice> Offer(const std::string& key, const Tallies& columns, const std::string& does);

/// @return the ways to number the packets: by one of \p columns that is not a time or, if the rows
///         have marks, by their order
std::vector<Choice> OfferCounters(const Tallies& columns, bool hasMarks);

/// @return the end of a refusal, which shows \p columns and the ways to name the outcome in them
/// @param none the choice that is right if none of them is the outcome
std::string AskForOutcome(const Tallies& columns,
                          const ColumnSurvey& survey,
                          const TraceFormat& format,
                          const Choice& none = RECEPTIONS);

} // namespace ns3::nc

#endif // NC_TRACE_ADVICE_H
