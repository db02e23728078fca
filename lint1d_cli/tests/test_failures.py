"""Tests of what is blamed on f."""

import pytest

from .helpers import assert_refused, write


@pytest.mark.parametrize("words, message", [
    ("exp --x0 0 --dx 355.1234567890123 -n 3", r"at x = 710\.\d+$"),
    ("math.log --format csv", "at x = -10.0"),
    ("math.atan2", "2 arguments"),
    ("math.log --x0 1 --x1 0", "at x = 0.0$"),
    ("log(pi-x) --x0 0 --x1 pi", "at x = 3.141592653589793$"),
    ("asin --x0 0.1 --dx 0.9/7 -n 8", "rounded past.*--x1"),
    ("mine:broken", "mine:broken failed: KeyError.* at x = -10.0$"),
    ("sys.exit", "SystemExit"),
    ("factorial(1e9)", "up to 100,000"),
    ("x^0.5", "not a real number"),
    ("factorial(100000)", "too large for a float at x = -10.0$"),
    ("asin --x0 0.1 --x1 1.0000000000000002", r"at x = 1\.0+2$")])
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
