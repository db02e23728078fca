"""Find a pole that a sample misses only by rounding."""

from __future__ import annotations

from ..building.checked_f import value_at
from ..building.grid import shortest
from ..building.table import Table

_STANDS_OUT = 1e6  # times the samples beside it, so that few jobs call f more
_DISTANCES = 32, 1024  # times a node's rounding; each is 32 times the last
_FALL = 4  # at each distance: 1/x falls by 32, and 1/sqrt(x) by 5.7


def hidden_pole(table: Table) -> float | None:
    """Return the x of the fit's largest sample, if f acts as a pole there."""
    grid, samples = table.grid, table.samples
    k = samples.index(max(samples, key=abs))
    size = abs(samples[k])
    beside = [samples[j] for j in (k - 1, k + 1) if 0 <= j < len(samples)]
    if size <= _STANDS_OUT * max(map(abs, beside)):
        return None

    x = grid.point(k, 2 * table.panels)
    inward = grid.sides_of(x)[0] * grid.node_rounding()
    for distance in _DISTANCES:  # a jump falls only once, or to 0
        value = value_at(table.f, x + distance * inward)
        if value is None or not 0 < _FALL * abs(value) < size:
            return None
        size = abs(value)
    return shortest(x, grid.node_rounding())
