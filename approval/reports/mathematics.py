"""A stored formula as mathematics: one tree of signs, which pages show as MathML and the PDF draws.

The text is read by the parser that also computes it. Brackets are then put wherever the signs need them.
"""

import ast
import re
from dataclasses import dataclass
from functools import lru_cache
from html import escape
from typing import Literal

from calcs.working.formula import number

_TOKEN = re.compile(r"[^\W\d]\w*(?:\.\d+)?|(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?")
_SUM, _SLASH, _PRODUCT, _FRACTION, _POWER, _WHOLE = range(6)  # how tightly a part holds together


@dataclass(frozen=True)
class Sign:
    text: str
    kind: Literal["symbol", "number", "operator", "function", "text"]
    index: str = ""  # a symbol's subscript


@dataclass(frozen=True)
class Row:
    parts: tuple["Part", ...]


@dataclass(frozen=True)
class Fraction:
    above: "Part"
    below: "Part"


@dataclass(frozen=True)
class Root:
    inner: "Part"


@dataclass(frozen=True)
class Power:
    base: "Part"
    exponent: "Part"


@dataclass(frozen=True)
class Fenced:
    inner: "Part"
    fences: str = "()"


Part = Sign | Row | Fraction | Root | Power | Fenced
EQUALS, _TIMES, _MINUS = Sign("=", "operator"), Sign("·", "operator"), Sign("−", "operator")


@lru_cache(4096)
def mathematics(formula: str) -> Part:
    """Text that is no formula, as an old result might hold, is shown as it is."""
    tokens = _TOKEN.findall(formula)
    places = iter(range(len(tokens)))
    code = _TOKEN.sub(lambda _: f"_{next(places)}", formula).replace("^", "**").replace("·", "*")
    try:
        return _Reader(tokens).read(ast.parse(code.strip(), mode="eval").body, _SUM, flat=False)
    except (SyntaxError, ValueError):
        return Sign(formula, "text")


def sides(formula: str, substituted: str, value: float) -> list[Part]:
    """What stands between a symbol and its value. A lone number, or the same side again, says nothing."""
    return [mathematics(side) for side in dict.fromkeys((formula, substituted)) if side != number(value)]


def symbol(name: str) -> Sign:
    letters, _, index = name.partition("_")
    return Sign(letters, "symbol", index)


def _figures(text: str) -> tuple[Part, int]:
    digits, _, exponent = text.lower().partition("e")
    if not exponent:
        return Sign(digits, "number"), _WHOLE
    size = Sign(str(abs(int(exponent))), "number")
    ten = Power(Sign("10", "number"), Row((_MINUS, size)) if int(exponent) < 0 else size)
    return (ten, _POWER) if digits == "1" else (_row(Sign(digits, "number"), _CROSS, ten), _PRODUCT)


_CROSS = Sign("×", "operator")


def _row(*parts: Part) -> Row:
    return Row(tuple(each for part in parts for each in (part.parts if isinstance(part, Row) else (part,))))


@dataclass(frozen=True)
class _Reader:
    tokens: list[str]

    def read(self, node: ast.expr, least: int, flat: bool) -> Part:
        """In brackets, if it holds together less tightly than `least`. `flat` divides with a slash."""
        part, hold = self._bare(node, flat)
        return part if hold >= least else Fenced(part)

    def _bare(self, node: ast.expr, flat: bool) -> tuple[Part, int]:
        def read(inner: ast.expr, least: int = _SUM) -> Part:
            return self.read(inner, least, flat)

        match node:
            case ast.Name(place):
                text = self.tokens[int(place[1:])]
                return _figures(text) if text[0] in ".0123456789" else (symbol(text), _WHOLE)
            case ast.UnaryOp(ast.UAdd(), inner):
                return self._bare(inner, flat)
            case ast.UnaryOp(ast.USub(), inner):
                return _row(_MINUS, read(inner, _PRODUCT)), _SUM
            case ast.BinOp(left, ast.Add() | ast.Sub() as operator, right):
                sign = _MINUS if isinstance(operator, ast.Sub) else Sign("+", "operator")
                return _row(read(left), sign, read(right, _SLASH)), _SUM
            case ast.BinOp(left, ast.Mult(), right):
                return _row(read(left, _PRODUCT), _TIMES, read(right, _PRODUCT)), _PRODUCT
            case ast.BinOp(left, ast.Div(), right) if flat:
                # Held loosely, so that a/b · c can never be read as a/(b · c).
                return _row(read(left, _PRODUCT), Sign("/", "operator"), read(right, _POWER)), _SLASH
            case ast.BinOp(ast.BinOp(left, ast.Div(), first), ast.Div(), second):
                return self._bare(ast.BinOp(left, ast.Div(), ast.BinOp(first, ast.Mult(), second)), flat)
            case ast.BinOp(left, ast.Div(), right):
                return Fraction(
                    self.read(left, _SUM, flat=True), self.read(right, _SUM, flat=True)
                ), _FRACTION
            case ast.BinOp(left, ast.Pow(), right):
                return Power(read(left, _WHOLE), self.read(right, _SUM, flat=True)), _POWER
            case ast.Call(ast.Name(place), [first, *others], []):
                name, within = self.tokens[int(place[1:])], read(first)
                if name == "sqrt":
                    return Root(within), _POWER
                if name == "abs":
                    return Fenced(within, "||"), _WHOLE
                for other in others:
                    within = _row(within, Sign(",", "operator"), read(other))
                return Row((Sign(name, "function"), Fenced(within))), _POWER
        raise ValueError("This is no arithmetic.")


def mathml(part: Part) -> str:
    """One element, to stand within <math>."""
    match part:
        case Sign(text, "symbol", index) if index:
            return f"<msub><mi>{escape(text)}</mi><mtext>{escape(index)}</mtext></msub>"
        case Sign(text, "function"):
            return f'<mi mathvariant="normal">{escape(text)}</mi>'
        case Sign(text, kind):
            tag = {"symbol": "mi", "number": "mn", "operator": "mo", "text": "mtext"}[kind]
            return f"<{tag}>{escape(text)}</{tag}>"
        case Row(parts):
            return f"<mrow>{''.join(map(mathml, parts))}</mrow>"
        case Fraction(above, below):
            return f"<mfrac>{mathml(above)}{mathml(below)}</mfrac>"
        case Root(inner):
            return f"<msqrt>{mathml(inner)}</msqrt>"
        case Power(base, exponent):
            return f"<msup>{mathml(base)}{mathml(exponent)}</msup>"
        case Fenced(inner, fences):
            within = mathml(inner)
            tag = "<mo>" if "<mfrac>" in within else '<mo stretchy="false">'
            return f"<mrow>{tag}{fences[0]}</mo>{within}{tag}{fences[1]}</mo></mrow>"
