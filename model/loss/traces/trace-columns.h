/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_TRACE_COLUMNS_H
#define NC_TRACE_COLUMNS_H

#include "trace-sheet.h"

namespace ns3::nc
{

/// What one column holds, counted over all its cells.
struct Tally
{
    std::size_t index{0};      ///< From 0
    std::string heading;       ///< Empty if it has none
    Role role{Role::UNKNOWN};  ///< What the heading says
    std::size_t cells{0};      ///< One for each row
    std::size_t marks{0};      ///< Cells that ParseMark() accepts
    std::size_t zeros{0};      ///< Those of them that are 0, false or lost
    std::size_t bitStrings{0}; ///< Cells such as 1 or 0110
    std::size_t others{0};     ///< Numbers and times that are not marks
    std::size_t counts{0};     ///< Whole numbers
    std::size_t missing{0};    ///< Cells for which IsMissing() holds
    std::size_t changes{0};    ///< Cells that differ from the one above
    std::size_t steps{0};      ///< Numbers that are one more than the one above
    std::size_t jumps{0};      ///< Numbers that rise by any other amount
    std::size_t stays{0};      ///< Numbers that equal the one above
    std::size_t falls{0};      ///< Numbers that are less than the one above
    double fingerprint{0};     ///< The same for two columns that rise alike
};

/// What the files with the same columns hold. They are judged together, because the log of a
/// user who heard three packets, or lost none, says little about its columns.
struct ColumnSurvey
{
    /// Count the cells of one more file.
    void Add(const TextFile& file, const Sheet& sheet);

    std::string firstFile;      ///< The file that a refusal names
    std::size_t firstLine{0};   ///< Its first row
    std::size_t files{0};       ///< How many were added
    std::vector<Tally> tallies; ///< By column
};

/// How a row says which user received which packet. Columns count from 0.
struct Columns
{
    std::optional<std::size_t> sequence; ///< If absent, a user's rows are its packets, in order
    std::optional<std::size_t> user;     ///< If absent, and this is no table, the file is the user
    std::vector<std::size_t> marks;      ///< If empty, each row is a reception
    bool isTable{false};                 ///< Whether each column of marks is a user
    bool onesAreLost{false};             ///< Whether 1 marks a loss
    bool bitStrings{false};              ///< Whether a cell holds the marks of many packets
    std::string ifIncomplete; ///< If each packet needs a row: advice for when it has none
};

/// Give the columns their jobs: by the format, else by their headings, else by their shape.
/// @throws std::runtime_error with the flag to add, if the files can be read in two ways
Columns ChooseColumns(const ColumnSurvey& survey, const TraceFormat& format, bool inFolder);

/// @return how a message names a column
std::string NameColumn(std::size_t index, const std::string& heading);

} // namespace ns3::nc

#endif // NC_TRACE_COLUMNS_H
