"""Tests of Listing 1, its driver and the docs.

Expected values come from algebra, the article, or QUADPACK integrals.
"""

import ctypes
import doctest
import itertools
import math
import numbers
import os
import random
import re
import shutil
import subprocess
import sys
import tracemalloc
from array import array
from fractions import Fraction
from pathlib import Path

import pytest

from lint1d import (_main, coefficient_matrix, constants, constrain,
                    error_stats, grid_step, interpolate, lint1d,
                    measure_tables)
from simq import simq

ROOT = Path(__file__).parent


def square(x):
    return x * x


def step(x):
    return 1 if x > 0.3 else 0


def plain(x0, dx, n, f):
    return [f(x0 + i * dx) for i in range(n)]


def recording(calls, f=square):
    return lambda x: calls.append(x) or f(x)


def true_mse(x0, dx, y, f):
    """Integrate by two-point Gauss, on 500 cells whose edges include 0.3."""
    ts = [(k + 0.5 + side / math.sqrt(12)) / 500
          for k in range(500) for side in (-1, 1)]
    squares = [((1 - t) * y[i] + t * y[i + 1] - f(x0 + (i + t) * dx)) ** 2
               for i in range(len(y) - 1) for t in ts]
    return math.fsum(squares) / len(squares)


@pytest.fixture
def np():
    return pytest.importorskip("numpy")


# The article's result

def test_the_articles_table_is_x_squared_less_a_sixth():
    y = lint1d(-10, 1, 21, square)
    assert y == pytest.approx([x*x - 1/6 for x in range(-10, 11)], abs=1e-13)
    assert {type(value) for value in y} == {float}
    assert error_stats(-10, 1, y, square) == pytest.approx(
        (0, 1/180, 1/6), abs=1e-12)


@pytest.mark.parametrize("x0, dx", [
    (Fraction(-10), Fraction(1)), (-10, Fraction(1)), (Fraction(10), -1)])
def test_fractions_give_the_articles_figures_exactly(x0, dx):
    y = lint1d(x0, dx, 21, square)
    assert y == [x*x - Fraction(1, 6) for x in range(-10, 11)]
    stats = error_stats(x0, dx, y, square)
    assert (stats.bias, stats.mse, stats.worst) == (
        0, Fraction(1, 180), Fraction(1, 6))
    assert error_stats(x0, dx, plain(-10, 1, 21, square), square) == (
        Fraction(1, 6), Fraction(1, 30), Fraction(1, 4))


def test_the_matrix_and_constants_are_those_of_eq_8():
    assert coefficient_matrix(2) == [2, 1, 1, 2]
    assert coefficient_matrix(4) == [2, 1, 0, 0, 1, 4, 1, 0,
                                     0, 1, 4, 1, 0, 0, 1, 2]
    f = {0: 1, 1: 10, 2: 100, 3: 1000, 4: 10000}.get
    assert constants(0, 2, 3, f) == [21, 2220, 12000]


def test_the_error_figures_cover_every_interval_and_keep_their_sign():
    # Against f = 0, a segment from p to q has mse (p*p + p*q + q*q) / 3.
    assert error_stats(Fraction(3), Fraction(1, 2), [1, -5, 2, 0],
                       lambda x: 0) == (Fraction(-5, 6), Fraction(44, 9), 5)


# f, x0, dx, n, the plain table's mse, the gain of Eq. (8), and the limit: the
# gain with exact integrals in Eq. (5).  Those integrals, and each table's
# error, were taken with QUADPACK (scipy.integrate.quad).
REFERENCE = [
    (math.sin, 0, math.pi / 16, 33, 6.1827e-6, 5.9373, 5.9375),
    (math.exp, 0, 1/4, 17, 0.012039, 5.9177, 5.9185),
    (lambda x: 1 / (1 + 25*x*x), -1, 1/4, 9, 5.7257e-4, 2.3970, 4.3117),
    (math.sqrt, 0, 1/16, 17, 1.3111e-4, 5.5194, 12.7577),
    (step, 0, 1/8, 9, 0.011667, 0.7671, 1.1510),
    (lambda x: math.exp(-200 * (x - .5)**2), -4, 1, 9, .011078, .3351, 1.1266),
]


@pytest.mark.parametrize("f, x0, dx, n, mse, gain, limit", REFERENCE)
def test_gains_match_the_reference(f, x0, dx, n, mse, gain, limit):
    tables = [plain(x0, dx, n, f), lint1d(x0, dx, n, f),
              lint1d(x0, dx, n, f, panels=64)]
    true = [true_mse(x0, dx, y, f) for y in tables]
    assert true == pytest.approx([mse, mse / gain, mse / limit], rel=1e-3)
    measured = [error_stats(x0, dx, y, f).mse for y in tables]
    assert measured == pytest.approx(
        true, rel=0.01 if f in (math.sqrt, step) else 1e-8)


@pytest.mark.parametrize("f, integral", [
    (step, (0.3**3 + 0.7**3) / 3),
    (lambda x: math.sqrt(min(x, 1)), 1 / 30)])
def test_a_rough_spot_in_a_long_table_is_measured_to_a_tenth(f, integral):
    y = plain(0, 1, 2001, f)
    assert error_stats(0, 1, y, f).mse == pytest.approx(integral / 2000, 0.1)


@pytest.mark.parametrize("panels", [1, 3])
@pytest.mark.parametrize("n", [2, 3, 10])
@pytest.mark.parametrize("dx", [Fraction(1, 3), Fraction(-7, 2), 0.1, -2])
def test_straight_lines_are_reproduced(dx, n, panels):
    def line(x):
        return 3 * x - 2
    error = 0 if isinstance(dx, Fraction) else 1e-13
    y = lint1d(1, dx, n, line, panels=panels)
    assert all(abs(u - v) <= error for u, v in zip(y, plain(1, dx, n, line)))
    assert len(y) == n


def test_for_quadratics_moving_any_entry_raises_the_error():
    rng = random.Random(1)
    for n in 2, 3, 6, 9:
        p, q, x0, dx = (rng.uniform(0.5, 2) for _ in range(4))

        def f(x):
            return p*x*x - q*x
        y = lint1d(x0, dx, n, f)
        least = error_stats(x0, dx, y, f).mse
        for i in range(n):
            for move in -1e-4, 1e-4:
                moved = y[:i] + [y[i] + move] + y[i + 1:]
                assert error_stats(x0, dx, moved, f).mse > least


def test_panels_keep_fractions_exact():
    # Simpson's rule with step 1/4 overshoots the integral of t**4 by 1/1920.
    b = constants(Fraction(0), 1, 2, lambda x: x**3, panels=2)
    excess = Fraction(1, 1920)
    assert b == [6 * (Fraction(1, 20) - excess), 6 * (Fraction(1, 5) + excess)]


def test_the_grid_and_f_together_decide_the_type():
    assert lint1d(Fraction(0), 1, 2, step) == [Fraction(1, 3), Fraction(4, 3)]
    for x0, f, kind in [(Fraction(0), step, Fraction), (0, step, float),
                        (0, Fraction, float), (Fraction(0), math.sin, float),
                        (Fraction(0), lambda x: 0.0, float)]:
        y = lint1d(x0, 1, 3, f)
        results = [*y, *error_stats(x0, 1, y, f), interpolate(x0, 1, y, 1)]
        assert {type(value) for value in results} == {kind}


def test_fractions_of_numpy_integers_do_not_overflow(np):
    x0 = Fraction(np.int32(100003), np.int32(7))
    dx = Fraction(np.int32(11), np.int32(100019))
    xs = plain(Fraction(100003, 7), Fraction(11, 100019), 3, Fraction)
    y = lint1d(x0, dx, 3, square)
    assert y == [x*x - Fraction(11, 100019)**2 / 6 for x in xs]
    assert error_stats(x0, dx, y, square).mse == Fraction(11, 100019)**4 / 180
    assert grid_step(x0, dx, 2) == Fraction(11, 100019) - xs[0]
    assert interpolate(x0, dx, [x0, dx], x0) == xs[0]
    big = Fraction(np.int32(2**31 - 1))
    assert lint1d(Fraction(0), 1, 3, lambda x: big) == [2**31 - 1] * 3


