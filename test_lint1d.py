"""Tests of Listing 1, its driver and the docs.

Expected values come from algebra, the article, or QUADPACK integrals.
"""

import doctest
import io
import itertools
import math
import numbers
import os
import random
import re
import select
import shlex
import shutil
import subprocess
import sys
import tracemalloc
from array import array
from fractions import Fraction
from pathlib import Path

import pytest

from lint1d import (_main, coefficient_matrix, constants, constrain,
                    error_stats, grid_step, interpolate, lint1d)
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
    for dtype in np.float32, np.float64, np.longdouble:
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


def obeys(z, low, high, pins, order):
    in_order = order is None or z == sorted(z, reverse=order == "falling")
    pinned = all(z[i] == value for i, value in pins.items())
    return in_order and pinned and low <= min(z) and max(z) <= high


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


def distance(z, y):
    """Return 3 times the integral of the squared gap between two lookups."""
    d = [Fraction(u) - Fraction(v) for u, v in zip(z, y)]
    return sum(p*p + p*q + q*q for p, q in zip(d, d[1:]))


def test_no_small_step_within_the_limits_lowers_the_error():
    # Every step within the limits is a sum of such shifts of one stretch.
    rng = random.Random(6)
    tried = 0
    for _ in range(200):
        y, limits = random_problem(rng)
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


def test_a_table_within_its_limits_comes_back_unchanged():
    rng = random.Random(7)
    for _ in range(200):
        y, limits = random_problem(rng)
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
    z = constrain(np.int8([-100, 100, 100]), low=np.float32("-inf"),
                  high=np.int8(100), pins={np.int8(-1): np.float32(100)})
    assert z == [-100, 100, 100] and type(z[2]) is float


@pytest.mark.parametrize("error, message, limits", [
    (ValueError, "low = 2.0 is above high = 1.0", {"low": 2, "high": 1}),
    (ValueError, "low = nan", {"low": math.nan}),
    (ValueError, "high = nan", {"high": math.nan}),
    (ValueError, "low = inf", {"low": math.inf}),
    (TypeError, "high = '1'", {"high": "1"}),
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
    (ValueError, "index 1 .* index 2 .*'falling'",
     {"pins": {0: 1, 1: 0, 2: 1}, "order": "falling"}),
    (OverflowError, "scale them down", {"pins": {0: 1e308, 2: 1e308}})])
def test_limits_that_cannot_be_met_are_named(error, message, limits):
    with pytest.raises(error, match=message):
        constrain([0, 1, 2], **limits)


def test_a_table_that_would_overflow_in_a_sweep_is_refused():
    with pytest.raises(OverflowError, match="scale them down"):
        constrain([1e308, 0, 1e308], high=0)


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
                       match="1.0000000000000002.*rounded past.*grid_step"):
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


# The driver

USER_MODULE = """
import functools
print("imported")
def step(x): return x > 0.3
def line(x): return 0.3 * x - 7
def tiny(x): return 1e-200 * x * x
def broken(x): return {}[x]
wait = functools.cache(input)
def waits(x): return wait() and x * x
"""


@pytest.fixture
def command(tmp_path, monkeypatch):
    """Copy the two files alone, and work in a folder with a user's module."""
    (tmp_path / "bin").mkdir()
    for name in "lint1d.py", "simq.py":
        shutil.copy(ROOT / name, tmp_path / "bin")
    (tmp_path / "mine.py").write_text(USER_MODULE)
    (tmp_path / "points").write_text("0 1")
    (tmp_path / "unfinished.py").write_text("def f(x:")
    monkeypatch.chdir(tmp_path)
    return [sys.executable, "-S", "-E", str(tmp_path / "bin" / "lint1d.py")]


@pytest.fixture
def run_main(monkeypatch, capsys):
    """Run the command in this process; return its stdout and stderr."""
    def run_main(words):
        monkeypatch.setattr("sys.path", sys.path[:])
        _main(shlex.split(words))
        return capsys.readouterr()
    return run_main


def run(command, words=""):
    return subprocess.run(command + shlex.split(words), text=True,
                          capture_output=True, timeout=60)


def alter(command, old, new):
    """Change the copy of lint1d.py that the command runs."""
    script = Path(command[-1])
    source = script.read_text()
    assert source.count(old) == 1
    script.write_text(source.replace(old, new))


def columns(run_main, words):
    rows = run_main(words + " --format csv")[0].splitlines()[1:]
    return list(zip(*(map(float, row.split(",")) for row in rows)))


def test_the_demo_prints_the_articles_result(command):
    result = run(command)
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
    assert run(command, "x^2").stdout == result.stdout


@pytest.mark.parametrize("grid", ["--dx 0.3", "--x0 5 --dx -2 -n 2"])
def test_the_demo_matches_the_article_on_any_grid(command, grid):
    result = run(command, grid)
    assert result.returncode == 0 and result.stdout.endswith("article.\n")


