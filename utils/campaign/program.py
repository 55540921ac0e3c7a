# SPDX-License-Identifier: GPL-2.0-only
"""Finds a simulation program and asks it what it is."""

import os
import re
import shlex
from dataclasses import dataclass
from pathlib import Path

from pydantic import BaseModel

from .errors import CampaignError
from .worker import Result, call, combine, digest

SLOTTED = "coded-broadcast-slotted"
WIFI = "coded-broadcast-wifi"
STREAM = "coded-broadcast-stream"

# Flags that the tool sets itself, or that make no sense in a sweep, and what to do instead.
RESERVED_FLAGS = {
    "runs": "set runs above the first table",
    "RngRun": "set first_run above the first table",
    "RngSeed": "set seed above the first table",
    "csv": "the campaign writes the CSV",
    "userCsv": "runs would overwrite each other's files",
    "outputDir": "runs would overwrite each other's files",
    "pcap": "runs would overwrite each other's files",
    "check": "it runs nothing",
    "printVersions": "it runs nothing",
}

_HELP_LINE = re.compile(r"^\s+--([\w-]+):.*?(?:\[([^\[\]]*)\])?[ \t]*$", re.MULTILINE)

# These make the loaders of Linux and macOS name each library, in lines of the form below.
_TRACE_LOADER = {"LD_DEBUG": "libs", "DYLD_PRINT_LIBRARIES": "1"}
_LOADED = re.compile(
    r"(?:calling init:|^dyld(?:\[\d+\])?: (?:<[\w-]+>|loaded:)) (.+)$", re.MULTILINE
)


class Build(BaseModel):
    """One build of a program, as a results folder records it."""

    versions: dict[str, str]
    digest: str  # of the executable and the module's library
    defaults: dict[str, str]
    libraries: dict[str, str] | None = None  # digests by file name; release 1.0 recorded none

    def describe(self) -> str:
        """The versions, in words."""
        return " on ".join(f"{name} {version}" for name, version in self.versions.items())


@dataclass(frozen=True)
class Program:
    """An executable, with the digests of the files that hold its code."""

    path: Path
    files: dict[str, str]
    build: Build
    columns: list[str]


def load_program(name: str, folder: Path) -> Program:
    """Find `name` in a folder of executables or in a built ns-3 tree."""
    path = _find(name, folder.absolute())
    own = {str(file): digest(file) for file in (path, *_module_libraries(path))}
    versions = _ask(path, "--printVersions")
    trace = call([str(path), "--printVersions"], _TRACE_LOADER).stderr
    libraries = {file: digest(file) for file in loaded_libraries(trace)}
    options = _ask(path, "--PrintHelp").partition("General Arguments:")[0]
    defaults = {k: v for k, v in _HELP_LINE.findall(options) if k not in RESERVED_FLAGS}
    build = Build(
        versions=dict(re.findall(r"^(\S+) (\S+)$", versions, re.MULTILINE)),
        digest=combine(own.values()),
        defaults=defaults,
        libraries={file.name: sha for file, sha in libraries.items()},
    )
    files = own | {str(file): sha for file, sha in libraries.items()}
    return Program(path, files, build, _columns(path, defaults))


def loaded_libraries(trace: str) -> list[Path]:
    """The libraries of ns-3 and of the module in a loader's trace, wherever they are installed."""
    paths = {Path(name).absolute() for name in _LOADED.findall(trace)}
    return sorted(path for path in paths if path.name.startswith(("libns3", "libcoded-broadcast")))


def complaint(result: Result) -> str:
    """Say in one line why a program failed."""
    status = result.returncode
    ending = f"killed by signal {-status}" if status < 0 else f"exit status {status}"
    lines = result.stderr.strip().splitlines()
    return f"{lines[0][:400]} ({ending})" if lines else ending


def _find(name: str, folder: Path) -> Path:
    if _is_executable(folder / name):
        return folder / name
    pattern = re.compile(rf"ns3[.-][\w.]+(-rc\d+)?-{re.escape(name)}(-(debug|default|optimized))?")
    found = [
        path
        for path in (folder / "build").rglob(f"ns3*-{name}*")
        if pattern.fullmatch(path.name) and _is_executable(path)
    ]
    if not found:
        raise CampaignError(
            f"program: there is no {name} in {folder}; the module's programs are {SLOTTED}, {WIFI} "
            f"and {STREAM}, and --programs is their folder or an ns-3 tree built with examples"
        )
    return max(found, key=lambda path: path.stat().st_mtime)


def _is_executable(path: Path) -> bool:
    return path.is_file() and os.access(path, os.X_OK)


def _module_libraries(executable: Path) -> list[Path]:
    """The module's shared library: a scheme can change while the executable stays the same."""
    for parent in executable.resolve().parents[:4]:
        libraries = {
            path.resolve()
            for suffix in ("so", "dylib")
            for path in parent.glob(f"lib*/lib*coded-broadcast*.{suffix}")
            if "-test" not in path.name
        }
        if libraries:
            return sorted(libraries)
    return []


def _columns(path: Path, defaults: dict[str, str]) -> list[str]:
    """The headings of the program's CSV, from one run that is as small as it can be."""
    small = [f"--{flag}=1" for flag in ("users", "packets", "duration") if flag in defaults]
    return _ask(path, *small, "--runs=1", "--csv=-").partition("\n")[0].split(",")


def _ask(path: Path, *flags: str) -> str:
    command = [str(path), *flags]
    result = call(command)
    if result.returncode != 0:
        raise CampaignError(f"program: {shlex.join(command)} failed: {complaint(result)}")
    return result.stdout
