# SPDX-License-Identifier: GPL-2.0-only
"""Writes CSV that is safe to open in a spreadsheet.

A spreadsheet runs a cell that starts with =, +, - or @ as a formula, even if it is in quotes. An
apostrophe in front keeps it text.
"""

import csv
import io
import re
from collections.abc import Iterable

import pandas as pd

_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?", re.ASCII)


def protect(cell: str) -> str:
    """The cell as it is written."""
    return f"'{cell}" if _is_formula(cell) else cell


def unprotect(cell: str) -> str:
    """The cell that `protect` was given."""
    return cell[1:] if cell.startswith("'") and _is_formula(cell[1:]) else cell


def protect_csv(text: str) -> str:
    """Protect every cell of some CSV."""
    return "".join(_line(map(protect, row)) for row in csv.reader(io.StringIO(text, newline="")))


def table_as_csv(table: pd.DataFrame) -> str:
    """A table's headings and cells, all protected."""
    return protect_csv(table.to_csv(index=False, lineterminator="\r\n"))


def _is_formula(cell: str) -> bool:
    return cell.lstrip().startswith(("=", "+", "-", "@")) and not _NUMBER.fullmatch(cell.strip())


def _line(cells: Iterable[str]) -> str:
    # The writer quotes only the line breaks that end its own lines, so let it end them with both.
    line = io.StringIO()
    csv.writer(line, lineterminator="\r\n").writerow(cells)
    return line.getvalue().removesuffix("\r\n") + "\n"
