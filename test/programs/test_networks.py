"""The table of networks, and the judge of random networks.

Set CODED_BROADCAST_SEED to a number to judge 500 draws of that seed too, which takes minutes.
"""

import csv
import functools
import io
import os
import re
import subprocess
from pathlib import Path

import pytest

PROGRAM = Path(os.environ["CODED_BROADCAST_PROGRAMS"]) / "coded-broadcast-networks"
MANUAL = Path(__file__).parents[2] / "doc" / "networks.rst"
QUICK = ("--random=30", "--seed=1")


@functools.cache
def run(*flags):
    return subprocess.run([PROGRAM, *flags], capture_output=True, text=True, check=False)


def rows(*flags):
    return list(csv.DictReader(io.StringIO(run("--csv=-", *flags).stdout)))


def read_manual():
    """Return the time and the packets of each network in the manual's table."""
    lines = re.findall(r"^(\S.*?) +(\d+\.\d+) +(\d+)$", MANUAL.read_text(), re.MULTILINE)
    return {network: (float(time), float(packets)) for network, time, packets in lines}


def test_every_row_of_the_manual_is_measured_or_skipped():
    done = run("--csv=-", "--runs=2")
    assert done.returncode == 0, done.stderr
    skipped = done.stderr.splitlines()
    assert all("is skipped, since it needs" in line for line in skipped)
    assert len(skipped) <= 5
    assert len(rows("--runs=2")) + len(skipped) == len(read_manual())


def test_the_table_is_near_that_of_the_manual():
    """Two runs only find gross errors. The manual has the means of ten, on one release of ns-3."""
    manual = read_manual()
    for row in rows("--runs=2"):
        measured = (float(row["time"]), float(row["sent"]))
        assert measured == pytest.approx(manual[row["description"]], rel=0.25), row["network"]


def test_a_row_has_the_same_result_alone():
    for row in rows("--runs=2")[1::2]:
        assert rows("--runs=2", f"--network={row['network']}") == [row]


def test_a_draw_has_the_same_result_alone():
    draws = rows(*QUICK)
    for draw in draws[9::5]:
        assert rows("--random=1", "--seed=1", f"--first={draw['draw']}") == [draw]
    assert rows("--random=1", "--seed=2")[0]["description"] != draws[0]["description"]


def test_the_verdicts_and_the_status_follow_from_the_figures():
    verdicts = []
    for draw in rows(*QUICK):
        if not draw["ratio"]:
            verdicts.append("unserved")
        else:
            ratio = float(draw["seconds"]) / float(draw["bound"])
            assert float(draw["ratio"]) == pytest.approx(ratio)
            slow = "explained" if int(draw["true_notices"]) > 0 else "unexplained"
            verdicts.append("within" if ratio <= 1.5 else slow)
        assert draw["verdict"] == verdicts[-1]
    misses = [verdict for verdict in verdicts if verdict != "within"]
    assert len(verdicts) == 30
    assert run("--csv=-", *QUICK).returncode == (0 if misses in ([], ["explained"]) else 1)


def test_the_bound_is_not_far_above_what_is_possible():
    """A loose bound would let every transport pass."""
    ratios = sorted(float(draw["ratio"]) for draw in rows(*QUICK) if draw["ratio"])
    assert ratios[len(ratios) // 2] > 0.8


def test_verbose_shows_the_parts_of_the_bound():
    lines = run("--random=1", "--verbose").stdout.splitlines()
    assert re.fullmatch(r" +bound: \d+ packets in .+, and three round trips of .+", lines[2])
    assert "of 1 draws" in lines[-1]


def test_a_few_draws_meet_the_requirement():
    misses = [draw for draw in rows(*QUICK) if draw["verdict"] != "within"]
    assert run("--csv=-", *QUICK).returncode == 0, misses


@pytest.mark.skipif("CODED_BROADCAST_SEED" not in os.environ, reason="takes minutes")
def test_500_draws_meet_the_requirement():
    done = run("--random=500", f"--seed={os.environ['CODED_BROADCAST_SEED']}")
    misses = [line for line in done.stdout.splitlines() if line.split()[1] != "within"]
    assert done.returncode == 0, "\n".join(misses) + done.stderr


@pytest.mark.parametrize(
    "flags",
    [
        "--network=x",
        "--runs=0",
        "--random=-1",
        "--seed=x",
        "--first=1.5",
        "--verbose",
        "--RngRun=2",
        "--csv=/",
        "--network=mesh --random=1",
        "--runs=2 --random=1",
    ],
)
def test_a_bad_flag_is_named(flags):
    done = run(*flags.split())
    assert (done.returncode, done.stdout) == (1, "")
    assert flags.split("=")[0] in done.stderr.splitlines()[-1]
