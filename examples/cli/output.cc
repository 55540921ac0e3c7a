/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "output.h"

#include <boost/math/distributions/students_t.hpp>
#include <iomanip>
#include <iostream>
#include <sstream>

namespace ns3::nc::cli
{
namespace
{

/// A measure in a row. The order of the columns is fixed; new ones go last.
struct Cell
{
    std::string column;
    std::optional<double> value;
    int decimals; ///< in the table; negative for a column that is in the CSV only
};

std::vector<Cell>
GetCells(const Row& row, Study::Model model)
{
    const CodedBroadcastResult& result = row.result;
    std::vector<Cell> cells = {{"users", result.users, -1},
                               {"decoded", result.decoded, -1},
                               {"completion", result.completion, 2},
                               {"sent", result.sent, 1},
                               {"reports", result.reports, 0},
                               {"weight", result.weight, 2},
                               {"row_ops", result.rowOps, 1},
                               {"encode_us", result.encodeUs, 1},
                               {"decode_us", result.decodeUs, 1}};
    if (model == Study::SLOTTED)
    {
        cells.push_back({"bound", result.bound, 2});
    }
    else
    {
        cells.push_back({"seconds", result.seconds, 4});
        cells.push_back({"verified", result.verified, 1});
        cells.push_back({"feedback_airtime", row.feedbackAirtime, 4});
    }
    cells.push_back({"over_budget", result.overBudget, -1});
    cells.insert(cells.end(),
                 {{"reports_received", result.reportsReceived, 0},
                  {"generations", result.generations, model == Study::WIFI ? 0 : -1},
                  {"transfer_bound", result.transferBound, model == Study::WIFI ? 2 : -1},
                  {"user_completion", result.userCompletion, 2},
                  {"user_bound", result.userBound, 2},
                  {"delay", result.delay, 2}});
    if (model == Study::WIFI)
    {
        cells.push_back({"source_seconds", result.sourceSeconds, 4});
        cells.push_back({"notices", result.notices.size(), -1});
        cells.push_back({"decode_seconds", result.decodeSeconds, 4});
        cells.push_back({"decode_joules", result.decodeJoules, 4});
        cells.push_back({"radio_joules", row.radioJoules, 4});
    }
    return cells;
}

} // namespace

void
Output::Sample::Add(double value)
{
    const double step = value - mean;
    mean += step / ++count;
    squares += step * (value - mean);
}

std::string
Output::Sample::Describe(int decimals) const
{
    std::ostringstream text;
    text << std::fixed << std::setprecision(squares == 0 && mean == std::floor(mean) ? 0 : decimals)
         << mean;
    if (squares > 0)
    {
        const double t = boost::math::quantile(boost::math::students_t(count - 1.0), 0.975);
        text << "+-" << t * std::sqrt(squares / (count - 1) / count);
    }
    return count == 0 ? "-" : text.str();
}

Output::Output(const Flags& flags,
               Study::Model model,
               uint32_t users,
               std::vector<std::string> names)
    : m_model(model),
      m_users(users),
      m_names(std::move(names)),
      m_csv("csv", flags.GetText("csv")),
      m_userCsv("userCsv", flags.GetText("userCsv"))
{
    m_csv << "scheme" << "run";
    for (const Cell& cell : GetCells({}, model))
    {
        m_csv << cell.column;
    }
    m_csv.EndRow();
    m_userCsv.AddHeadings({"scheme",
                           "run",
                           "user",
                           "name",
                           "hop",
                           "decoded",
                           "completion",
                           "bound",
                           "delay",
                           "row_ops",
                           "reports",
                           "seconds"});
}

void
Output::AddUsers(const std::string& scheme, uint64_t run, const CodedBroadcastResult& result)
{
    for (uint32_t number = 0; m_userCsv.IsOpen() && number < result.users; ++number)
    {
        const CodedBroadcastResult::User& user = result.perUser[number];
        const uint32_t hop = number / m_users + 1;
        m_userCsv << scheme << std::to_string(run) << number
                  << (m_names.empty() ? "" : m_names[number]) << hop
                  << int{user.completion.has_value()} << user.completion << user.bound << user.delay
                  << user.rowOps << user.reports << user.seconds;
        m_userCsv.EndRow();
    }
}

void
Output::Add(const std::string& scheme, uint64_t run, const Row& row)
{
    const auto cells = GetCells(row, m_model);
    m_csv << scheme << std::to_string(run);
    for (const Cell& cell : cells)
    {
        m_csv << cell.value;
    }
    m_csv.EndRow();
    AddUsers(scheme, run, row.result);

    if (m_summaries.empty() || m_summaries.back().scheme != scheme)
    {
        m_summaries.push_back({scheme, 0, 0, 0, {}, {}});
    }
    Summary& summary = m_summaries.back();
    ++summary.runs;
    summary.unfinished += row.result.decoded < row.result.users;
    summary.overBudget += row.result.overBudget;
    for (const Cell& cell : cells)
    {
        if (Sample& sample = summary.samples[cell.column]; cell.value)
        {
            sample.Add(*cell.value);
        }
    }
    if (row.result.bitRate)
    {
        summary.megabits.Add(*row.result.bitRate / 1e6);
    }
}

void
Output::PrintTable(std::optional<double> bound) const
{
    // A column per scheme keeps the table narrow.
    const auto printLine = [this](const std::string& label, const auto& describe) {
        std::cout << std::left << std::setw(16) << label << std::right;
        for (const Summary& summary : m_summaries)
        {
            std::cout << "  " << std::setw(std::max<int>(15, summary.scheme.size()))
                      << describe(summary);
        }
        std::cout << '\n';
    };
    printLine("", [](const Summary& summary) { return summary.scheme; });
    printLine("decoded", [](const Summary& summary) {
        return summary.samples.at("decoded").Describe(2) + " of " +
               summary.samples.at("users").Describe(0);
    });
    for (const Cell& cell : GetCells({}, m_model))
    {
        if (cell.decimals >= 0)
        {
            printLine(cell.column, [&](const Summary& summary) {
                return summary.samples.at(cell.column).Describe(cell.decimals);
            });
        }
    }
    if (m_model == Study::WIFI)
    {
        printLine("Mb/s achieved",
                  [](const Summary& summary) { return summary.megabits.Describe(3); });
    }

    if (const uint64_t runs = m_summaries.front().runs; runs > 1)
    {
        std::cout << "Means of " << runs << " runs, with 95% confidence intervals.\n";
    }
    if (bound)
    {
        std::cout << "The exact mean of the bound is " << std::fixed << std::setprecision(3)
                  << *bound << ".\n";
    }
    for (const Summary& summary : m_summaries)
    {
        if (summary.unfinished > 0)
        {
            std::cout << summary.scheme << ": some users did not finish in " << summary.unfinished
                      << " of " << summary.runs << " runs; completion counts only those who did.\n";
        }
        if (summary.overBudget > 0)
        {
            std::cout << summary.scheme << ": " << summary.overBudget
                      << " packets went over the search budget and may not be the sparsest.\n";
        }
    }
}

void
Output::Finish(std::optional<double> bound)
{
    if (!m_csv.IsStandardOutput() && !m_userCsv.IsStandardOutput())
    {
        PrintTable(bound);
    }
}

} // namespace ns3::nc::cli
