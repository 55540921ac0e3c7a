/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_RELAY_STORE_H
#define NC_RELAY_STORE_H

#include "receiver.h"
#include "sender.h"

namespace ns3::nc
{

/**
 * Joins the Receiver of a relay to its Sender. It holds a window of generations, which starts at
 * the one that the Sender needs first.
 *
 * The Receiver's reports tell the parents of this window, so a slow hop holds them back. If a
 * listener needs a generation that has left the window, the Receiver asks for it again.
 */
class RelayStore
{
  public:
    /// @param recodes whether to offer a generation before it is decoded
    RelayStore(Receiver& receiver, bool recodes);

    /// @return the supply for the Sender, once the Receiver has heard a packet
    Supply GetSupply();

    /// Serve \p sender from now on.
    void Attach(Sender& sender);

    /// Take a packet that the Receiver has just given \p outcome. \p decoded is what it completed.
    void Take(const Data& data,
              const uint8_t* payload,
              Receiver::Outcome outcome,
              const std::vector<uint8_t>& decoded);

    /// @return how many generations are in stock
    size_t GetSize() const
    {
        return m_stocks.size();
    }

  private:
    /// Move the window to what the Sender needs now.
    void MoveWindow();

    Receiver& m_receiver;
    bool m_recodes;
    Sender* m_sender{nullptr};
    std::map<uint32_t, std::shared_ptr<Stock>> m_stocks; ///< by generation
};

} // namespace ns3::nc

#endif // NC_RELAY_STORE_H
