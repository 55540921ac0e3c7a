# SPDX-License-Identifier: GPL-2.0-only
"""Adds the classes of the ns-3 module coded-broadcast to `ns`. See doc/python.rst."""

from importlib.metadata import version

from . import _methods, _traces
from ._load import ns
from ._scheme import Scheme
from ._values import Record

__all__ = ["Record", "Scheme", "ns"]
__version__ = version("coded-broadcast")

_methods.adapt()
_traces.adapt()
