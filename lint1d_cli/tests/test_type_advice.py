"""Tests of the warnings about the type of entry."""

import itertools
import re

import pytest

from .helpers import FORMATS, columns, rms_error, warnings_for


@pytest.mark.parametrize("form", FORMATS)
@pytest.mark.parametrize("words, warning", [
    ("32768*sin(x) --x0 0 --x1 pi/2 --type int16", "int16.* go 1 above"),
    ("x --type uint8", "uint8, 0 to 255: they go 10 below\\."),
    ("20*x --type int8", "int8.* 72 below and 73 above"),
    ("510*(x>=255) --x0 0 --x1 255 -n 12 --pin 255 --type uint8",
     "255 above"),  # at the pin, which is just past the last node
    ("255.4*x --x0 0 --x1 1 --type uint8", None),
    ("255*sin(x) --x0 0 --x1 pi+1e-9 --type uint8", None)])
def test_samples_that_do_not_fit_get_a_warning(run_main, form, words, warning):
    err = warnings_for(run_main, f"{words} --format {form}")
    assert re.search(warning, err) if warning else "not fit" not in err


@pytest.mark.parametrize("words, warns", [
    ("sin --type int16", True), ("sin --x0 0 --dx pi/2 --type int16", True),
    ("1000+sin(x) --type int16", True), ("1e-50*sin(x) --type float", True),
    ("100*sin(x) --type int8", False), ("sin --type float", False),
    ("7*sin(x) --type int8", True), ("8.1*sin(x) --type int8", False),
    ("sin(x)-60 --type int8", True), ("5*sin(x)-60 --type int8", False),
    ("sin(x)+60 --type int8", True), ("5*sin(x)+60 --type int8", False),
    ("x -n 3 --type int8", False), ("30000+sin(x) --type int16", False),
    ("1000*sin(x) --x0 0 --dx pi -n 3 --type int16", False)])
def test_an_f_too_small_for_its_type_is_told_to_scale(run_main, words, warns):
    out, err = run_main(words)
    assert "mean square" in out and ("much of it; scale f up" in err) == warns


@pytest.mark.parametrize("formula", ["x^2+0.1", "-x^2-0.1"])
def test_the_notes_on_shape_are_of_the_entries_as_stored(run_main, formula):
    # y* is 1/6 from f, so both round to the same whole number.
    assert "leaves the range" in run_main(formula)[0]
    out, err = run_main(f"{formula} --type int8")
    assert "leaves the range" not in out and "no better" in err


def test_panels_are_not_advised_if_rounding_would_undo_them(run_main):
    words = "sqrt --x0 0 -n 2"
    assert "--panels 8" in run_main(words)[1]
    assert "--panels" not in run_main(f"{words} --type int8")[1]


@pytest.mark.parametrize("panels", [1, 64])
def test_rounding_is_named_where_it_takes_away_the_gain(run_main, panels):
    words = f"255*log2(1+x) --x0 0 --x1 1 -n 17 --type uint8 --panels {panels}"
    out, err = run_main(words)
    assert "a factor of 0.92 " in out
    assert re.fullmatch(".*no better.* rounding to uint8.* up by 256 and use "
                        "--type uint16;.* from 9 entries.*\n", err)


@pytest.mark.parametrize("words, advice", [
    ("100*x^2 --type int8", "scale f up by 256 and use --type int16"),
    ("0.9*x^2 --type int8", "scale f up by 256 and use --type int16"),
    ("100*x^2 --type int16", "scale f up by 256"),
    ("-200*x^2 --type int16", "scale f up by 256 and use --type int32"),
    ("2e9+100*x^2 --type uint32", "use --type double"),
    ("1e9+6400*x^2 --type float", "use --type double")])
def test_the_type_advised_holds_f_scaled_up(run_main, words, advice):
    err = run_main(f"{words} --x0 0 --x1 1 -n 11 --format csv")[1]
    assert re.findall("For less error, ([^;\n]*)", err) == [advice]


@pytest.mark.parametrize("words", [
    "50*(x>0.49) --x0 0 -n 2 --pin 0",  # one panel is too few
    "100.3*x^2 --x0 0 -n 2 --pin 0 --pin 1",  # the pins leave no choice
    "floor(3.3*x)/3 --x0 0 --x1 1 -n 3",  # y* is no better before rounding
    "'3*max(x-0.3, 0)' --x0 0 --x1 1 -n 3",  # more panels would mend it
    "-100*x^8-128 --x0 0 --x1 1 -n 2"])  # f is beyond the type
def test_rounding_is_not_blamed_for_another_cause(run_main, words):
    err = run_main(f"{words} --type int8")[1]
    assert "no better than the plain one\n" in err


def test_a_straight_line_has_no_gain_to_lose(run_main):
    assert warnings_for(run_main, "7.3*x --type int8") == ""


def test_both_ways_out_of_rounding_do_what_they_say(run_main):
    def error(formula, words):
        xs, _, ys = columns(run_main, f"{formula} {words}")
        return rms_error(formula, xs, ys, range(len(xs) - 1))

    wider = fewer = 0
    for curve, (scale, name), n in itertools.product(
            ["log2(1+x)", "sin(1.5*x)", "x^2.2", "1/(1+x)"],
            [(100, "int8"), (255, "uint8"), (4095, "int16")], [9, 17, 65]):
        formula = f"{scale}*{curve}"
        words = f"--x0 0 --x1 1 -n {n} --type {name} --keep-shape"
        err = run_main(f"{formula} {words} --format csv")[1]
        if not err:
            continue
        before = error(formula, words)
        factor, flag = re.search(r"up by (\d+) and use (--type \w+)",
                                 err).groups()
        scaled = f"{factor}*{formula}"
        assert error(scaled, f"{words} {flag}") / int(factor) < before / 2
        assert run_main(f"{scaled} {words} {flag} --format csv")[1] == ""
        wider += 1
        for entries in re.findall(r"from (\d+) entries", err):
            assert int(entries) <= 0.8 * n
            assert error(formula, f"{words} -n {entries}") < 1.3 * before
            fewer += 1
    assert wider > fewer > 5