@numbers.Integral.register
class ForeignInteger:
    """An integer that is no int and has no tolist(), as SymPy's is."""

    def __init__(self, value):
        self.numerator, self.denominator = value, 1


def test_another_librarys_integer_is_exact_only_beside_a_fraction():
    zero, one = ForeignInteger(0), ForeignInteger(1)
    y = lint1d(zero, one, 3, square)
    results = [*y, *error_stats(zero, 1, y, square), grid_step(zero, 1, 3),
               interpolate(0, 2, [0, 1], one)]
    assert {type(value) for value in results} == {float}
    assert lint1d(zero, Fraction(1), 2, square)[0] == Fraction(-1, 6)


def test_a_step_too_small_to_halve_keeps_its_nodes():
    assert lint1d(0, 4.4e-323, 3, lambda x: x / 4.4e-323) == pytest.approx(
        [-1/18, 1, 37/18])


def test_a_tail_that_underflows_draws_no_warning():
    y = lint1d(0, 0.01, 4098, lambda x: math.exp(-x * x) + 1e-320)
    assert y[0] == pytest.approx(1, 1e-4) and 0 < y[-1] < 2e-320


@pytest.mark.parametrize("node", [0, 1, 2])
def test_the_worst_error_may_be_at_any_node(node):
    y = [0, 0, 0]
    y[node] = -3
    assert error_stats(Fraction(0), 1, y, lambda x: 0).worst == 3


@pytest.mark.parametrize("n", [2, 50, 4098])
def test_f_is_called_once_at_each_node_and_midpoint(n):
    calls = []
    lint1d(0.3, 0.1, n, recording(calls))
    assert calls == [0.3 + k / 2 * 0.1 for k in range(2 * n - 1)]


def test_panels_evaluate_no_x_twice():
    calls = []
    lint1d(0.3, -0.1, 9, recording(calls), panels=7)
    assert len(calls) == len(set(calls)) == 2 * 7 * 8 + 1
    assert calls[::14] == [0.3 + i * -0.1 for i in range(9)]
    assert calls == sorted(calls, reverse=True)


def test_panels_hold_one_interval_at_a_time():
    tracemalloc.start()
    constants(0, 1, 200, square, panels=100)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 8 * 200 * 200  # less than a pointer for each sample


def test_a_steep_end_needs_panels():
    assert lint1d(0.05, 1, 5, lambda x: 1 / x) == pytest.approx(
        [12.698, -1.760, 1.172, 0.122, 0.344], abs=5e-4)
    assert lint1d(0.05, 1, 5, lambda x: 1 / x, panels=512) == pytest.approx(
        [6.5862, 0.0081, 0.6975, 0.2575, 0.2765], abs=5e-5)


@pytest.mark.parametrize("n", [3, 4098])
def test_a_status_other_than_0_gives_no_table(monkeypatch, n):
    monkeypatch.setattr("lint1d.simq", lambda a, b, n: 1)
    y = [7] * n
    with pytest.raises(ArithmeticError, match="simq .* status 1"):
        lint1d(0, 1, n, square, y)
    assert set(y) == {7}


@pytest.mark.parametrize("y", [[7] * 4, array("d", [7] * 4)])
def test_y_is_filled_at_the_front_and_returned(y):
    assert lint1d(0, 1, 3, square, y) is y
    assert list(y) == pytest.approx([-1/6, 5/6, 23/6, 7])


def test_numpy_arrays_and_scalars_are_ordinary_input(np):
    for dtype in np.float32, np.float64, np.longdouble, ">f4", ">f8", "<f8":
        y = np.full(8, 7, dtype)[::2]
        assert lint1d(np.int8(0), np.float32(1), np.uint8(3),
                      lambda x: np.array(x * x), y, panels=np.int8(1)) is y
        assert list(y) == pytest.approx([-1/6, 5/6, 23/6, 7])
    assert constants(0, 1, 2, lambda x: np.float64(x) > 0.3) == [2, 3]
    assert interpolate(0, 1, np.int8([-100, 100]), np.float32(0.75)) == 50
    with pytest.raises(TypeError, match="truncate"):
        lint1d(0, 1, 3, square, np.zeros(3, int))
    with pytest.raises(TypeError, match="at x = -1.0"):
        lint1d(-1, 1, 3, np.ma.sqrt)
    with pytest.raises(TypeError, match="y is read-only.*copy"):
        lint1d(0, 1, 3, square, np.frombuffer(bytes(24)))
    with pytest.raises(OverflowError, match=r"y\[2\]"):
        lint1d(0, 1, 3, lambda x: -32762 * x, np.zeros(3, np.float16))


def test_a_series_is_refused_for_its_labels():
    series = pytest.importorskip("pandas").Series([1.0, 2.0], index=[1, 0])
    for call in (lambda: interpolate(0, 1, series, 0.5),
                 lambda: error_stats(0, 1, series, square),
                 lambda: lint1d(0, 1, 2, square, series)):
        with pytest.raises(TypeError, match="indexed by label"):
            call()
    assert interpolate(0, 1, series.to_numpy(), 0.25) == 1.25


@pytest.mark.parametrize("library, name", [("sympy", "Matrix"),
                                           ("mpmath", "matrix")])
def test_a_matrix_is_refused_unless_it_is_a_vector(library, name):
    matrix = getattr(pytest.importorskip(library), name)
    y = matrix([[1, 2], [3, 4], [5, 6]])
    for call in (lambda: interpolate(0, 1, y, 0.5),
                 lambda: error_stats(0, 1, y, square), lambda: constrain(y),
                 lambda: constrain([0] * 6, low=y),
                 lambda: lint1d(0, 1, 2, square, y)):
        with pytest.raises(TypeError, match="not a flat sequence"):
            call()
    for vector in [1, 3, 7], [[1, 3, 7]]:  # a column, and a row
        assert interpolate(0, 1, matrix(vector), 1.5) == 5


def test_a_big_endian_array_takes_the_table():
    y = (ctypes.c_double.__ctype_be__ * 3)()
    assert list(lint1d(0, 1, 3, square, y)) == pytest.approx([-1/6, 5/6, 23/6])


# Several tables in one pass

@pytest.mark.parametrize("max_steps, steps", [
    (None, 1020), (4, 4), (23, 20), (10**6, 1020)])
def test_tables_are_measured_in_one_pass_over_f(max_steps, steps):
    calls = []
    tables = [0, 1, 4], [x*x - Fraction(1, 6) for x in range(3)]
    stats = measure_tables(Fraction(0), 1, tables, recording(calls),
                           max_steps=max_steps)
    assert stats == [(Fraction(1, 6), Fraction(1, 30), Fraction(1, 4)),
                     (0, Fraction(1, 180), Fraction(1, 6))]
    assert calls == [Fraction(k, steps) for k in range(2 * steps + 1)]


@pytest.mark.parametrize("error, message, tables, max_steps", [
    (ValueError, "tables is empty", [], None),
    (TypeError, "tables = None", None, None),
    (TypeError, "y = 1 is not a flat", [1, 2], None),
    (ValueError, r"differ in length: \[2, 3\]", [[1, 2], [1, 2, 3]], None),
    (ValueError, r"y\[1\] = nan", [[1, 2], [1, math.nan]], None),
    (ValueError, "max_steps = 3 ", [[1, 2]], 3),
    (TypeError, "max_steps = 8.0", [[1, 2]], 8.0)])
