"""A design on its way in: its values so far, where each came from, and what was wrong or worth saying."""

import re
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from calcs.design import Design, parse_design
from calcs.errors import Fault, InputError
from calcs.readers.grid import Grid
from calcs.readers.limits import MAX_LISTED_FAULTS
from calcs.readers.numbers import UnreadableError
from calcs.readers.outliers import section_outliers
from calcs.readers.pruning import pruned
from calcs.readers.refusal import by_cause, refuse
from calcs.readers.schema import Node, Path, place_of, schema_of
from calcs.readers.values import Habits, read_value

_LAST_PART = re.compile(r"(\.[^.\[]*|\[\d+\]|^[^.\[]*)$")
_ROW_OR_CELL = re.compile(r"\[\d+\]|(?<=\w) \((?:line |.*, (?:cell|row|line) ).*\)$")


@dataclass
class Draft:
    data: Any = field(default_factory=dict)
    places: dict[str, str] = field(default_factory=dict)  # key path to cell or line
    faults: list[Fault] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    blade_table: Grid | None = None  # sections in a designer's own columns, read once the diameter is known
    schema: Node = field(default_factory=schema_of)
    _filled: dict[str, str] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)

    @property
    def is_full(self) -> bool:
        """Whether there are more faults than are listed, so that reading can stop."""
        return len(self.faults) > MAX_LISTED_FAULTS

    def read(self, path: Path, cell: object, where: str, habits: Habits, unit: str | None = None) -> None:
        """Take one cell or field as the value of the key at `path`."""
        node, place = self.schema.at(path), place_of(path)
        assert node is not None
        if place in self._filled:
            self.faults.append(Fault(f"{place} ({where})", f"is given twice: also in {self._filled[place]}"))
            return
        if cell is None or (node.kind != "text" and cell in ("-", "–", "—")):
            self.places.setdefault(place, where)
            return
        self.places[place] = self._filled[place] = where
        try:
            self.put(path, read_value(node, cell, habits, unit))
        except UnreadableError as error:
            self.faults.append(Fault(place, str(error)))

    def put(self, path: Path, value: object) -> None:
        holder = self.data
        for depth, part in enumerate(path):
            last = depth == len(path) - 1
            if type(holder) not in ((list,) if isinstance(part, int) else (dict,)):
                self.faults.append(
                    Fault(place_of(path[:depth]), "is given both by name and as a table; keep one")
                )
                return
            if isinstance(part, int):
                holder.extend([None] * (part + 1 - len(holder)))
            present = holder[part] if isinstance(part, int) else holder.get(part)
            if present is None or (last and value not in ({}, [])):
                holder[part] = value if last else [] if isinstance(path[depth + 1], int) else {}
            holder = holder[part]

    def check(self) -> Design:
        """The design. Faults have bare key paths as their places; `design` adds the cells."""
        faults = list(self.faults)
        if self.is_full:
            refuse(faults)
        try:
            design = parse_design(pruned(self.data, self.schema))
        except InputError as error:
            # A library material that was not found lacks its grade for that reason alone.
            unread = {re.sub(r"\.library$", ".grade", fault.place) for fault in faults}
            found = (Fault(self._indexed(fault.place), fault.message) for fault in error.faults)
            faults += [fault for fault in found if fault.place not in unread]
        with suppress(
            TypeError, KeyError, AttributeError
        ):  # sections too faulty to compare are reported above
            for row, key, message in section_outliers(self.data["blade"]["sections"]):
                place = f"blade.sections[{row}].{key}"
                if all(fault.place != place for fault in faults):
                    faults.append(Fault(place, message))
        refuse(dict.fromkeys(faults))
        return design

    def _indexed(self, place: str) -> str:
        """shafts.2.name as shafts[2].name, where that is a cell or a line."""
        indexed = re.sub(r"\.(\d+)(?=\.|$)", r"[\1]", place)
        return indexed if indexed != place and any(key.startswith(indexed) for key in self.places) else place

    def design(self) -> Design:
        try:
            return self.check()
        except InputError as error:
            # The same fault of one key in many rows of a table has one cause.
            faults = by_cause(self.located(error.faults), lambda fault: _ROW_OR_CELL.sub("", fault.place))
            raise InputError(faults) from None

    def located(self, faults: Iterable[Fault]) -> Iterable[Fault]:
        for fault in faults:
            key = fault.place
            while key and key not in self.places and not key.endswith(")"):
                shorter = _LAST_PART.sub("", key, count=1)
                key = "" if shorter == key else shorter  # A user's name may end in anything.
            where = self.places.get(key)
            yield Fault(f"{fault.place} ({where})", fault.message) if where else fault
