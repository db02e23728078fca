"""Try other options, and find the fewest that leave a table with no loss."""

from __future__ import annotations

from collections.abc import Set
from typing import NamedTuple

from lint1d import _MAX_PANELS

from ..building.checked_f import FunctionError
from ..building.grid import in_full
from ..building.storage import DOUBLE
from ..building.table import Table
from ..diagnosing.remedies import with_remedy
from ..errors import CommandError
from .judge import INNER_RMS, Figure, losses
from .measure import Errors, Samples

_MORE_PANELS = 8  # times the panels that were given
_MOST_DOUBLINGS = 32  # of f, which take 1 beyond the widest type

# A change must save over this share of a mean square error.  For a smooth f,
# more panels save under 1%.
_WORTH_A_RERUN = 0.1

# f can fail at a point that only a trial needs, or an entry can overflow.
_TRIAL_FAILURES = (CommandError, OverflowError)


def saves_much(old_rms: float, new_rms: float) -> bool:
    return new_rms * new_rms < (1 - _WORTH_A_RERUN) * old_rms * old_rms


class Trial(NamedTuple):
    options: list[str]  # to add to the user's own
    errors: Errors
    losses: list[Figure]


class Trials:
    """The user's table, and others that are measured on the same samples."""

    def __init__(self, table: Table, samples: Samples, ours: Errors,
                 plain: Errors) -> None:
        self.table, self.plain = table, plain
        self.own = Trial([], ours, losses(table, ours, plain))
        self._measure = samples.errors_of

        self._refits: list[Table] = []
        self.failure: str | None = None
        more = min(_MORE_PANELS * table.panels, _MAX_PANELS)
        for panels in sorted({1, more} - {table.panels}):
            try:
                self._refits.append(table.with_panels(panels))
            except FunctionError as error:
                self.failure = with_remedy(error, table.f, table.grid,
                                           table.panels, table.pins)
            except _TRIAL_FAILURES as error:
                self.failure = str(error)

    def smallest_change(self, keep_shape: bool = False,
                        pins: Set[int] = frozenset()) -> Trial:
        """Add these limits, and any options that end the table's losses.

        If none do, the trial has the limits alone.  If those make an entry
        overflow, it is the user's own table.
        """
        trial = self._pinned_if_needed(self.table, keep_shape, pins)
        if trial is not None and not trial.losses:
            return trial
        return min(self._good_refits(keep_shape, pins),
                   key=lambda one: (len(one.options), one.errors.rms),
                   default=trial or self.own)

    def best_refit(self) -> Trial:
        """Return the best that passes with other panels, or the user's own."""
        return min(self._good_refits(keep_shape=False, pins=set()),
                   key=lambda one: one.errors.rms, default=self.own)

    def other_way(self) -> Trial | None:
        """Return y* if the table is held, or else the held table."""
        try:
            table = self.table.with_changes(article=not self.table.article)
        except _TRIAL_FAILURES:
            return None
        return self._try(table, keep_shape=False, pins=set())

    def unrounded(self) -> Trial:
        """Judge the user's table before it, or the plain one, is rounded."""
        stored = self.table.entry_type
        table = self.table.with_changes(
            entry_type=DOUBLE._replace(low=stored.low, high=stored.high))
        ours, plain = map(self._measure, (table.entries, table.f_at_nodes))
        return Trial([], ours, losses(table, ours, plain))

    def best_scale(self) -> tuple[int, Errors] | None:
        """Return the largest power of two that fits the type and passes.

        With it come the errors of that table, in the units of the user's f.
        """
        fit, fs = self.table.limited_fit, self.table.f_at_nodes
        for scale in reversed(_scales_that_fit(self.table)):
            if all(round(scale * y) == round(scale * fx)
                   for y, fx in zip(fit, fs)):
                continue  # it would be the plain table, so save the time
            table = self.table.scaled(scale)
            ours, plain = (self._measure([y / scale for y in ys])
                           for ys in (table.entries, table.plain_entries()))
            if not losses(table, ours.scaled(scale), plain.scaled(scale)):
                return scale, ours
        return None

    def _good_refits(self, keep_shape: bool, pins: Set[int]) -> list[Trial]:
        return _passed([self._pinned_if_needed(fit, keep_shape, pins)
                        for fit in self._refits])

    def _pinned_if_needed(self, fit: Table, keep_shape: bool,
                          pins: Set[int]) -> Trial | None:
        """Try a fit, with more pins if they end a loss of inner rms error.

        An entry is tied only to its neighbours, so a pin next to an end stops
        the swing of the end's entry from reaching the rest.
        """
        trial = self._try(fit, keep_shape, pins)
        if trial is None or INNER_RMS not in trial.losses:
            return trial
        second, last_but_one = 1, fit.grid.n - 2
        pinned = _passed([
            self._try(fit, keep_shape, pins | more)
            for more in ({second}, {last_but_one}, {second, last_but_one})])
        least = min((one.errors.inner_rms for one in pinned), default=0)
        close = [one for one in pinned
                 if not saves_much(one.errors.inner_rms, least)]
        return min(close, default=trial,
                   key=lambda one: (len(one.options), one.errors.inner_rms))

    def _try(self, fit: Table, keep_shape: bool,
             pins: Set[int]) -> Trial | None:
        try:
            table = fit.with_limits(keep_shape, pins)
        except _TRIAL_FAILURES:
            return None
        if table is self.table:
            return self.own
        options = ["--keep-shape"] if keep_shape else []
        if table.panels != self.table.panels:
            options.append(f"--panels {table.panels}")
        for i in sorted(table.f_at_pins.keys() - self.table.f_at_pins.keys()):
            options.append(f"--pin {in_full(table.grid.node(i))}")
        errors = self._measure(table.entries)
        return Trial(options, errors, losses(table, errors, self.plain))


def _scales_that_fit(table: Table) -> list[int]:
    """Return the powers of two by which f and y* stay within their type."""
    entry_type = table.entry_type
    if not entry_type.is_integer:  # a float's precision is the same at any
        return []
    ends = [*table.range_of_f(),
            min(table.limited_fit), max(table.limited_fit)]
    scales = [2**power for power in range(1, _MOST_DOUBLINGS + 1)]
    return [scale for scale in scales
            if all(entry_type.fits(scale * end) for end in ends)]


def _passed(trials: list[Trial | None]) -> list[Trial]:
    return [one for one in trials if one is not None and not one.losses]