def test_bad_tables_are_not_measured(error, message, tables, max_steps):
    with pytest.raises(error, match=message):
        measure_tables(0, 1, tables, square, max_steps=max_steps)


# Long tables

@pytest.mark.parametrize("n, single", [(4097, True), (4098, False)])
def test_up_to_4097_entries_are_one_dense_system(monkeypatch, n, single):
    sizes = []
    monkeypatch.setattr("lint1d.simq", lambda a, b, n: (
        sizes.append(n) or simq(a, b, n)))
    y = lint1d(0, 1, n, square)
    assert (sizes == [n]) == single
    assert y == pytest.approx([x*x - 1/6 for x in range(n)], 1e-14, 1e-14)


@pytest.mark.parametrize("n", [512, 513, 544, 545, 1000])
def test_blocks_agree_with_the_single_system(monkeypatch, n):
    def noise(x):
        return random.Random(x).uniform(-1, 1)
    single = lint1d(0, 1, n, noise, panels=2)
    monkeypatch.setattr("lint1d._MAX_DENSE", 500)
    assert lint1d(0, 1, n, noise, panels=2) == pytest.approx(single, 0, 1e-14)


def test_a_long_table_that_overflows_y_leaves_it_as_it_was():
    y = array("f", [7] * 5000)
    with pytest.raises(OverflowError, match=r"y\[3403\]"):
        lint1d(0, 1, 5000, lambda x: 1e35 * x, y)
    assert set(y) == {7}


# Lookup

def test_lookup_is_linear_between_the_nodes():
    y = (0, 10, 40)
    assert [interpolate(4, -2, y, x) for x in (4, 3, 2, 0.5, 0)] == [
        0, 5, 10, 32.5, 40]
    assert interpolate(0, 3, y, Fraction(1)) == Fraction(10, 3)


def test_a_flat_run_is_looked_up_exactly():
    # A t from random() is a multiple of 2**-53, which would hide a fault.
    rng = random.Random(47)
    for _ in range(30):
        value = rng.choice([255, -0.1, 1.7e308, 5e-324, rng.uniform(-9, 9)])
        assert {interpolate(0, 1, [value] * 3, k / 1000)
                for k in range(2001)} == {value}


def random_entries(rng):
    """Return four entries, of any sign and size, some only a float apart."""
    size = rng.choice([1, 255, 1e-320, 1.7e308])
    y = [size * rng.uniform(-1, 1)]
    for _ in range(3):
        y.append(rng.choice([
            size * rng.uniform(-1, 1), rng.uniform(-1, 1), size, -size, 0.0,
            y[-1], y[-1] * (1 - 1e-14), math.nextafter(y[-1], 0)]))
    return y


@pytest.mark.parametrize("dx", [1, -0.25])
@pytest.mark.parametrize("number", [float, Fraction])
def test_a_lookup_runs_in_order_from_each_entry_to_the_next(number, dx):
    # As a float, 1 - 2**-53 is the last before 1, and 1 - 2**-54 rounds to 1.
    ts = [0, Fraction(1, 10**20), *(Fraction(k, 100) for k in range(1, 100)),
          1 - Fraction(1, 2**53), 1 - Fraction(1, 2**54), 1]
    rng = random.Random(48)
    for _ in range(100):
        y = random_entries(rng)
        for i, (left, right) in enumerate(zip(y, y[1:])):
            us = [interpolate(0, number(dx), y, number(i + t) * number(dx))
                  for t in ts]
            assert (us[0], us[-1]) == (left, right)
            assert us == sorted(us, reverse=left > right)
            rounding = 4 * math.ulp(max(abs(left), abs(right)))
            assert abs(us[ts.index(0.5)] - (left/2 + right/2)) <= rounding


def test_a_lookup_spans_the_whole_range_of_floats():
    for y in [-1.7e308, 1.7e308], [1.7e308, -1.7e308]:
        assert [interpolate(0, 1, y, t) for t in (0, 0.25, 0.5, 1)] == (
            pytest.approx([y[0], y[0] / 2, 0, y[1]], 1e-15))


def test_a_lookup_in_fractions_is_not_rounded():
    rng = random.Random(49)
    for t in [Fraction(k, 1000) for k in range(1001)] + [1 - Fraction(1e-30)]:
        left, right = (Fraction(rng.randint(-9, 9), 7) for _ in range(2))
        u = interpolate(0, 1, [left, right], t)
        assert type(u) is Fraction and u - left == t * (right - left)


def test_a_float_lookup_in_a_list_gives_what_any_other_does():
    rng = random.Random(3)
    for _ in range(500):
        x0, dx = rng.choice([0, 7, -1e9, 0.3]), rng.choice([2, -1, 0.1, -1e-3])
        y = [rng.choice([1, rng.random()]) for _ in range(rng.randint(2, 5))]
        x = x0 + rng.choice([0.0, 1.0, rng.random()]) * (len(y) - 1) * dx
        assert interpolate(x0, dx, y, x) == interpolate(x0, dx, tuple(y), x)
    assert interpolate(4, -2, [0.0, 10.0, 40.0], 0.5) == 32.5


@pytest.mark.parametrize("error, message, x0, dx, x", [
    (ValueError, "collapses", 1e17, 1.0, 1e17),
    (ValueError, "collapses", -1e17, 1.0, -1e17),
    (ValueError, "collapses", 2.0**52, -1.0, 2.0**52),
    (ValueError, "collapses", 0.0, 5e-324, 0.0),
    (OverflowError, "last node", 0.0, 1e308, 0.5),
    (ValueError, "dx = inf", 0.0, math.inf, 0.5),
    (TypeError, "x0 = '0'", "0", 1.0, 0.5), (TypeError, "x = '1'", 0, 1, "1")])
def test_a_lookup_checks_its_grid(error, message, x0, dx, x):
    with pytest.raises(error, match=message):
        interpolate(x0, dx, [1.0, 2.0, 3.0], x)


def test_lookup_reaches_an_end_that_is_missed_by_rounding():
    rng = random.Random(2)
    for _ in range(2000):
        x0, x1 = rng.uniform(-9, 9), rng.uniform(-9, 9)
        y = range(rng.randint(2, 999))
        dx = (x1 - x0) / (len(y) - 1)
        assert interpolate(x0, dx, y, x0) == 0
        assert interpolate(x0, dx, y, x1) == pytest.approx(y[-1], 1e-9)
    assert interpolate(0.1 + 0.2, 1, [5, 6], 0.3) == 5


@pytest.mark.parametrize("x0, dx", [(0, 1), (2, -1)])
@pytest.mark.parametrize("x", [-1e-14, 2 + 1e-14, -0.5, 3, math.nan, math.inf,
                               10**400, pytest.param(10**5000, id="huge")])
def test_lookup_outside_the_table_gives_the_range(x0, dx, x):
    with pytest.raises(ValueError, match="range, 0.0 to 2.0"):
        interpolate(x0, dx, [1, 2, 3], x)


def test_a_lookup_just_outside_gives_the_end_and_does_not_extrapolate():
    y = [0.0, 1e20, 0.0]
    for x0, dx in (1, 1), (3, -1):
        for x in math.nextafter(1, 0), math.nextafter(3, 4):
            assert interpolate(x0, dx, y, x) == 0


@pytest.mark.parametrize("x0, dx", [(1e6, 1), (-1e6, -1), (-1e6 - 1, 1)])
def test_the_slack_far_from_0_is_one_float_on_either_side(x0, dx):
    beyond = math.nextafter(x0 + dx, dx * math.inf)
    assert interpolate(x0, dx, [5.0, 6.0], beyond) == 6
    with pytest.raises(ValueError, match="outside"):
        interpolate(x0, dx, [5.0, 6.0], math.nextafter(beyond, dx * math.inf))


def test_an_exact_lookup_has_no_slack():
    with pytest.raises(ValueError, match="range, 0 to 1"):
        interpolate(0, 1, [1, 2], 1 + Fraction(1, 10**400))


