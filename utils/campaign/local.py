# SPDX-License-Identifier: GPL-2.0-only
"""Runs batches on this machine.

It does not use a local Dask cluster, because any other user of the machine could run code through
that cluster's ports. Threads are enough: each only waits for a program.
"""

from collections.abc import Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from itertools import islice

from .plan import Batch
from .worker import KnownDigests, Result, execute


class LocalCores:
    """So many cores of this machine."""

    def __init__(self, cores: int) -> None:
        self._cores = cores
        self._known: KnownDigests = {}

    def run(self, batches: Iterable[Batch]) -> Iterator[tuple[Batch, Result]]:
        """Run the batches, and give each one's result as it ends."""
        waiting = iter(batches)
        running: dict[Future[Result], Batch] = {}
        with ThreadPoolExecutor(self._cores) as threads:
            while True:
                # Nothing is queued in the pool, so nothing starts after an interruption.
                for batch in islice(waiting, self._cores - len(running)):
                    running[threads.submit(execute, batch.command, batch.files, self._known)] = (
                        batch
                    )
                if not running:
                    return
                for future in wait(running, return_when=FIRST_COMPLETED).done:
                    yield running.pop(future), future.result()
