"""The example programs, run as users run them."""

import csv
import io
import os
import platform
import random
import re
import resource
import signal
import statistics
import struct
import subprocess
from pathlib import Path

import pytest

PROGRAMS = Path(os.environ["CODED_BROADCAST_PROGRAMS"])
SHARED = "scheme,run,users,decoded,completion,sent,reports,weight,row_ops,encode_us,decode_us"
LAST = "reports_received,generations,transfer_bound,user_completion,user_bound,delay"


def run(program, *flags, cwd=None):
    command = [PROGRAMS / f"coded-broadcast-{program}", *flags]
    return subprocess.run(command, capture_output=True, text=True, cwd=cwd, check=False)


def rows(program, *flags, cwd=None):
    """Return the CSV rows without the two columns that may differ between equal runs."""
    done = run(program, "--csv=-", *flags, cwd=cwd)
    assert done.returncode == 0, done.stderr
    table = csv.DictReader(io.StringIO(done.stdout))
    return [{key: value for key, value in row.items() if not key.endswith("_us")} for row in table]


@pytest.mark.parametrize("program", ["minimal", "custom-scheme", "multicast", "fading"])
def test_examples_check_themselves(program):
    done = run(program)
    assert done.returncode == 0, done.stdout + done.stderr


def test_each_car_is_timed_from_its_own_contact():
    """A car comes every 20 s. Its 500,000 bytes cannot take less than 0.67 s at 6 Mb/s."""
    done = run("roadside")
    assert done.returncode == 0, done.stdout + done.stderr
    cars = re.findall(r"first contact at (\S+) s, and the file (\S+) s later", done.stdout)
    assert len(cars) == 5
    for number, (contact, seconds) in enumerate(cars):
        assert 20 * number < float(contact) < 20 * number + 10
        assert 0.67 < float(seconds) < 5


@pytest.mark.parametrize(
    ("program", "own"),
    [("slotted", "bound,over_budget"), ("wifi", "seconds,verified,feedback_airtime,over_budget")],
)
def test_columns(program, own):
    header = run(program, "--csv=-", "--users=2").stdout.splitlines()[0]
    timed = ",source_seconds,notices,decode_seconds,decode_joules,radio_joules"
    assert header == f"{SHARED},{own},{LAST}{timed if program == 'wifi' else ''}"


@pytest.mark.skipif(platform.libc_ver()[0] != "glibc", reason="only glibc is told to keep memory")
@pytest.mark.parametrize(("scheme", "users"), [("lt", 2), ("lt", 5), ("idnc", 5), ("idnc", 20)])
def test_later_runs_reuse_memory(scheme, users):
    """Page faults would count as decoding time."""

    def faults(runs):
        before = resource.getrusage(resource.RUSAGE_CHILDREN).ru_minflt
        rows("slotted", f"--scheme={scheme}", f"--users={users}", "--packetSize=1024", runs)
        return resource.getrusage(resource.RUSAGE_CHILDREN).ru_minflt - before

    assert faults("--runs=220") - faults("--runs=20") < 2 * 200


def test_a_file_arrives_at_every_user(tmp_path):
    data = random.Random(1).randbytes(70_001)
    (tmp_path / "my photo.jpg").write_bytes(data)
    flags = ["--input=my photo.jpg", "--outputDir=out put", "--users=8", "--feedbackLoss=0.1"]
    assert rows("wifi", *flags, cwd=tmp_path)[0]["verified"] == "8"
    assert [path.read_bytes() for path in (tmp_path / "out put").iterdir()] == [data] * 8
    done = run("wifi", "--input=out put/user-0.jpg", "--outputDir=out put", cwd=tmp_path)
    assert "overwrite" in done.stderr
    assert (tmp_path / "out put" / "user-0.jpg").read_bytes() == data
    assert "overwrite" in run("wifi", *flags, "--csv=my photo.jpg", cwd=tmp_path).stderr
    assert (tmp_path / "my photo.jpg").read_bytes() == data


@pytest.mark.parametrize(("rate", "frame_us"), [(6, 1500), (24, 392), (54, 188)])
def test_the_rate_decides_the_time(rate, frame_us):
    """802.11a sends 1,105 bytes in a preamble of 20 us and symbols of 4 us; 101.5 us is idle."""
    (row,) = rows("wifi", f"--rate={rate}", "--users=2", "--loss=0", "--packets=64")
    assert float(row["seconds"]) == pytest.approx(64 * (frame_us + 101.5) * 1e-6, rel=0.06)


