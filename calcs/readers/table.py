"""The shared table reader: CSV, text or xlsx to named columns of numbers, text and dates."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from typing import TypeVar

import numpy as np

from calcs.errors import Fault, InputError
from calcs.readers import units
from calcs.readers.dates import parse_moment, settle_order
from calcs.readers.delimited import text_grid
from calcs.readers.grid import SPACES, Grid, Percent, Row, cell_number, cell_text, is_gap, is_value, unmerged
from calcs.readers.layout import find_layout, is_summary
from calcs.readers.limits import DESIGN_LIMITS, MAX_LISTED_FAULTS, Limits
from calcs.readers.meanings import IGNORE, Meanings
from calcs.readers.numbers import UnreadableError, is_ambiguous, readings, settle_mark
from calcs.readers.refusal import refuse_by_cause
from calcs.readers.text import ZIP_START, decode, fold, quoted
from calcs.readers.xlsx import workbook_grids

T = TypeVar("T")


@dataclass(frozen=True)
class Column:
    index: int
    heading: str  # as written; empty in a table without a header
    name: str  # the heading without its unit
    unit: str | None  # as written, from the heading or the row of units
    place: str
    written: str | None = None  # the file's own heading, where the user has said what the column holds

    @property
    def key(self) -> str:
        return fold(self.name)

    def factor(self, to: str, assume: str | None = None) -> float:
        """What turns this column's values into the unit `to`. `assume` serves where the file states none."""
        unit = self.unit or assume
        if unit is None:
            raise InputError.at(self.place, f'The column has no unit. Name it like "{self.name} ({to})".')
        if (found := units.factor(unit, to)) is None:
            raise InputError.at(
                self.place, f"The unit {quoted(unit)} cannot be converted to {to or 'a ratio'}."
            )
        return found


