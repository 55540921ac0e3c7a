/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "memory-check.h"

#include "../wire/rules.h"

#include <algorithm>
#include <fstream>
#include <sstream>
#include <stdexcept>
#include <sys/resource.h>
#include <unistd.h>

namespace ns3::nc
{
namespace
{

/// @return about how many bytes one user takes for one generation, at the sink and at the sender
double
EstimateBytes(const TransferSettings& settings, double loss)
{
    const Scheme::Traits traits = settings.scheme->GetTraits();
    const double packets = settings.GetLayout().GetPackets(0);
    const double payloads = packets * settings.packetSize;
    if (!Eliminates(traits.decoding))
    {
        return traits.decoding == Decoding::PEELING ? 2 * payloads + 256 * packets
                                                    : payloads + 16 * packets;
    }
    // A null space has an element for each pair of packets that were lost. The sink has one. The
    // sender has up to two more, or else the vectors may be dense, at 4 bytes a term.
    const double lost = traits.uncodedPhase ? loss * packets : packets;
    const double element = settings.fieldSize > 256 ? 2 : 1;
    const double perPair = traits.reports == Scheme::Reports::NONE ? element + 5 : 2 * element;
    return payloads + 64 * packets + perPair * lost * lost;
}

/// @return the least of the machine's memory, the limits of the process and those of its container
double
GetUsableBytes()
{
    double usable = double(sysconf(_SC_PHYS_PAGES)) * sysconf(_SC_PAGESIZE);
    for (const auto resource : {RLIMIT_AS, RLIMIT_DATA})
    {
        if (rlimit limit{}; getrlimit(resource, &limit) == 0)
        {
            usable = std::min<double>(usable, limit.rlim_cur);
        }
    }
    double container = 0;
    return std::ifstream("/sys/fs/cgroup/memory.max") >> container ? std::min(usable, container)
                                                                   : usable;
}

} // namespace

uint32_t
CountAffordableGenerations(const TransferSettings& settings, bool interleaved)
{
    // A fixed amount, so that results do not depend on the machine.
    constexpr double MEMORY = 1 << 30;
    const double each = settings.sinks.size() * EstimateBytes(settings, TYPICAL_LOSS);
    const Layout layout = settings.GetLayout();
    return std::clamp<double>(MEMORY / (each + 1),
                              4,
                              interleaved ? GetMostKeptGenerations(layout)
                                          : GetMostOpenGenerations(layout));
}

void
RequireMemory(const TransferSettings& settings, uint64_t users, double loss)
{
    constexpr double PROGRAM = 200e6; // ns-3's libraries and the rest of the simulation
    const double open = std::min<uint64_t>(
        settings.GetLayout().GetGenerations(),
        CountAffordableGenerations(settings, settings.feedback == FEEDBACK_NONE));
    const double needed = users * open * EstimateBytes(settings, loss);
    if (needed > PROGRAM / 4 && needed + PROGRAM > GetUsableBytes())
    {
        std::ostringstream text;
        text.precision(3);
        text << users << " users and generations of " << settings.packets << " packets need about "
             << (needed + PROGRAM) / 1e9 << " GB of memory, but this process may use "
             << GetUsableBytes() / 1e9 << " GB: take fewer users or packets";
        throw std::invalid_argument(text.str());
    }
}

} // namespace ns3::nc
