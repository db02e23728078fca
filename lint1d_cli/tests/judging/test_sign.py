"""Tests of the notes on a table that loses f's sign."""

import pytest

from ..helpers import (FORMATS, LARGEST, RMS, columns, is_on_holding, notes_in,
                       options_in, three_figures)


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
