# SPDX-License-Identifier: GPL-2.0-only
"""A server sends 100 kB to ten users on a LAN, each of whom loses 30% of the packets."""

import sys

from coded_broadcast import ns

server = ns.NodeContainer(1)
users = ns.NodeContainer(10)
lan = ns.CsmaHelper()
lan.SetChannelAttribute("DataRate", ns.StringValue("10Mb/s"))
devices = lan.Install(ns.NodeContainer(server, users))
ns.InternetStackHelper().InstallAll()
ns.Ipv4AddressHelper("10.1.1.0", "255.255.255.0").Assign(devices)

broadcast = ns.CodedBroadcastHelper("hedged")
broadcast.SetSourceAttribute("MaxBytes", ns.UintegerValue(100_000))
applications = broadcast.Install(server.Get(0), users)
applications.Start(ns.Seconds(1))
stats = ns.CodedBroadcastStats(applications)

erasures = ns.CodedBroadcastErasureHelper()
erasures.SetLossRate(0.3)
erasures.Install(devices)


def on_complete() -> None:
    print(f"user 0 has the data at {ns.Simulator.Now().GetSeconds():.3f} s")


applications.Get(1).TraceConnectWithoutContext("Complete", on_complete)

ns.Simulator.Run()
ns.Simulator.Destroy()
result = stats.GetResult()
print(result)
print("packets sent when each user finished:", [user.completion for user in result.perUser])
sys.exit(0 if result.verified == users.GetN() else 1)
