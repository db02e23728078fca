"""Tests of a pole that a sample misses only by rounding."""

import os
import re

import pytest

from lint1d import lint1d

from ..helpers import (FORMATS, LARGEST, RMS, assert_refused, columns,
                       is_on_holding, notes_in, run, three_figures,
                       warnings_for, ways_round, write)

WARNING = ("lint1d: warning: the table's errors could not be measured: f acts "
           "as a pole within rounding of x = {}. Keep the range, or a clamp "
           "on x, further from it.\n")
MISSED = "--x0 -0.3 --dx 0.1 -n 7"  # its middle node is 5.55e-17
PAN = "20*log10(cos(x*pi/2))"  # in dB; the cosine is 6e-17 at x = 1

STRONG = [
    (f"1/x {MISSED}", 0), (f"1/x^3 {MISSED} --panels 8", 0),
    (f"1/sqrt(abs(x)) {MISSED}", 0),
    ("1/x^2 --x0 -0.3 --dx 0.2 -n 4", 0),  # at a midpoint
    ("tan(x*pi/180) --x0 0 --x1 90", 90), ("tan(x*pi/180) --x0 90 --x1 0", 90),
    ("1/max(x,1e-12) --x0 0 --x1 1e4", 0),
    ("1/sqrt(abs(x-1000.3)) --x0 1000.1 --dx 0.1 -n 9", 1000.3),
    ("1/x --x0 -0.3 --dx 0.1 -n 4", 0),  # the last node is across the pole
    ("'1/x if x>0 else 0' --x0 -0.6 --dx 0.1 -n 9", 0),  # on the short side
    ("'1/x if x<0 else 0' --x0 0.6 --dx -0.1 -n 9", 0)]
WEAK = [
    (f"{PAN} --x0 0 --x1 1 -n 17", 1), (f"{PAN} --x0 1 --x1 0 -n 17", 1),
    (f"abs(x)^(-1/3) {MISSED}", 0), (f"ln(abs(x)) {MISSED}", 0),
    (f"ln(abs(x))+1e6 {MISSED}", 0),  # it is the sample of least size
    ("ln(abs(x)) --x0 -0.1*3 --dx 0.6 -n 2", 0),  # the middle one of three
    ("log10(x+1e-20) --x0 0 --x1 1", 0),
    (f"1/sqrt(abs(x))+1e5 {MISSED}", 0)]  # it grows fast, but stays low


@pytest.mark.parametrize("form", FORMATS)
@pytest.mark.parametrize("sign", "+-")
@pytest.mark.parametrize("job, x", WEAK + [(f"{job} --article", x)
                                           for job, x in STRONG])
def test_a_hidden_pole_gets_a_warning_and_no_figures(run_main, job, x, sign,
                                                     form):
    words = f"{sign}{job} --format {form}"
    assert warnings_for(run_main, words) == WARNING.format(x)
    out, err = run_main(words)
    assert ("No errors or gain are given" in out) == (form == "report")
    assert all(map(is_on_holding, notes_in(out, err)))
    assert "rms" not in out + err


@pytest.mark.parametrize("form", FORMATS)
@pytest.mark.parametrize("sign", "+-")
@pytest.mark.parametrize("job, x", STRONG)
def test_a_strong_pole_is_an_error(run_main, capsys, job, x, sign, form):
    with pytest.raises(SystemExit, match="^1$"):
        run_main(f"{sign}{job} --format {form}")
    out, err = capsys.readouterr()
    assert out == "" and re.fullmatch(
        f"lint1d: error: f acts as a pole within rounding of x = {x}; "
        "(leave out that end|keep the pole out of the range).*\n", err)


@pytest.mark.parametrize("words, remedy", [
    ("256*tan(x) --x0 0 --dx pi/50 -n 26 --type int16",
     "leave out that end with -n 25, .* holds about 4069 above"),
    ("256*tan(x) --x0 0 --x1 pi/2 -n 9 --type int16 --pin pi/2",
     "leave out that end and any --pin there, .* holds about 1287 above"),
    (f"1/x {MISSED}", "or give f a value of its own near it$"),
    # Its highest sample is on a weak pole, and its lowest on a strong one.
    ("-1/x-ln(abs(x-0.2+1e-20)) --x0 -0.3 --dx 0.1 -n 9", "x = 0; keep the")])
def test_a_strong_pole_gets_its_remedy_and_writes_no_file(command, words,
                                                          remedy):
    assert_refused(command, f"{words} -o t.h", remedy)
    assert not os.path.exists("t.h")


def test_article_still_writes_y_star_of_a_strong_pole(run_main):
    y_star = columns(run_main, f"1/x {MISSED} --article")[2]
    assert list(y_star) == lint1d(-0.3, 0.1, 7, lambda x: 1 / x)


def test_a_weak_pole_is_held_as_any_other_table(run_main):
    _, fs, held = columns(run_main, f"abs(x)^(-1/3) {MISSED}")
    assert all(fx / 2 <= y <= fx for y, fx in zip(held, fs))
    assert held[3] == pytest.approx(fs[3] / 2, 1e-4)


def test_an_entry_that_the_user_chose_for_a_pole_is_written(run_main):
    ys = columns(run_main, "'65535 if x==0 else 65535/x' --x0 0 --pin 0 "
                           "--type uint16")[2]
    assert ys[0] == 65535 and ys[-1] == pytest.approx(65535 / 20, abs=3)


