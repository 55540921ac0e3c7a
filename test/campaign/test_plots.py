# SPDX-License-Identifier: GPL-2.0-only
"""Means, intervals and what is drawn, from made-up runs."""

from pathlib import Path

import pandas as pd
import pytest

from campaign.drawing import draw
from campaign.plan import make_plan
from campaign.program import SLOTTED, Build
from campaign.report import caveats, summarise
from campaign.spec import Spec

DEFAULTS = {"scheme": "gh", "users": "4", "loss": "0.3", "feedback": "auto"}


def picture(grid, runs_of, cases=(), **plot):
    """Plot three runs a point; `runs_of(flags)` gives the cells that matter to the test."""
    plot = {"name": "p", "x": "users", "y": "completion", **plot}
    spec = Spec(program=SLOTTED, runs=3, grid=grid, case=list(cases), plot=plot)
    plan = make_plan(Path("sweep.toml"), spec, Build(versions={}, digest="", defaults=DEFAULTS))
    table = pd.DataFrame(
        {"point": point.key, **point.flags, "decoded": point.flags["users"], **cells}
        for point in plan.points
        for cells in runs_of(point.flags)
    ).astype(str)
    summary = summarise(plan, spec.plot[0], table)
    figure = draw(plan, spec.plot[0], summary, caveats(plan, spec.plot[0], summary))
    figure.draw_without_rendering()
    return summary, figure


def completions(*values):
    return lambda flags: [{"completion": value, "bound": flags["users"]} for value in values]


def legend(figure):
    return [text.get_text() for text in figure.axes[-1].get_legend().get_texts()]


def lines(figure):
    return {bars.get_label(): bars.lines[0] for bars in figure.axes[0].containers}


def test_bars_are_students_95_percent_interval_and_axes_are_labelled():
    _, figure = picture({"users": [100, 20]}, completions(10, 12, 14))
    (axes,) = figure.axes
    line, _, (bars,) = axes.containers[0].lines
    assert line.get_xydata().tolist() == [[20, 12], [100, 12]]
    half_width = 4.3027 * 2 / 3**0.5
    assert bars.get_segments()[0][:, 1] == pytest.approx([12 - half_width, 12 + half_width], 1e-4)
    assert (axes.get_xlabel(), axes.get_ylabel()) == ("Users, K", "Completion time (packets)")


def test_unfinished_runs_are_left_out_and_flagged():
    def runs(flags):
        return [{"completion": 10}, {"completion": 12}, {"completion": 900, "decoded": 3}]

    summary, figure = picture({"users": 4}, runs)
    assert summary[["mean", "used", "unfinished"]].values.tolist() == [[11, 2, 1]]
    assert "Unfinished or missing runs" in legend(figure)
    assert "gh: 1 of 3 runs left out, as some user did not decode" in figure.get_supxlabel()

    summary, figure = picture({"users": 4}, runs, keep_unfinished=True)
    assert summary["mean"].tolist() == pytest.approx([922 / 3])
    assert "Unfinished or missing runs" in legend(figure)
    assert "gh: 1 of 3 runs kept, though some user did not decode" in figure.get_supxlabel()

    summary, _ = picture({"users": 4}, runs, y="decoded")
    assert summary["mean"].tolist() == pytest.approx([11 / 3])


@pytest.mark.parametrize("x", ["users", "scheme", "completion"])
def test_point_with_no_finished_run_is_flagged(x):
    runs = [{"completion": "", "decoded": 0}] * 3
    grid = {"users": 4, "scheme": "gh"}
    summary, figure = picture(grid, lambda flags: runs, x=x, log=[x, "completion"])
    assert summary["mean"].isna().all()
    assert "3 of 3 runs left out" in figure.get_supxlabel()


def test_missing_runs_are_flagged():
    def runs(flags):
        return [{"completion": 10}] if flags["users"] == "4" else []

    summary, figure = picture({"users": [4, 5]}, runs)
    assert summary["missing"].tolist() == [2, 3]
    assert "5 of 6 runs left out, as they failed or were not run" in figure.get_supxlabel()


