/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_OUTPUT_H
#define NC_OUTPUT_H

#include "csv-file.h"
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
        uint64_t unfinished{0};
        uint64_t overBudget{0};
        std::map<std::string, Sample> samples; ///< by column
        Sample megabits;                       ///< of data per second
    };

    void PrintTable(std::optional<double> bound) const;

    void AddUsers(const std::string& scheme, uint64_t run, const CodedBroadcastResult& result);

    Study::Model m_model;
    uint32_t m_users;
    std::vector<std::string> m_names;
    CsvFile m_csv;
    CsvFile m_userCsv;
    std::vector<Summary> m_summaries;
};

} // namespace ns3::nc::cli

#endif // NC_OUTPUT_H
