"""Tests of the characters that come with pasted text."""

import pytest

from ..helpers import assert_has_table, assert_refused, first_value, write

SPACES = "\N{NO-BREAK SPACE}\N{THIN SPACE}\N{NARROW NO-BREAK SPACE}"
NOTHING = "\N{ZERO WIDTH SPACE}\N{BYTE ORDER MARK}"


@pytest.mark.parametrize("character", SPACES + NOTHING)
@pytest.mark.parametrize("words", [
    "~y~=~2~*~x~ --x0 ~-1~/~2 -n ~3~ --type int8~ ~--format c", "~-x~"])
def test_pasted_text_is_read_as_it_looks(run_main, words, character):
    typed = words.replace("~", "")
    pasted = run_main(words.replace("~", character))[0]
    assert pasted.replace(" ", "") == run_main(typed)[0].replace(" ", "")
    assert_has_table(run_main, typed, pasted)


def test_a_space_parts_words_and_a_zero_width_space_does_not(command):
    assert first_value(command, "7*x\xa0if\u2009x\xa0else\xa0x") == 7
    assert first_value(command, "1\u200b2*a\ufeffbs(x)") == 12
    assert_refused(command, "1\u2009000*x", "missing between 1 and 000")


@pytest.mark.parametrize("words", ["x~", "2~*x", "--x0 1~"])
@pytest.mark.parametrize("character, name", [
    ("\xad", "SOFT HYPHEN"), ("\u200e", "LEFT-TO-RIGHT MARK"),
    ("\u2062", "INVISIBLE TIMES"), ("\ufe0f", "VARIATION SELECTOR-16"),
    ("\x1b", "U.001B"), ("\u3164", "HANGUL FILLER"),
    ("\U0001d70b", "U.1D70B, MATHEMATICAL ITALIC SMALL PI")])
def test_a_character_that_cannot_be_read_is_named(command, words, character,
                                                  name):
    assert_refused(command, words.replace("~", character), name)


def test_a_letter_that_python_reads_as_ascii_is_read_so(command):
    assert first_value(command, "7*\N{MATHEMATICAL ITALIC SMALL X}") == 7


def test_an_invisible_character_in_a_modules_name_is_shown(command):
    assert_refused(command, "mine\u200e:line", r"named 'mine\\u200e'")


def test_a_files_name_and_a_comment_may_hold_anything(command):
    write("my\xa0sensor\u200e.py", "def f(x): return 7 * x")
    assert first_value(command, "my\xa0sensor\u200e.py:f") == 7
    assert first_value(command, "7*x # \u200e") == 7


def test_a_comment_ends_with_its_line(command):
    assert_refused(command, "'(x # one\n + x\xad)'", "SOFT HYPHEN")
