/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "flags.h"

#include "ns3/global-value.h"
#include "ns3/string.h"

#include <algorithm>
#include <boost/lexical_cast/try_lexical_convert.hpp>
#include <cmath>
#include <iostream>
#include <optional>
#include <sstream>
#include <stdexcept>

namespace ns3::nc::cli
{
namespace
{

namespace fs = std::filesystem;

std::optional<double>
ParseNumber(const std::string& text, double least, double most)
{
    double value = 0;
    const bool sound = boost::conversion::try_lexical_convert(text, value);
    return sound && value >= least && value <= most ? std::optional(value) : std::nullopt;
}

/// @return whether writing \p path changes \p kept, which is a file or a folder of files
bool
Overwrites(const fs::path& path, const fs::path& kept)
{
    std::error_code absent;
    const fs::path written = fs::weakly_canonical(fs::absolute(path), absent);
    return fs::equivalent(path, kept, absent) ||
           (!written.empty() && written == fs::weakly_canonical(fs::absolute(kept), absent)) ||
           (fs::exists(path, absent) && fs::equivalent(written.parent_path(), kept, absent));
}

} // namespace

Flags::Flags(const std::string& file, const std::string& usage)
    : m_commandLine(file)
{
    m_commandLine.Usage(usage);
}

void
Flags::Add(const std::string& name, const std::string& fallback, const std::string& help)
{
    m_defaults[name] = fallback;
    m_values[name] = {fallback};
    m_commandLine.AddValue(name, help, m_values[name]);
}

void
Flags::AddFile(const std::string& name, Use use, const std::string& help)
{
    Add(name, "none", help);
    m_files[name] = use;
}

void
Flags::Overrule(const std::string& prefix)
{
    m_overruled.push_back(prefix);
}

void
Flags::Screen(const std::string& argument)
{
    const size_t start = std::min(argument.find_first_not_of('-'), argument.size());
    const size_t equals = std::min(argument.find('='), argument.size());
    const std::string name = argument.substr(start, equals - start);
    const std::string value = argument.substr(std::min(equals + 1, argument.size()));
    StringValue global;
    const bool known = m_defaults.count(name) || name == "help" || name == "version" ||
                       name.rfind("Print", 0) == 0 || name.find("::") != std::string::npos ||
                       GlobalValue::GetValueByNameFailSafe(name, global);
    if (start == 0 || start > 2 || !known)
    {
        throw std::invalid_argument(
            argument + ": no such flag; flags look like --users=40, and --help lists them");
    }
    if (m_defaults.count(name))
    {
        m_given.insert(name);
    }
    for (const auto& prefix : m_overruled)
    {
        if (name.rfind(prefix, 0) == 0)
        {
            throw std::invalid_argument(
                argument +
                ": would have no effect; use this program's own flags, which --help lists");
        }
    }
    if (name == "RngRun" || name == "RngSeed")
    {
        const bool digits = value.find_first_not_of("0123456789") == std::string::npos;
        if (!digits ||
            !(name == "RngRun" ? ParseNumber(value, 0, 1e15) : ParseNumber(value, 1, 4e9)))
        {
            throw std::invalid_argument(argument + ": must be a whole number from " +
                                        (name == "RngRun" ? "0 to 10^15" : "1 to 4000000000"));
        }
    }
}

void
Flags::Parse(int argc, char* argv[])
{
    std::for_each(argv + 1, argv + argc, [this](const char* argument) { Screen(argument); });
    m_commandLine.Parse(argc, argv);
    if (m_given.size() == m_defaults.size())
    {
        m_given.clear();
    }
    for (const auto& [name, use] : m_files)
    {
        if (use == WRITTEN && IsChanged(name))
        {
            ProtectFiles(name, GetPath(name));
        }
    }
}

void
Flags::ResolveAuto(const std::string& name, const std::string& value)
{
    m_defaults.at(name) = value;
    if (GetText(name) == "auto")
    {
        m_values.at(name) = {value};
        m_given.erase(name);
    }
}

const std::string&
Flags::GetText(const std::string& name) const
{
    return m_values.at(name).text;
}

bool
Flags::IsChanged(const std::string& name) const
{
    const auto number = ParseNumber(m_defaults.at(name), 0, HUGE_VAL);
    return number ? number != ParseNumber(GetText(name), 0, HUGE_VAL)
                  : GetText(name) != m_defaults.at(name);
}

bool
Flags::IsGiven(const std::string& name) const
{
    return IsChanged(name) || m_given.count(name) > 0;
}

uint64_t
Flags::GetWhole(const std::string& name, uint64_t least, uint64_t most) const
{
    const auto value = ParseNumber(GetText(name), least, most);
    if (!value || *value != std::floor(*value))
    {
        Refuse(name,
               "must be a whole number from " + std::to_string(least) + " to " +
                   std::to_string(most));
    }
    return *value;
}

uint64_t
Flags::GetWholeOrAuto(const std::string& name, uint64_t least, uint64_t most) const
{
    try
    {
        return GetText(name) == "auto" ? 0 : GetWhole(name, least, most);
    }
    catch (const std::invalid_argument& error)
    {
        throw std::invalid_argument(error.what() + std::string(", or auto"));
    }
}

double
Flags::GetReal(const std::string& name, double least, double most) const
{
    const auto value = ParseNumber(GetText(name), least, most);
    if (!value)
    {
        std::ostringstream reason;
        reason << "must be a number from " << least << " to " << most;
        Refuse(name, reason.str());
    }
    return *value;
}

std::string
Flags::GetPath(const std::string& name) const
{
    if (GetText(name).empty())
    {
        Refuse(name, "must be a path, or none");
    }
    return IsChanged(name) ? GetText(name) : "";
}

bool
Flags::GetSwitch(const std::string& name) const
{
    const std::string& text = GetText(name);
    if (text == "false" || text == "False" || text == "0")
    {
        return false;
    }
    if (!text.empty() && text != "true" && text != "True" && text != "1")
    {
        Refuse(name, "must be true or false");
    }
    return true;
}

size_t
Flags::GetChoice(const std::string& name, const std::vector<std::string>& choices) const
{
    std::string list;
    for (size_t i = 0; i < choices.size(); ++i)
    {
        if (choices[i] == GetText(name))
        {
            return i;
        }
        list += (i == 0 ? "" : ", ") + choices[i];
    }
    Refuse(name, "must be one of " + list);
}

void
Flags::Refuse(const std::string& name, const std::string& reason) const
{
    throw std::invalid_argument("--" + name + "=" + GetText(name) + ": " + reason);
}

void
Flags::ProtectFiles(const std::string& name, const fs::path& path) const
{
    for (const auto& [other, use] : m_files)
    {
        if (other != name && IsChanged(other) && Overwrites(path, GetPath(other)))
        {
            Refuse(name, "would overwrite " + path.string() + ", a file of --" + other);
        }
    }
}

void
Flags::Blame(const std::vector<std::string>& names, const std::function<void()>& action) const
{
    try
    {
        action();
    }
    catch (const std::exception& error)
    {
        std::string flags;
        for (const auto& name : names)
        {
            if (IsChanged(name) || names.size() == 1)
            {
                flags += (flags.empty() ? "--" : " --") + name + "=" + GetText(name);
            }
        }
        throw std::invalid_argument(flags + (flags.empty() ? "" : ": ") + error.what());
    }
}

int
Guard(const std::function<int()>& program)
{
    try
    {
        const int status = program();
        if (!std::cout.flush())
        {
            throw std::runtime_error("cannot write to standard output");
        }
        return status;
    }
    catch (const std::bad_alloc&)
    {
        std::cerr << "error: the memory has run out: take fewer users or packets" << std::endl;
        return 1;
    }
    catch (const std::exception& error)
    {
        std::cerr << "error: " << error.what() << std::endl;
        return 1;
    }
}

} // namespace ns3::nc::cli
