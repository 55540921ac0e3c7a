/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "loss-test.h"

#include "ns3/double.h"
#include "ns3/log.h"

#include <algorithm>
#include <cmath>
#include <map>

namespace ns3::nc
{

NS_LOG_COMPONENT_DEFINE("CodedBroadcastRateControl");

/**
 * Sends as fast as the packets arrive, and tries a higher rate from time to time, as BBR does.
 *
 * Erased packets count as arrived, so random loss does not lower the rate; LossTest looks after
 * the other kind. A standing queue is drained by a pause. The delay that is left after the pause
 * is not the sender's own, so it becomes part of the base: a longer path, or others' packets.
 */
class ProbingRateControl : public RateControl
{
  public:
    static TypeId GetTypeId()
    {
        using Self = ProbingRateControl;
        static TypeId tid =
            TypeId("ns3::nc::ProbingRateControl")
                .SetParent<RateControl>()
                .SetGroupName("CodedBroadcast")
                .AddConstructor<Self>()
                .AddAttribute("QueueThreshold",
                              "A queue that stands for more than so many packet times is drained.",
                              DoubleValue(3),
                              MakeDoubleAccessor(&Self::m_threshold),
                              MakeDoubleChecker<double>(1))
                .AddAttribute("Gain",
                              "The least factor by which a trial raises the rate.",
                              DoubleValue(1.25),
                              MakeDoubleAccessor(&Self::m_leastGain),
                              MakeDoubleChecker<double>(1.1, MOST_GAIN))
                .AddAttribute("TrialInterval",
                              "The longest time between two trials of a higher rate, unless two "
                              "round trips take longer.",
                              TimeValue(Seconds(0.25)),
                              MakeTimeAccessor(&Self::m_trialInterval),
                              MakeTimeChecker(Seconds(0)))
                .AddAttribute("FairShare",
                              "Of a link that others keep full, it takes more only while it has "
                              "less than this share.",
                              DoubleValue(0.5),
                              MakeDoubleAccessor(&Self::m_fairShare),
                              MakeDoubleChecker<double>(0, 1));
        return tid;
    }

    void Start(Time interval, Time roundTrip, Time now) override
    {
        m_rate = 1 / interval.GetSeconds();
        m_roundTrip = roundTrip;
        m_provenPipe = roundTrip.GetSeconds() * m_rate;
        PlanTrial(now);
    }

    void NoteSent(double size, Time now) override
    {
        m_draining = false;
        ++m_sent;
        if (m_trial.left == 0 && now >= m_nextTrial && !m_drained && !m_losses[m_sink].IsRunning())
        {
            // A short trial can afford a high gain, because it adds only a few packets to a queue.
            const double packets = GetTrialLength();
            BeginTrial(
                std::max(packets / std::max(packets - 2 * m_threshold, 1.0), m_formerRate / m_rate),
                m_sent);
            m_formerRate = std::sqrt(m_formerRate * m_rate);
        }
        // What a trial sends ahead of the clock is made up for by a pause after it.
        m_next = m_clock = Max(m_clock, now) + Seconds(size / m_rate);
        m_trial.start = m_sent == m_trial.first ? now : m_trial.start;
        if (m_trial.left > 0 && --m_trial.left > 0)
        {
            m_next = now + Seconds(size / m_rate / m_trial.gain);
            PlanTrial(m_clock);
        }
    }

    void Update(const Sample& sample, Time now) override
    {
        m_sink = sample.sink;
        m_roundTrip = sample.roundTrip;
        m_disorder = sample.disorder;
        const double before = m_rate;
        if (m_drained && sample.sent >= *m_drained && !m_draining)
        {
            m_base = sample.standing;
            m_nextDrain = *m_drained + m_base * 8;
            m_drained.reset();
        }
        m_base = Min(m_base, sample.standing);
        if (sample.packets > 0)
        {
            m_provenPipe += 2.0 * sample.arrived;
            SlowDown(sample, now);
        }
        SpeedUp(sample);
        m_queueing = sample.queueing;
        m_full = sample.standing > GetTolerance();
        if (m_rate > before)
        {
            m_clock = Min(m_clock, now);
            m_next = Min(m_next, now + GetInterval());
        }
        m_trial.left = m_rate < before ? 0 : m_trial.left;
        Drain(sample, now);
        NS_LOG_LOGIC("sink " << sample.sink << " heard " << sample.arrived << " of "
                             << sample.packets << " sent in " << sample.sendTime.As(Time::MS)
                             << " and arrived in " << sample.arrivalTime.As(Time::MS)
                             << "; queueing " << sample.queueing.As(Time::MS) << " standing "
                             << sample.standing.As(Time::MS) << " base " << m_base.As(Time::MS)
                             << " rate " << m_rate << (m_draining ? " draining" : "")
                             << (m_trial.left ? " trial" : ""));
    }

