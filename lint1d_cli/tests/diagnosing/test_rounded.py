"""Test that a function that rounds its result is not taken for a 0/0 one."""

import math
import random
import re
from array import array

import pytest

from ..helpers import notes_in, options_in
from .zero_over_zero import DEEP

# Of u, which runs from 0 to 1.  Each has a kink, a steep end or a lone value.
CURVES = ["max(0, u-0.1)", "min(0.8, 2*u*u)", "abs(u-0.37)", "sqrt(1-u)",
          "u**(1/3)", "asin(single(2*u-1))", "0 if u == 0 else 0.1+u**2.2"]
ROUNDINGS = ["floor(1023*({})+0.5)", "round(32767*({}))", "round({}, 6)",
             "single({})"]


def single(x):
    return array("f", [x])[0]


@pytest.fixture
def as_python(run_main, monkeypatch):
    """Run the command on a Python function; return its stdout and stderr."""
    def as_python(formula, options):
        f = eval(f"lambda x: {formula}", {**vars(math), "single": single})
        monkeypatch.setattr("math.erf", f)
        return run_main(f"math.erf {options}")
    return as_python


@pytest.mark.parametrize("sign", "+-")
@pytest.mark.parametrize("grid", ["--x0 0 --x1 1", "--x0 1 --x1 0"])
def test_a_rounded_ramp_gets_the_note_on_its_shape(as_python, grid, sign):
    notes = notes_in(*as_python(f"{sign}round(32767*max(0, x-0.1))",
                                f"{grid} -n 33 --article"))
    assert "--keep-shape" in map(options_in, notes)


@pytest.mark.parametrize("sign", "+-")
@pytest.mark.parametrize("grid", ["--x0 0 --x1 1", "--x0 1 --x1 0"])
def test_a_rounded_lamp_that_is_pinned_has_its_figures(as_python, grid, sign):
    out, err = as_python(f"0 if x == 0 else {sign}round(0.1+x**2.2, 6)",
                         f"{grid} -n 33 --pin 0 --article")
    assert "Gain: a factor of 1.15 " in out and "beside it" not in err


@pytest.mark.parametrize("sign", "+-")
@pytest.mark.parametrize("grid", ["--x0 0 --x1 255", "--x0 255 --x1 0"])
def test_an_error_far_above_the_noise_is_not_called_noise(run_main, grid,
                                                          sign):
    _, note = notes_in(*run_main(
        f"{sign}floor(1023*sqrt(1-x/255)+0.5) {grid} -n 33 --article"))
    assert "at x = 255, where f is 0. --pin " in note


@pytest.mark.parametrize("sign", "+-")
@pytest.mark.parametrize("grid", ["--x0 0 --x1 2*pi", "--x0 2*pi --x1 0"])
def test_a_rounded_clamp_is_not_taken_for_a_guard(as_python, grid, sign):
    _, note = notes_in(*as_python(
        f"{sign}round(32767*max(-1, min(1, 2*sin(x))))",
        f"{grid} -n 100 --type int16 --format c --article"))
    assert options_in(note) == "--keep-shape"


def test_a_float32_arcsine_keeps_its_warning_and_its_cure(as_python):
    formula, options = "single(asin(single(x)))", "--x0 -1 --x1 1 -n 257"
    _, err = as_python(formula, f"{options} --panels 8")
    assert "the largest error is" in err and options_in(err) == "--panels 1"
    assert as_python(formula, f"{options} --panels 1")[1] == ""


def test_no_rounded_function_is_told_of_lost_digits(as_python):
    rng = random.Random(1)
    for curve in CURVES * 12:
        last = rng.choice([1, 10, 255])
        formula = rng.choice(ROUNDINGS).format(
            re.sub(r"\bu\b", f"(x/{last})", curve))
        x0, x1 = rng.sample([0, last], 2)
        options = (f"--x0 {x0} --x1 {x1} -n {rng.choice([9, 17, 20, 33])} "
                   + rng.choice(["", "--format csv", "--pin 0"]))
        out, err = as_python(f"{rng.choice('+-')}({formula})", options)
        assert re.search("Gain|y_star", out)
        assert not re.search("digits|spoiled", out + err), (formula, options)


@pytest.mark.parametrize("curve", list(DEEP)[:4])
def test_a_python_function_is_still_told_of_real_noise(as_python, curve):
    formula = curve.replace("u", "x").replace("^", "**")
    for grid in "--x0 -0.2 --x1 3", "--x0 2 --x1 -0.3", "--x0 -1 --x1 1":
        text = "".join(as_python(
            f"{DEEP[curve](0)} if abs(x) < 1e-4 else {formula}",
            f"{grid} -n 101 --article"))  # or some are refused
        assert re.search("(digits toward|0/0 at) x = 0,", text), grid
