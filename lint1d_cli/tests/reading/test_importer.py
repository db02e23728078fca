"""Tests that the user's code is loaded as Python would load it."""

import os
from pathlib import Path

import pytest

from ..helpers import first_value, run, write


@pytest.mark.parametrize("path", [
    "sensor.py", "some dir/my-sensor.py", "a:b/v1,2.5%-x.py", "lib/re.py"])
def test_a_file_is_loaded_and_may_import_its_neighbours(command, path):
    write("scale.py", "GAIN = 0")
    write(Path(path).with_name("scale.py"), "GAIN = 7")
    write(path, "import scale\n"
                "class Probe:\n"
                "    def volts(t): return scale.GAIN * t\n"
                "volts = Probe.volts")
    assert first_value(command, f"{path}:volts") == 7
    assert first_value(command, f"{os.path.abspath(path)}:Probe.volts") == 7


@pytest.mark.parametrize("path, name", [
    ("ast.py", "ast.py:f"), ("math.py", "math.py:f"),
    ("pkg/cal.py", "pkg.cal.f"), ("pkg/py.py", "pkg.py:f")])
def test_the_users_own_file_or_package_is_found(command, path, name):
    # These two import the standard ast and math.
    write(path, "import inspect, random\ndef f(x): return 7 * x")
    assert first_value(command, name) == 7


@pytest.mark.parametrize("name", ["ast", "struct"])
def test_a_module_that_the_command_imports_hides_no_neighbour(command, name):
    write(f"{name}.py", "GAIN = 7")
    write("sensor.py", f"from {name} import GAIN\ndef f(x): return GAIN")
    assert first_value(command, "sensor.py:f") == 7


def test_a_plain_folder_hides_no_module(command):
    os.mkdir("math")
    assert first_value(command, "math.fabs") == 1


@pytest.mark.parametrize("name", ["pkg.cal.f", "pkg.cal:f", "pkg/cal.py:f"])
@pytest.mark.parametrize("line", [
    "import absent", "from math import absent", "from pkg.cal import absent"])
def test_an_import_that_fails_in_the_users_module_is_named(command, name,
                                                           line):
    write("pkg/__init__.py", "")
    write("pkg/cal.py", line)
    result = run(command, name)
    assert result.returncode == 1 and "'absent'" in result.stderr


@pytest.mark.parametrize("name", [
    "math.fabs", "math:fabs", "sensor:f", "sensor.py:f"])
def test_an_unrelated_math_py_does_not_hide_pythons(command, name):
    write("math.py", "raise RuntimeError('homework')")
    write("sensor.py", "from math import fabs as f")
    assert first_value(command, name) == 1


def test_the_form_with_a_file_is_the_one_that_gives_the_users_math(command):
    write("math.py", "def fabs(x): return 7")
    assert first_value(command, "math.py:fabs") == 7
    assert first_value(command, "math:fabs") == 1


@pytest.mark.parametrize("name", ["pkg.cal.f", "pkg:cal.f"])
def test_a_package_may_catch_its_submodules_import_error(command, name):
    write("pkg/cal.py", "import absent")
    write("pkg/spare.py", "def f(x): return 7 * x")
    write("pkg/__init__.py", "try: from . import cal\n"
                             "except ImportError: from . import spare as cal")
    assert first_value(command, name) == 7


@pytest.mark.parametrize("name", ["sensor:f", "sensor.f", "sensor.py:f"])
def test_a_module_may_set_its_name(command, name):
    write("sensor.py", "__name__ = 'other'\ndef f(x): return 7 * x")
    assert first_value(command, name) == 7


def test_a_module_that_is_imported_and_configured_stays_so(command):
    write("sensor.py", "GAIN = 0\ndef f(x): return GAIN * x")
    write("configure.py", "import runpy, sys, sensor\n"
                          "sensor.GAIN = 7\n"
                          "sys.path.append('bin')\n"
                          "runpy.run_module('lint1d', run_name='__main__')")
    assert first_value([*command[:-1], "configure.py"], "sensor:f") == 7


