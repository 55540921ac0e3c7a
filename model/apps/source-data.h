/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_SOURCE_DATA_H
#define NC_SOURCE_DATA_H

#include "../algebra/split-mix.h"

#include "ns3/nc-messages.h"

#include <filesystem>
#include <fstream>
#include <string>
#include <variant>
#include <vector>

namespace ns3::nc
{

/// The bytes of a transfer. A file or pseudo-random bytes are never held whole.
class SourceData
{
  public:
    /// \p size pseudo-random bytes.
    SourceData(uint64_t size, uint64_t seed);

    explicit SourceData(std::vector<uint8_t> bytes);

    /// @throws std::runtime_error if \p path is not a file that can be read
    explicit SourceData(const std::string& path);

    uint64_t GetSize() const
    {
        return m_size;
    }

    /// Fill \p bytes from \p offset on. @throws std::runtime_error if there are too few
    void Read(uint64_t offset, std::vector<uint8_t>& bytes);

    /**
     * Reports count in generations, so the same bytes in another \p layout are other data.
     * @return a hash that tells this data from other data; never 0. It reads a file once.
     */
    uint32_t Identify(const Layout& layout);

  private:
    std::filesystem::file_time_type m_modified; ///< of a file, when it was opened
    uint64_t m_size{0};
    std::string m_name{"the data"};
    std::variant<std::vector<uint8_t>, std::ifstream, SplitMix> m_origin;
};

} // namespace ns3::nc

#endif // NC_SOURCE_DATA_H
