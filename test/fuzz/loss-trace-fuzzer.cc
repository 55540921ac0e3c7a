/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

/**
 * @file
 * A libFuzzer target for the loss-trace reader. The first line of an input is the format. The rest
 * is read as one file and, split at form feeds, as a folder. From the module's folder:
 *
 *     clang++ -std=c++17 -g -O1 -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all \
 *         test/fuzz/loss-trace-fuzzer.cc model/loss/traces/[lt]*.cc -o loss-trace-fuzzer
 *     ./loss-trace-fuzzer -max_total_time=600 -max_len=512 -malloc_limit_mb=64
 */

#include "../../model/loss/traces/loss-trace-reader.h"

#include <algorithm>
#include <cstdlib>
#include <iostream>
#include <optional>
#include <stdexcept>

using namespace ns3::nc;

namespace
{

/// Few logs and short traces keep the runs fast; more of either reaches no further code.
constexpr std::size_t MAX_LOGS = 4;
constexpr std::size_t MAX_REWRITTEN_PACKETS = 1000;

/// Advice repeats the format, of up to 512 bytes, for each of its choices.
constexpr std::size_t MAX_MESSAGE = 5000;

void
Require(bool holds, const char* invariant)
{
    if (!holds)
    {
        std::cerr << "Broken invariant: " << invariant << std::endl;
        std::abort();
    }
}

bool
IsOneLine(const std::string& text)
{
    return !text.empty() &&
           std::none_of(text.begin(), text.end(), [](unsigned char c) { return c < ' '; });
}

bool
IsMessage(const std::string& text)
{
    const bool namesSource = text.rfind("input", 0) == 0 || text.rfind("--lossTraceFormat", 0) == 0;
    return IsOneLine(text) && namesSource && text.size() < MAX_MESSAGE;
}

/// Run a reader, and check whichever of a trace and a refusal comes of it.
template <typename Reader>
std::optional<LossTrace>
Checked(Reader read)
{
    try
    {
        auto trace = read();
        const auto& rows = trace.received;
        Require(!rows.empty() && rows.size() <= LossTrace::MAX_USERS, "users within the limit");
        Require(!rows[0].empty() && rows[0].size() <= LossTrace::MAX_PACKETS, "packets likewise");
        Require(trace.names.size() == rows.size(), "a name per user");
        for (std::size_t user = 0; user < rows.size(); ++user)
        {
            Require(rows[user].size() == rows[0].size(), "users of equal length");
            Require(IsOneLine(trace.names[user]), "names of one line");
        }
        Require(IsMessage(trace.notice), "a notice of one line that names the file");
        return trace;
    }
    catch (const std::runtime_error& error)
    {
        Require(IsMessage(error.what()), "refusals of one line that names the file");
        return std::nullopt;
    }
}

std::string
CleanTable(const LossTrace& trace)
{
    std::string text = "seq";
    for (std::size_t user = 0; user < trace.received.size(); ++user)
    {
        text += ",user" + std::to_string(user);
    }
    for (std::size_t packet = 0; packet < trace.received[0].size(); ++packet)
    {
        text += '\n' + std::to_string(packet);
        for (const auto& user : trace.received)
        {
            text += user[packet] ? ",1" : ",0";
        }
    }
    return text;
}

/// The same ASCII text as Windows would save it: UTF-16 with CRLF.
std::string
AsOnWindows(const std::string& text)
{
    std::string bytes = "\xFF\xFE";
    for (const char c : text)
    {
        bytes += c == '\n' ? std::string{'\r', '\0', '\n', '\0'} : std::string{c, '\0'};
    }
    return bytes;
}

std::optional<LossTrace>
ReadTable(const std::string& bytes, const std::string& format)
{
    const auto load = [&](std::size_t) { return bytes; };
    return Checked([&] { return ParseLossTrace("input", {}, load, format); });
}

std::optional<LossTrace>
ReadLogs(const std::string& bytes, const std::string& format)
{
    std::vector<std::string> logs(1);
    for (const char c : bytes)
    {
        if (c == '\f' && logs.size() < MAX_LOGS)
        {
            logs.emplace_back();
        }
        else
        {
            logs.back() += c;
        }
    }
    const std::vector<std::string> names(logs.size(), "log");
    const auto load = [&](std::size_t i) { return logs[i]; };
    return Checked([&] { return ParseLossTrace("input", names, load, format); });
}

} // namespace

extern "C" int
LLVMFuzzerTestOneInput(const uint8_t* data, std::size_t size)
{
    const auto* rest = std::find(data, data + size, '\n');
    const std::string format(data, rest);
    const std::string bytes(rest == data + size ? rest : rest + 1, data + size);
    const auto table = ReadTable(bytes, format);
    for (const auto& trace : {table, ReadLogs(bytes, format)})
    {
        if (trace && trace->received[0].size() <= MAX_REWRITTEN_PACKETS)
        {
            const auto again = ReadTable(CleanTable(*trace), "");
            Require(again && again->received == trace->received, "a clean table reads back");
        }
    }
    if (std::all_of(data, data + size, [](uint8_t c) {
            return c >= '\t' && c != '\r' && c < 0x80;
        }))
    {
        const auto other = ReadTable(AsOnWindows(bytes), format);
        Require(table ? other && other->received == table->received && other->names == table->names
                      : !other,
                "encoding and line ends change nothing");
    }
    return 0;
}
