/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "trace-columns.h"

#include "trace-outcomes.h"

#include <algorithm>
#include <functional>

namespace ns3::nc
{
namespace
{

using Tallies = std::vector<Tally>;

std::string
Pair(const std::string& key, const Tally& c)
{
    return key + ":" + std::to_string(c.index + 1);
}

/// @return a choice for each of \p columns, which is right if it \p does something
std::vector<Choice>
Offer(const std::string& key, const Tallies& columns, const std::string& does)
{
    std::vector<Choice> choices;
    for (std::size_t i = 0; i < std::min(columns.size(), MAX_CHOICES); ++i)
    {
        const auto& c = columns[i];
        choices.push_back({Pair(key, c), "if " + NameColumn(c.index, c.heading) + " " + does});
    }
    return choices;
}

std::vector<Choice>
operator+(std::vector<Choice> choices, const Choice& last)
{
    choices.push_back(last);
    return choices;
}

const Choice IN_ORDER{"sequence:none", "if the rows are the packets sent, retries included"};
const Choice RECEPTIONS{"lost:none", "if each row is a reception"};

/// Makes the choices of ChooseColumns(), one after the other.
class Chooser
{
  public:
    Chooser(const ColumnSurvey& survey, const TraceFormat& format)
        : m_survey(survey),
          m_format(format),
          m_free(survey.tallies)
    {
    }

    std::optional<std::size_t> FindUser()
    {
        ReadHeadings();
        return m_user ? std::optional(m_user->index) : std::nullopt;
    }

    Columns Choose()
    {
        ReadHeadings();
        if (m_marks.empty() && (m_format.marks.empty() || IsWordTable()) && !m_user)
        {
            FindMarksByShape();
        }
        RequireNoHiddenMarks();
        RequireClearMarks();
        if (m_format.sequence.empty() && !(m_sequence && m_sequence->role == Role::SEQUENCE))
        {
            FindSequenceByShape();
        }
        if (!m_sequence && m_marks.empty())
        {
            RefuseForCounter("no column numbers the packets or marks the lost ones");
        }
        RequireNoHiddenUsers();
        return Result();
    }

  private:
    using Column = std::optional<Tally>;

    [[noreturn]] void Stop(const std::string& cause) const
    {
        Refuse(m_survey.firstFile, m_survey.firstLine, cause);
    }

    /// Refuse the files if \p doubt holds about column \p c, and offer the \p choices.
    void AskIf(bool doubt,
               const Tally& c,
               const std::string& cause,
               const std::vector<Choice>& choices) const
    {
        if (doubt)
        {
            Stop(NameColumn(c.index, c.heading) + " " + cause + m_format.Advise(choices));
        }
    }

    /// @return the columns with no job for which \p test holds
    template <typename Test>
    Tallies Select(Test test) const
    {
        Tallies columns;
        std::copy_if(m_free.begin(), m_free.end(), std::back_inserter(columns), test);
        return columns;
    }

    /// @return the first free column for which \p test holds, which is then no longer free
    template <typename Test>
    Column Take(Test test)
    {
        const auto found = std::find_if(m_free.begin(), m_free.end(), test);
        const auto column = found == m_free.end() ? Column() : *found;
        m_free.erase(found, found + (column ? 1 : 0));
        return column;
    }

    /// @return the column with this \p name or, if the format gives none, the only one of \p role
    Column Take(const std::string& key, const std::string& name, Role role)
    {
        const auto number = ParseCount(name);
        const auto test = [&](const Tally& c) {
            return name.empty() ? c.role == role
                   : number     ? *number == static_cast<int64_t>(c.index + 1)
                                : name != "none" && boost::iequals(c.heading, name);
        };
        if (const auto all = Select(test); all.size() > 1)
        {
            AskIf(true, all[1], "is a second choice", Offer(key, all, "is the right one"));
        }
        const auto column = Take(test);
        if (!column && !name.empty() && name != "none")
        {
            Stop("--lossTraceFormat names the column " + Excerpt(name) +
                 ", which is absent or used");
        }
        return column;
    }

    /// Whether the format gives words for a table, which has a column for each user.
    bool IsWordTable() const
    {
        return m_format.marks == "all" && !m_format.words.empty() && !m_survey.inFolder;
    }

