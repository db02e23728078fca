"""Tests of the warnings on a table's type, its shape, and f's noise."""

import re
from itertools import filterfalse

import pytest

from lint1d import lint1d, measure_tables

from ...writing.formats import FORMATS as ROWS
from ..diagnosing.zero_over_zero import DEBYE, phi
from ..helpers import (FORMATS, LOSS, assert_has_table, columns,
                       is_on_holding, notes_in, warnings_for)


@pytest.mark.parametrize("form", FORMATS)
@pytest.mark.parametrize("words, warning", [
    ("32768*sin(x) --x0 0 --x1 pi/2 --type int16", "int16.* go 1 above"),
    ("x --type uint8", "uint8, 0 to 255: they go 10 below\\."),
    ("20*x --type int8", "int8.* 72 below and 73 above"),
    ("510*(x>=255) --x0 0 --x1 255 -n 12 --pin 255 --type uint8",
     "255 above"),  # at the pin, which is just past the last node
    ("255.4*x --x0 0 --x1 1 --type uint8", None),
    ("255*sin(x) --x0 0 --x1 pi+1e-9 --type uint8", None)])
def test_samples_that_do_not_fit_get_a_warning(run_main, form, words, warning):
    err = warnings_for(run_main, f"{words} --format {form}")
    assert re.search(warning, err) if warning else "not fit" not in err


@pytest.mark.parametrize("words, warns", [
    ("sin --type int16", True), ("sin --x0 0 --dx pi/2 --type int16", True),
    ("1000+sin(x) --type int16", True), ("1e-50*sin(x) --type float", True),
    ("100*sin(x) --type int8", False), ("sin --type float", False),
    ("7*sin(x) --type int8", True), ("8.1*sin(x) --type int8", False),
    ("sin(x)-60 --type int8", True), ("5*sin(x)-60 --type int8", False),
    ("sin(x)+60 --type int8", True), ("5*sin(x)+60 --type int8", False),
    ("x -n 3 --type int8", False), ("30000+sin(x) --type int16", False),
    ("(8*x)%1 --x0 0 --x1 1 -n 5", False),  # the span is 0
    ("(8*x)%1+0.3 --x0 0 --x1 1 -n 5 --type int8", False),  # or only rounding
    ("1000*sin(x) --x0 0 --dx pi -n 3 --type int16", False)])
def test_an_f_too_small_for_its_type_is_told_to_scale(run_main, words, warns):
    out, err = run_main(words)
    assert "mean square" in out and ("much of it; scale f up" in err) == warns


@pytest.mark.parametrize("form", FORMATS)
@pytest.mark.parametrize("words, note", [
    ("sin --x0 0 --x1 pi -n 17", r"range.*, 0 to 1, by 0\.00322 above"),
    ("sin --x0 0 --x1 -pi -n 17", r"range.*, -1 to 0, by 0\.00322 below"),
    ("x+sin(x) --x0 0 --dx 2", "not monotonic"),
    ("x+sin(x) --x0 40 --dx -2", "not monotonic")])
def test_a_table_of_another_shape_than_f_gets_a_note(run_main, words, note,
                                                     form):
    out, err = run_main(f"{words} --format {form}")
    assert_has_table(run_main, words, out)
    here, elsewhere = (out, err) if ROWS[form].notes_on_stdout else (err, out)
    assert re.search(note + ".*--keep-shape", here)
    assert not re.search(note, elsewhere)
    assert all(line.startswith("lint1d: note: ") for line in err.splitlines())


@pytest.mark.parametrize("words, how_far", [
    ("x^2 --x0 0 --dx 1e-3", "1.67e-07 below"), ("-4800*x^2", "800 above"),
    ("x*abs(x) -n 3 --x0 -1", None),
    ("sin --x0 0 --x1 2*pi -n 33", "0.00322 below and 0.00322 above")])
def test_the_note_on_range_says_by_how_much(run_main, words, how_far):
    found = re.findall(r"samples, .*? by (.*?[a-z])[.,]", run_main(words)[0])
    assert found == ([how_far] if how_far else [])


@pytest.mark.parametrize("words", [
    "sin --x0 -1 --x1 1", "sin --x0 1 --x1 -1", "sin --x0 0 --x1 7"])
def test_a_table_that_turns_only_where_f_does_gets_no_note(run_main, words):
    assert "monotonic" not in "".join(run_main(words))


