"""Tests of what counts as a loss, and of what rounding excuses."""

import math
import re

import pytest

from ..helpers import (FORMATS, INNER, LARGEST, LOSS, RMS, columns,
                       three_figures, warnings_for)


def measured(run_main, formula, options):
    """Return the figures of y* and of the plain table."""
    xs, fs, ys = columns(run_main, f"'{formula}' {options}")
    return [three_figures(formula, xs, table) for table in (ys, fs)]


def figures(err, name):
    found = re.search(rf"the {name} is (?:about )?(\S+), .*?'s (\S*\d)", err)
    return pytest.approx(list(map(float, found.groups())), rel=0.02)


@pytest.mark.parametrize("form", FORMATS)
def test_each_loss_is_named_with_its_true_figure(run_main, form):
    formula, options = "x^2/99+(x>0.49)", "--x0 0 -n 5 --pin 0 --article"
    err = warnings_for(run_main, f"{formula} {options} --format {form}")
    ours, plain = measured(run_main, formula, options)
    assert len(err.splitlines()) == 1
    assert ("about" in err) == (form != "report")
    for name in RMS, LARGEST, INNER:
        assert figures(err, name) == [ours[name], plain[name]]


@pytest.mark.parametrize("form", FORMATS)
@pytest.mark.parametrize("words", [
    "'32767*max(-0.7, min(0.7, x))' --x0 -1 --x1 1 -n 33 --type int16 "
    "--keep-shape",
    "'min(x^2, 2)' --x0 0 --x1 2 -n 129", "exp(-x^2/0.8) --x0 0 --dx 1 -n 33",
    "255*(x/255)^(1/2.2) --x0 0 --x1 255 -n 33 --type uint8",
    "0.5*x*(1+erf(x/sqrt(2))) --x0 -8 --x1 8 -n 17",
    "x+tanh(40*x) --x0 -1 --x1 1 -n 17", "sqrt --x0 0 --x1 1 -n 17"])
def test_a_good_table_that_pins_would_harm_gets_no_warning(run_main, words,
                                                           form):
    assert warnings_for(run_main, f"{words} --format {form}") == ""


# The rms error

def test_a_peak_that_triples_the_error_is_said_to(run_main):
    err = run_main("exp(-200*(x-0.5)^2) --x0 -4 --dx 1 -n 9 --article")[1]
    assert figures(err, RMS) == [math.sqrt(0.0331), math.sqrt(0.0111)]


def test_a_table_that_only_equals_the_plain_one_is_no_better(run_main):
    assert "no better" in run_main("x^3 --x0 -1 --x1 1 -n 2")[1]


def test_a_spike_that_only_the_fit_meets_gets_a_warning(run_main):
    words = "abs(x-1/8)<0.003 --x0 0 -n 2 --panels 4 --format csv"
    assert "no better" in run_main(words)[1]


@pytest.mark.parametrize("rest, loses", [("x^2", False), ("0.3*x", True)])
def test_a_tie_is_no_loss_if_the_inner_intervals_gain(run_main, rest, loses):
    out, err = run_main(f"{rest}+1e6*(x<0.3) --x0 0 -n 9 --pin 0 --pin 1")
    assert "a factor of 1.00 " in out and ("no better" in err) == loses


# The largest error

@pytest.mark.parametrize("panels, warns", [(3, False), (4, True)])
def test_the_largest_error_may_be_5_percent_above(run_main, panels, warns):
    out, err = run_main(f"sqrt --x0 0 --x1 1 -n 5 --panels {panels}")
    plain, ours = re.findall(r"^(?:plain|y\*|held)  .* (\S+)$", out, re.M)
    assert float(ours) > float(plain)
    assert (float(ours) > 1.05 * float(plain)) == warns == (
        "largest error is" in err)


@pytest.mark.parametrize("entry_type", ["double", "float", "int16"])
@pytest.mark.parametrize("size", ["-n 9", "-n 17 --panels 64", "-n 257"])
@pytest.mark.parametrize("words", [
    "1000*sin(x) --x0 0 --x1 2*pi", "1000*exp(-x) --x0 0 --x1 5",
    "1000*tanh(x) --x0 -4 --x1 4"])
