/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_TRACE_SURVEY_H
#define NC_TRACE_SURVEY_H

#include "trace-sheet.h"

#include <cmath>
#include <functional>

namespace ns3::nc
{

/// What one column holds. "Above" means in the previous row of the same user.
struct Tally
{
    static constexpr std::size_t MAX_VALUES = 64; ///< Most entries of #words, and of #codes

    /// @return whether the heading or the numbers show a time, which must not pass for a counter
    bool IsTime() const;

    /// @return whether the column could be offered as the sender's counter
    bool MayCount() const;

    /// @return whether it rises as a counter does, which may wrap or repeat now and then
    bool IsCounter() const;

    /// @return whether each cell is a number or a time, and none repeats or goes back
    bool OnlyRises() const;

    /// @return whether a number repeats, or goes back although the counter does not wrap
    bool Repeats(const TraceFormat& format) const;

    /// @return how a message names the column
    std::string Name() const;

    /// @return how a message names the column and its first values
    std::string Show() const;

    std::size_t index{0};             ///< From 0
    std::string heading;              ///< Empty if it has none
    Role role{Role::UNKNOWN};         ///< What the heading says
    std::vector<std::string> words{}; ///< The first different cells that have no digit
    std::vector<std::string> codes{}; ///< The first different cells that have one
    std::size_t cells{0};             ///< One for each row
    std::size_t marks{0};             ///< Cells that ParseMark() accepts
    std::size_t zeros{0};             ///< Those of them that are 0, false or lost
    std::size_t named{0};             ///< Cells that hold one of the format's words
    std::size_t bitStrings{0};        ///< Cells such as 1 or 0110
    std::size_t others{0};            ///< Numbers and times that are not marks
    std::size_t counts{0};            ///< Whole numbers
    std::size_t missing{0};           ///< Cells for which IsMissing() holds
    std::size_t texts{0};             ///< The other cells that have no digit
    std::size_t changes{0};           ///< Cells that differ from the one above
    std::size_t steps{0};             ///< Numbers that are one more than the one above
    std::size_t jumps{0};             ///< Numbers that rise by any other amount
    std::size_t stays{0};             ///< Cells that equal the one above
    std::size_t falls{0};             ///< Numbers that are less than the one above
    double lowest{HUGE_VAL};          ///< Of the numbers
    double highest{-HUGE_VAL};        ///< Of the numbers
    double leastRise{HUGE_VAL};       ///< Of the steps and jumps
    double fingerprint{0};            ///< The same for two columns that rise alike
};

using Tallies = std::vector<Tally>;

/// @return those of \p columns for which \p test holds
Tallies Filter(const Tallies& columns, const std::function<bool(const Tally&)>& test);

/// What the columns of a trace hold. The files of a folder share one layout and are judged
/// together, because the log of a user who heard one packet, or lost none, says little about it.
struct ColumnSurvey
{
    /// Count the cells of one more file.
    /// @throws std::runtime_error if its headings contradict those of an earlier file
    void Add(const TextFile& file, const Sheet& sheet, const TraceFormat& format);

    bool inFolder{false};              ///< Whether the files are those of a folder
    std::optional<std::size_t> user{}; ///< The column that names the users, if that is known
    std::string firstFile{};           ///< The file that a refusal names
    std::size_t firstLine{0};          ///< Its first row
    std::size_t files{0};              ///< How many were added
    std::size_t width{0};              ///< The columns that headers and first rows have
    Tallies tallies{};                 ///< By column; later rows may add some
};

/// @return how a message names a column
std::string NameColumn(std::size_t index, const std::string& heading);

} // namespace ns3::nc

#endif // NC_TRACE_SURVEY_H
