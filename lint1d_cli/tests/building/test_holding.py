"""Tests of the rule that holds a table near f."""

import math
import random
import re
from collections import Counter
from fractions import Fraction

import pytest

from lint1d import grid_step, interpolate, lint1d

from ..helpers import (FORMATS, INNER, WALL, assert_has_table, columns,
                       interval_errors, is_held, note_on_holding, warnings_for)


@pytest.mark.parametrize("grid", ["--x0 0.5 -n 26", "--x0 0.1 -n 59"])
def test_a_wall_keeps_the_sign_and_the_size_of_its_force(run_main, grid):
    xs, fs, ys = columns(run_main, f"{WALL} {grid}")
    at_1 = xs.index(pytest.approx(1))
    assert 19 < ys[at_1] < 24 == pytest.approx(fs[at_1])
    assert all(y * fx > 0 for y, fx in zip(ys, fs))
    y_star = columns(run_main, f"{WALL} {grid} --article")[2]
    assert abs(y_star[at_1] - 24) > 120


def test_a_dimer_swings_in_better_time_than_with_the_plain_table(run_main):
    def period(force, x=1.4, step=1e-4):
        """Let go of a unit mass at x, and time its way in and back."""
        speed, steps = step * force(x) / 2, 0
        while speed < 0:
            x += step * speed
            speed += step * force(x)
            steps += 1
        return 2 * steps * step

    _, fs, held = columns(run_main, f"{WALL} --x0 0.5 -n 26")
    y_star = columns(run_main, f"{WALL} --x0 0.5 -n 26 --article")[2]
    true = period(lambda x: 24 * (2 / x**13 - 1 / x**7))
    misses = [abs(period(lambda x: interpolate(0.5, 0.1, ys, x)) / true - 1)
              for ys in (held, fs, y_star)]
    assert misses == sorted(misses) and misses[0] < 0.01 < 0.1 < misses[2]


@pytest.mark.parametrize("limit", ["", "--keep-shape"])
def test_a_rate_keeps_half_of_its_value_all_along_its_tail(run_main, limit):
    _, fs, ys = columns(
        run_main, f"1e9*exp(-15000/x) --x0 300 --x1 2500 -n 23 {limit}")
    assert all(fx / 2 <= y <= fx for y, fx in zip(ys, fs))
    assert fs[2] == pytest.approx(9.36e-5, 1e-3)


def test_a_dead_zone_that_is_not_at_0_is_exact(run_main):
    ys = columns(run_main, "'1000+1000*(max(0,x-256)/3840)^0.7' --x0 0 "
                           "--dx 256 -n 17 --type uint16 --keep-shape")[2]
    assert ys[:2] == (1000, 1000)


def test_a_dead_zone_on_both_sides_of_0_does_not_leak(run_main):
    _, fs, ys = columns(run_main, "'max(0,abs(x)-0.2)^0.6' --x0 -1 --x1 1 "
                                  "-n 11 --keep-shape")
    # Rounding puts the node at 0.2 just outside the zone.
    assert ys[4:7] == fs[4:7] == pytest.approx([0, 0, 0], abs=1e-9)


def test_a_broken_line_gets_the_plain_table_and_a_note_alone(run_main):
    words = "'min(1,6*x)' --x0 0 --x1 1 -n 21"
    _, fs, ys = columns(run_main, words)
    assert ys == pytest.approx(fs, abs=1e-15)
    assert warnings_for(run_main, words) == ""
    assert "Holding leaves no gain" in note_on_holding(run_main, words)


def test_a_tie_is_offered_no_panels_that_would_hardly_end_it(run_main):
    words = "floor(1e5*max(0,x/10-0.3)+0.5) --x0 0 --x1 10 -n 9"
    assert "a factor of 1.00 " in run_main(f"{words} --panels 8")[0]
    assert warnings_for(run_main, words) == ""
    assert "Holding leaves no gain" in note_on_holding(run_main, words)


