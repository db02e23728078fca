"""Warn of a formula that runs, but may have been meant otherwise."""

from __future__ import annotations

import argparse
import re
from collections.abc import Iterator

from ..errors import shortened
from .formula import DECIMAL_COMMA, is_well_formed, respell, uses_x

_PERCENTAGE = re.compile(r"""
    ([\d.]*\d) %  # a number that touches the %
    \s* [-+]      # and a sign, which Python reads as that of a divisor
    """, re.VERBOSE)


def on_reading(args: argparse.Namespace) -> Iterator[str]:
    """Say how a formula was read, where it may have been meant otherwise."""
    numbers = [args.x0, args.dx, args.x1, *args.pins]
    formulas = [number.text for number in numbers if number is not None]
    if not args.is_python:
        formulas.append(args.function)
        if not uses_x(args.function):
            yield _no_x(args)

    for formula in map(respell, formulas):
        for number in _PERCENTAGE.findall(formula):
            yield (f"the % in {number}% was read as a remainder, as in "
                   f"7 % 4 = 3. For a percentage, write {number}/100; for a "
                   "remainder, put a space before the %.")
        for typed in _possible_decimals(formula):
            arguments = " and ".join(typed.split(","))
            yield (f"{typed} was read as separate arguments, {arguments}. "
                   "For a decimal, write a point; for arguments, put a space "
                   "after the comma.")


def _possible_decimals(formula: str) -> Iterator[str]:
    """Yield each run of numbers in which a comma could stand for a point."""
    for numbers in DECIMAL_COMMA.finditer(formula):
        commas = [i for i in range(*numbers.span()) if formula[i] == ","]
        if any(is_well_formed(f"{formula[:i]}.{formula[i + 1:]}")
               for i in commas):
            yield numbers[0]


def _no_x(args: argparse.Namespace) -> str:
    warning = (f"the formula {shortened(args.function)} has no x, so the "
               "table is constant.")
    if args.pins:  # "--pin 0 1" makes 1 the formula
        warning += " For several pins, repeat the option: --pin 0 --pin 1."
    return warning
