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
>>> print(*lint1d(Fraction(0), 1, 3, lambda x: x * x))  # Fractions are exact
-1/6 5/6 23/6

Bad input raises TypeError, ValueError or OverflowError, and changes
nothing.  Run "python lint1d.py" for the article's demo, or add --help.

The article's C listings were not available, so this follows Section III's
account of them.  The file runs from the method to the detail:

    The article          lint1d, coefficient_matrix, constants
    Using a table        interpolate, error_stats, grid_step
    Beyond the article   more panels, long tables, constrain
    Checks               of numbers, the grid, tables, limits and f
    TESTDRIVE            the demo, and the command for your own function
"""

from __future__ import annotations

import argparse
import ast
import errno
import importlib.machinery
import importlib.util
import io
import keyword
import math
import os
import pkgutil
import re
import reprlib
import sys
import threading
from collections.abc import (Callable, Iterable, Iterator, Mapping,
                             MutableSequence, Sequence)
from contextlib import contextmanager, redirect_stdout, suppress
from fractions import Fraction
from functools import partial
from itertools import accumulate
from numbers import Integral, Rational, Real
from operator import attrgetter
from types import ModuleType
from typing import (TYPE_CHECKING, Any, NamedTuple, Protocol, TextIO, TypeVar,
                    Union)

from simq import simq

__all__ = ["lint1d", "coefficient_matrix", "constants", "interpolate",
           "error_stats", "ErrorStats", "grid_step", "constrain"]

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
    n = _integer("n", n, 2, _MAX_N)
    panels = _integer("panels", panels, 1, _MAX_PANELS)
    x0, dx = _check_grid(x0, dx, n, 2 * panels)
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
    """
    position = _position(x0, dx, y, x)  # (x - x0) / dx, checked
    i = min(int(position), len(y) - 2)
    t = position - i
    left, right = _entries_around(y, i, type(t))
    return (1 - t) * left + t * right


class ErrorStats(NamedTuple):
    """The error u - f of a table, over its whole range."""

    bias: _Real  # the mean of u - f
    mse: _Real  # the mean square error: Eq. (1), averaged over the intervals
    worst: _Real  # the largest |u - f| at the points sampled


def error_stats(x0: _Real, dx: _Real, y: _Array, f: _Function) -> ErrorStats:
    """Measure the table y, plain or y*, against f.

    To be independent of the fit, this uses Boole's rule, which is exact
    for quartics, on points of its own: 1020 steps in each interval of a
    short table, falling to 44 in a long one.  It misses what is narrower.

    >>> print(*error_stats(Fraction(0), 1, [0, 1, 4], lambda x: x * x))
    1/6 1/30 1/4
    """
    n = _length(y, 2)
    return _measure(x0, dx, [y], f, _fine_steps(n))[0]


# Boole's rule takes its steps in groups of four.  The limits are odd, so that
# few of its points are those of a fit with 2, 4, 8, ... panels.
_MOST_GROUPS = 255  # to an interval: enough to measure a jump to 1%
_FEWEST_GROUPS = 11  # enough to measure one to 10%
_GROUPS_IN_ALL = 16_000  # between those limits, this holds the time level


def _fine_steps(n: int) -> int:
    """Return the steps that error_stats takes across each interval."""
    groups = _GROUPS_IN_ALL // (n - 1)
    groups = min(max(groups, _FEWEST_GROUPS), _MOST_GROUPS)
    return 4 * groups


def _measure(x0: _Real, dx: _Real, tables: Sequence[_Array], f: _Function,
             steps: int) -> list[ErrorStats]:
    """Measure several tables on one grid, in a single pass over f."""
    n = len(tables[0])
    x0, dx = _check_grid(x0, dx, n, steps)
    f = _checked(f, x0, dx, n)
    number = type(dx)  # float or Fraction

    groups = steps // 4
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


def _add_errors(stats: ErrorStats, errors: list[_Real],
                weights: list[_Real]) -> ErrorStats:
    """Return the figures with the errors of one more interval added in."""
    squares = [error * error for error in errors]
    bias = stats.bias + _weighted_sum(weights, errors)
    mse = stats.mse + _weighted_sum(weights, squares)  # Eq. (1)
    worst = max(stats.worst, *map(abs, errors))
    if isinstance(mse, float):  # one inexact error makes every figure so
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

# An entry's influence falls by 2 - sqrt(3) = 0.27 a node.  So the error of
# cutting the system falls below rounding, to 5e-19, 32 nodes from the cut.
_OVERLAP = 32
_BLOCK = 256  # a shorter one is mostly overlap, and a longer one mostly zeros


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

_SWEEPS = 60  # each halves the distance to the answer; a float has 53 bits


def constrain(y: _Array, *, low: _Real | None = None,
              high: _Real | None = None,
              pins: Mapping[int, _Real] | None = None,
              order: str | None = None) -> list[float]:
    """Return the least-squares table within some limits, as a new list.

    y          The table of y*, from lint1d.  Only read.
    low, high  No entry is below low, or above high.
    pins       A dict of index to value, for the entries that must have
               that value.  As in a list, -1 is the last.
    order      "rising" if no entry may be below the one before it, or
               "falling" if none may be above.  Entries may be equal.

    Every number is taken as a float, and the limits then hold exactly.

    f is not needed.  The error of any table z is that of y* plus a multiple
    of (z - y*)' A (z - y*), with A the matrix of Eq. (8).  So this steps
    toward y*, goes back within the limits, and repeats.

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
        if z in (last, before_last):  # at rest, or rocking in the last digit
            break
    return z


class _Limits(NamedTuple):
    """What constrain was asked for, entry by entry."""

    floors: list[float]  # the least that each entry may be
    ceilings: list[float]  # the most; a pin is both
    runs: list[slice]  # the stretches that must rise; backwards if they fall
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
    floors, ceilings, runs, weights = limits
    z = z.copy()
    for run in runs:
        z[run] = _pool(z[run], weights[run])
    for i, entry in enumerate(z):
        if entry < floors[i]:
            z[i] = floors[i]
        elif entry > ceilings[i]:
            z[i] = ceilings[i]
    return z


def _pool(entries: list[float], weights: list[float]) -> list[float]:
    """Make the entries rise: where they fall, give them their common mean."""
    pools: list[tuple[float, float, int]] = []  # mean, weight, entries in it
    for mean, weight in zip(entries, weights):
        count = 1
        while pools and pools[-1][0] > mean:  # the last pool's mean is higher
            last_mean, last_weight, last_count = pools.pop()
            weight += last_weight
            count += last_count
            mean += (last_mean - mean) * (last_weight / weight)
        pools.append((mean, weight, count))

    pooled = []
    for mean, _, count in pools:
        pooled += [mean] * count
    return pooled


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
    """Return the value as a finite `number`; a float is never made exact."""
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

def _check_grid(x0: _Real, dx: _Real, n: int, steps: int,
                x: _Real = 0) -> tuple[_Real, _Real]:
    """Return x0 and dx, if `steps` points to an interval can be told apart.

    They come back in one type.  An x to look up has a say in which.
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
    in_the_product = 4 * math.ulp(span)  # with that of dx, n - 1 times over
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
_FAR_START = 1e12  # in steps from 0; nodes merge only at some 4e15


