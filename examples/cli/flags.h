/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_FLAGS_H
#define NC_FLAGS_H

#include "ns3/command-line.h"

#include <filesystem>
#include <functional>
#include <istream>
#include <iterator>
#include <map>
#include <set>
#include <string>
#include <vector>

namespace ns3::nc::cli
{

/**
 * A command line whose values are checked strictly. ns-3's own reads -1 as 4294967295 and 3x as
 * 3, and cuts a path at its first space. Every fault is a std::invalid_argument that names the
 * flag and says what is allowed.
 */
class Flags
{
  public:
    /// What a program does with a file.
    enum Use
    {
        READ,
        WRITTEN,
    };

    /// @param file the program's source file, which names it @param usage what it does
    Flags(const std::string& file, const std::string& usage);

    Flags(const Flags&) = delete;
    Flags& operator=(const Flags&) = delete;

    /// Declare a flag. SEM needs a \p fallback that is not empty, and no brackets in the \p help.
    void Add(const std::string& name, const std::string& fallback, const std::string& help);

    /// Declare a flag that names a file, or none. No other flag may then overwrite that file.
    void AddFile(const std::string& name, Use use, const std::string& help);

    /// Refuse defaults for the attributes whose names start with \p prefix: flags overrule them.
    void Overrule(const std::string& prefix);

    void Parse(int argc, char* argv[]);

    /// Let \p value be the default of a flag that was declared with auto, and be what auto means.
    void ResolveAuto(const std::string& name, const std::string& value);

    const std::string& GetText(const std::string& name) const;

    /// @return the path that the flag names; empty if it has its default, which is none
    std::string GetPath(const std::string& name) const;

    /// @return whether the flag has another value than its default
    bool IsChanged(const std::string& name) const;

    /**
     * @return whether the user has asked for the flag's value, even if that is the default. SEM
     *         passes every flag on every run, so on such a command line only a change counts.
     */
    bool IsGiven(const std::string& name) const;

    /// @return the flag's value, which may be written as 40.0 since SEM does so
    uint64_t GetWhole(const std::string& name, uint64_t least, uint64_t most) const;

    /// @return 0 for "auto", else as GetWhole()
    uint64_t GetWholeOrAuto(const std::string& name, uint64_t least, uint64_t most) const;

    double GetReal(const std::string& name, double least, double most) const;

    bool GetSwitch(const std::string& name) const;

    /// @return the place of the flag's value among the \p choices
    size_t GetChoice(const std::string& name, const std::vector<std::string>& choices) const;

    /// Throw the error that the flag's value is wrong, for the given \p reason.
    [[noreturn]] void Refuse(const std::string& name, const std::string& reason) const;

    /// Refuse the flag \p name, which writes \p path, if that is a file of another flag.
    void ProtectFiles(const std::string& name, const std::filesystem::path& path) const;

    /// Run \p action, and blame any error of it on the flags \p names.
    void Blame(const std::vector<std::string>& names, const std::function<void()>& action) const;

  private:
    /// Refuse what CommandLine would abort on, ignore, or answer with a page of help.
    void Screen(const std::string& argument);

    /// A value that CommandLine reads whole. Its callbacks would too, but differ between releases.
    struct Value
    {
        std::string text;

        friend std::istream& operator>>(std::istream& is, Value& value)
        {
            value.text.assign(std::istreambuf_iterator<char>(is), {});
            return is;
        }

        friend std::ostream& operator<<(std::ostream& os, const Value& value)
        {
            return os << value.text;
        }
    };

    CommandLine m_commandLine;
    std::map<std::string, Value> m_values;
    std::map<std::string, std::string> m_defaults;
    std::map<std::string, Use> m_files;
    std::set<std::string> m_given;
    std::vector<std::string> m_overruled;
};

/// Run \p program. @return its status, or 1 after printing its error as one line
int Guard(const std::function<int()>& program);

} // namespace ns3::nc::cli

#endif // NC_FLAGS_H
