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
KINDS = {
    "sleep": r"sleeps? from",
    "join": r"joins? at",
    "leave": r"moves? out of range",
    "die": r"dies? at",
    "farther": r"moves? out to",
}
EXAMPLES = {
    kind: ("--random=1", "--seed=41", f"--first={number}", "--verbose")
    for kind, number in {"sleep": 30, "join": 4, "leave": 6, "die": 90, "farther": 75}.items()
}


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


def figure(draw, column):
    return float(draw[column] or 0)


def expect_verdict(draw):
    """Apply the manual's rules to the figures of a draw."""
    ratio, late_ratio = figure(draw, "ratio"), figure(draw, "late_ratio")
    if not ratio and not late_ratio:
        return "unserved"
    if draw["waste_limit"] and figure(draw, "wasted") > figure(draw, "waste_limit"):
        return "wasteful"
    if figure(draw, "unnamed"):
        return "unnamed"
    if draw["steady_ratio"] and ratio > 1.5 * max(figure(draw, "steady_ratio"), 1):
        return "delayed"
    if max(ratio, late_ratio) <= 1.5:
        return "within"
    return "explained" if figure(draw, "true_notices") else "unexplained"


def test_the_verdicts_and_the_status_follow_from_the_figures():
    for draw in rows(*QUICK):
        for group in ("", "late_"):
            if draw[f"{group}ratio"]:
                ratio = figure(draw, f"{group}seconds") / figure(draw, f"{group}bound")
                assert figure(draw, f"{group}ratio") == pytest.approx(ratio)
        assert draw["verdict"] == expect_verdict(draw)
    misses = [draw["verdict"] for draw in rows(*QUICK) if draw["verdict"] != "within"]
    assert len(rows(*QUICK)) == 30
    assert run("--csv=-", *QUICK).returncode == (0 if misses in ([], ["explained"]) else 1)


def test_the_description_and_the_columns_agree_about_the_audience():
    for draw in rows(*QUICK):
        kinds = {kind for kind, words in KINDS.items() if re.search(words, draw["description"])}
        assert "+".join(kind for kind in KINDS if kind in kinds) == draw["audience"]
        late = bool(kinds & {"sleep", "join", "leave"})
        absent = late or "die" in kinds
        assert bool(draw["late_bound"]) == late
        assert bool(draw["waste_limit"]) == absent
        assert bool(draw["steady_ratio"]) <= (absent and figure(draw, "ratio") > 1.5)
        assert late or "lingers" not in draw["description"]
    assert 5 <= sum(bool(draw["audience"]) for draw in rows(*QUICK)) <= 15


@pytest.mark.parametrize("kind", ["sleep", "join", "leave"])
def test_a_late_user_is_timed_from_its_return(kind):
    """The absence is so long that all others are done, and only Linger keeps the source there."""
    draw = rows(*EXAMPLES[kind])[0]
    assert draw["audience"] == kind
    back, linger = re.search(r"(\S+) s;.* lingers for (\S+) s", draw["description"]).groups()
    assert figure(draw, "seconds") < float(back) < float(linger)
    assert 0 < figure(draw, "late_seconds") < float(back)
    assert figure(draw, "late_bound") < float(back)
    # If it had heard the source during its absence, it would need no packet afterwards.
    assert re.search(r"late users: .*, [1-9]\d+ packets", run("--csv=-", *EXAMPLES[kind]).stderr)


def test_a_dead_user_need_not_be_served_but_must_be_named():
    draw = rows(*EXAMPLES["die"])[0]
    details = run("--csv=-", *EXAMPLES["die"]).stderr
    dead = set(re.search(r"nodes? ([\d, ]+) dies? at", draw["description"])[1].split(", "))
    assert set(re.findall(r"must say: gave up on node (\d+)", details)) == dead
    served, users = re.search(r"served (\d+) of (\d+)", details).groups()
    assert int(served) == int(users) - len(dead)
    assert draw["verdict"] != "unserved"
    lists = re.findall(r"notice: .*gave up on nodes? (\d+(?:, \d+)*)", details)
    assert int(draw["unnamed"]) == len(dead - set(", ".join(lists).split(", ")))


def test_the_bound_counts_the_losses_of_a_user_that_moves_away():
    draw = rows(*EXAMPLES["farther"])[0]
    radius, distance = re.search(r"up to (\d+) m.* out to (\d+) m", draw["description"]).groups()
    assert int(distance) > int(radius)
    packets = int(re.search(r"(\d+) packets to", draw["description"])[1])
    assert figure(draw, "sent") > 1.2 * packets
    assert figure(draw, "sent") == pytest.approx(figure(draw, "perfect"), rel=0.25)
    assert draw["ratio"]
    assert not draw["late_bound"]


def test_the_bound_is_not_far_above_what_is_possible():
    """A loose bound would let every transport pass."""
    ratios = sorted(float(draw["ratio"]) for draw in rows(*QUICK) if draw["ratio"])
    assert ratios[len(ratios) // 2] > 0.8


def test_verbose_shows_the_parts_of_the_bound():
    lines = run("--random=1", "--verbose").stdout.splitlines()
    assert re.fullmatch(r" +bound: \d+ packets in .+, and three round trips of .+", lines[2])
    assert "of 1 draws" in lines[-1]


def test_a_few_draws_meet_the_requirement():
    assert run("--csv=-", *QUICK).returncode == 0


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
