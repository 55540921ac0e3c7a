# SPDX-License-Identifier: GPL-2.0-only
"""coded-broadcast-stream, its reader of video traces, and the other programs with streams."""

import pytest

from test_programs import rows, run

COLUMNS = (
    "scheme,run,users,sent,reports,notices,on_time,worst_on_time,frames_on_time,delay_ms,"
    "delay_p99_ms,air,row_ops,corrupt,datagrams,unsent,decode_seconds,decode_joules"
)
# Four frames of 3, 2, 1 and 1 datagrams, which take 160 ms in all.
CLIENT = "1 I 0 4000\n2 P 120 1401\n3 B 40 1400\n4 B 80 1\n"
SYNCODECS = "% a comment\n0 U 0. 0.000 4000\n1 U 0. 0.040 1401\n2 U 0. 0.080 1400\n3 U 0. 0.120 1\n"


def numbers(*flags):
    return [
        {key: float(value) for key, value in row.items() if key != "scheme" and value}
        for row in rows("stream", *flags)
    ]


def play(tmp_path, text, *flags, encoding="utf-8"):
    path = tmp_path / "video.txt"
    path.write_bytes(text.encode(encoding))
    return [f"--video={path}", "--scheme=none", "--users=1", "--loss=0", "--duration=1.6", *flags]


@pytest.mark.parametrize(
    ("flags", "air"),
    [
        (["--users=1", "--loss=0.1"], 1.22),
        (["--users=8", "--loss=0.1"], 1.40),
        (["--users=40", "--loss=0.1"], 1.48),
        (["--users=8", "--loss=0.1", "--burst=3"], 1.65),
        (["--users=8", "--loss=0.3"], 1.95),
        (["--users=8", "--loss=0"], 1.08),
        (["--users=12", "--radius=60", "--cell=n", "--rate=HtMcs2"], 1.6),
        (["--users=8", "--loss=0.1", "--deadlineMs=60", "--bitRate=8Mb/s", "--rate=24"], 1.45),
    ],
)
def test_hedged_is_on_time_with_little_air(flags, air):
    (row,) = numbers(*flags, "--feedbackLoss=0.1", "--RngRun=50")
    assert row["on_time"] >= 0.999
    assert row["air"] <= air
    assert row["corrupt"] == row["notices"] == 0


