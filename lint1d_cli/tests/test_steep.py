"""Tests of the warning on steep intervals, by doing what it says."""

import math
import re
from array import array

import pytest

from .helpers import FORMATS, columns, rms_error, warnings_for

RECIPROCAL = "65535/x --x0 1 --dx 16 -n 17 --type uint16"


@pytest.mark.parametrize("form", FORMATS)
@pytest.mark.parametrize("limits", [
    "", "--panels 8", "--panels 8 --pin 1", "--panels 8 --pin 1 --keep-shape"])
def test_a_steep_end_gets_one_warning_with_true_figures(run_main, limits,
                                                        form):
    words = f"{RECIPROCAL} {limits} --format {form}"
    out, err = run_main(words)
    assert "--keep-shape" not in out
    figures = re.fullmatch(
        r".* from x = 1 to 17 .* is (?:about )?(\S+), against .* (\S+); "
        r"add --pin 1 --pin 17 .* with --x0 17 -n 16( \(and drop.*)?\n", err)
    xs, fs, ys = columns(run_main, words)
    known = [rms_error("65535/x", xs, table, range(1, 16))
             for table in (ys, list(map(round, fs)))]
    assert [float(figures[1]), float(figures[2])] == pytest.approx(known, 0.01)
    assert bool(figures[3]) == ("--pin" in limits)


def test_two_pins_cut_the_steep_interval_off(run_main):
    words = f"{RECIPROCAL} --pin 1 --pin 17"
    assert columns(run_main, words)[2][:4] == (65535, 3855, 1803, 1344)
    assert warnings_for(run_main, words) == ""


def advice_in(err):
    """Return the options that the warnings say to add."""
    pins = re.findall(r"add ((?:--pin \S+ ?)+)", err)
    others = re.findall(r"--panels \d+|--keep-shape|--type \w+", err)
    return " ".join(pins + others)


def as_stored(values, name):
    if "int" in name:
        return list(map(round, values))
    return array(name[0], values)  # "f" for float, and "d" for double


STEEP = [  # each has its values within 0..1, or within -1..1 for the last four
    ("1/x", 1, 257), ("(0.05/x)^2", 0.05, 2), ("-ln(x)/7", 0.001, 1),
    ("log2(x)/12", 1, 4096), ("tan(x)/93", 0, 1.56), ("sqrt(x)", 0, 1),
    ("x^(1/2.2)", 0, 1), ("sqrt(1-x^2)", -1, 1), ("gamma(x)/100", 0.01, 4),
    ("0.9e-3/x+0.5e-4/(1-x)", 0.001, 0.999), ("abs(x)^0.3", -1, 1),
    ("1/(1/298.15+ln(x/(4096-x))/3435)/1100", 1, 4095),
    ("tan(x)/49", -1.55, 1.55), ("atanh(x)/4", 0.999, -0.999),
    ("atan(200*x)/2", -1, 1), ("0.004/x", -1, 1.1)]
FULL_SCALE = {"double": 1, "float": 1, "uint8": 255, "int16": 32767,
              "uint16": 65535, "int32": 2**31 - 1}


@pytest.mark.parametrize("curve, x0, x1, name", [
    (*case, name) for case in STEEP for name in FULL_SCALE
    if not (name.startswith("u") and case in STEEP[-4:])])
@pytest.mark.parametrize("n", [17, 24])
def test_following_the_warnings_ends_in_a_good_table(run_main, curve, x0, x1,
                                                     name, n):
    formula = f"{FULL_SCALE[name]}*({curve})"
    words = f"--x0 {x0} --x1 {x1} -n {n} --type {name} --format csv"
    err = run_main(f"{formula} {words}")[1]
    assert err
    for _ in range(3):
        words += f" {advice_in(err)}"
        for factor in re.findall(r"scale f up by (\d+)", err):
            formula = f"{factor}*{formula}"
        err = run_main(f"{formula} {words}")[1]
    assert err == ""

    xs, fs, ys = columns(run_main, f"{formula} {words}")
    plain = as_stored(fs, re.findall(r"--type (\w+)", words)[-1])
    pins = set(map(float, re.findall(r"--pin (\S+)", words)))
    free = [i for i in range(n - 1) if not {xs[i], xs[i + 1]} <= pins]
    assert len(free) > n / 2
    assert rms_error(formula, xs, ys, free) < rms_error(formula, xs, plain,
                                                        free)


@pytest.mark.parametrize("formula, grid, ranges", [
    ("1/x", "--x0 0.01 --dx 1", [(1.01, 20.01)]),
    ("1/x", "--x0 20.01 --dx -1", [(20.01, 1.01)]),
    ("1/x", "--x0 -20.01 --x1 -0.01", [(-20.01, -1.01)]),
    ("ln(1.001-x^2)", "--x0 -1 --x1 1", [(-0.9, 0.9)]),
    ("x^2+99*(x>0.3)", "--x0 -10", [(-10, 0), (1, 10)]),
    ("1/x", "--x0 1e-30 --dx 1", [(1, 20)])])
def test_the_ranges_advised_leave_out_just_the_steep_part(run_main, formula,
                                                          grid, ranges):
    words = f"{formula} {grid} --format csv"
    advised, = re.findall("out of the range with (.*)", run_main(words)[1])
    found = []
    for options in advised.split(" or "):
        assert "steep" not in run_main(f"{words} {options}")[1]
        xs, fs, ys = columns(run_main, f"{words} {options}")
        every = range(len(xs) - 1)
        assert rms_error(formula, xs, ys, every) < rms_error(formula, xs, fs,
                                                             every)
        found.append(pytest.approx((xs[0], xs[-1])))
    assert found == ranges


