"""The comparison with Wi-Fi's own methods, checked against what their air time must be."""

import csv
import functools
import io
import os
import subprocess
from pathlib import Path

import pytest

PROGRAM = Path(os.environ["CODED_BROADCAST_PROGRAMS"]) / "coded-broadcast-compare"
STANDARD = ("--users=8", "--bytes=100000", "--loss=0.3")
HALL = ("--users=3", "--bytes=300000", "--radius=60")
# Seconds that 100,000 bytes take at 8.6 Mb/s, with no headers, waits or losses.
BARE = 100_000 * 8 / 8.6e6


@functools.cache
def run(*flags):
    return subprocess.run([PROGRAM, *flags], capture_output=True, text=True, check=False)


def results(*flags):
    done = run("--csv=-", *flags)
    assert done.returncode == 0, done.stderr
    assert done.stdout.startswith("method,seconds,complete,delivered\n")
    return {
        row.pop("method"): {column: float(value) for column, value in row.items()}
        for row in csv.DictReader(io.StringIO(done.stdout))
    }


def need_gcr():
    if "gcr-ba" not in results(*STANDARD):
        pytest.skip("GCR needs ns-3.44")


def test_gcr_is_there_or_is_said_to_be_missing():
    methods, notices = list(results(*STANDARD)), run("--csv=-", *STANDARD).stderr.splitlines()
    if notices:
        assert methods == ["broadcast", "unicast", "hedged"]
        assert ["needs ns-3.44" in notice for notice in notices] == [True]
        assert "needs ns-3.44" in run("--method=gcr-ba").stderr
    else:
        assert methods == ["broadcast", "unicast", "gcr-ur", "gcr-ba", "hedged"]


def test_plain_broadcast_delivers_what_is_not_lost():
    broadcast = results(*STANDARD)["broadcast"]
    assert broadcast["complete"] == 0
    assert broadcast["delivered"] == pytest.approx(0.7, abs=0.05)
    assert BARE < broadcast["seconds"] < 1.3 * BARE


def test_unicast_meets_the_loss_and_is_not_slowed():
    unicast = results(*STANDARD)["unicast"]
    assert (unicast["complete"], unicast["delivered"]) == (8, 1)
    assert 1 < unicast["seconds"] / (8 * BARE / 0.7) < 1.2


def test_hedged_is_four_times_faster_than_unicast():
    rows = results(*STANDARD)
    assert (rows["hedged"]["complete"], rows["hedged"]["delivered"]) == (8, 1)
    assert BARE / 0.7 < rows["hedged"]["seconds"] < rows["unicast"]["seconds"] / 4


def test_gcr_takes_the_time_of_its_retries():
    need_gcr()
    rows = results(*STANDARD)
    # Block acknowledgement repeats a frame until the last of 8 users has it.
    attempts = sum(1 - (1 - 0.3**failures) ** 8 for failures in range(50))
    assert rows["gcr-ba"]["complete"] == 8
    assert 1 < rows["gcr-ba"]["seconds"] / (attempts * BARE) < 1.7
    # Seven attempts are the fewest for which (1 - 0.3^attempts)^77 is 0.95.
    assert rows["gcr-ur"]["delivered"] > 0.995
    assert 1 < rows["gcr-ur"]["seconds"] / (7 * BARE) < 1.2


@pytest.mark.parametrize("mcs", [0, 11])
def test_every_method_delivers_without_loss(mcs):
    for row in results("--users=2", "--bytes=150001", "--loss=0", f"--mcs={mcs}").values():
        assert (row["complete"], row["delivered"]) == (2, 1)


def test_all_methods_have_the_same_bit_rate():
    for row in results("--users=1", "--loss=0").values():
        assert BARE < row["seconds"] < 1.35 * BARE


def test_unicast_may_have_its_own_bit_rate():
    slow, fast = results("--users=2"), results("--users=2", "--unicastMcs=7")
    assert slow.pop("unicast")["seconds"] / fast.pop("unicast")["seconds"] > 8
    assert slow == fast


def test_auto_means_the_old_defaults_outside_a_hall():
    flags = ("--radius=none", "--loss=auto", "--mcs=auto", "--unicastMcs=same")
    assert results(*flags) == results(*STANDARD) == results(*STANDARD, "--mcs=0")


def test_in_a_hall_only_the_radio_loses():
    rows = results(*HALL)
    assert 0.85 < rows["broadcast"]["delivered"] < 0.98
    assert rows["unicast"]["complete"] == rows["hedged"]["complete"] == 3
    erased = results(*HALL, "--loss=0.3", "--method=broadcast")["broadcast"]
    assert erased["delivered"] == pytest.approx(0.7 * rows["broadcast"]["delivered"], abs=0.05)


def seconds_by_mcs(method, rates):
    rows = [results(*HALL, f"--method={method}", f"--mcs={mcs}")[method] for mcs in rates]
    return [row["seconds"] for row in rows]


def test_a_rate_for_each_user_beats_any_one_rate():
    assert results(*HALL)["unicast"]["seconds"] < 0.9 * min(seconds_by_mcs("unicast", range(3, 8)))


@pytest.mark.parametrize("method", ["gcr-ur", "gcr-ba"])
def test_gcr_gets_its_best_rate(method):
    need_gcr()
    assert results(*HALL)[method]["seconds"] == min(seconds_by_mcs(method, range(2, 7)))


def test_coding_leaves_the_slowest_rate_in_a_hall():
    assert results(*HALL)["hedged"]["seconds"] < 0.7 * seconds_by_mcs("hedged", [0])[0]


def test_the_table_of_a_hall_names_the_rates():
    heading, row = run(*HALL, "--method=unicast").stdout.splitlines()
    far, _, near = row.split()[-3:]
    assert heading.endswith("MCS")
    assert 3 <= int(far) <= 5 < int(near) == 11


@pytest.mark.parametrize("flags", ["--radius=300", "--radius=60 --mcs=11"])
def test_a_user_out_of_reach_is_not_compared(flags):
    done = run("--users=2", "--method=unicast", *flags.split())
    assert done.returncode == 1
    assert f"{flags}: a user loses over 90%" in done.stderr


def test_a_method_has_the_same_result_alone():
    assert results(*STANDARD, "--method=hedged") == {"hedged": results(*STANDARD)["hedged"]}


def test_the_table_goes_with_a_csv_file(tmp_path):
    done = run("--users=2", "--bytes=1", "--method=unicast", f"--csv={tmp_path / 'out.csv'}")
    assert done.stdout.splitlines()[1].split()[2:] == ["2", "of", "2", "100.00%"]
    assert (tmp_path / "out.csv").read_text().endswith(",2,1\n")


@pytest.mark.parametrize(
    "flag",
    [
        "--users=0",
        "--bytes=-1",
        "--loss=1",
        "--mcs=12",
        "--radius=1",
        "--unicastMcs=x",
        "--method=x",
        "--csv=/",
    ],
)
def test_a_bad_flag_is_named(flag):
    done = run(flag)
    assert (done.returncode, done.stdout) == (1, "")
    assert flag.split("=")[0] in done.stderr.splitlines()[-1]
