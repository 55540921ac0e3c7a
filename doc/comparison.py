# SPDX-License-Identifier: GPL-2.0-only
"""Draws comparison.png from comparison.csv, and prints the figures for comparison.rst.

Given the path of coded-broadcast-compare, built with ns-3.44 or later, it measures them first.
"""

import argparse
import io
import subprocess
from pathlib import Path

import pandas as pd
from matplotlib.figure import Figure

DATA = Path(__file__).with_suffix(".csv")
RUNS = range(1, 4)
SETTINGS = ["mcs", "loss", "users"]
# The curves of the figure, and then the cases in which coding may not pay.
CURVES = [(0, 0.3, users) for users in (1, 2, 4, 8, 16, 24, 32)]
CASES = [(0, 0.0, 8), (0, 0.05, 8), (7, 0.3, 8), (7, 0.3, 32)]
LOOKS = {
    "unicast": ("A unicast to each", "#D55E00", "s"),
    "gcr-ba": ("GCR, block acknowledgement", "#E69F00", "^"),
    "gcr-ur": ("GCR, unsolicited retries", "#009E73", "v"),
    "hedged": ("Coded broadcast (hedged)", "#0072B2", "o"),
    "broadcast": ("Plain broadcast", "#777777", "x"),
}


def measure(program: Path) -> pd.DataFrame:
    """Return a row for each setting, run and method."""
    tables = []
    for values in CURVES + CASES:
        for run in RUNS:
            flags = dict(zip(SETTINGS, values, strict=True)) | {"RngRun": run}
            command = [str(program), "--csv=-", *(f"--{key}={flags[key]}" for key in flags)]
            output = subprocess.run(command, stdout=subprocess.PIPE, text=True, check=True).stdout
            table = pd.read_csv(io.StringIO(output))
            if set(table["method"]) != set(LOOKS):
                raise SystemExit(f"{program} lacks some methods: build it with ns-3.44 or later")
            tables.append(table.assign(**flags))
    return pd.concat(tables)


def draw(rows: pd.DataFrame) -> Figure:
    """Draw the mean time against the number of users, in a band from the least to the most."""
    figure = Figure(figsize=(7.5, 4.2), layout="constrained")
    axes = figure.subplots()
    curves = rows.merge(pd.DataFrame(CURVES, columns=SETTINGS))
    for method, (label, colour, marker) in LOOKS.items():
        own = curves[curves["method"] == method]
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
    axes.set(xlabel="Users", ylabel="Seconds until the last byte arrives", xlim=0, ylim=0)
    axes.set_xticks([users for _, _, users in CURVES])
    axes.set_title("100 kB from an 802.11ax access point at 8.6 Mb/s, with 30% loss")
    axes.grid(alpha=0.3)
    axes.legend(frameon=False)
    return figure


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", nargs="?", type=Path)
    if program := parser.parse_args().program:
        measure(program.resolve()).to_csv(DATA, index=False)
    rows = pd.read_csv(DATA)
    draw(rows).savefig(DATA.with_suffix(".png"), dpi=110)
    for column in ("seconds", "complete", "delivered"):
        means = rows.pivot_table(column, index=SETTINGS, columns="method")
        print(f"Mean {column}", means.round(3).to_string(), sep="\n", end="\n\n")


if __name__ == "__main__":
    main()
