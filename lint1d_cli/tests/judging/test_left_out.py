"""Tests of the warning that the figures leave out a point."""

import math
import re

import pytest

from lint1d import interpolate

from ..helpers import (FORMATS, LARGEST, RMS, assert_has_table, columns,
                       three_figures)

WARNING = (r"lint1d: warning: the figures (?:may )?leave out (\d) of f's "
           r"values\. At x = (\S+), f is (\S+) and the table's error is "
           r"(\S+)\. That is harmless at a 0/0 point, but real at a pole or a "
           r"narrow peak\.")


def left_out(err):
    """Return the one warning's count of points, x, f and error."""
    numbers, = re.findall(WARNING, err)
    return tuple(map(float, numbers))


def peak(x, height):
    return f"{height}*exp(-((x-{x})/1e-5)^2)"


@pytest.mark.parametrize("form", FORMATS)
@pytest.mark.parametrize("sign, way", [("+", 1), ("-", 1), ("+", -1)])
@pytest.mark.parametrize("curve, ends, n, places", [
    ("1/sqrt((1-(x/50)^2)^2+(x/50000)^2)", [0, 8000], 33, [50]),
    ("x^2+5*exp(-((x-0.25)/0.0007)^2)", [0, 20], 21, [0.25]),
    ("tan(x*pi/180)", [0, 360], 256, [90, 270]),
    ("tan(x*pi/180)", [0, 100], 100, [90])])
def test_a_peak_or_a_pole_that_is_left_out_is_named(run_main, curve, ends, n,
                                                    places, sign, way, form):
    formula, (x0, x1) = f"{sign}({curve})", ends[::way]
    words = f"'{formula}' --x0 {x0} --x1 {x1} -n {n} --format {form}"
    out, err = run_main(words)
    assert_has_table(run_main, words, out)
    assert "digits" not in out + err

    _, x, value, error = left_out(err)
    assert any(x == pytest.approx(place, abs=0.01) for place in places)
    fx = eval(formula.replace("^", "**"), {**vars(math), "x": x})
    u = interpolate(x0, (x1 - x0) / (n - 1), columns(run_main, words)[2], x)
    assert value == pytest.approx(fx, 1e-9)
    assert error == pytest.approx(abs(u - fx), 0.005)


@pytest.mark.parametrize("form", FORMATS)
def test_the_worst_of_several_points_is_named(run_main, form):
    peaks = "+".join([peak(0.25, 3), peak(2.25, -9), peak(4.25, 5)])
    _, err = run_main(f"x^2+{peaks} --x0 0 --format {form}")
    # At a quarter of an interval, y* is 3/16 - 1/6 above x^2.
    assert left_out(err) == (3, 2.25, 2.25**2 - 9, 9.02)


@pytest.mark.parametrize("form", FORMATS)
def test_a_worse_point_that_is_wrong_does_not_hide_a_real_one(run_main, form):
    formula = "(exp(x)-1)/x"
    options = f"--x0 -0.3 --dx 0.4 -n 3 --format {form}"
    assert "leave out" not in run_main(f"{formula} {options}")[1]
    _, err = run_main(f"{formula}+{peak(0.2, 0.3)} {options}")
    assert left_out(err) == pytest.approx(
        (2, 0.2, math.expm1(0.2) / 0.2 + 0.3, 0.3), 0.01)


RESONANCE = "1/sqrt((1-(x/50)^2)^2+(x/5000)^2)"  # 0.5 wide, at half power
NARROW = "5*exp(-((x-0.25)/0.0007)^2)"  # 0.0012 wide, at half height


@pytest.mark.parametrize("form", FORMATS)
def test_only_the_report_is_sure_to_leave_the_point_out(run_main, form):
    out, err = run_main(f"{RESONANCE} --x0 0 --x1 20000 --format {form}")
    assert left_out(err) == (1, 50, 100, 99.5)
    is_counted = (out + err).count("99.5") > 1
    assert is_counted == ("may leave out" in err) == (form != "report")


