/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_LOSS_TRACE_COLUMN_H
#define NC_LOSS_TRACE_COLUMN_H

#include "text-file.h"

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

namespace ns3::nc
{

/// What a column holds, going by its heading.
enum class ColumnRole
{
    UNKNOWN,  ///< No heading, or one that may name a user
    SEQUENCE, ///< Packet numbers: "seq", "Frame no." and the like
    TIME,     ///< Times: "time", "Timestamp (ms)" and the like
};

/**
 * @param heading a cell of a header
 * @return the role that it gives its column
 */
ColumnRole RoleOf(std::string_view heading);

/**
 * @param column the column's position, from 0
 * @param cell the cell at fault
 * @return the opening of a message about it, such as "column 3 is empty"
 */
std::string DescribeCell(std::size_t column, std::string_view cell);

/**
 * @param column the column's position, from 0
 * @param cell what it holds instead of a flag
 * @return the cause for refusing a table over that cell, with the likely fix
 */
std::string NotAFlag(std::size_t column, std::string_view cell);

/**
 * A column of a table that may hold sequence numbers or times rather than a user.
 *
 * Which it is shows only at the end, so this keeps the first cell that speaks against each reading.
 */
class OrderColumn
{
  public:
    /**
     * @param position the column's position, from 0
     * @param role what the header says of it
     */
    OrderColumn(std::size_t position, ColumnRole role);

    /**
     * @param cell the column's cell in the next row, which must outlive this object
     * @param line that row's line
     */
    void Add(std::string_view cell, std::size_t line);

    /// @return whether the column is a user's: it holds only flags, and no heading says otherwise
    bool IsUser() const;

    /// @return whether it holds just 0 and then 1, as a user's column and a row count both may
    bool IsZeroThenOne() const;

    /**
     * Refuse the table unless the column is a user's.
     *
     * @param file the table
     */
    void RequireUser(const TextFile& file) const;

    /**
     * Refuse the table unless the column shows that the rows are the packets in order.
     *
     * @param file the table
     * @return a notice of what the column was taken for, if no heading said so
     */
    std::optional<std::string> RequireOrder(const TextFile& file) const;

  private:
    /// A cell that rules a reading out.
    struct Evidence
    {
        std::string_view text;     ///< The cell
        std::string_view previous; ///< The cell above it
        std::size_t line;          ///< Where it is
    };

    /**
     * Refuse the table unless the column counts up by one.
     *
     * @param file the table
     */
    void RequireSequence(const TextFile& file) const;

    std::size_t m_position;              ///< Counted from 0
    ColumnRole m_role;                   ///< What the header says
    std::size_t m_rows{0};               ///< Cells seen
    std::size_t m_flags{0};              ///< Cells that could be a user's
    std::size_t m_stamps{0};             ///< Cells such as 12:30:05, whose order is not checked
    std::size_t m_shortSteps{0};         ///< Numbers that are at most one more than the last
    bool m_onlyCounts{true};             ///< Whether every cell is a whole number
    std::string_view m_previous;         ///< The latest cell
    std::optional<double> m_last;        ///< The latest number
    std::optional<Evidence> m_notFlag;   ///< Rules out a user
    std::optional<Evidence> m_notValue;  ///< Rules out a sequence and a time
    std::optional<Evidence> m_notNext;   ///< Rules out a sequence
    std::optional<Evidence> m_backwards; ///< Rules out a time
};

} // namespace ns3::nc

#endif // NC_LOSS_TRACE_COLUMN_H
