"""Wrap the user's f, so that a failure says where it was and what to do."""

from __future__ import annotations

import math
from collections.abc import Callable

from lint1d import _float, _may_have_overshot

from ..errors import CommandError, in_words, shortened
from .grid import Grid, in_full

UsersFunction = Callable[[float], object]
Function = Callable[[float], float]  # it returns a finite float, or raises

_ROUNDING_HINT = ("x0 + (n-1)*dx may have rounded past the end of f's domain, "
                  "which --x1 prevents")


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
            elif _is_lone_inner_node(f, grid, x):
                message += ("; if f has a limit there, write VALUE if x == "
                            f"{in_full(x)} else ..., with that limit as "
                            "VALUE. That is no cure for a pole")
            elif remedies := _remedies_at_the_ends(f, grid, x):
                message += f"; {remedies}"
            raise CommandError(message) from error

    return blamed_f


def _rounding_may_explain(error: BaseException, grid: Grid, x: float) -> bool:
    """May f have failed because rounding put x outside its domain?"""
    if grid.stops_at_x1 or isinstance(error, OverflowError):
        return False
    return _may_have_overshot(grid.x0, grid.dx, grid.n, x)


def _is_lone_inner_node(f: UsersFunction, grid: Grid, x: float) -> bool:
    """Is x a node, with a node on each side at which f works?"""
    i = round((x - grid.x0) / grid.dx)
    if not (0 < i < grid.n - 1 and x == grid.node(i)):
        return False
    return all(_value(f, grid.node(k)) is not None for k in (i - 1, i + 1))


def _remedies_at_the_ends(f: UsersFunction, grid: Grid, x: float) -> str:
    """Return the ways round each end node at which f fails, if x is by one.

    Both ways stop at the next node.  Nearer to the end there may be a pole,
    beyond which f works again but means nothing.
    """
    end = grid.n - 1
    first = 0 if _value(f, grid.node(0)) is not None else 1
    last = end if _value(f, grid.node(end)) is not None else end - 1
    low, high = sorted([grid.node(first), grid.node(last)])
    if first >= last or low <= x <= high:
        return ""
    values = {i: _value(f, grid.node(i)) for i in (first, last)}
    if None in values.values():
        return ""

    clamp, held = "x", []
    for i in first, last:
        if i not in (0, end):
            node = grid.node(i)
            limit, side = ("max", "below") if node == low else ("min", "above")
            clamp = f"{limit}({clamp}, {in_full(node)})"
            held.append(f"{values[i]:.4g} {side} x = {in_full(node)}")
    ends = "that end" if len(held) == 1 else "both ends, as f fails at each,"
    return (f"leave out {ends} with {grid.options_for(first, last)}, or write "
            f"{clamp} for x, so that the table holds about "
            + " and ".join(held))


def _value(f: UsersFunction, x: float) -> float | None:
    """Return f(x), or None if f fails there."""
    try:
        return _float("f(x)", f(x))
    except (Exception, SystemExit):
        return None
