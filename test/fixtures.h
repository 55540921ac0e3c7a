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
#include <fstream>
#include <random>

namespace ns3::nc::test
{

using Bytes = std::vector<uint8_t>;
using ByteRanges = std::vector<std::pair<uint64_t, uint64_t>>;

inline const std::vector<std::string> ALL_SCHEMES =
    {"gh", "oh", "gh-sbes", "fh-sbes", "hedged", "sparse", "rlnc", "chunked", "lt", "idnc", "arq"};

inline Bytes
RandomBytes(size_t size)
{
    Bytes bytes(size);
    std::generate(bytes.begin(), bytes.end(), std::mt19937(size));
    return bytes;
}

inline Bytes
ReadFile(const std::filesystem::path& path)
{
    std::ifstream file(path, std::ios::binary);
    NC_CHECK(file.is_open());
    return {std::istreambuf_iterator<char>(file), {}};
}

inline void
WriteFile(const std::filesystem::path& path, const Bytes& bytes)
{
    std::ofstream(path, std::ios::binary)
        .write(reinterpret_cast<const char*>(bytes.data()), bytes.size());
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
