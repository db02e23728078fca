"""Compile a formula, if it is only arithmetic."""

from __future__ import annotations

import ast
import math
import re
import warnings
from collections.abc import Callable
from functools import partial

from ..building.checked_f import UsersFunction
from ..errors import shortened
from .formula_errors import refusal, syntax_fault, unknown_name
from .pasted import check_characters

_ON_INTS = ["comb", "factorial", "gcd", "isqrt", "lcm", "ldexp", "perm"]
_MAX_INT_ARGUMENT = 100_000  # or a single factorial might take hours

_PASTED_SIGNS = str.maketrans({
    "\N{MINUS SIGN}": "-",
    "\N{EN DASH}": "-",
    "\N{MULTIPLICATION SIGN}": "*",
    "\N{MIDDLE DOT}": "*",
    "\N{DOT OPERATOR}": "*",
    "\N{GREEK SMALL LETTER PI}": " pi ",  # spaces keep it apart from an x
})

DECIMAL_COMMA = re.compile(r"""
    [\d.]*\d        # a number
    (?:,\d[\d.]*)+  # and more of them, each with only a comma before it
    """, re.VERBOSE)


def compile_formula(text: str, *, of_x: bool) -> UsersFunction:
    """Compile a formula, if it holds only arithmetic and known names."""
    names = known_names()
    tree = _parse_formula(text)
    _guard(tree, allowed_names=[*names, "x"] if of_x else list(names))
    _check_calls(tree, names)
    _use_floats(tree)
    code = compile(tree, "formula", "eval")
    return lambda x: eval(code, names, {"x": x})


def uses_x(text: str) -> bool:
    """Does the formula depend on x?"""
    nodes = ast.walk(_parse_formula(text))
    return any(isinstance(node, ast.Name) and node.id == "x" for node in nodes)


def is_well_formed(text: str) -> bool:
    """Can it be read, and has each call the right number of arguments?"""
    try:
        tree = _parse_formula(text)
    except ValueError:
        return False
    names = known_names()
    return all(_takes(names.get(ast.unparse(node.func)), len(node.args))
               for node in ast.walk(tree) if isinstance(node, ast.Call))


def _takes(function: object, count: int) -> bool:
    """Try the function, as one such as max has no signature to read."""
    if not callable(function):
        return False
    try:
        function(*[1.0] * count)
    except TypeError:
        return False
    except (ValueError, ArithmeticError):  # only the value is wrong: atanh(1)
        pass
    return True


def known_names() -> dict[str, object]:
    """Return the functions and the constants that a formula may use."""
    names: dict[str, object] = {"abs": abs, "min": min, "max": max,
                                "ln": math.log}
    for name, value in vars(math).items():
        if name in _ON_INTS:
            names[name] = partial(_call_on_ints, value)
        elif not name.startswith("_"):
            names[name] = value
    return names


def _call_on_ints(function: Callable[..., float], *args: float) -> float:
    """Call a function such as factorial, which takes 3 but not 3.0."""
    if any(abs(arg) > _MAX_INT_ARGUMENT for arg in args):
        raise ValueError(f"{function.__name__} takes numbers up to "
                         f"{_MAX_INT_ARGUMENT:,}")
    whole = [int(arg) if arg % 1 == 0 else arg for arg in args]
    return function(*whole)


def respell(text: str) -> str:
    """Return a formula in Python's own spelling."""
    text = text.translate(_PASTED_SIGNS)
    text = text.replace("^", "**")
    text = re.sub(r"\bmath\.(?=[a-z])", "", text)
    return text.strip()


def _parse_formula(text: str) -> ast.Expression:
    text = respell(text)
    check_characters(text)
    if callable(known_names().get(text)):  # a bare sin
        text += "(x)"
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # Python's own, as for "1if"
            return ast.parse(text, "formula", "eval")
    except SyntaxError as error:
        if "nested" in error.msg:
            raise ValueError("too deep a nesting") from error
        raise ValueError(syntax_fault(text, known_names())) from error


def _guard(tree: ast.Expression, allowed_names: list[str]) -> None:
    """Refuse all but arithmetic on known names.  This makes eval safe."""
    for node in ast.walk(tree):
        if not _is_arithmetic(node):
            raise ValueError(refusal(node))
        if isinstance(node, ast.Name) and node.id not in allowed_names:
            raise ValueError(unknown_name(node.id, allowed_names))


def _is_arithmetic(node: ast.AST) -> bool:
    operators = (ast.UAdd, ast.USub, ast.Add, ast.Sub, ast.Mult, ast.Div,
                 ast.FloorDiv, ast.Mod, ast.Pow, ast.And, ast.Or, ast.Not,
                 ast.Eq, ast.NotEq, ast.Lt, ast.LtE, ast.Gt, ast.GtE)
    others = (ast.Expression, ast.Name, ast.Load, ast.Call, ast.IfExp)
    if isinstance(node, ast.Constant):
        return type(node.value) in (int, float)
    if isinstance(node, (ast.UnaryOp, ast.BinOp, ast.BoolOp)):
        return isinstance(node.op, operators)
    if isinstance(node, ast.Compare):
        return all(isinstance(op, operators) for op in node.ops)
    return isinstance(node, operators + others)


def _check_calls(tree: ast.Expression, names: dict[str, object]) -> None:
    """Check that each function is called, and that nothing else is."""
    nodes = list(ast.walk(tree))
    called = {node.func for node in nodes if isinstance(node, ast.Call)}
    for node in nodes:
        name = node.id if isinstance(node, ast.Name) else ""
        is_function = callable(names.get(name))
        if is_function and node not in called:
            raise ValueError(f"{name} needs an argument, as in {name}(x)")
        if node in called and not is_function:
            raise ValueError(f"{shortened(ast.unparse(node))} is no function, "
                             "so a * is missing before the bracket")


def _use_floats(tree: ast.Expression) -> None:
    """Make all the arithmetic that of floats: in ints, 9**9**9 would hang."""
    for node in list(ast.walk(tree)):
        if isinstance(node, ast.Constant) and isinstance(node.value, int):
            node.value = float(node.value)
        if isinstance(node, ast.BinOp):  # floor(x) or x > 0 would be an int
            node.left = ast.BinOp(node.left, ast.Mult(), ast.Constant(1.0))
    ast.fix_missing_locations(tree)
