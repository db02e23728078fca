"""Tests of Listing 1, its driver and the docs.

Expected values come from algebra, the article, or QUADPACK integrals.
"""

import doctest
import math
import os
import random
import re
import shutil
import subprocess
import sys
from array import array
from fractions import Fraction
from pathlib import Path

import pytest

from lint1d import (coefficient_matrix, constants, error_stats, interpolate,
                    lint1d)
from simq import simq

ROOT = Path(__file__).parent


def square(x):
    return x * x


def step(x):
    return 1 if x > 0.3 else 0


def plain(x0, dx, n, f):
    return [f(x0 + i * dx) for i in range(n)]


def recording(calls, f=square):
    return lambda x: calls.append(x) or f(x)


def true_mse(x0, dx, y, f):
    """Integrate by two-point Gauss, on 500 cells whose edges include 0.3."""
    ts = [(k + 0.5 + side / math.sqrt(12)) / 500
          for k in range(500) for side in (-1, 1)]
    squares = [((1 - t) * y[i] + t * y[i + 1] - f(x0 + (i + t) * dx)) ** 2
               for i in range(len(y) - 1) for t in ts]
    return math.fsum(squares) / len(squares)


@pytest.fixture
def np():
    return pytest.importorskip("numpy")


# The article's result

def test_the_articles_table_is_x_squared_less_a_sixth():
    y = lint1d(-10, 1, 21, square)
    assert y == pytest.approx([x*x - 1/6 for x in range(-10, 11)], abs=1e-13)
    assert {type(value) for value in y} == {float}
    assert error_stats(-10, 1, y, square) == pytest.approx(
        (0, 1/180, 1/6), abs=1e-12)


@pytest.mark.parametrize("x0, dx", [
    (Fraction(-10), Fraction(1)), (-10, Fraction(1)), (Fraction(10), -1)])
def test_fractions_give_the_articles_figures_exactly(x0, dx):
    y = lint1d(x0, dx, 21, square)
    assert y == [x*x - Fraction(1, 6) for x in range(-10, 11)]
    stats = error_stats(x0, dx, y, square)
    assert (stats.bias, stats.mse, stats.worst) == (
        0, Fraction(1, 180), Fraction(1, 6))
    assert error_stats(x0, dx, plain(-10, 1, 21, square), square) == (
        Fraction(1, 6), Fraction(1, 30), Fraction(1, 4))


def test_the_matrix_and_constants_are_those_of_eq_8():
    assert coefficient_matrix(2) == [2, 1, 1, 2]
    assert coefficient_matrix(4) == [2, 1, 0, 0, 1, 4, 1, 0,
                                     0, 1, 4, 1, 0, 0, 1, 2]
    f = {0: 1, 1: 10, 2: 100, 3: 1000, 4: 10000}.get
    assert constants(0, 2, 3, f) == [21, 2220, 12000]


# f, x0, dx, n, the plain table's mse, the gain of Eq. (8), the limit
REFERENCE = [
    (math.sin, 0, math.pi / 16, 33, 6.1827e-6, 5.9373, 5.9375),
    (math.exp, 0, 1/4, 17, 0.012039, 5.9177, 5.9185),
    (lambda x: 1 / (1 + 25*x*x), -1, 1/4, 9, 5.7257e-4, 2.3970, 4.3117),
    (math.sqrt, 0, 1/16, 17, 1.3111e-4, 5.5194, 12.7577),
    (step, 0, 1/8, 9, 0.011667, 0.7671, 1.1510),
    (lambda x: math.exp(-200 * (x - .5)**2), -4, 1, 9, .011078, .3351, 1.1266),
]


@pytest.mark.parametrize("f, x0, dx, n, mse, gain, limit", REFERENCE)
def test_gains_match_the_reference(f, x0, dx, n, mse, gain, limit):
    tables = [plain(x0, dx, n, f), lint1d(x0, dx, n, f),
              lint1d(x0, dx, n, f, panels=64)]
    true = [true_mse(x0, dx, y, f) for y in tables]
    assert true == pytest.approx([mse, mse / gain, mse / limit], rel=1e-3)
    measured = [error_stats(x0, dx, y, f).mse for y in tables]
    assert measured == pytest.approx(
        true, rel=0.01 if f in (math.sqrt, step) else 1e-8)


