/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "stream-scenario.h"

#include "ns3/nc-stream-scheme.h"

#include <boost/math/distributions/binomial.hpp>
#include <utility>

/**
 * @file
 * The ways of repairing a stream, on a wired LAN unless a case needs the radio.
 */

namespace ns3::nc::test
{
namespace
{

/// A stream to so many users on a LAN of 10 Mb/s.
struct Lan : Stream
{
    Lan(const std::string& scheme, uint32_t users, double seconds = 0.15)
        : Stream(seconds, scheme),
          bed(users)
    {
        bed.AddLan(bed.network.source, "10Mb/s");
    }

    void Start(double loss)
    {
        bed.loss = loss;
        Install(bed);
    }

    void Start(Ptr<ErasureProcess> losses)
    {
        Install(bed.network);
        CodedBroadcastErasureHelper erasures;
        erasures.SetProcess(losses);
        erasures.Install(bed.lossy);
    }

    Testbed bed;
};

void
NoRepairs()
{
    Lan lan("none", 4);
    lan.Start(0.2);
    lan.Film(2, 6);
    const auto result = lan.Run(7);
    // The erasure process is asked again, without the applications.
    const auto losses = RandomLosses(0.2);
    for (uint32_t user = 0; user < 4; ++user)
    {
        uint64_t heard = 0;
        uint64_t frames = 0;
        for (uint64_t frame = 0; frame < 120; ++frame)
        {
            const uint64_t before = heard;
            for (uint64_t packet = 6 * frame; packet < 6 * frame + 6; ++packet)
            {
                heard += !losses->IsErased(user, packet, 0);
            }
            frames += heard == before + 6;
        }
        const auto& [node, due, onTime, framesDue, framesOnTime] = result.perUser[user];
        NC_CHECK(due == 720 && onTime == heard && framesDue == 120 && framesOnTime == frames);
    }
    NC_CHECK(result.sent == 720 && result.reports == 0 && result.rowOperations == 0.0);
}

/// Five frames of 4 make a block, which gets 5 repairs. It is lost if more than 5 of the 25 are.
void
BlockCode()
{
    Lan lan("block", 10);
    lan.helper.SetSchemeAttribute("Redundancy", DoubleValue(1.25));
    lan.Start(0.2);
    lan.Film(2, 17, 4, 100);
    const auto result = lan.Run(18);
    const double late = 0.2 * (1 - cdf(boost::math::binomial(24, 0.2), 4));
    NC_CHECK_EQ(result.sent, 1800 * 5 / 4);
    NC_CHECK_RANGE(1 - *result.onTime, late * 0.9, late * 1.1);
}

void
SlidingBeatsBlock()
{
    std::map<std::string, CodedBroadcastStreamResult> results;
    for (const std::string scheme : {"rlc", "block"})
    {
        Lan lan(scheme, 8);
        lan.helper.SetSchemeAttribute("Redundancy", DoubleValue(1.25));
        lan.Start(0.1);
        lan.Film(2, 10, 6, 100);
        results[scheme] = lan.Run(11);
        NC_CHECK_RANGE(results[scheme].sent, 1440 * 1.25, 1440 * 1.25 + 4);
    }
    NC_CHECK_RANGE(*results["rlc"].onTime, std::max(*results["block"].onTime - 0.001, 0.99), 1);
    NC_CHECK(*results["rlc"].delay < *results["block"].delay / 2);
}

/// All of the last frame before each pause is lost, or just its last datagram.
void
BeforeAPause()
{
    for (const std::string scheme : {"hedged", "arq", "rlc", "block"})
    {
        const Context context(scheme);
        const bool blind = scheme == "rlc" || scheme == "block";
        Lan lan(scheme, 3);
        auto deaf = std::make_shared<uint32_t>(0);
        lan.Start(CreateObject<ScriptedLosses>(
            [deaf](uint32_t user, uint64_t) { return user == 0 && *deaf > 0 && (*deaf)--; }));
        for (const double start : {2.0, 4.0, 6.0})
        {
            lan.Film(start, start + 1, 6, 100);
            At(start + 1, [&lan, deaf, blind] {
                *deaf = blind ? 4 : 6;
                for (int i = 0; i < (blind ? 4 : 6); ++i)
                {
                    lan.Send(100);
                }
            });
        }
        NC_CHECK_EQ(*lan.Run(8).worstOnTime, 1);
    }
}

void
FollowsTheLoss()
{
    Lan lan("hedged", 8);
    const auto losses = RandomLosses(0.02);
    lan.Start(losses);
    At(5, [=] { losses->SetAttribute("LossRate", DoubleValue(0.2)); });
    At(9, [=] { losses->SetAttribute("LossRate", DoubleValue(0.02)); });
    std::vector<double> sent(14);
    Watch<Ptr<const Packet>>(lan.source, "Tx", [&](Ptr<const Packet> packet) {
        sent.at(Simulator::Now().GetSeconds()) += packet->GetSize() > 1000 ? 1 / 180.0 : 0;
    });
    lan.Film(1, 13);
    NC_CHECK_RANGE(*lan.Run(13.5).onTime, 0.999, 1);
    for (const int second : {2, 3, 4, 10, 11, 12})
    {
        NC_CHECK_RANGE(sent[second], 1.02, 1.16);
    }
    for (const int second : {6, 7, 8})
    {
        NC_CHECK_RANGE(sent[second], 1.3, 1.7);
    }
}

/// Every user loses the same packet. The first few reports bring an answer that silences the rest.
void
ACrowdStaysSilent()
{
    Testbed bed(100);
    bed.AddCell(bed.network.source, {});
    Stream stream;
    stream.Install(bed.network);
    auto lost = std::make_shared<uint64_t>(UINT64_MAX);
    CodedBroadcastErasureHelper erasures;
    erasures.SetProcess(CreateObject<ScriptedLosses>(
        [lost](uint32_t, uint64_t packet) { return packet == *lost; }));
    erasures.Install(bed.lossy);
    stream.Film(0, 2, 2);
    At(1.99, [&] {
        const auto stats = stream.source->GetStats();
        *lost = stats.symbols + stats.repairs + stats.answers;
    });
    uint64_t before = 0;
    At(2, [&] {
        before = stream.stats->GetResult().reports;
        stream.Send(1200);
    });
    const auto result = stream.Run(3);
    NC_CHECK_EQ(*result.worstOnTime, 1);
    NC_CHECK_RANGE(result.reports - before, 1, 35);
}

void
ArqResends()
{
    Lan lan("arq", 1, 0);
    lan.Start(0.25);
    lan.Film(2, 12, 6, 100);
    const auto result = lan.Run(30);
    NC_CHECK(result.onTime == 1.0 && result.rowOperations == 0.0);
    NC_CHECK_RANGE(result.sent / 1800.0, 1.29, 1.38); // 1 / (1 - 0.25)
}

/// A user's scheme: it sends each symbol twice, or a symbol that does not exist.
class Twice : public StreamScheme
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ns3::nc::test::Twice")
                                .SetParent<StreamScheme>()
                                .AddConstructor<Twice>()
                                .AddAttribute("Ahead",
                                              "",
                                              UintegerValue(0),
                                              MakeUintegerAccessor(&Twice::m_ahead),
                                              MakeUintegerChecker<uint32_t>());
        return tid;
    }

