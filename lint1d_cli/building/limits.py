"""Fit y* within the limits that --keep-shape, --pin and --type set."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

from lint1d import constrain

from .checked_f import Function, value_at
from .grid import Grid
from .storage import EntryType

# On a grid far from 0, x is rounded so coarsely that a real dip in f could
# pass for rounding.  So a dip always counts if it is above this share of f's
# largest sample.
_LARGEST_NOISE = 1e-9

# Rounding errors go up and down, so this many steps in a row against the order
# are real, however small.  That matters if one sample is huge: beside 1e16, a
# steady rise from -1 to 0 would otherwise pass for rounding.
_STEPS_IN_A_TREND = 8

# A limit's effect at least halves at each node, so it is gone well within the
# overlap.  Only an order can take it further, along a flat run.
_OVERLAP = 256
_BLOCK = 4096  # long enough that the two overlaps add only an eighth


class Shape(NamedTuple):
    """The range and the order of f's samples."""

    low: float
    high: float
    order: str | None  # "rising", "falling", or None if they do both


class Limits(NamedTuple):
    """The arguments of constrain."""

    low: float
    high: float
    order: str | None
    pins: dict[int, float]
    lows: Sequence[float] = ()  # one for each entry, in place of low and high
    highs: Sequence[float] = ()

    def apply(self, y_star: list[float]) -> list[float]:
        """Return the best table within these limits."""
        if self == _NO_LIMITS:  # constrain would only check and copy it
            return y_star
        return constrain(y_star, order=self.order, pins=self.pins,
                         low=self.lows or self.low,
                         high=self.highs or self.high)

    def apply_in_blocks(self, y_star: list[float]) -> list[float]:
        """Return that table, but for rounding, and sooner if it is long.

        constrain takes one sweep over a block that obeys the limits, and up to
        60 over any other.
        """
        best: list[float] = []
        for start in range(0, len(y_star), _BLOCK):
            first, stop = max(start - _OVERLAP, 0), start + _BLOCK + _OVERLAP
            pins = {i - first: value for i, value in self.pins.items()
                    if first <= i < stop}
            part = self._replace(pins=pins, lows=self.lows[first:stop],
                                 highs=self.highs[first:stop])
            block = part.apply(y_star[first:stop])
            if best and best[-1] != block[_OVERLAP - 1]:
                return self.apply(y_star)  # a flat run crosses the seam
            best += block[start - first:][:_BLOCK]
        return best

    def pins_alone(self) -> Limits:
        return _NO_LIMITS._replace(pins=self.pins)

    def plain_within(self, fs: list[float]) -> list[float]:
        """Return f's own values, with only those moved that break a limit."""
        ys = [self.pins.get(i, min(max(fx, self.low), self.high))
              for i, fx in enumerate(fs)]
        if self.order is None:
            return ys
        # Levelling can move a pin.  Put it back, and level from the other end.
        ys = _levelled(ys, self.order)
        ys = [self.pins.get(i, y) for i, y in enumerate(ys)]
        opposite = "falling" if self.order == "rising" else "rising"
        return _levelled(ys[::-1], opposite)[::-1]


_NO_LIMITS = Limits(low=-math.inf, high=math.inf, order=None, pins={})


def pinned_values(f: Function, grid: Grid, fs: list[float],
                  pins: dict[int, float]) -> dict[int, float]:
    """Return f at each pin's x, by the index of its node."""
    values = {}
    for i, x in pins.items():
        # f may fail at x itself, as sin(x)/x does at 0.  The node's value
        # then stands.
        value = None if x == grid.node(i) else value_at(f, x)
        values[i] = fs[i] if value is None else value
    return values


def shape_of(fs: list[float], pinned: dict[int, float],
             rounding: float) -> Shape:
    """Return the shape of the samples, with the pinned values put in."""
    samples = [pinned.get(i, value) for i, value in enumerate(fs)]
    low, high = min(samples), max(samples)
    noise = min(rounding, _LARGEST_NOISE * max(abs(low), abs(high)))
    return Shape(low=low, high=high, order=_order_of(samples, noise))


def _order_of(samples: list[float], noise: float) -> str | None:
    """Return the order that the samples have, give or take the noise."""
    if samples[0] == samples[-1]:
        return None
    order = "rising" if samples[0] < samples[-1] else "falling"
    lowest_first = samples if order == "rising" else samples[::-1]
    if _longest_fall(lowest_first) >= _STEPS_IN_A_TREND:
        return None
    return order if is_in_order(samples, order, noise) else None


def _longest_fall(values: list[float]) -> int:
    """Return the most steps in a row in which the values fall."""
    longest = steps = 0
    for left, right in zip(values, values[1:]):
        steps = steps + 1 if right < left else 0
        longest = max(longest, steps)
    return longest


def is_in_order(values: list[float], order: str, noise: float) -> bool:
    """Would it take no change above the noise to put the values in order?"""
    levelled = _levelled(values, order)
    return all(abs(new - old) <= noise for new, old in zip(levelled, values))


def _levelled(values: list[float], order: str) -> list[float]:
    """Replace each value that is out of order by the last one that is not."""
    return list(accumulate(values, max if order == "rising" else min))


def find_limits(shape: Shape, pinned: dict[int, float], *, keep_shape: bool,
                entry_type: EntryType) -> Limits:
    """Return limits that cannot contradict each other."""
    if not keep_shape:
        shape = Shape(low=-math.inf, high=math.inf, order=None)

    indices = sorted(pinned)
    values = [entry_type.clip(pinned[i]) for i in indices]
    if shape.order is not None:
        # On a flat part of f, rounding can put two pins out of order.
        values = _levelled(values, shape.order)
    return Limits(low=entry_type.clip(shape.low),
                  high=entry_type.clip(shape.high),
                  order=shape.order, pins=dict(zip(indices, values)))
