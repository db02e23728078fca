"""Tests of what the report and the notes say of a held table."""

import re

import pytest

from ..helpers import BLACKMAN, WALL, columns, note_on_holding, notes_in

RATE = "1e13*exp(-12000/x) --x0 300 --x1 1500"


@pytest.mark.parametrize("flag, title", [("", "held"), ("--article", "y*")])
def test_the_report_calls_only_y_star_by_that_name(run_main, flag, title):
    words = f"{WALL} --x0 0.5 -n 26 {flag}"
    _, entries, errors, _ = run_main(words)[0].split("\n\n")
    assert re.split("  +", entries.splitlines()[0].strip()) == [
        "x", "f(x)", title, f"{title} - f(x)"]
    assert [row.split()[0] for row in errors.splitlines()] == [
        "error", "plain", title]
    assert run_main(f"{words} --format csv")[0].startswith("x,f,y_star\n")


@pytest.mark.parametrize("flag, start", [
    ("", "The table is held near f, because y* would store -0.404 at x = 375, "
         "where f is 0.127. --article gives y* anyway, and would "),
    ("--article", "y* stores -0.404 at x = 375, where f is 0.127. Leaving out "
                  "--article holds the table near f, and would ")])
def test_the_note_says_what_y_star_stores(run_main, flag, start):
    assert note_on_holding(run_main, f"{RATE} -n 17 {flag}").startswith(start)


@pytest.mark.parametrize("words, x", [
    (f"{RATE} -n 25", 400),  # the furthest of the small entries
    ("'max(0,x-0.3)^2*(x<0.75)' --x0 0 --dx 0.1 -n 11", 0.7),  # 0 has no sign
    ("'4*(max(x,0.1)^-12-max(x,0.1)^-6)' --x0 0 --x1 3 -n 31", 0.2),  # a sign
    ("'1+abs(x-0.53)' --x0 0 --x1 1 -n 11 --panels 8", 0.5),  # the furthest
    ("'1000+1000*(max(0,x-256)/3840)^0.7' --x0 0 --dx 256 -n 17 "
     "--type uint16 --keep-shape", 256)])  # which takes four digits
def test_the_note_names_the_entry_that_matters(run_main, words, x):
    said = re.search(r"store (\S+) at x = (\S+), where f is (\S+)\. ",
                     note_on_holding(run_main, words)).groups()
    y, named_x, fx = map(float, said)
    xs, fs, y_star = columns(run_main, f"{words} --article")
    i = xs.index(pytest.approx(x))
    assert named_x == x
    assert [y, fx, y - fx] == pytest.approx(
        [y_star[i], fs[i], y_star[i] - fs[i]], 0.02, 0)


@pytest.mark.parametrize("scale", [1, -1, 1e-200])  # where y * f underflows
@pytest.mark.parametrize("job, y, x", [
    ("1/(1+exp((x-5)/0.1)) --x0 0 --x1 10 -n 21", -0.0895, 5.5),
    ("exp(-20*x) --x0 0 --x1 2 -n 11", -0.1, 0.2),
    ("exp(-20*x) --x0 2 --x1 0 -n 11", -0.1, 0.2),
    ("exp(-x) --x0 0 --x1 30 -n 17", -9e-5, 9.375),
    (f"{WALL} --x0 0.5 -n 26", -1030, 0.8)])
def test_the_note_names_the_worst_wrong_sign(run_main, job, y, x, scale):
    note = note_on_holding(run_main, f"{scale}*{job}")
    assert f"would store {scale * y:g} at x = {x}, " in note


def test_the_note_calls_a_rounded_zero_0(run_main):
    words = f"'{BLACKMAN} if x<=1 else 0' --x0 0 --x1 2 -n 17"
    assert columns(run_main, words)[1][8] != 0
    assert "-0.0047 at x = 1, where f is 0. " in note_on_holding(run_main,
                                                                 words)


def test_the_note_shows_a_shift_that_ten_digits_would_hide(run_main):
    words = "'1e11+100*abs(x-0.53)' --x0 0 --x1 1 -n 11 --panels 8"
    _, fs, ys = columns(run_main, f"{words} --article")
    y, fx = re.search(r"store (\S+) at x = 0.5, where f is (\S+)\. ",
                      note_on_holding(run_main, words)).groups()
    assert (float(y), float(fx)) == (ys[5], fs[5]) and y != fx


@pytest.mark.parametrize("options, limits", [
    ("--keep-shape", "--keep-shape"), ("--type uint8", "the range of uint8"),
    ("--type uint8 --keep-shape", "--keep-shape and the range of uint8")])
def test_the_note_names_the_limit_that_hides_a_swing(run_main, options,
                                                     limits):
    words = "'255*min(1,sqrt(x))' --x0 0 --x1 3 -n 4"
    note = note_on_holding(run_main, f"{words} {options}")
    y, x = re.search(r"store (\S+) at x = (.), where f is 255, if it were "
                     rf"not limited by {limits}\. ", note).groups()
    free = columns(run_main, f"{words} --article")[2]
    assert float(y) == pytest.approx(free[int(x)], abs=0.5)


def test_an_option_is_not_blamed_for_the_gain_that_holding_took(run_main):
    holding, shape = notes_in(*run_main(
        "'0 if x<30 else 1000*sin(pi/2*(x-30)/994)' --x0 0 --dx 64 -n 17 "
        "--type int16"))
    assert "Holding leaves little gain" in holding
    assert "--keep-shape would" in shape and "gain" not in shape


def test_an_option_is_blamed_for_the_gain_that_holding_left(run_main):
    holding, _, pin = notes_in(*run_main(f"{WALL} --x0 0.5 -n 26"))
    assert "gain" not in holding
    assert "--pin 0.5 would" in pin and "leaves little gain" in pin
