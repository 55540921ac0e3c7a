/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "trace-headings.h"

#include "trace-text.h"

#include <tuple>

namespace ns3::nc
{

Role
RoleOf(std::string_view heading)
{
    // A heading is one of the stems, with an optional word before it and another after it.
    static const char* const number = "no nr num number id index idx counter";
    static const char* const packet = "is was packet pkt frame crc fcs rx";
    static const std::tuple<Role, const char*, const char*, const char*> families[] = {
        {Role::SEQUENCE, "", "seq sequence sn fcnt", number},
        {Role::PACKET, "", "packet pkt frame slot counter", number},
        {Role::INDEX, "", "id idx index no nr num number row line unnamed0", ""},
        {Role::ASIDE, "rx tx frame", "time timestamp", "s ms us ns sec epoch relative"},
        {Role::ASIDE, "", "t ts tms ms sec second elapsed date datetime note comment remark", "s"},
        {Role::MEASURE, "", "rssi snr lqi signal rtt latency delay", "db dbm ms"},
        {Role::MEASURE, "frame", "len length size bytes ttl protocol info", ""},
        {Role::USER, "rx", "user receiver rx node station device client sink host", "id name"},
        {Role::RECEIVED, packet, "received recv rcvd heard delivered success ok", "flag"},
        {Role::LOST, packet, "lost loss dropped drop erased erasure missed missing", "flag"},
    };
    // "Seq. No", "seq_no" and "Time (s)" come down to "seqno", "seqno" and "time".
    auto word = boost::to_lower_copy(std::string(heading.substr(0, heading.find_first_of("(["))));
    word.erase(std::remove_if(word.begin(), word.end(), boost::is_any_of(" _-.:?#")), word.end());
    if (heading == "#" || heading == "frame.number") // tshark counts what it captured
    {
        return heading == "#" ? Role::INDEX : Role::ASIDE;
    }
    for (const auto& [role, before, stems, after] : families)
    {
        for (const auto stem : SplitCells(word.empty() ? "" : stems, ' '))
        {
            const auto at = word.rfind(stem);
            const auto end = at + stem.size();
            const bool fits =
                at != word.npos && (end == word.size() || IsOneOf(word.substr(end), after));
            const bool isExact = fits && (at == 0 || IsOneOf(word.substr(0, at), before));
            if (isExact || (fits && boost::starts_with(stem, "seq")))
            {
                return isExact ? role : Role::PACKET; // such as "wlan.seq", but also "last_seq"
            }
        }
    }
    return Role::UNKNOWN;
}

} // namespace ns3::nc
