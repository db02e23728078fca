"""Listing 2: solve simultaneous linear equations, as IBM's SIMQ does.

John Forkosh's "More Accurate Linear Interpolation For Table Lookup
Algorithms" takes its solver from IBM's Scientific Subroutine Package.
This module keeps that routine's interface and its order of arithmetic.

The matrix is flat and goes COLUMN BY COLUMN: row i of column j is
a[i + j*n].  Typed row by row it is a different system, just as valid,
so no check can catch the mistake.  To solve

    1 u + 2 v =  5
    3 u + 4 v = 11

give the coefficients of u, then those of v:

>>> b = [5, 11]
>>> simq([1, 3, 2, 4], b, 2), [round(x, 12) for x in b]
(0, [1.0, 2.0])

Run "python simq.py" to watch the method, stage by stage.
"""

from __future__ import annotations

import math
import numbers
import reprlib
import struct
import sys
import warnings
from collections.abc import Callable, Iterable, Iterator, MutableSequence
from contextlib import contextmanager, suppress
from fractions import Fraction
from itertools import compress, groupby, islice
from typing import Any, Union

__all__ = ["simq"]

_Real = Union[float, Fraction]
_Array = Any  # a list, an array('d') or a float NumPy array


def simq(a: _Array, b: _Array, n: int, *, tol: _Real = 0.0) -> int:
    """Solve a x = b by Gaussian elimination with partial pivoting.

    a    The n*n coefficients, flat, column by column.  Destroyed.
    b    The n constants.  Replaced by the solution.
    n    The number of equations, 1 or more.
    tol  A pivot no larger than this means that the system is singular.

    Return 0, or 1 for a singular system, which leaves b as it was.  If
    the system is singular only to working precision, the result is 0,
    as in SIMQ, and a RuntimeWarning says not to trust the solution.

    Fractions, alone or among ints, give exact Fractions; anything else
    is solved in floats.  Bad input or an overflow raises TypeError,
    ValueError or OverflowError, and changes neither a nor b.

    >>> b = [Fraction(1), Fraction(0)]
    >>> simq([1, 3, 2, 4], b, 2), b
    (0, [Fraction(-2, 1), Fraction(3, 2)])
    """
    n, tol = _check_system(a, b, n, tol)
    with _guarded(a, b) as (matrix, x):
        status = _solve(matrix, x, n, tol)
        if status == 0:
            _store("b", b, x)
    return status


def _solve(a: list[Any], b: list[Any], n: int, tol: _Real,
           show: Callable[[str, int], None] = lambda stage, j: None) -> int:
    """Run SIMQ's five stages in place; show() lets the driver watch.

    Leaving out the products with a zero coefficient changes no value,
    and takes a banded system such as Eq. (8) from n**3 to n**2 work.
    """
    number = type(b[0])  # float or Fraction
    right_of = []  # for each row, its nonzero columns past the diagonal
    doubtful = False
    for j in range(n):
        # 1. Find the pivot: the first largest entry from row j down.
        rows = _nonzero(a[j + j*n:n + j*n], range(j, n))
        p = max(rows, key=lambda i: abs(a[i + j*n]), default=j)
        pivot = number(a[p + j*n])

        # 2. Test it.
        _check_column(a, n, rows, j)
        if abs(pivot) <= tol:
            return 1
        doubtful |= _is_residue(pivot, a, n, p, j)

        # 3. Exchange its row with row j, and scale that row.
        if p != j:
            a[j::n], a[p::n] = a[p::n], a[j::n]
            b[j], b[p] = b[p], b[j]
            show("exchange", j)
        columns = _nonzero(a[j + (j + 1)*n::n], range(j + 1, n))
        right_of.append(columns)
        a[j + j*n] = 1
        for k in columns:
            a[j + k*n] /= pivot
        b[j] /= pivot
        show("scale", j)

        # 4. Eliminate unknown j from the rows below.  Column j keeps the
        # factors in place of the zeros that this makes, for _is_residue.
        for i in rows:
            factor = a[i + j*n]
            if i > j and factor:
                for k in columns:
                    a[i + k*n] -= factor * a[j + k*n]
                b[i] -= factor * b[j]
        show("eliminate", j)

    # 5. Substitute back, from the last unknown to the first.
    for i in reversed(range(n)):
        for k in reversed(right_of[i]):
            b[i] -= a[i + k*n] * b[k]

    if doubtful:
        warnings.warn(
            "a is singular to working precision: a pivot is only rounding "
            "error, so the solution may be meaningless; Fractions would "
            "settle it exactly", RuntimeWarning, stacklevel=3)
    return 0


