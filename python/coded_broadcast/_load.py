# SPDX-License-Identifier: GPL-2.0-only
"""Loads ns-3, and then the module's library and headers."""

import os
from importlib import import_module
from pathlib import Path
from typing import Any

PACKAGE = Path(__file__).resolve().parent


def _import_ns3() -> Any:
    # ns-3 searches everything below the current folder for its libraries. That takes minutes in a
    # large folder, and it fails if another environment lies there.
    before = Path.cwd()
    os.chdir(PACKAGE)
    try:
        return import_module("ns").ns
    finally:
        os.chdir(before)


ns: Any = _import_ns3()
cppyy: Any = ns.cppyy
cppyy.add_include_path(str(PACKAGE / "include"))
cppyy.load_library(str(PACKAGE / "lib" / "libcoded-broadcast.so"))
cppyy.include(str(PACKAGE / "bridge.h"))
bridge: Any = ns.nc.python
