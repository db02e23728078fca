"""Wrap the user's f, so that it stays in bounds and says where it fails."""

from __future__ import annotations

import math
from collections.abc import Callable

from lint1d import _float

from ..errors import CommandError, in_words, shortened

UsersFunction = Callable[[float], object]
Function = Callable[[float], float]  # it returns a finite float, or raises

_OVERFLOWS = "math range error", "a result is too large"  # from exp, and **


class FunctionError(CommandError):
    """f failed at x.  Its own error is the __cause__."""

    def __init__(self, message: str, x: float) -> None:
        super().__init__(message)
        self.x = x


def with_blame(f: UsersFunction, name: str, low: float = -math.inf,
               high: float = math.inf) -> Function:
    """Return an f that gives a finite float, or says where it failed."""
    def blamed_f(x: float) -> float:
        if not low <= x <= high:  # only a search goes there, and tells no one
            raise FunctionError(f"x = {x} is outside the table", x)
        try:
            value = f(x)
            if type(value) is float and math.isfinite(value):  # the usual case
                return value
            return _float("f(x)", value)
        except (Exception, SystemExit) as error:
            cause = in_words(error)
            if cause in _OVERFLOWS:
                cause = "a part of f overflows"
            raise FunctionError(f"{shortened(name)} failed: {cause} "
                                f"at x = {x}", x) from error

    return blamed_f


def value_at(f: Function, x: float) -> float | None:
    """Return f(x), or None if f fails there."""
    try:
        return f(x)
    except FunctionError:
        return None
