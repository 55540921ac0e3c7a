# SPDX-License-Identifier: GPL-2.0-only
"""The README and the manual say what the code does."""

import hashlib
import os
import re
import shutil
import subprocess
from textwrap import dedent

import pytest

from pages import PROGRAMS, ROOT, check_output, read_readme_commands, read_steps, run

MAIN_PROGRAMS = ("coded-broadcast-slotted", "coded-broadcast-wifi")


def read(page):
    return (ROOT / "doc" / page).read_text()


@pytest.fixture
def folder(tmp_path):
    """A folder to run quickstart in. It uses the build under test, since a new one is slow."""
    cache = PROGRAMS.parent / "CMakeCache.txt"
    named = re.compile(r"^CODED_BROADCAST_NS3_CORE:STRING=(?!.*/pypi-ns3/).", re.MULTILINE)
    wanted = bool(os.environ.get("CODED_BROADCAST_NS3"))
    if not cache.exists() or bool(named.search(cache.read_text())) != wanted:
        pytest.skip("quickstart would configure this build for another ns-3")
    return tmp_path


@pytest.fixture
def restored_build(folder):
    """The tutorial links a scheme into the main programs. Take it out again, also on a failure."""

    def build():
        run([f"utils/quickstart run {name} --check" for name in MAIN_PROGRAMS], folder)
        return [hashlib.sha256((PROGRAMS / name).read_bytes()).digest() for name in MAIN_PROGRAMS]

    before = build()
    yield
    assert build() == before


def follow(page, folder):
    steps = read_steps(page)
    assert steps
    for step, output in zip(steps, run([step.command for step in steps], folder), strict=True):
        check_output(step, output)


@pytest.mark.usefixtures("restored_build")
def test_the_tutorial_works_as_printed(folder):
    follow("tutorial.rst", folder)
    assert (folder / "results/neediest/served.png").read_bytes().startswith(b"\x89PNG")


def test_the_build_finds_the_readers_own_program(tmp_path):
    """Step 4 adds a file to examples/, so this uses a copy of the module. It compiles nothing."""
    module, build = tmp_path / "module", tmp_path / "build"
    for name in ("cmake", "examples", "helper", "model", "test"):
        shutil.copytree(ROOT / name, module / name)
    shutil.copy(ROOT / "CMakeLists.txt", module)
    cache = (PROGRAMS.parent / "CMakeCache.txt").read_text()
    ns3 = re.findall(r"^(?:CODED_BROADCAST_NS3_CORE|ns3_DIR):.*", cache, re.MULTILINE)
    settings = [f"-D{line}" for line in ns3]
    subprocess.run(["cmake", "-S", module, "-B", build, "-G", "Ninja", *settings], check=True)

    (name,) = re.findall(r"copy the file to ``examples/(.+?)\.cc``", read("tutorial.rst"))
    shutil.copy(module / "examples/coded-broadcast-minimal.cc", module / f"examples/{name}.cc")
    subprocess.run(["ninja", "-C", build, "build.ninja"], check=True)
    link = subprocess.check_output(["ninja", "-C", build, "-t", "commands", "-s", f"bin/{name}"])
    assert f"{name}.cc.o".encode() in link
    assert b"libcoded-broadcast" in link


def test_the_readme_delivers_a_file_to_every_user(folder):
    # Of its other commands, one runs these tests and the rest need an ns-3 tree.
    commands = [line for line in read_readme_commands() if line.startswith("utils/quickstart run")]
    run(commands, folder)
    flags = dict(re.findall(r"--(\w+)=(\S+)", commands[0]))
    copies = [path.read_bytes() for path in (folder / flags["outputDir"]).iterdir()]
    assert copies == [(ROOT / flags["input"]).read_bytes()] * int(flags["users"])


