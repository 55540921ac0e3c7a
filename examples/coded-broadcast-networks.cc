/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

/**
 * @file
 * Does a transfer take the time that its network allows? With no flags, this program measures the
 * table of networks in doc/networks.rst. With --random it draws networks, disturbances and users
 * that come and go, and compares each transfer with a bound. doc/programs.rst explains that bound.
 */

#include "cli/csv-file.h"
#include "cli/flags.h"
#include "networks/judge.h"
#include "networks/table.h"
#include "networks/words.h"

#include <algorithm>
#include <array>
#include <iomanip>
#include <iostream>

using namespace ns3;
using namespace ns3::nc::cli;
using namespace ns3::nc::networks;

namespace
{

/// The names of the values of Verdict::Kind.
constexpr std::array<const char*, 7>
    KINDS{"within", "explained", "unexplained", "unserved", "wasteful", "unnamed", "delayed"};

void
DeclareOptions(Flags& flags)
{
    flags.Add("network", "all", "Only the row of the table that has this name");
    flags.Add("runs", "10", "How many runs each row of the table is the mean of");
    flags.Add("random", "0", "How many random networks to draw and judge, in place of the table");
    flags.Add("seed", "1", "Chooses the series of draws, or of runs");
    flags.Add("first", "1", "The number of the first draw, or of the first run");
    flags.Add("verbose", "false", "For each draw, also print its bound, account and notices");
    flags.Add("csv", "none", "A file for the results, or - to print them in place of the text");
    flags.Overrule("Rng");
}

/// @return \p number with so many \p decimals, or a dash
std::string
Format(std::optional<double> number, int decimals)
{
    return number ? Text(std::fixed, std::setprecision(decimals), *number) : "-";
}

std::vector<Row>
ChooseRows(const Flags& flags)
{
    const std::vector<Row> rows = GetRows();
    if (!flags.IsChanged("network"))
    {
        return rows;
    }
    std::vector<std::string> names(rows.size());
    std::transform(rows.begin(), rows.end(), names.begin(), [](auto& row) { return row.name; });
    return {rows[flags.GetChoice("network", names)]};
}

int
MeasureTable(const Flags& flags, uint64_t seed, uint64_t first)
{
    const std::vector<Row> rows = ChooseRows(flags);
    const uint32_t runs = flags.GetWhole("runs", 1, 10'000);
    CsvFile csv("csv", flags.GetText("csv"));
    csv.AddHeadings(
        {"network", "description", "time", "sent", "perfect", "seconds", "served", "notices"});
    const auto print = [&](const auto& name, const auto& time, const auto& sent, const auto& rest) {
        if (!csv.IsStandardOutput())
        {
            std::cout << std::left << std::setw(14) << name << std::right << std::setw(6) << time
                      << std::setw(9) << sent << "  " << rest << std::endl;
        }
    };
    print("name", "time", "packets", "network");
    bool allServed = true;
    for (const Row& row : rows)
    {
        if (!row.build)
        {
            std::cerr << "coded-broadcast: " << row.name << " is skipped, since it needs ns-3's "
                      << row.modules << std::endl;
            continue;
        }
        const Means means = Measure(row, seed, first, runs);
        csv << row.name << row.description << means.time << means.sent << means.perfectPackets
            << means.seconds << means.served << means.notices;
        csv.EndRow();
        print(row.name, Format(means.time, 2), Format(means.sent, 0), row.description);
        if (means.served < runs)
        {
            std::cerr << "coded-broadcast: " << row.name << " served all users in only "
                      << means.served << " of " << runs << " runs" << std::endl;
            allServed = false;
        }
    }
    return allServed ? 0 : 1;
}

void
PrintDetails(std::ostream& os, const Verdict& verdict)
{
    const CodedBroadcastResult& result = verdict.result;
    os << "    bound: " << Format(verdict.perfect.packets, 0) << " packets in "
       << TimeText(verdict.perfect.seconds) << ", and three round trips of "
       << TimeText(verdict.roundTrip) << "\n    served " << result.verified << " of "
       << result.users << "; " << result.reportsReceived << " of " << result.reports
       << " reports arrived\n";
    if (const auto& late = verdict.late)
    {
        os << "    late users: " << Format(late->seconds, 4) << " s; their bound: a search of "
           << TimeText(late->searchTime) << ", " << Format(late->effort.packets, 0)
           << " packets in " << TimeText(late->effort.seconds) << ", and six round trips\n";
    }
    if (const auto limit = verdict.GetWasteLimit())
    {
        os << "    sent for nobody: " << verdict.wasted << " packets, of " << Format(limit, 0)
           << " allowed\n";
    }
    if (verdict.steadyRatio)
    {
        os << "    ratio if all users stay: " << Format(verdict.steadyRatio, 2) << '\n';
    }
    for (const uint32_t node : verdict.dead)
    {
        os << "    a notice must say: gave up on node " << node << '\n';
    }
    if (const auto& account = result.account)
    {
        os << "    account: sending " << TimeText(account->sending) << ", reports "
           << TimeText(account->reports) << ", answers " << TimeText(account->answers)
           << ", rate control " << TimeText(account->rateControl) << ", device "
           << TimeText(account->device) << ", idle " << TimeText(account->idle) << '\n';
    }
    for (const std::string& phrase : verdict.GetTruePhrases())
    {
        os << "    a notice may say: " << phrase << '\n';
    }
    for (const std::string& notice : result.notices)
    {
        const bool isTrue = verdict.IsTrue(notice) || verdict.NamesAbsent(notice);
        os << (isTrue ? "    true" : "    unsupported") << " notice: " << notice << '\n';
    }
}

void
PrintDraw(std::ostream& os, uint64_t number, const Verdict& verdict)
{
    const CodedBroadcastResult& result = verdict.result;
    os << std::setw(6) << number << "  " << std::left << std::setw(11) << KINDS[verdict.GetKind()]
       << std::right << std::setw(10) << Format(verdict.seconds, 4) << std::setw(10)
       << Format(verdict.GetBound(), 4) << std::setw(8) << Format(verdict.GetRatio(), 2)
       << std::setw(7) << result.sent << std::setw(9) << result.notices.size() << std::setw(8)
       << Format(verdict.GetLateRatio(), 2) << "  " << verdict.words << std::endl;
}

void
WriteDraw(CsvFile& csv, uint64_t number, const Verdict& verdict)
{
    const CodedBroadcastResult& result = verdict.result;
    csv << number << KINDS[verdict.GetKind()] << verdict.seconds << verdict.GetBound()
        << verdict.GetRatio() << result.sent << verdict.perfect.packets << verdict.roundTrip
        << result.notices.size() << verdict.CountTrueNotices() << verdict.words << verdict.audience
        << (verdict.late ? verdict.late->seconds : std::nullopt) << verdict.GetLateBound()
        << verdict.GetLateRatio() << verdict.wasted << verdict.GetWasteLimit()
        << verdict.CountUnnamed() << verdict.steadyRatio;
    csv.EndRow();
}

int
JudgeDraws(const Flags& flags, uint64_t seed, uint64_t first, uint64_t count)
{
    const bool verbose = flags.GetSwitch("verbose");
    CsvFile csv("csv", flags.GetText("csv"));
    csv.AddHeadings({"draw",
                     "verdict",
                     "seconds",
                     "bound",
                     "ratio",
                     "sent",
                     "perfect",
                     "round_trip",
                     "notices",
                     "true_notices",
                     "description",
                     "audience",
                     "late_seconds",
                     "late_bound",
                     "late_ratio",
                     "wasted",
                     "waste_limit",
                     "unnamed",
                     "steady_ratio"});
    std::ostream& os = csv.IsStandardOutput() ? std::cerr : std::cout;
    const bool printsDraws = verbose || !csv.IsStandardOutput();
    if (printsDraws)
    {
        os << "  draw  verdict       seconds     bound   ratio   sent  notices    late  what was "
              "drawn\n";
    }
    std::array<uint64_t, KINDS.size()> counts{};
    for (uint64_t number = first; number < first + count; ++number)
    {
        const Verdict verdict = Judge(seed, number);
        ++counts[verdict.GetKind()];
        WriteDraw(csv, number, verdict);
        if (printsDraws)
        {
            PrintDraw(os, number, verdict);
        }
        if (!verdict.error.empty())
        {
            std::cerr << "coded-broadcast: draw " << number << " threw: " << verdict.error << '\n';
        }
        if (verbose)
        {
            PrintDetails(os, verdict);
        }
    }

    // One draw in twenty may be slow if it says why. So may one of fewer than twenty.
    const bool passed = counts[Verdict::EXPLAINED] <= std::max<uint64_t>(count / 20, 1) &&
                        counts[Verdict::WITHIN] + counts[Verdict::EXPLAINED] == count;
    os << (passed ? "Passed: " : "Failed: ") << counts[Verdict::WITHIN] << " of " << count
       << " draws (" << Format(100.0 * counts[Verdict::WITHIN] / count, 1) << "%) are within "
       << ALLOWED_RATIO << " times their bound";
    for (size_t kind = Verdict::EXPLAINED; kind < KINDS.size(); ++kind)
    {
        os << (kind == Verdict::EXPLAINED ? "; " : ", ") << counts[kind] << ' ' << KINDS[kind];
    }
    os << std::endl;
    return passed ? 0 : 1;
}

int
Run(const Flags& flags)
{
    const uint64_t seed = flags.GetWhole("seed", 0, 1'000'000'000);
    const uint64_t first = flags.GetWhole("first", 0, 500'000);
    const uint64_t count = flags.GetWhole("random", 0, 100'000);
    if (count == 0)
    {
        if (flags.GetSwitch("verbose"))
        {
            flags.Refuse("verbose", "needs --random");
        }
        return MeasureTable(flags, seed, first);
    }
    for (const char* name : {"network", "runs"})
    {
        if (flags.IsGiven(name))
        {
            flags.Refuse(name, "is for the table, and has no effect with --random");
        }
    }
    return JudgeDraws(flags, seed, first, count);
}

} // namespace

int
main(int argc, char* argv[])
{
    return Guard([&] {
        Flags flags(__FILE__, "Compare the time of a transfer with what its network allows.");
        DeclareOptions(flags);
        flags.Parse(argc, argv);
        return Run(flags);
    });
}
