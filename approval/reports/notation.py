"""Plain text as HTML: escaped, and with the subscripts and powers of our own notation set properly."""

import re
from html import escape
from string import digits

from approval.reports.blocks import Cell, Code, PageOf, Reference, Symbols, Toned

_SUBSCRIPT = r"_([^\W_][^\W⁰¹²³⁴-⁹]*(?:\.\d+)?)"
_IN_FORMULA = re.compile(rf"(?<=[^\W_]){_SUBSCRIPT}")
# In a sentence only a single letter takes a subscript, so that a key such as yield_mpa stays as it is.
_IN_PROSE = re.compile(rf"(?<![\w.])([^\W\d_]){_SUBSCRIPT}")
_POWER = re.compile(r"\^(?:\(((?:[^()]|\([^()]*\))*)\)|(-?[\w.]*\w))")
_DIGITS_ONLY = re.compile(r"<(su[bp])>([0-9]+)</\1>")
_SMALL_DIGITS = {"sub": str.maketrans(digits, "₀₁₂₃₄₅₆₇₈₉"), "sup": str.maketrans(digits, "⁰¹²³⁴⁵⁶⁷⁸⁹")}
_EXPONENT = re.compile(r"(?<![\w.])(\d(?:\.\d+)?)e(?:\+|(-))?0*(\d+)(?!\w)")


def powers_of_ten(text: str) -> str:
    """2.5e7 as 2.5 × 10⁷, and 1e8 as 10⁸."""

    def spelt(found: re.Match[str]) -> str:
        factor = "" if found[1] == "1" else f"{found[1]}\N{NO-BREAK SPACE}×\N{NO-BREAK SPACE}"
        return f"{factor}10{'⁻' * bool(found[2])}{found[3].translate(_SMALL_DIGITS['sup'])}"

    return _EXPONENT.sub(spelt, text)


def _raised(html: str) -> str:
    return _POWER.sub(lambda power: f"<sup>{power[1] or power[2]}</sup>", html)


def _with_small_digits(html: str) -> str:
    """Digits have small characters of their own, which take far less time to set than an element."""
    return _DIGITS_ONLY.sub(lambda found: found[2].translate(_SMALL_DIGITS[found[1]]), html)


def formula(text: str) -> str:
    html = _IN_FORMULA.sub(r"<sub>\1</sub>", _raised(escape(text, quote=False)))
    return _with_small_digits(html).replace("-", "−").replace("sqrt(", "√(")


def prose(text: str) -> str:
    return _with_small_digits(_IN_PROSE.sub(r"\1<sub>\2</sub>", escape(powers_of_ten(text), quote=False)))


def cell(content: Cell) -> str:
    match content:
        case Symbols(text, True):
            return formula(text)
        case Reference(text, target):
            return escape(text) + cell(PageOf(target))
        case Symbols(text):
            return _raised(prose(text))
        case Toned(text, tone):
            return f'<b class="{escape(tone)}">{escape(text)}</b>'
        case Code(text):
            return f"<code>{escape(text)}</code>"
        case PageOf(target):
            return f'<a class="page" href="#{escape(target)}"></a>'
    return escape(str(content))
