"""One cell or field to the value of one key, and back."""

import csv
import io
import re
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date

from calcs.readers import units
from calcs.readers.dates import parse_date
from calcs.readers.grid import Broken, Percent, cell_number, cell_text
from calcs.readers.numbers import UnreadableError, count_marks, is_ambiguous, is_plain, parse_number, readings
from calcs.readers.pruning import entries
from calcs.readers.schema import Node
from calcs.readers.text import fold, quoted, tidy

_FLAGS = dict.fromkeys(("yes", "y", "true", "1"), True) | dict.fromkeys(("no", "n", "false", "0"), False)
_CHOICE_ALIASES = {
    "cp": "controllable",
    "cpp": "controllable",
    "controllablepitch": "controllable",
    "fp": "fixed",
    "fpp": "fixed",
    "fixedpitch": "fixed",
    "center": "centre",
    "monoblock": "solid",
}
_LONGEST_LIST = 20_000
_WITH_UNIT = re.compile(r"(?P<number>.*\d)\s*(?P<unit>[^\d\s.,].{0,15})")


@dataclass(frozen=True)
class Habits:
    """What the rest of a file shows about numbers such as 1,250."""

    mark: str | None = None
    groups_thousands: bool = True

    @classmethod
    def of(cls, cells: Iterable[object], *, groups_thousands: bool = True) -> "Habits":
        marks = [mark for mark, votes in count_marks(cells).items() if votes]
        return cls(marks[0] if len(marks) == 1 else None, groups_thousands)


def clean_text(text: str) -> str:
    return tidy(text.replace("\r\n", "\n").replace("\r", "\n"))


def read_value(node: Node, cell: object, habits: Habits, unit: str | None = None) -> object:
    """`unit` is the one written beside or above the cell. Raises `UnreadableError`."""
    if isinstance(cell, Broken):
        raise UnreadableError(cell.reason)
    if node.item and node.item.is_plain:
        return [read_value(node.item, part, habits, unit) for part in entries(_parts(cell, node.item), node)]
    if node.kind in ("number", "count"):
        return _number(node, cell, habits, unit)
    if node.kind == "text":
        return clean_text(cell_text(cell))
    if node.kind == "date":
        return parse_date(cell).isoformat()
    flag = _FLAGS.get(fold(cell_text(cell)[:100]))
    if node.choices and not (node.kind == "block" and flag):
        return read_choice(node, cell_text(cell))
    if flag is None:
        raise UnreadableError(f"{quoted(cell)} is neither yes nor no.")
    if node.kind == "flag":
        return flag
    if not flag:
        raise UnreadableError("To leave this part out, empty this cell and all other cells of the part.")
    return [] if node.item else {}


def read_choice(node: Node, text: str) -> object:
    """The choice in any letter case and spacing. What is not known is left for the design to refuse."""
    bare = fold(text[:100]).replace("_", "")
    for spelling in (bare, _CHOICE_ALIASES.get(bare)):
        for choice in node.choices:
            if fold(str(choice)).replace("_", "") == spelling:
                return choice
    return tidy(text)


def _parts(cell: object, item: Node) -> list[object]:
    if not isinstance(cell, str):
        return [cell]
    if len(cell) > _LONGEST_LIST:
        raise UnreadableError(f"The list is too long. The limit is {_LONGEST_LIST:,} characters.")
    if item.kind in ("number", "count"):
        return list(filter(None, map(str.strip, re.split(";" if ";" in cell else r",?\s+", cell))))
    try:
        return [
            part
            for row in csv.reader(io.StringIO(cell), delimiter=";", skipinitialspace=True)
            for part in row
        ]
    except csv.Error:
        raise UnreadableError("Separate the entries with semicolons.") from None


def _number(node: Node, cell: object, habits: Habits, unit: str | None) -> float:
    if isinstance(cell, str) and unit in (None, node.unit) and is_plain(cell):
        return float(cell)
    if isinstance(cell, Percent):
        cell, unit = cell * 100, "%"
    elif isinstance(cell, str) and not readings(cell):
        match = _WITH_UNIT.fullmatch(cell[:80])
        if match and readings(match["number"]) and units.kind_of(match["unit"]) and len(cell) <= 80:
            cell, unit = match["number"], match["unit"]
    scale = 1.0 if unit in (None, node.unit) else units.factor(str(unit), node.unit)
    if scale is None:
        wanted = (
            f"cannot be converted to {node.unit}"
            if node.unit
            else "cannot be used, because this value has no unit"
        )
        raise UnreadableError(f"The unit {quoted(unit)} {wanted}.")
    value = _settled(node, cell, habits, scale) if isinstance(cell, str) else cell_number(cell, None)
    return (
        value
        if unit in (None, node.unit) and not isinstance(cell, Percent)
        else float(f"{value * scale:.12g}")
    )


def _settled(node: Node, text: str, habits: Habits, scale: float) -> float:
    found = readings(text)
    if not is_ambiguous(found):
        return parse_number(text)
    if habits.mark and (habits.mark in text or habits.groups_thousands):
        return found[habits.mark]
    possible = [value for value in found.values() if node.allows(value * scale)]
    return possible[0] if len(possible) == 1 else parse_number(text)


def write_value(node: Node, value: object) -> object:
    """What a cell shows. A block or list shows "yes" only where it is present with nothing in it."""
    if value in ({}, []):
        return "yes" if not node.is_plain else ";"
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, list) and node.item and node.item.is_plain:
        parts = [write_text(node.item, part) for part in value]
        return "; ".join('"' + p.replace('"', '""') + '"' if re.search('[;"\n]', p) else p for p in parts)
    if isinstance(value, dict | list):
        return None
    return date.fromisoformat(value) if node.kind == "date" and isinstance(value, str) else value


def write_text(node: Node, value: object) -> str:
    """As `write_value`, for a form. A number that could be read two ways gets a zero more: 1.2510."""
    shown = write_value(node, value)
    if not isinstance(shown, float):
        return "" if shown is None else str(shown)
    text = repr(shown).removesuffix(".0")
    found = readings(text)
    is_clear = not is_ambiguous(found) or (node.allows(shown) and not node.allows(found[","]))
    return text if is_clear else f"{text}0"
