"""Build the plain table and y*, and measure them."""

from __future__ import annotations

import math
import sys
from collections.abc import Callable, Container
from contextlib import suppress
from typing import NamedTuple

from lint1d import _MAX_PANELS, ErrorStats, lint1d, measure_tables

from .console import step
from .failures import FAILURES, CommandError, Function
from .grid import Grid
from .intervals import Intervals
from .limits import Shape, find_limits, pinned_values, shape_of
from .storage import EntryType

# The few operations in f and in Eq. (8) put an entry off by well under this
# many units in the last place.
_ROUNDING_ULPS = 16

# To see if more panels would help, a trial takes this many times as many.
_TRIAL_FACTOR = 8

# If estimates will do, an interval is measured in this many steps for each of
# its panels.  Boole's rule needs a multiple of 4.  The trial is fitted in 16
# steps for each, and measuring it at those same points would hide its error.
_COARSE_STEPS_PER_PANEL = 20

_Measured = tuple[ErrorStats, ErrorStats, Intervals]  # plain, fitted, details


class Trial(NamedTuple):
    """The table again, with more panels."""

    panels: int
    ys: list[float] | None = None  # None if it was not built
    failure: str | None = None  # why not, if it was tried


class Tables(NamedTuple):
    """The plain table and the one to be written, with their errors."""

    grid: Grid
    panels: int
    entry_type: EntryType
    keep_shape: bool
    pins: dict[int, float]  # the x of each pin, by the index of its node
    pinned: dict[int, float]  # f at that x
    fs: list[float]  # f at the nodes
    plain_ys: list[float]  # the plain table: those, as stored
    shape: Shape
    y_star: list[float]  # as lint1d() gave it
    best: list[float]  # y* within the limits
    ys: list[float]  # the table to write: that, as stored
    rounding: float  # a difference in y up to this size may be only rounding
    plain: ErrorStats
    fitted: ErrorStats
    gain: float | None  # None if neither table errs by more than rounding
    trial: Trial
    intervals: Intervals
    estimated: bool  # whether the errors may come from a coarse pass

    def coarsest_step(self) -> float:
        """Return the gap between values of the type, at the largest entry."""
        return self.entry_type.spacing(max(abs(y) for y in self.ys))

    def cut_off(self) -> set[int]:
        """Return the intervals that are pinned at both ends."""
        return {i for i in self.pins if i + 1 in self.pins}

    def with_pins_at(self, nodes: set[int]) -> list[float]:
        """Return the table that pins at these nodes too would give."""
        pinned = {i: self.fs[i] for i in nodes} | self.pinned
        limits = find_limits(self.shape, pinned, keep_shape=self.keep_shape,
                             entry_type=self.entry_type)
        return self.entry_type.store_all(limits.apply(self.y_star))

    def rounding_outside(self, left_out: set[int]) -> float:
        """Return the rounding of the other intervals, by their own size.

        Where f is mostly 0, as beside a narrow peak, they have no size of
        their own, and the rounding is that of the whole of y*.
        """
        own = _rounding(self.grid, self.fs, self.panels, left_out)
        sizes = sorted(abs(fx) for fx in self.fs)
        if sizes[self.grid.n // 2] > own:  # the median
            return own
        return _rounding(self.grid, self.y_star, self.panels)


def compare(f: Function, grid: Grid, *, panels: int, pins: dict[int, float],
            keep_shape: bool, entry_type: EntryType,
            fine_errors: bool) -> Tables:
    """Build the plain table, y* and the trial, and measure in one pass."""
    stored = entry_type.store_all
    with step("building the table"):
        fs, y_star = _fit_and_keep_samples(f, grid, panels)
        pinned = pinned_values(f, grid, fs, pins)
        shape = shape_of(fs, pinned, _rounding(grid, fs, panels=1))
        limits = find_limits(shape, pinned, keep_shape=keep_shape,
                             entry_type=entry_type)
        best = limits.apply(y_star)
        plain_ys, ys = stored(fs), stored(best)

    def build(panels: int) -> list[float]:
        return stored(limits.apply(_fit(f, grid, panels)))

    trial = _try_more_panels(build, panels)

    with step("measuring the errors"):
        plain, fitted, intervals = _measure(f, grid, fs, plain_ys, ys, panels,
                                            fine_errors)

    rounding = _rounding(grid, best, panels)
    return Tables(grid=grid, panels=panels, entry_type=entry_type,
                  keep_shape=keep_shape, pins=pins, pinned=pinned,
                  fs=fs, plain_ys=plain_ys, shape=shape,
                  y_star=y_star, best=best, ys=ys, rounding=rounding,
                  plain=plain, fitted=fitted,
                  gain=_gain(plain, fitted, rounding),
                  trial=trial, intervals=intervals, estimated=not fine_errors)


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


def _try_more_panels(build: Callable[[int], list[float]],
                     panels: int) -> Trial:
    more = min(_TRIAL_FACTOR * panels, _MAX_PANELS)
    if more == panels:
        return Trial(panels=more)
    try:
        with step(f"trying {more} panels"):
            return Trial(panels=more, ys=build(more))
    except FAILURES as error:  # at a point that the table does not need
        return Trial(panels=more, failure=str(error))


def _measure(f: Function, grid: Grid, fs: list[float], plain_ys: list[float],
             ys: list[float], panels: int, fine_errors: bool) -> _Measured:
    """Return both tables' errors; if estimates will do, call f less often."""
    def one_pass(max_steps: int | None) -> _Measured:
        intervals = Intervals(f, grid, fs, ys)
        plain, fitted = measure_tables(grid.x0, grid.dx, [plain_ys, ys],
                                       intervals.watched_f,
                                       max_steps=max_steps)
        return plain, fitted, intervals

    if not fine_errors:
        # If f fails at a coarse point, such as a pole, take the fine points.
        with suppress(*FAILURES):
            return one_pass(max_steps=_COARSE_STEPS_PER_PANEL * panels)
    return one_pass(max_steps=None)


def _rounding(grid: Grid, ys: list[float], panels: int,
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


def _gain(plain: ErrorStats, fitted: ErrorStats,
          rounding: float) -> float | None:
    """Return the ratio of the mean square errors, unless both are rounding."""
    if max(plain.worst, fitted.worst) <= rounding:
        return None
    if fitted.mse < sys.float_info.min:
        raise CommandError("the error is too small to square; scale f up")
    return float(plain.mse / fitted.mse)