def _nonzero(entries: list[_Real], indices: Iterable[int]) -> list[int]:
    """Return the indices whose entries are not zero."""
    # Counting is much faster than testing, and tells when to stop testing.
    count = len(entries) - entries.count(0)
    return list(islice(compress(indices, entries), count))


# ------------------------------- Checks --------------------------------
# lint1d.py shares those for numbers and arrays.

def _is_residue(pivot: _Real, a: list[Any], n: int, p: int, j: int) -> bool:
    """Is the pivot, in row p of column j, only what cancellation left?

    It is compared with the terms that were subtracted from it, not with
    the other entries, so that bad scaling alone raises no alarm.
    """
    if not isinstance(pivot, float):
        return False
    rounding = 64 * n * sys.float_info.epsilon
    noise = 0.0
    for k in _nonzero(a[j*n:j + j*n][::-1], reversed(range(j))):
        noise += rounding * abs(a[p + k*n] * a[k + j*n])
    return abs(pivot) <= noise


def _check_column(a: list[Any], n: int, rows: list[int], j: int) -> None:
    """Stop at an overflow, which dividing by the pivot would hide."""
    for i in rows:
        if not abs(a[i + j*n]) < math.inf:
            raise OverflowError(f"an entry became {a[i + j*n]}")


def _check_system(a: _Array, b: _Array, n: int,
                  tol: _Real) -> tuple[int, _Real]:
    """Check all but the entries; return n and tol as built-in numbers."""
    n = _integer("n", n, 1, sys.maxsize)
    tol = _real("tol", tol)
    if tol < 0:
        raise ValueError(f"tol = {tol!r} must not be negative")
    with suppress(LookupError):
        if getattr(a, "ndim", 1) > 1 or (
                isinstance(a, (list, tuple)) and _is_sequence(a[0])):
            raise TypeError(
                f"a = {reprlib.repr(a)} is nested; flatten it by columns: "
                "[a[i][j] for j in range(n) for i in range(n)]")
    for name, array, size in ("a", a, n * n), ("b", b, n):
        _check_writable(name, array)
        if len(array) != size:
            raise ValueError(f"{name} has {len(array)} entries, "
                             f"but n = {n} needs {size}")
    return n, tol


@contextmanager
def _guarded(a: _Array, b: _Array) -> Iterator[tuple[list[Any], list[Any]]]:
    """Provide a and b as lists to work in, and undo the work on an error."""
    matrix, a_types = _entries("a", a)
    vector, b_types = _entries("b", b)
    number = _arithmetic(a_types | b_types)
    # The matrix may be the caller's own list, too large to hold twice.
    # Save it in pieces, and a run of equal pieces (of zeros) only once.
    pieces = (matrix[k:k + 256] for k in range(0, len(matrix), 256))
    saved = [(piece, sum(1 for _ in run)) for piece, run in groupby(pieces)]
    try:
        yield matrix, list(map(number, vector))
    except BaseException as error:
        matrix.clear()
        for piece, count in saved:
            matrix += piece * count
        if isinstance(error, OverflowError):
            raise OverflowError(
                f"solving a = {reprlib.repr(a)}, b = {reprlib.repr(b)} "
                f"overflows ({error}); scale the system") from error
        raise


def _entries(name: str, array: _Array) -> tuple[list[Any], set[type]]:
    """Return the checked entries (a plain list as itself) and their types."""
    types: set[type]
    entries = array.tolist() if hasattr(array, "tolist") else array
    if type(entries) is list and type(entries[0]) in (int, float):
        with suppress(Exception):  # the slow way below names the culprit
            total = sum(entries)  # quick, and an int only if they all are
            types = {int} if type(total) is int else set(map(type, entries))
            if types <= {int, float} and math.isfinite(total):
                return entries, types
    entries = [_real(f"{name}[{i}]", x) for i, x in enumerate(entries)]
    return entries, set(map(type, entries))


def _arithmetic(types: set[type]) -> type[_Real]:
    """Choose the type to compute in, given the types of the input."""
    return Fraction if Fraction in types and float not in types else float


def _real(name: str, value: Any) -> _Real:
    """Return the value as a built-in int, finite float or Fraction."""
    if getattr(value, "shape", None) == ():  # a NumPy scalar
        value = value.tolist()
    if not isinstance(value, (float, numbers.Real)):
        raise TypeError(f"{name} = {reprlib.repr(value)} is not a real "
                        "number (an int, a float or a Fraction)")
    if not isinstance(value, float) and isinstance(value, numbers.Rational):
        exact = Fraction(int(value.numerator), int(value.denominator))
        return int(exact) if isinstance(value, numbers.Integral) else exact
    if not math.isfinite(value):
        raise ValueError(f"{name} = {value!r} is not finite")
    return float(value)


