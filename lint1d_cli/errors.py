"""Define the errors that are reported in one line, and word their parts.

Any other exception is a bug in the command, and ends in a traceback.
"""

from __future__ import annotations

from lint1d import _in_words


class CommandError(Exception):
    """A failure in the command's own words, which lint1d() does not catch."""


class Refusal(Exception):
    """A table is wrong.  The message says what to do, so it gets no remedy."""


# The last three are what the library raises for bad input.
FAILURES = (CommandError, Refusal, TypeError, ValueError, ArithmeticError)

_LONGEST_QUOTE = 60  # characters: room for a path, but not for a huge formula


def shortened(text: str) -> str:
    """Return what the user typed as one line, with ... for any that is cut."""
    line = " ".join(text.splitlines())
    if len(line) <= _LONGEST_QUOTE:
        return line
    return f"{line[:_LONGEST_QUOTE]}..."


def in_words(error: BaseException) -> str:
    """Return what an exception says, as one line that can stand alone."""
    if isinstance(error, (RecursionError, MemoryError)):  # as from the parser
        return "too deep a nesting, or too little memory"
    return _in_words(error)
