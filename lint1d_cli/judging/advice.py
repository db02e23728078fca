"""Word the warning on accuracy, and the notes, which each offer a trade.

`about` stands before the figures if they are estimates.
"""

from __future__ import annotations

from collections.abc import Iterator

from ..building.grid import as_printed
from ..building.limits import is_in_order
from ..building.storage import DOUBLE, TYPES
from ..building.table import Table
from .judge import LARGEST, RMS, entry_rounding
from .measure import Errors
from .trials import Trial, Trials, saves_much

_SCALES = 256, 65536  # eight more bits, or sixteen

# An entry that is rounded to a step of 1 has a mean square error of 1/12, and
# a lookup between two such entries has two thirds of that.
_MSE_OF_ROUNDING = 1 / 18

_FAR_FROM_F = 0.01  # of f's span, for an end entry


def on_losses(trials: Trials, about: str) -> str:
    own, cure = trials.own, trials.smallest_change()
    text = _losses(trials, own, about)

    # Where rounding is the cause, a change that passes may do so only by luck.
    is_sure = not cure.losses and saves_much(own.errors.rms, cure.errors.rms)
    entry_type = trials.table.entry_type
    if RMS in own.losses and entry_type is not DOUBLE and not is_sure:
        unrounded = trials.unrounded()
        rms = unrounded.errors.rms
        if not unrounded.losses and saves_much(own.errors.rms, rms):
            return (f"{text}. The cause is rounding to {entry_type.name}, so "
                    f"{_finer_entries(trials.table, rms)}.")

    if cure.losses:
        return (f"{text}. No option that was tried ends that. The plain "
                "table, which is the column f of --format csv, "
                f"{_price(own, trials.plain, about)}.")
    return (f"{text}. Add {' '.join(cure.options)}, which "
            f"{_price(own, cure.errors, about)}.")


def _losses(trials: Trials, trial: Trial, about: str) -> str:
    return "; ".join(
        f"the {figure.name} is {about}{_short(figure.of(trial.errors))}, "
        f"{figure.how_it_loses} the plain table's "
        f"{_short(figure.of(trials.plain))}" for figure in trial.losses)


def _price(own: Trial, new: Errors, about: str) -> str:
    """Say what becomes of any figure that lost, and of the main two."""
    *changes, last = [
        f"the {figure.name} from {about}{_short(figure.of(own.errors))} to "
        f"{_short(figure.of(new))}"
        for figure in dict.fromkeys([*own.losses, RMS, LARGEST])]
    return f"would take {', '.join(changes)} and {last}"


def _short(figure: float) -> str:
    """Return three digits, as in 2590 rather than 2.59e+03."""
    return f"{float(f'{figure:.3g}'):g}"


def _finer_entries(table: Table, unrounded_rms: float) -> str:
    """Name a scale at which rounding matters little, and a type for it."""
    present = table.entry_type
    types = [row for row in TYPES if row.is_integer
             and row.low <= present.low and present.high <= row.high]
    ends = min(table.f_at_nodes), max(table.f_at_nodes)
    for scale in _SCALES:
        if (scale * unrounded_rms)**2 < _MSE_OF_ROUNDING:
            continue
        for row in types:
            if all(row.fits(scale * end) for end in ends):
                wider = "" if row is present else f" and use --type {row.name}"
                return f"scale f up by {scale}{wider}"
    return "use --type double"


# ------------------------------ The notes ------------------------------

def on_shape(trials: Trials, about: str) -> Iterator[str]:
    table, seen = trials.table, []
    y_low, y_high = min(table.entries), max(table.entries)
    f_low = table.entry_type.store(table.shape.low)
    f_high = table.entry_type.store(table.shape.high)
    excesses = []
    if y_low < f_low - table.rounding:
        excesses.append(f"{_short(f_low - y_low)} below")
    if y_high > f_high + table.rounding:
        excesses.append(f"{_short(y_high - f_high)} above")
    if excesses:
        seen.append(f"leaves the range of f's samples, {f_low:.10g} to "
                    f"{f_high:.10g}, by {' and '.join(excesses)}")
    order = table.shape.order
    if order and not is_in_order(table.entries, order, table.rounding):
        seen.append("is not monotonic, unlike f's samples")
    if seen:
        trial = trials.smallest_change(keep_shape=True)
        yield _note(trials, seen, trial, about)


def on_ends(trials: Trials, about: str) -> Iterator[str]:
    table, seen = trials.table, {}
    span = table.shape.high - table.shape.low
    near = max(_FAR_FROM_F * span, entry_rounding(table))
    for i in 0, table.grid.n - 1:
        y, fx = table.entries[i], table.f_at_nodes[i]
        is_far = abs(y - table.entry_type.clip(fx)) > near
        if is_far and i not in table.f_at_pins:
            seen[i] = (f"is {y:.10g} at x = {as_printed(table.grid.node(i))}, "
                       f"where f is {fx:.10g}")
    if seen:
        trial = trials.smallest_change(pins=set(seen))
        yield _note(trials, list(seen.values()), trial, about)


def on_panels(trials: Trials, about: str) -> Iterator[str]:
    trial, rms = trials.best_refit(), trials.own.errors.rms
    if saves_much(rms, trial.errors.rms):
        saving = 1 - (trial.errors.rms / rms)**2
        seen = f"can have {about}{saving:.0%} less mean square error"
        yield _note(trials, [seen], trial, about)


def _note(trials: Trials, seen: list[str], trial: Trial, about: str) -> str:
    text = f"y* {', and '.join(seen)}."
    if trial is trials.own:  # with the limit, an entry would overflow
        return text
    text += (f" {' '.join(trial.options)} "
             f"{_price(trials.own, trial.errors, about)}.")
    if trial.losses:
        text += (f" With it, {_losses(trials, trial, about)}, so this limit "
                 "leaves no gain there.")
    return text
