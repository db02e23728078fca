"""Tests of the exit status, and of the seam with lint1d.py."""

import ast
import re

import pytest

import lint1d_cli

from .helpers import ROOT, assert_refused, run, write


@pytest.mark.parametrize("source", [
    "raise KeyboardInterrupt",
    "def f(x): raise KeyboardInterrupt",
    "def f(x):\n    if x % 0.5: raise KeyboardInterrupt\n    return x"])
def test_ctrl_c_ends_quietly_and_non_zero(command, source):
    write("stopped.py", source)
    result = run(command, "stopped:f --format csv")
    assert (result.returncode, result.stdout, result.stderr) == (130, "", "")


def test_a_solver_that_fails_is_reported_in_one_line(command):
    write("bin/simq.py", "def simq(a, b, n): return 1")
    assert_refused(command, "sin", "^lint1d: error: simq .* status 1$")


def test_the_demo_does_not_import_the_command(command):
    write("bin/lint1d_cli/__init__.py", "import absent")
    assert run(command).stdout.endswith("matches the article.\n")
    assert "No module named 'absent'" in run(command, "sin").stderr


def test_the_package_lists_its_modules_and_the_private_names_that_cross():
    modules, private = set(), set()
    for path in ROOT.glob("lint1d_cli/[a-z]*.py"):
        modules.add(path.stem)
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.module == "lint1d":
                private |= {alias.name for alias in node.names
                            if alias.name.startswith("_")}
    listed = re.findall(r"^ +(\w+)  ", lint1d_cli.__doc__, re.MULTILINE)
    assert set(listed) == modules | private