@pytest.mark.parametrize("f, integral", [
    (step, (0.3**3 + 0.7**3) / 3),
    (lambda x: math.sqrt(min(x, 1)), 1 / 30)])
def test_a_rough_spot_in_a_long_table_is_measured_to_a_tenth(f, integral):
    y = plain(0, 1, 2001, f)
    assert error_stats(0, 1, y, f).mse == pytest.approx(integral / 2000, 0.1)


@pytest.mark.parametrize("panels", [1, 3])
@pytest.mark.parametrize("n", [2, 3, 10])
@pytest.mark.parametrize("dx", [Fraction(1, 3), Fraction(-7, 2), 0.1, -2])
def test_straight_lines_are_reproduced(dx, n, panels):
    def line(x):
        return 3 * x - 2
    error = 0 if isinstance(dx, Fraction) else 1e-13
    y = lint1d(1, dx, n, line, panels=panels)
    assert all(abs(u - v) <= error for u, v in zip(y, plain(1, dx, n, line)))
    assert len(y) == n


def test_for_quadratics_moving_any_entry_raises_the_error():
    rng = random.Random(1)
    for n in 2, 3, 6, 9:
        p, q, x0, dx = (rng.uniform(0.5, 2) for _ in range(4))

        def f(x):
            return p*x*x - q*x
        y = lint1d(x0, dx, n, f)
        least = error_stats(x0, dx, y, f).mse
        for i in range(n):
            for move in -1e-4, 1e-4:
                moved = y[:i] + [y[i] + move] + y[i + 1:]
                assert error_stats(x0, dx, moved, f).mse > least


def test_panels_keep_fractions_exact():
    # Simpson's rule with step 1/4 overshoots the integral of t**4 by 1/1920.
    b = constants(Fraction(0), 1, 2, lambda x: x**3, panels=2)
    excess = Fraction(1, 1920)
    assert b == [6 * (Fraction(1, 20) - excess), 6 * (Fraction(1, 5) + excess)]


def test_the_grid_and_f_together_decide_the_type():
    assert lint1d(Fraction(0), 1, 2, step) == [Fraction(1, 3), Fraction(4, 3)]
    for x0, f, kind in [(Fraction(0), step, Fraction), (0, step, float),
                        (0, Fraction, float), (Fraction(0), math.sin, float)]:
        y = lint1d(x0, 1, 3, f)
        results = [*y, *error_stats(x0, 1, y, f), interpolate(x0, 1, y, 1)]
        assert {type(value) for value in results} == {kind}


@pytest.mark.parametrize("n", [2, 50, 4098])
def test_f_is_called_once_at_each_node_and_midpoint(n):
    calls = []
    lint1d(0.3, 0.1, n, recording(calls))
    assert calls == [0.3 + k / 2 * 0.1 for k in range(2 * n - 1)]


def test_panels_evaluate_no_x_twice():
    calls = []
    lint1d(0.3, -0.1, 9, recording(calls), panels=7)
    assert len(calls) == len(set(calls)) == 2 * 7 * 8 + 1
    assert calls[::14] == [0.3 + i * -0.1 for i in range(9)]


@pytest.mark.parametrize("y", [[7] * 4, array("d", [7] * 4)])
def test_y_is_filled_at_the_front_and_returned(y):
    assert lint1d(0, 1, 3, square, y) is y
    assert list(y) == pytest.approx([-1/6, 5/6, 23/6, 7])


