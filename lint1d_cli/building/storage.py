"""Round a table to the type that will store it.

A new type is a row of TYPES, from which --help takes its list.  Tables are
computed in doubles, which hold every whole number only up to 2**53.  So a row
for a wider integer, such as int64, would give wrong entries with no warning.
"""

from __future__ import annotations

import math
import struct
from collections.abc import Callable
from typing import NamedTuple

from ..errors import CommandError

# C's float, which is IEEE 754 single precision.
_FLOAT_BITS = 24  # in its significand
_SMALLEST_FLOAT = 2.0**-149
_FLOAT_DIGITS = 9  # enough to read back any float exactly


class EntryType(NamedTuple):
    """All that the rest of the command needs to know of a type of entry."""

    name: str
    c_name: str
    is_integer: bool
    low: float  # entries are kept within low and high, which may be infinite
    high: float
    nearest: Callable[[float], float]  # rounds a value to the type's precision
    spacing: Callable[[float], float]  # the gap between entries near a value
    c_literal: Callable[[float], str]

    def fits(self, value: float) -> bool:
        return self.low <= self.nearest(value) <= self.high

    def clip(self, value: float) -> float:
        return min(max(value, self.low), self.high)

    def store(self, value: float) -> float:
        """Return the entry that is nearest to the value."""
        return self.nearest(self.clip(value))

    def store_all(self, values: list[float]) -> list[float]:
        return [self.store(value) for value in values]


def _float_spacing(value: float) -> float:
    _, exponent = math.frexp(max(abs(value), _SMALLEST_FLOAT))
    return max(2.0 ** (exponent - _FLOAT_BITS), _SMALLEST_FLOAT)


def _nearest_float(value: float) -> float:
    try:
        nearest, = struct.unpack("<f", struct.pack("<f", value))
    except OverflowError as error:
        raise CommandError(f"the entry {value:.9g} overflows a float; scale "
                           "f down, or use --type double") from error
    return float(nearest) + 0  # + 0 turns -0.0 into 0.0


def _float_literal(value: float) -> str:
    shortened = float(f"{value:.{_FLOAT_DIGITS}g}")
    return f"{shortened!r}f"  # repr gives the point or exponent that C needs


def _integer(name: str, low: int, high: int) -> EntryType:
    return EntryType(name=name, c_name=f"{name}_t", is_integer=True,
                     low=low, high=high, nearest=round,
                     spacing=lambda value: 1, c_literal=repr)


DOUBLE = EntryType(name="double", c_name="double", is_integer=False,
                   low=-math.inf, high=math.inf, nearest=float,
                   spacing=math.ulp, c_literal=repr)

TYPES = [
    DOUBLE,
    EntryType(name="float", c_name="float", is_integer=False,
              low=-math.inf, high=math.inf, nearest=_nearest_float,
              spacing=_float_spacing, c_literal=_float_literal),
    _integer("int8", -2**7, 2**7 - 1),
    _integer("uint8", 0, 2**8 - 1),
    _integer("int16", -2**15, 2**15 - 1),
    _integer("uint16", 0, 2**16 - 1),
    _integer("int32", -2**31, 2**31 - 1),
    _integer("uint32", 0, 2**32 - 1),
]
