# SPDX-License-Identifier: GPL-2.0-only
"""Fixtures. The tests drive the real programs, which CODED_BROADCAST_PROGRAMS locates."""

import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from campaign.__main__ import main
from campaign.program import SLOTTED, load_program
from support import UTILS, Outcome, Spy


@pytest.fixture(scope="session")
def programs():
    if "CODED_BROADCAST_PROGRAMS" not in os.environ:
        pytest.fail("set CODED_BROADCAST_PROGRAMS to the folder that holds the built programs")
    return Path(os.environ["CODED_BROADCAST_PROGRAMS"]).absolute()


@pytest.fixture(scope="session")
def slotted(programs):
    return load_program(SLOTTED, programs).path


@pytest.fixture
def folder(tmp_path, monkeypatch, programs):
    """An empty working folder, with a space in its name."""
    path = tmp_path / "my work"
    path.mkdir()
    monkeypatch.chdir(path)
    return path


@pytest.fixture
def spy(folder, slotted):
    return Spy(folder / "spy", slotted)


@pytest.fixture
def cli(folder, capsys):
    """Carry out a command line in this process."""

    def call(*args):
        status = main([str(arg) for arg in args])
        return Outcome(status, *capsys.readouterr())

    return call


@pytest.fixture
def run(cli, programs):
    """Write sweep.toml, and run it into the folder `out`."""

    def call(text, *args, programs=programs, out="out"):
        Path("sweep.toml").write_text(text)
        return cli("run", "sweep.toml", f"--programs={programs}", f"--out={out}", "--jobs=2", *args)

    return call


@pytest.fixture
def start(folder):
    """Start `python -m MODULE` in a process group of its own, to be ended with the test."""
    processes = []

    def call(module, *args, cwd=None):
        env = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
        if module == "campaign":  # and so Dask's workers cannot import it
            env["PYTHONPATH"] = str(UTILS)
        with (folder / f"{module}.log").open("a") as log:
            command = [sys.executable, "-m", module, *map(str, args)]
            processes.append(
                subprocess.Popen(
                    command,
                    cwd=cwd,
                    env=env,
                    stdout=log,
                    stderr=log,
                    start_new_session=True,
                    # As on a terminal. A background job inherits an ignored SIGINT.
                    preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
                )
            )
        return processes[-1]

    yield call
    for process in processes:
        if process.poll() is None:
            os.killpg(process.pid, 9)
        process.wait()
