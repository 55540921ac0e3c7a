/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_TRACE_TEXT_H
#define NC_TRACE_TEXT_H

#include <boost/algorithm/string.hpp>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace ns3::nc
{

/// The cells of one line, as views into it.
using Cells = std::vector<std::string_view>;

/// A line with content. It is valid as long as its TextFile.
struct TextLine
{
    std::string_view text;    ///< Without the line end and a trailing comment
    std::size_t number{0};    ///< As an editor counts; 0 if there is no such line
    std::size_t end{0};       ///< Where the following line starts
    std::string_view comment; ///< The last comment between the previous line and this one
};

/// The lines of a data file in UTF-8 or UTF-16, without comments and empty lines.
struct TextFile
{
    /// @throws std::runtime_error if \p bytes are not text
    TextFile(const std::string& path, std::string bytes);

    /// @return the line that follows \p line; the default gives the first line
    TextLine Next(TextLine line = {}) const;

    std::string name;     ///< What messages call the file
    std::string contents; ///< In UTF-8
};

/// Split \p line, without the quotes and blanks around each cell and the empty cells at the end.
/// A space as the \p separator stands for any run of blanks.
Cells SplitCells(std::string_view line, char separator);

/// @return the value of 12, 12.0, 12,5 or 1.2e1, in every locale
std::optional<double> ParseNumber(std::string_view cell);

/// @return the value of a whole number that is not negative and has at most 15 digits
std::optional<int64_t> ParseCount(std::string_view cell);

/// @return the truth of 1, 0, 1.0, TRUE, no and the like
std::optional<bool> ParseFlag(std::string_view cell);

/// @return whether a flag, or a word such as "ok" or "lost", says that a packet was received
std::optional<bool> ParseMark(std::string_view cell, bool onesAreLost = false);

/// @return whether \p cell is a flag or starts like a number, as dates and times also do
bool IsValue(std::string_view cell);

/// @return whether \p cell is empty, NaN, a spreadsheet's error or the like
bool IsMissing(std::string_view cell);

/// @return \p cell with its digits removed
std::string WithoutDigits(std::string_view cell);

/// @return whether \p word, in any case, is one of the lower-case words of \p list
bool IsOneOf(std::string_view word, std::string_view list);

/// @return whether two cells are the same number, or differ only in the case of ASCII letters
bool IsSameWord(std::string_view a, std::string_view b);

/// @return whether \p a comes first in natural order, in which "rx2" is before "RX10"
bool IsNaturallyBefore(const std::string& a, const std::string& b);

/// @return \p text with a space for each control character
std::string OneLine(std::string text);

/// @return the start of \p text in quotes, for a message
std::string Excerpt(std::string_view text);

/// Throw std::runtime_error with "file:line: cause". Line 0 stands for the whole file.
[[noreturn]] void Refuse(const std::string& file, std::size_t line, const std::string& cause);

} // namespace ns3::nc

#endif // NC_TRACE_TEXT_H