# A grid given by its ends

def test_grid_step_keeps_the_last_node_inside_the_data():
    def f(x):
        return math.cos(x) if x <= math.pi else 0
    assert lint1d(0, math.pi / 25, 26, f)[-1] == pytest.approx(-0.42, abs=0.01)
    assert lint1d(0, grid_step(0, math.pi, 26), 26, f)[-1] == pytest.approx(
        -1, abs=0.01)


def test_grid_step_never_passes_x1_and_a_lookup_still_reaches_it():
    rng = random.Random(4)
    for _ in range(3000):
        x0, x1 = (rng.uniform(-9, 9) * rng.choice([0.01, 1, 99]) for _ in "01")
        n = rng.randint(2, 999)
        dx = grid_step(x0, x1, n)
        assert min(x0, x1) <= x0 + (n - 1) * dx <= max(x0, x1)
        assert dx == pytest.approx((x1 - x0) / (n - 1), 1e-15, 0)
        assert interpolate(x0, dx, range(n), x1) == pytest.approx(n - 1)


@pytest.mark.parametrize("x0, x1, dx", [
    (Fraction(1), 0, Fraction(-1, 3)), (0, Fraction(1, 7), Fraction(1, 21)),
    (0, 6, 2.0), (Fraction(0), 1.5, 0.5)])
def test_grid_step_is_exact_for_fractions(x0, x1, dx):
    assert repr(grid_step(x0, x1, 4)) == repr(dx)


@pytest.mark.parametrize("error, message, x0, x1, n", [
    (ValueError, "must differ", 1, 1.0, 3), (ValueError, "n = 1 ", 0, 1, 1),
    (ValueError, "x1 = nan", 0, math.nan, 3), (TypeError, "x0 = ", "0", 1, 3),
    (ValueError, "x1 - x0 = inf", -1e308, 1e308, 3),
    (ValueError, "collapses", 1e16, 1e16 + 2, 9)])
def test_grid_step_refuses_bad_ends(error, message, x0, x1, n):
    with pytest.raises(error, match=message):
        grid_step(x0, x1, n)


# A table within limits

@pytest.mark.parametrize("x0, n, f, limits, best", [
    (0, 4, square, {"low": 0}, [0, 41/52, 50/13, 459/52]),
    (0, 4, lambda x: -x * x, {"high": 0}, [0, -41/52, -50/13, -459/52]),
    (0, 4, square, {"pins": {0: 0, -1: 9}}, [0, 4/5, 19/5, 9]),
    (0, 4, square, {"pins": {-4: 0, 3: 9, -1: 9}}, [0, 4/5, 19/5, 9]),
    (-2, 5, square, {"pins": {2: 0}}, [27/7, 11/14, 0, 11/14, 27/7]),
    (0, 5, lambda x: max(x - 3, 0)**2, {"order": "rising"},
     [-1/78] * 4 + [59/78]),
    (0, 5, lambda x: max(1 - x, 0)**2, {"order": "falling"},
     [59/78] + [-1/78] * 4),
    (0, 2, lambda x: x, {"order": "falling"}, [1/2, 1/2]),
    (0, 2, lambda x: x, {"low": 7, "high": 7}, [7, 7])])
def test_constrain_gives_the_best_table(x0, n, f, limits, best):
    for y in lint1d(x0, 1, n, f), tuple(lint1d(Fraction(x0), 1, n, f)):
        before = list(y)
        z = constrain(y, **limits)
        assert z == pytest.approx(best, 1e-15, 1e-15)
        assert type(z) is list and {type(entry) for entry in z} == {float}
        assert list(y) == before


def test_constrain_takes_a_bound_for_each_entry():
    # Raising the middle by 1 lowers each end by 1/2, from the rows 2, 1.
    low, high = [-math.inf, 2, -math.inf], (math.inf, Fraction(5), math.inf)
    assert constrain([0, 1, 2], low=low, high=high) == [-0.5, 2, 1.5]
    assert constrain([0, 1, 2], low=array("d", low), high=9) == [-0.5, 2, 1.5]
    constrain([0, 1, 2], low=low, pins={0: 0})
    assert low == [-math.inf, 2, -math.inf]


def test_a_pool_is_clipped_before_it_meets_its_neighbour():
    # The ceiling puts the first entry in order, so it joins no pool.  Lowering
    # it by 9 raises the other by 9/2.
    assert constrain([9, 0], high=[0, 9], order="rising") == [0, 4.5]
    assert constrain([0, -9], low=[-9, 0], order="rising") == [-4.5, 0]


def for_each(bound, n):
    return bound if isinstance(bound, list) else [bound] * n


def obeys(z, low, high, pins, order):
    in_order = order is None or z == sorted(z, reverse=order == "falling")
    pinned = all(z[i] == value for i, value in pins.items())
    bounds = zip(for_each(low, len(z)), z, for_each(high, len(z)))
    return in_order and pinned and all(a <= b <= c for a, b, c in bounds)


def random_problem(rng):
    """Return a table, and limits that some other table obeys."""
    n = rng.randint(2, 9)
    order = rng.choice([None, "rising", "falling"])
    other = [round(rng.uniform(-1, 1), 1) for _ in range(n)]
    if order:
        other.sort(reverse=order == "falling")
    return [rng.uniform(-2, 2) for _ in range(n)], {
        "low": rng.choice([-math.inf, min(other)]),
        "high": rng.choice([math.inf, max(other)]),
        "pins": {i: other[i] for i in range(-n, n) if rng.random() < 0.1},
        "order": order}


def random_problem_by_entry(rng):
    """Return such a problem, with a low and a high for each entry."""
    y, limits = random_problem(rng)
    other = constrain([rng.uniform(-1, 1) for _ in y], **limits)
    gaps = [0, 0.1, 0.5, math.inf]
    return y, {**limits, "low": [v - rng.choice(gaps) for v in other],
               "high": [v + rng.choice(gaps) for v in other]}


both_problems = pytest.mark.parametrize(
    "problem", [random_problem, random_problem_by_entry])


def distance(z, y):
    """Return 3 times the integral of the squared gap between two lookups."""
    d = [Fraction(u) - Fraction(v) for u, v in zip(z, y)]
    return sum(p*p + p*q + q*q for p, q in zip(d, d[1:]))


@both_problems
def test_no_small_step_within_the_limits_lowers_the_error(problem):
    # Every step within the limits is a sum of such shifts of one stretch.
    rng = random.Random(6)
    tried = 0
    for _ in range(200):
        y, limits = problem(rng)
        z = constrain(y, **limits)
        assert obeys(z, **limits)
        least = distance(z, y)
        for i, k in itertools.combinations(range(len(z) + 1), 2):
            for shift in -1e-12, 1e-12:
                moved = z[:i] + [entry + shift for entry in z[i:k]] + z[k:]
                if obeys(moved, **limits):
                    tried += 1
                    assert distance(moved, y) > least
    assert tried > 1000


@both_problems
def test_a_table_within_its_limits_comes_back_unchanged(problem):
    rng = random.Random(7)
    for _ in range(200):
        y, limits = problem(rng)
        z = constrain(y, **limits)
        again = constrain(z, **limits)
        assert again == z and again is not z
    assert constrain([-1.7e308, 1.7e308]) == [-1.7e308, 1.7e308]


def test_constrain_serves_a_long_table():
    # An end that is raised by 1/6 passes on -(2 - sqrt(3)) of it a node.
    z = constrain(lint1d(0, 1, 5000, square), low=0, order="rising")
    best = [x*x - 1/6 + (math.sqrt(3) - 2)**x / 6 for x in range(5000)]
    assert z == pytest.approx(best, 1e-14, 1e-14)


