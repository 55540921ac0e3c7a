/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_SHEET_H
#define NC_SHEET_H

#include "csv-file.h"
#include "flags.h"

namespace ns3::nc::cli
{

/// One value of a row of results.
struct Cell
{
    std::string column;
    std::optional<double> value;
    int decimals; ///< in the table; negative for a column that is in the CSV only
};

/// Writes a row for each scheme and run to the file of --csv, and prints their means for people.
class Sheet
{
  public:
    /// A running mean and variance, by Welford's method.
    struct Sample
    {
        uint64_t count{0};
        double mean{0};
        double squares{0};

        void Add(double value);

        /// @return the mean and, from two values on, the half width of its 95% interval
        std::string Describe(int decimals) const;
    };

    /// The runs of one scheme.
    struct Summary
    {
        std::string scheme;
        uint64_t runs{0};
        std::map<std::string, Sample> samples{}; ///< by column
    };

    /// Open the file, and write the headings of these \p columns.
    Sheet(const Flags& flags, std::vector<Cell> columns);

    void Add(const std::string& scheme, uint64_t run, const std::vector<Cell>& cells);

    /// @return whether the rows take the table's place
    bool IsOnStandardOutput() const
    {
        return m_csv.IsStandardOutput();
    }

    /// Print a line of the table, which has a column for each scheme to keep it narrow.
    void PrintLine(const std::string& label,
                   const std::function<std::string(const Summary&)>& describe) const;

    /// Print the table's first line.
    void PrintSchemes() const;

    /// Print a line for each column of the rows that belongs in the table.
    void PrintMeans() const;

    /// Say of how many runs the table has the means, if they are several.
    void PrintRuns() const;

    const std::vector<Summary>& GetSummaries() const
    {
        return m_summaries;
    }

  private:
    std::vector<Cell> m_columns;
    CsvFile m_csv;
    std::vector<Summary> m_summaries;
};

} // namespace ns3::nc::cli

#endif // NC_SHEET_H
