/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "nc-slotted-experiment.h"

#include "../apps/source-data.h"
#include "../protocol/receiver.h"
#include "../protocol/sender.h"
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

TransferSettings
Configure(const SlottedExperiment& experiment)
{
    if (!experiment.scheme || experiment.users < 1 || experiment.users > MAX_USERS)
    {
        throw std::invalid_argument("a SlottedExperiment needs a scheme and 1 to " +
                                    std::to_string(MAX_USERS) + " users");
    }
    TransferSettings settings;
    settings.scheme = experiment.scheme;
    settings.length = uint64_t{experiment.packets} * std::max(experiment.packetSize, 1U);
    settings.packetSize = experiment.packetSize;
    settings.packets = experiment.packets;
    settings.fieldSize = experiment.fieldSize;
    settings.feedback = experiment.feedback;
    settings.reportEvery = experiment.reportEvery;
    settings.patience = experiment.patience;
    settings.sinks.resize(experiment.users);
    std::iota(settings.sinks.begin(), settings.sinks.end(), 0);
    return settings.Resolve();
}

/// One run of the experiment.
class Trial
{
  public:
    explicit Trial(const SlottedExperiment& experiment)
        : m_experiment(experiment),
          m_sender(Configure(experiment), [this](uint64_t, auto& bytes) { bytes = m_data; }),
          m_users(experiment.users)
    {
        m_sender.path.leastPatience = 2 * experiment.feedbackDelay;
        m_data.resize(m_sender.GetSettings().GetLayout().GetBytes(0));
        SourceData(m_data.size(), RngSeedManager::GetRun()).Read(0, m_data);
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
            m_sender.Advance();
        }
        std::vector<ReceiverStats> users;
        users.reserve(m_receivers.size());
        for (const Receiver& receiver : m_receivers)
        {
            users.push_back(receiver.GetStats());
        }
        Tally(m_result, m_sender.GetStats(), users, m_sender.GetSettings().sinks);
        m_result.ended = true;
        m_result.verified = m_result.decoded - m_result.corrupt;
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

    void Broadcast()
    {
        const uint64_t slot = m_sender.GetSent();
        const Data& data = m_sender.Next();
        const auto& payload = m_sender.GetPayload();
        if (m_experiment.onSend)
        {
            m_experiment.onSend(data.vector);
        }
        ErasureProcess* erasures = PeekPointer(m_experiment.erasures);
        bool decoded = false;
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
                decoded = true;
                m_result.bound = std::max(m_result.bound.value_or(0), user.bound);
                m_result.corrupt += receiver.TakeDecoded() != m_data;
            }
        }
        if (decoded)
        {
            NoteCompletion(m_result, m_sender.GetStats());
        }
    }

    void GatherReports(const Poll& poll)
    {
        ErasureProcess* erasures = PeekPointer(m_experiment.feedbackErasures);
        m_rounds.push_back({m_sender.GetSent() + m_experiment.feedbackDelay, {}});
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
        if (!m_rounds.empty() && m_rounds.front().due == m_sender.GetSent())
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
