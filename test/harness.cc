/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "harness.h"

#include "ns3/simulator.h"

#include <algorithm>
#include <cstdlib>
#include <iostream>
#include <stdexcept>

namespace ns3::nc::test
{
namespace
{

std::vector<std::string> g_contexts;

/// Not a std::exception, so that the code under test cannot swallow it.
struct Failure
{
    std::string message;
    const char* file;
    int line;
};

class FunctionCase : public TestCase
{
  public:
    FunctionCase(const std::string& name, std::function<void()> function)
        : TestCase(name),
          m_function(std::move(function))
    {
    }

  private:
    void DoRun() override
    {
        try
        {
            m_function();
        }
        catch (const Failure& failure)
        {
            ReportTestFailure("", "", "", failure.message, failure.file, failure.line);
        }
        catch (const std::exception& error)
        {
            ReportTestFailure("", "", "", Text("exception: ", error.what()), __FILE__, __LINE__);
        }
        Simulator::Destroy();
    }

    std::function<void()> m_function;
};

} // namespace

Suite::Suite(const std::string& name,
             const std::vector<std::pair<std::string, std::function<void()>>>& cases)
    : TestSuite(name)
{
    for (const auto& [title, function] : cases)
    {
        AddTestCase(new FunctionCase(title, function));
    }
}

Context::Context(const std::string& text)
{
    g_contexts.push_back(text);
}

Context::~Context()
{
    g_contexts.pop_back();
}

Notices::Notices()
    : m_original(std::cerr.rdbuf(m_text.rdbuf()))
{
}

Notices::~Notices()
{
    std::cerr.rdbuf(m_original);
}

bool
Notices::IsOne(const std::string& part) const
{
    const std::string text = Get();
    return std::count(text.begin(), text.end(), '\n') == 1 && text.find(part) != std::string::npos;
}

TempDir::TempDir()
{
    std::string name = std::filesystem::temp_directory_path() / "coded-broadcast-XXXXXX";
    if (!mkdtemp(name.data()))
    {
        throw std::runtime_error("cannot create " + name);
    }
    m_path = name;
}

TempDir::~TempDir()
{
    std::error_code ignored;
    std::filesystem::remove_all(m_path, ignored);
}

void
Fail(const std::string& message, const char* file, int line)
{
    std::string text = message;
    for (const auto& context : g_contexts)
    {
        text += " [" + context + "]";
    }
    throw Failure{text, file, line};
}

void
CheckThrows(const std::function<void()>& action,
            const std::string& part,
            const char* file,
            int line)
{
    try
    {
        action();
    }
    catch (const std::exception& error)
    {
        if (std::string(error.what()).find(part) == std::string::npos)
        {
            Fail(Text("\"", error.what(), "\" lacks \"", part, "\""), file, line);
        }
        return;
    }
    Fail(Text("no error about \"", part, "\""), file, line);
}

void
CheckRange(double actual, double low, double high, const char* what, const char* file, int line)
{
    if (!(actual >= low && actual <= high))
    {
        Fail(Text(what, " is ", actual, ", outside [", low, ", ", high, "]"), file, line);
    }
}

} // namespace ns3::nc::test
