"""Tell a formula from a Python name; load either, or say why it fails."""

from __future__ import annotations

import argparse
import os
import re

from ..building.checked_f import UsersFunction
from ..errors import CommandError, in_words, shortened
from .formula import compile_formula
from .formula_warnings import on_reading
from .importer import from_file, from_module

_PYTHON_NAME = re.compile(r"""
      .+ (?i: \.py) : .*            # some dir/sensor.py:volts
    | (?!\d) \w+ (\.\w+)* : [\w.]*  # sensor:volts
    | (?!\d) \w+ (\.\w+)+           # sensor.volts
    | (?! lambda\b | [\d.]+ :)      # or, unless it is "lambda x:x" or 1:x,
      [^#?()*+<>=]+                 # a name with none of a formula's signs:
      : (?!\d) [\w.]+               # my-sensor:volts, sub/sensor:volts
    """, re.VERBOSE)

_DATA_SUFFIXES = (".csv", ".tsv", ".txt", ".dat", ".json", ".xlsx")


def is_python_name(text: str) -> bool:
    return _PYTHON_NAME.fullmatch(text) is not None


def load(args: argparse.Namespace) -> tuple[UsersFunction, list[str]]:
    """Return f, and any warnings on how the user's formulas were read."""
    text = args.function
    try:
        if args.is_python:
            f = _python_function(text)
        else:
            f = compile_formula(text, of_x=True)
    except (Exception, SystemExit) as error:  # loading runs the user's code
        raise CommandError(
            f"cannot load {shortened(text)!r}: {_cause(text, error)}; give a "
            "formula such as 0.5*sin(x), or a function as myfile.py:f"
        ) from error
    return f, list(on_reading(args))


def _python_function(text: str) -> UsersFunction:
    """Return what sensor.py:volts, sensor:volts or sensor.volts names."""
    source, _, name = text.rpartition(":")
    path = _file_named(source)
    if path is not None:
        found = from_file(path, name)
    else:
        found = from_module(text)
    if not callable(found):
        raise TypeError(f"it is of type {type(found).__name__}, which is not "
                        "callable")
    return found


def _file_named(source: str) -> str | None:
    """Return the file that the part before the colon means, if it is one."""
    if _has_py_suffix(source) and os.path.isfile(source):
        return source
    if not os.path.dirname(source) and not source.startswith("."):  # a module
        return None
    for path in f"{source}.py", source:
        if os.path.isfile(path):
            return path
    missing = source if _has_py_suffix(source) else f"{source}.py"
    raise FileNotFoundError(f"there is no file {missing}")


def _has_py_suffix(text: str) -> bool:
    return text.lower().endswith(".py")


def _cause(text: str, error: BaseException) -> str:
    """Say why the text did not load: a mistake about a file, or the error."""
    source, colon, _ = text.rpartition(":")
    if "null bytes" in str(error):  # Python's complaint of any UTF-16 source
        return ("it, or a file that it imports, has null bytes, as one saved "
                "in UTF-16 does, so save it as UTF-8")
    if _has_py_suffix(text.removesuffix(":")):
        return "a file needs a colon and the name of a function in it"
    if _has_py_suffix(source) and _is_missing_module(source, error):
        return f"there is no file {source}"
    if not colon and (os.path.isfile(text) or text.endswith(_DATA_SUFFIXES)):
        return "the command reads no data files"
    return in_words(error)


def _is_missing_module(source: str, error: BaseException) -> bool:
    """Was the source no file, and no module either, as pkg.py could be?"""
    if os.path.isfile(source) or not isinstance(error, ModuleNotFoundError):
        return False
    return f"{source}.".startswith(f"{error.name}.")