@pytest.mark.parametrize("old, new", [
    ("y[0] + 2*mid[0]", "y[0] + 2.00000001*mid[0]"),  # only y* shows this
    ("sum(boole) * (n - 1)", "sum(boole) * n"),
    ("= stats[:2]", "= stats[1], stats[1]"),
    ("= stats[:2]", "= stats[0], stats[0]")])
@pytest.mark.parametrize("words", ["", "--format c", "--x0 1e4"])
def test_the_demo_fails_if_the_listing_is_broken(command, old, new, words):
    alter(command, old, new)
    result = run(command, words)
    assert (result.returncode, result.stdout) == (1, "")
    assert "misses" in result.stderr


@pytest.mark.parametrize("grid", [
    "--x0 1e8 -n 3", "--x0 3e6 -n 3", "--x0 0 --dx 1e-170 -n 3"])
def test_the_demo_claims_nothing_where_rounding_hides_it(run_main, grid):
    out, err = run_main(grid)
    assert "mean square" in out and "article" not in out + err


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


def test_the_solver_is_a_black_box(command):
    ours, solver = run(command), Path("bin/simq.py")
    solver.write_text(OTHER_SOLVER)
    other = run(command)
    assert (other.returncode, other.stdout) == (0, ours.stdout)
    solver.write_text("def simq(a, b, n): return 1")
    other = run(command)
    assert (other.returncode, other.stdout) == (1, "")
    assert re.fullmatch("lint1d: error: simq .* status 1\n", other.stderr)


# The driver's warnings

FORMATS = ["report", "csv", "c"]


@pytest.mark.parametrize("form", FORMATS)
@pytest.mark.parametrize("words, note", [
    ("sin --x0 0 --x1 pi -n 17", r"range.* to 1\.0032\d*, against 0 to 1\."),
    ("sin --x0 0 --x1 -pi -n 17", r"range.*: -1\.0032\d* to .*against -1 to"),
    ("x**-12 --x0 0.5 --dx 0.5 -n 5 --panels 64", r"range.*: -242\.2"),
    ("x+4*atan(50*x) --x0 -4 --x1 4 -n 9 --panels 64", "not monotonic"),
    ("x+4*atan(50*x) --x0 4 --x1 -4 -n 9 --panels 64", "not monotonic")])
def test_a_table_of_another_shape_than_f_gets_a_note(run_main, words, note,
                                                     form):
    out, err = run_main(f"{words} --format {form}")
    assert re.search(note, out if form == "report" else err)
    assert not re.search(note, err if form == "report" else out)
    assert len(out.splitlines()) > 5
    assert re.search(note + ".*--keep-shape", out + err)


@pytest.mark.parametrize("words, how_far", [
    ("x^2 --x0 0 --dx 1e-3", "1.67e-07 below"), ("-4800*x^2", "800 above"),
    ("x*abs(x) -n 3 --x0 -1", None),
    ("sin --x0 0 --x1 2*pi -n 33", "0.00322 below and 0.00322 above")])
def test_the_range_warning_says_by_how_much(run_main, words, how_far):
    found = re.findall("range of f's samples by (.*):", run_main(words)[0])
    assert found == ([how_far] if how_far else [])


@pytest.mark.parametrize("form", FORMATS)
def test_a_table_far_from_least_squares_gets_a_warning(run_main, form):
    words = f"1/x --x0 0.05 --dx 1 -n 5 --format {form}"
    out, err = run_main(words)
    assert "12.698" in out
    about = "" if form == "report" else "about "
    saving, factor = re.search(
        rf"--panels 8 would .* by {about}(\d+)%, a factor of {about}(.*)",
        err).groups()
    assert (int(saving), float(factor)) == pytest.approx(
        (69, 3.25), rel=0.1 if about else 0)
    assert "--panels" not in run_main(words + " --panels 8")[1]


@pytest.mark.parametrize("words, advice", [
    ("1/x --x0 0.05 --dx 1 -n 5 --panels 2", "--panels 16"),
    ("x^3 --x0 -1 --x1 1 -n 2", "--panels 8"),  # odd, so without a bias
    ("sqrt --x0 0 --dx 1/16 -n 17", "--panels 8"),
    ("exp --x0 0 --dx 6 -n 3", "--panels 8"),
    ("exp --x0 0 --dx 2 -n 3", None), ("sin --x0 0 --dx pi/16 -n 33", None),
    ("sqrt --x0 0 --dx 1 -n 2 --panels 1000", None)])
def test_panels_are_suggested_only_where_they_help(run_main, words, advice):
    found = re.findall(r"--panels \d+|cannot tell", run_main(words)[1])
    assert found == ([advice] if advice else [])


def test_a_spike_that_only_the_fit_meets_gets_a_warning(run_main):
    assert "no better" in run_main("x==1/8 --x0 0 -n 2 --panels 4")[1]


def test_many_panels_do_not_pass_an_error_off_as_rounding(run_main):
    assert "Gain" in run_main("sin --x0 1.7e9 --dx 0.02 -n 5 --panels 4096")[0]


def test_a_trial_with_no_error_at_all_is_still_advised(run_main):
    # The spikes cancel in Simpson's rule with 32 panels, but not with 4.
    spikes = "2*(x==1/8)+2*(x==7/8)-(x==1/64)-(x==63/64)"
    assert "by 100%" in run_main(f"{spikes} --x0 0 -n 2 --panels 4")[1]


