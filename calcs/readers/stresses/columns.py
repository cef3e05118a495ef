"""Which columns of a stress export hold the stresses, the coordinates and the nodes' numbers."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from calcs.errors import InputError
from calcs.readers.stresses.peak import AXES
from calcs.readers.table import Column, find_column
from calcs.readers.text import fold, quoted

_MISES = re.compile(r"mises|^(s_?eqv?|s?_?vm|von|equivalent_stress|vergleichsspannung)(_|$)")
_NO_STRESS = re.compile(r"strain|safety|^(le|pe|ee?|epel|eppl|epto)_")
_RANKS = ("max", "mid", "min")
_COMPONENTS = (
    ("11", "x", "xx"),
    ("22", "y", "yy"),
    ("33", "z", "zz"),
    ("12", "xy"),
    ("13", "xz", "zx"),
    ("23", "yz"),
)


@dataclass(frozen=True)
class StressColumns:
    stresses: list[Column]  # von Mises, the three principal stresses or the six components; or none
    points: list[Column]
    node: Column | None

    @classmethod
    def of(cls, columns: Sequence[Column], place: str) -> "StressColumns":
        node = find_column(columns, "node", "node number", "node label", "node id")
        return cls(_stresses(columns), _coordinates(columns, place), node)


def no_stresses(columns: Sequence[Column], place: str) -> InputError:
    present = ", ".join(quoted(column.heading) for column in columns[:20] if column.heading)
    return InputError.at(
        place,
        "The table needs a column of von Mises stress, all three principal stresses, or all six stress "
        "components. " + (f"The columns are {present}." if present else "No row of column names was found."),
    )


def _stresses(columns: Sequence[Column]) -> list[Column]:
    mises = [c for c in columns if _MISES.search(fold(c.heading)) or _MISES.search(c.key)]
    mises = [column for column in mises if not _NO_STRESS.search(fold(column.heading))]
    if len(mises) > 1:
        message = (
            f"{quoted(mises[1].heading)} is a second von Mises stress. Export one load case in each file."
        )
        raise InputError.at(mises[1].place, message)
    if mises:
        return mises
    components = [[f"{s}{name}" for s in ("s", "ss") for name in names] for names in _COMPONENTS]
    principal = [[f"s{n}", f"s {name} principal", f"s {name} prin"] for n, name in enumerate(_RANKS, 1)]
    for spellings in (components, principal):
        found = [column for names in spellings if (column := find_column(columns, *names))]
        if len(found) == len(spellings):
            return found
    return []


def _coordinates(columns: Sequence[Column], place: str) -> list[Column]:
    found = [
        find_column(
            columns,
            *(f"{axis} {word}" for word in ("", "location", "coordinate", "coord")),
            *(f"{word}{n}" for word in ("coord.coor", "coor")),
        )
        for n, axis in enumerate(AXES, 1)
    ]
    if any(found) and not all(found):
        missing = AXES[found.index(None)].upper()
        raise InputError.at(place, f"The nodes' {missing} coordinate is missing. Export all three.")
    return [column for column in found if column]
