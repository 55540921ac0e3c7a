/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "relay-store.h"

#include "../wire/rules.h"

namespace ns3::nc
{

RelayStore::RelayStore(Receiver& receiver, bool recodes)
    : m_receiver(receiver),
      m_recodes(recodes)
{
}

Supply
RelayStore::GetSupply()
{
    return {m_receiver.GetStats().content, [this](const Layout&, uint32_t generation) {
                const auto found = m_stocks.find(generation);
                return found == m_stocks.end() ? nullptr : found->second;
            }};
}

void
RelayStore::Attach(Sender& sender)
{
    m_sender = &sender;
    m_stocks.clear();
    sender.onAdvance = [this] { MoveWindow(); };
}

void
RelayStore::Take(const Data& data,
                 const uint8_t* payload,
                 Receiver::Outcome outcome,
                 const std::vector<uint8_t>& decoded)
{
    using Outcome = Receiver::Outcome;
    if (outcome == Outcome::CORRUPT)
    {
        m_stocks.erase(data.generation);
        m_sender->Withdraw(data.generation);
    }
    else if (outcome == Outcome::DECODED || (outcome == Outcome::INNOVATIVE && m_recodes))
    {
        auto& stock = m_stocks[data.generation];
        if (!stock)
        {
            stock = outcome == Outcome::DECODED
                        ? std::make_shared<Stock>(data.layout, data.generation, decoded)
                        : std::make_shared<Stock>(data);
        }
        stock->Add(data.vector, payload);
        MoveWindow();
    }
}

void
RelayStore::MoveWindow()
{
    const Layout& layout = *m_receiver.GetLayout();
    const auto focus = m_sender->GetFocus();
    const uint64_t first = focus ? *focus : FindLowest(m_receiver.GetWanted()).value_or(0);
    const size_t capacity = GetMostOpenGenerations(layout);
    // Generations before the window take up room for as long as the Sender is sending them.
    const Ranges open = m_sender->GetOpen();
    const auto isOpen = [&](const auto& stock) {
        return boost::icl::contains(open, uint64_t{stock.first});
    };
    const size_t behind = std::count_if(m_stocks.begin(), m_stocks.lower_bound(first), isOpen);
    const uint64_t end =
        std::min<uint64_t>(first + capacity - std::min(behind, capacity - 1), UINT32_MAX);

    // What lies outside the window stays for latecomers, until its room is needed.
    for (auto stock = m_stocks.begin(); stock != m_stocks.end() && m_stocks.size() > capacity;)
    {
        const bool inUse = isOpen(*stock) || (stock->first >= first && stock->first < end);
        stock = inUse ? std::next(stock) : m_stocks.erase(stock);
    }

    Ranges absent = m_sender->GetNeeded();
    if (focus)
    {
        absent.add(*focus);
    }
    for (const auto& [generation, stock] : m_stocks)
    {
        absent.subtract(generation);
    }
    // Asking again cancels every earlier report, so it waits until it matters: for a generation in
    // the window, or for the lowest of all, which keeps the parents from finishing.
    const Ranges unasked = absent - m_receiver.GetWanted();
    if (!unasked.empty() &&
        (FindLowest(unasked) == FindLowest(absent) || FindLowest(unasked, first, end)))
    {
        m_receiver.WantAgain(unasked);
    }
    // The parents need not send the generations at the start of the window that are in stock.
    m_receiver.Accept(FindLowest(m_receiver.GetWanted(), first, end).value_or(end), end);
}

} // namespace ns3::nc
