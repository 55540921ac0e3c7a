/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "trace-columns.h"

#include "trace-advice.h"
#include "trace-outcomes.h"

#include <algorithm>

namespace ns3::nc
{
namespace
{

/// Makes the choices of ChooseColumns(), one after the other.
class Chooser
{
  public:
    Chooser(const ColumnSurvey& survey, const TraceFormat& format)
        : m_survey(survey),
          m_format(format),
          m_jobs{survey.tallies}
    {
    }

    std::optional<std::size_t> FindUser()
    {
        ReadHeadings();
        return m_jobs.user ? std::optional(m_jobs.user->index) : std::nullopt;
    }

    Columns Choose()
    {
        ReadHeadings();
        if (m_jobs.marks.empty() && (m_format.marks.empty() || IsWordTable()) && !m_jobs.user)
        {
            FindMarksByShape();
        }
        RequireNoHiddenMarks();
        RequireClearMarks();
        if (m_format.sequence.empty() &&
            !(m_jobs.sequence && m_jobs.sequence->role == Role::SEQUENCE))
        {
            FindSequenceByShape();
        }
        if (!m_jobs.sequence && m_jobs.marks.empty())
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
            Stop(c.Name() + " " + cause + m_format.Advise(choices));
        }
    }

    /// @return the columns with no job for which \p test holds
    Tallies Select(const std::function<bool(const Tally&)>& test) const
    {
        return Filter(m_jobs.free, test);
    }

