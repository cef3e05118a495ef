"""The parts of a design that are tables, in a workbook's sheets or pasted into the form."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from difflib import get_close_matches
from functools import cached_property
from itertools import pairwise
from typing import Any

from calcs.errors import Fault
from calcs.readers import units
from calcs.readers.draft import Draft
from calcs.readers.grid import SPACES, Grid, Row, is_value, unmerged
from calcs.readers.layout import is_remark
from calcs.readers.numbers import UnreadableError
from calcs.readers.schema import Node, Path, place_of, value_at
from calcs.readers.text import fold, quoted
from calcs.readers.values import Habits, read_value

SECTIONS: Path = ("blade", "sections")


@dataclass(frozen=True)
class Field:
    """A column. One with an `owner` says which row of that outer table a row belongs to."""

    key: str
    title: str
    node: Node
    path: Path = ()
    owner: Path | None = None


@dataclass(frozen=True)
class Listing:
    """A list of blocks, or a block of columns. In `path`, 0 stands for any row of an outer list."""

    path: Path
    node: Node
    outer: tuple[Field, ...] = ()

    @property
    def key(self) -> str:
        return place_of(self.path).replace("[0]", "[]")

    @cached_property
    def fields(self) -> tuple[Field, ...]:
        if self.node.item:
            return (*self.outer, *_fields(self.node.item, (), ""))
        columns = (Field(c.key, c.title, c.item, (c.key,)) for c in self.node.children if c.item)
        return (*self.outer, *columns)

    def rows(self, data: Any) -> Iterator[list[object]]:
        for links, path in _instances(data, self.path, (), self.outer):
            value, own = value_at(data, path), self.fields[len(self.outer) :]
            if isinstance(value, list):
                yield from ([*links, *(value_at(item, field.path) for field in own)] for item in value)
            elif isinstance(value, dict):
                for row in range(max(map(len, value.values()), default=0)):
                    yield [*links, *(value_at(value, (*field.path, row)) for field in own)]


def _fields(block: Node, path: Path, prefix: str) -> Iterator[Field]:
    for child in block.children:
        here, title = (*path, child.key), prefix + child.title
        if child.item and child.is_plain and child.fixed_length:
            for index in range(child.fixed_length):
                yield Field(place_of((*here, index)), f"{title} {index + 1}", child.item, (*here, index))
            continue
        yield Field(place_of(here), title, child, here)
        if child.kind == "block" and not child.is_columns:
            yield from _fields(child, here, f"{title}: ")


def listings_in(block: Node, path: Path = (), outer: tuple[Field, ...] = ()) -> Iterator[Listing]:
    """Outer tables come before the tables inside their rows."""
    for child in block.children:
        here = (*path, child.key)
        if child.is_columns:
            yield Listing(here, child, outer)
        elif child.item and not child.is_plain:
            yield Listing(here, child, outer)
            first = child.item.children[0]
            link = Field(
                f"{child.key}.{first.key}", f"{child.title}: {first.title}", first, (first.key,), here
            )
            yield from listings_in(child.item, (*here, 0), (*outer, link))
        else:
            yield from listings_in(child, here, outer)


def _instances(
    data: Any, pattern: Path, done: Path, outer: tuple[Field, ...]
) -> Iterator[tuple[list[object], Path]]:
    if not outer:
        yield [], (*done, *pattern)
        return
    cut = pattern.index(0)
    rows = value_at(data, (*done, *pattern[:cut])) or []
    names = [value_at(row, outer[0].path) for row in rows]
    counts = Counter(map(str, names))
    for index, name in enumerate(names):
        usable = isinstance(name, str | int | float) and counts[str(name)] == 1 and str(name)[:1] != "#"
        for links, path in _instances(data, pattern[cut + 1 :], (*done, *pattern[:cut], index), outer[1:]):
            yield [name if usable else f"#{index + 1}", *links], path


def find_header(listing: Listing, grid: Grid) -> Row | None:
    """The row that names the most columns: by their keys, else by their titles."""
    keys = {fold(field.key) for field in listing.fields}
    titles = {fold(field.title) for field in listing.fields}

    def likeness(row: Row) -> tuple[int, int, int]:
        names = [str(cell) for cell in row.filled]
        by_key = sum(fold(name) in keys for name in names)
        by_title = sum(fold(units.split_unit(name)[0]) in titles for name in names)
        return max(by_key, by_title), by_key, sum(name in keys for name in names)

    best = max(grid.rows[:30], key=likeness, default=None)
    return best if best and 2 * likeness(best)[0] > max(len(best.filled), 2) else None


def read_listing(listing: Listing, grid: Grid, draft: Draft, habits: Habits) -> None:
    header = find_header(listing, grid)
    if listing.path == SECTIONS and not _has_own_keys(listing, header):
        draft.blade_table = grid if any(is_value(cell) for row in grid.rows for cell in row.cells) else None
        return
    if header is None:
        keys = ", ".join(field.key for field in listing.fields[:8])
        draft.faults.append(Fault(grid.name, f"There is no row of column names. The columns are {keys}."))
        return
    columns = _columns(listing, header, grid, draft)
    rows = [row for row in grid.rows if row.number > header.number and not _is_remark(row, grid, columns)]
    rows = unmerged(rows, grid)
    if rows and _is_units(rows[0], columns):
        below = rows.pop(0)
        columns = {i: (field, str(below.get(i) or "") or unit) for i, (field, unit) in columns.items()}
    most = listing.node.limits.get("max_length")
    if listing.node.item and not listing.outer and most and len(rows) > most:
        draft.faults.append(Fault(grid.name, f"There are too many rows. The limit is {most:g} rows."))
        return
    if listing.path == SECTIONS and _runs_inward(rows, columns, habits):
        rows.reverse()
    counts: Counter[Path] = Counter()
    links = [index for index, (field, _) in columns.items() if field.owner]
    owners: dict[tuple[object, ...], Path | None] = {}  # Looked up once, not for every station of a section.
    for row in rows:
        if draft.is_full:
            return
        stray = next(
            (i for i, cell in enumerate(row.cells) if cell is not None and header.get(i) is None), None
        )
        if stray is not None or (grid.separator == SPACES and len(row.cells) != len(header.cells)):
            draft.faults.append(
                Fault(grid.place(row.number, stray), "The values do not line up with the column names.")
            )
            continue
        if (named := tuple(map(row.get, links))) not in owners:
            owners[named] = _owner(listing, row, columns, grid, draft, habits)
        if (path := owners[named]) is not None:
            _read_row(listing, path, counts[path], row, columns, grid, draft, habits)
            counts[path] += 1


Columns = dict[int, tuple[Field, str | None]]


def _has_own_keys(listing: Listing, header: Row | None) -> bool:
    """Other headings, such as Skew, may stand for degrees; the blade reader knows how to settle those."""
    keys = {fold(field.key) for field in listing.fields}
    return header is not None and all(fold(str(cell)) in keys for cell in header.filled)


def _columns(listing: Listing, header: Row, grid: Grid, draft: Draft) -> Columns:
    by_key = {fold(field.key): field for field in listing.fields}
    by_title = {fold(field.title): field for field in listing.fields}
    columns: Columns = {}
    for index, cell in enumerate(header.cells):
        if cell is None:
            continue
        name, unit = (str(cell), None) if fold(str(cell)) in by_key else units.split_unit(str(cell))
        field = by_key.get(fold(name)) or by_title.get(fold(name))
        if field is None:
            nearest = get_close_matches(str(cell)[:80].lower(), [f.key for f in listing.fields], 1, 0)[0]
            message = f"{quoted(cell)} is not a column of this table; did you mean {nearest}?"
            draft.faults.append(Fault(grid.place(header.number, index), message))
        elif any(field is other for other, _ in columns.values()):
            draft.faults.append(
                Fault(grid.place(header.number, index), f"The column {field.key} is given twice.")
            )
        else:
            columns[index] = field, unit
    return columns


def _is_remark(row: Row, grid: Grid, columns: Columns) -> bool:
    return not grid.sheet and is_remark(row) and not any(field.owner for field, _ in columns.values())


def _is_units(row: Row, columns: Columns) -> bool:
    return all(
        cell is None
        or (
            (isinstance(cell, str) and not is_value(cell) and units.kind_of(cell) is not None)
            and (cell in "-–" or (index in columns and columns[index][0].node.kind != "text"))
        )
        for index, cell in enumerate(row.cells)
    )


def _runs_inward(rows: list[Row], columns: Columns, habits: Habits) -> bool:
    for index, (field, unit) in columns.items():
        if field.key == "relative_radius":
            try:
                radii: list[Any] = [read_value(field.node, row.get(index), habits, unit) for row in rows]
            except UnreadableError:
                return False
            return all(a > b for a, b in pairwise(radii))
    return False


def _owner(
    listing: Listing, row: Row, columns: Columns, grid: Grid, draft: Draft, habits: Habits
) -> Path | None:
    """The listing's path, with the rows of the outer tables that this row names."""
    path = list(listing.path)
    for link in listing.outer:
        index = next((i for i, (field, _) in columns.items() if field is link), None)
        cell, depth = None if index is None else row.get(index), len(link.owner or ())
        names = [value_at(item, link.path) for item in value_at(draft.data, tuple(path[:depth])) or []]
        try:
            if str(cell) in (
                numbered := [f"#{n + 1}" for n in range(len(names))] if str(cell)[:1] == "#" else []
            ):
                path[depth] = numbered.index(str(cell))
            else:
                path[depth] = names.index(read_value(link.node, cell, habits))
        except ValueError:
            message = (
                f"{link.title} must be one of those that are listed in their own table, not "
                f"{quoted(cell or '')}."
            )
            draft.faults.append(Fault(grid.place(row.number, index), message))
            return None
    return tuple(path)


def _read_row(
    listing: Listing,
    path: Path,
    count: int,
    row: Row,
    columns: Columns,
    grid: Grid,
    draft: Draft,
    habits: Habits,
) -> None:
    draft.places.setdefault(place_of(path), grid.name)
    if listing.node.item:
        draft.places[place_of((*path, count))] = grid.place(row.number)
    for index, (field, unit) in columns.items():
        if field.owner is None:
            here = (*path, count, *field.path) if listing.node.item else (*path, *field.path, count)
            draft.read(here, row.get(index), grid.place(row.number, index), habits, unit)
