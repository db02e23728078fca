"""Tests of the words for a formula that cannot be read."""

import re

import pytest

from ..helpers import assert_refused, columns


@pytest.mark.parametrize("words, message", [
    ("x.^2", r"drop the dot: \^ for \.\^"), ("x.*x", r"\* for \.\*"),
    ("'(x+1) ./ x'", r"/ for \./"), ("2.*x+", "out of place"),
    ("=EXP(-x)", "no leading =.* write EXP as exp"), ("=x", "leave that out;"),
    ("=LOG(X)", "log10 for base 10, and write X as x"),
    ("SIN", "lower case, sin"), ("Exp(x)", "lower case, exp"),
    ("2*X", "lower case, x"), ("--x1 PI", "lower case, pi"),
    ("--x1 X", "X is unknown;"), ("LOG(x)", "log10 for base 10"),
    ("2x", r"cannot load '2x': a \* is missing between 2 and x"),
    ("1e-3x", "between 1e-3 and x"), ("2floor(x)", "between 2 and floor"),
    ("2pi", "between 2 and pi"), ("3sin(x)", "between 3 and sin"),
    ("2PI", "between 2 and PI"), ("2X", "between 2 and X"),
    ("'2 k'", "between 2 and k"), ("1.2.3", r"between 1\.2 and \.3"),
    ("--x1 4.7k", r"4\.7k is not a number"),
    ("2math.pi*x", r"no suffix, or a \* is missing between 2 and math;"),
    ("2sinx", r"no suffix, or a \* is missing between 2 and sinx;"),
    ("2t+1", r"no suffix, or a \* is missing between 2 and t;"),
    ("(x+1)f", r"between \) and f"),
    ("(x+1)x", r"between \) and x"),
    ("\u03c0x", "between pi and x"),
    ("2(x+1)", r"2 is no function, so a \* is missing"),
    ("pi(x)", "pi is no function"),
    ("''", "cannot load '': it is empty"),
    ("'sin x'", "sin needs brackets"),
    ("(x+1", "do not pair up"),
    ("x!", "sign ! is unknown"),
    ("x\u00b2", "U.00B2, SUPERSCRIPT TWO"),
    ("z=x", "before ="),
    ("y==x", "name y is unknown"),
    ("'1 if x!=2'", "missing or out of place"),
    ("x+", "out of place"),
    ("'lambda x: x'", "needs no lambda"),
    ("lg(x)", "name lg is unknown"),
    ("round(x)", "round is unknown, but --type rounds the entries, and floor"),
    ("INT(x)", "INT is unknown, but --type rounds the entries, and floor"),
    ("sin*x", "sin needs an argument")])
def test_a_mistake_gets_one_plain_line_and_no_table(command, words, message):
    assert_refused(command, words, message)


@pytest.mark.parametrize("formula, number", [
    ("2.0f*x", "2.0f"), ("x*2.F", "2.F"), ("x/.5f", ".5f"),
    ("1e-3f*x", "1e-3f"), ("x*4096UL", "4096UL"), ("3lu*x", "3lu"),
    ("2.5d-3*x", "2.5d"), ("1.5_dp*x", "1.5_dp"), ("4.7k*x", "4.7k")])
def test_a_number_with_a_suffix_is_named(command, formula, number):
    assert_refused(command, formula,
                   f": {re.escape(number)} is not a number as Python writes "
                   "it, with e for an exponent and no suffix, or ")


@pytest.mark.parametrize("formula, slope", [
    ("2.0*x", 2), ("2.5e-3*x", 0.0025), ("4.7e3*x", 4700)])
def test_a_number_works_as_python_writes_it(run_main, formula, slope):
    _, fs, ys = columns(run_main, f"{formula} --x0 1")
    assert fs[0] == slope and ys == pytest.approx(fs)


def test_type_rounds_the_entries_and_floor_rounds_down(run_main):
    grid = "--x0 -1 --dx 1 -n 3"
    assert columns(run_main, f"1.3*x+0.4 {grid} --type int8")[2] == (-1, 0, 2)
    assert columns(run_main, f"floor(1.3*x+0.4) {grid}")[1] == (-1, 0, 1)


LONG = "+".join(["x"] * 40)


@pytest.mark.parametrize("words, message", [
    (f"{LONG}+y", r"load '[x+]{60}\.\.\.': the name y"),
    (f"{LONG}+ln(x)", r"error: [x+]{60}\.\.\. failed"),
    (f"[{LONG}]", r": \[[x+ ]{59}\.\.\. is not allowed"),
    (f"({LONG})(x)", r": [x+ ]{60}\.\.\. is no function"),
    (f"{LONG[:58]}yy", r"load '[x+]{58}yy': the name")])
def test_a_formula_that_is_cut_ends_in_dots(command, words, message):
    assert_refused(command, words, message)
