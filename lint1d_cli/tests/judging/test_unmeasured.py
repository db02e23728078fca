"""Tests of a sound table whose errors cannot be measured."""

import math
import re

import pytest

from lint1d import lint1d

from ..helpers import (FORMATS, assert_refused, columns, is_on_holding,
                       notes_in, warnings_for)

UNMEASURED = "lint1d: warning: the table's errors could not be measured: "
GRIDS = ["--x0 -1 --x1 2 -n 17", "--x0 2 --x1 -1 -n 17"]  # they measure at 0


@pytest.mark.parametrize("grid", GRIDS)
@pytest.mark.parametrize("formula, points", [
    ("sin(x)/x", 1), ("-x/expm1(x)", 1), ("sin(x)*sin(x-1)/(x*(x-1))", 2)])
def test_the_guard_gives_the_same_table_and_its_figures(run_main, formula,
                                                        points, grid):
    words = f"'{formula}' {grid}"
    warning = warnings_for(run_main, words)
    assert warning.startswith(UNMEASURED) and warning.count(" else ") == points
    assert "No errors or gain are given" in run_main(words)[0]

    guarded = "'{} {}' {}".format(re.search("write (.* else) ", warning)[1],
                                  formula, grid)
    assert columns(run_main, guarded) == columns(run_main, words)
    assert warnings_for(run_main, guarded) == ""
    assert re.search(r"factor of (5\.9|6\.0)", run_main(guarded)[0])


def test_the_entries_are_those_of_the_library(run_main):
    ys = columns(run_main, f"sin(x)/x {GRIDS[0]}")[2]
    assert list(ys) == lint1d(-1, 3/16, 17, lambda x: math.sin(x) / x)


@pytest.mark.parametrize("grid", GRIDS)
@pytest.mark.parametrize("formula", ["1/x", "ln(x*x)", "sin(x)/x+1/(x-1)"])
def test_a_pole_that_is_hit_is_an_error(command, formula, grid):
    assert_refused(command, f"'{formula}' {grid}", "no cure for a pole")


@pytest.mark.parametrize("form", FORMATS)
@pytest.mark.parametrize("formula, grid, way, scale", [
    ("exp(-x^2)", "--x0 20 --x1 26", "up", 2.0**600),
    ("x^2", "--x0 0 --dx 1e-90 -n 3", "up", 2.0**600),
    ("exp(x)", "--x0 690 --x1 700", "down", 2.0**-900)])
def test_a_scale_gives_the_same_table_and_its_figures(run_main, formula, grid,
                                                      way, scale, form):
    words = f"{formula} {grid} --format {form}"
    assert re.fullmatch(f"{UNMEASURED}.* to square; .* scale f {way}.\n",
                        warnings_for(run_main, words))
    scaled = f"{scale}*{words}"
    assert UNMEASURED not in warnings_for(run_main, scaled)
    assert [scale * y for y in columns(run_main, words)[2]] == list(
        columns(run_main, scaled)[2])


def test_points_that_floats_cannot_tell_apart_stop_no_table(run_main):
    words = "--x0 1e13 --dx 1 -n 5"
    assert "shift x toward 0" in warnings_for(run_main, f"sin(x-1e13) {words}")
    assert (columns(run_main, f"sin(x-1e13) {words}")[2]
            == columns(run_main, "sin(x) --x0 0 --dx 1 -n 5")[2])


@pytest.mark.parametrize("scale, said", [(300, "do not fit"), (3, "varies")])
def test_the_warnings_on_the_type_need_no_figures(run_main, scale, said):
    warnings = warnings_for(run_main,
                            f"{scale}*sin(x)/x {GRIDS[0]} --type uint8")
    assert UNMEASURED in warnings and said in warnings


def test_a_table_that_is_held_still_says_so(run_main):
    note, = notes_in(*run_main("exp(-x^2) --x0 20 --x1 26 --format csv"))
    assert is_on_holding(note) and "could not be measured" in note
