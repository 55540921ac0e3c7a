# SPDX-License-Identifier: GPL-2.0-only
"""The commands that pip installs.

They are not in the package coded_broadcast, because its import takes seconds to load ns-3.
"""

import os
import signal
import sys
from importlib import import_module
from importlib.metadata import distribution
from pathlib import Path
from typing import NoReturn


def _locate(package: str, path: str) -> Path:
    return Path(str(distribution(package).locate_file(path)))


def _prepare_programs() -> Path:
    """Return the folder of the programs. They find ns-3 alone only if it lies beside them."""
    folders = [str(_locate("ns3", "ns3/lib64")), os.environ.get("LD_LIBRARY_PATH")]
    os.environ["LD_LIBRARY_PATH"] = os.pathsep.join(filter(None, folders))
    return _locate("coded-broadcast", "coded_broadcast/bin")


def _become(name: str) -> NoReturn:
    for number in (signal.SIGPIPE, signal.SIGXFSZ):  # Python ignores these, and a program inherits.
        signal.signal(number, signal.SIG_DFL)
    os.execv(_prepare_programs() / name, [name, *sys.argv[1:]])


def slotted() -> NoReturn:
    """Run coded-broadcast-slotted."""
    _become("coded-broadcast-slotted")


def wifi() -> NoReturn:
    """Run coded-broadcast-wifi."""
    _become("coded-broadcast-wifi")


def stream() -> NoReturn:
    """Run coded-broadcast-stream."""
    _become("coded-broadcast-stream")


def compare() -> NoReturn:
    """Run coded-broadcast-compare."""
    _become("coded-broadcast-compare")


def sweep() -> int:
    """Run the campaign tool, by default on the programs of this package."""
    tool = import_module(f"{__name__}.campaign.__main__")  # The wheel has utils/campaign there.
    return int(tool.main(name="coded-broadcast-campaign", programs=_prepare_programs()))
