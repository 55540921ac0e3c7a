/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "trace-recorder.h"

#include <cmath>
#include <cstdint>

namespace ns3::nc
{

using std::to_string;

/// A packet further than this behind the highest so far is not late, but from another count.
constexpr int64_t MAX_LATENESS = 32;

/// A log that ends further behind than this may have wrapped just before its end.
constexpr int64_t MAX_FINAL_LATENESS = 6;

/// A trace with so many more packets than 100 for each row is put down to a stray number.
constexpr int64_t MAX_SILENCE = 100'000;

static int64_t
Modulo(int64_t number, int64_t cycle)
{
    return (number % cycle + cycle) % cycle;
}

static std::string
AdviseWrap(const UserLog& log, const TraceFormat& format)
{
    const int bits = std::ilogb(std::max<int64_t>(log.highest, 1)) + 1;
    const bool isNew = format.cycle == 0 && bits <= 48;
    return (isNew ? format.Advise({{"wrap:" + to_string(bits), "if the counter wraps"}}) + ", or"
                  : ";") +
           " keep one sender's run and sort it" + OTHERWISE;
}

static void
RequireWithinLimit(const UserLog& log, std::size_t line, int64_t packets, std::size_t users)
{
    const auto limit = std::min<int64_t>(LossTrace::MAX_PACKETS, LossTrace::MAX_ENTRIES / users);
    if (packets > limit)
    {
        Refuse(log.file,
               line,
               "a trace of " + to_string(users) + " user(s) may have at most " + to_string(limit) +
                   " packets, not " + to_string(packets));
    }
}

/// A log cannot show in which cycle it starts, so choose the cycles that give the shortest trace.
static void
AlignCycles(std::vector<UserLog>& logs, int64_t cycle)
{
    std::pair<int64_t, int64_t> best{INT64_MAX, 0}; // the length and the start
    for (const auto& origin : logs)
    {
        int64_t length = 0;
        for (const auto& log : logs)
        {
            const auto end = Modulo(log.lowest - origin.lowest, cycle) + log.highest - log.lowest;
            length = std::max(length, log.rows == 0 ? 0 : end);
        }
        best = std::min(best, {length, Modulo(origin.lowest, cycle)});
    }
    for (auto& log : logs)
    {
        const auto shift = best.second + Modulo(log.lowest - best.second, cycle) - log.lowest;
        log.lowest += shift;
        log.highest += shift;
    }
}

/// @return a remark on repeated and late rows, if there are some but not too many
static std::string
CheckOrder(const UserLog& log, const TraceFormat& format)
{
    const auto odd = to_string(log.repeats) + " repeated and " + to_string(log.late) + " late";
    const bool wraps =
        log.late > std::max<std::size_t>(2, log.rows / 10) || log.behind > MAX_FINAL_LATENESS;
    const auto& ifRepeated = log.doubts.ifRepeated;
    if (wraps || (!ifRepeated.empty() && log.repeats > std::max<std::size_t>(2, log.rows / 2)))
    {
        Refuse(log.file,
               log.oddLine,
               odd + " rows are too many for one count" +
                   (wraps ? AdviseWrap(log, format) : ifRepeated));
    }
    return log.oddLine == 0 ? "" : "; " + Excerpt(log.name) + " has " + odd + " row(s)";
}

/// Whether a log shows that it has no rows for lost packets. One that is only a little shorter than
/// the others does not, because it may have been stopped earlier.
static bool
LeavesOutLosses(const UserLog& log, int64_t packets)
{
    return std::find(log.received.begin(), log.received.end(), false) != log.received.end() ||
           2 * static_cast<int64_t>(log.received.size()) <= packets;
}

/// End the trace where its shortest log ends. @return a remark, if that leaves out some rows
static std::string
CutToShortest(const std::vector<UserLog>& logs, int64_t& packets)
{
    std::string remark;
    for (const auto& log : logs)
    {
        if (log.rows > 0 && static_cast<int64_t>(log.rows) < packets)
        {
            packets = static_cast<int64_t>(log.rows);
            remark = "; the trace ends with the shortest log, " + Excerpt(log.name);
        }
    }
    return remark;
}

std::size_t
Recorder::AddUser(const std::string& name, const std::string& file, const Doubts& doubts)
{
    if (std::max(files, logs.size() + 1) > LossTrace::MAX_USERS)
    {
        Refuse(file, 0, "a trace may have at most " + to_string(LossTrace::MAX_USERS) + " users");
    }
    logs.push_back({OneLine(name), file, doubts, {}});
    return logs.size() - 1;
}

void
Recorder::Add(std::size_t user, std::optional<int64_t> number, bool received, std::size_t line)
{
    auto& log = logs[user];
    const auto cycle = format.cycle;
    if (cycle != 0 && number.value_or(cycle) >= cycle)
    {
        Refuse(log.file, line, "this wrap needs sequence numbers below " + to_string(cycle));
    }
    if (log.rows++ == 0)
    {
        log.lowest = number.value_or(0);
        log.highest = log.lowest - 1;
    }
    const auto lateness = std::min(MAX_LATENESS, cycle / 16);
    auto rise = number ? *number - log.highest : 1;
    rise = cycle == 0 ? rise : Modulo(rise + lateness, cycle) - lateness;
    const auto& ifIncomplete = log.doubts.ifIncomplete;
    if (rise < -MAX_LATENESS || (rise != 1 && !ifIncomplete.empty()))
    {
        Refuse(log.file,
               line,
               "the sequence number goes from " + to_string(log.highest) + " to " +
                   to_string(*number) + (rise < -MAX_LATENESS ? "" : ifIncomplete) +
                   (rise < 0 ? AdviseWrap(log, format) : ""));
    }
    log.repeats += rise == 0;
    log.late += rise < 0;
    log.oddLine = rise <= 0 && log.oddLine == 0 ? line : log.oddLine;
    log.lastLine = rise > 0 ? line : log.lastLine;
    log.behind = -rise;

    const auto packet = log.highest + rise;
    const auto earlier = std::max<int64_t>(log.lowest - packet, 0);
    log.lowest -= earlier;
    log.highest = std::max(log.highest, packet);
    longest = std::max(longest, log.highest - log.lowest + 1);
    RequireWithinLimit(log, line, longest, std::max(files, logs.size()));
    log.received.insert(log.received.begin(), earlier, false);
    log.received.resize(log.highest - log.lowest + 1);
    log.received[packet - log.lowest] = received || log.received[packet - log.lowest];
}

void
Recorder::AddSent(int64_t number)
{
    sent.insert(number);
    if (sent.size() > 2)
    {
        sent.erase(std::next(sent.begin()));
    }
}

LossTrace
Recorder::Finish(const std::string& path)
{
    if (longest == 0)
    {
        Refuse(path, 0, "no log has a frame, so the number of packets is unknown");
    }
    LossTrace trace;
    for (const auto& log : logs)
    {
        const auto remark = CheckOrder(log, format);
        trace.notice = trace.notice.empty() ? remark : trace.notice;
    }
    if (format.cycle != 0)
    {
        AlignCycles(logs, format.cycle);
        sent.clear();
        trace.notice += "; nobody is taken to miss a whole cycle of the counter";
    }
    const UserLog* last = nullptr;
    int64_t rows = 0;
    for (const auto& log : logs)
    {
        if (log.rows > 0)
        {
            AddSent(log.lowest);
            AddSent(log.highest);
            last = !last || log.highest > last->highest ? &log : last;
            rows += static_cast<int64_t>(log.rows);
        }
    }
    const auto lowest = *sent.begin();
    auto packets = *sent.rbegin() - lowest + 1;
    RequireWithinLimit(*last, last->lastLine, packets, logs.size());
    if (packets > MAX_SILENCE + 100 * rows)
    {
        Refuse(last->file,
               last->lastLine,
               "only " + to_string(rows) + " rows span the numbers " + to_string(lowest) + " to " +
                   to_string(*sent.rbegin()) + "; remove a stray number" + OTHERWISE);
    }
    trace.notice += lowest == 0 ? "" : "; the numbers start at " + to_string(lowest);
    trace.notice += format.sequence == "none" ? CutToShortest(logs, packets) : "";
    const auto showsLoss = [packets](const UserLog& log) { return LeavesOutLosses(log, packets); };
    if (!last->doubts.ifGapless.empty() && std::none_of(logs.begin(), logs.end(), showsLoss))
    {
        Refuse(path, 0, last->doubts.ifGapless);
    }
    for (auto& log : logs)
    {
        if (!log.doubts.ifIncomplete.empty() && static_cast<int64_t>(log.rows) != packets)
        {
            Refuse(log.file,
                   log.lastLine,
                   Excerpt(log.name) + " has " + to_string(log.rows) + " of the " +
                       to_string(packets) + " packets" + log.doubts.ifIncomplete);
        }
        log.received.reserve(packets);
        log.received.insert(log.received.begin(), log.rows == 0 ? 0 : log.lowest - lowest, false);
        log.received.resize(packets);
        trace.names.push_back(log.name);
        trace.received.push_back(std::move(log.received));
    }
    return trace;
}

} // namespace ns3::nc
