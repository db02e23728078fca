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
                panels: int, pins: dict[int, float]) -> str:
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
    way = hint or ways_round_ends(f, grid, pins, x, *_working_nodes(f, grid))
    return f"{message}; {way}" if way else message


def _all_guards(f: Function, grid: Grid, panels: int, pins: dict[int, float],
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
    guards = search(f, grid, samples, [], pins, DOUBLE, guards)
    return [guard for guard in guards if not guard.is_pinned(pins)]


def _rounding_may_explain(error: FunctionError, grid: Grid) -> bool:
    """May f have failed because rounding put x outside its domain?"""
    if grid.stops_at_x1 or isinstance(error.__cause__, OverflowError):
        return False
    return _may_have_overshot(grid.x0, grid.dx, grid.n, error.x)


def _working_nodes(f: Function, grid: Grid) -> tuple[int, int]:
    """Return the first and the last node at which f works, or 0 and 0."""
    def works(i: int) -> bool:
        return value_at(f, grid.node(i)) is not None

    nodes = range(grid.n)
    if not any(works(nodes[i]) for i in (0, -1, 1, -2, grid.n // 2)):
        return 0, 0  # f may always fail, and take long to do so
    return next(filter(works, nodes), 0), next(filter(works, nodes[::-1]), 0)


def ways_round_ends(f: Function, grid: Grid, pins: dict[int, float], x: float,
                    first: int, last: int) -> str:
    """If x is beyond the nodes first to last, say how to use f only there.

    Both ways stop at a node.  Nearer to the end there may be a pole, beyond
    which f works again but means nothing.
    """
    low, high = sorted([grid.node(first), grid.node(last)])
    if first >= last or low <= x <= high:
        return ""

    clamp, held = "x", []
    for i in first, last:
        if i not in (0, grid.n - 1):
            node = grid.node(i)
            limit, side = ("max", "below") if node == low else ("min", "above")
            clamp = f"{limit}({clamp}, {in_full(node)})"
            about = in_brief(f(node), digits=4)
            held.append(f"{about} {side} x = {in_full(node)}")
    ends = "that end" if len(held) == 1 else "both ends, as f fails at each,"
    if not all(first <= i <= last for i in pins):
        ends += " and any --pin there,"
    return (f"leave out {ends} with {grid.options_for(first, last)}, or write "
            f"{clamp} for x, so that the table holds about "
            + " and ".join(held))
