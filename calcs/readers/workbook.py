"""Designs in a workbook laid out like the template, or in a plain table of keys and values."""

import re
from collections.abc import Sequence
from difflib import get_close_matches

from calcs.errors import Fault, InputError
from calcs.readers.draft import Draft
from calcs.readers.grid import Broken, Grid, Row, is_value
from calcs.readers.listings import Listing, listings_in, read_listing
from calcs.readers.schema import Node, Path, place_of
from calcs.readers.table import holds_numbers
from calcs.readers.text import fold, quoted
from calcs.readers.values import Habits

HELP_SHEET = "Read me"


def sheet_titles(listings: Sequence[Listing], schema: Node) -> dict[str, str]:
    """A sheet name for each table: short enough for Excel, and no two alike."""
    taken = {fold(HELP_SHEET), "design", *(fold(child.title) for child in schema.children)}
    titles = {}
    for listing in listings:
        title = first = re.sub(r"[\\/*?:\[\]']", " ", listing.node.title)[:28].strip()
        number = 1
        while fold(title) in taken:
            number += 1
            title = f"{first} {number}"
        taken.add(fold(title))
        titles[listing.key] = title
    return titles


def key_header(grid: Grid) -> Row | None:
    return next(
        (row for row in grid.rows[:30] if {"key", "value"} <= {fold(str(c)) for c in row.filled}), None
    )


def read_workbook(grids: Sequence[Grid], filename: str) -> Draft:
    draft = Draft()
    keyed = [(grid, header) for grid in grids if (header := key_header(grid))]
    if not keyed:
        raise InputError.at(
            filename,
            "This is not a design workbook: no sheet has the columns Key and Value. Start from the "
            "template. If this is a table of sections, send it as the blade file, together with a design "
            "file.",
        )
    habits = Habits.of(cell for grid in grids for row in grid.rows for cell in row.cells)
    for grid, header in keyed:
        draft.notes += grid.notes
        _read_keys(grid, header, draft, habits)

    listings = list(listings_in(draft.schema))
    titles = sheet_titles(listings, draft.schema)
    rest = [grid for grid in grids if not key_header(grid)]
    for listing in listings:
        marked = [g for g in rest if any(row.filled[-1] == f"Table {listing.key}" for row in g.rows[:10])]
        found = marked or [g for g in rest if fold(g.sheet or "") == fold(titles[listing.key])]
        if len(found) > 1:
            message = f"This sheet and {quoted(found[0].sheet)} both hold {listing.key}. Keep one of them."
            draft.faults.append(Fault(found[1].name, message))
        elif found:
            read_listing(listing, found[0], draft, habits)
        rest = [grid for grid in rest if all(grid is not other for other in found)]
    for grid in rest:
        if grid.sheet != HELP_SHEET and any(is_value(cell) for row in grid.rows for cell in row.cells):
            (draft.warnings if holds_numbers(grid) else draft.notes).append(
                f"The sheet {quoted(grid.sheet)} is not one of the template's and was not read."
            )
    return draft


def _read_keys(grid: Grid, header: Row, draft: Draft, habits: Habits) -> None:
    names = [fold(str(cell or "")) for cell in header.cells]
    at_key, at_value = names.index("key"), names.index("value")
    if names.count("value") > 1:
        draft.faults.append(Fault(grid.place(header.number), "There are two columns named Value. Keep one."))
    known: dict[str, Path] = {place_of(path): path for path, _ in draft.schema.walk() if 0 not in path}
    for row in grid.rows:
        if row.number <= header.number or draft.is_full:
            continue
        key, value = str(row.get(at_key) or ""), row.get(at_value)
        unit = row.get(names.index("unit")) if "unit" in names else None
        if not grid.sheet and len(row.cells) > len(header.cells):
            message = "The row has more cells than the header. Put a value with a comma in quotation marks."
            draft.faults.append(Fault(grid.place(row.number), message))
        elif isinstance(unit, Broken) or is_value(unit):
            draft.faults.append(
                Fault(grid.place(row.number, names.index("unit")), "This cell must hold a unit, or be empty.")
            )
        elif path := known.get(key.lower().replace(" ", "_")):
            draft.read(
                path, value, grid.place(row.number, at_value), habits, str(unit or "").strip("-–") or None
            )
        elif value is not None:
            nearest = get_close_matches(key[:80].lower(), list(known), 1, 0.5)
            message = f"{quoted(key)} is an unknown key" if key else "The value beside this cell has no key"
            hint = f"; did you mean {nearest[0]}?" if nearest else "."
            draft.faults.append(Fault(grid.place(row.number, at_key), message + hint))
