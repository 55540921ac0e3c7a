/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "source-data.h"

#include "../wire/rules.h"

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <filesystem>
#include <stdexcept>

namespace ns3::nc
{

SourceData::SourceData(uint64_t size, uint64_t seed)
    : m_size(size),
      m_origin(SplitMix(seed))
{
}

SourceData::SourceData(std::vector<uint8_t> bytes)
    : m_size(bytes.size()),
      m_origin(std::move(bytes))
{
}

SourceData::SourceData(const std::string& path)
    : m_name(path)
{
    std::error_code error;
    m_size = std::filesystem::file_size(path, error);
    if (error || !m_origin.emplace<std::ifstream>(path, std::ios::binary))
    {
        throw std::runtime_error("cannot read the file " + path + ": " +
                                 (error ? error.message() : std::strerror(errno)));
    }
    m_modified = std::filesystem::last_write_time(path, error);
}

uint32_t
SourceData::Identify(const Layout& layout)
{
    uint64_t hash = m_size;
    for (const uint32_t value : {layout.packetSize, layout.packets, layout.fieldOrder})
    {
        hash = SplitMix(hash).At(value);
    }

    // Pseudo-random data may be far too long to read, so only its first piece is hashed. A file
    // with the same bytes must get the same hash. So the seed is found from the first word, and
    // later pieces are hashed only once the data differs from what that seed makes.
    std::vector<uint8_t> piece(std::min<uint64_t>(m_size, 1 << 16));
    Read(0, piece);
    hash = SplitMix(hash).At(Checksum(piece));
    uint64_t word = 0;
    for (size_t i = 0; i < std::min<size_t>(piece.size(), 8); ++i)
    {
        word |= uint64_t{piece[i]} << 8 * i;
    }
    SourceData random(m_size, SplitMix::FindSeed(word));
    std::vector<uint8_t> expected;
    bool differs = false;
    for (uint64_t offset = piece.size();
         offset < m_size && !std::holds_alternative<SplitMix>(m_origin);
         offset += piece.size())
    {
        piece.resize(std::min<uint64_t>(m_size - offset, piece.size()));
        Read(offset, piece);
        if (!differs)
        {
            expected.resize(piece.size());
            random.Read(offset, expected);
            differs = piece != expected;
        }
        hash = differs ? SplitMix(hash + offset).At(Checksum(piece)) : hash;
    }
    return std::max<uint32_t>(hash >> 32, 1);
}

void
SourceData::Read(uint64_t offset, std::vector<uint8_t>& bytes)
{
    if (offset > m_size || bytes.size() > m_size - offset)
    {
        throw std::runtime_error(m_name + " has only " + std::to_string(m_size) + " bytes");
    }
    if (const auto* buffer = std::get_if<std::vector<uint8_t>>(&m_origin))
    {
        std::copy_n(buffer->data() + offset, bytes.size(), bytes.data());
    }
    else if (auto* file = std::get_if<std::ifstream>(&m_origin))
    {
        // Sinks must not get a mixture of two versions. A file that is only deleted stays readable.
        std::error_code deleted;
        const auto modified = std::filesystem::last_write_time(m_name, deleted);
        file->seekg(offset);
        if ((!deleted && modified != m_modified) ||
            !file->read(reinterpret_cast<char*>(bytes.data()), bytes.size()))
        {
            throw std::runtime_error("cannot read the file " + m_name + ": it has changed");
        }
    }
    else
    {
        const SplitMix random = std::get<SplitMix>(m_origin);
        uint8_t* byte = bytes.data();
        for (const uint64_t end = offset + bytes.size(); offset < end;)
        {
            const uint64_t word = random.At(offset / 8);
            do
            {
                *byte++ = word >> offset % 8 * 8 & 255;
            } while (++offset % 8 != 0 && offset < end);
        }
    }
}

} // namespace ns3::nc
