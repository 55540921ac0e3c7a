/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "loss-trace-reader.h"
#include "trace-text.h"

#include <algorithm>
#include <cerrno>
#include <filesystem>
#include <fstream>
#include <set>

namespace ns3::nc
{

namespace fs = std::filesystem;
using std::to_string;

static std::string
ReadBytes(const fs::path& path)
{
    std::error_code error;
    const auto size = fs::file_size(path, error);
    if (!error && size > LossTrace::MAX_FILE_BYTES)
    {
        Refuse(path.string(),
               0,
               "a file may have at most " + to_string(LossTrace::MAX_FILE_BYTES) + " bytes");
    }
    std::string bytes(error ? 0 : size, '\0');
    errno = 0;
    if (!error && !std::ifstream(path, std::ios::binary)
                       .read(bytes.data(), static_cast<std::streamsize>(size)))
    {
        error.assign(errno != 0 ? errno : EIO, std::generic_category());
    }
    if (error)
    {
        Refuse(path.string(), 0, "cannot be read: " + error.message());
    }
    return bytes;
}

/// Whether a file was left by an operating system or an editor, unknown to the folder's owner.
static bool
IsLitter(const std::string& name)
{
    return name.front() == '.' || name.back() == '~' || name.find("~$") == 0 ||
           (name.front() == '#' && name.back() == '#') ||
           name.find("Zone.Identifier") != name.npos ||
           IsOneOf(name, "__macosx desktop.ini ehthumbs.db icon\r thumbs.db");
}

LossTrace
ReadLossTrace(const std::string& path, const std::string& format)
{
    if (path.empty())
    {
        Refuse("--lossTrace", 0, "the path is empty; give a file or a folder");
    }
    std::error_code error;
    if (!fs::is_directory(path, error))
    {
        return ParseLossTrace(path, {}, [&](std::size_t) { return ReadBytes(path); }, format);
    }
    std::vector<std::string> logs;
    std::set<std::string> skipped;
    for (fs::directory_iterator entry(path, error), end; !error && entry != end;
         entry.increment(error))
    {
        const auto name = entry->path().filename();
        std::error_code reportedOnReading;
        if (IsLitter(name.string()))
        {
            continue;
        }
        if (IsOneOf(name.stem().string(), "copying licence license notes readme") ||
            IsOneOf(name.extension().string(), ".bak .md .orig .rst") ||
            entry->is_directory(reportedOnReading))
        {
            skipped.insert(OneLine(name.string()));
            continue;
        }
        logs.push_back(name.string());
    }
    if (error || logs.empty())
    {
        Refuse(path,
               0,
               error ? "cannot be read: " + error.message() : "there are no receiver logs");
    }
    std::sort(logs.begin(), logs.end(), IsNaturallyBefore);
    const auto load = [&](std::size_t i) { return ReadBytes(fs::path(path) / logs[i]); };
    auto trace = ParseLossTrace(path, logs, load, format);
    const auto more = skipped.size() > 1 ? " and " + to_string(skipped.size() - 1) + " more" : "";
    trace.notice += skipped.empty() ? "" : "; skipped " + Excerpt(*skipped.begin()) + more;
    return trace;
}

} // namespace ns3::nc
