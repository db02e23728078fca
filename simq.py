"""Listing 2: solve simultaneous linear equations, as IBM's SIMQ does.

John Forkosh's "More Accurate Linear Interpolation For Table Lookup
Algorithms" takes its solver from IBM's Scientific Subroutine Package.
The article's C listings were not available, so this is no line-by-line
port.  It keeps SIMQ's published interface and its order of arithmetic.

The matrix is flat and goes COLUMN BY COLUMN: row i of column j is
a[i + j*n].  Typed row by row it is a different system, just as valid,
so no check can catch the mistake.  For u + 2v = 5 and 3u + 4v = 11,
give the coefficients of u, then those of v:

>>> b = [Fraction(5), Fraction(11)]
>>> simq([1, 3, 2, 4], b, 2), b
(0, [Fraction(1, 1), Fraction(2, 1)])

Run "python simq.py" to watch the method, stage by stage, or pass
trace=True to watch it on a system of your own.
"""

from __future__ import annotations

import math
import os
import sys
import warnings
from collections.abc import Iterable, MutableSequence
from contextlib import suppress
from fractions import Fraction
from numbers import Integral, Rational, Real
from typing import TYPE_CHECKING, Any, NamedTuple, Protocol, Union, cast

__all__ = ["simq"]

_Real = Union[float, Fraction]
_Vector = list[_Real]
_Rows = list[_Vector]  # rows[i][k] is in row i and column k


def simq(a: _Array, b: _MutableArray, n: int, *, tol: _Real = 0.0,
         trace: bool = False) -> int:
    """Solve a x = b by Gaussian elimination with partial pivoting.

    a      The n*n coefficients, flat, column by column.  Only read.
    b      The n constants, in a list or a float array.  Replaced by x.
    n      The number of equations, 1 or more.
    tol    A pivot no larger than this means that the system is singular.
    trace  If true, print the system after each stage.

    Return 0, or 1 for a singular system.  A 0 comes with a RuntimeWarning if
    a is found singular to working precision, or if x misses an equation.
    An ill-conditioned system can still lose digits with no warning.
    Fractions, alone or among ints, are solved exactly; all else in floats.
    Bad input or an overflow raises TypeError, ValueError or OverflowError.
    Unless the result is 0, b stays as it was.
    """
    n = _check_n(n)
    tol = _check_tol(tol)
    coefficients, constants = _check_system(a, b, n)
    overflows_at = _check_writable(b)

    number = type(constants[0])  # float or Fraction
    rows = [coefficients[i::n] for i in range(n)]  # copies, to work in
    x = constants.copy()
    band = _find_band(rows)
    if trace:
        _print_system("The system", rows, x)

    for j in range(n):
        below = band.rows_below(j)
        after = band.columns_after(j)

        # 1. Find the pivot: the first largest entry of column j, from row j.
        p = j
        for i in below:
            if abs(rows[i][j]) > abs(rows[p][j]):
                p = i
        pivot = number(rows[p][j])  # among Fractions, int / int would round

        # 2. Test it.
        if abs(pivot) <= tol:
            _check_factors(rows, j)
            if trace:
                print(f"Column {j + 1} has no pivot: the system is singular")
            return 1

        # 3. Exchange its row with row j, and scale that row.
        if p != j:
            rows[j], rows[p] = rows[p], rows[j]
            x[j], x[p] = x[p], x[j]
            if trace:
                _print_stage("exchange", j, rows, x)
        for k in after:
            rows[j][k] /= pivot
        x[j] /= pivot
        if trace:
            _print_stage("scale", j, rows, x)

        # 4. Eliminate unknown j from the rows below.  Column j keeps the
        # pivot and the factors, in place of the 1 and the zeros.
        for i in below:
            factor = rows[i][j]
            if factor != 0:
                for k in after:
                    rows[i][k] -= factor * rows[j][k]
                x[i] -= factor * x[j]
        if trace:
            _print_stage("eliminate", j, rows, x)

    # 5. Substitute back, from the last unknown to the first.
    for i in reversed(range(n)):
        for k in reversed(band.columns_after(i)):
            x[i] -= rows[i][k] * x[k]
    if trace:
        print("Substitute back:", ", ".join(map(_as_text, x)))

    _check_solution(rows, x, overflows_at)
    if number is float:
        _warn_if_doubtful(coefficients, constants, rows, x, band)
    for i in range(n):
        b[i] = x[i]
    return 0


