# SPDX-License-Identifier: GPL-2.0-only
"""utils/quickstart on other systems, and with an ns-3 tree that the user names."""

import os
import re
from functools import partial

import pytest

from fake_system import ROOT, System, write

RUN = ("run", "coded-broadcast-wifi")


@pytest.fixture
def machine(tmp_path):
    return partial(System, tmp_path.resolve())


def printed(done):
    """The version and standard, the Wi-Fi library, the further schemes, and the arguments."""
    assert done.returncode == 0, done.stderr
    return done.stdout.splitlines()


def refusal(done):
    assert (done.returncode, done.stdout) == (1, "")
    return done.stderr


def snapshot(folder):
    return {path: path.lstat().st_mtime_ns for path in (folder, *folder.rglob("*"))}


@pytest.mark.parametrize(
    ("kind", "packaged", "found"),
    [("debian", "3.37-2", "ns-3.37 C++17"), ("mint", "1:3.41-1build1", "ns-3.41 C++20")],
)
def test_packaged_ns3_is_installed_once(machine, kind, packaged, found):
    system = machine(kind, packaged)
    assert printed(system.quickstart(*RUN, "--input=a b")) == [
        found,
        "installed",
        "",
        "--input=a b",
    ]
    log = system.log()
    assert "libns3-dev" in log
    assert system.quickstart(*RUN).stderr == ""
    assert system.log() == log


@pytest.mark.parametrize(("kind", "packaged"), [("ubuntu", "3.35+dfsg-1"), ("fedora", "(none)")])
def test_ns3_is_fetched_from_pypi_once_it_can_be_reached(machine, kind, packaged):
    system = machine(kind, packaged)
    assert "export CODED_BROADCAST_NS3=" in refusal(system.quickstart(*RUN))
    system.connect_to_pypi()
    fetched = ["ns-3.44 C++20", str(system.build / "pypi-ns3/ns3/lib64/libns3.44-wifi.so")]
    assert printed(system.quickstart(*RUN))[:2] == fetched
    log = system.log()
    assert re.search(r" ns3==3\.44\S*$", log, re.MULTILINE)
    assert "libns3-dev" not in log
    assert system.quickstart(*RUN).stderr == ""
    assert system.log() == log
    assert printed(system.quickstart(*RUN, NS3=system.make_tree("3.48")))[0] == "ns-3.48 C++23"
    assert printed(system.quickstart(*RUN))[:2] == fetched


def test_too_old_a_package_is_not_installed_and_the_advice_works(machine):
    system = machine("ubuntu", "3.35+dfsg-1ubuntu1", processor="aarch64")
    system.connect_to_pypi()
    advice = refusal(system.quickstart(*RUN))
    assert "package is ns-3.35, which is too old" in advice
    assert "--branch=ns-3.44" in advice
    assert "export CODED_BROADCAST_NS3=" in advice
    assert printed(system.quickstart(*RUN, NS3=system.make_tree("3.44")))[0] == "ns-3.44 C++20"
    assert "libns3-dev" not in system.log()


@pytest.mark.parametrize(
    ("kind", "tools"),
    [
        ("fedora", "dnf install gcc-c++ cmake ninja-build boost-devel"),
        ("rocky", "dnf install"),
        ("macos", "brew install cmake ninja boost"),
        ("arch", "install a C++17 compiler, CMake, Ninja and the Boost headers"),
    ],
)
def test_advice_fits_the_system(machine, kind, tools):
    system = machine(kind, "3.37-2", processor="arm64")
    on_ns3 = refusal(system.quickstart(*RUN))
    assert "export CODED_BROADCAST_NS3=" in on_ns3
    system.remove("ninja")
    on_tools = refusal(system.quickstart(*RUN))
    assert "ninja is missing" in on_tools
    assert tools in on_tools
    assert not re.search(r"apt|lib\w+-dev", (on_ns3 + on_tools).replace(str(system.home), ""))
    assert system.log() == ""


@pytest.mark.parametrize(
    ("version", "standard"), [("3.37", 17), ("3.45", 20), ("3.46.1", 23), ("3.dev", 23)]
)
def test_ns3_that_the_user_installs_replaces_one_that_is_too_old(machine, version, standard):
    system = machine("fedora")
    system.install_ns3("3.36.1")
    assert "no ns-3.37 or later" in refusal(system.quickstart(*RUN))
    system.install_ns3(version, prefix="root/usr/local")
    assert printed(system.quickstart(*RUN))[0] == f"ns-{version} C++{standard}"


@pytest.mark.parametrize(
    ("version", "ending", "output", "standard"),
    [
        ("3.37", "-debug.so", "build", 17),
        ("3.46.1", ".so", "elsewhere", 23),
        ("3-dev", "-default.dylib", "build", 23),
    ],
)
def test_built_tree_is_used_and_not_changed(machine, version, ending, output, standard):
    system = machine("macos")
    tree = system.make_tree(version, ending, output)
    before = snapshot(tree)
    assert printed(system.quickstart(*RUN, NS3=tree.name))[:2] == [
        f"ns-{version} C++{standard}",
        str(tree / output / "lib" / f"libns{version}-wifi{ending}"),
    ]
    assert snapshot(tree) == before


