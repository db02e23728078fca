"""Find a pole that a sample misses only by rounding, and a way round it.

Each time that x comes 32 times nearer, a logarithm changes by as much again,
and a stronger pole by more.  The sample is nearer still, so it must keep up.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from ..building.checked_f import value_at
from ..building.grid import shortest
from ..building.table import Table
from .remedies import ways_round_ends
from .walk import ROUNDING

_STANDS_OUT = 10  # times the next change, so that few smooth jobs call f more
_DISTANCES = 32**3, 32**2, 32  # times a node's rounding
_KEEPS_UP = 0.9  # of the change before: a logarithm gives 1, and x^0.1 0.7
_MATTERS = 0.03  # of the sample's height; a logarithm gives about 0.1
# At a strong pole, rounding decides the sample's size, and often its sign.
_STRONG_GROWTH = 4  # times the change before: 1/sqrt(x) gives 5.7, and 1/x 32
_STRONG_HEIGHT = 10_000  # times the sample beside it, which noise is not


class Pole(NamedTuple):
    x: float
    is_strong: bool


def hidden_pole(table: Table) -> Pole | None:
    """Return the pole at the highest or the lowest sample, if there is one."""
    grid, samples = table.grid, table.samples
    if max(_DISTANCES) * grid.node_rounding() > abs(grid.dx):
        return None  # x is so coarse that any steep f would pass for one
    extremes = samples.index(max(samples)), samples.index(min(samples))
    poles = [pole for k in extremes for pole in _poles_at(table, k)]
    return max(poles, key=lambda pole: pole.is_strong, default=None)


def way_round(table: Table, x: float) -> str:
    """Say how to avoid the strong pole at x, and any at the table's ends."""
    at_start, at_end = (any(pole.is_strong for pole in _poles_at(table, k))
                        for k in (0, len(table.samples) - 1))
    first, last = int(at_start), table.grid.n - 1 - int(at_end)
    return (ways_round_ends(table.f, table.grid, table.pins, x, first, last)
            or "keep the pole out of the range, or give f a value of its own "
               "near it")


def _poles_at(table: Table, k: int) -> Iterator[Pole]:
    """Yield a pole for each side from which f runs away toward sample k."""
    grid, samples = table.grid, table.samples
    x = grid.point(k, 2 * table.panels)
    sides = [side for side in (-1, 1) if 0 <= k + side < len(samples)]
    for side in sides:
        beside, beyond = samples[k + side], k + 2*side
        height = abs(samples[k] - beside)  # no sign: x can lie across the pole
        if (0 <= beyond < len(samples)
                and height <= _STANDS_OUT * abs(beside - samples[beyond])):
            continue

        unit = grid.node_rounding() * (side if grid.dx > 0 else -side)
        far, mid, near = (value_at(table.f, x + d * unit) for d in _DISTANCES)
        if far is None or mid is None or near is None:
            continue
        outer, inner = mid - far, near - mid
        last = height - abs(near - beside)
        if abs(outer) <= ROUNDING * abs(far) or last <= _MATTERS * height:
            continue  # the changes may be only noise
        if inner / outer > _KEEPS_UP and last > _KEEPS_UP * abs(inner):
            is_strong = (inner / outer >= _STRONG_GROWTH
                         and height >= _STRONG_HEIGHT * abs(beside))
            yield Pole(shortest(x, grid.node_rounding()), is_strong)
