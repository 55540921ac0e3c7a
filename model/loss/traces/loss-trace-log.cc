/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "loss-trace-log.h"

#include "loss-trace-column.h"
#include "loss-trace-reader.h"
#include "text-cells.h"

#include <algorithm>

namespace ns3::nc
{
namespace
{

/// A frame further than this behind the highest so far is not late, but from another count.
constexpr uint64_t MAX_LATENESS = 32;

/// Enough of a line's cells to tell what kind of line it is.
constexpr std::size_t CELLS_TO_INSPECT = 64;

/// The separator that ends the first cell of a line.
char
FirstSeparator(std::string_view line)
{
    const auto quoted = line.front() == '"' ? line.find('"', 1) : 0;
    const auto at = line.find_first_of(",; \t", quoted);
    if (at == line.npos || line[at] == ';')
    {
        return at == line.npos ? ' ' : ';';
    }
    const auto next = line.find_first_not_of(" \t", at);
    if (line[next] != ',')
    {
        return line[next] == ';' ? ';' : ' ';
    }

    // In "0,5;-40" and "0,5 -40" the comma is a decimal one, which must not pass for frame 0.
    const auto end = line.find_first_not_of("0123456789", next + 1);
    if (end == line.npos || end == next + 1 || line[end] == ',')
    {
        return ',';
    }
    if (line[end] == ' ' || line[end] == '\t')
    {
        const auto after = line.find_first_not_of(" \t", end);
        return line[after] == ',' ? ',' : ' ';
    }
    return line[end] == ';' ? ';' : ',';
}

[[noreturn]] void
FailAsFrame(const TextFile& file, const TextLine& line)
{
    file.Fail(line.number,
              Excerpt(line.text) + " does not start with a sequence number, a whole number of at "
                                   "most 15 digits; start a remark with #, and keep only logs in "
                                   "the folder");
}

/// Refuse a header that puts something else first, and say whether it puts the sequence there.
bool
CheckHeading(const TextFile& file, const ReceiverLog& log)
{
    const auto at = log.heading.find_first_of(",;\t");
    Cells cells;
    SplitCells(log.heading,
               at == std::string::npos ? ' ' : log.heading[at],
               CELLS_TO_INSPECT,
               cells);
    if (cells.empty())
    {
        return false;
    }
    const auto role = RoleOf(cells.front());
    const bool sequenceLater = std::any_of(cells.begin() + 1, cells.end(), [](auto cell) {
        return RoleOf(cell) == ColumnRole::SEQUENCE && LowerCase(cell).find("seq") != cell.npos;
    });
    const bool sequenceFirst =
        role == ColumnRole::SEQUENCE && (!sequenceLater || at == std::string::npos ||
                                         LowerCase(cells.front()).find("seq") != std::string::npos);
    if (role == ColumnRole::TIME || (sequenceLater && !sequenceFirst))
    {
        file.Fail(log.headingLine,
                  "the header puts " + Excerpt(cells.front()) +
                      " first; move the sequence number to column 1, or start a title with #");
    }
    return sequenceFirst;
}

/// Whether the line above the first frame has a frame's shape, but for its sequence number.
bool
ResemblesFrame(const TextLine& line, const TextLine& frame)
{
    const char separator = FirstSeparator(frame.text);
    Cells cells;
    Cells model;
    SplitCells(line.text, separator, CELLS_TO_INSPECT, cells);
    SplitCells(frame.text, separator, CELLS_TO_INSPECT, model);
    if (cells.size() < 2 || cells.size() != model.size())
    {
        return false;
    }
    const bool isTitle = // such as "Receiver 3"
        separator == ' ' &&
        LowerCase(cells.front()).find_first_not_of("abcdefghijklmnopqrstuvwxyz:") ==
            std::string::npos;
    return !isTitle && std::all_of(cells.begin() + 1, cells.end(), ParseNumber);
}

/// Read past the titles and header, and return the line of the first frame if there is one.
std::optional<TextLine>
ReadHeading(TextFile& file, ReceiverLog& log)
{
    Cells cells;
    std::optional<TextLine> title;
    auto line = file.Next();
    for (; line; line = file.Next())
    {
        SplitCells(line->text, FirstSeparator(line->text), 2, cells);
        if (cells.empty() || StartsLikeNumber(cells.front()))
        {
            break;
        }
        if (IsMissingValue(cells.front()) || (cells.front().empty() && ParseNumber(cells.back())))
        {
            FailAsFrame(file, *line);
        }
        title = title ? title : line;
        log.heading = line->text;
        log.headingLine = line->number;
    }
    const TextLine heading{log.heading, log.headingLine};
    if (title && line && ResemblesFrame(heading, *line))
    {
        FailAsFrame(file, heading);
    }
    log.namesSequence = CheckHeading(file, log);
    if (title && (!log.namesSequence || title->number != log.headingLine))
    {
        log.skipNotice =
            file.At(title->number,
                    "skipped the text above the first frame, from " + Excerpt(title->text));
    }
    return line;
}

/// Gathers a log's sequence numbers, and judges their order.
class FrameCollector
{
  public:
    /// @param file the log, for messages
    explicit FrameCollector(const TextFile& file)
        : m_file(file)
    {
    }

