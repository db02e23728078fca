"""Tests of how the tables are built and measured, and of the calls of f."""

import math
import random
import re

import pytest

from lint1d import lint1d

from ...building.grid import Grid, rounding_of
from ...writing.formats import FORMATS
from ..helpers import assert_has_table, columns, rms_error, run, write


@pytest.fixture
def calls_of_f(monkeypatch):
    """Make the command's math.erf note each x that it is called with."""
    calls, erf = [], math.erf
    monkeypatch.setattr("math.erf", lambda x: calls.append(x) or erf(x))
    return calls


@pytest.mark.parametrize("form", [
    name for name, row in FORMATS.items() if not row.fine_errors])
@pytest.mark.parametrize("n, panels", [
    (2, 1), (17, 1), (17, 8), (3, 64), (2, 4096), (5000, 1)])
def test_a_table_to_ship_costs_at_most_25_times_its_own_calls(
        run_main, calls_of_f, form, n, panels):
    words = (f"math.erf --x0 0 --x1 2 -n {n} --panels {panels} "
             f"--keep-shape --pin 0 --format {form}")
    out, _ = run_main(words)
    needed = 2 * panels * (n - 1) + 1
    assert needed < len(calls_of_f) <= 25 * needed
    assert_has_table(run_main, words, out)


@pytest.mark.parametrize("n", [2, 3, 9, 65])
@pytest.mark.parametrize("options", ["", "--pin 0 --pin 0.3", "--type int8"])
@pytest.mark.parametrize("curve", ["0.5", "0.3*x-7", "x^2", "50*sin(x+0.2)"])
def test_a_smooth_f_draws_no_walk(run_main, calls_of_f, curve, options, n):
    run_main(f"{curve}+0*math.erf(x) --x0 0 --dx 0.3 -n {n} {options} "
             "--format c")
    assert 2*n - 1 < len(calls_of_f) <= 25 * (2*n - 1)


@pytest.mark.parametrize("n", [2, 5, 200])
@pytest.mark.parametrize("curve", [
    "sin(1e9*u)", "floor(2*u)", "1/sin(pi*u+1e-30)", "abs(sin(pi*u))^0.1",
    "u^0.6", "(exp(u+1e-17)-1-u)/(u+1e-17)^2"])
def test_a_rough_f_costs_only_some_thousands_more(said, calls_of_f, curve, n):
    formula = curve.replace("u", "x") + "+0*math.erf(x)"
    message = said(formula, f"--x0 0 --x1 9 -n {n} --format c")
    is_refused = "spoiled" in message or "error: f acts as a pole" in message
    assert ("error:" in message) == is_refused
    assert 2*n - 1 < len(calls_of_f) <= 25 * (2*n - 1) + 5000


@pytest.mark.parametrize("n, finer", [(3, 8 * 2), (257, 4 * 64)])
def test_finer_points_stop_at_8_to_a_panel_or_at_64_halvings(
        run_main, calls_of_f, monkeypatch, n, finer):
    # No halving makes this f smooth.  Count none of the searches.
    monkeypatch.setattr("lint1d_cli.main.guards_for", lambda *_: [])
    for name in "centre_of_ruin", "hidden_pole":
        monkeypatch.setattr(f"lint1d_cli.judging.review.{name}",
                            lambda *_: None)
    run_main(f"math.erf(sin(1e9*x)) --x0 0 -n {n} --format csv")
    table, trial, one_pass = (k * (n - 1) + 1 for k in (2, 16, 20))
    quarters = 2 * (n - 1)
    assert len(calls_of_f) == table + quarters + trial + one_pass + finer


def test_the_report_measures_all_its_tables_in_one_pass(run_main, calls_of_f):
    out, _ = run_main("math.erf --x0 0 --x1 2 -n 17")
    table, trial, one_pass = 33 + 32, 16*16 + 1, 16*1020 + 1  # 32 quarters
    beside_the_worst = 2 * 2  # on each side
    assert len(calls_of_f) == table + trial + one_pass + beside_the_worst
    assert "Gain" in out


def test_the_report_has_the_figures_that_quadpack_gives(run_main):
    out, _ = run_main("exp --x0 0 --dx 1/4 -n 17")
    plain, fitted = re.findall(r"^(?:plain|y\*|held)  +\S+ +(\S+)", out, re.M)
    assert float(plain) == pytest.approx(0.012039, 1e-4)
    assert float(plain) / float(fitted) == pytest.approx(5.9177, 1e-4)


