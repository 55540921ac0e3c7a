# SPDX-License-Identifier: GPL-2.0-only
"""The dissector on made-up captures, against the module's own parsers."""

import random
import re
import struct

import pytest

from shark import DATA_PACKET, NOTES, PREFIX, REPORT, ROOT, STREAM_PACKET, STREAM_REPORT

MAGICS = [STREAM_PACKET, STREAM_REPORT, DATA_PACKET, REPORT]
HEADERS = 14 + 20 + 8  # Ethernet, IPv4 and UDP
DEFAULT_PORT = 9100
FREE_PORT = 20100
CLIENT_PORT = 49153


def ethernet(ether_type, payload):
    return b"\xff" * 6 + b"\0\0\0\0\0\1" + struct.pack(">H", ether_type) + payload


def udp(port, datagram, sender=0):
    """Frames of different senders are different conversations to Wireshark."""
    size = 8 + len(datagram)
    ip = struct.pack(">BxH4xBB2xII", 0x45, 20 + size, 64, 17, 0x0A000001 + sender, 0xFFFFFFFF)
    return ethernet(0x0800, ip + struct.pack(">HHH2x", CLIENT_PORT, port, size) + datagram)


def apart(port, datagrams):
    return [udp(port, datagram, sender) for sender, datagram in enumerate(datagrams)]


def pcap(frames, kept=None):
    """A capture file with the first `kept` bytes of each frame, by default all."""
    records = [
        struct.pack("<8xII", size, len(frame)) + frame[:size]
        for frame, size in zip(frames, kept or map(len, frames), strict=True)
    ]
    return struct.pack("<IHH8xII", 0xA1B2C3D4, 2, 4, 65535, 1) + b"".join(records)


def with_transfer(number, datagram):
    return datagram[:2] + struct.pack(">H", number) + datagram[4:]


def short(datagrams):
    return [datagram for datagram in datagrams if len(datagram) < 120]


@pytest.fixture(scope="module")
def dissected(shark, invented):
    return shark.dissect(pcap(apart(DEFAULT_PORT, invented)))


def test_every_field_of_every_form(shark, invented, dissected):
    expected = shark.describe(invented)
    for frame, message in zip(dissected, expected, strict=True):
        assert (frame.message, frame.notes) == (message, set()), frame.datagram.hex()

    # Each field has been compared, and with more than one value.
    for name in shark.types.keys() - NOTES - {"trailer"}:
        values = {value for message in expected for value in message.get(name, [])}
        assert len(values) >= (1 if shark.types[name] == "FT_NONE" else 2), name
    forms = {(*m["data.form"], *m["data.field_size"]) for m in expected if "vector.packet" in m}
    assert forms >= {(form, q) for form in range(4) for q in (2, 3, 4, 16, 256, 65536)}


def test_the_summary_line(shark, invented, dissected):
    """These parts of it are not in the logs, with which test_captures.py compares the rest."""
    for frame, message in zip(dissected, shark.describe(invented), strict=True):
        said = dict(re.findall(r"(\w+)=(\S+)", frame.info))
        assert int(said.get("confirmed", 0)) == len(message.get("poll.confirmed", []))
        if "symbol" in message:
            assert said["vector"] == f"s{message['symbol.number'][0]}"
            assert [int(said["datagram"])] == message["symbol.datagram"]


def damage(datagram, dice):
    at = 1 if dice.random() < 0.1 else dice.randrange(1, len(datagram))  # The flags matter most.
    old = datagram[at]
    byte = dice.choice([old + 1, old - 1, old ^ 1 << dice.randrange(8), 0, dice.randrange(256)])
    changed = datagram[:at] + bytes([byte % 256]) + datagram[at + 1 :]
    shorter = [datagram[:at], datagram[:at] + datagram[at + 1 :]]
    longer = [datagram + b"\0", datagram[:at] + b"\xff" * dice.randint(1, 9) + datagram[at:]]
    return dice.choice([changed] * 8 + shorter + longer)


def test_a_damaged_message_is_judged_as_the_module_judges_it(shark, invented):
    dice = random.Random(1)
    datagrams = [damage(datagram, dice) for datagram in short(invented) * 12]
    expected = shark.describe(datagrams)
    assert 0.2 < expected.count(None) / len(expected) < 0.8
    frames = shark.dissect(pcap(apart(DEFAULT_PORT, datagrams)))
    for frame, message in zip(frames, expected, strict=True):
        if message is None:
            assert frame.notes == {"malformed"}, frame.datagram.hex()
            assert "[Malformed: " in frame.info
        else:
            notes = {"surplus"} if "trailer" in message else set()
            assert (frame.message, frame.notes) == (message, notes), frame.datagram.hex()

    # On an unknown port, only a flawless one is taken.
    datagrams = [with_transfer(7, datagram) for datagram in datagrams[:2000]]
    frames = shark.dissect(pcap(apart(FREE_PORT, datagrams)))
    flawless = [m is not None and "trailer" not in m for m in shark.describe(datagrams)]
    assert [bool(frame.message) for frame in frames] == flawless


