"""Word the warnings about a table, with one way forward at a time."""

from __future__ import annotations

import math
from collections.abc import Iterator

from .grid import as_printed, in_full
from .intervals import mean_outside
from .limits import is_in_order
from .steep import FEW, Steep, ends_of, find_steep
from .tables import Tables
from .type_advice import because_of_rounding, on_type


def on_tables(tables: Tables) -> tuple[list[str], list[str]]:
    """Return the warnings, and the notes on the table's shape."""
    warnings = list(on_type(tables))
    if tables.gain is None:  # both tables are exact
        return warnings, []
    if tables.trial.failure is not None:
        warnings.append("cannot tell if more panels would help: "
                        + tables.trial.failure)

    steep = find_steep(tables)
    if steep is not None:  # the other warnings would be only its symptoms
        return [*warnings, _on_steep(tables, steep)], []
    warnings += [*_on_mean_square(tables), *_on_largest_error(tables)]
    return warnings, [*_on_range(tables), *_on_order(tables)]


# ---------------- Steep intervals, and the pins for them ----------------

_NOTABLY_LARGER = 1.05  # times the plain table's largest error


def _on_steep(tables: Tables, steep: Steep) -> str:
    grid = tables.grid
    where = " and ".join(
        f"from x = {as_printed(grid.node(first))} to "
        f"{as_printed(grid.node(last))}"
        for first, last in _stretches(steep.intervals))
    rest = set(range(grid.n - 1)) - steep.intervals
    ranges = " or ".join(grid.options_for(first, last)
                         for first, last in _stretches(rest))

    ways_out = f"leave it out of the range with {ranges}"
    if tables.pins:
        ways_out += " (and drop any pin outside that range)"
    if steep.pins_help:
        pins = _pins_around(tables, steep.intervals)
        ways_out = f"add {pins} to cut it off, or {ways_out}"
    return (f"the steep part {where} holds nearly all the error, and spoils "
            f"the rest, whose rms error is {_about(tables)}"
            f"{steep.fitted_rms:.3g}, against the plain table's "
            f"{steep.plain_rms:.3g}; {ways_out}")


def _on_largest_error(tables: Tables) -> Iterator[str]:
    ours, plain = tables.fitted.worst, tables.plain.worst
    # Rounding an entry to its type can add up to half a step to its error.
    rounding = tables.coarsest_step() / 2 + tables.rounding
    allowed = max(_NOTABLY_LARGER * plain, plain + rounding)
    above = {i for i, error in enumerate(tables.intervals.worst)
             if error > allowed}
    if not above:
        return
    if len(above) <= FEW and above.isdisjoint(tables.cut_off()):
        way_out = f"add {_pins_around(tables, above)}"
    else:
        way_out = "use the plain table"
    yield (f"the largest error is {_about(tables)}{ours:.3g}, above the plain "
           f"table's {plain:.3g}: least squares is not least worst error. If "
           f"that matters, {way_out}")


def _stretches(intervals: set[int]) -> list[tuple[int, int]]:
    """Return the first and the last node of each unbroken run of intervals."""
    firsts = [i for i in intervals if i - 1 not in intervals]
    lasts = [i + 1 for i in intervals if i + 1 not in intervals]
    return list(zip(sorted(firsts), sorted(lasts)))


def _pins_around(tables: Tables, intervals: set[int]) -> str:
    """Return the options that pin both ends of each of the intervals."""
    xs = [tables.pins.get(i, tables.grid.node(i))
          for i in sorted(ends_of(intervals))]
    return " ".join(f"--pin {in_full(x)}" for x in xs)


def _about(tables: Tables) -> str:
    return "about " if tables.estimated else ""


# ----------------------- The mean square error -------------------------

# An mse is a sum of up to 5e7 rounded terms, so two count as equal if they
# differ by no more than this share.
_MSE_ROUNDING = 1e-9

# Advice must save over this share of the mse.  For a smooth f, more panels
# save under 1%.
_WORTH_A_RERUN = 0.1


def _on_mean_square(tables: Tables) -> Iterator[str]:
    """Say if the plain table, or one with more panels, would be better."""
    # No fit can change the error of an interval that is cut off, and it would
    # hide that of the rest.
    cut_off = tables.cut_off()
    if len(cut_off) == tables.grid.n - 1:  # there is no rest
        cut_off = set()
    where = " outside the pinned intervals" if cut_off else ""

    def mse(ys: list[float]) -> float:
        return mean_outside(tables.intervals.errors(ys), cut_off)

    unrounded = mse(tables.best)
    if math.sqrt(unrounded) <= tables.rounding_outside(cut_off):
        return  # f is straight, so no fit has anything to gain
    fitted = mse(tables.ys)
    trial = fitted if tables.trial.ys is None else mse(tables.trial.ys)
    panels_help = _saves_much(fitted, trial)

    if mse(tables.plain_ys) <= fitted * (1 + _MSE_ROUNDING):
        warning = f"the y* table is no better than the plain one{where}"
        would_be_better = unrounded < mse(tables.fs) * (1 - _MSE_ROUNDING)
        is_rounding = would_be_better and _saves_much(fitted, unrounded)
        if is_rounding and not panels_help:
            warning += because_of_rounding(tables)
        yield warning
    if panels_help:
        about = _about(tables)
        factor = fitted / trial if trial > 0 else math.inf
        yield (f"--panels {tables.trial.panels} would cut the mean square "
               f"error{where} by {about}{1 - trial / fitted:.0%}, "
               f"a factor of {about}{factor:.2f}")


def _saves_much(old_mse: float, new_mse: float) -> bool:
    return new_mse < (1 - _WORTH_A_RERUN) * old_mse


# -------------------------- The table's shape --------------------------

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
