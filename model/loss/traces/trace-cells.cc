/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "trace-text.h"

#include <charconv>
#include <cmath>
#include <sstream>

namespace ns3::nc
{

/// More than any table may have. The limit keeps a huge line from filling the memory.
constexpr std::size_t MAX_CELLS = 20'000;

static std::string_view
Trim(std::string_view text)
{
    text = text.substr(0, text.find_last_not_of(" \t") + 1);
    return text.substr(std::min(text.find_first_not_of(" \t"), text.size()));
}

static bool
StartsLikeNumber(std::string_view cell)
{
    const auto isPrefix = [](char c) { return c == '+' || c == '-' || c == '.'; };
    const auto first = std::find_if_not(cell.begin(), cell.end(), isPrefix);
    return first != cell.end() && *first >= '0' && *first <= '9';
}

Cells
SplitCells(std::string_view line, char separator)
{
    // Logs that are aligned for the eye mix tabs and spaces.
    const bool lacksTab = separator == '\t' && line.find('\t') == line.npos;
    const bool blanks = separator == ' ' || (lacksTab && StartsLikeNumber(Trim(line)));
    const auto ends = blanks ? " \t" : std::string_view(&separator, 1);
    const auto* padding = separator == '\t' ? " " : " \t";
    Cells cells;
    for (auto at = line.find_first_not_of(padding); at != line.npos && cells.size() < MAX_CELLS;)
    {
        auto closing = at;
        const char quote = line[at] == '\'' ? '\'' : '"';
        // A doubled quote closes the text and opens it again.
        for (auto next = at; next < line.size() && line[next] == quote; next = closing + 1)
        {
            closing = std::min(line.find(quote, next + 1), line.size());
        }
        const auto end = std::min(line.find_first_of(ends, closing), line.size());
        auto cell = Trim(line.substr(at, end - at));
        // Only here can "1,0" not be two cells, so only here is it a flag with a decimal comma.
        cell.remove_suffix(separator == ';' && (cell == "1,0" || cell == "0,0") ? 2 : 0);
        const bool quoted = closing > at && cell.size() == closing - at + 1;
        cells.push_back(quoted ? Trim(cell.substr(1, cell.size() - 2)) : cell);
        at = line.find_first_not_of(padding, end + 1);
    }
    while (cells.size() > 1 && cells.back().empty())
    {
        cells.pop_back();
    }
    return cells;
}

std::optional<double>
ParseNumber(std::string_view cell)
{
    if (!StartsLikeNumber(cell) || cell.back() == ',')
    {
        return std::nullopt;
    }
    const auto* last = cell.data() + cell.size();
    if (int64_t n = 0; cell.size() < 18 && std::from_chars(cell.data(), last, n).ptr == last)
    {
        return static_cast<double>(n); // the usual case, for which a stream is slow
    }
    // Making a stream costs more than using it.
    thread_local auto stream = [] {
        std::istringstream result;
        result.imbue(std::locale::classic());
        return result;
    }();
    std::string text(cell);
    std::replace(text.begin(), text.end(), ',', '.');
    stream.clear();
    stream.str(text);
    double value = 0;
    return stream >> value && stream.eof() ? std::optional(value) : std::nullopt;
}

std::optional<int64_t>
ParseCount(std::string_view cell)
{
    const double value = ParseNumber(cell).value_or(-1);
    const bool isCount = value >= 0 && value < 1e15 && value == std::floor(value);
    return isCount ? std::optional(static_cast<int64_t>(value)) : std::nullopt;
}

std::optional<bool>
ParseFlag(std::string_view cell)
{
    // "01" may be two packets, and "1,0" two cells.
    const bool plain = cell.size() == 1 || cell.find_first_of(".eE") == 1;
    const auto count = plain ? ParseCount(cell) : std::nullopt;
    const bool one = count == 1 || IsOneOf(cell, "true yes");
    return one || count == 0 || IsOneOf(cell, "false no") ? std::optional(one) : std::nullopt;
}

std::optional<bool>
ParseMark(std::string_view cell, bool onesAreLost)
{
    const auto flag = IsOneOf(cell, "y n t f") ? IsOneOf(cell, "y t") : ParseFlag(cell);
    const bool received = flag ? *flag != onesAreLost : IsOneOf(cell, "ok received success");
    const bool isMark = flag || received || IsOneOf(cell, "lost dropped missed timeout failed");
    return isMark ? std::optional(received) : std::nullopt;
}

bool
IsValue(std::string_view cell)
{
    return StartsLikeNumber(cell) || ParseFlag(cell).has_value();
}

bool
IsMissing(std::string_view cell)
{
    return cell.empty() || IsOneOf(cell, "nan -nan na <na> nat n/a null none inf -inf - ?") ||
           IsOneOf(cell, "infinity #n/a #ref! #div/0! #value! #name? #num!");
}

std::string
WithoutDigits(std::string_view cell)
{
    std::string text(cell);
    text.erase(std::remove_if(text.begin(), text.end(), boost::is_from_range('0', '9')),
               text.end());
    return text;
}

static bool
IsSameLetter(char a, char b)
{
    const auto lower = [](char c) { return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c; };
    return lower(a) == lower(b);
}

bool
IsSameWord(std::string_view a, std::string_view b)
{
    return std::equal(a.begin(), a.end(), b.begin(), b.end(), IsSameLetter) ||
           (ParseNumber(a) && ParseNumber(a) == ParseNumber(b));
}

bool
IsOneOf(std::string_view word, std::string_view list)
{
    for (std::size_t at = 0, end = 0; at < list.size() && !StartsLikeNumber(word); at = end + 1)
    {
        end = std::min(list.find(' ', at), list.size());
        if (std::equal(word.begin(),
                       word.end(),
                       list.begin() + at,
                       list.begin() + end,
                       IsSameLetter))
        {
            return true;
        }
    }
    return false;
}

} // namespace ns3::nc