@pytest.mark.parametrize(
    ("cell", "rate", "megabits"),
    [
        ("adhoc", "OfdmRate24Mbps", 24),
        ("n", "6.0", 6),
        ("n", "HtMcs7", 65),
        ("ac", "VhtMcs8", 78),
        ("ax", "HtMcs2", 19.5),
        ("ax", "HeMcs11", 143.4),
    ],
)
def test_each_cell_broadcasts_in_the_mode_asked_for(cell, rate, megabits):
    """A frame has 1,105 bytes. Its preamble and the pause before it take 120 to 180 us."""
    flags = ["--users=2", "--loss=0", "--packets=256"]
    (row,) = rows("wifi", f"--cell={cell}", f"--rate={rate}", *flags)
    assert row["verified"] == "2"
    assert 110 < float(row["seconds"]) / 256 * 1e6 - 1105 * 8 / megabits < 200


def test_in_a_hall_distance_and_rate_decide_the_loss(tmp_path):
    def losses(*flags):
        rows("wifi", "--users=3", "--packets=256", "--userCsv=u.csv", *flags, cwd=tmp_path)
        users = csv.DictReader((tmp_path / "u.csv").read_text().splitlines())
        return [1 - 256 / int(user["bound"]) for user in users]

    near, middle, far = losses("--radius=60", "--cell=n")
    assert near < 0.01
    assert middle < 0.1 < far < 0.3
    assert losses("--radius=60", "--cell=n", "--rate=HtMcs7")[2] > 0.6
    assert losses("--radius=60")[2] == pytest.approx(far, abs=0.1)
    assert losses("--radius=60", "--cell=n", "--loss=0.3")[0] == pytest.approx(0.3, abs=0.1)


@pytest.mark.parametrize(("flags", "loss"), [([], 0.3), (["--cell=n", "--radius=50"], 0)])
def test_the_printed_defaults_mean_not_given(flags, loss):
    """SEM passes every flag on every run."""
    usage = run("wifi", "--help").stdout.partition("General Arguments:")[0]
    defaults = dict(re.findall(r"^ +(--\w+):.*\[(.*)\]$", usage, re.MULTILINE))
    del defaults["--csv"]
    assert {"--cell", "--radius", "--rate", "--loss"} <= defaults.keys()
    flags = [*flags, "--users=3"]
    expected = rows("wifi", *flags, f"--loss={loss}")
    assert rows("wifi", *map("=".join, defaults.items()), *flags) == expected


@pytest.mark.parametrize("cell", ["adhoc", "n", "ac", "ax"])
def test_the_source_finds_a_faster_rate(cell):
    flags = [f"--cell={cell}", "--radius=40", "--users=3", "--bytes=1000000", "--packets=auto"]
    (slow,), (adapted,) = (rows("wifi", *flags, f"--rate={rate}") for rate in (6, "auto"))
    assert slow["verified"] == adapted["verified"] == "3"
    assert float(adapted["seconds"]) < float(slow["seconds"]) / 2


@pytest.mark.parametrize("cell", ["n", "ax"])
def test_far_stations_are_heard_in_every_run(cell):
    """If the stations join the cell during the fading, ns-3 shuts some of them out."""
    flags = ["--radius=90", "--users=8", "--packets=8", "--runs=15"]
    table = rows("wifi", f"--cell={cell}", *flags)
    assert [row["verified"] for row in table] == ["8"] * 15
    assert max(float(row["source_seconds"]) for row in table) < 2


def test_a_run_in_a_hall_depends_only_on_its_number():
    flags = ["--cell=ax", "--radius=70", "--users=4", "--hops=2"]
    first, second = rows("wifi", *flags, "--runs=2")
    assert rows("wifi", *flags, "--RngRun=2") == [second]
    assert first["verified"] == second["verified"] == "8"
    assert first["seconds"] != second["seconds"]


@pytest.mark.parametrize("hops", [1, 2])
def test_users_beyond_the_range_are_a_result(hops):
    done = run("wifi", "--cell=n", "--radius=500", "--users=2", f"--hops={hops}", "--csv=-")
    (row,) = csv.DictReader(io.StringIO(done.stdout))
    assert (done.returncode, row["verified"]) == (0, "1")
    assert "did not finish" in done.stderr


@pytest.mark.parametrize("cell", ["adhoc", "ac"])
def test_without_reports_the_redundancy_decides_what_is_sent(cell):
    flags = ["--feedback=none", "--redundancy=2.5", "--users=3", "--loss=0.1"]
    (row,) = rows("wifi", f"--cell={cell}", *flags)
    assert (row["sent"], row["reports"], row["verified"]) == ("80", "0", "3")
    assert float(row["feedback_airtime"]) == 0


