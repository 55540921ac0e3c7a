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
#include <set>
#include <stdexcept>

namespace ns3::nc
{
namespace
{

namespace fs = std::filesystem;

/// @return the canonical paths that the OutputFile objects of this process write
std::set<std::string>&
GetClaimed()
{
    static auto& claimed = *new std::set<std::string>; // It must outlive static applications.
    return claimed;
}

} // namespace

OutputFile::OutputFile(std::string path, const std::vector<std::string>& inputs)
    : m_path(std::move(path)),
      m_partPath(m_path + ".part")
{
    for (const std::string& name : {m_path, m_partPath})
    {
        std::error_code error;
        if (fs::exists(name, error) && !fs::is_regular_file(name, error))
        {
            Fail(name + " exists and is not an ordinary file");
        }
        for (const std::string& input : inputs)
        {
            if (fs::equivalent(name, input, error))
            {
                Fail("that would overwrite the input file " + input + " of a source");
            }
        }
        m_claims.push_back(fs::weakly_canonical(fs::absolute(name), error).string());
        if (error || GetClaimed().count(m_claims.back()) > 0)
        {
            Fail(error ? error.message()
                       : "another sink writes it too: give each its own OutputFile");
        }
    }
    Clear();
    GetClaimed().insert(m_claims.begin(), m_claims.end());
}

OutputFile::~OutputFile()
{
    for (const std::string& claim : m_claims)
    {
        GetClaimed().erase(claim);
    }
}

void
OutputFile::Clear() const
{
    // A new file, in case the old one is a link to something else.
    std::error_code ignored;
    fs::remove(m_partPath, ignored);
    if (!std::ofstream(m_partPath, std::ios::binary))
    {
        Fail(std::strerror(errno));
    }
}

void
OutputFile::Write(uint64_t offset, const uint8_t* bytes, size_t size) const
{
    std::ofstream file(m_partPath, std::ios::binary | std::ios::in);
    file.seekp(offset);
    file.write(reinterpret_cast<const char*>(bytes), size);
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
    if (fs::rename(m_partPath, m_path, error); error)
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
