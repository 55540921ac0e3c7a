# SPDX-License-Identifier: GPL-2.0-only
"""Expands a campaign file into the points to simulate."""

import json
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from pathlib import Path

from .errors import CampaignError
from .program import Build, Program
from .spec import Case, Plot, Spec
from .worker import combine, digest

_FILE_FLAGS = ("lossTrace", "input", "video")


@dataclass(frozen=True)
class Point:
    """One combination of flags, to be run many times."""

    program: str
    seed: int
    given: dict[str, str]  # the flags in the campaign file
    flags: dict[str, str]  # those, and the program's defaults for the rest
    inputs: dict[str, tuple[Path, str]]  # path and digest, for each flag that names a file
    label: str | None

    @property
    def settings(self) -> dict[str, object]:
        """Everything but the build and the run number that a result depends on."""
        inputs = {flag: sha for flag, (_, sha) in self.inputs.items()}
        return {"program": self.program, "seed": self.seed, "flags": self.flags, "inputs": inputs}

    @cached_property
    def key(self) -> str:
        """The point's name in a results folder, and so part of that format."""
        return combine([json.dumps(self.settings, sort_keys=True)])[:16]

    def command(self, executable: Path, runs: range) -> list[str]:
        """The command that prints the CSV rows of some consecutive runs."""
        paths = {flag: str(path) for flag, (path, _) in self.inputs.items()}
        own = {"RngSeed": self.seed, "RngRun": runs.start, "runs": len(runs), "csv": "-"}
        flags = {**self.given, **paths, **own}
        return [str(executable), *(f"--{flag}={value}" for flag, value in flags.items())]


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

    @property
    def files(self) -> dict[str, str]:
        """The path and digest of each file that the result depends on."""
        return self.program.files | {str(path): sha for path, sha in self.point.inputs.values()}


@dataclass(frozen=True)
class Plan:
    """A campaign file and its points."""

    path: Path
    spec: Spec
    points: list[Point]

    @property
    def runs(self) -> range:
        """The run numbers wanted at every point."""
        return range(self.spec.first_run, self.spec.first_run + self.spec.runs)

    def has_flag(self, name: str) -> bool:
        """Whether a name on an axis is a flag. Any other name there is a column."""
        return any(name in point.flags for point in self.points)

    def points_of(self, plot: Plot) -> list[Point]:
        """The points that a plot shows."""
        return [
            point
            for point in self.points
            if all(point.flags.get(flag) in values for flag, values in plot.where.items())
        ]


def make_plan(path: Path, spec: Spec, build: Build) -> Plan:
    """List each distinct point once, in the order of the file."""
    points: dict[str, Point] = {}
    for case in spec.case or [Case()]:
        for given in _combinations(spec.grid | case.flags):
            inputs = {
                flag: _locate_input(path, flag, given[flag])
                for flag in _FILE_FLAGS
                if given.get(flag, "none") != "none"
            }
            flags = build.defaults | given
            point = Point(spec.program, spec.seed, given, flags, inputs, case.label)
            points.setdefault(point.key, point)
    return Plan(path, spec, list(points.values()))


def _combinations(grid: dict[str, list[str]]) -> Iterator[dict[str, str]]:
    for values in product(*grid.values()):
        yield dict(zip(grid, values, strict=True))


def _locate_input(campaign_file: Path, flag: str, value: str) -> tuple[Path, str]:
    path = (campaign_file.parent / value).absolute()
    if not path.exists():
        raise CampaignError(f"{campaign_file}: {flag}: {path} does not exist")
    return path, digest(path)
