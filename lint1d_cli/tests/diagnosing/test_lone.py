"""Tests of what is said of a lone sample, and of the guard that is given."""

import itertools
import math
import os
import random
import re
import shlex
from collections import Counter
from pathlib import Path

import pytest

from lint1d import grid_step, lint1d, measure_tables

from ...building.grid import Grid
from ...building.storage import DOUBLE
from ...building.table import build
from ...diagnosing.lone import guards_for
from ...reading.options import parse
from ..helpers import (FORMATS, LARGEST, RMS, assert_has_table, assert_refused,
                       columns, guard_in, notes_in, options_in, run,
                       three_figures, warnings_for, write)
from .zero_over_zero import (DEBYE, DEEP, GAPS, ONE_SIDED, PLACES, SHAPES,
                             phi, random_job, series_guard, sinc)

MISSED = "--x0 -0.3 --dx 0.1 -n 7"  # its middle node is 5.55e-17
EASING = "0 if x == 0 else 2^(10*x-10)"


def against_stable(run_main, formula, options, stable):
    """Measure a table, and the one from a form of f that loses no digits.

    With their figures comes the larger difference between their end entries.
    """
    args = parse(shlex.split(options))
    x0, dx = args.x0.value, args.dx.value
    ys = columns(run_main, f"'{formula}' {options}")[2]
    best = lint1d(x0, dx, args.n, stable, panels=args.panels)
    ours, least = measure_tables(x0, dx, [ys, best], stable, max_steps=12)
    return ours, least, max(abs(ys[end] - best[end]) for end in (0, -1))


def assert_is_good(run_main, formula, options, stable, slack=1.1, floor=0):
    """The floor is an error that no constant VALUE could avoid."""
    ours, least, at_ends = against_stable(run_main, formula, options, stable)
    job = formula, options
    assert math.sqrt(ours.mse) < slack * math.sqrt(least.mse) + floor, job
    assert ours.worst < slack * least.worst + floor, job
    assert at_ends < slack * least.worst / 2 + floor, job


def test_each_table_is_good_or_one_rerun_with_its_guard_makes_it_so(
        run_main, said):
    rng = random.Random(1)
    seen = Counter()
    for curve, is_hit in itertools.product(GAPS, [True] * 3 + [False] * 12):
        job = random_job(rng, curve, is_hit)

        def stable(x):
            return GAPS[curve](x - job.point)

        message = said(job.formula, job.options)
        formula = f"{guard_in(message)} {job.formula}"
        # Over u^3, the digits are lost so far out that no guard is exact.
        slack = 1.5 if "u^3" in curve else 1.1
        assert_is_good(run_main, formula, job.options, stable, slack)
        if guard_in(message):
            assert f"0/0 at x = {job.point:g}, write" in message
            assert not guard_in(said(formula, job.options))
            seen[job.place, is_hit, "--dx -" in job.options] += 1
    assert set(seen) >= set(itertools.product(PLACES[:2] + ["last"], [False],
                                              [True, False]))
    assert {place for place, is_hit, _ in seen if is_hit} == set(PLACES)


@pytest.mark.parametrize("curve", DEEP)
def test_a_formula_that_loses_many_digits_ends_good_and_unharmed(
        run_main, said, curve):
    rng = random.Random(curve)
    for is_hit in True, False, False, False:
        job = random_job(rng, f"-({curve})", is_hit)

        def stable(x):
            return -DEEP[curve](x - job.point)

        message = said(job.formula, job.options)
        if f"digits toward x = {job.point:g}" in message:  # a narrow table
            start = series_guard(stable, job.point)
        else:
            assert f"0/0 at x = {job.point:g}, write" in message
            start = guard_in(message)
        guarded = f"{start} {job.formula}"
        assert not guard_in(said(guarded, job.options))
        assert_is_good(run_main, guarded, job.options, stable,
                       floor=2e-3 * abs(stable(job.point)))
        if "spoiled" in message:
            before = against_stable(run_main, job.formula,
                                    f"{job.options} --article", stable)
            after = against_stable(run_main, guarded, job.options, stable)
            assert after[0].mse < before[0].mse
            assert after[0].worst < before[0].worst


