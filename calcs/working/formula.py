"""Evaluates and prints the project's own formulas. Users' text never comes here."""

import ast
import math
import re
from collections.abc import Callable, Mapping
from functools import cache
from typing import Any

from calcs.errors import ProgrammingError

FUNCTIONS: dict[str, Callable[..., float] | float] = {
    "abs": abs,
    "min": min,
    "max": max,
    "sqrt": math.sqrt,
    "exp": math.exp,
    "ln": math.log,
    "log": math.log10,
    "sin": lambda degrees: math.sin(math.radians(degrees)),
    "cos": lambda degrees: math.cos(math.radians(degrees)),
    "tan": lambda degrees: math.tan(math.radians(degrees)),
    "Γ": math.gamma,
    "π": math.pi,
}
_OPERATORS = (ast.Add, ast.Sub, ast.Mult, ast.Div, ast.Pow, ast.USub, ast.UAdd)
# A letter that does not continue a word or a number such as 1e8.
_SYMBOL = re.compile(r"(?<![\w.])[^\W\d]\w*")


@cache
def symbols_in(formula: str) -> tuple[str, ...]:
    return tuple(dict.fromkeys(name for name in _SYMBOL.findall(formula) if name not in FUNCTIONS))


@cache
def sides_of(equation: str) -> tuple[str, str]:
    symbol, _, formula = equation.partition("=")
    if not _SYMBOL.fullmatch(symbol.strip()) or symbol.strip() in FUNCTIONS or not formula:
        raise ProgrammingError(f"{equation!r} is not of the form 'symbol = formula'.")
    return symbol.strip(), formula.strip()


def _is_arithmetic(node: ast.expr) -> bool:
    match node:
        case ast.Name() | ast.Constant(int() | float()) | ast.Subscript(ast.Name("_f"), ast.Constant("π")):
            return True
        case ast.UnaryOp(operator, operand):
            return isinstance(operator, _OPERATORS) and _is_arithmetic(operand)
        case ast.BinOp(left, operator, right):
            return isinstance(operator, _OPERATORS) and _is_arithmetic(left) and _is_arithmetic(right)
        case ast.Call(ast.Subscript(ast.Name("_f"), ast.Constant(name)), arguments, []) if name != "π":
            takes_them = len(arguments) >= 2 if name in ("min", "max") else len(arguments) == 1
            return takes_them and all(map(_is_arithmetic, arguments))
    return False


def require_sound(formula: str) -> None:
    """Raises `ProgrammingError` for a mistyped formula, which must not pass for one that has no value."""
    _compiled(formula)


@cache
def _compiled(formula: str) -> Callable[..., Any]:
    """A function of the table of functions, and then of the formula's symbols."""
    # Numbered names, since Python would fold look-alike letters together and reserves some words.
    names = {symbol: f"_{index}" for index, symbol in enumerate(symbols_in(formula))}
    code = _SYMBOL.sub(lambda match: names.get(match.group(), f"_f[{match.group()!r}]"), formula)
    code = code.replace("^", "**").replace("·", "*")
    try:
        sound = _is_arithmetic(ast.parse(code.strip(), mode="eval").body)
    except SyntaxError:
        sound = False
    if not sound:
        raise ProgrammingError(f"The formula {formula!r} is mistyped.")
    compiled: Callable[..., Any] = eval(
        f"lambda _f, {', '.join(names.values())}: {code}", {"__builtins__": {}}
    )
    return compiled


def evaluate(formula: str, values: Mapping[str, Any], functions: Mapping[str, Any] = FUNCTIONS) -> Any:
    """`^` is a power, `log` is to base 10, and angles are in degrees."""
    return _compiled(formula)(functions, *[values[symbol] for symbol in symbols_in(formula)])


def printed(formula: str) -> str:
    return formula.replace("*", "·")


def number(value: float, digits: int = 5) -> str:
    """Enough digits to redo the sum on a pocket calculator."""
    text = f"{value:.{digits}g}"
    if "e" not in text:
        return text
    return f"{float(text):.0f}" if 1 <= abs(value) < 1e6 else re.sub(r"e\+?(-?)0*", r"e\1", text)


def setting_text(value: float | bool | str | None, unit: str = "") -> str:
    """What a key of the design says, be it a number, a switch or a choice."""
    if value is None:
        return "not given"
    if isinstance(value, bool):
        return "yes" if value else "no"
    return value if isinstance(value, str) else f"{number(value, 6)} {unit}".strip()


def clear_of(value: float, limit: float | None, decimals: int = 2) -> str:
    """With more decimals where a near miss, such as a safety factor's, would otherwise read as its limit."""
    while decimals < 8 and value != limit and round(value, decimals) == limit:
        decimals += 1
    return f"{value:.{decimals}f}"


def substituted(formula: str, values: Mapping[str, float]) -> str:
    def put_in(match: re.Match[str]) -> str:
        if match.group() not in values:
            return match.group()
        value = values[match.group()]
        return f"({number(value)})" if value < 0 else number(value)

    return _SYMBOL.sub(put_in, formula)