# ------------------------ Beyond SIMQ: the band ------------------------

class _Band(NamedTuple):
    """The diagonals of a matrix that can hold anything but zeros.

    Leaving out the zeros beyond them changes no value, and takes Eq. (8) from
    n**3 to n**2 work.  So would simq's test "factor != 0" alone, but a long
    table would then take about ten times as long.
    """

    n: int
    lower: int  # how many lie below the main diagonal
    upper: int  # how many lie above it, once rows have been exchanged

    def rows_below(self, j: int) -> range:
        return range(j + 1, min(j + 1 + self.lower, self.n))

    def rows_above(self, j: int) -> range:
        return range(max(j - self.upper, 0), j)

    def columns_after(self, j: int) -> range:
        return range(j + 1, min(j + 1 + self.upper, self.n))

    def columns_of(self, i: int) -> range:
        first = max(i - self.lower, 0)
        return range(first, min(i + 1 + self.upper, self.n))


def _find_band(rows: _Rows) -> _Band:
    """Widen the band until each row has only zeros on both sides of it."""
    lower = upper = 0
    for i, row in enumerate(rows):
        while lower < i and not _all_zero(row[:i - lower]):
            lower += 1
        while not _all_zero(row[i + 1 + upper:]):
            upper += 1
    # An exchange lifts a row, and so its last entry, by up to `lower` rows.
    return _Band(len(rows), lower, upper + lower)


def _all_zero(entries: _Vector) -> bool:
    return entries.count(0) == len(entries)  # several times as fast as any()


# ---------------------- Beyond SIMQ: the warnings ----------------------

# The rounding in a pivot or a row grows with n.  A factor of 64 flags most of
# the singular systems in the tests, and none of the regular ones.
_ROUNDING_PER_EQUATION = 64 * sys.float_info.epsilon

# Put back into an equation, a sound solution misses by about 1e-15 of that
# equation's size.  One that misses by this much has lost half of its digits.
_LARGEST_MISS = 1e-8


def _warn_if_doubtful(a: _Vector, b: _Vector, rows: _Rows, x: _Vector,
                      band: _Band) -> None:
    """Warn simq's caller if a seems singular, or x misses an equation."""
    if _pivot_may_be_zero(rows, band) or _is_null_vector(a, b, x, band):
        doubt = "a is singular to working precision"
    elif _misses_an_equation(a, b, x, band):
        doubt = "put back into a x = b, the solution misses an equation"
    else:
        return
    warnings.warn(f"{doubt}, so x may be meaningless; Fractions would settle "
                  "it exactly", RuntimeWarning, stacklevel=3)


def _pivot_may_be_zero(rows: _Rows, band: _Band) -> bool:
    """Might some pivot have been 0, but for rounding?

    A pivot is what is left of an entry once elimination has subtracted terms
    from it.  One that is no larger than their rounding may be nothing else.
    """
    rounding = band.n * _ROUNDING_PER_EQUATION
    for j in range(band.n):
        noise = 0.0
        for k in band.rows_above(j):
            noise += rounding * abs(rows[j][k] * rows[k][j])
        if abs(rows[j][j]) <= noise:
            return True
    return False


def _is_null_vector(a: _Vector, b: _Vector, x: _Vector, band: _Band) -> bool:
    """Is x so large that, in every equation, b is only rounding error?

    If so, a x = 0 to working precision, although x is not zero.
    """
    n = band.n
    rounding = n * _ROUNDING_PER_EQUATION
    for i in range(n):
        noise = 0.0
        for k in band.columns_of(i):
            noise += abs(rounding * a[i + k*n] * x[k])
        if abs(b[i]) > noise:
            return False
    return not _all_zero(x)