@pytest.mark.parametrize("curve", ONE_SIDED)
def test_an_end_with_a_limit_from_one_side_gets_its_guard_alone(
        run_main, said, curve):
    rng = random.Random(curve)
    for is_hit in [True, False] * 3:
        job = random_job(rng, curve, is_hit, places=["first", "last"])

        def stable(x):
            u = job.inward * (x - job.point)
            return ONE_SIDED[curve](u if u > 1e-13 else 0)

        message = said(job.formula, job.options)
        if is_hit:
            assert re.search(r"write -?\d.* else \.\.\., .* dots$", message)
        guarded = f"{guard_in(message)} {job.formula}"
        assert not guard_in(said(guarded, job.options))
        assert_is_good(run_main, guarded, job.options, stable)


def test_a_right_guard_draws_no_other_and_no_advice_that_harms(run_main, said):
    rng = random.Random(3)
    followed = 0
    for curve, form in [*DEEP.items()] * 4:
        job = random_job(rng, curve)

        def stable(x):
            return form(x - job.point)

        guarded = f"{form(0)} if abs(x-{job.point}) < 1e-6 else {job.formula}"
        options = f"{job.options} --panels 1 --format csv"
        message = said(guarded, options)
        if "failed" in message:  # so the guard is too narrow for this formula
            continue
        ours, least, _ = against_stable(run_main, guarded, options, stable)
        if ours.worst > 1.02 * least.worst:  # and so it is for this grid
            continue
        assert not guard_in(message)
        for advice in filter(None, map(options_in, message.splitlines())):
            new, *_ = against_stable(run_main, guarded, f"{options} {advice}",
                                     stable)
            assert "--panels" not in advice and new.worst < 2 * ours.worst
            followed += 1
    assert followed > 10


@pytest.mark.parametrize("start, options", [
    ("", "--x0 -3 --dx 0.01 -n 601"), ("", "--x0 -0.7 --dx 0.01 -n 141"),
    ("0 if abs(x) < 3e-07 else", "--x0 -3 --dx 0.01 -n 601")])
def test_a_steady_zero_is_not_taken_for_the_limit(run_main, said, start,
                                                  options):
    guard = guard_in(said(f"{start} {DEBYE}", options))
    assert guard.startswith("1 if abs(x) < ")
    assert_is_good(run_main, f"{guard} {DEBYE}", options,
                   lambda x: 2 * phi(2, -x*x), slack=1.01)


def test_a_guard_is_centred_on_the_point_and_not_on_the_wrong_sample(said):
    message = said(f"1 if x == 0 else {DEBYE}", "--x0 -0.1 --dx 1e-4 -n 2001")
    assert "0/0 at x = 0, write 1 if abs(x) < " in message


@pytest.mark.parametrize("dx", [1, 1/4, 1/32, -1/256])
@pytest.mark.parametrize("formula", [
    "cos(1/x)", "sin(1/x^2)", "cos(1/x)+10*x", "sin(ln(abs(x)))",
    "ln(abs(x))", "x/abs(x)+5*x", "(1-cos(x))/x^3", "0.001/x+x", "x/x"])
def test_no_number_is_given_unless_f_converges(said, formula, dx):
    message = said(formula, f"--x0 {-4 * dx} --dx {dx} -n 9")
    assert guard_in(message).startswith("VALUE if")


@pytest.mark.parametrize("formula, dx, limit", [
    ("1/tanh(x)-1/x", -0.003, 0), ("exp(-1/x)", 0.03, 0),
    ("(exp(x)-1-x-x^2/2-x^3/6-x^4/24-x^5/120)/x^6", -0.035, 1/720)])
def test_a_walk_ends_neither_too_late_nor_too_soon(said, formula, dx, limit):
    guard = guard_in(said(formula, f"--x0 0 --dx {dx} -n 7"))
    assert float(guard.split()[0]) == pytest.approx(limit, 1e-4)


