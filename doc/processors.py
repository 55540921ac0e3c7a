# SPDX-License-Identifier: GPL-2.0-only
"""Draws processors.png from processors.csv, and prints the figures for processors.rst.

Given the path of coded-broadcast-wifi, it measures them first.
"""

import argparse
import io
import subprocess
from concurrent.futures import ThreadPoolExecutor
from functools import cache, partial
from itertools import product
from pathlib import Path

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

DATA = Path(__file__).with_suffix(".csv")
SPEEDS = (0.02, 0.3, 1.3, 4, 17, 60)
SIZES = (16, 32, 64, 128, 256, 512, 1024)
COLUMNS = ["run", "seconds", "sent", "decode_seconds", "decode_joules", "radio_joules"]
LOOKS = {"hedged": ("#D55E00", "o"), "sparse": ("#0072B2", "s"), "rlnc": ("#009E73", "^")}
PANELS = {False: "Coding costs the source no time", True: "The source has the same processor"}


def simulate(program: Path, flags: list[str]) -> pd.DataFrame:
    common = ["--bytes=1048576", "--feedbackLoss=0.1", "--csv=-"]
    done = subprocess.run([program, *common, *flags], capture_output=True, text=True, check=True)
    table = pd.read_csv(io.StringIO(done.stdout))
    if not table["verified"].equals(table["users"]):
        raise SystemExit(f"some users did not finish with {flags}")
    return table[COLUMNS]


def measure_point(program: Path, flags: list[str], start: int) -> pd.DataFrame:
    """Find the fastest N on run 1, beginning at start. Return runs 2 to 4 with that N."""

    @cache
    def seconds(packets: int) -> float:
        return float(simulate(program, [*flags, f"--packets={packets}"])["seconds"].iloc[0])

    best, last = start, 0
    while best != last:
        last = best
        best = min((size for size in SIZES if last / 2 <= size <= 2 * last), key=seconds)
    runs = simulate(program, [*flags, f"--packets={best}", "--RngRun=2", "--runs=3"])
    return runs.assign(packets=best)


def measure_curve(program: Path, curve: tuple[str, bool]) -> pd.DataFrame:
    scheme, slow_source = curve
    points, packets = [], SIZES[-1]
    for speed in SPEEDS:
        flags = [f"--scheme={scheme}", f"--processor={speed}"]
        flags += [f"--sourceProcessor={speed}"] if slow_source else []
        points.append(measure_point(program, flags, packets).assign(speed=speed))
        packets = int(points[-1]["packets"].iloc[0])
    return pd.concat(points).assign(scheme=scheme, slow_source=slow_source)


def draw_panel(times: Axes, energies: Axes, means: pd.DataFrame) -> None:
    for scheme, (colour, marker) in LOOKS.items():
        own = means[means["scheme"] == scheme].set_index("speed")
        times.plot(own["seconds"], color=colour, marker=marker, label=scheme)
        energies.plot(own["joules"], color=colour, marker=marker, label=f"{scheme}: with the radio")
        energies.plot(own["decode_joules"], "--", color=colour, label=f"{scheme}: decoding alone")
    times.set(xscale="log")
    energies.set(ylim=(0, None), xlabel="Nanoseconds for each byte that is multiplied and added")
    energies.set_xticks(SPEEDS, map(str, SPEEDS))
    energies.set_xticks([], minor=True)
    for axes in (times, energies):
        axes.grid(alpha=0.3)


def draw(means: pd.DataFrame) -> Figure:
    figure = Figure(figsize=(10, 7), layout="constrained")
    grid = figure.subplots(2, 2, sharex=True)
    for column, (slow_source, title) in enumerate(PANELS.items()):
        grid[0, column].set_title(title)
        draw_panel(grid[0, column], grid[1, column], means[means["slow_source"] == slow_source])
    grid[0, 0].set_ylabel("Seconds for 1 MiB, with the best N")
    grid[1, 0].set_ylabel("Joules of a user")
    grid[0, 0].legend(frameon=False)
    grid[1, 0].legend(frameon=False, fontsize="small", loc=(0.02, 0.12))
    return figure


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", nargs="?", type=Path)
    parser.add_argument("--jobs", type=int, default=1, help="how many cores to use")
    options = parser.parse_args()
    if options.program:
        with ThreadPoolExecutor(options.jobs) as threads:
            measure = partial(measure_curve, options.program.resolve())
            pd.concat(threads.map(measure, product(LOOKS, PANELS))).to_csv(DATA, index=False)
    rows = pd.read_csv(DATA)
    rows["joules"] = rows["decode_joules"] + rows["radio_joules"]
    means = rows.drop(columns="run").groupby(["slow_source", "speed", "scheme"]).mean()
    draw(means.reset_index()).savefig(DATA.with_suffix(".png"), dpi=100)
    print(means.round(3).to_string())


if __name__ == "__main__":
    main()
