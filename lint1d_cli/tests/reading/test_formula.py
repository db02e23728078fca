"""Tests of what a formula means, and of what it may not hold."""

import math
import shlex

import pytest

from ..helpers import assert_refused, columns, first_value


@pytest.mark.parametrize("text, f", [
    ("1/(1+25*x^2)", lambda x: 1 / (1 + 25 * x**2)),
    ("-x^2", lambda x: -(x**2)), ("2^x^2", lambda x: 2**(x**2)),
    ("2*x^3+1", lambda x: 2 * x**3 + 1), ("+x**-1", lambda x: 1 / x),
    ("sin", math.sin), (" abs ", abs), ("math.sin", math.sin),
    ("math:sin", math.sin), ("pi", lambda x: math.pi),
    ("math.exp(-x) * cos(math.pi*x) + e",
     lambda x: math.exp(-x) * math.cos(math.pi * x) + math.e),
    ("1 if 1 < x <= 2 else -x", lambda x: 1 if 1 < x <= 2 else -x),
    ("1 if x>0.5 and x<2.5 else 0", lambda x: 0.5 < x < 2.5),
    ("x<1 or x>2 and not x==1", lambda x: x in (0.5, 2.5)),
    ("3*(not x>1)", lambda x: 3 * (x <= 1)),
    ("x!=1 and 1/(x-1)", lambda x: 0 if x == 1 else 1 / (x - 1)),
    ("(x>1) + (x>=1) + (x==2) + (x!=1)",
     lambda x: (x > 1) + (x >= 1) + (x == 2) + (x != 1)),
    ("min(max(0,1-x), abs(x-1)) + x//1 + x%1",
     lambda x: max(0, 1 - x) + x),
    ("9007199254740993 == 9007199254740992", lambda x: 1),  # as floats
    ("y = 2*x", lambda x: 2 * x), (" f( x )=x==1", lambda x: x == 1),
    ("y=math.sin", math.sin), ("ln", math.log), ("ln(x)", math.log),
    ("\u2212x \u00d7 2\u00b7\u03c0", lambda x: -x * 2 * math.pi),
    ("x\u22c5x \u2013 1e\u22121", lambda x: x * x - 0.1),
    ("-x", lambda x: -x), ("-x-1", lambda x: -x - 1),
    ("-e", lambda x: -math.e), ("-nextafter(x, x)", lambda x: -x),
    ("-hypot(x, 1)", lambda x: -math.hypot(x, 1)),
    ("x^3/factorial(3) + ldexp(x, 2)", lambda x: x**3 / 6 + 4 * x)])
def test_a_formula_means_what_it_says(run_main, text, f):
    xs, fs, _ = columns(run_main, shlex.quote(text) + " --x0 .5 --dx .5 -n5")
    assert xs == (0.5, 1, 1.5, 2, 2.5) and fs == tuple(map(f, xs))


@pytest.mark.parametrize("words, message", [
    ("9**9**9", "overflows"),
    ("floor(9.5)^floor(9.5)^floor(9.5)", "overflows"),
    ("^".join(["((x<0)+(x<0))"] * 7), "overflows"),
    ("^".join(["((not 0)+(x<0 or x>=0))"] * 7).join("''"), "overflows"),
    ("'(sin or cos)(x)'", "is no function"),
    ("2isqrt(x)", r"a \* is missing between 2 and isqrt"),
    ("~x", "~x is not allowed"),
    ("0,5*x", "not allowed"),
    ("x.real+1", "x.real is not allowed"),
    ("x&1", "x & 1 is not allowed"),
    ("'x is x'", "x is x is not allowed"),
    ("[x][0]", "not allowed"),
    ("True", "not allowed"),
    ("1j", "not allowed"),
    ("\"'x'\"", "not allowed"),
    ("min(x,1,key=abs)", "key=abs is not allowed"),
    ("open(x)", "name open is unknown"),
    ("__doc__", "unknown"),
    pytest.param("x+" * 20_000 + "x", "too deep", id="long sum"),
    pytest.param("+" * 9000 + "x", "too deep", id="many signs"),
    pytest.param("(" * 300 + "x" + ")" * 300, "nest", id="many brackets")])
def test_a_mistake_gets_one_plain_line_and_no_table(command, words, message):
    assert_refused(command, words, message)


@pytest.mark.parametrize("flags", [[], ["-W", "error"]])
def test_a_number_may_touch_a_keyword_with_no_warning(command, flags):
    python, *rest = command
    assert first_value([python, *flags, *rest], "7if x>0 else 2") == 7
