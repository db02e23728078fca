"""List a table's faults, by comparing its errors with the plain table's.

Whether rounding excuses a fault is decided here, and nowhere else.
"""

from __future__ import annotations

from collections.abc import Callable, Collection
from typing import NamedTuple

from ..building.table import Table, rounding_of
from .measure import Errors

_NOTABLY_LARGER = 1.05  # times the plain table's largest error
_NOTABLY_WORSE = 3  # times its rms error; twice would call sqrt and acos steep

_FEW = 4  # steep intervals: two at each end of a table
_NEARLY_ALL = 0.9  # of the plain table's squared error

# An mse is a sum of up to 5e7 rounded terms, so two count as equal if they
# differ by no more than this share.
_MSE_ROUNDING = 1e-9

# The kinds of fault: in the mean square error, in the largest error, and in
# the rms error outside a steep part.
NO_BETTER, LARGEST, SPOILT = "no better", "largest", "spoilt"


class Fault(NamedTuple):
    """One figure of a table, which is too high beside the plain table's."""

    ours: float
    plain: float
    left_out: set[int]  # the intervals that neither figure covers


class Verdict(NamedTuple):
    errors: Errors
    cut_off: set[int]  # the intervals that are pinned at both ends
    faults: dict[str, Fault]  # by their kind


class Judge:
    """Judges the user's table, and others with the same grid and type."""

    def __init__(self, table: Table,
                 measure: Callable[[list[float]], Errors]) -> None:
        self._table, self._measure = table, measure
        self._plain = measure(table.entry_type.store_all(table.fs))
        self._median_size = sorted(map(abs, table.fs))[table.grid.n // 2]
        self.plain = self._plain.stats()
        self._roundings: dict[frozenset[int], float] = {}
        self.steep_parts = self._find_steep_parts()

    def verdict(self, ys: list[float],
                more_pins: Collection[int] = ()) -> Verdict:
        errors, cut_off = self._measure(ys), self.cut_off(more_pins)
        found = {NO_BETTER: self._no_better(errors, cut_off),
                 LARGEST: self._largest(errors, ys),
                 SPOILT: self._spoilt(errors)}
        faults = {kind: fault for kind, fault in found.items() if fault}
        return Verdict(errors, cut_off, faults)

    def cut_off(self, more_pins: Collection[int]) -> set[int]:
        """Return the intervals that are pinned at both ends, unless all are.

        No fit can change their error, and it could hide that of the rest.
        """
        pins = {*self._table.pinned, *more_pins}
        intervals = {i for i in pins if i + 1 in pins}
        return intervals if len(pins) < self._table.grid.n else set()

    def is_exact_outside(self, left_out: set[int]) -> bool:
        """Is the plain table's error in the other intervals only rounding?"""
        return self._plain.rms(left_out) <= self._rounding_outside(left_out)

    # ------------------------ The three faults -------------------------

    def _no_better(self, errors: Errors, cut_off: set[int]) -> Fault | None:
        if cut_off and self.is_exact_outside(cut_off):
            cut_off = set()  # or rounding would be compared with rounding
        ours, plain = errors.mse(cut_off), self._plain.mse(cut_off)
        if ours < plain * (1 - _MSE_ROUNDING) or self._f_is_straight():
            return None
        return Fault(ours, plain, cut_off)

    def _largest(self, errors: Errors, ys: list[float]) -> Fault | None:
        ours, plain = max(errors.largest), float(self.plain.worst)
        if ours <= max(_NOTABLY_LARGER * plain, plain + self._rounding(ys)):
            return None
        return Fault(ours, plain, set())

    def _spoilt(self, errors: Errors) -> Fault | None:
        """Find if the table lowers a steep part's error at the rest's cost."""
        # Rounding to whole numbers can cause an error of up to this much.
        half_a_step = self._table.entry_type.spacing(0) / 2
        for steep in self.steep_parts:
            ours, plain = errors.rms(steep), self._plain.rms(steep)
            rounding = self._rounding_outside(steep)
            if ours > max(_NOTABLY_WORSE * plain, half_a_step) + rounding:
                return Fault(ours, plain if plain > rounding else 0, steep)
        return None

    # ------------------------ What they rest on ------------------------

    def _find_steep_parts(self) -> list[set[int]]:
        """Return the fewest intervals that hold nearly all the plain error.

        A few more may hold nearly all that is left, as at a second steep end.
        Each further set in the list adds those to the one before it.
        """
        squares = self._plain.squares
        most = min(_FEW, len(squares) // 2)  # the rest must be no smaller
        worst = sorted(range(len(squares)), key=lambda i: -squares[i])[:most]

        def total_outside(left_out: set[int]) -> float:
            return self._plain.mse(left_out) * (len(squares) - len(left_out))

        parts = []
        steep: set[int] = set()
        for count in range(1, most + 1):
            wider = set(worst[:count])
            allowed = (1 - _NEARLY_ALL) * total_outside(steep)
            if total_outside(wider) < allowed:
                if self.is_exact_outside(steep):
                    break
                steep = wider
                parts.append(steep)
        return parts

    def _f_is_straight(self) -> bool:
        """Is y* just f, and all its error rounding, so that none can gain?"""
        table = self._table
        shift = max(abs(y - fx) for y, fx in zip(table.y_star, table.fs))
        return (shift <= table.rounding
                and self.plain.worst <= self._rounding(table.ys))

    def _rounding(self, ys: list[float]) -> float:
        """Return how far rounding, to its type too, can move an entry."""
        step = self._table.entry_type.spacing(max(map(abs, ys)))
        return step / 2 + self._table.rounding

    def _rounding_outside(self, left_out: set[int]) -> float:
        """Return the rounding of the other intervals, by their own size.

        Where f is mostly 0, as beside a narrow peak, they have no size of
        their own, and the rounding is that of the whole table.
        """
        table, key = self._table, frozenset(left_out)
        if key not in self._roundings:  # each takes a pass over the table
            self._roundings[key] = rounding_of(table.fs, table.grid,
                                               table.panels, left_out)
        own = self._roundings[key]
        return own if self._median_size > own else table.rounding
