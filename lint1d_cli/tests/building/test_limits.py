"""Tests of --keep-shape and --pin."""

import random
import re

import pytest

from lint1d import constrain

from ...building.limits import Limits
from ..helpers import columns, is_held


@pytest.mark.parametrize("words, best", [
    ("--x0 0 -n 4 --pin 0 --pin 3", [0, 4/5, 19/5, 9]),
    ("--x0 -2 -n 5 --pin 0", [27/7, 11/14, 0, 11/14, 27/7]),
    ("--x0 0 -n 4 --keep-shape", [0, 41/52, 50/13, 459/52]),
    ("-x^2 --x0 0 -n 4 --keep-shape", [0, -41/52, -50/13, -459/52]),
    ("--x0 3 --dx -1 -n 4 --keep-shape --pin 3", [9, 19/5, 4/5, 0]),
    ("'max(x-3, 0)^2' --x0 0 -n 5 --keep-shape", [0, 0, 0, 0, 3/4])])
def test_every_format_writes_the_best_table_within_the_limits(run_main, words,
                                                              best):
    assert columns(run_main, words)[2] == pytest.approx(best, 1e-15, 1e-15)
    entries = re.findall(r"^    (.*),$", run_main(words + " --format c")[0],
                         re.MULTILINE)
    assert list(map(float, entries)) == pytest.approx(best, 1e-15, 1e-15)
    report = run_main(words)[0]
    rows = report.split("\n\n")[1].splitlines()[1:]
    shown = [float(row.split()[2]) for row in rows]
    assert shown == pytest.approx(best, abs=1e-6)
    fs = columns(run_main, words)[1]
    differences = [float(row.split()[3]) for row in rows]
    assert differences == pytest.approx([y - fx for y, fx in zip(best, fs)],
                                        abs=1e-6)


@pytest.mark.parametrize("grid", ["--x0 -20 --x1 20", "--x0 20 --x1 -20"])
def test_keep_shape_keeps_the_order_and_ends_the_note(run_main, grid):
    words = f"x+sin(x) {grid} --panels 64 --keep-shape"
    _, fs, ys = columns(run_main, words)
    assert list(ys) == sorted(ys, reverse=fs[0] > fs[-1])
    assert min(fs) <= min(ys) and max(ys) <= max(fs)
    out, err = run_main(words)
    assert out.endswith("in rms error.\n") and err == ""


def test_keep_shape_sets_no_order_where_f_turns(run_main):
    words = "sin(x) --x0 0 --dx pi/4 -n 8 --keep-shape"
    for sign in "", "-":
        _, fs, ys = columns(run_main, sign + words)
        assert (min(ys), max(ys)) == (-1, 1)
        assert ys == pytest.approx(fs, abs=0.1)


def test_the_figures_are_those_of_the_table_that_is_written(run_main):
    # 0, 4/5, 19/5, 9 is y* plus 1/6, -1/30, -1/30, 1/6.  That adds 1/180 to
    # the 1/180 of y*, against the plain table's 1/30.
    out, _ = run_main("--x0 0 -n 4 --pin 0 --pin 3")
    assert f" {1 / 90:.6g} " in out and "a factor of 3.00 in mean" in out


def test_more_panels_are_tried_within_the_same_limits(run_main):
    words = "x^3 --x0 -1 --x1 1 -n 2"
    assert "--panels 8" in run_main(words)[1]
    assert "No option that" in run_main(words + " --pin -1 --pin 1")[1]


FLAT = "'0.1*x-0.1*max(x-1, 0)+max(x-2, 0)' -n 9"  # 0.1 from x = 1 to 2


@pytest.mark.parametrize("pins", ["", "--pin 1.125 --pin 1.5 --pin 1.875"])
@pytest.mark.parametrize("grid", ["--x0 0 --x1 3", "--x0 3 --x1 0"])
def test_rounding_on_a_flat_part_does_not_lose_the_order(run_main, grid, pins):
    _, fs, ys = columns(run_main, f"{FLAT} {grid} {pins} --keep-shape")
    falls = fs[0] > fs[-1]
    assert list(fs) != sorted(fs, reverse=falls)
    assert list(ys) == sorted(ys, reverse=falls)
    if pins:
        assert ys[3:6] == pytest.approx([0.1] * 3, 1e-15)
    free = columns(run_main, f"{FLAT} {grid}")[2]
    assert list(free) != sorted(free, reverse=falls)


@pytest.mark.parametrize("sign", ["", "-"])
def test_a_long_flat_part_does_not_lose_the_order(run_main, sign):
    words = f"'{sign}(max(x, 0)+9*(x>3))' --keep-shape"
    ys = columns(run_main, words)[2]
    assert list(ys) == sorted(ys, reverse=bool(sign)) and ys[0] != ys[-1]


@pytest.mark.parametrize("sign", [1, -1])
def test_a_dip_is_judged_by_the_size_of_f_on_either_side_of_0(run_main, sign):
    words = f"'{sign}*(max(x-4.5, 0)+1e-16*(x==0))' --x0 0 -n 9 --keep-shape"
    _, fs, ys = columns(run_main, words)
    assert list(fs) != sorted(fs, reverse=sign < 0)
    assert list(ys) == sorted(ys, reverse=sign < 0)


