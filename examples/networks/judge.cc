/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "judge.h"

#include "muted-notices.h"
#include "traffic.h"
#include "witness.h"

#include <algorithm>
#include <map>

namespace ns3::nc::networks
{
namespace
{

/// A cause that is measured counts only if it is at least this share of the bound, or of the whole.
constexpr double NOTABLE = 0.1;

/// @return the words by which a notice names \p cause
std::string
GetPhrase(Cause cause)
{
    static const std::map<Cause, std::string> phrases{
        {Cause::OWN_DEVICE, "waited for its own device"},
        {Cause::RATE_CONTROL, "rate control held it back"},
        {Cause::REPORT_TIME, "reports took"},
        {Cause::ANSWERS, "waited for answers"},
        {Cause::NEEDLESS_PACKETS, "packets that no sink needed"},
        {Cause::QUEUE_DROPS, "A queue of node"},
        {Cause::LOST_REPORTS, "reports crossed the network"},
        {Cause::FRAGMENTS, "in fragments"}};
    return phrases.at(cause);
}

/// Add the causes that the \p evidence supports to \p verdict.
void
AddMeasuredCauses(Verdict& verdict, const Evidence& evidence, const Network& network)
{
    double reportTime = 0;
    for (const Link& link : network.links)
    {
        reportTime = std::max(reportTime, link.reportTime);
    }
    const double carried = evidence.reportsSent - evidence.reportsErased;
    const bool lostReports = evidence.reportsArrived < (1 - NOTABLE) * carried;
    const double notableTime = NOTABLE * verdict.GetBound();
    const std::map<Cause, bool> findings{
        {Cause::REPORT_TIME, evidence.reportsSent * reportTime >= notableTime},
        {Cause::ANSWERS,
         lostReports || std::max(3 * verdict.roundTrip, evidence.slowestReport) >= notableTime},
        {Cause::NEEDLESS_PACKETS, verdict.result.sent >= (1 + NOTABLE) * verdict.perfectPackets},
        {Cause::QUEUE_DROPS, evidence.queueDrops > 0},
        {Cause::LOST_REPORTS, lostReports},
        {Cause::FRAGMENTS, evidence.largestDatagram > evidence.smallestMtu}};
    for (const auto& [cause, found] : findings)
    {
        if (found)
        {
            verdict.causes.insert(cause);
        }
    }
}

/// Simulate the transfer of a new draw, and fill in \p verdict. @return whether it had a TCP flow
bool
RunTransfer(Verdict& verdict)
{
    Draw draw;
    verdict.words = draw.words;
    verdict.causes = draw.causes;
    const auto computeBound = [&] {
        verdict.perfectPackets = draw.transfer->CountPerfectPackets();
        verdict.sendingTime = draw.timeline.GetSendingTime(verdict.perfectPackets);
        verdict.roundTrip = draw.timeline.GetRoundTrip(verdict.sendingTime);
    };
    computeBound();
    const auto evidence = Watch(draw.network, *draw.transfer);
    draw.transfer->StartIn(draw.start);
    try
    {
        verdict.result = draw.transfer->Run(50 * verdict.GetBound() + 60, 2 * verdict.roundTrip);
    }
    catch (const std::exception& error)
    {
        verdict.error = error.what();
    }
    computeBound(); // Only now is an automatic N known.
    AddMeasuredCauses(verdict, *evidence, draw.network);
    return draw.tcp.has_value();
}

/**
 * Make the same draw again, and simulate it without the transfer. So a queue that the transfer
 * itself builds cannot make its bound longer.
 * @return the mean round trip beside the TCP flow, during the first \p sendingTime seconds
 */
double
MeasureRoundTripBesideTcp(double sendingTime)
{
    Draw draw;
    draw.transfer->StartIn(1e6);
    const Effect& tcp = *draw.tcp;
    const double from = draw.start + std::max(tcp.from, 0.0);
    return MeasureDelay(draw.network, tcp.link->user, from, draw.start + sendingTime) +
           draw.timeline.GetWayBack(*tcp.link);
}

} // namespace

double
Verdict::GetBound() const
{
    return sendingTime + 3 * roundTrip;
}

std::optional<double>
Verdict::GetRatio() const
{
    if (!result.seconds || result.verified < result.users)
    {
        return std::nullopt;
    }
    return *result.seconds / GetBound();
}

std::vector<std::string>
Verdict::GetTruePhrases() const
{
    std::vector<std::string> phrases(causes.size());
    std::transform(causes.begin(), causes.end(), phrases.begin(), GetPhrase);
    return phrases;
}

bool
Verdict::IsTrue(const std::string& notice) const
{
    return std::any_of(causes.begin(), causes.end(), [&](Cause cause) {
        return notice.find(GetPhrase(cause)) != std::string::npos;
    });
}

size_t
Verdict::CountTrueNotices() const
{
    return std::count_if(result.notices.begin(), result.notices.end(), [&](const auto& notice) {
        return IsTrue(notice);
    });
}

Verdict::Kind
Verdict::GetKind() const
{
    const std::optional<double> ratio = GetRatio();
    if (!ratio)
    {
        return UNSERVED;
    }
    if (*ratio <= ALLOWED_RATIO)
    {
        return WITHIN;
    }
    return CountTrueNotices() > 0 ? EXPLAINED : UNEXPLAINED;
}

Verdict
Judge(uint64_t seed, uint64_t number)
{
    const MutedNotices muted;
    ChooseRun(seed, number);
    Verdict verdict;
    if (RunTransfer(verdict))
    {
        verdict.roundTrip =
            std::max(verdict.roundTrip, MeasureRoundTripBesideTcp(verdict.sendingTime));
    }
    return verdict;
}

} // namespace ns3::nc::networks