@pytest.mark.parametrize(("minor", "ending", "standard"), [(37, "-debug.so", 17), (45, ".so", 20)])
def test_tree_from_debians_source_package_is_used(machine, minor, ending, standard):
    system = machine("debian")
    tree = system.make_tree(f"3.{minor}", ending)
    for library in list((tree / "build" / "lib").iterdir()):
        link = library.with_name(library.name.replace(f"3.{minor}", "3"))
        link.symlink_to(library.rename(f"{link}.{minor}"))
    assert printed(system.quickstart(*RUN, NS3=tree))[:2] == [
        f"ns-3.{minor} C++{standard}",
        str(tree / "build" / "lib" / f"libns3-wifi{ending}"),
    ]


@pytest.mark.parametrize("built", ["", "-debug.so"], ids=["not built", "built without Wi-Fi"])
def test_missing_libraries_are_built_outside_the_tree(machine, built):
    system = machine("fedora")
    tree = system.make_tree("3-dev", built, modules="core network")
    before = snapshot(tree)
    found, wifi, _ = printed(system.quickstart(*RUN, NS3=tree))
    assert found == "ns-3-dev C++23"
    assert wifi.startswith(str(system.build))
    assert snapshot(tree) == before
    assert system.quickstart(*RUN, NS3=tree).stderr == ""


def test_latest_whole_profile_of_the_trees_version_is_used(machine):
    system = machine("arch")
    system.make_tree("3.43", "-default.so")
    system.make_tree("3.44", "-default.so", modules="core")
    system.make_tree("3.44", "-debug.so")
    tree = system.make_tree("3.44", "-optimized.so")
    for older, newer in (("debug", "optimized"), ("optimized", "debug")):
        os.utime(tree / f"build/lib/libns3.44-core-{older}.so", (0, 0))
        os.utime(tree / f"build/lib/libns3.44-core-{newer}.so", (9, 9))
        assert printed(system.quickstart(*RUN, NS3=tree))[1].endswith(f"3.44-wifi-{newer}.so")


def test_build_follows_the_environment(machine):
    system = machine("debian", "3.37-2")
    tree = system.make_tree("3.48", ".so")
    schemes = [write(system.home / name) for name in ("a b.cc", "-c.cc")]
    found = printed(system.quickstart(*RUN, NS3=tree, SCHEMES="a b.cc:-c.cc"))
    assert (found[0], found[2]) == ("ns-3.48 C++23", f"{schemes[0]};{schemes[1]}")
    assert "libns3-dev" not in system.log()
    assert printed(system.quickstart(*RUN)) == ["ns-3.37 C++17", "installed", ""]
    assert 'no file "d.cc"' in refusal(system.quickstart(*RUN, SCHEMES="d.cc"))


def test_wrong_tree_is_refused(machine):
    system = machine("debian", "3.37-2")
    assert '"absent" is not an ns-3 tree' in refusal(system.quickstart(*RUN, NS3="absent"))
    for version in ("3.36.1", "3.9"):
        done = system.quickstart(*RUN, NS3=system.make_tree(version, ".so"))
        assert f"is ns-{version}, and the module needs ns-3.37 or later" in refusal(done)


def test_links_to_the_script_and_a_new_relative_build_folder_work(machine):
    system = machine("macos")
    system.install_ns3("3.44")
    (system.home / "first").symlink_to("my module/utils/quickstart")
    (system.home / "bin/second").symlink_to(system.home / "first")
    printed(system.quickstart(*RUN, script=system.home / "bin/second", BUILD="new/build"))
    assert (system.home / "new/build/bin/coded-broadcast-wifi").exists()


def test_every_command_works_with_a_tree_and_every_folder_of_tests_is_run(machine):
    system = machine("macos")
    quickstart = partial(system.quickstart, NS3=system.make_tree("3.48", "-default.dylib"))
    for name in ("new/test_a.py", "other/test_b.py", "data/support.py"):
        write(system.module / "test" / name)
    assert printed(quickstart("test"))[-1] == "3 passed, 0 failed"
    assert re.findall(r"-m pytest -q test/(\w+)", system.log()) == ["new", "other"]
    printed(quickstart("figures"))
    printed(quickstart("campaign", "a.toml"))
    for command in ("figures", "run a.toml"):
        assert f"-m campaign {command} --programs={system.build}/bin\n" in system.log()


@pytest.mark.parametrize(("kind", "advice"), [("macos", "brew install"), ("rocky", "dnf install")])
def test_too_old_a_python_is_passed_over(machine, kind, advice):
    system = machine(kind)
    system.install_ns3("3.44")
    system.add_python("python3", too_old=True)
    assert f"{advice} python" in refusal(system.quickstart("figures"))
    system.add_python("python3.12")
    printed(system.quickstart("figures"))
    assert "python3.12 -m venv" in system.log()


def test_scripts_use_nothing_that_came_after_bash_3():
    newer = r"mapfile|readarray|coproc|(declare|local) -[Agn]|\$\{\w+(,|\^|@)|\|&|&>>|;;?&|\[\[ -v"
    for script in (ROOT / "utils" / "quickstart", *ROOT.glob("utils/*.bash")):
        assert not re.search(newer, script.read_text()), script