def test_a_capture_that_is_cut_anywhere(shark, invented):
    datagrams = short(invented)[:25]
    cases = [
        (udp(DEFAULT_PORT, datagram), HEADERS + size, message)
        for datagram, message in zip(datagrams, shark.describe(datagrams), strict=True)
        for size in range(1, len(datagram))
    ]
    whole, kept, expected = zip(*cases, strict=True)
    for frame, message in zip(shark.dissect(pcap(whole, kept)), expected, strict=True):
        assert frame.notes == {"cut"}
        for name, values in frame.message.items():
            if shark.types[name] != "FT_BYTES":
                assert values == message[name][: len(values)], name


def test_headers_are_enough_on_an_unknown_port(shark, invented):
    datagrams = [
        datagram
        for datagram, message in zip(invented, shark.describe(invented), strict=True)
        if datagram[0] == DATA_PACKET and "payload" in message
    ][:20]
    whole = apart(FREE_PORT, datagrams)
    frames = shark.dissect(pcap(whole, [len(frame) - 1 for frame in whole]))
    assert [frame.notes for frame in frames] == [{"cut"}] * 20


def test_ports_of_other_protocols(shark, invented):
    table = [line.split("\t") for line in shark.run("-G", "decodes").splitlines()]
    ports = {name: int(port) for kind, port, name in table if kind == "udp.port"}.values()
    assert len(ports) > 100
    samples = [
        with_transfer(7, next(d for d in short(invented) if d[0] == magic)) for magic in MAGICS
    ]
    cases = [(port, sample) for port in ports for sample in samples]
    frames = shark.dissect(pcap([udp(*case, sender) for sender, case in enumerate(cases)]))
    assert [frame.message for frame in frames] == shark.describe(samples) * len(ports)


def test_other_traffic_is_left_alone(shark):
    dice = random.Random(2)
    noise = [bytes([magic]) + dice.randbytes(dice.randrange(80)) for magic in MAGICS * 5000]
    # The first byte of these is a magic too: a DNS query by chance, and QUIC's first packet often.
    query = b"\0\1\0\0\1" + bytes(6) + b"\7example\3org\0\0\1\0\1"
    quic = b"\0\0\0\1\x08" + dice.randbytes(8) + b"\0\0\x44\x9e" + dice.randbytes(1182)
    frames = apart(FREE_PORT, noise)
    frames += [udp(53, bytes([magic]) + query) for magic in MAGICS]
    frames += [udp(443, bytes([magic]) + quic) for magic in MAGICS]
    frames += [udp(DEFAULT_PORT, b"no message"), udp(DEFAULT_PORT, b""), udp(FREE_PORT, b"")]
    assert shark.run("-Y", "codedbroadcast || _ws.lua.error", capture=pcap(frames)) == ""


@pytest.mark.parametrize(
    ("sure", "doubtful"), [("vector.packet", "user"), ("symbol", "vector.back")]
)
def test_an_unusual_transfer_id_must_first_come_with_a_sized_payload(
    shark, invented, sure, doubtful
):
    messages = dict(zip(invented, shark.describe(invented), strict=True))
    first, second = (
        with_transfer(1234, next(datagram for datagram in invented if name in messages[datagram]))
        for name in (sure, doubtful)
    )
    frames = shark.dissect(pcap(apart(FREE_PORT, [second, first, second])))
    assert [frame.message for frame in frames] == [{}, *shark.describe([first, second])]


def test_a_malformed_message_on_an_unknown_port(shark, invented):
    report = with_transfer(7, next(datagram for datagram in invented if datagram[0] == REPORT))
    capture = pcap([udp(FREE_PORT, datagram) for datagram in (report[:-1], report, report[:-1])])
    notes = [frame.notes for frame in shark.dissect(capture)]
    assert notes == [set(), set(), {"malformed"}]
    frames = shark.dissect(capture, "-d", f"udp.port=={FREE_PORT},codedbroadcast")
    assert [frame.notes for frame in frames] == [{"malformed"}, set(), {"malformed"}]


def test_another_ether_type_needs_decode_as(shark, invented):
    datagrams = invented[:20]
    capture = pcap([ethernet(0x88B5, datagram) for datagram in datagrams])
    assert not any(frame.message for frame in shark.dissect(capture))
    frames = shark.dissect(capture, "-d", "ethertype==0x88b5,codedbroadcast")
    assert [frame.message for frame in frames] == shark.describe(datagrams)


def test_the_manual_names_only_fields_that_exist(shark):
    page = (ROOT / "doc/wire-format.rst").read_text()
    named = set(re.findall(re.escape(PREFIX) + r"([a-z_.]*[a-z])", page))
    assert named
    assert named <= shark.types.keys()
