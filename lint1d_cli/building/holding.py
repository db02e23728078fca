"""Find where y* spoils an interval, and the bounds that hold a table near f.

e is f minus the plain table's lookup.  docs/command.rst states the rule, and
docs/article.rst proves that it is safe.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import TYPE_CHECKING, NamedTuple

from ..errors import CommandError
from .checked_f import Function, value_at
from .grid import Grid, rounding_of
from .limits import Limits

if TYPE_CHECKING:
    from .table import Table

_TOO_FAR = 10  # times the largest |e|; a smooth f gives 5 at an inflection
# In a tail, |e| is set by an interval's higher end, so that factor would let
# the entry at its lower end lose all of f.
_SMALL = 1/3  # of f; not a half, on which x^3 from 0 sits exactly
_TOO_FAR_IF_SMALL = 1  # a parabola gives 2/3, and up to 1 beside pins
_QUARTERS = 1/4, 3/4  # at an inflection, e can be 0 at the midpoint


class Flaw(NamedTuple):
    """The entry of y* that best shows why the table must be held."""

    node: int
    y: float
    is_hidden: bool  # it shows only if the pins are the only limits


def ranges_of_e(f: Function, grid: Grid, samples: Sequence[float],
                steps: int) -> Iterator[tuple[float, float]]:
    """Yield the lowest and the highest e of each interval."""
    ts = [k / steps for k in range(1, steps)]
    quarters = [t for t in _QUARTERS if t not in ts]
    for i in range(grid.n - 1):
        left, *inside, right = samples[i * steps:(i + 1) * steps + 1]
        values = inside + [value_at(f, grid.node(i + t)) for t in quarters]
        es = [value - (left + t * (right - left))
              for t, value in zip(ts + quarters, values) if value is not None]
        yield min(0, *es), max(0, *es)


def find_flaw(table: Table, ys: list[float], is_hidden: bool) -> Flaw | None:
    """If the entries spoil an interval, return the one that matters most."""
    fs = table.f_at_nodes
    small = [] if is_hidden else _small_nodes(table, ys)  # a limit may mend it
    factor = _TOO_FAR_IF_SMALL if small else _TOO_FAR
    spoiling = list(_spoiling_nodes(table, ys, factor))
    if not spoiling:
        return None
    wrong_sign = [i for i in small + spoiling  # in a tail, y * f can underflow
                  if table.f_or_zero(i) != 0 and ys[i] / fs[i] < 0]
    node = max(wrong_sign or small or spoiling,
               key=lambda i: abs(ys[i] - fs[i]))
    return Flaw(node, ys[node], is_hidden)


def _signs_of_f(table: Table) -> tuple[bool, bool]:
    """Say if f is positive at some node, and if it is negative at some."""
    fs = table.f_at_nodes
    positive = any(table.f_or_zero(i) for i, fx in enumerate(fs) if fx > 0)
    negative = any(table.f_or_zero(i) for i, fx in enumerate(fs) if fx < 0)
    if positive or negative:
        return positive, negative
    # Every node reads as 0, as beside a narrow peak, so take f as it is.
    return max(fs) > 0, min(fs) < 0


def _small_nodes(table: Table, ys: list[float]) -> list[int]:
    """Return the nodes that keep too little of an f that has one sign."""
    fs = table.f_at_nodes
    if all(_signs_of_f(table)):
        return []
    return [i for i, (y, fx) in enumerate(zip(ys, fs))
            if fx != 0 and y / fx < _SMALL and table.f_or_zero(i) != 0
            if not _is_excused(table, i, y, good_value=fx / 2)]


def _spoiling_nodes(table: Table, ys: list[float],
                    factor: float) -> Iterator[int]:
    for i, (lowest, highest) in enumerate(table.ranges_of_e):
        allowed = factor * max(-lowest, highest)
        for k in i, i + 1:
            y, fx = ys[k], table.f_at_nodes[k]
            shift = abs(y - fx)
            if shift <= allowed or _is_excused(table, k, y, good_value=fx):
                continue
            if shift > allowed + _rounding_in(table, i):
                yield k


def _is_excused(table: Table, i: int, y: float, good_value: float) -> bool:
    """Is entry i pinned, beyond its type, or stored as the good value is?"""
    entry_type, fx = table.entry_type, table.f_at_nodes[i]
    if i in table.f_at_pins or not entry_type.fits(fx):
        return True
    with suppress(CommandError):  # a y that overflows has no excuse
        return entry_type.store(y) == entry_type.store(good_value)
    return False


def _rounding_in(table: Table, i: int) -> float:
    """Go by interval i alone, or a large f would excuse a negative tail."""
    bend = list(table.ranges_of_e[i])  # f has a slope even between equal ends
    return max(rounding_of(ys, table.grid, table.panels) for ys in
               (table.f_at_nodes[i:i + 2], table.free_fit[i:i + 2], bend))


def held(table: Table, limits: Limits, plain_within: list[float]) -> Limits:
    """Return the limits, with the lows and the highs that hold the table."""
    fs, ranges = table.f_at_nodes, table.ranges_of_e
    is_ever_positive, is_ever_negative = _signs_of_f(table)
    lows, highs = [], []
    for i, (fx, plain) in enumerate(zip(fs, plain_within)):
        lowest, highest = zip(*ranges[max(i - 1, 0):i + 1])  # on both sides
        low = max(fx + max(lowest), limits.low)
        high = min(fx + min(highest), limits.high)
        if not is_ever_negative:
            low = max(low, fx / 2)
        if not is_ever_positive:
            high = min(high, fx / 2)
        # The limits come first, so leave room for one table that obeys them.
        lows.append(min(low, plain))
        highs.append(max(high, plain))
    return limits._replace(lows=lows, highs=highs)
