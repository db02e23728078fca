"""Listing 1: lookup tables for more accurate linear interpolation.

A port of John Forkosh's "More Accurate Linear Interpolation For Table
Lookup Algorithms".  A table of least-squares values y* is looked up just
like one of y = f(x).  For a smooth f on a fine grid, it has about a sixth
of the mean square error.  The y* solve the article's Eq. (8):

    | 2 1       | | y*(1) |   |                y(1) + 2 y(1+1/2) |
    | 1 4 1     | |   :   |   |                 :                |
    |   1 4 1   | | y*(i) | = | 2 y(i-1/2) + 2 y(i) + 2 y(i+1/2) |
    |     1 4 1 | |   :   |   |                 :                |
    |       1 2 | | y*(n) |   | 2 y(n-1/2) +   y(n)              |

Here y(i) is f at node i, and y(i+1/2) is f midway to the next node.  The
article counts from 1, and the code from 0.

>>> y = lint1d(-10, 1, 21, lambda x: x * x)
>>> round(interpolate(-10, 1, y, 2.5), 4)  # f gives 6.25, a plain table 6.5
6.3333
>>> print(*lint1d(Fraction(0), 1, 3, lambda x: x * x))  # nothing is rounded
-1/6 5/6 23/6

Bad input raises TypeError, ValueError or OverflowError, and changes
nothing.  Run "python lint1d.py" for the article's demo.

The article's C listings were not available, so this follows Section III's
account of them.  The file runs from the method to the detail:

    The article          lint1d, coefficient_matrix, constants
    Using a table        interpolate, error_stats, measure_tables, grid_step
    Beyond the article   more panels, long tables, constrain
    Checks               of numbers, the grid, tables, limits and f
    TESTDRIVE            the article's demo, which shows how to call lint1d
"""

from __future__ import annotations

import errno
import math
import os
import reprlib
import sys
from collections.abc import (Callable, Iterable, Iterator, Mapping,
                             MutableSequence, Sequence)
from contextlib import suppress
from fractions import Fraction
from numbers import Integral, Rational, Real
from typing import TYPE_CHECKING, Any, NamedTuple, Protocol, TypeVar, Union

from simq import simq

__all__ = ["lint1d", "coefficient_matrix", "constants", "interpolate",
           "error_stats", "ErrorStats", "measure_tables", "grid_step",
           "constrain"]

_Real = Union[float, Fraction]
_Function = Callable[[Any], object]  # Any: x is in the type of the grid

_MAX_N = 1_048_577  # 2**20 intervals
_MAX_DENSE = 4097  # a matrix of 128 MiB
_MAX_PANELS = 4096  # 8192 calls of f in each interval


def lint1d(x0: _Real, dx: _Real, n: int, f: _Function,
           y: _Output | None = None, *,
           panels: int = 1) -> _Output | list[_Real]:
    """Return the table of y* for f at the n nodes x0 + i*dx: Eq. (8).

    x0, dx  The first node, and the step, positive or negative.
    n       The number of entries: 2 to 1,048,577, or to 4097 in Fractions.
    f       The function.  It is called once at each node and midpoint.
    y       A list or float array whose first n entries take the table.
            It is returned; without it, the result is a new list.
    panels  Simpson panels in each interval, 1 (the article) to 4096.  Use
            more for a rough f, which is called 2*panels*(n - 1) + 1 times.
    """
    n = _integer("n", n, 2, _MAX_N)
    _check_output(y, n)  # constants() checks the other arguments
    if n > _MAX_DENSE:
        return _store(_long_table(x0, dx, n, f, panels), y)

    a = coefficient_matrix(n)                   # 1. Set up the matrix.
    b = constants(x0, dx, n, f, panels=panels)  # 2. Fill in the constants.
    _check_status(simq(a, b, n))                # 3. Solve: b becomes y*.
    return _store(b, y)


def coefficient_matrix(n: int) -> list[int]:
    """Return the n*n matrix of Eq. (8), flat, for n from 2 to 4097."""
    n = _integer("n", n, 2, _MAX_DENSE)
    a = [0] * (n * n)  # symmetric, so its rows are also its columns
    a[:2] = 2, 1                                # i = 1
    for i in range(1, n - 1):
        diagonal = i*n + i
        a[diagonal - 1:diagonal + 2] = 1, 4, 1  # 1 < i < n
    a[-2:] = 1, 2                               # i = n
    return a


def constants(x0: _Real, dx: _Real, n: int, f: _Function, *,
              panels: int = 1) -> list[_Real]:
    """Return the right-hand side of Eq. (8); the arguments are lint1d's."""
    x0, dx, n, panels = _check_sampling(x0, dx, n, panels)
    f = _checked(f, x0, dx, n)
    if panels > 1:
        return _constants_by_panels(x0, dx, n, f, panels)

    half = Fraction(1, 2) if isinstance(dx, Fraction) else 0.5
    samples = [f(x0 + (k * half) * dx) for k in range(2*n - 1)]
    y, mid = samples[0::2], samples[1::2]  # mid[i] is between y[i], y[i + 1]
    b: list[_Real] = [y[0] + 2*mid[0]]                  # i = 1
    for i in range(1, n - 1):
        b.append(2*mid[i - 1] + 2*y[i] + 2*mid[i])      # 1 < i < n
    b.append(y[-1] + 2*mid[-1])                         # i = n
    _check_finite("Eq. (8)", b)
    return b


