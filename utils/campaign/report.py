# SPDX-License-Identifier: GPL-2.0-only
"""Writes a campaign's CSV files and plots from the stored runs."""

from functools import partial

import matplotlib as mpl
import pandas as pd

from .cells import table_as_csv
from .curves import split_into_curves
from .drawing import draw
from .errors import CampaignError, say
from .plan import Plan
from .spec import Plot
from .store import Store
from .tables import estimate, tidy_table
from .vocabulary import bound_of


def write_report(plan: Plan, store: Store) -> None:
    """Write the tidy table and each plot, and print their paths."""
    table = tidy_table(plan, store)
    if table.empty:
        raise CampaignError(f"{store.folder} holds no run of {plan.path}")
    path = store.folder / f"{plan.path.stem}.csv"
    path.write_text(table_as_csv(table), "utf-8")
    print(path)
    if unfinished := int(estimate(table, "run")["unfinished"].sum()):
        say(f"{path}: in {unfinished} of {len(table)} runs some user did not decode")

    for plot in plan.spec.plot:
        summary = summarise(plan, plot, table)
        (store.folder / f"{plot.name}.means.csv").write_text(table_as_csv(summary), "utf-8")
        warnings = caveats(plan, plot, summary)
        for warning in warnings:
            say(f"{plot.name}: {warning}")
        # TrueType fonts in the PDF, as publishers ask; and a $ in a title is only a $.
        with mpl.rc_context({"pdf.fonttype": 42, "text.parse_math": False}):
            figure = draw(plan, plot, summary, warnings)
            figure.savefig(store.folder / f"{plot.name}.png", dpi=150)
            figure.savefig(store.folder / f"{plot.name}.pdf", metadata={"CreationDate": None})
        print(store.folder / f"{plot.name}.png")


def summarise(plan: Plan, plot: Plot, table: pd.DataFrame) -> pd.DataFrame:
    """A row for each marker of a plot."""
    markers = pd.DataFrame(
        {
            "point": point.key,
            "curve": number,
            "scheme": curve.scheme,
            "variant": curve.variant,
            "x": point.flags.get(plot.x),
        }
        for number, curve in enumerate(split_into_curves(plan.points_of(plot), plot.x), 1)
        for point in curve.points
    ).set_index("point")
    means = partial(estimate, table, keep_unfinished=plot.keep_unfinished)
    if not plan.has_flag(plot.x):
        x = means(plot.x)
        markers = markers.assign(x=x["mean"], x_ci95=x["ci95"])

    def panel(y: str) -> pd.DataFrame:
        if not plot.bound:
            return markers.assign(y=y).join(means(y))
        column = bound_of(y, table.columns)
        bound = means(column)["mean"] if column else float("nan")
        return markers.assign(bound=bound, y=y).join(means(y))

    summary = pd.concat(map(panel, plot.y)).reset_index()
    counts = ["used", "unfinished", "stored"]
    summary[counts] = summary[counts].fillna(0).astype(int)
    summary["missing"] = plan.spec.runs - summary.pop("stored")
    return summary


def caveats(plan: Plan, plot: Plot, summary: pd.DataFrame) -> list[str]:
    """A sentence for each curve that has unfinished or missing runs."""
    fate = "kept, though" if plot.keep_unfinished else "left out, as"
    reasons = {
        "unfinished": f"{fate} some user did not decode",
        "missing": "left out, as they failed or were not run",
    }
    warnings = []
    for _, curve in summary.groupby("curve"):
        name = ", ".join(filter(None, curve[["scheme", "variant"]].iloc[0]))
        for column, reason in reasons.items():
            counts = curve.groupby("point")[column].max()
            if counts.any():
                total = len(counts) * plan.spec.runs
                warnings.append(f"{name}: {counts.sum()} of {total} runs {reason}.")
    return warnings
