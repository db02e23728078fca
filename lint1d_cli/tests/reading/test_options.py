"""Tests of how the command line is read."""

import math
import shlex

import pytest

from ..helpers import assert_refused, columns, run


@pytest.mark.parametrize("text, value", [
    ("-pi/2", -math.pi / 2), ("1/16", 1 / 16), ("2^-3", 0.125),
    ("math.sqrt(2)", math.sqrt(2)), ("-1e-3", -0.001), ("007", 7),
    ("\u2212\u03c0/2", -math.pi / 2), ("-pi", -math.pi), ("-007", -7),
    ("-.5", -.5), ("1_000", 1000), ("+5.", 5), ("' 1 '", 1), ("-1E+1", -10)])
def test_a_number_may_be_a_formula(run_main, text, value):
    for words, i in [(f"--x0 {text}", 0), (f"--x0={text}", 0),
                     (f"--x0 0 --dx {text}", 1), (f"--x0 0 --x1 {text}", 1)]:
        assert columns(run_main, words + " -n 2")[0][i] == value


def test_the_function_in_a_report_can_be_pasted_back(run_main):
    report = run_main("")[0]
    assert run_main(shlex.quote(report.split(",")[0]))[0] == report


def test_the_example_in_the_help_runs(command):
    example = run(command, "--help").stdout.split("example:\n  lint1d")[1]
    assert "Gain" in run(command, example).stdout


@pytest.mark.parametrize("words, message", [
    ("-X", "lower case, x"), ("--x1 -foo", "name foo is unknown"),
    ("--type int64", "none of double, float, int8"), ("-type int8", "--type"),
    ("--type int8 --name uint8_t", "taken by <stdint.h>"),
    ("--type int8 --name SIZE_MAX", "taken by <stdint.h>"),
    ("-n 2.5", "-n"),
    ("--dx 1 --x1 2", "not allowed"),
    ("--x0", "expected one argument"),
    ("--x0 x", "name x is unknown"),
    ("--dx 0,5", "comma"),
    ("--dx log(2,5)", "comma"),
    ("--dx 1/0", "by zero"),
    ("--x1 9**9**9", "too large"),
    ("--x1 factorial(100000)", "too large for a float; give"),
    ("--x1 2pi", "between 2 and pi"),
    ("-x0 0", "-x0 is no option; write --x0"),
    ("sin -x0=0", "write --x0"),
    ("-panels 4", "write --panels"),
    ("-name a", "write --name"),
    ("-q 4", "arguments: -q$"),
    ("--x1 -PI", "name PI is unknown"),
    ("--x0 -n 5", "expected one argument"),
    ("--pin 0,5", "comma"),
    ("--name 2x", "no C identifier"),
    ("--name a-b", "no C identifier"),
    ("--name double", "no C identifier"),
    ("--name ''", "no C identifier"),
    ("--name \u00e9", "no C identifier"),
    ("--name _Bool", "no C ident")])
def test_a_mistake_gets_one_plain_line_and_no_table(command, words, message):
    assert_refused(command, words, message)
