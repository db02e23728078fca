"""Tests of how the tables are built and measured, and of the calls of f."""

import math
import random
import re

import pytest

from lint1d import lint1d

from ...writing.formats import FORMATS
from ..helpers import assert_has_table, assert_refused, columns, run, write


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


@pytest.mark.parametrize("n, panels", [(2, 1), (3, 1), (17, 1), (17, 2)])
@pytest.mark.parametrize("formula, warns", [
    ("1/math.erf(x+1e-4)", True), ("math.erf(x)^0.6", False)])
def test_a_rough_f_costs_at_most_25_times_its_own_calls(
        run_main, calls_of_f, formula, warns, n, panels):
    _, err = run_main(f"{formula} --x0 0 --x1 1 -n {n} --panels {panels} "
                      "--keep-shape --format c")
    assert n < 17 or ("warning" in err) == warns
    assert len(calls_of_f) <= 25 * (2*panels*(n - 1) + 1)


@pytest.mark.parametrize("n", [2, 3, 4, 5, 9, 65])
@pytest.mark.parametrize("panels", [1, 2])
@pytest.mark.parametrize("curve", [
    "sin(1e9*u)", "floor(2*u)", "1/sin(pi*u+1e-30)", "abs(sin(pi*u))^0.1",
    "(exp(u+1e-17)-1)/(u+1e-17)", "(exp(u+1e-17)-1-u)/(u+1e-17)^2"])
def test_the_search_for_lone_samples_stays_within_25_times_the_calls(
        run_main, calls_of_f, curve, n, panels):
    formula = curve.replace("u", "x") + "+0*math.erf(x)"
    run_main(f"{formula} --x0 0 -n {n} --panels {panels} --format c")
    needed = 2 * panels * (n - 1) + 1
    assert needed < len(calls_of_f) <= 25 * needed


@pytest.mark.parametrize("n, finer", [(3, 8 * 2), (257, 4 * 64)])
def test_finer_points_stop_at_8_to_a_panel_or_at_64_halvings(
        run_main, calls_of_f, monkeypatch, n, finer):
    # No halving makes this f smooth.  Count no search for a lone sample.
    monkeypatch.setattr("lint1d_cli.building.table.guards_for", lambda *_: [])
    monkeypatch.setattr("lint1d_cli.judging.measure.guard_if_alone",
                        lambda *_: None)
    run_main(f"math.erf(sin(1e9*x)) --x0 0 -n {n} --format csv")
    table, trial, one_pass = (k * (n - 1) + 1 for k in (2, 16, 20))
    assert len(calls_of_f) == table + trial + one_pass + finer


def test_the_report_measures_all_its_tables_in_one_pass(run_main, calls_of_f):
    out, _ = run_main("math.erf --x0 0 --x1 2 -n 17")
    table, trial, one_pass = 33, 16*16 + 1, 16*1020 + 1
    assert len(calls_of_f) == table + trial + one_pass
    assert "Gain" in out


def test_the_report_has_the_figures_that_quadpack_gives(run_main):
    out, _ = run_main("exp --x0 0 --dx 1/4 -n 17")
    plain, fitted = re.findall(r"^(?:plain|y\*)  +\S+ +(\S+)", out, re.M)
    assert float(plain) == pytest.approx(0.012039, 1e-4)
    assert float(plain) / float(fitted) == pytest.approx(5.9177, 1e-4)


def test_the_coarse_pass_takes_20_points_to_each_panel(run_main, calls_of_f):
    run_main("math.erf --x0 0 -n 2 --panels 8 --format csv")
    table, trials, one_pass = 2*8 + 1, 3 + 16*8 + 1, 20*8 + 1
    assert len(calls_of_f) == table + trials + one_pass


def test_no_trial_repeats_a_table_with_the_most_panels(run_main, calls_of_f):
    run_main("math.erf --x0 0 -n 2 --panels 4096")
    assert len(calls_of_f) == 8193 + 3 + 1021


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


@pytest.mark.parametrize("words, message", [
    ("mine:tiny", "too small"),
    ("--x0 0 --dx 1e-90 -n 3", "too small to square")])
def test_a_mistake_gets_one_plain_line_and_no_table(command, words, message):
    assert_refused(command, words, message)
