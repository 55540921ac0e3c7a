# SPDX-License-Identifier: GPL-2.0-only
"""The tidy table of runs, and the means and confidence intervals that plots show."""

import pandas as pd
from scipy.special import stdtrit

from campaign.plan import Plan
from campaign.store import Store

# These count the users that finished, so unfinished runs belong in their means.
_COUNTS_OF_USERS = ("decoded", "verified")


def tidy_table(plan: Plan, store: Store) -> pd.DataFrame:
    """A row for each stored run of the plan: its settings, then the program's own cells."""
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
            frames.append(pd.DataFrame([settings | row for row in rows]))
    return pd.concat(frames, ignore_index=True) if frames else pd.DataFrame()


def estimate(table: pd.DataFrame, column: str, *, keep_unfinished: bool = False) -> pd.DataFrame:
    """For each point: a column's `mean`, its 95% half-width `ci95`, and the runs behind them.

    `used` counts the runs in the mean. It leaves out runs where the cell is empty and, unless
    asked to keep them, runs where some user did not decode, which `unfinished` counts.
    """
    unfinished = pd.to_numeric(table["decoded"]) < pd.to_numeric(table["users"])
    values = pd.to_numeric(table[column])
    if column in _COUNTS_OF_USERS:
        unfinished[:] = False
    by_point = (values if keep_unfinished else values.mask(unfinished)).groupby(table["point"])
    used = by_point.count()
    return pd.DataFrame(
        {
            "mean": by_point.mean(),
            "ci95": by_point.sem() * stdtrit(used.to_numpy(float) - 1, 0.975),
            "used": used,
            "unfinished": unfinished.groupby(table["point"]).sum(),
            "stored": by_point.size(),
        }
    )
