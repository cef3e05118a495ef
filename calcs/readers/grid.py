"""Rows of cells with their places, whether they came from text or from a worksheet."""

from dataclasses import dataclass
from datetime import date, time
from typing import NamedTuple

from calcs.readers.dates import looks_like_date
from calcs.readers.limits import DESIGN_LIMITS
from calcs.readers.numbers import UnreadableError, parse_number, readings
from calcs.readers.text import fold, quoted

SPACES = " "  # as a separator: any run of blanks

_GAP_WORDS = {"", "nan", "na", "n_a", "null", "none"}


class Percent(float):
    """A workbook's number that is shown as a percentage. It holds the fraction: 0.15 for 15 %."""


@dataclass(frozen=True)
class Broken:
    """A workbook cell that has no usable value."""

    reason: str

    def __str__(self) -> str:
        return ""


class Row(NamedTuple):
    number: int
    cells: tuple[object, ...]  # None where empty; without the empty cells at the end
    line: str = ""  # as written, in a text file

    def get(self, index: int) -> object:
        return self.cells[index] if index < len(self.cells) else None

    @property
    def filled(self) -> list[object]:
        return [cell for cell in self.cells if cell is not None]

    @property
    def text(self) -> str:
        return self.line.strip() or "\t".join(map(str, self.filled))


@dataclass(frozen=True)
class Grid:
    """The rows of one text file or worksheet that are not empty."""

    filename: str
    rows: list[Row]
    sheet: str | None = None
    separator: str | None = None
    notes: tuple[str, ...] = ()
    turned: bool = False
    warnings: tuple[str, ...] = ()
    merged: tuple[tuple[range, range], ...] = ()  # the row numbers and column indices of each merged area

    @property
    def name(self) -> str:
        return f"{self.filename}, sheet {self.sheet}" if self.sheet else self.filename

    def place(self, number: int, index: int | None = None) -> str:
        """Where the user finds row `number`, or its cell at `index`."""
        if self.turned:
            if index is None:
                return f"{self.name}, column {column_letters(number - 1) if self.sheet else number}"
            number, index = index + 1, number - 1
        if index is None:
            return f"{self.name}, {'row' if self.sheet else 'line'} {number}"
        if self.sheet:
            return f"{self.name}, cell {column_letters(index)}{number}"
        return f"{self.name}, line {number}, column {index + 1}"


def column_letters(index: int) -> str:
    return (column_letters(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


def make_row(number: int, cells: list[object], line: str = "") -> Row:
    cells = [None if cell == "" else cell for cell in cells]
    while cells and cells[-1] is None:
        cells.pop()
    return Row(number, tuple(cells), line)


def unmerged(rows: list[Row], grid: Grid, *, across: bool = False) -> list[Row]:
    """The rows, with a merged cell's value in each row that it spans. With `across`, in each column too."""
    if not grid.merged:
        return rows
    cells = {row.number: list(row.cells) for row in rows}
    work = 0
    for numbers, indices in grid.merged:
        first = cells.get(numbers.start, [])
        if indices.start >= len(first) or (value := first[indices.start]) is None:
            continue
        indices = indices if across else indices[:1]
        work += len(numbers) * max(indices.stop, 1)
        DESIGN_LIMITS.check_shape(grid.name, columns=indices.stop, cells=work)
        for row in (cells[number] for number in numbers if number in cells):
            row += [None] * (indices.stop - len(row))
            row[indices.start : indices.stop] = [value if row[i] is None else row[i] for i in indices]
    return [row._replace(cells=tuple(cells[row.number])) for row in rows]


def is_value(cell: object) -> bool:
    """Whether a cell holds a number or a date, as opposed to a word."""
    if isinstance(cell, str):
        return bool(readings(cell)) or looks_like_date(cell)
    return cell is not None and not isinstance(cell, bool)


def is_gap(cell: object) -> bool:
    """Whether a cell is empty, or says so: a dash, NaN, n/a."""
    return cell is None or (isinstance(cell, str) and (cell in ("-", "--", "–", "—") or _says_gap(cell)))


def _says_gap(text: str) -> bool:
    return len(text) < 6 and any(map(str.isalpha, text)) and fold(text) in _GAP_WORDS


def cell_number(cell: object, mark: str | None) -> float:
    if isinstance(cell, str):
        return parse_number(cell, mark)
    if isinstance(cell, Broken):
        raise UnreadableError(cell.reason)
    if cell is None:
        raise UnreadableError("The cell is empty. It needs a number.")
    if isinstance(cell, date | time):
        raise UnreadableError(
            f"The cell holds the date or time {cell}, where a number is needed. A spreadsheet program can "
            "turn an entry like 1.5 into a date. Set the cell's format to Number and type it again."
        )
    if isinstance(cell, bool) or not isinstance(cell, int | float) or not abs(cell) < 1e308:
        raise UnreadableError(f"{quoted(cell)} is not a number.")
    return float(cell)


def cell_text(cell: object) -> str:
    if isinstance(cell, Broken):
        raise UnreadableError(cell.reason)
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    return "" if cell is None else str(cell)
