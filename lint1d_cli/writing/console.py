"""Handle all that goes to stdout and stderr."""

from __future__ import annotations

import atexit
import gc
import os
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import (ExitStack, contextmanager, nullcontext,
                        redirect_stdout, suppress)
from functools import partial
from io import TextIOWrapper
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
def diverted_stdout(*, for_users_code: bool
                    ) -> Iterator[Callable[[list[str]], None]]:
    """Send all output to stderr; yield the one function that reaches stdout.

    The descriptor itself is diverted, so this covers C code and subprocesses.
    Afterwards stdout is given back, for a caller such as IPython's %run.  The
    user's code, unlike a formula, may leave output for later; that goes too.
    """
    stdout, stderr = sys.stdout, sys.stderr
    _flush(stdout)
    if for_users_code:
        _flush_c()  # what is there now is the caller's
    real_stdout = os.dup(_STDOUT)
    os.dup2(_STDERR, _STDOUT)
    # The user's code gets a stream of its own, which it may wrap or close.
    sys.stdout = lent = _open(_STDOUT)
    lent.reconfigure(line_buffering=True)
    try:
        with _leftovers_diverted() if for_users_code else nullcontext():
            yield partial(_write_table, stdout, real_stdout)
    finally:
        for stream in sys.stdout, sys.stderr, lent, stdout:
            _flush(stream)
            _kept_open.append(stream)
        sys.stdout, sys.stderr = stdout, stderr
        os.dup2(real_stdout, _STDOUT)
        os.close(real_stdout)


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


def _open(descriptor: int, encoding: str | None = None) -> TextIOWrapper:
    """Open a text stream, which leaves the descriptor open when it closes."""
    return open(descriptor, "w", encoding=encoding, errors="backslashreplace",
                closefd=False)


def _flush(stream: TextIO) -> None:
    with suppress(*_STREAM_ERRORS):
        stream.flush()


def _discard(descriptor: int) -> None:
    os.dup2(os.open(os.devnull, os.O_WRONLY), descriptor)


# ------------- What the user's code leaves to be printed --------------

_undo_at_exit = ExitStack()


@contextmanager
def _leftovers_diverted() -> Iterator[None]:
    """Divert the block's garbage, C buffers, exit handlers and threads."""
    # Exit handlers run last first, so our two stand round the block's own.
    atexit.register(_undo_at_exit.close)
    threads_before = set(threading.enumerate())
    try:
        yield
    finally:
        gc.collect()  # now, as an object may print when it is collected
        _flush_c()
        register: Callable[..., object] = atexit.register
        if not threads_before.issuperset(threading.enumerate()):
            # Python waits for threads before it runs the exit handlers.  Its
            # only hook before that wait is private, and so may go away.
            register = getattr(threading, "_register_atexit", register)
        with suppress(RuntimeError):  # Python is exiting already
            register(_divert_at_exit)


def _divert_at_exit() -> None:
    """Divert the descriptor for good, and sys.stdout until that is undone."""
    _flush(sys.stdout)
    _flush_c()
    with suppress(*_STREAM_ERRORS):
        if _was_diverted(sys.stdout):  # a caller's exit handlers may print
            sys.stdout = _open(os.dup(_STDOUT), sys.stdout.encoding)
        os.dup2(_STDERR, _STDOUT)
        stream = _undo_at_exit.enter_context(redirect_stdout(_open(_STDOUT)))
        _undo_at_exit.callback(_flush, stream)
        _undo_at_exit.callback(gc.collect)  # the exit handlers' own


def _flush_c() -> None:
    """Flush the C library's streams, where ctypes can reach them.

    That cannot wait for an exit handler, as sys.exit flushes them first.
    """
    with suppress(Exception):  # as on Windows, or in a Python without ctypes
        import ctypes
        ctypes.CDLL(None).fflush(None)
