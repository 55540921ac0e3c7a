# SPDX-License-Identifier: GPL-2.0-only
"""The steps of each command, in order."""

from contextlib import AbstractContextManager, nullcontext
from pathlib import Path

from .checks import check_columns, check_flags, check_values
from .errors import CampaignError, say
from .local import LocalCores
from .plan import Plan, make_plan
from .program import Program, load_program
from .report import write_report
from .runner import Machines, missing_batches, run_batches
from .spec import Spec
from .store import Store, open_for_writing

_FAILURES_SHOWN = 5


def prepare(
    specs: dict[Path, Spec], folder: Path, cores: int
) -> tuple[list[Plan], dict[str, Program]]:
    """Find the programs and check every campaign against them, running no simulation."""
    programs: dict[str, Program] = {}
    plans = []
    for path, spec in specs.items():
        if spec.program not in programs:
            try:
                programs[spec.program] = load_program(spec.program, folder)
            except CampaignError as error:
                raise CampaignError(f"{path}: {error}") from error
        program = programs[spec.program]
        plan = make_plan(path, spec, program.build)
        check_flags(plan, program.build)
        check_columns(plan, program.columns, spec.program)
        check_values(plan, program, cores)
        plans.append(plan)
    return plans, programs


def run(
    plans: list[Plan],
    programs: dict[str, Program],
    out: Path,
    machines: AbstractContextManager[Machines],
) -> int:
    """Make the runs that `out` lacks and write the reports; return the exit status."""
    with open_for_writing(out) as store:
        for name, program in programs.items():
            store.admit(name, program.build)
            say(f"using {program.path}")
        batches = missing_batches(plans, programs, store)
        wanted = len({(p.key, n) for plan in plans for p in plan.points for n in plan.runs})
        to_do = sum(len(batch.runs) for batch in batches)
        say(f"{to_do:,} runs to do, {wanted - to_do:,} already in {out}")

        failures = []
        if batches:
            with machines as connected:
                failures = run_batches(connected, batches, store)
        _report_failures(failures, out / "failures.txt")
        for plan in plans:
            write_report(plan, store)
    return 1 if failures else 0


def plot(path: Path, spec: Spec, out: Path) -> None:
    """Write a campaign's report from stored runs alone, whichever release made them."""
    store = Store(out)
    if spec.program not in store.builds:
        raise CampaignError(f"{out} holds no results of {spec.program}")
    build = store.builds[spec.program]
    plan = make_plan(path, spec, build)
    check_flags(plan, build)
    if columns := store.columns(plan.points):
        check_columns(plan, columns, f"{out}, made by {build.describe()},")
    write_report(plan, store)


def find_machines(
    scheduler: str | None, cores: int, patience: int
) -> AbstractContextManager[Machines]:
    """This machine's cores, or the cluster of a scheduler, which is reached on entering."""
    if not scheduler:
        return nullcontext(LocalCores(cores))
    from .cluster import connect  # Dask's client takes a second to import.

    return connect(scheduler, patience)


def _report_failures(failures: list[str], log: Path) -> None:
    log.unlink(missing_ok=True)
    if failures:
        log.write_text("".join(f"{failure}\n" for failure in failures), "utf-8")
        for failure in failures[:_FAILURES_SHOWN]:
            say(f"a run failed: {failure}")
        say(f"failed runs: {len(failures)}, listed in {log}; the same command tries them again")