    /// @param frame the log's next line
    void Add(const LoggedFrame& frame)
    {
        if (m_lines++ == 0)
        {
            m_lowest = m_highest = frame;
            m_base = frame.sequence - std::min(frame.sequence, MAX_LATENESS);
        }
        else if (frame.sequence > m_highest.sequence)
        {
            m_highest = frame;
        }
        else
        {
            AddOutOfOrder(frame);
        }
        if (m_highest.sequence - m_lowest.sequence >= LossTrace::MAX_PACKETS)
        {
            m_file.Fail(frame.line,
                        "sequence numbers run from " + std::to_string(m_lowest.sequence) + " to " +
                            std::to_string(m_highest.sequence) + ", but a trace may have at most " +
                            std::to_string(LossTrace::MAX_PACKETS) + " packets");
        }
        const auto index = frame.sequence - m_base;
        if (index >= m_heard.size())
        {
            m_heard.resize(index + 1024);
        }
        m_heard[index] = true;
    }

    /// @param [out] log receives the frames, and the notice on their order
    void Finish(ReceiverLog& log) const
    {
        const auto summary = std::to_string(m_repeated) + " repeated and " +
                             std::to_string(m_late) + " late frame(s) in " +
                             std::to_string(m_lines) + " lines";
        if (m_late > std::max<std::size_t>(2, m_lines / 10) ||
            m_repeated > std::max<std::size_t>(2, m_lines / 2))
        {
            m_file.Fail(m_firstDisorder,
                        summary + " are too many for one count; if column 1 is the sequence number "
                                  "of a single run, sort the log and remove the repeats");
        }
        if (m_firstDisorder != 0)
        {
            log.orderNotice =
                m_file.At(m_firstDisorder, summary + "; each frame counts as heard once");
        }
        log.lowest = m_lowest;
        log.highest = m_highest;
        log.heard.assign(m_heard.begin() + static_cast<std::ptrdiff_t>(m_lowest.sequence - m_base),
                         m_heard.begin() +
                             static_cast<std::ptrdiff_t>(m_highest.sequence - m_base + 1));
    }

  private:
    /// @param frame a line that does not raise the highest number
    void AddOutOfOrder(const LoggedFrame& frame)
    {
        if (m_highest.sequence - frame.sequence > MAX_LATENESS)
        {
            m_file.Fail(frame.line,
                        "the sequence number goes back to " + std::to_string(frame.sequence) +
                            " from " + std::to_string(m_highest.sequence) + " on line " +
                            std::to_string(m_highest.line) +
                            "; renumber a counter that wraps or restarts so that it keeps rising, "
                            "or sort the log");
        }
        ++(frame.sequence == m_highest.sequence ? m_repeated : m_late);
        m_firstDisorder = m_firstDisorder == 0 ? frame.line : m_firstDisorder;
        m_lowest = frame.sequence < m_lowest.sequence ? frame : m_lowest;
    }

    const TextFile& m_file;         ///< The log, for messages
    std::vector<bool> m_heard;      ///< An entry per number from m_base, and some to spare
    uint64_t m_base{0};             ///< The lowest number that a late frame could have
    LoggedFrame m_lowest;           ///< The earliest frame so far
    LoggedFrame m_highest;          ///< The latest frame so far
    std::size_t m_lines{0};         ///< Frames added, repeats included
    std::size_t m_repeated{0};      ///< Frames equal to the highest before them
    std::size_t m_late{0};          ///< Frames below the highest before them
    std::size_t m_firstDisorder{0}; ///< The line of the first of either, or 0
};

} // namespace

ReceiverLog
ReadReceiverLog(TextFile& file)
{
    ReceiverLog log;
    const auto first = ReadHeading(file, log);
    if (!first)
    {
        return log;
    }

    const char separator = FirstSeparator(first->text);
    FrameCollector frames(file);
    Cells cells;
    bool onlyFlags = true; // in the cells after the sequence number
    std::size_t zeroLine = 0;
    for (auto line = first; line; line = file.Next())
    {
        SplitCells(line->text, separator, onlyFlags ? CELLS_TO_INSPECT : 1, cells);
        const auto number = cells.empty() ? std::nullopt : ParseNumber(cells.front());
        if (!number || !number->isCount)
        {
            FailAsFrame(file, *line);
        }
        frames.Add({static_cast<uint64_t>(number->value), line->number});
        for (std::size_t i = 1; i < cells.size() && onlyFlags; ++i)
        {
            const auto flag = ParseFlag(cells[i]);
            onlyFlags = flag.has_value();
            zeroLine = zeroLine == 0 && flag == false ? line->number : zeroLine;
        }
    }
    frames.Finish(log);

    // Read as a log, a table with a sequence column would be a user who lost nothing.
    if (onlyFlags && zeroLine != 0 &&
        std::find(log.heard.begin(), log.heard.end(), false) == log.heard.end())
    {
        file.Fail(zeroLine,
                  "this looks like a table, where 0 is a loss, but each line of a log is a frame "
                  "heard; give a table by its own path, or keep only the numbers of frames heard");
    }
    return log;
}

} // namespace ns3::nc
