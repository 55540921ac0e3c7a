# SPDX-License-Identifier: GPL-2.0-only
"""Running on this machine: results, resuming and failures."""

import io
import os
import re
import shlex
import signal
import subprocess
from pathlib import Path

import pandas as pd
import psutil
import pytest

from support import PATIENCE, SWEEP, results, wait_until

EVERY_RUN = [(scheme, run) for scheme in ("gh", "rlnc") for run in range(1, 7)]


def rows_of(table):
    return list(zip(table["scheme"], table["run"], strict=True))


def test_table_has_the_programs_own_rows_and_every_setting(run, slotted, monkeypatch):
    flags = "--scheme=gh,rlnc --users=4 --packets=8 --RngSeed=9 --RngRun=5 --runs=6 --csv=-"
    text = subprocess.check_output([slotted, *flags.split()], text=True)
    direct = results(io.StringIO(text)).sort_values(["scheme", "run"], ignore_index=True)

    monkeypatch.setenv("NS_ATTRIBUTE_DEFAULT", "ns3::RandomVariableStream::Antithetic=true")
    outcome = run("seed = 9\nfirst_run = 5\n" + SWEEP)

    assert outcome.status == 0
    assert "12/12" in outcome.err
    table = results()
    pd.testing.assert_frame_equal(table[direct.columns], direct)
    assert table[["seed", "packets", "loss"]].drop_duplicates().values.tolist() == [[9, 8, 0.3]]
    cells = pd.read_csv("out/sweep.csv", dtype=str).iloc[0]
    assert subprocess.check_output([slotted, "--printVersions"], text=True) == (
        f"coded-broadcast {cells['module_version']}\nns-3 {cells['ns3_version']}\n"
    )


def test_only_new_runs_are_made(run, spy):
    run(SWEEP, "--runs=3", programs=spy.folder)
    run(SWEEP + "loss = [0.30, 0.3]\nburst = 0.0\n", programs=spy.folder)  # the defaults, spelled
    assert spy.simulated() == EVERY_RUN
    assert rows_of(results()) == EVERY_RUN

    run(SWEEP, "--runs=1", programs=spy.folder)
    assert spy.simulated() == EVERY_RUN
    assert rows_of(results()) == [("gh", 1), ("rlnc", 1)]


def test_local_run_has_no_socket_and_uses_the_given_cores(spy, start):
    Path("sweep.toml").write_text(SWEEP)
    spy.hold('[ "$first" = 3 ]')
    campaign = start("campaign", "run", "sweep.toml", f"--programs={spy.folder}", "--jobs=2")
    wait_until(lambda: spy.held() == 2)
    tool = psutil.Process(campaign.pid)
    assert len(tool.children()) == 2
    assert [each.net_connections("all") for each in (tool, *tool.children())] == [[], [], []]
    spy.release()
    assert campaign.wait(PATIENCE) == 0


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGKILL], ids=lambda stop: stop.name)
def test_interrupted_campaign_resumes(run, spy, start, stop):
    Path("sweep.toml").write_text(SWEEP)
    spy.hold('[ "$first" = 3 ]')
    first = start(
        "campaign", "run", "sweep.toml", f"--programs={spy.folder}", "--out=out", "--jobs=3"
    )
    wait_until(lambda: spy.held() == 2 and len(list(Path("out").glob("points/*/runs-*"))) == 4)
    assert "another campaign is writing to out" in run(SWEEP, programs=spy.folder).err

    os.killpg(first.pid, stop)
    assert first.wait(PATIENCE) == (130 if stop == signal.SIGINT else -stop)
    assert "Traceback" not in Path("campaign.log").read_text()

    spy.release()
    spy.forget()
    assert run(SWEEP, programs=spy.folder).status == 0
    assert spy.simulated() == [("gh", 3), ("gh", 4), ("rlnc", 3), ("rlnc", 4)]
    run(SWEEP, out="whole")
    pd.testing.assert_frame_equal(results(), results("whole/sweep.csv"))


@pytest.mark.parametrize(
    ("fault", "message"),
    [
        ("echo broken >&2; exit 3", "broken (exit status 3)"),
        ("kill -KILL $$", "killed by signal 9"),
        ("echo scheme,run; exit 0", "the CSV does not have one row for each of runs 4 to 4"),
    ],
)
def test_failed_run_is_reported_with_its_command_and_tried_again(run, spy, fault, message):
    spy.before_simulating(f"if [ $first -le 4 ] && [ $((first + runs)) -gt 4 ]; then {fault}; fi")
    outcome = run(SWEEP, programs=spy.folder)

    assert outcome.status == 1
    assert message in outcome.err
    assert rows_of(results()) == [row for row in EVERY_RUN if row[1] != 4]
    commands = sorted(Path("out/failures.txt").read_text().splitlines()[1::2])
    assert len(commands) == 2
    assert commands[0] in outcome.err

    spy.release()
    alone = subprocess.check_output(shlex.split(commands[0]), text=True)
    assert rows_of(results(io.StringIO(alone))) == [("gh", 4)]
    spy.forget()
    assert run(SWEEP, programs=spy.folder).status == 0
    assert spy.simulated() == [("gh", 4), ("rlnc", 4)]
    assert not Path("out/failures.txt").exists()


def test_program_that_cannot_start_is_the_machines_fault(run, spy):
    spy.before_simulating("echo libgsl.so is missing >&2; exit 127")
    outcome = run(SWEEP, "--jobs=1", programs=spy.folder)
    assert outcome.status == 1
    assert re.search("cannot start on .*: libgsl.so is missing", outcome.err)
    assert len(spy.simulated()) == 2


def test_rebuilding_half_way_stops_the_campaign(run, spy):
    spy.before_simulating('echo "# rebuilt" >> "$0"')
    outcome = run(SWEEP, "--jobs=1", programs=spy.folder)
    assert outcome.status == 1
    assert "is not what the campaign began with" in outcome.err
    assert len(spy.simulated()) == 2