# ---------------------------- Using a table ----------------------------

def interpolate(x0: _Real, dx: _Real, y: _Array, x: _Real) -> _Real:
    """Look up x in the table y, plain or y*: the article's u(x).

    All of y is the table, and x must lie within it, give or take rounding.
    The result never leaves the range of the two entries around x.
    """
    position = _position(x0, dx, y, x)  # (x - x0) / dx, checked
    i = min(int(position), len(y) - 2)
    t = position - i
    left, right = _entries_around(y, i, type(t))
    if isinstance(left + right, float):
        t = float(t)  # round a Fraction now, as it may round to 1

    # Both formulas are the segment from left to right, but they round
    # differently.  Choosing between them is the method of C++'s std::lerp.
    crosses_zero = (left < 0) != (right < 0)  # right - left could overflow
    if crosses_zero or t == 1:
        return (1 - t) * left + t * right  # exact at t = 1
    return left + t * (right - left)  # exact on a flat run


class ErrorStats(NamedTuple):
    """The error u - f of a table, over its whole range."""

    bias: _Real  # the mean of u - f
    mse: _Real  # the mean square error: Eq. (1), averaged over the intervals
    worst: _Real  # the largest |u - f| at the points sampled


def error_stats(x0: _Real, dx: _Real, y: _Array, f: _Function) -> ErrorStats:
    """Measure the table y, plain or y*, against f.

    To be independent of the fit, this uses Boole's rule, which is exact
    for quartics, on points of its own: 1020 steps in each interval of a
    short table, falling to 44 in a long one.  It can miss a feature of f
    that is narrower than one step.

    >>> print(*error_stats(Fraction(0), 1, [0, 1, 4], lambda x: x * x))
    1/6 1/30 1/4
    """
    return measure_tables(x0, dx, [y], f)[0]


def measure_tables(x0: _Real, dx: _Real, tables: Sequence[_Array],
                   f: _Function, *,
                   max_steps: int | None = None) -> list[ErrorStats]:
    """Return the error_stats of each table, in a single pass over f.

    tables     A list of tables of one length, all on the grid x0, dx.
    max_steps  The most steps to take across an interval, 4 or more.  Fewer
               steps save calls of f, and give rougher figures.

    >>> tables = [0, 1, 4], lint1d(Fraction(0), 1, 3, lambda x: x * x)
    >>> plain, best = measure_tables(Fraction(0), 1, tables, lambda x: x * x)
    >>> print(plain.mse / best.mse)
    6
    """
    n = _common_length(tables)
    groups = _boole_groups(n, max_steps)
    steps = 4 * groups
    x0, dx = _check_grid(x0, dx, n, steps)
    f = _checked(f, x0, dx, n)
    number = type(dx)  # float or Fraction

    boole = [7] + [32, 12, 32, 14] * (groups - 1) + [32, 12, 32, 7]
    total_weight = sum(boole) * (n - 1)
    weights = [number(w) / total_weight for w in boole]

    zero = number(0)
    stats = [ErrorStats(zero, zero, zero) for _ in tables]
    for i, xs, values in _intervals(x0, dx, n, f, steps):
        ts = [(x - x0) / dx - i for x in xs]  # from 0 to 1
        for k, y in enumerate(tables):
            left, right = _entries_around(y, i, number)
            us = [left + (right - left) * t for t in ts]
            errors = [u - value for u, value in zip(us, values)]
            stats[k] = _add_errors(stats[k], errors, weights)

    for figures in stats:
        _check_finite("the error of y", figures)
    return stats


# Boole's rule takes its steps in groups of four, and these two numbers limit
# the groups in one interval.  Where f jumps, the mean square error comes out
# right to 1% with 255 groups, and to 10% with 11.  Both numbers are odd, so
# that the rule shares few points with a fit of 2, 4, 8, ... panels: measuring
# at the fit's own points would hide its error.
_MOST_GROUPS = 255
_FEWEST_GROUPS = 11
# Between those limits the intervals share this many groups, so that a longer
# table takes no longer to measure.
_GROUPS_IN_ALL = 16_000


