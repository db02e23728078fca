"""Word the warning on accuracy, and the notes, which each offer a trade.

`about` stands before the figures if they are estimates.
"""

from __future__ import annotations

from collections.abc import Iterator

from ..building.grid import in_brief, in_full, in_short, printed_nodes
from ..building.holding import Flaw
from ..building.limits import is_in_order
from ..building.storage import DOUBLE, TYPES
from ..building.table import Table
from .judge import LARGEST, RMS, ties
from .measure import Errors
from .trials import Trial, Trials, saves_much

_SCALES = 256, 65536  # eight more bits, or sixteen

# An entry that is rounded to a step of 1 has a mean square error of 1/12, and
# a lookup between two such entries has two thirds of that.
_MSE_OF_ROUNDING = 1 / 18

_FAR_FROM_F = 0.01  # of f's span, for an end entry
_SHOWS_IN_THREE_DIGITS = 0.1  # a shift of this share of f


def on_losses(trials: Trials, about: str) -> Iterator[str]:
    table, own, cure = trials.table, trials.own, trials.smallest_change()
    text = _losses(trials, own, about)

    # Where rounding is the cause, a change that passes may do so only by luck.
    is_sure = not cure.losses and saves_much(own.errors.rms, cure.errors.rms)
    only_ties = own.losses == [RMS] and ties(own.errors, trials.plain)
    if not is_sure and (finer := _on_rounding(trials, about)):
        yield (f"{text}. The cause is rounding to {table.entry_type.name}, so "
               f"{finer}.")
    elif not is_sure and table.is_held() and only_ties:
        return  # the note on holding says that no gain is left
    elif not cure.losses:
        yield (f"{text}. Add {' '.join(cure.options)}, which "
               f"{_price(own, cure.errors, about)}.")
    elif table.entries != table.plain_entries():
        stored = ("" if table.entry_type is DOUBLE
                  else f" stored as {table.entry_type.name}")
        yield (f"{text}. No option that was tried ends that. The plain table, "
               f"which is the column f of --format csv{stored}, "
               f"{_price(own, trials.plain, about)}.")
    elif table.fits_its_type():  # or "do not fit" has named the cause
        yield (f"{text}. No option that was tried ends that. The two tables "
               "have the same entries.")


def _on_rounding(trials: Trials, about: str) -> str | None:
    """Say how to get finer entries, if the table passes until it is stored."""
    table, own = trials.table, trials.own
    if RMS not in own.losses or table.entry_type is DOUBLE:
        return None
    unrounded = trials.unrounded()
    rms = unrounded.errors.rms
    if unrounded.losses or not saves_much(own.errors.rms, rms):
        return None
    if scaled := trials.best_scale():
        scale, errors = scaled
        return (f"scale f up by {scale}. In f's present units, that "
                f"{_price(own, errors, about)}")
    return _wider_type(table, rms)


def _losses(trials: Trials, trial: Trial, about: str) -> str:
    return "; ".join(
        f"the {figure.name} is {about}{in_short(figure.of(trial.errors))}, "
        f"{figure.how_it_loses} the plain table's "
        f"{in_short(figure.of(trials.plain))}" for figure in trial.losses)


def _price(own: Trial, new: Errors, about: str) -> str:
    """Say what becomes of any figure that lost, and of the main two."""
    changed, alike = [], []
    for figure in dict.fromkeys([*own.losses, RMS, LARGEST]):
        before, after = (in_short(figure.of(one)) for one in (own.errors, new))
        if before == after:
            alike.append(f"the {figure.name}")
        else:
            changed.append(
                f"the {figure.name} from {about}{before} to {after}")
    parts = []
    if changed:
        parts.append(f"take {_listed(changed, 'and')}")
    if alike:
        parts.append(f"hardly change {_listed(alike, 'or')}")
    return f"would {', and '.join(parts)}"


def _listed(items: list[str], conjunction: str) -> str:
    *others, last = items
    return f"{', '.join(others)} {conjunction} {last}" if others else last


def _wider_type(table: Table, unrounded_rms: float) -> str:
    """Name a scale at which rounding matters little, and a type for it."""
    present = table.entry_type
    types = [row for row in TYPES if row.is_integer and row is not present
             and row.low <= present.low and present.high <= row.high]
    ends = min(table.f_at_nodes), max(table.f_at_nodes)
    for scale in _SCALES:
        if (scale * unrounded_rms)**2 < _MSE_OF_ROUNDING:
            continue
        for row in types:
            if all(row.fits(scale * end) for end in ends):
                return f"scale f up by {scale} and use --type {row.name}"
    return "use --type double"


