/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "trace-columns.h"

#include <algorithm>

namespace ns3::nc
{
namespace
{

/// Whether a column rises as a counter does, which may wrap or repeat now and then.
bool
IsCounter(const Tally& c)
{
    return 2 * c.counts > c.cells && c.others > 0 && c.steps > 0 &&
           4 * (c.stays + c.falls) <= c.steps + c.jumps;
}

/// Whether a heading such as "ann_lost" suggests that 1 marks a loss.
bool
HintsAtLoss(const std::string& heading)
{
    const auto hasPart = [&](const char* part) { return boost::icontains(heading, part); };
    const auto parts = {"lost", "loss", "drop", "erase", "missed", "error", "fail", "timeout"};
    return std::any_of(parts.begin(), parts.end(), hasPart) && !hasPart("lossy") &&
           !hasPart("lossless");
}

/// Makes the choices of ChooseColumns(), one after the other.
class Chooser
{
  public:
    Chooser(const ColumnSurvey& survey, const TraceFormat& format, bool inFolder)
        : m_survey(survey),
          m_format(format),
          m_inFolder(inFolder),
          m_free(survey.tallies)
    {
    }

    Columns Choose()
    {
        ReadHeadings();
        if (m_marks.empty() && m_format.marks.empty() && !m_user)
        {
            FindMarksByShape();
        }
        if (m_format.sequence.empty() && !(m_sequence && m_sequence->role == Role::SEQUENCE))
        {
            FindSequenceByShape();
        }
        RequireNoHiddenMarks();
        RequireNoHiddenUsers();
        return Result();
    }

  private:
    using Column = std::optional<Tally>;

    /// Refuse the files if \p doubt holds. Each @ in \p cause becomes the number of column \p c.
    void RefuseIf(bool doubt, const Tally& c, const std::string& cause) const
    {
        if (doubt)
        {
            const auto text = boost::replace_all_copy(cause, "@", std::to_string(c.index + 1));
            Refuse(m_survey.firstFile,
                   m_survey.firstLine,
                   NameColumn(c.index, c.heading) + " " + text);
        }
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
        const auto column = Take(test);
        if (const auto second = Take(test))
        {
            RefuseIf(true, *second, "is a second choice" + ADD_FLAG + key + ":NUMBER");
        }
        if (!column && !name.empty() && name != "none")
        {
            Refuse(m_survey.firstFile,
                   m_survey.firstLine,
                   "--lossTraceFormat names the column " + Excerpt(name) +
                       ", which is absent or used");
        }
        return column;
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
        if (first.heading.empty() && !m_free.back().heading.empty() && IsCounter(first))
        {
            first.role = Role::INDEX; // as pandas and R write it
        }
        m_sequence = Take("sequence", m_format.sequence, Role::SEQUENCE);
        m_sequence = m_sequence ? m_sequence : Take("sequence", m_format.sequence, Role::PACKET);
        auto marks = Take("received", m_format.marks, Role::RECEIVED);
        if (marks || (marks = Take("lost", m_format.marks, Role::LOST)))
        {
            m_marks = {*marks};
        }
        // In a table, "node" over a column of 1 and 0 is the name of one user.

        for (auto& c : m_free)
        {
            const bool isMarks =
                !marks && !(m_sequence && Repeats(*m_sequence)) && 2 * c.marks > c.cells;
            c.role = c.role == Role::USER && isMarks ? Role::UNKNOWN : c.role;
        }
        m_user = m_inFolder && m_format.user.empty() ? Column()
                                                     : Take("user", m_format.user, Role::USER);
    }

