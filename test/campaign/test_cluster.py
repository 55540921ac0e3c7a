# SPDX-License-Identifier: GPL-2.0-only
"""A real Dask scheduler and workers, on loopback."""

import os
import signal
from pathlib import Path

import pandas as pd
import psutil
from distributed import Client

from campaign.cluster import connect
from support import PATIENCE, SWEEP, results, wait_until

LOOPBACK_ONLY = ("--host=127.0.0.1", "--no-dashboard", "--dashboard-address=127.0.0.1:0")


def test_cluster_gives_local_results_though_a_worker_is_killed(run, spy, start):
    start("distributed.cli.dask_scheduler", *LOOPBACK_ONLY, "--port=0", "--scheduler-file=s.json")
    worker_flags = (*LOOPBACK_ONLY, "--scheduler-file=s.json", "--nthreads=1", "--no-nanny")
    workers = [start("distributed.cli.dask_worker", *worker_flags) for _ in range(2)]
    assert run(SWEEP, out="local").status == 0
    wait_until(Path("s.json").exists)
    with Client(scheduler_file="s.json", set_as_default=False) as client:
        client.wait_for_workers(2, timeout=PATIENCE)
        address = client.scheduler.address

    # Both workers are held in the middle of a batch, after others were stored.
    spy.hold('[ "$(wc -l < spy/log)" -gt 3 ]')
    flags = (f"--programs={spy.folder}", "--out=out", f"--scheduler={address}")
    campaign = start("campaign", "run", "sweep.toml", *flags)
    wait_until(lambda: spy.held() == 2 and any(Path("out").glob("points/*/runs-*")))
    os.killpg(workers[0].pid, signal.SIGKILL)
    workers[0].wait()
    spy.release()

    assert campaign.wait(PATIENCE) == 0, Path("campaign.log").read_text()
    assert len(spy.simulated()) > 12, "the killed worker's batch was started again"
    pd.testing.assert_frame_equal(results(), results("local/sweep.csv"))


def test_malformed_scheduler_address_is_named(run):
    outcome = run(SWEEP, "--scheduler=tcp://127.0.0.1:port")
    assert outcome.status == 1
    assert "--scheduler: cannot connect to tcp://127.0.0.1:port" in outcome.err


def test_local_cluster_has_the_given_cores_and_listens_on_loopback_only():
    with connect(None, 2) as client:
        assert sum(client.nthreads().values()) == 2
        sockets = psutil.Process().net_connections()
        assert {each.laddr.ip for each in sockets if each.status == "LISTEN"} == {"127.0.0.1"}