@pytest.mark.parametrize("words, pins", [
    ("1/x+0.05/(1-x) --x0 1/1024 --dx 1022/16384 -n 17", [0, 1, 15, 16]),
    ("tan --x0 0 --x1 pi/2 -n 17", [15, 16]),  # the last sample is 1.6e16
    ("exp(-200*(x-0.5)^2) --x0 -4 -n 9", [4, 5]),  # the rest is all but 0
    ("x>0.3 --x0 0 --dx 1/8 -n 9", [2, 3]),
    ("x>0.3 --x0 0 --dx 0.1 -n 9", [2, 3]),  # 0.1*3 is past 0.3
    ("sqrt --x0 0 -n 3", [0, 1])])
def test_one_round_of_the_fewest_pins_is_enough(run_main, words, pins):
    xs = columns(run_main, words)[0]
    advised = advice_in(run_main(words)[1])
    assert list(map(float, advised.split()[1::2])) == [xs[i] for i in pins]
    assert warnings_for(run_main, f"{words} {advised}") == ""


def test_a_pin_that_is_already_set_is_advised_as_it_was_typed(run_main):
    words = "sqrt(255-x) --x0 0 --x1 255 -n 12 --pin 255"
    assert columns(run_main, words)[0][-1] < 255
    assert advice_in(run_main(words)[1]).endswith("--pin 255 ")


@pytest.mark.parametrize("pins", ["", "--pin 1e-30 --pin 1"])
def test_pins_are_not_advised_where_rounding_defeats_them(run_main, pins):
    words = f"1/x --x0 1e-30 {pins}"
    assert columns(run_main, words)[2][2] != pytest.approx(1/2, abs=0.4)
    err = run_main(words)[1]
    assert "--x0 1 -n 20" in err and "--pin" not in err


def test_pins_that_would_overflow_a_float_stop_no_table(run_main):
    # f ends just under the largest float, and with pins y* would pass it.
    words = "3.402e38*x^0.3 --x0 0 --x1 1 -n 5 --type float"
    err = warnings_for(run_main, words)
    assert "steep" in err and "--pin" not in err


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


def test_the_rounding_of_a_straight_line_is_not_called_steep(run_main):
    # Only the fit meets the spike.  The plain table's one error is the
    # rounding of f in the last interval.
    words = "'0.3*max(x-7, 0)+(x==1/8)' --x0 0 -n 9 --panels 4"
    assert "steep" not in warnings_for(run_main, words)


@pytest.mark.parametrize("panels, warns", [(1, True), (2, False)])
def test_the_rest_may_have_twice_the_plain_tables_error(run_main, panels,
                                                        warns):
    words = f"sqrt --x0 0 --x1 1 -n 17 --panels {panels}"
    xs, fs, ys = columns(run_main, words)
    ours, plain = [rms_error("sqrt(x)", xs, table, range(1, 16))
                   for table in (ys, fs)]
    assert plain < ours < 2.1 * plain
    assert (ours > 2 * plain) == warns == ("steep" in run_main(words)[1])


@pytest.mark.parametrize("jumps, warns", [(4, True), (5, False)])
def test_a_few_intervals_are_at_most_four(run_main, jumps, warns):
    words = f"floor(x/4+0.1) --x0 0 -n {4 * jumps + 2}"
    assert ("steep" in warnings_for(run_main, words)) == warns


@pytest.mark.parametrize("ripple, warns", [(0.055, True), (0.1, False)])
def test_nearly_all_the_error_is_over_90_percent(run_main, ripple, warns):
    # The first interval has a peak, and the second a ripple.
    formula = f"exp(-2000*(x-0.5)^2)-(x>1)*{ripple}*sin(2*pi*x)"
    words = f"{formula} --x0 0 -n 3"
    xs, fs, ys = columns(run_main, words)
    first, second = (rms_error(formula, xs, fs, [i]) for i in (0, 1))
    assert rms_error(formula, xs, ys, [1]) > 2 * second
    share = first**2 / (first**2 + second**2)
    assert 0.8 < share < 0.97
    assert (share > 0.9) == warns == ("steep" in run_main(words)[1])


def test_the_steep_part_is_no_larger_than_the_rest(run_main):
    assert "from x = 0.5 to 1 " in run_main("x^8 --x0 0 --x1 1 -n 5")[1]


@pytest.mark.parametrize("words, pins", [
    ("tanh(30*(x-0.4)) -n 5 --keep-shape", "--pin 0.25 --pin 0.5"),
    ("tanh(30*(x-0.4))+1e6 -n 9 --pin 0.125 --pin 0.25 --pin 0.875",
     "--pin 0.25 --pin 0.375 --pin 0.5 --pin 0.625")])
def test_pins_are_tried_within_the_limits_that_are_set(run_main, words, pins):
    words += " --x0 0 --x1 1 --format csv"
    assert f"add {pins} to cut" in run_main(words)[1]
    assert "steep" not in warnings_for(run_main, f"{words} {pins}")


def test_a_warning_that_is_no_symptom_is_not_held_back(run_main):
    err = run_main(f"{RECIPROCAL} --type int16")[1]
    assert "do not fit" in err and "steep" in err


def test_rounding_to_whole_numbers_is_not_called_steep(run_main):
    words = "3*x^0.2 --x0 0 --x1 1 -n 5 --type int16"
    assert "steep" not in warnings_for(run_main, words)
