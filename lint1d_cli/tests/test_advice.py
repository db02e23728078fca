"""Tests of the warnings."""

import re

import pytest

from ..formats import FORMATS as ROWS
from .helpers import (FORMATS, assert_has_table, columns, rms_error,
                      warnings_for)


@pytest.mark.parametrize("form", FORMATS)
@pytest.mark.parametrize("words, note", [
    ("sin --x0 0 --x1 pi -n 17", r"range.* to 1\.0032\d*, against 0 to 1\."),
    ("sin --x0 0 --x1 -pi -n 17", r"range.*: -1\.0032\d* to .*against -1 to"),
    ("x+sin(x) --x0 0 --dx 2", "not monotonic"),
    ("x+sin(x) --x0 40 --dx -2", "not monotonic")])
def test_a_table_of_another_shape_than_f_gets_a_note(run_main, words, note,
                                                     form):
    out, err = run_main(f"{words} --format {form}")
    assert_has_table(run_main, words, out)
    here, elsewhere = (out, err) if ROWS[form].notes_on_stdout else (err, out)
    assert re.search(note + ".*--keep-shape", here)
    assert not re.search(note, elsewhere)


@pytest.mark.parametrize("words, how_far", [
    ("x^2 --x0 0 --dx 1e-3", "1.67e-07 below"), ("-4800*x^2", "800 above"),
    ("x*abs(x) -n 3 --x0 -1", None),
    ("sin --x0 0 --x1 2*pi -n 33", "0.00322 below and 0.00322 above")])
def test_the_range_warning_says_by_how_much(run_main, words, how_far):
    found = re.findall("range of f's samples by (.*):", run_main(words)[0])
    assert found == ([how_far] if how_far else [])


@pytest.mark.parametrize("form", FORMATS)
def test_a_table_far_from_least_squares_gets_a_warning(run_main, form):
    # By QUADPACK, Eq. (8) gains 2.3970, and exact integrals 4.3117.
    words = f"1/(1+25*x^2) --x0 -1 --x1 1 -n 9 --format {form}"
    err = warnings_for(run_main, words)
    about = "" if ROWS[form].fine_errors else "about "
    saving, factor = re.search(
        rf"--panels 8 would .* by {about}(\d+)%, a factor of {about}(.*)",
        err).groups()
    assert (int(saving), float(factor)) == pytest.approx(
        (44, 1.80), rel=0.1 if about else 0)
    assert "--panels" not in run_main(words + " --panels 8")[1]


@pytest.mark.parametrize("words, advice", [
    ("sqrt --x0 0 -n 2 --panels 2", "--panels 16"),
    ("x^3 --x0 -1 --x1 1 -n 2", "--panels 8"),  # odd, so without a bias
    ("exp --x0 0 --dx 3 -n 2", "--panels 8"),  # it saves under 15%
    ("exp --x0 0 --dx 6 -n 2", "--panels 8"),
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


def test_a_failure_under_more_panels_is_only_a_warning(run_main):
    out, err = run_main("sin(x)/x --x0 -1/16 --dx 1 -n 3")
    assert "Gain" in out and re.search("cannot tell.*at x = 0.0", err)


@pytest.mark.parametrize("form", FORMATS)
def test_a_table_that_is_no_better_gets_a_warning(run_main, form):
    words = f"x>0.49 --x0 0 -n 2 --pin 0 --format {form}"
    assert re.search("no better.*\n.*--panels 8", run_main(words)[1])
    again = warnings_for(run_main, words + " --panels 64")
    assert "no better" not in again and "--panels" not in again


def test_an_interval_that_is_cut_off_does_not_hide_the_rest(run_main):
    # Beside a spike of 1e9, Runge's function still wants more panels.
    words = ("1/(1+25*x^2)+1e9*(x<-1) --x0 -1.25 --x1 1 -n 10 "
             "--pin -1.25 --pin -1")
    out, err = run_main(words)
    assert "a factor of 1.00 " in out and "no better" not in err
    factor, = re.findall("--panels 8 .* outside the pinned .* of (.*)", err)
    errors = []
    for more in "", " --panels 8":
        xs, _, ys = columns(run_main, words + more)
        errors.append(rms_error("1/(1+25*x^2)", xs, ys, range(1, 9)))
    assert float(factor) == pytest.approx((errors[0] / errors[1])**2, 0.01)


@pytest.mark.parametrize("words", [
    "sin --x0 -1 --x1 1", "sin --x0 1 --x1 -1", "sin --x0 0 --x1 7"])
def test_a_table_that_turns_only_where_f_does_gets_no_note(run_main, words):
    assert "monotonic" not in "".join(run_main(words))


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


# The largest error

@pytest.mark.parametrize("form", FORMATS)
def test_a_largest_error_above_the_plain_tables_gets_a_warning(run_main, form):
    # The chord of sqrt over 0..1/4 errs by 1/8, at x = 1/16.
    words = f"sqrt --x0 0 --x1 1 -n 5 --panels 8 --keep-shape --format {form}"
    assert re.fullmatch(".*largest error is (about )?0.138, .* 0.125: .*"
                        "add --pin 0 --pin 0.25\n", run_main(words)[1])
    assert warnings_for(run_main, words + " --pin 0 --pin 0.25") == ""


@pytest.mark.parametrize("words", [
    "sqrt(1-x) --x0 0 --x1 1 -n 5", "sqrt(1-x^2) --x0 -1 --x1 1 -n 9",
    "sqrt(abs(x)) --x0 -1 --x1 1 -n 9",
    "sqrt(abs(sin(x))) --x0 0 --dx pi/8 -n 17"])  # in four intervals
def test_the_pins_advised_bring_the_largest_error_down(run_main, words):
    words += " --panels 64"
    pins, = re.findall("largest error.* add (.*)", run_main(words)[1])
    out, err = run_main(f"{words} {pins}")
    plain, ours = re.findall(r"^(?:plain|y\*)  .* (\S+)$", out, re.MULTILINE)
    assert ours == plain and err == ""


@pytest.mark.parametrize("panels, warns", [(3, False), (4, True)])
def test_the_largest_error_may_be_5_percent_above(run_main, panels, warns):
    out, err = run_main(f"sqrt --x0 0 --x1 1 -n 5 --panels {panels}")
    plain, ours = re.findall(r"^(?:plain|y\*)  .* (\S+)$", out, re.MULTILINE)
    assert float(ours) > float(plain)
    assert (float(ours) > 1.05 * float(plain)) == warns == ("largest" in err)


@pytest.mark.parametrize("words", [
    "sqrt(abs(sin(x))) --x0 0 --dx pi/4 --panels 8",  # many steep places
    "x+9*(x>=255) --x0 0 --x1 255 -n 12 --pin 255 --pin 2550/11"])
def test_pins_are_not_advised_where_a_few_would_not_do(run_main, words):
    assert "matters, use the plain table\n" in run_main(words)[1]


@pytest.mark.parametrize("entry_type", ["double", "float", "int16"])
@pytest.mark.parametrize("size", ["-n 9", "-n 17 --panels 64", "-n 257"])
@pytest.mark.parametrize("words", [
    "1000*sin(x) --x0 0 --x1 2*pi", "1000*exp(-x) --x0 0 --x1 5",
    "1000*tanh(x) --x0 -4 --x1 4"])
def test_a_smooth_f_gets_no_warning_of_its_largest_error(run_main, words, size,
                                                         entry_type):
    words += f" {size} --type {entry_type} --format c"
    assert "largest" not in warnings_for(run_main, words)
