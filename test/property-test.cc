/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

/**
 * @file
 * Random mixtures of schemes, sizes, losses, relays, rival sources, restarts, latecomers, stray
 * packets and early stops. CODED_BROADCAST_CASES=COUNT or FIRST,COUNT runs other cases than CI's.
 */

#include "scenario.h"

#include "ns3/coded-broadcast-relay.h"
#include "ns3/enum.h"
#include "ns3/mac48-address.h"
#include "ns3/nc-headers.h"
#include "ns3/packet-socket-helper.h"

#include <cstdlib>

namespace ns3::nc::test
{
namespace
{

/// One random transfer, with its faults. Node 0 is the source and user 0 its rival.
class Trial
{
  public:
    explicit Trial(uint32_t seed)
        : m_random(seed),
          m_scheme(ALL_SCHEMES[Below(ALL_SCHEMES.size())]),
          m_harmless(Below(3) == 0),
          m_network(Network::SIMPLE, 8, false),
          m_helper(m_scheme)
    {
        PacketSocketHelper().Install(m_network.all);
        m_network.Erase(RandomLosses(Below(6) / 10.0, seed));
        ChooseSettings(seed);
        BuildTree();
        CodedBroadcastHelper::AssignStreams(m_senders, 1'000'000 + 100 * int64_t{seed});
        AddFaults();
    }

