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
"""

from __future__ import annotations

import argparse
import ast
import math
import os
import pkgutil
import re
import reprlib
import sys
import threading
from collections.abc import Callable, Iterator, MutableSequence, Sequence
from contextlib import contextmanager, redirect_stdout, suppress
from fractions import Fraction
from functools import partial
from numbers import Integral, Rational, Real
from operator import mul, sub
from typing import Any, NamedTuple, Union

from simq import simq

__all__ = ["lint1d", "coefficient_matrix", "constants", "interpolate",
           "error_stats", "ErrorStats", "grid_step"]

_Real = Union[float, Fraction]
_Function = Callable[[Any], Any]

_MAX_N = 1_048_577  # 2**20 intervals
_MAX_DENSE = 4097  # a matrix of 128 MiB
_MAX_PANELS = 4096


def lint1d(x0: _Real, dx: _Real, n: int, f: _Function, y: Any = None, *,
           panels: int = 1) -> Any:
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
    y = [0.0] * n if y is None else y
    capacity = _check_output(y, n)  # constants() checks the other arguments
    if n > _MAX_DENSE:
        return _store(_long_table(x0, dx, n, f, panels), y, capacity)

    a = coefficient_matrix(n)                   # 1. Set up the matrix.
    b = constants(x0, dx, n, f, panels=panels)  # 2. Fill in the constants.
    _check_status(simq(a, b, n))                # 3. Solve: b becomes y*.
    return _store(b, y, capacity)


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

    samples = [f(x0 + k * (dx / 2)) for k in range(2*n - 1)]
    y, mid = samples[0::2], samples[1::2]  # mid[i] is between y[i], y[i + 1]
    b = [y[0] + 2*mid[0]]                               # i = 1
    for i in range(1, n - 1):
        b.append(2*mid[i - 1] + 2*y[i] + 2*mid[i])      # 1 < i < n
    b.append(y[-1] + 2*mid[-1])                         # i = n
    return _in_range("Eq. (8)", b)


# ---------------------------- Using a table ----------------------------

def interpolate(x0: _Real, dx: _Real, y: Any, x: _Real) -> _Real:
    """Look up x in the table y, plain or y*: the article's u(x).

    All of y is the table, and x must lie within it, give or take rounding.
    """
    position = _position(x0, dx, y, x)  # (x - x0) / dx, checked
    i = min(int(position), len(y) - 2)
    t: _Real = position - i
    left, right = _ends(y, i, type(t))
    return (1 - t) * left + t * right


class ErrorStats(NamedTuple):
    """The error u - f of a table, over its whole range."""

    bias: _Real  # the mean of u - f
    mse: _Real  # the mean square error: Eq. (1), averaged over the intervals
    worst: _Real  # the largest |u - f| at the points sampled


def error_stats(x0: _Real, dx: _Real, y: Any, f: _Function) -> ErrorStats:
    """Measure the table y, plain or y*, against f.

    To be independent of the fit, this uses Boole's rule, which is exact
    for quartics, on points of its own: 1020 steps in each interval of a
    short table, falling to 44 in a long one.  It misses what is narrower.

    >>> print(*error_stats(Fraction(0), 1, [0, 1, 4], lambda x: x * x))
    1/6 1/30 1/4
    """
    n = _length(y, 2)
    groups = min(max(16_000 // (n - 1), 11), 255)  # of 4 steps each
    x0, dx = _check_grid(x0, dx, n, 4 * groups)
    f = _checked(f, x0, dx, n)

    boole = [7] + [32, 12, 32, 14] * (groups - 1) + [32, 12, 32, 7]
    weights = [type(dx)(w) / (90 * groups * (n - 1)) for w in boole]
    bias = mse = worst = type(dx)(0)
    for i, xs, values in _intervals(x0, dx, n, f, 4 * groups):
        left, right = _ends(y, i, type(dx))
        us = (left + (right - left) * ((x - x0) / dx - i) for x in xs)
        errors = list(map(sub, us, values))
        bias += sum(map(mul, weights, errors))
        mse += sum(map(mul, weights, map(mul, errors, errors)))  # Eq. (1)
        worst = type(mse)(max(worst, *map(abs, errors)))
    return ErrorStats(*_in_range("the error of y", [bias, mse, worst]))


def grid_step(x0: _Real, x1: _Real, n: int) -> _Real:
    """Return the dx that takes n nodes from x0 to x1, and never past it."""
    n = _integer("n", n, 2, _MAX_N)
    number = _number_type(x0, x1)
    x0, x1 = _number("x0", x0, number), _number("x1", x1, number)
    if x0 == x1:
        raise ValueError(f"x1 = {x1} must differ from x0")
    dx = _number("x1 - x0", x1 - x0, number) / (n - 1)
    while not min(x0, x1) <= x0 + (n - 1) * dx <= max(x0, x1):
        dx = math.nextafter(dx, 0)
    return number(_check_grid(x0, dx, n, 1)[1])


# ------------------------- Beyond the article --------------------------

def _constants_by_panels(x0: _Real, dx: _Real, n: int, f: _Function,
                         panels: int) -> list[_Real]:
    """Return Eq. (8)'s constants, with composite Simpson's rule in Eq. (6)."""
    # Simpson's weights times a ramp; one panel would give 0, 2, 1.
    steps, simpson = 2 * panels, [1] + [4, 2] * (panels - 1) + [4, 1]
    rising = [type(dx)(2 * w * k) / steps**2 for k, w in enumerate(simpson)]
    b = [type(dx)(0)] * n
    for i, _, values in _intervals(x0, dx, n, f, steps):
        b[i] += sum(map(mul, reversed(rising), values))  # Eq. (4): an
        b[i + 1] += sum(map(mul, rising, values))  # interval has two ends
    return _in_range("Eq. (8)", b)


def _intervals(x0: _Real, dx: _Real, n: int, f: _Function, steps: int
               ) -> Iterator[tuple[int, list[_Real], list[_Real]]]:
    """Yield i, and x and f(x) at steps + 1 points across interval i."""
    offsets = [type(dx)(k) / steps for k in range(1, steps + 1)]
    xs, values = [x0], [f(x0)]
    for i in range(n - 1):
        xs = xs[-1:] + [x0 + (i + t) * dx for t in offsets]
        values = values[-1:] + [f(x) for x in xs[1:]]  # the node is known
        yield i, xs, values


def _long_table(x0: _Real, dx: _Real, n: int, f: _Function,
                panels: int) -> list[_Real]:
    """Solve an Eq. (8) that is too large to hold, in overlapping blocks.

    An entry's influence falls by 2 - sqrt(3) = 0.27 a node, so the error
    of cutting the system is below rounding 32 nodes from the cut.
    """
    if _number_type(x0, dx) is Fraction:
        raise ValueError(f"n = {n} is above {_MAX_DENSE}, the limit for exact "
                         "Fractions; give x0 and dx as floats")
    b = constants(x0, dx, n, f, panels=panels)
    y, middle, overlap = [], 256, 32
    for first in range(0, n, middle):
        start = max(first - overlap, 0)
        block = b[start:first + middle + overlap]
        _check_status(simq(coefficient_matrix(len(block)), block, len(block)))
        y += block[first - start:][:middle]
    return y


# ------------------------------- Checks --------------------------------

_LARGEST: Any = sys.float_info.max
_HINT = ("; x0 + (n-1)*dx may have rounded past the end of f's domain, "
         "which grid_step(x0, x1, n) or --x1 prevents")


def _integer(name: str, value: Any, low: int, high: int) -> int:
    if isinstance(value, bool) or not isinstance(value, Integral):
        raise TypeError(f"{name} = {value!r} must be an integer")
    if not low <= int(value) <= high:
        raise ValueError(f"{name} = {value} breaks the limits {low}..{high:,}")
    return int(value)


def _number_type(*values: Any) -> type[_Real]:
    """Return Fraction for Fractions, alone or among ints; or else float."""
    plain = [v.tolist() if hasattr(v, "tolist") else v for v in values]
    exact = [isinstance(v, Rational) for v in plain if not isinstance(v, int)]
    return Fraction if exact and all(exact) else float


def _number(name: str, value: Any, number: type[_Real]) -> Any:
    """Return the value as a finite `number`; a float is never made exact."""
    if getattr(value, "ndim", None) == 0:  # a NumPy scalar
        value = value.tolist()
    if not isinstance(value, (float, Real)):
        raise TypeError(f"{name} = {reprlib.repr(value)} is not a real number")
    if number is Fraction and isinstance(value, Rational):
        return Fraction(value)
    if abs(value) <= _LARGEST:
        return float(value)
    if isinstance(value, Rational):
        raise OverflowError(f"{name} = {reprlib.repr(value)} is too large")
    raise ValueError(f"{name} = {value} is not finite")


def _check_grid(x0: Any, dx: Any, n: int, steps: int, x: Any = 0) -> Any:
    """Return x0 and dx, if `steps` points to an interval can be told apart."""
    number = _number_type(x0, dx, x)
    x0, dx = _number("x0", x0, number), _number("dx", dx, number)
    if dx == 0:
        raise ValueError(f"dx = {dx} must not be zero")
    if number is float:
        if not math.isfinite(end := x0 + (n - 1) * dx):
            raise OverflowError(f"the last node overflows for dx = {dx}")
        if abs(dx) / steps <= max(math.ulp(x0), math.ulp(end)):
            raise ValueError(f"the grid x0 = {x0}, dx = {dx} collapses in "
                             "floats; use a larger dx, or shift x toward 0")
    return x0, dx


def _position(x0: Any, dx: Any, y: Any, x: Any) -> Any:
    """Return x in steps from x0, if no more than rounding puts it outside."""
    if (type(y) is list and type(x) is float  # shortcut for a safe grid
            and type(x0) in (float, int) and type(dx) in (float, int)
            and 1e-99 < abs(dx) < 1e99 and abs(x0) < 1e12 * abs(dx)
            and 0 <= (position := (x - x0) / dx) < len(y) - 1):
        return position
    x0, dx = _check_grid(x0, dx, n := _length(y, 2), 1, x)
    low, high = sorted([x0, x0 + (n - 1) * dx])
    slack = 0.0
    if type(dx) is float:  # the rounding of the product and the sum
        slack = 4 * math.ulp((n - 1) * dx) + math.ulp(max(-low, high))
    with suppress(ValueError, OverflowError):
        x = _number("x", x, type(dx))
        if low - x <= slack and x - high <= slack:
            return type(dx)(min(max((x - x0) / dx, 0), n - 1))
    raise ValueError(f"x = {x} is outside the table's range, {low} to {high}")


def _length(y: Any, least: int) -> int:
    if hasattr(y, "keys"):
        raise TypeError("y is indexed by label; pass its values alone")
    if (isinstance(y, str) or not hasattr(y, "__getitem__")
            or getattr(y, "ndim", 1) != 1):
        raise TypeError(f"y = {reprlib.repr(y)} is not a flat sequence")
    if len(y) < least:
        raise ValueError(f"y has {len(y)} entries, but needs at least {least}")
    return len(y)


def _ends(y: Any, i: int, number: type[_Real]) -> Sequence[_Real]:
    """Return the entries at the two ends of interval i."""
    left, right = y[i], y[i + 1]
    if type(left) is type(right) is float and math.isfinite(left + right):
        return left, right
    return [_number(f"y[{k}]", y[k], number) for k in (i, i + 1)]


def _check_output(y: Any, n: int) -> float:
    """Check that y can take a table; return the magnitude that overflows."""
    _length(y, n)
    code, frozen = "O", not isinstance(y, MutableSequence)
    with suppress(TypeError, ValueError):  # array.array and NumPy can tell
        code, frozen = memoryview(y).format, memoryview(y).readonly
    if not re.fullmatch("[@=<>!]?[efdgO]", code):  # floats, or objects
        raise TypeError("y is not of a float type, and could truncate y*")
    if frozen:
        raise TypeError("y is read-only; pass a mutable copy, such as list(y)")
    narrow = {"e": 65520, "f": 2**128 - 2**103, "O": math.inf}  # half, single
    return narrow.get(code[-1], _LARGEST)


def _store(table: list[Any], y: Any, capacity: float) -> Any:
    if max(sizes := list(map(abs, table))) >= capacity:
        raise OverflowError(f"y[{sizes.index(max(sizes))}] would overflow")
    for i, value in enumerate(table):
        y[i] = value
    return y


def _in_range(what: str, results: list[Any]) -> list[Any]:
    if not all(abs(result) < math.inf for result in results):
        raise OverflowError(f"{what} overflows for f; scale f down")
    return results


def _check_status(status: int) -> None:
    if status:  # Eq. (8) is diagonally dominant, and so never singular
        raise ArithmeticError(f"simq is at fault: it returned status {status}")


def _checked(f: Any, x0: _Real, dx: _Real, n: int) -> _Function:
    """Return an f that gives a finite number, or says where it failed."""
    if not callable(f):
        raise TypeError(f"f = {reprlib.repr(f)} is not callable")

    def checked(x: Any) -> Any:
        try:
            if type(value := f(x)) is float and math.isfinite(value):
                return value
        except (TypeError, ValueError, ArithmeticError) as error:
            kind = next((kind for kind in (TypeError, OverflowError)
                         if isinstance(error, kind)), ValueError)
            raise kind(f"f failed ({_in_words(error)}) {at(x)}") from error
        try:
            return _number("f(x)", value, type(dx))
        except (TypeError, ValueError, OverflowError) as error:
            raise type(error)(f"{error} {at(x)}") from None

    def at(x: Any) -> str:
        """Blame rounding if x is the last node, ragged, and only just bad."""
        with suppress(Exception):
            back = math.copysign(4 * math.ulp(abs(x0) + abs(x)), dx)
            if (type(x) is float and float(f"{x:.12g}") != x
                    and x == x0 + (n - 1) * dx and math.isfinite(f(x - back))):
                return f"at x = {x}{_HINT}"
        return f"at x = {x}"
    return checked


def _in_words(error: BaseException) -> str:
    if isinstance(error, (RecursionError, MemoryError)):
        return "too deep a nesting, or too little memory"
    words = re.sub(r"^\(34, .*", "a result is too large", str(error)).split()
    return " ".join(words if words[1:] else [type(error).__name__, *words])


# ------------------------------ TESTDRIVE ------------------------------

def _testdrive(args: argparse.Namespace) -> tuple[list[str], list[str]]:
    """Build and measure both tables; return the output and the warnings."""
    demo, x0, n = args.function == "x^2", args.x0, args.n
    f = (lambda x: x * x) if demo else _find_function(args.function)
    dx: Any = args.dx if args.x1 is None else grid_step(x0, args.x1, n)
    with _step("building the table"):
        ys = lint1d(x0, dx, n, f, panels=args.panels)
        xs = [x0 + i * dx for i in range(n)]
        fs = list(map(_checked(f, x0, dx, n), xs))
    with _step("measuring the errors"):
        plain, fitted = error_stats(x0, dx, fs, f), error_stats(x0, dx, ys, f)
    slope = max(map(abs, map(sub, ys, ys[1:]))) / abs(dx)
    rounding = ((15 + args.panels) * math.ulp(max(map(abs, ys)))  # in the sums
                + 16 * slope * math.ulp(max(map(abs, xs))))  # and in x

    if demo:  # y* = x^2 - dx^2/6, with errors dx^4/30 and dx^4/180
        misses = [y - (x*x - dx*dx / 6) for x, y in zip(xs, ys)]
        misses.append(math.sqrt(plain.mse) - dx*dx / math.sqrt(30))
        misses.append(math.sqrt(fitted.mse) - dx*dx / math.sqrt(180))
        if max(map(abs, misses)) > rounding + 1e-9 * dx*dx:
            raise ValueError("the result misses the article's")
    verdict, warnings = "Both tables are exact but for rounding.", []
    if max(plain.worst, fitted.worst) > rounding:
        if fitted.mse < sys.float_info.min:
            raise ValueError("the error is too small to square; scale f up")
        gain = plain.mse / fitted.mse
        verdict = (f"Gain: a factor of {gain:.2f} in mean square error, "
                   f"{math.sqrt(gain):.2f} in rms error.")
        if gain <= 1 + 1e-9:
            warnings = ["the y* table is no better than the plain one"]
        warnings += _try_more_panels(x0, dx, n, f, args.panels, fitted.mse)
    notes = list(_shape_notes(xs, fs, ys, rounding))

    if args.format == "csv":
        rows = map("{},{},{}".format, xs, fs, ys)
        return ["x,f,y_star", *rows], warnings + notes
    if args.format == "c":
        return _c(args.function, args.name, x0, dx, ys), warnings + notes
    notes += ["This matches the article."] if demo else []
    return [f"f(x) = {args.function}, x0 = {x0}, dx = {dx}, n = {n}\n",
            *_report(xs, fs, ys, plain, fitted, rounding), "", verdict,
            *notes], warnings


def _try_more_panels(x0: float, dx: float, n: int, f: _Function, panels: int,
                     mse: _Real) -> Iterator[str]:
    """Speak up if eight times the panels would cut the error by over 10%."""
    more = min(8 * panels, _MAX_PANELS)
    try:
        with _step(f"trying {more} panels"):
            finer = error_stats(x0, dx, lint1d(x0, dx, n, f, panels=more), f)
        if (less := finer.mse) < 0.9 * mse:
            yield (f"--panels {more} would cut the mean square error by "
                   f"{1 - less / mse:.0%}, a factor of {mse / less:.2f}")
    except Exception as error:
        yield f"cannot tell if more panels would help: {_in_words(error)}"


def _shape_notes(xs: list[float], fs: list[float], ys: list[float],
                 rounding: float) -> Iterator[str]:
    if min(ys) < min(fs) - rounding or max(ys) > max(fs) + rounding:
        yield (f"y* leaves the range of f's samples: {min(ys):.10g} to "
               f"{max(ys):.10g}, against {min(fs):.10g} to {max(fs):.10g}.")
    sign = (fs[0] < fs[-1]) - (fs[0] > fs[-1])
    if (fs == sorted(fs, reverse=sign < 0)
            and any(sign * fall > rounding for fall in map(sub, ys, ys[1:]))):
        yield "y* is not monotonic, unlike f's samples: it cannot be inverted."


def _report(xs: list[float], fs: list[float], ys: list[float],
            plain: Any, fitted: Any, rounding: float) -> Iterator[str]:
    columns = [["x", *(f"{x:.12g}" for x in xs)]]
    for title, values in [("f(x)", fs), ("y*", ys),
                          ("y* - f(x)", list(map(sub, ys, fs)))]:
        style = ".6f" if 0.01 <= max(map(abs, values)) < 1e9 else ".6e"
        columns.append([title, *(format(value, style) for value in values)])
    widths = [max(map(len, column)) for column in columns]
    yield from ("   ".join(map(str.rjust, r, widths)) for r in zip(*columns))
    yield f"\nerror{'bias':>15}{'mean square':>15}{'rms':>15}{'largest':>15}"
    for table, (bias, mse, worst) in ("plain", plain), ("y*", fitted):
        figures = 0 if abs(bias) <= rounding else bias, mse, mse**0.5, worst
        yield f"{table:5}" + "".join(f"{figure:15.6g}" for figure in figures)


def _c(f: str, name: str, x0: float, dx: float, ys: list[float]) -> list[str]:
    f = " ".join(f.split()).replace("*/", "* /").replace("/*", "/ *")
    return [f"/* Least-squares table of {f}, at {name}_x0 + i*{name}_dx. */",
            f"static const double {name}_x0 = {x0!r};",
            f"static const double {name}_dx = {dx!r};",
            f"static const int {name}_n = {len(ys)};",
            f"static const double {name}[] = {{",
            *(f"    {y!r}," for y in ys), "};"]


@contextmanager
def _step(doing: str) -> Iterator[None]:
    """Name the step on a terminal, if it lasts for half a second."""
    timer = threading.Timer(0.5, sys.stderr.write, [f"lint1d: {doing}...\n"])
    if sys.stderr.isatty():
        timer.start()
    try:
        yield
    finally:
        timer.cancel()


def _on_ints(function: Callable[..., Any], *args: float) -> Any:
    """Call factorial or its like, whose arguments are small whole numbers."""
    if any(abs(arg) > 100_000 for arg in args):  # or it might never end
        raise ValueError(f"{function.__name__} takes numbers up to 100,000")
    return function(*(int(arg) if arg % 1 == 0 else arg for arg in args))


_ON_INTS = "comb", "factorial", "gcd", "isqrt", "lcm", "ldexp", "perm"
_NAMES = {name: partial(_on_ints, value) if name in _ON_INTS else value
          for name, value in vars(math).items() if name[0] != "_"}
_SYNTAX = (ast.Expression, ast.Constant, ast.Name, ast.Load, ast.Call,
           ast.UnaryOp, ast.UAdd, ast.USub, ast.BinOp, ast.Add, ast.Sub,
           ast.Mult, ast.Div, ast.FloorDiv, ast.Mod, ast.Pow, ast.IfExp,
           ast.Compare, ast.Eq, ast.NotEq, ast.Lt, ast.LtE, ast.Gt, ast.GtE)


def _formula(text: str, **variables: None) -> _Function:
    """Compile a formula, if it holds only arithmetic and known names."""
    names = dict(_NAMES, abs=abs, min=min, max=max, **variables)
    text = re.sub(r"\bmath\.(?=[a-z])", "", text).replace("^", "**").strip()
    tree = ast.parse(f"{text}(x)" if callable(names.get(text)) else text,
                     "formula", "eval")
    called = {n.func for n in ast.walk(tree) if isinstance(n, ast.Call)}
    for node in ast.walk(tree):
        name, value = getattr(node, "id", ""), getattr(node, "value", 0)
        parts = node, getattr(node, "op", node), *getattr(node, "ops", [])
        if (not all(isinstance(part, _SYNTAX) for part in parts)
                or type(value) not in (int, float)):
            raise ValueError(f"{ast.unparse(node):.40} is not allowed")
        if name and name not in names:
            raise ValueError(f"the name {name} is unknown")
        if (node in called) != callable(names.get(name)):
            fault = "is no function" if node in called else "needs an argument"
            raise ValueError(f"{ast.unparse(node):.40} {fault}")
        if isinstance(node, ast.Constant):
            node.value = float(value)
        if isinstance(node, ast.BinOp):  # floor(x) or x > 0 would be an int
            node.left = ast.BinOp(node.left, ast.Mult(), ast.Constant(1.0))
    code = compile(ast.fix_missing_locations(tree), "formula", "eval")
    return lambda x: eval(code, names, {"x": x})


def _find_function(text: str) -> Any:
    try:
        if ":" not in text and not re.fullmatch(r"(?!\d)\w+(\.\w+)+", text):
            return _formula(text, x=None)
        sys.path.insert(0, os.getcwd())  # an installed command lacks this
        return pkgutil.resolve_name(text)
    except (Exception, SystemExit) as error:  # importing runs the user's code
        raise ValueError(f"cannot load {text[:40]!r}: {_in_words(error)}"
                         "; give a formula such as 0.5*sin(x), or mymodule:f")


def _read_number(text: str) -> float:
    with suppress(ValueError):
        return float(text)
    try:
        if re.search(r"\d,\d", text):  # log(2,5) would be read as log(2, 5)
            raise ValueError("a decimal takes a point, not a comma")
        return float(_formula(text)(None))
    except Exception as error:
        raise argparse.ArgumentTypeError(
            f"{_in_words(error)}; give a number such as 0.5, 1/16 or -pi/2")


def _read_name(text: str) -> str:
    keywords = """asm auto bool break case char const continue default do
        double else enum extern false float for goto if inline int long
        register restrict return short signed sizeof static struct switch
        true typedef typeof union unsigned void volatile while""".split()
    if text in keywords or not re.fullmatch(r"(?!\d|_[A-Z])\w+", text, re.A):
        raise argparse.ArgumentTypeError(f"{text!r} is no C identifier")
    return text


def _parse(words: list[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="lint1d", usage=argparse.SUPPRESS, allow_abbrev=False,
        formatter_class=argparse.RawTextHelpFormatter,
        description="Build a least-squares lookup table, and compare it with "
                    "the plain one.\nThe (defaults) are the article's demo.",
        epilog="example:\n  lint1d sin --x0 0 --x1 pi/2 -n 17")
    add = parser.add_argument
    either = parser.add_mutually_exclusive_group().add_argument
    add("function", nargs="?", default="x^2", type=str.strip,
        help='a formula such as "1/(1+x^2)", or mymodule:f (x^2)')
    add("--x0", type=_read_number, default=-10.0, help="first node (-10)")
    either("--dx", type=_read_number, default=1.0, help="step (1)")
    either("--x1", type=_read_number, help="last node, in place of --dx")
    add("-n", type=int, default=21, help="number of entries (21)")
    add("--panels", type=int, default=1, help="Simpson panels (1)")
    add("--format", choices=["report", "csv", "c"], default="report",
        help="what to print (report)")
    add("--name", type=_read_name, default="table", help="name in C (table)")
    # A space in front keeps argparse from taking -pi/2 for an option.
    return parser.parse_args([re.sub(r"^-(?!-|h$|n(?![a-z]))", " -", word)
                              for word in words])


def _main() -> None:
    """Run the article's demo, or the same on the user's function."""
    args = _parse(sys.argv[1:])
    try:
        with redirect_stdout(sys.stderr):  # in case the user's code prints
            lines, warnings = _testdrive(args)
    except (TypeError, ValueError, ArithmeticError) as error:
        untrue = "" if args.x1 is None else _HINT  # no node passes --x1
        sys.exit(f"lint1d: error: {error}".removesuffix(untrue))
    except (Exception, SystemExit) as error:
        sys.exit(f"lint1d: error: {args.function} failed: {_in_words(error)}")
    try:
        print(*lines, sep="\n", flush=True)
    except OSError as error:
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # silence the exit flush
        if not isinstance(error, BrokenPipeError):  # as after "| head"
            sys.exit(f"lint1d: error: cannot write the table: {error}")
    for warning in warnings:
        print("lint1d: warning:", warning, file=sys.stderr)


if __name__ == "__main__":
    _main()