def _misses_an_equation(a: _Vector, b: _Vector, x: _Vector,
                        band: _Band) -> bool:
    """Does x miss any equation by more than rounding can explain?"""
    n = band.n
    # Floats below float_info.min have fewer digits, so a smaller x is allowed
    # the same miss as one of that size.
    size_of_x = max(sys.float_info.min, *map(abs, x))
    for i in range(n):
        left_side = size_of_row = 0.0
        for k in band.columns_of(i):
            coefficient = a[i + k*n]
            left_side += coefficient * x[k]
            size_of_row += abs(coefficient)
        size = size_of_row * size_of_x + abs(b[i])
        if abs(left_side - b[i]) > _LARGEST_MISS * size:
            return True
    return False


# ----------------------- Beyond SIMQ: the trace ------------------------

def _print_stage(stage: str, j: int, rows: _Rows, x: _Vector) -> None:
    """Print the system with the ones and zeros that simq does not store."""
    scaled = j if stage == "exchange" else j + 1  # rows that have their 1
    cleared = j + 1 if stage == "eliminate" else j  # columns with their zeros
    shown = [row.copy() for row in rows]
    for i in range(scaled):
        shown[i][i] = 1
    for k in range(cleared):
        for i in range(k + 1, len(rows)):
            shown[i][k] = 0
    _print_system(f"Column {j + 1}: {stage}", shown, x)


def _print_system(caption: str, rows: _Rows, x: _Vector) -> None:
    lines = []
    for row, constant in zip(rows, x):
        lines.append([_as_text(entry) for entry in [*row, constant]])
    width = max(len(cell) for line in lines for cell in line)

    print(caption)
    for line in lines:
        *left, right = [cell.rjust(width) for cell in line]
        print("", *left, "|", right, sep="  ")


def _as_text(value: _Real) -> str:
    """Write a float to six digits, and an exact number in full."""
    if value == 0:  # or it might read "-0"
        return "0"
    if isinstance(value, float):
        return f"{value:.6g}"
    return str(value)


# ------------------------------- Checks --------------------------------

class _Array(Protocol):
    """A list, a tuple, or an array from `array` or NumPy."""

    def __len__(self) -> int: ...

    def __getitem__(self, i: int, /) -> object: ...


class _MutableArray(_Array, Protocol):
    # Any: a list takes Fractions too, where a float array takes only floats.
    def __setitem__(self, i: int, value: Any, /) -> None: ...


if TYPE_CHECKING:  # mypy cannot work out abs() of "a float or a Fraction"
    def abs(value: _Real, /) -> _Real: ...


# The types of entry that can take x, by their codes in the struct module,
# each with the magnitude that it rounds to infinity: its largest number
# plus half a unit in the last place.
_OVERFLOWS_AT = {
    "e": 2**16 - 2**4,  # half precision
    "f": 2**128 - 2**103,  # single precision
    "d": math.inf,  # double precision, in which x is computed
    "g": math.inf,  # long double
    "O": math.inf,  # Python objects, as in a list
}


def _check_n(n: object) -> int:
    if isinstance(n, bool) or not isinstance(n, Integral):
        raise TypeError(f"n = {n!r} must be an integer")
    if int(n) < 1:
        raise ValueError(f"n = {n} must be at least 1")
    return int(n)


def _check_tol(tol: object) -> _Real:
    value = _built_in_number("tol", tol)
    if value < 0:
        raise ValueError(f"tol = {value} must not be negative")
    return value


