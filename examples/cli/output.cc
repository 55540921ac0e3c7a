/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "output.h"

#include <iomanip>
#include <iostream>

namespace ns3::nc::cli
{
namespace
{

/// A measure in a row. The order of the columns is fixed; new ones go last.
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

Output::Output(const Flags& flags,
               Study::Model model,
               uint32_t users,
               std::vector<std::string> names)
    : m_model(model),
      m_users(users),
      m_names(std::move(names)),
      m_sheet(flags, GetCells({}, model)),
      m_userCsv("userCsv", flags.GetText("userCsv"))
{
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
    m_sheet.Add(scheme, run, GetCells(row, m_model));
    AddUsers(scheme, run, row.result);
    Totals& totals = m_totals[scheme];
    totals.unfinished += row.result.decoded < row.result.users;
    totals.overBudget += row.result.overBudget;
    if (row.result.bitRate)
    {
        totals.megabits.Add(*row.result.bitRate / 1e6);
    }
}

void
Output::Finish(std::optional<double> bound)
{
    if (m_sheet.IsOnStandardOutput() || m_userCsv.IsStandardOutput())
    {
        return;
    }
    using Summary = Sheet::Summary;
    m_sheet.PrintSchemes();
    m_sheet.PrintLine("decoded", [](const Summary& summary) {
        return summary.samples.at("decoded").Describe(2) + " of " +
               summary.samples.at("users").Describe(0);
    });
    m_sheet.PrintMeans();
    if (m_model == Study::WIFI)
    {
        m_sheet.PrintLine("Mb/s achieved", [this](const Summary& summary) {
            return m_totals[summary.scheme].megabits.Describe(3);
        });
    }
    m_sheet.PrintRuns();
    if (bound)
    {
        std::cout << "The exact mean of the bound is " << std::fixed << std::setprecision(3)
                  << *bound << ".\n";
    }
    for (const Summary& summary : m_sheet.GetSummaries())
    {
        const Totals& totals = m_totals[summary.scheme];
        if (totals.unfinished > 0)
        {
            std::cout << summary.scheme << ": some users did not finish in " << totals.unfinished
                      << " of " << summary.runs << " runs; completion counts only those who did.\n";
        }
        if (totals.overBudget > 0)
        {
            std::cout << summary.scheme << ": " << totals.overBudget
                      << " packets went over the search budget and may not be the sparsest.\n";
        }
    }
}

} // namespace ns3::nc::cli
