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

/// @return whether \p c looks so much like an outcome that the reader asks even if logs have gaps
bool ResemblesOutcome(const Tally& c, const ColumnSurvey& survey, const TraceFormat& format);

/// @return whether \p c could be the outcome, if no log has a gap
bool CouldBeOutcome(const Tally& c);

/// @return whether the heading of \p c casts doubt on whether 1 marks a reception
bool MayMarkLossWithOne(const Tally& c, const TraceFormat& format);

/// @return whether the words of `lost` leave only one kind of cell in \p c, which means received
bool AreLostWordsClear(const Tally& c, const TraceFormat& format);

} // namespace ns3::nc

#endif // NC_TRACE_OUTCOMES_H
