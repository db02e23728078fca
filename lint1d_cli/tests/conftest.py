"""Fixtures that run the command, in a new process or in this one."""

import shlex
import shutil
import sys

import pytest

from ..main import main
from .helpers import ROOT

USER_MODULE = """
import functools
print("imported")
def step(x): return x > 0.3
def line(x): return 0.3 * x - 7
def broken(x): return {}[x]
wait = functools.cache(input)
def waits(x): return wait() and x * x
"""


@pytest.fixture
def command(tmp_path, monkeypatch):
    """Copy the command alone, and work in a folder with a user's module."""
    shutil.copytree(ROOT / "lint1d_cli", tmp_path / "bin" / "lint1d_cli",
                    ignore=shutil.ignore_patterns("tests"))
    for name in "lint1d.py", "simq.py":
        shutil.copy(ROOT / name, tmp_path / "bin")
    (tmp_path / "mine.py").write_text(USER_MODULE)
    (tmp_path / "points").write_text("0 1")
    (tmp_path / "unfinished.py").write_text("def f(x:")
    monkeypatch.chdir(tmp_path)
    return [sys.executable, "-S", "-E", str(tmp_path / "bin" / "lint1d.py")]


@pytest.fixture
def run_main(monkeypatch, capsys):
    """Run the command in this process; return its stdout and stderr."""
    def run_main(words):
        monkeypatch.setattr("sys.path", sys.path[:])
        monkeypatch.setattr("sys.argv", sys.argv[:])
        main(shlex.split(words))
        return capsys.readouterr()
    return run_main


@pytest.fixture
def said(run_main, capsys):
    """Run the command; return its stderr, whether or not it makes a table."""
    def said(formula, options):
        try:
            return run_main(f"'{formula}' {options}")[1]
        except SystemExit:
            return capsys.readouterr().err
    return said
