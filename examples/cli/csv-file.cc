/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "csv-file.h"

#include <cerrno>
#include <cstdlib>
#include <cstring>
#include <iomanip>
#include <iostream>
#include <utility>

namespace ns3::nc::cli
{
namespace
{

/// @return whether \p text starts as a formula does, and is not a number
bool
LooksLikeFormula(const std::string& text)
{
    const size_t first = text.find_first_not_of(" \t\r\n");
    if (first == std::string::npos || !std::strchr("=+-@", text[first]))
    {
        return false;
    }
    char* end = nullptr;
    std::strtod(text.c_str(), &end);
    return *end != '\0' || text.find_first_not_of(" +-.0123456789eE") != std::string::npos;
}

} // namespace

CsvFile::CsvFile(std::string flag, std::string path)
    : m_flag(std::move(flag)),
      m_path(std::move(path))
{
    if (m_path == "none")
    {
        return;
    }
    if (!IsStandardOutput())
    {
        m_file.open(m_path);
    }
    m_out = IsStandardOutput() ? &std::cout : &m_file;
    m_out->precision(12);
}

void
CsvFile::AddHeadings(const std::vector<std::string>& headings)
{
    for (const std::string& heading : headings)
    {
        *this << heading;
    }
    EndRow();
}

CsvFile&
CsvFile::operator<<(const std::string& text)
{
    if (m_out)
    {
        const std::string safe = LooksLikeFormula(text) ? "'" + text : text;
        *m_out << std::exchange(m_separator, ",");
        if (safe.find_first_of(",\"\r\n") == std::string::npos)
        {
            *m_out << safe;
        }
        else
        {
            *m_out << std::quoted(safe, '"', '"');
        }
    }
    return *this;
}

CsvFile&
CsvFile::operator<<(std::optional<double> number)
{
    if (m_out)
    {
        *m_out << std::exchange(m_separator, ",");
        if (number)
        {
            *m_out << *number;
        }
    }
    return *this;
}

void
CsvFile::EndRow()
{
    m_separator = "";
    if (m_out && !(*m_out << std::endl))
    {
        throw std::runtime_error("--" + m_flag + "=" + m_path +
                                 ": cannot write: " + std::strerror(errno));
    }
}

} // namespace ns3::nc::cli
