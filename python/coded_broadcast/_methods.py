# SPDX-License-Identifier: GPL-2.0-only
"""Makes the module's methods return plain values, and raise errors with our own message."""

import re
from collections.abc import Callable, Iterator
from typing import Any

from ._load import PACKAGE, bridge, cppyy, ns
from ._values import to_python

# The methods that return a result. What others return, such as a Layout, may go back into C++.
_RESULTS = re.compile(
    "Get(Result|HopResults|Stats|Data|Missing|Unchecked|UnconfirmedSinks|UserNames)|ReadData|Run"
)
_BURIED = re.compile(r"=>\n +(invalid_argument|out_of_range|[a-z]+_error): (.*)")


def _list_classes() -> Iterator[Any]:
    """The classes for scripts. Those for schemes are called too often to go through Python."""
    for header in PACKAGE.glob("include/ns3/coded-broadcast-*.h"):
        outside_nc = re.sub(r"(?ms)^namespace nc$.*?^}", "", header.read_text("utf-8"))
        for name in re.findall(r"(?m)^class (\w+)[^;]*?$\n{", outside_nc):
            yield getattr(ns, name)
    yield from (ns.nc.SlottedExperiment, ns.nc.Scheme, ns.nc.StreamScheme)


def _translate(error: Exception) -> Exception:
    """cppyy buries the message under signatures, and in a TypeError if there are overloads."""
    if isinstance(error, cppyy.gbl.std.exception):
        kind, message = type(error).__name__, error.what()
    elif found := _BURIED.search(str(error)):
        kind, message = found.groups()
    else:
        return error
    return (ValueError if kind in ("invalid_argument", "out_of_range") else RuntimeError)(message)


def _wrap(method: Any, gives_result: bool) -> Callable[..., Any]:
    def call(*args: Any, **keywords: Any) -> Any:
        try:
            value = method(*args, **keywords)
        except (cppyy.gbl.std.exception, TypeError) as error:
            raise _translate(error) from None
        return to_python(value) if gives_result else value

    call.__doc__ = method.__doc__
    return call


def _adapt_method(kind: Any, name: str) -> None:
    method = vars(kind)[name]
    call = _wrap(method, _RESULTS.fullmatch(name) is not None)
    setattr(kind, name, staticmethod(call) if method.__doc__.startswith("static ") else call)


def _set_attribute(self: Any, name: str, value: Any) -> None:
    """ns-3's own method would end the whole process."""
    if not self.SetAttributeFailSafe(name, value):
        kind = self.GetInstanceTypeId().GetName()
        raise ValueError(f'{kind} has no attribute "{name}" that can be set to this value')


def _set_data(set_vector: Callable[[Any, Any], None]) -> Callable[[Any, Any], None]:
    def set_data(self: Any, data: Any) -> None:
        if isinstance(data, bytes | bytearray | memoryview):
            copy = bytes(data)
            data = bridge.MakeBytes(copy, len(copy))
        set_vector(self, data)

    return set_data


def adapt() -> None:
    """Change the classes. Call this once."""
    for kind in _list_classes():
        for name, item in list(vars(kind).items()):
            if type(item).__name__ == "CPPOverload" and (name[0] != "_" or name == "__init__"):
                _adapt_method(kind, name)
        if issubclass(kind, ns.ObjectBase):
            kind.SetAttribute = _wrap(_set_attribute, False)
    ns.CodedBroadcastSource.SetData = _set_data(ns.CodedBroadcastSource.SetData)
    _adapt_method(ns.Simulator, "Run")  # An application throws out of it, if it cannot start.