@pytest.mark.parametrize("slope", [0.3, -3, 100])
@pytest.mark.parametrize("curve, limit", [
    ("(x^2+2*cos(x)-2)/x^4", 1/12), ("(x^2+x*sin(x)+4*cos(x)-4)/x^6", 1/360)])
def test_a_steep_term_does_not_hide_the_ruin(said, curve, limit, slope):
    for grid in "--x0 0 --dx 0.3 -n 12", "--x0 -0.5 --dx 0.25 -n 4":
        guard = guard_in(said(f"{curve}+{slope}*x", f"{grid} --format csv"))
        assert float(guard.split()[0]) == pytest.approx(limit, 1e-4)


@pytest.mark.parametrize("width", [1e-3, 1e-4, 1e-5])
def test_noise_that_does_not_grow_hides_no_peak(run_main, width):
    formula = f"(cos(x)+1e9)-1e9+exp(-(x/{width})^2)"
    assert "Gain" in run_main(f"{formula} --x0 -0.3 --dx 0.1 -n 7")[0]


def test_a_wrong_end_is_found_among_many_jumps(said):
    message = said("(1-exp(-x))/x+floor(x+0.45)", "--x0 1e-17 --dx 0.1 -n 201")
    assert guard_in(message).startswith("1 if abs(x) < ")


def test_a_value_that_is_meant_is_offered_a_pin_which_keeps_it(run_main, said):
    rng = random.Random(4)
    for curve in ["2+sin(5*u)", "-cos(u)", "2-cos(u)", "1+sqrt(abs(u))"] * 4:
        job = random_job(rng, curve, places=["node", "first", "last"])
        formula = f"0 if x == {job.x} else {job.formula}"
        pin, = re.findall(r"is meant, add (--pin \S+)\. For a formula",
                          said(formula, job.options))
        words = f"'{formula}' {job.options} {pin}"
        out, err = run_main(f"{words} --format report")
        assert "Gain" in out and "beside it" not in err
        xs, _, ys = columns(run_main, words)
        assert ys[xs.index(job.x)] == 0


@pytest.mark.parametrize("grid", ["--x0 0 --dx 5", "--x0 100 --dx -5"])
@pytest.mark.parametrize("sign", [1, -1])
def test_a_value_that_may_be_meant_leaves_the_table_its_figures(run_main, grid,
                                                                sign):
    formula = f"0 if x == 0 else {sign}*(600+10*x^1.5)"
    out, err = run_main(f"'{formula}' {grid}")
    assert "Gain: a factor of 3.29" in out and "spoiled" not in out + err
    assert err.startswith(f"lint1d: warning: f is 0 at x = 0.0, but is "
                          f"{sign * 600} just beside it. To keep a value")
    assert_is_good(run_main, f"{guard_in(err)} {formula}", grid,
                   lambda x: sign * (600 + 10 * x**1.5))


def test_a_pinned_value_is_still_meant_when_f_fails_elsewhere(run_main, said):
    formula = f"{EASING} * sin(x-0.5)/(x-0.5)"
    options = "--x0 0 --x1 1 -n 65"
    assert "is meant, add --pin 0." in said(formula, options)

    options += " --pin 0"
    message = said(formula, options)
    assert "--pin" not in message
    _, _, ys = columns(run_main, f"'{guard_in(message)} {formula}' {options}")
    assert ys[0] == 0 and ys[32] == pytest.approx(2**-5, rel=1e-3)


def test_a_pinned_value_is_still_meant_when_more_panels_fail(run_main):
    gap = "sin(x-1/32)/(x-1/32)"  # 1/32 is neither a node nor a midpoint
    _, err = run_main(f"'0 if x == 0 else {gap}' --x0 0 --x1 1 -n 5 --pin 0")
    assert "0/0 at x = 0.03125, write" in err and "meant" not in err


def test_an_easing_curve_with_pinned_ends_has_its_figures(run_main):
    out, err = run_main(f"'{EASING}' --x0 0 --x1 1 -n 65 --pin 0 --pin 1 "
                        "--article")
    assert "a factor of 3.95 in" in out and err == ""


