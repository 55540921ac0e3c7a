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
 * A file that is written in pieces, in any order. Until it is whole its name ends in ".part", and
 * an earlier file of the real name stays as it is. It is open only while a piece is written, so
 * that thousands of sinks can each have one. Every method throws std::runtime_error if it fails.
 */
class OutputFile
{
  public:
    /// Check that \p path can be written, and that no other OutputFile and none of \p inputs is it.
    OutputFile(std::string path, const std::vector<std::string>& inputs);

    ~OutputFile();

    OutputFile(const OutputFile&) = delete;
    OutputFile& operator=(const OutputFile&) = delete;

    /// Make the unfinished file empty.
    void Clear() const;

    void Write(uint64_t offset, const uint8_t* bytes, size_t size) const;

    /// Give the file its real name.
    void Complete() const;

  private:
    [[noreturn]] void Fail(const std::string& cause) const;

    std::string m_path;
    std::string m_partPath;
    std::vector<std::string> m_claims; ///< the two paths, in canonical form
};

} // namespace ns3::nc

#endif // NC_OUTPUT_FILE_H
