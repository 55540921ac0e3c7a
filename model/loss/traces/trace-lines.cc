/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "trace-text.h"

#include <boost/locale/encoding_utf.hpp>
#include <stdexcept>

namespace ns3::nc
{

using boost::starts_with;

static bool
IsComment(std::string_view text)
{
    // "#,a,b" is a header, and "#N/A,1" is a row with a spreadsheet's error in it.
    const auto after = text.find_first_not_of('#');
    const bool isCell = (after != text.npos && (text[after] == ',' || text[after] == ';')) ||
                        IsMissing(text.substr(0, text.find_first_of(",; \t")));
    return (text[0] == '#' && !isCell) || text[0] == '%' || starts_with(text, "//") ||
           starts_with(text, "```") || starts_with(text, "sep=");
}

TextFile::TextFile(const std::string& path, std::string bytes)
    : name(path),
      contents(std::move(bytes))
{
    // With no byte-order mark, UTF-16 shows by the zero half of its first, ASCII, character.
    const bool bigEndian = contents.find('\0') == 0 || starts_with(contents, "\xFE\xFF");
    bool isDamaged = false;
    if (bigEndian || contents.find('\0') == 1 || starts_with(contents, "\xFF\xFE"))
    {
        std::u16string units(contents.size() / 2, u'\0');
        for (std::size_t i = 0; i < 2 * units.size(); ++i)
        {
            const int shift = (i % 2 == 0) == bigEndian ? 8 : 0;
            units[i / 2] |= static_cast<unsigned char>(contents[i]) << shift;
        }
        isDamaged = contents.size() % 2 != 0;
        contents = boost::locale::conv::utf_to_utf<char>(units);
        isDamaged |= boost::locale::conv::utf_to_utf<char16_t>(contents) != units;
    }
    if (isDamaged || contents.find('\0') != contents.npos || starts_with(contents, "PK\x03\x04"))
    {
        Refuse(name, 0, "this is not text in UTF-8 or UTF-16; unpack it, or save it as CSV");
    }
    contents.erase(0, starts_with(contents, "\xEF\xBB\xBF") ? 3 : 0);
}

TextLine
TextFile::Next(TextLine line) const
{
    line.comment = {};
    while (line.end < contents.size())
    {
        const auto rest = std::string_view(contents).substr(line.end);
        const auto text = rest.substr(0, rest.find_first_of("\r\n"));
        line.end += text.size() + (rest.substr(text.size(), 2) == "\r\n" ? 2 : 1);
        ++line.number;
        if (text.find_first_not_of(" \t,;\"") == text.npos)
        {
            continue;
        }
        const auto start = text.substr(text.find_first_not_of(" \t"));
        if (!IsComment(start))
        {
            // Only a row can end in a comment, because a header may hold "user #1".
            const auto hash = std::min(text.find(" #"), text.find("\t#"));
            const auto first = start.substr(0, start.find_first_of(",; \t"));
            const bool cut = hash != text.npos && IsComment(text.substr(hash + 1)) &&
                             IsValue(first.substr(start[0] == '"' ? 1 : 0));
            line.text = cut ? text.substr(0, hash) : text;
            return line;
        }
        line.comment = start.substr(1);
    }
    return {};
}

/// A key that sorts without regard to case, and digits by their value.
static std::string
NaturalKey(const std::string& name)
{
    std::string key;
    for (std::size_t at = 0, end = 0; at < name.size(); at = std::max(end, at + 1))
    {
        end = std::min(name.find_first_not_of("0123456789", at), name.size());
        const auto start = std::min(name.find_first_not_of('0', at), end);
        const std::string length{'0', static_cast<char>(end - start)};
        key += end == at ? name.substr(at, 1) : length + name.substr(start, end - start);
    }
    return boost::to_lower_copy(key) + '\0' + name;
}

bool
IsNaturallyBefore(const std::string& a, const std::string& b)
{
    return NaturalKey(a) < NaturalKey(b);
}

std::string
OneLine(std::string text)
{
    std::replace_if(text.begin(), text.end(), boost::is_cntrl(std::locale::classic()), ' ');
    return text;
}

std::string
Excerpt(std::string_view text)
{
    auto length = std::min<std::size_t>(text.size(), 40);
    while (length > 0 && length < text.size() && (text[length] & 0xC0) == 0x80)
    {
        --length; // do not cut a UTF-8 character in two
    }
    return '"' + std::string(text.substr(0, length)) + (length < text.size() ? "...\"" : "\"");
}

void
Refuse(const std::string& file, std::size_t line, const std::string& cause)
{
    const auto place = line == 0 ? file : file + ":" + std::to_string(line);
    throw std::runtime_error(OneLine(place + ": " + cause));
}

} // namespace ns3::nc
