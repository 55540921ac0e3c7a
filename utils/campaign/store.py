# SPDX-License-Identifier: GPL-2.0-only
"""The results folder. Every later release must open it: see doc/campaigns.rst."""

import csv
import io
import json
import os
import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

import filelock

from .cells import protect_csv, unprotect
from .errors import CampaignError, say
from .plan import Point
from .program import Build

FORMAT = 1

Row = dict[str, str]


def parse_rows(text: str, runs: range) -> list[Row]:
    """Parse a program's CSV; raise ValueError unless it holds exactly these runs."""
    try:
        rows = list(csv.DictReader(io.StringIO(text)))
    except csv.Error as error:
        raise ValueError(f"not CSV: {error}") from error
    if [row.get("run") for row in rows] != [str(run) for run in runs]:
        raise ValueError(f"the CSV does not have one row for each of runs {runs[0]} to {runs[-1]}")
    if not text.endswith("\n") or any(None in row or None in row.values() for row in rows):
        raise ValueError("a row of the CSV does not match its header")
    return rows


class Store:
    """The runs made so far, filed by their settings."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._manifest = folder / "results.json"
        self.builds = self._read_manifest()

    def admit(self, program: str, build: Build) -> None:
        """Record a program's build, or refuse it if the folder has runs of another one."""
        for name, known in self.builds.items():
            self._check_match(known, build, program if name == program else None)
        if program in self.builds and self.builds[program].libraries is None and build.libraries:
            say(
                f"{self.folder} does not record which ns-3 libraries made its runs; "
                "the present ones are taken to be the same, and are recorded"
            )
        self.builds[program] = build
        programs = {name: each.model_dump(exclude_none=True) for name, each in self.builds.items()}
        _write(self._manifest, _as_json({"format": FORMAT, "programs": programs}))

    def columns(self, points: Iterable[Point]) -> list[str]:
        """The program's columns in the runs stored for these points; none if there is no run."""
        for point in points:
            for path, runs in self._batches(point):
                return list(_read_rows(path, runs)[0])
        return []

    def stored_runs(self, point: Point) -> set[int]:
        """The run numbers that need not be run again."""
        return set(self.batch_of_runs(point))

    def batch_of_runs(self, point: Point) -> dict[int, int]:
        """For each stored run, the first run of the process that made it."""
        return {run: runs.start for _, runs in self._batches(point) for run in runs}

    def save(self, point: Point, runs: range, text: str) -> None:
        """Keep a program's output for some runs: all of them or, if interrupted, none."""
        folder = self._folder_of(point)
        folder.mkdir(parents=True, exist_ok=True)
        if not (folder / "point.json").exists():
            _write(folder / "point.json", _as_json(point.settings))
        _write(folder / f"runs-{runs[0]}-{runs[-1]}.csv", protect_csv(text))

    def load(self, point: Point, wanted: range) -> list[Row]:
        """The stored rows among the wanted runs, in order."""
        rows: dict[int, Row] = {}
        for path, runs in self._batches(point):
            rows.update(zip(runs, _read_rows(path, runs), strict=True))
        return [rows[run] for run in wanted if run in rows]

    def _check_match(self, known: Build, build: Build, same_program: str | None) -> None:
        if known.versions != build.versions:
            raise CampaignError(
                f"{self.folder} holds results of {known.describe()}, and these programs are "
                f"{build.describe()}; give another --out"
            )
        advice = "give another --out, or delete that folder to start again"
        if same_program and (known.digest, known.defaults) != (build.digest, build.defaults):
            raise CampaignError(
                f"{self.folder} holds results of another build of {same_program}; {advice}"
            )
        now = build.libraries or {}
        for name, sha in (known.libraries or {}).items():
            # Another program need not load the same libraries, but those that it does must match.
            if now.get(name, None if same_program else sha) != sha:
                raise CampaignError(
                    f"{self.folder} holds results of another build of {name}; {advice}"
                )

    def _folder_of(self, point: Point) -> Path:
        return self.folder / "points" / point.key

    def _batches(self, point: Point) -> Iterator[tuple[Path, range]]:
        for path in sorted(self._folder_of(point).glob("runs-*.csv")):
            if match := re.fullmatch(r"runs-(\d+)-(\d+)\.csv", path.name):
                yield path, range(int(match[1]), int(match[2]) + 1)

    def _read_manifest(self) -> dict[str, Build]:
        if not self._manifest.exists():
            if (self.folder / "points").exists():
                raise CampaignError(f"{self._manifest} is missing; give another --out")
            return {}
        try:
            manifest = json.loads(self._manifest.read_text("utf-8"))
            if manifest["format"] != FORMAT:
                raise CampaignError(
                    f"{self.folder} has format {manifest['format']}, and this release reads "
                    f"format {FORMAT}; use a newer release"
                )
            return {name: Build(**build) for name, build in manifest["programs"].items()}
        except (ValueError, KeyError, TypeError, AttributeError) as error:
            raise CampaignError(f"{self._manifest} is damaged, or not a campaign's") from error


@contextmanager
def open_for_writing(folder: Path) -> Iterator[Store]:
    """Open or create a results folder, keeping other campaigns out of it meanwhile."""
    folder.mkdir(parents=True, exist_ok=True)
    try:
        lock = filelock.FileLock(folder / ".lock").acquire(timeout=0)
    except filelock.Timeout as error:
        raise CampaignError(f"another campaign is writing to {folder}") from error
    with lock:
        yield Store(folder)


def _read_rows(path: Path, runs: range) -> list[Row]:
    try:
        rows = parse_rows(path.read_text("utf-8"), runs)
    except ValueError as error:
        raise CampaignError(f"{path}: {error}; delete it and run again") from error
    return [{unprotect(column): unprotect(cell) for column, cell in row.items()} for row in rows]


def _as_json(value: object) -> str:
    return json.dumps(value, indent=2) + "\n"


def _write(path: Path, text: str) -> None:
    draft = path.with_name(f".{path.name}.part")
    with draft.open("w", encoding="utf-8") as file:
        file.write(text)
        file.flush()
        os.fsync(file.fileno())
    draft.replace(path)
