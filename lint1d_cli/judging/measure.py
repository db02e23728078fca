"""Sample f once, and then measure any table in each interval.

error_stats gives only a table's totals, and calls f anew for each table.  The
rule here is its own, Boole's, and so are the points unless estimates will do.
"""

from __future__ import annotations

import math
from array import array
from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import NamedTuple

from lint1d import _boole_groups, _check_sampling

from ..building.checked_f import Function, value_at
from ..building.grid import Grid, doubles
from ..building.table import Table
from ..errors import CommandError

_GROUP = 4  # Boole's rule takes its steps in groups of this many
_BOOLE = [7/90, 32/90, 12/90, 32/90, 7/90]  # the weights of a group's points

# If estimates will do, an interval is measured in this many steps for each of
# its panels.  Eight times the panels take 16 steps for each, and measuring at
# those same points would hide their error.
_COARSE_STEPS_PER_PANEL = 20

_FEWEST_FOR_INNER = 5  # entries, so that half of the intervals are inner

_Point = tuple[float, float, float]  # t from 0 to 1, f there, and its weight
_Figures = tuple[float, float, float]  # an interval's bias, Eq. (1) and worst
LeftOut = tuple[float, float, float]  # x, f there, and the table's error


class Errors(NamedTuple):
    """A table's error u - f.  The inner intervals are all but the two ends."""

    bias: float
    mse: float
    rms: float
    worst: float
    worst_interval: int
    inner_rms: float  # 0 in a table that is too short
    least_inner_rms: float  # that of the best inner interval

    def scaled(self, scale: int) -> Errors:
        """Return the errors if f and the table were both so much larger."""
        return Errors(scale * self.bias, scale**2 * self.mse, scale * self.rms,
                      scale * self.worst, self.worst_interval,
                      scale * self.inner_rms, scale * self.least_inner_rms)


class Samples:
    """f at even steps across each interval, unless it is given others."""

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

        self._values = values = doubles((grid.n - 1) * steps + 1)
        x0, dx = grid.x0, grid.dx
        values[0] = f(x0)
        for i in range(grid.n - 1):
            for k, t in enumerate(self._offsets[1:], start=i*steps + 1):
                values[k] = f(x0 + (i + t) * dx)
        self._given: dict[int, list[_Point]] = {}
        self._measured: list[tuple[list[float], list[array[float]]]] = []

    def points(self, i: int) -> Iterable[_Point]:
        values = self._values[i * self._steps:(i + 1) * self._steps + 1]
        return self._given.get(i) or zip(self._offsets, values, self._weights)

    def set_points(self, i: int, points: list[_Point]) -> None:
        self._given[i] = points
        for ys, (means, squares, largest) in self._measured:
            means[i], squares[i], largest[i] = self._measure(i, *ys[i:i + 2])

    def errors_of(self, ys: list[float]) -> Errors:
        means, squares, largest = (doubles(len(ys) - 1) for _ in range(3))
        new_intervals = 0
        for i, (left, right) in enumerate(zip(ys, ys[1:])):
            known = self._recall(i, left, right)
            new_intervals += known is None
            means[i], squares[i], largest[i] = (
                known or self._measure(i, left, right))

        if new_intervals > len(ys) / 2:  # any other is not worth its memory
            self._measured.append((ys, [means, squares, largest]))

        mse = _mean(squares)
        inner = squares[1:-1] if len(ys) >= _FEWEST_FOR_INNER else [0.0]
        worst = max(range(len(largest)), key=largest.__getitem__)
        return Errors(_mean(means), mse, math.sqrt(mse), largest[worst], worst,
                      math.sqrt(_mean(inner)), math.sqrt(min(inner)))

    def worst_point(self, ys: list[float], i: int) -> _Point:
        """Return the point of interval i at which the table errs most."""
        left, rise = ys[i], ys[i + 1] - ys[i]
        return max(self.points(i),
                   key=lambda at: abs(left + rise * at[0] - at[1]))

    def _recall(self, i: int, left: float, right: float) -> _Figures | None:
        """Save time, as a limit changes few entries."""
        for ys, (means, squares, largest) in self._measured:
            if ys[i] == left and ys[i + 1] == right:
                return means[i], squares[i], largest[i]
        return None

    def _measure(self, i: int, left: float, right: float) -> _Figures:
        x0, dx = self._grid.x0, self._grid.dx
        # Arithmetic on floats alone is faster.
        start, left, rise = float(i), float(left), float(right - left)
        mean = square = worst = 0.0
        for t, value, weight in self.points(i):
            x = x0 + (start + t) * dx  # rounded, as it was for f
            error = left + rise * ((x - x0) / dx - start) - value
            mean += weight * error
            square += weight * error * error
            if abs(error) > worst:
                worst = abs(error)
        return mean, square, worst


def _mean(values: Sequence[float]) -> float:
    count = len(values)
    return sum([value / count for value in values])  # their sum may overflow


