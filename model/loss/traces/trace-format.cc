/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "trace-format.h"

#include <tuple>

namespace ns3::nc
{

/// Take over one pair of a format. @return whether it is valid
static bool
Apply(TraceFormat& format, const std::string& key, const Cells& values)
{
    const std::string value(values[0]);
    if (key == "received" || key == "lost")
    {
        format.marks = value;
        format.words.assign(values.begin() + 1, values.end());
        if (key == "lost" && value != "none")
        {
            format.onesAreLost = true;
        }
        return value != "none" || format.words.empty();
    }
    if (key == "flow")
    {
        // An IPv6 address has colons.
        format.flow = boost::join(std::vector<std::string>(values.begin(), values.end()), ":");
        return true;
    }
    const auto bits = ParseCount(value).value_or(0);
    if (key == "sequence" || key == "user")
    {
        (key == "user" ? format.user : format.sequence) = value;
    }
    else if (key == "ones" && IsOneOf(value, "lost received"))
    {
        format.onesAreLost = IsOneOf(value, "lost");
    }
    else if (key == "wrap" && bits >= 1 && bits <= 48)
    {
        format.cycle = int64_t{1} << bits;
    }
    else
    {
        return false;
    }
    return values.size() == 1;
}

TraceFormat
ParseTraceFormat(const std::string& text)
{
    TraceFormat format;
    for (const auto pair : SplitCells(text, ','))
    {
        const auto parts = SplitCells(pair, ':');
        const auto key = boost::to_lower_copy(std::string(parts.empty() ? "" : parts[0]));
        if (parts.size() < 2 || parts[1].empty() ||
            !Apply(format, key, {parts.begin() + 1, parts.end()}))
        {
            Refuse("--lossTraceFormat",
                   0,
                   Excerpt(pair) +
                       " is none of sequence:COLUMN, user:COLUMN, received:COLUMN, "
                       "lost:COLUMN, received:COLUMN:WORD, lost:COLUMN:WORD, ones:lost, "
                       "ones:received, flow:NUMBER and wrap:BITS (1 to 48)");
        }
        const auto has = [&format](const char* name) { return format.pairs.count(name) != 0; };
        if (format.pairs.emplace(key, pair).first->second != pair ||
            (has("lost") && has("received")) ||
            (has("ones") && (has("lost") || !format.words.empty())))
        {
            Refuse("--lossTraceFormat", 0, Excerpt(pair) + " conflicts with an earlier pair");
        }
    }
    return format;
}

bool
TraceFormat::HasWord(std::string_view cell) const
{
    return std::any_of(words.begin(), words.end(), [cell](const auto& word) {
        return IsSameWord(word, cell) || (word == EMPTY_WORD && IsMissing(cell));
    });
}

bool
TraceFormat::Names(std::string_view heading) const
{
    return !heading.empty() && (boost::iequals(heading, sequence) ||
                                boost::iequals(heading, user) || boost::iequals(heading, marks));
}

std::string
TraceFormat::Advise(const std::vector<Choice>& choices) const
{
    // The keys that speak of marks replace each other.
    const auto topicOf = [](std::string_view key) {
        return IsOneOf(key, "received lost ones") ? "marks" : key;
    };
    std::string text;
    for (const auto& choice : choices)
    {
        text += (text.empty() ? "; add" : ", or") + std::string(" --lossTraceFormat=");
        const auto added = SplitCells(choice.pairs, ',');
        for (const auto& given : pairs)
        {
            const auto replaces = [&](std::string_view pair) {
                return topicOf(pair.substr(0, pair.find(':'))) == topicOf(given.first);
            };
            const auto* quote = boost::contains(given.second, ",") ? "\"" : "";
            const bool isKept = std::none_of(added.begin(), added.end(), replaces);
            text += isKept ? quote + given.second + quote + "," : "";
        }
        text += choice.pairs + " " + choice.condition;
    }
    return text;
}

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