def test_the_coarse_pass_takes_20_points_to_each_panel(run_main, calls_of_f):
    run_main("math.erf --x0 0 -n 2 --panels 8 --format csv")
    table, trials, one_pass = 2*8 + 1, 5 + 16*8 + 1, 20*8 + 1
    assert len(calls_of_f) == table + trials + one_pass + 2


def test_no_trial_repeats_a_table_with_the_most_panels(run_main, calls_of_f):
    run_main("math.erf --x0 0 -n 2 --panels 4096")
    assert len(calls_of_f) == 8193 + 5 + 1021 + 2


def test_a_pole_that_only_the_coarse_pass_meets_stops_no_table(run_main):
    xs, _, ys = columns(run_main, "sin(x)/x --x0 -1/40 -n 2 --panels 2")
    assert list(ys) == lint1d(xs[0], 1, 2, lambda x: math.sin(x) / x, panels=2)


@pytest.mark.parametrize("panels", [1, 3])
def test_a_seeded_random_f_gives_the_librarys_table(command, panels):
    write("noisy.py", "import random\n"
                      "rng = random.Random(1)\n"
                      "def f(x): return rng.random()")
    result = run(command, f"noisy:f -n 5 --panels {panels} --format csv")
    rows = [line.split(",") for line in result.stdout.splitlines()[1:]]
    rng = random.Random(1)
    draws = [rng.random() for _ in range(8 * panels + 1)]
    assert [float(row[1]) for row in rows] == draws[::2 * panels]
    assert [float(row[2]) for row in rows] == lint1d(
        -10, 1, 5, lambda x: draws.pop(0), panels=panels)


@pytest.mark.parametrize("x0, dx", [(0, 250), (1000, -250), (-1000, 250)])
def test_rounding_in_x_goes_by_the_end_that_is_furthest_from_0(x0, dx):
    # The slope is 1, so a node's error of half an ulp of 1000 passes into y.
    ys = [0, 250, 0, 250, 0]
    allowed = rounding_of(ys, Grid(x0, dx, 5, False), panels=1)
    assert allowed == 16 * (math.ulp(250) + math.ulp(1000))


def test_a_straight_line_gets_its_own_values(run_main):
    rng = random.Random(1)
    moved = 0
    for _ in range(60):
        x0, x1 = (round(rng.uniform(-9, 9), 2) for _ in range(2))
        words = (f"'{rng.uniform(-99, 99)}*(x-{x0})' --x0 {x0} --x1 {x1} "
                 f"-n {rng.randint(3, 40)} "
                 + rng.choice(["", "--keep-shape", "--panels 8"]))
        _, fs, ys = columns(run_main, words)
        assert ys == fs and ys[0] == 0
        moved += columns(run_main, f"{words} --article")[2] != fs
    assert moved > 50


def test_a_bend_just_above_rounding_keeps_its_gain(run_main):
    out, err = run_main("x+1e-12*x^2 --x0 0 --dx 0.5 -n 5")
    assert re.search(r"factor of (5\.9|6\.0)", out) and err == ""


def test_a_bend_keeps_its_gain_where_x_is_a_timestamp(run_main):
    words = "sin((x-1.7e12)/100) --x0 1.7e12 --dx 1 -n 200"
    ys = columns(run_main, words)[2]
    assert list(ys) == lint1d(1.7e12, 1, 200,
                              lambda x: math.sin((x - 1.7e12) / 100))
    assert rms_error("sin(x/100)", range(200), ys) == pytest.approx(2.9e-6,
                                                                    0.02)


def test_a_line_far_from_0_starts_at_its_own_zero(run_main):
    words = "x-100 --x0 100 --x1 101 -n 11"
    _, fs, ys = columns(run_main, words)
    assert ys == fs and columns(run_main, f"{words} --article")[2][0] < 0


def test_a_line_gets_its_own_values_where_x_is_coarsely_rounded(run_main):
    words = "x-1e6 --x0 1e6 --dx 0.1 -n 7"
    _, fs, ys = columns(run_main, words)
    assert ys == fs and columns(run_main, f"{words} --article")[2][0] > 0
