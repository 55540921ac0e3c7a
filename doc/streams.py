# SPDX-License-Identifier: GPL-2.0-only
"""Draws streams.png from streams.csv, and prints the figures for streams.rst.

Given the path of coded-broadcast-stream, it measures them first.
"""

import argparse
import io
import subprocess
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

DATA = Path(__file__).with_suffix(".csv")
TARGET = 1e-3
FLOOR = 1e-5  # A point with fewer late datagrams is drawn here.
COLUMNS = ["air", "on_time", "delay_ms", "delay_p99_ms", "row_ops"]
LOOKS = {
    "hedged": ("#D55E00", "o"),
    "rlc": ("#117733", "s"),
    "block": ("#4477AA", "^"),
    "arq": ("#777777", "D"),
    "none": ("#000000", "x"),
}
# By loss and burst: the audiences, and the redundancies of the blind codes.
CHANNELS = {
    (0.1, 0): ((1, 8, 40, 200), (1.1, 1.2, 1.25, 1.3, 1.35, 1.4, 1.5)),
    (0.1, 3): ((1, 8, 40), (1.2, 1.4, 1.6, 1.7, 1.8, 1.9, 2.1)),
    (0.3, 0): ((1, 8, 40), (1.5, 1.7, 1.8, 1.9, 2.0, 2.1, 2.3)),
    (0.0, 0): ((8,), ()),
}
OTHERS = (
    "--users=20 --radius=60",
    "--users=20 --radius=60 --cell=ax --rate=HeMcs3",
    "--users=8 --loss=0.1 --bitRate=200kb/s --duration=60",
    "--users=20 --loss=0.1 --bitRate=20Mb/s --rate=54 --duration=3",
    "--users=8 --loss=0.1 --deadlineMs=50",
    "--users=8 --loss=0.1 --deadlineMs=400",
    "--users=8 --loss=0.1 --feedbackDelayMs=200",
    "--users=8 --loss=0.1 --bitRate=4.2Mb/s",
)

Point = dict[str, str | float]


def list_points() -> list[Point]:
    points: list[Point] = [{"scheme": "hedged", "more": flags} for flags in OTHERS]
    for (loss, burst), (audiences, redundancies) in CHANNELS.items():
        channel: Point = {"loss": loss, "burst": burst, "users": 8}
        points.append(channel | {"scheme": "none"})
        points += [channel | {"scheme": "hedged", "users": users} for users in audiences]
        points += [channel | {"scheme": "arq", "users": users} for users in audiences[:3]]
        for scheme in ("rlc", "block"):
            points += [channel | {"scheme": scheme, "redundancy": each} for each in redundancies]
    return points


def measure(program: Path, point: Point) -> Point:
    flags = [f"--{name}={value}" for name, value in point.items() if name != "more"]
    flags += str(point.get("more", "")).split()
    common = ["--feedbackLoss=0.1", "--RngRun=101", "--runs=10", "--csv=-"]
    done = subprocess.run([program, *common, *flags], capture_output=True, text=True, check=True)
    runs = pd.read_csv(io.StringIO(done.stdout))
    means: Point = {column: float(runs[column].mean()) for column in COLUMNS}
    return point | means | {"worst_run": float(runs["on_time"].min())}


def find_least_air(curve: pd.DataFrame) -> float:
    """The air at which a blind code meets the target, between the two points around it."""
    curve = curve.sort_values("late")
    return float(np.interp(np.log(TARGET), np.log(curve["late"]), curve["air"]))


def draw_panel(axes: Axes, points: pd.DataFrame) -> None:
    for scheme, (colour, marker) in LOOKS.items():
        own = points[points["scheme"] == scheme]
        line = "-" if scheme in ("rlc", "block") else ""
        axes.plot(own["air"], own["late"], color=colour, marker=marker, ls=line, label=scheme)
        for _, row in own.iterrows() if scheme in ("hedged", "arq") else ():
            axes.annotate(
                f"{row['users']:.0f}",
                (row["air"], row["late"]),
                xytext=(-6, -7) if scheme == "hedged" else (6, -4),
                textcoords="offset points",
                ha="right" if scheme == "hedged" else "left",
                color=colour,
            )
    axes.axhline(TARGET, color="black", ls=":", lw=1)
    axes.set(yscale="log", ylim=(FLOOR / 2.5, 1), xlabel="Air, over that of a plain broadcast")
    axes.grid(alpha=0.3)


def draw(points: pd.DataFrame) -> Figure:
    figure = Figure(figsize=(12, 4.5), layout="constrained")
    panels = figure.subplots(1, 3, sharey=True)
    for axes, (loss, burst) in zip(panels, CHANNELS, strict=False):
        axes.set_title(f"{loss:.0%} loss" + (f", in bursts of {burst}" if burst else ""))
        draw_panel(axes, points[(points["loss"] == loss) & (points["burst"] == burst)])
    panels[0].set_ylabel("Share of datagrams that are late")
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside right center", frameon=False)
    return figure


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", nargs="?", type=Path)
    parser.add_argument("--jobs", type=int, default=1, help="how many cores to use")
    options = parser.parse_args()
    if options.program:
        with ThreadPoolExecutor(options.jobs) as threads:
            rows = threads.map(partial(measure, options.program.resolve()), list_points())
            pd.DataFrame(rows).round(6).to_csv(DATA, index=False)
    points = pd.read_csv(DATA)
    points["late"] = (1 - points["on_time"]).clip(lower=FLOOR)
    draw(points).savefig(DATA.with_suffix(".png"), dpi=100)
    blind = points["redundancy"].notna()
    print(points[~blind].drop(columns=["late", "redundancy"]).to_string(index=False))
    for key, curve in points[blind].groupby(["scheme", "loss", "burst"]):
        print(*key, f"needs an air of {find_least_air(curve):.2f}")


if __name__ == "__main__":
    main()