@pytest.mark.parametrize("formula, options", [
    ("(exp(x)-1)/x", MISSED), ("(exp(x)-1)/x", f"{MISSED} --pin 0"),
    # Here the samples beside the node are wrong too.
    (f"0 if x == 0 else {DEBYE}", "--x0 0 --dx 1e-4 -n 2001 --pin 0"),
    (f"0 if x == 0 else {DEBYE}", "--x0 0 --dx 1e-4 -n 2001"),
    ("(1-cos(x))/x^2", "--x0 1e-9 --dx 0.25"),  # the node is not the point
    (EASING, "--x0 -0.01 --dx 0.02 -n 2")])  # 0 is no node
def test_no_pin_is_offered_or_heeded_where_it_is_no_cure(said, formula,
                                                         options):
    message = said(formula, options)
    assert "error: the table is spoiled" in message and "--pin" not in message


LAMP = "0 if x==0 else {}*(0.1+0.9*acos(1-2*x)/pi)"  # acos loses digits at 0


@pytest.mark.parametrize("grid", ["--x0 0 --x1 1", "--x0 1 --x1 0"])
@pytest.mark.parametrize("sign", [1, -1])
def test_a_pin_keeps_a_value_that_is_meant_where_f_loses_digits(
        run_main, said, grid, sign):
    formula, options = LAMP.format(sign), f"{grid} -n 33"
    error = said(formula, options)
    assert error.startswith("lint1d: error: the table is spoiled")
    assert error.endswith("dots. If the value is meant, add --pin 0\n")

    words = f"'{formula}' {options} --pin 0"
    out, err = run_main(words)
    assert "Gain: " in out and "spoiled" not in err and "--pin" not in err
    assert err.startswith("lint1d: warning: f is 0 at x = 0.0, but is ")
    assert guard_in(err) == guard_in(error)
    assert "Gain: " in run_main(f"{words} --article")[0]

    xs, fs, ys = columns(run_main, words)
    stable = f"0 if x==0 else {sign}*(0.1+1.8*asin(sqrt(x))/pi)"
    assert ys == pytest.approx(
        columns(run_main, f"'{stable}' {options} --pin 0")[2], abs=1e-12)
    ours, plain = (three_figures(stable, xs, table) for table in (ys, fs))
    assert ours[RMS] < plain[RMS] and ours[LARGEST] < 1.001 * plain[LARGEST]
    assert ys[xs.index(0)] == 0
    assert abs(ys[xs.index(1)] - sign) < plain[LARGEST]


@pytest.mark.parametrize("factor", [
    "sin(x-0.5)/(x-0.5)", "(exp(x-0.5+1e-17)-1)/(x-0.5+1e-17)"],
    ids=["fails", "spoils"])
def test_an_error_elsewhere_gives_no_guard_for_a_pinned_value(run_main, said,
                                                              factor):
    formula, options = LAMP.format(factor), "--x0 0 --x1 1 -n 33 --pin 0"
    guard = guard_in(said(formula, options))
    assert guard.count("else") == 1 and "abs(x - 0.5)" in guard
    ys = columns(run_main, f"'{guard} {formula}' {options}")[2]
    assert ys[0] == 0 and ys[16] == pytest.approx(0.55, rel=1e-3)


@pytest.mark.parametrize("n", [5, 65, 1025])
def test_a_staircase_is_not_spoiled(run_main, n):
    out, _ = run_main(f"floor(1000*sin(x)) --x0 0 --x1 pi -n {n}")
    assert "Gain" in out


def test_no_other_shape_is_taken_for_a_lone_sample(said):
    rng = random.Random(2)
    for curve in SHAPES * 10:
        job = random_job(rng, curve)
        message = said(job.formula, job.options)
        assert "beside it" not in message, job
        if "error:" in message:
            assert "acts as a pole" in message and "/(u" in curve, job


