"""Tests of a table's error in each interval."""

import math
import random
import re

import pytest

from lint1d import error_stats, lint1d

from ...building.grid import Grid
from ...judging.measure import Samples
from ..helpers import (FORMATS, columns, interval_errors, options_in, rms, run,
                       warnings_for, write)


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
    rows = re.findall(r"^(?:plain|y\*|held)  (.*)", run_main(words)[0], re.M)
    for row, table in zip(rows, columns(run_main, words)[1:]):
        bias, mse, worst = error_stats(0, 1/16, table, math.sqrt)
        assert row.split() == [f"{figure:.6g}" for figure in
                               (bias, mse, math.sqrt(mse), worst)]
    assert len(rows) == 2


@pytest.mark.parametrize("x0", [0.001, 0.01, 0.1])
def test_the_estimates_hold_beside_a_pole(run_main, x0):
    words = f"1/x --x0 {x0} -n 17 --format csv --article"
    err = warnings_for(run_main, words)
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


# Single points

def figures(run_main, formula, options):
    """Return the report's mean square and largest error, for both tables."""
    out, _ = run_main(f"'{formula}' {options}")
    rows = re.findall(r"^(?:plain|y\*|held)  (.*)", out, re.MULTILINE)
    return [float(cell) for row in rows for cell in row.split()[1::2]]


def spikes(count):
    """Return a formula that is 1 at so many measuring points, and else 0."""
    return "+".join(f"(x=={i + 0.25})" for i in range(count))


@pytest.mark.parametrize("grid", ["--x0 0 --dx 1", "--x0 20 --dx -1"])
@pytest.mark.parametrize("size", [5, -5])
@pytest.mark.parametrize("count", [1, 8])
def test_single_points_leave_x_squared_its_figures(run_main, count, size,
                                                   grid):
    found = figures(run_main, f"x^2+{size}*({spikes(count)})", grid)
    assert found == pytest.approx([1/30, 1/4, 1/180, 1/6], 1e-5)


@pytest.mark.parametrize("formula", [
    f"x*x+5*({spikes(9)})",  # too many
    "x*x+0.15*(x==0.25)",  # without it, the largest error is not halved
    "x*x+5*(abs(x-0.25)<0.002)",  # a peak that is three steps wide
    "x*x+5*(x>0.25)+5*(x>=0.25)", "x*x+5*(x>=0.25)",  # jumps
    "x*x+sin(1e9*x)"])  # noise
def test_any_other_roughness_keeps_the_figures_of_error_stats(run_main,
                                                              formula):
    f = eval(f"lambda x: {formula}", vars(math).copy())
    expected = [figure for ys in columns(run_main, f"'{formula}' --x0 0")[1:]
                for figure in error_stats(0, 1, ys, f)[1:]]
    assert figures(run_main, formula, "--x0 0") == pytest.approx(expected,
                                                                 1e-5)


def test_a_single_point_is_not_spread_to_the_points_beside_it(run_main):
    # At 20 entries, the report takes 1020 steps in each interval.
    found = figures(run_main, "1/((x-0.25)^2+1e-30)", "--x0 0 -n 20")
    assert found[1] == pytest.approx(1020**2, 1e-3)


@pytest.mark.parametrize("form", FORMATS)
def test_a_python_function_is_not_told_of_a_single_point(command, form):
    write("rate.py", "from math import exp, expm1\n"
                     "def typed(v): return 0.01*(v+55)/(1-exp(-(v+55)/10))\n"
                     "def stable(v): return -0.01*(v+55)/expm1(-(v+55)/10)")
    ours, best = (run(command, f"rate.py:{name} --x0 -100 --x1 50 -n 64 "
                               f"--format {form}")
                  for name in ("typed", "stable"))
    assert ours.stderr == best.stderr
    assert "--keep-shape would" in ours.stdout + ours.stderr
