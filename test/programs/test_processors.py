# SPDX-License-Identifier: GPL-2.0-only
"""The processors of coded-broadcast-wifi, and the benchmark's figures for them."""

import csv
import io
import re

import pytest

from test_programs import rows, run

MEBIBYTE = ("--bytes=1048576", "--packets=auto", "--feedbackLoss=0.1")


def numbers(*flags):
    return [
        {key: float(value) for key, value in row.items() if key != "scheme" and value}
        for row in rows("wifi", *flags)
    ]


def test_a_raspberry_pi_gains_from_a_sparse_code():
    hedged, rlnc = numbers(*MEBIBYTE, "--processor=17", "--scheme=hedged,rlnc")
    assert hedged["verified"] == rlnc["verified"] == 40
    assert hedged["seconds"] <= 3.0
    assert rlnc["seconds"] >= 2 * hedged["seconds"]
    assert rlnc["decode_joules"] >= 10 * hedged["decode_joules"] > 0


@pytest.mark.parametrize("cell", [[], ["--cell=n"], ["--cell=ax", "--hops=2"]])
def test_slow_users_take_their_time_and_no_more_packets(cell):
    flags = [*cell, "--users=4", "--bytes=100000", "--scheme=hedged,rlnc,gh"]
    for fast, slow in zip(numbers(*flags), numbers(*flags, "--processor=3000"), strict=True):
        assert slow["verified"] == slow["users"]
        assert slow["sent"] <= 1.05 * fast["sent"]
        least = slow["row_ops"] * slow["generations"] * 1024 * 3000e-9
        assert least <= slow["decode_seconds"] <= slow["seconds"]
        assert fast["decode_seconds"] == fast["decode_joules"] == 0


def test_the_work_does_not_depend_on_the_kernel(monkeypatch):
    flags = ["--users=5", "--processor=pi2", "--sourceProcessor=a53-neon", "--scheme=hedged,rlnc"]
    fastest = rows("wifi", *flags)
    monkeypatch.setenv("CODED_BROADCAST_KERNEL", "portable")
    assert rows("wifi", *flags) == fastest


def test_the_energy_of_the_radios():
    """A radio takes 0.273 A at 3 V, 0.04 A more while it receives, and 0.107 A more to send."""
    flags = ["--users=1", "--loss=0", "--bytes=500000", "--processor=1e5:0:2.5"]
    (row,) = numbers(*flags)
    assert row["decode_joules"] == pytest.approx(2.5 * row["decode_seconds"])
    assert row["seconds"] > 2 * row["source_seconds"]
    receiving = row["sent"] * 1.49e-3
    amp_seconds = 0.273 * row["seconds"] + 0.04 * receiving + 0.107 * row["feedback_airtime"]
    assert row["radio_joules"] == pytest.approx(3 * amp_seconds, rel=0.002)


@pytest.mark.parametrize("flag", ["--processor=fast", "--sourceProcessor=-1", "--processor="])
def test_a_bad_processor_gets_the_choices(flag):
    done = run("wifi", flag)
    assert (done.returncode, done.stdout, len(done.stderr.splitlines())) == (1, "", 1)
    assert flag in done.stderr
    assert "none, pi2" in done.stderr


def test_the_benchmark_describes_its_machine():
    done = run("benchmark", "--cases=gh-32", "--rounds=1", "--csv=-")
    table = list(csv.DictReader(io.StringIO(done.stdout)))
    assert [row["peer"] for row in table] == ["model", "model"]
    (flag,) = re.findall(r"--processor=\S+", done.stderr)
    assert numbers(flag, "--users=2")[0]["decode_seconds"] > 0
