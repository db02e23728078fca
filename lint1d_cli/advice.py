"""Word the warnings."""

from __future__ import annotations

import argparse
import math
import re
from collections.abc import Iterator

from .formula import DECIMAL_COMMA, respell
from .limits import order_of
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


# ------------------------- The table's errors --------------------------

_MSE_ROUNDING = 1e-9  # relative: an mse sums up to 5e7 rounded terms
_WORTH_A_RERUN = 0.1  # of the mse; more panels save a smooth f under 1%


def on_errors(tables: Tables) -> Iterator[str]:
    """Say if the plain table, or one with more panels, would be better."""
    if tables.gain is None:  # both tables are exact
        return
    if tables.gain <= 1 + _MSE_ROUNDING:
        yield "the y* table is no better than the plain one"
    yield from _on_panels(tables)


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


# -------------------------- The table's shape --------------------------

def on_shape(tables: Tables) -> Iterator[str]:
    """Say if the table leaves the range of f's samples, or their order."""
    yield from _on_range(tables)
    yield from _on_order(tables)


def _on_range(tables: Tables) -> Iterator[str]:
    y_low, y_high = min(tables.ys), max(tables.ys)
    f_low, f_high = min(tables.fs), max(tables.fs)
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
    order = order_of(tables.fs)
    if order is None:
        return
    ys = tables.ys if order == "rising" else tables.ys[::-1]
    largest_fall = max(left - right for left, right in zip(ys, ys[1:]))
    if largest_fall > tables.rounding:
        yield ("y* is not monotonic, unlike f's samples: it cannot be "
               "inverted. --keep-shape keeps their order.")
