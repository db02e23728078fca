"""Tests of a table's error in each interval."""

import math
import random
import re

import pytest

from lint1d import error_stats, lint1d

from ...building.grid import Grid
from ...judging.measure import Samples
from ..helpers import columns, interval_errors, options_in, rms


@pytest.mark.parametrize("sign", [1, -1])
def test_the_inner_error_leaves_out_just_the_two_end_intervals(sign):
    samples = Samples(lambda x: sign * x**3, Grid(-1.0, 1.0, 5, False), None)

    # From 0 to 2, the chords' errors are t - t^3 and 4t - 3t^2 - t^3.
    errors = samples.errors_of([99, 0, sign, 8 * sign, 99])
    assert errors.inner_rms**2 == pytest.approx((8/105 + 71/105) / 2)
    assert errors.least_inner_rms**2 == pytest.approx(8/105)


@pytest.mark.parametrize("n", [2, 17, 100, 2000])
@pytest.mark.parametrize("f", [math.exp, math.cos, abs, lambda x: x > 0.3])
def test_the_totals_are_those_of_error_stats(f, n):
    rng = random.Random(n)
    x0, dx = rng.uniform(-1, 0), rng.choice([2, -2]) / n
    ys = [y + rng.uniform(-dx, dx)**2 for y in lint1d(x0, dx, n, f)]
    errors = Samples(f, Grid(x0, dx, n, False), None).errors_of(ys)
    assert (errors.bias, errors.mse, errors.worst) == pytest.approx(
        error_stats(x0, dx, ys, f), 1e-9)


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
    err = run_main(words)[1]
    promised, = re.findall(r"the rms error from about \S+ to (\S+)", err)
    xs, _, ys = columns(run_main, f"{words} {options_in(err)}")
    squares, _ = interval_errors("1/x", xs, ys, points=2000)
    assert float(promised) == pytest.approx(rms(squares), 0.02)


def test_a_table_is_measured_alike_whatever_was_measured_before():
    rng = random.Random(5)
    grid = Grid(0.0, 1.0, 9, False)
    samples = Samples(math.sin, grid, 8)
    for _ in range(40):
        ys = [rng.choice([0, 1]) for _ in range(9)]
        fresh = Samples(math.sin, grid, 8)
        assert samples.errors_of(ys) == fresh.errors_of(ys)
