"""Write the table to where -o names, and lose nothing that was there."""

from __future__ import annotations

import errno
import os
import shutil
import sys
from collections.abc import Iterator
from contextlib import suppress

from ..errors import CommandError
from .formats import FORMATS

_STANDARD_STREAMS = 1, 2  # the descriptors of stdout and stderr
_FOLDER_OF_DESCRIPTORS = "/dev/fd"
_MOST_LINKS = 40  # in a row, as on Linux
_NEW_FILE = os.O_WRONLY | os.O_CREAT | os.O_EXCL
_OWNER_AND_OTHERS = 0o707  # a mode's rights, less those of the group


def on_name(path: str) -> Iterator[str]:
    """Warn if a file that gets the report is named as for another format."""
    name = os.path.basename(path)
    suffix = os.path.splitext(name)[1].lower()
    for form, row in FORMATS.items():
        if suffix in row.suffixes:
            yield (f"{name} holds the report, as a file's name does not "
                   f"choose the format. Add --format {form}, or --format "
                   "report if that is meant.")


def check_is_no_source(path: str, function: str) -> None:
    """Refuse the file that the function names, and that of any module."""
    sources = [function.rpartition(":")[0]]
    for module in list(sys.modules.values()):
        with suppress(Exception):  # it may have no file, or be any object
            sources.append(os.fspath(vars(module)["__file__"]))
    for source in sources:
        if _is_the_same(path, source):
            raise CommandError(f"-o would replace {source}, which the command "
                               "runs; give another name")


def save(path: str, lines: list[str]) -> None:
    """Write the lines as UTF-8.  On a failure, an old file is as it was."""
    try:
        descriptor = _open_stream_at(path)
        if descriptor is not None:
            _write(os.dup(descriptor), lines)
        elif os.path.exists(path) and not os.path.isfile(path):
            _write(path, lines)  # a device or a pipe must stay one
        else:
            _replace(os.path.realpath(path), lines)  # and so must a link
    except OSError as error:
        raise CommandError(f"cannot write {path}: {error.strerror}") from error


def _open_stream_at(path: str) -> int | None:
    """Return the open descriptor that the path leads to, if there is one."""
    for _ in range(_MOST_LINKS):
        folder, name = os.path.split(path)
        if (name.isdecimal() and os.path.exists(path)
                and _is_the_same(folder, _FOLDER_OF_DESCRIPTORS)):
            return int(name)
        if not os.path.islink(path):
            break
        path = os.path.join(folder, os.readlink(path))
    for descriptor in _STANDARD_STREAMS:  # as in -o log 2>>log
        if os.path.isfile(path) and _is_the_same(path, descriptor):
            return descriptor
    return None


def _is_the_same(path: str, other: str | int) -> bool:
    try:
        status, other_status = os.stat(path), os.stat(other)
    except (OSError, ValueError):  # one of them is no file
        return False
    if status.st_ino and other_status.st_ino:
        return os.path.samestat(status, other_status)
    # Some network drives give every file the number 0.
    return isinstance(other, str) and _resolved(path) == _resolved(other)


def _resolved(path: str) -> str:
    return os.path.normcase(os.path.realpath(path))


def _replace(path: str, lines: list[str]) -> None:
    """Write a draft beside the file, and then rename it in one step."""
    exists = os.path.exists(path)
    if exists and not os.access(path, os.W_OK):  # a rename would not check
        raise PermissionError(errno.EACCES, os.strerror(errno.EACCES))
    # Only its owner may read a draft, until it gets the old file's rights.
    mode = os.stat(path).st_mode & 0o600 if exists else 0o666  # less the umask
    draft = os.path.join(os.path.dirname(path), f"{os.urandom(8).hex()}.tmp")
    try:
        _write(os.open(draft, _NEW_FILE, mode), lines)
        if exists:
            _copy_rights(path, draft)
        os.replace(draft, path)
    finally:
        with suppress(FileNotFoundError):  # the rename has taken it
            os.remove(draft)


def _copy_rights(path: str, draft: str) -> None:
    """Give the draft the file's group, mode and ACL, but let no one new in."""
    old = os.stat(path)
    try:
        if os.stat(draft).st_gid != old.st_gid:
            os.chown(draft, -1, old.st_gid)
    except OSError:  # the writer is not in that group
        os.chmod(draft, old.st_mode & _OWNER_AND_OTHERS)
        return
    with suppress(OSError, AttributeError):  # only Linux has this function
        os.removexattr(draft, "system.posix_acl_access")  # from the folder
    shutil.copystat(path, draft)
    os.utime(draft)  # copystat gave it the old time, which would mislead make


def _write(to: str | int, lines: list[str]) -> None:
    with open(to, "w", encoding="utf-8", errors="backslashreplace") as file:
        file.writelines(f"{line}\n" for line in lines)
