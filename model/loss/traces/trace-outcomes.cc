/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "trace-outcomes.h"

#include <boost/algorithm/cxx11/any_of.hpp>

namespace ns3::nc
{

using boost::algorithm::any_of;

static bool
IsHeaded(const Tally& c, std::initializer_list<const char*> parts)
{
    return any_of(parts, [&c](const char* part) { return boost::icontains(c.heading, part); });
}

static bool
IsHeadedStatus(const Tally& c)
{
    return IsHeaded(c, {"status", "state", "result", "outcome", "errno"});
}

/// Whether a column holds a setting of the radio, which has few values but is no outcome.
static bool
HoldsSetting(const Tally& c)
{
    return c.texts + c.missing == 0 &&
           (IsOneOf(c.heading, "channel freq frequency band bw bandwidth antenna gateway") ||
            IsOneOf(c.heading, "rate datarate dr sf mcs txpower port fport"));
}

/// Whether a column of unknown meaning repeats a few values, such as 200 and 408.
static bool
HoldsCodes(const Tally& c)
{
    return c.role == Role::UNKNOWN && !c.heading.empty() && c.codes.size() <= 4 &&
           2 * c.codes.size() <= c.cells;
}

bool
ResemblesOutcome(const Tally& c, const ColumnSurvey& survey, const TraceFormat& format)
{
    const bool counts = c.MayCount() && (c.others > 0 || c.index == 0);
    // What never changes for one user may be its name, unless the heading or the word says more.
    const bool varies = c.changes > 0 || (c.texts > 0 && c.zeros > 0) ||
                        (IsHeadedStatus(c) && c.words.size() + c.codes.size() > 1);
    if (c.role == Role::USER || counts || !varies || HoldsSetting(c))
    {
        return false;
    }
    // Numbers are more often something else, so an owner who gives a format is not asked.
    const bool isOpen = format.pairs.empty();
    const bool isTwofold = c.missing > 0 || (c.role == Role::UNKNOWN && c.marks == c.cells);
    return c.texts > 0 || IsHeadedStatus(c) || (isTwofold && (isOpen || survey.user)) ||
           (HoldsCodes(c) && isOpen);
}

bool
CouldBeOutcome(const Tally& c)
{
    const bool isClock = c.OnlyRises() && (c.IsTime() || c.MayCount() || c.counts == 0) &&
                         c.role != Role::MEASURE && c.changes > 0 && c.others > 0;
    const bool isLabel = (c.role == Role::USER || c.role == Role::INDEX) && c.changes == 0;
    const bool isRowNumber = c.role == Role::INDEX && c.OnlyRises();
    return !isClock && !isLabel && !isRowNumber;
}

bool
MayMarkLossWithOne(const Tally& c, const TraceFormat& format)
{
    // A status of 0 often means that all is well.
    return (IsHeadedStatus(c) && c.counts == c.cells && format.pairs.empty()) ||
           (IsHeaded(c, {"lost", "loss", "drop", "erase", "missed", "error", "fail", "timeout"}) &&
            !IsHeaded(c, {"lossy", "lossless"}));
}

bool
AreLostWordsClear(const Tally& c, const TraceFormat& format)
{
    const auto isOther = [&format](const auto& cell) { return !format.HasWord(cell); };
    auto kinds = std::count_if(c.words.begin(), c.words.end(), isOther);
    // Measurements such as "OK 12 ms" are all of one kind. But "E8" is a word of its own if the
    // format names "E7".
    bool hasMeasurement = false;
    for (const auto& code : c.codes)
    {
        const auto isAlike = [&code](const auto& word) {
            return !IsValue(word) && WithoutDigits(word) == WithoutDigits(code);
        };
        const bool isWord = HoldsCodes(c) || any_of(format.words, isAlike);
        kinds += isOther(code) && isWord;
        hasMeasurement |= isOther(code) && !isWord;
    }
    return kinds + hasMeasurement <= 1;
}

} // namespace ns3::nc
