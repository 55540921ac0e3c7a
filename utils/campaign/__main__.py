# SPDX-License-Identifier: GPL-2.0-only
"""The command line."""

import argparse
import sys
from collections.abc import Sequence
from pathlib import Path

from dask.system import CPU_COUNT

from . import commands
from .errors import CampaignError, say
from .figures import PAPER_RUNS, QUICK_RUNS, figure_specs
from .spec import MOST_RUNS, read_spec


def main(
    argv: Sequence[str] | None = None, name: str = "campaign", programs: Path | None = None
) -> int:
    """Carry out a command line and return its exit status. `programs` is that option's default."""
    args = _parser(name, programs).parse_args(argv)
    try:
        return _dispatch(args)
    except (CampaignError, OSError) as error:
        say(str(error))
        return 1
    except KeyboardInterrupt:
        say("interrupted; the same command resumes")
        return 130


def _dispatch(args: argparse.Namespace) -> int:
    if args.command == "figures":
        specs = figure_specs(args.runs or QUICK_RUNS)
        out = args.out or Path("results", "figures")
    else:
        spec = read_spec(args.file)
        specs = {args.file: spec.model_copy(update={"runs": args.runs or spec.runs})}
        out = args.out or Path("results", args.file.stem)

    if args.command == "plot":
        commands.plot(args.file, specs[args.file], out)
        return 0
    plans, programs = commands.prepare(specs, args.programs, args.jobs)
    if args.check:
        for plan in plans:
            print(f"{plan.path}: {len(plan.points)} points, {plan.spec.runs} runs each")
        return 0
    machines = commands.find_machines(args.scheduler, args.jobs, args.wait)
    return commands.run(plans, programs, out, machines)


def _count(text: str) -> int:
    if not text.isdecimal() or not 1 <= int(text) <= MOST_RUNS:
        raise argparse.ArgumentTypeError(f"must be a whole number from 1 to {MOST_RUNS}")
    return int(text)


def _parser(name: str, programs: Path | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog=name, description="Sweep parameters and plot.")
    subparsers = parser.add_subparsers(dest="command", required=True)
    run = subparsers.add_parser("run", help="run or resume a campaign, and plot it")
    plot = subparsers.add_parser("plot", help="plot a campaign's stored runs, running nothing")
    figures = subparsers.add_parser("figures", help="draw the paper's figures and the module's")

    for command in (run, plot):
        add = command.add_argument
        add("file", type=Path, metavar="FILE.toml", help="the campaign")
        add("--runs", type=_count, metavar="R", help="runs a point, in place of the file's")
        add("--out", type=Path, metavar="DIR", help="results folder (default: results/FILE)")

    add = figures.add_argument
    runs_help = f"runs a point (default: {QUICK_RUNS}; the paper has {PAPER_RUNS})"
    add("--runs", type=_count, metavar="R", help=runs_help)
    add("--out", type=Path, metavar="DIR", help="results folder (default: results/figures)")

    for command in (run, figures):
        add = command.add_argument
        programs_help = "the folder that holds the programs, or the root of a built ns-3 tree"
        add(
            "--programs",
            type=Path,
            metavar="DIR",
            default=programs,
            required=not programs,
            help=programs_help,
        )
        add("--scheduler", metavar="ADDRESS", help="a Dask scheduler to run on")
        wait_help = "seconds to wait for a new worker when none is left (default: 300)"
        add("--wait", type=_count, default=300, metavar="SECONDS", help=wait_help)
        add("--jobs", type=_count, default=CPU_COUNT, help="local cores to use (default: all)")
        add("--check", action="store_true", help="look for mistakes, and run nothing")
    return parser


if __name__ == "__main__":
    sys.exit(main())
