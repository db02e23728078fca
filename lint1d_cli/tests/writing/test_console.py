"""Tests of what reaches stdout and stderr."""

import io
import os
import re
import select
import shutil
import subprocess
import sys
import threading
from pathlib import Path

import pytest

from ..helpers import assert_has_table, in_shell, run, write


def test_a_long_step_is_named_on_a_terminal(command):
    terminal, stderr = pytest.importorskip("pty").openpty()
    with subprocess.Popen(command + ["mine:waits"], stdin=subprocess.PIPE,
                          stdout=subprocess.PIPE, stderr=stderr) as process:
        shown = b""  # f waits for its input, so the step lasts until then
        while b"..." not in shown and select.select([terminal], [], [], 30)[0]:
            shown += os.read(terminal, 99)
        out = process.communicate(b"go\n")[0]
    os.close(terminal)
    os.close(stderr)
    assert b"lint1d: building the table..." in shown and b"Gain" in out


def test_a_long_step_is_not_named_in_a_log(command):
    Path("slow.py").write_text("import functools, time\n"
                               "nap = functools.cache(time.sleep)\n"
                               "def f(x): return nap(0.7) or x")
    result = run(command, "slow:f")
    assert result.stdout.endswith("rounding.\n") and result.stderr == ""


needs_dev_full = pytest.mark.skipif(not os.path.exists("/dev/full"),
                                    reason="needs a device that is full")


@pytest.mark.skipif(not shutil.which("sh"), reason="needs a shell")
@pytest.mark.parametrize("stderr", [
    "2>&-", pytest.param("2>/dev/full", marks=needs_dev_full)])
def test_the_table_alone_is_written_without_a_stderr(command, run_main,
                                                     stderr):
    usual = run(command, "--format csv")
    assert "note" in usual.stderr
    assert_has_table(run_main, "", usual.stdout)
    result = in_shell(command, f"--format csv {stderr}")
    assert (result.returncode, result.stdout) == (0, usual.stdout)
    result = in_shell(command, f"2x {stderr}")
    assert (result.returncode, result.stdout) == (1, "")


@needs_dev_full
def test_a_full_disk_is_an_error(command):
    result = in_shell(command, "sin >/dev/full")
    assert result.returncode == 1
    assert re.fullmatch("lint1d: error: cannot write .*\n", result.stderr)


def test_a_closed_pipe_is_quiet(command):
    command += ["x"]
    assert "exact" in run(command).stdout
    with subprocess.Popen(command, stdout=subprocess.PIPE,
                          stderr=subprocess.PIPE) as process:
        process.stdout.close()
        assert process.stderr.read() == b""
    assert process.returncode == 0


def test_a_short_step_is_not_named(run_main, monkeypatch):
    monkeypatch.setattr("os.isatty", lambda descriptor: True)
    monkeypatch.setattr("lint1d_cli.writing.console._PATIENCE", 30)
    out, err = run_main("x")
    assert "exact" in out and err == ""
    assert not any(isinstance(thread, threading.Timer)
                   for thread in threading.enumerate())


def test_a_sign_that_stdout_lacks_stops_no_table(run_main, monkeypatch):
    stdout = io.TextIOWrapper(io.BytesIO(), encoding="ascii")
    monkeypatch.setattr("sys.stdout", stdout)
    run_main("\u03c0*x --format c")
    assert stdout.buffer.getvalue().rstrip().endswith(b"};")


@pytest.mark.parametrize("line", [
    "print('noise')", "os.system('echo noise')", "os.write(1, b'noise')",
    "sys.__stdout__.write('noise')", "atexit.register(print, 'noise')",
    "atexit.register(os.system, 'echo noise')",
    "sys.stdout = io.TextIOWrapper(sys.stdout.buffer); print('noise')",
    "sys.stdout = io.TextIOWrapper(sys.stdout.detach()); print('noise')",
    "sys.stdout = open(sys.stdout.fileno(), 'w'); print('noise')",
    "sys.stderr = io.TextIOWrapper(sys.stderr.buffer); print('noise')",
    "sys.stderr = sys.stdout; print('noise')",
    "print('noise'); sys.stdout.close()",
    "threading.Thread(target=lambda: threading.main_thread().join() "
    "or print('noise')).start()",
    pytest.param("import ctypes; ctypes.CDLL(None).puts(b'noise')",
                 marks=pytest.mark.skipif(os.name != "posix",
                                          reason="needs the C library"))])
