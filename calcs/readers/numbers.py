"""Numbers as people write them, and the decimal mark that a file uses."""

import math
import re
import unicodedata
from collections.abc import Iterable, Sequence

from calcs.readers.text import quoted

MARK_NAMES = {".": "point", ",": "comma"}

_SPELLINGS = str.maketrans(dict.fromkeys("−–‒‐‑", "-") | dict.fromkeys("’ʼ", "'") | {"\u200b": ""})
_LONGEST = 64
_PLAIN = re.compile(r"-?(?:0\.\d{1,20}|\d{1,20}\.(?:\d{1,2}|\d{4,20}))", re.ASCII)
_DIGIT = re.compile(r"\d")


def _pattern(mark: str, group: str) -> re.Pattern[str]:
    whole = rf"[1-9]\d{{0,2}}(?P<group>[{group} '])\d{{3}}(?:(?P=group)\d{{3}})*|\d+"
    return re.compile(
        rf"[+-]?(?:(?:{whole})(?:[{mark}]\d*)?|[{mark}]\d+)(?:[eE][+-]?\d+|[dD][+-]\d+)?", re.ASCII
    )


_PATTERNS = {".": _pattern(".", ","), ",": _pattern(",", ".")}
_TO_PYTHON = {
    ".": str.maketrans("dD", "ee", ", '"),
    ",": str.maketrans(",dD", ".ee", ". '"),
}


class UnreadableError(ValueError):
    """A value that cannot be read. The caller knows its place and makes a fault of it."""


def is_plain(text: str) -> bool:
    """Whether `text` has a decimal point that cannot be a separator of thousands."""
    return _PLAIN.fullmatch(text) is not None


def readings(text: str) -> dict[str, float]:
    """The number that `text` is under each decimal mark that can read it."""
    if _PLAIN.fullmatch(text):
        return {".": float(text)}
    if len(text) > _LONGEST or not _DIGIT.search(text):
        return {}
    if text.isascii() and text.isdigit():
        return dict.fromkeys(MARK_NAMES, float(text))
    if not text.isascii():
        if any(unicodedata.category(letter) == "No" for letter in text):
            return {}  # 10³ must not become 103
        text = unicodedata.normalize("NFKC", text).translate(_SPELLINGS)
    text = text.strip()
    found = {}
    for mark, pattern in _PATTERNS.items():
        if (match := pattern.fullmatch(text)) and not (match["group"] and "e" in text.lower()):
            found[mark] = float(text.translate(_TO_PYTHON[mark]))
    return found


def is_ambiguous(found: dict[str, float]) -> bool:
    return len(set(found.values())) > 1


def parse_number(text: str, mark: str | None = None) -> float:
    """`mark` is the file's decimal mark. Without one, a number that could be read two ways is refused."""
    found = readings(text)
    if not found:
        raise UnreadableError(f"{quoted(text)} is not a number.")
    if mark is None and is_ambiguous(found):
        small, large = sorted(found.values(), key=abs)
        decimal = f"{text.strip()}0"
        raise UnreadableError(
            f"{quoted(text)} could mean {small:g} or {large:g}. Write {decimal} or {large:g}."
        )
    if mark is not None and mark not in found:
        [(other, value)] = found.items()
        raise UnreadableError(
            f"{quoted(text)} has a decimal {MARK_NAMES[other]}, but the other numbers have a decimal "
            f"{MARK_NAMES[mark]}. Write {format(value, '.12g').replace('.', mark)} if that is meant."
        )
    value = found[mark] if mark else next(iter(found.values()))
    if not math.isfinite(value):
        raise UnreadableError(f"{quoted(text)} is too large a number.")
    return value


def count_marks(cells: Iterable[object]) -> dict[str, int]:
    """How many of the cells can be read with only a point, and with only a comma, as their decimal mark."""
    votes = dict.fromkeys(MARK_NAMES, 0)
    for cell in cells:
        if isinstance(cell, str) and len(found := readings(cell)) == 1:
            votes[next(iter(found))] += 1
    return votes


def settle_mark(rows: Sequence[Sequence[object]], separator: str | None) -> str | None:
    """The decimal mark that a table's cells show, or None where they leave it open."""
    votes = count_marks(cell for row in rows for cell in row)
    if any(votes.values()):
        return None if votes["."] == votes[","] else max(votes, key=votes.__getitem__)
    texts = [(index, cell) for row in rows for index, cell in enumerate(row) if isinstance(cell, str)]
    doubtful = [(index, cell) for index, cell in texts if is_ambiguous(readings(cell))]
    if not doubtful or separator == ";" or any("," in cell for _, cell in doubtful):
        return None
    # Only numbers like 1.250 are left. Beside a bare 980 that point may well separate thousands.
    columns = {index for index, _ in doubtful}
    bare = any(index in columns and re.fullmatch(r"-?[1-9]\d\d", cell) for index, cell in texts)
    return None if bare and separator != "," else "."