@pytest.mark.parametrize("formula", ["x^2+0.1", "-x^2-0.1"])
def test_the_notes_on_shape_are_of_the_entries_as_stored(run_main, formula):
    # y* is 1/6 from f, so both round to the same whole number.
    assert "leaves the range" in run_main(formula)[0]
    out, err = run_main(f"{formula} --type int8")
    assert "leaves the range" not in out and "no better" in err


def test_a_table_with_a_loss_gets_a_warning_on_its_type_and_no_more(run_main):
    out, err = run_main("65535/x --x0 1 --dx 16 -n 17 --type int16 --article")
    assert "do not fit" in err and re.search(LOSS, err)
    assert list(filterfalse(is_on_holding, notes_in(out, err))) == []


DEBYES_SERIES = "1-x^2/3+x^4/12-x^6/60 if abs(x) < 0.05 else"
PHI5 = "(exp(x)-1-x-x^2/2-x^3/6-x^4/24)/x^5"
NOISE = ("f loses its digits toward x = 0, and the figures count that noise, "
         "or a guard's flat.")


@pytest.mark.parametrize("form", FORMATS)
@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("formula, guard, series, stable, x0, dx, n", [
    (DEBYE, "1 if x == 0 else", DEBYES_SERIES, lambda x: 2 * phi(2, -x*x),
     3, -0.01, 601),
    (DEBYE, "", DEBYES_SERIES, lambda x: 2 * phi(2, -x*x), -2.999, 0.01, 601),
    ("(exp(x)-1-x-x^2/2-x^3/6)/x^4", "0.04166666 if abs(x) < 0.0017 else",
     "1/24+x/120+x^2/720+x^3/5040+x^4/40320 if abs(x) < 0.05 else",
     lambda x: phi(4, x), 0, 0.001, 1001)],
    ids=["debye", "no guard", "phi4"])
def test_noise_draws_one_message_and_its_series_gives_the_best_table(
        run_main, formula, guard, series, stable, x0, dx, n, sign, form):
    noisy, cured = (f"'{sign}*({start} {formula})' --x0 {x0} --dx {dx} "
                    f"-n {n} --format {form}" for start in (guard, series))
    out, err = run_main(noisy)
    message, = filterfalse(is_on_holding, notes_in(out, err)
                           + re.findall("warning: (.*)", err))
    assert message.startswith(f"{NOISE} Write a series for VALUE")
    assert not re.search(r"\d|--", message.removeprefix(NOISE))

    out, err = run_main(cured)
    assert "digits" not in out + err and "warning" not in err
    assert form != "report" or "Gain: a factor of 6.00" in out
    before, after = ([sign * y for y in columns(run_main, words)[2]]
                     for words in (noisy, cured))
    best = lint1d(x0, dx, n, stable)
    misses = [max(abs(y - z) for y, z in zip(ys, best))
              for ys in (before, after)]
    plain_error = max(abs(stable(x0 + i * dx) - y) for i, y in enumerate(best))
    assert misses[1] < min(misses[0], plain_error) / 5


@pytest.mark.parametrize("form, is_warning", [("report", True),
                                              ("csv", False)])
def test_noise_is_a_warning_only_if_the_table_has_a_loss(run_main, form,
                                                         is_warning):
    # The report's finer points meet more of the noise, in which y* ties.
    _, err = run_main(f"'1 if x == 0 else {DEBYE}' --x0 -3 --x1 3 -n 601 "
                      f"--format {form}")
    kind = "warning" if is_warning else "note"
    assert err.startswith(f"lint1d: {kind}: {NOISE}")


