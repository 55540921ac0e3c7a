/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "nc-slotted-experiment.h"

#include "../apps/source-data.h"
#include "../protocol/stopwatch.h"
#include "../protocol/tally.h"
#include "../wire/rules.h"

#include "ns3/rng-seed-manager.h"

#include <deque>
#include <numeric>
#include <stdexcept>

namespace ns3::nc
{
namespace
{

SenderConfig
Configure(const SlottedExperiment& experiment)
{
    if (!experiment.scheme || experiment.users < 1 || experiment.users > MAX_USERS)
    {
        throw std::invalid_argument("a SlottedExperiment needs a scheme and 1 to " +
                                    std::to_string(MAX_USERS) + " users");
    }
    SenderConfig config;
    config.scheme = experiment.scheme;
    config.layout = {uint64_t{experiment.packets} * std::max(experiment.packetSize, 1U),
                     experiment.packetSize,
                     experiment.packets,
                     experiment.fieldSize};
    config.feedback = {experiment.feedback, experiment.reportEvery};
    config.sinks.resize(experiment.users);
    std::iota(config.sinks.begin(), config.sinks.end(), 0);
    config.patience = experiment.patience;
    config.leastPatience = 2 * experiment.feedbackDelay;
    config.Resolve();
    return config;
}

/// One run of the experiment.
class Trial
{
  public:
    explicit Trial(const SlottedExperiment& experiment)
        : m_experiment(experiment),
          m_sender(WithData(Configure(experiment))),
          m_users(experiment.users)
    {
        m_receivers.reserve(experiment.users);
        for (uint32_t user = 0; user < experiment.users; ++user)
        {
            m_receivers.emplace_back(user, 0);
        }
    }

    CodedBroadcastResult Run()
    {
        const uint64_t overBudgetBefore = m_experiment.scheme->GetOverBudget();
        while (!m_sender.IsFinished())
        {
            Broadcast();
            if (m_sender.GetCountdown() == 0)
            {
                GatherReports(m_sender.GetPolls()[0]);
            }
            DeliverReports();
        }
        std::vector<const Receiver*> receivers;
        receivers.reserve(m_receivers.size());
        for (const Receiver& receiver : m_receivers)
        {
            receivers.push_back(&receiver);
        }
        Tally(m_result, &m_sender, receivers);
        m_result.ended = true;
        m_result.verified = m_result.decoded - m_result.corrupt;
        m_result.unconfirmed = m_sender.GetUnconfirmed();
        m_result.overBudget -= overBudgetBefore;
        return m_result;
    }

  private:
    struct User
    {
        uint32_t receptions{0};
        uint64_t bound{0}; ///< the slot of the N-th
        uint64_t reports{0};
    };

    /// The reports of one round.
    struct Round
    {
        uint64_t due; ///< in packets sent
        std::vector<Report> reports;
    };

    SenderConfig WithData(SenderConfig config)
    {
        m_data.resize(config.layout.GetBytes(0));
        SourceData(m_data.size(), RngSeedManager::GetRun()).Read(0, m_data);
        config.read = [this](uint64_t, std::vector<uint8_t>& bytes) { bytes = m_data; };
        return config;
    }

    void Broadcast()
    {
        const uint64_t slot = m_sender.GetCounters().sent;
        const Data& data = m_sender.Next();
        const auto& payload = m_sender.GetPayload();
        if (m_experiment.onSend)
        {
            m_experiment.onSend(data.vector);
        }
        ErasureProcess* erasures = PeekPointer(m_experiment.erasures);
        for (uint32_t number = 0; number < m_users.size(); ++number)
        {
            if (erasures && erasures->IsErased(number, slot, 0))
            {
                continue;
            }
            User& user = m_users[number];
            if (++user.receptions == m_experiment.packets)
            {
                user.bound = slot + 1;
            }
            Receiver& receiver = m_receivers[number];
            const auto outcome = receiver.Receive(data, payload.data(), payload.size());
            if (outcome == Receiver::Outcome::CORRUPT)
            {
                throw std::logic_error(
                    "a generation failed its checksum on a channel that corrupts nothing");
            }
            if (outcome == Receiver::Outcome::DECODED)
            {
                NoteCompletion(m_result, m_sender);
                m_result.bound = std::max(m_result.bound.value_or(0), user.bound);
                m_result.corrupt += receiver.TakeDecoded() != m_data;
            }
        }
    }

    void GatherReports(const Poll& poll)
    {
        ErasureProcess* erasures = PeekPointer(m_experiment.feedbackErasures);
        m_rounds.push_back({m_sender.GetCounters().sent + m_experiment.feedbackDelay, {}});
        auto& reports = m_rounds.back().reports;
        reports.reserve(poll.users.size());
        for (const uint32_t user : poll.users)
        {
            if (auto report = m_receivers[user].Answer(poll))
            {
                ++m_result.reports;
                if (!erasures || !erasures->IsErased(user, m_users[user].reports++, ReportFlow(0)))
                {
                    reports.push_back(std::move(*report));
                }
            }
        }
    }

    void DeliverReports()
    {
        if (!m_rounds.empty() && m_rounds.front().due == m_sender.GetCounters().sent)
        {
            const Stopwatch stopwatch;
            for (const Report& report : m_rounds.front().reports)
            {
                m_sender.Receive(report);
            }
            m_sender.ChargeReports(stopwatch.GetUs());
            m_rounds.pop_front();
        }
    }

    const SlottedExperiment& m_experiment;
    std::vector<uint8_t> m_data;
    Sender m_sender;
    std::vector<User> m_users;
    std::vector<Receiver> m_receivers;
    std::deque<Round> m_rounds;
    CodedBroadcastResult m_result;
};

} // namespace

void
SlottedExperiment::Validate() const
{
    Configure(*this);
}

CodedBroadcastResult
SlottedExperiment::Run() const
{
    Trial trial(*this);
    // The order of a source's AssignStreams(), followed by an erasure helper's.
    scheme->AssignStreams(stream);
    if (feedbackErasures)
    {
        feedbackErasures->AssignStreams(stream + 2);
    }
    if (erasures)
    {
        erasures->AssignStreams(stream + 3);
    }
    return trial.Run();
}

} // namespace ns3::nc
