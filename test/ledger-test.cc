/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "../model/protocol/ledger.h"
#include "fixtures.h"

namespace ns3::nc::test
{
namespace
{

/// The ledger of one sink, after the 8 uncoded packets of a generation.
struct Account
{
    Account()
    {
        TransferSettings settings;
        settings.scheme = Scheme::Create("gh");
        settings.length = settings.packets = 8;
        roster.Add(0);
        settings = settings.Resolve();
        ledger.emplace(settings,
                       0,
                       0,
                       Supply::Reading(1, nullptr).fetch(settings.GetLayout(), 0),
                       roster);
        for (uint32_t packet = 0; packet < 8; ++packet)
        {
            ledger->NoteSent(CodingVector::Unit(packet));
        }
    }

    /// Report that the sink holds the packets in \p bits. @return whether that shows progress
    bool Tell(uint32_t horizon, uint64_t bits)
    {
        const uint32_t count = PacketSet(64, bits).count();
        return ledger->Apply(0, {0, Report::STATE, 0, 0, horizon, count, count, {bits}});
    }

    /// @return the packets that the ledger says the sink lacks, as bits
    uint64_t GetLacking()
    {
        ledger->Refresh();
        return ledger->GetNullSpaces().at(0)->GetSupport().to_ulong();
    }

    Roster roster;
    std::optional<Ledger> ledger;
};

void
RepeatedReport()
{
    Account account;
    NC_CHECK(account.Tell(6, 0b001101));
    const double loss = account.roster.GetLossRate(0);
    NC_CHECK(!account.Tell(6, 0b001101));
    NC_CHECK_EQ(account.GetLacking(), 0b11110010);
    NC_CHECK_EQ(account.ledger->GetUnconfirmed(0), 2);
    NC_CHECK_EQ(account.roster.GetLossRate(0), loss);
}

void
LateReport()
{
    Account account;
    account.Tell(8, 0b10101101);
    NC_CHECK(!account.Tell(4, 0b1101));
    NC_CHECK_EQ(account.GetLacking(), 0b01010010);
    NC_CHECK_EQ(account.ledger->GetUnconfirmed(0), 0);
    NC_CHECK_EQ(account.ledger->GetMissing(0), 3);
}

void
FewerPacketsThanBefore()
{
    Account account;
    account.Tell(4, 0b1101);
    account.Tell(8, 0b11000000);
    NC_CHECK_EQ(account.GetLacking(), 0b00111111);
}

void
LossEstimate()
{
    Roster roster;
    for (uint32_t id = 0; id < 3; ++id)
    {
        roster.Add(id);
    }
    NC_CHECK_EQ(roster.GetLossRate(0), 0.5);
    roster.Observe(0, 900, 1000);
    roster.Observe(1, 500, 1000);
    NC_CHECK_RANGE(roster.GetLossRate(0), 0.10, 0.11);
    NC_CHECK_RANGE(roster.GetLossRate(1), 0.49, 0.50);
    NC_CHECK_RANGE(roster.GetLossRate(2), 0.29, 0.31); // It has only the others to go by.

    // After four memories of 1,024 packets, the old rate has a weight of about exp(-4).
    for (int report = 0; report < 41; ++report)
    {
        roster.Observe(1, 90, 100);
    }
    NC_CHECK_RANGE(roster.GetLossRate(1), 0.10, 0.115);
}

Suite g_suite("coded-broadcast-ledger",
              {{"a repeated report changes nothing", RepeatedReport},
               {"a late report takes nothing back", LateReport},
               {"a report of fewer packets than before takes the credit away",
                FewerPacketsThanBefore},
               {"loss rates are estimated for each sink, and follow a change", LossEstimate}});

} // namespace
} // namespace ns3::nc::test
