"""The two layouts of a wake table, a row for each point or a matrix, and the names of what they hold."""

import math
import re
import unicodedata
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise, takewhile
from typing import NamedTuple

from calcs.errors import Fault, InputError
from calcs.readers.grid import SPACES, Grid, Row, cell_number, is_value
from calcs.readers.layout import is_remark, is_summary
from calcs.readers.numbers import UnreadableError, settle_mark
from calcs.readers.refusal import refuse_by_cause
from calcs.readers.table import Column, Table, left_out_notes
from calcs.readers.text import quoted
from calcs.readers.units import kind_of, split_unit

RADIUS, ANGLE = "r/R", "angle"
AXIAL, FRACTION, TANGENTIAL, RADIAL = "Vx/V", "w", "Vt/V", "Vr/V"
GREATEST_RADIUS = 2

_OVER_SPEED = r" ?/ ?[vu](?:s|m|0|o|inf|∞|ship)?"
_AXIAL = rf"[vu](?:x|a|ax|axial){_OVER_SPEED}"
# Before a number, these words give the mean of the disc.
_IN_WORDS = r"(?:(?:nominal|axial|taylor) )*wake ?fraction(?!(?: w)? ?[=:]? ?\d)(?: w)?"
# In a title, the first that fits takes its words, so that 1 - Vx/V is not also found as Vx/V.
_VELOCITIES = {
    FRACTION: rf"1 ?- ?{_AXIAL}|{_IN_WORDS}|^w[xan]?$",
    AXIAL: rf"{_AXIAL}|1 ?- ?w[xan]?",
    TANGENTIAL: rf"[vu](?:t|tan|tang|θ|theta){_OVER_SPEED}",
    RADIAL: rf"[vu](?:r|rad){_OVER_SPEED}",
}
_HEADINGS = _VELOCITIES | {
    RADIUS: r"(?:radius )?r ?/? ?rp?|(?:relative|rel\.) ?radius|radius ?ratio",
    ANGLE: r"(?:(?:position|blade) ?)?angle|angular ?position|azimuth|theta|phi|θ|φ|deg|degrees",
}
_COUNTERS = ("no", "nr", "number", "id", "index", "point")
_AXIS_MARKS = re.compile(r"^(?:r ?/ ?R|angle|theta|phi|θ|φ) ?=? ?|(?<=\d) ?(?:R|°|º|deg)$", re.IGNORECASE)
_KNOWN = (
    'The columns are "r/R", "angle", and "Vx/V" or the wake fraction "w", and optionally "Vt/V" and "Vr/V". '
    "V is the ship's speed."
)


class Point(NamedTuple):
    """One value of the file. A table without angles has None for each."""

    quantity: str
    radius: float
    angle: float | None
    value: float
    place: str


def points_in(grid: Grid, notes: list[str], warnings: list[str]) -> list[Point]:
    rows = [row for row in grid.rows if not is_remark(row)]
    refuse_by_cause(_slips_at_edges(rows, grid))
    heads = [index for index in range(len(rows) - 1) if _heads_matrix(rows[index], rows[index + 1], grid)]
    if not heads or any(_names_columns(row) for row in rows[: heads[0]]):
        table = Table(grid)
        notes += table.notes
        warnings += table.warnings
        return list(_listed_points(table, notes))
    notes += grid.notes
    points, above = [], 0
    for head, end in zip(heads, [*heads[1:], len(rows)], strict=True):
        body = list(takewhile(lambda row: _is_label(row.filled[0]), rows[head + 1 : end]))
        titles = [row for row in grid.rows if above < row.number < rows[head].number]
        points += _matrix_points(grid, titles, rows[head], body, notes)
        rest = rows[head + 1 + len(body) : end]
        for row in rest:
            if sum(map(is_value, row.cells)) > 1 and not is_summary(row):
                message = "The row has numbers, but is no part of the matrix above it. Correct or remove it."
                raise InputError.at(grid.place(row.number), message)
        notes += left_out_notes(grid, rest)
        above = body[-1].number
    return points


