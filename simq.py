"""Listing 2: solve simultaneous linear equations, as IBM's SIMQ does.

John Forkosh's "More Accurate Linear Interpolation For Table Lookup
Algorithms" takes its solver from IBM's Scientific Subroutine Package.
This module keeps that routine's interface and its order of arithmetic.

The matrix is flat and goes COLUMN BY COLUMN: row i of column j is
a[i + j*n].  Typed row by row it is a different system, just as valid,
so no check can catch the mistake.  For u + 2v = 5 and 3u + 4v = 11,
give the coefficients of u, then those of v:

>>> b = [Fraction(5), Fraction(11)]
>>> simq([1, 3, 2, 4], b, 2), b
(0, [Fraction(1, 1), Fraction(2, 1)])

Run "python simq.py" to watch the method, stage by stage.
"""

from __future__ import annotations

import math
import os
import sys
import warnings
from collections.abc import MutableSequence
from contextlib import suppress
from fractions import Fraction
from itertools import compress, islice
from numbers import Integral, Rational, Real
from typing import Any

__all__ = ["simq"]

_Vector = list[Any]  # of floats, or of Fractions
_Rows = list[_Vector]  # a[i][k] is in row i and column k


def simq(a: Any, b: Any, n: int, *, tol: float | Fraction = 0.0) -> int:
    """Solve a x = b by Gaussian elimination with partial pivoting.

    a    The n*n coefficients, flat, column by column.  Only read.
    b    The n constants, in a list or a float array.  Replaced by x.
    n    The number of equations, 1 or more.
    tol  A pivot no larger than this means that the system is singular.

    Return 0, or 1 for a singular system.  One that is singular only to
    working precision gives 0, as in SIMQ, and a RuntimeWarning.
    Fractions, alone or among ints, are solved exactly; all else in floats.
    Bad input or an overflow raises TypeError, ValueError or OverflowError.
    Unless the result is 0, b stays as it was.
    """
    n, tol = _check_options(n, tol)
    a, x = _working_copy(a, b, n)  # from here on, a is a list of rows
    capacity = _check_writable(b)

    depth = _depth(a)  # no pivot can lie further below the diagonal
    for j in range(n):
        # 1. Find the pivot: the first largest entry of column j, from row j.
        rows = _nonzero([row[j] for row in a[j:j + depth + 1]], start=j)
        p = max(rows, key=lambda i: abs(a[i][j]), default=j)
        pivot = type(x[j])(a[p][j])  # among Fractions, int / int would round

        # 2. Test it.
        if abs(pivot) <= tol:
            return _singular(a, j)

        # 3. Exchange its row with row j, and scale that row.
        if p != j:
            a[j], a[p], x[j], x[p] = a[p], a[j], x[p], x[j]
            _watch("exchange", j, a, x)
        columns = _nonzero(a[j][j + 1:], start=j + 1)
        for k in columns:
            a[j][k] /= pivot
        x[j] /= pivot
        _watch("scale", j, a, x)

        # 4. Eliminate unknown j from the rows below.  Column j keeps the
        # pivot and the factors, in place of the 1 and the zeros.
        for i in rows:
            if i > j and (factor := a[i][j]):
                for k in columns:
                    a[i][k] -= factor * a[j][k]
                x[i] -= factor * x[j]
        _watch("eliminate", j, a, x)

    # 5. Substitute back, from the last unknown to the first.
    for i in reversed(range(n)):
        for k in reversed(_nonzero(a[i][i + 1:], start=i + 1)):
            x[i] -= a[i][k] * x[k]

    _check_result(a, x, capacity)
    for i in range(n):
        b[i] = x[i]
    return 0


# ----------------------------- Beyond SIMQ -----------------------------
# Leaving out the zeros changes no value, and takes a banded system such as
# Eq. (8) from n**3 to n**2 work.

def _nonzero(entries: _Vector, start: int) -> list[int]:
    """Return the indices, counted from `start`, of the nonzero entries."""
    count = len(entries) - entries.count(0)  # fast, and tells when to stop
    return list(islice(compress(range(start, sys.maxsize), entries), count))


def _depth(a: _Rows) -> int:
    """Return how far below the diagonal the nonzero entries reach."""
    return max(max(_nonzero(row[i::-1], start=0), default=0)
               for i, row in enumerate(a))


def _is_residue(a: _Rows, j: int) -> bool:
    """Is pivot j only the rounding error of the terms subtracted from it?"""
    rounding = 64 * len(a) * sys.float_info.epsilon
    terms = [rounding * abs(a[j][j - back] * a[j - back][j])
             for back in _nonzero(a[j][j::-1], start=0) if back]
    return bool(abs(a[j][j]) <= sum(terms))


# ------------------------------- Checks --------------------------------

def _check_options(n: Any, tol: Any) -> tuple[int, Any]:
    if isinstance(n, bool) or not isinstance(n, Integral):
        raise TypeError(f"n = {n!r} must be an integer")
    if int(n) < 1:
        raise ValueError(f"n = {n} must be at least 1")
    if (tol := _number("tol", tol)) < 0:
        raise ValueError(f"tol = {tol} must not be negative")
    return int(n), tol


def _working_copy(a: Any, b: Any, n: int) -> tuple[_Rows, _Vector]:
    """Return the rows of a, and b as all Fractions or all floats."""
    (a, a_types), (b, b_types) = _entries("a", a, n * n), _entries("b", b, n)
    exact = (a_types | b_types) - {int} == {Fraction}
    return [a[i::n] for i in range(n)], [*map(Fraction if exact else float, b)]