def test_constrain_takes_numpy_numbers(np):
    # Moving both ends by d moves the middle by -d/2, from 1, 4, 1.
    y = np.int8([-100, 0, 100])
    z = constrain(y, low=np.float32("-inf"), high=np.int8(60),
                  pins={np.int8(-3): np.float32(-140)})
    assert z == [-140, 20, 60] and {type(entry) for entry in z} == {float}
    assert constrain(y, low=np.int8(-60), high=np.float32(60)) == [-60, 0, 60]
    assert constrain(y, low=np.int8([-60, 0, 0]), high=np.array(60)) == [
        -60, 0, 60]
    unbounded = np.array(np.inf)
    assert constrain(y, low=np.array(-np.inf), high=[unbounded] * 3) == list(y)
    with pytest.raises(ValueError, match="low = inf"):
        constrain(y, low=unbounded)
    with pytest.raises(TypeError, match="(?s)low = .* not a flat"):
        constrain(y, low=np.zeros((3, 1)))


@pytest.mark.parametrize("error, message, limits", [
    (ValueError, "low = 2.0 is above high = 1.0", {"low": 2, "high": 1}),
    (ValueError, "low = nan", {"low": math.nan}),
    (ValueError, "high = nan", {"high": math.nan}),
    (ValueError, "low = inf", {"low": math.inf}),
    (TypeError, "high = '1'", {"high": "1"}),
    (ValueError, "low has 2 entries, but y has 3", {"low": [0, 0]}),
    (ValueError, "high has 4 entries, but y has 3", {"high": [9] * 4}),
    (ValueError, "high has 0 entries", {"high": []}),
    (ValueError, r"low\[1\] = nan", {"low": [0, math.nan, 0]}),
    (ValueError, r"high\[2\] = -inf", {"high": [0, 0, -math.inf]}),
    (TypeError, r"low\[0\] = \[0\]", {"low": [[0], [0], [0]]}),
    (TypeError, "low is indexed by label", {"low": {0: 0, 1: 0, 2: 0}}),
    (ValueError, "low = 2.0 is above high = 1.0 at index 2",
     {"low": [0, 1, 2], "high": 1}),
    (ValueError, r"pins\[-1\] = 1.0 is below low = 2",
     {"low": [0, 1, 2], "pins": {-1: 1}}),
    (ValueError, "low = 1.0 at index 0 and high = 0.0 at index 2 .*'rising'",
     {"low": [1, 0, 0], "high": [1, 1, 0], "order": "rising"}),
    (ValueError, "the pin 1.0 at index 2 and high = 0.0 at index 0 .*'fall",
     {"high": [0, 1, 1], "pins": {2: 1}, "order": "falling"}),
    (ValueError, "order = 'up'.*'rising'", {"order": "up"}),
    (TypeError, "pins = .* dict", {"pins": [0, 1]}),
    (ValueError, r"pins = 3 .*-3\.\.2", {"pins": {3: 0}}),
    (ValueError, "pins = -4 ", {"pins": {-4: 0}}),
    (TypeError, "pins = 1.0 ", {"pins": {1.0: 0}}),
    (ValueError, r"pins\[-1\] = nan", {"pins": {-1: math.nan}}),
    (ValueError, r"pins\[0\] = 0.0 .* low = 1", {"pins": {0: 0}, "low": 1}),
    (ValueError, r"pins\[1\] = 2.0 .* high = 1", {"pins": {1: 2}, "high": 1}),
    (ValueError, r"pins\[2\] and pins\[-1\]", {"pins": {2: 0, -1: 1}}),
    (ValueError, "index 0 .* index 2 .*'rising'",
     {"pins": {-1: 0, 0: 1}, "order": "rising"}),
    (ValueError, "index 2 .* index 1 .*'falling'",
     {"pins": {0: 1, 1: 0, 2: 1}, "order": "falling"}),
    (OverflowError, "scale them down", {"pins": {0: 1e308, 2: 1e308}})])
def test_limits_that_cannot_be_met_are_named(error, message, limits):
    with pytest.raises(error, match=message):
        constrain([0, 1, 2], **limits)


def test_a_table_that_would_overflow_in_a_sweep_is_refused():
    with pytest.raises(OverflowError, match="scale them down"):
        constrain([1e308, 0, 1e308], high=0)


def test_negating_f_or_reversing_the_grid_mirrors_every_result():
    rng = random.Random(9)
    opposite = {"rising": "falling", "falling": "rising", None: None}
    for _ in range(100):
        y, limits = random_problem(rng)
        n, panels = len(y), rng.choice([1, 3])
        x0, dx = rng.uniform(-9, 9), rng.uniform(0.1, 1)
        low, high, pins, order = limits.values()

        def results(x0, dx, sign, **limits):
            def f(x):
                return sign * (math.sin(x) + x / 3)
            z = constrain(lint1d(x0, dx, n, f, panels=panels), **limits)
            stats, = measure_tables(x0, dx, [z], f, max_steps=8)
            return [sign * v for v in z], (sign * stats.bias, *stats[1:])

        z, stats = results(x0, dx, 1, **limits)
        negated = results(x0, dx, -1, low=-high, high=-low,
                          pins={i: -v for i, v in pins.items()},
                          order=opposite[order])
        backwards = results(x0 + (n - 1) * dx, -dx, 1, low=low, high=high,
                            pins={-1 - i: v for i, v in pins.items()},
                            order=opposite[order])
        assert negated == (pytest.approx(z), pytest.approx(stats))
        assert backwards == (pytest.approx(z[::-1]), pytest.approx(stats))


# Bad input

@pytest.mark.parametrize("error, message, change", [
    (ValueError, "n = 1 ", {"n": 1}),
    (TypeError, "n = 3.0", {"n": 3.0}),
    (ValueError, "n = 1048578 .*1,048,577", {"n": 1_048_578}),
    (ValueError, "limit", {"n": 10**30}),
    (ValueError, "n = .* breaks the limit", {"n": 10**5000}),
    (ValueError, "dx = 0", {"dx": 0}),
    (ValueError, "dx = inf", {"dx": math.inf}),
    (ValueError, "x0 = nan", {"x0": math.nan}),
    (TypeError, "x0 = '0'", {"x0": "0"}),
    (OverflowError, "x0 = 1000", {"x0": 10**400}),
    (OverflowError, r"dx = 1e\+308", {"dx": 1e308}),
    (ValueError, r"x0 = 1e\+17.*collapses", {"x0": 1e17}),
    (ValueError, "collapses", {"x0": 1e16, "dx": 2}),
    (ValueError, "collapses", {"x0": 2**52 - 1, "dx": 1.5}),  # at its end
    (ValueError, "collapses", {"x0": 1e15, "panels": 64}),
    (ValueError, "panels = 0", {"panels": 0}),
    (ValueError, "panels = 4097.*4,096", {"panels": 4097}),
    (TypeError, "panels = 2.0", {"panels": 2.0}),
    (TypeError, "f = 3 is not callable", {"f": 3}),
])
@pytest.mark.parametrize("function", [lint1d, constants])
def test_bad_arguments_are_refused_at_once(function, error, message, change):
    calls = []
    with pytest.raises(error, match=message):
        function(**{"x0": 0, "dx": 1, "n": 3, "f": recording(calls), **change})
    assert calls == []


def test_exact_tables_and_the_matrix_stop_at_4097():
    with pytest.raises(ValueError, match="n = 4098.*Fractions"):
        lint1d(0, Fraction(1), 4098, square)
    with pytest.raises(ValueError, match="n = 4098.*4,097"):
        coefficient_matrix(4098)


