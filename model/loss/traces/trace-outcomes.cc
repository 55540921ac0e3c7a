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
    if (c.role == Role::USER || counts || !varies)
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
IsNoOutcome(const Tally& c)
{
    // Radios report the signal level in a byte. The row of a lost packet would have 0, -1 or a
    // word.
    const bool isLevel = c.heading.empty() && c.counts == c.cells && c.lowest >= 1 &&
                         c.highest <= 255 && c.codes.size() == Tally::MAX_CODES;
    const bool isClock = c.OnlyRises() && (c.IsTime() || c.MayCount() || c.counts == 0);
    return c.role == Role::USER || c.role == Role::INDEX || isLevel ||
           (isClock && c.role != Role::MEASURE && c.changes > 0 && c.others > 0);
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
    const auto countOthers = [&format](const auto& cells) {
        const auto isOther = [&format](const auto& cell) { return !format.HasWord(cell); };
        return std::count_if(cells.begin(), cells.end(), isOther);
    };
    // Measurements all say the same, that the packet arrived.
    const auto codes = countOthers(c.codes);
    return countOthers(c.words) + (HoldsCodes(c) || codes == 0 ? codes : 1) <= 1;
}

std::vector<Choice>
OfferOutcomes(const std::vector<Tally>& columns,
              const ColumnSurvey& survey,
              const TraceFormat& format)
{
    const auto& first = columns[0];
    const auto column = columns.size() == 1 ? std::to_string(first.index + 1) : "COLUMN";
    std::vector<Choice> choices{
        {"lost:" + column + ":WORD", "with each WORD or number that means lost"},
        {"received:" + column + ":WORD", "with each that means received"}};
    const auto isAlike = [&first](const Tally& c) {
        const auto shares = [](const auto& a, const auto& b) {
            return std::find_first_of(a.begin(), a.end(), b.begin(), b.end()) != a.end();
        };
        return c.index != first.index && c.role == Role::UNKNOWN && !c.OnlyRises() &&
               (shares(c.words, first.words) || shares(c.codes, first.codes));
    };
    if (!survey.inFolder && !survey.user && format.user.empty())
    {
        if (any_of(survey.tallies, isAlike))
        {
            choices.push_back({"lost:all:WORD", "if each user has a column"});
        }
        if (columns.size() == 1)
        {
            choices.push_back({"user:" + column, "if it names the users"});
        }
    }
    return choices;
}

std::string
ShowColumns(const std::vector<Tally>& columns)
{
    constexpr std::size_t most = 3;
    std::string text = columns[0].Show();
    for (std::size_t i = 1; i < std::min(columns.size(), most); ++i)
    {
        text += " or " + columns[i].Show();
    }
    return text + (columns.size() > most ? " or a later one" : "");
}

} // namespace ns3::nc
