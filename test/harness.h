/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_HARNESS_H
#define NC_HARNESS_H

#include "ns3/test.h"

#include <filesystem>
#include <functional>
#include <sstream>
#include <string>
#include <vector>

/**
 * @file
 * Lets an ns-3 test suite be a list of plain functions. ns-3's own macros work only inside a
 * TestCase's methods, which rules out shared checking functions.
 */

namespace ns3::nc::test
{

/// An ns-3 test suite whose cases are functions. A case ends at its first failed check.
class Suite : public TestSuite
{
  public:
    /// Register the suite \p name with its named \p cases.
    Suite(const std::string& name,
          const std::vector<std::pair<std::string, std::function<void()>>>& cases);
};

/// @return the arguments as a stream prints them, one after another
template <typename... Parts>
std::string
Text(const Parts&... parts)
{
    std::ostringstream text;
    (text << ... << parts);
    return text.str();
}

/// While it lives, its text is added to the message of a failed check.
class Context
{
  public:
    explicit Context(const std::string& text);
    ~Context();
};

/// While it lives, it takes what is written to standard error.
class Notices
{
  public:
    Notices();
    ~Notices();

    std::string Get() const
    {
        return m_text.str();
    }

    /// @return whether there has been exactly one notice, and it contains \p part
    bool IsOne(const std::string& part) const;

  private:
    std::ostringstream m_text;
    std::streambuf* m_original;
};

/// An empty folder that is removed with its contents at the end of the scope.
class TempDir
{
  public:
    TempDir();
    ~TempDir();

    const std::filesystem::path& Path() const
    {
        return m_path;
    }

  private:
    std::filesystem::path m_path;
};

/// End the current case as failed.
[[noreturn]] void Fail(const std::string& message, const char* file, int line);

/// Fail unless \p action throws a std::exception whose message contains \p part.
void CheckThrows(const std::function<void()>& action,
                 const std::string& part,
                 const char* file,
                 int line);

/// Fail unless the values are equal. Integers of either signedness may be mixed.
template <typename A, typename B>
void
CheckEqual(const A& actual, const B& expected, const char* what, const char* file, int line)
{
    if constexpr (std::is_integral_v<A> && std::is_integral_v<B>)
    {
        if (static_cast<int64_t>(actual) != static_cast<int64_t>(expected))
        {
            Fail(Text(what, " is ", +actual, ", not ", +expected), file, line);
        }
    }
    else if (!(actual == expected))
    {
        Fail(Text(what, " is ", actual, ", not ", expected), file, line);
    }
}

/// Fail unless \p actual lies in [\p low, \p high].
void CheckRange(double actual,
                double low,
                double high,
                const char* what,
                const char* file,
                int line);

} // namespace ns3::nc::test

#define NC_CHECK(...)                                                                              \
    ((__VA_ARGS__) ? void() : ::ns3::nc::test::Fail(#__VA_ARGS__, __FILE__, __LINE__))
#define NC_CHECK_EQ(actual, expected)                                                              \
    ::ns3::nc::test::CheckEqual((actual), (expected), #actual, __FILE__, __LINE__)
#define NC_CHECK_RANGE(actual, low, high)                                                          \
    ::ns3::nc::test::CheckRange((actual), (low), (high), #actual, __FILE__, __LINE__)
#define NC_CHECK_THROWS(statement, part)                                                           \
    ::ns3::nc::test::CheckThrows([&] { statement; }, (part), __FILE__, __LINE__)

#endif // NC_HARNESS_H
