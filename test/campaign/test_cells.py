# SPDX-License-Identifier: GPL-2.0-only
"""No cell of a CSV file is a formula to a spreadsheet."""

import csv
import io
from pathlib import Path

import pandas as pd
import pytest

from campaign.cells import table_as_csv, unprotect
from support import SWEEP

FORMULAS = ["=1+1", "+A1", "-A1", "@SUM(A1)", "-", "-1+1", "-1e", "-inf", " =1", "\t=1", "\r=1"]
HARMLESS = ["-1", "+1", "-0.5", "-.5", "-1e-05", "1-1", "gh", "a=b", "", 'a,"b"', "a\r=1", "a\n=1"]


@pytest.mark.parametrize(
    ("cell", "written"), [*((cell, f"'{cell}") for cell in FORMULAS), *((c, c) for c in HARMLESS)]
)
def test_only_formulas_are_marked_as_text(cell, written):
    text = table_as_csv(pd.DataFrame({cell: [cell], "n": [-2.5]}))
    assert list(csv.reader(io.StringIO(text, newline=""))) == [[written, "n"], [written, "-2.5"]]
    assert unprotect(written) == cell


def test_every_file_of_a_campaign_is_protected(run, spy):
    # A label, the value of a flag, and a cell that the program itself writes.
    Path("@trace").write_text("any losses")
    spy.pretend("s/^hedged/+mine/")
    sweep = SWEEP + 'lossTrace = "@trace"\n[[case]]\nlabel = "=1+1"\n'
    plot = '[[plot]]\nname = "p"\nx = "lossTrace"\ny = "completion"\n'
    outcome = run(sweep + plot, "--runs=1", programs=spy.folder)
    assert outcome.status == 0, outcome.err

    def marked(pattern):
        text = "".join(path.read_text() for path in Path("out").glob(pattern))
        cells = {cell for row in csv.reader(io.StringIO(text)) for cell in row}
        assert not [cell for cell in cells if cell.startswith(tuple("=+-@"))]
        return {cell for cell in cells if cell.startswith("'")}

    assert marked("sweep.csv") == {"'+mine", "'@trace"}
    assert marked("p.means.csv") == {"'=1+1", "'@trace"}
    assert marked("points/*/*.csv") == {"'+mine"}