    void ReadHeadings()
    {
        auto& first = m_free[0];
        for (auto& c : m_free)
        {
            if (first.heading == "No." && (c.heading == "Time" || c.heading == "Protocol"))
            {
                first.role = Role::ASIDE; // Wireshark counts what it captured
            }
            if ((c.role == Role::RECEIVED || c.role == Role::LOST) && 2 * c.others > c.cells &&
                c.bitStrings < c.cells)
            {
                c.role = Role::UNKNOWN; // "received" may head a time, and "lost" a total
            }
        }
        if (first.heading.empty() && !m_free.back().heading.empty() && first.others > 0 &&
            (first.IsCounter() || (m_survey.user && first.OnlyRises())))
        {
            first.role = Role::INDEX; // as pandas and R write it
        }
        m_sequence = Take("sequence", m_format.sequence, Role::SEQUENCE);
        m_sequence = m_sequence ? m_sequence : Take("sequence", m_format.sequence, Role::PACKET);
        auto marks = Take("received", IsWordTable() ? "none" : m_format.marks, Role::RECEIVED);
        if (marks || (m_format.marks.empty() && (marks = Take("lost", "", Role::LOST))))
        {
            m_marks = {*marks};
        }
        // In a table, "node" over a column of 1 and 0 is the name of one user.
        for (auto& c : m_free)
        {
            const bool isMarks = !marks && !(m_sequence && Repeats(*m_sequence)) &&
                                 2 * c.marks > c.cells && c.index != m_survey.user;
            c.role = c.role == Role::USER && isMarks ? Role::UNKNOWN : c.role;
        }
        m_user = m_survey.inFolder && m_format.user.empty()
                     ? Column()
                     : Take("user", m_format.user, Role::USER);
    }

    void FindMarksByShape()
    {
        const auto& first = m_survey.tallies[0];
        const auto rows = first.cells;
        const auto backs = first.stays + first.falls;
        // A single column holds marks if it has nothing else, if a log would not go back so often,
        // or if each file is one string of bits.
        if (m_survey.width == 1 && !m_sequence &&
            (first.role == Role::UNKNOWN || first.role == Role::USER) &&
            (first.marks == rows || (2 * first.marks > rows && backs > 2) ||
             (first.bitStrings == rows && rows == m_survey.files)))
        {
            AskIf(m_survey.inFolder && first.marks == rows && first.counts > 0 && backs == 0,
                  first,
                  "may hold numbers or marks",
                  {{"sequence:1", "if they number the packets"},
                   {"received:1", "if 1 is received"},
                   {"lost:1", "if 1 is lost"}});
            m_marks = {*Take([](const Tally& c) { return c.index == 0; })};
            return;
        }
        // In a table, numbers or times may lead. They rise, so they pass 0 and 1 at most once.
        std::vector<Tally> users;
        std::vector<Tally> rest;
        for (const auto& c : m_free)
        {
            const bool rises =
                c.index < 2 && users.empty() && c.others > 0 && c.others + c.marks == rows &&
                c.marks <= 2 && (c.falls == 0 || m_format.cycle != 0) &&
                (c.marks <= c.others || c.steps + c.jumps + c.stays + c.falls + 1 == rows);
            const bool leads =
                IsWordTable() ? c.named + c.texts == 0 && c.changes > 0 && (rises || c.falls == 0)
                              : rises;
            (c.role == Role::UNKNOWN && !leads && c.index < m_survey.width ? users : rest)
                .push_back(c);
        }
        const auto isUser = [this](const Tally& c) {
            return IsWordTable() || 2 * c.marks >= c.cells;
        };
        m_isTable = !m_survey.inFolder && std::any_of(users.begin(), users.end(), isUser);
        if (m_isTable)
        {
            m_marks = users;
            m_free = rest;
            RequireClearTable();
        }
    }

