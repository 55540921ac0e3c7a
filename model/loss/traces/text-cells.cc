/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "text-cells.h"

#include "text-file.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace ns3::nc
{
namespace
{

bool
IsDigit(char c)
{
    return c >= '0' && c <= '9';
}

bool
IsBlank(char c)
{
    return c == ' ' || c == '\t';
}

/// Remove the first character if it is either of two, and say whether it was.
bool
Take(std::string_view& text, char one, char other)
{
    const bool found = !text.empty() && (text.front() == one || text.front() == other);
    text.remove_prefix(found ? 1 : 0);
    return found;
}

/// Remove a leading sign, and return it as 1 or -1.
int
TakeSign(std::string_view& text)
{
    const bool negative = !text.empty() && text.front() == '-';
    Take(text, '+', '-');
    return negative ? -1 : 1;
}

/// Remove the leading digits, and return them.
std::string_view
TakeDigits(std::string_view& text)
{
    std::size_t count = 0;
    while (count < text.size() && IsDigit(text[count]))
    {
        ++count;
    }
    const auto digits = text.substr(0, count);
    text.remove_prefix(count);
    return digits;
}

/// Write digits after those of a number.
double
Append(double number, std::string_view digits)
{
    for (const char digit : digits)
    {
        number = 10 * number + (digit - '0');
    }
    return number;
}

/// Where the quote that opens at start closes, or start itself if it never does.
std::size_t
ClosingQuote(std::string_view line, std::size_t start)
{
    const char quote = line[start];
    auto at = line.find(quote, start + 1);
    while (at != line.npos && at + 1 < line.size() && line[at + 1] == quote)
    {
        at = line.find(quote, at + 2);
    }
    return at == line.npos ? start : at;
}

std::string_view
Trim(std::string_view text)
{
    while (!text.empty() && IsBlank(text.front()))
    {
        text.remove_prefix(1);
    }
    while (!text.empty() && IsBlank(text.back()))
    {
        text.remove_suffix(1);
    }
    return text;
}

} // namespace

void
SplitCells(std::string_view line, char separator, std::size_t limit, Cells& cells)
{
    const char alias = separator == ' ' ? '\t' : separator;
    const char padding = separator == '\t' ? ' ' : '\t';
    cells.clear();
    std::size_t at = 0;
    while (at < line.size() && cells.size() < limit)
    {
        while (at < line.size() && (line[at] == ' ' || line[at] == padding))
        {
            ++at;
        }
        const auto start = at;
        if (at < line.size() && (line[at] == '"' || line[at] == '\''))
        {
            at = ClosingQuote(line, start);
        }
        const auto closing = at;
        while (at < line.size() && line[at] != separator && line[at] != alias)
        {
            ++at;
        }
        auto cell = Trim({line.data() + start, at - start});
        if (closing > start && cell.size() == closing - start + 1)
        {
            cell = Trim(cell.substr(1, cell.size() - 2));
        }
        cells.emplace_back(cell.data(), cell.size());
        ++at;
    }
    if (cells.empty() || !cells.back().empty())
    {
        return;
    }
    if (line.find_first_not_of(",; \t\"", at) != line.npos)
    {
        return; // cut short by the limit, so empty cells here are not the line's last
    }
    while (!cells.empty() && cells.back().empty())
    {
        cells.pop_back();
    }
}

std::string
CellText(std::string_view cell)
{
    std::string text;
    for (std::size_t i = 0; i < cell.size(); i += cell.substr(i, 2) == "\"\"" ? 2 : 1)
    {
        text += cell[i];
    }
    return OneLine(text);
}

std::optional<CellNumber>
ParseNumber(std::string_view cell)
{
    const int sign = TakeSign(cell);
    const auto whole = TakeDigits(cell);
    auto fraction = Take(cell, '.', ',') ? TakeDigits(cell) : std::string_view();
    if (whole.empty() && fraction.empty())
    {
        return std::nullopt;
    }
    if (cell.empty() && fraction.empty() && whole.size() <= 15) // the usual case, in short
    {
        const double value = sign * Append(0, whole);
        return CellNumber{value, value >= 0};
    }
    double exponent = 0;
    if (Take(cell, 'e', 'E'))
    {
        const int exponentSign = TakeSign(cell);
        const auto digits = TakeDigits(cell);
        if (digits.empty())
        {
            return std::nullopt;
        }
        exponent = exponentSign * Append(0, digits);
    }

    // Without the zeros that end 3.000000000000000000e+02, a count's digits fit a double exactly.
    fraction = fraction.substr(0, fraction.find_last_not_of('0') + 1);
    exponent -= static_cast<double>(fraction.size());
    double value = sign * Append(Append(0, whole), fraction);
    if (exponent != 0)
    {
        const double scale = std::pow(10.0, std::min(std::abs(exponent), 300.0));
        value = exponent > 0 ? value * scale : value / scale;
    }
    if (!cell.empty() || !std::isfinite(value))
    {
        return std::nullopt;
    }
    return CellNumber{value, value >= 0 && value < 1e15 && value == std::floor(value)};
}

std::optional<bool>
ParseFlag(std::string_view cell)
{
    if (cell.empty())
    {
        return std::nullopt;
    }
    if (cell[0] != '0' && cell[0] != '1')
    {
        const auto word = LowerCase(cell.substr(0, 6));
        return word == "true" || word == "false" ? std::optional(word == "true") : std::nullopt;
    }
    if (cell.size() == 1)
    {
        return cell[0] == '1';
    }
    if (IsDigit(cell[1]) || cell[1] == ',') // "1,0" may be two cells
    {
        return std::nullopt;
    }
    const auto number = ParseNumber(cell);
    const bool isFlag = number && number->isCount && number->value <= 1;
    return isFlag ? std::optional(number->value == 1) : std::nullopt;
}

bool
StartsLikeNumber(std::string_view cell)
{
    TakeSign(cell);
    Take(cell, '.', ',');
    return !cell.empty() && IsDigit(cell.front());
}

bool
IsMissingValue(std::string_view cell)
{
    static constexpr std::array
        words{"nan", "-nan", "na", "n/a", "null", "none", "inf", "-inf", "infinity", "-", "?"};
    const auto word = LowerCase(cell);
    const bool isError = word.size() > 2 && word.front() == '#' &&
                         (word.back() == '!' || word.back() == '?' || word.back() == '#');
    return isError || word == "#n/a" || std::find(words.begin(), words.end(), word) != words.end();
}

} // namespace ns3::nc
