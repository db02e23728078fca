"""Tests of the commands and the C code that the docs show."""

import doctest
import math
import re
import shlex
from pathlib import Path

import pytest

from lint1d import interpolate

from ..building.storage import TYPES
from .helpers import (INNER, LARGEST, RMS, ROOT, columns, is_held, needs_cc,
                      options_in, run, run_c, three_figures, warnings_for,
                      write)

PAGES = {path.name: path.read_text(encoding="utf-8")
         for path in [ROOT / "README.rst", *ROOT.glob("docs/*.rst")]}


def test_the_commands_in_the_docs_run(command):
    source, name = re.search(r'echo "(.*)" > (.*)',
                             PAGES["README.rst"]).groups()
    Path(name).write_text(source)
    lines = re.findall(r"^ +python3 lint1d\.py(.*?)(?: -o \S+)?$",
                       "".join(PAGES.values()), re.MULTILINE)
    assert len(lines) > 1
    for words in lines:
        result = run(command, words)
        assert result.returncode == 0
        assert re.search(r"^(Gain: |x,f,y_star\n-?\d|};)", result.stdout,
                         re.MULTILINE)


def c_function(name):
    return re.search(rf"static \w+ {name}\(.*?\n    }}", PAGES["recipes.rst"],
                     re.DOTALL)[0]


def look_up(function, xs):
    """Return what a C function gives for each x, with the table in table.h."""
    name = re.search(r"(\w+)\(", function)[1]
    calls = "".join(f'printf("%.17g ", (double){name}({x}));\n' for x in xs)
    return list(map(float, run_c(
        '#include <math.h>\n#include <stdio.h>\n#include "table.h"\n'
        f"{function}\nint main(void) {{ {calls} }}\n")))


@needs_cc
@pytest.mark.parametrize("other_type", ["", "--type float", "--type double"])
def test_the_readmes_table_is_looked_up_by_the_recipe(command, other_type):
    words, = re.findall(r"lint1d\.py(.*-o table\.h)", PAGES["README.rst"])
    result = run(command, f"{words} {other_type}")
    assert (result.returncode, result.stdout, result.stderr) == (0, "", "")
    found = look_up(c_function("lookup"), ["-1e30", "NAN", 0.3, 1, "1e30"])
    assert found == pytest.approx(
        [0, 0, 32768 * math.log2(1.3), 32768, 32768], abs=4)


@needs_cc
@pytest.mark.parametrize("entry_type", TYPES, ids=lambda row: row.name)
def test_the_c_lookup_runs_in_order_from_each_entry_to_the_next(
        tmp_path, monkeypatch, entry_type):
    monkeypatch.chdir(tmp_path)
    largest = 3.4e38 if entry_type.name == "float" else 1.7e308
    ys = entry_type.store_all([255, 255, 0.1, 0.1, -100, -100, largest,
                               largest, -largest, largest, 7, 0])
    write("table.h", f"""#include <stdint.h>
        static const double table_x0 = 0, table_dx = 1;
        static const int table_n = {len(ys)};
        static const {entry_type.c_name} table[] = {{
            {", ".join(map(entry_type.c_literal, ys))}}};\n""")
    xs = [k / 100 for k in range(100 * (len(ys) - 1) + 1)]
    found = look_up(c_function("lookup"), xs)
    for i, (left, right) in enumerate(zip(ys, ys[1:])):
        us = found[100 * i:100 * (i + 1) + 1]
        assert (us[0], us[-1]) == (left, right)
        assert us == sorted(us, reverse=left > right)
        assert us[50] == pytest.approx(left/2 + right/2)


