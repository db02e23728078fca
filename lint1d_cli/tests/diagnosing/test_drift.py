"""Tests of a 0/0 point at a multiple of pi, which no float hits exactly."""

import math

import pytest

from ..helpers import LARGEST, RMS, columns, guard_in, three_figures


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("way", [1, -1])
@pytest.mark.parametrize("curve, ends, n, point, limit", [
    ("(pi/2-x)*tan(x)", ["0", "pi/2"], 9, math.pi / 2, 1),
    ("(pi-x)/sin(x)", ["2", "pi"], 9, math.pi, 1),
    ("sin(x)/(pi-x)", ["0", "pi"], 21, math.pi, 1),
    ("sin(x)/(x+3*pi)", ["-4*pi", "-2*pi"], 17, -3 * math.pi, -1),
    ("((x-pi)/sin(x))^2", ["pi-1", "pi+1"], 12, math.pi, 1)])  # at a midpoint
def test_the_table_is_refused_and_one_paste_cures_it(
        run_main, said, curve, ends, n, point, limit, way, sign):
    formula = f"{sign}*{curve}"
    options = "--x0 {} --x1 {} -n {}".format(*ends[::way], n)
    error = said(formula, options)
    assert error.startswith("lint1d: error: ") and "pole" not in error
    guard = guard_in(error)
    assert float(guard.split()[0]) == pytest.approx(sign * limit, 1e-9)

    guarded = f"{guard} {formula}"
    assert said(guarded, options) == ""
    xs, fs, ys = columns(run_main, f"'{guarded}' {options}")
    exact = f"{sign * limit} if abs(x-{point}) < 1e-7 else {formula}"
    ours, plain = (three_figures(exact, xs, table) for table in (ys, fs))
    assert ours[RMS] < plain[RMS] / 2 and ours[LARGEST] < plain[LARGEST]
    assert all(abs(ys[end] - fs[end]) < plain[LARGEST] for end in (0, -1))


def test_a_drift_counts_as_lost_digits_so_its_value_needs_a_pin(run_main,
                                                                said):
    formula, options = "(pi-x)/sin(x)", "--x0 2 --x1 pi -n 9"
    assert "error: the table is spoiled" in said(formula, options)
    out, err = run_main(f"{formula} {options} --pin pi")
    assert "Gain" in out and guard_in(err) and "pole" not in err


@pytest.mark.parametrize("residue", [1, 1e-6, 1e-12])
def test_a_real_pole_is_no_drift(said, residue):
    error = said(f"x+{residue}/(pi-x)", "--x0 0 --x1 pi")
    assert "leave out that end" in error and not guard_in(error)