# ------------------------------ The notes ------------------------------

def on_holding(table: Table, trials: Trials | None,
               about: str) -> Iterator[str]:
    """Say where y* fails, and the price of --article if it can be measured."""
    if table.flaw is None:
        return
    flaw = _flaw_in_words(table, table.flaw)
    if table.article:
        text = f"{flaw}. Leaving out --article holds the table near f"
    else:
        text = (f"The table is held near f, because {flaw}. --article gives "
                "y* anyway")
    other = trials.other_way() if trials else None
    if trials is None or other is None:
        yield f"{text}, at a price that could not be measured."
        return
    text += f", and {_price(trials.own, other.errors, about)}."
    held = other if table.article else trials.own
    if not saves_much(trials.plain.rms, held.errors.rms):
        how_much = "no" if RMS in held.losses else "little"
        text += (f" Holding leaves {how_much} gain: the plain table's rms "
                 f"error is {about}{in_short(trials.plain.rms)}.")
    yield text


def _flaw_in_words(table: Table, flaw: Flaw) -> str:
    i, entry_type = flaw.node, table.entry_type
    y = round(flaw.y) if entry_type.is_integer else flaw.y
    fx = table.f_or_zero(i)
    longer = in_full if in_brief(y) == in_brief(fx) else in_brief
    is_close = abs(y - fx) < _SHOWS_IN_THREE_DIGITS * abs(fx)
    shown = longer if is_close else in_short
    x = printed_nodes(table.grid)[i]
    entry = f"{shown(y)} at x = {x}, where f is {shown(fx)}"
    if not flaw.is_hidden:
        return f"y* {'stores' if table.article else 'would store'} {entry}"
    limits = ["--keep-shape"] if table.keep_shape else []
    if entry_type.is_integer:
        limits.append(f"the range of {entry_type.name}")
    return (f"y* would store {entry}, if it were not limited by "
            + _listed(limits, "and"))


def on_shape(trials: Trials, about: str) -> Iterator[str]:
    table, seen = trials.table, []
    y_low, y_high = min(table.entries), max(table.entries)
    f_low = table.entry_type.store(table.shape.low)
    f_high = table.entry_type.store(table.shape.high)
    excesses = []
    # Rounding excuses no loss of f's sign, as ln or sqrt of a lookup fails.
    if y_low < f_low - (0 if y_low <= 0 <= f_low else table.rounding):
        excesses.append(f"{in_short(f_low - y_low)} below")
    if y_high > f_high + (0 if f_high <= 0 <= y_high else table.rounding):
        excesses.append(f"{in_short(y_high - f_high)} above")
    if excesses:
        seen.append(f"leaves the range of f's samples, {in_brief(f_low)} to "
                    f"{in_brief(f_high)}, by {' and '.join(excesses)}")
    order = table.shape.order
    if order and not is_in_order(table.entries, order, table.rounding):
        seen.append("is not monotonic, unlike f's samples")
    if seen:
        trial = trials.smallest_change(keep_shape=True)
        yield _note(trials, seen, trial, about)


def on_ends(trials: Trials, about: str) -> Iterator[str]:
    table, seen = trials.table, {}
    span = table.shape.high - table.shape.low
    usual = max(_FAR_FROM_F * span, table.entry_rounding())
    for i in 0, table.grid.n - 1:
        y, fx = table.entries[i], table.f_or_zero(i)
        may_be_zero = abs(fx) <= table.rounding  # and 0 often means "off"
        near = table.rounding if may_be_zero else usual
        is_far = abs(y - table.entry_type.clip(fx)) > near
        if is_far and i not in table.f_at_pins:
            x = printed_nodes(table.grid)[i]
            seen[i] = f"is {in_brief(y)} at x = {x}, where f is {in_brief(fx)}"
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
    subject = "The held table" if trials.table.is_held() else "y*"
    text = f"{subject} {', and '.join(seen)}."
    if trial is trials.own:  # the option would overflow
        return text
    text += (f" {' '.join(trial.options)} "
             f"{_price(trials.own, trial.errors, about)}.")
    plain = trials.plain.rms
    is_little = not saves_much(plain, trial.errors.rms)
    holding_took_it = (trials.table.is_held()
                       and not saves_much(plain, trials.own.errors.rms))
    if is_little and RMS not in trial.losses and not holding_took_it:
        text += (" That leaves little gain: the plain table's rms error is "
                 f"{about}{in_short(plain)}.")
    if trial.losses:
        text += (f" With it, {_losses(trials, trial, about)}, so this limit "
                 "leaves no gain there.")
    return text
