"""Word the one warning on accuracy: a table's faults, and the way out."""

from __future__ import annotations

from ..building.grid import as_printed, stretches
from ..building.storage import TYPES
from ..building.table import Table
from .candidates import (Candidate, best_candidate, saves_much, saving,
                         shorter_range, without_rounding)
from .judge import LARGEST, NO_BETTER, Fault, Judge, Verdict
from .measure import Samples

_SCALES = 256, 65536  # eight more bits, or sixteen

# An entry that is rounded to a step of 1 has a mean square error of 1/12, and
# a lookup between two such entries has two thirds of that.
_MSE_OF_ROUNDING = 1 / 18


def on_accuracy(table: Table, samples: Samples, judge: Judge, own: Verdict,
                about: str) -> list[str]:
    """Return the warning, if any.  `about` stands before each estimate."""
    best, failure = best_candidate(table, judge, own)
    warnings = []
    if failure is not None:
        warnings.append(f"cannot tell if more panels would help: {failure}")

    if own.faults:
        faults = "; ".join(_on_fault(table, kind, fault, about)
                           for kind, fault in own.faults.items())
        warnings.append(
            f"{faults}. {_ways_out(table, samples, own, best, about)}")
    elif best is not None and best.options:
        warnings.append(f"the mean square error{_outside(own.cut_off)} can be "
                        f"{about}{saving(own, best.verdict):.0%} less. "
                        f"Add {_promise(best, about)}.")
    return warnings


def _on_fault(table: Table, kind: str, fault: Fault, about: str) -> str:
    if kind == NO_BETTER:
        text = ("y* is no better than the plain table: its mean square error"
                + _outside(fault.left_out))
    elif kind == LARGEST:
        text = "the largest error"
    else:
        where = " and ".join(
            f"from x = {as_printed(table.grid.node(first))} to "
            f"{as_printed(table.grid.node(last))}"
            for first, last in stretches(fault.left_out))
        text = f"the steep part {where} spoils the rest, whose rms error"
    return (f"{text} is {about}{fault.ours:.3g}, against the plain table's "
            f"{fault.plain:.3g}")


def _outside(cut_off: set[int]) -> str:
    return " outside the pinned intervals" if cut_off else ""


def _ways_out(table: Table, samples: Samples, own: Verdict,
              best: Candidate | None, about: str) -> str:
    # Where rounding is the cause, a change that passes may do so only by luck.
    if best is None or not saves_much(own, best.verdict):
        if unrounded := without_rounding(table, samples, own):
            return (f"The cause is rounding to {table.entry_type.name}, so "
                    f"{_finer_entries(table, unrounded)}.")

    if best is None:
        text = ("No table that was tried is free of faults, so use the plain "
                "table, which is the column f of --format csv.")
    else:
        text = f"Add {_promise(best, about)}."
    if shorter := shorter_range(table, samples, own):
        text += (" Or leave the steep part out with "
                 f"{_promise(shorter, about)}.")
    return text


def _promise(candidate: Candidate, about: str) -> str:
    errors = candidate.verdict.errors
    return (f"{' '.join(candidate.options)} for an rms error of "
            f"{about}{errors.rms():.3g} and a largest of "
            f"{about}{max(errors.largest):.3g}")


def _finer_entries(table: Table, unrounded: Verdict) -> str:
    """Name a scale at which rounding matters little, and a type for it."""
    present = table.entry_type
    types = [row for row in TYPES if row.is_integer
             and row.low <= present.low and present.high <= row.high]
    mse = unrounded.errors.mse(unrounded.cut_off)
    for scale in _SCALES:
        if mse * scale**2 < _MSE_OF_ROUNDING:
            continue
        for row in types:
            if all(row.fits(scale * end) for end in (min(table.fs),
                                                     max(table.fs))):
                wider = "" if row is present else f" and use --type {row.name}"
                return f"scale f up by {scale}{wider}"
    return "use --type double"