@pytest.mark.parametrize("scale", ["1e-05", "1e+12"])
def test_tiny_and_huge_entries_are_shown_with_exponents(run_main, scale):
    out, _ = run_main(f"{scale}*x --x0 1 -n 2")
    assert scale.replace("1e", " 2.000000e") in out


def test_a_negative_bias_is_shown(run_main):
    assert re.search(r"plain +-0\.166667", run_main("-x^2")[0])


def test_a_failure_under_more_panels_is_only_a_warning(run_main):
    out, err = run_main("sin(x)/x --x0 -1/16 --dx 1 -n 3")
    assert "Gain" in out and re.search("cannot tell.*at x = 0.0", err)


@pytest.mark.parametrize("form", FORMATS)
def test_a_table_that_is_no_better_gets_a_warning(command, form):
    words = f"mine:step --x0 0 --dx 0.125 -n 9 --format {form}"
    result = run(command, words)
    assert result.returncode == 0 and "imported" not in result.stdout
    assert re.search("no better.*\n.*--panels 8", result.stderr)
    again = run(command, words + " --panels 64").stderr
    assert "no better" not in again and "--panels" not in again


@pytest.mark.parametrize("words", [
    "sin --x0 -1 --x1 1", "sin --x0 1 --x1 -1", "sin --x0 0 --x1 7"])
def test_a_table_that_turns_only_where_f_does_gets_no_note(run_main, words):
    assert "monotonic" not in "".join(run_main(words))


@pytest.mark.parametrize("words", [
    "0.3*x-7", "0.3*x-7 --x0 23.3 --dx 1e-3", "0.3*x-7 --x0 -1e9", "0", "0.7",
    "0.3*x-7 -n 4 --panels 4095", "max(x,0)/3+0.7 --panels 3",
    "sin(x)^2+cos(x)^2"])
def test_rounding_alone_gets_no_warning(run_main, words):
    out, err = run_main(words)
    assert out.endswith("exact but for rounding.\n") and err == ""
    assert run_main(words + " --format csv")[1] == ""


def test_a_long_step_is_named_on_a_terminal(command):
    terminal, stderr = pytest.importorskip("pty").openpty()
    with subprocess.Popen(command + ["mine:waits"], stdin=subprocess.PIPE,
                          stdout=subprocess.PIPE, stderr=stderr) as process:
        shown = b""  # f waits for its input, so the step lasts until then
        while b"..." not in shown and select.select([terminal], [], [], 30)[0]:
            shown += os.read(terminal, 99)
        out = process.communicate(b"go\n")[0]
    os.close(terminal)
    os.close(stderr)
    assert b"lint1d: building the table..." in shown and b"Gain" in out


def test_a_short_step_is_not_named(run_main, monkeypatch):
    timers = []
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    monkeypatch.setattr("threading.Timer.start", lambda t: timers.append(t))
    assert "Gain" in run_main("")[0]
    assert len(timers) == 3 and all(t.finished.is_set() for t in timers)


def test_a_long_step_is_not_named_in_a_log(command):
    Path("slow.py").write_text("import functools, time\n"
                               "nap = functools.cache(time.sleep)\n"
                               "def f(x): return nap(0.7) or x")
    result = run(command, "slow:f")
    assert result.stdout.endswith("rounding.\n") and result.stderr == ""


# The cost in calls of f

@pytest.fixture
def calls_of_f(monkeypatch):
    """Make the command's math.erf note each x that it is called with."""
    calls = []
    monkeypatch.setattr("math.erf", recording(calls, math.erf))
    return calls


@pytest.mark.parametrize("form", ["csv", "c"])
@pytest.mark.parametrize("n, panels", [
    (2, 1), (17, 1), (17, 8), (3, 64), (2, 4096), (5000, 1)])
def test_a_table_to_ship_costs_at_most_25_times_its_own_calls(
        run_main, calls_of_f, form, n, panels):
    out, _ = run_main(f"math.erf --x0 0 --x1 2 -n {n} --panels {panels} "
                      f"--keep-shape --pin 0 --format {form}")
    needed = 2 * panels * (n - 1) + 1
    assert needed < len(calls_of_f) <= 25 * needed
    assert len(out.splitlines()) > n


def test_the_report_measures_all_its_tables_in_one_pass(run_main, calls_of_f):
    out, _ = run_main("math.erf --x0 0 --x1 2 -n 17")
    plain_table, table, trial, one_pass = 17, 33, 16*16 + 1, 16*1020 + 1
    assert len(calls_of_f) == plain_table + table + trial + one_pass
    mse = true_mse(0, 1/8, lint1d(0, 1/8, 17, math.erf), math.erf)
    assert f" {mse:.6g} " in out


def test_the_coarse_pass_takes_20_points_to_each_panel(run_main, calls_of_f):
    run_main("math.erf --x0 0 -n 2 --panels 8 --format csv")
    plain_table, table, trial, one_pass = 2, 2*8 + 1, 16*8 + 1, 20*8 + 1
    assert len(calls_of_f) == plain_table + table + trial + one_pass


