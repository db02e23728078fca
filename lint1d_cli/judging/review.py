"""Measure and judge the user's table, and gather what is to be said of it."""

from __future__ import annotations

import math
import sys
from collections.abc import Iterator
from typing import NamedTuple

from ..building.checked_f import FunctionError
from ..building.grid import in_brief, in_full, in_short
from ..building.table import Table
from ..diagnosing.guards import (BLANK_GUARD, Guard, advice_on, pins_at,
                                 points_of)
from ..diagnosing.lone import MOST_POINTS, centre_of_ruin, guard_at
from ..diagnosing.pole import hidden_pole, way_round
from ..errors import Refusal
from .advice import on_ends, on_holding, on_losses, on_panels, on_shape
from .measure import Errors, LeftOut, Samples, sample
from .trials import Trials

# If f spans fewer steps of the type than this, its table is a staircase.
_FEWEST_LEVELS = 16
_PEAK = 10  # times the span of the fit's samples: no mere bend errs so much


class Figures(NamedTuple):
    plain: Errors
    fitted: Errors
    gain: float | None  # None if neither table errs by more than rounding


class Review(NamedTuple):
    figures: Figures | str  # or why there are none
    warnings: list[str]
    notes: list[str]


def review_table(table: Table, guards: list[Guard], *,
                 fine_errors: bool) -> Review:
    """Return the table's figures, warnings and notes, or refuse it."""
    unpinned = [guard for guard in guards if not guard.is_pinned(table.pins)]
    if not all(guard.may_be_meant for guard in unpinned):
        return _spoiled(table, unpinned)

    warnings = [f"{advice_on(guards)}."] if guards else []
    pole = hidden_pole(table)
    if pole and not any(guard.covers(pole.x) for guard in guards):
        cause = f"f acts as a pole within rounding of x = {in_full(pole.x)}"
        if pole.is_strong and not table.article:
            raise Refusal(f"{cause}; {way_round(table, pole.x)}")
        cause += ". Keep the range, or a clamp on x, further from it"
        return _unmeasured(table, cause, warnings)
    try:
        samples, left_out = sample(table, fine=fine_errors)
        ours = samples.errors_of(table.entries)
        plain = samples.errors_of(table.plain_entries())
        gain = _gain(plain, ours, table.rounding)
    except FunctionError as error:
        cause = advice_on(_guards_for_measuring(table, error), str(error))
        return _unmeasured(table, cause, warnings)
    except ValueError as error:  # floats cannot hold the points or the squares
        return _unmeasured(table, str(error), warnings)

    omission = list(_on_left_out(table, left_out, fine_errors))
    warnings += [*omission, *_on_too_large(table)]
    notes: list[str] = []
    if gain is not None:
        warnings += _on_too_small(table)
        trials = Trials(table, samples, ours, plain)
        about = "" if fine_errors else "about "
        t, value, _ = samples.worst_point(table.entries, ours.worst_interval)
        worst = table.grid.node(ours.worst_interval + t), value, ours.worst
        # Advice on options would chase f's noise, so that message replaces it.
        # After an omission it would judge the mean that stands in, and not f.
        noise = [] if omission else list(_on_noise(table, *worst))
        if not omission and not noise and table.fits_its_type():
            warnings += _on_peak(table, *worst)
        notes += on_holding(table, trials, about)
        if trials.own.losses:
            warnings += noise or on_losses(trials, about)
        else:
            notes += noise or _notes(trials, about)
        if trials.failure is not None and not noise:
            warnings.append("cannot tell if more panels would help: "
                            + trials.failure)
    return Review(Figures(plain, ours, gain), warnings, notes)


def _spoiled(table: Table, guards: list[Guard]) -> Review:
    """Refuse the table, unless --article asks for it."""
    warning = f"the table is spoiled: {advice_on(guards)}."
    if table.article:
        cause = f"the table is spoiled by f's value at {points_of(guards)}"
        return Review(cause, [warning], [])
    wrong = [guard for guard in guards if not guard.may_be_meant]
    if all(guard.is_alone and guard.x == guard.centre
           and table.grid.index_of(guard.x) is not None for guard in wrong):
        raise Refusal(f"{warning} If the value is meant, add {pins_at(wrong)}")
    raise Refusal(f"{warning} If f is right as it is, --article writes y* "
                  "anyway")