@pytest.mark.parametrize("form", FORMATS)
@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("x0, dx", [(-0.5, 1/256), (0.5, -1/256)])
def test_a_user_who_pastes_the_guard_is_told_of_a_series_for_it(
        run_main, capsys, x0, dx, sign, form):
    formula = f"{sign}*(exp(x)-1-x-x^2/2)/x^3"
    options = f"--x0 {x0} --dx {dx} -n 257 --format {form}"
    with pytest.raises(SystemExit):
        run_main(f"{formula} {options}")
    guard, = re.findall(r"write (.* else) ", capsys.readouterr().err)
    pasted = f"'{guard} {formula}' {options}"
    out, err = run_main(pasted)
    message, = notes_in(out, err) + re.findall("warning: (.*)", err)
    centre, = re.findall(r"digits toward x = (\S+),.* a series", message)

    cured = (f"'{sign}*(1/6+x/24+x^2/120+x^3/720+x^4/5040) "
             f"if abs(x-{centre}) < 0.02 else {formula}' {options}")
    out, err = run_main(cured)
    assert "digits" not in out + err and "warning" not in err
    assert form != "report" or "Gain: a factor of 6.00" in out
    _, fs, ys = columns(run_main, cured)
    plain, before, after = measure_tables(
        x0, dx, [fs, columns(run_main, pasted)[2], ys],
        lambda x: sign * phi(3, x), max_steps=12)
    assert after.mse < min(plain.mse / 5.9, before.mse)
    assert after.worst < min(0.7 * plain.worst, 1.001 * before.worst)
    assert max(abs(ys[end] - fs[end]) for end in (0, -1)) < plain.worst


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("x0, dx", [(-0.5, 3/32), (1, -3/32)])
def test_a_series_mends_a_guards_flat_and_a_wider_constant_harms(run_main, x0,
                                                                 dx, sign):
    def words(value, width):
        return (f"'{sign}*({value} if abs(x) < {width} else (exp(x)-1-x)/x^2)'"
                f" --x0 {x0} --dx {dx} -n 17")

    before, wider = words(0.5, 0.003), words(0.5, 0.03)
    cured = words("1/2+x/6+x^2/24+x^3/120", 0.03)
    assert re.search("guard's flat. Write a series .* without a series can "
                     "make the table worse", "".join(run_main(before)))
    assert "digits" not in "".join(run_main(cured))

    _, fs, ys = columns(run_main, cured)
    tables = [columns(run_main, one)[2] for one in (before, wider)]
    plain, after, before, wider = measure_tables(
        x0, dx, [fs, ys, *tables], lambda x: sign * phi(2, x), max_steps=12)
    assert after.mse < min(plain.mse / 5.9, 1.001 * before.mse)
    assert after.worst < min(0.7 * plain.worst, 1.001 * before.worst)
    assert max(abs(ys[end] - fs[end]) for end in (0, -1)) < plain.worst
    assert wider.mse > 1.05 * before.mse and wider.worst > before.worst


@pytest.mark.parametrize("words", [
    # The largest error is at the guard's centre, where its value is right.
    "'0.5 if abs(x) < 0.003 else (1-cos(x))/x^2' --x0 -0.1 --x1 1 -n 100 "
    "--format csv",
    # It is at a jump or a peak, which is near the point but is no noise.
    f"'(1 if abs(x) < 0.01 else {DEBYE})+0.01*(abs(x-0.01) < 0.002)' "
    "--x0 -0.2 --x1 3 -n 20 --format csv",
    "'(24 if abs(x) < 0.001 else x^4/(cos(x)-1+x^2/2))"
    "+0.1*exp(-((x-0.03)/0.001)^2)' --x0 -1 --x1 1 -n 16"],
    ids=["centre", "jump", "peak"])
def test_a_real_error_by_a_guard_is_not_called_noise(run_main, words):
    text = "".join(run_main(words))
    assert "digits" not in text and " would " in text


@pytest.mark.parametrize("formula, grid", [
    ("(x^2+2*cos(x)-2)/x^4+x/3", "--x0 -0.3 --x1 0.5 -n 16"),
    (f"1/120 if abs(x) < 0.001 else {PHI5}", "--x0 -0.2 --x1 1 -n 16"),
    (f"1/120 if abs(x) < 1e-6 else {PHI5}", "--x0 -0.3 --x1 0.5 -n 9")])
def test_noise_is_found_though_it_falls_in_line_at_one_distance(
        run_main, formula, grid):
    # For each of _HOPS, one of these jobs shows no scatter at that hop.
    assert NOISE in run_main(f"'{formula}' {grid} --format csv")[1]


@pytest.mark.parametrize("words, zero", [
    ("-sqrt(x) --x0 0 --x1 1 -n 5", "samples, -1 to 0,"),
    ("-sqrt(x) --x0 0 --x1 1 -n 5", "at x = 0, where f is 0. --pin 0 "),
    ("sqrt(-x) --x0 -0 --dx -0.25 -n 5", "at x = 0, where f is 0. --pin 0 "),
    ("'-(0 if x == 0 else 2+x)' --x0 0", "f is 0 at x = 0.0,")])
def test_a_message_has_no_minus_zero_but_the_csv_keeps_it(run_main, words,
                                                          zero):
    out, err = run_main(f"{words} --format csv")
    assert zero in err and not re.search(r"-0(?!\.?\d)", err)
    assert "-0.0," in out
