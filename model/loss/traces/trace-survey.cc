/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "trace-survey.h"

#include "loss-trace-reader.h"

#include <map>
#include <utility>

namespace ns3::nc
{
namespace
{

/// A column whose smallest rise is this large counts time, bytes or the like, but not packets.
constexpr double MIN_TICK = 10;

/// The last row of one user.
struct Above
{
    Cells cells;
    std::vector<std::optional<double>> numbers;
};

void
CountCell(Tally& c, std::string_view cell, const TraceFormat& format)
{
    const auto mark = ParseMark(cell);
    const bool hasDigit = cell.find_first_of("0123456789") != cell.npos;
    const bool isMissing = IsMissing(cell);
    ++c.cells;
    c.marks += mark.has_value();
    c.zeros += mark == false;
    c.named += format.HasWord(cell);
    c.bitStrings += !cell.empty() && cell.find_first_not_of("01") == cell.npos;
    c.others += !mark && IsValue(cell);
    c.counts += ParseCount(cell).has_value();
    c.missing += isMissing;
    c.texts += !hasDigit && !isMissing;
    auto& seen = hasDigit ? c.codes : c.words;
    const auto isSame = [cell](const auto& known) { return IsSameWord(known, cell); };
    if (seen.size() < Tally::MAX_VALUES &&
        std::find(seen.begin(), seen.end(), cell) == seen.end() &&
        std::none_of(seen.begin(), seen.end(), isSame))
    {
        seen.emplace_back(cell);
    }
}

void
CountRise(Tally& c, std::string_view cell, Above& above)
{
    const bool isFirst = above.cells.empty();
    const auto number = ParseNumber(cell);
    const auto last = std::exchange(above.numbers[c.index], number);
    const bool stays = !isFirst && (cell == above.cells[c.index] || (number && number == last));
    c.stays += stays;
    c.changes += !isFirst && !stays;
    c.lowest = std::min(c.lowest, number.value_or(c.lowest));
    c.highest = std::max(c.highest, number.value_or(c.highest));
    if (number && last && !stays)
    {
        const double rise = *number - *last;
        ++(rise == 1 ? c.steps : rise > 0 ? c.jumps : c.falls);
        c.leastRise = rise > 0 ? std::min(c.leastRise, rise) : c.leastRise;
        c.fingerprint += rise * static_cast<double>(c.cells);
    }
}

} // namespace

bool
Tally::IsTime() const
{
    const auto inHeading = [this](const char* part) { return boost::icontains(heading, part); };
    const auto parts = {"time", "(s)", "[s]", "(ms)", "[ms]", "_ms", "(us)", "[us]", "_us"};
    // Times since 1970, in any unit, and dates in digits are at least 1e9. None of them is between
    // 2^31 and 2^32, where a 32-bit counter may be.
    const bool isDate = counts > 0 && lowest >= 1e9 && (lowest < 0x1p31 || highest >= 0x1p32);
    // A counter rises by one now and then, even if most packets are lost.
    const bool ticks = jumps >= 8 + 32 * steps || (jumps > 1 && leastRise >= MIN_TICK);
    return role == Role::ASIDE || std::any_of(parts.begin(), parts.end(), inHeading) || isDate ||
           ticks;
}

bool
Tally::MayCount() const
{
    return role != Role::MEASURE && role != Role::USER && !IsTime() && 2 * counts > cells &&
           leastRise < MIN_TICK && 2 * std::max(stays, falls) <= steps + jumps;
}

bool
Tally::IsCounter() const
{
    return MayCount() && others > 0 && steps > 0 && 4 * (stays + falls) <= steps + jumps;
}

bool
Tally::OnlyRises() const
{
    return missing + texts + stays + falls == 0 && others + marks == cells;
}

bool
Tally::Repeats(const TraceFormat& format) const
{
    return stays > 0 || (falls > 0 && format.cycle == 0);
}

std::string
Tally::Name() const
{
    return NameColumn(index, heading);
}

std::string
Tally::Show() const
{
    constexpr std::size_t most = 4;
    auto values = words;
    values.insert(values.end(), codes.begin(), codes.end());
    std::string text = Name();
    for (std::size_t i = 0; i < std::min(values.size(), most); ++i)
    {
        text += (i == 0 ? " (" : ", ") + (values[i].empty() ? EMPTY_WORD : Excerpt(values[i]));
    }
    return text + (values.size() > most ? ", ...)" : ")");
}

Tallies
Filter(const Tallies& columns, const std::function<bool(const Tally&)>& test)
{
    Tallies chosen;
    std::copy_if(columns.begin(), columns.end(), std::back_inserter(chosen), test);
    return chosen;
}

void
ColumnSurvey::Add(const TextFile& file, const Sheet& sheet, const TraceFormat& format)
{
    if (files++ == 0)
    {
        firstFile = file.name;
        firstLine = sheet.firstRow.number;
    }
    const auto widen = [this](std::size_t size) {
        while (tallies.size() < size)
        {
            tallies.push_back({tallies.size(), ""});
        }
    };
    width = std::max(width, sheet.headings.size());
    widen(width);
    for (std::size_t i = 0; i < sheet.headings.size(); ++i)
    {
        auto& c = tallies[i];
        const auto& heading = sheet.headings[i];
        if (c.heading.empty())
        {
            c.heading = heading;
            c.role = RoleOf(heading);
        }
        else if (!heading.empty() && !IsSameWord(heading, c.heading) &&
                 (RoleOf(heading) != c.role || format.Names(heading) || format.Names(c.heading)))
        {
            Refuse(file.name,
                   sheet.above.number,
                   NameColumn(i, heading) + " is " + Excerpt(c.heading) +
                       " in an earlier file; give the files of a folder the same columns");
        }
    }

    std::map<std::string_view, Above> users;
    std::size_t own = sheet.headings.size();
    for (auto line = sheet.firstRow; line.number != 0 && users.size() <= LossTrace::MAX_USERS;
         line = file.Next(line))
    {
        auto cells = SplitCells(line.text, sheet.separator);
        // Only the rows of lost packets, or only those of received ones, may have a last cell.
        own = std::max(own, cells.size());
        widen(own);
        cells.resize(own);
        auto& above = users[user && *user < own ? cells[*user] : ""];
        above.numbers.resize(own);
        for (std::size_t i = above.cells.size(); i > 0 && i < own; ++i)
        {
            above.cells.emplace_back();
            CountCell(tallies[i], "", format);
        }
        for (std::size_t i = 0; i < own; ++i)
        {
            CountCell(tallies[i], cells[i], format);
            CountRise(tallies[i], cells[i], above);
        }
        above.cells = std::move(cells);
    }
}

std::string
NameColumn(std::size_t index, const std::string& heading)
{
    const auto number = "column " + std::to_string(index + 1);
    return heading.empty() ? number : number + " " + Excerpt(heading);
}

} // namespace ns3::nc
