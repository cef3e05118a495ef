"""A mass-elastic table: one row for each mass, with the shaft that joins it to another.

A shaft turns with the mass in its own row. Without a column that names the other mass, it leads to the next
row or to the one before, whichever leaves no shaft over.
"""

import math
import re
from typing import Any

from calcs.design.shaft_line import MOST_MASSES
from calcs.errors import Fault, InputError
from calcs.readers.meanings import HOW_TO_SAY, Meanings
from calcs.readers.refusal import refuse
from calcs.readers.table import Column, Table, read_table
from calcs.readers.text import fold, quoted
from calcs.readers.units import kind_of

_NAME = ("mass", "name", "mass name", "station", "station name", "description", "component", "element")
_JOINED_TO = ("connected to", "connects to", "joined to", "parent", "to mass")
_SHAFT_NAME = ("shaft", "shaft name")
_RATIO = ("speed ratio", "speed ratio to propeller", "gear ratio", "ratio")
_SPEED = ("speed", "rated speed", "rpm")
_INERTIA = ("inertia", "moment of inertia", "mass moment of inertia", "polar moment of inertia", "J", "I")
_STIFFNESS = ("stiffness", "torsional stiffness", "shaft stiffness", "stiffness of connecting shaft", "k")
# Each key of the design file, with its unit and the names of its column.
_OF_MASS = {
    "damping_nms_per_rad": ("Nms/rad", "absolute damping", "mass damping", "external damping"),
    "drive_percent": ("%", "drive", "drive share"),
    "take_off_kw": ("kW", "take off", "power take off"),
}
_OF_SHAFT = {
    "damping_nms_per_rad": ("Nms/rad", "relative damping", "shaft damping", "internal damping"),
    "psi": ("", "psi", "ψ"),
    "diameter_mm": ("mm", "diameter", "outer diameter", "shaft diameter"),
    "bore_mm": ("mm", "bore", "inner diameter"),
    "rated_torque_knm": ("kNm", "rated torque", "rated peak torque"),
    "rated_amplitude_knm": ("kNm", "rated amplitude", "rated torque amplitude"),
    "dynamic_torque_knm": ("kNm", "dynamic torque", "dynamic friction torque"),
    "vibratory_torque_knm": ("kNm", "vibratory torque"),
}

_COUNTERS = ("no", "nr", "number", "id", "index", "mass_no", "mass_number", "")
_TELLING = re.compile(r"damp|(?<![a-z])ratio|speed|stiff|flexib|complian|inertia|gear|water")

Rows = list[dict[str, Any]]


class _Columns:
    """Finds columns and remembers which, so that the others can be reported as unread."""

    def __init__(self, table: Table) -> None:
        self.table = table
        self.used: list[Column] = []

    def find(self, *names: str, required: bool = False) -> Column | None:
        column = self.table.require(*names) if required else self.table.find(*names)
        self.used += [column] if column else []
        return column

    def texts(self, *names: str) -> list[str] | None:
        column = self.find(*names)
        return [text.strip("-–— ") for text in self.table.texts(column)] if column else None

    def numbers(self, unit: str, *names: str, required: bool = False, gaps: bool = True) -> list[float]:
        """NaN for an empty cell, and for every cell of a column that is absent."""
        if (column := self.find(*names, required=required)) is None:
            return [math.nan] * len(self.table)
        return self.table.numbers(column, unit, assume=None if unit else "1", gaps=gaps).tolist()

    def optional(self, keys: dict[str, tuple[str, ...]]) -> Rows:
        columns = {key: self.numbers(*spelling) for key, spelling in keys.items()}
        return [
            {key: values[row] for key, values in columns.items() if not math.isnan(values[row])}
            for row in range(len(self.table))
        ]


