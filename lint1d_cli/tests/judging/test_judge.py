"""Tests of what counts as a fault, and of what rounding excuses."""

import math
import re

import pytest

from ..helpers import (FORMATS, columns, interval_errors, rms, rms_error,
                       warnings_for)

FIGURES = r"is (?:about )?(\S+), against the plain table's (\S+\d|0)"


def measured(run_main, formula, options):
    """Return the errors in each interval, of y* and of the plain table."""
    xs, fs, ys = columns(run_main, f"{formula} {options}")
    return [interval_errors(formula, xs, table) for table in (ys, fs)]


def figures(err, fault):
    return pytest.approx(list(map(float, re.search(
        f"{fault}[^;]*? {FIGURES}", err).groups())), rel=0.02)


@pytest.mark.parametrize("form", FORMATS)
def test_each_fault_is_named_with_its_true_figure(run_main, form):
    formula, options = "x^2/99+(x>0.49)", "--x0 0 -n 5 --pin 0"
    err = warnings_for(run_main, f"{formula} {options} --format {form}")
    both = measured(run_main, formula, options)
    assert len(err.splitlines()) == 1
    assert ("about" in err) == (form != "report")
    assert figures(err, "no better") == [rms(each[0])**2 for each in both]
    assert figures(err, "the largest") == [max(each[1]) for each in both]
    assert figures(err, "from x = 0 to 1 spoils") == [
        rms(each[0], [1, 2, 3]) for each in both]


# No better than the plain table

def test_a_peak_that_triples_the_error_is_said_to(run_main):
    err = run_main("exp(-200*(x-0.5)^2) --x0 -4 --dx 1 -n 9")[1]
    assert figures(err, "no better") == [0.0331, 0.0111]


def test_a_table_that_only_equals_the_plain_one_is_no_better(run_main):
    assert "no better" in run_main("x^3 --x0 -1 --x1 1 -n 2")[1]


def test_a_spike_that_only_the_fit_meets_gets_a_warning(run_main):
    assert "no better" in run_main("x==1/8 --x0 0 -n 2 --panels 4")[1]


def test_an_interval_that_is_cut_off_does_not_hide_the_rest(run_main):
    # Beside a spike of 1e9, Runge's function still wants more panels.
    words = ("1/(1+25*x^2)+1e9*(x<-1) --x0 -1.25 --x1 1 -n 10 "
             "--pin -1.25 --pin -1")
    out, err = run_main(words)
    assert "a factor of 1.00 " in out and "no better" not in err
    saving, = re.findall(r"outside the pinned .* (\d+)% less. Add --pan", err)
    errors = []
    for more in "", " --panels 8":
        xs, _, ys = columns(run_main, words + more)
        errors.append(rms_error("1/(1+25*x^2)", xs, ys, range(1, 9)))
    assert int(saving) == round(100 - 100 * (errors[1] / errors[0])**2)


# The largest error

@pytest.mark.parametrize("panels, warns", [(3, False), (4, True)])
def test_the_largest_error_may_be_5_percent_above(run_main, panels, warns):
    out, err = run_main(f"sqrt --x0 0 --x1 1 -n 5 --panels {panels}")
    plain, ours = re.findall(r"^(?:plain|y\*)  .* (\S+)$", out, re.MULTILINE)
    assert float(ours) > float(plain)
    assert (float(ours) > 1.05 * float(plain)) == warns == (
        "largest error" in err)


@pytest.mark.parametrize("entry_type", ["double", "float", "int16"])
@pytest.mark.parametrize("size", ["-n 9", "-n 17 --panels 64", "-n 257"])
@pytest.mark.parametrize("words", [
    "1000*sin(x) --x0 0 --x1 2*pi", "1000*exp(-x) --x0 0 --x1 5",
    "1000*tanh(x) --x0 -4 --x1 4"])
def test_a_smooth_f_gets_no_warning_of_its_largest_error(run_main, words, size,
                                                         entry_type):
    words += f" {size} --type {entry_type} --format c"
    assert "largest error" not in warnings_for(run_main, words)


# A steep part that spoils the rest

@pytest.mark.parametrize("n", [17, 33, 257])
@pytest.mark.parametrize("formula, x0, x1", [
    ("sin(x)", 0, math.tau), ("cos(x)", -10, 10), ("exp(x)", 0, 10),
    ("exp(-x)", 0, 8), ("tanh(x)", -8, 8), ("exp(-x^2)", -5, 5),
    ("erf(x)", 0, 4), ("1/(1+25*x^2)", -1, 1), ("1/(1+exp(-x))", -8, 8),
    ("atan(x)", -10, 10), ("log2(1+x)", 0, 1), ("1/x", 1, 10),
    ("x^2.2", 0, 1), ("x^8", 0, 1), ("tan(x)", 0, 1.2), ("x*exp(-x)", 0, 10)])
