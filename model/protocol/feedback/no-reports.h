/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_NO_REPORTS_H
#define NC_NO_REPORTS_H

#include "feedback-policy.h"

namespace ns3::nc
{

/// For sinks that never report. The Window decides how many packets a generation gets.
class NoReports : public FeedbackPolicy
{
  public:
    using FeedbackPolicy::FeedbackPolicy;

    uint32_t GetBurst() const override
    {
        return 1;
    }

  private:
    size_t GetRoundSize() const override
    {
        return 0;
    }
};

} // namespace ns3::nc

#endif // NC_NO_REPORTS_H
