/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_TEXT_CELLS_H
#define NC_TEXT_CELLS_H

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace ns3::nc
{

/// The cells of one line, as views into it.
using Cells = std::vector<std::string_view>;

/**
 * Split a line, dropping the quotes and blanks around each cell and any empty cells at the end.
 *
 * @param line the text to split
 * @param separator a comma, semicolon or tab; or a space, which stands for any run of blanks
 * @param limit the rest of the line is left unread after so many cells
 * @param [out] cells replaced by the result; pass the same one again to spare an allocation
 */
void SplitCells(std::string_view line, char separator, std::size_t limit, Cells& cells);

/**
 * @param cell a cell that names something
 * @return its text on one line, with doubled quotes made single
 */
std::string CellText(std::string_view cell);

/// The value of a numeric cell.
struct CellNumber
{
    double value; ///< Exact if isCount
    bool isCount; ///< Whether it is a whole number from 0 to just under 10^15
};

/**
 * @param cell a number such as 12, 12.0, 12,5 or 1.2e1, read the same in every locale
 * @return its value, or nothing if the cell holds anything else
 */
std::optional<CellNumber> ParseNumber(std::string_view cell);

/**
 * @param cell 1 or 0, perhaps as 1.0 or 1e0; or TRUE or FALSE in any case
 * @return its truth, or nothing if the cell holds anything else, such as the bit string 001
 */
std::optional<bool> ParseFlag(std::string_view cell);

/**
 * @param cell any cell
 * @return whether it opens as a number does, which dates and times such as 12:30 and +5ms also do
 */
bool StartsLikeNumber(std::string_view cell);

/**
 * @param cell any cell
 * @return whether it is what programs write for a value they lack: NaN, n/a, a spreadsheet error
 */
bool IsMissingValue(std::string_view cell);

} // namespace ns3::nc

#endif // NC_TEXT_CELLS_H
