"""Write the table to the file that -o names: all of it, or nothing."""

from __future__ import annotations

import errno
import os
import shutil
from contextlib import suppress

from ..errors import CommandError


def save(path: str, lines: list[str]) -> None:
    """Write the lines as UTF-8.  On a failure, the old file is as it was."""
    try:
        if os.path.exists(path) and not os.path.isfile(path):
            _write(path, lines, mode="w")  # a device or a pipe must stay one
        else:
            _replace(os.path.realpath(path), lines)  # and so must a link
    except OSError as error:
        raise CommandError(f"cannot write {path}: {error.strerror}") from error


def _replace(path: str, lines: list[str]) -> None:
    """Write a draft beside the file, and then rename it in one step."""
    exists = os.path.exists(path)
    if exists and not os.access(path, os.W_OK):  # a rename would not check
        raise PermissionError(errno.EACCES, os.strerror(errno.EACCES))
    draft = f"{path}.{os.urandom(4).hex()}.tmp"
    try:
        _write(draft, lines, mode="x")
        if exists:
            shutil.copymode(path, draft)
        os.replace(draft, path)
    finally:
        with suppress(FileNotFoundError):  # the rename has taken it
            os.remove(draft)


def _write(path: str, lines: list[str], mode: str) -> None:
    with open(path, mode, encoding="utf-8", errors="backslashreplace") as file:
        file.writelines(f"{line}\n" for line in lines)
