# SPDX-License-Identifier: GPL-2.0-only
"""Turns C++ values into plain Python ones."""

import ctypes
import re
from collections.abc import Callable
from functools import cache, reduce
from typing import Any

from ._load import bridge, ns


class Record(dict[str, Any]):
    """A copy of a C++ struct. It is a dict, and its members can also be read as attributes."""

    _line: str | None = None  # as C++ prints it

    def __getattr__(self, name: str) -> Any:
        if name in self:
            return self[name]
        raise AttributeError(f"there is no member {name!r}; there are: {', '.join(self)}")

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self]

    def __str__(self) -> str:
        return self._line or repr(self)


def to_python(value: Any, declared: str = "") -> Any:
    """Copy a value. One that has no plain form, such as a packet, stays a C++ object.

    cppyy often gives an enum as a bare number. Its name then comes from its `declared` C++ type.
    """
    kind: Any = type(value)
    name = getattr(kind, "__cpp_name__", "")
    if isinstance(value, int):
        return _list_enumerators(name or declared).get(value, value)
    if not name:
        return value
    for pattern, convert in _CONVERSIONS.items():
        if re.match(pattern, name):
            return convert(value)
    if _list_members(kind) and re.match("ns3::(nc::|CodedBroadcast)", name):
        record = Record({key: to_python(getattr(value, key)) for key in _list_members(kind)})
        if kind is ns.CodedBroadcastResult:
            record._line = str(value)
        return record
    return kind(value)


@cache
def _list_members(kind: Any) -> list[str]:
    return [name for name, item in vars(kind).items() if type(item).__name__ == "CPPDataMember"]


@cache
def _list_enumerators(name: str) -> dict[int, str]:
    if not name.startswith("ns3::"):
        return {}
    kind = reduce(getattr, name.split("::")[1:], ns)
    items = vars(kind).items()
    return {int(item): label for label, item in items if type(item) is kind}


def _read_map(mapping: Any) -> dict[Any, Any]:
    key = type(mapping).__cpp_name__.removeprefix("std::map<").partition(",")[0]
    return {to_python(pair.first, key): to_python(pair.second) for pair in mapping}


def _read_bytes(vector: Any) -> bytes:
    return ctypes.string_at(bridge.Locate(vector), vector.size())


_CONVERSIONS: dict[str, Callable[[Any], Any]] = {
    "ns3::Time$": lambda time: time.GetNanoSeconds() / 1e9,
    "std::string$": lambda text: text.decode("utf-8", "replace"),
    "std::optional<": lambda value: to_python(value.value()) if value.has_value() else None,
    "std::pair<": lambda pair: (to_python(pair.first), to_python(pair.second)),
    "std::vector<unsigned char>": _read_bytes,
    "std::vector<": lambda vector: [to_python(item) for item in vector],
    "std::map<": _read_map,
}