def _is_ordinary_grid(x0: _Real, dx: _Real) -> bool:
    """Is it plain at a glance that this grid would pass _check_grid?"""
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


def _length(y: _Array, least: int) -> int:
    """Return the length of y, if it is a flat sequence and long enough."""
    if hasattr(y, "keys"):
        raise TypeError("y is indexed by label; pass its values alone")
    is_sequence = hasattr(y, "__getitem__") and not isinstance(y, str)
    is_flat = getattr(y, "ndim", 1) == 1
    if not (is_sequence and is_flat):
        raise TypeError(f"y = {_brief(y)} is not a flat sequence")
    if len(y) < least:
        raise ValueError(f"y has {len(y)} entries, but needs at least {least}")
    return len(y)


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


def _check_limits(n: int, low: _Real | None, high: _Real | None,
                  pins: Mapping[int, _Real] | None,
                  order: str | None) -> _Limits:
    """Return constrain's limits, if any table of n entries can obey them."""
    low = _check_bound("low", low, unbounded=-math.inf)
    high = _check_bound("high", high, unbounded=math.inf)
    if low > high:
        raise ValueError(f"low = {low} is above high = {high}")
    if order not in (None, "rising", "falling"):
        raise ValueError(f"order = {_brief(order)} must be 'rising', "
                         "'falling' or None")
    pinned = _check_pins(pins, n, low, high)
    _check_order_of_pins(pinned, order)

    floors = [pinned.get(i, low) for i in range(n)]
    ceilings = [pinned.get(i, high) for i in range(n)]
    # With an order, a pin is a floor for all the entries on one side of it,
    # and a ceiling for all those on the other.
    if order == "rising":
        floors = _carry_forward(floors, max)
        ceilings = _carry_back(ceilings, min)
    if order == "falling":
        floors = _carry_back(floors, max)
        ceilings = _carry_forward(ceilings, min)
    weights = [2.0] + [4.0] * (n - 2) + [2.0]
    return _Limits(floors, ceilings, _runs(n, pinned, order), weights)


def _carry_forward(bounds: list[float],
                   tighter: Callable[[float, float], float]) -> list[float]:
    """Make each bound as tight as any that comes before it."""
    return list(accumulate(bounds, tighter))


def _carry_back(bounds: list[float],
                tighter: Callable[[float, float], float]) -> list[float]:
    """Make each bound as tight as any that comes after it."""
    return _carry_forward(bounds[::-1], tighter)[::-1]


def _runs(n: int, pinned: Iterable[int], order: str | None) -> list[slice]:
    """Return the stretches between the pins, each in its rising direction."""
    runs = []
    edges = [-1, *sorted(pinned), n]
    for before, after in zip(edges, edges[1:]):
        if after - before - 1 < 2:  # too few entries to be out of order
            continue
        if order == "rising":
            runs.append(slice(before + 1, after))
        if order == "falling":
            stop = before if before >= 0 else None  # -1 would mean the last
            runs.append(slice(after - 1, stop, -1))
    return runs


def _check_bound(name: str, value: _Real | None, unbounded: float) -> float:
    """Return low or high as a float, which is infinite if it sets no limit."""
    if value is None or (isinstance(value, Real) and value == unbounded):
        return unbounded
    return _float(name, value)


def _check_pins(pins: Mapping[int, _Real] | None, n: int, low: float,
                high: float) -> dict[int, float]:
    """Return the pins as floats, by their index from 0."""
    if pins is None:
        return {}
    if not isinstance(pins, Mapping):
        raise TypeError(f"pins = {_brief(pins)} must be a dict of index to "
                        "value, such as {0: 0.0, -1: 1.0}")
    pinned: dict[int, float] = {}
    for index, given in pins.items():
        i = _integer("an index in pins", index, -n, n - 1) % n
        name = f"pins[{index}]"
        value = _float(name, given)
        if value < low:
            raise ValueError(f"{name} = {value} is below low = {low}")
        if value > high:
            raise ValueError(f"{name} = {value} is above high = {high}")
        if i in pinned and pinned[i] != value:
            raise ValueError(f"pins[{i}] and pins[{i - n}] are one entry, "
                             f"which cannot be both {pinned[i]} and {value}")
        pinned[i] = value
    return pinned


def _check_order_of_pins(pinned: dict[int, float], order: str | None) -> None:
    indices = sorted(pinned)
    for i, k in zip(indices, indices[1:]):
        rises = pinned[k] > pinned[i]
        falls = pinned[k] < pinned[i]
        if (order == "rising" and falls) or (order == "falling" and rises):
            raise ValueError(
                f"the pins {pinned[i]} at index {i} and {pinned[k]} at index "
                f"{k} contradict order = {order!r}")


