"""What the command's tests share, besides their fixtures."""

import re
import shlex
import shutil
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
FORMATS = ["report", "csv", "c"]

needs_cc = pytest.mark.skipif(not shutil.which("cc"),
                              reason="needs a C compiler")


def run(command, words=""):
    return subprocess.run(command + shlex.split(words), text=True,
                          capture_output=True, timeout=60)


def columns(run_main, words):
    rows = run_main(words + " --format csv")[0].splitlines()[1:]
    return list(zip(*(map(float, row.split(",")) for row in rows)))


def write(path, text):
    Path(path).parent.mkdir(parents=True, exist_ok=True)
    Path(path).write_text(text)


def first_value(command, function):
    """Return f(1), as the command finds it."""
    result = run(command + [function], "--x0 1 -n 2 --format csv")
    assert (result.returncode, result.stderr) == (0, "")
    return float(result.stdout.splitlines()[1].split(",")[1])


def assert_refused(command, words, message):
    """Check that a mistake gets one plain line, and no table."""
    result = run(command, words)
    assert result.returncode != 0 and result.stdout == ""
    line, = result.stderr.replace("imported\n", "").splitlines()
    assert re.search(message, line) and "Error(" not in line


def run_c(source):
    """Compile a C program, allowing no warning; return what it prints."""
    write("main.c", source)
    subprocess.run("cc -std=c99 -Wall -Wextra -Wconversion -pedantic -Werror "
                   "main.c -o main".split(), check=True)
    return subprocess.check_output([Path("main").resolve()], text=True).split()
