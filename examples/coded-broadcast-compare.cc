/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

/**
 * @file
 * Is coding better than what Wi-Fi already does? An access point sends the same bytes to the same
 * stations in five ways. All five meet the same channel and the same loss. In a hall each gets its
 * best bit rate. doc/comparison.rst gives the settings and the results.
 */

#include "cli/csv-file.h"
#include "cli/flags.h"
#include "compare/cell.h"
#include "compare/tuner.h"

#include <algorithm>
#include <cmath>
#include <iomanip>
#include <iostream>

using namespace ns3;
using namespace ns3::nc::cli;
using namespace ns3::nc::compare;

namespace
{

/// What the flags ask for.
struct Options
{
    Task task;
    std::optional<uint32_t> mcs;        ///< empty if each method is to have its best
    std::optional<uint32_t> unicastMcs; ///< likewise
    std::vector<std::string> methods;
};

void
DeclareOptions(Flags& flags)
{
    flags.Add("users", "8", "How many stations");
    flags.Add("bytes", "100000", "How many pseudo-random bytes each station needs");
    nc::cell::Hall::Declare(flags);
    flags.Add("loss",
              "auto",
              "The probability that an attempt at a data frame is erased at a node; auto is 0.3, "
              "or 0 if a radius is given");
    flags.Add("mcs",
              "auto",
              "The 802.11ax bit rate, from 0 for 8.6 Mb/s to 11 for 143 Mb/s; auto is 0, or each "
              "method's best if a radius is given");
    flags.Add("unicastMcs",
              "same",
              "Another bit rate, for the unicast method alone; auto gives each user its best");
    flags.Add("method", "all", "Only one of broadcast, unicast, gcr-ur, gcr-ba and hedged");
    flags.Add("csv", "none", "A file for the results, or - to print them in place of the table");
}

std::vector<std::string>
ReadMethods(const Flags& flags)
{
    std::vector<std::string> methods{"broadcast", "unicast", "gcr-ur", "gcr-ba", "hedged"};
    const auto isMissing = [](const std::string& method) {
        return method.rfind("gcr", 0) == 0 && !HasGcr();
    };
    if (flags.IsChanged("method"))
    {
        const std::string method = methods[flags.GetChoice("method", methods)];
        if (isMissing(method))
        {
            flags.Refuse("method", "needs ns-3.44 or later");
        }
        return {method};
    }
    if (!HasGcr())
    {
        std::cerr << "coded-broadcast: gcr-ur and gcr-ba are left out, since GCR needs ns-3.44 or "
                     "later\n";
    }
    methods.erase(std::remove_if(methods.begin(), methods.end(), isMissing), methods.end());
    return methods;
}

/// @return the MCS that the flag \p name gives, or nothing for auto
std::optional<uint32_t>
ReadMcs(const Flags& flags, const std::string& name)
{
    const uint32_t mcs = flags.GetWholeOrAuto(name, 0, TOP_MCS);
    return flags.GetText(name) == "auto" ? std::nullopt : std::optional(mcs);
}

Options
ReadOptions(Flags& flags)
{
    Options options;
    options.task.users = flags.GetWhole("users", 1, 100);
    options.task.bytes = flags.GetWhole("bytes", 1, 10'000'000);
    options.task.hall = nc::cell::Hall::Read(flags);
    options.task.loss = flags.GetReal("loss", 0, 0.9);
    if (!options.task.hall)
    {
        flags.ResolveAuto("mcs", "0");
    }
    options.mcs = ReadMcs(flags, "mcs");
    options.unicastMcs = flags.IsChanged("unicastMcs") ? ReadMcs(flags, "unicastMcs") : options.mcs;
    options.methods = ReadMethods(flags);
    return options;
}

/// @return the duration in seconds, or nothing if no byte was delivered
std::string
FormatSeconds(const Outcome& row)
{
    return row.duration ? std::to_string(row.duration->GetSeconds()) : "";
}

std::string
DescribeRate(const Plan& plan)
{
    if (plan.userMcs.empty())
    {
        return plan.adaptsRate ? "adapts" : std::to_string(plan.mcs);
    }
    const auto [least, most] = std::minmax_element(plan.userMcs.begin(), plan.userMcs.end());
    return std::to_string(*least) + (*least == *most ? "" : " to " + std::to_string(*most));
}

void
PrintTable(const std::vector<Outcome>& rows, const Task& task)
{
    // Only in a hall do the flags not tell the bit rates.
    std::cout << "method        seconds  complete users  bytes delivered"
              << (task.hall ? "  MCS\n" : "\n");
    for (const Outcome& row : rows)
    {
        // Rounded down, so that only a whole delivery reads as 100%.
        const double percent = std::floor(row.delivered * 10'000) / 100;
        std::cout << std::left << std::setw(10) << row.plan.method << std::right << std::setw(11)
                  << FormatSeconds(row) << std::setw(16)
                  << std::to_string(row.complete) + " of " + std::to_string(task.users)
                  << std::fixed << std::setprecision(2) << std::setw(16) << percent << "%"
                  << (task.hall ? "  " + DescribeRate(row.plan) : "") << '\n';
    }
}

int
Compare(Flags& flags)
{
    const Options options = ReadOptions(flags);
    CsvFile csv("csv", flags.GetText("csv"));
    csv.AddHeadings({"method", "seconds", "complete", "delivered"});
    Tuner tuner(options.task);
    std::vector<Outcome> rows;
    for (const std::string& method : options.methods)
    {
        flags.Blame({"radius", "loss", "mcs", "unicastMcs"}, [&] {
            rows.push_back(
                tuner.Run(method, method == "unicast" ? options.unicastMcs : options.mcs));
        });
        const Outcome& row = rows.back();
        csv << method << FormatSeconds(row) << row.complete << row.delivered;
        csv.EndRow();
    }
    if (!csv.IsStandardOutput())
    {
        PrintTable(rows, options.task);
    }
    return 0;
}

} // namespace

int
main(int argc, char* argv[])
{
    return Guard([&] {
        Flags flags(__FILE__, "Compare coded broadcast with Wi-Fi's own ways to serve many users.");
        DeclareOptions(flags);
        flags.Parse(argc, argv);
        return Compare(flags);
    });
}