def _check_headroom(entries: list[float]) -> None:
    for entry in entries:
        if not abs(entry) < _MAX_ENTRY:  # so that NaN fails too
            raise OverflowError(f"y or a limit is beyond {_MAX_ENTRY:.1e}, "
                                "which could overflow; scale them down")


# ------------------------------ Checks: f ------------------------------

_CheckedFunction = Callable[[_Real], _Real]

_ROUNDING_HINT = ("x0 + (n-1)*dx may have rounded past the end of f's domain, "
                  "which grid_step(x0, x1, n) or --x1 prevents")
_TYPED_DIGITS = 12  # more than people type, and fewer than rounding spoils


def _checked(f: _Function, x0: _Real, dx: _Real, n: int, *,
             hint: bool = True) -> _CheckedFunction:
    """Return an f that gives a finite number, or says where it failed."""
    _check_callable(f)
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
        if isinstance(error, OverflowError):  # which is no matter of domain
            return OverflowError(message)
        if hint and _may_have_overshot(x0, dx, n, x):
            message += f"; {_ROUNDING_HINT}"
        if isinstance(error, TypeError):
            return TypeError(message)
        return ValueError(message)

    return checked_f


def _check_callable(f: object) -> _Function:
    if not callable(f):
        raise TypeError(f"f = {_brief(f)} is not callable")
    return f


def _may_have_overshot(x0: _Real, dx: _Real, n: int, x: _Real) -> bool:
    """Is x the last node, and might rounding have carried it too far?

    It has not, if x is on a short decimal or only just before one.
    """
    if isinstance(x, Fraction) or x != _last_node(x0, dx, n):
        return False
    size = max(abs(x0), abs(x))
    decimals = _TYPED_DIGITS - math.ceil(math.log10(size))
    short_decimal = round(x, decimals)
    still_to_go = short_decimal - x if dx > 0 else x - short_decimal
    return not 0 <= still_to_go <= _node_rounding(x0, dx, n)


def _in_words(error: BaseException) -> str:
    """Return what an exception says, as one line that can stand alone."""
    if isinstance(error, (RecursionError, MemoryError)):
        return "too deep a nesting, or too little memory"
    if isinstance(error, OverflowError) and errno.ERANGE in error.args:
        return "a result is too large"  # ** gives only the C library's code
    words = str(error).split()
    if len(words) < 2:  # as from a KeyError, which gives only the key
        words.insert(0, type(error).__name__)
    return " ".join(words)


# ------------------------------ TESTDRIVE ------------------------------

_DEMO = "x^2"


def _testdrive(args: argparse.Namespace) -> tuple[list[str], list[str]]:
    """Build and measure both tables; return the output and the warnings."""
    f = _find_function(args.function)
    tables = _compare(f, _read_grid(args), args)
    if _tests_the_article(tables, args):
        _check_against_the_article(tables)

    warnings = [*_reading_warnings(args),
                *_gain_warnings(tables),
                *_panel_warnings(tables)]
    if args.format != "report":  # which has these in its own text
        warnings += _shape_warnings(tables)
    lines = _FORMATS[args.format](tables, args)
    return list(lines), warnings


def _tests_the_article(tables: _Tables, args: argparse.Namespace) -> bool:
    """Is this the article's table, with errors that stand out of rounding?"""
    if args.function != _DEMO or args.keep_shape or args.pins:
        return False
    dx = tables.grid.dx
    return tables.rounding < dx*dx / 100  # small beside the dx^2/6 to be seen


def _check_against_the_article(tables: _Tables) -> None:
    """For x^2, y* is x^2 - dx^2/6, and the mse dx^4/30 falls to dx^4/180."""
    dx_squared = tables.grid.dx ** 2
    known_ys = [x*x - dx_squared / 6 for x in tables.xs]
    known_plain_rms = dx_squared / math.sqrt(30)
    known_fitted_rms = dx_squared / math.sqrt(180)

    plain_rms = math.sqrt(tables.plain.mse)
    fitted_rms = math.sqrt(tables.fitted.mse)
    results = [*tables.ys, plain_rms, fitted_rms]
    answers = [*known_ys, known_plain_rms, known_fitted_rms]

    allowed = tables.rounding + _STATS_ROUNDING * dx_squared
    for result, answer in zip(results, answers):
        if abs(result - answer) > allowed:
            raise _CommandError("the result misses the article's")


class _CommandError(Exception):
    """A failure that the command reports in one line."""


# That, and the library's refusals.  Every other exception is a fault of ours.
_FAILURES = (_CommandError, TypeError, ValueError, ArithmeticError)


# ------------------------ TESTDRIVE: comparing -------------------------

_STATS_ROUNDING = 1e-9  # relative: an mse sums up to 5e7 rounded terms
_ROUNDING_ULPS = 16  # ample for the few operations in f and in Eq. (8)
_TRIAL_FACTOR = 8  # this many times the panels show whether more would help

# Enough to judge a table.  It is a whole number of Boole's groups, and few of
# its points are among the trial's 16 to a panel, so it judges that fairly.
_COARSE_STEPS_PER_PANEL = 20


class _Grid(NamedTuple):
    x0: float
    dx: float
    n: int


class _Trial(NamedTuple):
    """The table again, with more panels."""

    panels: int
    ys: Sequence[_Real] | None = None  # None if it was not built
    failure: str | None = None  # why not, if it was tried


class _Tables(NamedTuple):
    """The plain table and the one to be written, with their errors."""

    grid: _Grid
    xs: list[float]
    fs: list[_Real]  # the plain table
    ys: Sequence[_Real]  # y*, within the limits that the user set
    rounding: float  # a difference in y up to this size means nothing
    plain: ErrorStats
    fitted: ErrorStats
    gain: float | None  # None if neither table errs by more than rounding
    trial: _Trial
    trial_mse: _Real | None
    estimated: bool  # whether the errors may come from a coarse pass