def _boole_groups(n: int, max_steps: int | None) -> int:
    """Return how many groups of four steps to take across each interval."""
    groups = _GROUPS_IN_ALL // (n - 1)
    groups = min(max(groups, _FEWEST_GROUPS), _MOST_GROUPS)
    if max_steps is None:
        return groups
    max_steps = _integer("max_steps", max_steps, 4, sys.maxsize)
    return min(groups, max_steps // 4)


def _add_errors(stats: ErrorStats, errors: list[_Real],
                weights: list[_Real]) -> ErrorStats:
    """Return the figures with the errors of one more interval added in."""
    squares = [error * error for error in errors]
    bias = stats.bias + _weighted_sum(weights, errors)
    mse = stats.mse + _weighted_sum(weights, squares)  # Eq. (1)
    worst = max(stats.worst, *map(abs, errors))
    if isinstance(mse, float):  # if one error is a float, all figures are
        worst = float(worst)
    return ErrorStats(bias, mse, worst)


def _weighted_sum(weights: list[_Real], values: list[_Real]) -> _Real:
    return sum(w * value for w, value in zip(weights, values))


def _intervals(x0: _Real, dx: _Real, n: int, f: _CheckedFunction, steps: int
               ) -> Iterator[tuple[int, list[_Real], list[_Real]]]:
    """Yield i, and x and f(x) at steps + 1 points across interval i."""
    number = type(dx)  # float or Fraction
    offsets = [number(k) / steps for k in range(1, steps + 1)]
    node, f_at_node = x0, f(x0)
    for i in range(n - 1):
        xs = [x0 + (i + t) * dx for t in offsets]
        values = [f(x) for x in xs]
        yield i, [node, *xs], [f_at_node, *values]
        node, f_at_node = xs[-1], values[-1]  # the next interval starts here


def grid_step(x0: _Real, x1: _Real, n: int) -> _Real:
    """Return the dx that takes n nodes from x0 to x1, and never past it."""
    n = _integer("n", n, 2, _MAX_N)
    number = _number_type(x0, x1)
    x0 = _number("x0", x0, number)
    x1 = _number("x1", x1, number)
    if x0 == x1:
        raise ValueError(f"x1 = {x1} must differ from x0")

    span = _number("x1 - x0", x1 - x0, number)
    dx = span / (n - 1)
    low, high = sorted([x0, x1])
    while not low <= _last_node(x0, dx, n) <= high:
        dx = math.nextafter(dx, 0)
    _check_grid(x0, dx, n, steps=1)
    return dx


# ------------------- Beyond the article: more panels -------------------

def _constants_by_panels(x0: _Real, dx: _Real, n: int, f: _CheckedFunction,
                         panels: int) -> list[_Real]:
    """Return Eq. (8)'s constants, with composite Simpson's rule in Eq. (6)."""
    number = type(dx)  # float or Fraction
    steps = 2 * panels

    # Eq. (6), times 3: Simpson's weights, times a ramp across the interval.
    # One panel would give the article's 0, 2, 1 and 1, 2, 0.
    simpson = [1] + [4, 2] * (panels - 1) + [4, 1]
    rising = [number(2 * w * k) / steps**2 for k, w in enumerate(simpson)]
    falling = rising[::-1]

    b = [number(0)] * n
    for i, _, values in _intervals(x0, dx, n, f, steps):
        # Eq. (4): an interval adds to the rows of its two ends.
        b[i] += _weighted_sum(falling, values)
        b[i + 1] += _weighted_sum(rising, values)
    _check_finite("Eq. (8)", b)
    return b


# ------------------- Beyond the article: long tables -------------------

# Solving only a block of the rows gives wrong entries at the block's ends.
# That error shrinks to 2 - sqrt(3) = 0.27 of itself at each node.  After 32
# nodes only 5e-19 of it is left, which is below rounding.
_OVERLAP = 32
_BLOCK = 256  # shorter blocks waste time on overlap, and longer ones on zeros


def _long_table(x0: _Real, dx: _Real, n: int, f: _Function,
                panels: int) -> list[_Real]:
    """Solve an Eq. (8) that is too large to hold, in overlapping blocks."""
    if _number_type(x0, dx) is Fraction:
        raise ValueError(f"n = {n} is above {_MAX_DENSE}, the limit for exact "
                         "Fractions; give x0 and dx as floats")
    b = constants(x0, dx, n, f, panels=panels)
    y = []
    for first in range(0, n, _BLOCK):
        before = min(_OVERLAP, first)  # the first block has nothing before it
        block = b[first - before:first + _BLOCK + _OVERLAP]
        size = len(block)
        _check_status(simq(coefficient_matrix(size), block, size))
        y += block[before:before + _BLOCK]
    return y


# ----------------- Beyond the article: a table's limits ----------------

# Each sweep of constrain halves the distance to the answer, so this many are
# enough for the 53 bits of a float.
_SWEEPS = 60


def constrain(y: _Array, *, low: _Real | _Array | None = None,
              high: _Real | _Array | None = None,
              pins: Mapping[int, _Real] | None = None,
              order: str | None = None) -> list[float]:
    """Return the least-squares table within some limits, as a new list.

    y          The table of y*, from lint1d.  Only read.
    low, high  No entry is below low, or above high.  Each is a number, or
               a sequence with one for each entry.  Infinity sets no bound.
    pins       A dict of index to value, for the entries that must have
               that value.  As in a list, -1 is the last.
    order      "rising" if no entry may be below the one before it, or
               "falling" if none may be above.  Entries may be equal.

    Every number is taken as a float, and the limits then hold exactly.
    The result is the best only if y* has accurate integrals, for which a
    rough f needs more panels.

    f is not needed.  The error of any table z is that of y* plus a multiple
    of (z - y*)' A (z - y*), with A the matrix of Eq. (8).  So this steps
    toward y*, goes back within the limits, and repeats: projected Jacobi
    iteration.

    >>> y = lint1d(0, 1, 4, lambda x: x * x)  # which starts at -1/6
    >>> [round(entry, 3) for entry in constrain(y, low=0)]
    [0.0, 0.788, 3.846, 8.827]
    """
    n = _length(y, 2)
    y_star = _as_floats(y)
    limits = _check_limits(n, low, high, pins, order)

    z = _nearest_within(limits, y_star)
    if z == y_star:
        return y_star
    _check_headroom(y_star + z)
    last = z
    for _ in range(_SWEEPS):
        before_last, last = last, z
        z = _nearest_within(limits, _jacobi_step(z, y_star))
        if z in (last, before_last):  # further sweeps would only repeat these
            break
    return z


class _Limits(NamedTuple):
    """What constrain was asked for, entry by entry."""

    floors: list[float]  # the least that each entry may be
    ceilings: list[float]  # the most; for a pin, both are the pin's value
    order: str | None
    weights: list[float]  # the diagonal of A: what it costs to move an entry


def _jacobi_step(z: list[float], y: list[float]) -> list[float]:
    """Solve each row of A z = A y for its own entry, given its neighbours."""
    d = [entry - best for entry, best in zip(z, y)]
    first = y[0] - d[1] / 2                             # i = 1
    inner = [best - (before + after) / 4                # 1 < i < n
             for before, best, after in zip(d, y[1:], d[2:])]
    last = y[-1] - d[-2] / 2                            # i = n
    return [first, *inner, last]


def _nearest_within(limits: _Limits, z: list[float]) -> list[float]:
    """Return the table nearest to z that is in order and within bounds."""
    floors, ceilings, order, weights = limits
    if order == "rising":
        return _pool(zip(z, weights, floors, ceilings))
    if order == "falling":  # read backwards, the table rises
        backwards = zip(z[::-1], weights[::-1], floors[::-1], ceilings[::-1])
        return _pool(backwards)[::-1]
    return list(map(_clip, z, floors, ceilings))


def _pool(entries: Iterable[tuple[float, float, float, float]]) -> list[float]:
    """Make the entries rise, by the method of pool adjacent violators.

    Each comes with its weight, its floor and its ceiling.  Neighbours that
    fall form a pool.  Its value is its weighted mean, clipped to the tightest
    bounds among its entries.
    """
    pools: list[tuple[float, int, float, float, float, float]] = []
    for mean, weight, floor, ceiling in entries:
        value, count = _clip(mean, floor, ceiling), 1
        while pools and pools[-1][0] > value:  # the last pool is higher
            (_, last_count, last_mean, last_weight,
             last_floor, last_ceiling) = pools.pop()
            count += last_count
            weight += last_weight
            mean += (last_mean - mean) * (last_weight / weight)
            if last_floor > floor:
                floor = last_floor
            if last_ceiling < ceiling:
                ceiling = last_ceiling
            value = _clip(mean, floor, ceiling)
        pools.append((value, count, mean, weight, floor, ceiling))

    pooled = []
    for value, count, _, _, _, _ in pools:
        pooled += [value] * count
    return pooled


def _clip(value: float, floor: float, ceiling: float) -> float:
    if value < floor:
        return floor
    if value > ceiling:
        return ceiling
    return value


# --------------------------- Checks: numbers ---------------------------

if TYPE_CHECKING:  # mypy cannot work out abs() of "a float or a Fraction"
    _SomeReal = TypeVar("_SomeReal", bound=_Real)

    def abs(value: _SomeReal, /) -> _SomeReal: ...


def _integer(name: str, value: object, low: int, high: int) -> int:
    """Return the value as a built-in int from low to high."""
    if isinstance(value, bool) or not isinstance(value, Integral):
        raise TypeError(f"{name} = {_brief(value)} must be an integer")
    whole = int(value)
    if not low <= whole <= high:
        raise ValueError(f"{name} = {_brief(whole)} breaks the limits "
                         f"{low}..{high:,}")
    return whole


def _number_type(*values: object) -> type[_Real]:
    """Return Fraction for Fractions, alone or among integers; else float."""
    number: type[_Real] = float
    for value in map(_unwrapped, values):
        if not isinstance(value, Rational):
            return float
        if not isinstance(value, Integral):
            number = Fraction
    return number


def _number(name: str, value: object, number: type[_Real]) -> _Real:
    """Return the value, finite, in the type `number`; a float stays one."""
    value = _unwrapped(value)
    if not isinstance(value, Real):
        raise TypeError(f"{name} = {_brief(value)} is not a real number")
    if not isinstance(value, Rational):
        if not math.isfinite(value):
            raise ValueError(f"{name} = {value} is not finite")
        return float(value)

    # Fraction(value) would keep NumPy's integers, which overflow.
    numerator = int(value.numerator)
    denominator = int(value.denominator)
    if number is Fraction:
        return Fraction(numerator, denominator)
    try:
        return numerator / denominator
    except OverflowError:
        raise OverflowError(f"{name} = {_brief(value)} is too large for a "
                            "float") from None


def _float(name: str, value: object) -> float:
    return float(_number(name, value, float))


def _unwrapped(value: object) -> object:
    """Return a NumPy scalar as a built-in number, and all else as it is."""
    if getattr(value, "ndim", None) == 0 and hasattr(value, "tolist"):
        return value.tolist()
    return value


def _brief(value: object) -> str:
    """Return the value as text that is short enough for a message."""
    try:
        return reprlib.repr(value)
    except ValueError:  # Python will not write out an int of so many digits
        return "<a huge integer>"


def _check_finite(what: str, results: Iterable[_Real]) -> None:
    for result in results:
        if isinstance(result, float) and not math.isfinite(result):
            raise OverflowError(f"{what} overflows for f; scale f down")


def _check_status(status: int) -> None:
    if status:  # Eq. (8) is diagonally dominant, and so never singular
        raise ArithmeticError(f"simq is at fault: it returned status {status}")


# -------------------------- Checks: the grid ---------------------------

def _check_sampling(x0: _Real, dx: _Real, n: int,
                    panels: int) -> tuple[_Real, _Real, int, int]:
    """Return the four arguments that say where f is called, checked."""
    n = _integer("n", n, 2, _MAX_N)
    panels = _integer("panels", panels, 1, _MAX_PANELS)
    x0, dx = _check_grid(x0, dx, n, 2 * panels)
    return x0, dx, n, panels


def _check_grid(x0: _Real, dx: _Real, n: int, steps: int,
                x: _Real = 0) -> tuple[_Real, _Real]:
    """Check the grid, and return x0 and dx in one type of number.

    That type is Fraction if there is a Fraction, and no float, among x0, dx
    and the x to be looked up.  Otherwise it is float.  Each interval will be
    cut into `steps` parts, which must be wider than the gap between floats.
    """
    number = _number_type(x0, dx, x)
    x0 = _number("x0", x0, number)
    dx = _number("dx", dx, number)
    if dx == 0:
        raise ValueError(f"dx = {dx} must not be zero")
    if number is Fraction:
        return x0, dx

    end = _last_node(x0, dx, n)
    if not math.isfinite(end):
        raise OverflowError(f"the last node overflows for dx = {dx}")
    gap_between_floats = max(math.ulp(x0), math.ulp(end))
    if abs(dx) / steps <= gap_between_floats:
        raise ValueError(f"the grid x0 = {x0}, dx = {dx} collapses in "
                         "floats; use a larger dx, or shift x toward 0")
    return x0, dx


def _last_node(x0: _Real, dx: _Real, n: int) -> _Real:
    return x0 + (n - 1) * dx


def _node_rounding(x0: _Real, dx: _Real, n: int) -> float:
    """Return how far rounding can put a node from where it was meant."""
    if isinstance(dx, Fraction):
        return 0
    span = (n - 1) * dx
    in_the_product = 4 * math.ulp(span)  # includes n - 1 times dx's rounding
    in_the_sum = max(math.ulp(x0), math.ulp(x0 + span))
    return in_the_product + in_the_sum


def _position(x0: _Real, dx: _Real, y: _Array, x: _Real) -> _Real:
    """Return x in steps from x0, if no more than rounding puts it outside."""
    if type(y) is list and type(x) is float and _is_ordinary_grid(x0, dx):
        position = (x - x0) / dx
        if 0 <= position < len(y) - 1:
            return position  # the usual lookup, which needs no other check

    n = _length(y, 2)
    x0, dx = _check_grid(x0, dx, n, steps=1, x=x)
    number = type(dx)  # float or Fraction
    x = _check_within(x0, dx, n, x)
    unclamped = (x - x0) / dx
    return number(min(max(unclamped, 0), n - 1))


# A step between these is far from both ends of the range of floats.
_SMALL_STEP = 1e-99
_LARGE_STEP = 1e99
# Floats can tell nodes apart up to 4e15 steps from 0.  A grid that starts
# within this many steps of 0 is far inside that limit.
_FAR_START = 1e12


def _is_ordinary_grid(x0: _Real, dx: _Real) -> bool:
    """Is this grid so far within the limits that _check_grid is needless?"""
    if type(x0) not in (float, int) or type(dx) not in (float, int):
        return False
    step = abs(dx)
    return _SMALL_STEP < step < _LARGE_STEP and abs(x0) < _FAR_START * step


def _check_within(x0: _Real, dx: _Real, n: int, x: _Real) -> _Real:
    """Return x in the grid's type, if it is in the table but for rounding."""
    low, high = sorted([x0, _last_node(x0, dx, n)])
    slack = _node_rounding(x0, dx, n)
    with suppress(ValueError, OverflowError):  # NaN and the like are outside
        x = _number("x", x, type(dx))
        if low - x <= slack and x - high <= slack:
            return x
    raise ValueError(f"x = {_brief(x)} is outside the table's range, "
                     f"{low} to {high}")


# --------------------------- Checks: tables ----------------------------

class _Array(Protocol):
    """A list, a tuple, or an array from `array` or NumPy."""

    def __len__(self) -> int: ...

    def __getitem__(self, i: int, /) -> object: ...


class _MutableArray(_Array, Protocol):
    # Any: a list takes Fractions too, where a float array takes only floats.
    def __setitem__(self, i: int, value: Any, /) -> None: ...


_Output = TypeVar("_Output", bound=_MutableArray)

# The types of entry that can take y*, by their codes in the struct module,
# each with the magnitude that it rounds to infinity: its largest number
# plus half a unit in the last place.
_OBJECTS = "O"  # as in a list
_OVERFLOWS_AT = {
    "e": 2**16 - 2**4,  # half precision
    "f": 2**128 - 2**103,  # single precision
    "d": math.inf,  # double precision, in which y* is computed
    "g": math.inf,  # long double
    _OBJECTS: math.inf,
}


def _length(y: _Array, least: int, name: str = "y") -> int:
    """Return the length of y, if it is a flat sequence and long enough."""
    if hasattr(y, "keys"):
        raise TypeError(f"{name} is indexed by label; pass its values alone")
    is_sequence = hasattr(y, "__getitem__") and not isinstance(y, str)
    # A matrix of SymPy's or mpmath's has no ndim.  One row or column is flat.
    is_flat = (getattr(y, "ndim", 1) == 1
               and 1 in (getattr(y, "rows", 1), getattr(y, "cols", 1)))
    if not (is_sequence and is_flat):
        raise TypeError(f"{name} = {_brief(y)} is not a flat sequence")
    if len(y) < least:
        raise ValueError(f"{name} has {len(y)} entries, but needs at least "
                         f"{least}")
    return len(y)


def _common_length(tables: Sequence[_Array]) -> int:
    """Return the length of the tables, if they all have the same one."""
    if not isinstance(tables, Sequence):
        raise TypeError(f"tables = {_brief(tables)} must be a list of tables")
    if not tables:
        raise ValueError("tables is empty; give at least one table")
    lengths = [_length(y, 2) for y in tables]
    if len(set(lengths)) > 1:
        raise ValueError(f"the tables differ in length: {_brief(lengths)}")
    return lengths[0]


def _entries_around(y: _Array, i: int,
                    number: type[_Real]) -> tuple[_Real, _Real]:
    """Return the entries at the two ends of interval i, checked."""
    left, right = y[i], y[i + 1]
    if type(left) is float and type(right) is float:
        if math.isfinite(left + right):
            return left, right  # the usual case, kept quick for lookups
    return (_number(f"y[{i}]", left, number),
            _number(f"y[{i + 1}]", right, number))


def _check_output(y: _MutableArray | None, n: int) -> None:
    """Check that y, if there is one, can take a table of n entries."""
    if y is None:
        return
    _length(y, n)
    code, writable = _storage(y)
    if code not in _OVERFLOWS_AT:
        raise TypeError("y is not of a float type, and could truncate y*")
    if not writable:
        raise TypeError("y is read-only; pass a mutable copy, such as list(y)")


def _storage(y: _MutableArray) -> tuple[str, bool]:
    """Return the type code of y's entries, and whether they can be written."""
    try:
        view = memoryview(y)  # type: ignore[arg-type]
    except (TypeError, ValueError):  # only an array has a memoryview
        return _OBJECTS, isinstance(y, MutableSequence)
    code = view.format.lstrip("@=<>!")  # without its byte order
    return code, not view.readonly


def _store(table: list[_Real], y: _Output | None) -> _Output | list[_Real]:
    """Copy all of the table into y, or none of it.  With no y, return it."""
    _check_finite("y*", table)
    if y is None:
        return table

    code, _ = _storage(y)
    entries = table if code == _OBJECTS else _as_floats(table)
    for i, value in enumerate(entries):
        if abs(value) >= _OVERFLOWS_AT[code]:
            raise OverflowError(f"y[{i}] = {value} would overflow y's type")
    for i, value in enumerate(entries):
        y[i] = value
    return y


def _as_floats(y: _Array) -> list[float]:
    return [_float(f"y[{i}]", y[i]) for i in range(len(y))]


# --------------------------- Checks: limits ----------------------------

# The sums in a sweep can reach 8 times the largest entry.
_MAX_ENTRY = sys.float_info.max / 8


def _check_limits(n: int, low: _Real | _Array | None,
                  high: _Real | _Array | None,
                  pins: Mapping[int, _Real] | None,
                  order: str | None) -> _Limits:
    """Return constrain's limits, if any table of n entries can obey them."""
    floors = _check_bounds("low", low, n, unbounded=-math.inf)
    ceilings = _check_bounds("high", high, n, unbounded=math.inf)
    for i, (floor, ceiling) in enumerate(zip(floors, ceilings)):
        if floor > ceiling:
            raise ValueError(f"low = {floor} is above high = {ceiling} at "
                             f"index {i}")
    if order not in (None, "rising", "falling"):
        raise ValueError(f"order = {_brief(order)} must be 'rising', "
                         "'falling' or None")

    pinned = _check_pins(pins, floors, ceilings)
    for i, value in pinned.items():
        floors[i] = ceilings[i] = value
    if order is not None:
        _check_order(order, floors, ceilings, pinned)
    weights = [2.0] + [4.0] * (n - 2) + [2.0]
    return _Limits(floors, ceilings, order, weights)


def _check_bounds(name: str, given: Any, n: int,
                  unbounded: float) -> list[float]:
    """Return low or high as n floats, whether it is one number or n."""
    if given is None:
        return [unbounded] * n
    if not hasattr(_unwrapped(given), "__len__"):
        return [_check_bound(name, given, unbounded)] * n
    if _length(given, 0, name) != n:
        raise ValueError(f"{name} has {len(given)} entries, but y has {n}")
    return [_check_bound(f"{name}[{i}]", given[i], unbounded)
            for i in range(n)]


def _check_bound(name: str, value: object, unbounded: float) -> float:
    """Return one bound as a float, which is infinite if it sets no limit."""
    value = _unwrapped(value)
    if isinstance(value, Real) and value == unbounded:
        return unbounded
    return _float(name, value)


def _check_pins(pins: Mapping[int, _Real] | None, floors: list[float],
                ceilings: list[float]) -> dict[int, float]:
    """Return the pins as floats, by their index from 0."""
    if pins is None:
        return {}
    if not isinstance(pins, Mapping):
        raise TypeError(f"pins = {_brief(pins)} must be a dict of index to "
                        "value, such as {0: 0.0, -1: 1.0}")
    n = len(floors)
    pinned: dict[int, float] = {}
    for index, given in pins.items():
        i = _integer("an index in pins", index, -n, n - 1) % n
        name = f"pins[{index}]"
        value = _float(name, given)
        low, high = floors[i], ceilings[i]
        if value < low:
            raise ValueError(f"{name} = {value} is below low = {low}")
        if value > high:
            raise ValueError(f"{name} = {value} is above high = {high}")
        if i in pinned and pinned[i] != value:
            raise ValueError(f"pins[{i}] and pins[{i - n}] are one entry, "
                             f"which cannot be both {pinned[i]} and {value}")
        pinned[i] = value
    return pinned


def _check_order(order: str, floors: list[float], ceilings: list[float],
                 pinned: dict[int, float]) -> None:
    """Check that, going uphill, no ceiling is below an earlier floor."""
    def limit(name: str, bounds: list[float], i: int) -> str:
        kind = "the pin" if i in pinned else f"{name} ="
        return f"{kind} {bounds[i]} at index {i}"

    indices = range(len(floors))
    uphill = indices if order == "rising" else indices[::-1]
    highest = uphill[0]  # the index of the highest floor so far
    for i in uphill:
        if floors[i] > floors[highest]:
            highest = i
        if ceilings[i] < floors[highest]:
            raise ValueError(f"{limit('low', floors, highest)} and "
                             f"{limit('high', ceilings, i)} contradict "
                             f"order = {order!r}")


def _check_headroom(entries: list[float]) -> None:
    for entry in entries:
        if not abs(entry) < _MAX_ENTRY:  # so that NaN fails too
            raise OverflowError(f"y or a limit is beyond {_MAX_ENTRY:.1e}, "
                                "which could overflow; scale them down")


# ------------------------------ Checks: f ------------------------------

_CheckedFunction = Callable[[_Real], _Real]

_ROUNDING_HINT = ("x0 + (n-1)*dx may have rounded past the end of f's domain, "
                  "which grid_step(x0, x1, n) prevents")

# To guess the end that the user meant, the last node is rounded to this many
# digits.  A typed number seldom has more, and a node's error comes after them.
_TYPED_DIGITS = 12


def _checked(f: _Function, x0: _Real, dx: _Real, n: int) -> _CheckedFunction:
    """Return an f that gives a finite number, or says where it failed."""
    if not callable(f):
        raise TypeError(f"f = {_brief(f)} is not callable")
    number = type(dx)  # float or Fraction

    def checked_f(x: _Real) -> _Real:
        try:
            value = f(x)
        except (TypeError, ValueError, ArithmeticError) as error:
            cause = f"f failed ({_in_words(error)})"
            raise failure(error, cause, x) from error
        if type(value) is float and math.isfinite(value):  # the usual case
            return value
        try:
            return _number("f(x)", value, number)
        except (TypeError, ValueError, OverflowError) as error:
            raise failure(error, str(error), x) from None

    def failure(error: Exception, cause: str, x: _Real) -> Exception:
        message = f"{cause} at x = {x}"
        if isinstance(error, OverflowError):  # rounding is not the cause
            return OverflowError(message)
        if _may_have_overshot(x0, dx, n, x):
            message += f"; {_ROUNDING_HINT}"
        if isinstance(error, TypeError):
            return TypeError(message)
        return ValueError(message)

    return checked_f


def _may_have_overshot(x0: _Real, dx: _Real, n: int, x: _Real) -> bool:
    """Is x the last node, and may rounding have put it past the intended end?

    The intended end is guessed by rounding x: 1 for 1.0000000000000002.
    """
    if isinstance(x, Fraction) or x != _last_node(x0, dx, n):
        return False
    size = max(abs(x0), abs(x))
    decimals = _TYPED_DIGITS - math.ceil(math.log10(size))
    guess = round(x, decimals)
    is_past_the_guess = x > guess if dx > 0 else x < guess
    # An end such as pi has more digits than the guess, and may be either side.
    end_is_unknown = abs(x - guess) > _node_rounding(x0, dx, n)
    return is_past_the_guess or end_is_unknown


def _in_words(error: BaseException) -> str:
    """Return what an exception says, as one line that can stand alone."""
    if isinstance(error, OverflowError) and errno.ERANGE in error.args:
        # From **, the text would be "(34, 'Numerical result out of range')".
        return "a result is too large"
    words = str(error).split()
    if len(words) < 2:  # too few to explain themselves, so name the type
        words.insert(0, type(error).__name__)
    return " ".join(words)


# ------------------------------ TESTDRIVE ------------------------------

def _testdrive() -> None:
    """Tabulate the article's example, and check the result by algebra."""
    def f(x: float) -> float:
        return x * x

    x0, dx, n = -10.0, 1.0, 21
    y = [0.0] * n
    lint1d(x0, dx, n, f, y)  # Section III's one-line call: y now holds y*

    # Print y* beside the plain table, which holds f itself.
    xs = [x0 + i * dx for i in range(n)]
    plain = [f(x) for x in xs]
    print(f"f(x) = x^2, x0 = {x0}, dx = {dx}, n = {n}\n")
    print("  x         f(x)          y*   y* - f(x)")
    for x, fx, y_star in zip(xs, plain, y):
        print(f"{x:3g} {fx:12.6f} {y_star:11.6f} {y_star - fx:11.6f}")

    # Measure the error of linear interpolation in each table: Eq. (1).
    before = error_stats(x0, dx, plain, f)
    after = error_stats(x0, dx, y, f)
    print()
    print("error           bias    mean square            rms        largest")
    for name, (bias, mse, worst) in ("plain", before), ("y*", after):
        bias = round(float(bias), 12) or 0  # show rounding error as 0, not -0
        rms = math.sqrt(mse)
        print(f"{name:5} {bias:14.6g} {mse:14.6g} {rms:14.6g} {worst:14.6g}")
    gain = before.mse / after.mse
    print(f"\nGain: a factor of {gain:.2f} in mean square error, "
          f"{math.sqrt(gain):.2f} in rms error.")

    # By algebra, y* is x^2 - 1/6, and the mean square error falls from 1/30 to
    # 1/180.  The article gives only their ratio, 6, and its root, 2.45.
    results = [*y, before.mse, after.mse]
    answers = [x*x - 1/6 for x in xs] + [1/30, 1/180]
    rounding = 1e-12  # about 70 times the gap between floats near y* = 100
    if not math.dist(results, answers) < rounding:  # so that NaN fails too
        sys.exit("lint1d: error: the result misses its known answer, which is "
                 "for the article's example: f(x) = x^2 with dx = 1")
    print("This matches the article.", flush=True)


def _hand_over(words: list[str]) -> None:
    """Pass the arguments to the command for your own function."""
    try:
        from lint1d_cli.main import main
    except ModuleNotFoundError as error:
        if error.name not in ("lint1d_cli", "lint1d_cli.main"):
            raise
        sys.exit("lint1d: error: arguments need the folder lint1d_cli; copy "
                 "it beside lint1d.py, or install lint1d")
    main(words)


def _main(words: list[str] | None = None) -> None:
    if words is None:
        words = sys.argv[1:]
    if words:
        _hand_over(words)
        return
    try:
        _testdrive()
    except ArithmeticError as error:  # a faulty simq.py was put in
        sys.exit(f"lint1d: error: {error}")
    except OSError as error:
        # Send the rest nowhere, or Python would fail to write it on exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if not isinstance(error, BrokenPipeError):  # as after "| head"
            sys.exit(f"lint1d: error: cannot write the table: {error}")


if __name__ == "__main__":
    _main()
