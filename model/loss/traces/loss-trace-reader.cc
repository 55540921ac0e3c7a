/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "loss-trace-reader.h"

#include "trace-mgen.h"

#include <algorithm>
#include <filesystem>

namespace ns3::nc
{
namespace
{

namespace fs = std::filesystem;
using std::to_string;

std::string
Describe(const Sheet& sheet, const Columns& columns, const TraceFormat& format)
{
    const auto name = [&](std::size_t i) { return NameColumn(i, columns.headings[i]); };
    const auto& marks = columns.marks;
    auto text = columns.sequence ? "sequence numbers in " + name(*columns.sequence) : "in order";
    text += columns.user ? ", users in " + name(*columns.user) : "";
    const auto ones = format.words.empty() ? "1" : Excerpt(JoinWithColons(format.words));
    const auto* meaning = columns.onesAreLost ? " for lost in " : " for received in ";
    text += marks.empty() ? ", a row for each reception" : ", " + ones + meaning + name(marks[0]);
    text += marks.size() > 1 ? " to " + name(marks.back()) : "";
    return text +
           (sheet.title.number == 0 ? "" : "; skipped the title " + Excerpt(sheet.title.text));
}

std::string
Summarise(const LossTrace& trace)
{
    std::size_t lost = 0;
    for (const auto& user : trace.received)
    {
        lost += std::count(user.begin(), user.end(), false);
    }
    const auto users = trace.received.size();
    const auto packets = trace.received[0].size();
    const auto perMille = (2000 * lost / (users * packets) + 1) / 2;
    return to_string(users) + (users == 1 ? " user, " : " users, ") + to_string(packets) +
           " packets, " + to_string(perMille / 10) + "." + to_string(perMille % 10) + "% lost";
}

/// The file of a trace, or those of its folder. Only one is in memory at a time.
struct Files
{
    /// Call \p visit with each file and its name.
    template <typename Visit>
    void ForEach(Visit visit) const
    {
        for (std::size_t i = 0; i < std::max<std::size_t>(names.size(), 1); ++i)
        {
            const auto whole = names.empty() ? fs::path(path) : fs::path(path) / names[i];
            visit(TextFile(whole.string(), load(i)), whole.filename().string());
        }
    }

    const std::string& path;
    const std::vector<std::string>& names;
    const std::function<std::string(std::size_t)>& load;
};

/// Record the logs of MGEN.
/// @return what was read
std::string
ReadMgenLogs(const Files& files, Recorder& recorder)
{
    const auto& format = recorder.format;
    if (format.pairs.size() > format.pairs.count("flow") + format.pairs.count("wrap"))
    {
        Refuse(files.path, 0, "a log of MGEN has no columns; keep only flow in --lossTraceFormat");
    }
    MgenReader reader;
    files.ForEach([&](const TextFile& file, const auto&) {
        if (!IsMgen(file) && file.Next().number != 0)
        {
            Refuse(file.name, 0, "this is no log of MGEN, as the others are; remove it");
        }
        reader.Survey(file);
    });
    reader.Choose(files.path, format);
    files.ForEach([&](const auto& file, const auto& user) { reader.Read(file, user, recorder); });
    return reader.Describe();
}

/// Record files that have rows and columns, or the output of ping.
/// @param[out] columns what their columns mean
/// @return what was read
std::string
ReadSheets(const Files& files, Recorder& recorder, Columns& columns)
{
    const auto& format = recorder.format;
    const bool inFolder = !files.names.empty();
    if (!format.flow.empty())
    {
        Refuse(files.path, 0, "this is no log of MGEN; remove flow from --lossTraceFormat");
    }
    const auto isPing = [&format](const TextFile& file) {
        return !ParseCount(format.sequence) && format.marks.empty() && !format.onesAreLost &&
               IsPing(file);
    };

    // Look at all the files first, to know what their columns mean.
    bool textFirst = false;
    std::set<std::string, std::less<>> headers{""};
    const auto surveyAll = [&](std::optional<std::size_t> userColumn) {
        ColumnSurvey survey{inFolder, userColumn};
        files.ForEach([&](const TextFile& file, const auto&) {
            const auto sheet =
                isPing(file) ? Sheet() : FindSheet(file, format, inFolder, textFirst);
            if (sheet.firstRow.number != 0)
            {
                survey.Add(file, sheet, format);
                headers.emplace(sheet.above.text);
            }
        });
        return survey;
    };
    auto survey = surveyAll({});
    textFirst = survey.files == 0;
    survey = textFirst ? surveyAll({}) : survey;
    if (survey.files > 0)
    {
        const auto userColumn = FindUserColumn(survey, format);
        columns = ChooseColumns(userColumn ? surveyAll(userColumn) : survey, format);
    }

    std::string reading;
    files.ForEach([&](const TextFile& file, const std::string& user) {
        if (isPing(file))
        {
            ReadPing(file, user, recorder);
            reading = "replies to ping";
        }
        else if (const auto sheet = FindSheet(file, format, inFolder, textFirst);
                 sheet.firstRow.number != 0)
        {
            ReadRows(file, sheet, columns, user, recorder);
            reading = reading.empty() ? Describe(sheet, columns, format) : reading;
        }
        else if (inFolder && (sheet.hasHeader || headers.count(sheet.above.text) != 0))
        {
            recorder.AddUser(user, file.name); // who heard nothing
        }
        else
        {
            Refuse(file.name,
                   sheet.title.number,
                   "no row starts with a number or lies below a known header" + NO_TRACE +
                       (survey.files > 0 ? "; remove the file"
                                         : " in a known layout; rewrite it with a column of "
                                           "sequence numbers, or of 1 and 0"));
        }
    });
    return reading;
}

} // namespace

LossTrace
ParseLossTrace(const std::string& path,
               const std::vector<std::string>& names,
               const std::function<std::string(std::size_t)>& load,
               const std::string& formatText)
{
    const Files files{path, names, load};
    const bool inFolder = !names.empty();
    Recorder recorder{ParseTraceFormat(formatText), inFolder ? names.size() : 1, {}, {}};
    bool isMgen = false;
    files.ForEach([&isMgen](const TextFile& file, const auto&) {
        RequireNoSummary(file);
        isMgen |= IsMgen(file);
    });
    Columns columns;
    auto reading = isMgen ? ReadMgenLogs(files, recorder) : ReadSheets(files, recorder, columns);

    // The order in which users first appear depends on their losses, so sort them.
    if (!inFolder && !columns.isTable)
    {
        const auto isBefore = [](auto& a, auto& b) { return IsNaturallyBefore(a.name, b.name); };
        std::sort(recorder.logs.begin(), recorder.logs.end(), isBefore);
    }
    auto trace = recorder.Finish(path);
    const bool onItsSide = columns.isTable && trace.names.size() > trace.received[0].size();
    reading += onItsSide ? "; there are more users (columns) than packets (rows)" : "";
    trace.notice = OneLine(path + ": " + Summarise(trace) + "; " + reading + trace.notice);
    return trace;
}

} // namespace ns3::nc