@pytest.mark.skipif(os.name != "posix", reason="needs symbolic links")
def test_a_linked_file_gets_the_neighbours_of_its_real_path(command):
    write("scale.py", "GAIN = 0")
    write("real/scale.py", "GAIN = 7")
    write("real/sensor.py", "from scale import GAIN\ndef f(x): return GAIN")
    os.symlink("real/sensor.py", "link.py")
    assert first_value(command, "link.py:f") == 7


def test_a_file_is_run_from_its_source_and_not_from_old_bytecode(command):
    for gain in 1, 2, 3:
        write("sensor.py", f"def f(x): return {gain} * x")
        os.utime("sensor.py", (1e9, 1e9))  # all in the same second
        assert first_value(command, "sensor.py:f") == gain


@pytest.mark.parametrize("files, source", [
    (["sub/fractions.py"], "from fractions import GAIN"),
    (["sub/argparse.py"], "from argparse import GAIN"),
    (["sub/sensor/__init__.py"], "from sensor import GAIN"),
    (["colorsys.py", "bin/colorsys.py"],
     "import colorsys; GAIN = 0 if hasattr(colorsys, 'GAIN') else 7"),
    (["sub/encodings.py"],
     "import encodings; GAIN = 0 if hasattr(encodings, 'GAIN') else 7"),
    (["sub/time.py"], "import time; GAIN = 0 if hasattr(time, 'GAIN') else 7"),
    ([], "def g(x: int): pass\nGAIN = 7 * (g.__annotations__['x'] is int)"),
    ([], "import os; GAIN = 7 * os.path.samefile(__file__, 'sub/sensor.py')")])
def test_a_file_gets_what_python_would_give_it(command, files, source):
    for path in files:
        write(path, "GAIN = 7")
    write("sub/sensor.py", f"{source}\ndef f(x): return GAIN\n"
                           "if __name__ == '__main__': print(f(1))")
    assert run([*command[:-1], "sub/sensor.py"]).stdout == "7\n"
    assert first_value(command, "sub/sensor.py:f") == 7


@pytest.mark.parametrize("folder, path", [
    ("app/src", "./m.py"), ("app/src/sub", "../m.py"), ("app", "src//./m")])
def test_a_file_finds_its_data_by_going_up_from_its_path(command, folder,
                                                         path):
    write("app/gain.txt", "7")
    write("app/src/m.py", "from os.path import dirname\n"
                          "app = dirname(dirname(__file__))\n"
                          "gain = int(open(app + '/gain.txt').read())\n"
                          "def f(x): return gain * x")
    os.makedirs(folder, exist_ok=True)
    os.chdir(folder)
    assert first_value(command, f"{path}:f") == 7


@pytest.mark.skipif(os.name != "posix", reason="needs symbolic links")
def test_a_path_that_goes_up_from_a_link_means_what_the_system_says(command):
    write("sensor.py", "def f(x): return 0")
    write("real/sensor.py", "def f(x): return 7")
    os.mkdir("real/sub")
    os.symlink("real/sub", "link")
    assert first_value(command, "link/../sensor.py:f") == 7


def test_a_file_is_a_module_that_pickle_and_pkgutil_can_find(command):
    write("gain.txt", "7")
    write("sensor.py", "import pickle, pkgutil\n"
                       "gain = int(pkgutil.get_data(__name__, 'gain.txt'))\n"
                       "def g(x): return gain * x\n"
                       "f = pickle.loads(pickle.dumps(g))")
    assert first_value(command, "sensor.py:f") == 7


def test_a_file_may_still_import_from_the_current_folder(command):
    write("scale.py", "GAIN = 7")
    write("sub/sensor.py", "from scale import GAIN\ndef f(x): return GAIN")
    assert first_value(command, "sub/sensor.py:f") == 7


@pytest.mark.parametrize("name, own", [
    ("sensor.py:f", "sensor.py"), ("sensor:f", "sensor"),
    ("sensor.f", "sensor")])
def test_the_users_code_sees_only_its_own_name_in_argv(command, name, own):
    write("sensor.py", "import argparse, sys\n"
                       "parser = argparse.ArgumentParser()\n"
                       "parser.add_argument('-n', type=int, default=7)\n"
                       "n = parser.parse_known_args()[0].n\n"
                       f"def f(x): return n * (sys.argv == [{own!r}])")
    assert first_value(command, name) == 7