@pytest.mark.parametrize(
    ("flags", "advice"),
    [
        ("--cell=g", "adhoc, n, ac, ax"),
        ("--radius=4", "from 5 to 500"),
        ("--radius=", "from 5 to 500"),
        ("--radius=60 --lossTrace=t.csv", "does not go with --lossTrace"),
        ("--lossSpread=0.1 --radius=60", "needs --loss above 0"),
        ("--rate=7", "6, 9, 12"),
        ("--rate=HtMcs4", "needs --cell=n"),
        ("--rate=HeMcs4 --cell=ac", "needs --cell=ax"),
        ("--rate=HtMcs8 --cell=n", "HtMcs0 to HtMcs7"),
        ("--rate=VhtMcs9 --cell=ax", "VhtMcs0 to VhtMcs8"),
        ("--users=2007 --cell=n", "at most 2006"),
    ],
)
def test_a_bad_cell_is_refused_with_advice(flags, advice):
    done = run("wifi", *flags.split(), "--check")
    assert (done.returncode, done.stdout, len(done.stderr.splitlines())) == (1, "", 1)
    assert done.stderr.startswith(f"error: {flags.split()[0]}: ")
    assert advice in done.stderr


def test_the_capture_holds_the_data(tmp_path):
    data = random.Random(2).randbytes(8 * 1024)
    (tmp_path / "in").write_bytes(data)
    (row,) = rows("wifi", "--input=in", "--users=2", "--pcap=air", cwd=tmp_path)
    (path,) = tmp_path.glob("air*.pcap")
    capture, at, frames = path.read_bytes(), 24, []
    while at < len(capture):
        (size,) = struct.unpack_from("<I", capture, at + 8)
        frames.append(capture[at + 16 : at + 16 + size])
        at += 16 + size
    large = [frame for frame in frames if len(frame) > 1024]
    assert len(large) == int(row["sent"])
    assert all(data[1024 * i : 1024 * (i + 1)] in large[i] for i in range(8))


def test_late_reports_cost_rlnc_no_more_than_hedged():
    flags = ["--users=3", "--bytes=200000", "--feedbackDelayMs=50", "--scheme=hedged,rlnc"]
    hedged, rlnc = rows("wifi", *flags)
    assert int(rlnc["completion"]) < 1.1 * int(hedged["completion"]) < 1.1 * 1.35 * 196 / 0.7


def test_two_hundred_users_with_empty_arp_caches():
    (row,) = rows("wifi", "--users=200", "--packets=4", "--feedbackLoss=0.1", "--scheme=rlnc")
    assert row["verified"] == "200"
    assert int(row["sent"]) < int(row["completion"]) + 20


@pytest.mark.parametrize("program", ["slotted", "wifi"])
def test_a_run_depends_only_on_its_number(program):
    flags = ["--users=6", "--feedbackLoss=0.3"]
    together = rows(program, *flags, "--scheme=rlnc,hedged", "--runs=3", "--RngRun=5")
    assert rows(program, *flags, "--runs=1", "--RngRun=7") == together[-1:]
    assert len({row["row_ops"] for row in together}) == 6


def test_wifi_with_free_feedback_is_the_slotted_model():
    flags = ["--users=6", "--scheme=gh,lt", "--runs=2"]
    wifi = rows("wifi", *flags, "--feedbackPath=out-of-band")
    for one, other in zip(wifi, rows("slotted", *flags), strict=True):
        assert all(one[key] == other[key] for key in one.keys() & other.keys())


def test_the_summary_has_the_interval_and_the_bound():
    flags = ["--scheme=gh", "--users=5", "--runs=10"]
    times = [int(row["completion"]) for row in rows("slotted", *flags)]
    half_width = 2.2622 * statistics.stdev(times) / 10**0.5
    summary = run("slotted", *flags).stdout
    assert f"{statistics.mean(times):.2f}+-{half_width:.2f}" in summary
    assert "51.074" in summary