def _compare(f: _Function, grid: _Grid, args: argparse.Namespace) -> _Tables:
    """Build the plain table, y* and the trial, and measure them together."""
    x0, dx, n = grid
    xs = [x0 + i * dx for i in range(n)]
    pinned = [_node_index(grid, xs, pin.value) for pin in args.pins]

    with _step("building the table"):
        can_overshoot = args.x1 is None
        checked_f = _checked(f, x0, dx, n, hint=can_overshoot)
        fs = [checked_f(x) for x in xs]
        build = partial(_best_table, f, grid, fs, pinned, args.keep_shape)
        ys = build(args.panels)
    trial = _try_more_panels(build, args.panels)

    estimated = args.format != "report"  # only that prints the errors
    tables = [fs, ys]
    if trial.ys is not None:
        tables.append(trial.ys)
    with _step("measuring the errors"):
        if estimated:
            stats = _measure_coarsely(grid, tables, f, args.panels)
        else:
            stats = _measure(x0, dx, tables, f, _fine_steps(n))
    plain, fitted = stats[:2]
    trial_mse = None if trial.ys is None else stats[2].mse

    rounding = _rounding(grid, ys, args.panels)
    gain = _gain(plain, fitted, rounding)
    return _Tables(grid, xs, fs, ys, rounding, plain, fitted, gain,
                   trial, trial_mse, estimated)


def _node_index(grid: _Grid, xs: list[float], x: float) -> int:
    """Return the index of the node that --pin x means."""
    x = _float("--pin", x)
    position = (x - grid.x0) / grid.dx
    last_interval = grid.n - 2
    i = int(min(max(position, 0), last_interval))
    slack = 2 * _node_rounding(*grid)  # x was rounded as well as the node
    for k in i, i + 1:
        if abs(xs[k] - x) <= slack:
            return k
    raise _CommandError(f"--pin {x} is no node; the nearest two are "
                        f"{xs[i]} and {xs[i + 1]}")


def _best_table(f: _Function, grid: _Grid, fs: list[_Real], pinned: list[int],
                keep_shape: bool, panels: int) -> Sequence[_Real]:
    """Return y*, or the best table that obeys --pin and --keep-shape."""
    ys = lint1d(grid.x0, grid.dx, grid.n, f, panels=panels)
    pins = {i: fs[i] for i in pinned}
    if keep_shape:
        return constrain(ys, low=min(fs), high=max(fs), pins=pins,
                         order=_order_of(fs))
    if pins:
        return constrain(ys, pins=pins)
    return ys


def _order_of(fs: list[_Real]) -> str | None:
    """Return "rising" or "falling", if the samples only do the one."""
    if fs[0] < fs[-1] and fs == sorted(fs):
        return "rising"
    if fs[0] > fs[-1] and fs == sorted(fs, reverse=True):
        return "falling"
    return None


def _try_more_panels(build: Callable[[int], Sequence[_Real]],
                     panels: int) -> _Trial:
    more = min(_TRIAL_FACTOR * panels, _MAX_PANELS)
    if more == panels:
        return _Trial(more)
    try:
        with _step(f"trying {more} panels"):
            return _Trial(more, ys=build(more))
    except _FAILURES as error:  # at a point that the table does not need
        return _Trial(more, failure=str(error))


def _measure_coarsely(grid: _Grid, tables: Sequence[_Array], f: _Function,
                      panels: int) -> list[ErrorStats]:
    """Estimate the tables' errors, with few calls of an f that may be slow."""
    fine = _fine_steps(grid.n)
    coarse = _COARSE_STEPS_PER_PANEL * panels
    if coarse < fine:
        with suppress(*_FAILURES):  # as on a pole that the fine pass misses
            return _measure(grid.x0, grid.dx, tables, f, coarse)
    return _measure(grid.x0, grid.dx, tables, f, fine)


def _rounding(grid: _Grid, ys: Sequence[_Real], panels: int) -> float:
    """Return the largest error in the entries that rounding can explain."""
    end = _last_node(*grid)
    largest_x = max(abs(grid.x0), abs(end))
    largest_y = _largest(ys)
    slope = _largest(_rises(ys)) / abs(grid.dx)

    extra_panels = panels - 1  # each adds terms to the sums of Eq. (6)
    in_y = (_ROUNDING_ULPS + extra_panels) * math.ulp(largest_y)
    through_x = _ROUNDING_ULPS * slope * math.ulp(largest_x)
    return in_y + through_x


def _largest(values: Iterable[_Real]) -> _Real:
    """Return the largest magnitude."""
    return max(abs(value) for value in values)


def _rises(ys: Sequence[_Real]) -> list[_Real]:
    """Return how much the table rises across each interval."""
    return [right - left for left, right in zip(ys, ys[1:])]


def _gain(plain: ErrorStats, fitted: ErrorStats,
          rounding: float) -> float | None:
    """Return the ratio of the mean square errors, unless both are rounding."""
    if max(plain.worst, fitted.worst) <= rounding:
        return None
    if fitted.mse < sys.float_info.min:
        raise _CommandError("the error is too small to square; scale f up")
    return float(plain.mse / fitted.mse)


# ------------------------- TESTDRIVE: warnings -------------------------

_WORTH_A_RERUN = 0.1  # of the mse; more panels save a smooth f under 1%


def _gain_warnings(tables: _Tables) -> Iterator[str]:
    if tables.gain is not None and tables.gain <= 1 + _STATS_ROUNDING:
        yield "the y* table is no better than the plain one"


def _panel_warnings(tables: _Tables) -> Iterator[str]:
    if tables.gain is None:  # there is no error to cut
        return
    if tables.trial.failure is not None:
        yield f"cannot tell if more panels would help: {tables.trial.failure}"
    if tables.trial_mse is None:
        return

    share_left = tables.trial_mse / tables.fitted.mse
    saving = 1 - share_left
    if saving > _WORTH_A_RERUN:
        factor = 1 / share_left if share_left > 0 else math.inf
        about = "about " if tables.estimated else ""
        yield (f"--panels {tables.trial.panels} would cut the mean square "
               f"error by {about}{saving:.0%}, "
               f"a factor of {about}{factor:.2f}")


def _shape_warnings(tables: _Tables) -> Iterator[str]:
    yield from _range_warnings(tables)
    yield from _order_warnings(tables)


