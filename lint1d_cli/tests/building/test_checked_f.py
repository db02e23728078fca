"""Tests of what is blamed on f."""

import math
import re

import pytest

from ..helpers import (LARGEST, RMS, assert_refused, columns, run,
                       three_figures, ways_round, write)


@pytest.mark.parametrize("words, message", [
    ("exp --x0 0 --dx 355.1234567890123 -n 3", r"at x = 710\.\d+; leave"),
    ("math.log --format csv", "-10.0; leave out that end with --x0 1 -n 10,"),
    ("1/x", "at x = 0.0, but works .* VALUE if .* no cure for a pole$"),
    ("x/abs(x)", "at x = 0.0, but works .* VALUE if"),  # it has no limit
    ("cos(1/x) --x0 -1 --dx 0.25 -n 9", "write VALUE if"),
    ("1/(x-0.5)^2", r"VALUE if abs\(x - 0.5\) < "),  # which is no node
    ("sqrt(x*(x-1))", "at x = 0.5$"),  # and beside it too
    ("1/x --x0 -1 -n 2", "at x = 0.0$"),  # one node would be left
    ("sqrt(x*(5-x)) --x0 -1", "-1.0; leave out both ends, .* --x0 0 -n 6,"),
    ("sqrt((x-3)*(5-x))", "at x = -10.0$"),  # it works only off the middle
    ("sqrt(-x*x)", "at x = -10.0$"),  # and this at one node
    ("exp(x*x*x)", "failed: a part of f overflows at x = 9.0; leave"),
    ("10^(40*x)", "failed: a part of f overflows at x = 8.0; leave"),
    ("ln --x0 -0.5", "-0.5; leave out that end with --x0 0.5 -n 20, or"),
    ("-ln(x) --x0 0", "holds about 0 below x = 1$"),  # and not -0
    ("math.atan2", "2 arguments"),
    ("math.log --x0 1 --x1 0", "at x = 0.0; leave"),
    ("log(pi-x) --x0 0 --x1 pi", "at x = 3.141592653589793; leave"),
    ("asin --x0 0.1 --dx 0.9/7 -n 8", "rounded past.*--x1 prevents$"),
    ("mine:broken", "mine:broken failed: KeyError.* at x = -10.0$"),
    ("sys.exit", "SystemExit"),
    ("factorial(1e9)", "up to 100,000"), ("gcd(-1e9)", "up to 100,000"),
    ("x^0.5", "not a real number"),
    ("factorial(100000)", "too large for a float at x = -10.0$"),
    ("asin --x0 0.1 --x1 1.0000000000000002", r"at x = 1\.0+2, .* the dots$")])
def test_a_mistake_gets_one_plain_line_and_no_table(command, words, message):
    assert_refused(command, words, message)


def test_a_fault_in_the_command_is_not_blamed_on_f(run_main, monkeypatch):
    def faulty(*args, **keywords):
        raise NameError("a bug")
    monkeypatch.setattr("lint1d_cli.judging.review.sample", faulty)
    with pytest.raises(NameError, match="^a bug$"):
        run_main("sin --format csv")


@pytest.mark.parametrize("body", [
    "return 1 / 0", "return {}[x]", "raise SystemExit", "return None",
    "return float('nan')", "raise OSError('no such\\nport')"])
def test_every_failure_of_f_is_worded_alike(command, body):
    write("bad.py", f"def f(x): {body}")
    assert_refused(command, "bad:f",
                   "^lint1d: error: bad:f failed: .* at x = -10.0$")


@pytest.mark.parametrize("formula, grid, kept", [
    ("ln(x)", "--x0 0 --x1 1", (0.05, 1)), ("1/x", "--x0 0", (1, 20)),
    ("1/x", "--x0 0 --dx -1", (-1, -20)), ("-1/x", "--x0 -20", (-20, -1)),
    ("ln(x)", "--x0 1 --x1 0", (1, 0.05)),
    ("ln(x/(1023-x))", "--x0 32 --dx 32 -n 32", (32, 992)),
    ("ln(x/(1023-x))", "--x0 32 --dx 32 -n 32 --panels 64", (32, 992)),
    ("ln(x/(1023-x))", "--x0 1024 --x1 0 -n 33", (992, 32)),
    # This has a pole at x = 0.04, inside the first interval.
    ("1/(1/298.15+ln(x/(4096-x))/3435)-273.15", "--x0 0 --dx 32 -n 129",
     (32, 4064))])
