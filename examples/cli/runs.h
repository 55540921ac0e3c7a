/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_RUNS_H
#define NC_RUNS_H

#include "flags.h"

namespace ns3::nc::cli
{

/// The runs that the flags ask for: each scheme of --scheme, under each run number.
class Runs
{
  public:
    /// Declare --runs with this \p fallback, --csv, and the flags that make a program run nothing.
    static void Declare(Flags& flags, const std::string& fallback);

    explicit Runs(const Flags& flags);

    const std::vector<std::string>& GetSchemes() const
    {
        return m_schemes;
    }

    /// @return whether there is more than one scheme or run
    bool AreSeveral() const
    {
        return m_schemes.size() > 1 || m_runs > 1;
    }

    /// Print the versions if they are asked for. @return whether the program should then end
    bool RunsNothing() const;

    /// Set each run number in turn, and call \p run with the scheme and that number.
    void ForEach(const std::function<void(const std::string&, uint64_t)>& run) const;

  private:
    const Flags& m_flags;
    std::vector<std::string> m_schemes;
    uint32_t m_runs;
};

} // namespace ns3::nc::cli

#endif // NC_RUNS_H