def assert_beats_the_plain_table(run_main, formula, options):
    assert "Gain" in run_main(f"'{formula}' {options}")[0]
    xs, fs, ys = columns(run_main, f"'{formula}' {options}")
    ours, plain = (three_figures(formula, xs, table) for table in (ys, fs))
    assert ours[RMS] < plain[RMS] and ours[LARGEST] < plain[LARGEST]
    for end in 0, -1:
        assert abs(ys[end] - fs[end]) < plain[LARGEST]


@pytest.mark.parametrize("sign", "+-")
@pytest.mark.parametrize("curve, grid, ends", [
    ("256*tan(x)", "--x0 0 --dx pi/50 -n 26 --type int16", "that end"),
    ("256*tan(x)", "--x0 pi/2 --x1 0 -n 9 --type int16", "that end"),
    ("tan(x)", "--x0 -pi/2 --x1 pi/2", "both ends"),
    ("1/cos(x)", "--x0 pi/2 --dx -pi/16 -n 17", "both ends")])
def test_both_ways_round_a_pole_at_an_end_mend_the_table(run_main, said, curve,
                                                         grid, ends, sign):
    formula = sign + curve
    error = said(formula, grid)
    assert f"leave out {ends}" in error
    options, clamp = ways_round(error)
    assert_beats_the_plain_table(run_main, formula, f"{grid} {options}")
    assert_beats_the_plain_table(run_main, formula.replace("x", clamp), grid)


@pytest.mark.parametrize("sign", "+-")
@pytest.mark.parametrize("grid", [MISSED, "--x0 0.3 --dx -0.1 -n 7"])
def test_a_value_of_its_own_near_a_pole_mends_the_table(run_main, grid, sign):
    formula = f"{sign}(100 if abs(x) < 0.1 else 1/x^2)"
    assert_beats_the_plain_table(run_main, formula, grid)


@pytest.mark.parametrize("words", [
    "1e9*(x==0) --x0 0 --pin 0",  # a value that is meant
    "'1+1e9*(x<1e-15)' --x0 0 --x1 1",  # a step, which falls only once
    "'1+1e9*(x<1e-13)' --x0 0 --x1 1",  # and the same further out
    "'max(0,1-2.5e13*x)^2' --x0 0 --x1 1",  # it falls twice, but to 0
    "1/x --x0 1e-9 --x1 1",  # steep, but well clear of rounding
    "1/max(x,2.5e-14) --x0 0 --x1 1",  # a clamp, 22 roundings away
    "x^0.1 --x0 0 --x1 1",  # steep, but it has a limit
    f"max(-96,{PAN}) --x0 0 --x1 1",
    "'-96 if x==0 else 20*log10(x)' --x0 0 --x1 1",  # the sample falls behind
    "'(x<1e-3)-1e-6*ln(x+1e-30)' --x0 0 -n 5"])  # a step is most of the height
def test_what_does_not_fall_as_a_pole_keeps_its_figures(run_main, words):
    out, err = run_main(words)
    assert "Gain" in out and "acts as a pole" not in err


def test_rounding_beside_a_lone_value_is_no_pole(run_main):
    for shift in range(30):
        one = f"sin(x+{shift})^2+cos(x+{shift})^2"
        out, err = run_main(f"(x==0)+{one} --x0 0 --dx 0.2 -n 5")
        assert "Gain" in out and "acts as a pole" not in err


def test_a_decay_that_is_steep_beside_a_timestamps_rounding_is_no_pole(
        run_main):
    warning = warnings_for(run_main, "exp(-(x-1.7e15)) --x0 1.7e15 --dx 50")
    assert "shift x toward 0" in warning and "pole" not in warning


def test_no_pole_is_claimed_from_over_a_step_away(run_main):
    # f is smooth, but like 1/x from 32 roundings on.
    warning = warnings_for(run_main, "1/(x-1.7e15+1) --x0 1.7e15 --dx 1000")
    assert "acts as a pole" not in warning


@pytest.mark.parametrize("flag", ["", "--article"])
def test_a_wrong_value_of_f_is_not_called_a_pole(said, flag):
    message = said("(exp(x)-1-x)/x^2", f"{MISSED} {flag}")
    assert "the table is spoiled" in message and "acts as" not in message


def test_a_python_function_is_not_called_outside_a_short_table(command):
    # From the midpoint, 32768 roundings of a node reach beyond both ends.
    write("steep.py", "def f(x):\n"
                      "    if abs(x - 1e12) > 3: print('outside')\n"
                      "    return 1 / (x - 1e12 + 1e-30)")
    result = run(command, "steep.py:f --x0 1e12-3 --x1 1e12+3 -n 2")
    assert result.returncode == 0 and "outside" not in result.stderr


@pytest.mark.parametrize("sign", "+-")
@pytest.mark.parametrize("way", [1, -1])
@pytest.mark.parametrize("curve, ends, n", [
    ("tan(x*pi/180)", [0, 85.5], 20), ("tan(min(x,85.5)*pi/180)", [0, 90], 21),
    ("1/x", [0.1, 0.3], 3), ("1/max(x,500)", [0, 1e4], 21),
    (PAN, [0, 0.9375], 16), ("20*log10(cos(min(x,0.9375)*pi/2))", [0, 1], 17),
    (f"max(-96,{PAN})", [0, 1], 17)])
def test_a_shorter_range_a_clamp_or_a_floor_mends_the_table(
        run_main, curve, ends, n, way, sign):
    x0, x1 = ends[::way]
    assert_beats_the_plain_table(run_main, sign + curve,
                                 f"--x0 {x0} --x1 {x1} -n {n}")