def read_shaft_table(
    data: bytes, filename: str, meanings: Meanings | None = None, warnings: list[str] | None = None
) -> tuple[Rows, Rows, list[str]]:
    """Masses, shafts and notes. Warnings are added to `warnings`, or else to the notes."""
    table = read_table(data, filename)
    if len(table) > MOST_MASSES:
        raise InputError.at(filename, f"There are too many masses. The limit is {MOST_MASSES} masses.")
    table.rename(meanings or Meanings())
    columns, notes = _Columns(table), list(table.notes)
    inertias = columns.numbers("kg m2", *_INERTIA, required=True, gaps=False)
    stiffnesses = columns.numbers("Nm/rad", *_STIFFNESS, required=True)
    names = columns.texts(*_NAME) or _first_words(columns) or [""] * len(table)
    names = [name or f"mass {row + 1}" for row, name in enumerate(names)]
    folded = list(map(fold, names))
    refuse(
        Fault(table.place(row), f"The name {quoted(names[row])} is used twice.")
        for row, name in enumerate(folded)
        if name in folded[:row]
    )
    ratios = _speed_ratios(columns, notes)
    masses = [
        {"name": name, "inertia_kgm2": inertia, "speed_ratio": ratio, **more}
        for name, inertia, ratio, more in zip(
            names, inertias, ratios, columns.optional(_OF_MASS), strict=True
        )
    ]

    has_shaft = [not math.isnan(stiffness) and stiffness != 0 for stiffness in stiffnesses]
    others = _other_ends(columns, folded, has_shaft, notes)
    shaft_names, kinds = columns.texts(*_SHAFT_NAME), columns.texts("kind", "shaft kind")
    shafts = [
        {
            "name": (shaft_names and shaft_names[row]) or f"{names[other]} – {names[row]}"[:100],
            "between": [names[other], names[row]],
            "stiffness_nm_per_rad": stiffnesses[row],
            **({"kind": fold(kinds[row])} if kinds and kinds[row] else {}),
            **more,
        }
        for row, (other, more) in enumerate(zip(others, columns.optional(_OF_SHAFT), strict=True))
        if other is not None
    ]
    for column in table.columns:
        if column.key == "damping":
            raise InputError.at(column.place, 'Name the column "absolute damping" or "relative damping".')
        if column in columns.used:
            continue
        unread = f"The column {quoted(column.heading)} is not read."
        is_numeric = table.is_numeric(column) and column.key not in _COUNTERS
        could_be_ratios = is_numeric and set(ratios) == {1} and _looks_like_ratios(table, column)
        if column.written is not None or could_be_ratios or (is_numeric and _is_telling(column)):
            message = (
                f"It is not clear what {quoted(column.heading)} holds, and it could change the result. Give "
                f"it a name that Iceprop knows, remove it, or {HOW_TO_SAY}."
            )
            raise InputError.at(column.place, message)
        (table.warnings if is_numeric else notes).append(unread)
    (notes if warnings is None else warnings).extend(table.warnings)
    return masses, shafts, notes


def _is_telling(column: Column) -> bool:
    kind = kind_of(column.unit) if column.unit else None
    return kind in ("inertia", "stiffness", "damping", "rate") or _TELLING.search(column.key) is not None


def _looks_like_ratios(table: Table, column: Column) -> bool:
    """Speed ratios have 1 at one end of the line, and change only at a gear."""
    cells = [re.sub(r"[.,]0*$", "", str(cell)) for cell in table.cells(column)]
    return (
        "1" in (cells[0], cells[-1]) and 1 < len(set(cells)) < len(cells) and not {"0", "None"} & set(cells)
    )


def _first_words(columns: _Columns) -> list[str] | None:
    """The masses' names under an unknown heading. They tell which end is the propeller."""
    table = columns.table
    others = [table.find(*names) for names in (_JOINED_TO, _SHAFT_NAME, ("kind", "shaft kind"))]
    for column in table.columns:
        if column not in others and not table.is_numeric(column) and all(table.cells(column)):
            texts = table.texts(column)
            if len(set(texts)) == len(texts):
                columns.used.append(column)
                return texts
    return None


def _speed_ratios(columns: _Columns, notes: list[str]) -> list[float]:
    table = columns.table
    column = columns.find(*_RATIO) or columns.find(*_SPEED)
    if column is None:
        notes.append("There is no column of speed ratios, so every value is taken at the propeller's speed.")
        return [1.0] * len(table)
    ratios: list[float] = table.numbers(column).tolist()
    refuse(
        Fault(
            table.place(row, column),
            "A speed must be between 0.0001 and 1,000,000, in either direction of rotation.",
        )
        for row, ratio in enumerate(ratios)
        if not 1e-4 <= ratio <= 1e6
    )
    if "speed" not in column.key and column.key != "rpm" and ratios[0] == ratios[-1] == 1 < len(set(ratios)):
        raise InputError.at(
            column.place,
            "The ratio is 1 at both ends of the table, so it seems to be given only at the gear. Give in "
            "every row that mass's speed over the propeller's, under the heading \"speed ratio\".",
        )
    if len(set(ratios)) > 1:
        notes.append("Each row's inertia, stiffness and damping are taken at that row's own speed.")
    return ratios


def _other_ends(
    columns: _Columns, names: list[str], has_shaft: list[bool], notes: list[str]
) -> list[int | None]:
    """For each row, the row of the mass that its shaft leads to."""
    table, targets = columns.table, columns.texts(*_JOINED_TO)
    if targets is None:
        if has_shaft[0] == has_shaft[-1] or not all(has_shaft[1:-1]):
            raise InputError.at(
                table.grid.name,
                "It is not clear which masses each shaft joins. Give a stiffness in every row but the first "
                'or the last, or add a column "connected to".',
            )
        step = 1 if has_shaft[0] else -1
        notes.append(f"Each row's shaft leads to the {'next row' if step == 1 else 'row before'}.")
        return [row + step if shaft else None for row, shaft in enumerate(has_shaft)]

    faults = []
    for row, (target, shaft) in enumerate(zip(targets, has_shaft, strict=True)):
        if target and fold(target) not in names:
            faults.append(Fault(table.place(row), f"There is no mass named {quoted(target)}."))
        elif bool(target) != shaft:
            faults.append(
                Fault(table.place(row), "A shaft needs both a stiffness and the mass it connects to.")
            )
    refuse(faults)
    return [names.index(fold(target)) if target else None for target in targets]