def test_the_worked_example_is_what_gh_sends(folder):
    follow("worked-example.rst", folder)
    text = read("worked-example.rst")
    told = re.findall(r"In (slot \d) the source sends (.+? = \d+)", text)
    shown = read_steps("worked-example.rst")[0].shown
    assert [f"{slot}: {packet}" for slot, packet in told] == shown[3:5]
    sums = re.findall(r"([01]{4})\s+\+\s+([01]{4})\s+=\s+([01]{4})", text)
    assert len(sums) == 5
    assert all(int(a, 2) ^ int(b, 2) == int(total, 2) for a, b, total in sums)


def test_the_attribute_tables_are_current(folder):
    command = "utils/quickstart run coded-broadcast-attributes"
    assert read("attributes.rst") == run([command], folder)[0], f"{command} > doc/attributes.rst"


@pytest.mark.parametrize("program", MAIN_PROGRAMS)
def test_every_flag_and_column_is_described(folder, program):
    start = f"utils/quickstart run {program} --users=1 --runs=1"
    usage, *tables = run([f"{start} --help", f"{start} --csv=-", f"{start} --userCsv=-"], folder)
    flags = re.findall(r"^ +(--\w+):", usage.split("General Arguments:")[0], re.MULTILINE)
    columns = [column for table in tables for column in table.splitlines()[0].split(",")]
    assert "--users" in flags
    assert [flag for flag in flags if f"``{flag}``" not in read("programs.rst")] == []
    assert [column for column in columns if f"``{column}``" not in read("results.rst")] == []


def test_the_stream_program_is_described(folder):
    start = "utils/quickstart run coded-broadcast-stream --users=1 --duration=1"
    usage, table = run([f"{start} --help", f"{start} --csv=-"], folder)
    flags = re.findall(r"^ +(--\w+):", usage.split("General Arguments:")[0], re.MULTILINE)
    text = read("streams.rst") + read("programs.rst")
    assert "--video" in flags
    assert [flag for flag in flags if f"``{flag}``" not in text] == []
    columns = table.splitlines()[0].split(",")
    assert [column for column in columns if f"``{column}``" not in read("streams.rst")] == []


def test_the_code_in_the_manual_is_that_of_its_files():
    checked = set()
    for page in ROOT.glob("doc/*.rst"):
        text = page.read_text()
        assert "literalinclude" not in text, f"{page.name} must be readable as text"
        blocks = re.findall(r"^\.\. From (\S+)\n.+\n\n((?:   .*\n|\n)+)", text, re.MULTILINE)
        assert len(blocks) == text.count("\n.. From "), page.name
        for name, block in blocks:
            shown = dedent(block).strip().splitlines()
            lines = (ROOT / name).read_text().splitlines()
            parts = ("\n".join(lines[first : first + len(shown)]) for first in range(len(lines)))
            assert shown in (dedent(part).splitlines() for part in parts), (page.name, name)
            checked.add(name)
    assert "examples/coded-broadcast-minimal.cc" in checked


def test_the_chapter_for_the_model_library_stands_alone():
    assert not re.search(":(doc|ref|term):", read("coded-broadcast.rst"))


def test_every_listed_example_exists():
    names = [path.stem for path in ROOT.glob("examples/coded-broadcast-*.cc")]
    listed = re.findall(r"^``(coded-broadcast-[a-z-]+)``", read("programs.rst"), re.MULTILINE)
    assert set(listed) <= set(names)
    assert len(listed) > 2


def test_every_public_class_is_listed():
    headers = [
        path
        for folder in ("model", "helper")
        for prefix in ("nc-", "coded-broadcast-")
        for path in (ROOT / folder).rglob(f"{prefix}*.h")
    ]
    definition = re.compile(r"^(?:class|struct|enum class|enum) (\w+)[^;\n]*$", re.MULTILINE)
    names = [
        name for path in headers for name in (path.name, *definition.findall(path.read_text()))
    ]
    assert "CodedBroadcastRelay" in names
    assert [name for name in names if f"``{name}``" not in read("classes.rst")] == []
