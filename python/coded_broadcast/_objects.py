# SPDX-License-Identifier: GPL-2.0-only
"""Keeps a Python object alive for as long as C++ holds its number."""

from itertools import count
from typing import Any

from ._load import bridge

held: dict[int, Any] = {}
_numbers = count()


def hold(value: object) -> int:
    """Return a new number for the value, and drop the values that C++ has released."""
    released = bridge.GetReleased()
    while released.size():
        number = released.back()
        released.pop_back()
        del held[number]
    number = next(_numbers)
    held[number] = value
    return number
