"""Work out and word a guard: VALUE if abs(x - X) < EPS else ...

Toward a 0/0 point, f's values first close in on its limit, and then scatter
as the formula loses its digits.  VALUE and EPS come from the turn between.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import cache
from typing import NamedTuple

from lint1d import _node_rounding

from .checked_f import Function, value_at
from .grid import Grid, in_full

# Distances from a point, in steps of the grid.  A guard's width is sought from
# "just beside" it.  The narrowest holds no other sample, with any panels.
JUST_BESIDE = 1e-3
_NARROWEST = 1e-5
# A long table's steps are so short that f can lose its digits over many of
# them.  So a table counts here as having at most this many.
_MOST_STEPS = 1000

# f is taken at each width, and at this many times the width.  With a round
# number, both values could have the same rounding error, and so seem sure.
_FURTHER = math.pi / 2
_DIGITS_IN_A_DOUBLE = 17


class Guard(NamedTuple):
    x: float  # where f was called
    found: float | None  # what it gave there; None if it failed
    limit: float | None  # VALUE; None if f was not seen to have one
    centre: float  # X
    width: float  # EPS

    def covers(self, x: float) -> bool:
        return abs(x - self.centre) < self.width

    def mend(self, samples: memoryview[float], grid: Grid) -> None:
        """Put the limit for each evenly spaced sample that is covered."""
        steps = (len(samples) - 1) // (grid.n - 1)
        nearest = round((self.x - grid.x0) / grid.dx * steps)
        reach = math.ceil(self.width / abs(grid.dx) * steps)
        for k in range(len(samples))[max(nearest - reach, 0):][:2*reach + 1]:
            if self.limit is not None and self.covers(grid.point(k, steps)):
                samples[k] = self.limit


def unit_of(grid: Grid) -> float:
    """Return the length by which to measure a distance from a 0/0 point."""
    return abs(grid.dx) * max(1, (grid.n - 1) / _MOST_STEPS)


def guard_at(f: Function, grid: Grid, x: float, found: float | None,
             sides: list[int]) -> Guard:
    """Return the guard for x, toward which f has a limit from these sides."""
    @cache
    def at(distance: float) -> list[float]:
        values = [value_at(f, x + side * distance) for side in sides]
        return [value for value in values if value is not None]

    def works(width: float) -> bool:
        return len(at(width)) == len(at(_FURTHER * width)) == len(sides)

    def mean(distance: float) -> float:  # in which f's slope cancels
        return sum(value / len(sides) for value in at(distance))

    def spread(width: float) -> float:
        values = at(width) + at(_FURTHER * width)
        return max(values) - min(values) if works(width) else math.inf

    def doubt(width: float) -> float:
        change = mean(width) - mean(_FURTHER * width)
        return abs(change) if works(width) else math.inf

    best = _width_of_least(doubt, grid)
    if not works(best):
        return blank_guard(grid, x, found)
    limit = _shortest(mean(best), within=2 * doubt(best))
    return _guard(grid, x, found, limit, _width_of_least(spread, grid))


def blank_guard(grid: Grid, x: float, found: float | None) -> Guard:
    """Return a guard whose VALUE is left to the user."""
    return _guard(grid, x, found, limit=None, width=_widths(grid)[0])


def _guard(grid: Grid, x: float, found: float | None, limit: float | None,
           width: float) -> Guard:
    if abs(x) < width / 100:  # as after --x0 1e-9, which was to avoid 0
        centre = 0.0
    else:
        centre = _shortest(x, within=_node_rounding(grid.x0, grid.dx, grid.n))
    return Guard(x, found, limit, centre, width)


def _widths(grid: Grid) -> list[float]:
    """Return the widths that a guard may have: 1 or 3 times a power of ten."""
    rounding = _node_rounding(grid.x0, grid.dx, grid.n)
    least = max(_NARROWEST * abs(grid.dx), 2 * rounding)
    most = max(abs(grid.dx) * (grid.n - 1), 10 * least)
    powers = range(math.floor(math.log10(least)), math.ceil(math.log10(most)))
    widths = [float(f"{digit}e{power}") for power in powers for digit in "13"]
    return [width for width in widths if least <= width <= most]


def _width_of_least(error: Callable[[float], float], grid: Grid) -> float:
    """Widen, or else narrow, for as long as the error falls.

    The least error of all would not do: very near 0, (1 - cos(x))/x**2 is a
    steady 0.
    """
    widths = _widths(grid)
    k = sum(width < JUST_BESIDE * unit_of(grid) for width in widths[:-1])
    while any(error(wider) < error(widths[k]) for wider in widths[k + 1:][:2]):
        k += 1  # two are tried, as one's rounding may be small by chance
    while k > 0 and error(widths[k - 1]) <= error(widths[k]):
        k -= 1
    return widths[k]


def _shortest(value: float, within: float) -> float:
    """Return the number with the fewest digits that is so near the value."""
    rounded = [float(f"{value:.{digits}g}")
               for digits in range(1, _DIGITS_IN_A_DOUBLE + 1)]
    return next(near for near in [0.0, *rounded]
                if abs(near - value) <= within)


# ----------------------------- The wording -----------------------------

def advice_on(guards: list[Guard], first: str | None = None) -> str:
    """Say what f does at each guard, and what to write.

    `first` stands for the words on what f gave at the first guard's x.
    """
    starts = [_what_f_gave(guard) for guard in guards]
    starts[0] = first or starts[0]
    seen = "; ".join(start + _what_is_beside(guard)
                     for start, guard in zip(starts, guards))
    code = " ".join(map(_as_code, guards))
    text = (f"{seen}. For a formula that is 0/0 at {points_of(guards)}, "
            f"write {code} ..., with the formula for the dots")
    if any(guard.limit is None for guard in guards):
        text += " and its limit for VALUE. That is no cure for a pole"
    return text


def points_of(guards: list[Guard]) -> str:
    return " and ".join(f"x = {in_full(guard.centre)}" for guard in guards)


def _what_f_gave(guard: Guard) -> str:
    verb = "fails" if guard.found is None else f"is {guard.found:.10g}"
    return f"f {verb} at x = {guard.x}"


def _what_is_beside(guard: Guard) -> str:
    verb = "works" if guard.limit is None else f"is {guard.limit:.10g}"
    return f", but {verb} just beside it"


def _as_code(guard: Guard) -> str:
    value = "VALUE" if guard.limit is None else in_full(guard.limit)
    sign = "-" if guard.centre > 0 else "+"
    shift = f" {sign} {in_full(abs(guard.centre))}" if guard.centre else ""
    return f"{value} if abs(x{shift}) < {in_full(guard.width)} else"
