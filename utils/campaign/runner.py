# SPDX-License-Identifier: GPL-2.0-only
"""Runs what a results folder still lacks."""

import math
import shlex
import sys
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from itertools import groupby, islice
from operator import itemgetter
from typing import Protocol

from tqdm import tqdm

from .plan import Batch, Plan
from .program import SLOTTED, Program, complaint
from .spec import Spec
from .store import Store, parse_rows
from .vocabulary import shows_cpu_time
from .worker import Result


class Machines(Protocol):
    """Where batches run: this machine's cores, or a cluster."""

    def run(self, batches: Iterable[Batch]) -> Iterator[tuple[Batch, Result]]:
        """Run the batches, and give each one's result as it ends."""


def missing_batches(
    plans: Iterable[Plan], programs: Mapping[str, Program], store: Store
) -> list[Batch]:
    """Cover each run that is not stored yet exactly once, however many plans want it.

    The points take turns, so that a slow spell of the machine does not fall on a few of them.
    """
    turns: list[tuple[float, Batch]] = []
    covered: dict[str, set[int]] = {}
    for plan in plans:
        size = _batch_size(plan.spec)
        for point in plan.points:
            if point.key not in covered:
                covered[point.key] = store.stored_runs(point)
            for runs in _gaps(plan.runs, covered[point.key], size):
                progress = plan.runs.index(runs.start) / len(plan.runs)
                turns.append((progress, Batch(programs[point.program], point, runs)))
            covered[point.key].update(plan.runs)
    return [batch for _, batch in sorted(turns, key=itemgetter(0))]


def run_batches(machines: Machines, batches: list[Batch], store: Store) -> list[str]:
    """Store each batch as it arrives, and return a report on each run that failed."""
    failures = []
    with tqdm(
        total=sum(len(batch.runs) for batch in batches),
        unit="run",
        mininterval=0.2 if sys.stderr.isatty() else 30,
        smoothing=0.02,
    ) as progress:
        while batches:
            retries = []
            for batch, result in machines.run(batches):
                problem = _problem(batch, result)
                if problem is None:
                    store.save(batch.point, batch.runs, result.stdout)
                    progress.update(len(batch.runs))
                elif len(batch.runs) > 1:
                    # Run them singly, to find the runs at fault and keep the others.
                    retries += [replace(batch, runs=range(run, run + 1)) for run in batch.runs]
                else:
                    failures.append(f"{problem}\n  {shlex.join(batch.command)}")
                    progress.update(1)
            batches = retries
    return failures


def _batch_size(spec: Spec) -> int:
    size = 250 if spec.program == SLOTTED else 4
    if any(map(shows_cpu_time, spec.plot)):
        # Their intervals need several batches. But the first run of a process is slow, as its
        # memory is new, and must not weigh much.
        size = min(size, max(25, math.ceil(spec.runs / 12)))
    return spec.batch or size


def _gaps(wanted: range, done: set[int], size: int) -> Iterator[range]:
    for is_done, stretch in groupby(wanted, done.__contains__):
        while not is_done and (runs := list(islice(stretch, size))):
            yield range(runs[0], runs[-1] + 1)


def _problem(batch: Batch, result: Result) -> str | None:
    if result.returncode != 0:
        return complaint(result)
    try:
        parse_rows(result.stdout, batch.runs)
    except ValueError as error:
        return str(error)
    return None
