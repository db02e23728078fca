"""Try a few changes to the options, and choose among the tables that pass."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from typing import NamedTuple

from lint1d import _MAX_PANELS

from ..building.grid import in_full, stretches
from ..building.storage import DOUBLE
from ..building.table import Table
from ..errors import FAILURES
from .judge import NO_BETTER, SPOILT, Judge, Verdict
from .measure import Samples

_MORE_PANELS = 8  # times the panels that were given

# A change must save over this share of the mse.  For a smooth f, more panels
# save under 1%.
_WORTH_A_RERUN = 0.1


class Candidate(NamedTuple):
    options: list[str]  # to add to the user's own; none for the user's table
    verdict: Verdict


def saving(old: Verdict, new: Verdict) -> float:
    """Return the share of the mse that goes, where either table is free."""
    fixed = old.cut_off & new.cut_off
    before, after = old.errors.mse(fixed), new.errors.mse(fixed)
    return 1 - after / before if before else 0


def saves_much(old: Verdict, new: Verdict) -> bool:
    return saving(old, new) > _WORTH_A_RERUN


# --------------------------- Panels and pins ---------------------------

def best_candidate(table: Table, judge: Judge,
                   own: Verdict) -> tuple[Candidate | None, str | None]:
    """Return the best faultless candidate, and the failure of any trial."""
    refits, failure = [], None
    more = min(_MORE_PANELS * table.panels, _MAX_PANELS)
    for panels in sorted({1, more} - {table.panels}):
        try:
            refits.append(table.with_panels(panels))
        except FAILURES as error:  # at a point that the table does not need
            failure = str(error)
    return _choose(table, judge, own, refits), failure


def _choose(table: Table, judge: Judge, own: Verdict,
            refits: list[Table]) -> Candidate | None:
    """Try each fit with no more pins, then with a few, then with more."""
    def with_pins(pins: set[int]) -> Iterator[Candidate]:
        for fit in table, *refits:
            options = _options(table, fit.panels, pins)
            if options:
                with suppress(*FAILURES):  # an entry may overflow its type
                    ys = fit.entries_with(pins)
                    yield Candidate(options, judge.verdict(ys, pins))

    unpinned = [Candidate([], own), *with_pins(set())]
    best = _best_of(unpinned)
    # Pins take from the gain, so they cannot improve on the best free fit.
    if best is not None and not _is_far_behind(best, unpinned):
        return best

    parts = judge.steep_parts
    if SPOILT in own.faults:  # the smaller parts do no harm
        parts = parts[parts.index(own.faults[SPOILT].left_out):]
    at_edges, at_every_node = _pins_for(table, judge, parts)
    for pins in at_edges:
        pinned = list(with_pins(pins))
        if _best_of(pinned) is not None:
            return _best_of(unpinned + pinned)
    if best is not None:
        return best
    for pins in at_every_node:  # the last resort
        if last := _best_of(list(with_pins(pins))):
            return last
    return None


def _options(table: Table, panels: int, pins: set[int]) -> list[str]:
    options = [] if panels == table.panels else [f"--panels {panels}"]
    xs = [table.grid.node(i) for i in sorted(pins)]
    return options + [f"--pin {in_full(x)}" for x in xs]


def _best_of(candidates: list[Candidate]) -> Candidate | None:
    """Return the smallest faultless change that no other is far ahead of."""
    passed = [one for one in candidates if not one.verdict.faults]
    close = [one for one in passed if not _is_far_behind(one, passed)]
    # Pairs are compared on different intervals, so each may be behind another.
    return min(close or passed, default=None,
               key=lambda one: (len(one.options), one.verdict.errors.mse()))


def _is_far_behind(one: Candidate, others: list[Candidate]) -> bool:
    return any(saves_much(one.verdict, other.verdict) for other in others)


def _pins_for(table: Table, judge: Judge, parts: list[set[int]]
              ) -> tuple[list[set[int]], list[set[int]]]:
    """Return new sets of pins: where the parts meet the rest, and all over.

    An entry is tied only to its neighbours, so a pin stops the swing of those
    on one side from reaching the other.
    """
    ends_of_table = {0, table.grid.n - 1}
    at_edges: list[set[int]] = []
    at_every_node = []
    edges: set[int] = set()
    for steep in parts:
        edges |= set().union(*stretches(steep)) - ends_of_table
        at_edges.append(edges - set(table.pins))
        nodes = steep | {i + 1 for i in steep}
        at_every_node.append(nodes - set(table.pins))

    def is_worth_trying(pins: set[int]) -> bool:
        return bool(pins) and not judge.is_exact_outside(judge.cut_off(pins))

    return (list(filter(is_worth_trying, at_edges)),
            [pins for pins in at_every_node
             if pins not in at_edges and is_worth_trying(pins)])


# --------------------------- Other ways out ----------------------------

def shorter_range(table: Table, samples: Samples,
                  own: Verdict) -> Candidate | None:
    """Leave out the steep part, if it lies at the ends and the rest passes."""
    if SPOILT not in own.faults:
        return None
    rest = set(range(table.grid.n - 1)) - own.faults[SPOILT].left_out
    (first, last), *others = stretches(rest)
    if others:
        return None
    with suppress(*FAILURES):  # an entry may overflow its type
        part = table.part(first, last)
        judge = Judge(part, partial(samples.errors_of, first=first))
        verdict = judge.verdict(part.ys)
        if not verdict.faults:
            dropped = [f"(and no --pin {in_full(x)})"
                       for i, x in table.pins.items()
                       if not first <= i <= last]
            return Candidate([table.grid.options_for(first, last), *dropped],
                             verdict)
    return None


def without_rounding(table: Table, samples: Samples,
                     own: Verdict) -> Verdict | None:
    """Judge the entries before rounding, if that is what took the gain."""
    if table.entry_type is DOUBLE or NO_BETTER not in own.faults:
        return None
    judge = Judge(table._replace(entry_type=DOUBLE), samples.errors_of)
    verdict = judge.verdict(table.best)
    if verdict.faults or not saves_much(own, verdict):
        return None
    return verdict