def test_empty_cell_is_not_a_zero():
    summary, figure = picture({"users": 4}, completions(4, "", 6))
    assert summary[["mean", "used"]].values.tolist() == [[5, 2]]
    assert legend(figure) == ["GH"]


def test_other_swept_flags_get_their_own_curves():
    grid = {"users": [4, 5], "loss": [0.1, 0.2]}

    def runs(flags):
        return [{"completion": flags["loss"]}] * 3

    drawn = lines(picture(grid, runs)[1])
    assert list(drawn) == ["GH (loss=0.1)", "GH (loss=0.2)"]
    low, high = drawn.values()
    assert [*low.get_ydata(), *high.get_ydata()] == pytest.approx([0.1, 0.1, 0.2, 0.2])
    assert low.get_color() == high.get_color()
    assert low.get_linestyle() != high.get_linestyle()

    _, figure = picture(grid, runs, where={"loss": 0.2})
    assert legend(figure) == ["GH"]
    assert "loss=0.2" in figure.get_supxlabel()


def test_label_replaces_the_flags_that_set_a_case_apart():
    cases = [{"label": "acks", "feedback": "ack"}, {"scheme": "rlnc", "feedback": "done"}]
    _, figure = picture({"users": 4}, completions(1, 2, 3), cases)
    assert legend(figure) == ["GH (acks)", "RLNC (feedback=done)"]


def test_each_scheme_keeps_its_own_colour_and_marker():
    def looks(schemes):
        _, figure = picture({"users": 4, "scheme": schemes}, completions(1, 2, 3))
        return {name: (line.get_color(), line.get_marker()) for name, line in lines(figure).items()}

    built_in = [
        "gh",
        "oh",
        "gh-sbes",
        "fh-sbes",
        "hedged",
        "sparse",
        "rlnc",
        "chunked",
        "lt",
        "idnc",
        "arq",
    ]
    every = looks([*built_in, "ns3::Mine", "ns3::Yours"])
    assert [len(set(column)) for column in zip(*every.values(), strict=True)] == [13, 13]
    assert looks(["lt", "ns3::Mine"]) == {"LT": every["LT"], "Mine": every["Mine"]}


def test_shared_bound_is_drawn_once():
    _, figure = picture({"users": [4, 5], "scheme": ["gh", "lt"]}, completions(7, 8, 9), bound=True)
    (bound,) = [line for line in figure.axes[0].lines if line.get_label() == "Lower bound"]
    assert bound.get_xydata().tolist() == [[4, 4], [5, 5]]


def test_each_panel_gets_its_own_bound():
    cells = {"sent": 9, "transfer_bound": 8, "user_completion": 7, "user_bound": 6, "delay": 2}
    panels = ["sent", "user_completion", "delay"]
    _, figure = picture({"users": 4}, lambda flags: [cells] * 3, y=panels, bound=True)
    assert [
        [line.get_ydata()[0] for line in axes.lines if line.get_label() == "Lower bound"]
        for axes in figure.axes
    ] == [[8], [6], []]


def test_column_or_word_can_be_on_the_x_axis():
    grid = {"scheme": ["gh", "lt"]}
    summary, _ = picture(grid, completions(7, 8, 9), x="bound")
    assert summary[["x", "x_ci95", "mean"]].values.tolist() == [[4, 0, 8]] * 2
    _, figure = picture(grid, completions(7, 8, 9), x="scheme")
    assert [label.get_text() for label in figure.axes[0].get_xticklabels()] == ["gh", "lt"]


@pytest.mark.parametrize(("value", "scale"), [(1, "log"), (0, "linear")])
def test_log_axis_hides_no_zero(value, scale):
    _, figure = picture({"users": 4}, completions(value, value, value), log="completion")
    assert figure.axes[0].get_yscale() == scale