    void RequireClearTable() const
    {
        const bool isOpen = m_format.sequence.empty();
        for (const auto& c : m_free)
        {
            AskIf(c.role == Role::MEASURE && !IsWordTable(),
                  c,
                  "belongs in a log, not in a table of users, and " + ShowColumns(m_marks) +
                      " may mark the losses",
                  OfferOutcomes(m_marks, m_survey, m_format) + RECEPTIONS);
            AskIf(isOpen && ((c.falls > 0 && !m_sequence && m_format.cycle == 0) ||
                             (c.marks == c.cells && c.cells > 2)),
                  c,
                  "goes back, or holds only 0 and 1",
                  {{"sequence:none", "to leave it out"}});
        }
        const auto& c = m_marks[0];
        const bool isBare = isOpen && c.index == 0 && c.heading.empty() && m_marks.size() > 1;
        AskIf(isBare && c.cells == 2 && c.steps == 1,
              c,
              "holds 0 and then 1",
              {{"sequence:1", "if it numbers the packets"}, {"sequence:none", "if it is a user"}});
        AskIf(isBare && c.cells == 1,
              c,
              "starts the only row, which may be one user's packets",
              {{"sequence:none", "if it is one packet, or give each packet a line"}});
    }

    /// A log that lists every packet sent marks its losses in some column, in words of its own.
    void RequireNoHiddenMarks() const
    {
        const bool mustHaveMarks = m_format.onesAreLost || !m_format.words.empty();
        const auto columns =
            Select([&](const Tally& c) { return ResemblesOutcome(c, m_survey, m_format); });
        if (m_marks.empty() && (m_format.marks.empty() || mustHaveMarks) && !columns.empty())
        {
            Stop(AskForOutcome(columns, RECEPTIONS));
        }
        AskIf(m_marks.empty() && mustHaveMarks,
              m_survey.tallies[0],
              "starts rows with no known column of 1 and 0",
              {{"lost:COLUMN:WORD", "with each WORD or number that means lost"}, RECEPTIONS});
    }

    std::string AskForOutcome(const Tallies& columns, const Choice& none) const
    {
        return ShowColumns(columns) + " may mark the losses" +
               m_format.Advise(OfferOutcomes(columns, m_survey, m_format) + none);
    }

    /// A 1 may mark a loss. A word that is misspelt or forgotten would turn losses into receptions.
    void RequireClearMarks() const
    {
        const bool hasLostWords = !m_format.words.empty() && m_format.onesAreLost;
        const auto hasWord = [](const Tally& c) { return c.named > 0; };
        const bool occurs = std::any_of(m_marks.begin(), m_marks.end(), hasWord);
        for (const auto& c : m_marks)
        {
            const bool isOpen =
                c.role != Role::LOST && m_format.marks.empty() && !m_format.onesAreLost;
            AskIf(isOpen && MayMarkLossWithOne(c, m_format) && c.marks == c.cells,
                  c,
                  "may mark a loss with 1",
                  {{"ones:lost", "if it does"}, {"ones:received", "if 1 is received"}});
            if (hasLostWords && !(occurs && AreLostWordsClear(c, m_format)))
            {
                const auto column = m_isTable ? "all" : std::to_string(c.index + 1);
                Stop(c.Show() + (occurs ? " has several values besides" : " has none of") +
                     " the words for lost" +
                     m_format.Advise(
                         {{"lost:" + column + ":WORD:WORD", "with all that mean lost"},
                          {"received:" + column + ":WORD:WORD", "with all that mean received"}}));
            }
        }
    }

    /// @return the ways to number the packets, by one of \p columns or by the order of the rows
    std::vector<Choice> OfferCounters(Tallies columns) const
    {
        const auto isTime = [](const Tally& c) { return c.IsTime(); };
        columns.erase(std::remove_if(columns.begin(), columns.end(), isTime), columns.end());
        if (m_marks.empty())
        {
            return Offer("sequence", columns, "is the sender's counter");
        }
        return Offer("sequence",
                     columns,
                     "is the sender's counter, each number is one packet, and one with no row is "
                     "lost") +
               IN_ORDER;
    }

    /// Offer the columns that may count, \p own among them. If there are none, this is no trace.
    [[noreturn]] void RefuseForCounter(const std::string& cause, const Column& own = {}) const
    {
        auto counters = Select(std::mem_fn(&Tally::MayCount));
        if (own && own->MayCount())
        {
            counters.insert(counters.begin(), *own);
        }
        auto choices = OfferCounters(counters);
        // The rows of several users, when mixed, hide the counter and can make a time look like
        // one.
        const auto isMixed = [](const Tally& c) { return c.changes > 0 && !c.OnlyRises(); };
        if (choices.empty() || Select(isMixed).size() > 1)
        {
            RequireNoHiddenUsers();
        }
        if (choices.empty())
        {
            const auto isBits = [](const Tally& c) {
                return c.bitStrings == c.cells && c.marks < c.cells;
            };
            choices = Offer("received", Select(isBits), "is a string of 1 for received and 0");
        }
        Stop(cause + (choices.empty() ? NO_TRACE : m_format.Advise(choices) + OTHERWISE));
    }