    void FindMarksByShape()
    {
        const auto& first = m_survey.tallies[0];
        const auto rows = first.cells;
        const auto backs = first.stays + first.falls;
        // A single column holds marks if it has nothing else, if a log would not go back so often,
        // or if each file is one string of bits.
        if (m_survey.tallies.size() == 1 && !m_sequence &&
            (first.role == Role::UNKNOWN || first.role == Role::USER) &&
            (first.marks == rows || (2 * first.marks > rows && backs > 2) ||
             (first.bitStrings == rows && rows == m_survey.files)))
        {
            RefuseIf(m_inFolder && first.marks == rows && first.counts > 0 && backs == 0,
                     first,
                     "may hold numbers or marks" + ADD_FLAG + "sequence:1 or received:1");
            m_marks.swap(m_free);
            return;
        }
        // In a table, numbers or times may lead. They rise, so they pass 0 and 1 at most once.
        std::vector<Tally> users;
        std::vector<Tally> rest;
        for (const auto& c : m_free)
        {
            const bool leads =
                c.index < 2 && users.empty() && c.others > 0 && c.others + c.marks == rows &&
                c.marks <= 2 && (c.falls == 0 || m_format.cycle != 0) &&
                (c.marks <= c.others || c.steps + c.jumps + c.stays + c.falls + 1 == rows);
            (c.role == Role::UNKNOWN && !leads ? users : rest).push_back(c);
        }
        const auto isUser = [](const Tally& c) { return 2 * c.marks >= c.cells; };
        m_isTable = !m_inFolder && std::any_of(users.begin(), users.end(), isUser);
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
            RefuseIf(c.role == Role::MEASURE,
                     c,
                     "belongs in a log, not in a table of users" + ADD_FLAG +
                         "received:COLUMN, lost:COLUMN or lost:none");
            RefuseIf(isOpen && ((c.falls > 0 && !m_sequence && m_format.cycle == 0) ||
                                (c.marks == c.cells && c.cells > 2)),
                     c,
                     "goes back, or holds only 0 and 1" + ADD_FLAG +
                         "sequence:none to leave it out");
        }
        for (const auto& c : m_marks)
        {
            const bool isBare = isOpen && c.index == 0 && c.heading.empty() && m_marks.size() > 1;
            RefuseIf(isBare && c.cells == 2 && c.steps == 1,
                     c,
                     "holds 0 and then 1, which may be a user" + ADD_FLAG +
                         "sequence:1 or sequence:none");
            RefuseIf(isBare && c.cells == 1,
                     c,
                     "starts the only row, which may be one user's packets" + ADD_FLAG +
                         "sequence:none if it is one packet, or give each packet a line");
        }
    }

    /// A row number or a time, taken for the sender's counter, gives plausible but wrong losses.
    void FindSequenceByShape()
    {
        const bool isLog = m_marks.empty();
        // A log starts with its counter. In a table, whole numbers that only jump are times.
        const auto mayCount = [&](const Tally& c) {
            const bool steps =
                m_isTable ? c.counts == c.cells && c.steps + c.stays > 0 : IsCounter(c);
            return c.role == Role::INDEX ||
                   (isLog ? c.index == 0 && c.role != Role::ASIDE && c.role != Role::MEASURE
                          : c.role == Role::UNKNOWN && steps);
        };
        m_sequence = m_sequence || m_user ? m_sequence : Take(mayCount);
        const auto isUnknown = [](const Tally& c) { return c.role == Role::UNKNOWN; };
        const bool hasUnknown = std::any_of(m_free.begin(), m_free.end(), isUnknown);
        RefuseIf(!m_sequence && (isLog || (m_user && hasUnknown)),
                 m_survey.tallies[0],
                 "is not the sequence number, and no heading names one" + ADD_FLAG +
                     "sequence:COLUMN");
        if (!m_sequence)
        {
            return;
        }
        // Another counter is harmless if it rises alike, or only counts the rows.
        const auto& own = *m_sequence;
        for (const auto& c : m_free)
        {
            const bool isRival =
                (isUnknown(c) || (c.role == Role::INDEX && own.role != Role::PACKET)) &&
                IsCounter(c);
            const bool isHarmless = c.fingerprint == own.fingerprint ||
                                    (c.jumps == 0 && own.steps > 0 && own.others > 0);
            RefuseIf(isRival && !isHarmless,
                     c,
                     "is a second counter" + ADD_FLAG +
                         "sequence:@ or sequence:" + std::to_string(own.index + 1));
        }
        const bool isGuess = isLog && own.role != Role::PACKET;
        const auto advice = ADD_FLAG + "sequence:@ if it is the sender's counter";
        RefuseIf(isGuess && !m_inFolder,
                 own,
                 "starts neither a table nor a log with headings" + advice);
        RefuseIf(isGuess && IsGapless() && (own.role == Role::INDEX || m_free.size() > 1),
                 own,
                 "has no gap, so it may only count the rows" + advice);
        RefuseIf(isGuess && own.steps == 0 && own.jumps >= 8,
                 own,
                 "never rises by one, so it may be a time" + advice);
    }

    bool Repeats(const Tally& c) const
    {
        return c.stays > 0 || (c.falls > 0 && m_format.cycle == 0);
    }

    bool IsGapless() const
    {
        return m_sequence && m_sequence->steps > 0 && m_sequence->jumps == 0;
    }

