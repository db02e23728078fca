"""Run the command's steps, and set its exit status."""

from __future__ import annotations

import argparse
import sys

from .building.checked_f import with_blame
from .building.grid import find_pins, read_grid
from .building.table import build
from .diagnosing.lone import guards_for
from .diagnosing.remedies import with_remedy
from .errors import FAILURES, CommandError
from .judging.review import review_table
from .reading.loader import load
from .reading.options import parse
from .writing import console, output
from .writing.formats import FORMATS

_INTERRUPTED = 130  # the status that a shell gives for Ctrl-C


def main(words: list[str]) -> None:
    """Write the table that the words ask for, or exit with an error."""
    console.open_closed_streams()
    argv = sys.argv
    try:
        args = parse(words)
        with console.diverted_stdout(for_users_code=args.is_python) as write:
            _check_output(args)
            lines, warnings, notes = _tabulate(args)
            _check_output(args)  # again, as f may have imported more
            if args.output is None:
                write(lines)
        if args.output is not None:
            output.save(args.output, lines)
            if args.format is None:
                warnings += output.on_name(args.output)
        for warning in warnings:
            console.tell(f"warning: {warning}")
        for note in notes:
            console.tell(f"note: {note}")
    except FAILURES as error:
        console.tell(f"error: {error}")
        sys.exit(1)
    except MemoryError:
        console.tell("error: there is too little memory for so many entries "
                     "and panels; lower -n or --panels")
        sys.exit(1)
    except KeyboardInterrupt:
        sys.exit(_INTERRUPTED)
    finally:
        sys.argv = argv  # the user's code was given another


def _check_output(args: argparse.Namespace) -> None:
    if args.output is not None:
        output.check_is_no_source(args.output, args.function)


def _tabulate(args: argparse.Namespace
              ) -> tuple[list[str], list[str], list[str]]:
    """Return the table's lines, and the warnings and the notes for stderr."""
    form = FORMATS[args.format or "report"]
    grid = read_grid(args)
    pins = find_pins(grid, [pin.value for pin in args.pins])
    users_f, warnings = load(args)
    # Beyond the table, Python code may hang or print; a formula cannot.
    bounds = grid.bounds(*pins.values()) if args.is_python else ()
    f = with_blame(users_f, args.function, *bounds)
    try:
        with console.step("building the table"):
            table = build(f, grid, panels=args.panels, pins=pins,
                          keep_shape=args.keep_shape, entry_type=args.type,
                          article=args.article)
        with console.step("measuring the errors"):
            review = review_table(table, guards_for(table),
                                  fine_errors=form.fine_errors)
    except CommandError as error:
        message = with_remedy(error, f, grid, args.panels, pins)
        raise CommandError(message) from error

    lines = list(form.write(table, review, args))
    warnings += review.warnings
    if form.notes_on_stdout:
        return lines + review.notes, warnings, []
    return lines, warnings, review.notes
