# SPDX-License-Identifier: GPL-2.0-only
"""Take the commands out of a page of the manual, and run them as its reader would."""

import os
import re
import subprocess
from dataclasses import dataclass, field
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PROGRAMS = Path(os.environ["CODED_BROADCAST_PROGRAMS"]).resolve()
SEPARATOR = "-- the next command --"


@dataclass
class Step:
    command: str
    shown: list[str] = field(default_factory=list)  # the lines of its output that the page prints


def read_steps(page):
    """Return the commands of the console blocks of a page in doc/."""
    text = (ROOT / "doc" / page).read_text()
    steps = []
    for block in re.findall(r"^\.\. code-block:: console\n\n((?:   .*\n)+)", text, re.MULTILINE):
        for line in map(str.strip, block.splitlines()):
            if line.startswith("$ "):
                steps.append(Step(line[2:]))
            else:
                steps[-1].shown.append(line)
    return steps


def read_readme_commands():
    blocks = re.findall(r"^```sh\n(.*?)^```", (ROOT / "README.md").read_text(), re.M | re.S)
    return [line for block in blocks for line in block.splitlines()]


def run(commands, folder):
    """Run the commands in one shell, and return the output of each.

    The folder stands for the module's own, so that what they write stays out of the sources.
    """
    for name in ("LICENSE", "doc", "examples", "utils"):
        if not (folder / name).exists():
            (folder / name).symlink_to(ROOT / name)
    script = "".join(f"{{ {command}; }} || exit\necho '{SEPARATOR}'\n" for command in commands)
    done = subprocess.run(
        ["bash", "-c", script],
        cwd=folder,
        env={**os.environ, "CODED_BROADCAST_BUILD": str(PROGRAMS.parent)},
        capture_output=True,
        text=True,
        check=False,
    )
    outputs = done.stdout.split(SEPARATOR + "\n")
    assert done.returncode == 0, f"{commands[len(outputs) - 1]}\n{outputs[-1]}{done.stderr}"
    return outputs[:-1]


def check_output(step, output):
    """Each line that the page shows must be there. Three dots stand for the rest of a line.

    Figures must be equal where they are promised to stay. Those of a simulated network depend on
    the release of ns-3, and those of hedged on its tuning, so there any number will do.
    """
    exact = re.search("-slotted|-by-hand", step.command) and "hedged" not in step.command
    printed = [" ".join(line.split()) for line in output.splitlines()]
    for line in step.shown:
        pattern = re.escape(" ".join(line.split())).replace(r"\.\.\.", ".*")
        if not exact:
            pattern = re.sub(r"\d+(\\\.\d+)?", r"[0-9.]+", pattern)
        assert any(re.fullmatch(pattern, other) for other in printed), (step.command, line, output)
