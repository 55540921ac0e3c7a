/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "text-file.h"

#include <algorithm>
#include <array>
#include <boost/locale/encoding_utf.hpp>
#include <stdexcept>
#include <utility>

namespace ns3::nc
{
namespace
{

bool
StartsWith(std::string_view text, std::string_view prefix)
{
    return text.substr(0, prefix.size()) == prefix;
}

std::string
FromUtf16(std::string_view bytes, bool bigEndian)
{
    std::u16string units(bytes.size() / 2, u'\0');
    for (std::size_t i = 0; i < units.size(); ++i)
    {
        const auto first = static_cast<unsigned char>(bytes[2 * i]);
        const auto second = static_cast<unsigned char>(bytes[2 * i + 1]);
        units[i] = static_cast<char16_t>(bigEndian ? first << 8 | second : second << 8 | first);
    }
    return boost::locale::conv::utf_to_utf<char>(units, boost::locale::conv::stop);
}

/// Whether the text opens with what a spreadsheet shows in a broken cell, which is no comment.
bool
StartsWithCellError(std::string_view text)
{
    static constexpr std::array errors{"#N/A", "#REF!", "#DIV/0!", "#VALUE!", "#NAME?", "#NUM!"};
    return std::any_of(errors.begin(), errors.end(), [text](const char* error) {
        return StartsWith(text, error);
    });
}

bool
IsComment(std::string_view line)
{
    if (line.front() == '#')
    {
        // "#,a,b" is a header, and "####,1,0" a row whose first column was too narrow to show.
        const auto end = line.find_first_not_of('#');
        const bool isCell = end != line.npos && (line[end] == ',' || line[end] == ';');
        return !isCell && !StartsWithCellError(line);
    }
    return line.front() == '%' || StartsWith(line, "//") || StartsWith(line, "```") ||
           StartsWith(line, "sep=");
}

/// Only a line that opens with a value can end in a comment: a header may hold "user #1".
std::string_view
WithoutTrailingComment(std::string_view line)
{
    const auto hash = line.find('#');
    if (hash == line.npos || hash == 0 || (line[hash - 1] != ' ' && line[hash - 1] != '\t') ||
        StartsWithCellError(line.substr(hash)))
    {
        return line;
    }
    const auto start = LowerCase(line.substr(line.front() == '"' ? 1 : 0, 5));
    const bool opensWithValue =
        (start[0] >= '0' && start[0] <= '9') || StartsWith(start, "true") || start == "false";
    return opensWithValue ? line.substr(0, hash) : line;
}

/// Leading tabs stay, because they may close empty cells.
std::string_view
Content(std::string_view line)
{
    const auto start = std::find_if(line.begin(), line.end(), [](char c) {
        return c != ' ' && c != '\t' && c != ',' && c != ';';
    });
    if (start == line.end())
    {
        return {};
    }
    if (start != line.begin() || *start < '0' || *start > '9')
    {
        if (IsComment(line.substr(line.find_first_not_of(" \t"))))
        {
            return {};
        }
        line.remove_prefix(line.find_first_not_of(' '));
    }
    line = WithoutTrailingComment(line);
    while (!line.empty() && (line.back() == ' ' || line.back() == '\t'))
    {
        line.remove_suffix(1);
    }
    return line;
}

} // namespace

TextFile::TextFile(std::string name, std::string bytes)
    : m_name(std::move(name)),
      m_text(std::move(bytes))
{
    if (StartsWith(m_text, "PK\x03\x04") || StartsWith(m_text, "\x1f\x8b"))
    {
        Fail(0, "this is a workbook or an archive; save it as CSV, or unpack it");
    }

    // With no byte-order mark, UTF-16 shows by the zero half of its first, ASCII, character.
    const bool hasPair = m_text.size() >= 2;
    const bool bigEndian = StartsWith(m_text, "\xFE\xFF") || (hasPair && m_text[0] == '\0');
    const bool littleEndian = StartsWith(m_text, "\xFF\xFE") || (hasPair && m_text[1] == '\0');
    const std::string notText = "this is not text in UTF-8 or UTF-16, or it is damaged";
    if (bigEndian || littleEndian)
    {
        if (m_text.size() % 2 != 0)
        {
            Fail(0, notText);
        }
        try
        {
            m_text = FromUtf16(m_text, bigEndian);
        }
        catch (const boost::locale::conv::conversion_error&)
        {
            Fail(0, notText);
        }
    }
    if (m_text.find('\0') != std::string::npos)
    {
        Fail(0, notText);
    }
    if (StartsWith(m_text, "\xEF\xBB\xBF"))
    {
        m_offset = 3;
    }
}

std::optional<TextLine>
TextFile::Next()
{
    const std::string_view text = m_text;
    while (m_offset < text.size())
    {
        auto end = m_offset;
        while (end < text.size() && text[end] != '\n' && text[end] != '\r')
        {
            ++end;
        }
        const auto content = Content(text.substr(m_offset, end - m_offset));
        const bool crlf = end + 1 < text.size() && text[end] == '\r' && text[end + 1] == '\n';
        m_offset = end + (crlf ? 2 : 1);
        ++m_line;
        if (!content.empty())
        {
            return TextLine{content, m_line};
        }
    }
    return std::nullopt;
}

std::string
TextFile::At(std::size_t line, const std::string& remark) const
{
    return Locate(m_name, line, remark);
}

void
TextFile::Fail(std::size_t line, const std::string& cause) const
{
    throw std::runtime_error(At(line, cause));
}

std::string
Locate(const std::string& file, std::size_t line, const std::string& remark)
{
    return OneLine(file + (line == 0 ? "" : ":" + std::to_string(line)) + ": " + remark);
}

std::string
OneLine(std::string_view text)
{
    std::string result(text);
    std::replace_if(
        result.begin(),
        result.end(),
        [](unsigned char c) { return c < ' ' || c == 0x7F; },
        ' ');
    return result;
}

std::string
Excerpt(std::string_view text)
{
    auto length = std::min<std::size_t>(text.size(), 40);
    while (length > 0 && length < text.size() && (text[length] & 0xC0) == 0x80)
    {
        --length; // do not cut a UTF-8 character in two
    }
    std::string result = "\"";
    result += text.substr(0, length);
    return result + (length < text.size() ? "...\"" : "\"");
}

std::string
LowerCase(std::string_view text)
{
    std::string result(text);
    for (char& c : result)
    {
        c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
    }
    return result;
}

} // namespace ns3::nc
