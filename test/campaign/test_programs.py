# SPDX-License-Identifier: GPL-2.0-only
"""Finding the programs, and agreeing with them on flags and columns."""

import os
import subprocess

import pytest

from campaign.errors import CampaignError
from campaign.program import SLOTTED, WIFI, load_program
from campaign.vocabulary import measures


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


@pytest.mark.parametrize("name", [SLOTTED, WIFI])
def test_every_flag_has_a_default_and_every_column_can_be_plotted(programs, name):
    program = load_program(name, programs)
    assert program.build.defaults["users"] == "40"
    assert all(program.build.defaults.values())
    command = [program.path, "--users=2", "--packets=4", "--runs=1", "--csv=-"]
    header = subprocess.check_output(command, text=True).splitlines()[0]
    assert set(header.split(",")) == {"scheme", "run", "users", *measures(name)}
