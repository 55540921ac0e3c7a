# SPDX-License-Identifier: GPL-2.0-only
"""What the package says of itself, and what its build says if something is missing."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]


def test_the_package_needs_what_the_campaign_tool_needs():
    needed = (ROOT / "utils/campaign/requirements.txt").read_text().splitlines()
    listed = re.findall(r"""^    (["'])(.+)\1,""", (ROOT / "pyproject.toml").read_text(), re.M)
    assert set(needed) - {name for _, name in listed} == {"pytest>=8.0"}


def test_the_version_is_the_same_everywhere(ns):
    import coded_broadcast

    assert f"\nversion: {coded_broadcast.__version__}\n" in (ROOT / "CITATION.cff").read_text()


@pytest.mark.usefixtures("installed")
def test_a_missing_compiler_is_named(tmp_path):
    done = subprocess.run(
        [sys.executable, "-m", "pip", "wheel", "--no-deps", "--wheel-dir", tmp_path, ROOT],
        env={**os.environ, "CXX": "absent++"},
        capture_output=True,
        text=True,
        check=False,
    )
    assert done.returncode != 0
    assert "the compiler absent++ is missing" in done.stdout + done.stderr


def test_a_boost_that_is_too_old_is_named(tmp_path):
    (tmp_path / "boost").mkdir()
    (tmp_path / "boost/dynamic_bitset.hpp").touch()
    (tmp_path / "boost/version.hpp").write_text("#define BOOST_VERSION 106600\n")
    script = ROOT / "cmake/dependencies.cmake"
    done = subprocess.run(
        ["cmake", f"-DCODED_BROADCAST_BOOST={tmp_path}", "-P", script],
        capture_output=True,
        text=True,
        check=False,
    )
    assert done.returncode != 0
    assert "needs the Boost headers, 1.71 or later" in done.stderr
