"""Build the plain table and y*, and measure them."""

from __future__ import annotations

import math
import sys
from collections.abc import Callable
from contextlib import suppress
from typing import NamedTuple

from lint1d import _MAX_PANELS, ErrorStats, lint1d, measure_tables

from .console import step
from .failures import FAILURES, CommandError, Function
from .grid import Grid
from .limits import Shape, find_limits, pinned_values, shape_of
from .storage import EntryType

_ROUNDING_ULPS = 16  # ample for the few operations in f and in Eq. (8)
_TRIAL_FACTOR = 8  # this many times the panels show whether more would help

# A multiple of 4, as Boole's rule needs.  The trial is fitted at 16 points to
# a panel, and measuring it at those same points would hide its error.
_COARSE_STEPS_PER_PANEL = 20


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
    fs: list[float]  # f at the nodes; the plain table is these, as stored
    shape: Shape
    y_star: list[float]  # as lint1d() gave it
    ys: list[float]  # the table to write: y* within the limits, as stored
    rounding: float  # a difference in y up to this size may be only rounding
    plain: ErrorStats
    fitted: ErrorStats
    gain: float | None  # None if neither table errs by more than rounding
    trial: Trial
    trial_errors: ErrorStats | None
    estimated: bool  # whether the errors may come from a coarse pass


def compare(f: Function, grid: Grid, *, panels: int, pins: dict[int, float],
            keep_shape: bool, entry_type: EntryType,
            fine_errors: bool) -> Tables:
    """Build the plain table, y* and the trial, and measure them together."""
    def stored(values: list[float]) -> list[float]:
        return [entry_type.store(value) for value in values]

    with step("building the table"):
        fs, y_star = _fit_and_keep_samples(f, grid, panels)
        pinned = pinned_values(f, grid, fs, pins, entry_type)
        shape = shape_of(fs, pinned, _rounding(grid, fs, panels=1))
        limits = find_limits(shape, pinned, keep_shape=keep_shape,
                             entry_type=entry_type)
        best = limits.apply(y_star)
        tables = {"plain": stored(fs), "fitted": stored(best)}

    def build(panels: int) -> list[float]:
        return stored(limits.apply(_fit(f, grid, panels)))

    trial = _try_more_panels(build, panels)
    if trial.ys is not None:
        tables["trial"] = trial.ys

    with step("measuring the errors"):
        stats = _measure(f, grid, list(tables.values()), panels, fine_errors)
    errors = dict(zip(tables, stats))

    rounding = _rounding(grid, best, panels)
    return Tables(grid=grid, panels=panels, entry_type=entry_type,
                  fs=fs, shape=shape, y_star=y_star, ys=tables["fitted"],
                  rounding=rounding,
                  plain=errors["plain"], fitted=errors["fitted"],
                  gain=_gain(errors["plain"], errors["fitted"], rounding),
                  trial=trial, trial_errors=errors.get("trial"),
                  estimated=not fine_errors)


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


def _measure(f: Function, grid: Grid, tables: list[list[float]], panels: int,
             fine_errors: bool) -> list[ErrorStats]:
    """Return each table's errors; if estimates will do, call f less often."""
    if not fine_errors:
        # If f fails at a coarse point, such as a pole, take the fine points.
        with suppress(*FAILURES):
            return measure_tables(grid.x0, grid.dx, tables, f,
                                  max_steps=_COARSE_STEPS_PER_PANEL * panels)
    return measure_tables(grid.x0, grid.dx, tables, f)


def _rounding(grid: Grid, ys: list[float], panels: int) -> float:
    """Return the largest error in the entries that rounding can explain."""
    largest_x = max(abs(grid.x0), abs(grid.node(grid.n - 1)))
    largest_y = max(abs(y) for y in ys)
    largest_rise = max(abs(right - left) for left, right in zip(ys, ys[1:]))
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
