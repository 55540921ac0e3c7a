/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "loss-trace-reader.h"

#include "loss-trace-folder.h"
#include "text-file.h"

#include <algorithm>
#include <cerrno>
#include <filesystem>
#include <fstream>
#include <set>
#include <stdexcept>
#include <system_error>
#include <utility>

namespace ns3::nc
{
namespace
{

namespace fs = std::filesystem;

[[noreturn]] void
Fail(const fs::path& path, const std::string& cause)
{
    throw std::runtime_error(Locate(path.string(), 0, cause));
}

std::string
ReadBytes(const fs::path& path)
{
    std::error_code error;
    if (!fs::is_regular_file(path, error))
    {
        Fail(path, error ? "cannot be read: " + error.message() : "this is not a file or a folder");
    }
    const auto size = fs::file_size(path, error);
    if (error)
    {
        Fail(path, "cannot be read: " + error.message());
    }
    if (size > LossTrace::MAX_FILE_BYTES)
    {
        Fail(path,
             "a file may have at most " + std::to_string(LossTrace::MAX_FILE_BYTES) + " bytes");
    }
    std::string bytes(size, '\0');
    errno = 0;
    std::ifstream file(path, std::ios::binary);
    if (!file.read(bytes.data(), static_cast<std::streamsize>(size)))
    {
        Fail(path, "cannot be read: " + std::generic_category().message(errno != 0 ? errno : EIO));
    }
    return bytes;
}

/// Whether a file was left by an operating system or an editor, unknown to the folder's owner.
bool
IsLitter(const std::string& name)
{
    static const std::set<std::string> names{"__macosx",
                                             "desktop.ini",
                                             "ehthumbs.db",
                                             "icon\r",
                                             "thumbs.db"};
    return name.front() == '.' || name.back() == '~' || name.rfind("~$", 0) == 0 ||
           (name.front() == '#' && name.back() == '#') ||
           name.find("Zone.Identifier") != name.npos || names.count(LowerCase(name)) != 0;
}

/// Whether a file's name says that it describes the logs, or is an old copy of one.
bool
IsCompanion(const fs::path& name)
{
    static const std::set<std::string> stems{"copying", "licence", "license", "notes", "readme"};
    static const std::set<std::string> extensions{".bak", ".md", ".orig", ".rst"};
    return stems.count(LowerCase(name.stem().string())) != 0 ||
           extensions.count(LowerCase(name.extension().string())) != 0;
}

/// A key that sorts without regard to case, and digits by their value: "rx2" before "RX10".
std::string
NaturalKey(const std::string& name)
{
    const auto text = LowerCase(name);
    std::string key;
    for (std::size_t at = 0; at < text.size();)
    {
        const auto end = std::min(text.find_first_not_of("0123456789", at), text.size());
        if (end == at)
        {
            key += text[at++];
            continue;
        }
        const auto start = std::min(text.find_first_not_of('0', at), end);
        key += '0';
        key += static_cast<char>(end - start); // a longer number is a larger one
        key.append(text, start, end - start);
        at = end;
    }
    return key + '\0' + name;
}

void
SortNaturally(std::vector<std::string>& names)
{
    std::sort(names.begin(), names.end(), [](const auto& left, const auto& right) {
        return NaturalKey(left) < NaturalKey(right);
    });
}

LossTrace
ReadFolder(const fs::path& folder)
{
    std::vector<std::string> logs;
    std::vector<std::string> skipped;
    std::error_code error;
    for (fs::directory_iterator entry(folder, error), end;
         !error && entry != end && logs.size() <= LossTrace::MAX_USERS;
         entry.increment(error))
    {
        const auto name = entry->path().filename();
        std::error_code reportedOnReading;
        if (!IsLitter(name.string()))
        {
            const bool isLog = !IsCompanion(name) && !entry->is_directory(reportedOnReading);
            (isLog ? logs : skipped).push_back(name.string());
        }
    }
    if (error)
    {
        Fail(folder, "cannot be read: " + error.message());
    }

    SortNaturally(logs);
    auto trace = MergeReceiverLogs(folder.string(), logs, [&](std::size_t user) {
        return ReadBytes(folder / logs[user]);
    });
    if (!skipped.empty())
    {
        SortNaturally(skipped);
        const auto more =
            skipped.size() == 1 ? "" : " and " + std::to_string(skipped.size() - 1) + " more";
        trace.notices.push_back(
            Locate(folder.string(),
                   0,
                   "skipped what is not a log: " + Excerpt(skipped.front()) + more));
    }
    return trace;
}

} // namespace

LossTrace
ReadLossTrace(const std::string& path)
{
    if (path.empty())
    {
        throw std::runtime_error(
            "the loss trace's path is empty; give a table or a folder of logs");
    }
    std::error_code reportedOnReading;
    if (fs::is_directory(path, reportedOnReading))
    {
        return ReadFolder(path);
    }
    return ParseLossTable({path, ReadBytes(path)});
}

LossTrace
ParseReceiverLogs(const std::string& folder, std::vector<TraceFile> logs)
{
    std::vector<std::string> names;
    names.reserve(logs.size());
    for (const auto& log : logs)
    {
        names.push_back(log.name);
    }
    return MergeReceiverLogs(folder, names, [&logs](std::size_t user) {
        return std::move(logs[user].bytes);
    });
}

} // namespace ns3::nc