def test_both_remedies_for_a_failure_at_an_end_give_a_table(
        command, run_main, formula, grid, kept):
    error = run(command, f"{formula} {grid}").stderr
    options, clamp = ways_round(error)
    xs, fs, _ = columns(run_main, f"{formula} {grid} {options}")
    assert (xs[0], xs[-1]) == pytest.approx(kept)

    words = f"'{formula.replace('x', clamp)}' {grid}"
    all_xs, _, ys = columns(run_main, words)
    held = re.findall(r"(\S+) (below|above) x = (\S+)", error)
    assert len(held) == len(all_xs) - len(xs)
    assert ("both ends" in error) == (len(held) == 2)
    for value, side, node in held:
        assert float(value) == pytest.approx(
            fs[0] if math.isclose(float(node), xs[0]) else fs[-1], 1e-3)
        end = all_xs.index(min(all_xs) if side == "below" else max(all_xs))
        assert ys[end] == pytest.approx(float(value), 0.03)


FERMI = "1/(exp((x-5)/0.002585)+1)"
PLANCK = "1.191e8/x^5/(exp(14388/(x*300))-1)"


@pytest.mark.parametrize("sign", "+-")
@pytest.mark.parametrize("way", [1, -1])
@pytest.mark.parametrize("curve, ends, n, kept", [
    # exp overflows from 709.78 on, and x^400 from x = 5.9 on.
    (FERMI, [0, 10], 1001, [0, 6.83]), (PLANCK, [0, 50], 1001, [0.1, 50]),
    ("(1+x^400)^(-1/400)", [0, 10], 21, [0, 5.5]),
    ("sqrt(1-x^2)", [0, 2], 21, [0, 1]), ("sqrt(1-x^2)", [-2, 2], 17, [-1, 1]),
    ("sqrt(x*(3-x))", [-1, 15], 17, [0, 3])])  # it works next to one end
def test_both_ways_round_a_run_of_failures_beat_the_plain_table(
        run_main, said, curve, ends, n, kept, way, sign):
    formula, (x0, x1) = sign + curve, ends[::way]
    grid = f"--x0 {x0} --x1 {x1} -n {n} --format csv"
    options, clamp = ways_round(said(formula, grid))
    clamped = re.sub(r"\bx\b", clamp, formula)
    for f, more, span in (formula, options, kept), (clamped, "", ends):
        xs, fs, ys = columns(run_main, f"'{f}' {grid} {more}")
        assert [xs[0], xs[-1]] == pytest.approx(span[::way], abs=1e-12)
        assert xs[1] - xs[0] == pytest.approx((x1 - x0) / (n - 1))
        ours, plain = (three_figures(f, xs, table) for table in (ys, fs))
        assert ours[RMS] < plain[RMS]
        assert ours[LARGEST] < 1.05 * plain[LARGEST]
        assert all(abs(ys[end] - fs[end]) < plain[LARGEST] for end in (0, -1))


def test_a_python_function_that_overflows_gets_the_ways_round(command):
    write("fermi.py", f"from math import exp\ndef f(x): return {FERMI}")
    assert_refused(command, "fermi.py:f --x0 0 --x1 10 -n 1001",
                   "a part of f overflows at x = 6.835; leave out that end "
                   r"with --x1 6.83 -n 684, or write min\(x, 6.83\) for x")


def test_a_functions_own_words_for_an_overflow_are_kept(command):
    write("adc.py", "def f(x): raise OverflowError('the ADC is saturated')")
    assert_refused(command, "adc.py:f", "failed: the ADC is saturated at x")


@pytest.mark.parametrize("pin, is_named", [(0, True), (1, False)])
def test_a_pin_is_named_if_it_must_go_with_its_end(said, pin, is_named):
    error = said("ln(x)", f"--x0 0 --pin {pin}")
    assert ("leave out that end and any --pin there," in error) == is_named
    rerun = said("ln(x)", f"{ways_round(error)[0]} --pin {pin}")
    assert ("is no node" in rerun) == is_named
