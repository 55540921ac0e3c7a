/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "output-file.h"

#include <cerrno>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <stdexcept>

namespace ns3::nc
{

OutputFile::OutputFile(std::string path)
    : m_path(std::move(path)),
      m_partPath(m_path + ".part")
{
    std::error_code error;
    if (std::filesystem::exists(m_path, error) && !std::filesystem::is_regular_file(m_path, error))
    {
        Fail("it exists and is not an ordinary file");
    }
    if (!std::ofstream(m_partPath, std::ios::binary))
    {
        Fail(std::strerror(errno));
    }
    if (std::filesystem::remove(m_path, error); error)
    {
        Fail(error.message());
    }
}

void
OutputFile::Write(uint64_t offset, const std::vector<uint8_t>& bytes) const
{
    std::ofstream file(m_partPath, std::ios::binary | std::ios::in);
    file.seekp(offset);
    file.write(reinterpret_cast<const char*>(bytes.data()), bytes.size());
    file.close();
    if (!file)
    {
        Fail(std::strerror(errno));
    }
}

void
OutputFile::Complete() const
{
    std::error_code error;
    if (std::filesystem::rename(m_partPath, m_path, error); error)
    {
        Fail(error.message());
    }
}

void
OutputFile::Fail(const std::string& cause) const
{
    throw std::runtime_error("cannot write " + m_path + ": " + cause);
}

} // namespace ns3::nc
