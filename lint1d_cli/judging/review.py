"""Measure and judge the user's table, and gather what is to be said of it."""

from __future__ import annotations

import math
import sys
from collections.abc import Iterator
from typing import NamedTuple

from ..building.table import Table
from ..diagnosing.guards import Guard, advice_on
from ..errors import CommandError
from .advice import on_ends, on_losses, on_panels, on_shape
from .measure import Errors, own_errors, sample
from .trials import Trials

# If f spans fewer steps of the type than this, its table is a staircase.
_FEWEST_LEVELS = 16


class Figures(NamedTuple):
    plain: Errors
    fitted: Errors
    gain: float | None  # None if neither table errs by more than rounding


class Review(NamedTuple):
    figures: Figures | None  # None if a wrong sample spoils them
    guards: list[Guard]  # one for each such sample
    warnings: list[str]
    notes: list[str]


def review_table(table: Table, guards: list[Guard], *,
                 fine_errors: bool) -> Review:
    """Return the table's figures, and its warnings and notes."""
    if guards:
        warning = f"the table is spoiled: {advice_on(guards)}."
        return Review(None, guards, warnings=[warning], notes=[])

    samples = sample(table, fine=fine_errors)
    ours = own_errors(table, samples)
    plain = samples.errors_of(table.plain_entries())
    gain = _gain(plain, ours, table.rounding)

    warnings, notes = list(_on_too_large(table)), []
    if gain is not None:
        warnings += _on_too_small(table)
        trials = Trials(table, samples, ours, plain)
        about = "" if fine_errors else "about "
        if trials.own.losses:
            warnings += on_losses(trials, about)
        else:
            notes = [*on_shape(trials, about), *on_ends(trials, about),
                     *on_panels(trials, about)]
        if trials.failure is not None:
            warnings.append("cannot tell if more panels would help: "
                            + trials.failure)
    return Review(Figures(plain, ours, gain), guards, warnings, notes)


def _gain(plain: Errors, fitted: Errors, rounding: float) -> float | None:
    """Return the ratio of the mean square errors, unless both are rounding."""
    if not (math.isfinite(plain.mse) and math.isfinite(fitted.mse)):
        raise CommandError("the error is too large to square; scale f down")
    if max(plain.worst, fitted.worst) <= rounding:
        return None
    if fitted.mse < sys.float_info.min:
        raise CommandError("the error is too small to square; scale f up")
    return plain.mse / fitted.mse


def _on_too_large(table: Table) -> Iterator[str]:
    entry_type = table.entry_type
    f_low, f_high = table.range_of_f()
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
    # y* shows if f varies between the nodes.
    values = table.f_at_nodes + table.free_fit
    low, high = min(values), max(values)
    finest = entry_type.spacing(0)
    has_room = 2 * max(abs(low), abs(high)) <= entry_type.high
    if high - low < _FEWEST_LEVELS * finest and has_room:
        yield (f"f varies by only about {high - low:.2g}, and "
               f"{entry_type.name} has steps of {finest:.2g}, so rounding "
               "loses much of it; scale f up")