def test_no_trial_repeats_a_table_with_the_most_panels(run_main, calls_of_f):
    run_main("math.erf --x0 0 -n 2 --panels 4096")
    assert len(calls_of_f) == 2 + 8193 + 1021


def test_a_pole_that_only_the_coarse_pass_meets_stops_no_table(run_main):
    xs, _, ys = columns(run_main, "sin(x)/x --x0 -1/40 -n 2 --panels 2")
    assert list(ys) == lint1d(xs[0], 1, 2, lambda x: math.sin(x) / x, panels=2)


# --keep-shape and --pin

@pytest.mark.parametrize("words, best", [
    ("--x0 0 -n 4 --pin 0 --pin 3", [0, 4/5, 19/5, 9]),
    ("--x0 -2 -n 5 --pin 0", [27/7, 11/14, 0, 11/14, 27/7]),
    ("--x0 0 -n 4 --keep-shape", [0, 41/52, 50/13, 459/52]),
    ("-x^2 --x0 0 -n 4 --keep-shape", [0, -41/52, -50/13, -459/52]),
    ("--x0 3 --dx -1 -n 4 --keep-shape --pin 3", [9, 19/5, 4/5, 0]),
    ("'max(x-3, 0)^2' --x0 0 -n 5 --keep-shape", [0, 0, 0, 0, 3/4])])
def test_every_format_writes_the_best_table_within_the_limits(run_main, words,
                                                              best):
    assert columns(run_main, words)[2] == pytest.approx(best, 1e-15, 1e-15)
    entries = re.findall(r"^    (.*),$", run_main(words + " --format c")[0],
                         re.MULTILINE)
    assert list(map(float, entries)) == pytest.approx(best, 1e-15, 1e-15)
    report = run_main(words)[0]
    rows = report.split("\n\n")[1].splitlines()[1:]
    shown = [float(row.split()[2]) for row in rows]
    assert shown == pytest.approx(best, abs=1e-6)
    assert "article" not in report


@pytest.mark.parametrize("grid", ["--x0 -4 --x1 4", "--x0 4 --x1 -4"])
def test_keep_shape_keeps_the_order_and_ends_both_warnings(run_main, grid):
    words = f"x+4*atan(50*x) {grid} -n 9 --panels 64 --keep-shape"
    _, fs, ys = columns(run_main, words)
    assert list(ys) == sorted(ys, reverse=fs[0] > fs[-1])
    assert min(fs) <= min(ys) and max(ys) <= max(fs)
    out, err = run_main(words)
    assert out.endswith("in rms error.\n") and err == ""


def test_keep_shape_sets_no_order_where_f_turns(run_main):
    words = "sin(x) --x0 0 --dx pi/4 -n 8 --keep-shape"
    for sign in "", "-":
        _, fs, ys = columns(run_main, sign + words)
        assert (min(ys), max(ys)) == (-1, 1)
        assert ys == pytest.approx(fs, abs=0.1)


def test_the_figures_are_those_of_the_table_that_is_written(run_main):
    # 0, 4/5, 19/5, 9 is y* plus 1/6, -1/30, -1/30, 1/6.  That adds 1/180 to
    # the 1/180 of y*, against the plain table's 1/30.
    out, _ = run_main("--x0 0 -n 4 --pin 0 --pin 3")
    assert f" {1 / 90:.6g} " in out and "a factor of 3.00 in mean" in out


def test_more_panels_are_tried_within_the_same_limits(run_main):
    words = "x^3 --x0 -1 --x1 1 -n 2"
    assert "--panels 8" in run_main(words)[1]
    assert run_main(words + " --pin -1 --pin 1")[1] == (
        "lint1d: warning: the y* table is no better than the plain one\n")


@pytest.mark.parametrize("grid, pin, i", [
    ("--x0 0 --dx 0.1", "0.3", 3), ("--x0 -0.3 --dx 0.1", "0", 3),
    ("--x0 0 --x1 pi -n 26", "pi", 25), ("--x0 pi --x1 -pi", "-pi/2", 15),
    ("--x0 1000.1 --dx 0.1", "1000.3", 2), ("--x0 0.1+0.2", "0.3", 0)])
def test_a_pin_finds_its_node_despite_rounding(run_main, grid, pin, i):
    _, fs, ys = columns(run_main, f"'(x+9)^2' {grid} --pin {pin}")
    assert [k for k in range(len(fs)) if ys[k] == fs[k]] == [i]


# What people type

@pytest.mark.parametrize("text, value, reading", [
    ("x*5% + 1", 0.5, r"5% was read as a remainder.* 5/100"),
    ("x*2.5%\u22121", -0.75, r"2\.5% was read as a remainder"),
    ("max(x,0,5)", 5, "0,5 was read as separate arguments, 0 and 5"),
    ("min(1, 2)*max(x,1,2.5,3)", 3, "arguments, 1 and 2.5 and 3"),
    ("x*5 % + 1", 0.5, None), ("x*5%2", 0.5, None), ("x%-1", -0.5, None),
    ("max(x,0, 5)", 5, None), ("max(x,0 ,5)", 5, None)])
