/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_LOSS_TEST_H
#define NC_LOSS_TEST_H

#include "nc-rate-control.h"

#include <algorithm>
#include <optional>

namespace ns3::nc
{

/**
 * Finds out whether a sink loses packets because they are sent too fast.
 *
 * A policer or a short queue drops packets without delaying any, and so does a radio. Only a trial
 * tells them apart. When a sink hears clearly less than usual, the rate is lowered to what arrives.
 * If the sink then hears more, that rate stays. If not, the loss is random, and the old rate
 * returns.
 */
class LossTest
{
  public:
    /// Take in a \p sample that arrives \p now. @return the rate that replaces the present \p rate
    double Update(const RateControl::Sample& sample, double rate, Time now);

    /// @return whether a trial is running, during which the rate must not be raised
    bool IsRunning() const
    {
        return m_trial.has_value();
    }

    /// @return the share of the latest packets that did not clearly go missing beyond the usual
    double GetShareCarried() const;

  private:
    struct Tally
    {
        double packets{0};
        double arrived{0};
        double seconds{0}; ///< that they took to arrive

        void Add(const RateControl::Sample& sample);

        double GetShare() const
        {
            return arrived / std::max(packets, 1.0);
        }
    };

    struct Trial
    {
        Time start;
        double factor;   ///< by which the rate was lowered
        double oldShare; ///< that the sink heard
        Tally tally{};
    };

    /// @return the standard deviation of the share that arrives of so many \p packets
    double GetDeviation(double packets) const;

    double Watch(const RateControl::Sample& sample, double rate, Time now);
    double Judge(const RateControl::Sample& sample, double rate, Time now);

    double m_usual{0.5};       ///< the share that the sink hears if the rate does no harm
    double m_mean{0};          ///< the share that it has lately heard
    bool m_limited{false};     ///< whether a trial has shown that the rate causes losses
    bool m_proven{false};      ///< whether a trial has shown that a lower rate does not raise it
    double m_variance{1};      ///< of that share, times the packets; bursts make it exceed 1/4
    double m_samples{2};       ///< that it rests on
    double m_sinceRelief{1e9}; ///< packets since a trial that seemed to help
    Tally m_last;              ///< the last sample
    Tally m_block;             ///< the latest packets, from which m_usual may rise
    Tally m_run;               ///< those since the sink began to hear too few
    std::optional<Trial> m_trial;
};

} // namespace ns3::nc

#endif // NC_LOSS_TEST_H