def _range_warnings(tables: _Tables) -> Iterator[str]:
    y_low, y_high = min(tables.ys), max(tables.ys)
    f_low, f_high = min(tables.fs), max(tables.fs)
    excesses = []
    if y_low < f_low - tables.rounding:
        excesses.append(f"{f_low - y_low:.3g} below")
    if y_high > f_high + tables.rounding:
        excesses.append(f"{y_high - f_high:.3g} above")
    if excesses:
        how_far = " and ".join(excesses)
        yield (f"y* leaves the range of f's samples by {how_far}: "
               f"{y_low:.10g} to {y_high:.10g}, against {f_low:.10g} to "
               f"{f_high:.10g}. --keep-shape prevents that.")


def _order_warnings(tables: _Tables) -> Iterator[str]:
    order = _order_of(tables.fs)
    if order is None:
        return
    ys = tables.ys if order == "rising" else tables.ys[::-1]
    largest_fall = -min(_rises(ys))
    if largest_fall > tables.rounding:
        yield ("y* is not monotonic, unlike f's samples: it cannot be "
               "inverted. --keep-shape keeps their order.")


_PERCENTAGE = re.compile(r"""
    ([\d.]*\d) %  # a number that touches the %
    \s* [-+]      # and a sign, which lets it pass for a remainder
    """, re.VERBOSE)

_DECIMAL_COMMA = re.compile(r"""
    [\d.]*\d        # a number
    (?:,\d[\d.]*)+  # and more of them, each with only a comma before it
    """, re.VERBOSE)


def _reading_warnings(args: argparse.Namespace) -> Iterator[str]:
    """Say how a formula was read, where it may have been meant otherwise."""
    numbers = [args.x0, args.dx, args.x1, *args.pins]
    formulas = [number.text for number in numbers if number is not None]
    if not _PYTHON_NAME.fullmatch(args.function):
        formulas.append(args.function)

    for formula in map(_respell, formulas):
        for number in _PERCENTAGE.findall(formula):
            yield (f"the % in {number}% was read as a remainder, as in "
                   f"7 % 4 = 3. For a percentage, write {number}/100; for a "
                   "remainder, put a space before the %.")
        for typed in _DECIMAL_COMMA.findall(formula):
            arguments = " and ".join(typed.split(","))
            yield (f"{typed} was read as separate arguments, {arguments}. "
                   "For a decimal, write a point; for arguments, put a space "
                   "after the comma.")


# ------------------------- TESTDRIVE: formats --------------------------

# Between these sizes, six decimals show enough digits and not too many.
_SMALLEST_FIXED = 0.01
_LARGEST_FIXED = 1e9


def _report(tables: _Tables, args: argparse.Namespace) -> Iterator[str]:
    x0, dx, n = tables.grid
    yield f"f(x) = {args.function}, x0 = {x0}, dx = {dx}, n = {n}"
    yield ""
    yield from _report_entries(tables)
    yield ""
    yield from _report_errors(tables)
    yield ""
    if tables.gain is None:
        yield "Both tables are exact but for rounding."
    else:
        yield (f"Gain: a factor of {tables.gain:.2f} in mean square error, "
               f"{math.sqrt(tables.gain):.2f} in rms error.")
    yield from _shape_warnings(tables)
    if _tests_the_article(tables, args):  # a miss has ended the run by now
        yield "This matches the article."


def _report_entries(tables: _Tables) -> Iterator[str]:
    differences = [y - fx for y, fx in zip(tables.ys, tables.fs)]
    nodes = [f"{x:.{_TYPED_DIGITS}g}" for x in tables.xs]  # 0.1*3 reads 0.3
    columns = [_column("x", nodes),
               _column("f(x)", _in_one_style(tables.fs)),
               _column("y*", _in_one_style(tables.ys)),
               _column("y* - f(x)", _in_one_style(differences))]
    for row in zip(*columns):
        yield "   ".join(row)


def _column(title: str, cells: list[str]) -> list[str]:
    cells = [title, *cells]
    width = max(map(len, cells))
    return [cell.rjust(width) for cell in cells]


def _in_one_style(values: Sequence[_Real]) -> list[str]:
    """Format numbers alike, so that their decimal points line up."""
    if _SMALLEST_FIXED <= _largest(values) < _LARGEST_FIXED:
        return [f"{value:.6f}" for value in values]
    return [f"{value:.6e}" for value in values]


def _report_errors(tables: _Tables) -> Iterator[str]:
    titles = ["bias", "mean square", "rms", "largest"]
    yield _row("error", titles)
    for name, stats in ("plain", tables.plain), ("y*", tables.fitted):
        bias = stats.bias if abs(stats.bias) > tables.rounding else 0
        figures = [bias, stats.mse, math.sqrt(stats.mse), stats.worst]
        yield _row(name, [f"{figure:.6g}" for figure in figures])


def _row(heading: str, cells: list[str]) -> str:
    width = 15  # room for -1.23456e-100, and a gap
    return f"{heading:5}" + "".join(cell.rjust(width) for cell in cells)


def _csv(tables: _Tables, args: argparse.Namespace) -> Iterator[str]:
    yield "x,f,y_star"
    for x, fx, y in zip(tables.xs, tables.fs, tables.ys):
        yield f"{x!r},{fx!r},{y!r}"


def _c_source(tables: _Tables, args: argparse.Namespace) -> Iterator[str]:
    x0, dx, n = tables.grid
    name = args.name
    function = _fit_for_a_c_comment(args.function)
    yield (f"/* Least-squares table of {function}, "
           f"at {name}_x0 + i*{name}_dx. */")
    yield f"static const double {name}_x0 = {x0!r};"
    yield f"static const double {name}_dx = {dx!r};"
    yield f"static const int {name}_n = {n};"
    yield f"static const double {name}[] = {{"
    for y in tables.ys:
        yield f"    {y!r},"
    yield "};"


def _fit_for_a_c_comment(text: str) -> str:
    one_line = " ".join(text.split())
    return one_line.replace("*/", "* /").replace("/*", "/ *")