@pytest.mark.parametrize("form", FORMATS)
def test_a_likely_misreading_runs_with_a_warning(run_main, form, text, value,
                                                 reading):
    words = f"{shlex.quote(text)} --x0 0.5 --dx 0.01 -n 2"
    assert columns(run_main, words)[1][0] == value
    err = run_main(f"{words} --format {form}")[1]
    assert re.search(reading, err) if reading else "was read" not in err


@pytest.mark.parametrize("option", ["--x0", "--dx", "--x1", "--pin"])
def test_a_percentage_in_a_number_gets_the_warning_too(run_main, option):
    assert "5% was read" in run_main(f"{option} 5%+3")[1]


def test_the_function_in_a_report_can_be_pasted_back(run_main):
    report = run_main("")[0]
    assert run_main(shlex.quote(report.split(",")[0]))[0] == report


@pytest.mark.parametrize("text, f", [
    ("1/(1+25*x^2)", lambda x: 1 / (1 + 25 * x**2)),
    ("-x^2", lambda x: -(x**2)), ("2^x^2", lambda x: 2**(x**2)),
    ("2*x^3+1", lambda x: 2 * x**3 + 1), ("+x**-1", lambda x: 1 / x),
    ("sin", math.sin), (" abs ", abs), ("math.sin", math.sin),
    ("math:sin", math.sin), ("pi", lambda x: math.pi),
    ("math.exp(-x) * cos(math.pi*x) + e",
     lambda x: math.exp(-x) * math.cos(math.pi * x) + math.e),
    ("1 if 1 < x <= 2 else -x", lambda x: 1 if 1 < x <= 2 else -x),
    ("(x>1) + (x>=1) + (x==2) + (x!=1)",
     lambda x: (x > 1) + (x >= 1) + (x == 2) + (x != 1)),
    ("min(max(0,1-x), abs(x-1)) + x//1 + x%1",
     lambda x: max(0, 1 - x) + x),
    ("9007199254740993 == 9007199254740992", lambda x: 1),  # as floats
    ("y = 2*x", lambda x: 2 * x), (" f( x )=x==1", lambda x: x == 1),
    ("y=math.sin", math.sin), ("ln", math.log), ("ln(x)", math.log),
    ("\u2212x \u00d7 2\u00b7\u03c0", lambda x: -x * 2 * math.pi),
    ("x\u22c5x \u2013 1e\u22121", lambda x: x * x - 0.1),
    ("-x", lambda x: -x), ("-x-1", lambda x: -x - 1),
    ("-e", lambda x: -math.e), ("-nextafter(x, x)", lambda x: -x),
    ("-hypot(x, 1)", lambda x: -math.hypot(x, 1)),
    ("x^3/factorial(3) + ldexp(x, 2)", lambda x: x**3 / 6 + 4 * x)])
def test_a_formula_means_what_it_says(run_main, text, f):
    xs, fs, _ = columns(run_main, shlex.quote(text) + " --x0 .5 --dx .5 -n5")
    assert xs == (0.5, 1, 1.5, 2, 2.5) and fs == tuple(map(f, xs))


@pytest.mark.parametrize("text, value", [
    ("-pi/2", -math.pi / 2), ("1/16", 1 / 16), ("2^-3", 0.125),
    ("math.sqrt(2)", math.sqrt(2)), ("-1e-3", -0.001), ("007", 7),
    ("\u2212\u03c0/2", -math.pi / 2), ("-pi", -math.pi), ("-007", -7),
    ("-.5", -.5), ("1_000", 1000), ("+5.", 5), ("' 1 '", 1), ("-1E+1", -10)])
def test_a_number_may_be_a_formula(run_main, text, value):
    for words, i in [(f"--x0 {text}", 0), (f"--x0={text}", 0),
                     (f"--x0 0 --dx {text}", 1), (f"--x0 0 --x1 {text}", 1)]:
        assert columns(run_main, words + " -n 2")[0][i] == value


def write(path, text):
    Path(path).parent.mkdir(parents=True, exist_ok=True)
    Path(path).write_text(text)


def first_value(command, function):
    """Return f(1), as the command finds it."""
    result = run(command + [function], "--x0 1 -n 2 --format csv")
    assert (result.returncode, result.stderr) == (0, "")
    return float(result.stdout.splitlines()[1].split(",")[1])


@pytest.mark.parametrize("path", [
    "sensor.py", "some dir/my-sensor.py", "a:b/v1,2.5%-x.py", "lib/re.py"])
def test_a_file_is_loaded_and_may_import_its_neighbours(command, path):
    write("scale.py", "GAIN = 0")
    write(Path(path).with_name("scale.py"), "GAIN = 7")
    write(path, "import scale\n"
                "class Probe:\n"
                "    def volts(t): return scale.GAIN * t\n"
                "volts = Probe.volts")
    assert first_value(command, f"{path}:volts") == 7
    assert first_value(command, f"{os.path.abspath(path)}:Probe.volts") == 7


