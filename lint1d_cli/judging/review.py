"""Measure and judge the user's table, and gather what is to be said of it."""

from __future__ import annotations

import math
import sys
from collections.abc import Iterator
from typing import NamedTuple

from lint1d import ErrorStats

from ..building.limits import is_in_order
from ..building.table import Table
from ..errors import CommandError
from .advice import on_accuracy
from .judge import Judge
from .measure import sample

# If f spans fewer steps of the type than this, its table is a staircase.
_FEWEST_LEVELS = 16


class Review(NamedTuple):
    plain: ErrorStats
    fitted: ErrorStats
    gain: float | None  # None if neither table errs by more than rounding
    warnings: list[str]
    notes_on_shape: list[str]


def review_table(table: Table, *, fine_errors: bool) -> Review:
    """Return the table's figures, and the warnings that it has earned."""
    samples = sample(table, fine=fine_errors)
    judge = Judge(table, samples.errors_of)
    own = judge.verdict(table.ys)
    fitted = own.errors.stats()
    gain = _gain(judge.plain, fitted, table.rounding)

    warnings, notes = list(_on_too_large(table)), []
    if gain is not None:
        warnings += _on_too_small(table)
        warnings += on_accuracy(table, samples, judge, own,
                                about="" if fine_errors else "about ")
        if not own.faults:  # else the table is to be replaced, shape and all
            notes = [*_on_range(table), *_on_order(table)]
    return Review(judge.plain, fitted, gain, warnings, notes)


def _gain(plain: ErrorStats, fitted: ErrorStats,
          rounding: float) -> float | None:
    """Return the ratio of the mean square errors, unless both are rounding."""
    if not (math.isfinite(plain.mse) and math.isfinite(fitted.mse)):
        raise CommandError("the error is too large to square; scale f down")
    if max(plain.worst, fitted.worst) <= rounding:
        return None
    if fitted.mse < sys.float_info.min:
        raise CommandError("the error is too small to square; scale f up")
    return float(plain.mse / fitted.mse)


# -------------- Warnings on the type, and on the shape ---------------

def _on_too_large(table: Table) -> Iterator[str]:
    entry_type = table.entry_type
    samples = [*table.fs, *table.pinned.values()]
    f_low, f_high = min(samples), max(samples)
    excesses = []
    if entry_type.nearest(f_low) < entry_type.low:
        excesses.append(f"{entry_type.low - f_low:.10g} below")
    if entry_type.nearest(f_high) > entry_type.high:
        excesses.append(f"{f_high - entry_type.high:.10g} above")
    if excesses:
        how_far = " and ".join(excesses)
        yield (f"f's samples do not fit {entry_type.name}, {entry_type.low} "
               f"to {entry_type.high}: they go {how_far}. The table stays "
               "within the type; scale f, or use another type.")


def _on_too_small(table: Table) -> Iterator[str]:
    entry_type = table.entry_type
    values = table.fs + table.y_star  # y* shows if f varies between nodes
    low, high = min(values), max(values)
    finest = entry_type.spacing(0)
    has_room = 2 * max(abs(low), abs(high)) <= entry_type.high
    if high - low < _FEWEST_LEVELS * finest and has_room:
        yield (f"f varies by only about {high - low:.2g}, and "
               f"{entry_type.name} has steps of {finest:.2g}, so rounding "
               "loses much of it; scale f up")


def _on_range(table: Table) -> Iterator[str]:
    y_low, y_high = min(table.ys), max(table.ys)
    f_low = table.entry_type.store(table.shape.low)
    f_high = table.entry_type.store(table.shape.high)
    excesses = []
    if y_low < f_low - table.rounding:
        excesses.append(f"{f_low - y_low:.3g} below")
    if y_high > f_high + table.rounding:
        excesses.append(f"{y_high - f_high:.3g} above")
    if excesses:
        how_far = " and ".join(excesses)
        yield (f"y* leaves the range of f's samples by {how_far}: "
               f"{y_low:.10g} to {y_high:.10g}, against {f_low:.10g} to "
               f"{f_high:.10g}. --keep-shape prevents that.")


def _on_order(table: Table) -> Iterator[str]:
    order = table.shape.order
    if order and not is_in_order(table.ys, order, table.rounding):
        yield ("y* is not monotonic, unlike f's samples: it cannot be "
               "inverted. --keep-shape keeps their order.")
