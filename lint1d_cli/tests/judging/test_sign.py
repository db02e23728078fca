"""Tests of the notes on a table that loses f's sign, or a zero at an end."""

import pytest

from ..helpers import (BLACKMAN, FORMATS, LARGEST, RMS, columns,
                       is_on_holding, notes_in, options_in, three_figures)


def notes_for(run_main, words):
    out, err = run_main(words)
    assert "warning" not in err  # which would take the notes' place
    return [note for note in notes_in(out, err) if not is_on_holding(note)]


@pytest.mark.parametrize("form", FORMATS)
@pytest.mark.parametrize("sign, way", [(1, 1), (-1, 1), (1, -1)])
@pytest.mark.parametrize("curve, ends, options", [
    ("exp(-4000/x)", [40, 400], "-n 37"),
    ("exp(-x^2)", [0, 12], "-n 49 --pin 0"),
    ("exp(-x^2)", [0, 40], "-n 161 --pin 0")])  # which underflows to 0
def test_a_lost_sign_gets_a_note_however_small_the_entry(
        run_main, curve, ends, options, sign, way, form):
    formula, (x0, x1) = f"{sign}*{curve}", ends[::way]
    words = f"'{formula}' --x0 {x0} --x1 {x1} {options} --format {form}"
    words += " --article"
    note, = notes_for(run_main, words)
    assert "leaves the range" in note and "hardly change the rms" in note
    cured = f"{words} {options_in(note)}"
    assert notes_for(run_main, cured) == []

    xs, fs, before = columns(run_main, words)
    after = columns(run_main, cured)[2]
    assert -1e-15 < min(sign * y for y in before) < 0
    assert min(sign * y for y in after) == min(sign * fx for fx in fs)
    assert after == pytest.approx(before, 0, 1e-15)
    ours, plain = (three_figures(formula, xs, ys) for ys in (after, fs))
    assert ours[RMS] < plain[RMS] and ours[LARGEST] < plain[LARGEST]


@pytest.mark.parametrize("sign", [1, -1])
def test_rounding_that_keeps_the_sign_gets_no_note(run_main, sign):
    words = f"'{sign}*(1+exp(-x^2))' --x0 0 --x1 12 -n 49 --pin 0 --article"
    assert min(sign * y for y in columns(run_main, words)[2]) < 1
    assert notes_for(run_main, words) == []


@pytest.mark.parametrize("sign", "+-")
@pytest.mark.parametrize("grid", ["--x0 0 --dx 64", "--x0 1024 --dx -64"])
def test_a_zero_that_is_lost_at_an_end_gets_a_pin(run_main, grid, sign):
    formula = f"{sign}32767*log10(1+9*x/1024)"
    words = f"{formula} {grid} -n 17 --type int16"
    note = notes_in(*run_main(words))[-1]
    assert f"is {sign.strip('+')}264 at x = 0, where f is 0." in note

    xs, fs, ys = columns(run_main, f"{words} {options_in(note)}")
    assert ys[xs.index(0)] == 0
    ours, plain = (three_figures(formula, xs, table) for table in (ys, fs))
    assert all(ours[name] < plain[name] for name in plain)


@pytest.mark.parametrize("formula", [
    "32767*log10(1+9*x/1024)-1",  # not 0, and the entry is within 1%
    "x*(1+x/1e5)"])  # y* is -0.007, which is stored as 0
def test_an_end_that_loses_no_zero_gets_no_note(run_main, formula):
    out, err = run_main(f"{formula} --x0 0 --dx 64 -n 17 --type int16")
    assert "Gain" in out and "at x = 0" not in out + err


@pytest.mark.parametrize("sign", "+-")
@pytest.mark.parametrize("options", [
    "--x0 0 --x1 2*pi", "--x0 2*pi --x1 0", "--x0 0 --x1 2*pi --panels 64"])
def test_a_zero_that_rounding_hides_gets_a_pin_too(run_main, options, sign):
    formula = f"{sign}32767*sin(x)"
    words = f"{formula} {options} -n 65 --type int16"
    note = notes_in(*run_main(words))[-1]
    assert note.count("where f is 0") == 2 and "e-1" not in note

    xs, fs, ys = columns(run_main, f"{words} {options_in(note)}")
    assert ys[0] == ys[-1] == 0 and (fs[0], fs[-1]) != (0, 0)
    ours, plain = (three_figures(formula, xs, table) for table in (ys, fs))
    assert all(ours[name] < plain[name] for name in plain)


@pytest.mark.parametrize("sign", "+-")
@pytest.mark.parametrize("n", [129, 257, 1025])
def test_a_long_window_gets_the_note_on_its_ends(run_main, n, sign):
    formula = f"{sign}({BLACKMAN})"
    words = f"'{formula}' --x0 0 --x1 1 -n {n} --format csv"
    pins = options_in(notes_for(run_main, words)[-1])
    assert pins == "--pin 0 --pin 1"

    xs, fs, ys = columns(run_main, f"{words} {pins}")
    assert (ys[0], ys[-1]) == (fs[0], fs[-1])
    ours, plain = (three_figures(formula, xs, table) for table in (ys, fs))
    assert ours[RMS] < plain[RMS] / 2 and ours[LARGEST] < plain[LARGEST]


@pytest.mark.parametrize("words, fx", [
    ("exp(-x) --x0 0 --x1 40 -n 3 --article", "4.248354255e-18"),
    ("'1e18*(x==1)+x^2' --x0 0 --x1 2 -n 3 --article", "4")])
def test_an_end_that_is_only_small_is_not_called_0(run_main, words, fx):
    assert f"where f is {fx}. --pin" in run_main(words)[0]
