"""Tests of a table's error in each interval."""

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