@pytest.mark.parametrize("where", ["once()", "# at the first call of f"])
def test_nothing_but_the_table_reaches_stdout(command, line, where):
    write("loud.py", "import atexit, functools, io, os, sys, threading\n"
                     "@functools.cache\n"
                     f"def once(): {line}\n"
                     f"{where}\n"
                     "def f(x): once(); return x * x")
    result = run(command, "loud.py:f --x0 0 -n 2 --pin 0 --pin 1 --format csv")
    assert (result.returncode, result.stdout) == (
        0, "x,f,y_star\n0.0,0.0,0.0\n1.0,1.0,1.0\n")
    assert "noise" in result.stderr and "no better" in result.stderr
    assert "Error" not in result.stderr


LEAVES_A_THREAD = """
import threading
threading.Thread(target=threading.Event().wait, daemon=True).start()
def f(x): return x
"""

CALLER = """
import atexit, os, runpy, sys
sys.path.append("bin")
atexit.register(print, "end")
for _ in range(2):
    sys.argv = argv = "lint1d {function} -n 2 --format csv".split()
    stdout = sys.stdout
    runpy.{call}, run_name="__main__")
    print(sys.argv is argv and sys.stdout is stdout, flush=True)
    os.system("echo child")
"""


@pytest.mark.parametrize("call", [
    "run_module('lint1d'", "run_path('bin/lint1d.py'"])
@pytest.mark.parametrize("function", ["x", "monitor.py:f", "monitor:f"])
def test_a_caller_gets_its_argv_and_stdout_back(command, function, call):
    write("monitor.py", LEAVES_A_THREAD)
    write("caller.py", CALLER.format(function=function, call=call))
    table = "x,f,y_star\n-10.0,-10.0,-10.0\n-9.0,-9.0,-9.0\n"
    assert run([*command[:-1], "caller.py"]).stdout == (
        f"{table}True\nchild\n" * 2 + "end\n")


@pytest.mark.skipif(os.name != "posix", reason="needs the C library")
def test_a_caller_keeps_what_it_prints_from_c(command, monkeypatch):
    monkeypatch.delenv("PYTHONUNBUFFERED", raising=False)
    write("bin/caller.py", "import ctypes, lint1d\n"
                           "ctypes.CDLL(None).puts(b'before')\n"
                           "lint1d._main(['mine.py:line', '-o', 'table'])\n"
                           "ctypes.CDLL(None).puts(b'after')")
    assert run(command[:-1], "bin/caller.py").stdout == "before\nafter\n"


def test_a_caller_gets_its_argv_back_after_a_failure(command, run_main):
    with pytest.raises(SystemExit):
        run_main("unfinished.py:f")
    assert "unfinished.py" not in sys.argv


INSTALLED = """
import sys
from lint1d import _main
if __name__ == "__main__":
    sys.exit(_main())
"""

LEFTOVERS = """
import atexit, ctypes, threading
ctypes.CDLL(None).printf(b"from C\\n")
atexit.register(print, "at exit")
def later(): threading.main_thread().join(); print("from a thread")
if {thread}: threading.Thread(target=later).start()
def f(x): return x
"""


@pytest.mark.skipif(os.name != "posix", reason="needs the C library")
@pytest.mark.parametrize("thread", [False, True])
@pytest.mark.parametrize("start", [
    "lint1d.py", "-m lint1d", "installed.py",
    "-m cProfile -o profile lint1d.py", "-m pdb -c continue lint1d.py"])
def test_however_the_command_starts_what_f_leaves_is_diverted(
        command, monkeypatch, start, thread):
    monkeypatch.delenv("PYTHONUNBUFFERED", raising=False)  # or C would flush
    os.chdir("bin")
    write("installed.py", INSTALLED)  # as pip writes it
    write("late.py", LEFTOVERS.format(thread=thread))
    result = subprocess.run([*command[:-1], *start.split(), "late.py:f"],
                            input="", text=True, capture_output=True,
                            timeout=60)
    assert "exact but for rounding.\n" in result.stdout
    for text in ["from C", "at exit"] + ["from a thread"] * thread:
        assert text in result.stderr and text not in result.stdout


GARBAGE = """
import atexit, gc
gc.disable()  # so that all the garbage is left for later
class Loop:
    def __init__(self): self.me = self
    def __del__(self): print("collected")
kept = Loop()
atexit.register(gc.enable)
atexit.register(Loop)
def f(x): Loop(); return x
"""


@pytest.mark.parametrize("start, table", [
    ("bin/lint1d.py", True), ("bin/caller.py", True),
    ("bin/lint1d.py -o table", False)])
def test_what_objects_print_as_they_are_collected_is_diverted(command, start,
                                                              table):
    write("loops.py", GARBAGE)
    write("bin/caller.py", "import gc, lint1d; lint1d._main(); gc.collect()")
    result = run(command[:-1], f"{start} loops.py:f --x0 0 -n 2 --format csv")
    assert result.stdout == "x,f,y_star\n0.0,0.0,0.0\n1.0,1.0,1.0\n" * table
    assert result.stderr.count("collected") > 20