@pytest.mark.parametrize("form", FORMATS)
@pytest.mark.parametrize("entry_type", ["double", "float", "int16"])
def test_a_spoiled_y_star_gets_one_warning_and_no_figures(run_main, form,
                                                          entry_type):
    words = (f"1000*(exp(2*x)-1-2*x)/x^2 {MISSED} --format {form} "
             f"--type {entry_type} --article")
    out, err = run_main(words)
    assert_has_table(run_main, words, out)
    line, = err.splitlines()
    assert re.match(r"lint1d: warning: .* f is -3\.6\d*e\+19 at x = 5\.55\d*"
                    r"e-17, but is 2000 just beside it\. .* write 2000 if "
                    r"abs\(x\) < \S+ else \.\.\.", line)
    assert notes_in(out, err) == []
    assert "factor" not in out and "rms" not in out
    assert ("No errors or gain" in out) == (form == "report")


@pytest.mark.parametrize("form", FORMATS)
@pytest.mark.parametrize("options", ["", "--type int16 --keep-shape"])
def test_a_spoiled_table_is_an_error_and_is_written_nowhere(command, form,
                                                            options):
    write("out/t.h", "a good header")
    for output in "", "-o out/t.h", "-o out/new.h":
        result = run(command, f"(exp(x)-1-x)/x^2 {MISSED} --format {form} "
                              f"{options} {output}")
        assert (result.returncode, result.stdout) == (1, "")
        line, = result.stderr.splitlines()
        assert line.startswith("lint1d: error: the table is spoiled: f is -1.")
        assert line.count("write 0.5 if abs(x) < ") == 1
    assert os.listdir("out") == ["t.h"]
    assert Path("out/t.h").read_text() == "a good header"


@pytest.mark.parametrize("grid", [MISSED, "--x0 0.3 --dx -0.1 -n 7"])
@pytest.mark.parametrize("sign", [1, -1])
def test_both_ways_out_of_the_error_do_what_it_says(run_main, said, grid,
                                                    sign):
    formula = f"{sign}*(exp(x)-1-x)/x^2"
    error = said(formula, grid)
    assert error.endswith("--article writes y* anyway\n")
    assert guard_in(said(formula, f"{grid} --article")) == guard_in(error)
    assert_is_good(run_main, f"{guard_in(error)} {formula}", grid,
                   lambda x: sign * phi(2, x), slack=1.01)
    xs, _, ys = columns(run_main, f"{formula} {grid} --article")
    assert list(ys) == lint1d(xs[0], math.copysign(0.1, -xs[0]), 7,
                              lambda x: sign * (math.exp(x) - 1 - x) / x**2)


def test_a_value_that_may_be_meant_is_still_written(run_main):
    words = "'0 if x==0 else 0.2+x^2' --x0 0 --x1 1"
    assert warnings_for(run_main, words).startswith(
        "lint1d: warning: f is 0 at x = 0.0, but is 0.2 just beside it. To ")


@pytest.mark.parametrize("grid", ["--x0 0 --x1 1", "--x0 1 --x1 0"])
@pytest.mark.parametrize("sign", [1, -1])
def test_the_notes_give_f_as_it_is_and_not_its_limit(run_main, grid, sign):
    out, _ = run_main(f"'{sign}*(5 if x==0 else x)' {grid} -n 5")
    assert f"table is {sign * 2.5} at x = 0, where f is {sign * 5}." in out


def test_the_search_leaves_the_tables_samples_alone():
    table = build(lambda x: 5.0 if x == 0 else x, Grid(0.0, 0.5, 3, False),
                  panels=1, pins={}, keep_shape=False, entry_type=DOUBLE,
                  article=False)
    guard, = guards_for(table)
    assert guard.limit == 0 and list(table.samples) == [5, 0.25, 0.5, 0.75, 1]


def test_the_search_changes_no_entry_of_the_spoiled_table(run_main):
    ys = columns(run_main, f"(exp(x)-1)/x {MISSED} --article")[2]
    assert list(ys) == lint1d(-0.3, 0.1, 7, lambda x: (math.exp(x) - 1) / x)


def test_a_python_function_takes_the_same_guard(command):
    source = "import math\ndef f(x): return {} (math.exp(x) - 1) / x"
    write("rate.py", source.format("1 if x == 0 else"))
    guard = guard_in(run(command, f"rate.py:f {MISSED}").stderr)
    write("rate.py", source.format(guard))
    result = run(command, f"rate.py:f {MISSED}")
    assert result.stderr == "" and "Gain: a factor of 5.99" in result.stdout