def sample(table: Table, *, fine: bool) -> tuple[Samples, list[LeftOut]]:
    """Sample f as error_stats does; or less often, if estimates will do."""
    if not fine:
        # If f fails at a coarse point, such as a pole, take the fine points.
        with suppress(CommandError):
            steps = _COARSE_STEPS_PER_PANEL * table.panels
            samples = Samples(table.f, table.grid, steps)
            # Mend first, or the finer points would close in on a lone one.
            left_out = _mend_lone_points(table, samples)
            for i, points in _refine(table, samples).items():
                samples.set_points(i, points)
            return samples, left_out
    samples = Samples(table.f, table.grid, max_steps=None)
    return samples, _mend_lone_points(table, samples)


_MOST_LONE_POINTS = 8  # so that a noisy f takes few more calls


def _mend_lone_points(table: Table, samples: Samples) -> list[LeftOut]:
    """Leave the lone points out of the samples; return them, the worst first.

    A point is lone if f there is far from f on both sides.  Their mean takes
    its place.  That mends a 0/0 point, but also hides a pole or a narrow peak.
    """
    step = 1 / (_GROUP * _boole_groups(table.grid.n, None))  # the report's
    before = errors = samples.errors_of(table.entries)
    originals: dict[int, list[_Point]] = {}
    left_out = []
    for _ in range(_MOST_LONE_POINTS):
        i = errors.worst_interval
        t, value, _weight = samples.worst_point(table.entries, i)
        if t in (0, 1) or errors.worst <= table.rounding:
            break
        left, right = (value_at(table.f, table.grid.node(i + near))
                       for near in (t - step, t + step))
        if left is None or right is None:
            break
        mean = left/2 + right/2
        nearest = min(abs(y - value) for y in (left, right, mean))
        if nearest <= errors.worst / 2:  # not lone: on a slope or by a jump
            break
        # The table is errors.worst from f.  If the mean is over twice as far
        # from f, then it is further from the table than f is, and no help.
        if abs(mean - value) > 2 * errors.worst:
            break
        left_out.append((table.grid.node(i + t), value, errors.worst))
        originals.setdefault(i, list(samples.points(i)))
        samples.set_points(i, [(at, mean if at == t else y, weight)
                               for at, y, weight in samples.points(i)])
        errors = samples.errors_of(table.entries)
    if errors.worst > before.worst / 2:  # f is rough at many points
        for i, points in originals.items():
            samples.set_points(i, points)
        return []
    return left_out


# ------------------ Finer points, where f is roughest ------------------

_NODES_TO_CHECK = 4  # as many as the ends of two steep intervals
_CALLS_PER_PANEL = 8  # this keeps the command within 25 times lint1d's calls
_MOST_HALVINGS = 64  # a pole or a jump takes about 15
_SMOOTH_ENOUGH = 0.01  # of the furthest that y* lies from f


class _Group(NamedTuple):
    """Four even steps, within one interval."""

    interval: int
    ts: list[float]
    values: list[float]
    share: float  # of the interval

    def roughness(self) -> float:
        """Return f's fourth difference, weighted as in an rms error."""
        a, b, c, d, e = self.values
        return abs(a - 4*b + 6*c - 4*d + e) * math.sqrt(self.share)

    def halves(self, table: Table) -> list[_Group]:
        ts, values = self.ts[:1], self.values[:1]
        for t, value in zip(self.ts[1:], self.values[1:]):
            middle = (ts[-1] + t) / 2
            ts += [middle, t]
            values += [table.f(table.grid.node(self.interval + middle)), value]
        return [_Group(self.interval, ts[half], values[half], self.share / 2)
                for half in (slice(_GROUP + 1), slice(_GROUP, None))]


def _refine(table: Table, samples: Samples) -> dict[int, list[_Point]]:
    """Halve the roughest steps, in the intervals where y* is furthest from f.

    Beside a pole, coarse steps can put the rms error at twice its value.
    """
    shifts = [abs(y - fx) for y, fx in zip(table.free_fit, table.f_at_nodes)]
    nodes = sorted(range(table.grid.n), key=lambda i: -shifts[i])
    groups = []
    for i in {i - side for i in nodes[:_NODES_TO_CHECK] for side in (0, 1)}:
        if 0 <= i < table.grid.n - 1:
            ts, values, _ = map(list, zip(*samples.points(i)))
            starts = range(0, len(ts) - 1, _GROUP)
            for start in starts:
                span = slice(start, start + _GROUP + 1)
                groups.append(_Group(i, ts[span], values[span],
                                     share=1 / len(starts)))

    enough = _SMOOTH_ENOUGH * max(shifts) + table.rounding
    calls = _CALLS_PER_PANEL * table.panels * (table.grid.n - 1)
    halvings = min(calls // _GROUP, _MOST_HALVINGS)  # one call to each step
    with suppress(CommandError):  # the steps have closed in on a pole
        for _ in range(halvings):
            roughest = max(groups, key=_Group.roughness)
            if roughest.roughness() <= enough:
                break
            groups += roughest.halves(table)
            groups.remove(roughest)

    finer: dict[int, list[_Point]] = {group.interval: [] for group in groups}
    for i, ts, values, share in groups:
        finer[i] += zip(ts, values, [share * weight for weight in _BOOLE])
    return finer