_FORMATS = {"report": _report, "csv": _csv, "c": _c_source}


# ------------------------- TESTDRIVE: formulas -------------------------

_ON_INTS = ["comb", "factorial", "gcd", "isqrt", "lcm", "ldexp", "perm"]
_MAX_INT_ARGUMENT = 100_000  # or a single factorial might take hours

_PASTED_SIGNS = str.maketrans({
    "\N{MINUS SIGN}": "-",
    "\N{EN DASH}": "-",
    "\N{MULTIPLICATION SIGN}": "*",
    "\N{MIDDLE DOT}": "*",
    "\N{DOT OPERATOR}": "*",
    "\N{GREEK SMALL LETTER PI}": " pi ",  # spaced, or it would join an x
})


def _formula(text: str, *, of_x: bool) -> _Function:
    """Compile a formula, if it holds only arithmetic and known names."""
    names = _known_names()
    text = _respell(text)
    if callable(names.get(text)):  # a bare sin
        text += "(x)"
    tree = _parse_formula(text)
    _guard(tree, allowed_names=[*names, "x"] if of_x else list(names))
    _check_calls(tree, names)
    _use_floats(tree)
    code = compile(tree, "formula", "eval")
    return lambda x: eval(code, names, {"x": x})


def _known_names() -> dict[str, object]:
    """Return the functions and the constants that a formula may use."""
    names: dict[str, object] = {"abs": abs, "min": min, "max": max,
                                "ln": math.log}
    for name, value in vars(math).items():
        if name in _ON_INTS:
            names[name] = partial(_call_on_ints, value)
        elif not name.startswith("_"):
            names[name] = value
    return names


def _call_on_ints(function: Callable[..., float], *args: float) -> float:
    """Call factorial or its like, which refuse even a whole float."""
    if any(abs(arg) > _MAX_INT_ARGUMENT for arg in args):
        raise ValueError(f"{function.__name__} takes numbers up to "
                         f"{_MAX_INT_ARGUMENT:,}")
    whole = [int(arg) if arg % 1 == 0 else arg for arg in args]
    return function(*whole)


def _respell(text: str) -> str:
    """Return a formula in Python's own spelling."""
    text = text.translate(_PASTED_SIGNS)
    text = text.replace("^", "**")
    text = re.sub(r"\bmath\.(?=[a-z])", "", text)
    return text.strip()


def _parse_formula(text: str) -> ast.Expression:
    try:
        return ast.parse(text, "formula", "eval")
    except SyntaxError as error:
        if "nested" in error.msg:
            raise ValueError("too deep a nesting") from error
        raise ValueError(_syntax_fault(text)) from error


def _guard(tree: ast.Expression, allowed_names: list[str]) -> None:
    """Refuse all but arithmetic on known names.  This makes eval safe."""
    for node in ast.walk(tree):
        if not _is_arithmetic(node):
            raise ValueError(_refusal(node))
        if isinstance(node, ast.Name) and node.id not in allowed_names:
            raise ValueError(f"the name {node.id} is unknown")


def _is_arithmetic(node: ast.AST) -> bool:
    operators = (ast.UAdd, ast.USub, ast.Add, ast.Sub, ast.Mult, ast.Div,
                 ast.FloorDiv, ast.Mod, ast.Pow,
                 ast.Eq, ast.NotEq, ast.Lt, ast.LtE, ast.Gt, ast.GtE)
    others = (ast.Expression, ast.Name, ast.Load, ast.Call, ast.IfExp)
    if isinstance(node, ast.Constant):
        return type(node.value) in (int, float)
    if isinstance(node, (ast.UnaryOp, ast.BinOp)):
        return isinstance(node.op, operators)
    if isinstance(node, ast.Compare):
        return all(isinstance(op, operators) for op in node.ops)
    return isinstance(node, operators + others)


def _check_calls(tree: ast.Expression, names: dict[str, object]) -> None:
    """Check that each function is called, and that nothing else is."""
    nodes = list(ast.walk(tree))
    called = {node.func for node in nodes if isinstance(node, ast.Call)}
    for node in nodes:
        name = node.id if isinstance(node, ast.Name) else ""
        is_function = callable(names.get(name))
        if is_function and node not in called:
            raise ValueError(f"{name} needs an argument, as in {name}(x)")
        if node in called and not is_function:
            raise ValueError(f"{ast.unparse(node):.40} is no function, so a "
                             "* is missing before the bracket")


def _use_floats(tree: ast.Expression) -> None:
    """Make all the arithmetic that of floats: in ints, 9**9**9 would hang."""
    for node in list(ast.walk(tree)):
        if isinstance(node, ast.Constant) and isinstance(node.value, int):
            node.value = float(node.value)
        if isinstance(node, ast.BinOp):  # floor(x) or x > 0 would be an int
            node.left = ast.BinOp(node.left, ast.Mult(), ast.Constant(1.0))
    ast.fix_missing_locations(tree)


def _refusal(node: ast.AST) -> str:
    """Say in plain words why the guard refuses this part of a formula."""
    if isinstance(node, ast.Lambda):
        return "a formula needs no lambda, so keep only what follows the colon"
    if isinstance(node, ast.Tuple):
        return "a comma is not allowed there, and a decimal takes a point"
    return f"{ast.unparse(node):.40} is not allowed"


_UNKNOWN_SIGN = re.compile(r"""
      [^\w\s.,()+\-*/%<>=!]  # none of a formula's characters
    | !(?!=)                 # or a ! that does not start !=
    """, re.VERBOSE | re.ASCII)

_TOKEN = re.compile(r"""
      (?:\d[\d_]*\.?\d*|\.\d+) (?:[eE][-+]?\d+)?  # a number and its exponent
    | \w+                                         # a name
    | [<>=!]=                                     # a sign of two characters
    | \S                                          # any other sign
    """, re.VERBOSE)


