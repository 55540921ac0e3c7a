/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_TRACE_COLUMNS_H
#define NC_TRACE_COLUMNS_H

#include "trace-doubts.h"

#include <map>

namespace ns3::nc
{

/// How a row says which user received which packet. Columns count from 0.
struct Columns
{
    std::vector<std::string> headings;   ///< One for each column
    std::optional<std::size_t> sequence; ///< If absent, a user's rows are its packets, in order
    std::optional<std::size_t> user;     ///< If absent, and this is no table, the file is the user
    std::vector<std::size_t> marks;      ///< If empty, each row is a reception
    bool isTable{false};                 ///< Whether each column of marks is a user
    bool onesAreLost{false};             ///< Whether 1, or a word of the format, marks a loss
    bool bitStrings{false};              ///< Whether a cell holds the marks of many packets
    Doubts doubts;                       ///< For the Recorder
    std::map<std::size_t, std::string> ifUnreadable; ///< By column: advice on a cell that is unfit
};

/// @return the column that names the users, by the format or by its heading
std::optional<std::size_t> FindUserColumn(const ColumnSurvey& survey, const TraceFormat& format);

/// Give the columns their jobs: by the format, else by their headings, else by their shape.
/// @throws std::runtime_error with the flag to add, if the files can be read in two ways
Columns ChooseColumns(const ColumnSurvey& survey, const TraceFormat& format);

} // namespace ns3::nc

#endif // NC_TRACE_COLUMNS_H
