# SPDX-License-Identifier: GPL-2.0-only
"""Connects to a Dask cluster: the user's, or one on this machine."""

import logging
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

from distributed import Client, Scheduler, SpecCluster, Worker

from campaign.errors import CampaignError, say

_LOOPBACK = "127.0.0.1"


@contextmanager
def connect(scheduler: str | None, cores: int) -> Iterator[Client]:
    """A client of the scheduler at this address or, with none, of so many local cores."""
    with ExitStack() as stack:
        address = scheduler or stack.enter_context(_local_cluster(cores)).scheduler_address
        try:
            client = stack.enter_context(Client(address, set_as_default=False))
        except (OSError, ValueError) as error:
            raise CampaignError(f"--scheduler: cannot connect to {address}: {error}") from error
        if not client.nthreads():
            say(f"waiting for a worker to join {address}")
        yield client


def _local_cluster(cores: int) -> SpecCluster:
    # Dask serves health pages even with its dashboards off, in some releases on every interface.
    # LocalCluster cannot give a worker an address for them without turning its dashboard on.
    private = {"host": _LOOPBACK, "dashboard": False, "dashboard_address": f"{_LOOPBACK}:0"}
    # Threads are enough: each only waits for a program.
    worker = {**private, "nthreads": cores, "memory_limit": None}
    return SpecCluster(
        scheduler={"cls": Scheduler, "options": {**private, "port": 0}},
        workers={"local": {"cls": Worker, "options": worker}},
        silence_logs=logging.CRITICAL,
    )