def test_a_swing_that_keep_shape_hides_is_found(run_main):
    words = "log(1+exp(-x)) --x0 0 --dx 3.125 -n 8 --keep-shape --pin 0"
    _, fs, ys = columns(run_main, words)
    assert all(fx / 2 <= y <= fx for y, fx in zip(ys, fs))
    raised = words.replace("log", "1+log")  # so that no entry is small
    assert "not limited by" in note_on_holding(run_main, raised)
    assert columns(run_main, raised)[2] == pytest.approx(
        [1 + y for y in ys], abs=0.002)


def test_a_swing_that_keep_shape_causes_is_found(run_main):
    words = "(1-exp(-2.06*(x-1)))^2-0.5 --x0 0 --x1 6 -n 21 --keep-shape"
    assert is_held(run_main, words)
    assert "not limited by" not in note_on_holding(run_main, words)


@pytest.mark.parametrize("words", [
    "'sqrt(max(0,x-0.1))' --x0 1 --x1 0 -n 21 --pin 0.1",  # rounding
    "'max(0,x-0.5)^2' --x0 0 --x1 1 -n 11 --type int8",  # stored alike
    "'x^2+(x>9)*x^4' --x0 0 --x1 10 -n 11 --pin 9",
    "sin --x0 -1 --x1 1 -n 8", "x^3 --x0 -1 --x1 1 -n 10"])  # inflections
def test_a_table_that_is_not_spoiled_is_the_articles(run_main, words):
    assert "near f" not in "".join(run_main(words))
    assert columns(run_main, words) == columns(run_main, f"{words} --article")


def test_an_entry_whose_f_does_not_fit_the_type_spoils_nothing(run_main):
    words = "300*(x>0.4) --x0 0 --x1 1 -n 3"
    assert is_held(run_main, f"{words} --type int16")
    assert not is_held(run_main, f"{words} --type uint8")
    assert "do not fit" in warnings_for(run_main, f"{words} --type uint8")


def test_a_milder_swing_still_draws_its_warning(run_main):
    words = "1/(x+0.02) --x0 0 --x1 1 -n 11"
    assert not is_held(run_main, words)
    assert f"the {INNER} is" in warnings_for(run_main, words)


def test_no_scale_is_advised_that_would_be_held_and_gain_nothing(run_main):
    words = "'10*min(1,3*x)' --x0 0 --x1 1 -n 11 --type int16"
    assert is_held(run_main, words.replace("10*", "20480*"))
    assert "scale f up by" not in warnings_for(run_main, words)


def test_a_quarter_point_at_which_f_fails_is_skipped(run_main):
    words = "--x0 0 --x1 8 -n 9 --format csv"
    whole = columns(run_main, f"abs(x-5.5) {words}")
    assert columns(run_main, f"abs(x-5.5)*(x-1.25)/(x-1.25) {words}") == whole


@pytest.mark.parametrize("form", FORMATS)
@pytest.mark.parametrize("flag", ["", "--article"])
def test_each_format_has_the_same_entries_and_one_true_note(run_main, form,
                                                            flag):
    words = f"{WALL} --x0 0.5 -n 26 {flag} --format {form}"
    out, _ = run_main(words)
    assert_has_table(run_main, words, out)
    says_so = bool(re.search("[Hh]eld near f", out.splitlines()[0]))
    assert says_so == (form != "csv" and not flag)

    y, x, fx = map(float, re.search(
        r"stores? (\S+) at x = (\S+), where f is (\S+)\. ",
        note_on_holding(run_main, words)).groups())
    y_star = lint1d(0.5, 0.1, 26, lambda x: 24 * (2 / x**13 - 1 / x**7))
    assert y == float(f"{y_star[round((x - 0.5) / 0.1)]:.3g}")
    assert fx == float(f"{24 * (2 / x**13 - 1 / x**7):.3g}")


def one_way_curve(rng):
    """Return a formula that bends up all along 0..1, or is straight there."""
    k, edge = rng.uniform(3, 60), rng.random()
    return rng.choice([
        f"exp(-{k}*x)", f"1/(x+{1 / k})^{rng.randint(1, 9)}",
        f"log1p(exp({k}*(x-{edge})))", f"{k}+max(0, x-{edge})^1.5",
        f"abs(x-{edge})+x*x/{k}", f"max(0, abs(x-{edge})-0.2)^2-0.01"])


