/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_LOSS_TRACE_LAYOUT_H
#define NC_LOSS_TRACE_LAYOUT_H

#include "loss-trace-reader.h"
#include "text-cells.h"
#include "text-file.h"

#include <string>
#include <vector>

namespace ns3::nc
{

/// Rows are split no further than this, which is well past the most users and their other columns.
constexpr std::size_t MAX_TABLE_CELLS = 2 * LossTrace::MAX_USERS;

/// What the top of a table says about the rest of it.
struct TableLayout
{
    TextLine firstRow{};              ///< The first packet's line
    char separator{' '};              ///< As SplitCells() takes it
    std::size_t width{0};             ///< Cells in every row
    Cells header;                     ///< A cell per column, or none if there is no header
    std::vector<std::string> notices; ///< On lines that were skipped, or taken as a header in doubt
};

/**
 * Tell a table's titles and header from its first row, refusing any that may be a damaged row.
 *
 * @param file a table not yet read from; it is left just past the first row
 * @return the layout, whose views point into the file
 */
TableLayout ReadTableLayout(TextFile& file);

} // namespace ns3::nc

#endif // NC_LOSS_TRACE_LAYOUT_H
