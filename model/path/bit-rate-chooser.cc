/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "bit-rate-chooser.h"

#include "../wire/rules.h"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <utility>

namespace ns3::nc
{

namespace
{

/// The packets of the first spell, which is often in the slowest mode, and of a trial of a mode.
constexpr double FIRST_SPELL = 6;
constexpr double TRIAL = 24;

/// A spell lasts at most this long, so that a sink that moves away is noticed.
constexpr double LONGEST_SPELL_SECONDS = 0.25;

/// Measurements fade to 1/e in this time.
constexpr double MEMORY_SECONDS = 3;

/// The share that a sink may hear in a mode is the measured one plus so many standard deviations.
constexpr double DOUBT = 1.5;

/// The least of many uncertain shares is too low. So even a measured one gets so many deviations.
constexpr double FAIRNESS = 0.75;

/// A mode must promise this factor more than the best one, since a trial costs a check.
constexpr double GAIN = 1.05;

/// Once the first search is over, modes are tried up to so many steps above the best one.
constexpr size_t REACH = 2;

/// At most so many spells lie between two trials, unless a slower mode promises FAR_MORE times
/// more.
constexpr uint32_t LONGEST_REST = 4;
constexpr double FAR_MORE = 2.5;

/// An answer may come late, after so many changes of mode.
constexpr size_t REMEMBERED_MODES = 8;

/// Where a checked sink has shown nothing, it is taken to hear this share of what it does one mode
/// lower.
constexpr double UNPROVED = 0.8;

/// A check asks at most so many sinks, with at most so many probes.
constexpr size_t CHECKED_SINKS = 32;
constexpr uint32_t PROBES = 3;

} // namespace

double
BitRateChooser::Count::GetShare(double deviations) const
{
    // The upper end of Wilson's interval.
    if (offered == 0)
    {
        return 1;
    }
    const double square = deviations * deviations;
    const double spread =
        std::sqrt(std::max(heard * (offered - heard), 0.0) / offered + square / 4);
    return (heard + square / 2 + deviations * spread) / (offered + square);
}

bool
BitRateChooser::Count::IsClearlyBelow(const Count& other) const
{
    const Count losses{other.offered - other.heard, other.offered};
    return GetShare(2 * DOUBT) < 1 - losses.GetShare(2 * DOUBT);
}

double
BitRateChooser::Sink::GetHopedShare(size_t mode) const
{
    double share = counts[mode].GetShare(DOUBT);
    for (size_t slower = 0; slower < mode; ++slower)
    {
        share = std::min(share, counts[slower].GetShare(2 * DOUBT));
    }
    return share;
}

double
BitRateChooser::Sink::GetShownShare(size_t mode) const
{
    const auto isKnown = [](const Count& count) { return count.offered > 0; };
    const auto known = std::find_if(counts.begin() + mode, counts.end(), isKnown);
    if (known == counts.end())
    {
        return !checked ? GetHopedShare(mode) : (mode > 0 ? UNPROVED * GetShownShare(mode - 1) : 0);
    }
    return std::min(known->GetShare(FAIRNESS), GetHopedShare(mode));
}

BitRateChooser::BitRateChooser(std::vector<Time> frames, size_t first, double quorum, Time now)
    : m_frames(std::move(frames)),
      m_quorum(quorum),
      m_mode(first),
      m_best(first),
      m_used(m_frames.size()),
      m_modes{{0, first}},
      m_spellEnd(FIRST_SPELL),
      m_aged(now)
{
}

void
BitRateChooser::NoteEcho(uint32_t id, const Echo& echo)
{
    const auto [place, isNew] =
        m_sinks.try_emplace(id, Sink{std::vector<Count>(m_frames.size()), {}});
    Sink& sink = place->second;
    if (echo.count < sink.mark.count || echo.count > m_sent)
    {
        return;
    }
    const Echo last = std::exchange(sink.mark, echo);
    const Count news{1.0 * static_cast<uint16_t>(echo.heard - last.heard),
                     1.0 * (echo.count - last.count)};

    // Packets of several modes tell nothing, nor do those before a sink came, returned or
    // restarted.
    const auto later = m_modes.upper_bound(last.count);
    const bool mixed =
        later == m_modes.begin() || (later != m_modes.end() && later->first < echo.count);
    const bool returned = !std::exchange(sink.needy, true) || (isNew && m_spells > 1);
    if (mixed || returned || news.heard > news.offered)
    {
        return;
    }
    Count& count = sink.counts[std::prev(later)->second];
    if (news.IsClearlyBelow(count) || count.IsClearlyBelow(news))
    {
        // The sink has moved, so what it heard in any mode is out of date.
        sink.counts.assign(sink.counts.size(), {});
        m_nextTrial = m_failures = 0;
    }
    count.heard += news.heard;
    count.offered += news.offered;
}

bool
BitRateChooser::HasAnswered(uint32_t id) const
{
    const auto found = m_sinks.find(id);
    return found != m_sinks.end() && found->second.mark.count == m_sent;
}

bool
BitRateChooser::IsAnswered() const
{
    return std::all_of(m_asked.begin(), m_asked.end(), [this](uint32_t id) {
        return HasAnswered(id);
    });
}

std::vector<uint32_t>
BitRateChooser::ListWeakest(std::vector<uint32_t> needy) const
{
    // The first trial tells the sinks apart. After it, the rounds of reports keep track of all.
    if (needy.size() <= CHECKED_SINKS || m_spells < 2)
    {
        return needy;
    }
    std::vector<std::pair<double, uint32_t>> ranked;
    for (const uint32_t id : needy)
    {
        double strength = 0;
        const auto found = m_sinks.find(id);
        for (size_t mode = 0; found != m_sinks.end() && mode < m_frames.size(); ++mode)
        {
            strength += found->second.GetHopedShare(mode);
        }
        ranked.emplace_back(strength, id);
    }
    std::sort(ranked.begin(), ranked.end());
    needy.resize(CHECKED_SINKS);
    std::transform(ranked.begin(), ranked.begin() + CHECKED_SINKS, needy.begin(), [](auto& sink) {
        return sink.second;
    });
    return needy;
}

std::vector<uint32_t>
BitRateChooser::Check(const std::vector<uint32_t>& needy, Time now)
{
    if (m_probes == 0)
    {
        m_checkStart = now;
        m_asked = ListWeakest(needy);
        std::sort(m_asked.begin(), m_asked.end());
        m_rechecked.clear();
        std::set_intersection(m_asked.begin(),
                              m_asked.end(),
                              m_checked.begin(),
                              m_checked.end(),
                              std::back_inserter(m_rechecked));
        m_checked = m_asked;
    }
    m_asked.erase(std::remove_if(m_asked.begin(),
                                 m_asked.end(),
                                 [this](uint32_t id) { return HasAnswered(id); }),
                  m_asked.end());
    if (m_asked.empty() || m_probes++ == PROBES)
    {
        m_asked.clear();
        m_probes = 0;
        ++m_spells;
        Age(needy, now);
        Choose(now - m_checkStart);
    }
    return m_asked;
}

void
BitRateChooser::Age(std::vector<uint32_t> needy, Time now)
{
    const double kept =
        std::max(std::exp(-(now - std::exchange(m_aged, now)).GetSeconds() / MEMORY_SECONDS), 1e-6);
    std::sort(needy.begin(), needy.end());
    for (auto& [id, sink] : m_sinks)
    {
        sink.needy = std::binary_search(needy.begin(), needy.end(), id);
        sink.checked = std::binary_search(m_rechecked.begin(), m_rechecked.end(), id);

        // Doubt about a sink that does not answer could not be settled, so it must not grow.
        const double share = sink.mark.count > m_spellStart ? kept : 1;
        for (Count& count : sink.counts)
        {
            count = count.offered * share > 1e-3 ? Count{count.heard * share, count.offered * share}
                                                 : Count();
        }
    }
    for (double& used : m_used)
    {
        used = used > 0 ? std::max(used * kept, 1.0) : 0;
    }
    m_used[m_mode] += m_sent - std::exchange(m_spellStart, m_sent);
}

std::vector<double>
BitRateChooser::GetSpeeds(double (Sink::*share)(size_t) const) const
{
    std::vector<double> speeds;
    for (size_t mode = 0; mode < m_frames.size(); ++mode)
    {
        std::vector<double> shares;
        for (const auto& [id, sink] : m_sinks)
        {
            if (sink.needy)
            {
                shares.push_back((sink.*share)(mode));
            }
        }
        const auto slowest = shares.end() - CountQuorum(m_quorum, shares.size());
        std::nth_element(shares.begin(), slowest, shares.end());
        speeds.push_back(*slowest / m_frames[mode].GetSeconds());
    }
    return speeds;
}

size_t
BitRateChooser::ChooseMode(const std::vector<double>& shown)
{
    const std::vector<double> hoped = GetSpeeds(&Sink::GetHopedShare);

    // The first search halves the range, since a mode that fails rules out all faster ones.
    std::vector<size_t> untried;
    for (size_t mode = 0; m_searching && mode < m_frames.size(); ++mode)
    {
        if (m_used[mode] == 0 && hoped[mode] > GAIN * shown[m_best])
        {
            untried.push_back(mode);
        }
    }
    if (!untried.empty())
    {
        return untried[untried.size() / 2];
    }
    m_searching = false;

    // Trials that fail become rarer, so that they take little time even if their results do not
    // arrive. But if a sink hears almost nothing, ever slower modes are tried at once.
    const bool failed = m_trial && m_mode != m_best;
    if (m_trial)
    {
        m_failures = failed ? std::min(m_failures + 1, LONGEST_REST) : 0;
        m_nextTrial = m_spells + m_failures;
    }
    const size_t last = failed ? std::min(m_mode, m_best) : m_best;
    if (last > 0 && hoped[last - 1] > FAR_MORE * hoped[m_best])
    {
        return last - 1;
    }
    const auto first = hoped.begin() + (m_best > 0 ? m_best - 1 : 0);
    const auto most =
        std::max_element(first, hoped.begin() + std::min(m_best + REACH + 1, hoped.size()));
    return m_spells >= m_nextTrial && *most > GAIN * hoped[m_best] ? most - hoped.begin() : m_best;
}

void
BitRateChooser::Choose(Time time)
{
    size_t next = m_best;
    if (std::any_of(m_sinks.begin(), m_sinks.end(), [](auto& sink) { return sink.second.needy; }))
    {
        const std::vector<double> shown = GetSpeeds(&Sink::GetShownShare);
        for (size_t mode = 0; mode < m_frames.size(); ++mode)
        {
            m_best = m_used[mode] > 0 && shown[mode] > shown[m_best] ? mode : m_best;
        }
        next = ChooseMode(shown);
    }
    m_trial = next != m_best;
    if (std::exchange(m_mode, next) != next)
    {
        m_modes[m_sent] = next;
    }
    if (m_modes.size() > REMEMBERED_MODES)
    {
        m_modes.erase(m_modes.begin());
    }

    // A spell doubles what is known of its mode. The checks take a small part of the time.
    const double frame = m_frames[next].GetSeconds();
    const double checks = time.GetSeconds() / frame * (m_trial ? 1 : 16);
    const double packets =
        std::min(m_used[next] * (m_trial ? 1 : 2), LONGEST_SPELL_SECONDS / frame);
    m_spellEnd = m_sent + std::lround(std::max({TRIAL, checks, packets}));
}

} // namespace ns3::nc
