# SPDX-License-Identifier: GPL-2.0-only
"""The build back end: scikit-build-core, after a check for the tools that the build needs.

The check cannot be left to CMake. Before CMake starts, pip installs ns3 and compiles a part of its
cppyy, and that would fail with a long message that names no remedy.
"""

import os
import re
import shlex
import shutil
import sysconfig
from pathlib import Path

from scikit_build_core import build
from scikit_build_core.build import (
    build_sdist,
    build_wheel,
    get_requires_for_build_sdist,
    prepare_metadata_for_build_wheel,
)

__all__ = [
    "build_sdist",
    "build_wheel",
    "get_requires_for_build_sdist",
    "get_requires_for_build_wheel",
    "prepare_metadata_for_build_wheel",
]

_ADVICE = """
The build needs a C++ compiler, the Boost headers and the headers of Python:

    sudo apt-get install g++ libboost-dev python3-dev     # Debian, Ubuntu
    sudo dnf install gcc-c++ boost-devel python3-devel    # Fedora
"""


def get_requires_for_build_wheel(
    config_settings: dict[str, str | list[str]] | None = None,
) -> list[str]:
    """The packages that the build needs. Among them is the same ns3 that the wheel will need."""
    if sysconfig.get_platform() != "linux-x86_64":
        raise SystemExit(
            "coded-broadcast: PyPI has ns-3 only for Linux on x86-64. "
            "Use utils/quickstart with an ns-3 tree, as the README describes."
        )
    compiler = shlex.split(os.environ.get("CXX") or "c++")[0]
    if not shutil.which(compiler):
        raise SystemExit(f"coded-broadcast: the compiler {compiler} is missing.\n{_ADVICE}")
    if not Path(sysconfig.get_path("include"), "Python.h").exists():
        raise SystemExit(f"coded-broadcast: Python.h is missing.\n{_ADVICE}")
    ns3 = re.findall(r'"(ns3==[^"]+)"', Path("pyproject.toml").read_text("utf-8"))
    return [*build.get_requires_for_build_wheel(config_settings), *ns3]
