/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_STUDY_H
#define NC_STUDY_H

#include "losses.h"
#include "runs.h"

#include "ns3/nc-slotted-experiment.h"

namespace ns3::nc::cli
{

/// One replication of one scheme.
struct Row
{
    CodedBroadcastResult result;
    double feedbackAirtime{0}; ///< Wi-Fi only: seconds that the users transmitted
    double radioJoules{0};     ///< Wi-Fi only: the mean over the users
};

/// What the Wi-Fi and the slotted programs have in common: flags, replications and output.
class Study
{
  public:
    /// Which program this is.
    enum Model
    {
        SLOTTED,
        WIFI
    };

    /// Declare the shared flags.
    static void Declare(Flags& flags, Model model);

    /// Read and check the shared flags, once they are parsed.
    Study(const Flags& flags, Model model);

    /// @return the shared settings, with a new instance of \p scheme and the erasure processes
    SlottedExperiment GetSettings(const std::string& scheme) const;

    /// @return whether the source chooses N, so that the N of GetSettings() only stands in for it
    bool ChoosesPackets() const
    {
        return m_model == WIFI && m_flags.GetText("packets") == "auto";
    }

    /// @return whether there is more than one scheme or run
    bool HasSeveralRows() const
    {
        return m_runs.AreSeveral();
    }

    /**
     * Call \p runOnce with each scheme's name, under each run number, and write the results.
     * @return the program's exit status
     */
    int Run(const std::function<Row(const std::string&)>& runOnce) const;

  private:
    /// Say which users a \p result leaves unfinished or unconfirmed, and why.
    void Explain(const std::string& label, const CodedBroadcastResult& result) const;

    /// @return the \p users in words, with their names in the trace
    std::string Name(const std::vector<uint32_t>& users) const;

    const Flags& m_flags;
    Model m_model;
    Runs m_runs;
    Losses m_losses;
    SlottedExperiment m_settings;
};

} // namespace ns3::nc::cli

#endif // NC_STUDY_H
