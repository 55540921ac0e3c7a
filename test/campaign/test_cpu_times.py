# SPDX-License-Identifier: GPL-2.0-only
"""CPU times on a machine whose speed drifts."""

from pathlib import Path

import pandas as pd
import pytest
from scipy import stats

from campaign.plan import make_plan
from campaign.program import SLOTTED, Build
from campaign.runner import missing_batches
from campaign.spec import Spec
from campaign.store import Store
from campaign.tables import estimate, tidy_table

BUILD = Build(versions={}, digest="", defaults={"users": "4"})


def plan_of(runs, y="decode_us", users=4, **keys):
    plot = {"name": "p", "x": "users", "y": y}
    spec = Spec(program=SLOTTED, runs=runs, grid={"users": users}, plot=plot, **keys)
    return make_plan(Path("sweep.toml"), spec, BUILD)


def stored(folder, *batches):
    """The table of one point, with each value as both a CPU time and a count."""
    plan = plan_of(sum(map(len, batches)))
    store = Store(folder)
    store.admit(SLOTTED, BUILD)
    first = 1
    for values in batches:
        runs = range(first, first + len(values))
        rows = pd.DataFrame({"run": runs, "decoded": 4, "decode_us": values, "row_ops": values})
        store.save(plan.points[0], runs, rows.to_csv(index=False))
        first = runs.stop
    return tidy_table(plan, store)


def half_width(values):
    low, high = stats.ttest_1samp(values, 0).confidence_interval()
    return (high - low) / 2


def test_interval_is_over_batches_for_times_and_over_runs_otherwise(tmp_path):
    table = stored(tmp_path, [9, 10, 11], [19, 20, 21], [11, 12, 13], [None] * 3)
    time, work = (estimate(table, column).iloc[0] for column in ("decode_us", "row_ops"))
    assert time["mean"] == work["mean"] == 14
    assert time["ci95"] == pytest.approx(half_width([10, 20, 12]))
    assert work["ci95"] == pytest.approx(half_width([9, 10, 11, 19, 20, 21, 11, 12, 13]))


def test_one_batch_gives_no_interval(tmp_path):
    time = estimate(stored(tmp_path, [0.1, 0.2, 0.7]), "decode_us").iloc[0]
    assert time["mean"] == pytest.approx(1 / 3)
    assert pd.isna(time["ci95"])


def batches_of(folder, *plans):
    return missing_batches(plans, {SLOTTED: None}, Store(folder))


def test_points_take_turns(tmp_path):
    batches = batches_of(tmp_path, plan_of(4, users=[2, 3], batch=2), plan_of(4, batch=1))
    order = [f"{batch.point.flags['users']}:{batch.runs.start}" for batch in batches]
    assert order == ["2:1", "3:1", "4:1", "4:2", "2:3", "3:3", "4:3", "4:4"]


@pytest.mark.parametrize(
    ("runs", "y", "count"),
    [(20, "decode_us", 1), (100, "encode_us", 4), (600, "decode_us", 12), (600, "weight", 3)],
)
def test_plotted_times_get_more_batches(tmp_path, runs, y, count):
    assert len(batches_of(tmp_path, plan_of(runs, y))) == count
