"""Handle all that goes to stdout and stderr."""

from __future__ import annotations

import atexit
import os
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from io import TextIOWrapper
from types import FrameType
from typing import TextIO

from ..errors import CommandError

_STDOUT, _STDERR = 1, 2  # their file descriptors
_PATIENCE = 0.5  # seconds that a step may last before it is named

# What a stream raises if it is broken, closed, or no real stream.
_STREAM_ERRORS = (OSError, ValueError, AttributeError)

# The user's code may wrap the buffer of stdout or stderr in a new stream.
# Either stream would close that shared buffer if it were garbage-collected.
_kept_open: list[TextIO] = []


def tell(message: str) -> None:
    """Write a line to stderr, if anything can be written there."""
    try:
        print(f"lint1d: {message}", file=sys.stderr, flush=True)
    except OSError:
        _discard(_STDERR)  # or Python would fail to write the line on exit
    except ValueError:  # the user's code has closed it
        pass


@contextmanager
def step(doing: str) -> Iterator[None]:
    """Name the step on a terminal, if it takes long."""
    if not os.isatty(_STDERR):
        yield
        return
    timer = threading.Timer(_PATIENCE, tell, [f"{doing}..."])
    timer.start()
    try:
        yield
    finally:
        timer.cancel()
        timer.join()


def open_closed_streams() -> None:
    """Open stdout or stderr on the null device, if it was closed: 2>&-."""
    if sys.stdout is None:
        _discard(_STDOUT)
        sys.stdout = _open(_STDOUT)
    if sys.stderr is None:
        _discard(_STDERR)
        sys.stderr = _open(_STDERR)


@contextmanager
def diverted_stdout() -> Iterator[Callable[[list[str]], None]]:
    """Send all output to stderr; yield the one function that reaches stdout.

    The descriptor itself is diverted, so this covers C code and subprocesses.
    A caller, such as IPython's %run, always gets stdout back afterwards.  With
    no caller, what the user's threads and exit handlers print later is also
    sent to stderr.
    """
    stdout, stderr = sys.stdout, sys.stderr
    _flush(stdout)
    threads_before = _running_threads()
    real_stdout = os.dup(_STDOUT)
    os.dup2(_STDERR, _STDOUT)
    # The user's code gets a stream of its own, which it may wrap or close.
    sys.stdout = lent = _open(_STDOUT)
    lent.reconfigure(line_buffering=True)
    try:
        yield partial(_write_table, stdout, real_stdout)
    finally:
        for stream in sys.stdout, sys.stderr, lent, stdout:
            _flush(stream)
            _kept_open.append(stream)
        sys.stderr = stderr
        is_about_to_exit = _is_the_whole_program()
        if is_about_to_exit:
            atexit.register(_divert_on_exit)
        has_new_thread = not _running_threads() <= threads_before
        if not (is_about_to_exit and has_new_thread):
            os.dup2(real_stdout, _STDOUT)
            sys.stdout = stdout
        os.close(real_stdout)


def _is_the_whole_program() -> bool:
    """Was lint1d.py's _main called by the script that Python started with?

    That script is lint1d.py itself, or the installed command.  The frames of
    runpy do not count, since "python -m lint1d" starts in them.
    """
    frames = []
    frame: FrameType | None = sys._getframe()
    while frame is not None:
        if frame.f_globals.get("__name__") != "runpy":
            frames.append(frame)
        frame = frame.f_back
    called = frames[-2]  # the last frame is the script's
    is_in_lint1d = "_hand_over" in called.f_globals
    return is_in_lint1d and called.f_code.co_name == "_main"


def _divert_on_exit() -> None:
    """Divert what the user's exit handlers print, and what C has buffered."""
    _flush(sys.stdout)
    with suppress(OSError):  # the user's code has closed stderr
        os.dup2(_STDERR, _STDOUT)


def _write_table(stdout: TextIO, real_stdout: int, lines: list[str]) -> None:
    """Write the lines to where stdout led before it was diverted."""
    encoding = getattr(stdout, "encoding", None) or "utf-8"
    # Escape any sign, such as pi, that the encoding lacks.
    escaped = "\n".join(lines).encode(encoding, "backslashreplace")
    text = escaped.decode(encoding)
    try:
        if _was_diverted(stdout):
            with _open(real_stdout, encoding) as stream:
                print(text, file=stream)
        else:
            print(text, file=stdout, flush=True)
    except BrokenPipeError:  # as after "| head"
        pass
    except OSError as error:
        raise CommandError(f"cannot write the table: {error}") from error


def _was_diverted(stream: TextIO) -> bool:
    """Does the stream write to descriptor 1?  A notebook's does not."""
    with suppress(*_STREAM_ERRORS):
        return stream.fileno() == _STDOUT
    return stream is sys.__stdout__


def _running_threads() -> set[int]:
    return set(sys._current_frames())


def _open(descriptor: int, encoding: str | None = None) -> TextIOWrapper:
    """Open a text stream, which leaves the descriptor open when it closes."""
    return open(descriptor, "w", encoding=encoding, errors="backslashreplace",
                closefd=False)


def _flush(stream: TextIO) -> None:
    with suppress(*_STREAM_ERRORS):
        stream.flush()


def _discard(descriptor: int) -> None:
    os.dup2(os.open(os.devnull, os.O_WRONLY), descriptor)