def test_where_f_bends_one_way_no_interval_of_a_held_table_loses(run_main):
    rng = random.Random(1)
    seen = Counter()
    for _ in range(120):
        sign, (x0, x1) = rng.choice("+-"), rng.sample([0, 1], 2)
        formula = f"{sign}({one_way_curve(rng)})"
        n = rng.randint(4, 20)
        words = (f"'{formula}' --x0 {x0} --x1 {x1} -n {n} --format c "
                 + rng.choice(["", "--keep-shape", "--panels 3", "--pin 1"]))
        if "Held near f" not in run_main(words)[0]:
            continue
        seen[sign, x0] += 1
        xs, fs, ys = columns(run_main, words)
        (squares, largest), (plain_squares, plain_largest) = (
            interval_errors(formula, xs, table) for table in (ys, fs))
        for i in range(n - 1):
            # The slack is for the points that interval_errors takes.
            rounding = 1e-14 * max(abs(fs[i]), abs(fs[i + 1]), 1)
            assert squares[i]**0.5 <= 1.001 * plain_squares[i]**0.5 + rounding
            assert largest[i] <= 1.02 * plain_largest[i] + rounding
        if min(fs) > 0 or max(fs) < 0:
            assert all(y / fx >= 0.5 for y, fx in zip(ys, fs))
    assert len(seen) == 4 and min(seen.values()) > 10


def test_no_entry_of_any_table_is_far_from_f(run_main):
    rng = random.Random(2)
    for _ in range(120):
        k, edge = rng.uniform(3, 60), rng.random()
        formula = rng.choice("+-") + rng.choice([
            f"({one_way_curve(rng)})", f"tanh({k}*(x-{edge}))",
            f"exp(-({k}*(x-{edge}))^2)", f"sin(x)+(x>{edge})", f"sin({k}*x)"])
        x0, x1 = rng.sample([0, 1], 2)
        xs, fs, ys = columns(run_main, f"'{formula}' --x0 {x0} --x1 {x1} "
                                       f"-n {rng.randint(3, 20)} "
                             + rng.choice(["", "--keep-shape"]))
        for i, largest in enumerate(interval_errors(formula, xs, fs)[1]):
            for y, fx in zip(ys[i:i + 2], fs[i:i + 2]):
                assert abs(y - fx) <= 10.01 * largest + 1e-13 * max(abs(fx), 1)


@pytest.mark.parametrize("x0, x1", [(0, 2), (2, 0)])
@pytest.mark.parametrize("f", [math.sin, math.exp, math.atan, math.erf])
def test_a_smooth_f_gets_y_star_to_the_last_bit(run_main, f, x0, x1):
    ys = columns(run_main, f"{f.__name__} --x0 {x0} --x1 {x1} -n 19")[2]
    assert list(ys) == lint1d(x0, grid_step(x0, x1, 19), 19, f)


def test_the_two_integrals_of_the_proof_are_right():
    """See "Why holding is safe" in article.rst."""
    def simpson(g, start, stop):  # exact, as each g is a quadratic
        return (stop - start) * (g(start) + 4*g((start + stop) / 2)
                                 + g(stop)) / 6

    rng = random.Random(3)
    for _ in range(100):
        p, peak = (Fraction(rng.randint(1, 99), 100) for _ in range(2))
        a, b = (peak * rng.randint(0, 4) / 4 for _ in range(2))

        def s(t):
            return a * (1 - t) + b * t

        ss = simpson(lambda t: s(t)**2, Fraction(0), 1)
        ts = (simpson(lambda t: peak * t / p * s(t), 0, p)
              + simpson(lambda t: peak * (1 - t) / (1 - p) * s(t), p, 1))
        assert 3 * ss == a*a + a*b + b*b
        assert 6 * ts == peak * (a + (1 - p) * a + p * b + b)
        assert ss <= 2 * ts