    /// A log that lists every packet sent marks its losses in some column, perhaps with 1.
    void RequireNoHiddenMarks() const
    {
        for (const auto& c : m_marks)
        {
            const bool isOpen =
                c.role != Role::LOST && m_format.marks.empty() && !m_format.onesAreLost;
            RefuseIf(isOpen && HintsAtLoss(c.heading),
                     c,
                     "may mark a loss with 1" + ADD_FLAG + "ones:lost or ones:received");
        }
        RefuseIf(m_marks.empty() && (!m_sequence || m_format.onesAreLost),
                 m_survey.tallies[0],
                 "starts rows with no known column of 1 and 0" + ADD_FLAG + "received:COLUMN");
        const bool inDoubt = m_marks.empty() && m_format.marks.empty() && (m_user || IsGapless());
        for (const auto& c : m_free)
        {
            // One damaged cell in ten does not hide a column of marks.
            const bool isMarks = c.role != Role::MEASURE && c.role != Role::ASIDE &&
                                 c.others < c.marks / 10 + 1 && c.zeros > 0 &&
                                 (c.zeros < c.cells || m_free.size() == 1);
            const bool isState = inDoubt && !m_user && !Repeats(*m_sequence) &&
                                 c.role == Role::UNKNOWN && c.others == 0 && c.changes > 0;
            RefuseIf(isState || (inDoubt && (isMarks || RoleOf(c.heading) == Role::LOST)),
                     c,
                     "may mark the losses" + ADD_FLAG + "received:@, lost:@ or lost:none");
            RefuseIf(inDoubt && c.missing > 0 && c.others + c.marks > 0,
                     c,
                     "lacks some values, perhaps of lost packets" + ADD_FLAG +
                         "lost:none if each row is a reception, or remove those rows");
        }
    }

    /// The rows of several users, taken for one, would hide each other's losses.
    void RequireNoHiddenUsers() const
    {
        const bool repeats = !m_sequence || Repeats(*m_sequence);
        for (const auto& c : m_free)
        {
            // An unknown column may name the users, or be one user among several.
            const bool isOpen = m_marks.empty() && (m_format.sequence.empty() || c.missing > 0);
            const bool mayBeUsers =
                repeats || (m_format.marks.empty() && (c.marks == c.cells || isOpen));
            const bool inDoubt =
                c.role == Role::USER || (c.role == Role::UNKNOWN && !m_inFolder && mayBeUsers);
            RefuseIf(inDoubt && c.changes > 0 && !m_isTable && !m_user && m_format.user.empty(),
                     c,
                     "may tell users apart" + ADD_FLAG +
                         "user:@, or user:none if this is one user's log");
        }
    }

    Columns Result() const
    {
        Columns result;
        result.sequence = m_sequence ? std::optional(m_sequence->index) : std::nullopt;
        result.user = m_user ? std::optional(m_user->index) : std::nullopt;
        result.isTable = m_isTable;
        for (const auto& c : m_marks)
        {
            result.marks.push_back(c.index);
        }
        const auto marks = m_marks.empty() ? Tally() : m_marks[0];
        const bool headedLost = m_format.marks.empty() && marks.role == Role::LOST;
        result.onesAreLost = m_format.onesAreLost.value_or(headedLost);
        result.bitStrings = !m_sequence && !m_isTable && marks.bitStrings == marks.cells &&
                            2 * marks.marks <= marks.cells;
        const auto sequence =
            "sequence:" + (m_sequence ? std::to_string(m_sequence->index + 1) : "COLUMN");
        if (m_sequence && headedLost) // over a log with gaps, "lost" may be a running total
        {
            result.ifIncomplete = ADD_FLAG + "lost:" + std::to_string(marks.index + 1) + "," +
                                  sequence + " if a packet with no row is lost too, or lost:none";
        }
        else if (!m_sequence || (m_format.sequence.empty() &&
                                 (m_isTable || (!m_user && IsGapless() && marks.zeros > 0))))
        {
            result.ifIncomplete =
                ADD_FLAG + sequence + " if a packet with no row is lost" +
                (m_sequence ? ", or sequence:none to take the rows as they are" : "");
        }
        return result;
    }

    const ColumnSurvey& m_survey; ///< What the files hold
    const TraceFormat& m_format;  ///< What their owner says
    const bool m_inFolder;        ///< Whether they are the files of a folder
    std::vector<Tally> m_free;    ///< The columns that have no job yet
    Column m_sequence;            ///< See Columns
    Column m_user;                ///< See Columns
    std::vector<Tally> m_marks;   ///< See Columns
    bool m_isTable{false};        ///< See Columns
};

} // namespace

Columns
ChooseColumns(const ColumnSurvey& survey, const TraceFormat& format, bool inFolder)
{
    return Chooser(survey, format, inFolder).Choose();
}

std::string
NameColumn(std::size_t index, const std::string& heading)
{
    return "column " + std::to_string(index + 1) + (heading.empty() ? "" : " " + Excerpt(heading));
}

} // namespace ns3::nc
