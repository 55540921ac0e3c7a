/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_NETWORKS_MUTED_NOTICES_H
#define NC_NETWORKS_MUTED_NOTICES_H

#include <iostream>
#include <string>

namespace ns3::nc::networks
{

/// While this exists, the module's notices are not printed. A result has their texts anyway.
class MutedNotices
{
  public:
    MutedNotices()
        : m_before(std::cerr.rdbuf(&m_buffer))
    {
    }

    ~MutedNotices()
    {
        std::cerr.rdbuf(m_before);
    }

    MutedNotices(const MutedNotices&) = delete;
    MutedNotices& operator=(const MutedNotices&) = delete;

  private:
    /// Passes on all other lines, so that a message of ns-3 before an abort is still seen.
    class Filter : public std::streambuf
    {
        int_type overflow(int_type character) override
        {
            m_line += traits_type::to_char_type(character);
            if (character == '\n')
            {
                if (m_line.rfind("coded-broadcast: ", 0) != 0)
                {
                    std::clog << m_line << std::flush;
                }
                m_line.clear();
            }
            return character;
        }

        std::string m_line;
    };

    Filter m_buffer;
    std::streambuf* m_before;
};

} // namespace ns3::nc::networks

#endif // NC_NETWORKS_MUTED_NOTICES_H
