"""Tests of the stricter rule for an f of one sign, if an entry is small."""

import random
from collections import Counter

import pytest

from ..helpers import BLACKMAN, LARGEST, RMS, columns, is_held, three_figures


def shares(run_main, words):
    """Return how much of f each entry keeps."""
    _, fs, ys = columns(run_main, words)
    return [y / fx for y, fx in zip(ys, fs)]


def gain(run_main, formula, options):
    xs, fs, ys = columns(run_main, f"'{formula}' {options}")
    ours, plain = (three_figures(formula, xs, table) for table in (ys, fs))
    return (plain[RMS] / ours[RMS])**2


@pytest.mark.parametrize("limit", ["", "--keep-shape"])
@pytest.mark.parametrize("n", [13, 17, 25])
def test_a_rate_stays_positive_and_keeps_its_gain(run_main, n, limit):
    rate = "1e13*exp(-12000/x)"
    options = f"--x0 300 --x1 1500 -n {n} {limit}"
    assert all(0.5 <= share <= 1
               for share in shares(run_main, f"{rate} {options}"))
    assert min(shares(run_main, f"{rate} {options} --article")) < 0.06
    assert gain(run_main, rate, options) == pytest.approx(
        gain(run_main, rate, f"{options} --article"), 1e-3)


def test_a_density_that_starts_beside_its_zero_pays_the_price(run_main):
    density, options = "x^2*exp(-x)", "--x0 0.01 --x1 26.2 -n 65"
    assert min(shares(run_main, f"{density} {options}")) >= 0.5
    assert round(gain(run_main, density, options), 2) == 1.35
    assert round(gain(run_main, density, f"{options} --article"), 1) == 4.6


def test_a_curve_in_db_pays_most_of_its_gain(run_main):
    curve, options = "-10*log10(1+(x/1000)^2)", "--x0 20 --x1 20000 -n 33"
    xs, fs, held = columns(run_main, f"{curve} {options}")
    y_star = columns(run_main, f"{curve} {options} --article")[2]
    assert max(held) < 0 and round(max(y_star), 2) == 0.25
    assert round(gain(run_main, curve, options), 1) == 1.2
    assert round(gain(run_main, curve, f"{options} --article"), 1) == 4.4
    free, *others = (three_figures(curve, xs, ys) for ys in (y_star, held, fs))
    assert all(free[LARGEST] < other[LARGEST] for other in others)


@pytest.mark.parametrize("sign", "+-")
def test_an_exact_zero_is_no_second_sign(run_main, sign):
    words = f"{sign}x^4 --x0 0 --x1 1 -n 9"
    assert is_held(run_main, words)
    _, fs, ys = columns(run_main, words)
    assert ys[0] == 0 and all(y / fx >= 0.5 for y, fx in zip(ys[1:], fs[1:]))


@pytest.mark.parametrize("sign", "+-")
@pytest.mark.parametrize("grid, way", [("--x0 pi/2 --x1 pi", -1),
                                       ("--x0 pi --x1 pi/2", 1)])
def test_a_zero_that_rounds_to_the_other_sign_is_held_as_its_mirror_is(
        run_main, grid, way, sign):
    words = f"{sign}cos(x)^5 {grid} -n 17"
    _, fs, ys = columns(run_main, words)
    assert min(fs) < 0 < max(fs) and is_held(run_main, words)
    mirror = columns(run_main, f"{sign}cos(x)^5 --x0 0 --x1 pi/2 -n 17")[2]
    assert [-y for y in ys[::way]] == pytest.approx(mirror, 1e-12, 1e-70)


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("grid", ["--x0 0 --x1 2", "--x0 2 --x1 0"])
def test_a_held_window_starts_at_its_zero(run_main, grid, sign):
    xs, fs, ys = columns(
        run_main, f"'{sign}*({BLACKMAN} if x<=1 else 0)' {grid} -n 17")
    start = xs.index(0)
    assert ys[start] == pytest.approx(0, abs=2e-17) and sign * fs[start] < 0
    assert all(sign * (y - fx / 2) > -1e-17 for y, fx in zip(ys, fs))


@pytest.mark.parametrize("sign", [1, -1])
def test_the_well_beside_a_steep_wall_is_a_second_sign(run_main, sign):
    _, fs, ys = columns(run_main, f"{sign}*(1/x^12-1/x^6) --x0 0.01 --dx 0.5 "
                                  "-n 17")
    assert sign * fs[0] > 1e23 and -1 < sign * fs[2] < 0
    assert ys[1] / fs[1] < 1/3  # so the bound of a half does not apply


@pytest.mark.parametrize("formula", ["sin(pi*x)*exp(-5*x)",
                                     "sin(pi*x)^2*exp(-5*x)"])
def test_an_f_that_is_0_at_every_node_keeps_its_gain(run_main, formula):
    options = "--x0 0 --x1 6 -n 7"
    assert is_held(run_main, f"{formula} {options}")
    assert gain(run_main, formula, options) > 1.5


