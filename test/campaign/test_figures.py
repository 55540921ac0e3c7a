# SPDX-License-Identifier: GPL-2.0-only
"""The definitions that come with the tool."""

from pathlib import Path

import pandas as pd

from campaign.figures import figure_specs
from campaign.plan import make_plan
from campaign.program import SLOTTED, WIFI, load_program
from campaign.runner import missing_batches
from campaign.store import Store
from campaign.vocabulary import shows_cpu_time
from support import UTILS


def thinned(spec):
    """Keep every scheme but only the far end of each sweep, and few users on Wi-Fi."""
    grid = {flag: values if flag == "scheme" else values[-1:] for flag, values in spec.grid.items()}
    if spec.program == WIFI:
        grid["users"] = ["3"]
    return spec.model_copy(update={"grid": grid})


def test_all_fourteen_figures_are_drawn(cli, programs, monkeypatch):
    monkeypatch.setattr(
        "campaign.__main__.figure_specs",
        lambda runs: {path: thinned(spec) for path, spec in figure_specs(runs).items()},
    )
    outcome = cli("figures", f"--programs={programs}", "--runs=1", "--jobs=2")
    assert outcome.status == 0, outcome.err

    out = Path("results/figures")
    for suffix, magic in (("png", b"\x89PNG"), ("pdf", b"%PDF")):
        pictures = sorted(out.glob(f"*.{suffix}"))
        assert [int(path.name[:2]) for path in pictures] == list(range(1, 15))
        assert all(path.read_bytes().startswith(magic) for path in pictures)
    markers = pd.concat(pd.read_csv(path) for path in out.glob("*.means.csv"))
    assert (markers["used"] == 1).all()


def test_figures_share_the_runs_of_equal_points(programs, tmp_path):
    loaded = {name: load_program(name, programs) for name in (SLOTTED, WIFI)}
    specs = figure_specs(1).items()
    plans = [make_plan(path, spec, loaded[spec.program].build) for path, spec in specs]
    wanted = [point.key for plan in plans for point in plan.points]
    made = [batch.point.key for batch in missing_batches(plans, loaded, Store(tmp_path))]
    assert sorted(made) == sorted(set(wanted))
    assert len(made) < len(wanted)


def test_costly_figures_keep_their_share_of_the_runs():
    def runs(count):
        specs = {path.stem: spec.runs for path, spec in figure_specs(count).items()}
        return specs["users"], specs["users-payload"]

    assert [runs(3000), runs(600), runs(30), runs(2)] == [(3000, 300), (600, 60), (30, 10), (2, 2)]


def test_every_processor_time_has_row_operations_beside_it():
    plots = [plot for spec in figure_specs(1).values() for plot in spec.plot]
    assert ["row_ops" in plot.y for plot in plots if shows_cpu_time(plot)] == [True] * 4


def test_sample_runs(cli, programs):
    sample = UTILS / "campaign" / "definitions" / "sample.toml"
    outcome = cli("run", sample, f"--programs={programs}", "--runs=2", "--jobs=2")
    assert outcome.out.split() == ["results/sample/sample.csv", "results/sample/loss.png"]
    assert len(pd.read_csv("results/sample/sample.csv")) == 3 * 4 * 2
