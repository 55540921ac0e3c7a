/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_CSV_FILE_H
#define NC_CSV_FILE_H

#include <fstream>
#include <optional>
#include <string>
#include <vector>

namespace ns3::nc::cli
{

/// Writes cells to a CSV file, so that a spreadsheet takes none of them for a formula.
class CsvFile
{
  public:
    /**
     * @param flag names the file in messages
     * @param path a file, "none", or "-" for standard output
     */
    CsvFile(std::string flag, std::string path);

    bool IsOpen() const
    {
        return m_out != nullptr;
    }

    bool IsStandardOutput() const
    {
        return m_path == "-";
    }

    /// Write a whole row of \p headings, and so find out early if the file cannot be written.
    void AddHeadings(const std::vector<std::string>& headings);

    CsvFile& operator<<(const std::string& text);

    /// Write a \p number, or an empty cell.
    CsvFile& operator<<(std::optional<double> number);

    /// @throws std::runtime_error if the row could not be written
    void EndRow();

  private:
    std::string m_flag;
    std::string m_path;
    std::ofstream m_file;
    std::ostream* m_out{nullptr};
    const char* m_separator{""};
};

} // namespace ns3::nc::cli

#endif // NC_CSV_FILE_H
