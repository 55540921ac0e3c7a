/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "loss-test.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace ns3::nc
{
namespace
{

/// A sink that hears this much of its usual share is not worth a trial.
constexpr double ENOUGH = 0.9;

/// The usual share is measured over at least so many packets.
constexpr double BLOCK = 64;

/// A trial ends after either of these, or up to eight times later while its result is in doubt.
constexpr double TRIAL_PACKETS = 48;
constexpr double TRIAL_SECONDS = 0.2;

/// A share counts as lower than usual from so many standard deviations on.
constexpr double DOUBT = 3;

/// The variance is a mean over about so many samples.
constexpr double SAMPLES = 32;

} // namespace

void
LossTest::Tally::Add(const RateControl::Sample& sample)
{
    packets += sample.packets;
    arrived += sample.arrived;
    seconds += sample.arrivalTime.GetSeconds();
}

double
LossTest::GetDeviation(double packets) const
{
    return std::sqrt(std::max(m_variance, m_usual * (1 - m_usual)) / packets);
}

double
LossTest::GetShareCarried() const
{
    const double expected = std::clamp(m_mean, m_usual, 1.0);
    const Tally& latest =
        m_run.packets > 0 && m_run.GetShare() < m_last.GetShare() ? m_run : m_last;
    const double packets = std::max(latest.packets, 1.0);
    const double chance =
        m_limited ? std::sqrt(expected * (1 - expected) / packets) : 2 * GetDeviation(packets);
    return latest.packets > 0 && latest.GetShare() < expected - chance
               ? latest.GetShare() / expected
               : 1;
}

double
LossTest::Update(const RateControl::Sample& sample, double rate, Time now)
{
    Tally tally;
    tally.Add(sample);
    if (m_last.packets > 0)
    {
        // Bursts make many large steps. A lasting change makes one, which must not count for much.
        const double step = tally.GetShare() - m_last.GetShare();
        const double square = step * step / (1 / tally.packets + 1 / m_last.packets);
        m_samples = std::min(m_samples + 1, SAMPLES);
        m_variance += (std::min(square, 16 * m_variance + 4) - m_variance) / m_samples;
    }
    rate = m_trial ? Judge(sample, rate, now) : Watch(sample, rate, now);
    m_last = tally;
    m_mean += (tally.GetShare() - m_mean) / (m_mean == 0 ? 1 : SAMPLES / 2);
    return rate;
}

double
LossTest::Watch(const RateControl::Sample& sample, double rate, Time now)
{
    m_sinceRelief += sample.packets;
    m_block.Add(sample);
    if (m_block.packets >= BLOCK)
    {
        m_usual = std::clamp(m_block.GetShare() - 2 * GetDeviation(m_block.packets), m_usual, 1.0);
        m_block = {};
        // Where the rate has once caused losses, no loss is believed to be random for good.
        m_usual += m_limited ? (1 - m_usual) / 8 : 0;
    }

    const double enough = ENOUGH * m_usual;
    const bool lasts = m_run.packets > 0 && m_last.GetShare() < enough;
    m_run.Add(sample);
    // One outage may spoil a sample, and touch the next. So both must be low.
    const double share = m_run.GetShare();
    const double best =
        std::max({share, m_last.GetShare(), double(sample.arrived) / sample.packets});
    if (!lasts || sample.wireless || best > enough - DOUBT * GetDeviation(m_run.packets))
    {
        m_run = share < enough ? m_run : Tally();
        return rate;
    }
    // If only a few packets have arrived, the cause may be a short outage, so the step is small.
    const double carried = m_run.arrived / m_run.seconds / m_usual / rate;
    const double factor = std::min(std::max({carried, share / 2, 1 / (4 + m_run.arrived)}), ENOUGH);
    m_trial = {now, factor, std::max(share, 1 / m_run.packets)};
    m_run = m_block = {};
    return rate * factor;
}

double
LossTest::Judge(const RateControl::Sample& sample, double rate, Time now)
{
    if (sample.sent - sample.sendTime < m_trial->start)
    {
        return rate;
    }
    m_trial->tally.Add(sample);
    const Trial trial = *m_trial;
    const double hoped = std::min(trial.oldShare / trial.factor, m_usual);
    const double border = std::sqrt(trial.oldShare * hoped);
    const double packets = trial.tally.packets;
    const double doubt = 2 * GetDeviation(packets) * std::sqrt(hoped / m_usual);
    const double length = std::max(packets / TRIAL_PACKETS, trial.tally.seconds / TRIAL_SECONDS);
    if (length < (doubt > hoped - border ? 8 : 1))
    {
        return rate;
    }
    m_trial.reset();
    if (trial.tally.GetShare() > border)
    {
        // A burst of losses also ends by itself. So they must come back with the old rate, unless
        // they were far too many for that.
        if (!m_limited && trial.factor > 0.2 && std::exchange(m_sinceRelief, 0) > 4 * BLOCK)
        {
            return rate / trial.factor;
        }
        m_limited = true;
        // Some of the loss came from the rate. So may the rest, until a trial shows otherwise.
        const double share = m_mean = trial.tally.GetShare();
        if (m_proven || share >= ENOUGH)
        {
            return rate;
        }
        m_usual = 1;
        m_trial = {now, std::max(share, 0.25), share};
        return rate * m_trial->factor;
    }
    // One trial may be wrong, so a much lower share is believed only in steps.
    const double share = std::max(trial.tally.GetShare(), trial.oldShare);
    m_proven = m_proven || 2 * share > m_usual;
    m_usual = std::max(share, m_usual / 2);
    return rate / trial.factor;
}

} // namespace ns3::nc
