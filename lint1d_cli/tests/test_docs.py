"""Tests of the commands and the C code that the docs show."""

import math
import re
from pathlib import Path

import pytest

from .helpers import ROOT, needs_cc, run, run_c, write

PAGES = {path.name: path.read_text(encoding="utf-8")
         for path in [ROOT / "README.rst", *ROOT.glob("docs/*.rst")]}


def test_the_commands_in_the_docs_run(command):
    Path("sensor.py").write_text("def volts(t): return t ** 0.5")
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
    calls = "".join(f'printf("%.9g ", (double){name}({x}));\n' for x in xs)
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
def test_the_fixed_point_recipe_rounds_and_its_figures_are_true(command):
    def errors(function, offset):
        words = f"1000*log2(1+x/1024)+{offset} --x0 0 --dx 64 -n 17"
        header = run(command, f"{words} --type int16 --format c").stdout
        write("table.h", header)
        return [found - 1000 * math.log2(1 + x / 1024)
                for x, found in enumerate(look_up(function, range(1025)))]

    rounding = c_function("lookup_fixed")
    truncating = rounding.replace(" + DX / 2", "")
    assert abs(sum(errors(rounding, 0)) / 1025) < 0.1
    assert sum(errors(truncating, 0)) / 1025 == pytest.approx(-0.5, abs=0.1)
    assert look_up(rounding, [1024, 4000000000]) == [1000, 1000]
    for offset in 0, 0.5:
        rms = math.hypot(*errors(truncating, offset)) / math.sqrt(1025)
        assert f" {rms:.2f}" in PAGES["recipes.rst"]
