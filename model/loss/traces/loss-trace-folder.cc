/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "loss-trace-folder.h"

#include "loss-trace-log.h"

#include <algorithm>
#include <limits>
#include <stdexcept>
#include <utility>

namespace ns3::nc
{
namespace
{

/// A longer run of packets that nobody heard is put down to a wrong number, and refused.
constexpr std::size_t MAX_SILENCE = 100'000;

/// A run of this length gets a notice.
constexpr std::size_t NOTABLE_SILENCE = 100;

/// The logs read so far, and the numbers that they span.
struct Folder
{
    std::string name;                                      ///< What messages call it
    std::vector<std::string> paths;                        ///< What messages call each log
    std::vector<ReceiverLog> logs;                         ///< One per user
    uint64_t lowest{std::numeric_limits<uint64_t>::max()}; ///< The number of the first packet
    uint64_t highest{0};                                   ///< The number of the last packet
};

[[noreturn]] void
Fail(const std::string& path, std::size_t line, const std::string& cause)
{
    throw std::runtime_error(Locate(path, line, cause));
}

/// Widen the span to take in the latest log, unless that would pass a limit.
void
Widen(Folder& folder, std::size_t users)
{
    const auto& log = folder.logs.back();
    if (log.heard.empty())
    {
        return;
    }
    const auto line = log.highest.sequence > folder.highest ? log.highest.line : log.lowest.line;
    folder.lowest = std::min(folder.lowest, log.lowest.sequence);
    folder.highest = std::max(folder.highest, log.highest.sequence);
    const auto limit = std::min<uint64_t>(LossTrace::MAX_PACKETS, LossTrace::MAX_ENTRIES / users);
    if (folder.highest - folder.lowest >= limit)
    {
        Fail(folder.paths.back(),
             line,
             "the logs' sequence numbers run from " + std::to_string(folder.lowest) + " to " +
                 std::to_string(folder.highest) + ", but a trace of " + std::to_string(users) +
                 " users may have at most " + std::to_string(limit) + " packets");
    }
}

/// Text without frames is a user who heard nothing only if it is a header. Otherwise it is no log.
void
RequireOnlyLogs(const Folder& folder)
{
    for (std::size_t i = 0; i < folder.logs.size(); ++i)
    {
        const auto& log = folder.logs[i];
        const auto sharesHeading = [&log](const ReceiverLog& other) {
            return !other.heard.empty() && other.heading == log.heading;
        };
        const bool bareHeader = log.namesSequence && log.skipNotice.empty() &&
                                std::count(log.heading.begin(), log.heading.end(), ' ') <= 1;
        if (log.heard.empty() && !log.heading.empty() && !bareHeader &&
            std::none_of(folder.logs.begin(), folder.logs.end(), sharesHeading))
        {
            Fail(folder.paths[i],
                 log.headingLine,
                 "there is text but no sequence number; move the file out of the folder, or empty "
                 "it if it is a user who heard nothing");
        }
    }
}

/// For each packet of the span, whether any log has it.
std::vector<bool>
HeardByAnyone(const Folder& folder)
{
    std::vector<bool> anyone(folder.highest - folder.lowest + 1);
    for (const auto& log : folder.logs)
    {
        for (std::size_t i = 0; i < log.heard.size(); ++i)
        {
            const auto packet = log.lowest.sequence - folder.lowest + i;
            if (!anyone[packet] && log.heard[i])
            {
                anyone[packet] = true;
            }
        }
    }
    return anyone;
}

/// Take a log's entries, and extend them over the whole span with losses.
std::vector<bool>
TakeAligned(ReceiverLog& log, const Folder& folder)
{
    auto row = std::move(log.heard);
    if (!row.empty())
    {
        row.insert(row.begin(), log.lowest.sequence - folder.lowest, false);
    }
    row.reserve(folder.highest - folder.lowest + 1); // exactly, where resizing alone would double
    row.resize(folder.highest - folder.lowest + 1);
    return row;
}

/// Refuse or point out packets that nobody heard, which is how a stray number or a time shows.
void
CheckSilence(const Folder& folder, std::vector<std::string>& notices)
{
    const auto anyone = HeardByAnyone(folder);
    std::size_t run = 0;
    std::size_t longest = 0;
    std::size_t end = 0;
    std::size_t silent = 0;
    for (std::size_t i = 0; i < anyone.size(); ++i)
    {
        run = anyone[i] ? 0 : run + 1;
        silent += anyone[i] ? 0 : 1;
        if (run > longest)
        {
            longest = run;
            end = i + 1;
        }
    }

    const auto next = folder.lowest + end;
    const auto gap = "no log has a frame between " + std::to_string(next - longest - 1) + " and " +
                     std::to_string(next);
    if (longest > MAX_SILENCE)
    {
        const auto log =
            std::find_if(folder.logs.begin(), folder.logs.end(), [next](const auto& l) {
                const auto index = next - l.lowest.sequence;
                return index < l.heard.size() && l.heard[index];
            });
        const auto& frame = log->lowest.sequence == next ? log->lowest : log->highest;
        Fail(folder.paths[log - folder.logs.begin()],
             frame.sequence == next ? frame.line : 0,
             gap + ", and at most " + std::to_string(MAX_SILENCE) +
                 " in a row may be lost by all; remove a stray number, or put the sequence number "
                 "first");
    }
    if (longest >= NOTABLE_SILENCE || 2 * silent >= anyone.size())
    {
        notices.push_back(Locate(folder.name,
                                 0,
                                 std::to_string(silent) + " of " + std::to_string(anyone.size()) +
                                     " packets are taken as lost by all: " + gap));
    }
}

/// Pass on the first log's notice of one kind, with a count of the others.
void
Summarise(const Folder& folder, std::string ReceiverLog::* kind, std::vector<std::string>& notices)
{
    const auto has = [kind](const ReceiverLog& log) { return !(log.*kind).empty(); };
    const auto first = std::find_if(folder.logs.begin(), folder.logs.end(), has);
    if (first != folder.logs.end())
    {
        const auto others = std::count_if(first + 1, folder.logs.end(), has);
        notices.push_back(
            (*first).*kind +
            (others == 0 ? "" : " (likewise in " + std::to_string(others) + " more)"));
    }
}

} // namespace

LossTrace
MergeReceiverLogs(const std::string& folderName,
                  const std::vector<std::string>& names,
                  const std::function<std::string(std::size_t)>& load)
{
    if (names.empty())
    {
        Fail(
            folderName,
            0,
            "there are no receiver logs here; give the folder that directly holds a file per user");
    }
    if (names.size() > LossTrace::MAX_USERS)
    {
        Fail(folderName,
             0,
             "a trace may have at most " + std::to_string(LossTrace::MAX_USERS) +
                 " users, a file each");
    }

    Folder folder;
    folder.name = folderName;
    const auto prefix =
        folderName.empty() || folderName.back() == '/' ? folderName : folderName + '/';
    for (std::size_t user = 0; user < names.size(); ++user)
    {
        folder.paths.push_back(prefix + names[user]);
        TextFile file(folder.paths.back(), load(user));
        folder.logs.push_back(ReadReceiverLog(file));
        Widen(folder, names.size());
    }
    RequireOnlyLogs(folder);
    if (folder.lowest > folder.highest)
    {
        Fail(folderName, 0, "no log has a frame, so the number of packets is unknown");
    }

    LossTrace trace;
    CheckSilence(folder, trace.notices);
    if (folder.lowest != 0)
    {
        trace.notices.push_back(Locate(folderName,
                                       0,
                                       "numbering is taken to start at " +
                                           std::to_string(folder.lowest) +
                                           ", the lowest number in any log"));
    }
    Summarise(folder, &ReceiverLog::skipNotice, trace.notices);
    Summarise(folder, &ReceiverLog::orderNotice, trace.notices);
    for (std::size_t user = 0; user < names.size(); ++user)
    {
        trace.names.push_back(OneLine(names[user]));
        trace.received.push_back(TakeAligned(folder.logs[user], folder));
    }
    return trace;
}

} // namespace ns3::nc
