"""Tests of the notes on a table that loses f's sign, or its dead zone."""

import re

import pytest

from ..helpers import (FORMATS, LARGEST, RMS, columns, notes_in, options_in,
                       three_figures)


def notes_for(run_main, words):
    out, err = run_main(words)
    assert "warning" not in err  # which would take the notes' place
    return notes_in(out, err)


# f's sign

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
    words = f"'{sign}*(1+exp(-x^2))' --x0 0 --x1 12 -n 49 --pin 0"
    assert min(sign * y for y in columns(run_main, words)[2]) < 1
    assert notes_for(run_main, words) == []


# A dead zone

MOTOR = ("'0 if x<=96 else 6000*((x-96)/928)^0.6' --x0 0 --dx 32 -n 33 "
         "--type uint16")
BOTH_SIDES = ("'copysign(max(0, abs(x)-128)^0.6, x)' --x0 -1024 --dx 32 -n 65 "
              "--keep-shape")


@pytest.mark.parametrize("form", FORMATS)
def test_a_leak_is_named_and_its_pin_seals_the_zone(run_main, form):
    words = f"{MOTOR} --keep-shape --format {form}"
    note, = notes_for(run_main, words)
    assert note.startswith("y* is 49 at x = 96, in a dead zone of f. --pin 96 "
                           "would take the rms error from")
    assert columns(run_main, words)[2][3] == 49
    assert columns(run_main, f"{words} --pin 96")[2][:4] == (0, 0, 0, 0)
    assert notes_for(run_main, f"{words} --pin 96") == []


def test_a_note_on_shape_takes_the_place_of_one_on_a_dead_zone(run_main):
    words = "'max(0, abs(x)-128)^0.6' --x0 -1024 --dx 32 -n 65"
    assert any(columns(run_main, words)[2][28:37])
    notes = " ".join(notes_for(run_main, words))
    assert "--keep-shape" in notes and "dead zone" not in notes


@pytest.mark.parametrize("words, pins", [
    (BOTH_SIDES, "--pin -128 --pin 128"),
    (f"{BOTH_SIDES} --pin 128", "--pin -128"),
    (f"{MOTOR} --keep-shape --panels 3", "--pin 96"),
    (f"{MOTOR} --keep-shape --x0 1024 --dx -32", "--pin 96"),
    ("'max(0, abs(x%16-8)-2)^0.6' --x0 0 -n 33 --keep-shape",
     "--pin 6 --pin 10 --pin 22 --pin 26"),
    # f is 1e-16 at this edge, which is 0 but for rounding.
    ("'sin(2*max(0, x-0.3))' --x0 0 --dx 0.1 -n 11 --keep-shape",
     "--pin 0.30000000000000004")])
def test_the_pins_are_the_free_edges_inside_the_table(run_main, words, pins):
    note, = [one for one in notes_for(run_main, words) if "dead zone" in one]
    assert options_in(note) == pins
    assert "dead zone" not in "".join(run_main(f"{words} {pins}"))
    _, fs, ys = columns(run_main, f"{words} {pins}")
    assert max(abs(y) for y, fx in zip(ys, fs) if abs(fx) < 1e-15) < 1e-15


def test_many_zones_get_the_worst_entry_and_no_list_of_pins(run_main):
    words = "'max(0, sin(x))' --x0 0 --x1 200 -n 1000 --keep-shape"
    note, = [one for one in notes_for(run_main, words) if "dead zone" in one]
    named = re.fullmatch(r"y\* is (\S+) at x = (\S+), in a dead zone of f\.",
                         note).groups()
    worst = max((y, x) for x, fx, y in zip(*columns(run_main, words))
                if fx == 0 and x > 0)  # 0 is a single node, and no zone
    assert tuple(map(float, named)) == pytest.approx(worst)


@pytest.mark.parametrize("words", [
    # A tail that underflows, with a swing that outlasts it.
    "x*exp(-x^2) --x0 -40 --x1 40 -n 61 --panels 8",
    "(x^2-x)*(x-5) --x0 -2 -n 9",  # two roots, with f not 0 between them
    "x+x^2/4 --x0 -1 -n 7"])  # a single node
def test_other_zeros_of_f_are_no_dead_zone(run_main, words):
    words += " --keep-shape"
    _, fs, ys = columns(run_main, words)
    assert max(abs(y) for y, fx in zip(ys, fs) if fx == 0) > 1e-13
    assert "dead zone" not in " ".join(notes_for(run_main, words))


def test_a_pinned_value_at_a_zones_edge_is_no_leak(run_main):
    # The last node falls short of 255, where f is still 0.
    words = ("'max(0, 100-x)^2+(x>=255)' --x0 0 --x1 255 -n 12 --pin 255 "
             "--keep-shape")
    _, fs, ys = columns(run_main, words)
    assert (fs[-1], ys[-1]) == (0, 1)
    assert "x = 255, in a dead" not in " ".join(notes_for(run_main, words))


def test_no_pin_is_offered_again(run_main):
    # The pin holds f(255), which is not the 0 at its node.
    words = ("'(100-x)*min(x-50, 30)*(x<100)+(x>=255)' --x0 0 --x1 255 "
             "-n 12 --pin 255 --pin 1275/11 --keep-shape")
    note, = [one for one in notes_for(run_main, words) if "dead zone" in one]
    assert note.endswith("in a dead zone of f.")


def test_rounding_inside_a_sealed_zone_is_no_leak(run_main):
    words = ("'copysign(max(0, abs(x)-4)^2, x)' --x0 -32 -n 65 --pin -4 "
             "--pin 4 --pin -32 --pin 32")
    assert 0 < max(map(abs, columns(run_main, words)[2][28:37])) < 1e-15
    assert notes_for(run_main, words) == []


def test_an_edge_that_rounding_hides_can_be_pinned_as_the_manual_says(
        run_main):
    words = "'max(0, x-0.3)^0.6' --x0 0 --dx 0.1 -n 11 --keep-shape"
    assert columns(run_main, words)[2][3] > 0.001
    assert "dead zone" not in " ".join(notes_for(run_main, words))
    assert columns(run_main, f"{words} --pin 0.3")[2][:4] == (0, 0, 0, 0)
