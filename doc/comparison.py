# SPDX-License-Identifier: GPL-2.0-only
"""Draws comparison.png from comparison.csv, and prints the figures for comparison.rst.

Given the path of coded-broadcast-compare, built with ns-3.44 or later, it measures them first.
"""

import argparse
import io
import subprocess
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from itertools import product
from pathlib import Path
from typing import NamedTuple

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

DATA = Path(__file__).with_suffix(".csv")
RUNS = range(1, 4)


class Setting(NamedTuple):
    """The program's flags."""

    radius: str
    mcs: str
    loss: float
    bytes: int
    users: int


def hall(radius: int, users: int) -> Setting:
    return Setting(str(radius), "auto", 0.0, 2_000_000, users)


def circle(mcs: int, loss: float, users: int) -> Setting:
    return Setting("none", str(mcs), loss, 100_000, users)


# The figure's panels, and then the further cases of the tables.
PANELS = {
    "A hall of 60 m: 2 MB, at the best bit rates": [
        hall(60, users) for users in (1, 2, 4, 8, 16, 32)
    ],
    "Equal losses of 30%: 100 kB at 8.6 Mb/s": [
        circle(0, 0.3, users) for users in (1, 2, 4, 8, 16, 24, 32)
    ],
}
CASES = [
    hall(30, 8),
    hall(30, 32),
    circle(0, 0.0, 8),
    circle(0, 0.05, 8),
    circle(7, 0.3, 8),
    circle(7, 0.3, 32),
]
LOOKS = {
    "unicast": ("A unicast to each", "#D55E00", "s"),
    "gcr-ba": ("GCR, block acknowledgement", "#E69F00", "^"),
    "gcr-ur": ("GCR, unsolicited retries", "#009E73", "v"),
    "hedged": ("Coded broadcast (hedged)", "#0072B2", "o"),
    "broadcast": ("Plain broadcast", "#777777", "x"),
}


def run_once(program: Path, method: str, job: tuple[Setting, int]) -> pd.DataFrame:
    """Return a row for the method, or for each if it is "all"."""
    setting, run = job
    flags = setting._asdict() | {"RngRun": run}
    command = [str(program), "--csv=-", f"--method={method}"]
    command += [f"--{flag}={value}" for flag, value in flags.items()]
    output = subprocess.run(command, stdout=subprocess.PIPE, text=True, check=True).stdout
    table = pd.read_csv(io.StringIO(output))
    if method == "all" and set(table["method"]) != set(LOOKS):
        raise SystemExit(f"{program} lacks some methods: build it with ns-3.44 or later")
    return table.assign(**flags)


def read() -> pd.DataFrame:
    return pd.read_csv(DATA, dtype={"radius": str, "mcs": str})


def measure(program: Path, method: str, jobs: int) -> pd.DataFrame:
    """Return a row for each setting, run and method. Those of other methods are the stored ones."""
    settings = [setting for panel in PANELS.values() for setting in panel] + CASES
    with ThreadPoolExecutor(jobs) as threads:
        tables = list(threads.map(partial(run_once, program, method), product(settings, RUNS)))
    if method != "all":
        stored = read()
        tables.append(stored[stored["method"] != method])
    return pd.concat(tables).sort_values([*Setting._fields, "RngRun", "method"])


def draw_panel(axes: Axes, rows: pd.DataFrame) -> None:
    """Draw the mean time against the number of users, in a band from the least to the most."""
    for method, (label, colour, marker) in LOOKS.items():
        own = rows[rows["method"] == method]
        served = own["complete"].sum() / own["users"].sum()
        seconds = own.groupby("users")["seconds"]
        axes.plot(
            seconds.mean(),
            color=colour,
            marker=marker,
            linestyle="-" if served == 1 else "--",
            label=label if served == 1 else f"{label}: {served:.1%} of users get every byte",
        )
        axes.fill_between(
            seconds.mean().index, seconds.min(), seconds.max(), color=colour, alpha=0.2, lw=0
        )
    axes.set(xlabel="Users", ylabel="Seconds until the last byte arrives", yscale="log")
    axes.set_xticks(sorted(set(rows["users"])))
    axes.set_yticks([], minor=True)
    low, high = axes.get_ylim()
    ticks = [tick for tick in (0.1, 0.2, 0.5, 1, 2, 5, 10, 20) if low <= tick <= high]
    axes.set_yticks(ticks, map(str, ticks))
    axes.grid(alpha=0.3)
    axes.legend(frameon=False, fontsize="small", loc="upper left", bbox_to_anchor=(0, -0.15))


def draw(rows: pd.DataFrame) -> Figure:
    figure = Figure(figsize=(10, 5.2), layout="constrained")
    for place, (title, settings) in enumerate(PANELS.items(), 1):
        axes = figure.add_subplot(1, len(PANELS), place, title=title)
        draw_panel(axes, rows.merge(pd.DataFrame(settings)))
    return figure


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", nargs="?", type=Path)
    parser.add_argument("--method", choices=LOOKS, default="all", help="measure only this one")
    parser.add_argument("--jobs", type=int, default=1, help="how many cores to use")
    options = parser.parse_args()
    if options.program:
        measure(options.program.resolve(), options.method, options.jobs).to_csv(DATA, index=False)
    rows = read()
    draw(rows).savefig(DATA.with_suffix(".png"), dpi=100)
    for column in ("seconds", "complete", "delivered"):
        means = rows.pivot_table(column, index=list(Setting._fields), columns="method")
        print(f"Mean {column}", means.round(3).to_string(), sep="\n", end="\n\n")


if __name__ == "__main__":
    main()
