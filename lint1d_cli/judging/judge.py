"""List the figures in which a table loses to the plain one.

A new kind of loss is a function and a row below, which holds its wording.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from operator import attrgetter
from typing import NamedTuple

from ..building.grid import rounding_of
from ..building.table import Table
from .measure import Errors

_NOTABLY_LARGER = 1.05  # times the plain table's largest error
_NOTABLY_WORSE = 3  # times its inner rms error; twice would warn of sqrt

# A mean square error is a sum of up to 5e7 rounded terms, so two rms errors
# tie if they differ by no more than this share.
_TIE = 5e-10


def ties(ours: Errors, plain: Errors) -> bool:
    return math.isclose(ours.rms, plain.rms, rel_tol=_TIE)


def _loses_rms(table: Table, ours: Errors, plain: Errors) -> bool:
    if ties(ours, plain):
        # An end interval that is pinned on both sides can hide a gain.
        wins = _is_real(plain.inner_rms - ours.inner_rms, table, plain)
    else:
        wins = ours.rms < plain.rms
    return not wins and not _f_is_straight(table, plain)


def _loses_largest(table: Table, ours: Errors, plain: Errors) -> bool:
    return (ours.worst > _NOTABLY_LARGER * plain.worst
            and ours.worst > plain.worst + table.entry_rounding())


def _loses_inner_rms(table: Table, ours: Errors, plain: Errors) -> bool:
    half_a_step = table.entry_type.spacing(0) / 2  # of an integer type
    allowed = max(_NOTABLY_WORSE * plain.inner_rms, half_a_step)
    return _is_real(ours.inner_rms - allowed, table, plain)


class Figure(NamedTuple):
    name: str
    how_it_loses: str  # the words between its value and the plain table's
    of: Callable[[Errors], float]
    is_lost: Callable[[Table, Errors, Errors], bool]


RMS = Figure("rms error", "no better than", attrgetter("rms"), _loses_rms)
LARGEST = Figure("largest error", f"over {_NOTABLY_LARGER - 1:.0%} above",
                 attrgetter("worst"), _loses_largest)
INNER_RMS = Figure("rms error without the end intervals",
                   f"over {_NOTABLY_WORSE} times", attrgetter("inner_rms"),
                   _loses_inner_rms)


def losses(table: Table, ours: Errors, plain: Errors) -> list[Figure]:
    return [figure for figure in (RMS, LARGEST, INNER_RMS)
            if figure.is_lost(table, ours, plain)]


def _f_is_straight(table: Table, plain: Errors) -> bool:
    """Is y* just f, and all its error rounding, so that none can gain?"""
    shift = max(abs(y - fx) for y, fx in zip(table.free_fit, table.f_at_nodes))
    return shift <= table.rounding and plain.worst <= table.entry_rounding()


def _is_real(excess: float, table: Table, plain: Errors) -> bool:
    """Is one inner rms error above another by more than rounding?

    That goes by f's size there, or an end of 1e30 would excuse anything.  But
    where f dies away or is straight, it is the rounding of the whole table.
    """
    if excess <= 0:
        return False
    inner = rounding_of(table.f_at_nodes[1:-1], table.grid, table.panels)
    is_exact_somewhere = plain.least_inner_rms <= inner
    return excess > (table.rounding if is_exact_somewhere else inner)