@needs_cc
def test_with_a_32_bit_double_only_the_fixed_point_lookup_is_exact(command):
    entry = 2**24 + 1
    run(command, f"{entry} --x0 0 --dx 64 --type int32 --format c -o table.h")
    narrow = c_function("lookup").replace("double", "float")
    write("main.c", f'#include "table.h"\n{narrow}\n'
                    f"int main(void) {{ return (long)lookup(64) - {entry}; }}")
    assert run(["cc"], "main.c -o main").returncode == 0
    assert run([str(Path("main").resolve())]).returncode != 0
    wide = c_function("lookup_fixed").replace("(int32_t)", "(int64_t)")
    wide = wide.replace(" int32_t", " int64_t")
    assert look_up(wide, [64, 100]) == [entry, entry]


@needs_cc
@pytest.mark.parametrize("name, line, compiles", [
    ("table", "double copy[sizeof table / sizeof table[0]];", True),
    ("table", "double copy[table_n];", False),
    ("table", '#include "table.h"', False),
    ("gamma", "", True), ("gamma", "#include <math.h>", False)])
def test_the_header_compiles_as_the_manual_says(command, name, line, compiles):
    run(command, f"sin --format c --name {name} -o table.h")
    write("main.c", f'#include "table.h"\n{line}\n')
    result = run(["cc"], "-pedantic-errors -c main.c")
    assert (result.returncode == 0) == compiles


def lookup_errors(command, function, formula, shift):
    """Return a fixed-point lookup's error at each whole x from 0 to 1024."""
    run(command, f"{formula}+{shift} --x0 0 --dx 64 -n 17 --type int16 "
                 "--format c -o table.h")
    return [found - eval(formula, {"log2": math.log2, "x": x})
            for x, found in enumerate(look_up(function, range(1025)))]


@needs_cc
def test_the_fixed_point_recipe_rounds(command):
    function = c_function("lookup_fixed")
    errors = lookup_errors(command, function, "1000*log2(1+x/1024)", 0)
    assert abs(sum(errors) / 1025) < 0.1
    assert look_up(function, [1024, 4000000000]) == [1000, 1000]


def rows_of(heading):
    """Return the rows of the table in a recipe."""
    recipe = PAGES["recipes.rst"].split(f"{heading}\n---")[1]
    return re.split(r"^=[= ]+\n", recipe, flags=re.MULTILINE)[2].splitlines()


@needs_cc
def test_the_figures_for_lookups_that_truncate_are_true(command):
    rounding = c_function("lookup_fixed")
    for row in rows_of("A lookup that truncates"):
        formula, result = re.findall("``(.*?)``", row)
        function = re.sub(r"return \(sum.*", "int32_t a = table[i], b = "
                          "table[i + 1]; (void)a, (void)b, (void)sum; "
                          f"return {result};", rounding)
        found = []
        for shift in 0, 0.49, -0.49:
            errors = lookup_errors(command, function, formula, shift)
            found.append(f"{math.hypot(*errors) / math.sqrt(1025):.2f}")
        assert found == row.split()[-3:]


@pytest.mark.parametrize("shift, last", [(0.5, 1024), (0.49, 1023),
                                         (-0.5, 1022), (-0.49, 1023)])
def test_a_shift_of_under_a_half_keeps_a_pin(run_main, shift, last):
    words = f"1023*x^2+{shift} --x0 0 --x1 1 --pin 1 --type int16"
    assert columns(run_main, words)[2][-1] == last


def test_a_periodic_table_needs_its_ends_pinned(run_main):
    words = "0.49-30000*sin(x) --x0 0 --x1 2*pi -n 17 --type int16"
    ys = columns(run_main, words)[2]
    assert ys[0] != ys[-1]
    ys = columns(run_main, f"{words} --pin 0 --pin 2*pi")[2]
    assert ys[0] == ys[-1] == 0


def test_slopes_that_are_rounded_toward_zero_do_not_wrap(run_main):
    ys = columns(run_main, "65535*sin(pi*x/2048) --x0 0 --dx 256 -n 5 "
                           "--type uint16 --keep-shape")[2]

    def highest(whole):
        return max(a + whole((b - a) / 256) * 255 for a, b in zip(ys, ys[1:]))
    assert highest(math.trunc) <= 65535 < highest(round)