def _plain(text: object) -> str:
    spelled = unicodedata.normalize("NFKC", str(text)[:300]).casefold()
    return " ".join(re.sub("[−–]", "-", spelled).replace("_", "").split())


def _listed_points(table: Table, notes: list[str]) -> Iterator[Point]:
    columns = _columns(table, notes)
    radii = _numbers(table, columns.pop(RADIUS))
    angles: list[float] | list[None] = [None] * len(table)
    if angle := columns.pop(ANGLE, None):
        angles = table.numbers(angle, "deg", assume="deg").tolist()
        if angle.factor("deg", "deg") != 1:  # 3.1416 rad is meant as 180°
            angles = [round(value or 0, 1) for value in angles]
    for quantity, column in columns.items():
        for row, value in enumerate(_numbers(table, column)):
            yield Point(quantity, radii[row], angles[row], value, table.place(row, column))


def _numbers(table: Table, column: Column) -> list[float]:
    values: list[float] = table.numbers(column, "", assume="1").tolist()
    return values


def _unmistaken(column: Column) -> Column:
    """The s of Vx/V_s is no unit, and neither is the bracket of "Radius (r/R)"."""
    if column.unit and column.unit == split_unit(column.heading)[1]:
        if _heading_of(column.heading) in _VELOCITIES:
            return replace(column, name=column.heading, unit=None)
        if _heading_of(column.unit) and not kind_of(column.unit):
            return replace(column, name=column.unit, unit=None)
    return column


def _heading_of(text: str) -> str | None:
    return next((name for name, spelling in _HEADINGS.items() if re.fullmatch(spelling, _plain(text))), None)


def _names_columns(row: Row) -> bool:
    named = {_heading_of(split_unit(str(cell))[0]) for cell in row.filled}
    return {RADIUS, ANGLE} < named - {None} and not _labels(row) and len(named) == len(row.filled)


def _columns(table: Table, notes: list[str]) -> dict[str, Column]:
    if not table.has_header:
        raise InputError.at(table.grid.name, f"No row of column names was found above the numbers. {_KNOWN}")
    found: dict[str, Column] = {}
    faults = []
    for column in map(_unmistaken, table.columns):
        meaning, name = _heading_of(column.name), quoted(column.heading)
        kind = kind_of(column.unit) if column.unit else None
        if kind == "speed":
            message = f'{name} is a speed. Divide it by the ship\'s speed, and name it like "Vx/V".'
        elif kind == "length":
            message = f'{name} is a length. Divide it by the propeller\'s radius, and name it "r/R".'
        elif meaning in found:
            message = f"{name} repeats the column {quoted(found[meaning].heading)}. Keep one of them."
        elif meaning:
            found[meaning] = column
            continue
        elif column.key in _COUNTERS or not table.is_numeric(column):
            notes.append(f"The column {name} is not read.")
            continue
        else:
            message = f"It is not clear what the column {name} holds. Rename or remove it. {_KNOWN}"
        faults.append(Fault(column.place, message))
    refuse_by_cause(faults)
    if RADIUS not in found or found.keys() <= {RADIUS, ANGLE}:
        missing = AXIAL if RADIUS in found else RADIUS
        raise InputError.at(table.grid.name, f"There is no column {quoted(missing)}. {_KNOWN}")
    return found


def _bare(cell: object) -> object:
    """A radius or an angle at the edge of a matrix, without its marks: r/R=0.7, 0.7R, 10°."""
    return _AXIS_MARKS.sub("", cell) if isinstance(cell, str) else cell


def _is_label(cell: object) -> bool:
    return is_value(_bare(cell))


def _labels(row: Row) -> list[object]:
    return list(takewhile(_is_label, reversed(row.cells)))[::-1]


def _slips_at_edges(rows: list[Row], grid: Grid) -> Iterator[Fault]:
    """Where the corner shows that a matrix is meant, a bad radius or angle must not hide the whole matrix."""
    for row, below in pairwise(rows) if grid.separator != SPACES else ():
        if _heading_of(str(row.cells[0])) and 2 * sum(map(_is_label, row.cells)) > len(row.cells):
            for own, index in (*((row, index) for index in range(1, len(row.cells))), (below, 0)):
                if not _is_label(cell := own.get(index)):
                    what = "The cell is empty" if cell is None else f"{quoted(cell)} is not a number"
                    yield Fault(
                        grid.place(own.number, index), f"{what}. A radius or an angle is needed here."
                    )


