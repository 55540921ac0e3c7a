/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "../model/wire/rules.h"
#include "plain-algebra.h"
#include "slotted-fixtures.h"

#include "ns3/uinteger.h"

namespace ns3::nc::test
{
namespace
{

/// An audience with no users, as a scheme that needs no reports sees it.
struct Silence : Audience
{
    Silence(uint32_t generation, uint32_t packets, uint32_t q = 256)
        : field(Field::Get(q)),
          generation(generation),
          packets(packets),
          sent(packets)
    {
    }

    /// Have \p scheme send a packet, and count its terms.
    CodingVector Send(Scheme& scheme)
    {
        CodingVector vector = scheme.Next(*this);
        ++sent;
        uses.resize(packets);
        for (const Term& term : vector)
        {
            ++uses.at(term.packet);
        }
        return vector;
    }

    /// @return how much more often one packet was used than another, at most
    uint32_t GetImbalance() const
    {
        const auto [least, most] = std::minmax_element(uses.begin(), uses.end());
        return *most - *least;
    }

    const Field& GetField() const override
    {
        return field;
    }

    uint32_t GetGeneration() const override
    {
        return generation;
    }

    uint32_t GetPackets() const override
    {
        return packets;
    }

    uint32_t GetSent() const override
    {
        return sent;
    }

    const NullSpaces& GetNullSpaces() const override
    {
        return nobody;
    }

    uint32_t GetSinkNumber(size_t /* user */) const override
    {
        NoUser();
    }

    double GetLossRate(size_t /* user */) const override
    {
        NoUser();
    }

    uint32_t GetUnconfirmed(size_t /* user */) const override
    {
        NoUser();
    }

    const CodingVector& GetRecent(uint32_t /* age */) const override
    {
        NoUser();
    }

    const NullSpace& GetBestCase(size_t /* user */) const override
    {
        NoUser();
    }

    [[noreturn]] static void NoUser()
    {
        Fail("there is no user to ask about", __FILE__, __LINE__);
    }

    const Field& field;
    uint32_t generation;
    uint32_t packets;
    uint32_t sent;
    NullSpaces nobody;
    std::vector<uint32_t> uses; ///< by packet
};

Ptr<Scheme>
MakeSparse(uint32_t weight)
{
    const Ptr<Scheme> scheme = Scheme::Create("sparse");
    scheme->SetAttribute("Weight", UintegerValue(weight));
    scheme->AssignStreams(1);
    return scheme;
}

void
Weights()
{
    for (const auto& [packets, weight] :
         {std::pair{1, 1}, {5, 5}, {32, 12}, {96, 15}, {256, 18}, {1024, 22}})
    {
        NC_CHECK_EQ(Silence(0, packets).Send(*MakeSparse(0)).GetWeight(), weight);
    }
    NC_CHECK_EQ(Silence(0, 40).Send(*MakeSparse(3)).GetWeight(), 3);
    NC_CHECK_EQ(Silence(0, 40, 3).Send(*MakeSparse(UINT32_MAX)).GetWeight(), 40);
}

void
InterleavedGenerations()
{
    const auto scheme = MakeSparse(7);
    std::vector<Silence> open = {{0, 11}};
    while (open.size() < GetMostOpenGenerations(Layout()))
    {
        open.emplace_back(open.size(), 30);
    }
    std::mt19937 random(1);
    for (int packet = 0; packet < 1000; ++packet)
    {
        Silence& generation = open[random() % open.size()];
        NC_CHECK_EQ(generation.Send(*scheme).GetWeight(), 7);
        NC_CHECK(generation.GetImbalance() <= 1);
    }
}

void
ReopenedGeneration()
{
    const auto scheme = MakeSparse(4);
    Silence first(5, 20);
    first.Send(*scheme);
    first.Send(*scheme);
    Silence again(5, 20);
    for (int packet = 0; packet < 15; ++packet)
    {
        again.Send(*scheme);
        NC_CHECK(again.GetImbalance() <= 1);
    }
}

void
GrowingGeneration()
{
    const auto scheme = MakeSparse(4);
    Silence relay(0, 1);
    for (; relay.packets < 30; ++relay.packets)
    {
        NC_CHECK(relay.Send(*scheme).Get(relay.packets - 1) != 0);
    }
    for (int packet = 0; packet < 8; ++packet)
    {
        relay.Send(*scheme);
    }
    NC_CHECK(relay.GetImbalance() <= 1);
}

void
BinaryVectorsSpanEverything()
{
    // Vectors of one even weight, or whole decks, would not.
    for (const uint32_t packets : {1, 2, 8, 40})
    {
        const auto scheme = MakeSparse(4);
        Silence audience(0, packets, 2);
        Matrix rows;
        double weight = 0;
        while (rows.size() < 200)
        {
            const CodingVector vector = audience.Send(*scheme);
            NC_CHECK(vector.GetWeight() > 0);
            weight += vector.GetWeight() / 200.0;
            rows.push_back(ToRow(vector, packets));
        }
        NC_CHECK_EQ(Rank(audience.field, rows), packets);
        NC_CHECK(packets < 8 || std::abs(weight - 4) < 0.3);
    }
}

void
RunsAreIndependent()
{
    for (const char* name : {"sparse", "hedged"})
    {
        SlottedExperiment experiment = Experiment(name, 5, 60);
        experiment.feedback = FEEDBACK_DONE;
        const auto alone = Record(experiment);
        experiment.packets = 17;
        experiment.Run();
        experiment.packets = 60;
        NC_CHECK(Record(experiment) == alone);
    }
}

Suite g_suite("coded-broadcast-sparse",
              {{"the weight suits N, or is as set", Weights},
               {"each of several generations is covered evenly", InterleavedGenerations},
               {"a generation that starts again gets a new deck", ReopenedGeneration},
               {"a relay's new packets catch up", GrowingGeneration},
               {"binary vectors span everything", BinaryVectorsSpanEverything},
               {"a run does not depend on earlier runs", RunsAreIndependent}});

} // namespace
} // namespace ns3::nc::test
