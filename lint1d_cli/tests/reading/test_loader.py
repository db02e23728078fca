"""Tests of which function a name means, and of the words if it means none."""

from pathlib import Path

import pytest

from ..helpers import assert_refused, first_value, run, write


@pytest.mark.parametrize("name", ["mine:line", "mine.line", "mine.py:line"])
def test_a_function_is_found_in_the_current_folder(command, name):
    result = run(command, f"{name} --x0 0 -n 2 --format csv")
    assert (result.returncode, result.stderr) == (0, "imported\n")
    assert result.stdout.startswith("x,f,y_star\n0.0,-7.0,")


@pytest.mark.parametrize("path, name", [
    ("my-sensor.py", "my-sensor:f"), ("my sensor.py", "my sensor:f"),
    ("sub/sensor.py", "sub/sensor:f"), ("sensor.py", "./sensor:f"),
    ("sub/script", "sub/script:f"), ("UP.PY", "UP.PY:f"),
    ("2nd.py", "2nd:f")])
def test_a_name_that_is_no_identifier_loads(command, path, name):
    write(path, "def f(x): return 7 * x")
    assert first_value(command, name) == 7


@pytest.mark.parametrize("encoding", ["utf-16", "utf-16-be"])
@pytest.mark.parametrize("name", ["wide.py:f", "wide:f", "wide.f", "user:f"])
def test_utf_16_is_named_as_the_cause(command, name, encoding):
    Path("wide.py").write_text("def f(x): return x", encoding=encoding)
    write("user.py", "from wide import f")
    assert_refused(command, name, "UTF-16.*save it as UTF-8")


@pytest.mark.parametrize("encoding, first_line", [
    ("utf-8-sig", ""), ("latin-1", "# coding: latin-1")])
def test_a_file_may_declare_its_encoding(command, encoding, first_line):
    source = f"{first_line}\r\ndef f(x): return ord('\u00b0')\r\n"
    Path("sensor.py").write_bytes(source.encode(encoding))
    assert first_value(command, "sensor.py:f") == 0xb0


@pytest.mark.parametrize("words, message", [
    ("no-such:f", "No module named 'no-such'"), ("UP.PY", "needs a colon"),
    ("sub/absent:f", "no file sub/absent.py"), ("UP.PY:f", "no file UP.PY"),
    (".absent.py:f", "no file .absent.py"), ("1:x", "sign : is unknown"),
    ("'lambda x:x'", "needs no lambda"), ("(x+1):x", "sign : is unknown"),
    ("math.sine", "cannot load 'math.sine'.*no attribute"),
    ("unfinished:f", "unfinished.py, line 1"),
    ("math.pi", "not callable"),
    ("mine.py", "needs a colon.*formula.*myfile.py:f"),
    ("'some dir/my-sensor.py'", "needs a colon"),
    ("mine.py:", "a colon"),
    ("data.csv", "no data files.*formula.*myfile.py:f"),
    ("points", "no data files"),
    ("absent.py:f", "no file absent.py"),
    ("mine.py:absent", "no attribute 'absent'"),
    ("absent.f", "No module named 'absent'")])
def test_a_mistake_gets_one_plain_line_and_no_table(command, words, message):
    assert_refused(command, words, message)
