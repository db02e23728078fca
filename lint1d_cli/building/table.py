"""Build the table that the user asked for, and variants of it."""

from __future__ import annotations

from array import array
from collections.abc import Collection
from typing import Any, NamedTuple

from lint1d import _check_sampling, lint1d

from ..errors import CommandError
from .checked_f import Function
from .grid import Grid, doubles, rounding_of
from .holding import Flaw, find_flaw, held, ranges_of_e
from .limits import Shape, find_limits, pinned_values, shape_of
from .storage import EntryType

# Half of this covers what the rounding of x does to y* of a straight line.
# More would take a real bend for rounding, where x is as large as a timestamp.
_ULPS_OF_X_IN_A_LINE = 4


class Table(NamedTuple):
    """The table to be written, and what it was made from."""

    f: Function
    grid: Grid
    panels: int
    entry_type: EntryType
    keep_shape: bool
    article: bool  # never hold the table
    pins: dict[int, float]  # the X of each --pin, by the index of its node
    f_at_nodes: list[float]
    f_at_pins: dict[int, float]  # likewise, with any that a trial adds
    shape: Shape
    free_fit: list[float]  # y*, as lint1d() gave it
    rounding: float  # a difference in y up to this size may be only rounding
    samples: array[float]  # f at the fit's points
    ranges_of_e: list[tuple[float, float]]  # in each interval
    # _limited works out the rest.
    flaw: Flaw | None = None  # where y* spoils an interval, if it does
    limited_fit: list[float] = []  # the best table in the limits, held or not
    entries: list[float] = []  # that table, rounded to its type

    def is_held(self) -> bool:
        return self.flaw is not None and not self.article

    def plain_entries(self) -> list[float]:
        return self.entry_type.store_all(self.f_at_nodes)

    def range_of_f(self) -> tuple[float, float]:
        """Return f's lowest and highest value, at a node or a pin."""
        values = [*self.f_at_nodes, *self.f_at_pins.values()]
        return min(values), max(values)

    def f_or_zero(self, i: int) -> float:
        """Return f at node i, or 0 if it is within the local rounding."""
        # Go by the midpoints beside it, as the next node may be on a pole.
        half, k = self.panels, 2 * self.panels * i
        around = list(self.samples[max(k - half, 0):k + half + 1:half])
        noise = rounding_of(around, self.grid, panels=1)
        return self.f_at_nodes[i] if abs(self.samples[k]) > noise else 0.0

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
        samples, free_fit = _fit_and_keep_samples(self.f, grid, panels)
        return self.with_changes(
            panels=panels, free_fit=free_fit, samples=samples,
            ranges_of_e=list(ranges_of_e(self.f, grid, samples, 2 * panels)),
            rounding=rounding_of(free_fit, grid, panels))

    def with_limits(self, keep_shape: bool, pins: Collection[int]) -> Table:
        """Return the table with these limits too, besides its own."""
        if not keep_shape and not pins:
            return self
        f_at_pins = {i: self.f_at_nodes[i] for i in pins} | self.f_at_pins
        return self.with_changes(keep_shape=self.keep_shape or keep_shape,
                                 f_at_pins=f_at_pins)

    def scaled(self, scale: int) -> Table:
        """Return the table of scale * f, which must still fit the type.

        A power of two changes no digit, so f need not be called again.
        """
        return self.with_changes(
            f=lambda x: scale * self.f(x),
            f_at_nodes=[scale * fx for fx in self.f_at_nodes],
            f_at_pins={i: scale * fx for i, fx in self.f_at_pins.items()},
            shape=self.shape._replace(low=scale * self.shape.low,
                                      high=scale * self.shape.high),
            free_fit=[scale * y for y in self.free_fit],
            ranges_of_e=[(scale * lowest, scale * highest)
                         for lowest, highest in self.ranges_of_e],
            rounding=scale * self.rounding)

    def with_changes(self, **fields: Any) -> Table:
        """Return the table that a rerun gives, whether it is held or not."""
        return _limited(self._replace(**fields))


def build(f: Function, grid: Grid, *, panels: int, pins: dict[int, float],
          keep_shape: bool, entry_type: EntryType, article: bool) -> Table:
    """Fit y*, take it within the limits, and round it to its type."""
    samples, free_fit = _fit_and_keep_samples(f, grid, panels)
    f_at_nodes = list(samples[::2 * panels])
    f_at_pins = pinned_values(f, grid, f_at_nodes, pins)
    shape = shape_of(f_at_nodes, f_at_pins,
                     rounding_of(f_at_nodes, grid, panels=1))
    return _limited(Table(
        f=f, grid=grid, panels=panels, entry_type=entry_type, article=article,
        keep_shape=keep_shape, f_at_nodes=f_at_nodes, f_at_pins=f_at_pins,
        pins=pins, shape=shape, free_fit=free_fit, samples=samples,
        ranges_of_e=list(ranges_of_e(f, grid, samples, 2 * panels)),
        rounding=rounding_of(free_fit, grid, panels)))


def _limited(table: Table) -> Table:
    """Work out all that follows from the free fit and the limits."""
    limits = find_limits(table.shape, table.f_at_pins,
                         keep_shape=table.keep_shape,
                         entry_type=table.entry_type)
    plain = limits.plain_within(table.f_at_nodes)
    if not table.article and _is_y_star_but_for_rounding(plain, table):
        return table._replace(flaw=None, limited_fit=plain,
                              entries=table.entry_type.store_all(plain))

    fit = limits.apply_in_blocks(table.free_fit)
    flaw = find_flaw(table, fit, is_hidden=False)
    # A range or an order can hide a swing, by flattening a tail.
    if flaw is None and limits != limits.pins_alone():
        pinned_fit = limits.pins_alone().apply_in_blocks(table.free_fit)
        flaw = find_flaw(table, pinned_fit, is_hidden=True)
    if flaw is not None and not table.article:
        fit = held(table, limits, plain).apply_in_blocks(table.free_fit)
    return table._replace(flaw=flaw, limited_fit=fit,
                          entries=table.entry_type.store_all(fit))


def _is_y_star_but_for_rounding(ys: list[float], table: Table) -> bool:
    """Is each entry within half of the rounding of y*?

    A bend puts the plain table's largest error at 1.5 times y*'s shift from f.
    With half, that error still counts as rounding, so no gain is given up.
    """
    rounding = rounding_of(table.free_fit, table.grid, table.panels,
                           ulps_of_x=_ULPS_OF_X_IN_A_LINE)
    return all(abs(y - y_star) <= rounding / 2
               for y, y_star in zip(ys, table.free_fit))


def _fit_and_keep_samples(f: Function, grid: Grid, panels: int
                          ) -> tuple[array[float], list[float]]:
    """Return the values that lint1d() took from f, along the grid, and y*."""
    x0, dx, steps = grid.x0, grid.dx, 2 * panels
    samples = doubles((grid.n - 1) * steps + 1)

    def recording_f(x: float) -> float:
        samples[round((x - x0) / dx * steps)] = value = f(x)
        return value

    y = [0.0] * grid.n
    lint1d(x0, dx, grid.n, recording_f, y, panels=panels)
    return samples, y
