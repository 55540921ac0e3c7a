/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "trace-advice.h"

namespace ns3::nc
{

std::vector<Choice>
operator+(std::vector<Choice> choices, const Choice& last)
{
    choices.push_back(last);
    return choices;
}

std::string
PairOf(const std::string& key, const Tally& c)
{
    return key + ":" + std::to_string(c.index + 1);
}

std::vector<Choice>
Offer(const std::string& key, const Tallies& columns, const std::string& does)
{
    std::vector<Choice> choices;
    for (std::size_t i = 0; i < std::min(columns.size(), MAX_CHOICES); ++i)
    {
        const auto name = columns[i].Name();
        choices.push_back({PairOf(key, columns[i]), "if " + name + " " + does});
    }
    return choices;
}

std::vector<Choice>
OfferCounters(const Tallies& columns, bool hasMarks)
{
    const auto counters = Filter(columns, std::not_fn(&Tally::IsTime));
    if (!hasMarks)
    {
        return Offer("sequence", counters, "is the sender's counter");
    }
    const auto* does =
        "is the sender's counter, each number is one packet, and one with no row is lost";
    return Offer("sequence", counters, does) +
           Choice{"sequence:none", "if the rows are the packets sent, retries included"};
}

static std::vector<Choice>
OfferOutcomes(const Tallies& columns, const ColumnSurvey& survey, const TraceFormat& format)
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
        if (std::any_of(survey.tallies.begin(), survey.tallies.end(), isAlike))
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
AskForOutcome(const Tallies& columns,
              const ColumnSurvey& survey,
              const TraceFormat& format,
              const Choice& none)
{
    constexpr std::size_t most = 3;
    std::string text = columns[0].Show();
    for (std::size_t i = 1; i < std::min(columns.size(), most); ++i)
    {
        text += " or " + columns[i].Show();
    }
    return text + (columns.size() > most ? " or a later one" : "") + " may mark the losses" +
           format.Advise(OfferOutcomes(columns, survey, format) + none);
}

} // namespace ns3::nc
