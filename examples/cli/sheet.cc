/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "sheet.h"

#include <boost/math/distributions/students_t.hpp>
#include <iomanip>
#include <iostream>
#include <sstream>

namespace ns3::nc::cli
{

void
Sheet::Sample::Add(double value)
{
    const double step = value - mean;
    mean += step / ++count;
    squares += step * (value - mean);
}

std::string
Sheet::Sample::Describe(int decimals) const
{
    std::ostringstream text;
    text << std::fixed << std::setprecision(squares == 0 && mean == std::floor(mean) ? 0 : decimals)
         << mean;
    if (squares > 0)
    {
        const double t = boost::math::quantile(boost::math::students_t(count - 1.0), 0.975);
        text << "+-" << t * std::sqrt(squares / (count - 1) / count);
    }
    return count == 0 ? "-" : text.str();
}

Sheet::Sheet(const Flags& flags, std::vector<Cell> columns)
    : m_columns(std::move(columns)),
      m_csv("csv", flags.GetText("csv"))
{
    m_csv << "scheme" << "run";
    for (const Cell& cell : m_columns)
    {
        m_csv << cell.column;
    }
    m_csv.EndRow();
}

void
Sheet::Add(const std::string& scheme, uint64_t run, const std::vector<Cell>& cells)
{
    if (m_summaries.empty() || m_summaries.back().scheme != scheme)
    {
        m_summaries.push_back({scheme});
    }
    ++m_summaries.back().runs;
    m_csv << scheme << std::to_string(run);
    for (const Cell& cell : cells)
    {
        m_csv << cell.value;
        if (Sample& sample = m_summaries.back().samples[cell.column]; cell.value)
        {
            sample.Add(*cell.value);
        }
    }
    m_csv.EndRow();
}

void
Sheet::PrintLine(const std::string& label,
                 const std::function<std::string(const Summary&)>& describe) const
{
    std::cout << std::left << std::setw(16) << label << std::right;
    for (const Summary& summary : m_summaries)
    {
        std::cout << "  " << std::setw(std::max<int>(15, summary.scheme.size()))
                  << describe(summary);
    }
    std::cout << '\n';
}

void
Sheet::PrintSchemes() const
{
    PrintLine("", [](const Summary& summary) { return summary.scheme; });
}

void
Sheet::PrintMeans() const
{
    for (const Cell& cell : m_columns)
    {
        if (cell.decimals >= 0)
        {
            PrintLine(cell.column, [&](const Summary& summary) {
                return summary.samples.at(cell.column).Describe(cell.decimals);
            });
        }
    }
}

void
Sheet::PrintRuns() const
{
    if (const uint64_t runs = m_summaries.front().runs; runs > 1)
    {
        std::cout << "Means of " << runs << " runs, with 95% confidence intervals.\n";
    }
}

} // namespace ns3::nc::cli
