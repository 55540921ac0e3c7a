# SPDX-License-Identifier: GPL-2.0-only
"""The tidy table of runs, and the means and confidence intervals that plots show."""

import pandas as pd
from scipy.special import stdtrit

from .errors import CampaignError
from .plan import Plan
from .store import Store
from .vocabulary import CPU_TIMES

# These count the users that finished, so unfinished runs belong in their means.
_COUNTS_OF_USERS = ("decoded", "verified")


def tidy_table(plan: Plan, store: Store) -> pd.DataFrame:
    """A row for each stored run of the plan: its settings, then the program's own cells.

    The index, which is not written to the CSV, tells the batches of a point apart.
    """
    versions = store.builds[plan.spec.program].versions
    frames = []
    for point in plan.points:
        if rows := store.load(point, plan.runs):
            settings = {
                "point": point.key,
                "program": point.program,
                "module_version": versions.get("coded-broadcast", ""),
                "ns3_version": versions.get("ns-3", ""),
                "seed": str(point.seed),
                **point.flags,
            }
            batch_of = store.batch_of_runs(point)
            batches = [batch_of[int(row["run"])] for row in rows]
            frames.append(pd.DataFrame([settings | row for row in rows], index=batches))
    return pd.concat(frames) if frames else pd.DataFrame()


def estimate(table: pd.DataFrame, column: str, *, keep_unfinished: bool = False) -> pd.DataFrame:
    """For each point: a column's `mean`, its 95% half-width `ci95`, and the runs behind them.

    `used` counts the runs in the mean. It leaves out runs where the cell is empty and, unless
    asked to keep them, runs where some user did not decode, which `unfinished` counts.
    """
    batches = table.index.to_series(index=pd.RangeIndex(len(table)))
    table = table.reset_index(drop=True)
    decoded = table["decoded" if "decoded" in table else "users"]  # A stream has no end to reach.
    unfinished = pd.to_numeric(decoded) < pd.to_numeric(table["users"])
    try:
        values = pd.to_numeric(table[column])
    except ValueError as error:
        raise CampaignError(f"the column {column} cannot be plotted: {error}") from error
    if column in _COUNTS_OF_USERS:
        unfinished[:] = False
    if not keep_unfinished:
        values = values.mask(unfinished)
    by_point = values.groupby(table["point"])
    samples = batches if column in CPU_TIMES else table.index.to_series()
    return pd.DataFrame(
        {
            "mean": by_point.mean(),
            "ci95": _half_widths(values, table["point"], samples),
            "used": by_point.count(),
            "unfinished": unfinished.groupby(table["point"]).sum(),
            "stored": by_point.size(),
        }
    )


def _half_widths(
    values: "pd.Series[float]", points: "pd.Series[str]", samples: "pd.Series[int]"
) -> "pd.Series[float]":
    """Student's 95% half-width by point, where the values of one sample need not be independent.

    This is the cluster-robust standard error: with a sample for each value, the ordinary one.
    """
    by_point = values.groupby(points)
    deviations = (values - by_point.transform("mean")).groupby([points, samples]).sum(min_count=1)
    squares = (deviations**2).groupby(level=0)
    count = squares.count()
    error = (squares.sum() * count / (count - 1)) ** 0.5 / by_point.count()
    return error.where(count > 1).mul(stdtrit(count.to_numpy(float) - 1, 0.975))
