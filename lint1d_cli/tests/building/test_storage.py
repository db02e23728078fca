"""Tests of --type."""

import math
import random
import re
from array import array

import pytest

from ...building.storage import TYPES
from ..helpers import FORMATS, assert_refused, columns, needs_cc, run_c, write

RANGES = {"int8": (-128, 127), "uint8": (0, 255),
          "int16": (-32768, 32767), "uint16": (0, 65535),
          "int32": (-2147483648, 2147483647), "uint32": (0, 4294967295)}


@pytest.mark.parametrize("form", FORMATS)
def test_double_is_the_default(run_main, form):
    words = f"sin --format {form}"
    assert run_main(f"{words} --type double") == run_main(words)
    assert not re.search("type|stdint", run_main(words)[0])


def test_the_report_names_any_other_type(run_main):
    assert "n = 21, type = int16\n" in run_main("--type int16")[0]


# y* is 60 x^2 - 10.  By Eq. (8), moving one end by d moves the middle by -2d/7
# and the other end by d/7.  With both ends held, the middle moves by -1/4 of
# the sum of their moves.
@pytest.mark.parametrize("options, best", [
    ("--type int16", [-10, 50, 230]), ("--type int16_t", [-10, 50, 230]),
    ("--type uint8", [0, 47, 231]), ("--type int8", [-25, 79, 127]),
    ("--type int16 --keep-shape", [0, 47, 231]),
    ("--type int8 --keep-shape", [0, 73, 127]),
    ("--type uint8 --pin 2", [0, 45, 240])])
def test_every_format_writes_the_best_integers(run_main, options, best):
    words = f"60*x^2 --x0 0 -n 3 {options}"
    assert columns(run_main, words)[1] == (0, 60, 240)
    for form, entry in [("csv", r",(-?\d+)$"), ("c", r"^    (-?\d+),$"),
                        ("report", r"^\d +\S+ +(-?\d+) ")]:
        out, _ = run_main(f"{words} --format {form}")
        assert list(map(int, re.findall(entry, out, re.MULTILINE))) == best


def test_the_errors_are_those_of_both_tables_as_stored(run_main):
    words = "32768*log2(1+x) --x0 0 --x1 1 -n 33 --type uint16"
    _, fs, ys = columns(run_main, words)

    def rms(table):
        squares = [((1 - t) * table[i] + t * table[i + 1]
                    - 32768 * math.log2(1 + (i + t) / 32)) ** 2
                   for i in range(32)
                   for t in [(k + 0.5) / 400 for k in range(400)]]
        return math.sqrt(sum(squares) / len(squares))
    known = [rms(list(map(round, fs))), rms(ys)]
    assert known == pytest.approx([2.34, 0.97], abs=0.005)
    shown = re.findall(r"^(?:plain|y\*|held)  .* (\S+) +\S+$",
                       run_main(words)[0], re.MULTILINE)
    assert list(map(float, shown)) == pytest.approx(known, 1e-4)


def test_a_pin_fits_if_it_rounds_into_the_type(run_main):
    words = "255.8*x-0.4 --x0 0 -n 2 --pin 0 --pin 1 --type uint8"
    assert columns(run_main, words)[2] == (0, 255)


@pytest.mark.parametrize("words, i, end", [
    ("256*x^2 --x0 0 --x1 1 -n 5 --pin 1 --type uint8", 4, 255),
    ("-129*x^2 --x0 0 --x1 1 -n 5 --pin 1 --type int8", 4, -128),
    ("x --pin -1 --type uint8 --keep-shape", 9, 0)])
def test_a_pin_beyond_the_type_is_held_at_its_end(run_main, words, i, end):
    assert columns(run_main, words)[2][i] == end
    assert "do not fit" in run_main(words)[1]


def test_keep_shape_holds_where_all_of_f_is_beyond_the_type(run_main):
    words = "300+x -n 3 --keep-shape --type uint8"
    assert columns(run_main, words)[2] == (255, 255, 255)


