"""Word the warnings."""

from __future__ import annotations

import argparse
import math
import re
from collections.abc import Iterator

from .failures import shortened
from .formula import DECIMAL_COMMA, respell, uses_x
from .limits import is_in_order
from .loader import is_python_name
from .tables import Tables

# ----------------------- How a formula was read ------------------------

_PERCENTAGE = re.compile(r"""
    ([\d.]*\d) %  # a number that touches the %
    \s* [-+]      # and a sign, which Python reads as that of a divisor
    """, re.VERBOSE)


def on_reading(args: argparse.Namespace) -> Iterator[str]:
    """Say how a formula was read, where it may have been meant otherwise."""
    numbers = [args.x0, args.dx, args.x1, *args.pins]
    formulas = [number.text for number in numbers if number is not None]
    if not is_python_name(args.function):
        formulas.append(args.function)
        if not uses_x(args.function):
            yield _no_x(args)

    for formula in map(respell, formulas):
        for number in _PERCENTAGE.findall(formula):
            yield (f"the % in {number}% was read as a remainder, as in "
                   f"7 % 4 = 3. For a percentage, write {number}/100; for a "
                   "remainder, put a space before the %.")
        for typed in DECIMAL_COMMA.findall(formula):
            arguments = " and ".join(typed.split(","))
            yield (f"{typed} was read as separate arguments, {arguments}. "
                   "For a decimal, write a point; for arguments, put a space "
                   "after the comma.")


def _no_x(args: argparse.Namespace) -> str:
    warning = (f"the formula {shortened(args.function)} has no x, so the "
               "table is constant.")
    if args.pins:  # "--pin 0 1" makes 1 the formula
        warning += " For several pins, repeat the option: --pin 0 --pin 1."
    return warning


# ------------------------- The type of entry ---------------------------

_FEWEST_LEVELS = 16  # four bits: with fewer, a smooth f becomes a few steps


def on_type(tables: Tables) -> Iterator[str]:
    """Say if f is too large for the type of entry, or too small."""
    yield from _on_too_large(tables)
    yield from _on_too_small(tables)


def _on_too_large(tables: Tables) -> Iterator[str]:
    entry_type = tables.entry_type
    f_low, f_high = min(tables.fs), max(tables.fs)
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


def _on_too_small(tables: Tables) -> Iterator[str]:
    if tables.gain is None:  # the type holds f exactly
        return
    entry_type = tables.entry_type
    values = tables.fs + tables.y_star  # y* shows if f varies between nodes
    low, high = min(values), max(values)
    finest = entry_type.spacing(0)
    has_room = 2 * max(abs(low), abs(high)) <= entry_type.high
    if high - low < _FEWEST_LEVELS * finest and has_room:
        yield (f"f varies by only about {high - low:.2g}, and "
               f"{entry_type.name} has steps of {finest:.2g}, so rounding "
               "loses much of it; scale f up")


# ------------------------- The table's errors --------------------------

_MSE_ROUNDING = 1e-9  # relative: an mse sums up to 5e7 rounded terms
_WORTH_A_RERUN = 0.1  # of the mse; more panels save a smooth f under 1%
_NOTABLY_LARGER = 1.05  # times the plain table's largest error


def on_errors(tables: Tables) -> Iterator[str]:
    """Say if the plain table, or one with more panels, would be better."""
    if tables.gain is None:  # both tables are exact
        return
    if tables.gain <= 1 + _MSE_ROUNDING:
        yield "the y* table is no better than the plain one"
    yield from _on_panels(tables)
    yield from _on_largest_error(tables)


def _on_panels(tables: Tables) -> Iterator[str]:
    if tables.trial.failure is not None:
        yield f"cannot tell if more panels would help: {tables.trial.failure}"
    if tables.trial_errors is None:
        return

    share_left = tables.trial_errors.mse / tables.fitted.mse
    saving = 1 - share_left
    if saving > _WORTH_A_RERUN:
        factor = 1 / share_left if share_left > 0 else math.inf
        about = "about " if tables.estimated else ""
        yield (f"--panels {tables.trial.panels} would cut the mean square "
               f"error by {about}{saving:.0%}, "
               f"a factor of {about}{factor:.2f}")


def _on_largest_error(tables: Tables) -> Iterator[str]:
    ours, plain = tables.fitted.worst, tables.plain.worst
    # Rounding an entry to its type can add up to half a step to its error.
    step = tables.entry_type.spacing(max(abs(y) for y in tables.ys))
    is_only_rounding = ours - plain <= step / 2 + tables.rounding
    if ours <= _NOTABLY_LARGER * plain or is_only_rounding:
        return
    about = "about " if tables.estimated else ""
    fewer_panels = "fewer panels, or " if tables.panels > 1 else ""
    yield (f"the largest error is {about}{ours:.3g}, above the plain table's "
           f"{plain:.3g}: least squares is not least worst error. If that "
           f"matters, try {fewer_panels}--pin at the steep end.")


# -------------------------- The table's shape --------------------------

def on_shape(tables: Tables) -> Iterator[str]:
    """Say if the table leaves the range of f's samples, or their order."""
    yield from _on_range(tables)
    yield from _on_order(tables)


def _on_range(tables: Tables) -> Iterator[str]:
    y_low, y_high = min(tables.ys), max(tables.ys)
    f_low = tables.entry_type.store(tables.shape.low)
    f_high = tables.entry_type.store(tables.shape.high)
    excesses = []
    if y_low < f_low - tables.rounding:
        excesses.append(f"{f_low - y_low:.3g} below")
    if y_high > f_high + tables.rounding:
        excesses.append(f"{y_high - f_high:.3g} above")
    if excesses:
        how_far = " and ".join(excesses)
        yield (f"y* leaves the range of f's samples by {how_far}: "
               f"{y_low:.10g} to {y_high:.10g}, against {f_low:.10g} to "
               f"{f_high:.10g}. --keep-shape prevents that.")


def _on_order(tables: Tables) -> Iterator[str]:
    order = tables.shape.order
    if order and not is_in_order(tables.ys, order, tables.rounding):
        yield ("y* is not monotonic, unlike f's samples: it cannot be "
               "inverted. --keep-shape keeps their order.")
