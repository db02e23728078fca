"""Test that the search changes no figure, and keeps a Python f in bounds."""

import math
import random
import re

import pytest

from lint1d import error_stats

from ..helpers import FORMATS, columns, run, write

# In Python's spelling.  u is the distance from a point, and w is a width.
PIECEWISE = [
    "max(u, 0)", "min(3*u, 0)", "abs(u)",  # ramps
    "0 if abs(u) < w else u", "max(abs(u) - w, 0)",  # dead zones
    "max(-w, min(w, u))",  # a clamp
    "u // w", "u // (w/7) * w",  # staircases
    "u % w", "u/w - u//w"]  # sawteeth


def random_jobs(seed):
    """Yield a formula, x0, dx and n, for each curve and each pair of signs."""
    rng = random.Random(seed)
    for curve in PIECEWISE:
        for f_sign, dx_sign in (1, 1), (1, -1), (-1, 1), (-1, -1):
            size = rng.choice([0.01, 1, 5, 128])
            low = size * rng.choice([0, -0.5, 1])
            point = low + size * rng.randint(0, 10) / 10
            width = size * rng.choice([0.03, 0.1, 0.25])
            formula = curve.replace("u", f"(x-{point})")
            formula = formula.replace("w", str(width))
            n = rng.choice([3, 9, 17, 33])
            yield (f"{f_sign}*({formula})", low + size * (dx_sign < 0),
                   dx_sign * size / (n - 1), n)


def test_the_reports_figures_are_those_of_error_stats(run_main):
    for formula, x0, dx, n in random_jobs(1):
        words = f"'{formula}' --x0 {x0} --dx {dx} -n {n}"
        out, err = run_main(words)
        assert "digits" not in out + err, words
        rows = re.findall(r"^(?:plain|y\*|held)  (.*)", out, re.MULTILINE)
        assert len(rows) == 2, words
        for row, ys in zip(rows, columns(run_main, words)[1:]):
            stats = error_stats(x0, dx, ys, eval(f"lambda x: {formula}"))
            bias, mse, _, worst = map(float, row.split())
            rounding = 1e-13 * max(map(abs, ys))
            assert bias == pytest.approx(stats.bias, 1e-5, rounding), words
            assert (mse, worst) == pytest.approx(stats[1:], 1e-5, 0), words


def test_a_python_function_is_never_called_outside_its_table(run_main,
                                                             monkeypatch):
    rng = random.Random(2)
    for formula, x0, dx, n in random_jobs(2):
        f, calls = eval(f"lambda x: {formula}"), []
        monkeypatch.setattr("math.erf", lambda x: calls.append(x) or f(x))
        words = (f"math.erf --x0 {x0} --dx {dx} -n {n} "
                 f"--format {rng.choice(FORMATS)}")
        _, err = run_main(words)
        ends = sorted([x0, x0 + (n - 1) * dx])
        assert [min(calls), max(calls)] == pytest.approx(
            ends, rel=0, abs=1e-13 * abs(dx) * n), (formula, words)
        assert not re.search("failed|fails|outside|spoiled", err), formula


def test_a_function_that_hangs_beyond_its_table_gets_one(command):
    write("charge.py", "def t(x):\n"
                       "    v = n = 0\n"
                       "    while v < x:\n"
                       "        v += (5 - v) * 0.01\n"
                       "        n += 1\n"
                       "    return n")
    result = run(command, "charge.py:t --x0 0 --x1 4.5 -n 17 --article")
    assert result.stderr == "" and "Gain: a factor of 2.48" in result.stdout


@pytest.mark.parametrize("grid, i", [("--x0 0 --x1 pi", -1),
                                     ("--x0 pi --x1 0", 0)])
def test_a_pin_that_is_copied_from_the_report_may_lie_past_the_end(
        run_main, grid, i):
    ys = columns(run_main, f"math.sin {grid} --pin 3.14159265359")[2]
    assert ys[i] == math.sin(3.14159265359) < 0
