"""Build the table that the user asked for, and variants of it."""

from __future__ import annotations

import math
from collections.abc import Collection
from typing import NamedTuple

from lint1d import _check_sampling, lint1d

from ..errors import CommandError
from .checked_f import Function
from .grid import Grid, doubles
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
    f_at_nodes: list[float]
    f_at_pins: dict[int, float]  # by the index of each pin's node
    shape: Shape
    free_fit: list[float]  # y*, as lint1d() gave it
    limited_fit: list[float]  # the best table within the limits
    entries: list[float]  # that table, rounded to its type
    rounding: float  # a difference in y up to this size may be only rounding
    samples: memoryview[float]  # f at the fit's points; a search may mend it

    def plain_entries(self) -> list[float]:
        return self.entry_type.store_all(self.f_at_nodes)

    def range_of_f(self) -> tuple[float, float]:
        """Return f's lowest and highest value, at a node or a pin."""
        values = [*self.f_at_nodes, *self.f_at_pins.values()]
        return min(values), max(values)

    def fits_its_type(self) -> bool:
        return all(map(self.entry_type.fits, self.range_of_f()))

    def entry_rounding(self) -> float:
        """Return how far rounding, to its type too, can move an entry."""
        step = self.entry_type.spacing(max(map(abs, self.entries)))
        return step / 2 + self.rounding

    def with_panels(self, panels: int) -> Table:
        """Fit the table again, with the same limits and these panels."""
        grid = self.grid
        try:
            _check_sampling(grid.x0, grid.dx, grid.n, panels)
        except ValueError as error:  # floats cannot tell the points apart
            raise CommandError(str(error)) from error
        free_fit = _fit(self.f, grid, panels)
        rounding = rounding_of(free_fit, grid, panels)
        return self._replace(panels=panels, free_fit=free_fit,
                             rounding=rounding)._limited_again()

    def with_limits(self, keep_shape: bool, pins: Collection[int]) -> Table:
        """Return the table with these limits too, besides its own."""
        if not keep_shape and not pins:
            return self
        f_at_pins = {i: self.f_at_nodes[i] for i in pins} | self.f_at_pins
        return self._replace(keep_shape=self.keep_shape or keep_shape,
                             f_at_pins=f_at_pins)._limited_again()

    def scaled(self, scale: int) -> Table:
        """Return the table of scale * f, which must still fit the type.

        A power of two changes no digit, so nothing needs fitting again.
        """
        limited_fit = [scale * y for y in self.limited_fit]
        return self._replace(
            f=lambda x: scale * self.f(x),
            f_at_nodes=[scale * fx for fx in self.f_at_nodes],
            f_at_pins={i: scale * fx for i, fx in self.f_at_pins.items()},
            shape=self.shape._replace(low=scale * self.shape.low,
                                      high=scale * self.shape.high),
            free_fit=[scale * y for y in self.free_fit],
            limited_fit=limited_fit, rounding=scale * self.rounding,
            entries=self.entry_type.store_all(limited_fit))

    def _limited_again(self) -> Table:
        """Work out all that follows from the free fit and the limits."""
        limits = find_limits(self.shape, self.f_at_pins,
                             keep_shape=self.keep_shape,
                             entry_type=self.entry_type)
        limited_fit = limits.apply_in_blocks(self.free_fit)
        return self._replace(limited_fit=limited_fit,
                             entries=self.entry_type.store_all(limited_fit))


def build(f: Function, grid: Grid, *, panels: int, pins: dict[int, float],
          keep_shape: bool, entry_type: EntryType) -> Table:
    """Fit y*, take it within the limits, and round it to its type."""
    samples, free_fit = _fit_and_keep_samples(f, grid, panels)
    f_at_nodes = list(samples[::2 * panels])
    f_at_pins = pinned_values(f, grid, f_at_nodes, pins)
    shape = shape_of(f_at_nodes, f_at_pins,
                     rounding_of(f_at_nodes, grid, panels=1))
    limits = find_limits(shape, f_at_pins, keep_shape=keep_shape,
                         entry_type=entry_type)
    limited_fit = limits.apply(free_fit)
    return Table(f=f, grid=grid, panels=panels, entry_type=entry_type,
                 keep_shape=keep_shape, f_at_nodes=f_at_nodes,
                 f_at_pins=f_at_pins, shape=shape, free_fit=free_fit,
                 limited_fit=limited_fit, samples=samples,
                 entries=entry_type.store_all(limited_fit),
                 rounding=rounding_of(free_fit, grid, panels))


def _fit(f: Function, grid: Grid, panels: int) -> list[float]:
    y = [0.0] * grid.n
    lint1d(grid.x0, grid.dx, grid.n, f, y, panels=panels)
    return y


def _fit_and_keep_samples(f: Function, grid: Grid, panels: int
                          ) -> tuple[memoryview[float], list[float]]:
    """Return the values that lint1d() took from f, along the grid, and y*."""
    x0, dx, steps = grid.x0, grid.dx, 2 * panels
    samples = doubles((grid.n - 1) * steps + 1)

    def recording_f(x: float) -> float:
        samples[round((x - x0) / dx * steps)] = value = f(x)
        return value

    return samples, _fit(recording_f, grid, panels)


def rounding_of(ys: list[float], grid: Grid, panels: int) -> float:
    """Return the largest error in the entries that rounding can explain."""
    largest_x = max(abs(grid.x0), abs(grid.node(grid.n - 1)))
    largest_y = max(map(abs, ys))
    largest_rise = max(abs(right - left) for left, right in zip(ys, ys[1:]))
    slope = largest_rise / abs(grid.dx)

    extra_panels = panels - 1  # each adds terms to the sums of Eq. (6)
    in_y = (_ROUNDING_ULPS + extra_panels) * math.ulp(largest_y)
    through_x = _ROUNDING_ULPS * slope * math.ulp(largest_x)
    return in_y + through_x