class Table:
    """A table with its columns found. Every method refuses bad cells with their places."""

    def __init__(self, grid: Grid) -> None:
        self.grid = grid
        self.layout = layout = find_layout(grid)
        self.rows = unmerged(layout.body, grid)
        self.has_header = layout.header is not None
        self.preamble = [row.text for row in layout.above]
        self.notes = [*grid.notes, *left_out_notes(grid, layout.left_out)]
        self.warnings = [*grid.warnings, *left_out_warnings(grid, layout.left_out)]
        self.decimal_mark = settle_mark([row.cells for row in self.rows], grid.separator)
        self.width = len(layout.header.cells) if layout.header else max(layout.pattern) + 1
        if grid.sheet or not layout.header:
            self.width = max(self.width, len(self.rows[0].cells))
        if layout.units and len(layout.units.cells) > self.width:
            message = (
                "It is not clear which column each unit belongs to. Give a unit for every column, and "
                "write - for a column that has none."
            )
            raise InputError.at(grid.place(layout.units.number), message)
        refuse_by_cause(fault for row in self.rows if (fault := self.width_fault(row)))
        used = {index for row in self.rows for index, cell in enumerate(row.cells) if cell is not None}
        columns = (self._column(index) for index in range(self.width))
        self.columns = [column for column in columns if column.heading or column.index in used]

    def __len__(self) -> int:
        return len(self.rows)

    def rename(self, meanings: Meanings, *, by_number: bool = False) -> None:
        """Read the columns as the user says, and leave out those that they want ignored."""
        columns = []
        for column in self.columns:
            names = [*[str(column.index + 1)] * by_number, column.heading, column.name]
            if (meaning := meanings.of(*names)) is None:
                columns.append(column)
                continue
            label = f"The column {quoted(column.heading) if column.heading else column.index + 1}"
            if meaning.casefold() == IGNORE:
                self.notes.append(f"{label} is ignored, as asked.")
                continue
            self.notes.append(f"{label} is read as {quoted(meaning)}, as asked.")
            name, unit = units.split_unit(meaning)
            own = column.unit if column.unit and units.kind_of(column.unit) else None
            if unit and own and units.factor(own, unit) != 1:
                self.warnings.append(f"{label} has the unit {quoted(own)}, but is read in {quoted(unit)}.")
            kept = own if "/" not in name or units.kind_of(own or "") == "ratio" else None
            columns.append(Column(column.index, meaning, name, unit or kept, column.place, column.heading))
        self.columns = columns

    def _column(self, index: int) -> Column:
        header, unit_row = self.layout.header, self.layout.units
        heading = str(header.get(index) or "") if header else ""
        name, unit = units.split_unit(heading)
        place = self.grid.place((header or self.rows[0]).number, index)
        below = str(unit_row.get(index) or "").strip("()[]{} -–—") if unit_row else ""
        if below and unit and units.kind_of(unit) and units.factor(below, unit) != 1:
            raise InputError.at(
                place, f"The column's name says {quoted(unit)}, but the row of units says {quoted(below)}."
            )
        return Column(index, heading, name, below or unit, place)

    def width_fault(self, row: Row) -> Fault | None:
        """A cell too many or too few shifts the others into the wrong columns."""
        count, separator = len(row.cells), self.grid.separator
        if self.grid.sheet or count == self.width or (count < self.width and separator != SPACES):
            return None
        hint = ""
        if separator == "," and count > self.width:
            hint = " A decimal comma or a thousands comma splits a number in two here."
        return Fault(
            self.grid.place(row.number), f"The row has {count} values for {self.width} columns.{hint}"
        )

    def find(self, *names: str) -> Column | None:
        """The column with one of these names, whatever its letter case, spacing and unit."""
        return find_column(self.columns, *names)

    def require(self, *names: str) -> Column:
        if column := self.find(*names):
            return column
        present = ", ".join(quoted(column.heading) for column in self.columns[:20] if column.heading)
        found = (
            f"The columns are {present}."
            if present
            else "No row of column names was found above the numbers."
        )
        raise InputError.at(self.grid.name, f"There is no column {quoted(names[0])}. {found}")

    def place(self, row: int, column: Column | None = None) -> str:
        """The place of the body's row `row`, counted from 0, or of one cell in it."""
        return self.cell_place(self.rows[row].number, column)

    def cell_place(self, number: int, column: Column | None) -> str:
        if column is None:
            return self.grid.place(number)
        return self.grid.place(number, column.index) + (f" ({column.heading[:40]})" if column.heading else "")

    def cells(self, column: Column) -> list[object]:
        return [row.get(column.index) for row in self.rows]

    def is_numeric(self, column: Column) -> bool:
        """Whether most of the column's filled cells are numbers or dates."""
        cells = [cell for cell in self.cells(column)[:200] if not is_gap(cell)]
        return 2 * sum(map(is_value, cells)) > len(cells)

    def texts(self, column: Column) -> list[str]:
        return self._read(column, cell_text)

    def dates(self, column: Column) -> list[datetime]:
        order = settle_order(self.cells(column))
        return self._read(column, lambda cell: parse_moment(cell_text(cell) if cell is None else cell, order))

    def numbers(
        self, column: Column, unit: str | None = None, *, assume: str | None = None, gaps: bool = False
    ) -> np.ndarray:
        """The column's values, converted where `unit` is given. With `gaps`, an empty cell is NaN."""
        scale = column.factor(unit, assume) if unit is not None else 1.0

        def read(cell: object) -> float:
            if gaps and is_gap(cell):
                return math.nan
            shown_as_percent = isinstance(cell, Percent) and column.unit in ("%", "percent")
            return cell_number(cell, self.decimal_mark) * (100 if shown_as_percent else 1)

        values = self._read(column, read)
        refuse_by_cause(
            Fault(self.place(row, column), message)
            for row, message in stray_groupings(self.cells(column), values)
        )
        return np.array([value * scale for value in values], dtype=float)

    def _read(self, column: Column, read: Callable[[object], T]) -> list[T]:
        values, faults = [], []
        for index, cell in enumerate(self.cells(column)):
            try:
                values.append(read(cell))
            except UnreadableError as error:
                faults.append(Fault(self.place(index, column), str(error)))
                if len(faults) > MAX_LISTED_FAULTS:
                    break
        refuse_by_cause(faults)
        return values


