# SPDX-License-Identifier: GPL-2.0-only
"""Runs batches on the user's Dask cluster."""

import asyncio
import time
from collections import deque
from collections.abc import Iterable, Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager, suppress
from subprocess import CompletedProcess
from typing import NamedTuple

import cloudpickle
from distributed import Client, Future, KilledWorker, get_worker, wait

from . import worker
from .errors import CampaignError, say
from .plan import Batch
from .worker import Result

cloudpickle.register_pickle_by_value(worker)

_LOST = "lost the scheduler; the same command resumes"

_Fault = tuple[str, str]  # a worker's address, and why it cannot run the programs


class _Task(NamedTuple):
    batch: Batch
    workers: list[str] | None  # those that may run it; None for any


class Cluster:
    """The workers of a scheduler, without those that turn out unable to run the programs."""

    def __init__(self, client: Client, patience: int) -> None:
        self._client = client
        self._patience = patience
        self._faults: dict[str, str] = {}
        self._has_had_worker = False
        self._deadline: float | None = None  # while there is no usable worker

    def run(self, batches: Iterable[Batch]) -> Iterator[tuple[Batch, Result]]:
        """Run the batches, and give each one's result as it ends."""
        waiting = deque(batches)
        running: dict[Future[Result | _Fault], _Task] = {}
        while waiting or running:
            threads = self._find_usable_threads()
            for future, task in list(running.items()):
                if task.workers and threads.keys().isdisjoint(task.workers):
                    future.cancel()  # It would wait for ever for workers that are gone.
                    waiting.appendleft(running.pop(future).batch)
            # Batches are handed out late, so that workers which join later get their share.
            while waiting and len(running) < 2 * sum(threads.values()):
                task = _Task(waiting.popleft(), list(threads) if self._faults else None)
                running[self._submit(task)] = task

            for future in _wait_briefly(list(running)):
                batch = running.pop(future).batch
                outcome = _outcome(future)
                future.release()  # Or else Dask would run it again when its worker has gone.
                if isinstance(outcome, CompletedProcess):
                    yield batch, outcome
                else:
                    self._leave_out(*outcome)
                    waiting.appendleft(batch)

    def _find_usable_threads(self) -> dict[str, int]:
        try:
            everyone = self._client.nthreads()
        except (OSError, AttributeError) as error:  # A closed client has no scheduler to ask.
            raise CampaignError(_LOST) from error
        usable = {name: count for name, count in everyone.items() if name not in self._faults}
        self._has_had_worker |= bool(everyone)
        if usable or not self._has_had_worker:  # The first may wait long in a queue.
            self._deadline = None
        elif self._deadline is None:
            self._deadline = time.monotonic() + self._patience
            say(f"no worker is left; waiting up to {self._patience} seconds for another worker")
        elif time.monotonic() > self._deadline:
            reason = "all workers have gone, as they do at the walltime of their jobs"
            if everyone:
                reason = f"no worker can run the programs: {self._faults[next(iter(everyone))]}"
            raise CampaignError(f"{reason}; the same command resumes")
        return usable

    def _leave_out(self, address: str, reason: str) -> None:
        if address not in self._faults:
            self._faults[address] = reason
            say(f"worker {address} gets no more runs: {reason}")

    def _submit(self, task: _Task) -> "Future[Result | _Fault]":
        # Plain pickle would refer to the worker module by name. It cannot handle a local function,
        # so Dask turns to cloudpickle, which sends the code.
        def simulate(command: list[str], files: dict[str, str]) -> "Result | _Fault":
            here = get_worker()
            try:
                return worker.execute(command, files, vars(here).setdefault("campaign_digests", {}))
            except OSError as error:
                return here.address, str(error)

        future: Future[Result | _Fault] = self._client.submit(
            simulate, task.batch.command, task.batch.files, workers=task.workers, pure=False
        )
        return future


@contextmanager
def connect(address: str, patience: int) -> Iterator[Cluster]:
    """The cluster of a scheduler. It waits `patience` seconds when its last worker is lost."""
    try:
        client = Client(address, set_as_default=False)
    except (OSError, ValueError) as error:
        raise CampaignError(f"--scheduler: cannot connect to {address}: {error}") from error
    with client:
        if not client.nthreads():
            say(f"waiting for a worker to join {address}")
        yield Cluster(client, patience)


def _wait_briefly(futures: "list[Future[Result | _Fault]]") -> "list[Future[Result | _Fault]]":
    """Those that have ended, as soon as one has, or after a second."""
    if not futures:
        time.sleep(1)
        return []
    with suppress(asyncio.TimeoutError, CancelledError), futures[0].client.as_current():
        wait(futures, timeout=1, return_when="FIRST_COMPLETED")
    return [future for future in futures if future.done()]


def _outcome(future: "Future[Result | _Fault]") -> Result | _Fault:
    try:
        return future.result()
    except KilledWorker:
        return CompletedProcess([], 1, "", "every worker that ran it died")
    except CancelledError as error:
        raise CampaignError(_LOST) from error
