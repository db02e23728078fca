"""Tests of the warning on a pole or a peak that lies between the samples."""

import math
import re

import pytest

from ..helpers import (FORMATS, LARGEST, RMS, columns, three_figures,
                       warnings_for)

WARNING = (r"warning: f reaches (\S+) at x = (\S+), far beyond the table\. "
           r"That is a pole or a narrow peak\. Keep a pole out of the range, "
           r"and give a peak a step shorter than its width\.")
PEAK = "{}*exp(-((x-0.27)/0.03)^2)"  # 0.05 wide, at half height


@pytest.mark.parametrize("form", ["csv", "c"])
@pytest.mark.parametrize("grid", ["--x0 0 --x1 3", "--x0 3 --x1 0"])
@pytest.mark.parametrize("sign", "+-")
def test_a_pole_between_nodes_is_named(run_main, sign, grid, form):
    warning = warnings_for(run_main,
                           f"{sign}tan(x) {grid} -n 65 --format {form}")
    (value, x), = re.findall(WARNING, warning)
    assert abs(float(value)) > 1e4 and float(x) == pytest.approx(math.pi / 2)


@pytest.mark.parametrize("form", FORMATS)
@pytest.mark.parametrize("height, warns", [(9, False), (12, True),
                                           (-12, True)])
def test_a_peak_must_be_ten_times_the_span(run_main, height, warns, form):
    words = f"100+x+{PEAK.format(height)} --x0 0 --x1 1 -n 2 --format {form}"
    found = re.findall(WARNING, warnings_for(run_main, words))
    assert len(found) == warns
    for value, x in found:
        assert float(value) == pytest.approx(100.27 + height, abs=0.5)
        assert float(x) == pytest.approx(0.27, abs=0.01)


@pytest.mark.parametrize("words, other", [
    ("tan(x) --x0 0 --x1 3 -n 65", "the figures leave out"),
    ("1000*tan(x) --x0 0 --x1 3 -n 65 --type int8 --format c", "do not fit"),
    ("'1 if abs(x) < 1e-9 else 2*(1-cos(x))/x^2' --x0 -1e-5 --x1 2e-5 -n 2",
     "loses its digits"),
    ("0.4+x/1e6 --type int8", "scale f up"),  # the error is only rounding
    ("'1e9 if x==0 else x' --x0 -0.3 --dx 0.1 -n 7 --pin 0", "rms error")])
def test_no_peak_is_named_where_the_error_has_another_message(run_main, words,
                                                              other):
    text = "".join(run_main(words))
    assert other in text and "f reaches" not in text


@pytest.mark.parametrize("sign", "+-")
@pytest.mark.parametrize("curve, before, after", [
    ("tan(x)", "--x0 0 --x1 3 -n 65", "--x0 0 --x1 1.5 -n 65"),
    (f"(x+{PEAK.format(50)})", "--x0 1 --x1 0 -n 2", "--x0 1 --x1 0 -n 41"),
    ("((8*x)%1)", "--x0 0 --x1 1 -n 5", "--x0 0 --x1 1 -n 60")])
def test_the_advice_gives_a_table_that_beats_the_plain_one(run_main, curve,
                                                           before, after,
                                                           sign):
    formula = sign + curve
    old, new = (f"'{formula}' {grid} --format csv" for grid in (before, after))
    assert re.search(WARNING, warnings_for(run_main, old))
    assert "f reaches" not in warnings_for(run_main, new)
    old_xs, _, old_ys = columns(run_main, old)
    xs, fs, ys = columns(run_main, new)
    first, ours, plain = (three_figures(formula, *table) for table in
                          [(old_xs, old_ys), (xs, ys), (xs, fs)])
    assert ours[RMS] < plain[RMS] < first[RMS]
    assert ours[LARGEST] < min(plain[LARGEST], first[LARGEST])
    assert all(abs(ys[end] - fs[end]) < plain[LARGEST] for end in (0, -1))