def test_rounding_in_a_tail_does_not_lose_the_order(run_main):
    words = "log(1+exp(x))-x+0.1*x-x/10 --x0 -5 --x1 60 -n 99 --keep-shape"
    _, fs, ys = columns(run_main, words)
    assert list(fs) != sorted(fs, reverse=True)
    assert list(ys) == sorted(ys, reverse=True)


@pytest.mark.parametrize("words", [
    "'max(x-2, 0)-1e-12*(x==1)' --x0 0 -n 5",
    "'(x>1.7e9)-0.1*(x>1.7e9+2.5e-5)' --x0 1.7e9 --dx 1e-5 -n 5",
    "4*(x^-12-x^-6) --x0 0.04 --x1 3 -n 300"])
def test_a_real_dip_is_not_taken_for_rounding(run_main, words):
    _, _, ys = columns(run_main, words + " --keep-shape")
    assert list(ys) not in (sorted(ys), sorted(ys, reverse=True))


@pytest.mark.parametrize("flag", ["", "--keep-shape"])
def test_a_pin_keeps_f_at_x_as_typed(run_main, flag):
    words = f"255*(x/255)^2.2 --x0 0 --x1 255 -n 12 --pin 255 {flag}"
    xs, fs, ys = columns(run_main, words)
    assert xs[-1] < 255 and fs[-1] < 255 and ys[-1] == 255


def test_keep_shape_admits_a_pin_just_past_a_jump(run_main):
    words = "x+9*(x>=255) --x0 0 --x1 255 -n 12 --pin 255 --keep-shape"
    assert columns(run_main, words)[2][-1] == 264
    assert "leaves the range" not in run_main(words)[0]


def test_a_pin_at_which_f_fails_keeps_the_value_at_its_node(run_main):
    xs, _, ys = columns(run_main, "sin(x)/x --x0 -0.3 --dx 0.1 --pin 0")
    assert xs[3] != 0 and ys[3] == 1


@pytest.mark.parametrize("order", [None, "rising", "falling"])
def test_a_long_table_in_blocks_is_the_whole_table(monkeypatch, order):
    monkeypatch.setattr("lint1d_cli.building.limits._BLOCK", 80)
    monkeypatch.setattr("lint1d_cli.building.limits._OVERLAP", 40)
    rng = random.Random(4)
    sign = -1 if order == "falling" else 1
    for _ in range(20):
        ys = [sign * (i + rng.uniform(-2, 2)) for i in range(250)]
        ys[rng.randrange(250)] += rng.choice([0, 50, -9000, 9000])  # flat runs
        pins = {i: sign * i for i in rng.sample(range(200), rng.randrange(3))}
        limits = Limits(low=-220, high=220, order=order, pins=pins)
        assert limits.apply_in_blocks(ys) == pytest.approx(limits.apply(ys))
        limits = limits._replace(
            lows=[sign * i - rng.uniform(0, 9) for i in range(250)],
            highs=[sign * i + rng.uniform(0, 9) for i in range(250)])
        assert limits.apply_in_blocks(ys) == pytest.approx(limits.apply(ys))


def test_a_long_table_with_no_flat_run_is_never_constrained_whole(monkeypatch):
    lengths = []

    def recording_constrain(y, **limits):
        lengths.append(len(y))
        return constrain(y, **limits)
    monkeypatch.setattr("lint1d_cli.building.limits.constrain",
                        recording_constrain)
    ys = [float(i) for i in range(10_000)]
    limits = Limits(low=0.5, high=1e9, order="rising", pins={})
    assert limits.apply_in_blocks(ys)[0] == 0.5
    assert max(lengths) < len(ys) / 2 and sum(lengths) < 1.2 * len(ys)


@pytest.mark.parametrize("order, sign", [("rising", 1), ("falling", -1)])
def test_the_plain_table_gives_way_on_both_sides_of_a_pin(order, sign):
    limits = Limits(low=-9, high=9, order=order, pins={2: sign * 2})
    fs = [sign * fx for fx in (0, 3, 2, 1, 4, 10)]
    ys = limits.plain_within(fs)
    assert ys[:3] == [0, sign * 2, sign * 2]
    assert [sign * y for y in ys] == sorted(sign * y for y in ys)
    assert ys[-2:] == [sign * 4, sign * 9]


@pytest.mark.parametrize("pin", [1.125, 1.5, 1.875])
@pytest.mark.parametrize("grid", ["--x0 0 --x1 3", "--x0 3 --x1 0"])
def test_a_held_table_keeps_a_pin_that_rounding_puts_out_of_order(run_main,
                                                                  grid, pin):
    words = f"{FLAT} {grid} --pin {pin} --keep-shape"
    assert is_held(run_main, words)
    xs, fs, ys = columns(run_main, words)
    assert ys[xs.index(pin)] == fs[xs.index(pin)]
    assert list(ys) == sorted(ys, reverse=fs[0] > fs[-1])
