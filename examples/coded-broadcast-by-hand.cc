/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

/**
 * @file
 * The manual's worked example: GH sends three packets of one byte each to three users.
 * The program prints each packet that is sent, and the bytes that each user decodes.
 */

#include "ns3/coded-broadcast-module.h"
#include "ns3/core-module.h"
#include "ns3/csma-helper.h"
#include "ns3/internet-module.h"

#include <bitset>
#include <utility>

using namespace ns3;

namespace
{

/// Of the first three packets, A hears only the third, B only the first, and C only the second.
class ChosenLosses : public ErasureProcess
{
  public:
    bool IsErased(uint32_t user, uint64_t packet, uint16_t /* transfer */) override
    {
        return packet < 3 && packet != (user + 2) % 3;
    }
};

void
PrintPacket(Ptr<const Packet> sent)
{
    const auto packet = sent->Copy();
    nc::DataHeader header;
    packet->RemoveHeader(header);
    uint8_t payload = 0;
    packet->CopyData(&payload, 1);

    const char* lead = ": ";
    std::cout << "slot " << header.Get().index + 1;
    for (const nc::Term& term : header.Get().vector)
    {
        std::cout << std::exchange(lead, " + ")
                  << (term.coefficient == 1 ? "" : std::to_string(term.coefficient) + " ") << "p"
                  << term.packet + 1;
    }
    std::cout << " = " << std::bitset<4>(payload) << '\n';
}

} // namespace

int
main(int argc, char* argv[])
{
    CommandLine(__FILE__).Parse(argc, argv);
    const std::vector<uint8_t> data{0b0011, 0b0101, 0b1001};
    const NodeContainer source(1);
    const NodeContainer users(3);
    const NetDeviceContainer devices = CsmaHelper().Install(NodeContainer(users, source));
    InternetStackHelper().InstallAll();
    Ipv4AddressHelper("10.1.1.0", "255.255.255.0").Assign(devices);

    CodedBroadcastErasureHelper erasures;
    erasures.SetProcess(CreateObject<ChosenLosses>());
    erasures.Install(devices); // The users' devices come first, so they are users 0, 1 and 2.

    CodedBroadcastHelper broadcast("gh");
    broadcast.SetSourceAttribute("PacketSize", UintegerValue(1));
    broadcast.SetSinkAttribute("KeepData", BooleanValue(true));
    broadcast.SetFeedbackAttribute("InBand", BooleanValue(false)); // Reports are free and instant.
    const ApplicationContainer applications = broadcast.Install(source.Get(0), users);
    DynamicCast<CodedBroadcastSource>(applications.Get(0))->SetData(data);
    applications.Get(0)->TraceConnectWithoutContext("Tx", MakeCallback(&PrintPacket));
    Simulator::Run();

    bool right = true;
    for (uint32_t user = 0; user < users.GetN(); ++user)
    {
        const auto decoded = DynamicCast<CodedBroadcastSink>(applications.Get(user + 1))->GetData();
        std::cout << "ABC"[user] << " has";
        for (const uint8_t byte : decoded)
        {
            std::cout << ' ' << std::bitset<4>(byte);
        }
        std::cout << '\n';
        right = right && decoded == data;
    }
    Simulator::Destroy();
    return right ? 0 : 1;
}
