# SPDX-License-Identifier: GPL-2.0-only
"""How the tool tells its user that something is wrong."""

import difflib
import sys
from collections.abc import Iterable


class CampaignError(Exception):
    """A problem that the user can fix, shown without a traceback."""


def say(message: str) -> None:
    """Write a line for the user to standard error."""
    print(f"campaign: {message}", file=sys.stderr)


def suggest(word: str, choices: Iterable[str]) -> str:
    """Name the choice that `word` probably misspells, or else all of them."""
    by_lower_case = {choice.lower(): choice for choice in choices}
    close = difflib.get_close_matches(word.lower(), by_lower_case, n=1, cutoff=0.7)
    if close:
        return f"did you mean {by_lower_case[close[0]]}?"
    return "choose from " + ", ".join(by_lower_case.values())