def test_numpy_arrays_and_scalars_are_ordinary_input(np):
    for dtype in np.float32, np.float64, np.longdouble:
        y = np.full(8, 7, dtype)[::2]
        assert lint1d(np.int8(0), np.float32(1), np.uint8(3),
                      lambda x: np.array(x * x), y, panels=np.int8(1)) is y
        assert list(y) == pytest.approx([-1/6, 5/6, 23/6, 7])
    assert constants(0, 1, 2, lambda x: np.float64(x) > 0.3) == [2, 3]
    assert interpolate(0, 1, np.int8([-100, 100]), np.float32(0.75)) == 50
    with pytest.raises(TypeError, match="truncate"):
        lint1d(0, 1, 3, square, np.zeros(3, int))
    with pytest.raises(TypeError, match="at x = -1.0"):
        lint1d(-1, 1, 3, np.ma.sqrt)


# Long tables

@pytest.mark.parametrize("n, single", [(4097, True), (4098, False)])
def test_up_to_4097_entries_are_one_dense_system(monkeypatch, n, single):
    sizes = []
    monkeypatch.setattr("lint1d.simq", lambda a, b, n: (
        sizes.append(n), simq(a, b, n)))
    y = lint1d(0, 1, n, square)
    assert (sizes == [n]) == single
    assert y == pytest.approx([x*x - 1/6 for x in range(n)], 1e-14, 1e-14)


@pytest.mark.parametrize("n", [512, 513, 544, 545, 1000])
def test_blocks_agree_with_the_single_system(monkeypatch, n):
    def noise(x):
        return random.Random(x).uniform(-1, 1)
    single = lint1d(0, 1, n, noise, panels=2)
    monkeypatch.setattr("lint1d._MAX_DENSE", 500)
    assert lint1d(0, 1, n, noise, panels=2) == pytest.approx(single, 0, 1e-14)


# Lookup

def test_lookup_is_linear_between_the_nodes():
    y = (0, 10, 40)
    assert [interpolate(4, -2, y, x) for x in (4, 3, 2, 0.5, 0)] == [
        0, 5, 10, 32.5, 40]
    assert interpolate(0, 3, y, Fraction(1)) == Fraction(10, 3)


def test_lookup_reaches_an_end_that_is_missed_by_rounding():
    rng = random.Random(2)
    for _ in range(2000):
        x0, x1 = rng.uniform(-9, 9), rng.uniform(-9, 9)
        y = range(rng.randint(2, 999))
        dx = (x1 - x0) / (len(y) - 1)
        assert interpolate(x0, dx, y, x0) == 0
        assert interpolate(x0, dx, y, x1) == pytest.approx(y[-1], 1e-9)
    assert interpolate(0.1 + 0.2, 1, [5, 6], 0.3) == 5


@pytest.mark.parametrize("x0, dx", [(0, 1), (2, -1)])
@pytest.mark.parametrize("x", [-1e-14, 2 + 1e-14, -0.5, 3, math.nan, math.inf,
                               10**400])
def test_lookup_outside_the_table_gives_the_range(x0, dx, x):
    with pytest.raises(ValueError, match="range, 0.0 to 2.0"):
        interpolate(x0, dx, [1, 2, 3], x)


def test_an_exact_lookup_has_no_slack():
    with pytest.raises(ValueError, match="range, 0 to 1"):
        interpolate(0, 1, [1, 2], 1 + Fraction(1, 10**400))


# Bad input

