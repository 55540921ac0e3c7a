/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_FIXTURES_H
#define NC_FIXTURES_H

#include "harness.h"

#include "ns3/coded-broadcast-erasure-process.h"
#include "ns3/double.h"

#include <algorithm>
#include <random>

namespace ns3::nc::test
{

inline const std::vector<std::string> ALL_SCHEMES =
    {"gh", "oh", "gh-sbes", "fh-sbes", "hedged", "sparse", "rlnc", "chunked", "lt", "idnc", "arq"};

inline std::vector<uint8_t>
RandomBytes(size_t size)
{
    std::vector<uint8_t> bytes(size);
    std::generate(bytes.begin(), bytes.end(), std::mt19937(size));
    return bytes;
}

inline Ptr<RandomErasureProcess>
RandomLosses(double rate, int64_t stream = 100)
{
    const auto process = CreateObject<RandomErasureProcess>();
    process->SetAttribute("LossRate", DoubleValue(rate));
    process->AssignStreams(stream);
    return process;
}

/// Erases what a function of the user and the packet says, and a share of the rest at random.
class ScriptedLosses : public ErasureProcess
{
  public:
    explicit ScriptedLosses(std::function<bool(uint32_t, uint64_t)> script, double rate = 0)
        : m_script(std::move(script)),
          m_random(RandomLosses(rate))
    {
    }

    bool IsErased(uint32_t user, uint64_t packet, uint16_t transfer) override
    {
        return m_script(user, packet) || m_random->IsErased(user, packet, transfer);
    }

  private:
    std::function<bool(uint32_t, uint64_t)> m_script;
    Ptr<ErasureProcess> m_random;
};

} // namespace ns3::nc::test

#endif // NC_FIXTURES_H