def _heads_matrix(row: Row, below: Row, grid: Grid) -> bool:
    """Radii or angles after a corner that holds no number, above a row that starts with one."""
    labels = _labels(row)
    if len(labels) < 2 or not _is_label(below.filled[0]) or is_summary(row):
        return False
    corner = row.cells[: -len(labels)]
    # A row with a slip in its first cell, such as O.5, must not be taken for a head.
    if any(re.search(r"\d", re.sub(r"1 ?-|[vu]0", "", _plain(cell))) for cell in corner):
        return False
    if grid.separator != SPACES:
        return bool(corner) and not any(below.cells[: len(corner) - 1])
    # Between blanks an empty corner leaves no cell, and then only a first row of numbers can be a head.
    is_first = row is next(each for each in grid.rows if len(_labels(each)) > 1)
    return len(below.cells) == len(labels) + 1 and (bool(corner) or is_first)


def _matrix_quantity(grid: Grid, titles: list[Row], head: Row) -> str:
    """The corner says it, or else the nearest title that names a velocity, or else the sheet's name."""
    corner = " ".join(str(cell) for cell in head.filled if not _is_label(cell))
    for text in (corner, *(" ".join(map(str, row.filled)) for row in reversed(titles)), grid.sheet or ""):
        rest, named = _plain(text).strip("#%!/* "), []
        for quantity, spelling in _VELOCITIES.items():
            rest, count = re.subn(rf"(?<!\w)(?:{spelling})(?!\w)", " ", rest)
            named += [quantity] * bool(count)
        if len(named) == 1:
            return named[0]
        if named:
            break
    raise InputError.at(
        grid.place(head.number),
        'It is not clear what the matrix holds. Write "Vx/V", "w", "Vt/V" or "Vr/V" in its first cell. V is '
        "the ship's speed, and w is the wake fraction.",
    )


def _matrix_points(
    grid: Grid, titles: list[Row], head: Row, body: list[Row], notes: list[str]
) -> list[Point]:
    quantity, count = _matrix_quantity(grid, titles, head), len(_labels(head))
    shift = len(head.cells) - count
    first = 1 if grid.separator == SPACES else shift
    mark = settle_mark([[_bare(cell) for cell in row.cells] for row in (head, *body)], grid.separator)
    faults = []

    def number(row: Row, index: int, *, label: bool = False) -> float:
        try:
            return cell_number(_bare(row.get(index)) if label else row.get(index), mark)
        except UnreadableError as error:
            faults.append(Fault(grid.place(row.number, index), str(error)))
            return math.nan

    refuse_by_cause(
        Fault(grid.place(row.number), f"The row has {len(row.cells) - first} values for {count} columns.")
        for row in body
        if len(row.cells) != first + count
    )
    across = [number(head, shift + index, label=True) for index in range(count)]
    down = [number(row, first - 1, label=True) for row in body]
    values = [[number(row, first + index) for index in range(count)] for row in body]
    refuse_by_cause(faults)
    radii_across, radii_down = (max(map(abs, labels)) <= GREATEST_RADIUS for labels in (across, down))
    if radii_across == radii_down:
        raise InputError.at(
            grid.place(head.number),
            "It is not clear which edge of the matrix holds the radii. Give the radii as r/R, from 0 to "
            f"{GREATEST_RADIUS}, and the angles in degrees.",
        )
    each = "column" if radii_across else "row"
    notes.append(
        f"The matrix at {grid.place(head.number)} is read as {quantity}, with a {each} for each radius."
    )
    points = []
    for row, own, cells in zip(body, down, values, strict=True):
        for index, (other, value) in enumerate(zip(across, cells, strict=True)):
            radius, angle = (other, own) if radii_across else (own, other)
            points.append(Point(quantity, radius, angle, value, grid.place(row.number, first + index)))
    return points
