/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "video.h"

#include "../../model/loss/traces/trace-text.h"

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <fstream>

namespace ns3::nc::stream
{
namespace
{

/// A video outside these frame rates is taken to have another unit of time than its format says.
constexpr double FEWEST_FRAMES = 1.5;
constexpr double MOST_FRAMES = 500;

constexpr int64_t LARGEST_FRAME = 100'000'000;
constexpr uintmax_t LARGEST_FILE = 1 << 30;

/// What may stand between the values of a line.
constexpr const char* BETWEEN = " \t\"',;|";

constexpr const char* FORMATS =
    "a frame has the columns number, type, milliseconds and bytes, as for UdpTraceClient; or "
    "number, type, unused, seconds and bytes, as in syncodecs";

struct Row
{
    std::size_t line;
    int64_t number;
    bool bidirectional; ///< whether it is a B frame
    double time;
    uint32_t bytes;
};

/// @return whether the \p cells begin as a frame does: with its number, and a letter for its type
bool
IsFrame(const Cells& cells)
{
    return cells.size() >= 2 && ParseCount(cells[0]) && cells[1].size() == 1 &&
           std::isalpha(static_cast<unsigned char>(cells[1][0]));
}

/// @return the separator with which \p line is a frame, if there is one
std::optional<char>
FindSeparator(std::string_view line)
{
    for (const char separator : {';', ' ', ',', '|'})
    {
        if (IsFrame(SplitCells(line, separator)))
        {
            return separator;
        }
    }
    return std::nullopt;
}

/// @return whether a \p line that is not a frame begins or ends like one. A title does not.
bool
IsDamaged(std::string_view line)
{
    std::vector<std::string> words;
    const std::string inner = boost::trim_copy_if(std::string(line), boost::is_any_of(BETWEEN));
    boost::split(words, inner, boost::is_any_of(BETWEEN), boost::token_compress_on);
    return ParseNumber(words[0]) ||
           (words.size() > 2 && ParseNumber(words.back()) && ParseNumber(words[words.size() - 2]));
}

/// @return whether \p cell may be a number with its thousands set apart, as in 1,200 or 1.200
bool
MayHaveThousands(std::string_view cell)
{
    return cell.size() > 4 && cell.size() < 8 && cell[0] != '0' &&
           cell.find_first_of(".,") == cell.size() - 4;
}

Row
ParseRow(const TextFile& file, const TextLine& line, const Cells& cells)
{
    const std::string_view size = cells.back();
    const auto time = ParseNumber(cells[cells.size() - 2]);
    const int64_t bytes = MayHaveThousands(size) ? -1 : ParseCount(size).value_or(-1);
    if (!time || *time < 0)
    {
        Refuse(file.name, line.number, Excerpt(cells[cells.size() - 2]) + " is not a time");
    }
    if (bytes < 0 || bytes > LARGEST_FRAME)
    {
        Refuse(file.name,
               line.number,
               Excerpt(size) + " is not the size of a frame: write whole bytes, in digits alone");
    }
    return {line.number,
            *ParseCount(cells[0]),
            IsOneOf(cells[1], "b"),
            *time,
            static_cast<uint32_t>(bytes)};
}

/// Refuse a \p heading that says that the frames' last column is not in bytes.
void
CheckHeading(const TextFile& file, std::size_t line, std::string_view heading)
{
    std::vector<std::string> words;
    boost::split(words, heading, !boost::is_alpha());
    const auto has = [&](std::string_view list) {
        return std::any_of(words.begin(), words.end(), [=](auto& w) { return IsOneOf(w, list); });
    };
    if (has("bit bits kbit kbits kb kib") && has("size length") && !has("byte bytes"))
    {
        Refuse(file.name, line, "the sizes must be in bytes, and this heading names another unit");
    }
}

/// @return the frames of \p file. The number of their columns is put in \p columns.
std::vector<Row>
ReadRows(const TextFile& file, std::size_t& columns)
{
    // Titles and headings may come first.
    TextLine line = file.Next();
    for (; line.number > 0 && !FindSeparator(line.text); line = file.Next(line))
    {
        if (IsDamaged(line.text))
        {
            Refuse(file.name, line.number, Excerpt(line.text) + " is not a frame: " + FORMATS);
        }
        CheckHeading(file, line.number, line.text);
    }
    CheckHeading(file, 0, line.comment);
    const char separator = FindSeparator(line.text).value_or(' ');
    columns = SplitCells(line.text, separator).size();
    std::vector<Row> rows;
    for (; line.number > 0; line = file.Next(line))
    {
        const Cells cells = SplitCells(line.text, separator);
        if (!IsFrame(cells) || cells.size() != columns || columns < 4 || columns > 5)
        {
            Refuse(file.name,
                   line.number,
                   Excerpt(line.text) + " is not a frame" +
                       (rows.empty() ? ": " : " like the first: ") + FORMATS);
        }
        rows.push_back(ParseRow(file, line, cells));
        if (rows.size() > 1 && rows.back().number == rows[rows.size() - 2].number)
        {
            Refuse(file.name, line.number, "this frame has the number of the one before it");
        }
    }
    return rows;
}

TextFile
Open(const std::string& path)
{
    std::ifstream stream(path, std::ios::binary);
    if (std::error_code error; !stream || !std::filesystem::is_regular_file(path, error) ||
                               std::filesystem::file_size(path, error) > LARGEST_FILE)
    {
        Refuse(path, 0, "must be an ordinary file that can be read, of at most 1 GiB");
    }
    return {path, std::string(std::istreambuf_iterator<char>(stream), {})};
}

} // namespace

Video
Video::Even(double bits)
{
    // The frames of one second differ by a byte at most, so that they add up exactly.
    Video video;
    video.m_seconds = 1;
    const uint64_t bytes = std::llround(bits / 8);
    for (uint64_t frame = 0; frame < 30; ++frame)
    {
        const uint32_t size = bytes * (frame + 1) / 30 - bytes * frame / 30;
        video.m_frames.push_back({Seconds(frame / 30.0), size});
    }
    return video;
}

Video
Video::Load(const std::string& path, std::optional<double> unit)
{
    std::size_t columns = 0;
    std::vector<Row> rows = ReadRows(Open(path), columns);
    const auto isWhole = [](const Row& row) { return row.time == std::floor(row.time); };
    const bool whole = std::all_of(rows.begin(), rows.end(), isWhole);
    double latest = rows.empty() ? 0 : rows[0].time;
    for (std::size_t i = 1; i < rows.size(); ++i)
    {
        // As UdpTraceClient does, send a B frame together with the frame that it follows.
        latest = std::max(latest, rows[i].time);
        if (rows[i].bidirectional && (columns == 4 || rows[i].time < rows[i - 1].time))
        {
            rows[i].time = rows[i - 1].time;
        }
        if (rows[i].time < rows[i - 1].time)
        {
            Refuse(path, rows[i].line, "the time goes back, which only that of a B frame may do");
        }
    }
    if (rows.size() < 2 || latest == rows[0].time)
    {
        Refuse(path, 0, std::string("a video needs frames at two times at least; ") + FORMATS);
    }

    const double gap = (latest - rows[0].time) / (rows.size() - 1);
    const double seconds = unit.value_or(columns == 4 ? 1e-3 : 1);
    if (!unit && (whole != (columns == 4) || gap * seconds * FEWEST_FRAMES > 1 ||
                  gap * seconds * MOST_FRAMES < 1))
    {
        Refuse(path,
               0,
               "the unit of time is not clear, with frames that are " + std::to_string(gap) +
                   " apart on average: give --videoUnit=s, ms or us");
    }
    Video video;
    video.m_seconds = gap * rows.size() * seconds;
    if (video.m_seconds > 1e7 || gap * seconds < 1e-5)
    {
        Refuse(path, 0, "with this unit of time, the frames are too close or too far apart");
    }
    for (const Row& row : rows)
    {
        // Frames must not share an instant, or they would count as one.
        const Time least =
            video.m_frames.empty() ? Time() : video.m_frames.back().time + NanoSeconds(1);
        video.m_frames.push_back(
            {Max(Seconds((row.time - rows[0].time) * seconds), least), row.bytes});
    }
    return video;
}

Video::Frame
Video::Get(uint64_t number) const
{
    const uint64_t repetitions = number / m_frames.size();
    const Frame& frame = m_frames[number % m_frames.size()];
    return {frame.time + Seconds(m_seconds * repetitions), frame.bytes};
}

} // namespace ns3::nc::stream