    Time GetSendTime() const override
    {
        return m_draining ? Max(m_next, *m_drained) : m_next;
    }

    Time GetInterval() const override
    {
        return Max(Seconds(1 / m_rate), NanoSeconds(1));
    }

    double GetPipe() const override
    {
        // On a path that is longer than the guess, the rate may be far too high as well.
        return std::min((m_roundTrip + m_base).GetSeconds() * m_rate, m_provenPipe);
    }

  private:
    /// Some packets that are sent faster than the rate.
    struct Trial
    {
        double gain{1};
        uint32_t length{0}; ///< packets
        uint32_t left{0};   ///< of those, the ones still to be sent
        uint64_t first{0};  ///< the number of the first one
        Time start{};       ///< when that was sent
        Time queueing{};    ///< before it
        bool full{false};   ///< likewise
    };

    static constexpr double MOST_GAIN = 4;

    /// The share of the rate that is kept when a queue returns soon after it was drained.
    static constexpr double YIELD = 0.9;

    /// Rates that differ by less than this factor are taken as equal.
    static constexpr double NOISE = 1.02;

    /// @return the longest wait that does not count as a queue
    Time GetTolerance() const
    {
        return Seconds(m_threshold / m_rate) + m_roundTrip / 32 + m_disorder / 2 + MicroSeconds(2);
    }

    /// @return the packets of a trial, which should bring a sample from its second half
    uint32_t GetTrialLength() const
    {
        return 2 * GetSamplePeriod();
    }

    void PlanTrial(Time from)
    {
        const Time length = Seconds(GetTrialLength() / m_rate);
        m_nextTrial =
            from + std::max({Min(m_trialInterval, length * 8), length, 2 * (m_roundTrip + m_base)});
    }

    /// Begin a trial with this \p gain, from packet number \p first on.
    void BeginTrial(double gain, uint64_t first)
    {
        const uint32_t length = GetTrialLength();
        m_trial = {std::clamp(gain, m_leastGain, MOST_GAIN),
                   length,
                   length,
                   first,
                   {},
                   m_queueing,
                   m_full};
    }

    /// Lower the rate, if the packets of \p sample have backed up or have been dropped.
    void SlowDown(const Sample& sample, Time now)
    {
        const double before = m_rate;
        const double sent = sample.packets / sample.sendTime.GetSeconds();
        const double arrived = sample.packets / sample.arrivalTime.GetSeconds();
        const bool queued = sample.queueing - m_base > GetTolerance();
        // A sample that includes a long pause shows only a large difference.
        const bool steady = 2 * sent > m_rate;
        const bool backsUp = queued && sent > (steady ? NOISE : m_leastGain) * arrived;
        if (backsUp)
        {
            // No single sample overturns a rate that has held: a step in the delay looks the same.
            m_rate = std::min(m_rate,
                              std::max(arrived, m_backedUpRate.value_or(m_hasHeld ? m_rate : 0)));
            m_backedUpRate = arrived;
            m_lowered = 2 * m_rate < before ? now : m_lowered;
        }
        else if (!queued || steady)
        {
            m_backedUpRate.reset();
        }
        // The losses of packets that were sent far too fast have been acted on already.
        if (sample.sent - sample.sendTime >= m_lowered)
        {
            m_rate = m_losses[sample.sink].Update(sample, m_rate, now);
        }
        if (2 * m_rate < before)
        {
            // A pause that was timed by the old rate has left the sender's own packets in the base.
            m_base = m_nextDrain = Time();
            m_drained = m_draining ? m_drained : std::nullopt;
            m_formerRate = m_hasHeld ? before : m_formerRate;
        }
        m_hasHeld = m_hasHeld || (steady && !backsUp);
    }

