/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "diagnosis.h"

#include "../protocol/completion-bound.h"
#include "../protocol/notice.h"

#include <cmath>
#include <sstream>

namespace ns3::nc
{
namespace
{

/// A run is slow if it takes so many times as long as its useful packets and three round trips.
constexpr double SLOW = 1.35;

/// Rate control learns from a few drops. Beyond this share of the packets, they bend the result.
constexpr double MANY_DROPS = 0.03;

/// So does this share of vectors that were cut short.
constexpr double MANY_TRIMMED = 0.1;

/// @return about how many packets the sinks did not need, of those sent for lack of answers
double
CountSurplus(const Sender& sender)
{
    const Roster& roster = sender.GetRoster();
    if (sender.GetUnaided() == 0 || roster.GetSize() == 0)
    {
        return 0;
    }
    std::vector<double> rates;
    for (uint32_t sink = 0; sink < roster.GetSize(); ++sink)
    {
        // A sink that decoded everything blindly has not told its losses.
        const double rate = roster.HasObserved() ? roster.GetLossRate(sink) : 0;
        rates.push_back(std::floor(100 * rate) / 100);
    }
    const Layout layout = sender.GetSettings().GetLayout();
    const uint64_t last = layout.GetGenerations() - 1;
    const double needed = last * MeanCompletionBound(layout.packets, rates) +
                          MeanCompletionBound(layout.GetPackets(last), rates);
    return std::clamp<double>(sender.GetSent() - needed, 0, sender.GetUnaided());
}

/// @return whether the sender has gone on without \p member
bool
IsMissing(const Roster::Member& member)
{
    return !member.IsPresent() && !member.lacking.empty();
}

/// Write to \p text which sinks the sender has gone on without, and why.
void
ExplainAbsences(std::ostream& text, const Roster& roster, const std::vector<uint32_t>& unreached)
{
    std::map<std::pair<bool, std::string>, std::vector<uint32_t>> groups;
    for (const uint32_t id : roster.List(IsMissing))
    {
        const Roster::Member& member = roster[*roster.Find(id)];
        const char* cause = "the answers stopped, as they do when a sink ends, sleeps or leaves";
        if (!member.attendance.GetLastSign())
        {
            cause = std::count(unreached.begin(), unreached.end(), id) > 0
                        ? "no route leads there"
                        : "no report ever showed that a packet had arrived";
        }
        else if (member.attendance.HasStalled())
        {
            cause = "no report showed progress for Patience packets";
        }
        groups[{member.IsGivenUp(), cause}].push_back(id);
    }
    for (const auto& [reason, ids] : groups)
    {
        text << (reason.first ? " It gave up on " : " It went on without ") << NameNodes(ids)
             << ", because " << reason.second << '.';
    }
}

/// Write to \p text what most of the time went on, if much of it went on other things than data.
void
ExplainTime(std::ostream& text, const Sender& sender, const Pacer& pacer, Time slot)
{
    TimeAccount::Totals account = pacer.account.GetTotals();
    const bool deserted = sender.GetRoster().HasAny(IsMissing);
    account.answers = deserted ? 0 : account.answers; // That wait has been explained.
    const double total = account.sending + account.reports + account.answers + account.rateControl +
                         account.device + account.processor;
    // Even a perfect transfer waits for a few round trips, and hears each sink once.
    const double trips = 3 * pacer.estimate.GetBaseTrip().GetSeconds();
    const double round = slot.GetSeconds() * sender.GetRoster().GetSize();
    const double useful = 1 - CountSurplus(sender) / std::max<uint64_t>(sender.GetSent(), 1);
    if (total <= SLOW * (useful * account.sending + trips + round))
    {
        return;
    }
    const auto name = [](const char* words, std::optional<uint32_t> sink) {
        return sink ? words + std::to_string(*sink) : "";
    };
    const std::string far = name(", above all those of node ", pacer.estimate.GetFarthest());
    const std::pair<double, std::string> causes[] = {
        {useful * account.device,
         "it waited for its own device, which was busy, slow or held frames back: lessen the other "
         "traffic there, or turn off power saving"},
        {useful * account.rateControl,
         "rate control held it back, because the path" +
             name(" to node ", pacer.estimate.GetLimiting()) +
             " carried less than it can: lessen the other traffic, or set DataRate to "
             "what the path allows"},
        {useful * account.processor,
         "it waited for its processor: lower GenerationSize, or take a scheme that is cheaper to "
         "code"},
        {account.reports,
         "reports took the medium: raise GenerationSize or ReportEvery, take a scheme that needs "
         "fewer, or send them out of band"},
        {account.answers - trips,
         "it waited for answers" + far +
             ": raise GenerationSize, or look for late and lost reports"},
        {(1 - useful) *
             (account.sending + account.rateControl + account.device + account.processor),
         "it sent packets that no sink needed, while it lacked answers" + far +
             ": raise GenerationSize, or look for late and lost reports"}};
    const auto& [seconds, cause] = *std::max_element(std::begin(causes), std::end(causes));
    text << " For " << std::lround(100 * seconds / total) << "% of its time " << cause << '.';
}

} // namespace

void
Diagnosis::NoteSent(uint32_t bytes, const Route& route)
{
    if (const uint32_t largest = route.GetLargestWhole(); bytes > largest)
    {
        ++fragmented;
        excess = std::max(excess, bytes - largest);
    }
}

void
Diagnosis::ExplainPackets(std::ostream& text, const Sender& sender, const Mishaps& mishaps) const
{
    if (mishaps.refused > 0)
    {
        text << " Its socket refused " << mishaps.refused << " of its packets, because "
             << mishaps.error << ". Such a packet counts as lost.";
    }
    if (mishaps.dropped > MANY_DROPS * sender.GetSent())
    {
        text << " A queue of node " << mishaps.node << " dropped " << mishaps.dropped
             << " packets, which count as lost: enlarge the queue, lessen the other traffic, or "
                "set a lower DataRate.";
    }
    if (fragmented > 0)
    {
        text << ' ' << fragmented << " packets were sent in fragments, and each is lost if one of "
             << "its fragments is: lower the PacketSize by " << excess << " bytes.";
    }
    if (sender.GetTrimmed() > MANY_TRIMMED * sender.GetSent())
    {
        text << " The vectors of " << sender.GetTrimmed() << " packets were cut short to fit the "
             << "MTU, so they may help fewer sinks: lower the PacketSize or the GenerationSize.";
    }
}

std::string
Diagnosis::Explain(const Sender& sender, const Pacer& pacer, const Mishaps& mishaps) const
{
    std::ostringstream text;
    ExplainPackets(text, sender, mishaps);
    ExplainAbsences(text, sender.GetRoster(), mishaps.unreached);

    const TimeAccount::Totals& account = pacer.account.GetTotals();
    const double run =
        account.sending + account.reports + account.answers + account.device + account.processor;
    const double answerTime = pacer.estimate.GetAnswerTime().GetSeconds();
    const bool overdue =
        finished || (run > 32 * answerTime && sender.GetSent() > sender.GetSettings().packets);
    // The reports of the last round trip may still be on their way.
    const double due = reportsSent * (finished ? 1 : std::max(1 - answerTime / run, 0.0));
    if (reportsReceived == 0 && overdue && sender.GetSettings().feedback != FEEDBACK_NONE)
    {
        text << " No report arrived"
             << (reportsArrived > 0 ? ", because the feedback channel erased them all: lower its "
                                      "loss rate."
                 : reportsSent > 0
                     ? ", although the sinks sent some: check that they have a route back, that "
                       "the source is in their range, and that they hold no other data with this "
                       "TransferId."
                     : ": check that the sinks have started, that the data reaches them, that they "
                       "hold no other data with this TransferId, and that they have a way back.")
             << " If the link is meant to be one-way, set Feedback to none.";
        return text.str();
    }
    if (sender.GetSettings().feedback != FEEDBACK_NONE && 2 * reportsArrived < due &&
        due - reportsArrived >= 20 && run > 4 * answerTime)
    {
        text << " Only " << reportsArrived << " of " << reportsSent
             << " reports crossed the network: look "
             << "for collisions and missing routes, or send the reports out of band.";
    }
    std::vector<uint32_t> awaited;
    for (const auto& [id, time] : absences)
    {
        if (time.GetSeconds() > (SLOW - 1) * (run + account.rateControl))
        {
            awaited.push_back(id);
        }
    }
    if (!awaited.empty())
    {
        text << " With nothing else to send, it waited for answers from " << NameNodes(awaited)
             << ": look for sleep, for outages, and for reports that a device holds back.";
    }
    ExplainTime(text, sender, pacer, slot);
    return text.str();
}

} // namespace ns3::nc
