/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

/**
 * @file
 * Is coding better than what Wi-Fi already does? An access point sends the same bytes to the same
 * stations in five ways. All five meet the same channel, the same bit rate and the same loss.
 * doc/comparison.rst gives the settings and the results.
 */

#include "cli/csv-file.h"
#include "cli/flags.h"
#include "compare/methods.h"

#include "ns3/random-variable-stream.h"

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
    uint32_t users{0};
    uint32_t bytes{0};
    double loss{0};
    uint32_t mcs{0};
    uint32_t unicastMcs{0};
    std::vector<std::string> methods;
};

/// What one method achieved.
struct Row
{
    std::string method;
    std::optional<Time> duration;
    uint32_t complete{0};
    double delivered{0};
};

void
DeclareOptions(Flags& flags)
{
    flags.Add("users", "8", "How many stations");
    flags.Add("bytes", "100000", "How many pseudo-random bytes each station needs");
    flags.Add("loss", "0.3", "The probability that a node loses an attempt at a data frame");
    flags.Add("mcs", "0", "The 802.11ax bit rate, from 0 for 8.6 Mb/s to 11 for 143 Mb/s");
    flags.Add("unicastMcs", "same", "Another bit rate, for the unicast method alone");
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

Options
ReadOptions(const Flags& flags)
{
    Options options;
    options.users = flags.GetWhole("users", 1, 100);
    options.bytes = flags.GetWhole("bytes", 1, 10'000'000);
    options.loss = flags.GetReal("loss", 0, 0.9);
    options.mcs = flags.GetWhole("mcs", 0, 11);
    options.unicastMcs =
        flags.IsChanged("unicastMcs") ? flags.GetWhole("unicastMcs", 0, 11) : options.mcs;
    options.methods = ReadMethods(flags);
    return options;
}

std::vector<uint8_t>
MakeData(uint32_t size)
{
    const auto random = CreateObject<UniformRandomVariable>();
    random->SetStream(0);
    std::vector<uint8_t> data(size);
    std::generate(data.begin(), data.end(), [&] { return random->GetInteger(0, UINT8_MAX); });
    return data;
}

/**
 * Unsolicited retries have no feedback, so an operator must choose their number from the loss.
 * @return the fewest with which a station gets every packet with a probability of 95%
 */
uint32_t
ChooseRetries(const Options& options)
{
    const double packets = std::ceil(static_cast<double>(options.bytes) / PACKET_SIZE);
    uint32_t retries = 0;
    while (std::pow(1 - std::pow(options.loss, retries + 1), packets) < 0.95)
    {
        ++retries;
    }
    return retries;
}

Row
RunMethod(const std::string& method, const Options& options)
{
    Cell::Settings settings;
    settings.stations = options.users;
    settings.mcs = method == "unicast" ? options.unicastMcs : options.mcs;
    settings.gcrPolicy = method == "gcr-ur" ? "GCR_UR" : (method == "gcr-ba" ? "GCR_BA" : "");
    settings.gcrRetries = ChooseRetries(options);
    Cell cell(settings);
    cell.StartErasures(options.loss);

    Deliveries deliveries(MakeData(options.bytes), options.users);
    if (method == "hedged")
    {
        SendCoded(cell, deliveries);
    }
    else if (method == "unicast")
    {
        SendPlain(cell, cell.GetStationAddresses(), deliveries);
    }
    else
    {
        SendPlain(cell, {Cell::GetGroup()}, deliveries);
    }
    return {method, deliveries.GetDuration(), deliveries.CountComplete(), deliveries.GetShare()};
}

/// @return the duration in seconds, or nothing if no byte was delivered
std::string
FormatSeconds(const Row& row)
{
    return row.duration ? std::to_string(row.duration->GetSeconds()) : "";
}

void
PrintTable(const std::vector<Row>& rows, uint32_t users)
{
    std::cout << "method        seconds  complete users  bytes delivered\n";
    for (const Row& row : rows)
    {
        // Rounded down, so that only a whole delivery reads as 100%.
        const double percent = std::floor(row.delivered * 10'000) / 100;
        std::cout << std::left << std::setw(10) << row.method << std::right << std::setw(11)
                  << FormatSeconds(row) << std::setw(16)
                  << std::to_string(row.complete) + " of " + std::to_string(users) << std::fixed
                  << std::setprecision(2) << std::setw(16) << percent << "%\n";
    }
}

int
Compare(const Flags& flags)
{
    const Options options = ReadOptions(flags);
    CsvFile csv("csv", flags.GetText("csv"));
    csv.AddHeadings({"method", "seconds", "complete", "delivered"});
    std::vector<Row> rows;
    for (const std::string& method : options.methods)
    {
        const Row& row = rows.emplace_back(RunMethod(method, options));
        csv << row.method << FormatSeconds(row) << row.complete << row.delivered;
        csv.EndRow();
    }
    if (!csv.IsStandardOutput())
    {
        PrintTable(rows, options.users);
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