    /// A row number or a time, taken for the sender's counter, gives plausible but wrong losses.
    void FindSequenceByShape()
    {
        const bool isLog = m_marks.empty();
        const auto isUnknown = [](const Tally& c) { return c.role == Role::UNKNOWN; };
        // A log starts with its counter. In a table, whole numbers that only jump are times.
        const auto mayCount = [&](const Tally& c) {
            const bool leads = c.index == 0 && c.role != Role::MEASURE && 2 * c.counts >= c.cells;
            const bool steps =
                m_isTable ? c.counts == c.cells && c.steps + c.stays > 0 : c.IsCounter();
            return !c.IsTime() &&
                   (c.role == Role::INDEX || (isLog ? leads : isUnknown(c) && steps));
        };
        m_sequence = m_sequence || m_user ? m_sequence : Take(mayCount);
        if (!m_sequence)
        {
            const auto isCounter = [&](const Tally& c) { return isUnknown(c) && c.MayCount(); };
            if (isLog || (m_user && !Select(isCounter).empty()))
            {
                RefuseForCounter("no heading names the sequence number, and no log starts with it");
            }
            return;
        }
        // Another counter is harmless if it rises alike, or only counts the rows.
        const auto& own = *m_sequence;
        const auto isRival = [&](const Tally& c) {
            const bool isHarmless = c.fingerprint == own.fingerprint ||
                                    (c.jumps == 0 && own.steps > 0 && own.others > 0);
            return (isUnknown(c) || (c.role == Role::INDEX && own.role != Role::PACKET)) &&
                   c.IsCounter() && !isHarmless;
        };
        if (const auto rivals = Select(isRival); !rivals.empty())
        {
            RefuseForCounter(NameColumn(rivals[0].index, rivals[0].heading) +
                                 " is a second counter",
                             own);
        }
        const bool isGuess = isLog && own.role != Role::PACKET;
        const auto name = NameColumn(own.index, own.heading);
        if (isGuess && !m_survey.inFolder)
        {
            RefuseForCounter(name + " starts neither a table nor a log with headings", own);
        }
        if (isGuess && IsGapless() &&
            (own.role == Role::INDEX || m_free.size() > 1 || own.stays > 1))
        {
            RefuseForCounter(name + " has no gap, as if it counted the rows or the seconds", own);
        }
    }

    bool Repeats(const Tally& c) const
    {
        return c.stays > 0 || (c.falls > 0 && m_format.cycle == 0);
    }

    bool IsGapless() const
    {
        return m_sequence && m_sequence->steps > 0 && m_sequence->jumps == 0;
    }

    /// The rows of several users, taken for one, would hide each other's losses.
    void RequireNoHiddenUsers() const
    {
        const bool repeats = !m_sequence || Repeats(*m_sequence);
        const auto columns = Select([&](const Tally& c) {
            // An unknown column may name the users, or be one user among several.
            const bool isOpen = m_marks.empty() && (m_format.sequence.empty() || c.missing > 0);
            const bool mayBeUsers = repeats || (!m_format.words.empty() && c.texts > 0) ||
                                    (m_format.marks.empty() && (c.marks == c.cells || isOpen));
            return c.changes > 0 &&
                   (c.role == Role::USER || (c.role == Role::UNKNOWN && !m_survey.inFolder &&
                                             mayBeUsers && !(c.OnlyRises() && c.others > 0)));
        });
        if (!columns.empty() && !m_isTable && !m_user && m_format.user.empty())
        {
            AskIf(true,
                  columns[0],
                  "may tell users apart",
                  Offer("user", columns, "does") +
                      Choice{"user:none", "if a file is one user's log"});
        }
    }