@pytest.mark.parametrize("formula, before, after", [
    (f"x^2+{NARROW}", "--x0 0 --x1 1 -n 2", "--x0 0 --x1 1 -n 1501"),
    (f"-x^2-{NARROW}", "--x0 1 --x1 0 -n 2", "--x0 1 --x1 0 -n 1900"),
    ("tan(x*pi/180)", "--x0 0 --x1 100 -n 100", "--x0 0 --x1 85 -n 100")])
def test_the_manuals_way_round_a_peak_or_a_pole_gives_a_good_table(
        run_main, formula, before, after):
    error = left_out(run_main(f"'{formula}' {before} --format csv")[1])[-1]
    assert "warning" not in run_main(f"'{formula}' {after} --format csv")[1]
    xs, fs, ys = columns(run_main, f"'{formula}' {after}")
    ours, plain = (three_figures(formula, xs, table) for table in (ys, fs))
    assert ours[RMS] < plain[RMS]
    assert ours[LARGEST] < plain[LARGEST] < error / 5
    assert max(abs(ys[end] - fs[end]) for end in (0, -1)) < plain[LARGEST]


def test_a_table_that_is_exact_but_for_a_peak_is_told_of_it(run_main):
    out, err = run_main(f"x+{peak(0.25, 5)} --x0 0 -n 3")
    assert "Both tables are exact" in out
    assert left_out(err) == (1, 0.25, 5.25, 5)


def test_a_point_that_is_put_back_is_not_named(run_main):
    # Without the peak, the largest error is 1/6, which is over half of it.
    out, err = run_main(f"x^2+{peak(0.25, 0.3)} --x0 0")
    assert re.search(r"^y\* .* 0\.279167$", out, re.MULTILINE)
    assert "leave out" not in err


def test_an_error_that_is_only_rounding_is_not_left_out(run_main):
    out, err = run_main("1+2^-50*(x==0.25) --x0 0 -n 3")
    largest = re.search(r"^plain .* (\S+)$", out, re.MULTILINE)[1]
    assert float(largest) == pytest.approx(2**-50, rel=1e-5, abs=0)
    assert err == ""


def test_a_point_on_a_steep_slope_is_not_left_out(run_main):
    # At 0.25, f is far from both sides, but it is their mean.
    slope = "2*(abs(x-0.25)<0.01)*(1+2000*(x-0.25))"
    _, err = run_main(f"x^2+{slope}+{peak(2.25, 50)} --x0 0 --format csv")
    assert left_out(err)[:2] == (1, 2.25)


@pytest.mark.parametrize("formula, sound, options", [
    ("(exp(x)-1)/x", "expm1(x)/x", "--x0 -0.5 --x1 1 -n 20"),
    # Only guard_at shows this one to be wrong, as f loses no digits.
    ("x^2+5*(x==0.25)", "x^2", "--x0 0"),
    # Only centre_of_ruin does, as the point is at the edge of the noise.
    ("(exp(x)-1-x-x^2/2-x^3/6)/x^4",
     "1/24+x/120+x^2/720 if abs(x) < 0.01 else (exp(x)-1-x-x^2/2-x^3/6)/x^4",
     "--x0 -2 --x1 1 -n 35 --format csv")])
def test_a_value_that_is_shown_to_be_wrong_is_left_out_in_silence(
        run_main, formula, sound, options):
    ours, best = ("".join(run_main(f"'{f}' {options}"))
                  for f in (formula, sound))
    assert "warning" not in ours
    found, true = (float(re.search(r"rms error from \D*(\S+)", text)[1])
                   for text in (ours, best))
    assert found == pytest.approx(true, 0.005)


def test_a_0_over_0_point_that_is_not_found_is_still_left_out(run_main):
    out, err = run_main("floor(4095*(exp(x)-1)/x) --x0 -0.1 --x1 0.5 -n 9")
    assert "Gain: a factor of 3.91 " in out
    assert left_out(err) == pytest.approx((1, 0, 0, 4095), 0.002, 1e-15)