def raised_cosine(x):
    u = abs(0.8 * x) - 1
    return sinc(math.pi * x) * math.pi / 2 * sinc(math.pi * u / 2) / (2 + u)


RAISED_COSINE = "sin(pi*x)/(pi*x)*cos(pi*0.4*x)/(1-(0.8*x)^2)"


@pytest.mark.parametrize("formula, options, stable, points", [
    ("sin(x)/x", "--x0 -10 --dx 20/255 -n 256", sinc, 1),  # at a midpoint
    ("sin(x)/x", "--x0 -1 --dx 3/32 -n 33", sinc, 1),  # where it is measured
    ("(1-cos(x))/x^2", "--x0 1e-9 --dx 0.25", GAPS["(1-cos(u))/u^2"], 1),
    ("(exp(x)-1)/x", "--x0 -0.1*3 --dx 0.3 -n 2", lambda x: phi(1, x), 1),
    ("(exp(x)-1)/x+1e4*x", MISSED, lambda x: phi(1, x) + 1e4 * x, 1),
    ("(exp(x)-1)/x+1e9", MISSED, lambda x: phi(1, x) + 1e9, 1),
    ("(exp(x)-1)/x", "--x0 -0.3 --dx 0.4 -n 3 --panels 2",
     lambda x: phi(1, x), 1),  # at a point of a panel
    ("(exp(sqrt(x))-1)/sqrt(x)", "--x0 1e-40 --dx 0.1",  # it has one side
     lambda x: phi(1, math.sqrt(x)), 1),
    ("1/tanh(x)-1/x+(exp(x)-1)/x", "--x0 -0.7 --dx 0.0007 -n 1500",
     lambda x: 2 * x * (phi(2, 2*x) - 2 * phi(3, 2*x)) / phi(1, 2*x)
     + phi(1, x), 1),
    (RAISED_COSINE, "--x0 -3 --dx 0.05 -n 121", raised_cosine, 3),  # all hit
    (RAISED_COSINE, "--x0 -2.3 --dx 0.1 -n 47", raised_cosine, 2)])
def test_one_message_has_every_guard_that_the_table_needs(
        run_main, said, formula, options, stable, points):
    guard = guard_in(said(formula, options))
    assert guard.count("else") == points
    assert "warning" not in said(f"{guard} {formula}", options)
    assert_is_good(run_main, f"{guard} {formula}", options, stable)


def test_a_huge_lone_sample_does_not_hide_a_small_one(said):
    formula = "(exp(x)-1-x)/x^2+(exp(x-0.3)-1)/(x-0.3)"
    assert "0/0 at x = 0 and x = 0.3," in said(formula, f"{MISSED} -n 9")


def test_a_message_has_at_most_eight_guards(said):
    for x0 in 0, 0.1:  # f fails at the first node, or nowhere
        message = said("sin(5*x)/sin(x)", f"--x0 {x0}*pi --dx pi/10 -n 200")
        assert guard_in(message).count("else") == 8


@pytest.mark.parametrize("panels", [8, 64, 4096])
@pytest.mark.parametrize("curve", ["(exp(u)-1)/u", "(exp(2*u)-1-2*u)/u^2"])
def test_a_guard_holds_with_more_panels(run_main, said, curve, panels):
    formula, options = curve.replace("u", "x"), "--x0 -0.3 --dx 0.1 -n 5"
    formula = f"{guard_in(said(formula, options))} {formula}"
    assert_is_good(run_main, formula, f"{options} --panels {panels}",
                   GAPS[curve], slack=1.01)


@pytest.mark.parametrize("dx", [0.01, 1e-4])
def test_a_series_under_a_wider_guard_mends_what_a_limit_cannot(run_main, dx):
    formula = ("1/6+x/24+x^2/120+x^3/720+x^4/5040 if abs(x) < 0.02 "
               "else (exp(x)-1-x-x^2/2)/x^3")
    assert_is_good(run_main, formula, f"--x0 -3*{dx} --dx {dx} --panels 64",
                   lambda x: phi(3, x), slack=1.01)


