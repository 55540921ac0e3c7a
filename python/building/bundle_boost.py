# SPDX-License-Identifier: GPL-2.0-only
"""Copies the part of Boost that the installed public headers use, and lets them include the copy.

Python reads those headers at each import, and must see the same Boost as the compiler did, or else
the two could disagree on the layout of a class. The ns3 package puts an old Boost first on the
include path, and includes a little of it. So the copy's folder and its macros get other names.

usage: bundle_boost.py COMPILER BOOST_INCLUDE_FOLDER INSTALLED_INCLUDE_FOLDER
"""

import re
import subprocess
import sys
from pathlib import Path

_COPY = b"coded-broadcast-boost"
_MENTION = re.compile(rb'(?<=[<"(])boost(/[\w/.+-]+)')


def _mentioned(header: Path) -> set[str]:
    """The headers of Boost that a header names, in any branch: Python has another compiler."""
    return {"boost" + name.decode() for name in _MENTION.findall(header.read_bytes())}


def _opened(compiler: str, boost: Path, names: set[str]) -> set[str]:
    """The headers that the compiler opens for these, which includes those that macros name."""
    source = "".join(f"#include <{name}>\n" for name in names)
    command = [compiler, "-std=c++20", "-M", "-I", str(boost), "-x", "c++", "-"]
    rule = subprocess.check_output(command, input=source, text=True)
    return set(re.findall(r"(?<=/)boost/(?!\S*include/boost/)\S+", rule))


def _redirect(header: Path, copy: Path) -> None:
    copy.parent.mkdir(parents=True, exist_ok=True)
    text = _MENTION.sub(_COPY + rb"\1", header.read_bytes())
    copy.write_bytes(text.replace(b"BOOST_", b"NC_BOOST_"))


def bundle(compiler: str, boost: Path, include: Path) -> None:
    """Copy from the folder `boost` into `include`, which holds the public headers."""
    public = list(include.glob("ns3/*.h"))
    names = {name for header in public for name in _mentioned(header)}
    waiting = names | _opened(compiler, boost, names)
    seen: set[str] = set()
    while waiting:
        name = waiting.pop()
        seen.add(name)
        if (boost / name).is_file():
            _redirect(boost / name, include / _COPY.decode() / name.removeprefix("boost/"))
            waiting |= _mentioned(boost / name) - seen
    for header in public:
        _redirect(header, header)


if __name__ == "__main__":
    bundle(sys.argv[1], Path(sys.argv[2]), Path(sys.argv[3]))
