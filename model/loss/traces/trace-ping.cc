/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "trace-recorder.h"

#include <map>
#include <utility>

namespace ns3::nc
{

using boost::contains;

bool
IsPing(const TextFile& file)
{
    const auto start =
        std::string_view(file.contents).substr(0, file.Next(file.Next(file.Next())).end - 1);
    return contains(start, ") bytes of data") ||
           (contains(start, " data bytes") && contains(start, "PING")) ||
           contains(start, ": icmp_seq=");
}

void
ReadPing(const TextFile& file, const std::string& user, Recorder& recorder)
{
    // The first user exists even if no host replies.
    const auto first = recorder.AddUser(user, file.name);
    std::map<std::string_view, std::size_t> hosts;
    std::string_view firstHost;
    bool fromStart = false;
    for (auto line = file.Next(); line.number != 0; line = file.Next(line))
    {
        const auto text = line.text;
        const auto at = std::min({text.find("seq="), text.find("req="), text.find("seq ")});
        const auto rest = at == text.npos ? text : text.substr(at + 4);
        const auto number = ParseCount(rest.substr(0, rest.find(' ')));
        // An error such as "Destination Host Unreachable" has a number too, but no hop limit.
        if (contains(text, "ttl=") || contains(text, "hlim=") || contains(text, "time="))
        {
            auto host = text.substr(0, text.rfind(' ', at) + 1);
            host = host.substr(0, host.find_last_not_of(" :,)") + 1);
            host = host.substr(host.find_last_of(" (") + 1);
            if (!number || at == text.npos || host.empty())
            {
                Refuse(file.name, line.number, "this reply to ping lacks its host or number");
            }
            const auto [entry, isNew] = hosts.try_emplace(host, first);
            if (isNew && hosts.size() > 1)
            {
                entry->second = recorder.AddUser(std::string(host), file.name);
                recorder.logs[first].name = OneLine(std::string(firstHost));
            }
            firstHost = hosts.size() == 1 ? host : firstHost;
            recorder.Add(entry->second, number, true, line.number);
        }
        else if (number && at != text.npos)
        {
            recorder.AddSent(*number);
        }
        else if (number > 0 && fromStart && contains(text, " packets transmitted"))
        {
            // The ping of Linux counts from 1. Those that write "packets received" count from 0.
            const int start = contains(text, " packets received") ? 0 : 1;
            recorder.AddSent(start);
            recorder.AddSent(start + *number - 1);
        }
        else if (text.substr(0, 4) == "PING" && std::exchange(fromStart, true))
        {
            Refuse(file.name, line.number, "a second run of ping starts; keep one in each file");
        }
    }
}

} // namespace ns3::nc
