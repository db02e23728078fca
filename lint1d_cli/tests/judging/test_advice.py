"""Tests of which way out is advised.  test_following.py follows each."""

import re

import pytest

from ..helpers import FORMATS, columns, rms_error, warnings_for

RECIPROCAL = "65535/x --x0 1 --dx 16 -n 17"


def advice_for(run_main, words):
    """Return the options that the warning says to add, if it has any."""
    return "".join(re.findall("Add (.*?) for", warnings_for(run_main, words)))


# Pins

@pytest.mark.parametrize("form", FORMATS)
def test_a_steep_end_gets_one_message_and_one_pin(run_main, form):
    err = warnings_for(run_main, f"{RECIPROCAL} --format {form}")
    assert re.fullmatch(
        r".* from x = 1 to 17 .*\. Add --pin 17 for an rms error of .*\. Or "
        r"leave the steep part out with --x0 17 -n 16 for .*\.\n", err)


def test_one_pin_at_a_steep_end_keeps_the_gain_that_two_lose(run_main):
    one, two = f"{RECIPROCAL} --pin 17", f"{RECIPROCAL} --pin 1 --pin 17"
    assert columns(run_main, one)[2][1:] == pytest.approx(
        columns(run_main, two)[2][1:])
    assert "factor of 4.87 " in run_main(one)[0]
    assert "factor of 1.00 " in run_main(two)[0]
    assert run_main(one)[1] == run_main(two)[1] == ""


@pytest.mark.parametrize("words, pins", [
    ("1/x+0.05/(1-x) --x0 1/1024 --dx 1022/16384 -n 17", [1, 15]),
    ("1/x --x0 20.01 --dx -1", [19]),
    ("tan --x0 0 --x1 pi/2 -n 17", [15]),  # the last sample is 1.6e16
    ("x^2+99*(x>0.3) --x0 -10", [10, 11]),
    ("x^2+99*(x>0.3) --x0 -10 --pin 0", [11]),
    ("tanh(30*(x-0.4)) --x0 0 --x1 1 -n 5 --keep-shape", [1, 2]),
    ("x+tanh(40*x) --x0 -1 --x1 1 -n 17", [6, 7, 8, 9, 10])])  # every node
def test_the_pins_are_where_a_steep_part_meets_the_rest(run_main, words, pins):
    xs = columns(run_main, words)[0]
    advice = advice_for(run_main, words)
    found = re.findall(r"--pin (\S+)", advice)
    assert list(map(float, found)) == [xs[i] for i in pins]
    assert "against" not in warnings_for(run_main, f"{words} {advice}")


@pytest.mark.parametrize("words", [
    "255*(x/255)^(1/2.2) --x0 0 --x1 255 -n 33 --type uint8",
    "0.5*x*(1+erf(x/sqrt(2))) --x0 -8 --x1 8 -n 17",
    "sqrt --x0 0 --x1 1 -n 17"])
def test_a_good_table_that_pins_would_harm_is_left_alone(run_main, words):
    assert warnings_for(run_main, words) == ""


def test_a_pin_is_tried_along_the_whole_of_a_long_flat_run(run_main):
    # Without the pin, the order makes all but the first entry the same.
    words = "1/x --x0 0.001 -n 4500 --keep-shape --format csv"
    assert len(set(columns(run_main, words)[2])) == 2
    advice, = re.findall("Add (.*?) for", run_main(words)[1])
    assert advice.endswith("--pin 1.001")
    assert "against" not in run_main(f"{words} {advice}")[1]


# Panels

@pytest.mark.parametrize("form", FORMATS)
def test_a_table_far_from_least_squares_is_told_the_saving(run_main, form):
    # By QUADPACK, Eq. (8) gains 2.3970, and exact integrals 4.3117.
    words = f"1/(1+25*x^2) --x0 -1 --x1 1 -n 9 --format {form}"
    about = "" if form == "report" else "about "
    assert f"can be {about}44% less. Add --panels 8 " in run_main(words)[1]
    assert "--panels" not in run_main(words + " --panels 8")[1]


@pytest.mark.parametrize("words, advice", [
    ("x^3 --x0 -1 --x1 1 -n 2", "--panels 8"),  # odd, so without a bias
    ("sin --x0 0 --dx 12 -n 3 --panels 2", "--panels 16"),
    ("exp --x0 0 --dx 3 -n 2", "--panels 8"),  # it saves under 15%
    ("exp --x0 0 --dx 2 -n 3", ""), ("sin --x0 0 --dx pi/16 -n 33", ""),
    ("sqrt --x0 0 --x1 1 -n 5", ""),  # more would raise the largest error
    ("sqrt --x0 0 --x1 1 -n 5 --panels 8", "--panels 1"),
    ("sqrt --x0 0 -n 2 --type int8", "")])  # rounding would undo them