def test_the_thermistors_figures_are_true(run_main):
    def tenths(x):
        return 10 / (1/298.15 + math.log(x / (4096 - x)) / 3435) - 2731.5
    codes = [x for x in range(1, 4096) if -200 <= tenths(x) <= 800]
    recipe = " ".join(PAGES["recipes.rst"].split())
    words, = re.findall(r'py ("10/.*?) --format c -o ntc', recipe)
    assert warnings_for(run_main, f"{words} --format c") == ""

    _, fs, ys = columns(run_main, words)
    for table, words in (ys, "error is"), (map(round, fs), "plain table's"):
        table = list(table)
        errors = [interpolate(0, 256, table, x) - tenths(x) for x in codes]
        rms = math.hypot(*errors) / math.sqrt(len(codes)) / 10
        assert f"{words} {rms:.2g} °C" in recipe
    assert f"about {ys[0] / 10:.0f} °C and −{-ys[-1] / 10:.0f} °C" in recipe
    assert tenths(0.04) < -2731.5 < 0 < tenths(0.041)


def command_with(page, text):
    """Return the words of the page's one command that holds this text."""
    words, = [line for line in re.findall(r"lint1d\.py (.*)", PAGES[page])
              if text in line]
    return words


def test_the_manuals_wall_is_spoiled_as_it_says(run_main):
    words = command_with("command.rst", "x^13")
    _, fs, ys = columns(run_main, f"{words} --article")
    y, fx = f"{round(-ys[3], -1):.0f}", f"{fs[3]:.0f}"
    assert f"store −{y} for a force of {fx}:" in PAGES["command.rst"]
    assert f"store -{y} at x = 0.8, where f is {fx}." in run_main(words)[0]


def test_a_small_f_loses_its_sign_as_the_manual_says(run_main):
    words, stored = re.search(r"``(.*)`` stores −(\S+) for 1\.",
                              PAGES["command.rst"]).groups()
    _, fs, ys = columns(run_main, words)
    assert (fs[0], round(ys[0], 2)) == (1, -float(stored))


def test_keep_shape_keeps_no_sign_of_an_f_that_has_two(run_main):
    _, fs, ys = columns(run_main, "1e13*exp(-12000/x)-0.001 --x0 300 "
                                  "--x1 1500 -n 17 --keep-shape")
    assert ys[1] == fs[0] < 0 < fs[1]


def test_tables_that_must_sum_to_1_do_so_only_with_article(run_main):
    curves = re.search(r"sum to 1, such as (.*?) on 0\.\.1",
                       PAGES["command.rst"], re.DOTALL)[1].split("``")[1::2]

    def furthest_from_1(flag):
        tables = [columns(run_main, f"'{curve}' --x0 0 --x1 1 {flag}")[2]
                  for curve in curves]
        return max(abs(sum(ys) - 1) for ys in zip(*tables))
    assert furthest_from_1("--article") < 1e-14 < 1e-4 < furthest_from_1("")


def test_the_articles_tail_is_held_between_half_of_f_and_f(run_main):
    _, fs, ys = columns(run_main, "exp(-x) --x0 0 --x1 30 -n 17")
    assert all(fx / 2 <= y <= fx for y, fx in zip(ys, fs))


def recipe_for_holding():
    recipe, names = PAGES["recipes.rst"].split("Holding a table\n---")[1], {}
    for example in doctest.DocTestParser().get_examples(recipe)[:3]:
        exec(example.source, names)
    return names["held"]


@pytest.mark.parametrize("sign", "+-")
@pytest.mark.parametrize("way", [1, -1])
@pytest.mark.parametrize("curve, ends, n", [
    ("24*(2/x**13-1/x**7)", [0.5, 3], 26),
    ("1e9*exp(-15000/x)", [300, 2500], 23), ("exp(-x)", [0, 60], 13),
    ("max(0, abs(x)-0.2)**0.6", [-1, 1], 11), ("x*x+(x>0.57)", [0, 1], 11)])