@pytest.mark.parametrize("path, name", [
    ("ast.py", "ast:f"), ("ast.py", "ast.f"), ("ast.py", "ast.py:f"),
    ("threading.py", "threading:f"), ("time.py", "time.f"),
    ("fractions.py", "fractions:f"), ("re/__init__.py", "re.f"),
    ("pkg/cal.py", "pkg.cal.f"), ("pkg/py.py", "pkg.py:f")])
def test_the_current_folder_wins_over_an_imported_module(command, path, name):
    # These two import the standard ast, re and threading.
    write(path, "import inspect, queue\ndef f(x): return 7 * x")
    assert first_value(command, name) == 7


def test_a_users_ast_may_be_a_neighbour_or_lie_beside_the_script(command):
    write("ast.py", "def f(x): return 7 * x")
    write("sensor.py", "from ast import f")
    assert first_value(command, "sensor:f") == 7
    assert first_value(command, "abs(-3*x)") == 3
    os.rename("ast.py", "bin/ast.py")
    os.chdir("bin")
    assert first_value(command, "ast:f") == 7


def test_a_plain_folder_hides_no_module(command):
    os.mkdir("math")
    assert first_value(command, "math.fabs") == 1


@pytest.mark.parametrize("name", ["pkg.cal.f", "pkg.cal:f", "pkg/cal.py:f"])
@pytest.mark.parametrize("line", ["import absent", "from math import absent"])
def test_an_import_that_fails_in_the_users_module_is_named(command, name,
                                                           line):
    write("pkg/__init__.py", "")
    write("pkg/cal.py", line)
    result = run(command, name)
    assert result.returncode == 1 and "'absent'" in result.stderr


@pytest.mark.parametrize("name", ["mine:line", "mine.line", "mine.py:line"])
def test_a_function_is_found_in_the_current_folder(command, name):
    result = run(command, f"{name} --x0 0 -n 2 --format csv")
    assert (result.returncode, result.stderr) == (0, "imported\n")
    assert result.stdout.startswith("x,f,y_star\n0.0,-7.0,")


@pytest.mark.parametrize("grid", ["--x0 0.1 --x1 1", "--x0 -1e-1 --x1 -1"])
def test_x1_is_never_passed(command, grid):
    result = run(command, f"math.asin {grid} -n 8 --format csv")
    assert result.returncode == 0
    last = float(result.stdout.splitlines()[-1].split(",")[0])
    assert 1 - 1e-15 < abs(last) <= 1


def test_csv_round_trips_every_digit(command):
    result = run(command, "math.exp --x0 0.1 --dx 0.3 -n 9 --format csv")
    header, *rows = result.stdout.splitlines()
    assert header == "x,f,y_star"
    assert [tuple(map(float, row.split(","))) for row in rows] == list(zip(
        plain(0.1, 0.3, 9, float), plain(0.1, 0.3, 9, math.exp),
        lint1d(0.1, 0.3, 9, math.exp)))


@pytest.mark.skipif(not shutil.which("cc"), reason="needs a C compiler")
def test_c_compiles_and_round_trips_every_digit(command):
    x0, dx = 0.1 + 0.2, 1.1 * 1.1  # which take 17 digits
    words = f"math.exp --x0 {x0} --dx {dx} -n 9 --format c"
    Path("table.h").write_text(run(command, words).stdout)
    Path("unused.c").write_text('#include "table.h"\n')
    Path("main.c").write_text(r"""
        #include <math.h>
        #include <stdio.h>
        #include "table.h"
        int main(void) {
            printf("%a %a", table_x0, table_dx);
            for (int i = 0; i < table_n; i++) printf(" %a", table[i]);
        }""")
    subprocess.run("cc -std=c99 -Wall -Werror main.c unused.c -o main".split(),
                   check=True)
    printed = run([os.path.abspath("main")]).stdout.split()
    assert list(map(float.fromhex, printed)) == [
        x0, dx, *lint1d(x0, dx, 9, math.exp)]


@pytest.mark.skipif(not shutil.which("cc"), reason="needs a C compiler")
def test_two_named_tables_compile_whatever_was_typed(command):
    typed = shlex.quote("(sin(x) # */ oops /*/ *\\\n/ 2) # ??/\n")
    Path("a.h").write_text(
        run(command, f"{typed} --format c --name sine").stdout)
    Path("b.h").write_text(run(command, "--format c -n 5").stdout)
    Path("both.c").write_text("""
        #include "a.h"
        #include "b.h"
        int main(void) {
            return !(sine_n == 21 && sine_x0 == -10 && sine_dx == 1
                     && sine[0] < 1 && table_n == 5 && table[0] > 99);
        }""")
    subprocess.run("cc -std=c99 -Wall -Werror both.c -o both".split(),
                   check=True)
    assert run([os.path.abspath("both")]).returncode == 0


