# SPDX-License-Identifier: GPL-2.0-only
"""The commands and the Python examples, run in a folder that has nothing of the module."""

import csv
import os
import random
import subprocess
import sys
from pathlib import Path

import pytest

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"


@pytest.fixture
def run(installed, tmp_path):
    def run(name, *args, status=0):
        done = subprocess.run(
            [Path(sys.executable).parent / name, *args],
            cwd=tmp_path,
            env={"PATH": os.defpath, "HOME": str(tmp_path)},
            capture_output=True,
            text=True,
            check=False,
        )
        assert done.returncode == status, done.stderr
        return done.stderr if status else done.stdout

    return run


def read_table(text):
    return list(csv.DictReader(text.splitlines()))


def test_the_minimal_example_runs(run):
    printed = run("python", EXAMPLES / "coded-broadcast-minimal.py")
    assert "user 0 has the data at 1." in printed
    assert "10 of 10 users have the data" in printed


def test_the_example_of_a_scheme_runs(run):
    assert "FirstMissing: " in run("python", EXAMPLES / "coded-broadcast-custom-scheme.py")


def test_a_file_reaches_every_user(run, tmp_path):
    data = random.Random(1).randbytes(70_001)
    (tmp_path / "my file").write_bytes(data)
    run("coded-broadcast-wifi", "--input=my file", "--outputDir=out", "--users=4", "--loss=0.3")
    assert [path.read_bytes() for path in (tmp_path / "out").iterdir()] == [data] * 4


def test_a_capture_has_every_data_packet(run, tmp_path):
    """It listens to trace sources of ns-3, whose types only a run can check."""
    (row,) = read_table(run("coded-broadcast-wifi", "--users=3", "--pcap=air", "--csv=-"))
    assert (tmp_path / "air-0-0.pcap").stat().st_size > 1024 * int(row["sent"]) > 0


def test_a_command_passes_on_a_refusal(run):
    assert "--loss" in run("coded-broadcast-slotted", "--loss=2", status=1)


def test_a_stream_without_loss_is_on_time(run):
    table = run("coded-broadcast-stream", "--users=2", "--loss=0", "--duration=1", "--csv=-")
    assert {float(row["on_time"]) for row in read_table(table)} == {1}


def test_the_comparison_has_groupcast(run):
    """Debian's ns-3 is too old for it."""
    printed = run("coded-broadcast-compare", "--users=3", "--bytes=20000", "--csv=-")
    ran = {row["method"] for row in read_table(printed) if row["complete"] == "3"}
    assert {"gcr-ur", "gcr-ba"} <= ran


def test_a_campaign_finds_the_programs(run, tmp_path):
    sample = EXAMPLES.parent / "utils/campaign/definitions/sample.toml"
    run("coded-broadcast-campaign", "run", sample, "--runs=2")
    assert len(read_table((tmp_path / "results/sample/sample.csv").read_text())) == 3 * 4 * 2
    assert (tmp_path / "results/sample/loss.png").read_bytes().startswith(b"\x89PNG")
    run("coded-broadcast-campaign", "figures", "--check")