def test_a_smooth_f_gets_no_warning_of_its_largest_error(run_main, words, size,
                                                         entry_type):
    words += f" {size} --type {entry_type} --format c"
    assert "largest error is" not in warnings_for(run_main, words)


# The rms error without the end intervals

@pytest.mark.parametrize("n", [17, 33, 257])
@pytest.mark.parametrize("formula, x0, x1", [
    ("sin(x)", 0, math.tau), ("cos(x)", -10, 10), ("exp(x)", 0, 10),
    ("exp(-x)", 0, 8), ("tanh(x)", -8, 8), ("exp(-x^2)", -5, 5),
    ("erf(x)", 0, 4), ("1/(1+25*x^2)", -1, 1), ("1/(1+exp(-x))", -8, 8),
    ("atan(x)", -10, 10), ("log2(1+x)", 0, 1), ("1/x", 1, 10),
    ("x^2.2", 0, 1), ("x^8", 0, 1), ("tan(x)", 0, 1.2), ("x*exp(-x)", 0, 10)])
def test_a_smooth_f_keeps_its_inner_intervals(run_main, formula, x0, x1, n):
    words = f"{formula} --x0 {x0} --x1 {x1} -n {n} --format csv"
    assert INNER not in warnings_for(run_main, words)


@pytest.mark.parametrize("formula, x0, warns", [
    ("sqrt(x)", 0, False), ("acos(x)", -1, False), ("x^0.42", 0, False),
    ("x^0.38", 0, True)])
def test_the_inner_error_may_be_three_times_the_plain(run_main, formula, x0,
                                                      warns):
    options = f"--x0 {x0} --x1 1 -n 17"
    ours, plain = [one[INNER] for one in measured(run_main, formula, options)]
    assert 2 * plain < ours < 3.3 * plain
    assert (ours > 3 * plain) == warns
    assert (INNER in run_main(f"{formula} {options}")[1]) == warns


@pytest.mark.parametrize("n, warns", [(4, False), (5, True)])
def test_the_inner_error_needs_five_entries(run_main, n, warns):
    words = f"1/x --x0 0.05 -n {n} --article"
    assert (INNER in warnings_for(run_main, words)) == warns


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


def test_rounding_to_whole_numbers_is_no_loss_of_inner_error(run_main):
    words = "3*x^0.2 --x0 0 --x1 1 -n 5 --type int16"
    assert INNER not in warnings_for(run_main, words)


@pytest.mark.parametrize("grid", ["--x0 0", "--x0 8 --dx -1"])
@pytest.mark.parametrize("formula", [
    "exp(-200*(x-0.5)^2)", "-exp(-200*(x-0.5)^2)", "exp(-99*x)", "x<0.03"])
def test_the_rounding_that_a_pin_leaves_where_f_is_0_is_excused(run_main, grid,
                                                                formula):
    # The entries are all but 0, yet they keep the rounding of y*, near 1e-17.
    words = f"{formula} {grid} -n 9 --panels 3 --article"
    assert INNER in warnings_for(run_main, words)
    assert INNER not in warnings_for(run_main, f"{words} --pin 1")


def test_the_rounding_of_a_huge_end_is_a_loss_to_the_rest(run_main):
    options = "--x0 1e-8 --pin 1+1e-8 --article"
    ours, plain = measured(run_main, "1/x^4", options)
    assert ours[INNER] > 1e9 * plain[INNER]
    assert INNER in warnings_for(run_main, f"1/x^4 {options}")


@pytest.mark.parametrize("sign", ["", "-"])
def test_rounding_beside_a_pinned_peak_is_no_loss(run_main, sign):
    words = (f"{sign}1000*exp(-200*(x-0.5)^2)+(x>1)*sin((x-1)/3) --x0 -4 -n 9 "
             "--pin 0 --pin 1 --format csv")
    assert not re.search(LOSS, warnings_for(run_main, words))