    void Run()
    {
        for (const auto& sink : m_sinks)
        {
            WatchBytes(sink);
        }
        for (const double seconds : {10, 1000})
        {
            At(seconds, [] { NC_CHECK(Simulator::GetEventCount() < 2'000'000); });
        }
        At(100'000, [] { NC_CHECK(Simulator::IsFinished()); });
        Simulator::Run();
        for (const auto& sink : m_sinks)
        {
            CheckSink(sink);
        }
        for (const auto& [source, data] : m_data)
        {
            CheckConfirmed(source->GetStats());
        }
        for (const auto& relay : m_relays)
        {
            CheckConfirmed(relay->GetStats().sent);
        }
    }

  private:
    uint32_t Below(size_t limit)
    {
        return m_random() % limit;
    }

    Time SomeTime()
    {
        return MicroSeconds(1 + Below(1 << (10 + Below(7))));
    }

    void ChooseSettings(uint32_t seed)
    {
        const Scheme::Traits traits = Scheme::Create(m_scheme)->GetTraits();
        const bool fresh = traits.reports == Scheme::Reports::FRESH;
        const uint32_t packetSize = 1 + Below(40);
        const uint32_t packets = 1 + Below(8);
        // Some transfers have more generations than a relay can hold.
        m_length = Below(packetSize * (Below(4) == 0 && packets < 3 ? 200 : 30));
        m_helper.SetGroup(Mac48Address::GetBroadcast());
        m_helper.SetSourceAttribute("PacketSize", UintegerValue(packetSize));
        m_helper.SetSourceAttribute("GenerationSize", UintegerValue(packets));
        m_helper.SetSourceAttribute("FieldSize", UintegerValue(Below(4) == 0 ? 65536 : 0));
        m_helper.SetSourceAttribute("Feedback",
                                    EnumValue(Feedback(Below(2) * Below(fresh ? 3 : 4))));
        m_helper.SetSourceAttribute("ReportEvery", UintegerValue(Below(4) == 0 ? Below(5) : 0));
        m_helper.SetSourceAttribute("DataRate", StringValue("6Mb/s"));
        m_helper.SetSourceAttribute("AccessTime", TimeValue(MicroSeconds(125)));
        m_helper.SetSourceAttribute("Patience", UintegerValue(m_harmless ? 0 : 5 + Below(60)));
        m_helper.SetSourceAttribute("DiscoveryPackets", UintegerValue(20));
        m_helper.SetSourceAttribute("Linger",
                                    TimeValue(MilliSeconds(m_harmless ? 400 : Below(2) * 30)));
        m_helper.SetDiscovery(Below(6) == 0);
        m_helper.SetRelayAttribute("Recode", BooleanValue(traits.recodes && Below(4) > 0));
        m_helper.SetSinkAttribute("KeepData", BooleanValue(true));
        m_helper.SetFeedbackAttribute("InBand", BooleanValue(Below(3) > 0));
        m_helper.SetFeedbackAttribute("LossRate", DoubleValue(Below(4) / 10.0));
        m_helper.SetFeedbackAttribute("Delay", TimeValue(MicroSeconds(Below(2) * Below(2000))));
        m_random.seed(~seed);
    }

    Ptr<Application> AddSource(Ptr<Node> node, const NodeContainer& sinks)
    {
        const auto applications = m_helper.Install(node, sinks);
        const auto source = DynamicCast<CodedBroadcastSource>(applications.Get(0));
        Bytes data(m_length);
        std::generate(data.begin(), data.end(), std::ref(m_random));
        source->SetData(data);
        m_data.emplace_back(source, data);
        Keep(applications);
        return source;
    }

    void Keep(const ApplicationContainer& applications)
    {
        for (auto application = applications.Begin(); application != applications.End();
             ++application)
        {
            if (const auto sink = DynamicCast<CodedBroadcastSink>(*application))
            {
                m_sinks.push_back(sink);
            }
            else if (const auto relay = DynamicCast<CodedBroadcastRelay>(*application))
            {
                m_relays.push_back(relay);
            }
        }
    }

    Ptr<Application> SomeSender()
    {
        return m_senders.Get(Below(m_senders.GetN()));
    }

    /// Users 1 to 3 may be relays, each with one of the users 5 to 7 as its sink.
    void BuildTree()
    {
        const NodeContainer& nodes = m_network.users;
        m_senders.Add(AddSource(m_network.source, nodes.Get(4)));
        for (uint32_t i = 1, relays = Below(2) * Below(4); i <= relays; ++i)
        {
            m_parents.push_back(SomeSender());
            const auto hop =
                m_helper.InstallRelay(m_parents.back(), nodes.Get(i), nodes.Get(4 + i));
            m_senders.Add(hop.Get(0));
            Keep(hop);
        }
        // A second parent makes a diamond. A relay that overhears a later one makes a circle.
        if (m_relays.size() > 1 && Below(2) == 0)
        {
            const uint32_t first = Below(m_relays.size());
            const auto other = m_relays[(first + 1) % m_relays.size()];
            if (Below(2) == 0)
            {
                m_helper.AddParent(m_sinks[first + 1], other);
            }
            else if (first + 1 < m_relays.size())
            {
                m_relays[first]->Overhear(other);
            }
            else if (m_parents[first] != other)
            {
                m_helper.AddParent(m_relays[first], other);
            }
        }
        if (m_relays.size() < 3 && Below(2) == 0)
        {
            Keep(m_helper.InstallSink(ApplicationContainer(SomeSender()), nodes.Get(7)));
            m_sinks.back()->SetStartTime(SomeTime());
        }
    }

    /// Give \p to the attributes by which listeners find \p from.
    static void Impersonate(Ptr<Application> from, Ptr<Application> to, bool withChannel)
    {
        AddressValue remote;
        UintegerValue id;
        PointerValue channel;
        from->GetAttribute("Remote", remote);
        from->GetAttribute("TransferId", id);
        from->GetAttribute("FeedbackChannel", channel);
        to->SetAttribute("Remote", remote);
        to->SetAttribute("TransferId", id);
        if (withChannel)
        {
            to->SetAttribute("FeedbackChannel", channel);
        }
    }

    void AddFaults()
    {
        const Ptr<Application> source = m_senders.Get(0);
        if (const uint32_t i = Below(m_senders.GetN()); Below(2) == 0)
        {
            const Time stop = SomeTime();
            m_sinks[i]->SetStopTime(stop);
            m_stopped.push_back(m_sinks[i]);
            if (m_harmless || Below(2) == 0)
            {
                Keep(m_helper.InstallSink(ApplicationContainer(m_senders.Get(i)),
                                          m_sinks[i]->GetNode()));
                m_sinks.back()->SetStartTime(stop + SomeTime());
            }
        }
        if (!m_relays.empty() && Below(2) == 0)
        {
            const uint32_t i = Below(m_relays.size());
            const Time stop = SomeTime();
            m_relays[i]->SetStopTime(stop);
            if (m_harmless || Below(2) == 0)
            {
                Keep(m_helper.InstallRelay(m_parents[i], m_relays[i]->GetNode(), NodeContainer()));
                Impersonate(m_relays[i], m_relays.back(), true);
                m_relays.back()->SetStartTime(stop + SomeTime());
                m_relays.back()->AssignStreams(500);
            }
        }
        if (!m_harmless && Below(4) == 0)
        {
            source->SetStopTime(SomeTime());
        }
        if (!m_harmless && Below(3) == 0)
        {
            const auto rival = DynamicCast<CodedBroadcastSource>(
                AddSource(m_network.users.Get(0), NodeContainer()));
            Impersonate(source, rival, false);
            if (Below(3) == 0) // the same bytes, in generations of another size or the same
            {
                rival->SetData(m_data.back().second = m_data.front().second);
                rival->SetAttribute("GenerationSize", UintegerValue(1 + Below(8)));
            }
            rival->AddSink(m_sinks[0]->GetNode());
            rival->SetStartTime(SomeTime() * Below(2));
            rival->AssignStreams(600);
        }
        if (Below(3) == 0)
        {
            Watch<Ptr<const Packet>>(source, "Tx", [this](Ptr<const Packet> packet) {
                MaybeStray(*packet);
            });
        }
    }

    /// Now and then, repeat \p packet from the rival's node with another generation and checksum.
    void MaybeStray(const Packet& packet)
    {
        if (Below(8) > 0 || ++m_strays > 4)
        {
            return;
        }
        DataHeader header;
        const auto stray = packet.Copy();
        stray->RemoveHeader(header);
        stray->RemoveAllByteTags();
        Data data = header.Get();
        data.generation = Below(data.layout.GetGenerations());
        data.checksum = m_random();
        data.vector = CodingVector::Unit(0);
        stray->AddHeader(DataHeader(data));
        m_network.devices.Get(1)->Send(stray, Mac48Address::GetBroadcast(), 9100);
    }

    /// @return the data that \p sink collects, or null if that is a stray packet's or none
    const Bytes* FindData(Ptr<CodedBroadcastSink> sink) const
    {
        for (const auto& [source, data] : m_data)
        {
            const uint32_t content = source->GetStats().content;
            if (content != 0 && content == sink->GetStats().content)
            {
                return &data;
            }
        }
        return nullptr;
    }

    void WatchBytes(Ptr<CodedBroadcastSink> sink)
    {
        for (const bool checked : {false, true})
        {
            const auto check = [this, checked, raw = PeekPointer(sink)](uint64_t at,
                                                                        const Bytes& bytes) {
                const Bytes* data = FindData(raw);
                NC_CHECK(data ? std::equal(bytes.begin(), bytes.end(), data->begin() + at)
                              : !checked);
            };
            Watch<uint64_t, const Bytes&>(sink, checked ? "Decoded" : "InOrder", check);
        }
    }

    void CheckSink(Ptr<CodedBroadcastSink> sink) const
    {
        const Context context(Text("node=", sink->GetNode()->GetId()));
        const bool stopped = std::count(m_stopped.begin(), m_stopped.end(), sink) > 0;
        NC_CHECK(sink->IsComplete() || stopped || !m_harmless);
        if (const Bytes* data = FindData(sink))
        {
            CheckHonest(sink, *data);
        }
        else
        {
            NC_CHECK(!sink->IsComplete());
        }
    }

    /// Check that each node that a sender with these \p stats has confirmed came to hold its data.
    void CheckConfirmed(const SenderStats& stats) const
    {
        for (const uint32_t node : stats.confirmed)
        {
            bool holds = false;
            const auto look = [&](Ptr<Application> application, const ReceiverStats& own) {
                holds = holds || (application->GetNode()->GetId() == node && own.complete &&
                                  own.content == stats.content);
            };
            for (const auto& sink : m_sinks)
            {
                look(sink, sink->GetStats());
            }
            for (const auto& relay : m_relays)
            {
                look(relay, relay->GetStats().received);
            }
            NC_CHECK(holds);
        }
    }

    std::mt19937 m_random;
    std::string m_scheme;
    bool m_harmless; ///< whether all faults can be repaired, so that every last sink must complete
    Network m_network;
    CodedBroadcastHelper m_helper;
    size_t m_length{0};
    std::vector<std::pair<Ptr<CodedBroadcastSource>, Bytes>> m_data;
    ApplicationContainer m_senders; ///< the source, and then the first relay of each node
    std::vector<Ptr<CodedBroadcastRelay>> m_relays;
    std::vector<Ptr<Application>> m_parents;      ///< by relay
    std::vector<Ptr<CodedBroadcastSink>> m_sinks; ///< first, one for each of m_senders
    std::vector<Ptr<CodedBroadcastSink>> m_stopped;
    uint32_t m_strays{0};
};

void
RandomFaults()
{
    const char* asked = std::getenv("CODED_BROADCAST_CASES");
    const std::string cases = asked ? asked : "400";
    const size_t comma = cases.find(',');
    const uint32_t first = comma == std::string::npos ? 0 : std::stoul(cases);
    const uint32_t end = first + std::stoul(cases.substr(comma + 1));
    for (uint32_t seed = first; seed < end; ++seed)
    {
        const Context context(Text("case=", seed));
        const Notices unread;
        Trial(seed).Run();
        Simulator::Destroy();
    }
}

/// In this case a relay restarts between its first two packets, and then lingers only briefly.
void
HelloAfterARestart()
{
    const Notices unread;
    Trial(65624).Run();
}

Suite g_suite(
    "coded-broadcast-property",
    {{"under any faults it ends, delivers right bytes, and confirms only those who hold them",
      RandomFaults},
     {"the pause of a restart is not taken for the spacing of packets", HelloAfterARestart}});

} // namespace
} // namespace ns3::nc::test
