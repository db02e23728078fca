"""Close in on a point from far away, to find f's limit there.

Toward a 0/0 point, f's change shrinks while its rounding noise grows.  The
walk ends where they meet, or where the noise vanishes into stairs too wide to
see.  So it never believes the ruined stretch beyond, where f is often steady.

For (1 - cos(x))/x^2 in a table from 0 to 1, the walk to 0 sees:

    stop  distance  change   noise
       0  0.17      4e-3     0
       6  0.0083    9e-6     3e-13
      12  0.00041   2e-8     5e-11   the noise is in sight
      14  0.00015   4e-9     1e-10   the last stop that is believed
      15  0.000092  5e-9     4e-10   their sum no longer shrinks: the end

The stops up to 14 give the limit 0.5, and the guard's width 0.00014.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from typing import NamedTuple

from ..building.checked_f import Function, FunctionError
from ..building.grid import Grid, shortest

_START = 1 / 6  # of the table's range: the distance of stop 0; 1 is nearer
_STRIDE = math.exp(-1/2)  # not a round number, whose rounding errors repeat
_FURTHEST = -12  # the last stop that a walk may back out to
_NEAREST = 4000  # times the rounding of a node, so that the probes stay apart
# f is probed at these times a distance.  They are so close that a smooth f
# shows no noise, and uneven, or rounding errors could fall in line.
_PROBES = [1 + k**1.3 / 4000 for k in range(5)]

ROUNDING = 1e-13  # of a value: the noise of a formula that loses no digits
_IN_SIGHT = 1e-3  # of the change: from here on, noise may stall a walk
_STEADILY = 0.9  # f converges if its change shrinks to this at each stop,
_MUCH = 20  # and by this factor in all
_BLURRED = 2  # stops at the end, in which noise or a guard may unsettle that
_FAR_BACK = 9  # stops, over which any 0/0 formula's noise grows much
_APART = 3  # stops, so that two share no probe: noise must rise between them
_WRONG = 10  # times the doubt
_DRIFT_STOPS = 6, 7, 8  # past a stall, where a drift outweighs f's own change
_DRIFT_GROWTH = 1.5, 1.8  # at each stop, as 1/distance grows by 1.65

_Points = list[tuple[float, float]]  # an offset from the centre, and f there


class Walk(NamedTuple):
    centre: float
    value: float  # f's limit if it converges, or else its last sound value
    width: float  # nearer than this, the value is surer than f itself
    doubt: float  # how far f may be from the value, within that width
    loses_digits: bool  # the noise grew much on the way, or f drifted
    gap: float  # from the centre to the points that gave a limit; else 0

    def rules_out(self, y: float, by_over: float = 0) -> bool:
        return abs(y - self.value) > max(_WRONG * self.doubt, by_over)


class _Stop(NamedTuple):
    """f at one distance and the two before, on each side; none if it fails."""

    probes: list[_Points]  # the nearest first
    change: float = math.inf  # half of their spread
    noise: float = 0  # the median, since a jump in f shows in one probe only
    rounding: float = 0  # any less change or noise than this counts as 0
    doubt: float = math.inf  # the change plus the noise
    is_noisy: bool = False


def walk_to(f: Function, grid: Grid, centre: float,
            sides: list[int]) -> Walk | None:
    """Walk from these sides.  Return None if f is flat, or fails at last."""
    def distance(k: int) -> float:
        return _START * grid.span() * _STRIDE**k

    @cache
    def probe(offset: float) -> _Points:
        xs = dict.fromkeys(centre + offset * times for times in _PROBES)
        return [(x - centre, f(x)) for x in xs]

    @cache
    def stop(k: int) -> _Stop:
        with suppress(FunctionError):
            if k >= _FURTHEST:
                return _stop_of([probe(side * distance(j))
                                 for j in (k, k - 1, k - 2) for side in sides])
        return _Stop(probes=[])

    def first_noise(j: int, k: int) -> float:
        while j < k and not stop(j).probes:  # f may fail so far away
            j += 1
        return stop(j).noise

    def grew(k: int) -> bool:
        earlier = (_MUCH * first_noise(j, k) for j in (0, k - _FAR_BACK))
        return stop(k).noise > 0 and stop(k).noise > min(earlier)

    def drifts(k: int) -> bool:
        """Does f stray as 1/distance, by no more than the centre's rounding?

        sin(x)/(pi - x) does, with no noise, as the float pi is no zero of sin.
        """
        stops = [stop(k + j) for j in _DRIFT_STOPS]
        low, high = _DRIFT_GROWTH
        if not all(low * far.change < near.change < high * far.change
                   for far, near in zip(stops, stops[1:])):
            return False
        offset, y = stops[0].probes[0][0]
        return stops[0].change * abs(offset) < abs(y) * math.ulp(centre)

    k, last, met_noise, drifted = 0, None, False, False
    while (here := stop(k)).is_noisy:  # a short table can lie in the ruin
        k -= 1
    while distance(k) > _NEAREST * grid.node_rounding():
        before, here = here, stop(k)
        met_noise = met_noise or (here.is_noisy and grew(k))
        stalls = here.doubt >= _STEADILY * before.doubt
        # If f dies away, so does its noise.  The change may fall by _MUCH, so
        # the noise has vanished only if it falls by _MUCH more than that.
        vanishes = (before.noise > _MUCH**2 * max(here.noise, here.rounding)
                    and before.change < _MUCH * here.change)
        drifted = stalls and here.change > 0 and drifts(k)
        if drifted or (met_noise and stalls) or (vanishes and grew(k - 1)):
            break
        # On a flat, f is known to its last stair, till far more change comes.
        least = 0 if last in (None, k - 1) else _MUCH * stop(last).change
        if here.change > least:
            last = k
        k += 1
    if last is None or not stop(last).probes:
        return None

    value, best, gap = _limit(stop, last)
    # The width falls between two stops, or the rerun would probe its edge.
    width = shortest(0.9 * distance(best), within=0.09 * distance(best))
    doubt = max(stop(last).doubt, abs(value - stop(last).probes[0][0][1]))

    # Where f nears 0, as at the foot of a ramp, any noise looks large.  So go
    # by f's size at both ends of the walk.
    rounding = ROUNDING * max(abs(y) for k in (0, last)
                              for points in stop(k).probes for _, y in points)
    loses_digits = drifted or any(
        grew(k) and stop(k).noise > max(rounding, stop(k - _APART).noise)
        for k in range(last - _BLURRED, last + 1))
    # A limit that is only rounding is 0, unless the walk is surer than that.
    if abs(value) <= min(rounding, _WRONG * doubt):
        value = 0.0
    return Walk(centre, value, width, doubt, loses_digits, gap)


def _stop_of(probes: list[_Points]) -> _Stop:
    """Take a probe's noise from how far the others miss its first point."""
    values = [y for points in probes for _, y in points]
    misses = [abs(y - _polynomial(others, x)) for (x, y), *others in probes]
    change = max(values) / 2 - min(values) / 2
    # A miss adds the noise of five values, with the weights 1, 2.7, 2.8, 1.5
    # and 0.3.  The root of the sum of their squares is about 4.
    noise = sorted(misses)[len(misses) // 2] / 4
    rounding = ROUNDING * abs(values[0])
    change, noise = (one if one > rounding else 0 for one in (change, noise))
    return _Stop(probes, change, noise, rounding, doubt=change + noise,
                 is_noisy=noise > _IN_SIGHT * change)


def _limit(stop: Callable[[int], _Stop],
           last: int) -> tuple[float, int, float]:
    """Return f's limit, the stop that is nearest to it, and the gap."""
    def points(k: int) -> _Points:
        probes = stop(k).probes + stop(k - 1).probes
        return list(dict(probe[0] for probe in probes).items())[:4]  # a cubic

    def disagreement(k: int) -> float:
        limits = [_polynomial(points(j), 0) for j in (k, k - 1, k - 2)]
        return max(limits) - min(limits) + ROUNDING * abs(limits[0])

    def miss(k: int) -> float:
        nearest = stop(k).probes[:len(stop(k).probes) // 3]  # of 3 distances
        return max(abs(y - limit) for probe in nearest for _, y in probe)

    for first in range(last - _BLURRED, _FURTHEST - 1, -1):
        change = stop(first).change
        if not change < _STEADILY * stop(first - 1).change < math.inf:
            break
        if first < last - _BLURRED and change > _MUCH * stop(last).doubt:
            k = min(range(first, last + 1), key=disagreement)
            within = 2 * min(disagreement(k), stop(last).doubt)
            limit = shortest(_polynomial(points(k), 0), within)
            best = min(range(first, last + 1), key=miss)
            return limit, best, abs(points(k)[0][0])
    return points(last)[0][1], last, 0


def _polynomial(points: _Points, at: float) -> float:
    """Evaluate the polynomial through the points, by Lagrange's formula."""
    return sum(y * math.prod((at - other) / (x - other)
                             for other, _ in points if other != x)
               for x, y in points)


def walks_around(f: Function, grid: Grid, x: float) -> list[Walk]:
    """Return the converging walks to x and to rounder numbers, the best first.

    A rounder centre is likelier, so it wins unless it has twice the doubt.
    """
    radii = [grid.span() / 10**k for k in range(5)] + [grid.node_rounding()]
    walks = [walk_to(f, grid, centre, grid.sides_of(centre))
             for centre in dict.fromkeys(shortest(x, r) for r in radii)]
    near = [one for one in walks if one and abs(x - one.centre) < one.gap]
    least = min((walk.doubt for walk in near), default=0)
    return sorted(near, key=lambda walk: walk.doubt > 2 * least)
