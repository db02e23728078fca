"""Tests of what is blamed on f."""

import math
import re

import pytest

from ..helpers import assert_refused, columns, run, write


@pytest.mark.parametrize("words, message", [
    ("exp --x0 0 --dx 355.1234567890123 -n 3", r"at x = 710\.\d+; leave"),
    ("math.log --format csv", "at x = -10.0$"),  # and at the next node too
    ("1/x", "at x = 0.0, but works .* VALUE if .* no cure for a pole$"),
    ("x/abs(x)", "at x = 0.0, but works .* VALUE if"),  # it has no limit
    ("cos(1/x) --x0 -1 --dx 0.25 -n 9", "write VALUE if"),
    ("1/(x-0.5)^2", r"VALUE if abs\(x - 0.5\) < "),  # which is no node
    ("sqrt(x*(x-1))", "at x = 0.5$"),  # and beside it too
    ("1/x --x0 -1 -n 2", "at x = 0.0$"),  # one node would be left
    ("sqrt(x*(5-x)) --x0 -1", "at x = -1.0$"),  # the far end has no remedy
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
    options, clamp = re.search("with (.*), or write (.*) for x,",
                               error).groups()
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
