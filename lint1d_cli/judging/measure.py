"""Sample f once, and then measure any table in each interval.

error_stats gives only a table's totals, and calls f anew for each table.  The
rule here is its own, Boole's, and so are the points unless estimates will do.
"""

from __future__ import annotations

import math
from collections.abc import Collection, Iterable, Sequence
from contextlib import suppress
from typing import NamedTuple

from lint1d import ErrorStats, _boole_groups, _check_sampling

from ..building.checked_f import Function
from ..building.grid import Grid
from ..building.table import Table
from ..errors import FAILURES

_GROUP = 4  # Boole's rule takes its steps in groups of this many
_BOOLE = [7/90, 32/90, 12/90, 32/90, 7/90]  # the weights of a group's points

# If estimates will do, an interval is measured in this many steps for each of
# its panels.  Eight times the panels take 16 steps for each, and measuring at
# those same points would hide their error.
_COARSE_STEPS_PER_PANEL = 20

_BYTES_IN_A_DOUBLE = 8

_Point = tuple[float, float, float]  # x, f(x), and its weight in the interval
_Figures = tuple[float, float, float]  # one interval's, as in Errors


class Errors(NamedTuple):
    """A table's error u - f.  Interval i runs from node i to node i + 1."""

    means: Sequence[float]  # each interval's mean error
    squares: Sequence[float]  # its mean square error: Eq. (1)
    largest: Sequence[float]  # and its largest error

    def mse(self, left_out: Collection[int] = ()) -> float:
        """Return the mean square error, without that of some intervals."""
        squares = list(self.squares)
        for i in left_out:
            squares[i] = 0.0
        count = len(squares) - len(left_out)
        return sum([square / count for square in squares])

    def rms(self, left_out: Collection[int] = ()) -> float:
        return math.sqrt(self.mse(left_out))

    def stats(self) -> ErrorStats:
        bias = sum(self.means) / len(self.means)
        return ErrorStats(bias, self.mse(), max(self.largest))


