# SPDX-License-Identifier: GPL-2.0-only
"""The steps of each command, in order."""

from pathlib import Path

from campaign.checks import check_names, check_values
from campaign.cluster import connect
from campaign.errors import CampaignError, say
from campaign.plan import Plan, make_plan
from campaign.program import Build, Program, load_program
from campaign.report import write_report
from campaign.runner import missing_batches, run_batches
from campaign.spec import Spec
from campaign.store import Store, open_for_writing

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
        plans.append(_checked_plan(path, spec, program.build))
        check_values(plans[-1], program, cores)
    return plans, programs


def run(
    plans: list[Plan], programs: dict[str, Program], out: Path, scheduler: str | None, cores: int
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
            with connect(scheduler, cores) as client:
                failures = run_batches(client, batches, store)
        _report_failures(failures, out / "failures.txt")
        for plan in plans:
            write_report(plan, store)
    return 1 if failures else 0


def plot(path: Path, spec: Spec, out: Path) -> None:
    """Write a campaign's report from stored runs alone, whichever release made them."""
    store = Store(out)
    if spec.program not in store.builds:
        raise CampaignError(f"{out} holds no results of {spec.program}")
    write_report(_checked_plan(path, spec, store.builds[spec.program]), store)


def _checked_plan(path: Path, spec: Spec, build: Build) -> Plan:
    plan = make_plan(path, spec, build)
    check_names(plan, build)
    return plan


def _report_failures(failures: list[str], log: Path) -> None:
    log.unlink(missing_ok=True)
    if failures:
        log.write_text("".join(f"{failure}\n" for failure in failures), "utf-8")
        for failure in failures[:_FAILURES_SHOWN]:
            say(f"a run failed: {failure}")
        say(f"failed runs: {len(failures)}, listed in {log}; the same command tries them again")
