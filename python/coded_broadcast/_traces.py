# SPDX-License-Identifier: GPL-2.0-only
"""Lets a trace source take a Python function."""

import re
from collections.abc import Callable
from functools import partial
from typing import Any

from ._load import bridge, ns
from ._objects import held, hold
from ._values import to_python

Watcher = Callable[..., object]


def _call(number: int, address: int) -> None:
    watcher, arguments = held[number]
    watcher(*(to_python(get(address), declared) for get, declared in arguments))


def _find_type(owner: Any, name: str) -> str:
    """The C++ type of a trace source, or else its declared signature, which may be wrong."""
    type_id = owner.GetInstanceTypeId()
    source = ns.TypeId.TraceSourceInformation()
    if not type_id.LookupTraceSourceByName(name, source):
        raise ValueError(f'{type_id.GetName()} has no trace source "{name}"')
    accessor = str(bridge.NameAccessor(source))
    found = re.search(r"^.*?(ns3::Traced(?:Callback|Value)<.*?>) ?>\(.*::Accessor$", accessor)
    return found[1] if found else str(source.callback)


def _connect(owner: Any, name: str, watcher: Watcher) -> bool:
    trace = bridge.Trace[_find_type(owner, name)]
    types = to_python(trace.NameArguments())
    arguments = [(trace.GetArgument[index], declared) for index, declared in enumerate(types)]
    trace.Connect(owner, name, hold((watcher, arguments)), _call)
    return True


def _connect_with_context(owner: Any, name: str, context: str, watcher: Watcher) -> bool:
    return _connect(owner, name, partial(watcher, context))


def _connect_path(path: str, watcher: Watcher, *, with_context: bool) -> None:
    owners, _, name = path.rpartition("/")
    matches = ns.Config.LookupMatches(owners)
    connected = False
    for index in range(matches.GetN()):
        owner = matches.Get(index).__deref__()
        if owner.GetInstanceTypeId().LookupTraceSourceByName(name):
            context = [f"{matches.GetMatchedPath(index)}{name}"] if with_context else []
            connected = _connect(owner, name, partial(watcher, *context))
    if not connected:
        raise ValueError(f"there is no trace source at {path}")


def _extend(scope: Any, name: str, for_python: Callable[..., Any]) -> None:
    """Call `for_python` in place of ns-3's function, unless it is given one of ns-3's callbacks."""
    original = getattr(scope, name)

    def connect(*args: Any) -> Any:
        is_python = callable(args[-1]) and not isinstance(args[-1], ns.CallbackBase)
        return (for_python if is_python else original)(*args)

    setattr(scope, name, connect)


def adapt() -> None:
    """Change ns-3's four ways to connect. Call this once."""
    _extend(ns.ObjectBase, "TraceConnectWithoutContext", _connect)
    _extend(ns.ObjectBase, "TraceConnect", _connect_with_context)
    _extend(ns.Config, "ConnectWithoutContext", partial(_connect_path, with_context=False))
    _extend(ns.Config, "Connect", partial(_connect_path, with_context=True))