def test_a_plain_broadcast_follows_the_rules_of_802_11a():
    """A datagram of 1,389 bytes is a frame of 1,453, and 32 more bytes at most carry the stream."""
    flags = ["--scheme=none", "--users=2", "--loss=0", "--duration=2"]
    assert run("stream", *flags, "--csv=-").stdout.splitlines()[0] == COLUMNS
    (row,) = numbers(*flags)
    frame_ms = (20 + 4 * -(-(22 + 8 * 1453) // 24)) / 1000
    assert row["sent"] == row["datagrams"] == 360
    assert 1 + 24 * 8 / 6e3 / frame_ms < row["air"] < 1 + 32 * 8 / 6e3 / frame_ms
    assert row["delay_ms"] == pytest.approx(3.5 * (frame_ms + 0.13), rel=0.02)
    assert row["on_time"] == row["frames_on_time"] == 1


def test_a_reliable_stream_delivers_everything():
    flags = ["--deadlineMs=0", "--users=4", "--burst=5", "--feedbackLoss=0.3", "--duration=2"]
    for row in numbers(*flags, "--scheme=hedged,arq", "--bitRate=1Mb/s"):
        assert row["worst_on_time"] == 1


def test_equal_runs_are_equal_and_the_kernel_does_not_matter(monkeypatch):
    flags = ["--users=3", "--duration=1", "--scheme=hedged,rlc,block,arq", "--processor=pi2"]
    second = rows("stream", *flags, "--runs=2")[1::2]
    monkeypatch.setenv("CODED_BROADCAST_KERNEL", "portable")
    assert rows("stream", *flags, "--RngRun=2") == second


@pytest.mark.parametrize(
    ("text", "flags"),
    [
        (CLIENT, []),
        (SYNCODECS, []),
        ("Foreman, 25 fps\r\nframe;type;ms;bytes\r\n" + CLIENT.replace(" ", ";"), []),
        (SYNCODECS.replace(" ", ";").replace(".", ","), []),
        (CLIENT.replace(" ", "\t").replace("120", "120.0"), []),
        ("1 I 0 4000\n2 P 0.04 1401\n3 P 0.08 1400\n4 P 0.12 1", ["--videoUnit=s"]),
        (SYNCODECS.replace(" 0.0", " 0").replace("0.120", "120"), ["--videoUnit=ms"]),
    ],
)
def test_a_video_is_read_and_repeated(tmp_path, text, flags):
    (row,) = numbers(*play(tmp_path, text, *flags))
    assert row["datagrams"] == 10 * 7
    assert row["on_time"] == 1


def test_frames_at_one_time_count_apart(tmp_path):
    """Of the frames of 3, 2, 1 and 1 datagrams, (1 + 2 + 4 + 4) / 32 are whole at a loss of 0.5."""
    flags = [*play(tmp_path, CLIENT, encoding="utf-16")[:2], "--users=10", "--loss=0.5"]
    (row,) = numbers(*flags, "--duration=20")
    assert row["frames_on_time"] == pytest.approx(11 / 32, abs=0.02)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1 I 0 900\n2 P 0.04 900\n", "give --videoUnit"),
        ("1 I 0 900\n2 P 1 900\n3 P 2 900\n", "give --videoUnit"),
        ("1 I 0 900\n2 P 40000 900\n", "give --videoUnit"),
        ("0 U 0. 0 900\n1 U 0. 33 900\n", "give --videoUnit"),
        ("1 I 40 900\n2 P 0 900\n", "video.txt:2: the time goes back"),
        ("1 I 0 1,200\n2 P 40 900\n", 'video.txt:1: "1,200" is not the size'),
        ("NaN I 0 900\n2 P 40 900\n3 P 80 900\n", "video.txt:1:"),
        ("1 I 0 900\n2 P 40\n", "video.txt:2:"),
        ("1 I 0 900\n1 I 0 900\n2 P 40 900\n", "number of the one before"),
        ("# frame type ms size (bits)\n1 I 0 900\n2 P 40 900\n", "must be in bytes"),
        ("", "frames at two times"),
    ],
)
def test_an_unclear_video_is_refused(tmp_path, text, message):
    done = run("stream", *play(tmp_path, text))
    assert (done.returncode, done.stdout, len(done.stderr.splitlines())) == (1, "", 1)
    assert message in done.stderr


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--hops=2"], "relays do not carry streams"),
        (["--rate=auto"], "does not choose its bit rate"),
        (["--bitRate=2"], "like 2Mb/s"),
        (["--bitRate=fast"], "like 2Mb/s"),
        (["--scheme=gh"], "use hedged, rlc, block, arq, none"),
        (["--scheme=rlc", "--deadlineMs=0"], "never report"),
        (["--video=absent.txt"], "absent.txt: must be an ordinary file"),
        (["--video=a", "--bitRate=1Mb/s"], "does not go with --video"),
        (["--ns3::CodedBroadcastStreamSource::Deadline=1s"], "Deadline"),
    ],
)
def test_mistakes_are_refused(flags, message):
    done = run("stream", *flags)
    assert (done.returncode, done.stdout, len(done.stderr.splitlines())) == (1, "", 1)
    assert message in done.stderr


def test_an_input_faster_than_the_link_gets_a_notice():
    flags = ["--bitRate=10Mb/s", "--users=2", "--loss=0", "--duration=3"]
    assert "faster than the link" in run("stream", *flags).stderr
    (row,) = numbers(*flags)
    assert row["on_time"] == pytest.approx(1 - row["unsent"] / row["datagrams"], abs=0.01)
    assert row["on_time"] > 0.5


def test_unchanged_applications_stream_through_it():
    done = run("udp-stream")
    assert done.returncode == 0, done.stdout + done.stderr


def test_the_benchmark_checks_the_streams_decoder():
    table = rows("benchmark", "--cases=decode-stream", "--rounds=1")
    assert [row["case"] for row in table] == ["decode-stream", "decode-stream-lossy"]
