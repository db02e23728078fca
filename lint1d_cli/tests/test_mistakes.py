"""Tests of the words for a formula that cannot be read."""

import pytest

from .helpers import assert_refused


@pytest.mark.parametrize("words, message", [
    ("2x", r"cannot load '2x': a \* is missing between 2 and x"),
    ("1e-3x", "between 1e-3 and x"),
    ("(x+1)x", r"between \) and x"),
    ("\u03c0x", "between pi and x"),
    ("2(x+1)", r"2 is no function, so a \* is missing"),
    ("pi(x)", "pi is no function"),
    ("''", "cannot load '': it is empty"),
    ("'sin x'", "sin needs brackets"),
    ("(x+1", "do not pair up"),
    ("x!", "sign ! is unknown"),
    ("x\u00b2", "sign . is unknown"),
    ("z=x", "before ="),
    ("y==x", "name y is unknown"),
    ("'1 if x!=2'", "missing or out of place"),
    ("x+", "out of place"),
    ("'lambda x: x'", "needs no lambda"),
    ("lg(x)", "name lg is unknown"),
    ("sin*x", "sin needs an argument")])
def test_a_mistake_gets_one_plain_line_and_no_table(command, words, message):
    assert_refused(command, words, message)
