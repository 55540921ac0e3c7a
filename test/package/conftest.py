# SPDX-License-Identifier: GPL-2.0-only
"""The tests of this folder need the Python package, so they run only where pip has installed it."""

from importlib.util import find_spec
from types import SimpleNamespace

import pytest


@pytest.fixture
def installed():
    if find_spec("coded_broadcast") is None:
        pytest.skip("the Python package is not installed")


@pytest.fixture
def ns(installed):
    from coded_broadcast import ns

    yield ns
    ns.Simulator.Destroy()


@pytest.fixture
def lan(ns):
    """A server and three users, each of whom loses 30% of the packets."""
    server, users = ns.NodeContainer(1), ns.NodeContainer(3)
    csma = ns.CsmaHelper()
    csma.SetChannelAttribute("DataRate", ns.StringValue("10Mb/s"))
    devices = csma.Install(ns.NodeContainer(server, users))
    ns.InternetStackHelper().InstallAll()
    ns.Ipv4AddressHelper("10.1.1.0", "255.255.255.0").Assign(devices)
    erasures = ns.CodedBroadcastErasureHelper()
    erasures.SetLossRate(0.3)
    erasures.Install(devices)
    return SimpleNamespace(server=server.Get(0), users=users, devices=devices)