def test_a_smooth_f_is_not_called_steep(run_main, formula, x0, x1, n):
    words = f"{formula} --x0 {x0} --x1 {x1} -n {n} --format csv"
    assert "steep" not in warnings_for(run_main, words)


@pytest.mark.parametrize("formula, x0, warns", [
    ("sqrt(x)", 0, False), ("acos(x)", -1, False), ("x^0.42", 0, False),
    ("x^0.38", 0, True)])
def test_the_rest_may_have_three_times_the_plain_error(run_main, formula, x0,
                                                       warns):
    options = f"--x0 {x0} --x1 1 -n 17"
    rest = range(1, 15 if x0 else 16)
    ours, plain = [rms(squares, rest)
                   for squares, _ in measured(run_main, formula, options)]
    assert 2 * plain < ours < 3.3 * plain
    assert (ours > 3 * plain) == warns
    assert ("steep" in run_main(f"{formula} {options}")[1]) == warns


@pytest.mark.parametrize("jumps, warns", [(4, True), (5, False)])
def test_a_few_intervals_are_at_most_four(run_main, jumps, warns):
    words = f"floor(x/4+0.1) --x0 0 -n {4 * jumps + 2}"
    assert ("steep" in warnings_for(run_main, words)) == warns


@pytest.mark.parametrize("ripple, warns", [(0.055, True), (0.085, False)])
def test_nearly_all_the_error_is_over_90_percent(run_main, ripple, warns):
    # The first interval has a peak, and the second a ripple.
    formula = f"exp(-2000*(x-0.5)^2)-(x>1)*{ripple}*sin(2*pi*x)"
    words = f"{formula} --x0 0 -n 3"
    xs, fs, ys = columns(run_main, words)
    first, second = (rms_error(formula, xs, fs, [i]) for i in (0, 1))
    assert rms_error(formula, xs, ys, [1]) > 3 * second
    share = first**2 / (first**2 + second**2)
    assert 0.8 < share < 0.97
    assert (share > 0.9) == warns == ("steep" in run_main(words)[1])


def test_the_steep_part_is_no_larger_than_the_rest(run_main):
    # Both of the first two intervals hold a jump.
    words = "(x>0.3)+(x>1.3) --x0 0"
    assert "steep" not in warnings_for(run_main, f"{words} -n 4")
    assert "from x = 0 to 2 spoils" in warnings_for(run_main, f"{words} -n 5")


# What rounding excuses

@pytest.mark.parametrize("words", [
    "0.3*x-7", "0.3*x-7 --x0 23.3 --dx 1e-3", "0.3*x-7 --x0 -1e9", "0*x",
    "0*x+0.7",
    "0.3*x-7 --x0 23.3 --dx -0.001 -n 3",
    "0.3*x-7 -n 4 --panels 4095", "max(x,0)/3+0.7 --panels 3",
    "sin(x)^2+cos(x)^2"])
def test_rounding_alone_gets_no_warning(run_main, words):
    out, err = run_main(words)
    assert out.endswith("exact but for rounding.\n") and err == ""
    assert run_main(words + " --format csv")[1] == ""


def test_many_panels_do_not_pass_an_error_off_as_rounding(run_main):
    assert "Gain" in run_main("sin --x0 1.7e9 --dx 0.02 -n 5 --panels 4096")[0]


def test_a_straight_line_has_no_gain_to_lose(run_main):
    assert warnings_for(run_main, "7.3*x --type int8") == ""


def test_the_rounding_of_a_straight_line_is_not_called_steep(run_main):
    # Only the fit meets the spike.  The plain table's one error is the
    # rounding of f in the last interval.
    words = "'0.3*max(x-7, 0)+(x==1/8)' --x0 0 -n 9 --panels 4"
    assert "steep" not in warnings_for(run_main, words)


def test_rounding_to_whole_numbers_is_not_called_steep(run_main):
    words = "3*x^0.2 --x0 0 --x1 1 -n 5 --type int16"
    assert "steep" not in warnings_for(run_main, words)


@pytest.mark.parametrize("grid", ["--x0 -4", "--x0 4 --dx -1"])
@pytest.mark.parametrize("sign", ["", "-"])
def test_the_rounding_that_pins_leave_beside_a_peak_is_excused(run_main, sign,
                                                               grid):
    # The entries are all but 0, yet they keep the rounding of y*, near 1e-17.
    out, err = run_main(f"{sign}exp(-200*(x-0.5)^2) {grid} -n 9 "
                        "--pin 0 --pin 1")
    assert "mean square error is 0.0111," in err
    assert "steep" not in err and "leaves the range" not in out
