"""Tests of what is blamed on f."""

import re

import pytest

from .helpers import assert_refused, columns, run, write


@pytest.mark.parametrize("words, message", [
    ("exp --x0 0 --dx 355.1234567890123 -n 3", r"at x = 710\.\d+; stop"),
    ("math.log --format csv", "at x = -10.0$"),  # and at the next node too
    ("1/x", "at x = 0.0$"),  # which is no end
    ("1/x --x0 -1 -n 2", r"0\.0; clamp x .* min\(x, -0\.001\) for it$"),
    ("ln --x0 -0.5", "-0.5; start at the next node with --x0 0.5 -n 20$"),
    ("math.atan2", "2 arguments"),
    ("math.log --x0 1 --x1 0", "at x = 0.0; stop"),
    ("log(pi-x) --x0 0 --x1 pi", "at x = 3.141592653589793; stop"),
    ("asin --x0 0.1 --dx 0.9/7 -n 8", "rounded past.*--x1 prevents$"),
    ("mine:broken", "mine:broken failed: KeyError.* at x = -10.0$"),
    ("sys.exit", "SystemExit"),
    ("factorial(1e9)", "up to 100,000"), ("gcd(-1e9)", "up to 100,000"),
    ("x^0.5", "not a real number"),
    ("factorial(100000)", "too large for a float at x = -10.0$"),
    ("asin --x0 0.1 --x1 1.0000000000000002", r"at x = 1\.0+2; stop")])
def test_a_mistake_gets_one_plain_line_and_no_table(command, words, message):
    assert_refused(command, words, message)


def test_a_fault_in_the_command_is_not_blamed_on_f(run_main, monkeypatch):
    def faulty(*args, **keywords):
        raise NameError("a bug")
    monkeypatch.setattr("lint1d_cli.tables.measure_tables", faulty)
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
    ("1/x", "--x0 0 --dx -1", (-1, -20)), ("1/x", "--x0 -20", (-20, -1)),
    ("ln(x)", "--x0 1 --x1 0", (1, 0.05))])
def test_both_remedies_for_a_failure_at_an_end_give_a_table(
        command, run_main, formula, grid, kept):
    error = run(command, f"{formula} {grid}").stderr
    options, clamp = re.search("with (.*), or clamp x by writing (.*) for it",
                               error).groups()
    xs = columns(run_main, f"{formula} {grid} {options}")[0]
    assert len(xs) == 20 and (xs[0], xs[-1]) == pytest.approx(kept)

    # The clamp leaves a steep interval, which the next warning cuts off.
    words = f"'{formula.replace('x', clamp)}' {grid} --keep-shape"
    pins, = re.findall("add (.*) to cut", run_main(words)[1])
    out, err = run_main(f"{words} {pins}")
    assert "Gain" in out and err == ""
