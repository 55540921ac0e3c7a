# SPDX-License-Identifier: GPL-2.0-only
"""The campaigns behind the paper's figures and the module's own."""

import math
from pathlib import Path

from .program import SLOTTED, WIFI
from .spec import Spec, read_spec

PAPER_RUNS = 3000
QUICK_RUNS = 20
_FEWEST_RUNS = {SLOTTED: 10, WIFI: 3}
_FOLDER = Path(__file__).parent / "definitions" / "figures"


def figure_specs(runs: int) -> dict[Path, Spec]:
    """The definitions, scaled so that those with the paper's number of runs have `runs`.

    The costly ones define fewer runs, and keep that proportion.
    """
    specs = {}
    for path in sorted(_FOLDER.glob("*.toml")):
        spec = read_spec(path)
        fewest = min(runs, _FEWEST_RUNS[spec.program])
        scaled = max(math.ceil(spec.runs * runs / PAPER_RUNS), fewest)
        specs[path] = spec.model_copy(update={"runs": scaled})
    return specs