@pytest.mark.parametrize("error, message, f, cause", [
    (ValueError, "nan", lambda x: math.nan, None),
    (ValueError, "inf", lambda x: math.inf, None),
    (TypeError, "None", lambda x: None, None),
    (TypeError, "j.* not a real", lambda x: (-x) ** 0.5, None),
    (OverflowError, "too large", lambda x: 10**400, None),
    (OverflowError, "too large", lambda x: 10**5000, None),
    (ValueError, "f failed", lambda x: math.log(-x), ValueError),
    (ValueError, "f failed", lambda x: x / 0, ZeroDivisionError),
    (OverflowError, "f failed", lambda x: math.exp(1e9), OverflowError),
    (TypeError, "f failed", lambda x: math.sin(1j), TypeError),
])
def test_a_failure_of_f_gives_x_in_full(error, message, f, cause):
    def late(x):
        return f(x) if x >= 0.1 + 0.2 else 0
    y = [7, 7, 7]
    with pytest.raises(error, match=message) as caught:
        lint1d(0.1, 0.2, 3, late, y)
    assert str(caught.value).endswith("at x = 0.30000000000000004")
    assert isinstance(caught.value.__cause__, cause or type(None))
    assert y == [7, 7, 7]
    with pytest.raises(error, match=message):
        error_stats(0.1, 0.2, y, late)


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("f", [math.asin, lambda x: (1 - abs(x)) ** 0.5])
def test_a_failure_at_the_last_node_points_to_rounding(f, sign):
    with pytest.raises((ValueError, TypeError),
                       match="1.0+2.*rounded past.*grid_step[^-]*$"):
        lint1d(sign * 0.1, sign * 0.9 / 7, 8, f)


@pytest.mark.parametrize("x0, dx, n, f", [
    (0, math.pi / 25, 26, lambda x: math.sqrt(math.pi - x)),
    (0.3, -0.1, 4, math.sqrt)])  # it is -5.6e-17
def test_the_hint_needs_no_round_end_and_no_second_call(x0, dx, n, f):
    calls = []
    with pytest.raises(ValueError, match="rounded past"):
        lint1d(x0, dx, n, recording(calls, f))
    assert len(calls) == 2 * n - 1


@pytest.mark.parametrize("x0, dx, n, f", [
    (1, -0.05, 21, math.log),  # the last node is exactly 0
    (1, -0.35, 4, math.sqrt),  # it is far outside
    (0, 355.1234567890123, 3, math.exp),
    (0.1, 0.9 / 7, 9, math.asin),  # it is not the last node
    (Fraction(0), Fraction(1, 3), 2, lambda x: 1 / (3*x - 1))])
def test_rounding_is_not_blamed_where_it_cannot_be_the_cause(x0, dx, n, f):
    with pytest.raises((ValueError, OverflowError), match=r"at x = \S+$"):
        lint1d(x0, dx, n, f)


@pytest.mark.parametrize("error, message, y, f", [
    (ValueError, "y has 2 entries", [7, 7], square),
    (TypeError, "read-only", (7, 7, 7), square),
    (TypeError, "truncate", array("i", [7, 7, 7]), square),
    (OverflowError, "overflows for f", [7, 7, 7], lambda x: 1e308),
    (OverflowError, r"y\[2\]", array("f", [7, 7, 7]), lambda x: 2e38 * x),
])
def test_a_refused_call_leaves_y_as_it_was(error, message, y, f):
    with pytest.raises(error, match=message):
        lint1d(0, 1, 3, f, y)
    assert set(y) == {7}


@pytest.mark.parametrize("error, message, dx, y", [
    (ValueError, "at least 2", 1, [1]), (TypeError, "y = None", 1, None),
    (TypeError, "by label", 1, {0: 1, 1: 2}),
    (ValueError, "dx = 0", 0, [1, 2]),
    (ValueError, "dx = nan", math.nan, [1, 2]), (TypeError, "y = '1'", 1, "1"),
    (ValueError, r"y\[0\] = inf", 1, [math.inf, 1.0]),
    (ValueError, r"y\[1\] = nan", 1, [1, math.nan]),
    (ValueError, r"y\[1\] = nan", 1, [1.0, math.nan]),
    (TypeError, r"y\[0\] = \[1\]", 1, [[1], [2]])])
def test_a_bad_table_is_not_read(error, message, dx, y):
    with pytest.raises(error, match=message):
        interpolate(0, dx, y, 0.0)
    with pytest.raises(error, match=message):
        error_stats(0, dx, y, square)
    if dx == 1:
        with pytest.raises(error, match=message):
            constrain(y, low=0)


@pytest.mark.parametrize("panels", [1, 2])
def test_constants_that_overflow_are_refused(panels):
    with pytest.raises(OverflowError, match="Eq. .8. overflows"):
        constants(0, 1, 3, lambda x: 1e308, panels=panels)


def test_fractions_beyond_floats_fit_a_list_but_no_float_array():
    def f(x):
        return 10**400 * x
    assert lint1d(Fraction(0), 1, 2, f) == [0, 10**400]
    y = array("d", [7, 7])
    with pytest.raises(OverflowError, match=r"y\[1\]"):
        lint1d(Fraction(0), 1, 2, f, y)
    assert list(y) == [7, 7]


def test_a_fraction_that_rounds_up_twice_does_not_become_infinite():
    y = array("f", [7, 7])
    with pytest.raises(OverflowError, match=r"y\[0\]"):
        lint1d(Fraction(0), 1, 2, lambda x: 2**128 - 2**103 - 1, y)
    assert list(y) == [7, 7]


def test_a_nan_from_another_solver_gives_no_table(monkeypatch):
    def spoil(a, b, n):
        b[1] = math.nan
        return 0
    monkeypatch.setattr("lint1d.simq", spoil)
    with pytest.raises(OverflowError, match="y. overflows"):
        lint1d(0, 1, 3, square)


def test_an_error_too_large_to_square_is_refused():
    with pytest.raises(OverflowError, match="error of y"):
        error_stats(0, 1, [1e200, 1e200], square)


@pytest.mark.parametrize("k", range(3))
def test_each_of_several_tables_is_checked_for_overflow(k):
    tables = [[0, 1], [0, 1], [0, 1]]
    tables[k] = [0, -1e200]
    with pytest.raises(OverflowError, match="error of y"):
        measure_tables(0, 1, tables, square)


# TESTDRIVE

@pytest.fixture
def script(tmp_path):
    """Copy the two files alone; return the command that runs the demo."""
    for name in "lint1d.py", "simq.py":
        shutil.copy(ROOT / name, tmp_path)
    return [sys.executable, "-S", "-E", str(tmp_path / "lint1d.py")]


def run(command):
    return subprocess.run(command, text=True, capture_output=True, timeout=60)


def test_the_demo_prints_the_articles_result(script):
    result = run(script)
    assert (result.returncode, result.stderr) == (0, "")
    table = result.stdout.split("\n\n")[1].splitlines()
    assert len({len(line) for line in table}) == 1
    assert [line.split() for line in table[1:]] == [
        [str(x), f"{x*x:.6f}", f"{x*x - 1/6:.6f}", "-0.166667"]
        for x in range(-10, 11)]
    text = " ".join(result.stdout.split())
    assert "plain 0.166667 0.0333333 0.182574 0.25" in text
    assert "y* 0 0.00555556 0.0745356 0.166667" in text
    assert "6.00 in mean square error, 2.45 in rms" in text
    assert text.endswith("This matches the article.")
    assert max(map(len, result.stdout.splitlines())) <= 80
    assert "--" not in result.stdout


@pytest.mark.parametrize("shift", [1e-9, math.nan])
def test_the_demo_fails_if_an_entry_is_wrong(monkeypatch, capsys, shift):
    def faulty_simq(a, b, n):
        status = simq(a, b, n)
        b[-1] += shift
        return status
    monkeypatch.setattr("lint1d.simq", faulty_simq)
    with pytest.raises(SystemExit, match="lint1d: error"):
        _main([])
    assert "matches" not in capsys.readouterr().out


@pytest.mark.parametrize("factors", [
    (1.001, 1), (1, 1.001), (2, 2), (1, math.nan)])
