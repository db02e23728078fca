"""Say what to do about a failure, such as that of f at some point."""

from __future__ import annotations

from lint1d import _may_have_overshot

from ..building.checked_f import Function, FunctionError, value_at
from ..building.grid import Grid, doubles, in_brief, in_full, shortest
from ..building.storage import DOUBLE
from ..errors import CommandError
from .guards import Guard, advice_on
from .lone import MOST_POINTS, guard_at, search

_ROUNDING_HINT = ("x0 + (n-1)*dx may have rounded past the end of f's domain, "
                  "which --x1 prevents")
_SOMEWHERE = 2**0.5 - 1  # along the table: if f fails there too, walk nowhere
_NARROW = 1e-5  # of a step: a guard that holds one sample, with any panels


def with_remedy(error: CommandError, f: Function, grid: Grid,
                panels: int, pins: set[int]) -> str:
    """Return the error's message, and any ways round it."""
    if not isinstance(error, FunctionError):  # a wrong sample can overflow
        guards = _all_guards(f, grid, panels, pins)
        fault, _, _ = str(error).partition(";")  # less its usual remedy
        return f"{fault}: {advice_on(guards)}" if guards else str(error)

    x, message = error.x, str(error)
    hint = _ROUNDING_HINT if _rounding_may_explain(error, grid) else ""
    works = value_at(f, grid.node(_SOMEWHERE * (grid.n - 1))) is not None
    if works and (guard := guard_at(f, grid, x, found=None)):
        message = advice_on(_all_guards(f, grid, panels, pins, guard), message)
        return f"{message}. Or {hint}" if hint else message

    width = max(_NARROW * abs(grid.dx), 2 * grid.node_rounding())
    beside = [value_at(f, x + side * width) for side in grid.sides_of(x)]
    if len(beside) == 2 and None not in beside:
        blank = Guard(x, None, float("nan"), shortest(x, grid.node_rounding()),
                      shortest(width, width / 2))
        return advice_on([blank], message)
    other_way = hint or _remedies_at_the_ends(f, grid, x)
    return f"{message}; {other_way}" if other_way else message


def _all_guards(f: Function, grid: Grid, panels: int, pins: set[int],
                *known: Guard) -> list[Guard]:
    """Add the table's other guards, so that one rerun is enough."""
    guards, steps = list(known), 2 * panels
    samples = doubles((grid.n - 1) * steps + 1)
    for k in range(len(samples)):
        x = grid.point(k, steps)
        limits = [guard.limit for guard in guards if guard.covers(x)]
        value = limits[0] if limits else value_at(f, x)
        if value is None:
            gap = guard_at(f, grid, x, found=None)
            if gap is None or len(guards) == MOST_POINTS:
                return guards
            guards.append(gap)
            value = gap.limit
        samples[k] = value
    return search(f, grid, samples, [], pins, DOUBLE, guards)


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
    values = {i: value for i in (first, last)
              if (value := value_at(f, grid.node(i))) is not None}
    if len(values) < 2:
        return ""

    clamp, held = "x", []
    for i in first, last:
        if i not in (0, end):
            node = grid.node(i)
            limit, side = ("max", "below") if node == low else ("min", "above")
            clamp = f"{limit}({clamp}, {in_full(node)})"
            about = in_brief(values[i], digits=4)
            held.append(f"{about} {side} x = {in_full(node)}")
    ends = "that end" if len(held) == 1 else "both ends, as f fails at each,"
    return (f"leave out {ends} with {grid.options_for(first, last)}, or write "
            f"{clamp} for x, so that the table holds about "
            + " and ".join(held))
