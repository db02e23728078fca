"""Find a table's error in each interval, with no further call of f.

In one interval, let t run from 0 to 1, and let r(t) be the error of the chord
through f's two nodes.  A table whose entries are p and q above f has the
error r + p*(1 - t) + q*t.  So three means of r give the mean square error of
any table, even of one that is built after f was last called.
"""

from __future__ import annotations

from .failures import Function
from .grid import Grid


class Intervals:
    """What a pass over f shows of each interval."""

    def __init__(self, f: Function, grid: Grid, fs: list[float],
                 ys: list[float]) -> None:
        self._f, self._grid, self._fs, self._ys = f, grid, fs, ys
        self._values: list[float] = []  # of f, so far in the present interval
        self._next_node = grid.node(1)
        self._squares: list[float] = []  # the mean of r*r, by interval
        self._lefts: list[float] = []  # of r*(1 - t)
        self._rights: list[float] = []  # of r*t
        self.worst: list[float] = []  # the largest error of the table ys

    def watched_f(self, x: float) -> float:
        """Call f for measure_tables, which crosses the grid in even steps."""
        value = self._f(x)
        self._values.append(value)
        if x == self._next_node:
            self._close_interval()
            self._values = [value]
            self._next_node = self._grid.node(len(self.worst) + 1)
        return value

    def _close_interval(self) -> None:
        i = len(self.worst)
        f_left, rise = self._fs[i], self._fs[i + 1] - self._fs[i]
        p, q = self._ys[i] - f_left, self._ys[i + 1] - self._fs[i + 1]
        steps = len(self._values) - 1

        square = mean = right = 0.0
        worst = max(abs(p), abs(q))
        for k in range(1, steps):  # r is 0 at both nodes
            t = k / steps
            r = f_left + rise * t - self._values[k]
            weighted = r * (4 if k % 2 else 2) / (3 * steps)  # Simpson's rule
            square += weighted * r
            mean += weighted
            right += weighted * t
            error = abs(r + p + (q - p) * t)
            if error > worst:
                worst = error

        self._squares.append(square)
        self._lefts.append(mean - right)
        self._rights.append(right)
        self.worst.append(worst)

    def errors(self, table: list[float]) -> list[float]:
        """Return the table's mean square error in each interval: Eq. (1)."""
        offsets = [y - fx for y, fx in zip(table, self._fs)]
        errors = []
        for i, (p, q) in enumerate(zip(offsets, offsets[1:])):
            cross = p * self._lefts[i] + q * self._rights[i]
            error = self._squares[i] + 2*cross + (p*p + p*q + q*q) / 3
            errors.append(max(error, 0))  # rounding can take it below 0
        return errors


def mean_outside(errors: list[float], left_out: set[int]) -> float:
    """Return the mean of the errors, without those of some intervals."""
    rest = [error for i, error in enumerate(errors) if i not in left_out]
    return sum(rest) / len(rest)