def _check_system(a: _Array, b: _Array, n: int) -> tuple[_Vector, _Vector]:
    """Return a and b as lists, with b all Fractions or all floats."""
    coefficients, types_in_a = _entries("a", a, n * n)
    constants, types_in_b = _entries("b", b, n)
    types = types_in_a | types_in_b
    if Fraction in types and float not in types:
        return coefficients, [Fraction(entry) for entry in constants]
    return coefficients, [float(entry) for entry in constants]


def _entries(name: str, array: _Array, size: int) -> tuple[_Vector, set[type]]:
    """Return a flat array as a list of built-in numbers, and their types."""
    _check_shape(name, array, size)
    entries = _as_list(array)
    types = _types_at_a_glance(entries)
    if types is None:
        entries = [_built_in_number(f"{name}[{i}]", entry)
                   for i, entry in enumerate(entries)]
        types = set(map(type, entries))
    return entries, types


def _check_shape(name: str, array: _Array, size: int) -> None:
    if hasattr(array, "keys"):
        raise TypeError(f"{name} is indexed by label; pass its values alone")
    if not _is_sequence(array) or _is_nested(array):
        message = f"{name} is not a flat sequence"
        if name == "a":
            entry = "a[i, j]" if _is_matrix(array) else "a[i][j]"
            message += ("; if nested, flatten it by columns: "
                        f"[{entry} for j in range(n) for i in range(n)]")
        raise TypeError(message)
    if len(array) != size:
        raise ValueError(f"{name} has {len(array)} entries, but needs {size}")


def _is_sequence(value: object) -> bool:
    if isinstance(value, str) or _is_numpy_scalar(value):
        return False
    return hasattr(value, "__getitem__")


def _is_nested(array: _Array) -> bool:
    return _is_matrix(array) or (len(array) > 0 and _is_sequence(array[0]))


def _is_matrix(array: _Array) -> bool:
    if getattr(array, "ndim", 1) > 1:
        return True
    # A matrix of SymPy's or mpmath's has no ndim.  One row or column is flat.
    return 1 not in (getattr(array, "rows", 1), getattr(array, "cols", 1))


def _is_numpy_scalar(value: object) -> bool:
    return getattr(value, "ndim", None) == 0


def _as_list(array: _Array) -> _Vector:
    """Return the entries, unchecked.  A list, maybe huge, is not copied."""
    if type(array) is list:
        return array
    has_rows = hasattr(array, "rows")  # which its tolist would give
    if hasattr(array, "tolist") and not has_rows:
        return cast(_Vector, array.tolist())  # as built-in numbers, too
    return list(cast(Iterable[_Real], array))


def _types_at_a_glance(entries: _Vector) -> set[type] | None:
    """Return the types of finite ints and floats; for anything else, None.

    This spares a large matrix the slow check of each entry.  The types come
    first, as adding an entry of any other type could warn, or even change it.
    """
    types: set[type] = set(map(type, entries))
    if types == {int}:
        return types
    if types <= {int, float}:
        with suppress(OverflowError):  # an int is too large for a float
            if math.isfinite(sum(entries)):  # then so is each of its terms
                return types
    return None


def _built_in_number(name: str, value: object) -> _Real:
    """Return the value as an int, a Fraction of ints, or a finite float."""
    if _is_numpy_scalar(value) and hasattr(value, "tolist"):
        value = value.tolist()
    if not isinstance(value, Real):
        raise TypeError(f"{name} = {value!r:.40} is not a real number")
    if isinstance(value, Integral):
        return int(value)
    if isinstance(value, Rational):
        # Fraction(value) would keep NumPy's integers, which overflow.
        return Fraction(int(value.numerator), int(value.denominator))
    if not math.isfinite(value):
        raise ValueError(f"{name} = {value} is not finite")
    return float(value)


def _check_writable(b: _MutableArray) -> float:
    """Check that b can take x; return the magnitude at which it overflows."""
    code = "O"
    writable = isinstance(b, MutableSequence)
    with suppress(TypeError, ValueError):  # only an array has a memoryview
        view = memoryview(b)  # type: ignore[arg-type]
        code = view.format.lstrip("@=<>!")  # without its byte order
        writable = not view.readonly
    if code not in _OVERFLOWS_AT:
        raise TypeError("b is not of a float type, and could truncate x")
    if not writable:
        raise TypeError("b is read-only; pass a mutable copy, such as list(b)")
    return _OVERFLOWS_AT[code]


