"""Tests of the warnings on how a formula was read."""

import re
import shlex

import pytest

from ..helpers import FORMATS, columns, warnings_for


@pytest.mark.parametrize("text, value, reading", [
    ("x*5% + 1", 0.5, r"5% was read as a remainder.* 5/100"),
    ("x*2.5%\u22121", -0.75, r"2\.5% was read as a remainder"),
    ("max(x,0,5)", 5, "0,5 was read as separate arguments, 0 and 5"),
    ("min(1, 2)*max(x,2.5,1,3)", 3, "arguments, 2.5 and 1 and 3"),
    ("log(x+1.5,2)", 1, None), ("log(2*x+1,2)", 1, "1,2 was read"),
    ("max(x,0,5)+atanh(0*x)+log(1+0*x, 2)", 5, "0,5 was read"),
    ("max(x-4,0)", 0, None), ("pow(x+1,2)", 2.25, None),
    ("min(max(x-4,0),1)", 0, None), ("max(x,1,2.5,3)", 3, None),
    ("x if x < 9 else max(x-4,0)", 0.5, None),
    ("max(x-4,0)+max(x,0,5)", 5, "^(?!.*4,0).* 0,5 was read"),
    ("x*5 % + 1", 0.5, None), ("x*5%2", 0.5, None), ("x%-1", -0.5, None),
    ("max(x,0, 5)", 5, None), ("max(x,0 ,5)", 5, None)])
@pytest.mark.parametrize("form", FORMATS)
def test_a_likely_misreading_runs_with_a_warning(run_main, form, text, value,
                                                 reading):
    words = f"{shlex.quote(text)} --x0 0.5 --dx 0.01 -n 2"
    assert columns(run_main, words)[1][0] == value
    err = run_main(f"{words} --format {form}")[1]
    assert re.search(reading, err) if reading else "was read" not in err


@pytest.mark.parametrize("option", ["--x0", "--dx", "--x1", "--pin"])
def test_a_percentage_in_a_number_gets_the_warning_too(run_main, option):
    assert "5% was read" in run_main(f"{option} 5%+3")[1]


@pytest.mark.parametrize("form", FORMATS)
@pytest.mark.parametrize("words, advice", [
    ("--pin 0 1", "formula 1 has no x.*--pin 0 --pin 1"),
    ("exp(1)", r"exp\(1\) has no x, so the table is constant.$"),
    ("'max(1, 2) # x'", "has no x"),
    ("exp", None), ("0*x", None), ("math.exp", None)])
def test_a_formula_without_x_gets_a_warning(run_main, form, words, advice):
    err = warnings_for(run_main, f"{words} --format {form}")
    assert re.search(advice, err) if advice else "no x" not in err
