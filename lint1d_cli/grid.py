"""Place the nodes, and find the one that a pin means."""

from __future__ import annotations

import argparse
from typing import NamedTuple

from lint1d import _check_sampling, _float, _node_rounding, grid_step

_PRINTED_DIGITS = 12  # few enough to hide rounding: 0.1*3 reads 0.3


class Grid(NamedTuple):
    x0: float
    dx: float
    n: int
    stops_at_x1: bool  # so rounding cannot have put the last node too far

    def node(self, i: int) -> float:
        return self.x0 + i * self.dx

    def nodes(self) -> list[float]:
        return [self.node(i) for i in range(self.n)]


def read_grid(args: argparse.Namespace) -> Grid:
    """Return the grid that the options give, if lint1d() can sample it."""
    x0 = args.x0.value
    if args.x1 is None:
        dx = args.dx.value
    else:
        dx = grid_step(x0, args.x1.value, args.n)
    _check_sampling(x0, dx, args.n, args.panels)
    return Grid(x0=x0, dx=dx, n=args.n, stops_at_x1=args.x1 is not None)


def as_printed(node: float) -> str:
    """Return a node as the report prints it."""
    return f"{node:.{_PRINTED_DIGITS}g}"


def find_pins(grid: Grid, typed: list[float]) -> list[int]:
    """Return the index of the node that each --pin means."""
    return [_find_pin(grid, _float("--pin", x)) for x in typed]


def _find_pin(grid: Grid, x: float) -> int:
    position = (x - grid.x0) / grid.dx
    last_interval = grid.n - 2
    i = int(min(max(position, 0), last_interval))
    # Twice, since x was rounded as well as the node.
    slack = 2 * _node_rounding(grid.x0, grid.dx, grid.n)
    for k in i, i + 1:
        if abs(grid.node(k) - x) <= slack:
            return k
    raise ValueError(f"--pin {x} is no node; the nearest two are "
                     f"{grid.node(i)} and {grid.node(i + 1)}")
