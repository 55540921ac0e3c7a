/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "judge.h"

#include "attendance.h"
#include "muted-notices.h"
#include "traffic.h"
#include "witness.h"
#include "words.h"

#include <algorithm>
#include <map>

namespace ns3::nc::networks
{
namespace
{

/// A cause that is measured counts only if it is at least this share of the bound, or of the whole.
constexpr double NOTABLE = 0.1;

/// How many times over a source that hears nothing may send the data.
constexpr double BLIND_COPIES = 4;

std::optional<double>
Divide(std::optional<double> time, std::optional<double> bound)
{
    return time && bound ? std::optional(*time / *bound) : std::nullopt;
}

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
    const double notableTime =
        NOTABLE * std::max(verdict.GetBound(), verdict.GetLateBound()).value_or(0);
    const double needed =
        verdict.perfect.packets + (verdict.late ? verdict.late->effort.packets : 0);
    const std::map<Cause, bool> findings{
        {Cause::REPORT_TIME, evidence.reportsSent * reportTime >= notableTime},
        {Cause::ANSWERS,
         lostReports || std::max(3 * verdict.roundTrip, evidence.slowestReport) >= notableTime},
        {Cause::NEEDLESS_PACKETS, verdict.result.sent >= (1 + NOTABLE) * needed},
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

/// @return the ids of the nodes that \p notice names after this \p phrase
std::set<uint32_t>
ReadNamed(const std::string& notice, const std::string& phrase)
{
    std::set<uint32_t> nodes;
    for (size_t at = notice.find(phrase); at != std::string::npos; at = notice.find(phrase, at + 1))
    {
        std::istringstream list(notice.substr(at + phrase.size()));
        list.ignore(); // The "s" of the plural, or the space.
        for (uint32_t node = 0; list >> node;)
        {
            nodes.insert(node);
            if (list.get() != ',')
            {
                break;
            }
        }
    }
    return nodes;
}

/// @return the ids of the nodes that \p notice says the source has stopped serving
std::set<uint32_t>
ReadGivenUp(const std::string& notice)
{
    // A source that is stopped while it still probes for a sink has not given up on it yet.
    std::set<uint32_t> nodes = ReadNamed(notice, "gave up on node");
    nodes.merge(ReadNamed(notice, "went on without node"));
    return nodes;
}

/// Fill in the parts of the bounds of \p verdict. @return when a perfect source stops sending
double
ComputeBounds(Verdict& verdict, const Draw& draw, const Attendance& attendance)
{
    const PerfectSource source(draw);
    verdict.perfect = source.ServeStayingUsers();
    double end = verdict.perfect.seconds;
    if (const Change* change = draw.audience.FindLate())
    {
        Verdict::Late late;
        late.searchTime = source.GetSearchTime();
        late.effort = source.ServeLateUsers(attendance.stayingLack, attendance.lateLack);
        end = std::max(end, change->until + late.searchTime + late.effort.seconds);
        verdict.late = late;
    }
    verdict.roundTrip = draw.timeline.GetRoundTrip(end);
    return end;
}

/**
 * Let the source wait for the late users, unless it is sure to be still sending when they come.
 * @return the seconds for which it lingers
 */
double
SetLinger(Verdict& verdict, const Draw& draw)
{
    const Change* late = draw.audience.FindLate();
    // Beside TCP, a transfer can be twice as fast as its bound.
    if (!late || late->until + 10 * verdict.roundTrip < verdict.perfect.seconds / 2)
    {
        return 0;
    }
    const double linger = std::ceil(late->until + 30 * verdict.roundTrip + 10);
    draw.transfer->GetApplications().Get(0)->SetAttribute("Linger", TimeValue(Seconds(linger)));
    verdict.words += Text("; the source lingers for ", linger, " s");
    return linger;
}

/// Note in \p verdict who was served, and when.
void
AddUsers(Verdict& verdict, const Draw& draw, const Attendance& attendance)
{
    uint32_t finished = 0;
    bool stayingServed = true;
    bool lateServed = true;
    double lateSeconds = 0;
    for (uint32_t user = 0; user < attendance.users.size(); ++user)
    {
        const std::optional<double> time = attendance.users[user].finished;
        finished += time ? 1 : 0;
        if (draw.audience.Stays(user))
        {
            stayingServed = stayingServed && time;
            verdict.seconds = std::max(verdict.seconds, time);
            continue;
        }
        const uint32_t node = draw.network.users.Get(user)->GetId();
        verdict.absent.insert(node);
        if (!draw.audience.Dies(user))
        {
            lateServed = lateServed && time;
            lateSeconds = std::max(lateSeconds, time.value_or(0) - attendance.lateReturn);
        }
        else if (!time)
        {
            verdict.dead.insert(node);
        }
    }
    if (verdict.late && lateServed)
    {
        verdict.late->seconds = lateSeconds;
    }
    verdict.wasted = attendance.wasted;
    verdict.served = stayingServed && lateServed && verdict.result.verified == finished &&
                     verdict.result.corrupt == 0 && verdict.error.empty();
}

/**
 * Simulate the transfer of a new draw, and fill in \p verdict. If \p steady, all users stay.
 * @return if it had a TCP flow, for how many seconds the queue of that flow matters
 */
std::optional<double>
RunTransfer(Verdict& verdict, bool steady)
{
    Draw draw;
    if (steady)
    {
        draw.audience.changes.clear();
    }
    StageAudience(draw);
    verdict.words = draw.words;
    verdict.audience = draw.audience.GetKinds();
    verdict.causes = draw.causes;
    verdict.calm = {draw.transfer->CountPerfectPackets(draw.transfer->GetLosses()), draw.calmTime};
    const auto evidence = Watch(draw.network, *draw.transfer);
    const auto attendance = TakeAttendance(draw);

    ComputeBounds(verdict, draw, *attendance);
    const double linger = SetLinger(verdict, draw);
    // The source may linger before the late users come, and again after it has served them.
    const double limit =
        50 * verdict.GetBound().value_or(draw.calmTime + 3 * verdict.roundTrip) + 60 + 2 * linger;
    draw.transfer->StartIn(draw.start);
    try
    {
        verdict.result = draw.transfer->Run(limit, 2 * verdict.roundTrip);
    }
    catch (const std::exception& error)
    {
        verdict.error = error.what();
    }
    // Only now are an automatic N, and what the late users lacked, known.
    const double end = ComputeBounds(verdict, draw, *attendance);
    AddUsers(verdict, draw, *attendance);
    AddMeasuredCauses(verdict, *evidence, draw.network);
    if (!draw.tcp || end <= draw.tcp->from)
    {
        return std::nullopt;
    }
    return verdict.late ? std::min(end, draw.tcp->until) : end;
}

/**
 * Make the same draw again, and simulate it without the transfer and its audience. So a queue that
 * the transfer itself builds cannot make its bound longer.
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
           draw.timeline.GetWayBack(*tcp.link, 0);
}

Verdict
JudgeRun(bool steady)
{
    Verdict verdict;
    if (const auto end = RunTransfer(verdict, steady))
    {
        verdict.roundTrip = std::max(verdict.roundTrip, MeasureRoundTripBesideTcp(*end));
    }
    return verdict;
}

} // namespace

std::optional<double>
Verdict::GetBound() const
{
    if (perfect.packets == 0)
    {
        return std::nullopt;
    }
    return perfect.seconds + 3 * roundTrip;
}

std::optional<double>
Verdict::GetLateBound() const
{
    if (!late)
    {
        return std::nullopt;
    }
    // Three round trips to make contact, and three as for any transfer.
    return late->searchTime + late->effort.seconds + 6 * roundTrip;
}

std::optional<double>
Verdict::GetRatio() const
{
    return served ? Divide(seconds, GetBound()) : std::nullopt;
}

std::optional<double>
Verdict::GetLateRatio() const
{
    return served && late ? Divide(late->seconds, GetLateBound()) : std::nullopt;
}

std::optional<double>
Verdict::GetWasteLimit() const
{
    if (absent.empty())
    {
        return std::nullopt;
    }
    // An absent user lacks the whole data at most. But if nobody stays, the source may take the
    // link to have no way back. More packets leave before the reports can stop them.
    const double copies = GetBound() ? 1 : BLIND_COPIES;
    return calm.packets * (copies + 3 * roundTrip / calm.seconds);
}

size_t
Verdict::CountUnnamed() const
{
    std::set<uint32_t> unnamed = dead;
    for (const std::string& notice : result.notices)
    {
        for (const uint32_t node : ReadGivenUp(notice))
        {
            unnamed.erase(node);
        }
    }
    return unnamed.size();
}

bool
Verdict::NamesAbsent(const std::string& notice) const
{
    const std::set<uint32_t> named = ReadGivenUp(notice);
    return !named.empty() &&
           std::includes(absent.begin(), absent.end(), named.begin(), named.end());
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
    if (!served)
    {
        return UNSERVED;
    }
    if (const auto limit = GetWasteLimit(); limit && wasted > *limit)
    {
        return WASTEFUL;
    }
    if (CountUnnamed() > 0)
    {
        return UNNAMED;
    }
    if (steadyRatio && GetRatio() > ALLOWED_RATIO * std::max(*steadyRatio, 1.0))
    {
        return DELAYED;
    }
    if (std::max(GetRatio(), GetLateRatio()) <= ALLOWED_RATIO)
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
    Verdict verdict = JudgeRun(false);
    if (!verdict.absent.empty() && verdict.GetRatio() > ALLOWED_RATIO)
    {
        // Was it the network, or the absent users?
        verdict.steadyRatio = JudgeRun(true).GetRatio();
    }
    return verdict;
}

} // namespace ns3::nc::networks