def test_the_recipe_holds_a_table_as_the_command_does(run_main, curve, ends, n,
                                                      way, sign):
    formula, (x0, x1) = f"{sign}({curve})", ends[::way]
    dx = (x1 - x0) / (n - 1)
    words = f"'{formula}' --x0 {x0} --dx {dx} -n {n}"
    assert "held near f" in run_main(words)[0]
    f = eval(f"lambda x: {formula}", {"exp": math.exp})
    ys = recipe_for_holding()(x0, dx, n, f)
    assert ys == pytest.approx(columns(run_main, words)[2], 1e-12, 0)


@pytest.mark.parametrize("sign", "+-")
@pytest.mark.parametrize("way", [1, -1])
@pytest.mark.parametrize("curve, ends", [
    ("30000*tanh(3*x if x > 0 else x)", [-1, 1]),  # a waveshaper
    ("30000*tanh(3*x)", [0, 2])])  # half of an odd function
def test_a_value_is_exact_only_with_the_pin_of_the_manual(
        run_main, curve, ends, way, sign):
    formula, (x0, x1) = f"{sign}({curve})", ends[::way]
    words = f"'{formula}' --x0 {x0} --x1 {x1} -n 17 --type int16 --keep-shape"
    xs, fs, ys = columns(run_main, f"{words} --pin 0")
    zero = xs.index(0)
    assert ys[zero] == 0 != columns(run_main, words)[2][zero]
    ours, plain = (three_figures(formula, xs, one) for one in (ys, fs))
    assert ours[RMS] < plain[RMS] and ours[LARGEST] < 1.001 * plain[LARGEST]


def test_the_manuals_guard_keeps_a_floor_that_the_clamp_discards(run_main):
    floored = "max(-60, 20*log10(max(x, 1e-9)))"
    xs, fs, ys = columns(run_main, command_with("command.rst", "-60 if"))
    clamped = columns(run_main, "'max(-60, 20*log10(max(x, 0.05)))' "
                                "--x0 0 --x1 1")[2]
    assert fs[0] == -60 and ys[0] < -50 < -30 < clamped[0]
    ours, *others = (three_figures(floored, xs, table)
                     for table in (ys, fs, clamped))
    for name in RMS, LARGEST:
        assert all(ours[name] < other[name] for other in others)


def test_the_guard_for_a_floor_draws_the_warning_that_the_manual_says(
        run_main):
    words = command_with("command.rst", "-60 if")
    pin = options_in(warnings_for(run_main, words))
    assert f"offers ``{pin}``" in PAGES["command.rst"]
    assert warnings_for(run_main, f"{words} {pin}") == ""
    xs, fs, free = columns(run_main, words)
    pinned = columns(run_main, f"{words} {pin}")[2]
    plain, before, after = (three_figures(shlex.split(words)[0], xs, ys)
                            for ys in (fs, free, pinned))
    assert after[INNER] < plain[INNER] < before[INNER]
    assert before[LARGEST] < after[LARGEST] < plain[LARGEST]
    assert after[RMS] < plain[RMS] and pinned[0] < -45


def test_a_wrapped_angle_stores_what_the_recipe_says(run_main):
    words, stored, x = re.search(r"``(.*)`` stores (\d+) for (\d+)",
                                 PAGES["recipes.rst"]).groups()
    _, fs, ys = columns(run_main, words)
    assert round(ys[fs.index(int(x))]) == int(stored)


def test_a_limit_that_is_known_beats_the_estimate(run_main, command):
    grid = "--x0 0 --x1 4 -n 17"
    error = run(command, f"erf(1/x) {grid}").stderr
    estimate, test = re.search(r"write (\S+) (if .* else)", error).groups()
    assert f"can be given {estimate} for 1" in PAGES["command.rst"]
    estimated, known = (
        columns(run_main, f"'{value} {test} erf(1/x)' {grid}")[2]
        for value in (estimate, 1))
    assert abs(known[0] - 1) < abs(estimated[0] - 1)