def test_the_demo_fails_if_an_error_is_wrong(monkeypatch, capsys, factors):
    factors = iter(factors)

    def faulty_error_stats(*args):
        stats = error_stats(*args)
        return stats._replace(mse=stats.mse * next(factors))
    monkeypatch.setattr("lint1d.error_stats", faulty_error_stats)
    with pytest.raises(SystemExit, match="misses its known answer"):
        _main([])
    assert "matches" not in capsys.readouterr().out


@pytest.mark.parametrize("old, new", [("-10.0, 1.0, 21", "-10.0, 0.5, 21"),
                                      ("return x * x", "return x**3")])
def test_a_demo_that_is_changed_says_whose_answer_is_known(script, old, new):
    path = Path(script[-1])
    source = path.read_text(encoding="utf-8")
    path.write_text(source.replace(old, new), encoding="utf-8")
    result = run(script)
    assert result.returncode == 1 and "Gain: a factor of" in result.stdout
    assert "answer, which is for the article's example" in result.stderr


OTHER_SOLVER = """
def simq(a, b, n):  # Gauss-Jordan, in place
    for j in range(n):
        for i in set(range(n)) - {j}:
            factor = a[i + j*n] / a[j + j*n]
            a[i::n] = [u - factor * v for u, v in zip(a[i::n], a[j::n])]
            b[i] -= factor * b[j]
    b[:] = [b[i] / a[i + i*n] for i in range(n)]
    return 0
"""


def test_the_solver_is_a_black_box(script, tmp_path):
    ours, solver = run(script), tmp_path / "simq.py"
    solver.write_text(OTHER_SOLVER)
    other = run(script)
    assert (other.returncode, other.stdout) == (0, ours.stdout)
    solver.write_text("def simq(a, b, n): return 1")
    other = run(script)
    assert (other.returncode, other.stdout) == (1, "")
    assert re.fullmatch("lint1d: error: simq .* status 1\n", other.stderr)


def test_arguments_without_the_commands_folder_get_one_line(script):
    result = run(script + ["sin"])
    assert (result.returncode, result.stdout) == (1, "")
    assert re.fullmatch(".*lint1d_cli; copy .* or install.*\n", result.stderr)


