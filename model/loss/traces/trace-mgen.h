/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_TRACE_MGEN_H
#define NC_TRACE_MGEN_H

#include "trace-recorder.h"

#include <map>

namespace ns3::nc
{

/// @return whether \p file is a text log of MGEN, the traffic generator
bool IsMgen(const TextFile& file);

/// Reads the logs of one MGEN run. Each flow of each source has its own count, so a trace is one
/// flow. Call Survey() for each log, then Choose(), and then Read() for each log.
class MgenReader
{
  public:
    /// Note the flows that \p file received.
    void Survey(const TextFile& file);

    /// Keep the flow that \p format names, or the only one.
    /// @throws std::runtime_error if that leaves none, or several
    void Choose(const std::string& path, const TraceFormat& format);

    /// Record what \p file sent, and what it received as \p user unless it is only a sender's log.
    void Read(const TextFile& file, const std::string& user, Recorder& recorder);

    /// @return what was read, for the notice
    std::string Describe() const;

  private:
    /// By flow, as "1@192.0.2.1/5001": its number and each of its destinations.
    std::map<std::string, std::set<std::pair<std::string, std::string>>> m_flows;
    std::set<std::pair<std::string, std::string>> m_shared; ///< Pairs that several sources use
    std::vector<std::string> m_senders;                     ///< The logs that are not users
    std::string m_listeningSender;                          ///< One of them that also listens
};

} // namespace ns3::nc

#endif // NC_TRACE_MGEN_H