    /// @return the first free column for which \p test holds, which is then no longer free
    template <typename Test>
    Column Take(Test test)
    {
        const auto found = std::find_if(m_jobs.free.begin(), m_jobs.free.end(), test);
        const auto column = found == m_jobs.free.end() ? Column() : *found;
        m_jobs.free.erase(found, found + (column ? 1 : 0));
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
            Stop(all[1].Name() + " is a second choice" +
                 m_format.Advise(Offer(key, all, "is the right one")));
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

    /// Correct the roles that the headings suggest, if the cells or other headings contradict them.
    void CorrectRoles()
    {
        auto& first = m_jobs.free[0];
        for (auto& c : m_jobs.free)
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
        if (first.heading.empty() && !m_jobs.free.back().heading.empty() && first.others > 0 &&
            (first.IsCounter() || (m_survey.user && first.OnlyRises())))
        {
            first.role = Role::INDEX; // as pandas and R write it
        }
    }

    void ReadHeadings()
    {
        CorrectRoles();
        m_jobs.sequence = Take("sequence", m_format.sequence, Role::SEQUENCE);
        m_jobs.sequence =
            m_jobs.sequence ? m_jobs.sequence : Take("sequence", m_format.sequence, Role::PACKET);
        auto marks = Take("received", IsWordTable() ? "none" : m_format.marks, Role::RECEIVED);
        if (marks || (m_format.marks.empty() && (marks = Take("lost", "", Role::LOST))))
        {
            m_jobs.marks = {*marks};
        }
        // In a table, "node" over a column of 1 and 0 is the name of one user. And "rx" may head an
        // outcome, if each number has only one row.
        const bool repeats = m_jobs.sequence && m_jobs.sequence->Repeats(m_format);
        for (auto& c : m_jobs.free)
        {
            const bool fits = 2 * c.marks > c.cells || (IsOneOf(c.heading, "rx") && c.changes > 0);
            const bool isMarks = fits && !marks && !repeats && c.index != m_survey.user;
            c.role = c.role == Role::USER && isMarks ? Role::UNKNOWN : c.role;
        }
        m_jobs.user = m_survey.inFolder && m_format.user.empty()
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
        if (m_survey.width == 1 && !m_jobs.sequence &&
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
            m_jobs.marks = {*Take([](const Tally& c) { return c.index == 0; })};
            return;
        }
        FindTable();
    }

    /// Find the columns that are users. Numbers or times may come before them. Those rise, so they
    /// pass 0 and 1 at most once.
    void FindTable()
    {
        const auto rows = m_survey.tallies[0].cells;
        Tallies users;
        Tallies rest;
        for (const auto& c : m_jobs.free)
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
        m_jobs.isTable = !m_survey.inFolder && std::any_of(users.begin(), users.end(), isUser);
        if (m_jobs.isTable)
        {
            m_jobs.marks = users;
            m_jobs.free = rest;
            RequireClearTable();
        }
    }

    void RequireClearTable() const
    {
        const bool isOpen = m_format.sequence.empty();
        for (const auto& c : m_jobs.free)
        {
            if (c.role == Role::MEASURE && !IsWordTable())
            {
                Stop(c.Name() + " belongs in a log, not in a table of users, and " +
                     AskForOutcome(m_jobs.marks, m_survey, m_format));
            }
            AskIf(isOpen && ((c.falls > 0 && !m_jobs.sequence && m_format.cycle == 0) ||
                             (c.marks == c.cells && c.cells > 2)),
                  c,
                  "goes back, or holds only 0 and 1",
                  {{"sequence:none", "to leave it out"}});
        }
        const auto& c = m_jobs.marks[0];
        const bool isBare = isOpen && c.index == 0 && c.heading.empty() && m_jobs.marks.size() > 1;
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
        if (m_jobs.marks.empty() && (m_format.marks.empty() || mustHaveMarks) && !columns.empty())
        {
            Stop(AskForOutcome(columns, m_survey, m_format));
        }
        AskIf(m_jobs.marks.empty() && mustHaveMarks,
              m_survey.tallies[0],
              "starts rows with no known column of 1 and 0",
              {{"lost:COLUMN:WORD", "with each WORD or number that means lost"}, RECEPTIONS});
    }

    /// A 1 may mark a loss. A word that is misspelt or forgotten would turn losses into receptions.
    void RequireClearMarks() const
    {
        const auto hasWord = [](const Tally& c) { return c.named > 0; };
        const bool occurs = std::any_of(m_jobs.marks.begin(), m_jobs.marks.end(), hasWord);
        for (const auto& c : m_jobs.marks)
        {
            const bool isOpen =
                c.role != Role::LOST && m_format.marks.empty() && !m_format.onesAreLost;
            AskIf(isOpen && MayMarkLossWithOne(c, m_format) && c.marks == c.cells,
                  c,
                  "may mark a loss with 1",
                  {{"ones:lost", "if it does"}, {"ones:received", "if 1 is received"}});
            if (!m_format.words.empty() &&
                (!occurs || (m_format.onesAreLost && !AreLostWordsClear(c, m_format))))
            {
                const auto column = m_jobs.isTable ? "all" : std::to_string(c.index + 1);
                Stop(c.Show() + (occurs ? " has several values besides" : " has none of") +
                     " the words for " + (m_format.onesAreLost ? "lost" : "received") +
                     m_format.Advise(
                         {{"lost:" + column + ":WORD:WORD", "with all that mean lost"},
                          {"received:" + column + ":WORD:WORD", "with all that mean received"}}));
            }
        }
    }

    /// Offer the columns that may count, \p own among them. If there are none, this is no trace.
    [[noreturn]] void RefuseForCounter(const std::string& cause, const Column& own = {}) const
    {
        auto counters = Select(&Tally::MayCount);
        if (own && own->MayCount())
        {
            counters.insert(counters.begin(), *own);
        }
        auto choices = OfferCounters(counters, !m_jobs.marks.empty());
        // The mixed rows of several users hide the counter, and can make a time look like one.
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
        const bool isLog = m_jobs.marks.empty();
        // A log starts with its counter. In a table, whole numbers that only jump are times.
        const auto mayCount = [&](const Tally& c) {
            const bool leads = c.index == 0 && c.role != Role::MEASURE && 2 * c.counts >= c.cells;
            const bool steps =
                m_jobs.isTable ? c.counts == c.cells && c.steps + c.stays > 0 : c.IsCounter();
            return !c.IsTime() &&
                   (c.role == Role::INDEX || (isLog ? leads : c.role == Role::UNKNOWN && steps));
        };
        m_jobs.sequence = m_jobs.sequence || m_jobs.user ? m_jobs.sequence : Take(mayCount);
        if (!m_jobs.sequence)
        {
            const auto isCounter = [&](const Tally& c) {
                return c.role == Role::UNKNOWN && c.MayCount();
            };
            if (isLog || (m_jobs.user && !Select(isCounter).empty()))
            {
                RefuseForCounter("no heading names the sequence number, and no log starts with it");
            }
            return;
        }
        RequireClearCounter();
    }

    void RequireClearCounter() const
    {
        // Another counter is harmless if it rises alike, or only counts the rows.
        const auto& own = *m_jobs.sequence;
        const auto isRival = [&](const Tally& c) {
            const bool isHarmless = c.fingerprint == own.fingerprint ||
                                    (c.jumps == 0 && own.steps > 0 && own.others > 0);
            return (c.role == Role::UNKNOWN ||
                    (c.role == Role::INDEX && own.role != Role::PACKET)) &&
                   c.IsCounter() && !isHarmless;
        };
        if (const auto rivals = Select(isRival); !rivals.empty())
        {
            RefuseForCounter(rivals[0].Name() + " is a second counter", own);
        }
        const bool isGuess = m_jobs.marks.empty() && own.role != Role::PACKET;
        const auto name = own.Name();
        if (isGuess && !m_survey.inFolder)
        {
            RefuseForCounter(name + " starts neither a table nor a log with headings", own);
        }
        if (isGuess && m_jobs.IsGapless() &&
            (own.role == Role::INDEX || m_jobs.free.size() > 1 || own.stays > 1))
        {
            RefuseForCounter(name + " has no gap, as if it counted the rows or the seconds", own);
        }
    }

    /// The rows of several users, taken for one, would hide each other's losses.
    void RequireNoHiddenUsers() const
    {
        const bool repeats = !m_jobs.sequence || m_jobs.sequence->Repeats(m_format);
        const auto columns = Select([&](const Tally& c) {
            // An unknown column may name the users, or be one user among several.
            const bool isOpen =
                m_jobs.marks.empty() && (m_format.sequence.empty() || c.missing > 0);
            const bool mayBeUsers = repeats || (!m_format.words.empty() && c.texts > 0) ||
                                    (m_format.marks.empty() && (c.marks == c.cells || isOpen));
            return c.changes > 0 &&
                   (c.role == Role::USER || (c.role == Role::UNKNOWN && !m_survey.inFolder &&
                                             mayBeUsers && !(c.OnlyRises() && c.others > 0)));
        });
        if (!columns.empty() && !m_jobs.isTable && !m_jobs.user && m_format.user.empty())
        {
            const Choice none{"user:none", "if a file is one user's log"};
            Stop(columns[0].Name() + " may tell users apart" +
                 m_format.Advise(Offer("user", columns, "does") + none));
        }
    }

    Columns Result() const
    {
        Columns result;
        for (const auto& c : m_survey.tallies)
        {
            result.headings.push_back(c.heading);
        }
        result.user = m_jobs.user ? std::optional(m_jobs.user->index) : std::nullopt;
        if (m_jobs.sequence)
        {
            result.sequence = m_jobs.sequence->index;
            const auto choices = OfferCounters(Select(&Tally::MayCount), !m_jobs.marks.empty());
            result.ifUnreadable[m_jobs.sequence->index] = m_format.Advise(choices) +
                                                          (choices.empty() ? ";" : ", or") +
                                                          " correct the row" + OTHERWISE;
        }
        for (const auto& c : m_jobs.marks)
        {
            result.marks.push_back(c.index);
            if (c.marks < c.cells && m_format.words.empty())
            {
                result.ifUnreadable[c.index] =
                    "; " + AskForOutcome({c}, m_survey, m_format) + ", or correct the row";
            }
        }
        const auto marks = m_jobs.marks.empty() ? Tally() : m_jobs.marks[0];
        const bool headedLost = m_format.marks.empty() && marks.role == Role::LOST;
        result.isTable = m_jobs.isTable;
        result.onesAreLost = m_format.onesAreLost.value_or(headedLost);
        result.bitStrings = !m_jobs.sequence && !m_jobs.isTable && m_format.words.empty() &&
                            marks.bitStrings == marks.cells && 2 * marks.marks <= marks.cells;
        result.doubts = FindDoubts(m_jobs, m_survey, m_format);
        return result;
    }

    const ColumnSurvey& m_survey; ///< What the files hold
    const TraceFormat& m_format;  ///< What their owner says
    ColumnJobs m_jobs;            ///< What has been decided so far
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
