/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "runs.h"

#include "ns3/rng-seed-manager.h"

#include <algorithm>
#include <boost/algorithm/string/split.hpp>
#include <iostream>
#include <unistd.h>

namespace ns3::nc::cli
{

void
Runs::Declare(Flags& flags, const std::string& fallback)
{
    flags.Add("check", "false", "Check the flags, and run nothing");
    flags.Add("printVersions", "false", "Print the module's and ns-3's versions, and run nothing");
    flags.Add("runs",
              fallback,
              "How many runs; the first uses RngRun, the next RngRun + 1, and so on");
    flags.AddFile("csv",
                  Flags::WRITTEN,
                  "A CSV file to write, with a row for each scheme and run; - is standard output");
}

Runs::Runs(const Flags& flags)
    : m_flags(flags),
      m_runs(flags.GetWhole("runs", 1, 100'000'000))
{
    boost::split(m_schemes, flags.GetText("scheme"), [](char c) { return c == ','; });
    for (const auto& scheme : m_schemes)
    {
        if (!scheme.empty() && std::count(m_schemes.begin(), m_schemes.end(), scheme) > 1)
        {
            flags.Refuse("scheme", "names " + scheme + " twice");
        }
    }
}

bool
Runs::RunsNothing() const
{
    if (m_flags.GetSwitch("printVersions"))
    {
        std::cout << "coded-broadcast " NC_MODULE_VERSION "\nns-3 " NC_NS3_VERSION "\n";
        return true;
    }
    return m_flags.GetSwitch("check");
}

void
Runs::ForEach(const std::function<void(const std::string&, uint64_t)>& run) const
{
    const uint64_t first = RngSeedManager::GetRun();
    const bool terminal = isatty(STDERR_FILENO) && AreSeveral() && m_flags.GetText("csv") != "-";
    for (const auto& scheme : m_schemes)
    {
        for (uint32_t i = 0; i < m_runs; ++i)
        {
            if (terminal && i % (m_runs / 200 + 1) == 0)
            {
                std::cerr << scheme << ": run " << i + 1 << " of " << m_runs << "\33[K\r";
            }
            RngSeedManager::SetRun(first + i);
            run(scheme, first + i);
        }
    }
    std::cerr << (terminal ? "\33[K" : "");
}

} // namespace ns3::nc::cli
