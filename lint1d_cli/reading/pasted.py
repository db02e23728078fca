"""Deal with the characters that come with pasted text."""

from __future__ import annotations

import os
import re
import unicodedata

_NOTHING = "\N{ZERO WIDTH SPACE}\N{BYTE ORDER MARK}"
_WHITE_SPACE = "\t\n\r\v\f"
_SPACES = "Zs"  # Unicode's category for the no-break, thin and other spaces


def as_seen(word: str) -> str:
    """Return the word with plain spaces, and without zero-width ones."""
    path, _, _ = word.rpartition(":")
    if os.path.isfile(path):  # a file's name may hold anything
        return word
    seen = "".join(map(_plain, word))
    return word if seen == word else seen.strip()


def _plain(character: str) -> str:
    if character in _NOTHING:
        return ""
    if unicodedata.category(character) == _SPACES:
        return " "
    return character


def check_characters(formula: str) -> None:
    """Name the first character that a formula cannot read, if there is one."""
    without_comments = re.sub("#[^\r\n]*", "", formula)
    for character in without_comments:
        if not _is_readable(character):
            name = unicodedata.name(character, "which has no name")
            raise ValueError(f"a formula cannot read U+{ord(character):04X}, "
                             f"{name}, so retype it in ASCII")


def _is_readable(character: str) -> bool:
    """Is it ASCII, or a letter that Python reads as ASCII, as an italic x?"""
    in_a_name = f"x{character}"
    if in_a_name.isidentifier():
        return unicodedata.normalize("NFKC", in_a_name).isascii()
    return " " <= character <= "~" or character in _WHITE_SPACE
