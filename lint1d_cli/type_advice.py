"""Word the warnings about the type of entry."""

from __future__ import annotations

import math
from collections.abc import Iterator

from .intervals import mean_outside
from .storage import TYPES
from .tables import Tables

# If f spans fewer steps of the type than this, its table is a staircase.
_FEWEST_LEVELS = 16


def on_type(tables: Tables) -> Iterator[str]:
    """Say if f is too large for the type of entry, or too small."""
    yield from _on_too_large(tables)
    yield from _on_too_small(tables)


def _on_too_large(tables: Tables) -> Iterator[str]:
    entry_type = tables.entry_type
    samples = [*tables.fs, *tables.pinned.values()]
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


# ----------------- When rounding takes away the gain -------------------

_SCALE_UP = 256  # eight more bits

# An entry that is rounded to a step of 1 has a mean square error of 1/12, and
# a lookup between two such entries has two thirds of that.
_MSE_OF_ROUNDING = 1 / 18
_ABOUT_THE_SAME = 1.2  # times the mse, which is 1.1 times the rms error
_NOTABLY_FEWER = 0.8  # times the entries; to save less is not worth a rerun
_LONGEST_STRETCH = 2  # of dx; a longer step could pass over a feature of f


def because_of_rounding(tables: Tables) -> str:
    """Return the end of the warning: its cause, and what does help."""
    text = (f", because of rounding to {tables.entry_type.name}. For less "
            f"error, {_finer_entries(tables)}")
    fewer = _entries_for_the_same_error(tables)
    if fewer <= _NOTABLY_FEWER * tables.grid.n:
        text += (f"; or get about the same error from {fewer} entries over "
                 "the same range")
    return text


def _finer_entries(tables: Tables) -> str:
    """Name the first type, from this one on, that holds f scaled up."""
    present = tables.entry_type
    scaled = [_SCALE_UP * min(tables.fs), _SCALE_UP * max(tables.fs)]
    for row in TYPES:
        is_as_wide = row.low <= present.low and present.high <= row.high
        if row.is_integer and is_as_wide and all(map(row.fits, scaled)):
            wider = "" if row is present else f" and use --type {row.name}"
            return f"scale f up by {_SCALE_UP}{wider}"
    return "use --type double"


def _entries_for_the_same_error(tables: Tables) -> int:
    """Return how few entries would do, as y*'s own mse grows with dx**4."""
    step = tables.coarsest_step()
    room = _ABOUT_THE_SAME * tables.fitted.mse - _MSE_OF_ROUNDING * step * step
    unrounded = mean_outside(tables.intervals.errors(tables.best), set())
    if room <= unrounded:
        return tables.grid.n
    stretch = _LONGEST_STRETCH
    if room < unrounded * stretch**4:
        stretch = (room / unrounded) ** 0.25
    return math.ceil((tables.grid.n - 1) / stretch) + 1
