"""Find a pole that a sample misses only by rounding.

Each time that x comes 32 times nearer, a logarithm changes by as much again,
and a stronger pole by more.  The sample is nearer still, so it must keep up.
"""

from __future__ import annotations

from ..building.checked_f import value_at
from ..building.grid import shortest
from ..building.table import Table
from .walk import ROUNDING

_STANDS_OUT = 10  # times the next change, so that few smooth jobs call f more
_DISTANCES = 32**3, 32**2, 32  # times a node's rounding
_KEEPS_UP = 0.9  # of the change before: a logarithm gives 1, and x^0.1 0.7
_MATTERS = 0.03  # of the sample's height; a logarithm gives about 0.1


def hidden_pole(table: Table) -> float | None:
    """Return the x of the highest or the lowest sample, if it is on a pole."""
    grid, samples = table.grid, table.samples
    if max(_DISTANCES) * grid.node_rounding() > abs(grid.dx):
        return None  # x is so coarse that any steep f would pass for one
    for k in samples.index(max(samples)), samples.index(min(samples)):
        x = grid.point(k, 2 * table.panels)
        for side in -1, 1:
            if 0 <= k + side < len(samples) and _runs_away(table, k, x, side):
                return shortest(x, grid.node_rounding())
    return None


def _runs_away(table: Table, k: int, x: float, side: int) -> bool:
    """Does f seem to have no limit from sample k + side toward k, at x?"""
    grid, samples = table.grid, table.samples
    beside, beyond = samples[k + side], k + 2*side
    height = abs(samples[k] - beside)  # no sign, as x can lie across the pole
    if (0 <= beyond < len(samples)
            and height <= _STANDS_OUT * abs(beside - samples[beyond])):
        return False

    unit = grid.node_rounding() * (side if grid.dx > 0 else -side)
    far, middle, near = (value_at(table.f, x + d * unit) for d in _DISTANCES)
    if far is None or middle is None or near is None:
        return False
    outer, inner = middle - far, near - middle
    last = height - abs(near - beside)
    if abs(outer) <= ROUNDING * abs(far) or last <= _MATTERS * height:
        return False  # the changes may be only noise
    return inner / outer > _KEEPS_UP and last > _KEEPS_UP * abs(inner)
