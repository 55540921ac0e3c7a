# SPDX-License-Identifier: GPL-2.0-only
"""Results, trace sources, errors and schemes, as a Python script sees them."""

import gc
import json
import pickle
import random
import weakref

import pytest

DATA = random.Random(2).randbytes(50_001)


def install(ns, lan, scheme="hedged"):
    """Return the applications of a transfer of DATA, and their statistics."""
    helper = ns.CodedBroadcastHelper(scheme)
    helper.SetSinkAttribute("KeepData", ns.BooleanValue(True))
    transfer = helper.Install(lan.server, lan.users)
    transfer.Get(0).SetData(DATA)
    return transfer, ns.CodedBroadcastStats(transfer)


def test_bytes_go_in_and_come_out(ns, lan):
    transfer, _ = install(ns, lan)
    ns.Simulator.Run()
    assert [transfer.Get(user).GetData() for user in (1, 2, 3)] == [DATA] * 3


def test_a_result_is_plain_and_outlives_the_simulation(ns, lan):
    _, stats = install(ns, lan)
    assert stats.GetResult().seconds is None
    ns.Simulator.Run()
    ns.Simulator.Destroy()
    result = stats.GetResult()
    del stats
    assert (result.verified, result.unfinished, result.ended) == (3, [], True)
    assert result.seconds == max(user.seconds for user in result.perUser)
    assert result.bitRate == pytest.approx(8 * len(DATA) / result.seconds)
    assert json.loads(json.dumps(result)) == pickle.loads(pickle.dumps(result)) == result
    assert str(result).startswith("3 of 3 users have the data")
    with pytest.raises(AttributeError, match="there are: users, decoded"):
        _ = result.secunds


def test_the_totals_of_an_application_are_plain(ns, lan):
    transfer, stats = install(ns, lan)
    stranger = ns.Socket.CreateSocket(lan.server, ns.UdpSocketFactory.GetTypeId())
    stranger.SendTo(ns.Create[ns.Packet](99), 0, ns.InetSocketAddress("10.1.1.2", 9100).ConvertTo())
    transfer.Get(0).SetStartTime(ns.Seconds(1))
    ns.Simulator.Run()
    totals = [transfer.Get(index).GetStats() for index in range(4)]
    assert json.loads(json.dumps(totals)) == totals
    assert totals[1].dropped == {"MALFORMED": 1}
    assert totals[0].sent == stats.GetResult().sent


def test_a_watcher_may_keep_its_arguments(ns, lan):
    transfer, stats = install(ns, lan)
    parts, packets = {}, []
    transfer.Get(1).TraceConnectWithoutContext("Decoded", parts.__setitem__)
    transfer.Get(0).TraceConnectWithoutContext("Tx", lambda packet: packets.append(packet))
    gc.collect()
    ns.Simulator.Run()
    ns.Simulator.Destroy()
    assert b"".join(parts[offset] for offset in sorted(parts)) == DATA
    assert len({packet.GetUid() for packet in packets}) == len(packets) >= stats.GetResult().sent


def test_every_trace_source_of_the_module_takes_a_function(ns, lan):
    transfer, _ = install(ns, lan)
    stream = ns.CodedBroadcastStreamHelper().Install(lan.server, lan.users)
    ns.CodedBroadcastProcessorHelper("1").Install(lan.users)
    channel = ns.PointerValue()
    transfer.Get(0).GetAttribute("FeedbackChannel", channel)
    owners = [transfer.Get(0), transfer.Get(1), stream.Get(0), stream.Get(1), channel.GetObject()]
    owners.append(lan.users.Get(0).GetObject[ns.CodedBroadcastProcessor]())
    fired = set()
    for owner in owners:
        kind = owner.GetInstanceTypeId()
        for index in range(kind.GetTraceSourceN()):
            name = str(kind.GetTraceSource(index).name)
            assert owner.TraceConnect(name, name, lambda context, *_: fired.add(context))
    ns.Simulator.Stop(ns.Seconds(5))
    ns.Simulator.Run()
    assert {"Tx", "Rx", "ReportTx", "ReportRx", "Decoded", "Complete", "Finished", "Busy"} <= fired


def test_paths_reach_our_trace_sources_and_those_of_ns3(ns, lan):
    _, stats = install(ns, lan)
    done, sizes = [], []
    ns.Config.Connect("/NodeList/*/ApplicationList/*/Complete", done.append)
    path = "/NodeList/0/DeviceList/0/$ns3::CsmaNetDevice/MacTx"
    ns.Config.ConnectWithoutContext(path, lambda packet: sizes.append(packet.GetSize()))
    ns.Simulator.Run()
    assert sorted(done) == [f"/NodeList/{node}/ApplicationList/0/Complete" for node in (1, 2, 3)]
    assert sum(size > 1000 for size in sizes) == stats.GetResult().sent


def test_an_error_in_a_watcher_comes_out_of_run(ns, lan):
    transfer, _ = install(ns, lan)
    transfer.Get(1).TraceConnectWithoutContext("Complete", lambda: {}["absent"])
    with pytest.raises(KeyError, match="absent"):
        ns.Simulator.Run()


def test_a_watcher_is_released_with_its_application(ns, lan):
    def watcher():
        pass

    source = ns.CreateObject[ns.CodedBroadcastSource]()
    source.TraceConnectWithoutContext("Finished", watcher)
    alive = weakref.ref(watcher)
    del watcher
    assert alive()
    del source
    install(ns, lan)[0].Get(0).TraceConnectWithoutContext("Finished", print)
    assert not alive()


