"""Read the command line."""

from __future__ import annotations

import argparse
import math
import os
import re
from contextlib import suppress
from typing import NamedTuple

from lint1d import _float

from ..building.storage import DOUBLE, TYPES, EntryType
from ..errors import FAILURES, in_words
from ..writing.formats import FORMATS
from .formula import DECIMAL_COMMA, compile_formula, known_names
from .loader import is_python_name
from .pasted import as_seen

_TYPE_NAMES = [entry_type.name for entry_type in TYPES]
_NAMES_ON_FIRST_LINE = 4  # of --type's help, to keep it within 80 columns

_NUMBER_OPTIONS = ["--x0", "--dx", "--x1", "--pin"]
_LONG_OPTIONS = [*_NUMBER_OPTIONS, "--panels", "--keep-shape", "--article",
                 "--format", "--type", "--name", "--help"]

_LIKE_AN_OPTION = re.compile(r"""
    - (?P<name> [A-Za-z] \w*)  # a dash and a name
    ([-=] .*)?                 # and maybe -more or =value
    """, re.VERBOSE)

_LEFT_SIDE = re.compile(r"""
    ^ (y | f \s* \( \s* x \s* \))  # y or f(x)
    \s* = (?!=) \s*                # and a single =
    """, re.VERBOSE)

_C_IDENTIFIER = re.compile(r"""
    (?!_[A-Z])  # C reserves these
    [A-Za-z_] \w*
    """, re.VERBOSE | re.ASCII)

_IN_STDINT = re.compile(r"""
      u?int \w* _t  # its types, and then its limits
    | (U?INT\w* | SIZE | PTRDIFF | WCHAR | WINT | SIG_ATOMIC) _ (MIN|MAX|WIDTH)
    """, re.VERBOSE)

_C_KEYWORDS = """
    asm auto bool break case char const continue default do double else enum
    extern false float for goto if inline int long register restrict return
    short signed sizeof static struct switch true typedef typeof union
    unsigned void volatile while""".split()


class _TypedNumber(NamedTuple):
    value: float
    text: str


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="lint1d", usage=argparse.SUPPRESS, allow_abbrev=False,
        formatter_class=argparse.RawTextHelpFormatter,
        description="Build a least-squares lookup table, and compare it with "
                    "the plain one.\n"
                    "The (defaults) are the article's example.",
        epilog="example:\n  lint1d sin --x0 0 --x1 pi/2 -n 17")
    add = parser.add_argument
    either = parser.add_mutually_exclusive_group().add_argument
    add("function", nargs="?", default="x^2", type=_read_function,
        help='a formula such as "1/(1+x^2)", or a function as\n'
             "myfile.py:f or mymodule:f (x^2)")
    add("--x0", type=_read_number, default="-10", help="first node (-10)")
    either("--dx", type=_read_number, default="1", help="step (1)")
    either("--x1", type=_read_number, help="last node, in place of --dx")
    add("-n", type=int, default=21, help="number of entries (21)")
    add("--panels", type=int, default=1, help="Simpson panels (1)")
    add("--keep-shape", action="store_true",
        help="keep the range and the order of f's samples")
    add("--pin", type=_read_number, action="append", default=[], dest="pins",
        metavar="X", help="keep f's own value at the node X; may be repeated")
    add("--article", action="store_true",
        help="write y*, even if it would be held or refused")
    add("--format", choices=list(FORMATS), help="what to write (report)")
    first_types = ", ".join(_TYPE_NAMES[:_NAMES_ON_FIRST_LINE])
    other_types = ", ".join(_TYPE_NAMES[_NAMES_ON_FIRST_LINE:])
    add("--type", type=_read_type, default=DOUBLE,
        help=f"type of the entries: {first_types},\n{other_types} (double)")
    add("--name", type=_read_c_name, default="table", help="name in C (table)")
    add("-o", type=_read_output, dest="output", metavar="FILE",
        help="write to this file, in UTF-8, in place of stdout")
    return parser


def parse(words: list[str]) -> argparse.Namespace:
    parser = _parser()
    marked: list[str] = []
    for word in words:
        before = marked[-1] if marked else ""
        if _names_the_output(word, before):
            marked.append(word)  # a file's name may hold anything
            continue
        word = as_seen(word)
        option = word.partition("=")[0]
        if f"-{option}" in _LONG_OPTIONS:
            parser.error(f"{option} is no option; write -{option}")
        if _is_negative_value(word, before):
            word = f" {word}"  # or argparse would take it for an option
        marked.append(word)
    args = parser.parse_args(marked)
    args.is_python = is_python_name(args.function)

    if args.type.is_integer and _IN_STDINT.fullmatch(args.name):
        parser.error(f"--name {args.name} is taken by <stdint.h>, which "
                     f"--type {args.type.name} needs")
    return args


def _names_the_output(word: str, before: str) -> bool:
    """Is it the FILE of -o FILE, or all of -oFILE?  No formula starts so."""
    if before == "-o" or word.startswith("-o="):
        return True
    return (word.startswith("-o") and before not in _NUMBER_OPTIONS
            and not is_python_name(word))


def _is_negative_value(word: str, before: str) -> bool:
    """Is the word a negative number or formula, such as -pi/2?"""
    if not word.startswith("-") or word.startswith("--"):
        return False
    like_an_option = _LIKE_AN_OPTION.fullmatch(word)
    if not like_an_option:  # -1e-3, -pi/2
        return True
    name = like_an_option["name"]
    if name.lower() in ["x", *known_names()]:  # -x, -pi, or -PI by mistake
        return True
    if name in ("n", "o"):  # options, even after an --x0 that lacks its value
        return False
    return before in _NUMBER_OPTIONS  # --x1 -foo is told that foo is unknown


def _read_function(text: str) -> str:
    return _LEFT_SIDE.sub("", text.strip())


def _read_number(text: str) -> _TypedNumber:
    with suppress(ValueError):
        return _TypedNumber(value=float(text), text=text)
    try:
        if DECIMAL_COMMA.search(text):  # log(2,5) would be log(2, 5)
            raise ValueError("a decimal takes a point, not a comma")
        value = compile_formula(text, of_x=False)(math.nan)  # x is unused
        return _TypedNumber(value=_float(text.strip(), value), text=text)
    except (*FAILURES, RecursionError, MemoryError) as error:
        raise argparse.ArgumentTypeError(
            f"{in_words(error)}; give a number such as 0.5, 1/16 or -pi/2")


def _read_type(text: str) -> EntryType:
    for entry_type in TYPES:
        if text in (entry_type.name, entry_type.c_name):
            return entry_type
    names = ", ".join(_TYPE_NAMES)
    raise argparse.ArgumentTypeError(f"{text!r} is none of {names}")


def _read_output(text: str) -> str | None:
    """Return the file's full path, in case f changes the current folder."""
    if text in ("-", "/dev/stdout"):
        return None
    if not os.path.basename(text):
        raise argparse.ArgumentTypeError(f"{text!r} names no file")
    return text if os.path.isabs(text) else os.path.join(os.getcwd(), text)


def _read_c_name(text: str) -> str:
    if text in _C_KEYWORDS or not _C_IDENTIFIER.fullmatch(text):
        raise argparse.ArgumentTypeError(f"{text!r} is no C identifier")
    return text