def find_column(columns: Sequence[Column], *names: str) -> Column | None:
    wanted = {fold(name).replace("_", "") for name in names}
    found = [c for c in columns if {c.key.replace("_", ""), fold(c.heading).replace("_", "")} & wanted]
    if len(found) > 1:
        message = (
            f"{quoted(found[1].heading)} repeats the column {quoted(found[0].heading)}. Keep one of them."
        )
        raise InputError.at(found[1].place, message)
    return found[0] if found else None


def stray_groupings(cells: Sequence[object], values: Sequence[float]) -> Iterable[tuple[int, str]]:
    """1,250 among points was read as 1250. Beside 1.31 and 1.19 it is more likely a stray decimal comma."""
    grouped = {
        index
        for index, (cell, value) in enumerate(zip(cells, values, strict=True))
        if abs(value) >= 1000 and isinstance(cell, str) and is_ambiguous(readings(cell))
    }
    others = max((abs(v) for i, v in enumerate(values) if i not in grouped and not math.isnan(v)), default=0)
    for index in sorted(grouped):
        if others and abs(values[index]) > 100 * others:
            yield (
                index,
                f"{quoted(cells[index])} could mean {values[index] / 1000:g}, like the rest of its column, "
                f"or {values[index]:g}. Write it with the decimal mark of the others, or with no separator.",
            )


def left_out_notes(grid: Grid, rows: Sequence[Row]) -> list[str]:
    with_digits = [row for row in rows if any(map(str.isdigit, row.text))]
    return [
        f"{grid.place(row.number)} is not read as a row of the table: {quoted(row.text)}."
        for row in with_digits[:5]
    ]


def left_out_warnings(grid: Grid, rows: Sequence[Row]) -> list[str]:
    """A legend or a total is worth a note. Several rows of numbers could be a part of the table."""
    numbers = [row for row in rows if sum(map(is_value, row.cells)) > 1 and not is_summary(row)]
    if len(numbers) < 2:
        return []
    first = grid.place(numbers[0].number)
    return [f"{len(numbers)} rows of numbers are not read as rows of the table. The first is at {first}."]


def with_other_sheets(grid: Grid, grids: Sequence[Grid]) -> Grid:
    """The sheet that is read, with a warning about the others that hold numbers."""
    names = [quoted(other.sheet) for other in grids if other is not grid and holds_numbers(other)]
    warning = f"These sheets hold numbers, but were not read: {', '.join(names[:10])}."
    return replace(grid, warnings=(warning,)) if names else grid


def holds_numbers(grid: Grid) -> bool:
    return sum(any(map(is_value, row.cells)) for row in grid.rows[:500]) > 2


def read_grids(data: bytes, filename: str, limits: Limits = DESIGN_LIMITS) -> list[Grid]:
    """The one grid of a text file, or those of a workbook's visible sheets, whatever the file is called."""
    limits.check_size(len(data), filename)
    if not data.startswith(ZIP_START):
        return [text_grid(decode(data, filename), filename, limits)]
    if grids := workbook_grids(data, filename, limits):
        return grids
    raise InputError.at(filename, "The workbook is empty.")


def read_table(
    data: bytes, filename: str, limits: Limits = DESIGN_LIMITS, *, sheet: str | None = None
) -> Table:
    """The table in a file. Of several sheets with tables, `sheet` must name one."""
    grids = read_grids(data, filename, limits)
    names = ", ".join(quoted(grid.sheet) for grid in grids)
    if sheet is not None and grids[0].sheet:
        grids = [grid for grid in grids if fold(grid.sheet or "") == fold(sheet)]
        if not grids:
            raise InputError.at(filename, f"There is no sheet {quoted(sheet)}. The sheets are {names}.")
    tables = list(filter(holds_numbers, grids))
    if len(tables) > 1:
        raise InputError.at(
            filename, f"Several sheets hold tables ({names}). Keep only the sheet that should be read."
        )
    return Table((tables or grids)[0])