class Samples:
    """f at even steps across each interval, but for those in `finer`."""

    def __init__(self, f: Function, grid: Grid, max_steps: int | None) -> None:
        groups = _boole_groups(grid.n, max_steps)
        steps = _GROUP * groups
        _check_sampling(grid.x0, grid.dx, grid.n, panels=steps // 2)
        self._grid, self._steps = grid, steps
        self._offsets = [k / steps for k in range(steps + 1)]
        self._weights = [0.0] * (steps + 1)
        for start in range(0, steps, _GROUP):
            for k, weight in enumerate(_BOOLE, start):
                self._weights[k] += weight / groups

        self._values = _doubles((grid.n - 1) * steps + 1)
        self._values[0] = f(grid.x0)
        for i in range(grid.n - 1):
            for k, x in enumerate(self._xs(i)[1:], start=i*steps + 1):
                self._values[k] = f(x)
        self.finer: dict[int, list[_Point]] = {}
        self._measured: list[tuple[Sequence[float], Errors]] = []

    def _xs(self, i: int) -> list[float]:
        x0, dx = self._grid.x0, self._grid.dx
        return [x0 + (i + t) * dx for t in self._offsets]

    def points(self, i: int) -> Iterable[_Point]:
        values = self._values[i * self._steps:(i + 1) * self._steps + 1]
        return self.finer.get(i) or zip(self._xs(i), values, self._weights)

    def errors_of(self, ys: list[float], first: int = 0) -> Errors:
        """Measure a table, whose entries start at the node `first`."""
        means, squares, largest = (_doubles(len(ys) - 1) for _ in range(3))
        new_intervals = 0
        for k, (left, right) in enumerate(zip(ys, ys[1:])):
            known = self._recall(first + k, left, right)
            new_intervals += known is None
            means[k], squares[k], largest[k] = (
                known or self._measure(first + k, left, right))

        errors = Errors(means, squares, largest)
        # Remember only a whole table that is mostly new, to save memory.
        if len(ys) == self._grid.n and new_intervals > len(ys) / 2:
            entries = _doubles(len(ys))
            for i, entry in enumerate(ys):
                entries[i] = entry
            self._measured.append((entries, errors))
        return errors

    def _recall(self, i: int, left: float, right: float) -> _Figures | None:
        """Save time, as a pin or a shorter range changes few entries."""
        for ys, errors in self._measured:
            if ys[i] == left and ys[i + 1] == right:
                return errors.means[i], errors.squares[i], errors.largest[i]
        return None

    def _measure(self, i: int, left: float, right: float) -> _Figures:
        x0, dx = self._grid.x0, self._grid.dx
        # Arithmetic on floats alone is faster.
        start, left, rise = float(i), float(left), float(right - left)
        mean = square = worst = 0.0
        for x, value, weight in self.points(i):
            error = left + rise * ((x - x0) / dx - start) - value
            mean += weight * error
            square += weight * error * error
            if abs(error) > worst:
                worst = abs(error)
        return mean, square, worst


def _doubles(count: int) -> memoryview[float]:
    """Return an array of zeros, in a quarter of the memory of a list."""
    return memoryview(bytearray(count * _BYTES_IN_A_DOUBLE)).cast("d")


def sample(table: Table, *, fine: bool) -> Samples:
    """Sample f as error_stats does; or less often, if estimates will do."""
    if not fine:
        # If f fails at a coarse point, such as a pole, take the fine points.
        with suppress(*FAILURES):
            steps = _COARSE_STEPS_PER_PANEL * table.panels
            samples = Samples(table.f, table.grid, steps)
            samples.finer = _refine(table, samples)
            return samples
    return Samples(table.f, table.grid, max_steps=None)


# ------------------ Finer points, where f is roughest ------------------

_NODES_TO_CHECK = 4  # as many as the ends of two steep intervals
_CALLS_PER_PANEL = 8  # this keeps the command within 25 times lint1d's calls
_MOST_HALVINGS = 64  # a pole or a jump takes about 15
_SMOOTH_ENOUGH = 0.01  # of the furthest that y* lies from f


class _Group(NamedTuple):
    """Four even steps, within one interval."""

    interval: int
    xs: list[float]
    values: list[float]
    share: float  # of the interval

    def roughness(self) -> float:
        """Return f's fourth difference, weighted as in an rms error."""
        a, b, c, d, e = self.values
        return abs(a - 4*b + 6*c - 4*d + e) * math.sqrt(self.share)

    def halves(self, f: Function) -> list[_Group]:
        xs, values = self.xs[:1], self.values[:1]
        for x, value in zip(self.xs[1:], self.values[1:]):
            middle = xs[-1] + (x - xs[-1]) / 2
            xs += [middle, x]
            values += [f(middle), value]
        return [_Group(self.interval, xs[half], values[half], self.share / 2)
                for half in (slice(_GROUP + 1), slice(_GROUP, None))]


def _refine(table: Table, samples: Samples) -> dict[int, list[_Point]]:
    """Halve the roughest steps, in the intervals where y* is furthest from f.

    Beside a pole, coarse steps can put the rms error at twice its value.
    """
    shifts = [abs(y - fx) for y, fx in zip(table.y_star, table.fs)]
    nodes = sorted(range(table.grid.n), key=lambda i: -shifts[i])
    groups = []
    for i in {i - side for i in nodes[:_NODES_TO_CHECK] for side in (0, 1)}:
        if 0 <= i < table.grid.n - 1:
            xs, values, _ = map(list, zip(*samples.points(i)))
            starts = range(0, len(xs) - 1, _GROUP)
            for start in starts:
                span = slice(start, start + _GROUP + 1)
                groups.append(_Group(i, xs[span], values[span],
                                     share=1 / len(starts)))

    enough = _SMOOTH_ENOUGH * max(shifts) + table.rounding
    calls = _CALLS_PER_PANEL * table.panels * (table.grid.n - 1)
    halvings = min(calls // _GROUP, _MOST_HALVINGS)  # one call to each step
    with suppress(*FAILURES):  # the steps have closed in on a pole
        for _ in range(halvings):
            roughest = max(groups, key=_Group.roughness)
            if roughest.roughness() <= enough:
                break
            groups += roughest.halves(table.f)
            groups.remove(roughest)

    finer: dict[int, list[_Point]] = {group.interval: [] for group in groups}
    for i, xs, values, share in groups:
        finer[i] += zip(xs, values, [share * weight for weight in _BOOLE])
    return finer
