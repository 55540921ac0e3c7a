/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "trace-format.h"

namespace ns3::nc
{

std::string
JoinWithColons(const std::vector<std::string>& words)
{
    std::string text;
    for (const auto& word : words)
    {
        text.append(&word == &words[0] ? "" : ":").append(word);
    }
    return text;
}

/// Store one pair in \p format.
/// @return whether the pair is valid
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
        format.flow = JoinWithColons({values.begin(), values.end()});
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

} // namespace ns3::nc
