# SPDX-License-Identifier: GPL-2.0-only
"""Connects to a Dask cluster: the user's, or one on this machine."""

import logging
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

from distributed import Client, LocalCluster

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


def _local_cluster(cores: int) -> LocalCluster:
    # Threads are enough: each only waits for a program. Dask serves health pages even with its
    # dashboards off, on every interface unless it is given an address for them.
    return LocalCluster(
        n_workers=1,
        threads_per_worker=cores,
        processes=False,
        protocol="tcp://",
        host=_LOOPBACK,
        dashboard_address=None,
        scheduler_kwargs={"dashboard": False, "dashboard_address": f"{_LOOPBACK}:0"},
        memory_limit=None,
        silence_logs=logging.CRITICAL,
    )
