# SPDX-License-Identifier: GPL-2.0-only
"""Schemes that are written in Python."""

from abc import ABC, abstractmethod
from typing import Any

from ._load import bridge, ns
from ._objects import held, hold

_classes: list[type["Scheme"]] = []  # by their Kind in C++
_kinds: dict[str, int] = {}  # by their name


class Scheme(ABC):
    """Derive from this in place of ns.nc.Scheme, and override the same methods.

    The name of the new class then stands for the scheme, wherever one is asked for. Each sender
    gets its own object, which is made without arguments.
    """

    _random: Any

    def __init_subclass__(cls) -> None:
        name = cls.__name__
        if name not in _kinds:
            _check_free(name)
            _kinds[name] = len(_classes)
            _classes.append(cls)
            bridge.PythonScheme[_kinds[name]].GetTypeId(name)
        _classes[_kinds[name]] = cls  # A notebook defines a class again when its cell is run again.

    @abstractmethod
    def Next(self, audience: Any) -> Any:
        """Return the ns.nc.CodingVector of the next packet. `audience` is valid in this call."""

    def GetTraits(self) -> Any:
        """Return what the scheme needs of the protocol, as an ns.nc.Scheme.Traits."""
        return ns.nc.Scheme.Traits()

    def GetOverBudget(self) -> int:
        """Return for how many vectors the scheme ran out of its work budget."""
        return 0

    def DoAssignStreams(self, stream: int) -> None:  # noqa: B027
        """Called before each run. A scheme that keeps state drops it here."""

    def GetRandom(self) -> Any:
        """Return the scheme's own ns.UniformRandomVariable."""
        return self._random


def _check_free(name: str) -> None:
    try:
        ns.nc.Scheme.Lookup(name)
    except ValueError:
        return
    raise ValueError(f'there is already a scheme "{name}": give the class another name')


def _create(kind: int, random: Any) -> int:
    scheme = _classes[kind]()
    scheme._random = random
    return hold(scheme)


def _copy(target: Any, number: int, method: str, *args: Any) -> None:
    """Copy what a method of a scheme returns into `target`."""
    value = getattr(held[number], method)(*args)
    if not isinstance(value, type(target)):
        owner = type(held[number]).__name__
        raise TypeError(f"{owner}.{method}() must return an {type(target).__cpp_name__}")
    target.__assign__(value)


# cppyy does not keep these alive.
_CALLS = {
    "create": _create,
    "getTraits": lambda number, traits: _copy(traits, number, "GetTraits"),
    "next": lambda number, audience, vector: _copy(vector, number, "Next", audience),
    "getOverBudget": lambda number: held[number].GetOverBudget(),
    "assignStreams": lambda number, stream: held[number].DoAssignStreams(stream),
}
for _name, _function in _CALLS.items():
    setattr(bridge.GetSchemeCalls(), _name, _function)