def _syntax_fault(text: str) -> str:
    """Say in plain words what keeps Python from parsing a formula."""
    tokens = _TOKEN.findall(text)
    unknown = _UNKNOWN_SIGN.search(text)
    if not tokens:
        return "it is empty"
    if unknown:
        return f"the sign {unknown[0]} is unknown"
    if "=" in tokens:
        return "only y or f(x) may stand before =, and a comparison takes =="
    if tokens.count("(") != tokens.count(")"):
        return "its brackets do not pair up"
    for left, right in zip(tokens, tokens[1:]):
        ends_a_value = _is_value(left) or left == ")"
        if ends_a_value and _is_value(right):
            if callable(_known_names().get(left)):
                return f"{left} needs brackets, as in {left}(x)"
            return f"a * is missing between {left} and {right}"
    return "a number, a name or a sign is missing or out of place"


def _is_value(token: str) -> bool:
    """Is the token a number or a name, and not a sign, "if" or "else"?"""
    return any(map(str.isalnum, token)) and not keyword.iskeyword(token)


# ------------------- TESTDRIVE: the user's function --------------------

_PYTHON_NAME = re.compile(r"""
      .+ \.py : .*                  # some dir/sensor.py:volts
    | (?!\d) \w+ (\.\w+)* : [\w.]*  # sensor:volts
    | (?!\d) \w+ (\.\w+)+           # sensor.volts
    """, re.VERBOSE)

_DATA_SUFFIXES = (".csv", ".tsv", ".txt", ".dat", ".json", ".xlsx")
_LONGEST_QUOTE = 60  # characters: room for a path, but not for a huge formula


def _find_function(text: str) -> _Function:
    """Return the function that the user named, or typed as a formula."""
    if text == _DEMO:
        return lambda x: x * x
    try:
        if _PYTHON_NAME.fullmatch(text):
            found = _load(text)
        else:
            found = _formula(text, of_x=True)
    except (Exception, SystemExit) as error:  # loading runs the user's code
        cause = _file_fault(text) or _in_words(error)
        quote = text[:_LONGEST_QUOTE]
        raise _CommandError(
            f"cannot load {quote!r}: {cause}; give a formula such as "
            "0.5*sin(x), or a function as myfile.py:f") from error
    return _with_blame(_check_callable(found), text)


def _with_blame(f: _Function, name: str) -> _Function:
    """Return an f that also owns up to the errors which lint1d lets pass."""
    def blamed_f(x: float) -> object:
        try:
            return f(x)
        except _FAILURES:
            raise  # _checked says that f failed, and where
        except (Exception, SystemExit) as error:
            raise _CommandError(f"{name} failed: {_in_words(error)} "
                                f"at x = {x}") from error
    return blamed_f


def _file_fault(text: str) -> str | None:
    """Say what is wrong with the text, if it is a mistake about a file."""
    path, colon, _ = text.rpartition(":")
    if path.endswith(".py") and not os.path.isfile(path):
        return f"there is no file {path}"
    if text.endswith((".py", ".py:")):
        return "a file needs a colon and the name of a function in it"
    if not colon and (os.path.isfile(text) or text.endswith(_DATA_SUFFIXES)):
        return "the command reads no data files"
    return None


def _load(text: str) -> object:
    """Return what sensor.py:volts, sensor:volts or sensor.volts names."""
    here = os.getcwd()
    sys.path.insert(0, here)  # an installed command lacks this
    path, colon, name = text.rpartition(":")
    if path.endswith(".py") and os.path.isfile(path):
        folder, file_name = os.path.split(os.path.abspath(path))
        module = _import_file(folder, file_name.removesuffix(".py"), path)
        return attrgetter(name)(module)

    top = re.split("[.:]", text)[0]
    own_file = _file_of_module(here, top)
    if own_file is not None:
        module = _import_file(here, top, own_file)
        text = module.__name__ + text.removeprefix(top)
    if not colon:
        _import_submodules(text)
    return pkgutil.resolve_name(text)


def _file_of_module(folder: str, name: str) -> str | None:
    """Return the file of the module or package `name`, if it is in there."""
    spec = importlib.machinery.PathFinder.find_spec(name, [folder])
    return None if spec is None else spec.origin


def _import_file(folder: str, name: str, path: str) -> ModuleType:
    """Import the user's own file, even if its name is a module's already."""
    sys.path.insert(0, folder)  # so that it can import its neighbours

    # Only this driver has imported these, and must not hide such a neighbour.
    for standard in "ast", "threading":
        if standard != name and _file_of_module(folder, standard):
            sys.modules.pop(standard, None)
    if name in sys.modules:  # leave that module to the code that needs it
        name = f"local_{name}"

    spec = importlib.util.spec_from_file_location(name, os.path.abspath(path))
    if spec is None or spec.loader is None:
        raise ImportError(f"{path} is no Python module")
    module = importlib.util.module_from_spec(spec)
    sys.modules[name] = module
    spec.loader.exec_module(module)
    return module


def _import_submodules(dotted: str) -> None:
    """Import the modules in pkg.cal.f; resolve_name hides why one fails."""
    name, *parts = dotted.split(".")
    for part in parts:
        name += f".{part}"
        try:
            importlib.import_module(name)
        except ModuleNotFoundError as error:
            if error.name == name:  # the rest are attributes
                return
            raise


# --------------------- TESTDRIVE: the command line ---------------------

_NUMBER_OPTIONS = ["--x0", "--dx", "--x1", "--pin"]
_LONG_OPTIONS = [*_NUMBER_OPTIONS, "--panels", "--keep-shape", "--format",
                 "--name", "--help"]

_LIKE_AN_OPTION = re.compile(r"""
    - (?P<name> [A-Za-z] \w*)  # a dash and a name
    ([-=] .*)?                 # and maybe -more or =value
    """, re.VERBOSE)

_LEFT_SIDE = re.compile(r"""
    ^ (y | f \s* \( \s* x \s* \))  # y or f(x)
    \s* = (?!=) \s*                # and a single =
    """, re.VERBOSE)

_C_IDENTIFIER = re.compile(r"""
    (?!_[A-Z])  # C reserves these
    [A-Za-z_] \w*
    """, re.VERBOSE | re.ASCII)

