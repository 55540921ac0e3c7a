# SPDX-License-Identifier: GPL-2.0-only
"""Finding the programs, and agreeing with them on flags and columns."""

import os
import subprocess
from pathlib import Path

import pandas as pd
import pytest

from campaign.errors import CampaignError
from campaign.program import SLOTTED, STREAM, WIFI, load_program, loaded_libraries
from campaign.vocabulary import axis_label
from support import SWEEP, UTILS


def put_in_tree(root, name, program):
    path = root / "build" / name
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(f'#!/bin/sh\nexec "{program}" "$@"\n')
    path.chmod(0o755)
    return path


@pytest.mark.parametrize(
    "name",
    [
        f"contrib/coded-broadcast/examples/ns3.37-{SLOTTED}-debug",
        f"contrib/coded-broadcast/examples/ns3.46.1-{SLOTTED}",
        f"contrib/coded-broadcast/examples/ns3-dev-{SLOTTED}-optimized",
        f"scratch/ns3.43-{SLOTTED}-default",
    ],
)
def test_program_is_found_in_an_ns3_tree(tmp_path, slotted, name):
    put_in_tree(tmp_path, f"scratch/ns3.37-{SLOTTED}-mine-debug", slotted)
    put_in_tree(tmp_path, f"scratch/ns3.37-my-{SLOTTED}-debug", slotted)
    with pytest.raises(CampaignError, match="there is no"):
        load_program(SLOTTED, tmp_path)
    path = put_in_tree(tmp_path, name, slotted)
    assert load_program(SLOTTED, tmp_path).path == path


def test_latest_of_several_profiles_is_used(tmp_path, slotted):
    debug = put_in_tree(tmp_path, f"ns3.37-{SLOTTED}-debug", slotted)
    optimized = put_in_tree(tmp_path, f"ns3.37-{SLOTTED}-optimized", slotted)
    os.utime(debug, (0, 0))
    assert load_program(SLOTTED, tmp_path).path == optimized


@pytest.mark.parametrize("name", [SLOTTED, WIFI, STREAM])
def test_every_flag_has_a_default_and_every_column_a_label(programs, name):
    program = load_program(name, programs)
    assert program.build.defaults["users"] == "40"
    assert all(program.build.defaults.values())
    command = [program.path, "--users=2", "--runs=1", "--csv=-"]
    header = subprocess.check_output(command, text=True).splitlines()[0]
    assert program.columns == header.split(",")
    assert {name for name in program.columns if axis_label(name) == name} == {"run"}


def test_a_hall_can_be_swept(run):
    """The supplied campaign, with less data and fewer users."""
    text = (UTILS / "campaign/definitions/hall.toml").read_text()
    smaller = text.replace("users = 20", "users = 2").replace("4194304", "200000")
    outcome = run(smaller, "--runs=1")
    assert outcome.status == 0, outcome.err
    seconds = pd.read_csv("out/sweep.csv").pivot_table("seconds", index="radius", columns="rate")
    assert seconds["6"].is_monotonic_increasing
    assert (seconds["HtMcs4"] < seconds["6"] / 2).all()
    assert seconds["HtMcs7"].iloc[0] < seconds["HtMcs4"].iloc[0]
    assert seconds["HtMcs7"].iloc[-1] > seconds["HtMcs4"].iloc[-1]
    assert len(pd.read_csv("out/hall.means.csv")) == seconds.size


def test_a_stream_can_be_swept(run):
    text = (UTILS / "campaign/definitions/stream.toml").read_text()
    outcome = run(text.replace("[1, 4, 16]", "[1, 4]\nduration = 1"), "--runs=1")
    assert outcome.status == 0, outcome.err
    means = pd.read_csv("out/stream.means.csv")
    air = means[means["y"] == "air"].pivot_table("mean", index="x", columns="scheme")
    assert air["rlc"].tolist() == pytest.approx([1.4, 1.4], abs=0.03)
    assert air["arq"].is_monotonic_increasing


def test_flags_and_columns_are_learnt_from_the_program(run, spy):
    spy.pretend("s/--patience:/--colour:/", "/^scheme,/s/$/,joy/", "/^hedged,/s/$/,7/")
    plot = '[[plot]]\nname = "p"\nx = "colour"\ny = "joy"\n'
    outcome = run(SWEEP + 'colour = ["auto", "a:1,b:2"]\n' + plot, "--runs=1", programs=spy.folder)
    assert outcome.status == 0, outcome.err
    assert "--colour=a:1,b:2 " in spy.commands()
    means = pd.read_csv("out/p.means.csv")
    assert means[["x", "mean"]].values.tolist() == [["auto", 7], ["a:1,b:2", 7]] * 2


@pytest.mark.parametrize(
    ("edit", "message"),
    [
        ("s/,decoded,/,done,/", "has no column decoded, which every campaign needs"),
        ("/^hedged,/s/[0-9]*$/many/", "the column joy cannot be plotted"),
    ],
)
def test_unusable_columns_of_another_program_are_named(run, spy, edit, message):
    spy.pretend("/^scheme,/s/$/,joy/", "/^hedged,/s/$/,7/", edit)
    plot = '[[plot]]\nname = "p"\nx = "users"\ny = "joy"\n'
    outcome = run(SWEEP + plot, "--runs=1", programs=spy.folder)
    assert outcome.status == 1
    assert message in outcome.err


@pytest.mark.parametrize(
    "line",
    [
        "     11317:\tcalling init: {}",
        "dyld[4021]: <5E3A7C1B-0D2F-3A4B-8C9D-0123456789AB> {}",
        "dyld: loaded: {}",
    ],
    ids=["glibc", "macOS", "older macOS"],
)
def test_libraries_are_read_from_the_loaders_trace(line):
    ours = ["/my lib/libcoded-broadcast.so", "/my lib/libns3.44-core-debug.dylib"]
    trace = "\n".join(line.format(path) for path in ["/lib/libc.so.6", *ours])
    assert loaded_libraries(trace) == [Path(path) for path in ours]
