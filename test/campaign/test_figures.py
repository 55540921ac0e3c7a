# SPDX-License-Identifier: GPL-2.0-only
"""The definitions that come with the tool."""

from pathlib import Path

import pandas as pd

from campaign.figures import figure_specs
from support import UTILS


def test_all_thirteen_figures_are_drawn_and_share_their_runs(cli, programs):
    outcome = cli("figures", f"--programs={programs}", "--runs=1", "--jobs=2")
    assert outcome.status == 0, outcome.err

    out = Path("results/figures")
    for suffix, magic in (("png", b"\x89PNG"), ("pdf", b"%PDF")):
        pictures = sorted(out.glob(f"*.{suffix}"))
        assert [int(path.name[:2]) for path in pictures] == list(range(1, 14))
        assert all(path.read_bytes().startswith(magic) for path in pictures)
    markers = pd.concat(pd.read_csv(path) for path in out.glob("*.means.csv"))
    assert (markers["used"] == 1).all()

    rows = pd.concat(pd.read_csv(out / f"{path.stem}.csv") for path in figure_specs(1))
    assert len(list(out.glob("points/*/runs-*"))) == rows["point"].nunique() < len(rows)


def test_costly_figures_keep_their_share_of_the_runs():
    def runs(count):
        specs = {path.stem: spec.runs for path, spec in figure_specs(count).items()}
        return specs["users"], specs["users-payload"]

    assert [runs(3000), runs(600), runs(30), runs(2)] == [(3000, 150), (600, 30), (30, 5), (2, 2)]


def test_sample_runs(cli, programs):
    sample = UTILS / "campaign" / "definitions" / "sample.toml"
    outcome = cli("run", sample, f"--programs={programs}", "--runs=2", "--jobs=2")
    assert outcome.out.split() == ["results/sample/sample.csv", "results/sample/loss.png"]
    assert len(pd.read_csv("results/sample/sample.csv")) == 3 * 4 * 2