    std::optional<StreamRepair> Next(const StreamState& state) override
    {
        return m_next < state.GetEnd()
                   ? std::optional(StreamRepair{m_next++, CodingVector::Unit(m_ahead)})
                   : std::nullopt;
    }

  private:
    uint32_t m_ahead{0};
    uint64_t m_next{0};
};

/// A user's scheme whose random vectors are over GF(2).
class Binary : public StreamScheme
{
  public:
    std::optional<StreamRepair> Next(const StreamState& state) override
    {
        const auto vector =
            CodingVector::Random(Field::Get(2), state.births.size(), state.GetEnd());
        const bool due =
            std::exchange(m_end, state.GetEnd()) < state.GetEnd() && vector.GetWeight() > 0;
        return due ? std::optional(StreamRepair{state.oldest, vector}) : std::nullopt;
    }

  private:
    uint64_t m_end{0};
};

void
AnotherField()
{
    Lan lan("none", 2);
    lan.Start(0.1);
    lan.source->SetAttribute("Scheme", PointerValue(CreateObject<Binary>()));
    lan.Film(2, 4, 6, 100);
    NC_CHECK_RANGE(*lan.Run(5).onTime, 0.99, 1);
}

void
OwnScheme()
{
    Lan lan(Twice::GetTypeId().GetName(), 10);
    lan.Start(0.3);
    lan.Film(2, 6, 6, 100);
    NC_CHECK_RANGE(*lan.Run(7).onTime, 0.9, 0.92); // 1 - 0.3 * 0.3

    Lan wrong(Twice::GetTypeId().GetName(), 1);
    wrong.helper.SetSchemeAttribute("Ahead", UintegerValue(1));
    wrong.Start(0.0);
    wrong.Film(2, 3);
    NC_CHECK_THROWS(wrong.Run(4), "Twice has made a repair");
    NC_CHECK_THROWS(CodedBroadcastStreamHelper("rlnc"), "use hedged, rlc, block, arq, none");
}

Suite g_suite("coded-broadcast-stream-scheme",
              {{"none delivers exactly what is not erased", NoRepairs},
               {"block loses what the closed form says", BlockCode},
               {"rlc is as good as block, and much sooner", SlidingBeatsBlock},
               {"the last datagrams before a pause are protected", BeforeAPause},
               {"hedged follows a step of the loss within a second", FollowsTheLoss},
               {"a crowd with the same loss stays mostly silent", ACrowdStaysSilent},
               {"arq sends what one user loses again", ArqResends},
               {"a scheme of the user's own", OwnScheme},
               {"a random vector over a subfield gives the right bytes", AnotherField}});

} // namespace
} // namespace ns3::nc::test