@pytest.mark.parametrize("scale, name", [(255, "uint8"), (-255, "int16")])
def test_an_entry_that_is_stored_as_half_of_f_is_not_small(run_main, scale,
                                                           name):
    bell = f"{scale}*exp(-0.5*(x/0.3)^2)"
    options = "--x0 -1 --x1 1 -n 9"
    assert is_held(run_main, f"{bell} {options}")
    words = f"{bell} {options} --type {name}"
    assert not is_held(run_main, words)
    ys = columns(run_main, words)[2]
    assert ys[0] == 0 and ys == columns(run_main, f"{words} --article")[2]


def test_a_small_entry_that_overflows_a_float_is_held(run_main):
    words = "'1e38-2e39*(0<x<1)' --x0 0 -n 4 --type float"
    assert "would store -1.59e+39 at x = 0" in run_main(words)[0]
    assert shares(run_main, words) == pytest.approx([1/2, 1, 1, 1])


def test_an_entry_that_a_limit_mends_needs_no_holding(run_main):
    words = "x^2*exp(-x) --x0 0.01 --x1 5 -n 13"
    assert is_held(run_main, words)
    for limit in "--keep-shape", "--pin 0.01":
        assert not is_held(run_main, f"{words} {limit}")
        assert min(shares(run_main, f"{words} {limit}")) > 0.9


@pytest.mark.parametrize("words", [
    "x^2 --x0 1 --x1 10 -n 5",  # it keeps 5/32 of f, but is a parabola
    "x^3 --x0 0 --x1 1 -n 11", "x^3 --x0 0 --x1 3 -n 50",  # about a half
    "sin(x)^2 --x0 0 --x1 pi -n 9",  # f ends at 1.5e-32
    "1e13*exp(-12000/x)-1 --x0 300 --x1 1500 -n 17",  # f has both signs
    "1e9*exp(-12000/x) --x0 300 --x1 1500 -n 17 --type int32",  # stored alike
    "(x-1000000.15)^2+1e-3 --x0 1e6 --dx 0.3 -n 2 --pin 1e6",  # exactly 1
    # The same, where only the bend shows what the rounding of x does to f.
    "(x-1.75)^2 --x0 1 --dx 0.3 -n 5 --pin 1 --pin 1.6 --pin 2.2",
    "(x-1000.05)^2+1e-4 --x0 1000 --dx 0.1 -n 3 --pin 1000 --pin 1000.2"])
def test_a_table_that_the_stricter_rule_excuses_is_the_articles(run_main,
                                                                words):
    assert not is_held(run_main, words)
    assert columns(run_main, words) == columns(run_main, f"{words} --article")


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("curve, grid", [
    ("sin(x)^2", "--x0 0 --x1 pi -n 9"),  # f is 0
    ("cosh(x)-1", "--x0 0.01 --x1 1 -n 9"),  # f is nearly a parabola
    ("x^3", "--x0 1 --x1 25 -n 17")])  # f is only small
def test_keep_shape_mends_a_sign_that_is_still_lost(run_main, curve, grid,
                                                    sign):
    formula = f"{sign}*({curve})"
    xs, fs, before = columns(run_main, f"{formula} {grid}")
    after = columns(run_main, f"{formula} {grid} --keep-shape")[2]
    assert sign * before[0] < 0 and after[0] == fs[0]
    assert all(sign * y >= 0 for y in after)
    ours, plain = (three_figures(formula, xs, ys) for ys in (after, fs))
    assert ours[RMS] < plain[RMS] and ours[LARGEST] < 1.01 * plain[LARGEST]


def test_a_rate_or_a_tail_keeps_a_third_of_f_at_every_node(run_main):
    rng = random.Random(1)
    seen = Counter()
    for _ in range(150):
        k = rng.uniform(3, 20)
        curve = rng.choice([f"exp(-{k}/(x+0.25))", f"exp(-3*{k}*x)",
                            f"erfc({k}*x/3)", f"cosh({k}*(2*x-1))"])
        sign, (x0, x1) = rng.choice("+-"), rng.sample([0, 1], 2)
        words = (f"'{sign}{curve}' --x0 {x0} --x1 {x1} "
                 f"-n {rng.randint(7, 30)} "
                 + rng.choice(["", "--keep-shape", "--panels 3", "--pin 1"]))
        kept = shares(run_main, words)
        assert min(kept) >= 1/3
        if min(shares(run_main, f"{words} --article")) < 1/3:
            assert min(kept) >= 1/2
            seen[sign, x0] += 1
    assert len(seen) == 4 and min(seen.values()) > 10


def test_a_parabola_is_never_held(run_main):
    rng = random.Random(2)
    small = 0
    for _ in range(200):
        n, x0 = rng.randint(2, 12), rng.choice([0, -3, 1e6])
        dx = rng.choice([1, -1, 0.1, -0.3])
        vertex = x0 + dx * rng.uniform(-1, n)
        pins = [f"--pin {x0 + i * dx}" for i in range(n) if rng.random() < 0.3]
        words = (f"'{rng.uniform(-99, 99)}*(x-{vertex})^2' --x0 {x0} "
                 f"--dx {dx} -n {n} --format c "
                 + rng.choice(["", "", "--keep-shape", "--panels 3",
                               "--type int16", " ".join(pins)]))
        assert "near f" not in "".join(run_main(words))
        kept = shares(run_main, words)
        assert kept == shares(run_main, f"{words} --article")
        small += min(kept) < 1/3
    assert small > 80
