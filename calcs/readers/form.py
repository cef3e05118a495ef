"""A design as the texts of a form's fields, and back. A field is named by its key; a table is one text."""

import csv
import io
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any

from calcs.errors import Fault, InputError
from calcs.readers.assemble import Companions, NamedFile
from calcs.readers.delimited import text_grid
from calcs.readers.draft import Draft
from calcs.readers.grid import Grid, Row, make_row
from calcs.readers.limits import DESIGN_LIMITS
from calcs.readers.listings import SECTIONS, Listing, listings_in, read_listing
from calcs.readers.schema import Node, Path, place_of, schema_of, value_at
from calcs.readers.text import decode, tidy
from calcs.readers.values import Habits, write_text

Typed = Mapping[str, str]

# A part is left out while another field has one of these values. No valid design has it then.
ABSENT_WHEN = {
    "bolts": ("blade.construction", ("solid",)),
    "pins": ("blade.construction", ("solid",)),
    "bearing": ("propeller.pitch_type", ("fixed",)),
    "mechanism": ("propeller.pitch_type", ("fixed",)),
    "fitting.boss.bore_mm": ("fitting.kind", ("keyless", "keyed")),
    "fitting.cone": ("fitting.kind", ("flanged",)),
    "fitting.push_up": ("fitting.kind", ("flanged", "keyed")),
    "fitting.bolts": ("fitting.kind", ("keyless", "keyed")),
    "fitting.pins": ("fitting.kind", ("keyless", "keyed")),
    "thruster": ("installation.azimuthing", ("no",)),
    "thruster.nozzle_thickness_mm": ("propeller.ducted", ("no",)),
    "thruster.nozzle_length_mm": ("propeller.ducted", ("no",)),
}
SECTIONS_FIELD = "table:blade.sections"
MODEL_FIELD = "table:shaft_line"  # a whole mass-elastic model, as its own file would hold it
PASTED = {SECTIONS_FIELD: "Pasted sections", MODEL_FIELD: "Pasted model"}


@cache
def form_keys() -> dict[str, tuple[Path, Node]]:
    """Every key outside the tables. That of a block or a table says "yes" where it is present but empty."""
    inside = {listing.path for listing in form_tables().values()}
    return {
        place_of(path): (path, node)
        for path, node in schema_of().walk()
        if path != ("format",) and not any(path[:end] in inside for end in range(len(path)))
    }


@cache
def form_tables() -> dict[str, Listing]:
    return {f"table:{listing.key}": listing for listing in listings_in(schema_of())}


def field_names() -> list[str]:
    return [*form_keys(), *form_tables(), MODEL_FIELD]


def applies(key: str, typed: Typed) -> bool:
    return not any(
        f"{key}.".startswith(f"{part}.") and typed.get(other) in values
        for part, (other, values) in ABSENT_WHEN.items()
    )


def write_form(data: Mapping[str, Any]) -> dict[str, str]:
    """The fields that read back as this design."""
    typed = {key: write_text(node, value_at(data, path)) for key, (path, node) in form_keys().items()}
    typed |= {name: _table_text(listing, data) for name, listing in form_tables().items()}
    return {name: text for name, text in typed.items() if text}


def _table_text(listing: Listing, data: Mapping[str, Any]) -> str:
    rows = [
        [write_text(field.node, value) for field, value in zip(listing.fields, row, strict=True)]
        for row in listing.rows(data)
    ]
    used = [index for index in range(len(listing.fields)) if any(row[index] for row in rows)]
    text = io.StringIO()
    csv.writer(text, delimiter="\t", lineterminator="\n").writerows(
        [row[index] for index in used] for row in ([field.key for field in listing.fields], *rows)
    )
    return text.getvalue() if rows else ""


def read_form(typed: Typed) -> tuple[Draft, Companions]:
    """What was pasted in a designer's own layout comes back as companion files, for `complete`."""
    draft = Draft({"format": 1})
    for path in _required_blocks(draft.schema):
        draft.put(path, {})  # so that each missing key is named, and not just its block
    for key, (path, _) in form_keys().items():
        if (text := tidy(typed.get(key, ""))) and applies(key, typed):
            # The other fields may be in our spelling and not the user's, so they settle no 1,250.
            draft.read(path, text, "", Habits())
    blade = None
    for name, listing in form_tables().items():
        if not tidy(text := typed.get(name, "")) or not applies(listing.key, typed):
            continue
        try:
            grid = _own_grid(listing, text)
            if grid is None and listing.path == SECTIONS:
                blade = _pasted(name, typed)
            elif blade and listing.outer:
                raise InputError.at(
                    listing.key, "this table belongs to the sections that were replaced; empty it"
                )
            else:
                grid = grid or text_grid(
                    decode(_bytes(text), listing.node.title), listing.node.title, DESIGN_LIMITS
                )
                habits = Habits.of((cell for row in grid.rows for cell in row.cells), groups_thousands=False)
                read_listing(listing, grid, draft, habits)
        except InputError as error:
            draft.faults += error.faults
    return draft, Companions(blade, shaft_line=_pasted(MODEL_FIELD, typed))


def _required_blocks(block: Node, path: Path = ()) -> Iterator[Path]:
    for child in block.children:
        if child.required and child.kind == "block":
            yield (*path, child.key)
            yield from _required_blocks(child, (*path, child.key))


def _bytes(text: str) -> bytes:
    return text.encode(errors="replace")


def _pasted(name: str, typed: Typed) -> NamedFile | None:
    return NamedFile.of(_bytes(typed[name]), PASTED[name]) if tidy(typed.get(name, "")) else None


@dataclass(frozen=True)
class _OwnGrid(Grid):
    """Like a worksheet, it has no comment lines. Its rows are counted from below the header."""

    @property
    def name(self) -> str:
        return self.filename

    def place(self, number: int, index: int | None = None) -> str:
        return f"{self.name}, row {number}" if number else self.name


def _own_grid(listing: Listing, text: str) -> Grid | None:
    """The table, if it is as `write_form` writes it: cells between tabs, under a first line of keys."""
    keys, title = {field.key for field in listing.fields}, listing.node.title
    if not keys.issuperset(text.partition("\n")[0].rstrip().split("\t")):
        return None
    DESIGN_LIMITS.check_shape(title, columns=text.partition("\n")[0].count("\t"), rows=text.count("\r"))
    DESIGN_LIMITS.check_shape(title, rows=text.count("\n"), cells=text.count("\t"))
    rows: list[Row] = []
    try:
        for number, cells in enumerate(csv.reader(io.StringIO(text, None), delimiter="\t", strict=True)):
            rows.append(make_row(number, [tidy(cell) for cell in cells]))
    except csv.Error:
        message = "A quotation mark is in the wrong place, or a cell is far too long."
        raise InputError([Fault(f"{title}, row {len(rows)}", message)]) from None
    return _OwnGrid(title, [row for row in rows if row.cells], sheet=title)
