# SPDX-License-Identifier: GPL-2.0-only
"""Draws one plot with matplotlib."""

import textwrap
from collections import Counter

import pandas as pd
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine
from matplotlib.ticker import LogLocator, MaxNLocator, NullFormatter, StrMethodFormatter

from .curves import fixed_settings
from .plan import Plan
from .spec import Plot
from .vocabulary import Style, axis_label, shows_cpu_time, styles

_LINE_STYLES = ("-", "--", "-.", ":", (0, (5, 1, 1, 1, 1, 1)), (0, (8, 3)))
_RING_LABEL = "Unfinished or missing runs"


def draw(plan: Plan, plot: Plot, summary: pd.DataFrame, warnings: list[str]) -> Figure:
    """Draw a table made by `report.summarise`, with the warnings under it."""
    width = 3.0 + 4.6 * len(plot.y)
    caption = _caption(plan, plot, warnings, columns=int(width * 15))
    figure = Figure(figsize=(width, 4.6 + 0.14 * caption.count("\n")))
    looks = styles(point.flags.get("scheme", "") for point in plan.points)
    numeric = pd.to_numeric(summary["x"], errors="coerce")
    joined = plan.has_flag(plot.x) and bool(numeric.notna().all())
    if joined:
        summary = summary.assign(x=numeric).sort_values(["curve", "x"])

    panels = figure.subplots(1, len(plot.y), squeeze=False)[0]
    for axes, y in zip(panels, plot.y, strict=True):
        rows = summary[summary["y"] == y]
        _draw_curves(axes, rows, looks, joined=joined)
        if plot.bound:
            _draw_bounds(axes, rows, joined=joined)
        _ring_incomplete_points(axes, rows)
        axes.set(xlabel=axis_label(plot.x), ylabel=axis_label(y))
        axes.grid(alpha=0.3)
        _scale_x(axes, rows["x"], log=plot.x in plot.log, swept=joined)
        if y in plot.log and _all_positive(rows["mean"]):
            axes.set_yscale("log")
            # A wide interval can reach almost to zero, and would squash the curves.
            axes.set_ylim(bottom=max(axes.get_ylim()[0], rows["mean"].min() / 2))
            _label_log_axis(axes.yaxis)

    legend: dict[str, Artist] = {}
    for axes in panels:
        handles, labels = axes.get_legend_handles_labels()
        legend.update(zip(labels, handles, strict=True))
    panels[-1].legend(
        legend.values(),
        legend,
        loc="upper left",
        bbox_to_anchor=(1.01, 1),
        frameon=False,
        handlelength=4,  # long enough to tell the kinds of dashes apart
    )
    figure.suptitle(plot.title)
    figure.supxlabel(caption, fontsize=8, color="#444444")
    ConstrainedLayoutEngine().execute(figure)  # once, rather than for each file saved
    return figure


def _draw_curves(axes: Axes, rows: pd.DataFrame, looks: dict[str, Style], *, joined: bool) -> None:
    drawn: Counter[str] = Counter()
    for _, curve in rows.groupby("curve"):
        scheme, variant = curve["scheme"].iloc[0], curve["variant"].iloc[0]
        look, nth = looks[scheme], drawn[scheme]
        drawn[scheme] += 1
        # Markers are hollow because the best schemes lie on top of each other. Where there is no
        # line to tell the variants of a scheme apart, size does.
        axes.errorbar(
            curve["x"],
            curve["mean"],
            yerr=curve["ci95"],
            xerr=curve.get("x_ci95"),
            label=f"{look.name} ({variant})" if variant else look.name,
            color=look.colour,
            marker=look.marker,
            markersize=7 if joined else 7 + 4 * nth,
            markerfacecolor="none",
            linestyle=_LINE_STYLES[nth % len(_LINE_STYLES)] if joined else "none",
            linewidth=1.2,
            elinewidth=0.8,
            capsize=2,
        )


def _draw_bounds(axes: Axes, rows: pd.DataFrame, *, joined: bool) -> None:
    """Schemes see the same erasures, so most curves share their bound: draw each one once."""
    distinct: dict[tuple[object, ...], pd.DataFrame] = {}
    for _, curve in rows.dropna(subset="bound").groupby("curve"):
        distinct.setdefault((*curve["x"], *curve["bound"]), curve)
    for curve in distinct.values():
        axes.plot(
            curve["x"],
            curve["bound"],
            label="Lower bound",
            color="black",
            alpha=0.2,
            linewidth=5,
            linestyle="-" if joined else "none",
            marker="_" if len(curve) == 1 or not joined else "",
            markersize=25,
            markeredgewidth=5,
            zorder=1,
        )


def _ring_incomplete_points(axes: Axes, rows: pd.DataFrame) -> None:
    ringed = rows[rows["unfinished"] + rows["missing"] > 0].dropna(subset=["x", "mean"])
    if not ringed.empty:
        axes.scatter(
            ringed["x"], ringed["mean"], 260, facecolors="none", edgecolors="red", label=_RING_LABEL
        )


def _scale_x(axes: Axes, values: "pd.Series[float]", *, log: bool, swept: bool) -> None:
    if not pd.api.types.is_numeric_dtype(values):
        axes.tick_params(axis="x", labelrotation=30)
        return
    if log and _all_positive(values):
        axes.set_xscale("log")
        _label_log_axis(axes.xaxis)
    elif swept and (values % 1 == 0).all():
        axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    ticks = values.drop_duplicates().sort_values()
    spread_out = log or ticks.diff().min() > (ticks.max() - ticks.min()) / 15
    if swept and len(ticks) <= 9 and spread_out:
        axes.set_xticks(ticks)
        axes.set_xticks([], minor=True)


def _label_log_axis(axis: Axis) -> None:
    """Plain numbers, at 1, 2 and 5 in each decade if there is room."""
    low, high = axis.get_view_interval()
    axis.set_major_locator(LogLocator(subs=(1, 2, 5) if high < 1e4 * low else (1,), numticks=20))
    axis.set_major_formatter(StrMethodFormatter("{x:g}"))
    axis.set_minor_formatter(NullFormatter())


def _all_positive(values: "pd.Series[float]") -> bool:
    return bool(values.min() > 0)


def _caption(plan: Plan, plot: Plot, warnings: list[str], columns: int) -> str:
    settings = ", ".join([plan.spec.program, *fixed_settings(plan.points_of(plot), plot.x)])
    statistics = f"Means of {plan.spec.runs:,} runs a point, with 95% confidence intervals."
    if plan.spec.runs == 1:
        statistics = "One run a point."
    elif shows_cpu_time(plot):
        statistics += " Those of CPU times are taken over batches, and need two or more."
    shown = warnings[:4] + [f"More in {plot.name}.means.csv."] * (len(warnings) > 4)
    return "\n".join(textwrap.fill(line, columns) for line in (settings, statistics, *shown))
