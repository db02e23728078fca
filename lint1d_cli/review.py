"""Measure and judge the user's table, and gather what is to be said of it."""

from __future__ import annotations

import math
import sys
from typing import NamedTuple

from lint1d import ErrorStats

from .advice import on_accuracy
from .failures import CommandError
from .judge import Judge
from .measure import sample
from .remarks import on_order, on_range, on_too_large, on_too_small
from .tables import Table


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

    warnings, notes = list(on_too_large(table)), []
    if gain is not None:
        warnings += on_too_small(table)
        warnings += on_accuracy(table, samples, judge, own,
                                about="" if fine_errors else "about ")
        if not own.faults:  # else the table is to be replaced, shape and all
            notes = [*on_range(table), *on_order(table)]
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
