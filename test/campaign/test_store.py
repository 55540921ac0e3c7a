# SPDX-License-Identifier: GPL-2.0-only
"""The results folder: its format, and keeping different settings apart."""

import json
import shutil
import sys
from pathlib import Path

import pandas as pd
import pytest

from campaign.plan import make_plan
from campaign.program import SLOTTED, load_program
from campaign.spec import read_spec
from campaign.store import Store, open_for_writing
from support import SWEEP, results

# Never regenerate this folder: it stands for the ones that users already have.
FORMAT_1 = Path(__file__).parent / "format-1"


@pytest.fixture
def old(folder):
    return shutil.copytree(FORMAT_1, folder / "old")


def test_format_1_is_read_without_the_programs(cli, old):
    assert cli("plot", old / "sweep.toml", f"--out={old}").status == 0
    table = pd.read_csv(old / "sweep.csv", dtype=str)
    assert table[["scheme", "run", "completion"]].values.tolist() == [
        ["gh", "1", "12"],
        ["gh", "2", "14"],
        ["gh", "3", "19"],
    ]
    settings = table[["seed", "packets", "loss", "module_version", "ns3_version"]]
    assert settings.drop_duplicates().values.tolist() == [["7", "8", "0.3", "1.0.0", "3.36"]]
    assert pd.read_csv(old / "completion.means.csv")["mean"].tolist() == [15]


@pytest.mark.parametrize("axis", ['x = "packets"', 'y = "completion"'])
def test_column_that_an_old_folder_lacks_is_named(cli, old, axis):
    path = old / "sweep.toml"
    path.write_text(path.read_text().replace(axis, f'{axis[0]} = "user_completion"'))
    outcome = cli("plot", path, f"--out={old}")
    assert outcome.status == 1
    assert f"{old}, made by coded-broadcast 1.0.0 on ns-3 3.36, has no " in outcome.err
    assert "user_completion" in outcome.err


def test_format_1_is_written(tmp_path):
    build = Store(FORMAT_1).builds[SLOTTED]
    (point,) = make_plan(FORMAT_1 / "sweep.toml", read_spec(FORMAT_1 / "sweep.toml"), build).points
    (batch,) = FORMAT_1.glob("points/*/runs-1-2.csv")
    with open_for_writing(tmp_path) as store:
        store.admit(SLOTTED, build)
        store.save(point, range(1, 3), batch.read_text())

    for path in (FORMAT_1 / "results.json", batch.with_name("point.json"), batch):
        assert (tmp_path / path.relative_to(FORMAT_1)).read_text() == path.read_text()


def test_newer_format_is_refused(cli, old):
    (old / "results.json").write_text(json.dumps({"format": 2}))
    outcome = cli("plot", old / "sweep.toml", f"--out={old}")
    assert outcome.status == 1
    assert "has format 2" in outcome.err


@pytest.mark.parametrize("pattern", ["results.json", "points/*/runs-1-2.csv"])
def test_truncated_file_is_named(cli, old, pattern):
    (path,) = old.glob(pattern)
    path.write_text(path.read_text()[:-3])
    outcome = cli("plot", old / "sweep.toml", f"--out={old}")
    assert outcome.status == 1
    assert str(path) in outcome.err


def test_other_versions_are_refused(run, old):
    outcome = run(SWEEP, out=old)
    assert outcome.status == 1
    assert "holds results of coded-broadcast 1.0.0 on ns-3 3.36" in outcome.err
    assert (old / "results.json").read_text() == (FORMAT_1 / "results.json").read_text()


def test_rebuilt_library_is_refused(run, spy, folder):
    library = folder / "lib" / "libcoded-broadcast.so"
    library.parent.mkdir()
    library.write_text("a scheme")
    assert run(SWEEP, "--runs=1", programs=spy.folder).status == 0
    library.write_text("a better scheme")
    outcome = run(SWEEP, programs=spy.folder)
    assert outcome.status == 1
    assert "holds results of another build" in outcome.err


@pytest.fixture
def ns3_library(folder, programs, monkeypatch):
    """A copy of one of ns-3's libraries, which the programs load in place of the original."""
    if sys.platform != "linux":
        pytest.skip("needs LD_PRELOAD")
    (original,) = [
        name for name in load_program(SLOTTED, programs).files if "-core" in Path(name).name
    ]
    monkeypatch.setenv("LD_PRELOAD", f"./{Path(original).name}")
    return Path(shutil.copy(original, folder))


def rebuild(library):
    with library.open("ab") as file:
        file.write(b"\0")


@pytest.mark.parametrize("program", ["slotted", "wifi"])
def test_changed_ns3_is_refused(run, ns3_library, program):
    assert run(SWEEP, "--runs=1").status == 0
    ns3_library.touch()
    assert run(SWEEP, "--runs=2").status == 0
    rebuild(ns3_library)
    outcome = run(SWEEP.replace("slotted", program))
    assert outcome.status == 1
    assert f"holds results of another build of {ns3_library.name}" in outcome.err


def test_ns3_that_changes_half_way_stops_the_campaign(run, spy, ns3_library):
    spy.before_simulating(f"echo >> {ns3_library.name}")
    outcome = run(SWEEP, "--jobs=1", programs=spy.folder)
    assert outcome.status == 1
    assert f"{ns3_library.name} on " in outcome.err
    assert len(spy.simulated()) == 2


def test_folder_that_records_no_libraries_resumes_and_then_records_them(run, spy, ns3_library):
    run(SWEEP, "--runs=1", programs=spy.folder)
    manifest = json.loads(Path("out/results.json").read_text())
    del manifest["programs"][SLOTTED]["libraries"]
    Path("out/results.json").write_text(json.dumps(manifest))
    spy.forget()

    outcome = run(SWEEP, "--runs=2", programs=spy.folder)
    assert outcome.status == 0
    assert "does not record which ns-3 libraries" in outcome.err
    assert spy.simulated() == [("gh", 2), ("rlnc", 2)]
    rebuild(ns3_library)
    assert "another build of" in run(SWEEP, programs=spy.folder).err


@pytest.mark.parametrize("changed", ["seed = 2\n" + SWEEP, SWEEP + "loss = 0.6\n"])
def test_changed_settings_reuse_nothing(run, changed):
    run(SWEEP)
    before = results()
    run(changed)
    after = results()
    assert len(after) == 12
    assert set(after["point"]).isdisjoint(before["point"])
    assert after["bound"].tolist() != before["bound"].tolist()


def test_input_is_found_beside_the_campaign_and_known_by_its_contents(tmp_path):
    path = tmp_path / "sweep.toml"
    path.write_text(SWEEP + 'lossTrace = "traces"\n')
    (tmp_path / "traces").mkdir()

    def point_with(trace):
        (tmp_path / "traces" / "user-1").write_text(trace)
        return make_plan(path, read_spec(path), Store(FORMAT_1).builds[SLOTTED]).points[0]

    assert point_with("0110").key == point_with("0110").key != point_with("0111").key
    assert f"--lossTrace={tmp_path / 'traces'}" in point_with("0").command(Path("x"), range(1))
