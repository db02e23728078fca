"""Find the few steep intervals that spoil the rest of a table.

Least squares adds to the error of every other interval to lower theirs.  But
an entry is tied only to its neighbours, so pins at both ends of an interval
cut it off from the rest.
"""

from __future__ import annotations

import math
from contextlib import suppress
from typing import NamedTuple

from .failures import CommandError
from .intervals import mean_outside
from .tables import Tables

FEW = 4  # intervals: two at each end of a table
_NEARLY_ALL = 0.9  # of the plain table's squared error
_NOTABLY_WORSE = 2  # times the plain table's rms error


class Steep(NamedTuple):
    """Some steep intervals, and the rms errors of the rest of the table."""

    intervals: set[int]  # interval i runs from node i to node i + 1
    plain_rms: float
    fitted_rms: float
    pins_help: bool


def find_steep(tables: Tables) -> Steep | None:
    """Return the fewest intervals to cut off, if any spoil the table."""
    if tables.plain.worst <= tables.rounding:  # no interval has any error
        return None
    plain = tables.intervals.errors(tables.plain_ys)
    suspects = _suspects(plain)
    faults = _faults(tables, tables.ys, plain, suspects)
    for fault in faults:
        with suppress(CommandError):  # an entry may then overflow its type
            pinned = tables.with_pins_at(ends_of(fault.intervals))
            if not _faults(tables, pinned, plain, suspects):
                return fault._replace(pins_help=True)
    # Beside a sample such as 1e30, y* has lost the digits of the other
    # entries, and no pin brings them back.
    return faults[0] if faults else None


def ends_of(intervals: set[int]) -> set[int]:
    """Return the nodes at both ends of the intervals."""
    return intervals | {i + 1 for i in intervals}


def _suspects(plain: list[float]) -> list[set[int]]:
    """Return the worst one, two, ... intervals, if they hold nearly all error.

    Larger sets than the first count too: the steeper end of a table must not
    hide the other.
    """
    most = min(FEW, len(plain) // 2)  # the rest must be no smaller
    worst = sorted(range(len(plain)), key=lambda i: plain[i], reverse=True)
    enough = _NEARLY_ALL * sum(plain)
    return [set(worst[:count]) for count in range(1, most + 1)
            if sum(plain[i] for i in worst[:count]) > enough]


def _faults(tables: Tables, ys: list[float], plain: list[float],
            suspects: list[set[int]]) -> list[Steep]:
    """Return the suspects outside which ys is notably worse than plain."""
    if not suspects:
        return []
    fitted = tables.intervals.errors(ys)
    # Rounding to whole numbers can cause an error of up to this much.
    half_a_step = tables.entry_type.spacing(0) / 2
    faults = []
    for intervals in suspects:
        plain_rms = math.sqrt(mean_outside(plain, intervals))
        fitted_rms = math.sqrt(mean_outside(fitted, intervals))
        rounding = tables.rounding_outside(intervals)
        allowed = max(_NOTABLY_WORSE * plain_rms, half_a_step) + rounding
        if fitted_rms > allowed:
            if plain_rms <= rounding:  # the plain table is exact there
                plain_rms = 0
            faults.append(Steep(intervals, plain_rms, fitted_rms,
                                pins_help=False))
    return faults
