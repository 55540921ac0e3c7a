# SPDX-License-Identifier: GPL-2.0-only
"""What runs on a Dask worker.

This module is sent to the workers by value, so that they need Dask but not this package.
It must import nothing outside the standard library.
"""

import hashlib
import os
import socket
import subprocess
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

# These would change results without appearing in the recorded settings.
_HIDDEN_SETTINGS = ("NS_GLOBAL_VALUE", "NS_ATTRIBUTE_DEFAULT")


def digest(path: Path) -> str:
    """SHA-256 of a file, or of the names and contents of the files under a folder."""
    if path.is_dir():
        return combine(entry.name + digest(entry) for entry in sorted(path.iterdir()))
    sha = hashlib.sha256()
    with path.open("rb") as file:
        while block := file.read(1 << 20):
            sha.update(block)
    return sha.hexdigest()


def combine(texts: Iterable[str]) -> str:
    """SHA-256 of some lines of text."""
    return hashlib.sha256("\n".join(texts).encode(errors="surrogateescape")).hexdigest()


def call(command: Sequence[str]) -> subprocess.CompletedProcess[str]:
    """Run a program and collect its output."""
    return subprocess.run(
        command,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        encoding="utf-8",
        errors="replace",
        env={name: value for name, value in os.environ.items() if name not in _HIDDEN_SETTINGS},
        check=False,
    )


def execute(command: Sequence[str], files: Mapping[str, str]) -> subprocess.CompletedProcess[str]:
    """Run a program, provided that this machine's `files` have the given digests."""
    for name, expected in files.items():
        if not Path(name).exists():
            raise OSError(f"{name} does not exist on {socket.gethostname()}")
        if digest(Path(name)) != expected:
            raise OSError(f"{name} on {socket.gethostname()} is not what the campaign began with")
    return call(command)
