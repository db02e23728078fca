"""Tests of a pole that a sample misses only by rounding."""

import pytest

from lint1d import lint1d

from ..helpers import (FORMATS, LARGEST, RMS, columns, is_on_holding, notes_in,
                       run, three_figures, warnings_for, write)

WARNING = ("lint1d: warning: the table's errors could not be measured: f acts "
           "as a pole within rounding of x = {}. Keep the range, or a clamp "
           "on x, further from it.\n")
MISSED = "--x0 -0.3 --dx 0.1 -n 7"  # its middle node is 5.55e-17


@pytest.mark.parametrize("form", FORMATS)
@pytest.mark.parametrize("sign", "+-")
@pytest.mark.parametrize("job, x", [
    (f"1/x {MISSED}", 0), (f"1/x^3 {MISSED} --panels 8", 0),
    (f"1/sqrt(abs(x)) {MISSED}", 0),
    ("1/x^2 --x0 -0.3 --dx 0.2 -n 4", 0),  # at a midpoint
    ("tan(x*pi/180) --x0 0 --x1 90", 90), ("tan(x*pi/180) --x0 90 --x1 0", 90),
    ("1/max(x,1e-12) --x0 0 --x1 1e4", 0)])
def test_a_hidden_pole_gets_a_warning_and_no_figures(run_main, job, x, sign,
                                                     form):
    words = f"{sign}{job} --format {form}"
    assert warnings_for(run_main, words) == WARNING.format(x)
    out, err = run_main(words)
    assert ("No errors or gain are given" in out) == (form == "report")
    assert all(map(is_on_holding, notes_in(out, err)))
    assert "rms" not in out + err


def test_the_table_is_written_as_any_other(run_main):
    y_star = columns(run_main, f"1/x {MISSED} --article")[2]
    assert list(y_star) == lint1d(-0.3, 0.1, 7, lambda x: 1 / x)
    _, fs, held = columns(run_main, f"1/x {MISSED}")
    assert held == pytest.approx(
        [-13/4, -29/6, -10, fs[3] / 2, 55/6, 29/6, 13/4])


@pytest.mark.parametrize("words", [
    "1e9*(x==0) --x0 0 --pin 0",  # a value that is meant
    "'1+1e9*(x<1e-15)' --x0 0 --x1 1",  # a step, which falls only once
    "'1+1e9*(x<1e-13)' --x0 0 --x1 1",  # and the same further out
    "'max(0,1-2.5e13*x)^2' --x0 0 --x1 1",  # it falls twice, but to 0
    "1/x --x0 1e-9 --x1 1",  # steep, but well clear of rounding
    f"ln(abs(x)) {MISSED}"])  # the manual says that this one is missed
def test_what_does_not_fall_as_a_pole_keeps_its_figures(run_main, words):
    out, err = run_main(words)
    assert "Gain" in out and "acts as a pole" not in err


def test_a_wrong_value_of_f_is_not_called_a_pole(run_main):
    warning = warnings_for(run_main, f"(exp(x)-1-x)/x^2 {MISSED}")
    assert "the table is spoiled" in warning and "acts as" not in warning


def test_a_python_function_is_not_called_outside_a_short_table(command):
    # 1024 roundings of a node reach beyond the table's other end.
    write("steep.py", "def f(x):\n"
                      "    if not 1e12 <= x <= 1e12 + 0.1: print('outside')\n"
                      "    return 1 / (x - 1e12 + 1e-30)")
    result = run(command, "steep.py:f --x0 1e12 --x1 1e12+0.1 -n 2")
    assert result.returncode == 0 and "outside" not in result.stderr


@pytest.mark.parametrize("sign", "+-")
@pytest.mark.parametrize("way", [1, -1])
@pytest.mark.parametrize("curve, ends, n", [
    ("tan(x*pi/180)", [0, 85.5], 20), ("tan(min(x,85.5)*pi/180)", [0, 90], 21),
    ("1/x", [0.1, 0.3], 3), ("1/max(x,500)", [0, 1e4], 21)])
def test_a_range_or_a_clamp_further_off_gives_a_good_table(run_main, curve,
                                                           ends, n, way, sign):
    formula, (x0, x1) = sign + curve, ends[::way]
    words = f"'{formula}' --x0 {x0} --x1 {x1} -n {n}"
    assert "Gain" in run_main(words)[0]
    xs, fs, ys = columns(run_main, words)
    ours, plain = (three_figures(formula, xs, table) for table in (ys, fs))
    assert ours[RMS] < plain[RMS] and ours[LARGEST] < plain[LARGEST]
    for end in 0, -1:
        assert abs(ys[end] - fs[end]) < plain[LARGEST]