def _entries(name: str, array: Any, size: int) -> tuple[Any, set[Any]]:
    """Return a flat array as a list of built-in numbers, and their types."""
    if hasattr(array, "keys"):
        raise TypeError(f"{name} is indexed by label; pass its values alone")
    if (not _is_sequence(array) or getattr(array, "ndim", 1) > 1
            or len(array) and _is_sequence(array[0])):
        raise TypeError(f"{name} is not a flat sequence; if nested, flatten "
                        "it by columns: [r[j] for j in range(n) for r in a]")
    if len(array) != size:
        raise ValueError(f"{name} has {len(array)} entries, but needs {size}")
    if type(array) is not list:
        array = array.tolist() if hasattr(array, "tolist") else list(array)
    with suppress(Exception):  # the slow way below names the culprit
        # A sum is quick, and is an int only if all its terms are.
        total = sum(array) if type(array[0]) in (int, float) else math.nan
        types = {int} if type(total) is int else set(map(type, array))
        if types <= {int, float} and math.isfinite(total):
            return array, types
    array = [_number(f"{name}[{i}]", x) for i, x in enumerate(array)]
    return array, set(map(type, array))


def _is_sequence(value: object) -> bool:
    return (hasattr(value, "__getitem__") and not isinstance(value, str)
            and getattr(value, "ndim", 1) > 0)


def _number(name: str, value: Any) -> Any:
    """Return the value as a built-in int, Fraction or finite float."""
    if getattr(value, "ndim", None) == 0:  # a NumPy scalar
        value = value.tolist()
    if not isinstance(value, Real):
        raise TypeError(f"{name} = {value!r:.40} is not a real number")
    if isinstance(value, Rational):
        return int(value) if isinstance(value, Integral) else Fraction(value)
    if not math.isfinite(value):
        raise ValueError(f"{name} = {value} is not finite")
    return float(value)


def _check_writable(b: Any) -> float:
    """Check that b can take x; return the magnitude that rounds to inf."""
    code, frozen = "O", not isinstance(b, MutableSequence)
    with suppress(TypeError, ValueError):  # array.array and NumPy can tell
        code, frozen = memoryview(b).format, memoryview(b).readonly
    if code.lstrip("@=<>!") not in "efdgO":  # four floats, and objects
        raise TypeError("b is not of a float type, and could truncate x")
    if frozen:
        raise TypeError("b is read-only; pass a mutable copy, such as list(b)")
    return {"e": 65520, "f": 2**128 - 2**103}.get(code[-1], math.inf)


def _singular(a: _Rows, j: int) -> int:
    """Return status 1, unless a pivot or a factor has overflowed."""
    _check_range([row[k] for k in range(j + 1) for row in a[k:] if row[k]])
    return 1


def _check_result(a: _Rows, x: _Vector, capacity: float) -> None:
    """Read the factors.  Any overflow ends up in a pivot or in x."""
    _check_range([a[j][j] for j in range(len(x))])
    _check_range(x, capacity)
    if type(x[0]) is float and any(_is_residue(a, j) for j in range(len(x))):
        warnings.warn("a is singular to working precision, so the solution "
                      "may be meaningless; Fractions would settle it exactly",
                      RuntimeWarning, stacklevel=3)


def _check_range(values: _Vector, limit: float = math.inf) -> None:
    if not all(abs(value) < limit for value in values):
        raise OverflowError("solving a x = b overflows; scale the system")


# ------------------------------ TESTDRIVE ------------------------------

def _watch(stage: str, j: int, a: _Rows, x: _Vector) -> None:
    """Print the system after a stage, if this file is run as a program."""
    if __name__ == "__main__" and len(x) < 4:
        print(f"Column {j + 1}: {stage}")
        ones, zeros = j + (stage != "exchange"), j + (stage == "eliminate")
        for i, row in enumerate(a):
            row = [0 if k < min(i, zeros) else 1 if k == i < ones else entry
                   for k, entry in enumerate(row)]
            print(*(f"{entry!s:>6}" for entry in row), f" | {x[i]!s:>5}")


def _demo() -> bool:
    """Solve three systems; do they all give their known answers?"""
    print("A system that needs a row exchange:\n"
          "    3v + w = 9,  2u + v - 2w = -2,  u - v + 4w = 11")
    b = [Fraction(9), Fraction(-2), Fraction(11)]
    simq([0, 2, 1, 3, 1, -1, 1, -2, 4], b, 3)
    print("Substitute back: u, v, w =", ", ".join(map(str, b)))

    print("\nA singular system:\n    u + 2v = 1,  2u + 4v = 1")
    status = simq([1, 2, 2, 4], [Fraction(1), Fraction(1)], 2)
    print("Column 2 has no pivot, and simq returns", status)

    print("\nEq. (8) for f(x) = x^2, whose solution is y* = x^2 - 1/6")
    xs = range(-10, 11)
    a = [{0: 4, 1: 1}.get(abs(i - j), 0) for j in xs for i in xs]
    a[0] = a[-1] = 2
    y = [sum(x**2 + 2 * (x + half)**2 for half in (-0.5, 0.5)
             if abs(x + half) < 10) for x in xs]
    simq(a, y, len(y))
    print(*map("x = {:3}   y* = {:9.6f}".format, xs, y), sep="\n", flush=True)
    return (b == [1, 2, 3] and status == 1
            and math.dist(y, [x**2 - 1/6 for x in xs]) < 1e-12)


if __name__ == "__main__":
    try:
        sys.exit(0 if _demo() else "simq: a result misses its known answer")
    except BrokenPipeError:  # as after "| head"
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # silence the exit flush
