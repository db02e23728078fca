"""Deal with the invisible characters that come with pasted text."""

from __future__ import annotations

import os
import unicodedata

_NOTHING = "\N{ZERO WIDTH SPACE}\N{BYTE ORDER MARK}"
_SPACES = "Zs"  # Unicode's category for the no-break, thin and other spaces

# Its categories for control and format characters, and for the separators of
# lines and paragraphs.
_INVISIBLE = ("Cc", "Cf", "Zl", "Zp")

# Characters with these in their names are in other categories, but invisible.
_ALSO_INVISIBLE = ("VARIATION SELECTOR", "GRAPHEME JOINER", "HANGUL FILLER",
                   "CHOSEONG FILLER", "JUNGSEONG FILLER", "PATTERN BLANK")


def as_seen(word: str) -> str:
    """Return the word as it looks, or name an invisible character in it."""
    path, _, _ = word.rpartition(":")
    if os.path.isfile(path):  # a file's name may hold anything
        return word

    seen = "".join(map(_plain, word))
    if seen != word:
        seen = seen.strip()
    before_comment, _, _ = seen.strip().partition("#")
    for character in before_comment:
        if _is_invisible(character):
            code = f"U+{ord(character):04X}"
            name = unicodedata.name(character, "which has no name")
            raise ValueError(f"{seen!r:.60} holds an invisible character, "
                             f"{code}, {name}; delete it, or retype the text")
    return seen


def _plain(character: str) -> str:
    if character in _NOTHING:
        return ""
    if unicodedata.category(character) == _SPACES:
        return " "
    return character


def _is_invisible(character: str) -> bool:
    if character in "\t\n\r\f":  # Python reads these as white space
        return False
    name = unicodedata.name(character, "")
    if any(part in name for part in _ALSO_INVISIBLE):
        return True
    return unicodedata.category(character) in _INVISIBLE
