/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_TRACE_FORMAT_H
#define NC_TRACE_FORMAT_H

#include "trace-text.h"

#include <map>

namespace ns3::nc
{

/// One way to settle a doubt, which a refusal offers.
struct Choice
{
    std::string pairs;     ///< To add to the format
    std::string condition; ///< When they are right
};

/// The most choices of one kind that a refusal offers.
constexpr std::size_t MAX_CHOICES = 5;

/// The word of a format that stands for a cell with no value.
inline const std::string EMPTY_WORD = "empty";

/// The end of a refusal that no format can mend.
inline const std::string NO_TRACE = ", so this is no trace of packets";

/// The end of advice whose choices may all be wrong.
inline const std::string OTHERWISE = "; otherwise the rows do not show which packets were lost";

/// What the owner of a trace says about it. A column is a heading, a number from 1, or "none".
struct TraceFormat
{
    /// @return whether \p cell is one of the #words
    bool HasWord(std::string_view cell) const;

    /// @return whether \p heading is given as a column
    bool Names(std::string_view heading) const;

    /// @return the end of a refusal: for each choice, the whole flag and when to use it
    std::string Advise(const std::vector<Choice>& choices) const;

    std::string sequence;            ///< The column that numbers the packets; empty if not given
    std::string user;                ///< The column that names the user
    std::string marks;               ///< The column that says whether a packet was received
    std::vector<std::string> words;  ///< If any: they stand for 1 there, and all other cells for 0
    std::optional<bool> onesAreLost; ///< Whether 1 marks a loss
    std::string flow;                ///< The flow of MGEN to read
    int64_t cycle{0};                ///< The number at which the counter wraps, or 0
    std::map<std::string, std::string> pairs; ///< By key, as they were written
};

/// @return \p words as a format writes them
std::string JoinWithColons(const std::vector<std::string>& words);

/// @throws std::runtime_error unless \p text is empty or valid key:value pairs between commas
TraceFormat ParseTraceFormat(const std::string& text);

} // namespace ns3::nc

#endif // NC_TRACE_FORMAT_H
