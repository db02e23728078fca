"""Tests of where the nodes and the pins fall."""

import pytest

from .helpers import assert_refused, columns, run


@pytest.mark.parametrize("grid, pin, i", [
    ("--x0 0 --dx 0.1", "0.3", 3), ("--x0 -0.3 --dx 0.1", "0", 3),
    ("--x0 0 --x1 pi -n 26", "pi", 25), ("--x0 pi --x1 -pi", "-pi/2", 15),
    ("--x0 1000.1 --dx 0.1", "1000.3", 2), ("--x0 0.1+0.2", "0.3", 0)])
def test_a_pin_finds_its_node_despite_rounding(run_main, grid, pin, i):
    _, fs, ys = columns(run_main, f"'(x+9)^2' {grid} --pin {pin}")
    assert [k for k in range(len(fs)) if ys[k] == fs[k]] == [i]


@pytest.mark.parametrize("grid", ["--x0 0.1 --x1 1", "--x0 -1e-1 --x1 -1"])
def test_x1_is_never_passed(command, grid):
    result = run(command, f"math.asin {grid} -n 8 --format csv")
    assert result.returncode == 0
    last = float(result.stdout.splitlines()[-1].split(",")[0])
    assert 1 - 1e-15 < abs(last) <= 1


@pytest.mark.parametrize("words, message", [
    ("--x1 1 -n 1", "n = 1"),
    ("--x0 1 --x1 1", "must differ"),
    ("--x1 nan", "x1 = nan"),
    ("--panels 0", "panels = 0"),
    ("--pin 0.4", "--pin 0.4 is no node.* 0.0 and 1.0$"),
    ("--pin 1e-12", "no node"),
    ("--pin 1e300", "two are 9.0 and 10.0$"),
    ("--pin -11", "two are -10.0 and -9.0$"),
    ("--pin nan", "--pin = nan"),
    ("--dx 0 --pin 1", "dx = 0")])
def test_a_mistake_gets_one_plain_line_and_no_table(command, words, message):
    assert_refused(command, words, message)