@pytest.mark.parametrize("flags", [[], ["-u"]])
def test_a_closed_pipe_is_quiet(script, flags):
    command = script[:1] + flags + script[1:]
    assert "Gain" in run(command).stdout
    reader, writer = os.pipe()
    os.close(reader)
    result = subprocess.run(command, stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert (result.returncode, result.stderr) == (0, b"")


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")
def test_a_full_disk_is_an_error(script):
    with open("/dev/full", "w") as full:
        result = subprocess.run(script, stdout=full, stderr=subprocess.PIPE)
    assert result.returncode == 1
    assert re.fullmatch(b"lint1d: error: cannot write .*\n", result.stderr)


# The docs

PAGES = {path.name: path.read_text(encoding="utf-8")
         for path in [ROOT / "README.rst", *sorted(ROOT.glob("docs/*.rst"))]}


def lessons():
    """Yield the pages with examples, and each recipe on its own."""
    for name, page in PAGES.items():
        parts = [page]
        if name == "recipes.rst":
            parts = re.split(r"\n-{4,}\n", page)
        for k, text in enumerate(parts):
            if ">>>" in text:
                yield pytest.param(name, text, id=f"{name}-{k}")


@pytest.mark.parametrize("name, text", list(lessons()))
def test_the_examples_in_the_docs_are_true(name, text):
    if "import numpy" in text:
        pytest.importorskip("numpy")
    test = doctest.DocTestParser().get_doctest(text, {}, name, name, 0)
    result = doctest.DocTestRunner(verbose=False).run(test)
    assert result.attempted > 0 and result.failed == 0


def constrain_as_the_page_says(y, low, high, pins, order):
    """Follow "How constrain works" in article.rst, sentence by sentence."""
    n = len(y)
    low, high = for_each(low, n), for_each(high, n)
    pins = {i % n: value for i, value in pins.items()}
    if order == "falling":
        pins = {n - 1 - i: value for i, value in pins.items()}
        return constrain_as_the_page_says(y[::-1], low[::-1], high[::-1], pins,
                                          "rising")[::-1]
    floors = [pins.get(i, low[i]) for i in range(n)]
    ceilings = [pins.get(i, high[i]) for i in range(n)]
    w = [2] + [4] * (n - 2) + [2]

    def value(pool):
        mean = sum(w[i] * z[i] for i in pool) / sum(w[i] for i in pool)
        return min(max(mean, *(floors[i] for i in pool)),
                   *(ceilings[i] for i in pool))

    z = y
    for _ in range(60):
        d = {i: z[i] - y[i] for i in range(n)}
        z = [y[i] - (d.get(i - 1, 0) + d.get(i + 1, 0)) / w[i]
             for i in range(n)]
        pools = [[i] for i in range(n)]
        while order and (falls := [k for k in range(len(pools) - 1)
                                   if value(pools[k]) > value(pools[k + 1])]):
            pools[falls[-1]] += pools.pop(falls[-1] + 1)
        z = [value(pool) for pool in pools for _ in pool]
    return z


@both_problems
def test_constrain_can_be_coded_from_the_page(problem):
    rng = random.Random(24)
    for _ in range(150):
        y, limits = problem(rng)
        assert constrain_as_the_page_says(y, **limits) == pytest.approx(
            constrain(y, **limits), abs=1e-12)


def test_the_growing_part_of_a_change_is_as_answer_3_says():
    m, r = 6, math.sqrt(3) - 2
    d = [0] * m + [1] + [0] * m
    simq(coefficient_matrix(2*m + 1), d, 2*m + 1)
    mix = [r**k + r**(2*m - k) for k in range(m + 1)]
    assert d[m:] == pytest.approx([d[m] * part / mix[0] for part in mix])


def run_recipe(function):
    """Run the recipe that defines a function; return the function."""
    recipe, = [part for part in PAGES["recipes.rst"].split("---\n")
               if f"def {function}(" in part]
    names = {}
    test = doctest.DocTestParser().get_doctest(recipe, names, function, "", 0)
    doctest.DocTestRunner(verbose=False).run(test, clear_globs=False)
    return test.globs[function]


def test_a_jump_errs_less_in_the_lookup_than_in_the_table():
    motor, running = run_recipe("motor"), run_recipe("running")

    def f(x):
        return running(x) if x > 128 else 0

    xs = [k / 16 for k in range(16 * 1024 + 1)]
    errors = [abs(motor(x) - f(x)) for x in xs]
    inside = error_stats(0, 64, lint1d(0, 64, 17, f), f)
    assert (f"is then {max(errors):.1f}, where a table from 0 with the same "
            f"step has {inside.worst:.0f}.") in PAGES["recipes.rst"]

    plain = error_stats(128, 64, [running(x) for x in range(128, 1025, 64)],
                        running)
    assert sum(e * e for e in errors) / len(xs) < plain.mse / 5 < inside.mse
    assert max(errors) < plain.worst and errors[0] == 0 and errors[-1] < 0.2


@pytest.mark.parametrize("q", [2, 3.6, 3.9, 6.5])
def test_a_swing_outlasts_an_exponential_that_falls_faster_than_it(q):
    y = lint1d(0, 1, 61, lambda x: q**-x)
    multiple = (2 + 2 * q**0.5 + 2 / q**0.5) / (q + 4 + 1/q)  # from a row
    swings = [entry * q**i / multiple - 1 for i, entry in enumerate(y)]
    assert swings[6] / swings[5] == pytest.approx(-q / (2 + math.sqrt(3)))
    assert (abs(swings[9]) > abs(swings[0])) == (q > 3.7)


@pytest.mark.parametrize("limits", [
    {"low": math.exp(-30), "high": 1, "order": "falling"},
    {"pins": {1: math.exp(-30 / 16)}}])
def test_no_limit_mends_a_tail_that_the_gain_does_not_show(limits):
    x0, dx, n, f = grid = 0, 30 / 16, 17, lambda x: math.exp(-x)
    before, after = measure_tables(x0, dx, [plain(*grid), lint1d(*grid)], f)
    assert f"gain is {before.mse / after.mse:.1f}." in PAGES["article.rst"]
    z = constrain(lint1d(*grid), **limits)
    ratios = [entry / fx for entry, fx in zip(z, plain(*grid))]
    assert min(ratios) < 0.01 or max(ratios) > 100


@pytest.mark.parametrize("x0, way", [(1, 1), (41, -1)])
def test_both_ways_out_mend_the_planck_tail_up_to_its_ends(x0, way):
    planck = run_recipe("planck")

    def misses(dx, n, into=float, back=float):
        y = lint1d(x0, way * dx, n, lambda x: into(planck(x)))
        return [abs(back(entry) / fx - 1) for entry, fx
                in zip(y, plain(x0, way * dx, n, planck))][::way]

    before = misses(2.5, 17)
    assert before[-1] > 100
    for after in misses(2.5, 17, math.log, math.exp), misses(1.25, 33):
        assert max(after) < 0.4 < before[0] and after[-1] < 0.15
    for dx, n, fall in (2.5, 17, "up to 10 times"), (1.25, 33, "by 3.2 at"):
        fs = plain(1, dx, n, planck)
        steepest = max(left / right for left, right in zip(fs, fs[1:]))
        assert f" {steepest:.2g} " in fall and fall in PAGES["recipes.rst"]


def test_the_integrals_in_fractions_are_exact_up_to_their_degrees():
    for degree in range(1, 7):
        def f(x):
            return x**degree
        bias, mse, _ = error_stats(Fraction(0), 1, [0, 0], f)
        assert (bias == Fraction(-1, degree + 1)) == (degree <= 5)
        assert (mse == Fraction(1, 2*degree + 1)) == (degree <= 2)
        last_row = constants(Fraction(0), 1, 2, f)[1]
        assert (last_row == Fraction(6, degree + 2)) == (degree <= 2)
    mse = error_stats(Fraction(0), 1, [0, 1], lambda x: x**3).mse
    assert 0 < abs(mse - Fraction(8, 105)) < 1e-15


def test_constrain_is_the_best_only_with_accurate_integrals():
    for panels, limit_helps in (1, True), (64, False):
        y = lint1d(0, 1/16, 17, math.sqrt, panels=panels)
        limited = constrain(y, low=0.07)
        errors = [true_mse(0, 1/16, z, math.sqrt) for z in (limited, y)]
        assert (errors[0] < errors[1]) == limit_helps


def test_few_steps_find_the_gain_of_a_sine_as_the_page_says():
    x0, dx, n, f = grid = 0, math.pi / 16, 17, math.sin
    for max_steps, words in (8, "in {:,} calls"), (None, "takes {:,}."):
        calls = []
        before, after = measure_tables(
            x0, dx, [plain(*grid), lint1d(*grid)], recording(calls, f),
            max_steps=max_steps)
        assert f"of {before.mse / after.mse:.2f} " in PAGES["performance.rst"]
        assert words.format(len(calls)) in PAGES["performance.rst"]


def test_two_variables_keep_a_seam_only_with_the_periodic_recipe():
    lint2d, bilinear = run_recipe("lint2d"), run_recipe("bilinear")
    periodic = run_recipe("periodic")
    xs, ys = (0, grid_step(0, math.tau, 9), 9), (0, 0.5, 3)

    def f(x, y):
        return math.exp(math.sin(x) + y)

    def column(i):
        return lint1d(*ys, lambda y: periodic(0, math.tau, 9,
                                              lambda x: f(x, y))[i])

    def errors(z):
        return [abs(bilinear(xs, ys, z, x, y) - f(x, y))
                for x in [k * math.tau / 81 for k in range(81)]
                for y in [k / 20 for k in range(21)]]

    free, joined = lint2d(xs, ys, f), [column(i) for i in range(9)]
    plain = [[f(i * xs[1], y) for y in (0, 0.5, 1)] for i in range(9)]
    assert abs(free[0][0] - free[-1][0]) > 0.001 and joined[0] == joined[-1]
    assert math.hypot(*errors(joined)) < 1.05 * math.hypot(*errors(free))
    assert math.hypot(*errors(joined)) < math.hypot(*errors(plain)) / 1.5
    assert max(errors(joined)) < max(errors(plain))


def test_the_recipe_for_points_fits_a_line_or_finds_too_few():
    fit_points = run_recipe("fit_points")
    rng = random.Random(8)
    refused = 0
    for _ in range(300):
        ticks = sorted(rng.sample(range(13), 5))  # 4 to an interval
        points = [(k / 40, 3 * k / 40 - 1) for k in ticks]
        # Each node needs a point of its own, less than an interval away.
        enough = any(all(abs(k - 4 * i) < 4 for i, k in enumerate(own))
                     for own in itertools.combinations(ticks, 4))
        if enough:
            assert fit_points(0, 0.1, 4, points) == pytest.approx(
                [-1, -0.7, -0.4, -0.1])
        else:
            refused += 1
            with pytest.raises(ValueError, match="too few points"):
                fit_points(0, 0.1, 4, points)
    assert 0 < refused < 300
    with pytest.raises(ValueError, match="outside"):
        fit_points(0, 1, 2, [(0, 0), (1, 1), (1.5, 1)])


@pytest.mark.parametrize("repeats", [1, 1000])
@pytest.mark.parametrize("xs, n", [
    ([i + 0.9 for i in range(20)], 21),
    ([i + 0.9 for i in range(20)] + [20], 21),  # noise would grow by 9**20
    ([0.3, 0.1 + 0.2], 2), ([0, 1e-4], 2), ([], 2)])
def test_the_recipe_for_points_refuses_a_loose_table(xs, n, repeats):
    with pytest.raises(ValueError, match="too few points"):
        run_recipe("fit_points")(0, 1, n, [(x, 5) for x in xs] * repeats)


def test_the_recipe_for_points_needs_only_one_point_to_a_node():
    points = ((x, 5) for x in [0] + [i + 0.9 for i in range(20)])
    y = run_recipe("fit_points")(0, 1, 21, points)
    assert y == pytest.approx([5] * 21)


def test_the_recipe_for_points_sums_in_double_precision(np):
    rows = np.float32([(k / 4096, 1000.1) for k in range(8193)])
    assert run_recipe("fit_points")(0, 1, 3, rows) == pytest.approx(
        [float(rows[0, 1])] * 3, 1e-12)


def test_pytest_finds_every_test_and_doctest_but_no_users_file(tmp_path):
    def collected(folder, *words):
        result = subprocess.run(
            [sys.executable, "-m", "pytest", "--collect-only", "-q", *words],
            cwd=folder, text=True, capture_output=True)
        assert result.returncode == 0, result.stdout
        return sorted(re.findall(r"^\S+\.py::\S+", result.stdout, re.M))

    project = tmp_path / "project"
    shutil.copytree(ROOT / "docs", project / "docs")
    if (ROOT / "lint1d_cli").exists():  # the library stands without it
        shutil.copytree(ROOT / "lint1d_cli", project / "lint1d_cli")
    for name in ("setup.cfg README.rst lint1d.py simq.py test_lint1d.py "
                 "test_simq.py").split():
        shutil.copy(ROOT / name, project)
    everything = collected(tmp_path, project)  # from another folder
    assert {"simq.py::simq", "lint1d.py::lint1d"} < set(everything)

    (project / "rig").mkdir()
    for name in "sensor.py", "test_sensor.py", "rig/motor.py":
        (project / name).write_text("raise RuntimeError('a user file ran')")
    assert collected(project) == everything