@pytest.mark.parametrize("words, message", [
    ("math.sine", "cannot load 'math.sine'.*no attribute"),
    ("unfinished:f", "unfinished.py, line 1"), ("math.pi", "not callable"),
    ("math.log --format csv", "at x = -10.0"), ("math.atan2", "2 arguments"),
    ("math.log --x0 1 --x1 0", "at x = 0.0$"),
    ("log(pi-x) --x0 0 --x1 pi", "at x = 3.141592653589793$"),
    ("asin --x0 0.1 --dx 0.9/7 -n 8", "rounded past.*--x1"),
    ("mine:broken", "mine:broken failed: KeyError.* at x = -10.0$"),
    ("mine:tiny", "too small"),
    ("sys.exit", "SystemExit"), ("--x1 1 -n 1", "n = 1"), ("-n 2.5", "-n"),
    ("--x0 1 --x1 1", "must differ"), ("--x1 nan", "x1 = nan"),
    ("--dx 1 --x1 2", "not allowed"), ("--panels 0", "panels = 0"),
    ("--x0", "expected one argument"), ("--x0 x", "name x is unknown"),
    ("--dx 0,5", "comma"), ("--dx log(2,5)", "comma"), ("--dx 1/0", "by zero"),
    ("--x1 9**9**9", "too large"), ("9**9**9", "too large"),
    ("floor(9.5)^floor(9.5)^floor(9.5)", "too large"),
    ("^".join(["((x<0)+(x<0))"] * 7), "too large"),
    ("factorial(1e9)", "up to 100,000"), ("x^0.5", "not a real number"),
    ("factorial(100000)", "too large for a float at x = -10.0$"),
    ("--x1 factorial(100000)", "too large for a float; give"),
    ("2x", r"cannot load '2x': a \* is missing between 2 and x"),
    ("1e-3x", "between 1e-3 and x"), ("(x+1)x", r"between \) and x"),
    ("\u03c0x", "between pi and x"), ("--x1 2pi", "between 2 and pi"),
    ("2(x+1)", r"2 is no function, so a \* is missing"),
    ("pi(x)", "pi is no function"), ("''", "cannot load '': it is empty"),
    ("'sin x'", "sin needs brackets"), ("(x+1", "do not pair up"),
    ("x!", "sign ! is unknown"), ("x\u00b2", "sign . is unknown"),
    ("z=x", "before ="), ("y==x", "name y is unknown"),
    ("'1 if x!=2'", "missing or out of place"), ("x+", "out of place"),
    ("'lambda x: x'", "needs no lambda"), ("not(x)", "not x is not allowed"),
    ("lg(x)", "name lg is unknown"), ("sin*x", "sin needs an argument"),
    ("mine.py", "needs a colon.*formula.*myfile.py:f"),
    ("'some dir/my-sensor.py'", "needs a colon"), ("mine.py:", "a colon"),
    ("data.csv", "no data files.*formula.*myfile.py:f"),
    ("points", "no data files"), ("absent.py:f", "no file absent.py"),
    ("mine.py:absent", "no attribute 'absent'"),
    ("absent.f", "No module named 'absent'"),
    ("-x0 0", "-x0 is no option; write --x0"), ("sin -x0=0", "write --x0"),
    ("-panels 4", "write --panels"), ("-name a", "write --name"),
    ("-q 4", "arguments: -q$"), ("--x1 -PI", "name PI is unknown"),
    ("--x0 -n 5", "expected one argument"),
    ("--pin 0.4", "--pin 0.4 is no node.* 0.0 and 1.0$"),
    ("--pin 1e-12", "no node"), ("--pin 1e300", "two are 9.0 and 10.0$"),
    ("--pin -11", "two are -10.0 and -9.0$"), ("--pin nan", "--pin = nan"),
    ("--pin 0,5", "comma"), ("--dx 0 --pin 1", "dx = 0"),
    ("--x0 0 --dx 1e-90 -n 3", "too small to square"),
    ("asin --x0 0.1 --x1 1.0000000000000002", r"at x = 1\.0+2$"),
    ("0,5*x", "not allowed"), ("x.real+1", "x.real is not allowed"),
    ("x&1", "x & 1 is not allowed"), ("'x is x'", "x is x is not allowed"),
    ("[x][0]", "not allowed"), ("True", "not allowed"), ("1j", "not allowed"),
    ("\"'x'\"", "not allowed"), ("min(x,1,key=abs)", "key=abs is not allowed"),
    ("open(x)", "name open is unknown"), ("__doc__", "unknown"),
    pytest.param("x+" * 20_000 + "x", "too deep", id="long sum"),
    pytest.param("+" * 9000 + "x", "too deep", id="many signs"),
    pytest.param("(" * 300 + "x" + ")" * 300, "nest", id="many brackets"),
    ("--name 2x", "no C identifier"), ("--name a-b", "no C identifier"),
    ("--name double", "no C identifier"), ("--name ''", "no C identifier"),
    ("--name \u00e9", "no C identifier"), ("--name _Bool", "no C ident")])
def test_a_mistake_gets_one_plain_line_and_no_table(command, words, message):
    result = run(command, words)
    assert result.returncode != 0 and result.stdout == ""
    line, = result.stderr.replace("imported\n", "").splitlines()
    assert re.search(message, line) and "Error(" not in line