@pytest.mark.parametrize("dx", [1e-3, 1, 100])
def test_the_limit_is_right_on_a_fine_grid_and_on_a_coarse_one(said, dx):
    message = said("(1-cos(x))/x^2", f"--x0 -2*{dx} --dx {dx} -n 7")
    value, width = re.findall(r"write (\S+) if abs\(x\) < (\S+)", message)[0]
    assert float(value) == pytest.approx(0.5, 1e-5) and float(width) < 0.01


def test_a_point_below_zero_is_written_with_a_plus(said):
    message = said("1e5*(x+0.04)/(1-exp(-(x+0.04)/0.01))",
                   "--x0 -0.1 --dx 0.005 -n 31")
    assert "0/0 at x = -0.04, write 1000 if abs(x + 0.04) < " in message


def test_a_ruined_value_at_a_pin_is_found(said):
    formula = "0 if x == 0 else (exp(x)-1)/x"  # which is right at 2^-52
    options = "--x0 2^-52 --dx 0.1"
    assert said(formula, options) == ""
    assert "f is 0 at x = 0.0, but is 1 " in said(formula,
                                                  f"{options} --pin 0")


@pytest.mark.parametrize("gap, warns", [(1e-4, False), (1e-3, True)])
def test_a_gap_must_be_a_tenth_of_the_largest_error(said, gap, warns):
    # The plain table's error is dx^2/4 = 0.0025.
    message = said(f"x^2+{gap}*(x==0)", "--x0 -0.2 --dx 0.1 -n 5")
    assert ("beside it" in message) == warns


def test_a_lone_sample_is_blamed_for_the_overflow_that_it_causes(command):
    assert_refused(command, f"(exp(x)-1-x)/x^4*x^2*1e30 {MISSED} --type float",
                   r"overflows a float: f is .* write 5e\+29 if abs\(x\)")


def test_a_failure_under_more_panels_gets_the_guard(said):
    options = "--x0 -1/16 -n 3"
    guard = guard_in(said("sin(x)/x", options))
    assert guard and said(f"{guard} sin(x)/x", options) == ""


