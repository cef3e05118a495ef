"""The design workbook, empty or filled in, generated from the schema."""

from collections.abc import Iterator
from copy import copy
from typing import Any

from openpyxl import Workbook
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.datavalidation import DataValidation

from calcs.readers.listings import SECTIONS, Listing, listings_in
from calcs.readers.schema import Node, Path, place_of, schema_of, value_at
from calcs.readers.spreadsheet import WRAPPED, put, put_header, workbook_bytes
from calcs.readers.values import write_value
from calcs.readers.workbook import HELP_SHEET, sheet_titles

HELP = (
    "Iceprop design workbook",
    "Fill in the yellow cells. Items marked * are required. If an item does not apply, leave it empty.",
    "A check whose data is missing is reported as incomplete, and names the keys that it needs.",
    "Leave a whole sheet empty when the propeller has no such part. A solid propeller has no blade bolts or "
    "pins; a fixed pitch propeller has no blade bearing or pitch mechanism.",
    "Values are in the unit shown. If you replace the unit with another one, the value is converted from "
    "your unit.",
    "You may use formulas. Save the workbook in a spreadsheet program, so that it holds their results.",
    "Do not change the grey keys, because they identify the values. You may add sheets for your own "
    "calculations.",
    "On the sheet Sections you may replace everything with your own table, with columns such as r/R, c/D, "
    "t/c and P/D. Or leave it empty, and upload a blade file together with this workbook.",
)
EMPTY_ROWS = 25

_INPUT = PatternFill("solid", start_color="FFF9DB")
_HEADING = PatternFill("solid", start_color="DCE5F0")
_LINE = Side(style="thin", color="D0D5DD")
_BOX = Border(left=_LINE, right=_LINE, top=_LINE, bottom=_LINE)
_LEFT = Alignment(horizontal="left", vertical="top", wrap_text=True)
_GREY, _BOLD, _TITLE = Font(color="667085", size=9), Font(bold=True), Font(bold=True, size=14)


def write_workbook(data: dict[str, Any] | None = None) -> bytes:
    """A design's data as a workbook that reads back unchanged. Without any, the empty template."""
    data, schema = data or {"format": 1}, schema_of()
    book = Workbook()
    _help_sheet(book.worksheets[0])
    listings = list(listings_in(schema))
    titles = sheet_titles(listings, schema)
    apart = [child for child in schema.children if child.kind == "block" and not child.required]
    groups = {"Design": [child for child in schema.children if child not in apart]}
    for title, nodes in (groups | {node.title[:31]: [node] for node in apart}).items():
        _key_sheet(book.create_sheet(title), nodes, data, titles)
        for listing in listings:
            if listing.path[0] in {node.key for node in nodes}:
                _table_sheet(book.create_sheet(titles[listing.key]), listing, data)
    book.active = 1
    book.worksheets[0].sheet_view.tabSelected = False
    return workbook_bytes(book)


def _help_sheet(sheet: Any) -> None:
    sheet.title = HELP_SHEET
    sheet.column_dimensions["A"].width = 110
    for number, line in enumerate(HELP, 1):
        _write(sheet.cell(number, 1), line, _TITLE if number == 1 else None)


def _write(cell: Any, value: object, font: Font | None = None) -> None:
    put(cell, value)
    cell.alignment = WRAPPED
    if font:
        cell.font = font


def _help(node: Node) -> str:
    parts = [node.description]
    if node.item and node.is_plain:
        parts.append("Separate the values with semicolons.")
    if node.range_text:
        parts.append(f"Range: {node.range_text}.")
    if node.default is not None and node.is_plain and not node.item:
        parts.append(f"If empty: {write_value(node, node.default)}.")
    return " ".join(filter(None, parts))


def _label(title: str, node: Node) -> str:
    return f"{title} *" if node.required else title


def _input(cell: Any, node: Node, value: object) -> None:
    put(cell, write_value(node, value))
    cell.fill, cell.border = _INPUT, _BOX
    if node.kind == "text" or node.item:
        cell.number_format = "@"
    elif node.kind == "date":
        cell.number_format = "yyyy-mm-dd"


