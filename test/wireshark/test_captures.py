# SPDX-License-Identifier: GPL-2.0-only
"""The dissector on captures of simulations, against what those say that they have sent."""

import csv
import functools
import random
import re
import statistics

import pytest

from shark import DATA_PACKET, REPORT, STREAM_PACKET, STREAM_REPORT, run

MODULI = {2: 0x3, 4: 0x7, 16: 0x13, 256: 0x11D}
SIZE = 61  # of a packet; it is odd, so that GF(65536) pads it


class Simulation:
    """One run of a program with --pcap: its CSV row, its log, and the frames with a message."""

    def __init__(self, shark, folder, program, *flags):
        logs = [f"CodedBroadcast{name}=logic" for name in ("Source", "StreamSource")]
        flags = ["--csv=-", "--pcap=air", *flags]
        done = run(f"coded-broadcast-{program}", *flags, cwd=folder, env={"NS_LOG": ":".join(logs)})
        (self.row,) = csv.DictReader(done.stdout.splitlines())
        self._log = done.stderr
        (path,) = folder.glob("air*.pcap")
        self.frames = frames = shark.dissect(path.read_bytes(), "-Y", "udp")
        assert [frame.message for frame in frames] == shark.describe(f.datagram for f in frames)
        assert not any(frame.notes for frame in frames)

    def messages(self, magic):
        return [frame.message for frame in self.frames if frame.message["magic"] == [magic]]

    def check_summaries(self, magic, verb):
        """The Info column agrees with the headers that the source has logged."""
        logged = re.findall(rf"^{verb} (.*)", self._log, re.MULTILINE)
        shown = [frame.info for frame in self.frames if frame.message["magic"] == [magic]]
        for info, line in zip(shown, logged, strict=True):
            ours, theirs = (set(re.findall(r"\w+=\(.*\)|\S+", t.lower())) for t in (info, line))
            # The column has no layout and no seed. It has a short vector, or else the weight.
            other = "weight=" if "vector=" in info else "vector="
            left_out = ("length=", "n=", "q=", "vector=seed", other)
            assert [word for word in theirs - ours if not word.startswith(left_out)] == []


@functools.cache
def multiply(a, b, q):
    if q == 65536:  # GF(256)[y] / (y^2 + y + 0x20)
        (a1, a0), (b1, b0) = divmod(a, 256), divmod(b, 256)
        top = multiply(a1, b1, 256)
        high = multiply(a1, b0, 256) ^ multiply(a0, b1, 256) ^ top
        return high << 8 | multiply(a0, b0, 256) ^ multiply(top, 0x20, 256)
    product = 0
    while b:
        product ^= a * (b & 1)
        a, b = a << 1, b >> 1
        a ^= MODULI[q] * (a >= q)
    return product


def unpack(payload, q):
    if q == 65536:
        half = len(payload) // 2
        return [low | high << 8 for low, high in zip(payload[:half], payload[half:], strict=True)]
    return [byte >> at & q - 1 for byte in payload for at in range(0, 8, q.bit_length() - 1)]


def check_payload(message, name, sources, q):
    """The payload is the combination of the `sources` that the dissected vector says."""
    (payload,) = message["payload"]
    total = [0] * len(unpack(payload, q))
    factors = message.get("vector.coefficient", [])
    for at, factor in zip(message.get(name, []), factors, strict=True):
        elements = unpack(sources[at].ljust(len(payload), b"\0"), q)
        total = [t ^ multiply(factor, e, q) for t, e in zip(total, elements, strict=True)]
    assert total == unpack(payload, q)


