"""Listing 1: lookup tables for more accurate linear interpolation.

A port of John Forkosh's "More Accurate Linear Interpolation For Table
Lookup Algorithms".  A table that holds least-squares values y* in place
of f(x) has about a sixth of the mean square error, and is looked up in
the same way.  Equation numbers are those of the article's prose.

    lint1d              build the table of y*
    coefficient_matrix  the matrix of Eq. (8)
    constants           the right-hand side of Eq. (8)
    interpolate         look up x in a table
    error_stats         measure a table against f

>>> def f(x): return x * x
>>> y = lint1d(-10, 1, 21, f)
>>> round(interpolate(-10, 1, y, 2.5), 4)  # f gives 6.25, a plain table 6.5
6.3333

Ints and floats give floats.  With a Fraction as x0 or dx, and no float
in the input or from f, the same code is exact:

>>> x0, dx = Fraction(0), Fraction(1)
>>> y = lint1d(x0, dx, 3, f)
>>> print(*y)
-1/6 5/6 23/6
>>> print(error_stats(x0, dx, y, f).mse)
1/180

Bad input raises TypeError, ValueError or OverflowError, and changes
nothing.  Run "python lint1d.py" for the article's demo, or add --help.
"""

from __future__ import annotations

import argparse
import math
import os
import pkgutil
import reprlib
import sys
from collections.abc import Callable, Iterator
from contextlib import redirect_stdout
from fractions import Fraction
from operator import mul, sub
from typing import Any, NamedTuple

from simq import (_arithmetic, _Array, _check_writable, _integer,
                  _is_sequence, _Real, _real, _store, simq)

__all__ = ["lint1d", "coefficient_matrix", "constants", "interpolate",
           "error_stats", "ErrorStats"]

_MAX_N = 1_048_577  # 2**20 intervals
_MAX_DENSE = 4097  # a matrix of 128 MiB
_MAX_PANELS = 4096


def lint1d(x0: _Real, dx: _Real, n: int, f: Callable[[Any], Any],
           y: _Array = None, *, panels: int = 1) -> _Array:
    """Return the table of y* for f at the n nodes x0 + i*dx: Eq. (8).

    x0      The first node.
    dx      The step, positive or negative.
    n       The number of entries: 2 to 1,048,577, or to 4097 in Fractions.
    f       The function.  It is called once at each node and midpoint.
    y       A list or float array whose first n entries take the table.
            It is returned; without it, the result is a new list.
    panels  Simpson panels in each interval, 1 (the article) to 4096.  Use
            more for a rough f, which is called 2*panels*(n - 1) + 1 times.
    """
    n = _check_table(x0, dx, n, f, y, panels)
    if n > _MAX_DENSE:
        b = _solve_in_blocks(constants(x0, dx, n, f, panels=panels))
    else:
        a = coefficient_matrix(n)  # 1. Set up the matrix.
        b = constants(x0, dx, n, f, panels=panels)  # 2. Fill in the constants.
        simq(a, b, n)  # 3. Solve.  Eq. (8) is never singular.
    if y is None:
        return b
    _store("y", y, b)
    return y


def coefficient_matrix(n: int) -> list[int]:
    """Return the n*n matrix of Eq. (8), flat, for n from 2 to 4097.

    Its entries are ints, so that simq follows the type of the constants.

    >>> coefficient_matrix(3)
    [2, 1, 0, 1, 4, 1, 0, 1, 2]
    """
    n = _integer("n", n, 2, _MAX_DENSE)
    a = [0] * (n * n)
    for i in range(n - 1):  # Eq. (4): each interval ties two entries
        j = i + 1
        a[i + i*n] += 2  # Eq. (5), times 3
        a[j + j*n] += 2
        a[i + j*n] = a[j + i*n] = 1
    return a


