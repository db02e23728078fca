"""Place the nodes, and find the one that a pin means."""

from __future__ import annotations

import argparse
import math
from array import array
from typing import NamedTuple

from lint1d import _check_sampling, _float, _node_rounding, grid_step

_PRINTED_DIGITS = 12  # few enough to hide rounding: 0.1*3 reads 0.3
_MISPLACED = 0.01  # of a step: if they move a node by more, x is given in full

# Far from 0, those digits can misplace a node by much of a step.  If they do
# so by more than this share of dx, f there is not the value for the node.
_NEAR_ENOUGH = 1e-6

# The few operations in f and in Eq. (8) put an entry off by well under this
# many units in the last place.
_ROUNDING_ULPS = 16

_DIGITS_IN_A_DOUBLE = 17


class Grid(NamedTuple):
    x0: float
    dx: float
    n: int
    stops_at_x1: bool  # --x1 was given, so no node lies past it

    def node(self, i: float) -> float:
        """Return x at node i.  A fractional i lies between two nodes."""
        return self.x0 + i * self.dx

    def point(self, k: int, steps: int) -> float:
        """Return x at sample k, if each interval is cut into these steps."""
        i, step = divmod(k, steps)
        return self.node(i + step / steps)

    def nodes(self) -> list[float]:
        return [self.node(i) for i in range(self.n)]

    def span(self) -> float:
        return abs(self.dx) * (self.n - 1)

    def node_rounding(self) -> float:
        return _node_rounding(self.x0, self.dx, self.n)

    def bounds(self, *pins: float) -> tuple[float, float]:
        """Return the table's ends, with room for rounding and for the pins."""
        xs = [self.x0, self.node(self.n - 1), *pins]
        return min(xs) - self.node_rounding(), max(xs) + self.node_rounding()

    def index_of(self, x: float) -> int | None:
        i = round((x - self.x0) / self.dx)
        return i if abs(x - self.node(i)) <= 2 * self.node_rounding() else None

    def sides_of(self, x: float, room: float = 0) -> list[int]:
        """Return the sign of x's long side, then of the short if it fits."""
        low, high = sorted([self.x0, self.node(self.n - 1)])
        (gap, short), (_, long) = sorted([(high - x, 1), (x - low, -1)])
        return [long, short] if gap > room + self.node_rounding() else [long]

    def samples_near(self, x: float, distance: float, steps: int) -> range:
        """Return each k for which point(k, steps) is so near to x."""
        low, high = sorted((end - self.x0) / self.dx * steps
                           for end in (x - distance, x + distance))
        last = min(math.floor(high), (self.n - 1) * steps)
        return range(max(math.ceil(low), 0), last + 1)

    def options_for(self, first: int, last: int) -> str:
        """Return the options that keep only the nodes from first to last."""
        options = []
        if first > 0:
            options.append(f"--x0 {in_full(self.node(first))}")
        if last < self.n - 1 and self.stops_at_x1:
            options.append(f"--x1 {in_full(self.node(last))}")
        options.append(f"-n {last - first + 1}")
        return " ".join(options)


def read_grid(args: argparse.Namespace) -> Grid:
    """Return the grid that the options give, if lint1d() can sample it."""
    x0 = args.x0.value
    if args.x1 is None:
        dx = args.dx.value
    else:
        dx = grid_step(x0, args.x1.value, args.n)
    _check_sampling(x0, dx, args.n, args.panels)
    return Grid(x0=x0, dx=dx, n=args.n, stops_at_x1=args.x1 is not None)


def rounding_of(ys: list[float], grid: Grid, panels: int,
                ulps_of_x: int = _ROUNDING_ULPS) -> float:
    """Return the largest error in the entries that rounding can explain."""
    largest_x = max(abs(grid.x0), abs(grid.node(grid.n - 1)))
    largest_y = max(map(abs, ys))
    largest_rise = max(abs(right - left) for left, right in zip(ys, ys[1:]))
    slope = largest_rise / abs(grid.dx)

    extra_panels = panels - 1  # each adds terms to the sums of Eq. (6)
    in_y = (_ROUNDING_ULPS + extra_panels) * math.ulp(largest_y)
    through_x = ulps_of_x * slope * math.ulp(largest_x)
    return in_y + through_x


def doubles(count: int) -> array[float]:
    """Return zeros for so many points, in a quarter of a list's memory."""
    return array("d", [0]) * count


def printed_nodes(grid: Grid) -> list[str]:
    """Return the report's x column, in full if a node would be misplaced."""
    nodes = grid.nodes()
    texts = [in_brief(x, _PRINTED_DIGITS) for x in nodes]
    miss = max(abs(float(text) - x) for text, x in zip(texts, nodes))
    is_misplaced = miss > _MISPLACED * abs(grid.dx)
    return list(map(in_full, nodes)) if is_misplaced else texts


def in_brief(value: float, digits: int = 10) -> str:
    """Return a number for a message.  Adding 0 turns -0.0 into 0.0."""
    return f"{value + 0:.{digits}g}"


def in_short(figure: float) -> str:
    """Return three digits, as in 2590 rather than 2.59e+03."""
    return f"{float(f'{figure:.3g}'):g}"


def in_full(x: float) -> str:
    """Return x with every digit, since beside a pole the last one matters."""
    return repr(x + 0).removesuffix(".0")  # + 0 turns -0.0 into 0.0


def shortest(value: float, within: float) -> float:
    """Return the number with the fewest digits that is so near the value."""
    rounded = [float(f"{value:.{digits}g}")
               for digits in range(1, _DIGITS_IN_A_DOUBLE)]
    return next((near for near in [0.0, *rounded]
                 if abs(near - value) <= within), value)


def find_pins(grid: Grid, typed: list[float]) -> dict[int, float]:
    """Return, by the index of each pin's node, the x at which to take f."""
    return dict(_find_pin(grid, _float("--pin", x)) for x in typed)


def _find_pin(grid: Grid, x: float) -> tuple[int, float]:
    position = (x - grid.x0) / grid.dx
    position = min(max(position, 0), grid.n - 1)
    i = round(position)
    node = grid.node(i)

    # Both x and the node were rounded, so allow for that twice.
    if abs(x - node) <= 2 * grid.node_rounding():
        return i, x
    if _alone_rounds_to(grid, i, x):
        is_near = abs(x - node) <= _NEAR_ENOUGH * abs(grid.dx)
        return i, (x if is_near else node)

    left = min(int(position), grid.n - 2)
    raise ValueError(f"--pin {x} is no node; the nearest two are "
                     f"{grid.node(left)} and {grid.node(left + 1)}")


def _alone_rounds_to(grid: Grid, i: int, x: float) -> bool:
    """Is node i, but no neighbour, x in the report's usual digits?"""
    nodes = map(grid.node, range(max(i - 1, 0), min(i + 2, grid.n)))
    matches = [at for at in nodes if float(in_brief(at, _PRINTED_DIGITS)) == x]
    return matches == [grid.node(i)]
