/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "nc-scheme.h"

#include "ns3/nc-work.h"
#include "ns3/uinteger.h"

#include <algorithm>
#include <cmath>
#include <list>
#include <queue>
#include <tuple>

namespace ns3::nc
{

/**
 * A sparse code that needs no reports. This scheme is not from the paper.
 *
 * A user cannot finish while some packet that it lost is in none of the coded packets that it
 * received. So the packets are dealt like cards from a shuffled deck, a few to each vector, which
 * puts every packet into equally many vectors. The coefficients are random.
 */
class Sparse : public Scheme
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid =
            TypeId("ns3::nc::Sparse")
                .SetParent<Scheme>()
                .SetGroupName("CodedBroadcast")
                .AddConstructor<Sparse>()
                .AddAttribute("Weight",
                              "Packets in each coded packet, or 0 for 2 + 2 log2(N), which suits "
                              "30% loss. At loss rate p, about ln(N) / p are needed.",
                              UintegerValue(0),
                              MakeUintegerAccessor(&Sparse::m_weight),
                              MakeUintegerChecker<uint32_t>());
        return tid;
    }

    Traits GetTraits() const override
    {
        return {Reports::NONE, FieldSize::BYTE, Decoding::INACTIVATION, true, true};
    }

    CodingVector Next(const Audience& audience) override
    {
        const uint32_t packets = audience.GetPackets();
        const uint32_t order = audience.GetField().GetOrder();
        const uint64_t weight = m_weight > 0 ? m_weight : std::lround(2 + 2 * std::log2(packets));

        // GF(2) has only one non-zero coefficient, and the hands of one deck would always add up
        // to the same vector. So twice as many cards are dealt, and each is left out by chance.
        const bool binary = order == 2;
        const size_t cards = std::min<uint64_t>(binary ? 2 * weight : weight, packets);
        const std::vector<uint32_t> hand = FindDeck(audience).Deal(cards, packets, GetRandom());
        CountSteps(cards * (150 + 30 * std::ilogb(packets))); // two draws and a heap for each
        CodingVector vector;
        while (vector.GetWeight() == 0)
        {
            for (const uint32_t packet : hand)
            {
                vector.Set(packet, GetRandom().GetInteger(binary ? 0 : 1, order - 1));
            }
        }
        return vector;
    }

  private:
    /// The packets of one generation. Those dealt least often are on top, in random order.
    class Deck
    {
      public:
        /// @return \p count different packets in ascending order, out of the first \p packets
        std::vector<uint32_t> Deal(size_t count, uint32_t packets, UniformRandomVariable& random)
        {
            // A relay gains packets as it goes. They are dealt until they have caught up.
            while (m_cards.size() < packets)
            {
                m_cards.emplace(0, random.GetValue(), m_cards.size());
            }
            std::vector<Card> dealt;
            for (; dealt.size() < count; m_cards.pop())
            {
                dealt.push_back(m_cards.top());
            }
            std::vector<uint32_t> hand;
            hand.reserve(count);
            for (const auto& [deals, place, packet] : dealt)
            {
                hand.push_back(packet);
                m_cards.emplace(deals + 1, random.GetValue(), packet);
            }
            std::sort(hand.begin(), hand.end());
            return hand;
        }

        size_t GetSize() const
        {
            return m_cards.size();
        }

      private:
        /// How often it was dealt, its place among the cards dealt as often, and its packet.
        using Card = std::tuple<uint32_t, float, uint32_t>;

        std::priority_queue<Card, std::vector<Card>, std::greater<>> m_cards;
    };

    struct Generation
    {
        uint32_t number;
        uint32_t sent; ///< when its deck was last used
        Deck deck;
    };

    /// As many as a sender can have open. A generation whose deck was dropped gets a new one.
    static constexpr size_t MOST_DECKS = 64;

    /// @return the deck of the \p audience's generation; a new one if that has started again
    Deck& FindDeck(const Audience& audience)
    {
        Generation current{audience.GetGeneration(), audience.GetSent(), {}};
        const auto old = std::find_if(m_recent.begin(), m_recent.end(), [&](const Generation& g) {
            return g.number == current.number;
        });
        if (old != m_recent.end())
        {
            if (old->sent <= current.sent && old->deck.GetSize() <= audience.GetPackets())
            {
                current.deck = std::move(old->deck);
            }
            m_recent.erase(old);
        }
        m_recent.push_front(std::move(current));
        if (m_recent.size() > MOST_DECKS)
        {
            m_recent.pop_back();
        }
        return m_recent.front().deck;
    }

    void DoAssignStreams(int64_t /* stream */) override
    {
        m_recent.clear();
    }

    uint32_t m_weight{0};
    std::list<Generation> m_recent; ///< the latest first
};

NS_OBJECT_ENSURE_REGISTERED(Sparse);

} // namespace ns3::nc