@pytest.mark.parametrize("program", ["slotted", "wifi"])
def test_an_unfinished_transfer_is_a_result(program, tmp_path):
    (tmp_path / "trace.csv").write_text("near,deaf\n1,0\n0,0\n1,0\n")
    flags = [f"--lossTrace={tmp_path / 'trace.csv'}", "--packets=4", "--runs=1", "--patience=50"]
    (row,) = rows(program, *flags, "--scheme=gh")
    assert (row["users"], row["decoded"], row["completion"]) == ("2", "1", "6")
    message = run(program, *flags).stderr
    assert "user 1 (deaf) did not finish" in message
    assert "starts again" in message
    assert "ignored" not in message + run(program, *flags, "--users=2").stderr
    assert "--users=5 is ignored" in run(program, *flags, "--users=5").stderr


@pytest.mark.parametrize("program", ["slotted", "wifi"])
def test_a_run_that_would_not_fit_is_refused_with_its_size(program):
    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (3 * 10**9, 3 * 10**9))

    command = [PROGRAMS / f"coded-broadcast-{program}", "--packets=2048", "--users=4096"]
    done = subprocess.run(command, capture_output=True, text=True, preexec_fn=cap, check=False)
    assert done.returncode == 1
    assert "GB of memory, but this process may use 3 GB" in done.stderr


def test_a_capture_that_cannot_be_opened_gets_one_line(tmp_path):
    (tmp_path / "air-0-0.pcap").mkdir()
    done = run("wifi", "--users=1", "--pcap=air", cwd=tmp_path)
    assert (done.returncode, len(done.stderr.splitlines())) == (1, 1)
    assert "cannot write air-0-0.pcap" in done.stderr


