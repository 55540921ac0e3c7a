/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "stream-scenario.h"

#include "../model/link/endpoint.h"

#include <set>

namespace ns3::nc::test
{

Stream::Stream(double seconds, const std::string& scheme)
    : deadline(Seconds(seconds)),
      helper(scheme)
{
    helper.SetSourceAttribute("Deadline", TimeValue(deadline));
}

void
Stream::Install(const Network& network, uint16_t port)
{
    applications = helper.Install(network.source, network.users, port);
    CodedBroadcastStreamHelper::AssignStreams(applications, 1);
    source = DynamicCast<CodedBroadcastStreamSource>(applications.Get(0));
    stats.emplace(ApplicationContainer(source));
    Watch<Ptr<const Packet>, uint64_t>(source, "Datagram", [this](auto datagram, uint64_t number) {
        NC_CHECK_EQ(number, given.size());
        given.emplace_back(Simulator::Now(), GetBytes(*datagram));
    });
    std::for_each(applications.Begin() + 1, applications.End(), [this](auto sink) {
        Follow(sink);
    });
}

void
Stream::Install(Testbed& bed)
{
    Install(bed.network);
    applications.Start(Seconds(2));
    CodedBroadcastErasureHelper erasures;
    erasures.SetProcess(RandomLosses(bed.loss));
    erasures.Install(bed.lossy);
}

void
Stream::Follow(Ptr<Application> sink)
{
    stats->Add(ApplicationContainer(sink));
    const auto onDatagram = [this, user = deliveries.size()](auto datagram, uint64_t number) {
        const auto& [birth, bytes] = given.at(number);
        NC_CHECK(GetBytes(*datagram) == bytes);
        NC_CHECK(deadline.IsZero() || Simulator::Now() <= birth + deadline);
        deliveries[user].push_back({number, Simulator::Now() - birth});
    };
    Watch<Ptr<const Packet>, uint64_t>(sink, "Datagram", onDatagram);
    deliveries.emplace_back();
}

bool
Stream::Send(size_t size)
{
    Bytes bytes(size);
    std::generate(bytes.begin(), bytes.end(), std::ref(random));
    return source->Send(MakePacket(bytes));
}

void
Stream::Film(double start, double end, uint32_t datagrams, size_t size)
{
    for (int frame = 0; start + frame / 30.0 < end - 1e-9; ++frame)
    {
        At(start + frame / 30.0, [this, datagrams, size] {
            for (uint32_t i = 0; i < datagrams; ++i)
            {
                Send(size);
            }
        });
    }
}

CodedBroadcastStreamResult
Stream::Run(double end)
{
    Simulator::Stop(Seconds(end) - Simulator::Now());
    Simulator::Run();
    Simulator::Destroy();
    const CodedBroadcastStreamResult result = stats->GetResult();
    NC_CHECK_EQ(result.corrupt, 0);
    NC_CHECK_EQ(result.datagrams, given.size());
    for (size_t user = 0; user < deliveries.size(); ++user)
    {
        std::set<uint64_t> numbers;
        for (const Delivery& delivery : deliveries[user])
        {
            NC_CHECK(numbers.insert(delivery.number).second);
        }
        NC_CHECK(result.perUser[user].onTime <= numbers.size());
    }
    return result;
}

double
Stream::GetShare(double start, double end) const
{
    const auto isWithin = [=](const auto& datagram) {
        return datagram.first >= Seconds(start) && datagram.first < Seconds(end);
    };
    double delivered = 0;
    for (const auto& ofUser : deliveries)
    {
        for (const Delivery& delivery : ofUser)
        {
            delivered += isWithin(given[delivery.number]);
        }
    }
    return delivered / deliveries.size() / std::count_if(given.begin(), given.end(), isWithin);
}

bool
HasNotice(const CodedBroadcastStreamResult& result, const std::string& part)
{
    return std::any_of(result.notices.begin(), result.notices.end(), [&](const std::string& text) {
        return text.find(part) != text.npos;
    });
}

} // namespace ns3::nc::test
