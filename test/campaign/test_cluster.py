# SPDX-License-Identifier: GPL-2.0-only
"""A real Dask scheduler and workers, on loopback."""

import os
import signal
import sys
from pathlib import Path

import pandas as pd
import pytest
from distributed import Client

from support import PATIENCE, SWEEP, UTILS, results, wait_until

LOOPBACK_ONLY = ("--host=127.0.0.1", "--no-dashboard", "--dashboard-address=127.0.0.1:0")

# Each process finds its own working folder here, so workers can differ in the files that they have.
OWN_FOLDER = "/proc/self/cwd"
needs_own_folders = pytest.mark.skipif(sys.platform != "linux", reason="needs /proc")


class Cluster:
    def __init__(self, start):
        self._start = start
        self._file = f"--scheduler-file={Path('s.json').absolute()}"
        self.scheduler = start(
            "distributed.cli.dask_scheduler", *LOOPBACK_ONLY, "--port=0", self._file
        )
        self.client = Client(scheduler_file="s.json", set_as_default=False, timeout=PATIENCE)
        self.flag = f"--scheduler={self.client.scheduler.address}"

    def add_worker(self, folder="."):
        Path(folder).mkdir(exist_ok=True)
        before = set(self.client.nthreads())
        flags = (*LOOPBACK_ONLY, self._file, "--nthreads=1", "--no-nanny")
        worker = self._start("distributed.cli.dask_worker", *flags, cwd=folder)
        wait_until(lambda: set(self.client.nthreads()) - before)
        return worker


@pytest.fixture
def cluster(start):
    cluster = Cluster(start)
    yield cluster
    cluster.client.close()


def kill(process):
    os.killpg(process.pid, signal.SIGKILL)
    process.wait()


def log():
    return Path("campaign.log").read_text()


def test_cluster_gives_local_results_though_a_worker_is_killed(run, spy, start, cluster):
    workers = [cluster.add_worker() for _ in range(2)]
    assert run(SWEEP, out="local").status == 0

    # Both workers are held in the middle of a batch, after others were stored.
    spy.hold('[ "$(wc -l < spy/log)" -gt 3 ]')
    flags = (f"--programs={spy.folder}", "--out=out", cluster.flag)
    campaign = start("campaign", "run", "sweep.toml", *flags)
    wait_until(lambda: spy.held() == 2 and any(Path("out").glob("points/*/runs-*")))
    kill(workers[0])
    spy.release()

    assert campaign.wait(PATIENCE) == 0, log()
    assert len(spy.simulated()) > 12, "the killed worker's batch was started again"
    pd.testing.assert_frame_equal(results(), results("local/sweep.csv"))


@needs_own_folders
def test_worker_that_lacks_a_file_is_left_out_while_others_come_and_go(run, spy, start, cluster):
    assert run(SWEEP, out="local").status == 0
    cluster.add_worker("bare")
    spy.hold("true")
    flags = (f"--programs={OWN_FOLDER}/spy", "--out=out", cluster.flag)
    campaign = start("campaign", "run", "sweep.toml", *flags)
    wait_until(lambda: "for another worker" in log())

    # The batches that were meant for this worker alone must not wait for it for ever.
    first = cluster.add_worker()
    wait_until(spy.held)
    kill(first)
    spy.release()
    cluster.add_worker()

    assert campaign.wait(PATIENCE) == 0, log()
    assert log().count(f"gets no more runs: {OWN_FOLDER}/spy/{spy.path.name} does not exist") == 1
    pd.testing.assert_frame_equal(results(), results("local/sweep.csv"))


@needs_own_folders
def test_campaign_ends_when_no_worker_has_the_right_input(run, cluster):
    cluster.add_worker("stale")
    Path("data").write_text("new")
    Path("stale/data").write_text("old")
    sweep = SWEEP.replace("slotted", "wifi") + f'input = "{OWN_FOLDER}/data"\n'
    outcome = run(sweep, cluster.flag, "--wait=1")
    assert outcome.status == 1
    assert f"no worker can run the programs: {OWN_FOLDER}/data on " in outcome.err
    assert not Path("out/points").exists()


def test_campaign_ends_when_its_workers_reach_their_walltime(run, spy, start, cluster):
    assert run(SWEEP, out="local").status == 0
    worker = cluster.add_worker()
    spy.hold('[ "$(wc -l < spy/log)" -gt 3 ]')
    flags = ("run", "sweep.toml", f"--programs={spy.folder}", "--out=out", cluster.flag)
    campaign = start("campaign", *flags, "--wait=1")
    wait_until(spy.held)
    kill(worker)
    spy.release()
    assert campaign.wait(PATIENCE) == 1
    assert "all workers have gone" in log()

    cluster.add_worker()
    assert start("campaign", *flags).wait(PATIENCE) == 0, log()
    pd.testing.assert_frame_equal(results(), results("local/sweep.csv"))


def test_new_worker_does_not_repeat_what_was_stored(spy, start, cluster):
    Path("sweep.toml").write_text(SWEEP)
    worker = cluster.add_worker()
    # A wait that times out leaves its futures as garbage, which a long campaign rarely collects.
    spy.hold('sleep 1.5 && [ "$(wc -l < spy/log)" -gt 3 ]')
    Path("uncollected.py").write_text(
        f"import gc, runpy, sys; sys.path.append({str(UTILS)!r}); gc.disable(); "
        "runpy.run_module('campaign', run_name='__main__')"
    )
    flags = (f"--programs={spy.folder}", "--out=out", cluster.flag)
    campaign = start("uncollected", "run", "sweep.toml", *flags)
    wait_until(lambda: spy.held() and len(list(Path("out").glob("points/*/runs-*.csv"))) == 3)
    kill(worker)
    spy.release()
    cluster.add_worker()
    assert campaign.wait(PATIENCE) == 0
    assert len(spy.simulated()) == 12 + 2, "only the batch that was held is repeated"


def test_lost_scheduler_is_reported(spy, start, cluster):
    Path("sweep.toml").write_text(SWEEP)
    cluster.add_worker()
    spy.hold("true")
    campaign = start("campaign", "run", "sweep.toml", f"--programs={spy.folder}", cluster.flag)
    wait_until(spy.held)
    cluster.client.shutdown()
    spy.release()
    assert campaign.wait(PATIENCE) == 1
    assert "campaign: lost the scheduler; the same command resumes" in log()


def test_malformed_scheduler_address_is_named(run):
    outcome = run(SWEEP, "--scheduler=tcp://127.0.0.1:port")
    assert outcome.status == 1
    assert "--scheduler: cannot connect to tcp://127.0.0.1:port" in outcome.err
