/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_LOSS_TRACE_SAMPLES_H
#define NC_LOSS_TRACE_SAMPLES_H

#include "../model/loss/traces/loss-trace-reader.h"

#include <boost/algorithm/string/join.hpp>
#include <boost/algorithm/string/split.hpp>

namespace ns3::nc::test
{

using Strings = std::vector<std::string>;

/// The users of the trace that most cases spell in different ways.
inline const std::string BITS = "1101 0110";

inline std::string
Join(const Strings& parts)
{
    return boost::join(parts, " ");
}

/// A word of 1 and 0 per user.
inline std::string
Bits(const LossTrace& trace)
{
    Strings words;
    for (const auto& user : trace.received)
    {
        words.emplace_back();
        for (const bool received : user)
        {
            words.back() += received ? '1' : '0';
        }
    }
    return Join(words);
}

/// One file, named "t.csv".
inline LossTrace
Table(const std::string& bytes, const std::string& format = "")
{
    return ParseLossTrace("t.csv", {}, [&](std::size_t) { return bytes; }, format);
}

/// Logs named a, b, c and so on, in the folder "run".
inline LossTrace
Logs(const Strings& contents, const std::string& format = "")
{
    Strings names;
    while (names.size() < contents.size())
    {
        names.emplace_back(1, static_cast<char>('a' + names.size() % 26));
    }
    return ParseLossTrace("run", names, [&](std::size_t i) { return contents[i]; }, format);
}

/// Read one file or, if \p text has a bar between its files, a folder.
inline LossTrace
Read(const std::string& text, const std::string& format = "")
{
    Strings files;
    boost::split(files, text, [](char c) { return c == '|'; });
    return files.size() == 1 ? Table(text, format) : Logs(files, format);
}

} // namespace ns3::nc::test

#endif // NC_LOSS_TRACE_SAMPLES_H