def job_with(text):
    """Return the words of the one job in the command's prose with the text."""
    words, = [job for job in re.findall(r'``(".*?)``', PAGES["command.rst"])
              if text in job]
    return words


def test_rounding_to_the_type_can_take_more_than_half_of_f(run_main):
    words = job_with("255*exp")
    _, fs, ys = columns(run_main, words)
    assert is_held(run_main, words)
    assert f"stores {ys[2]:.0f} for {fs[2]:.2f}." in PAGES["command.rst"]


def test_the_recipe_keeps_less_than_the_command_beside_a_rounded_zero(
        run_main):
    def f(x):
        return math.cos(x)**5
    ys = recipe_for_holding()(math.pi / 2, math.pi / 32, 17, f)
    _, fs, held = columns(run_main, "cos(x)^5 --x0 pi/2 --dx pi/32 -n 17")
    assert fs[0] > 0 > fs[1] and ys[1] / fs[1] < 0.5 <= held[1] / fs[1]


def test_the_warning_on_accuracy_excuses_rounding(run_main):
    words = job_with("^2.8")
    xs, fs, ys = columns(run_main, words)
    ours, plain = (three_figures(shlex.split(words)[0], xs, table)[LARGEST]
                   for table in (ys, list(map(round, fs))))
    assert f"error {ours / plain - 1:.0%} higher" in PAGES["command.rst"]
    assert warnings_for(run_main, words) == ""


@pytest.mark.parametrize("sign", "+-")
@pytest.mark.parametrize("grid", ["--x0 0 --x1 1", "--x0 1 --x1 0"])
def test_a_corner_on_a_node_gives_the_gain_back(run_main, grid, sign):
    formula = sign + shlex.split(job_with("4*x^2"))[0]
    figures = []
    for n in 20, 21:
        xs, fs, ys = columns(run_main, f"'{formula}' {grid} -n {n}")
        ours, plain = (three_figures(formula, xs, one) for one in (ys, fs))
        gain = (plain[RMS] / ours[RMS])**2
        assert f"a gain of {gain:.2f}" in PAGES["command.rst"]
        figures.append(ours)
    between, on_a_node = figures
    assert all(on_a_node[name] < between[name] / 10 for name in (RMS, LARGEST))
    assert all(abs(ys[end] - fs[end]) < plain[LARGEST] for end in (0, -1))


def test_the_manuals_floor_mends_the_lookup_beside_a_pole(run_main):
    floored = command_with("command.rst", "max(-96")
    bare = re.sub(r'max\(-96, (.*)\)"', r'\1"', floored)
    assert "acts as a pole" in warnings_for(run_main, bare)
    assert warnings_for(run_main, floored) == ""
    f = 20 * math.log10(math.cos(0.97 * math.pi / 2))
    before, after = (interpolate(0, 1/16, columns(run_main, words)[2], 0.97)
                     for words in (bare, floored))
    assert abs(after - f) < abs(before - f) / 4


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("grid", ["", "--x0 pi/2 --x1 0", "-n 26"])
def test_the_manuals_guard_and_pin_saturate_a_tangent(run_main, grid, sign):
    curve, *options = shlex.split(command_with("command.rst", "32767 if"))
    formula = f"{sign}*({curve})"
    words = f"'{formula}' {' '.join(options)} {grid}"
    assert warnings_for(run_main, words) == ""
    xs, fs, ys = columns(run_main, words)
    ours, plain = (three_figures(formula, xs, table) for table in (ys, fs))
    assert ours[RMS] < plain[RMS] and ours[LARGEST] < plain[LARGEST]
    rising = [sign * y for _, y in sorted(zip(xs, ys))]
    assert rising == sorted(rising) and (rising[0], rising[-1]) == (0, 32767)
    unpinned = columns(run_main, words.replace("--pin pi/2", ""))[2]
    assert max(map(abs, unpinned)) < 32767
