"""Build the table that the user asked for, and variants of it."""

from __future__ import annotations

import math
from collections.abc import Container
from typing import NamedTuple

from lint1d import lint1d

from .checked_f import Function
from .grid import Grid
from .limits import Shape, find_limits, pinned_values, shape_of
from .storage import EntryType

# The few operations in f and in Eq. (8) put an entry off by well under this
# many units in the last place.
_ROUNDING_ULPS = 16


class Table(NamedTuple):
    """The table to be written, and what it was made from."""

    f: Function
    grid: Grid
    panels: int
    entry_type: EntryType
    keep_shape: bool
    pins: dict[int, float]  # the x of each pin, by the index of its node
    pinned: dict[int, float]  # f at that x
    fs: list[float]  # f at the nodes
    shape: Shape
    y_star: list[float]  # as lint1d() gave it
    best: list[float]  # y* within the limits
    ys: list[float]  # the entries to write: those, as stored
    rounding: float  # a difference in y up to this size may be only rounding

    def with_panels(self, panels: int) -> Table:
        """Fit the table again, with the same limits and these panels."""
        y_star = _fit(self.f, self.grid, panels)
        best = self._limited(y_star, self.pinned)
        return self._replace(
            panels=panels, y_star=y_star, best=best,
            ys=self.entry_type.store_all(best),
            rounding=_rounding_of_fit(y_star, best, self.grid, panels))

    def entries_with(self, pins: set[int]) -> list[float]:
        """Return the entries that pins at these nodes too would give."""
        if not pins:
            return self.ys
        pinned = {i: self.fs[i] for i in pins} | self.pinned
        return self.entry_type.store_all(self._limited(self.y_star, pinned))

    def _limited(self, y_star: list[float],
                 pinned: dict[int, float]) -> list[float]:
        limits = find_limits(self.shape, pinned, keep_shape=self.keep_shape,
                             entry_type=self.entry_type)
        return limits.apply_in_blocks(y_star)

    def part(self, first: int, last: int) -> Table:
        """Build the table again, on only the nodes from first to last."""
        def kept(by_node: dict[int, float]) -> dict[int, float]:
            return {i - first: value for i, value in by_node.items()
                    if first <= i <= last}

        grid, fs = self.grid.part(first, last), self.fs[first:last + 1]
        pinned = kept(self.pinned)
        shape = shape_of(fs, pinned, rounding_of(fs, grid, panels=1))
        part = self._replace(grid=grid, pins=kept(self.pins), pinned=pinned,
                             fs=fs, shape=shape)
        return part.with_panels(self.panels)


def build(f: Function, grid: Grid, *, panels: int, pins: dict[int, float],
          keep_shape: bool, entry_type: EntryType) -> Table:
    """Fit y*, take it within the limits, and round it to its type."""
    fs, y_star = _fit_and_keep_samples(f, grid, panels)
    pinned = pinned_values(f, grid, fs, pins)
    shape = shape_of(fs, pinned, rounding_of(fs, grid, panels=1))
    limits = find_limits(shape, pinned, keep_shape=keep_shape,
                         entry_type=entry_type)
    best = limits.apply(y_star)
    return Table(f=f, grid=grid, panels=panels, entry_type=entry_type,
                 keep_shape=keep_shape, pins=pins, pinned=pinned, fs=fs,
                 shape=shape, y_star=y_star, best=best,
                 ys=entry_type.store_all(best),
                 rounding=_rounding_of_fit(y_star, best, grid, panels))


def _fit(f: Function, grid: Grid, panels: int) -> list[float]:
    y = [0.0] * grid.n
    lint1d(grid.x0, grid.dx, grid.n, f, y, panels=panels)
    return y


def _fit_and_keep_samples(f: Function, grid: Grid,
                          panels: int) -> tuple[list[float], list[float]]:
    """Return the values that lint1d() took from f at the nodes, and y*."""
    at_nodes = dict.fromkeys(grid.nodes(), math.nan)

    def recording_f(x: float) -> float:
        value = f(x)
        if x in at_nodes:
            at_nodes[x] = value
        return value

    y_star = _fit(recording_f, grid, panels)
    return list(at_nodes.values()), y_star


def _rounding_of_fit(y_star: list[float], best: list[float], grid: Grid,
                     panels: int) -> float:
    # The limits can make the entries far smaller than the y* that they were
    # computed from, but they keep its rounding.
    rounding = rounding_of(y_star, grid, panels)
    if best == y_star:
        return rounding
    return max(rounding, rounding_of(best, grid, panels))


def rounding_of(ys: list[float], grid: Grid, panels: int,
                left_out: Container[int] = ()) -> float:
    """Return the largest error in the entries that rounding can explain.

    The intervals that are left out do not count.
    """
    largest_x = max(abs(grid.x0), abs(grid.node(grid.n - 1)))
    largest_y = largest_rise = 0.0
    for i, (left, right) in enumerate(zip(ys, ys[1:])):
        if i not in left_out:
            largest_y = max(largest_y, abs(left), abs(right))
            largest_rise = max(largest_rise, abs(right - left))
    slope = largest_rise / abs(grid.dx)

    extra_panels = panels - 1  # each adds terms to the sums of Eq. (6)
    in_y = (_ROUNDING_ULPS + extra_panels) * math.ulp(largest_y)
    through_x = _ROUNDING_ULPS * slope * math.ulp(largest_x)
    return in_y + through_x
