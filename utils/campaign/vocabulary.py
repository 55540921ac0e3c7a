# SPDX-License-Identifier: GPL-2.0-only
"""How plots show the programs' columns, flags and schemes.

The programs themselves say which of these exist. One that is not listed here is shown by its name.
"""

from collections.abc import Container, Iterable
from itertools import cycle
from typing import NamedTuple

from .spec import Plot

_COLUMN_LABELS = {
    "decoded": "Users that decoded",
    "completion": "Completion time (packets)",
    "sent": "Packets sent until the source stops",
    "reports": "Reports sent",
    "weight": "Hamming weight of coded packets",
    "row_ops": "Row operations per user and generation (or datagram)",
    "encode_us": "Encoding time per coded packet (µs)",
    "decode_us": "Decoding time per user and generation (µs)",
    "over_budget": "Packets coded over the search budget",
    "bound": "Lower bound on completion time (packets)",
    "seconds": "Completion time (simulated seconds)",
    "verified": "Users with the right bytes",
    "feedback_airtime": "Airtime of reports (s)",
    "reports_received": "Reports that reached the source",
    "generations": "Generations in the transfer",
    "transfer_bound": "Lower bound for the whole transfer (packets)",
    "user_completion": "Mean download delay of a user (packets)",
    "user_bound": "Lower bound on download delay (packets)",
    "delay": "Mean delay until delivery in order (packets)",
    "source_seconds": "Time until the source's last packet (s)",
    "notices": "Notices",
    "decode_seconds": "Decoding time of a user (simulated seconds)",
    "decode_joules": "Decoding energy of a user (J)",
    "radio_joules": "Energy of a user's radio (J)",
    "on_time": "Share of datagrams on time",
    "worst_on_time": "Share of datagrams on time at the worst user",
    "frames_on_time": "Share of whole frames on time",
    "delay_ms": "Mean delay of a datagram (ms)",
    "delay_p99_ms": "99th percentile of the delay (ms)",
    "air": "Air time, over that of a plain broadcast",
    "corrupt": "Datagrams delivered wrongly",
    "datagrams": "Datagrams given to the source",
    "unsent": "Datagrams dropped at the source",
}

# For each column that has a lower bound, the columns that may hold it, the tightest first.
BOUNDS = {
    "completion": ("bound", "transfer_bound"),
    "sent": ("bound", "transfer_bound"),
    "user_completion": ("user_bound",),
}

# These follow the machine's speed, which drifts, so the runs of one batch are not independent.
CPU_TIMES = frozenset({"encode_us", "decode_us"})

_FLAG_LABELS = {
    "scheme": "Scheme",
    "users": "Users, K",
    "packets": "Packets per generation, N",
    "field": "Field size, q",
    "packetSize": "Payload (bytes)",
    "loss": "Erasure probability",
    "burst": "Mean burst length (packets)",
    "feedbackLoss": "Probability that a report is erased",
    "feedbackDelay": "Feedback delay (slots)",
    "feedbackDelayMs": "Feedback delay (ms)",
    "reportEvery": "Packets between reports",
    "bytes": "Data sent (bytes)",
    "cell": "Kind of Wi-Fi cell",
    "radius": "Distance of the farthest user (m)",
    "rate": "Bit rate of broadcasts (Mb/s, or mode)",
    "redundancy": "Packets sent for each packet of data",
    "processor": "Processor of the users (ns per byte, or name)",
    "sourceProcessor": "Processor of the source (ns per byte, or name)",
    "bitRate": "Bit rate of the video",
    "deadlineMs": "Deadline (ms)",
    "duration": "Length of the video (s)",
    "hops": "Hops",
    "relay": "Kind of relay",
}


class Style(NamedTuple):
    """A scheme's look, the same in every plot."""

    name: str
    colour: str
    marker: str


_SCHEMES = {
    "gh": Style("GH", "#0072B2", "o"),
    "oh": Style("OH", "#56B4E9", "s"),
    "gh-sbes": Style("GH-SBES", "#332288", "p"),
    "fh-sbes": Style("FH-SBES", "#999933", "h"),
    "hedged": Style("Hedged", "#D55E00", "x"),
    "sparse": Style("Sparse", "#6B4C00", "+"),
    "rlnc": Style("RLNC", "#009E73", "*"),
    "chunked": Style("Chunked", "#E69F00", "^"),
    "lt": Style("LT", "#CC79A7", "v"),
    "idnc": Style("IDNC", "#882255", "D"),
    "arq": Style("ARQ", "#777777", "<"),
    "rlc": Style("RLC", "#117733", "s"),
    "block": Style("Block", "#4477AA", "^"),
    "none": Style("No repairs", "#BBBBBB", "."),
}
_SPARE_COLOURS = ("#000000", "#0000CC", "#AA00FF", "#EE3377", "#004444")
_SPARE_MARKERS = (">", "P", "X", "d", "1", "2")


def bound_of(column: str, columns: Container[str]) -> str | None:
    """Which of the columns is the lower bound on this one, if any is."""
    return next((bound for bound in BOUNDS.get(column, ()) if bound in columns), None)


def shows_cpu_time(plot: Plot) -> bool:
    """Whether either axis of a plot is a processor time."""
    return not CPU_TIMES.isdisjoint([plot.x, *plot.y])


def axis_label(name: str) -> str:
    """The axis label for a column or a flag."""
    return _COLUMN_LABELS.get(name) or _FLAG_LABELS.get(name, name)


def styles(schemes: Iterable[str]) -> dict[str, Style]:
    """Styles for the module's schemes, and for any others in order of appearance."""
    others = [scheme for scheme in dict.fromkeys(schemes) if scheme not in _SCHEMES]
    return _SCHEMES | {
        scheme: Style(scheme.rpartition("::")[2], colour, marker)
        for scheme, colour, marker in zip(others, cycle(_SPARE_COLOURS), cycle(_SPARE_MARKERS))
    }
