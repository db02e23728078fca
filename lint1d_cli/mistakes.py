"""Say in plain words what is wrong with a formula."""

from __future__ import annotations

import ast
import keyword
import re

_UNKNOWN_SIGN = re.compile(r"""
      [^\w\s.,()+\-*/%<>=!]  # none of a formula's characters
    | !(?!=)                 # or a ! that does not start !=
    """, re.VERBOSE | re.ASCII)

_TOKEN = re.compile(r"""
      (?:\d[\d_]*\.?\d*|\.\d+) (?:[eE][-+]?\d+)?  # a number and its exponent
    | \w+                                         # a name
    | [<>=!]=                                     # a sign of two characters
    | \S                                          # any other sign
    """, re.VERBOSE)


def refusal(node: ast.AST) -> str:
    """Say why a formula may not hold this piece of Python."""
    if isinstance(node, ast.Lambda):
        return "a formula needs no lambda, so keep only what follows the colon"
    if isinstance(node, ast.Tuple):
        return "a comma is not allowed there, and a decimal takes a point"
    return f"{ast.unparse(node):.40} is not allowed"


def syntax_fault(text: str, names: dict[str, object]) -> str:
    """Say what keeps Python from parsing a formula."""
    tokens = _TOKEN.findall(text)
    unknown = _UNKNOWN_SIGN.search(text)
    if not tokens:
        return "it is empty"
    if unknown:
        return f"the sign {unknown[0]} is unknown"
    if "=" in tokens:
        return "only y or f(x) may stand before =, and a comparison takes =="
    if tokens.count("(") != tokens.count(")"):
        return "its brackets do not pair up"
    for left, right in zip(tokens, tokens[1:]):
        ends_a_value = _is_value(left) or left == ")"
        if ends_a_value and _is_value(right):
            if callable(names.get(left)):
                return f"{left} needs brackets, as in {left}(x)"
            return f"a * is missing between {left} and {right}"
    return "a number, a name or a sign is missing or out of place"


def _is_value(token: str) -> bool:
    """Is the token a number or a name, and not a sign, "if" or "else"?"""
    return any(map(str.isalnum, token)) and not keyword.iskeyword(token)