@pytest.mark.parametrize("error, message, change", [
    (ValueError, "n = 1 ", {"n": 1}),
    (TypeError, "n = 3.0", {"n": 3.0}),
    (ValueError, "n = 1048578 .*1,048,577", {"n": 1_048_578}),
    (ValueError, "limit", {"n": 10**30}),
    (ValueError, "dx = 0", {"dx": 0}),
    (ValueError, "dx = inf", {"dx": math.inf}),
    (ValueError, "x0 = nan", {"x0": math.nan}),
    (TypeError, "x0 = '0'", {"x0": "0"}),
    (OverflowError, "x0 = 1000", {"x0": 10**400}),
    (OverflowError, r"dx = 1e\+308", {"dx": 1e308}),
    (ValueError, r"x0 = 1e\+17.*collapses", {"x0": 1e17}),
    (ValueError, "collapses", {"x0": 1e16, "dx": 2}),
    (ValueError, "collapses", {"x0": 1e15, "panels": 64}),
    (ValueError, "panels = 0", {"panels": 0}),
    (ValueError, "panels = 4097.*4,096", {"panels": 4097}),
    (TypeError, "panels = 2.0", {"panels": 2.0}),
    (TypeError, "f = 3 is not callable", {"f": 3}),
])
@pytest.mark.parametrize("function", [lint1d, constants])
def test_bad_arguments_are_refused_at_once(function, error, message, change):
    calls = []
    with pytest.raises(error, match=message):
        function(**{"x0": 0, "dx": 1, "n": 3, "f": recording(calls), **change})
    assert calls == []


def test_exact_tables_and_the_matrix_stop_at_4097():
    with pytest.raises(ValueError, match="n = 4098.*Fractions"):
        lint1d(0, Fraction(1), 4098, square)
    with pytest.raises(ValueError, match="n = 4098.*4,097"):
        coefficient_matrix(4098)


@pytest.mark.parametrize("error, message, f, cause", [
    (ValueError, "nan", lambda x: math.nan, None),
    (ValueError, "inf", lambda x: math.inf, None),
    (TypeError, "None", lambda x: None, None),
    (TypeError, "j.* not a real", lambda x: (-x) ** 0.5, None),
    (OverflowError, "too large", lambda x: 10**400, None),
    (ValueError, "f raised", lambda x: math.log(-x), ValueError),
    (ValueError, "f raised", lambda x: x / 0, ZeroDivisionError),
    (OverflowError, "f raised", lambda x: math.exp(1e9), OverflowError),
    (TypeError, "f raised", lambda x: math.sin(1j), TypeError),
])
def test_a_failure_of_f_gives_x_in_full(error, message, f, cause):
    def late(x):
        return f(x) if x >= 0.1 + 0.2 else 0
    y = [7, 7, 7]
    with pytest.raises(error, match=message) as caught:
        lint1d(0.1, 0.2, 3, late, y)
    assert str(caught.value).endswith("at x = 0.30000000000000004")
    assert isinstance(caught.value.__cause__, cause or type(None))
    assert y == [7, 7, 7]
    with pytest.raises(error, match=message):
        error_stats(0.1, 0.2, y, late)


@pytest.mark.parametrize("f", [math.asin, lambda x: (1 - x) ** 0.5])
def test_a_failure_at_the_last_node_points_to_rounding(f):
    with pytest.raises((ValueError, TypeError),
                       match="x = 1.0000000000000002.*rounded past"):
        lint1d(0.1, 0.9 / 7, 8, f)


@pytest.mark.parametrize("error, message, y, f", [
    (ValueError, "y has 2 entries", [7, 7], square),
    (TypeError, "mutable", (7, 7, 7), square),
    (TypeError, "truncate", array("i", [7, 7, 7]), square),
    (OverflowError, "overflows for f", [7, 7, 7], lambda x: 1e308),
    (OverflowError, r"y\[2\]", array("f", [7, 7, 7]), lambda x: 2e38 * x),
])
def test_a_refused_call_leaves_y_as_it_was(error, message, y, f):
    with pytest.raises(error, match=message):
        lint1d(0, 1, 3, f, y)
    assert set(y) == {7}


@pytest.mark.parametrize("error, message, dx, y", [
    (ValueError, "at least 2", 1, [1]), (TypeError, "y = None", 1, None),
    (TypeError, "y = {", 1, {0: 1, 1: 2}), (ValueError, "dx = 0", 0, [1, 2]),
    (ValueError, "dx = nan", math.nan, [1, 2]),
    (ValueError, r"y\[1\] = nan", 1, [1, math.nan]),
    (TypeError, r"y\[0\] = \[1\]", 1, [[1], [2]])])
