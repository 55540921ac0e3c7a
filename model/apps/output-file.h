/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_OUTPUT_FILE_H
#define NC_OUTPUT_FILE_H

#include <cstdint>
#include <string>
#include <vector>

namespace ns3::nc
{

/**
 * A file that is written in pieces, in any order. Until it is whole its name ends in ".part".
 * It is open only while a piece is written, so that thousands of sinks can each have one.
 * Every method throws std::runtime_error if it fails.
 */
class OutputFile
{
  public:
    /// Remove any earlier file at \p path, and start an empty one.
    explicit OutputFile(std::string path);

    void Write(uint64_t offset, const std::vector<uint8_t>& bytes) const;

    /// Give the file its real name.
    void Complete() const;

  private:
    [[noreturn]] void Fail(const std::string& cause) const;

    std::string m_path;
    std::string m_partPath;
};

} // namespace ns3::nc

#endif // NC_OUTPUT_FILE_H
