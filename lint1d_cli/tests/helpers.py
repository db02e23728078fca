"""What the command's tests share, besides their fixtures."""

import math
import re
import shlex
import shutil
import subprocess
from pathlib import Path

import pytest

from ..writing import formats

ROOT = Path(__file__).parents[2]
FORMATS = list(formats.FORMATS)

# The three figures, as the messages name them, and how a loss is worded.
RMS, LARGEST = "rms error", "largest error"
INNER = "rms error without the end intervals"
LOSS = r"the [a-z ]+ is [^,]+, [^,]+ the plain table's"

WALL = "'24*(2/x^13-1/x^7)' --x1 3"  # a force, which y* spoils
BLACKMAN = "0.42-0.5*cos(2*pi*x)+0.08*cos(4*pi*x)"  # -1.4e-17 at 0 and at 1

needs_cc = pytest.mark.skipif(not shutil.which("cc"),
                              reason="needs a C compiler")


def run(command, words=""):
    return subprocess.run(command + shlex.split(words), text=True,
                          capture_output=True, timeout=60)


def in_shell(command, words):
    return run(["sh", "-c", f"{shlex.join(command)} {words}"])


def columns(run_main, words):
    rows = run_main(words + " --format csv")[0].splitlines()[1:]
    return list(zip(*(map(float, row.split(",")) for row in rows)))


def assert_has_table(run_main, words, out):
    """Check that the output, in any format, has the words' table in order."""
    numbers = map(float, re.findall(r"-?\d+\.?\d*(?:e[-+]\d+)?", out))
    for entry in columns(run_main, words)[2]:
        # The report has six decimals.  Each search goes on from the last.
        assert pytest.approx(entry, rel=1e-6, abs=1e-6) in numbers


def warnings_for(run_main, words):
    """Return stderr without its notes, once the command has made a table."""
    out, err = run_main(words)
    assert_has_table(run_main, words, out)
    return re.sub("lint1d: note: .*\n", "", err)


def notes_in(out, err):
    """Return the notes, from the report's text or from stderr."""
    return (re.findall(r"^(?:y\* [a-z]|The |f loses ).*", out, re.M)
            + re.findall("^lint1d: note: (.*)", err, re.MULTILINE))


def is_on_holding(note):
    return "near f" in note


def note_on_holding(run_main, words):
    note, = filter(is_on_holding, notes_in(*run_main(words)))
    return note


def is_held(run_main, words):
    return run_main(words)[0].splitlines()[0].endswith(", held near f")


def options_in(message):
    """Return the options whose price the message gives, if any."""
    return "".join(re.findall(r"\. (?:Add )?(--.*?)(?:, which)? would ",
                              message))


def guard_in(message):
    return "".join(re.findall(r"write (.* else) \.\.\.", message))


def ways_round(error):
    """Return the options that leave out an end, and the clamp on x."""
    return re.search("with (.*), or write (.*) for x,", error).groups()


def interval_errors(formula, xs, ys, points=150):
    """Return a lookup's mean square and largest error in each interval.

    This shares nothing with the command.  It is the midpoint rule, on points
    that crowd toward the nodes, as that is where f may be steep.
    """
    f = eval(f"lambda x: {formula.replace('^', '**')}",
             {**vars(math), "ln": math.log})
    even = [(k + 0.5) / points for k in range(points)]
    ts = [0, 0.5, 1] + [s * s * (3 - 2*s) for s in even]
    weights = [0, 0, 0] + [6 * s * (1 - s) / points for s in even]
    squares, largest = [], []
    for i in range(len(xs) - 1):
        errors = [(1 - t) * ys[i] + t * ys[i + 1]
                  - f((1 - t) * xs[i] + t * xs[i + 1]) for t in ts]
        squares.append(sum(w * e * e for w, e in zip(weights, errors)))
        largest.append(max(map(abs, errors)))
    return squares, largest


def rms(squares):
    return math.sqrt(sum(squares) / len(squares))


def rms_error(formula, xs, ys):
    return rms(interval_errors(formula, xs, ys)[0])


def three_figures(formula, xs, ys):
    """Return a table's figures by name; a short table has only two."""
    squares, largest = interval_errors(formula, xs, ys, points=400)
    figures = {RMS: rms(squares), LARGEST: max(largest)}
    if len(xs) >= 5:
        figures[INNER] = rms(squares[1:-1])
    return figures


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
