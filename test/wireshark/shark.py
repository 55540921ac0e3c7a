# SPDX-License-Identifier: GPL-2.0-only
"""Runs tshark with the dissector, and the C++ programs that it is compared with.

A message is a dict. Its keys are the names of its fields without "codedbroadcast.", and each value
is a list of numbers or of bytes, since a field may repeat.
"""

import os
import shutil
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
PROGRAMS = Path(os.environ.get("CODED_BROADCAST_PROGRAMS", ROOT / "build/bin")).resolve()
PREFIX = "codedbroadcast."
NOTES = {"malformed", "cut", "surplus"}
STREAM_PACKET, STREAM_REPORT, DATA_PACKET, REPORT = 0xCB, 0xCC, 0xCD, 0xCE
NOBODY = 65534


def run(program, *flags, **options):
    if not (PROGRAMS / program).exists():
        pytest.skip(f"{program} has not been built in {PROGRAMS}")
    command = [PROGRAMS / program, *flags]
    done = subprocess.run(command, capture_output=True, text=True, check=False, **options)
    assert done.returncode == 0, done.stderr
    return done


@dataclass
class Frame:
    message: dict  # empty if the dissector has left the frame alone
    notes: set
    info: str
    datagram: bytes  # as Wireshark's own UDP dissector has found it


class Shark:
    """tshark with its default settings, and with a copy of the dissector in `home`."""

    def __init__(self, home):
        self._home = home
        self._script = shutil.copy(ROOT / "utils/wireshark/coded-broadcast.lua", home)
        self._identity = {}
        self.types = self._list_fields()
        if not self.types and os.geteuid() == 0:
            # Some versions ignore a script, in silence, unless an ordinary user runs them.
            for path in (home, self._script):
                os.chown(path, NOBODY, NOBODY)
            self._identity = {"user": NOBODY, "group": NOBODY, "extra_groups": []}
            self.types = self._list_fields()
        assert self.types, "tshark has not loaded the dissector"

    def run(self, *options, capture=b""):
        with tempfile.NamedTemporaryFile(dir=self._home) as file:
            file.write(capture)
            file.flush()
            Path(file.name).chmod(0o644)
            reading = ["-n", "-r", file.name] if capture else []
            done = subprocess.run(
                ["tshark", *options, "-X", f"lua_script:{self._script}", *reading],
                env={"PATH": os.environ["PATH"], "HOME": str(self._home)},
                cwd=self._home,
                capture_output=True,
                text=True,
                errors="replace",
                check=False,
                **self._identity,
            )
        assert done.returncode == 0, done.stderr
        assert "Lua" not in done.stderr, done.stderr
        return done.stdout

    def dissect(self, capture, *options):
        """Return a Frame for each one in `capture`, which is the bytes of a pcap file."""
        others = ["_ws.lua.error", "_ws.col.Info", "udp.payload"]
        columns = [f"-e{name}" for name in others + [PREFIX + name for name in self.types]]
        frames = []
        for line in self.run("-Tfields", *columns, *options, capture=capture).split("\n")[:-1]:
            error, info, datagram, *cells = line.split("\t")
            assert not error, f"frame {len(frames) + 1} has a Lua error"
            found = {name: cell for name, cell in zip(self.types, cells, strict=True) if cell}
            message = self._parse(
                (name, text)
                for name in found.keys() - NOTES
                for text in found[name].replace("True", "1").replace("False", "0").split(",")
            )
            datagram = bytes.fromhex(datagram.split(",")[0])
            frames.append(Frame(message, found.keys() & NOTES, info, datagram))
        return frames

    def describe(self, datagrams):
        """Return the message that the module's C++ code finds in each, or None."""
        lines = run("wireshark-describe", input="".join(f"{d.hex()}\n" for d in datagrams)).stdout
        return [
            None if line == "malformed" else self._parse(pair.split("=") for pair in line.split())
            for line in lines.splitlines()
        ]

    def _parse(self, pairs):
        message = {}
        for name, text in pairs:
            value = bytes.fromhex(text) if self.types[name] == "FT_BYTES" else int(text, 0)
            message.setdefault(name, []).append(value)
        return message

    def _list_fields(self):
        rows = [line.split("\t") for line in self.run("-G", "fields").split("\n") if PREFIX in line]
        return {row[2].removeprefix(PREFIX): row[3] for row in rows}
