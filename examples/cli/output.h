/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_OUTPUT_H
#define NC_OUTPUT_H

#include "sheet.h"
#include "study.h"

namespace ns3::nc::cli
{

/// Writes a study's rows as CSV, and their means as a table for people.
class Output
{
  public:
    /**
     * @param flags their csv and userCsv name the files; standard output takes the table's place
     * @param users K, of each hop
     * @param names the users' names in a loss trace, if there is one
     */
    Output(const Flags& flags, Study::Model model, uint32_t users, std::vector<std::string> names);

    void Add(const std::string& scheme, uint64_t run, const Row& row);

    /// Print the table, with the exact \p bound if there is one.
    void Finish(std::optional<double> bound);

  private:
    /// What the table says of one scheme, beside the means of its columns.
    struct Totals
    {
        uint64_t unfinished{0};
        uint64_t overBudget{0};
        Sheet::Sample megabits; ///< of data per second
    };

    void AddUsers(const std::string& scheme, uint64_t run, const CodedBroadcastResult& result);

    Study::Model m_model;
    uint32_t m_users;
    std::vector<std::string> m_names;
    Sheet m_sheet;
    CsvFile m_userCsv;
    std::map<std::string, Totals> m_totals; ///< by scheme
};

} // namespace ns3::nc::cli

#endif // NC_OUTPUT_H