def _drop_down(sheet: Any, node: Node, cells: str) -> None:
    choices = ",".join(map(str, ("yes", "no") if node.kind == "flag" else node.choices))
    if choices:
        sheet.add_data_validation(
            DataValidation(
                type="list", formula1=f'"{choices}"', allow_blank=True, showErrorMessage=False, sqref=cells
            )
        )


def _rows(nodes: list[Node] | tuple[Node, ...], path: Path) -> Iterator[tuple[Path, Node]]:
    """A block's own values first, so that each stands under the right heading."""
    for node in sorted(nodes, key=lambda node: node.kind == "block" and not node.is_columns):
        yield (*path, node.key), node
        if node.kind == "block" and not node.is_columns:
            yield from _rows(node.children, (*path, node.key))


def _key_sheet(sheet: Any, nodes: list[Node], data: dict[str, Any], titles: dict[str, str]) -> None:
    put_header(sheet, 1, ("Item", "Value", "Unit", "Help", "Key"))
    for number, (path, node) in enumerate(_rows(nodes, ()), 2):
        key, value = place_of(path), value_at(data, path)
        is_heading = not node.is_plain and key not in titles
        see = (
            f"{'Or fill in' if node.choices else 'Fill in'} the sheet {titles[key]}." if key in titles else ""
        )
        _write(sheet.cell(number, 1), _label(node.title, node), _BOLD if is_heading else None)
        if node.is_plain or node.choices:
            _input(sheet.cell(number, 2), node, value)
            _drop_down(sheet, node, f"B{number}")
        else:
            put(sheet.cell(number, 2), write_value(node, value))
        sheet.cell(number, 2).alignment = _LEFT
        _write(sheet.cell(number, 3), node.unit if node.is_plain and node.unit else None)
        _write(sheet.cell(number, 4), f"{_help(node)} {see}".strip() or None)
        _write(sheet.cell(number, 5), key, _GREY)
        for column in range(1, 6) if is_heading else ():
            sheet.cell(number, column).fill = _HEADING
    for letter, width in zip("ABCDE", (36, 30, 10, 70, 48), strict=True):
        sheet.column_dimensions[letter].width = width
    sheet.freeze_panes = "A2"


def _table_sheet(sheet: Any, listing: Listing, data: dict[str, Any]) -> None:
    rows = list(listing.rows(data))
    # A block needs a column of its own only to say that it is present, though empty.
    shown = [
        (index, field)
        for index, field in enumerate(listing.fields)
        if field.node.is_plain or any(write_value(field.node, row[index]) for row in rows)
    ]
    put(sheet.cell(1, 1), listing.node.title)
    sheet.cell(1, 1).font = _TITLE
    put(sheet.cell(2, 1), listing.node.description or None)
    put(sheet.cell(3, 1), f"Table {listing.key}")
    sheet.cell(3, 1).font = _GREY
    put_header(
        sheet, 4, (f"{f.title} *" if f.node.required and len(f.path) == 1 else f.title for _, f in shown)
    )
    last = 7 + max(len(rows), EMPTY_ROWS if listing.key == place_of(SECTIONS) else 8)
    for column, (index, field) in enumerate(shown, 1):
        letter = get_column_letter(column)
        _write(sheet.cell(5, column), _help(field.node) or None, _GREY)
        _write(sheet.cell(6, column), field.key, _GREY)
        _write(sheet.cell(7, column), field.node.unit or None, _BOLD)
        _input(first := sheet.cell(8, column), field.node, None)
        for number in range(9, last + 1):
            sheet.cell(number, column)._style = copy(first._style)  # far quicker than styling each cell
        for number, row in enumerate(rows, 8):
            put(sheet.cell(number, column), write_value(field.node, row[index]))
        _drop_down(sheet, field.node, f"{letter}8:{letter}{last}")
        sheet.column_dimensions[letter].width = 36 if field.node.kind == "text" else 22
    sheet.freeze_panes = "A8"
