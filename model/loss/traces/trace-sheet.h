/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_TRACE_SHEET_H
#define NC_TRACE_SHEET_H

#include "trace-format.h"
#include "trace-headings.h"

namespace ns3::nc
{

/// Where the header and the rows of a file are.
struct Sheet
{
    TextLine firstRow;                 ///< Its number is 0 if the file has no rows
    TextLine above;                    ///< The last line above the rows, if any
    TextLine title;                    ///< The first line that is neither header nor row, if any
    char separator{' '};               ///< Of the cells in a row
    bool hasHeader{false};             ///< Whether the file has a header beyond doubt, or over rows
    std::vector<std::string> headings; ///< One for each column; all empty if there is no header
};

/// Find the first row, and tell the header from the titles above it.
/// @param textFirst whether rows may start with text, although no header or format says so
/// @throws std::runtime_error if a skipped line could be a damaged row, which would shift the trace
Sheet FindSheet(const TextFile& file, const TraceFormat& format, bool inFolder, bool textFirst);

} // namespace ns3::nc

#endif // NC_TRACE_SHEET_H
