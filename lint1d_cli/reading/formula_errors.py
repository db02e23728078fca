"""Say in plain words what is wrong with a formula."""

from __future__ import annotations

import ast
import keyword
import re

from ..errors import shortened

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

_DOTTED_OPERATOR = re.compile(r"""
    [A-Za-z)] \s*       # a name or a bracket, since 2.*x is a product
    \. (\*\* | \* | /)  # and MATLAB's .^ (respelt as .**), .* or ./
    """, re.VERBOSE)


def unknown_name(name: str, allowed_names: list[str]) -> str:
    """Say that a name is unknown, and what may stand in its place."""
    fault = f"the name {name} is unknown"
    if name.lower() in allowed_names:
        return f"{fault}, so write it in lower case, {_lower_case(name)}"
    if name.lower() in ("round", "int"):
        return f"{fault}, but --type rounds the entries, and floor rounds down"
    return fault


def _lower_case(name: str) -> str:
    if name == "LOG":  # in a spreadsheet, its base is 10
        return "log for base e or log10 for base 10"
    return name.lower()


def _spreadsheet_fault(tokens: list[str], names: dict[str, object]) -> str:
    """Say what to change in a formula that starts with =, as =EXP(-x) does."""
    fault = "a formula has no leading =, so leave that out"
    for token in dict.fromkeys(tokens):  # each once, in order
        if token != token.lower() and token.lower() in [*names, "x"]:
            fault += f", and write {token} as {_lower_case(token)}"
    return fault


def refusal(node: ast.AST) -> str:
    """Say why a formula may not hold this piece of Python."""
    if isinstance(node, ast.Lambda):
        return "a formula needs no lambda, so keep only what follows the colon"
    if isinstance(node, ast.Tuple):
        return "a comma is not allowed there, and a decimal takes a point"
    return f"{shortened(ast.unparse(node))} is not allowed"


def syntax_fault(text: str, names: dict[str, object]) -> str:
    """Say what keeps Python from parsing a formula."""
    tokens = _TOKEN.findall(text)
    unknown = _UNKNOWN_SIGN.search(text)
    dotted = _DOTTED_OPERATOR.search(text)
    if not tokens:
        return "it is empty"
    if tokens[0] == "=":
        return _spreadsheet_fault(tokens, names)
    if dotted:
        sign = dotted[1].replace("**", "^")
        return f"x is a single number, so drop the dot: {sign} for .{sign}"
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
            missing = f"a * is missing between {left} and {right}"
            has_suffix = (left[0] in ".0123456789" and right.isidentifier()
                          and left + right in text)  # as 2.0f and 4.7k have
            if has_suffix and right.lower() not in [*names, "x"]:
                return (f"{left}{right} is not a number as Python writes it, "
                        f"with e for an exponent and no suffix, or {missing}")
            return missing
    return "a number, a name or a sign is missing or out of place"


def _is_value(token: str) -> bool:
    """Is the token a number or a name, and not a sign or a word like "if"?"""
    return any(map(str.isalnum, token)) and not keyword.iskeyword(token)