def test_a_bad_table_is_not_read(error, message, dx, y):
    with pytest.raises(error, match=message):
        interpolate(0, dx, y, 0)
    with pytest.raises(error, match=message):
        error_stats(0, dx, y, square)


def test_an_error_too_large_to_square_is_refused():
    with pytest.raises(OverflowError, match="error of y"):
        error_stats(0, 1, [1e200, 1e200], square)


# The driver

USER_MODULE = """
import math
print("imported")
def step(x): return x > 0.3
def line(x): return 0.3 * x - 7
def tiny(x): return 1e-200 * x * x
def broken(x): return {}[x]
"""


@pytest.fixture
def command(tmp_path, monkeypatch):
    """Copy the two files alone, and work in a folder with a user's module."""
    (tmp_path / "bin").mkdir()
    for name in "lint1d.py", "simq.py":
        shutil.copy(ROOT / name, tmp_path / "bin")
    (tmp_path / "mine.py").write_text(USER_MODULE)
    (tmp_path / "unfinished.py").write_text("def f(x:")
    monkeypatch.chdir(tmp_path)
    return [sys.executable, "-S", "-E", str(tmp_path / "bin" / "lint1d.py")]


def run(command, words=""):
    return subprocess.run(command + words.split(), text=True,
                          capture_output=True)


def test_the_demo_prints_the_articles_result(command):
    result = run(command)
    assert (result.returncode, result.stderr) == (0, "")
    table = result.stdout.split("\n\n")[1].splitlines()
    assert len({len(line) for line in table}) == 1
    assert [line.split() for line in table[1:]] == [
        [str(x), f"{x*x:.6f}", f"{x*x - 1/6:.6f}", "-0.166667"]
        for x in range(-10, 11)]
    text = " ".join(result.stdout.split())
    assert "plain 0.166667 0.0333333 0.182574 0.25" in text
    assert "0.00555556 0.0745356 0.166667" in text
    assert "6.00 in mean square error, 2.45 in rms" in text


@pytest.mark.parametrize("old, new", [("b[i + 1] +=", "b[i + 1] -="),
                                      ("90 * groups", "91 * groups")])
def test_the_demo_fails_if_the_listing_is_broken(command, old, new):
    script = Path(command[-1])
    script.write_text(script.read_text().replace(old, new))
    result = run(command)
    assert result.returncode == 1 and "misses" in result.stderr


def test_the_report_says_when_y_leaves_the_range(command):
    result = run(command, f"math.sin --x0 0 --x1 {2 * math.pi} -n 33")
    assert (result.returncode, result.stderr) == (0, "")
    assert "5.94" in result.stdout
    assert re.search("leaves the range.* to 1.0032", result.stdout)


@pytest.mark.parametrize("form", ["report", "csv", "c"])
def test_a_table_that_is_no_better_gets_a_warning(command, form):
    words = f"mine:step --x0 0 --dx 0.125 -n 9 --format {form}"
    result = run(command, words)
    assert result.returncode == 0 and "imported" not in result.stdout
    assert re.search("no better.*--panels", result.stderr)
    assert run(command, words + " --panels 64").stderr == "imported\n"


@pytest.mark.parametrize("grid", ["", "--x0 23.3 --dx 1e-3", "--x0 -1e9"])
def test_rounding_alone_gets_no_warning(command, grid):
    result = run(command, "mine.line " + grid)
    assert (result.returncode, result.stderr) == (0, "imported\n")
    assert result.stdout.endswith("exact but for rounding.\n")


@pytest.mark.parametrize("grid", ["--x0 0.1 --x1 1", "--x0 -1e-1 --x1 -1"])
def test_x1_is_never_passed(command, grid):
    result = run(command, f"math.asin {grid} -n 8 --format csv")
    assert result.returncode == 0
    last = float(result.stdout.splitlines()[-1].split(",")[0])
    assert 1 - 1e-15 < abs(last) <= 1