def test_the_example_in_the_help_runs(command):
    example = run(command, "--help").stdout.split("example:\n  lint1d")[1]
    assert "Gain" in run(command, example).stdout


def in_shell(command, words):
    return run(["sh", "-c", f"{shlex.join(command)} {words}"])


needs_dev_full = pytest.mark.skipif(not os.path.exists("/dev/full"),
                                    reason="needs a device that is full")


@pytest.mark.skipif(not shutil.which("sh"), reason="needs a shell")
@pytest.mark.parametrize("stderr", [
    "2>&-", pytest.param("2>/dev/full", marks=needs_dev_full)])
def test_the_table_alone_is_written_without_a_stderr(command, stderr):
    usual = run(command, "--format csv")
    assert "warning" in usual.stderr and usual.stdout.count("\n") == 22
    result = in_shell(command, f"--format csv {stderr}")
    assert (result.returncode, result.stdout) == (0, usual.stdout)
    result = in_shell(command, f"2x {stderr}")
    assert (result.returncode, result.stdout) == (1, "")


@needs_dev_full
def test_a_full_disk_is_an_error(command):
    result = in_shell(command, ">/dev/full")
    assert result.returncode == 1
    assert re.fullmatch("lint1d: error: cannot write .*\n", result.stderr)


def test_a_sign_that_stdout_lacks_stops_no_table(monkeypatch):
    stdout = io.TextIOWrapper(io.BytesIO(), encoding="ascii")
    monkeypatch.setattr("sys.stdout", stdout)
    _main(["\u03c0*x", "--format", "c"])
    assert stdout.buffer.getvalue().rstrip().endswith(b"};")


@pytest.mark.parametrize("source", [
    "raise KeyboardInterrupt",
    "def f(x): raise KeyboardInterrupt",
    "def f(x):\n    if x % 0.5: raise KeyboardInterrupt\n    return x"])
def test_ctrl_c_ends_quietly_and_non_zero(command, source):
    write("stopped.py", source)
    result = run(command, "stopped:f --format csv")
    assert (result.returncode, result.stdout, result.stderr) == (130, "", "")


def test_a_fault_in_the_driver_is_not_blamed_on_f(command):
    alter(command, 'yield "x,f,y_star"', "yield gain")
    result = run(command, "mine:line --format csv")
    assert (result.returncode, result.stdout) == (1, "")
    assert "NameError" in result.stderr and "mine" not in result.stderr


def test_a_closed_pipe_is_quiet(command):
    assert "Gain" in run(command).stdout
    with subprocess.Popen(command, stdout=subprocess.PIPE,
                          stderr=subprocess.PIPE) as process:
        process.stdout.close()
        assert process.stderr.read() == b""
    assert process.returncode == 0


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


def run_recipe(function):
    """Run the recipe that defines a function; return its text and names."""
    recipe, = [part for part in PAGES["recipes.rst"].split("---\n")
               if f"def {function}(" in part]
    names = {}
    test = doctest.DocTestParser().get_doctest(recipe, names, function, "", 0)
    doctest.DocTestRunner(verbose=False).run(test, clear_globs=False)
    return recipe, test.globs


def test_the_recipe_for_points_fits_a_line_or_finds_too_few():
    fit_points = run_recipe("fit_points")[1]["fit_points"]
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


@pytest.mark.skipif(not shutil.which("cc"), reason="needs a C compiler")
@pytest.mark.parametrize("ctype, unit", [("float", 1), ("int16_t", 32767)])
def test_the_c_recipe_compiles_and_clamps(tmp_path, ctype, unit):
    recipe, names = run_recipe("c_table")
    dx = math.pi / 32
    y = lint1d(0, dx, 17, lambda x: unit * math.sin(x))
    (tmp_path / "main.c").write_text("\n".join([
        "#include <math.h>", "#include <stdio.h>",
        names["c_table"](ctype, 0, dx, y),
        re.search(r"static float lookup.*?\n    }", recipe, re.DOTALL)[0],
        "int main(void) { float x[] = {-1e30f, NAN, 1, 1e30f};",
        'for (int i = 0; i < 4; i++) printf("%.9g ", lookup(x[i])); }']))
    subprocess.run("cc -std=c99 -Wall -Werror main.c -o main".split(),
                   check=True, cwd=tmp_path)
    printed = run([tmp_path / "main"]).stdout.split()
    assert [float(value) / unit for value in printed] == pytest.approx(
        [0, 0, math.sin(1), 1], abs=1e-3)


def test_the_commands_in_the_docs_run(command):
    Path("sensor.py").write_text("def volts(t): return t ** 0.5")
    lines = re.findall(r"^ +python3 lint1d\.py([^>\n]*)",
                       "".join(PAGES.values()), re.MULTILINE)
    assert len(lines) > 1
    for words in lines:
        result = run(command, words)
        assert result.returncode == 0
        assert re.search(r"^(Gain: |x,f,y_star\n-?\d|};)", result.stdout,
                         re.MULTILINE)
