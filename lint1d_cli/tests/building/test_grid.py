"""Tests of where the nodes and the pins fall."""

import pytest

from ..helpers import FORMATS, assert_refused, columns, notes_in, run


@pytest.mark.parametrize("grid, pin, i", [
    ("--x0 0 --dx 0.1", "0.3", 3), ("--x0 -0.3 --dx 0.1", "0", 3),
    ("--x0 0 --x1 pi -n 26", "pi", 25), ("--x0 pi --x1 -pi", "-pi/2", 15),
    ("--x0 1000.1 --dx 0.1", "1000.3", 2), ("--x0 0.1+0.2", "0.3", 0)])
def test_a_pin_finds_its_node_despite_rounding(run_main, grid, pin, i):
    _, fs, ys = columns(run_main, f"'(x+9)^2' {grid} --pin {pin}")
    assert [k for k in range(len(fs)) if abs(ys[k] - fs[k]) < 1e-8] == [i]


def x_column(report):
    return [row.split()[0] for row in report.split("\n\n")[1].splitlines()[1:]]


@pytest.mark.parametrize("grid, xs", [
    ("--x0 1.7e12 --dx 5", "1700000000000 1700000000005 1700000000010"),
    ("--x0 -1.7e12 --dx -0.25",
     "-1700000000000 -1700000000000.25 -1700000000000.5"),
    ("--x0 1.7e12 --dx 15", "1700000000000 1700000000015 1700000000030"),
    ("--x0 1.7e12 --dx 98", "1700000000000 1700000000098 1700000000196"),
    # Here 12 digits are enough.
    ("--x0 1.7e12 --dx 10", "1.7e+12 1.70000000001e+12 1.70000000002e+12"),
    ("--x0 1.7e12 --dx 501", "1.7e+12 1.7000000005e+12 1.700000001e+12"),
    ("--x0 0.1 --dx 0.1", "0.1 0.2 0.3")])
def test_x_is_printed_in_full_if_12_digits_misplace_it(run_main, grid, xs):
    assert x_column(run_main(f"sin {grid} -n 3")[0]) == xs.split()


@pytest.mark.parametrize("form", FORMATS)
def test_the_notes_name_single_nodes_among_timestamps(run_main, form):
    notes = notes_in(*run_main("exp(-(x-1700000000000)/3) --x0 1700000000000 "
                               f"--dx 5 -n 6 --format {form}"))
    assert "at x = 1700000000025, where f is 0.00024." in notes[0]
    assert "at x = 1700000000000, where f is 1." in notes[1]


@pytest.mark.parametrize("grid", [
    "--x0 0 --x1 1 -n 4", "--x0 pi --x1 -pi -n 8", "--x0 1.7e9 --dx 1/3 -n 4",
    "--x0 1.7e12 --dx 5 -n 6", "--x0 1.7e12 --dx -1/3", "--x0 1 --dx 1e-13",
    "--x0 1.7e9 --dx 0.003", "--x0 1.7e16 --dx 50"])
def test_each_node_as_the_report_prints_it_is_a_pin(run_main, grid):
    pins = " ".join(f"--pin {x}" for x in x_column(run_main(f"sin {grid}")[0]))
    _, fs, ys = columns(run_main, f"sin {grid} {pins}")
    assert ys == pytest.approx(fs, abs=1e-11)


@pytest.mark.parametrize("sign", [1, -1])
def test_a_pin_in_12_digits_keeps_f_as_typed(run_main, sign):
    pin = sign * 0.333333333333
    ys = columns(run_main, f"x --x0 0 --x1 {sign} -n 4 --pin {pin}")[2]
    assert ys[1] == pin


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
    ("--x0 0 --dx 1/3 --pin 0.33333333333", "no node"),
    ("--x0 1.7e9 --dx 0.003 --pin 1700000000.01", "no node"),  # one of three
    ("--pin 1e-12", "no node"),
    ("--pin 1e300", "two are 9.0 and 10.0$"),
    ("--pin -11", "two are -10.0 and -9.0$"),
    ("--pin nan", "--pin = nan"),
    ("--dx 0 --pin 1", "dx = 0")])
def test_a_mistake_gets_one_plain_line_and_no_table(command, words, message):
    assert_refused(command, words, message)
