"""Find the samples that stand alone against f just beside them.

Rounding can put a sample a hair from a 0/0 point, where a formula loses every
digit.  A real feature of f differs in that f leads up to it from some side.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import cache

from .checked_f import Function, FunctionError, value_at
from .grid import Grid
from .guards import JUST_BESIDE, Guard, blank_guard, guard_at, unit_of
from .storage import EntryType

_LESS_NEAR = 100  # times as far, if f has lost its digits even just beside

# f is taken from twice a distance in to once.  Each distance is 0.87 of the
# last, and so is each change in a straight f.
_SHRINKS = 2 ** (-1/5)
_APPROACH = [2 ** (1 - k/5) for k in range(6)]
_STRAIGHT = 0.01  # the share by which a change may miss that
_HARDLY_SHRINKS = 0.95

_ALONE = 10  # times the spread of the values beside a sample
_MATTERS = 0.1  # of the table's largest error
_ROUNDING = 1e-13  # of the largest sample

MOST_GUARDS = 8  # in one message

# The search stops once it has made this many calls of f, which keeps the
# command within 25 times those of lint1d().
_CALLS_IN_ANY_TABLE = 4
_CALLS_PER_PANEL = 3
_MOST_CALLS = 200


def guard_if_alone(f: Function, grid: Grid, x: float, value: float,
                   enough: float) -> Guard | None:
    """Return a guard if the value stands alone, by over `enough`."""
    f = cache(f)
    beside: list[float] = []
    sides = []
    for side in _sides(grid, x):
        offset = side * JUST_BESIDE * unit_of(grid)
        if _leads_to(f, x, offset, value, enough):
            return None
        values = _approach(f, x, offset)
        if _scatters(values, enough):
            values = _approach(f, x, _LESS_NEAR * offset)
        if values:
            beside += _arrivals(values)
            sides.append(side)
            if _runs_away(values) or not _is_apart(value, beside, enough):
                return None
    return guard_at(f, grid, x, value, sides) if sides else None


def guard_if_gap(f: Function, grid: Grid, x: float) -> Guard | None:
    """Return a guard for an x at which f fails, if it works on both sides."""
    sides = _sides(grid, x)
    both = []
    for side in sides:
        both.append(_approach(f, x, side * JUST_BESIDE * unit_of(grid)))
        if not both[-1]:
            return None
    one, other = both
    rounding = _ROUNDING * abs(one[-1])
    jumps = (_is_apart(one[-1], other, rounding)
             and _is_apart(other[-1], one, rounding))
    if jumps or _runs_away(one) or _runs_away(other):
        return blank_guard(grid, x, found=None)
    return guard_at(f, grid, x, None, sides)


def _sides(grid: Grid, x: float) -> list[int]:
    """Put the inner side first, so that f is seldom called beyond an end."""
    middle = grid.node((grid.n - 1) / 2)
    return [1, -1] if x <= middle else [-1, 1]


def _leads_to(f: Function, x: float, offset: float, value: float,
              enough: float) -> bool:
    """Does a straight line through f beside x arrive at the value?"""
    near, far = value_at(f, x + offset), value_at(f, x + 2 * offset)
    if near is None or far is None:
        return False
    return abs(near + (near - far) - value) <= enough


def _approach(f: Function, x: float, offset: float) -> list[float]:
    """Return f ever nearer to x, or nothing if it fails there."""
    try:
        return [f(x + times * offset) for times in _APPROACH]
    except FunctionError:
        return []


def _changes(values: list[float]) -> list[float]:
    return [new - old for old, new in zip(values, values[1:])]


def _scatters(values: list[float], enough: float) -> bool:
    """Do the values go both up and down, by over `enough`?"""
    changes = _changes(values) or [0.0]
    return min(changes) < -enough and max(changes) > enough


def _arrivals(values: list[float]) -> list[float]:
    """Return values between which f should arrive at x.

    A straight f is followed there, or a steep slope could hide a lone sample.
    """
    changes = _changes(values)
    if not all(math.isclose(new, _SHRINKS * old, rel_tol=_STRAIGHT)
               for old, new in zip(changes, changes[1:])):
        return values
    rise = values[-1] - values[0]  # over as far as is left to go
    return [values[-1] + rise * (1 + off) for off in (-_STRAIGHT, _STRAIGHT)]


def _is_apart(value: float, others: list[float], enough: float) -> bool:
    low, high = min(others), max(others)
    gap = max(low - value, value - high)
    return gap > max(enough, _ALONE * (high - low))


def _runs_away(values: list[float]) -> bool:
    """Does f go one way and not slow down, as toward a pole or a peak?"""
    changes = _changes(values)
    if changes[-1] < 0:
        changes = [-change for change in changes]
    return changes[-1] > 0 and all(0 <= _HARDLY_SHRINKS * old <= new
                                   for old, new in zip(changes, changes[1:]))


# ------------------------ Among a table's samples -----------------------

def guards_for(f: Function, grid: Grid, samples: memoryview[float],
               at_pins: dict[float, float], entry_type: EntryType
               ) -> list[Guard]:
    """Return a guard for each lone sample that matters to the table.

    samples  f at even steps along the grid.  A lone one is overwritten with
             its limit, and the search repeated, as a huge one hides the rest.
    at_pins  f at each x that the table uses besides those.
    """
    steps = (len(samples) - 1) // (grid.n - 1)
    allowed = min(_MOST_CALLS, _CALLS_IN_ANY_TABLE
                  + _CALLS_PER_PANEL * (len(samples) // 2))
    calls = 0

    def counted_f(x: float) -> float:
        nonlocal calls
        calls += 1
        return f(x)

    def search() -> Guard | None:
        enough = _enough_to_matter(samples, steps, entry_type)
        suspects = [(grid.point(k, steps), samples[k])
                    for k in _roughest(samples, enough)[:allowed]]
        for x, value in [*suspects, *at_pins.items()]:
            if calls >= allowed:
                break
            if not any(guard.covers(x) for guard in guards):
                if guard := guard_if_alone(counted_f, grid, x, value, enough):
                    return guard
        return None

    guards: list[Guard] = []
    while len(guards) < MOST_GUARDS and (guard := search()):
        guards.append(guard)
        guard.mend(samples, grid)
        calls = 0  # a spoiled table is not judged, which saves far more
    return sorted(guards, key=lambda guard: guard.x)


def _enough_to_matter(samples: Sequence[float], steps: int,
                      entry_type: EntryType) -> float:
    """Go by the plain table's error at the midpoints, which takes no call."""
    nodes, mids = samples[::steps], samples[steps // 2::steps]
    error = max(abs(left/2 + right/2 - mid)
                for left, mid, right in zip(nodes, mids, nodes[1:]))
    largest = max(map(abs, nodes))
    half_a_step = entry_type.spacing(largest) / 2
    return _MATTERS * (error + half_a_step) + _ROUNDING * largest


def _roughest(samples: Sequence[float], enough: float) -> list[int]:
    """Return the samples whose fourth difference is large, the largest first.

    The two at each end have none of their own, and share the nearest.
    """
    last = len(samples) - 1
    if last < 4:
        return list(range(last + 1))
    rough = {}
    windows = zip(*(samples[k:] for k in range(5)))
    for k, (a, b, c, d, e) in enumerate(windows, start=2):
        size = abs(a - 4*b + 6*c - 4*d + e)
        if size > enough:
            rough[k] = size
    for k, nearest in (0, 2), (1, 2), (last - 1, last - 2), (last, last - 2):
        if nearest in rough:
            rough[k] = rough[nearest]
    return sorted(rough, key=lambda k: -rough[k])