def test_other_panels_are_advised_only_where_they_pass(run_main, words,
                                                       advice):
    assert advice_for(run_main, words) == advice


def test_a_failure_under_more_panels_is_only_a_warning(run_main):
    out, err = run_main("sin(x)/x --x0 -1/16 --dx 1 -n 3")
    assert "Gain" in out and re.search("cannot tell.*at x = 0.0", err)


# A shorter range

@pytest.mark.parametrize("words, kept", [
    ("1/x --x0 0.01 --dx 1", [1.01, 20.01]),
    ("1/x --x0 20.01 --dx -1", [20.01, 1.01]),
    ("1/x --x0 -20.01 --x1 -0.01", [-20.01, -1.01]),
    ("ln(1.001-x^2) --x0 -1 --x1 1", [-0.9, 0.9]),
    ("1/x --x0 1e-30 --dx 1", [1, 20]),
    ("x^2+99*(x>0.3) --x0 -10", [])])
def test_a_range_is_offered_only_for_steep_ends(run_main, words, kept):
    ends = []
    for options in re.findall("out with (.*?) for", run_main(words)[1]):
        xs = columns(run_main, f"{words} {options}")[0]
        ends += [xs[0], xs[-1]]
        assert warnings_for(run_main, f"{words} {options}") == ""
    assert ends == pytest.approx(kept)


def test_a_range_names_just_the_pins_that_it_leaves_out(run_main):
    err = run_main(f"{RECIPROCAL} --pin 1 --pin 257")[1]
    assert "out with --x0 17 -n 16 (and no --pin 1) for" in err


# The plain table

@pytest.mark.parametrize("words", [
    "exp(-200*(x-0.5)^2) --x0 -4 --dx 1 -n 9",
    "x>0.3 --x0 0 --dx 1/8 -n 9",  # pins would only give the plain table
    "1/x --x0 1e-30",  # rounding has lost the digits that a pin would need
    "3.402e38*x^0.3 --x0 0 --x1 1 -n 5 --type float"])  # y* would overflow
def test_the_plain_table_is_the_last_resort(run_main, words):
    err = warnings_for(run_main, words)
    assert "use the plain table" in err and "Add" not in err


# Finer entries

@pytest.mark.parametrize("formula, name, advice", [
    ("100*x^2", "int8", "scale f up by 256 and use --type int16"),
    ("255*log2(1+x)", "uint8", "scale f up by 256 and use --type uint16"),
    ("0.9*x^2", "int8", "scale f up by 65536 and use --type int32"),
    ("100*x^2", "int16", "scale f up by 256"),
    ("-200*x^2", "int16", "scale f up by 256 and use --type int32"),
    ("2e9+100*x^2", "uint32", "use --type double"),
    ("1e9+6400*x^2", "float", "use --type double")])
def test_finer_entries_bring_back_the_gain_that_rounding_took(
        run_main, formula, name, advice):
    options = f"--x0 0 --x1 1 -n 11 --type {name}"
    err = run_main(f"{formula} {options}")[1]
    assert f"The cause is rounding to {name}, so {advice}.\n" in err

    scale, = re.findall(r"by (\d+)", advice) or [1]
    formula = f"{scale}*({formula})"
    options += "".join(re.findall(r" --type \w+", advice))
    assert warnings_for(run_main, f"{formula} {options}") == ""
    xs, fs, ys = columns(run_main, f"{formula} {options}")
    assert rms_error(formula, xs, ys) < rms_error(formula, xs, fs) / 2


@pytest.mark.parametrize("words", [
    "50*(x>0.49) --x0 0 -n 2 --pin 0",  # one panel is too few
    "100.3*x^2 --x0 0 -n 2 --pin 0 --pin 1",  # the pins leave no choice
    "floor(3.3*x)/3 --x0 0 --x1 1 -n 3",  # y* is no better before rounding
    "'3*max(x-0.3, 0)' --x0 0 --x1 1 -n 3",  # more panels would mend it
    "-100*x^8-128 --x0 0 --x1 1 -n 2"])  # f is beyond the type
def test_rounding_is_not_blamed_for_another_cause(run_main, words):
    err = run_main(f"{words} --type int8")[1]
    assert "no better" in err and "The cause is rounding" not in err