    /// Raise the rate, if the packets up to that of \p sample were sent faster and got through.
    void SpeedUp(const Sample& sample)
    {
        // A trial is measured from its start, since the pause after it would hide it.
        const int64_t place = m_sent - sample.later - m_trial.first;
        const bool tried = 3 * place >= m_trial.length && place < m_trial.length - m_trial.left;
        const double packets = tried ? place : sample.packets;
        const Time sendTime = tried ? sample.sent - m_trial.start : sample.sendTime;
        const Time arrivalTime =
            tried ? sendTime + sample.queueing - m_trial.queueing : sample.arrivalTime;
        const LossTest& losses = m_losses[sample.sink];
        if (packets <= NOISE * m_rate * sendTime.GetSeconds() || !sendTime.IsStrictlyPositive() ||
            losses.IsRunning() || sample.sent < m_lowered)
        {
            return;
        }
        const double sent = packets / sendTime.GetSeconds();
        const double carried =
            packets / Max(sendTime, arrivalTime).GetSeconds() * losses.GetShareCarried();
        // In a shared queue, the part of the increase that does not arrive is the sender's share.
        const double share = (sent / carried - 1) / (sent / m_rate - 1);
        if (!(tried ? m_trial.full : m_full) || share < m_fairShare)
        {
            m_rate = std::max(m_rate, carried);
        }
        if (tried && share < m_fairShare / 2)
        {
            m_queueing = sample.queueing;
            BeginTrial(m_trial.gain * m_trial.gain * m_trial.gain, m_sent + 1);
        }
    }

    /// Pause, if some of the sender's packets are waiting in a queue now.
    void Drain(const Sample& sample, Time now)
    {
        // The later packets follow that of the sample through the queue.
        const double rate = std::min(m_rate, m_backedUpRate.value_or(m_rate));
        const Time own =
            sample.sent + sample.queueing - m_base + Seconds(sample.later / rate) - now;
        const bool stands = sample.standing - m_base > GetTolerance() && own > GetTolerance();
        if (m_draining || (stands && !m_drained && now >= m_nextDrain))
        {
            // A queue that is back so soon shows that others are trying to get a share.
            const Time cycle = m_roundTrip + Seconds(GetTrialLength() / m_rate);
            m_rate *= !m_draining && now < m_lastDrain + cycle * 4 ? YIELD : 1;
            m_lastDrain = now;
            // Some of its packets may wait in the part of the queue that is taken for the base.
            m_drained = now + Max(own + Min(own, m_base), Time());
            m_draining = true;
            m_trial.left = 0;
        }
    }

    double m_threshold{0};
    double m_leastGain{0};
    Time m_trialInterval;
    double m_fairShare{0};

    double m_rate{1};       ///< packets a second
    bool m_hasHeld{false};  ///< whether a sample has confirmed any rate
    double m_formerRate{0}; ///< a much higher one that has held, which the next trial aims at
    Time m_lowered;         ///< when a queue last halved the rate
    double m_provenPipe{0}; ///< the limit of GetPipe(); it grows as packets arrive
    Time m_roundTrip;
    Time m_base;                           ///< the queueing that is not of the sender's making
    Time m_queueing;                       ///< as in the last sample
    Time m_disorder;                       ///< likewise
    bool m_full{false};                    ///< whether that showed a standing queue, of anybody
    std::optional<double> m_backedUpRate;  ///< of arrival in that sample, if a queue was growing
    uint32_t m_sink{0};                    ///< of that
    std::map<uint32_t, LossTest> m_losses; ///< by sink

    Time m_clock; ///< when the next packet would be due if there were no trials
    Time m_next;  ///< when it is due
    uint64_t m_sent{0};
    Trial m_trial; ///< the latest
    Time m_nextTrial;

    bool m_draining{false};        ///< whether no packet has been sent since a pause began
    std::optional<Time> m_drained; ///< the end of that pause, until the base has been measured
    Time m_nextDrain;
    Time m_lastDrain;
};

NS_OBJECT_ENSURE_REGISTERED(ProbingRateControl);

} // namespace ns3::nc