@pytest.mark.parametrize(
    ("program", "size"), [("wifi", "--bytes=9000"), ("stream", "--duration=1")]
)
def test_a_capture_that_is_cut_short_is_an_error(program, size, tmp_path):
    flags = [PROGRAMS / f"coded-broadcast-{program}", "--users=2", size, "--pcap=air"]
    subprocess.run(flags, cwd=tmp_path, check=True, capture_output=True)
    whole = (tmp_path / "air-0-0.pcap").stat().st_size
    for room in (whole // 2, whole - 1):

        def fill_disk(room=room):
            signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
            resource.setrlimit(resource.RLIMIT_FSIZE, (room, room))

        done = subprocess.run(
            flags, cwd=tmp_path, preexec_fn=fill_disk, capture_output=True, text=True, check=False
        )
        assert (done.returncode, done.stdout) == (1, "")
        assert "--pcap=air: cannot write air-0-0.pcap: File too large" in done.stderr


@pytest.mark.parametrize(
    ("flags", "owner"),
    [
        ("--outputDir=out --csv=out/user-1.bin", "csv"),
        ("--outputDir=out --userCsv=link/user-0.bin.part", "userCsv"),
        ("--outputDir=. --runs=2 --csv=hedged-run2/user-0.bin", "csv"),
        ("--pcap=out/air --csv=link/air-0-0.pcap", "csv"),
        ("--lossTrace=trace --csv=trace/user-0.bin", "lossTrace"),
        ("--lossTrace=trace --outputDir=trace", "lossTrace"),
    ],
)
def test_no_flag_writes_over_the_file_of_another(flags, owner, tmp_path):
    for folder in ("out", "trace", "hedged-run2"):
        (tmp_path / folder).mkdir()
    (tmp_path / "link").symlink_to("out")
    log = "seq\n" + "".join(f"{number}\n" for number in range(50))
    (tmp_path / "trace/user-0.bin").write_text(log)
    done = run("wifi", "--users=2", *flags.split(), cwd=tmp_path)
    assert done.returncode == 1
    assert re.search(f"would overwrite .*, a file of --{owner}$", done.stderr)
    assert (tmp_path / "trace/user-0.bin").read_text() == log


@pytest.mark.parametrize("program", ["slotted", "wifi", "stream"])
def test_a_flag_counts_as_given_though_it_has_its_default(program, tmp_path):
    (tmp_path / "t.csv").write_text("ann,bob\n1,0\n0,1\n1,1\n")

    def check(*flags):
        return run(program, *flags, "--lossTrace=t.csv", "--check", cwd=tmp_path)

    assert "--loss=0.3: does not go with --lossTrace" in check("--loss=0.3").stderr
    assert "--users=40 is ignored" in check("--users=40").stderr
    assert check("--burst=0").returncode == 0
    # SEM passes every flag with the default that the help shows.
    usage = run(program, "--PrintHelp").stdout.split("General Arguments:")[0]
    defaults = re.findall(r"^ +(--\w+):.*\[(.*)\]$", usage, re.MULTILINE)
    assert check(*map("=".join, defaults)).returncode == 0


@pytest.mark.parametrize("program", ["slotted", "wifi"])
def test_the_measures_of_each_user(program, tmp_path):
    """With 3 packets, one user loses nothing, and the other loses packets 0 and 3."""
    (tmp_path / "trace.csv").write_text('near,"=far, away"\n1,0\n1,1\n1,1\n1,0\n' + "1,1\n" * 9)
    flags = ["--lossTrace=trace.csv", "--packets=3", "--runs=1", "--scheme=gh", "--userCsv=u.csv"]
    (row,) = rows(program, *flags, cwd=tmp_path)
    users = list(csv.DictReader((tmp_path / "u.csv").read_text().splitlines()))
    assert [(u["name"], u["completion"], u["bound"], u["delay"]) for u in users] == [
        ("near", "3", "3", "0"),
        ("'=far, away", "5", "5", "3"),  # Its packets wait for 4, 3 and 2 slots.
    ]
    assert [row[key] for key in LAST.split(",")[1:]] == ["1", "5", "4", "4", "1.5"]
    assert row["reports_received"] == row["reports"]
    assert "overwrite" in run(program, *flags, "--csv=./u.csv", cwd=tmp_path).stderr


def test_the_source_chooses_equal_generations():
    flags = ["--packets=auto", "--users=2", "--loss=0.2", "--packetSize=16"]
    (small,) = rows("wifi", *flags, "--bytes=100")
    (large,) = rows("wifi", *flags, "--bytes=16000")
    assert (small["generations"], large["generations"], large["verified"]) == ("1", "4", "2")
    assert 1000 / 0.8 * 0.95 < int(large["transfer_bound"]) <= int(large["completion"]) < 1400


def test_a_slow_run_counts_its_notice():
    flags = ["--users=20", "--bytes=100000", "--scheme=hedged,gh", "--csv=-"]
    done = run("wifi", *flags)
    healthy, slow = csv.DictReader(io.StringIO(done.stdout))
    assert (healthy["notices"], slow["notices"]) == ("0", "1")
    assert done.stderr.count("reports took the medium") == 1
    # The last packet that a user needs takes about 1.6 ms to arrive.
    assert float(healthy["source_seconds"]) > float(healthy["seconds"]) - 0.002


def test_recoding_on_wifi_is_sparse_and_beats_decoding():
    flags = ["--hops=4", "--users=5", "--bytes=100000", "--feedbackLoss=0.1"]
    hedged, rlnc = rows("wifi", *flags, "--scheme=hedged,rlnc")
    (decoding,) = rows("wifi", *flags, "--relay=decode")
    assert hedged["verified"] == rlnc["verified"] == decoding["verified"] == "20"
    assert float(hedged["row_ops"]) <= float(rlnc["row_ops"]) / 2
    assert float(hedged["seconds"]) <= float(decoding["seconds"])


def test_values_as_sem_writes_them():
    flags = ["--users=3.0", "--runs=2.0", "--check=False", "--burst=0.0", "--lossTrace=none"]
    assert rows("slotted", *flags) == rows("slotted", "--users=3", "--runs=2")


@pytest.mark.parametrize("program", ["slotted", "wifi"])
@pytest.mark.parametrize(
    "flags",
    [
        "--users=-1",
        "--users=3x",
        "--users=0",
        "--users=",
        "--users=4097",
        "users=3",
        "--user=3",
        "--loss=1.5",
        "--loss=nan",
        "--burst=0.5",
        "--burst=2 --loss=0.9",
        "--lossSpread=0.4",
        "--scheme=nope",
        "--scheme=gh,",
        "--scheme=gh,gh",
        "--ns3::CodedBroadcastSource::GenerationSize=8",
        "--field=6",
        "--field=16 --scheme=gh",
        "--field=3 --packetSize=10",
        "--feedback=done --scheme=idnc",
        "--feedback=maybe",
        "--reportEvery=8 --feedback=ack",
        "--input=absent.jpg",
        "--lossTrace=absent.csv",
        "--csv=absent/out.csv",
        "--csv=/dev/full",
        "--RngRun=x",
        "--hops=0",
        "--hops=2 --scheme=lt",
        "--relay=maybe",
        "--lossTraceFormat=ones:lost",
        "--userCsv=absent/out.csv",
    ],
)
def test_bad_input_gets_one_line(program, flags, tmp_path):
    done = run(program, *flags.split(), cwd=tmp_path)
    assert (done.returncode, done.stdout, len(done.stderr.splitlines())) == (1, "", 1)
    assert flags.split()[0].removeprefix("--lossTrace=") in done.stderr
