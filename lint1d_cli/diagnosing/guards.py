"""Word a guard, which gives f's limit in place of f near a point."""

from __future__ import annotations

from math import isnan
from typing import NamedTuple

from ..building.grid import in_brief, in_full

BLANK_GUARD = "VALUE if abs(x - X) < EPS else ..."


class Guard(NamedTuple):
    x: float  # where f was called
    found: float | None  # what it gave there; None if it failed
    limit: float  # VALUE; NaN if f was not seen to have one
    centre: float  # X
    width: float  # EPS
    may_be_meant: bool = False  # x is a node, and f lost no digits toward it
    needs_series: bool = False  # the limit would flatten too much of f
    is_alone: bool = False  # it covers no other wrong sample

    def covers(self, x: float) -> bool:
        return abs(x - self.centre) < self.width

    def is_pinned(self, pins: dict[int, float]) -> bool:
        """Was the one value that the guard would mend taken at a pin's X?"""
        return self.is_alone and self.x in pins.values()


def advice_on(guards: list[Guard], failure: str | None = None) -> str:
    """Say what to write.  `failure` is f's own error at the first guard."""
    text = "; ".join([_what_was_seen(guards[0], failure),
                      *map(_what_was_seen, guards[1:])])
    if meant := [guard for guard in guards if guard.may_be_meant]:
        text += f". To keep a value that is meant, add {pins_at(meant)}"
    if any(guard.needs_series for guard in guards):
        return (f"{text}. It loses its digits toward {points_of(guards)}. "
                f"Write {BLANK_GUARD}, with a series for VALUE")
    code = " ".join(map(_as_code, guards))
    text += (f". For a formula that is 0/0 at {points_of(guards)}, "
             f"write {code} ..., with the formula for the dots")
    if any(isnan(guard.limit) for guard in guards):
        text += " and its limit for VALUE. That is no cure for a pole"
    return text


def points_of(guards: list[Guard]) -> str:
    return " and ".join(f"x = {in_full(guard.centre)}" for guard in guards)


def pins_at(guards: list[Guard]) -> str:
    return " ".join(f"--pin {in_full(guard.x)}" for guard in guards)


def _what_was_seen(guard: Guard, start: str | None = None) -> str:
    at = "fails" if guard.found is None else f"is {in_brief(guard.found)}"
    beside = "works" if isnan(guard.limit) else f"is {in_brief(guard.limit)}"
    start = start or f"f {at} at x = {guard.x}"
    return f"{start}, but {beside} just beside it"


def _as_code(guard: Guard) -> str:
    value = "VALUE" if isnan(guard.limit) else in_full(guard.limit)
    sign = "-" if guard.centre > 0 else "+"
    shift = f" {sign} {in_full(abs(guard.centre))}" if guard.centre else ""
    return f"{value} if abs(x{shift}) < {in_full(guard.width)} else"