def _integer(name: str, value: Any, low: int, high: int) -> int:
    """Return the value as a built-in int from low to high."""
    if isinstance(value, bool) or not isinstance(value, numbers.Integral):
        raise TypeError(f"{name} = {value!r} must be an integer")
    if int(value) < low:
        raise ValueError(f"{name} = {value} must be at least {low}")
    if int(value) > high:
        raise ValueError(f"{name} = {value} is above the limit of {high:,}")
    return int(value)


def _is_sequence(value: object) -> bool:
    """Does the value hold entries by position, like a list or an array?"""
    return (hasattr(value, "__len__") and hasattr(value, "__getitem__")
            and getattr(value, "shape", None) != ()
            and not isinstance(value, str) and not hasattr(value, "keys"))


def _check_writable(name: str, array: _Array) -> str:
    """Check that an array can take floats; return its entries' type code."""
    try:
        view = memoryview(array)  # array.array and NumPy both offer this
    except (TypeError, ValueError):
        code, writable = "O", isinstance(array, MutableSequence)
    else:
        code = view.format.lstrip("@=<>!")
        writable = view.ndim == 1 and not view.readonly
    if not writable:
        fault = "is not a flat, mutable sequence"
    elif code not in ("e", "f", "d", "g", "O"):  # four floats, and objects
        fault = ("is not of a float type (an integer type would truncate "
                 "the answer)")
    else:
        return code
    raise TypeError(f"{name} = {reprlib.repr(array)} {fault}; use a list, "
                    "an array('d') or a float NumPy array")


def _store(name: str, array: _Array, values: list[_Real]) -> None:
    """Copy the values to the front of the array: all of them, or none."""
    code = _check_writable(name, array)
    for i, value in enumerate(values):
        try:
            if code != "O":  # this raises if the array's type is too narrow
                struct.pack("<" + code.replace("g", "d"), float(value))
            if isinstance(value, float) and not math.isfinite(value):
                raise OverflowError
        except OverflowError:
            raise OverflowError(f"the result {reprlib.repr(value)} is too "
                                f"large for {name}[{i}]") from None
    for i, value in enumerate(values):
        array[i] = value if code == "O" else float(value)


# ------------------------------ TESTDRIVE ------------------------------

def _print_system(caption: str, a: list[Any], b: list[Any], done: int) -> None:
    """Print a | b, with the zeros that the first `done` columns stand for."""
    n = len(b)
    print(caption)
    for i in range(n):
        row = [0 if k < min(i, done) else a[i + k*n] for k in range(n)]
        print(*(f"{x!s:>6}" for x in row), f" | {b[i]!s:>5}")


def _main() -> int:
    """Solve three systems; return 1 if one misses its known answer."""
    a: list[Any] = [0, 2, 1, 3, 1, -1, 1, -2, 4]
    b: list[Any] = [Fraction(9), Fraction(-2), Fraction(11)]

    def show(stage: str, j: int) -> None:
        done = j + 1 if stage == "eliminate" else j
        _print_system(f"Column {j + 1}: {stage}", a, b, done)

    _print_system("A system that needs a row exchange", a, b, 0)
    right = _solve(a, b, 3, 0, show) == 0 and b == [1, 2, 3]
    print("Substitute back:", ", ".join(map(str, b)))

    a, b = [1, 2, 2, 4], [1, 1]
    _print_system("\nA singular system", a, b, 0)
    status = simq(a, b, 2)
    right &= status == 1
    print("simq returns", status)

    xs = range(-10, 11)
    n = len(xs)
    a = [{0: 4, 1: 1}.get(abs(i - j), 0) for j in range(n) for i in range(n)]
    a[0] = a[-1] = 2
    b = [sum(x**2 + 2 * (x + half)**2 for half in (-0.5, 0.5)
             if xs[0] < x + half < xs[-1]) for x in xs]
    right &= simq(a, b, n) == 0
    print("\nEq. (8) for f(x) = x^2, whose solution is x^2 - 1/6")
    print(f"{'x':>6} {'y*':>11}")
    for x, y in zip(xs, b):
        print(f"{x:6} {y:11.6f}")
        right &= abs(y - (x**2 - 1/6)) < 1e-12

    if not right:
        print("simq: a result misses its known answer", file=sys.stderr)
    return 0 if right else 1


if __name__ == "__main__":
    sys.exit(_main())