def grid_that_is_measured_beside_0(rng, form):
    """Return a round range with a measuring point that just misses 0."""
    while True:
        x0, x1 = rng.sample([-rng.choice([0.1, 0.2, 0.3, 0.5, 1, 1.5, 2]),
                             rng.choice([0.5, 1, 2, 3, 4])], 2)
        n = rng.randint(3, 40)
        dx, steps = grid_step(x0, x1, n), 1020 if form == "report" else 20
        i, k = divmod(round(-x0 / dx * steps), steps)
        is_in_the_fit = k % (steps // 2) == 0
        if 0 < abs(x0 + (i + k / steps) * dx) < 1e-15 and not is_in_the_fit:
            return f"--x0 {x0} --x1 {x1} -n {n}"


@pytest.mark.parametrize("form", FORMATS)
@pytest.mark.parametrize("formula, stable", [
    ("(exp(x)-1)/x", "expm1(x)/x"),
    ("(exp(x)-1-x)/x^2", "0.5 if abs(x) < 1e-5 else (expm1(x)-x)/x^2"),
    ("(1-cos(x))/x^2", "2*(sin(x/2)/x)^2"),
    ("(sqrt(9+x)-3)/x", "1/(sqrt(9+x)+3)")])
def test_a_lone_sample_that_only_the_figures_use_spoils_nothing(
        run_main, formula, stable, form):
    rng = random.Random(formula + form)
    grids = [grid_that_is_measured_beside_0(rng, form) for _ in range(8)]
    notes = 0
    for grid in "--x0 -0.3 --dx 0.4 -n 3", "--x0 -0.5 --x1 1 -n 20", *grids:
        sign = rng.choice("+-")
        options = f"{grid} --format {form}"
        ours, best = ("".join(run_main(f"'{sign}({f})' {options}"))
                      for f in (formula, stable))
        for pattern in "Gain.*", "--.* would .*", "warning.*", "f loses.*":
            assert re.findall(pattern, ours) == re.findall(pattern, best), grid
        notes += ours.count("would ")
    assert notes > 3


@pytest.mark.parametrize("grid", ["--x0 0 --x1 1e4", "--x0 1e4 --x1 0"])
@pytest.mark.parametrize("sign", "+-")
def test_no_guard_flattens_a_table_that_is_right_as_it_is(run_main, grid,
                                                          sign):
    out, err = run_main(f"{sign}x*(sqrt(x^2+1)-x) {grid} -n 257 --article")
    assert "Gain: a factor of 3.63" in out
    assert "beside it" not in err and "digits" not in out + err


@pytest.mark.parametrize("dx, n", [(1e-5, 7), (-1e-5, 7), (1e-4, 11)])
def test_a_series_is_advised_where_a_constant_would_flatten_too_much(
        run_main, said, dx, n):
    formula, options = "(1-cos(x))/x^2", f"--x0 {-2 * dx} --dx {dx} -n {n}"
    message = said(formula, options)
    assert "but is 0.5 just beside it" in message
    assert re.search(r"toward x = 0\. Write VALUE .* a series for", message)
    assert_is_good(run_main, f"1/2-x^2/24+x^4/720 if abs(x) < 0.01 else "
                   f"{formula}", options, GAPS["(1-cos(u))/u^2"], floor=1e-15)


@pytest.mark.parametrize("grid", ["--x0 -0.018 --dx 0.003",
                                  "--x0 0.018 --dx -0.003"])
def test_a_narrow_table_is_still_called_spoiled(run_main, said, grid):
    formula, options = "(exp(x)-1-x-x^2/2-x^3/6-x^4/24)/x^5", f"{grid} -n 12"
    assert re.search("spoiled: .* a series for VALUE", said(formula, options))
    cured = f"{series_guard(lambda x: phi(5, x), 0)} {formula}"
    assert "warning" not in said(cured, options)
    assert_is_good(run_main, cured, options, lambda x: phi(5, x))


@pytest.mark.parametrize("formula, x1, limit", [
    ("exp(-1/x)", 2, "0"), ("-exp(-1/x)", 2, "0"), ("exp(1/x)", -2, "0"),
    ("(exp(x)-1)/x", 300, "1")])  # 1 is tiny beside this f, but is no rounding
def test_a_limit_that_is_only_rounding_is_0(said, formula, x1, limit):
    guard = guard_in(said(formula, f"--x0 0 --x1 {x1}"))
    assert guard.split()[0] == limit


@pytest.mark.parametrize("formula", ["sqrt(x)", "1/(x+1e-30)", "exp(9*x)",
                                     "(x>0.3)"])
def test_a_steep_end_is_not_looked_at_from_outside(run_main, monkeypatch,
                                                   formula):
    calls = []
    monkeypatch.setattr("math.erf", lambda x: calls.append(x) or 0.0)
    run_main(f"erf(x)+{formula} --x0 0 --x1 1 -n 9 --format csv --article")
    assert (min(calls), max(calls)) == (0, 1)


def test_a_guard_stands_where_f_is_too_flat_to_extrapolate(said):
    formula, options = "(1-cos(x)*cosh(x))/x^4", "--x0 0 --dx 0.01 -n 61"
    guard = guard_in(said(formula, options))
    assert float(guard.split()[0]) == pytest.approx(1/6, 1e-6)
    assert not guard_in(said(f"{guard} {formula}", options))


def test_an_f_that_always_fails_is_not_walked(said, monkeypatch):
    calls = []
    monkeypatch.setattr("math.erf", lambda x: calls.append(x) or math.nan)
    assert "not finite" in said("erf(x)", "") and len(calls) < 10


@pytest.mark.parametrize("formula, message", [
    ("x == 1", "collapses in floats"), ("1/(x-1)", "division by zero")])
def test_a_grid_too_fine_to_walk_gets_its_usual_error(said, formula, message):
    assert message in said(formula, "--x0 1 --dx 1.5e-15 -n 2")
    assert "error" in said(formula, "--x0 1-2^-52 --dx 4.5e-16 -n 2")
