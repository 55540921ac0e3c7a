# SPDX-License-Identifier: GPL-2.0-only

import shutil
import tempfile
from pathlib import Path

import pytest

from shark import Shark, run


@pytest.fixture(scope="session")
def shark():
    if not shutil.which("tshark"):
        pytest.skip("tshark is not installed")
    with tempfile.TemporaryDirectory() as home:
        yield Shark(Path(home))


@pytest.fixture(scope="session")
def invented():
    return [bytes.fromhex(line) for line in run("wireshark-invent").stdout.split()]
