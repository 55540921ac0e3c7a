# SPDX-License-Identifier: GPL-2.0-only
"""Runs what a results folder still lacks on a Dask cluster."""

import math
import shlex
import sys
from collections.abc import Iterable, Iterator, Mapping
from concurrent.futures import CancelledError
from dataclasses import dataclass, replace
from itertools import groupby, islice
from operator import itemgetter
from subprocess import CompletedProcess

import cloudpickle
from distributed import Client, KilledWorker, as_completed
from tqdm import tqdm

from campaign import worker
from campaign.errors import CampaignError
from campaign.plan import Plan, Point
from campaign.program import SLOTTED, Program, complaint
from campaign.spec import Spec
from campaign.store import Store, parse_rows
from campaign.vocabulary import shows_cpu_time

cloudpickle.register_pickle_by_value(worker)

_MOST_SUBMITTED = 10_000  # batches; bounds the scheduler's memory


@dataclass(frozen=True)
class Batch:
    """Consecutive runs of one point, made by one process."""

    program: Program
    point: Point
    runs: range

    @property
    def command(self) -> list[str]:
        """The command line of that process."""
        return self.point.command(self.program.path, self.runs)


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


def run_batches(client: Client, batches: list[Batch], store: Store) -> list[str]:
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
            for batch, result in _results(client, batches):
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


def _results(client: Client, batches: list[Batch]) -> Iterator[tuple[Batch, CompletedProcess[str]]]:
    # Plain pickle would refer to the worker module by name. It cannot handle a local function,
    # so Dask turns to cloudpickle, which sends the code.
    def simulate(command: list[str], files: dict[str, str]) -> CompletedProcess[str]:
        return worker.execute(command, files)

    for start in range(0, len(batches), _MOST_SUBMITTED):
        share = batches[start : start + _MOST_SUBMITTED]
        commands = [batch.command for batch in share]
        files = [
            batch.program.files | {str(path): sha for path, sha in batch.point.inputs.values()}
            for batch in share
        ]
        pending = dict(zip(client.map(simulate, commands, files, pure=False), share, strict=True))
        for future in as_completed(pending, loop=client.loop):
            batch = pending.pop(future)
            try:
                result = future.result()
            except KilledWorker:
                result = CompletedProcess(batch.command, 1, "", "every worker that ran it died")
            except CancelledError as error:
                raise CampaignError("lost the scheduler; the same command resumes") from error
            future.release()
            yield batch, result


def _problem(batch: Batch, result: CompletedProcess[str]) -> str | None:
    if result.returncode != 0:
        return complaint(result)
    try:
        parse_rows(result.stdout, batch.runs)
    except ValueError as error:
        return str(error)
    return None