@pytest.mark.parametrize(
    ("flags", "forms"),
    [
        ("--scheme=hedged --packets=16", {0, 1}),
        ("--scheme=gh --packets=6 --field=16 --feedback=ack", {0, 2}),
        ("--scheme=rlnc --packets=16 --field=65536", {3}),
        ("--scheme=lt --packets=16 --field=2", {0, 2}),
        ("--scheme=rlnc --packets=20 --field=4 --cell=n", {3}),
    ],
)
def test_a_file(shark, tmp_path, flags, forms):
    data = random.Random(3).randbytes(2400)
    (tmp_path / "in").write_bytes(data)
    flags = ["--input=in", f"--packetSize={SIZE}", "--users=4", *flags.split()]
    simulation = Simulation(shark, tmp_path, "wifi", *flags)
    simulation.check_summaries(DATA_PACKET, "sending")
    simulation.check_summaries(REPORT, "received")

    packets = [m for m in simulation.messages(DATA_PACKET) if m["data.probe"] == [0]]
    reports = simulation.messages(REPORT)
    assert [m["count"] for m in packets] == [[i + 1] for i in range(int(simulation.row["sent"]))]
    assert len(reports) == int(simulation.row["reports_received"]) > 0
    assert {m["data.form"][0] for m in packets} >= forms
    assert len({m["content"][0] for m in packets + reports} - {0}) == 1
    for message in packets:
        assert message["data.length"] == [len(data)]
        (n,), (generation,) = message["data.generation_size"], message["generation"]
        sources = [data[SIZE * i : SIZE * (i + 1)] for i in range(n * generation, len(data))]
        check_payload(message, "vector.packet", sources, *message["data.field_size"])


def test_the_weight_of_coded_packets(shark, tmp_path):
    simulation = Simulation(shark, tmp_path, "wifi", "--scheme=gh", "--users=8", "--packetSize=0")
    packets = [m for m in simulation.messages(DATA_PACKET) if m["data.probe"] == [0]]
    weights = [m["vector.weight"][0] for m in packets[32 : int(simulation.row["completion"])]]
    assert statistics.mean(weights) == pytest.approx(float(simulation.row["weight"]), rel=1e-5)


@pytest.mark.parametrize(
    ("flags", "kinds"),
    [
        ("--scheme=hedged", {0, 1, 2, 3}),
        ("--scheme=hedged --deadlineMs=0", {1, 3}),
        ("--scheme=rlc", {1, 2}),
    ],
)
def test_a_stream(shark, tmp_path, flags, kinds):
    video = ["--users=4", "--duration=0.5", "--bitRate=100kb/s", "--datagramSize=100"]
    simulation = Simulation(shark, tmp_path, "stream", *video, *flags.split())
    simulation.check_summaries(STREAM_PACKET, "sending")
    simulation.check_summaries(STREAM_REPORT, "received")

    packets = simulation.messages(STREAM_PACKET)
    assert {m["stream.kind"][0] for m in packets} >= kinds
    assert sum("payload" in m for m in packets) == int(simulation.row["sent"])
    assert len(simulation.messages(STREAM_REPORT)) <= int(simulation.row["reports"])
    symbols = {m["symbol.number"][0]: m["payload"][0] for m in packets if "symbol" in m}
    assert len(symbols) == int(simulation.row["datagrams"])
    for message in packets:
        if "vector" in message:
            check_payload(message, "vector.symbol", symbols, 256)

    # The camera's bytes are the low bytes of C++'s minstd_rand.
    video = b"".join(m["symbol.bytes"][0] for m in packets if "symbol" in m)
    assert video == bytes(pow(48271, i + 1, 2**31 - 1) % 256 for i in range(100_000 // 8 // 2))


@pytest.mark.parametrize("flags", ["--ipv6", "", "--wifi"])
def test_ipv6_and_packet_sockets(shark, tmp_path, flags):
    lines = run("wireshark-simulate", *flags.split(), cwd=tmp_path).stdout.split()
    traced = shark.describe(bytes.fromhex(line) for line in lines)
    frames = shark.dissect((tmp_path / "capture.pcap").read_bytes(), "-Y", "codedbroadcast")
    assert not any(frame.notes for frame in frames)
    messages = [frame.message for frame in frames]
    assert {m["magic"][0] for m in messages} == {DATA_PACKET, REPORT, STREAM_PACKET, STREAM_REPORT}
    assert any("symbol.pieces" in m for m in messages)

    for magic in (DATA_PACKET, STREAM_PACKET):
        found, sent = (
            [m for m in some if m["magic"] == [magic] and "payload" in m]
            for some in (messages, traced)
        )
        for message, expected in zip(found, sent, strict=True):
            if flags != "--ipv6":
                # The padding and the checksum of the frame are zeros. No field tells a stream's
                # combination from them.
                (payload,), (exact,) = message["payload"], expected["payload"]
                if "vector.back" in message:
                    message["payload"] = [payload[: len(exact)]]
                    message["trailer"] = [payload[len(exact) :]]
                assert not any(b"".join(message.pop("trailer", [])))
            assert message == expected
