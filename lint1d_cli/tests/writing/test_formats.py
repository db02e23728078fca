"""Tests of the report, CSV and C."""

import math
import os
import re
import shlex
import subprocess
from pathlib import Path

import pytest

from lint1d import lint1d

from ..helpers import columns, needs_cc, run


@pytest.mark.parametrize("scale", ["1e-05", "1e+12"])
def test_tiny_and_huge_entries_are_shown_with_exponents(run_main, scale):
    out, _ = run_main(f"{scale}*x --x0 1 -n 2")
    assert scale.replace("1e", " 2.000000e") in out


def rows_in(run_main, words):
    return run_main(words)[0].split("\n\n")[1].splitlines()[1:]


@pytest.mark.parametrize("sign", "+-")
def test_a_tail_is_shown_with_exponents_in_the_same_width(run_main, sign):
    words = f"{sign}exp(-x) --x0 0 --x1 30 -n 17"
    rows = rows_in(run_main, words)
    for row, x, fx, y in zip(rows, *columns(run_main, words)):
        style = ".6f" if x < 15 else ".2e"  # exp(-15) is 3.06e-07
        assert row.split()[1:] == [f"{v:{style}}" for v in (fx, y, y - fx)]
    points = {tuple(dot.start() for dot in re.finditer(r"\.", row))[-3:]
              for row in rows}
    assert len(rows) == 17 and len(points) == 1


@pytest.mark.parametrize("words, last", [
    ("sin --x0 0 --x1 pi -n 5 --pin pi", "0.000000 0.000000 0.000000"),
    ("1-x^2 --x0 0 --x1 1 -n 5 --pin 1", "0.000000 0.000000 0.000000"),
    ("99*exp(-x) --x0 0 --x1 30 --type int8", "9.26e-12 0 -9.26e-12"),
    ("1000*exp(-x^2) --x0 0 --dx 2 -n 7 --article",  # y* keeps its digits
     "2.89e-60 0.082143 0.082143")])
def test_an_exponent_is_shown_only_where_it_tells_more(run_main, words, last):
    assert rows_in(run_main, words)[-1].split()[1:] == last.split()


def test_a_negative_bias_is_shown(run_main):
    assert re.search(r"plain +-0\.166667", run_main("-x^2")[0])


def test_csv_round_trips_every_digit(command):
    result = run(command, "math.exp --x0 0.1 --dx 0.3 -n 9 --format csv")
    header, *rows = result.stdout.splitlines()
    assert header == "x,f,y_star"
    xs = [0.1 + i * 0.3 for i in range(9)]
    assert [tuple(map(float, row.split(","))) for row in rows] == list(zip(
        xs, map(math.exp, xs), lint1d(0.1, 0.3, 9, math.exp)))


@needs_cc
def test_c_compiles_and_round_trips_every_digit(command):
    x0, dx = 0.1 + 0.2, 1.1 * 1.1  # which take 17 digits
    words = f"math.exp --x0 {x0} --dx {dx} -n 9 --format c"
    Path("table.h").write_text(run(command, words).stdout)
    Path("unused.c").write_text('#include "table.h"\n')
    Path("main.c").write_text(r"""
        #include <math.h>
        #include <stdio.h>
        #include "table.h"
        int main(void) {
            printf("%a %a", table_x0, table_dx);
            for (int i = 0; i < table_n; i++) printf(" %a", table[i]);
        }""")
    subprocess.run("cc -std=c99 -Wall -Werror main.c unused.c -o main".split(),
                   check=True)
    printed = run([os.path.abspath("main")]).stdout.split()
    assert list(map(float.fromhex, printed)) == [
        x0, dx, *lint1d(x0, dx, 9, math.exp)]


@needs_cc
def test_two_named_tables_compile_whatever_was_typed(command):
    typed = shlex.quote("(sin(x) # */ oops /*/ *\\\n/ 2) # ??/\n")
    Path("a.h").write_text(
        run(command, f"{typed} --format c --name sine "
                     "--pin '0 # */ oops'").stdout)
    Path("b.h").write_text(run(command, "--format c -n 5").stdout)
    Path("both.c").write_text("""
        #include "a.h"
        #include "b.h"
        int main(void) {
            return !(sine_n == 21 && sine_x0 == -10 && sine_dx == 1
                     && sine[0] < 1 && table_n == 5 && table[0] > 99);
        }""")
    subprocess.run("cc -std=c99 -Wall -Werror both.c -o both".split(),
                   check=True)
    assert run([os.path.abspath("both")]).returncode == 0


@pytest.mark.parametrize("curve", ["1e4 * sin(x)", "1e4 * abs(x-0.3)"])
@pytest.mark.parametrize("grid", ["--x0 -pi/3 --x1 pi/2",
                                  "--x0 pi/2 --x1 -pi/3"])
@pytest.mark.parametrize("options", [
    "", "--panels 8", "--keep-shape", "--article", "--pin '-pi / 3'",
    "--pin 1.57079632679 --keep-shape --type int16 --panels 3 --pin -pi/3"])
def test_a_table_can_be_made_again_from_its_header(run_main, curve, grid,
                                                   options):
    header, _ = run_main(f"'{curve}' {grid} -n 6 {options} --format c")
    formula, held, said = re.match(
        r"/\* .* of (.*), at .*_dx\.( Held near f.)?(?: Options: (.*))? \*/",
        header).groups()
    assert bool(held) == ("abs" in curve and options != "--article")
    assert bool(said) == bool(options)
    x0, dx, n = re.findall(r"table_\w+ = (.*);", header)
    c_type, = re.findall(r"(\w+) table\[\]", header)
    again, _ = run_main(f"'{formula}' --x0 {x0} --dx {dx} -n {n} {said or ''} "
                        f"--type {c_type} --format c")
    assert again == header


@pytest.mark.parametrize("words", ["x^2", "x**2", "-n 21"])
def test_the_report_has_the_demos_figures_but_no_verdict(command, words):
    demo = run(command).stdout.splitlines()
    report = run(command, words).stdout.splitlines()
    assert report[1:-1] == demo[1:-1]
    assert report[-2].startswith("Gain: a factor of 6.00")
    assert "article" in demo[-1] and "article" not in "".join(report)