def _check_factors(rows: _Rows, j: int) -> None:
    """Raise if column j lacks a pivot only because a number overflowed."""
    for i, row in enumerate(rows):
        last = min(i, j)  # the row's pivot, or its entry in column j
        _check_range(filter(None, row[:last + 1]))  # without the zeros


def _check_solution(rows: _Rows, x: _Vector, overflows_at: float) -> None:
    """Check for an overflow, which always ends up in a pivot or in x."""
    _check_range(row[j] for j, row in enumerate(rows))
    _check_range(x, overflows_at)


def _check_range(values: Iterable[_Real], limit: float = math.inf) -> None:
    for value in values:
        if not abs(value) < limit:  # so that NaN fails too
            raise OverflowError("solving a x = b overflows; scale the system")


# ------------------------------ TESTDRIVE ------------------------------
# Each demo solves a system, and returns whether it got the known answer.

def _demo_exchange() -> bool:
    print("A system that needs a row exchange:")
    print("    3v + w = 9,  2u + v - 2w = -2,  u - v + 4w = 11")
    a = [0, 2, 1,  # the coefficients of u
         3, 1, -1,  # of v
         1, -2, 4]  # of w
    b = [Fraction(9), Fraction(-2), Fraction(11)]
    status = simq(a, b, 3, trace=True)
    print(f"u, v, w = {b[0]}, {b[1]}, {b[2]}")
    return status == 0 and b == [1, 2, 3]


def _demo_singular() -> bool:
    print("\nA singular system:")
    print("    u + 2v = 1,  2u + 4v = 1")
    b = [Fraction(1), Fraction(1)]
    status = simq([1, 2, 2, 4], b, 2, trace=True)
    print("simq returns", status)
    return status == 1


def _demo_eq_8() -> bool:
    print("\nEq. (8) for f(x) = x^2, whose solution is y* = x^2 - 1/6:")
    print("              2 y*(1) + y*(2)   =                y(1) + 2 y(1+1/2)")
    print("    y*(i-1) + 4 y*(i) + y*(i+1) = 2 y(i-1/2) + 2 y(i) + 2 y(i+1/2)")
    print("    y*(n-1) + 2 y*(n)           = 2 y(n-1/2) +   y(n)")
    xs = range(-10, 11)
    n = len(xs)
    y = [x**2 for x in xs]
    mid = [(x + 1/2)**2 for x in xs[:-1]]

    a = [0] * (n * n)  # symmetric, so its rows are also its columns
    a[:2] = 2, 1                                        # i = 1
    b = [y[0] + 2*mid[0]]
    for i in range(1, n - 1):
        diagonal = i*n + i
        a[diagonal - 1:diagonal + 2] = 1, 4, 1          # 1 < i < n
        b.append(2*mid[i - 1] + 2*y[i] + 2*mid[i])
    a[-2:] = 1, 2                                       # i = n
    b.append(y[-1] + 2*mid[-1])

    status = simq(a, b, n)
    for x, y_star in zip(xs, b):
        print(f"x = {x:3}   y* = {y_star:9.6f}")
    known = [x**2 - 1/6 for x in xs]
    rounding = 1e-12  # about 70 times the gap between floats near y* = 100
    return status == 0 and math.dist(b, known) < rounding


def _main() -> None:
    try:
        correct = [_demo_exchange(), _demo_singular(), _demo_eq_8()]
        print(end="", flush=True)  # so that a closed pipe is caught below
    except BrokenPipeError:  # as after "| head"; send the rest nowhere
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return
    if not all(correct):
        sys.exit("simq: a result misses its known answer")


if __name__ == "__main__":
    _main()