def test_a_transfer_that_is_installed_during_a_run_starts_from_then(ns, lan):
    ns.Simulator.Stop(ns.Seconds(5))
    ns.Simulator.Run()
    transfer, stats = install(ns, lan)
    transfer.Start(ns.Seconds(1))
    ns.Simulator.Run()
    assert (transfer.Get(0).GetStats().started, stats.GetResult().verified) == (6, 3)


def test_a_stream_carries_datagrams(ns, lan):
    client = ns.UdpClientHelper(ns.Ipv4Address.GetLoopback().ConvertTo(), 5000)
    client.SetAttribute("Interval", ns.TimeValue(ns.MilliSeconds(10)))
    client.SetAttribute("MaxPackets", ns.UintegerValue(200))
    client.Install(lan.server).Start(ns.Seconds(1))
    stream = ns.CodedBroadcastStreamHelper().Install(lan.server, lan.users, 5000)
    stats = ns.CodedBroadcastStreamStats(stream)
    ns.Simulator.Run()
    result = stats.GetResult()
    assert result.datagrams == 200
    assert result.onTime > 0.95
    totals = [result, stream.Get(0).GetStats(), stream.Get(1).GetStats()]
    assert json.loads(json.dumps(totals)) == totals


def test_a_watcher_gets_the_name_of_an_enum(ns, lan):
    source = ns.CodedBroadcastStreamHelper().Install(lan.server, lan.users).Get(0)
    seen = []
    source.TraceConnectWithoutContext("Unsent", lambda *arguments: seen.append(arguments[-1]))
    ns.Simulator.Stop(ns.Seconds(1))
    ns.Simulator.Run()
    source.Send(ns.Create[ns.Packet](70_000))
    assert seen == ["TOO_LARGE"]
    assert source.GetStats().unsent == {"TOO_LARGE": 1}


def test_a_mistake_gives_our_message_and_no_more(ns, lan):
    helper = ns.CodedBroadcastHelper()
    transfer, _ = install(ns, lan)
    source = transfer.Get(0)
    erasures = ns.CodedBroadcastErasureHelper()
    erasures.SetLossRate(2)
    for mistake, message in [
        (lambda: ns.CodedBroadcastHelper("hedgehog"), "hedgehog"),
        (lambda: ns.CodedBroadcastStreamHelper("hedgehog"), "hedgehog"),
        (lambda: ns.CodedBroadcastProcessorHelper("abacus"), "abacus"),
        (lambda: erasures.Install(lan.devices), "loss"),
        (lambda: ns.CreateObject[ns.TraceErasureProcess]().Load("absent.txt"), "absent.txt"),
        (lambda: helper.SetSourceAttribute("Typo", ns.UintegerValue(1)), 'no attribute "Typo"'),
        (lambda: source.SetAttribute("Typo", ns.UintegerValue(1)), 'no attribute "Typo"'),
        (lambda: source.TraceConnectWithoutContext("Typo", print), 'no trace source "Typo"'),
        (lambda: ns.Config.Connect("/NodeList/*/Typo", print), "no trace source at"),
    ]:
        with pytest.raises((ValueError, RuntimeError), match=message) as caught:
            mistake()
        assert "\n" not in str(caught.value)


def test_a_source_that_cannot_start_says_why(ns, lan):
    helper = ns.CodedBroadcastHelper()
    helper.SetSourceAttribute("InputFile", ns.StringValue("absent.bin"))
    helper.Install(lan.server, lan.users)
    with pytest.raises((ValueError, RuntimeError), match=r"^[^\n]*absent\.bin[^\n]*$"):
        ns.Simulator.Run()


def run_slotted(ns, scheme):
    erasures = ns.CreateObject[ns.RandomErasureProcess]()
    erasures.SetAttribute("LossRate", ns.DoubleValue(0.3))
    experiment = ns.nc.SlottedExperiment()
    experiment.scheme = ns.nc.Scheme.Create(scheme)
    experiment.erasures = erasures
    return experiment.Run()


def test_a_python_scheme_serves_a_network(ns, lan):
    from coded_broadcast import Scheme

    class Greedy(Scheme):
        calls = 0

        def Next(self, audience):
            Greedy.calls += 1
            users = audience.GetNullSpaces()
            support = ns.nc.GreedyHittingSet(users)
            return ns.nc.AssignSequentially(audience.GetField(), users, support)

    transfer, _ = install(ns, lan, "Greedy")
    ns.Simulator.Run()
    assert Greedy.calls > 0
    assert [transfer.Get(user).GetData() for user in (1, 2, 3)] == [DATA] * 3


def test_the_mistakes_of_a_python_scheme_are_named(ns):
    from coded_broadcast import Scheme

    class Forgetful(Scheme):
        def Next(self, audience):
            pass

    with pytest.raises(TypeError, match=r"Forgetful.Next\(\) must return an ns3::nc::CodingVector"):
        run_slotted(ns, "Forgetful")

    class Empty(Scheme):
        pass

    with pytest.raises(TypeError, match="abstract"):
        run_slotted(ns, "Empty")
    with pytest.raises(ValueError, match='already a scheme "gh"'):
        type("gh", (Scheme,), {})
