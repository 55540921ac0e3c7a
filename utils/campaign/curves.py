# SPDX-License-Identifier: GPL-2.0-only
"""Decides which points of a plot form a curve, and what the curve is called."""

from collections.abc import Iterable
from dataclasses import dataclass

from .plan import Point


@dataclass(frozen=True)
class Curve:
    """Points that differ only in the flag on the x axis."""

    scheme: str
    variant: str  # what sets it apart from other curves, the scheme aside
    points: list[Point]


def split_into_curves(points: list[Point], x: str) -> list[Curve]:
    """Give every combination of the other flags its own curve, so that none are averaged."""
    varied = _varied_flags(points, x)
    groups: dict[tuple[str | None, ...], list[Point]] = {}
    for point in points:
        key = tuple(point.flags.get(flag) for flag in ("scheme", *varied))
        groups.setdefault(key, []).append(point)

    curves = []
    for group in groups.values():
        first = group[0]
        if first.label is None:
            words = _spell(first, varied)
        else:  # the label stands for whatever its points have in common
            peers = [point for point in points if point.label == first.label]
            words = [first.label, *_spell(first, _varied_flags(peers, x))]
        curves.append(Curve(first.flags.get("scheme", ""), ", ".join(filter(None, words)), group))
    return curves


def fixed_settings(points: list[Point], x: str) -> list[str]:
    """The flags that the campaign file sets alike for all these points, as `flag=value`."""
    skipped = {"scheme", x, *_varied_flags(points, x)}
    return _spell(points[0], [flag for flag in points[0].given if flag not in skipped])


def _varied_flags(points: list[Point], x: str) -> list[str]:
    flags = dict.fromkeys(flag for point in points for flag in point.given)
    return [
        flag
        for flag in flags
        if flag not in ("scheme", x) and len({point.flags.get(flag) for point in points}) > 1
    ]


def _spell(point: Point, flags: Iterable[str]) -> list[str]:
    return [f"{flag}={point.flags[flag]}" for flag in flags if flag in point.flags]