    /// @return what the Recorder must ask if the numbers turn out to have no gaps, or to repeat
    Doubts FindDoubts(bool headedLost) const
    {
        Doubts doubts;
        const bool isOpen = m_format.sequence.empty();
        const auto own = m_sequence ? Tallies{*m_sequence} : Select(std::mem_fn(&Tally::MayCount));
        const auto isLoss = [](const Tally& c) { return c.zeros > 0; };
        const bool hasLoss = std::any_of(m_marks.begin(), m_marks.end(), isLoss);
        const auto others = Select(std::not_fn(IsNoOutcome));
        // A table of one user who lost nothing may be a log with a column that is always 1.
        const bool isLog = m_marks.empty() || (m_isTable && m_marks.size() == 1 && !hasLoss);
        if (isLog && m_format.marks.empty() && !m_format.onesAreLost && !others.empty())
        {
            doubts.ifGapless = "no log has a gap, and " +
                               AskForOutcome(others, {"lost:none", "if no packet was lost"}) +
                               OTHERWISE;
        }
        const bool isHeaded =
            m_sequence && (own[0].role == Role::SEQUENCE || own[0].role == Role::PACKET);
        if (isOpen)
        {
            const auto copies = Offer("sequence",
                                      isHeaded ? own : Tallies(),
                                      "repeats only for copies of one packet");
            doubts.ifRepeated = m_format.Advise(copies) + (isHeaded ? OTHERWISE : NO_TRACE);
        }
        if (m_marks.empty() || m_format.sequence == "none")
        {
            return doubts;
        }
        // A packet with no row may be lost or not logged, and one with several may have been sent
        // again. Over a log with gaps, "lost" may also be a running total.
        auto choices = OfferCounters(own);
        const bool mayRetry = m_sequence && Repeats(own[0]) && m_marks[0].changes > 0;
        const bool listsAll = !m_sequence || m_isTable || (!isHeaded && !m_format.words.empty()) ||
                              (!m_user && IsGapless() && hasLoss);
        if (m_sequence && headedLost)
        {
            choices[0].pairs += "," + Pair("lost", m_marks[0]);
            doubts.ifIncomplete = m_format.Advise(choices + RECEPTIONS);
        }
        else if (isOpen && (listsAll || mayRetry))
        {
            doubts.ifIncomplete = m_format.Advise(choices);
        }
        return doubts;
    }

    Columns Result() const
    {
        Columns result;
        for (const auto& c : m_survey.tallies)
        {
            result.headings.push_back(c.heading);
        }
        result.user = m_user ? std::optional(m_user->index) : std::nullopt;
        if (m_sequence)
        {
            result.sequence = m_sequence->index;
            const auto choices = OfferCounters(Select(std::mem_fn(&Tally::MayCount)));
            result.ifUnreadable[m_sequence->index] = m_format.Advise(choices) +
                                                     (choices.empty() ? ";" : ", or") +
                                                     " correct the row" + OTHERWISE;
        }
        for (const auto& c : m_marks)
        {
            result.marks.push_back(c.index);
            if (c.marks < c.cells && m_format.words.empty())
            {
                result.ifUnreadable[c.index] =
                    "; " + AskForOutcome({c}, RECEPTIONS) + ", or correct the row";
            }
        }
        const auto marks = m_marks.empty() ? Tally() : m_marks[0];
        const bool headedLost = m_format.marks.empty() && marks.role == Role::LOST;
        result.isTable = m_isTable;
        result.onesAreLost = m_format.onesAreLost.value_or(headedLost);
        result.bitStrings = !m_sequence && !m_isTable && m_format.words.empty() &&
                            marks.bitStrings == marks.cells && 2 * marks.marks <= marks.cells;
        result.doubts = FindDoubts(headedLost);
        return result;
    }

    const ColumnSurvey& m_survey; ///< What the files hold
    const TraceFormat& m_format;  ///< What their owner says
    std::vector<Tally> m_free;    ///< The columns that have no job yet
    Column m_sequence;            ///< See Columns
    Column m_user;                ///< See Columns
    std::vector<Tally> m_marks;   ///< See Columns
    bool m_isTable{false};        ///< See Columns
};

} // namespace

std::optional<std::size_t>
FindUserColumn(const ColumnSurvey& survey, const TraceFormat& format)
{
    return Chooser(survey, format).FindUser();
}

Columns
ChooseColumns(const ColumnSurvey& survey, const TraceFormat& format)
{
    return Chooser(survey, format).Choose();
}

} // namespace ns3::nc