def _guards_for_measuring(table: Table, first: FunctionError) -> list[Guard]:
    """Return guards for the points at which f fails, or raise at a pole."""
    def guard_for(error: FunctionError) -> Guard:
        guard = guard_at(table.f, table.grid, error.x, found=None)
        if guard is None:
            raise error
        return guard

    def collecting_f(x: float) -> float:
        try:
            return table.f(x)
        except FunctionError as error:
            is_new = not any(guard.covers(x) for guard in guards)
            if is_new and len(guards) < MOST_POINTS:
                guards.append(guard_for(error))
            return math.nan

    guards = [guard_for(first)]
    # Visit the report's points, so that one rerun is enough in any format.
    Samples(collecting_f, table.grid, max_steps=None)
    return guards


def _unmeasured(table: Table, cause: str, others: list[str]) -> Review:
    """Say all that can be said of a table without its figures."""
    warnings = [f"the table's errors could not be measured: {cause}.", *others,
                *_on_too_large(table)]
    if table.entries != table.f_at_nodes:  # or rounding has lost nothing
        warnings += _on_too_small(table)
    return Review("they could not be measured", warnings,
                  list(on_holding(table, None, "")))


def _notes(trials: Trials, about: str) -> Iterator[str]:
    yield from on_shape(trials, about)
    yield from on_ends(trials, about)
    yield from on_panels(trials, about)


def _gain(plain: Errors, fitted: Errors, rounding: float) -> float | None:
    """Return the ratio of the mean square errors, unless both are rounding."""
    if not (math.isfinite(plain.mse) and math.isfinite(fitted.mse)):
        raise ValueError("they are too large to square; for figures, scale f "
                         "down")
    if max(plain.worst, fitted.worst) <= rounding:
        return None
    if fitted.mse < sys.float_info.min:
        raise ValueError("they are too small to square; for figures, scale f "
                         "up")
    return plain.mse / fitted.mse


def _on_left_out(table: Table, points: list[LeftOut],
                 fine_errors: bool) -> Iterator[str]:
    """Name the worst of the points at which f is not shown to be wrong."""
    may = "" if fine_errors else "may "  # an estimate can find it again
    for x, value, error in points:
        if (guard_at(table.f, table.grid, x, value) is None
                and centre_of_ruin(table, x, value, error) is None):
            yield (f"the figures {may}leave out {len(points)} of f's values. "
                   f"At x = {in_full(x)}, f is {in_brief(value)} and the "
                   f"table's error is {in_short(error)}. That is harmless at "
                   "a 0/0 point, but real at a pole or a narrow peak.")
            return


def _on_peak(table: Table, x: float, value: float,
             error: float) -> Iterator[str]:
    seen = min(table.samples), max(table.samples), *table.f_at_pins.values()
    if error > _PEAK * (max(seen) - min(seen)) + table.entry_rounding():
        yield (f"f reaches {in_brief(value)} at x = {in_brief(x)}, far beyond "
               "the table. That is a pole or a narrow peak. Keep a pole out "
               "of the range, and give a peak a step shorter than its width.")


def _on_noise(table: Table, x: float, value: float,
              error: float) -> Iterator[str]:
    """Give no number to paste, as f's present guard may be the one we gave."""
    if error <= table.entry_rounding():
        return
    if (centre := centre_of_ruin(table, x, value, error)) is not None:
        yield (f"f loses its digits toward x = {in_full(centre)}, and the "
               "figures count that noise, or a guard's flat. Write a series "
               f"for VALUE in {BLANK_GUARD}, with EPS beyond the noise. A "
               "wider guard without a series can make the table worse.")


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
    if table.rounding < high - low < _FEWEST_LEVELS * finest and has_room:
        yield (f"f varies by only about {high - low:.2g}, and "
               f"{entry_type.name} has steps of {finest:.2g}, so rounding "
               "loses much of it; scale f up")