def test_csv_round_trips_every_digit(command):
    result = run(command, "math.exp --x0 0.1 --dx 0.3 -n 9 --format csv")
    header, *rows = result.stdout.splitlines()
    assert header == "x,f,y_star"
    assert [tuple(map(float, row.split(","))) for row in rows] == list(zip(
        plain(0.1, 0.3, 9, float), plain(0.1, 0.3, 9, math.exp),
        lint1d(0.1, 0.3, 9, math.exp)))


@pytest.mark.skipif(not shutil.which("cc"), reason="needs a C compiler")
def test_c_compiles_and_round_trips_every_digit(command):
    words = "math.exp --x0 0.1 --dx 0.3 -n 9 --format c"
    Path("table.h").write_text(run(command, words).stdout)
    Path("unused.c").write_text('#include "table.h"\n')
    Path("main.c").write_text(r"""
        #include <math.h>
        #include <stdio.h>
        #include "table.h"
        int main(void) {
            printf("%a %a", table_x0, table_dx);
            for (int i = 0; i < table_n; i++) printf(" %a", table[i]);
        }""")
    subprocess.run("cc -std=c99 -Wall -Werror main.c unused.c -o main".split(),
                   check=True)
    printed = run([os.path.abspath("main")]).stdout.split()
    assert list(map(float.fromhex, printed)) == [
        0.1, 0.3, *lint1d(0.1, 0.3, 9, math.exp)]


@pytest.mark.parametrize("words, message", [
    ("math.sine", "cannot load 'math.sine'"), ("x**2", "such as math.sin"),
    ("unfinished:f", "SyntaxError"), ("math.pi", "not callable"),
    ("math.log --format csv", "at x = -10.0"), ("math.atan2", "TypeError"),
    ("mine:broken", "KeyError"), ("mine:tiny", "too small"),
    ("sys.exit", "SystemExit"), ("--x1 1 -n 1", "n = 1"), ("-n 2.5", "-n"),
    ("--x0 1 --x1 1", "must differ"), ("--x1 nan", "x1 = nan"),
    ("--dx 1 --x1 2", "not allowed"), ("--panels 0", "panels = 0"),
    ("--x0", "expected one argument")])
def test_a_mistake_gets_a_short_message_and_no_table(command, words, message):
    result = run(command, words)
    assert result.returncode != 0 and result.stdout == ""
    assert message in result.stderr and len(result.stderr.splitlines()) <= 2


def test_the_example_in_the_help_runs(command):
    example = run(command, "--help").stdout.split("example:\n  lint1d")[1]
    assert "Gain" in run(command, example).stdout


def test_a_closed_pipe_is_quiet(command):
    with subprocess.Popen(command, stdout=subprocess.PIPE,
                          stderr=subprocess.PIPE) as process:
        process.stdout.close()
        assert process.stderr.read() == b""
    assert process.returncode == 0


# The docs

PAGES = {path.name: path.read_text(encoding="utf-8")
         for path in [ROOT / "README.rst", *sorted(ROOT.glob("docs/*.rst"))]}


def lessons():
    """Yield the pages with examples, and each recipe on its own."""
    for name, page in PAGES.items():
        parts = [page]
        if name == "recipes.rst":
            parts = re.split(r"\n-{4,}\n", page)
        for k, text in enumerate(parts):
            if ">>>" in text:
                yield pytest.param(name, text, id=f"{name}-{k}")


@pytest.mark.parametrize("name, text", list(lessons()))
def test_the_examples_in_the_docs_are_true(name, text):
    if "import numpy" in text:
        pytest.importorskip("numpy")
    test = doctest.DocTestParser().get_doctest(text, {}, name, name, 0)
    result = doctest.DocTestRunner(verbose=False).run(test)
    assert result.attempted > 0 and result.failed == 0


def test_the_commands_in_the_docs_run(command):
    lines = re.findall(r"^ +python3 lint1d\.py([^>\n]*)",
                       "".join(PAGES.values()), re.MULTILINE)
    assert {run(command, words).returncode for words in lines} == {0}
