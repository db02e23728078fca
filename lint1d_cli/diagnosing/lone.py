"""Choose the samples to walk to, and tell which of them are wrong."""

from __future__ import annotations

from array import array
from collections.abc import Iterator, Sequence
from itertools import islice
from math import nan

from ..building.checked_f import Function, value_at
from ..building.grid import Grid, shortest
from ..building.storage import EntryType
from ..building.table import Table
from .guards import Guard
from .walk import ROUNDING, walk_to, walks_around

MOST_POINTS = 8  # to walk to in one search, and to guard in one message
_MOST_SUSPECTS = 200  # to look beside, which takes up to four calls each
_BESIDE = 1 / 16  # of a step: any nearer, and ruined values could lead up
_MATTERS = 0.1  # of the plain table's largest error
_WIDEST = 0.1  # of the table's range: a guard may flatten no more than this
# Shares of the way to a centre: short, so that a steep f is straight along
# them, and several and uneven, as noise can fall in line by chance.
_HOPS = 0.0013, 0.0021, 0.0034, 0.0055


def guards_for(table: Table) -> list[Guard]:
    """Return a guard for each wrong value of f that the table was fit to."""
    at_pins = [(table.pins[i], value) for i, value in table.f_at_pins.items()
               if value != table.f_at_nodes[i]]
    return search(table.f, table.grid, table.samples, at_pins, table.pins,
                  table.entry_type)


def search(f: Function, grid: Grid, samples: array[float],
           others: list[tuple[float, float]], pins: dict[int, float],
           entry_type: EntryType, known: Sequence[Guard] = ()) -> list[Guard]:
    """Add to the known guards one for each wrong sample that matters.

    samples  f at even steps along the grid.  In a copy, a wrong one gets its
             limit and the search is repeated, as a huge one hides the rest.
    others   x and f at any other points that the table uses.
    pins     the pinned nodes, where a value that may be meant gets no guard.
    """
    samples = samples[:]
    steps = (len(samples) - 1) // (grid.n - 1)
    guards = list(known)
    while len(guards) < MOST_POINTS:
        enough = _enough_to_matter(samples, steps, entry_type)
        rough = [(grid.point(k, steps), samples[k])
                 for k in _roughest(samples, enough)[:_MOST_SUSPECTS]]
        tried = (_guard_if_wrong(f, grid, x, value, enough)
                 for x, value in rough + others
                 if not any(guard.covers(x) for guard in guards)
                 and not any(_leads_up(f, grid, x, value, enough)))
        guard = next(filter(None, islice(tried, MOST_POINTS)), None)
        if guard is None:
            break
        covered = grid.samples_near(guard.centre, guard.width, steps)
        wrong = [k for k in covered if abs(samples[k] - guard.limit) > enough]
        guards.append(guard._replace(is_alone=len(wrong) <= 1))
        for k in covered:
            samples[k] = guard.limit
    new = [guard for guard in guards[len(known):]
           if not (guard.may_be_meant and grid.index_of(guard.x) in pins)]
    return [*known, *sorted(new)]


def _enough_to_matter(samples: Sequence[float], steps: int,
                      entry_type: EntryType) -> float:
    """Go by the plain table's error at the midpoints, which takes no call."""
    nodes, mids = samples[::steps], samples[steps // 2::steps]
    error = max(abs(left/2 + right/2 - mid)
                for left, mid, right in zip(nodes, mids, nodes[1:]))
    largest = max(map(abs, nodes))
    half_a_step = entry_type.spacing(largest) / 2
    return _MATTERS * (error + half_a_step) + ROUNDING * largest


def _roughest(samples: Sequence[float], enough: float) -> list[int]:
    """Return the samples whose fourth difference is large, the largest first.

    The two at each end go by the nearest one, and come before all the rest.
    """
    last = len(samples) - 1
    if last == 2:
        a, b, c = samples
        return [0, 1, 2] if abs(a - 2*b + c) > enough else []
    rough = {}
    windows = zip(*(samples[k:] for k in range(5)))
    for k, (a, b, c, d, e) in enumerate(windows, start=2):
        size = abs(a - 4*b + 6*c - 4*d + e)
        if size > enough:
            rough[k] = size
    nearest = {0: 2, last: last - 2, 1: 2, last - 1: last - 2}
    ends = [k for k in nearest if nearest[k] in rough]
    return ends + sorted(rough, key=lambda k: -rough[k])


def _leads_up(f: Function, grid: Grid, x: float, value: float,
              enough: float) -> Iterator[bool]:
    """Say for each side if a sloping line through f arrives at the value."""
    step = _BESIDE * abs(grid.dx)
    for side in grid.sides_of(x, room=2 * step):
        yield _miss(f, x, value, side * step) <= enough


def _miss(f: Function, x: float, value: float, step: float) -> float:
    """Return how far a line through f at one and two steps misses a value."""
    near, far = value_at(f, x + step), value_at(f, x + 2*step)
    if near is None or far is None or near == far:
        return nan  # no sloping line, so neither a hit nor a miss
    return abs(near + (near - far) - value)


def _guard_if_wrong(f: Function, grid: Grid, x: float, value: float,
                    enough: float) -> Guard | None:
    inward = grid.sides_of(x)[0]
    walk = walk_to(f, grid, x, [inward])  # this alone clears most suspects
    if walk is None or not walk.rules_out(value, enough):
        return None
    is_defined = value_at(f, shortest(x, grid.node_rounding())) is not None
    if is_defined and walk.gap > 0 and not walk.loses_digits:
        behind = value_at(f, x - inward * walk.width)
        if behind is not None and walk.rules_out(behind, enough):
            return None  # f jumps at x, so any value there may be right
    return guard_at(f, grid, x, value)


def guard_at(f: Function, grid: Grid, x: float,
             found: float | None) -> Guard | None:
    """Return a guard, if f has a limit at x that is not what was found."""
    walk = next((walk for walk in walks_around(f, grid, x)
                 if abs(x - walk.centre) < walk.width), None)
    if walk is None or (found is not None and not walk.rules_out(found)):
        return None
    covered = walk.width * len(grid.sides_of(walk.centre))
    is_too_wide = covered > _WIDEST * grid.span()
    if is_too_wide and not walk.loses_digits:  # then f needs no such guard
        return None
    is_sound = found is not None and not walk.loses_digits
    return Guard(x, found, walk.value, walk.centre, walk.width,
                 may_be_meant=is_sound and grid.index_of(x) is not None,
                 needs_series=is_too_wide)


def centre_of_ruin(table: Table, x: float, value: float,
                   error: float) -> float | None:
    """Return where f loses its digits, if that explains the error at x."""
    f, grid = table.f, table.grid
    enough = error / 4 + table.rounding  # to be much of that error
    if all(_leads_up(f, grid, x, value, enough)):
        return None
    first = walk_to(f, grid, x, grid.sides_of(x)[:1])
    if first is None or not first.loses_digits:
        return None
    for walk in walks_around(f, grid, x):
        way = walk.centre - x
        is_wrong = abs(way) < walk.width and walk.rules_out(value, enough)
        scatters = (_miss(f, x, value, hop * way) > enough for hop in _HOPS)
        # A guard's flat ends before the gap on both sides.  A clamp's goes on.
        left, middle, right = (value_at(f, walk.centre + side * walk.gap)
                               for side in (-1, 0, 1))
        is_flat = abs(way) > grid.node_rounding() and middle == value
        is_guarded = is_flat and value not in (left, right)
        if walk.loses_digits and (is_wrong or is_guarded or any(scatters)):
            return walk.centre
    return None
