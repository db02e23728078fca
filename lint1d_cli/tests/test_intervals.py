"""Tests of a table's error in each interval."""

import random

import pytest

from lint1d import measure_tables

from ..grid import Grid
from ..intervals import Intervals


@pytest.mark.parametrize("sign", [1, -1])
def test_any_table_is_measured_in_each_interval_by_one_pass(sign):
    def f(x):
        return sign * x**3
    fs = [0, sign, 8 * sign]
    intervals = Intervals(f, Grid(0.0, 1.0, 3, False), fs, [0, sign, 5 * sign])
    measure_tables(0, 1, [fs], intervals.watched_f)

    # The chords' errors are t - t^3 and 4t - 3t^2 - t^3.
    assert intervals.errors(fs) == pytest.approx([8/105, 71/105])
    # With the first entry at 1, it is 1 - t^3.  With the last at 5, it is
    # t - 3t^2 - t^3.
    assert intervals.errors([sign, sign, 5 * sign]) == pytest.approx(
        [9/14, 289/210])
    assert list(intervals.worst) == pytest.approx([2 / 27**0.5, 3], 1e-5)


def test_an_error_that_underflows_is_never_negative():
    rng = random.Random(1)
    for _ in range(200):
        size = rng.uniform(1e-162, 2e-161)
        intervals = Intervals(lambda x: size * (0 < x < 1),
                              Grid(0.0, 1.0, 2, False), [0, 0], [0, 0])
        measure_tables(0, 1, [[0, 0]], intervals.watched_f, max_steps=20)
        assert intervals.errors([size, size])[0] >= 0
