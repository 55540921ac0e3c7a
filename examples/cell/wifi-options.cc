/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "wifi-options.h"

#include "ns3/nc-messages.h"

#include <filesystem>

namespace ns3::nc::cell
{

namespace fs = std::filesystem;

/// An access point can number 2,007 stations, and one of them may be a relay.
constexpr uint32_t MOST_STATIONS = 2006;

void
WifiOptions::Declare(cli::Flags& flags)
{
    flags.Add("feedbackPath",
              "in-band",
              "in-band shares the air with the data; out-of-band is free");
    flags.Add("feedbackDelayMs", "0", "Milliseconds added to the journey of every report");
    CellSettings::Declare(flags);
    flags.Add("pcap", "none", "A prefix for a capture at the source, of the last run");
    flags.Add("processor",
              "none",
              "The processor of each user and relay: a name such as pi2, or nanoseconds for each "
              "byte that is multiplied and added");
    flags.Add("sourceProcessor", "none", "Likewise, the processor of the source");
    flags.Overrule("ns3::CodedBroadcastProcessor::NsPerByte");
}

void
WifiOptions::Read(cli::Flags& flags)
{
    inBand = flags.GetChoice("feedbackPath", {"in-band", "out-of-band"}) == 0;
    feedbackDelay = Seconds(flags.GetReal("feedbackDelayMs", 0, 1000) / 1000);
    cell = CellSettings::Read(flags);
    const auto readProcessor = [&](const std::string& name, CodedBroadcastProcessorHelper& helper) {
        flags.Blame({name}, [&] { helper = CodedBroadcastProcessorHelper(flags.GetText(name)); });
    };
    readProcessor("processor", processor);
    readProcessor("sourceProcessor", sourceProcessor);
    if (cell.hall && flags.IsChanged("lossTrace"))
    {
        flags.Refuse("radius", "does not go with --lossTrace, which decides every loss");
    }
    if (cell.HasAccessPoint() && flags.GetWhole("users", 1, MAX_USERS) > MOST_STATIONS)
    {
        flags.Refuse("users",
                     "an access point takes at most " + std::to_string(MOST_STATIONS) +
                         " users; --cell=adhoc takes more");
    }
    const std::string pcap = flags.GetPath("pcap");
    if (std::error_code error;
        !pcap.empty() && !fs::is_directory(fs::absolute(pcap).parent_path(), error))
    {
        flags.Refuse("pcap", "must be in a folder that exists");
    }
}

} // namespace ns3::nc::cell
