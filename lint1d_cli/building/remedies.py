"""Say what to do about a point at which f fails."""

from __future__ import annotations

from lint1d import _may_have_overshot

from .checked_f import Function, FunctionError, value_at
from .grid import Grid, doubles, in_full
from .guards import Guard, advice_on
from .lone import MOST_GUARDS, guard_if_gap, guards_for
from .storage import DOUBLE

_ROUNDING_HINT = ("x0 + (n-1)*dx may have rounded past the end of f's domain, "
                  "which --x1 prevents")


def with_remedy(error: FunctionError, f: Function, grid: Grid,
                panels: int) -> str:
    """Return the error's message, and any way round it."""
    x, message = error.x, str(error)
    guard = guard_if_gap(f, grid, x)
    if guard is not None and guard.limit is not None:
        guards = [guard, *_other_guards(guard, f, grid, panels)]
        message = advice_on(guards[:MOST_GUARDS], first=message)
        remedies = _remedies_at_the_ends(f, grid, x)
        return f"{message}. Or {remedies}" if remedies else message
    if guard is not None and x not in (grid.x0, grid.node(grid.n - 1)):
        return advice_on([guard], first=message)
    if _rounding_may_explain(error, grid):
        return f"{message}; {_ROUNDING_HINT}"
    if remedies := _remedies_at_the_ends(f, grid, x):
        return f"{message}; {remedies}"
    return message


def _other_guards(first: Guard, f: Function, grid: Grid,
                  panels: int) -> list[Guard]:
    """Return the table's other guards, so that one rerun is enough."""
    guards = [first]
    steps = 2 * panels
    samples = doubles((grid.n - 1) * steps + 1)
    for k in range(len(samples)):
        x = grid.point(k, steps)
        limits = [guard.limit for guard in guards if guard.covers(x)]
        value = limits[0] if limits else value_at(f, x)
        if value is None:
            gap = guard_if_gap(f, grid, x)
            if gap is None or gap.limit is None or len(guards) == MOST_GUARDS:
                return guards[1:]
            guards.append(gap)
            value = gap.limit
        samples[k] = value
    return guards[1:] + guards_for(f, grid, samples, {}, DOUBLE)


def _rounding_may_explain(error: FunctionError, grid: Grid) -> bool:
    """May f have failed because rounding put x outside its domain?"""
    if grid.stops_at_x1 or isinstance(error.__cause__, OverflowError):
        return False
    return _may_have_overshot(grid.x0, grid.dx, grid.n, error.x)


def _remedies_at_the_ends(f: Function, grid: Grid, x: float) -> str:
    """Return the ways round each end node at which f fails, if x is by one.

    Both ways stop at the next node.  Nearer to the end there may be a pole,
    beyond which f works again but means nothing.
    """
    end = grid.n - 1
    first = 0 if value_at(f, grid.node(0)) is not None else 1
    last = end if value_at(f, grid.node(end)) is not None else end - 1
    low, high = sorted([grid.node(first), grid.node(last)])
    if first >= last or low <= x <= high:
        return ""
    values = {i: value_at(f, grid.node(i)) for i in (first, last)}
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
