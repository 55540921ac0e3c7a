# SPDX-License-Identifier: GPL-2.0-only
"""Defines a scheme in Python, and compares it with GH in the slotted experiment."""

import sys
from typing import Any

from coded_broadcast import Scheme, ns


class FirstMissing(Scheme):
    """Mixes the first packet that each user lacks. It is innovative to all, but denser than GH."""

    def Next(self, audience: Any) -> Any:
        users = audience.GetNullSpaces()
        support = ns.nc.PacketSet(audience.GetPackets())
        for lacking in users:
            support.set(lacking.GetSupport().find_first())
        return ns.nc.AssignSequentially(audience.GetField(), users, support)


optimal = True
for name in ("FirstMissing", "gh"):
    erasures = ns.CreateObject[ns.RandomErasureProcess]()
    erasures.SetAttribute("LossRate", ns.DoubleValue(0.3))
    experiment = ns.nc.SlottedExperiment()
    experiment.scheme = ns.nc.Scheme.Create(name)
    experiment.erasures = erasures
    experiment.packetSize = 100
    result = experiment.Run()
    print(f"{name}: {result}")
    optimal &= result.verified == result.users and result.completion == result.bound
sys.exit(0 if optimal else 1)
