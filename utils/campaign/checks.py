# SPDX-License-Identifier: GPL-2.0-only
"""Finds the mistakes in a campaign that only its program can reveal, before anything runs."""

import shlex
from collections.abc import Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor

from .errors import CampaignError, suggest
from .plan import Plan
from .program import RESERVED_FLAGS, Build, Program, complaint
from .spec import Plot, Spec
from .vocabulary import BOUNDS, bound_of
from .worker import call


def check_flags(plan: Plan, build: Build) -> None:
    """Check the flags that the grid and the cases name."""
    _refuse(plan, _flag_mistakes(plan.spec, build))


def check_columns(plan: Plan, columns: list[str], owner: str) -> None:
    """Check the plots against the columns of `owner`, which is a program or a results folder."""
    measures = [name for name in columns if name not in ("scheme", "run")]
    mistakes = [
        f"program: {owner} has no column {name}, which every campaign needs"
        for name in ("run", "users", "on_time" if "on_time" in columns else "decoded")
        if name not in columns
    ]
    taken = set()
    for number, plot in enumerate(plan.spec.plot, 1):
        mistakes += [
            f"plot[{number}].{each}" for each in _plot_mistakes(plan, plot, measures, owner)
        ]
        if plot.name in taken:
            mistakes.append(f"plot[{number}].name: an earlier plot is also called {plot.name}")
        taken.add(plot.name)
    _refuse(plan, mistakes)


def check_values(plan: Plan, program: Program, cores: int) -> None:
    """Have the program check the flags of every point."""
    commands = [[*point.command(program.path, plan.runs[:1]), "--check"] for point in plan.points]
    with ThreadPoolExecutor(cores) as threads:
        for result in threads.map(call, commands):
            if result.returncode != 0:
                command = shlex.join(result.args)
                raise CampaignError(f"{plan.path}: {complaint(result)}\n  {command}")


def _refuse(plan: Plan, mistakes: Iterable[str]) -> None:
    if lines := [f"{plan.path}: {mistake}" for mistake in mistakes]:
        raise CampaignError("\n".join(lines))


def _flag_mistakes(spec: Spec, build: Build) -> Iterator[str]:
    tables = {"grid": spec.grid} | {f"case[{n}]": case.flags for n, case in enumerate(spec.case, 1)}
    for table, flags in tables.items():
        for flag, values in flags.items():
            key = f"{table}.{flag}"
            if flag in RESERVED_FLAGS:
                yield f"{key}: not allowed here; {RESERVED_FLAGS[flag]}"
            elif flag not in build.defaults and "::" not in flag:
                yield f"{key}: {spec.program} has no such flag; {suggest(flag, build.defaults)}"
            elif flag == "scheme" and any("," in value for value in values):
                yield f'{key}: write several schemes as a list, such as ["gh", "rlnc"]'


def _plot_mistakes(plan: Plan, plot: Plot, columns: list[str], owner: str) -> Iterator[str]:
    flags = list(dict.fromkeys(flag for point in plan.points for flag in point.given))
    shown = plan.points_of(plot)

    yield from _x_mistakes(plan, plot, flags, columns, owner)
    for y in plot.y:
        if y not in columns:
            yield f"y: {owner} has no column {y}; {suggest(y, columns)}"
    for name in plot.log:
        if name not in (plot.x, *plot.y):
            yield f"log: {name} is not on an axis; {suggest(name, (plot.x, *plot.y))}"
    if plot.bound and (not plan.has_flag(plot.x) or BOUNDS.keys().isdisjoint(plot.y)):
        yield "bound: needs a flag as x, and as y one of " + ", ".join(BOUNDS)
    elif plot.bound and not any(bound_of(y, columns) for y in plot.y):
        yield f"bound: {owner} has no column with a bound on {' or '.join(plot.y)}"

    mistakes = list(_where_mistakes(plan, plot, flags))
    yield from mistakes
    if not shown and not mistakes:
        yield "where: no point has all of these values"


def _x_mistakes(
    plan: Plan, plot: Plot, flags: list[str], columns: list[str], owner: str
) -> Iterator[str]:
    shown = plan.points_of(plot)
    if not plan.has_flag(plot.x):
        if plot.x not in columns:
            yield (
                f"x: {plot.x} is not in the grid, and {owner} has no such column; "
                + suggest(plot.x, flags + columns)
            )
    elif plot.x not in flags:
        yield f"x: {plot.x} is not in the grid; {suggest(plot.x, flags)}"
    elif not all(point.flags.get(plot.x) for point in shown):
        yield f"x: some cases do not set {plot.x}"
    elif plot.x == "users" and any("lossTrace" in point.inputs for point in shown):
        yield "x: lossTrace sets the number of users, so the users flag has no effect"


def _where_mistakes(plan: Plan, plot: Plot, flags: list[str]) -> Iterator[str]:
    for flag, values in plot.where.items():
        if flag not in flags:
            yield f"where.{flag}: not in the grid; {suggest(flag, flags)}"
            continue
        present = [point.flags[flag] for point in plan.points if flag in point.flags]
        for value in values:
            if value not in present:
                yield f"where.{flag}: no point has {value}; choose from " + ", ".join(
                    dict.fromkeys(present)
                )
