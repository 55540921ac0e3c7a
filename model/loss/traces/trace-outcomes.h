/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_TRACE_OUTCOMES_H
#define NC_TRACE_OUTCOMES_H

#include "trace-survey.h"

/**
 * @file
 * Which columns might say that a row's packet was lost. The reader never decides that one does, or
 * what its words mean. It only asks.
 */

namespace ns3::nc
{

/// @return whether \p c is so like an outcome that gaps in the log do not rule it out
bool ResemblesOutcome(const Tally& c, const ColumnSurvey& survey, const TraceFormat& format);

/// @return whether \p c cannot be the outcome, even if no log has a gap
bool IsNoOutcome(const Tally& c);

/// @return whether the heading of \p c casts doubt on whether 1 marks a reception
bool MayMarkLossWithOne(const Tally& c, const TraceFormat& format);

/// @return whether the words of `lost` are in \p c, and leave no choice about its other cells
bool AreLostWordsClear(const Tally& c, const TraceFormat& format);

/// @return the ways to name the outcome, which is in one of \p columns
std::vector<Choice> OfferOutcomes(const std::vector<Tally>& columns,
                                  const ColumnSurvey& survey,
                                  const TraceFormat& format);

/// @return how a message lists \p columns with their values
std::string ShowColumns(const std::vector<Tally>& columns);

} // namespace ns3::nc

#endif // NC_TRACE_OUTCOMES_H
