"""Tests of a table's error in each interval."""

import math
import random
import re

import pytest

from lint1d import error_stats, lint1d

from ...building.grid import Grid
from ...judging.measure import Samples
from ..helpers import columns, interval_errors, rms


@pytest.mark.parametrize("sign", [1, -1])
def test_any_table_is_measured_in_each_interval(sign):
    samples = Samples(lambda x: sign * x**3, Grid(0.0, 1.0, 3, False), None)

    # The chords' errors are t - t^3 and 4t - 3t^2 - t^3.
    errors = samples.errors_of([0, sign, 8 * sign])
    assert list(errors.squares) == pytest.approx([8/105, 71/105])
    assert errors.largest[0] == pytest.approx(2 / 27**0.5, 1e-5)
    assert errors.mse({0}) == pytest.approx(71/105)
    # With the first entry at 1, it is 1 - t^3.  With the last at 5, it is
    # t - 3t^2 - t^3.
    errors = samples.errors_of([sign, sign, 5 * sign])
    assert list(errors.squares) == pytest.approx([9/14, 289/210])
    assert list(errors.largest) == pytest.approx([1, 3])
    part = samples.errors_of([sign, 5 * sign], first=1)
    assert list(part.squares) == pytest.approx([289/210])


@pytest.mark.parametrize("n", [2, 17, 100, 2000])
@pytest.mark.parametrize("f", [math.exp, math.cos, abs, lambda x: x > 0.3])
def test_the_totals_are_those_of_error_stats(f, n):
    rng = random.Random(n)
    x0, dx = rng.uniform(-1, 0), rng.choice([2, -2]) / n
    ys = [y + rng.uniform(-dx, dx)**2 for y in lint1d(x0, dx, n, f)]
    errors = Samples(f, Grid(x0, dx, n, False), None).errors_of(ys)
    assert errors.stats() == pytest.approx(error_stats(x0, dx, ys, f), 1e-9)


def test_the_report_prints_the_figures_of_error_stats(run_main):
    words = "sqrt --x0 0 --dx 1/16 -n 17"
    rows = re.findall(r"^(?:plain|y\*)  (.*)", run_main(words)[0], re.M)
    for row, table in zip(rows, columns(run_main, words)[1:]):
        bias, mse, worst = error_stats(0, 1/16, table, math.sqrt)
        assert row.split() == [f"{figure:.6g}" for figure in
                               (bias, mse, math.sqrt(mse), worst)]
    assert len(rows) == 2


@pytest.mark.parametrize("x0", [0.001, 0.01, 0.1])
def test_the_estimates_hold_beside_a_pole(run_main, x0):
    words = f"1/x --x0 {x0} -n 17 --format csv"
    options, promised = re.search(r"Add (.*?) for an rms error of about (\S+)",
                                  run_main(words)[1]).groups()
    xs, _, ys = columns(run_main, f"{words} {options}")
    squares, _ = interval_errors("1/x", xs, ys, points=2000)
    assert float(promised) == pytest.approx(rms(squares), 0.02)


def test_a_table_is_measured_alike_whatever_was_measured_before():
    rng = random.Random(5)
    grid = Grid(0.0, 1.0, 9, False)
    samples = Samples(math.sin, grid, 8)
    for _ in range(40):
        first = rng.choice([0, 0, 2])
        ys = [rng.choice([0, 1]) for _ in range(first, 9)]
        fresh = Samples(math.sin, grid, 8)
        assert samples.errors_of(ys, first) == fresh.errors_of(ys, first)
