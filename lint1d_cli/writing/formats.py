"""Write the report, CSV or C.  A new format is a function and a row below."""

from __future__ import annotations

import argparse
import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

from ..building.grid import in_full, printed_nodes
from ..building.storage import DOUBLE
from ..building.table import Table
from ..judging.review import Figures, Review

# Between these sizes, six decimals show enough digits and not too many.
_SMALLEST_FIXED = 0.01
_LARGEST_FIXED = 1e9

_READS_AS_ZERO = 5e-7  # with six decimals
_THREE_DIGITS = 1e-3  # below this, six decimals show no more than three digits


def _report(table: Table, review: Review,
            args: argparse.Namespace) -> Iterator[str]:
    grid = table.grid
    heading = (f"f(x) = {args.function}, x0 = {grid.x0}, dx = {grid.dx}, "
               f"n = {grid.n}")
    if table.entry_type is not DOUBLE:
        heading += f", type = {table.entry_type.name}"
    yield heading + (", held near f" if table.is_held() else "")
    yield ""
    yield from _report_entries(table)
    yield ""
    if isinstance(review.figures, str):
        yield f"No errors or gain are given, as {review.figures}."
    else:
        yield from _report_errors(table, review.figures)
        yield ""
        yield _verdict(review.figures.gain)


def _verdict(gain: float | None) -> str:
    if gain is None:
        return "Both tables are exact but for rounding."
    return (f"Gain: a factor of {gain:.2f} in mean square error, "
            f"{math.sqrt(gain):.2f} in rms error.")


def _title(table: Table) -> str:
    return "held" if table.is_held() else "y*"


def _report_entries(table: Table) -> Iterator[str]:
    fs, ys, title = table.f_at_nodes, table.entries, _title(table)
    differences = [y - fx for y, fx in zip(ys, fs)]
    tail = [i for i, fx in enumerate(fs)
            if abs(fx) <= _READS_AS_ZERO and table.f_or_zero(i) != 0]
    columns = [_column("x", printed_nodes(table.grid)),
               _column("f(x)", _in_one_style(fs, tail)),
               _column(title, _in_one_style(ys, tail)),
               _column(f"{title} - f(x)", _in_one_style(differences, tail))]
    for row in zip(*columns):
        yield "   ".join(row)


def _column(title: str, cells: list[str]) -> list[str]:
    cells = [title, *cells]
    width = max(map(len, cells))
    return [cell.rjust(width) for cell in cells]


def _in_one_style(values: list[float], tail: list[int]) -> list[str]:
    """Line up the decimal points, and keep three digits in a tail's rows."""
    if all(isinstance(value, int) for value in values):
        return [str(value) for value in values]
    largest = max(abs(value) for value in values)
    if not _SMALLEST_FIXED <= largest < _LARGEST_FIXED:
        return [f"{value:.6e}" for value in values]
    cells = [f"{value:.6f}" for value in values]
    for i in tail:
        if abs(values[i]) < _THREE_DIGITS:
            cells[i] = f"{values[i]:.2e}"
    return cells


def _report_errors(table: Table, measured: Figures) -> Iterator[str]:
    titles = ["bias", "mean square", "rms", "largest"]
    yield _row("error", titles)
    rows = ("plain", measured.plain), (_title(table), measured.fitted)
    for name, stats in rows:
        bias = stats.bias if abs(stats.bias) > table.rounding else 0
        figures = [bias, stats.mse, stats.rms, stats.worst]
        yield _row(name, [f"{figure:.6g}" for figure in figures])


def _row(heading: str, cells: list[str]) -> str:
    width = 15  # room for -1.23456e-100, and a gap
    return f"{heading:5}" + "".join(cell.rjust(width) for cell in cells)


def _csv(table: Table, review: Review,
         args: argparse.Namespace) -> Iterator[str]:
    yield "x,f,y_star"
    for x, fx, y in zip(table.grid.nodes(), table.f_at_nodes, table.entries):
        yield f"{x!r},{fx!r},{y!r}"


def _c_source(table: Table, review: Review,
              args: argparse.Namespace) -> Iterator[str]:
    grid = table.grid
    entry_type = table.entry_type
    name = args.name
    function = _safe_in_a_c_comment(args.function)
    held = " Held near f." if table.is_held() else ""
    yield (f"/* Least-squares table of {function}, "
           f"at {name}_x0 + i*{name}_dx.{held}{_shaping_options(args)} */")
    if entry_type.is_integer:
        yield "#include <stdint.h>"
    yield f"static const double {name}_x0 = {grid.x0!r};"
    yield f"static const double {name}_dx = {grid.dx!r};"
    yield f"static const int {name}_n = {grid.n};"
    yield f"static const {entry_type.c_name} {name}[] = {{"
    for y in table.entries:
        yield f"    {entry_type.c_literal(y)},"
    yield "};"


def _shaping_options(args: argparse.Namespace) -> str:
    """Return the options that the C code does not show, with plain numbers."""
    options = [f"--panels {args.panels}"] if args.panels != 1 else []
    options += [f"--pin {in_full(pin.value)}" for pin in args.pins]
    if args.keep_shape:
        options.append("--keep-shape")
    if args.article:
        options.append("--article")
    return f" Options: {' '.join(options)}" if options else ""


def _safe_in_a_c_comment(text: str) -> str:
    one_line = " ".join(text.split())
    return one_line.replace("*/", "* /").replace("/*", "/ *")


class Format(NamedTuple):
    """All that the rest of the command needs to know of a format."""

    write: Callable[[Table, Review, argparse.Namespace], Iterator[str]]
    fine_errors: bool  # if not, the errors are estimates from fewer calls of f
    notes_on_stdout: bool  # if not, the notes go to stderr
    suffixes: list[str]  # -o warns if a file named so gets the report unasked


FORMATS = {
    "report": Format(write=_report, fine_errors=True, notes_on_stdout=True,
                     suffixes=[]),
    "csv": Format(write=_csv, fine_errors=False, notes_on_stdout=False,
                  suffixes=[".csv"]),
    "c": Format(write=_c_source, fine_errors=False, notes_on_stdout=False,
                suffixes=[".h", ".c"]),
}