def test_ties_round_to_the_even_number(run_main):
    words = "x+0.5 --x0 -3 -n 6 --type int8"
    pins = " ".join(f"--pin {x}" for x in range(-3, 3))
    assert columns(run_main, f"{words} {pins}")[2] == (-2, -2, 0, 0, 2, 2)


@pytest.mark.parametrize("sign", [1, -1])
def test_the_fit_takes_a_pin_as_it_is_and_rounds_afterwards(run_main, sign):
    # f is straight, so the other entry is f's 10.4.  Had the pin been rounded
    # down by 0.4 first, that entry would have gone up by 0.2, to round to 11.
    words = f"{sign}*(10*x+0.4) --x0 0 -n 2 --pin 0 --type int8"
    assert columns(run_main, words)[2] == (0, sign * 10)


def test_every_integer_type_is_exact_in_a_double():
    for row in TYPES:
        if row.is_integer:
            assert max(-row.low, row.high) <= 2**53


def test_the_help_lists_every_type_within_80_columns(run_main, capsys):
    with pytest.raises(SystemExit):
        run_main("--help")
    text = capsys.readouterr().out
    listed = re.search(r"type of the entries:(.*?)\(", text, re.DOTALL)[1]
    assert re.findall(r"\w+", listed) == [row.name for row in TYPES]
    assert max(map(len, text.splitlines())) <= 80


def test_floats_are_rounded_as_c_rounds_them():
    single, = [row for row in TYPES if row.name == "float"]
    rng = random.Random(1)
    ties = [1 + 2**-24, 1 + 3 * 2**-24, 2**-150, 3 * 2**-150]
    edges = [0.0, 1e-300, math.nextafter(2**128 - 2**103, 0)]
    others = [rng.uniform(-1, 1) * 2.0 ** rng.randint(-155, 127)
              for _ in range(3000)]
    values = ties + edges + others
    assert list(map(single.store, values)) == list(array("f", values))


PRINTER = r"""
    #include "table.h"
    #include <stdio.h>
    int main(void) {
        printf("%d %g %g", (int)sizeof table[0], table_x0, table_dx);
        for (int i = 0; i < table_n; i++) printf(" %a", (double)table[i]);
    }
"""


@needs_cc
@pytest.mark.parametrize("name", RANGES)
def test_a_header_compiles_at_both_ends_of_its_type(command, run_main, name):
    words = f"1e10*x --x0 -1 --dx 2 -n 2 --type {name} --format c"
    write("table.h", run_main(words)[0])
    size, x0, dx, *entries = run_c(PRINTER)
    assert name.endswith(f"t{8 * int(size)}") and (x0, dx) == ("-1", "2")
    assert tuple(map(float.fromhex, entries)) == RANGES[name]


@needs_cc
@pytest.mark.parametrize("words", [
    "3.4028235e38*x --x0 -1 -n 3", "1e-45*x", "x", "exp(8*x)*cos(x) -n 200 "
    "--dx 0.1"])
def test_a_float_entry_reads_back_to_the_same_float(command, run_main, words):
    header, _ = run_main(f"{words} --type float --format c")
    write("table.h", header)
    size, _, _, *entries = run_c(PRINTER)
    singles = tuple(array("f", columns(run_main, words)[2]))
    assert tuple(map(float.fromhex, entries)) == singles
    assert columns(run_main, f"{words} --type float")[2] == singles
    assert size == "4" and "stdint" not in header


@pytest.mark.parametrize("words, message", [
    ("1e38*x --type float", "overflows a float"),
    ("-1e38*x^2 --type float", "overflows a float"),
    ("3.4e38*cos(x) --x0 0 --type float", "overflows a float")])  # y* alone
def test_what_cannot_be_stored_is_an_error(command, words, message):
    assert_refused(command, words, message)