_C_KEYWORDS = """
    asm auto bool break case char const continue default do double else enum
    extern false float for goto if inline int long register restrict return
    short signed sizeof static struct switch true typedef typeof union
    unsigned void volatile while""".split()

_PATIENCE = 0.5  # seconds, before a silent command seems to hang
_INTERRUPTED = 130  # the status that a shell gives for Ctrl-C


class _TypedNumber(NamedTuple):
    value: float
    text: str


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="lint1d", usage=argparse.SUPPRESS, allow_abbrev=False,
        formatter_class=argparse.RawTextHelpFormatter,
        description="Build a least-squares lookup table, and compare it with "
                    "the plain one.\nThe (defaults) are the article's demo.",
        epilog="example:\n  lint1d sin --x0 0 --x1 pi/2 -n 17")
    add = parser.add_argument
    either = parser.add_mutually_exclusive_group().add_argument
    add("function", nargs="?", default=_DEMO, type=_read_function,
        help='a formula such as "1/(1+x^2)", or a function as\n'
             "myfile.py:f or mymodule:f (x^2)")
    add("--x0", type=_read_number, default="-10", help="first node (-10)")
    either("--dx", type=_read_number, default="1", help="step (1)")
    either("--x1", type=_read_number, help="last node, in place of --dx")
    add("-n", type=int, default=21, help="number of entries (21)")
    add("--panels", type=int, default=1, help="Simpson panels (1)")
    add("--keep-shape", action="store_true",
        help="keep the range and the order of f's samples")
    add("--pin", type=_read_number, action="append", default=[], dest="pins",
        metavar="X", help="keep f's own value at the node X; may be repeated")
    add("--format", choices=list(_FORMATS), default="report",
        help="what to print (report)")
    add("--name", type=_read_c_name, default="table", help="name in C (table)")
    return parser


def _parse(words: list[str]) -> argparse.Namespace:
    parser = _parser()
    marked = []
    for before, word in zip(["", *words], words):
        option = word.partition("=")[0]
        if f"-{option}" in _LONG_OPTIONS:
            parser.error(f"{option} is no option; write -{option}")
        if _is_negative_value(word, before):
            word = f" {word}"  # so that argparse takes it for no option
        marked.append(word)
    return parser.parse_args(marked)


def _is_negative_value(word: str, before: str) -> bool:
    """Is the word a negative number or formula, such as -pi/2?"""
    if not word.startswith("-") or word.startswith("--"):
        return False
    like_an_option = _LIKE_AN_OPTION.fullmatch(word)
    if not like_an_option:  # -1e-3, -pi/2
        return True
    name = like_an_option["name"]
    if name == "x" or name in _known_names():  # -x, -pi
        return True
    if name == "n":  # the option -n, even after an --x0 that lacks its value
        return False
    return before in _NUMBER_OPTIONS  # --x1 -PI is told of its unknown name


def _read_function(text: str) -> str:
    return _LEFT_SIDE.sub("", text.strip())


def _read_number(text: str) -> _TypedNumber:
    with suppress(ValueError):
        return _TypedNumber(float(text), text)
    try:
        if _DECIMAL_COMMA.search(text):  # log(2,5) would be log(2, 5)
            raise ValueError("a decimal takes a point, not a comma")
        value = _formula(text, of_x=False)(None)
        return _TypedNumber(_float(text.strip(), value), text)
    except (*_FAILURES, RecursionError, MemoryError) as error:
        raise argparse.ArgumentTypeError(
            f"{_in_words(error)}; give a number such as 0.5, 1/16 or -pi/2")


def _read_c_name(text: str) -> str:
    if text in _C_KEYWORDS or not _C_IDENTIFIER.fullmatch(text):
        raise argparse.ArgumentTypeError(f"{text!r} is no C identifier")
    return text


def _read_grid(args: argparse.Namespace) -> _Grid:
    """Return the grid, having checked all that can be before f is called."""
    n = _integer("n", args.n, 2, _MAX_N)
    panels = _integer("panels", args.panels, 1, _MAX_PANELS)
    x0 = args.x0.value
    if args.x1 is None:
        dx = args.dx.value
    else:
        dx = grid_step(x0, args.x1.value, n)
    _check_grid(x0, dx, n, 2 * panels)
    return _Grid(x0, dx, n)


@contextmanager
def _step(doing: str) -> Iterator[None]:
    """Name the step on a terminal, if it lasts."""
    if not sys.stderr.isatty():
        yield
        return
    timer = threading.Timer(_PATIENCE, _tell, [f"{doing}..."])
    try:
        timer.start()
        yield
    finally:
        timer.cancel()


def _tell(message: str) -> None:
    """Write a line to stderr, if anything can be written there."""
    try:
        print(f"lint1d: {message}", file=sys.stderr, flush=True)
    except OSError:
        _discard(sys.stderr)


def _print_table(lines: list[str]) -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):  # it may have no sign for pi
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        print("\n".join(lines), flush=True)
    except BrokenPipeError:  # as after "| head"
        _discard(sys.stdout)
    except OSError as error:
        _discard(sys.stdout)
        raise _CommandError(f"cannot write the table: {error}") from error


def _discard(stream: TextIO) -> None:
    """Send a broken stream nowhere, or flushing it would fail on exit."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def _main(words: list[str] | None = None) -> None:
    """Run the article's demo, or the same on the user's function."""
    if sys.stderr is None:  # it is closed, and print would turn to stdout
        sys.stderr = open(os.devnull, "w", encoding="utf-8", errors="replace")
    try:
        args = _parse(sys.argv[1:] if words is None else words)
        with redirect_stdout(sys.stderr):  # in case the user's code prints
            lines, warnings = _testdrive(args)
        _print_table(lines)
        for warning in warnings:
            _tell(f"warning: {warning}")
    except _FAILURES as error:
        _tell(f"error: {error}")
        sys.exit(1)
    except KeyboardInterrupt:
        sys.exit(_INTERRUPTED)


if __name__ == "__main__":
    _main()
