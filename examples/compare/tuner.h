/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_COMPARE_TUNER_H
#define NC_COMPARE_TUNER_H

#include "trial.h"

#include <map>

namespace ns3::nc::compare
{

/// The highest MCS of 802.11ax.
constexpr uint32_t TOP_MCS = 11;

/**
 * Runs each method at its best. For the rivals of coding it first measures, in trials that cost
 * them no time, what each user in a hall loses at each bit rate. Coding is told nothing.
 */
class Tuner
{
  public:
    explicit Tuner(const Task& task);

    /**
     * @param method one of the program's five
     * @param mcs the bit rate; without one, the method gets its best
     * @throws std::invalid_argument if a rival would have to serve a user that hears too little
     */
    Outcome Run(const std::string& method, std::optional<uint32_t> mcs);

  private:
    /// @return by user, the share of the attempts with the given \p mcs that it loses
    const std::vector<double>& MeasureLosses(uint32_t mcs);

    double MeasureWorstLoss(uint32_t mcs);

    /// @return the bit rates that reach every user, the slowest first; only \p mcs if it is given
    std::vector<uint32_t> ListUsable(std::optional<uint32_t> mcs);

    /// @return by user, the MCS that carries most to it
    std::vector<uint32_t> ChooseUserRates();

    /**
     * Unsolicited retries have no feedback, so an operator must choose their number from the loss.
     * @return the fewest with which the weakest user gets every packet with a probability of 95%
     */
    uint32_t ChooseRetries(uint32_t mcs);

    /// @return the plan for gcr-ur whose attempts take the least time, with one of the \p rates
    Plan PlanUnsolicited(const std::vector<uint32_t>& rates);

    /// @return an outcome of gcr-ba that the next slower and faster of the \p rates do not beat
    Outcome SearchBlockAck(const std::vector<uint32_t>& rates);

    Task m_task;
    std::map<uint32_t, std::vector<double>> m_losses; ///< by MCS, once they are measured
};

} // namespace ns3::nc::compare

#endif // NC_COMPARE_TUNER_H
