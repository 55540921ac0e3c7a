# SPDX-License-Identifier: GPL-2.0-only
"""What runs on the machine that simulates, which may be a Dask worker.

This module is sent to the workers by value, so that they need Dask but not this package.
It must import nothing outside the standard library.
"""

import hashlib
import os
import socket
import subprocess
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

Result = subprocess.CompletedProcess[str]

# The digests of files that were read before, by the state in which each file was then.
KnownDigests = dict[tuple[int, ...], str]

# These would change results without appearing in the recorded settings.
_HIDDEN_SETTINGS = ("NS_GLOBAL_VALUE", "NS_ATTRIBUTE_DEFAULT")
_CANNOT_LOAD = 127  # the exit status of a program that lacks a shared library


def digest(path: Path, known: KnownDigests | None = None) -> str:
    """SHA-256 of a file, or of the names and contents of the files under a folder.

    ns-3's libraries can take longer to read than a batch takes to run. With `known`, a file is
    read again only if it has been touched.
    """
    if path.is_dir():
        return combine(entry.name + digest(entry, known) for entry in sorted(path.iterdir()))
    known = {} if known is None else known
    stat = path.stat()
    state = (stat.st_dev, stat.st_ino, stat.st_size, stat.st_mtime_ns, stat.st_ctime_ns)
    if state not in known:
        sha = hashlib.sha256()
        with path.open("rb") as file:
            while block := file.read(1 << 20):
                sha.update(block)
        known[state] = sha.hexdigest()
    return known[state]


def combine(texts: Iterable[str]) -> str:
    """SHA-256 of some lines of text."""
    return hashlib.sha256("\n".join(texts).encode(errors="surrogateescape")).hexdigest()


def call(command: Sequence[str], variables: Mapping[str, str] | None = None) -> Result:
    """Run a program, perhaps with further environment variables, and collect its output."""
    inherited = {name: value for name, value in os.environ.items() if name not in _HIDDEN_SETTINGS}
    return subprocess.run(
        command,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        encoding="utf-8",
        errors="replace",
        env={**inherited, **(variables or {})},
        check=False,
    )


def execute(command: Sequence[str], files: Mapping[str, str], known: KnownDigests) -> Result:
    """Run a program, provided that this machine's `files` have the given digests.

    An OSError means that this machine is at fault, and that another one may succeed.
    """
    for name, expected in files.items():
        if not Path(name).exists():
            raise OSError(f"{name} does not exist on {socket.gethostname()}")
        if digest(Path(name), known) != expected:
            raise OSError(f"{name} on {socket.gethostname()} is not what the campaign began with")
    result = call(command)
    if result.returncode == _CANNOT_LOAD:
        raise OSError(
            f"the program cannot start on {socket.gethostname()}: {result.stderr.strip()}"
        )
    return result
