# SPDX-License-Identifier: GPL-2.0-only
"""Helpers shared by the tests."""

import re
import shlex
import time
from pathlib import Path
from typing import NamedTuple

import pandas as pd

from campaign.program import SLOTTED

UTILS = Path(__file__).parents[2] / "utils"
PATIENCE = 120  # seconds; only keeps a broken test from hanging

SWEEP = """\
program = "coded-broadcast-slotted"
runs = 6
batch = 2

[grid]
scheme = ["gh", "rlnc"]
users = 4
packets = 8
"""


class Outcome(NamedTuple):
    status: int
    out: str
    err: str


class Spy:
    """A script in front of the real program, which logs simulations and can disturb them."""

    def __init__(self, folder, real):
        folder.mkdir()
        self.folder = folder
        self.path = folder / SLOTTED
        self._real = shlex.quote(str(real))
        self._log = folder / "log"
        self._hook = folder / "hook"
        self.forget()
        self.before_simulating("")
        self.path.write_text(f"""#!/bin/sh
case "$*" in
*--check) ;;
*--RngRun=*)
    echo "$*" >> {shlex.quote(str(self._log))}
    for flag; do
        case $flag in --RngRun=*) first=${{flag#*=}} ;; --runs=*) runs=${{flag#*=}} ;; esac
    done
    . {shlex.quote(str(self._hook))} ;;
esac
exec {self._real} "$@"
""")
        self.path.chmod(0o755)

    def pretend(self, *edits):
        """Become a program that ignores its flags, and edits its output with these sed scripts."""
        sed = shlex.join(["sed", *(f"-e{edit}" for edit in edits)])
        self.path.write_text(f"""#!/bin/sh
echo "$*" >> {shlex.quote(str(self._log))}
case $1 in --PrintHelp | --printVersions) ;; *) set -- --users=2 --runs=1 --csv=- ;; esac
{self._real} "$@" | {sed}
""")

    def commands(self):
        return self._log.read_text()

    def before_simulating(self, shell_code):
        """Run this first; it can read $first and $runs."""
        self._hook.write_text(shell_code + "\n")

    def hold(self, condition):
        """Make the simulations that meet a shell condition wait for `release`."""
        self.before_simulating(
            f"if {condition}; then touch {shlex.quote(str(self.folder))}/held.$$; "
            f"while [ -s {shlex.quote(str(self._hook))} ]; do sleep 0.05; done; fi"
        )

    def held(self):
        return len(list(self.folder.glob("held.*")))

    def release(self):
        self._hook.write_text("")

    def forget(self):
        self._log.write_text("")

    def simulated(self):
        """The scheme and run number of every run that was started."""
        calls = re.findall(r"--scheme=(\S+).*--RngRun=(\d+) --runs=(\d+)", self._log.read_text())
        return sorted((s, int(first) + i) for s, first, runs in calls for i in range(int(runs)))


def results(path="out/sweep.csv"):
    """A tidy table without the CPU times, which differ between equal runs."""
    return pd.read_csv(path).drop(columns=["encode_us", "decode_us"])


def wait_until(condition):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < deadline, "gave up waiting"
        time.sleep(0.05)
