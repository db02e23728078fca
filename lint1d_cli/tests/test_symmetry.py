"""Test that the command favours neither sign of f, nor of dx."""

import itertools
import math
import random
import re
from collections import Counter

import pytest

from ..building.grid import Grid, rounding_of
from ..building.storage import TYPES
from .helpers import FORMATS, columns

SIGNED = [row for row in TYPES if row.low < 0]

# Curves of t, which runs from 0 to 1, with values of about 1 at most.  Between
# them, they draw every warning about a table.
CURVES = ["0.01/(t+0.01)", "sqrt(t)", "t^2.2", "sin(7*t)", "t/3", "log2(1+t)",
          "t/3+1e-3*t^2", "t+sin(9*t)/9", "1/(1+99*(t-0.41)^2)",
          "t^2/3+(t>0.37)/2", "max(t-0.3, 0)/3", "1e-30/(t+1e-30)+t/3"]

KINDS = ["end intervals is", "no better", "largest error is", "% less",
         "Add --pin", "Add --panels", "The plain table,", "is rounding",
         "do not fit", "varies by only", "leaves the range", "not monotonic",
         "where f is", "leaves no gain", "exact but for rounding",
         "is meant", "is held", "out --article"]


def random_case(rng):
    """Return a formula, its grid both ways, the other options and the type."""
    n = rng.choice([2, 3, 5, 9, 17])
    dx = 2.0 ** rng.randint(-6, 3)  # so that both ways have the same nodes
    x0 = dx * rng.choice([0, -3, -16, 40, 2**20, -2**20])
    x1 = x0 + (n - 1) * dx
    entry_type = rng.choice(SIGNED)
    size = entry_type.high if entry_type.is_integer else 100
    scale = size * rng.choice([0.003, 0.05, 0.4, 0.9, 1.2])
    scale *= rng.uniform(1, 1.1)  # so that no entry is a tie
    offset = size * rng.choice([0, 0, 0.3, 0.7]) + rng.uniform(0, 0.4)
    curve = re.sub(r"\bt\b", f"((x-{x0})/{x1 - x0})", rng.choice(CURVES))

    pins = [f"--pin {x0 + i * dx}" for i in range(n) if rng.random() < 0.15]
    options = [f"-n {n} --type {entry_type.name}", *pins,
               rng.choice(["", "--keep-shape"]),
               rng.choice(["", "", "--panels 8"]),
               rng.choice(["", "--article"])]
    grids = f"--x0 {x0} --dx {dx}", f"--x0 {x1} --dx {-dx}"
    return f"{scale}*({curve})+{offset}", grids, " ".join(options), entry_type


def what_is_said(run_main, words):
    """Return the warnings and the report's verdict, one line to each."""
    out, err = run_main(words)
    verdict = re.findall(r"^(?:Gain|Both|The|y\* [a-z]).*", out, re.M)
    return verdict + err.splitlines()


def without_direction(line):
    """Return a line's words, less those that a mirror must change."""
    line = re.sub(r"samples, \S+ to \S+|is \S+ at|where f is \S+", " ", line)
    line = re.sub(r"stores? \S+ at", " ", line)
    line = re.sub(r"but is \S+|write \S+ if", " ", line)  # a guard's VALUE
    words = re.findall(r"\d+(?:\.\d+)?(?:e[-+]\d+)?|[a-z]+", line)
    return sorted(f"{round(float(word), 9):.5g}" if word[0].isdigit() else word
                  for word in words if word not in ("above", "below"))


def test_negating_f_or_reversing_the_grid_mirrors_table_and_warnings(run_main):
    rng = random.Random(2)
    seen = Counter()
    for form in itertools.islice(itertools.cycle(FORMATS), 300):
        formula, (forwards, backwards), options, entry_type = random_case(rng)
        options += f" --format {form}"
        original = f"'{formula}' {forwards} {options}"
        _, fs, ys = columns(run_main, original)
        # An integer type has one more value below 0 than above.  Where its
        # ends matter, take f from -1, which turns its range into itself.
        pivot = -1 if max(map(abs, fs + ys)) >= entry_type.high else 0
        negated = f"'{pivot}-({formula})' {forwards} {options}"
        reversed_ = f"'{formula}' {backwards} {options}"

        table = pytest.approx(ys, abs=1e-12 * max(map(abs, ys)))
        assert [pivot - y for y in columns(run_main, negated)[2]] == table
        assert columns(run_main, reversed_)[2][::-1] == table

        said = what_is_said(run_main, original)
        expected = list(map(without_direction, said))
        for mirror in negated, reversed_:
            found = map(without_direction, what_is_said(run_main, mirror))
            assert list(found) == expected, mirror
        seen.update(kind for kind in KINDS if kind in " ".join(said))
    assert set(seen) == set(KINDS)


def test_what_counts_as_rounding_is_the_same_in_every_mirror():
    def allowance(x0, dx, x_sign, f_sign):
        grid = Grid(x_sign * x0, x_sign * dx, 5, False)
        fs = [f_sign * (math.exp(rate * (x_sign * x - start)) - shift)
              for x in grid.nodes()]
        return rounding_of(fs, grid, 1)

    rng = random.Random(3)
    for _ in range(40):
        start, rate = rng.randint(-5, 5), rng.uniform(0.1, 3)
        shift = rng.choice([0, 1.5, 99])
        expected = pytest.approx(allowance(start, 1.0, 1, 1), rel=1e-9, abs=0)
        for grid, x_sign, f_sign in itertools.product(
                [(start, 1.0), (start + 4, -1.0)], [1, -1], [1, -1]):
            assert allowance(*grid, x_sign, f_sign) == expected