def constants(x0: _Real, dx: _Real, n: int, f: Callable[[Any], Any], *,
              panels: int = 1) -> list[_Real]:
    """Return the right-hand side of Eq. (8); the arguments are lint1d's.

    >>> constants(0, 1, 3, lambda x: x * x)
    [0.5, 7.0, 8.5]
    """
    x0, dx, n, steps = _check_fit(x0, dx, n, f, panels)
    number = type(dx)

    # Eq. (6), times 3: Simpson's weights, times a ramp across the interval.
    # One panel gives the article's weights, 0, 2, 1 and 1, 2, 0.
    simpson = [1] + [4, 2] * (steps // 2 - 1) + [4, 1]
    rising = [number(2 * w * k) / steps**2 for k, w in enumerate(simpson)]
    falling = rising[::-1]

    b = [number(0)] * n
    for i, (_, values) in enumerate(_intervals(x0, dx, n, f, steps)):
        b[i] += sum(map(mul, falling, values))  # Eq. (4): an interval adds
        b[i + 1] += sum(map(mul, rising, values))  # to the rows of its ends
    _check_overflow("Eq. (8)", x0, dx, f, b)
    return b


def _solve_in_blocks(b: list[_Real]) -> list[_Real]:
    """Solve an Eq. (8) that is too large to hold, in overlapping blocks.

    An entry's influence falls by 2 - sqrt(3) = 0.27 a node, so the error
    of cutting the system is below rounding 32 nodes from the cut.
    """
    n, middle, overlap = len(b), 256, 32
    y: list[_Real] = []
    for first in range(0, n, middle):
        start, stop = max(first - overlap, 0), min(first + middle + overlap, n)
        a, block = coefficient_matrix(stop - start), b[start:stop]
        a[0] = 2 if start == 0 else 4  # a cut is not an end of the table
        a[-1] = 2 if stop == n else 4
        simq(a, block, len(block))
        y += block[first - start:][:middle]
    return y


def interpolate(x0: _Real, dx: _Real, y: _Array, x: _Real) -> _Real:
    """Look up x in the table y, plain or y*: the article's u(x).

    All of y is the table, and x must lie within it, give or take rounding.

    >>> interpolate(0, 2, [0, 10, 40], 3)
    25.0
    """
    n = _table_length(y)
    x0, dx, x = _check_lookup(x0, dx, n, x)
    number = type(dx)

    position = min(max((x - x0) / dx, number(0)), number(n - 1))
    i = min(int(position), n - 2)
    t = position - i
    return (1 - t) * _entry(y, i, number) + t * _entry(y, i + 1, number)


class ErrorStats(NamedTuple):
    """The error u - f of a table, over its whole range."""

    bias: _Real  # the mean of u - f
    mse: _Real  # the mean square error: Eq. (1), averaged over the intervals
    worst: _Real  # the largest |u - f| at the points sampled


def error_stats(x0: _Real, dx: _Real, y: _Array,
                f: Callable[[Any], Any]) -> ErrorStats:
    """Measure the table y, plain or y*, against f.

    To be independent of the fit, this uses Boole's rule, which is exact
    for quartics, on points of its own: 1020 steps in each interval of a
    short table, falling to 44 in a long one.  It misses what is narrower.

    >>> print(*error_stats(Fraction(0), 1, [0, 1, 4], lambda x: x * x))
    1/6 1/30 1/4
    """
    n = _table_length(y)
    x0, dx = _in_one_type(x0=x0, dx=dx)
    groups = min(max(16_000 // (n - 1), 11), 255)  # of 4 steps each
    _check_grid(x0, dx, n, 4 * groups)
    _check_callable(f)
    number = type(dx)

    boole = [7] + [32, 12, 32, 14] * (groups - 1) + [32, 12, 32, 7]
    weights = [number(w) / (90 * groups * (n - 1)) for w in boole]
    bias = mse = worst = number(0)
    for i, (xs, values) in enumerate(_intervals(x0, dx, n, f, 4 * groups)):
        left, right = _entry(y, i, number), _entry(y, i + 1, number)
        us = (left + (right - left) * ((x - x0) / dx - i) for x in xs)
        errors = list(map(sub, us, values))
        bias += sum(map(mul, weights, errors))
        mse += sum(map(mul, weights, map(mul, errors, errors)))  # Eq. (1)
        worst = max(worst, *map(abs, errors))
    _check_overflow("the error of y", x0, dx, f, [bias, mse, worst])
    return ErrorStats(bias, mse, type(mse)(worst))


def _intervals(x0: _Real, dx: _Real, n: int, f: Callable[[Any], Any],
               steps: int) -> Iterator[tuple[list[_Real], list[_Real]]]:
    """Yield x and f(x) at steps + 1 points across each interval in turn."""
    number = type(dx)
    offsets = [number(k) / steps for k in range(1, steps + 1)]
    end = x0 + (n - 1) * dx
    xs, values = [x0], [_call(f, x0, end)]
    for i in range(n - 1):
        xs, values = xs[-1:], values[-1:]  # the node is already known
        for t in offsets:
            x = x0 + (i + t) * dx
            xs.append(x)
            values.append(_call(f, x, end))
        yield xs, values


# ------------------------------- Checks --------------------------------

def _check_table(x0: _Real, dx: _Real, n: int, f: object, y: _Array,
                 panels: int) -> int:
    """Check lint1d's arguments before any work; return n as an int."""
    x0, dx, n, _ = _check_fit(x0, dx, n, f, panels)
    if n > _MAX_DENSE and isinstance(dx, Fraction):
        raise ValueError(f"n = {n} is above {_MAX_DENSE}, the limit for exact "
                         "Fractions; give x0 and dx as floats")
    if y is not None:
        _check_writable("y", y)
        if len(y) < n:
            raise ValueError(f"y has {len(y)} entries, but n = {n} needs {n}")
    return n


def _check_fit(x0: _Real, dx: _Real, n: int, f: object,
               panels: int) -> tuple[_Real, _Real, int, int]:
    """Return x0, dx, n and the steps in an interval, as built-in numbers."""
    n = _integer("n", n, 2, _MAX_N)
    steps = 2 * _integer("panels", panels, 1, _MAX_PANELS)
    x0, dx = _in_one_type(x0=x0, dx=dx)
    _check_grid(x0, dx, n, steps)
    _check_callable(f)
    return x0, dx, n, steps


def _check_grid(x0: _Real, dx: _Real, n: int, steps: int) -> None:
    """Check that the points, `steps` to an interval, are finite and apart."""
    if dx == 0:
        raise ValueError(f"dx = {dx} must not be zero")
    if isinstance(dx, float):
        end = x0 + (n - 1) * dx
        if not math.isfinite(end):
            raise OverflowError(f"the last node overflows for x0 = {x0}, "
                                f"dx = {dx}, n = {n}")
        if abs(dx) / steps <= max(math.ulp(x0), math.ulp(end)):
            raise ValueError(
                f"the grid x0 = {x0}, dx = {dx} collapses: floats cannot "
                f"resolve steps of {dx / steps} there; use a larger dx, or "
                "shift x toward 0")


def _check_lookup(x0: _Real, dx: _Real, n: int, x: _Real) -> list[_Real]:
    """Check that x is in the table; return x0, dx and x in one type."""
    try:
        x0, dx, x = _in_one_type(x0=x0, dx=dx, x=x)
        finite = True
    except (ValueError, OverflowError):  # if x is at fault, give the range
        x0, dx = _in_one_type(x0=x0, dx=dx)
        finite = False
    _check_grid(x0, dx, n, 1)
    span = (n - 1) * dx
    low, high = sorted([x0, x0 + span])
    slack = 0.0
    if isinstance(span, float):  # the rounding of the product and the sum
        slack = 4 * math.ulp(span) + max(math.ulp(low), math.ulp(high))
    if not finite or low - x > slack or x - high > slack:
        raise ValueError(f"x = {x} is outside the table's range, "
                         f"{low} to {high}")
    return [x0, dx, x]


def _check_callable(f: object) -> None:
    if not callable(f):
        raise TypeError(f"f = {reprlib.repr(f)} is not callable; pass the "
                        "function itself, such as math.sin")


def _check_overflow(what: str, x0: _Real, dx: _Real, f: object,
                    results: list[_Real]) -> None:
    if not all(math.isfinite(r) for r in results if isinstance(r, float)):
        raise OverflowError(f"{what} overflows for f = {f!r} on the grid "
                            f"x0 = {x0}, dx = {dx}; scale f down")


def _table_length(y: _Array) -> int:
    """Return the length of a table that is only to be read."""
    if not _is_sequence(y):
        raise TypeError(f"y = {reprlib.repr(y)} must be a sequence of numbers")
    if len(y) < 2:
        raise ValueError(f"y = {y!r} must have at least 2 entries")
    return len(y)


def _entry(y: _Array, i: int, number: type[_Real]) -> _Real:
    return _convert(f"y[{i}]", y[i], number)


def _in_one_type(**arguments: Any) -> list[_Real]:
    """Return the arguments all as floats, or all as Fractions."""
    values = {name: _real(name, value) for name, value in arguments.items()}
    number = _arithmetic(set(map(type, values.values())))
    return [_convert(name, value, number) for name, value in values.items()]


def _convert(name: str, value: Any, number: type[_Real]) -> _Real:
    """Return the value as a `number`; a float stays one, being inexact."""
    real = _real(name, value)
    try:
        return real if isinstance(real, float) else number(real)
    except OverflowError:
        raise OverflowError(f"{name} = {reprlib.repr(real)} is too large "
                            "for a float") from None


def _call(f: Callable[[Any], Any], x: _Real, end: _Real) -> _Real:
    """Return f(x), or raise an error that says where f failed."""
    try:
        value = f(x)
    except (TypeError, ValueError, ArithmeticError) as error:
        kind = next((kind for kind in (TypeError, OverflowError)
                     if isinstance(error, kind)), ValueError)
        raise kind(f"f raised {error!r} {_where(x, end)}") from error
    if type(value) is float and math.isfinite(value):  # the usual case
        return value
    try:
        return _convert("f(x)", value, type(x))
    except (TypeError, ValueError, OverflowError) as error:
        raise type(error)(f"{error} {_where(x, end)}") from None


def _where(x: _Real, end: _Real) -> str:
    if x == end and isinstance(x, float):
        return (f"at x = {x}, the last node; x0 + (n-1)*dx may have rounded "
                "past the end of f's domain")
    return f"at x = {x}"


# ------------------------------ TESTDRIVE ------------------------------

class _Trial(NamedTuple):
    """The plain and the y* table of one function, and their errors."""

    dx: float
    xs: list[float]
    fs: list[_Real]
    ys: list[float]
    plain: ErrorStats
    fitted: ErrorStats
    rounding: float  # differences in y up to this size mean nothing
    gain: float | None  # None if neither table errs by more than rounding


def _try_function(x0: float, dx: float, n: int, f: Callable[[Any], Any],
                  panels: int) -> _Trial:
    """Build both tables and measure them."""
    ys = lint1d(x0, dx, n, f, panels=panels)
    xs = [x0 + i * dx for i in range(n)]
    fs = [_call(f, x, xs[-1]) for x in xs]
    plain, fitted = error_stats(x0, dx, fs, f), error_stats(x0, dx, ys, f)

    slope = max(abs(left - right) for left, right in zip(ys, ys[1:])) / abs(dx)
    rounding = 16 * (math.ulp(max(map(abs, ys)))
                     + slope * math.ulp(max(map(abs, xs))))
    gain = None
    if max(plain.worst, fitted.worst) > rounding:
        if fitted.mse < sys.float_info.min:
            raise ValueError(f"an error of {fitted.worst:.3g} is too small "
                             "to square in floats; scale f up")
        gain = float(plain.mse / fitted.mse)
    return _Trial(dx, xs, fs, ys, plain, fitted, rounding, gain)


def _report(name: str, trial: _Trial) -> Iterator[str]:
    """Yield the lines of the report: tables, errors, gain."""
    dx, xs, fs, ys, plain, fitted, rounding, gain = trial
    columns = [["x", *(f"{x:.12g}" for x in xs)],
               _column("f(x)", fs), _column("y*", ys),
               _column("y* - f(x)", [y - fx for y, fx in zip(ys, fs)])]
    widths = [max(map(len, column)) for column in columns]
    yield f"f(x) = {name}, x0 = {xs[0]}, dx = {dx}, n = {len(xs)}\n"
    for row in zip(*columns):
        yield "   ".join(map(str.rjust, row, widths))

    titles = "bias", "mean square", "rms", "largest"
    yield "\nerror" + "".join(f"{title:>15}" for title in titles)
    for table, (bias, mse, worst) in ("plain", plain), ("y*", fitted):
        figures = bias, mse, math.sqrt(mse), worst
        yield f"{table:5}" + "".join(f"{figure:15.6g}" for figure in figures)

    if gain is None:
        yield "\nBoth tables are exact but for rounding."
    else:
        yield (f"\nGain: a factor of {gain:.2f} in mean square error, "
               f"{math.sqrt(gain):.2f} in rms error.")
    if min(ys) < min(fs) - rounding or max(ys) > max(fs) + rounding:
        yield (f"y* leaves the range of f's samples: {min(ys):.10g} to "
               f"{max(ys):.10g}, against {min(fs):.10g} to {max(fs):.10g}.")


def _column(title: str, values: list[Any]) -> list[str]:
    """Format numbers alike, so that their decimal points line up."""
    style = ".6f" if 0.01 <= max(map(abs, values)) < 1e9 else ".6e"
    return [title, *(format(value, style) for value in values)]


def _csv(name: str, trial: _Trial) -> Iterator[str]:
    yield "x,f,y_star"
    for row in zip(trial.xs, trial.fs, trial.ys):
        yield ",".join(map(repr, row))


def _c(name: str, trial: _Trial) -> Iterator[str]:
    yield f"/* Least-squares table of {name}, at table_x0 + i*table_dx. */"
    yield f"static const double table_x0 = {trial.xs[0]!r};"
    yield f"static const double table_dx = {trial.dx!r};"
    yield f"static const int table_n = {len(trial.ys)};"
    yield "static const double table[] = {"
    yield from (f"    {y!r}," for y in trial.ys)
    yield "};"


_FORMATS = {"report": _report, "csv": _csv, "c": _c}


def _parse(words: list[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="lint1d", usage="%(prog)s [function] [options]",
        allow_abbrev=False, formatter_class=argparse.RawTextHelpFormatter,
        description="Build a least-squares lookup table, and compare it with "
                    "the plain one.\nThe defaults are the article's demo.",
        epilog="example:\n  lint1d math.sin --x0 0 --x1 3.14 -n 17")
    add = parser.add_argument
    add("function", nargs="?", help="a dotted name or module:name, also from "
        "this folder\n(default: x^2)")
    add("--x0", type=float, default=-10.0, help="first node (default: -10)")
    either = parser.add_mutually_exclusive_group().add_argument
    either("--dx", type=float, default=1.0, help="step (default: 1)")
    either("--x1", type=float, help="last node, in place of --dx")
    add("-n", type=int, default=21, help="number of entries (default: 21)")
    add("--panels", type=int, default=1,
        help="Simpson panels in each interval (default: 1)")
    add("--format", choices=_FORMATS, default="report",
        help="what to print (default: report)")

    joined: list[str] = []  # argparse would take -1e-3 for an option
    for word in words:
        if joined and joined[-1] in ("--x0", "--dx", "--x1"):
            joined[-1] += "=" + word
        else:
            joined.append(word)
    return parser.parse_args(joined)


def _find_function(name: str) -> Any:
    sys.path.insert(0, os.getcwd())  # an installed command lacks this
    try:
        return pkgutil.resolve_name(name)
    except (Exception, SystemExit) as error:  # importing runs the user's code
        raise ValueError(f"cannot load {name!r}: {error!r}; give a name such "
                         "as math.sin or mymodule:f") from error


def _step_to(x0: float, x1: float, n: int) -> float:
    """Return the dx that takes n nodes from x0 to x1, and never past it."""
    if _real("x0", x0) == _real("x1", x1):
        raise ValueError(f"x1 = {x1} must differ from x0")
    dx = _real("x1 - x0", x1 - x0) / (_integer("n", n, 2, _MAX_N) - 1)
    while not min(x0, x1) <= x0 + (n - 1) * dx <= max(x0, x1):
        dx = math.nextafter(dx, 0)
    return float(dx)


def _matches_article(trial: _Trial) -> bool:
    """For x^2: y* = x^2 - dx^2/6, with errors dx^4/30 and dx^4/180."""
    dx, xs, _, ys, plain, fitted, rounding, _ = trial
    misses = [y - (x*x - dx*dx / 6) for x, y in zip(xs, ys)]
    misses.append(math.sqrt(plain.mse) - dx*dx / math.sqrt(30))
    misses.append(math.sqrt(fitted.mse) - dx*dx / math.sqrt(180))
    return all(abs(miss) <= rounding + 1e-9 * dx*dx for miss in misses)


def _main() -> int:
    """Run the article's demo, or the same on the user's function."""
    args = _parse(sys.argv[1:])
    demo = args.function is None
    name = "x^2" if demo else args.function
    try:
        with redirect_stdout(sys.stderr):  # in case the user's code prints
            f = (lambda x: x * x) if demo else _find_function(name)
            if args.x1 is not None:
                args.dx = _step_to(args.x0, args.x1, args.n)
            trial = _try_function(args.x0, args.dx, args.n, f, args.panels)
    except (TypeError, ValueError, OverflowError) as error:
        sys.exit(f"lint1d: error: {error}")
    except (Exception, SystemExit) as error:
        sys.exit(f"lint1d: error: {name} raised {error!r}")

    try:
        print("\n".join(_FORMATS[args.format](name, trial)), flush=True)
    except OSError as error:
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # silence the exit flush
        if not isinstance(error, BrokenPipeError):  # as after "| head"
            sys.exit(f"lint1d: error: cannot write the table: {error}")

    if trial.gain is not None and trial.gain <= 1 + 1e-9:
        print("lint1d: warning: the y* table is no better than the plain one "
              f"(gain {trial.gain:.2f}); try --panels above {args.panels}, "
              "or a finer grid", file=sys.stderr)
    if demo and not _matches_article(trial):
        sys.exit("lint1d: error: the result misses the known answer")
    return 0


if __name__ == "__main__":
    sys.exit(_main())
