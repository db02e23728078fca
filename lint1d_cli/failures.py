"""Define the errors that are reported in one line, and say where f failed.

Any other exception is a bug in the command, and ends in a traceback.
"""

from __future__ import annotations

import math
from collections.abc import Callable

from lint1d import _float, _in_words, _may_have_overshot

from .grid import Grid, as_printed

UsersFunction = Callable[[float], object]
Function = Callable[[float], float]  # it returns a finite float, or raises


class CommandError(Exception):
    """A failure in the command's own words, which lint1d() does not catch."""


# The last three are what the library raises for bad input.
FAILURES = (CommandError, TypeError, ValueError, ArithmeticError)

_LONGEST_QUOTE = 60  # characters: room for a path, but not for a huge formula

_ROUNDING_HINT = ("x0 + (n-1)*dx may have rounded past the end of f's domain, "
                  "which --x1 prevents")

# A clamp is advised this share of a step inside the end node, so that it
# changes f in very little of the table.
_CLAMP_MARGIN = 0.001


def shortened(text: str) -> str:
    """Return as much of what the user typed as fits in a message."""
    return " ".join(text.splitlines())[:_LONGEST_QUOTE]


def in_words(error: BaseException) -> str:
    """Return what an exception says, as one line that can stand alone."""
    if isinstance(error, (RecursionError, MemoryError)):  # as from the parser
        return "too deep a nesting, or too little memory"
    return _in_words(error)


def with_blame(f: UsersFunction, name: str, grid: Grid) -> Function:
    """Return an f that gives a finite float, or says where it failed."""
    def blamed_f(x: float) -> float:
        try:
            value = f(x)
            if type(value) is float and math.isfinite(value):  # the usual case
                return value
            return _float("f(x)", value)
        except (Exception, SystemExit) as error:
            message = (f"{shortened(name)} failed: {in_words(error)} "
                       f"at x = {x}")
            if _rounding_may_explain(error, grid, x):
                message += f"; {_ROUNDING_HINT}"
            elif remedies := _remedies_at_an_end(f, grid, x):
                message += "; " + ", or ".join(remedies)
            raise CommandError(message) from error

    return blamed_f


def _rounding_may_explain(error: BaseException, grid: Grid, x: float) -> bool:
    """May f have failed because rounding put x outside its domain?"""
    if grid.stops_at_x1 or isinstance(error, OverflowError):
        return False
    return _may_have_overshot(grid.x0, grid.dx, grid.n, x)


def _remedies_at_an_end(f: UsersFunction, grid: Grid, x: float) -> list[str]:
    """If x is an end node, return the ways round it at which f does work."""
    last = grid.n - 1
    if x == grid.node(0):
        inward = grid.dx
        neighbour = grid.node(1)
        shorter = f"start at the next node with {grid.options_for(1, last)}"
    elif x == grid.node(last):
        inward = -grid.dx
        neighbour = grid.node(last - 1)
        shorter = f"stop a node sooner with {grid.options_for(0, last - 1)}"
    else:
        return []

    remedies = []
    if grid.n > 2 and _works_at(f, neighbour):
        remedies.append(shorter)
    inside = as_printed(x + _CLAMP_MARGIN * inward)
    if _works_at(f, float(inside)):
        clamp = "max" if inward > 0 else "min"
        remedies.append(f"clamp x by writing {clamp}(x, {inside}) for it")
    return remedies


def _works_at(f: UsersFunction, x: float) -> bool:
    try:
        _float("f(x)", f(x))
    except (Exception, SystemExit):
        return False
    return True
