"""Tests of the exit status, and of the seam with lint1d.py."""

import ast
import configparser
import re
import sys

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


@pytest.mark.skipif(sys.platform != "linux", reason="needs ulimit -v")
def test_too_little_memory_is_reported_in_one_line(command):
    limited = ["sh", "-c", 'ulimit -v 2000000 && exec "$@"', "sh", *command]
    assert_refused(limited, "sin -n 1000000 --panels 4096",
                   "^lint1d: error: there is too little memory for so many")
    assert "Gain" in run(limited, "sin -n 100 --panels 8").stdout


def test_the_demo_does_not_import_the_command(command):
    write("bin/lint1d_cli/__init__.py", "import absent")
    assert run(command).stdout.endswith("matches the article.\n")
    assert "No module named 'absent'" in run(command, "sin").stderr


PACKAGE = ROOT / "lint1d_cli"
FOLDERS = sorted(path.parent for path in PACKAGE.rglob("__init__.py")
                 if "tests" not in path.relative_to(PACKAGE).parts)


def imports():
    """Yield the module and the name of each "from module import name"."""
    for path in (path for folder in FOLDERS for path in folder.glob("*.py")):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom):
                for alias in node.names:
                    yield node.module or "", alias.name


@pytest.mark.parametrize("folder", FOLDERS, ids=lambda folder: folder.name)
def test_each_folder_lists_its_parts(folder):
    parts = {path.stem for path in folder.glob("[a-z]*.py")}
    parts |= {inner.name for inner in FOLDERS if inner.parent == folder}
    text = (folder / "__init__.py").read_text(encoding="utf-8")
    assert set(re.findall(r"^ +([a-z]\w*)  ", text, re.MULTILINE)) == parts


def test_the_package_lists_the_private_names_that_it_takes_from_lint1d():
    private = {name for module, name in imports()
               if module == "lint1d" and name.startswith("_")}
    listed = re.findall(r"^ +(_\w+)  ", lint1d_cli.__doc__, re.MULTILINE)
    assert set(listed) == private


def test_reading_is_reached_through_two_names():
    used = {name for module, name in imports() if module.startswith("reading")}
    assert used == {"parse", "load"}


def test_the_wheel_is_told_of_every_folder():
    config = configparser.ConfigParser()
    config.read(ROOT / "setup.cfg")
    assert set(config["options"]["packages"].split()) == {
        ".".join(folder.relative_to(ROOT).parts) for folder in FOLDERS}
