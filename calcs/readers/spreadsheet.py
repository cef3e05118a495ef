"""Writing xlsx so that users' text stays text and never runs as a formula."""

import io
import math
import re
from collections.abc import Iterable, Mapping, Sequence
from datetime import UTC, date, datetime
from typing import Any

from openpyxl import Workbook
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter

XLSX_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"

HEADER_FONT = Font(bold=True, color="FFFFFF")
HEADER_FILL = PatternFill("solid", start_color="1F3A5F")
WRAPPED = Alignment(vertical="top", wrap_text=True)

_FORMULA_START = re.compile(r"[\t\r\n]|\s*[=+\-@＝＋－＠]")
# XML cannot hold these characters, so the format spells them _xHHHH_, and so must that spelling itself be.
_NEEDS_ESCAPE = re.compile(r"[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4})")
_WIDEST_COLUMN = 70


def put(cell: Any, value: object) -> None:
    """Store a value in an openpyxl cell: numbers to their last digit, times in UTC, all else as text."""
    if isinstance(value, datetime) and value.tzinfo:
        cell.value = value.astimezone(UTC).replace(tzinfo=None)
    elif value is None or isinstance(value, int | date):
        cell.value = value
    elif isinstance(value, float) and math.isfinite(value):
        cell.value = repr(float(value))  # openpyxl itself would round to 16 digits
        cell.data_type = "n"
    else:
        text = str(value)
        cell.value = _NEEDS_ESCAPE.sub(lambda match: f"_x{ord(match[0]):04X}_", text)
        cell.data_type = "s"
        if _FORMULA_START.match(text):
            cell.quotePrefix = True  # keeps it text after someone edits the cell


def put_header(sheet: Any, row: int, names: Iterable[object]) -> None:
    for column, name in enumerate(names, 1):
        cell = sheet.cell(row, column)
        put(cell, name)
        cell.font, cell.fill, cell.alignment = HEADER_FONT, HEADER_FILL, WRAPPED


def workbook_bytes(book: Workbook) -> bytes:
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()


def write_xlsx(sheets: Mapping[str, Iterable[Sequence[object]]]) -> bytes:
    """A workbook with one table a sheet. Each table's first row is its header."""
    book = Workbook()
    book.remove(book.worksheets[0])
    for title, table in sheets.items():
        sheet = book.create_sheet(re.sub(r"[\\/*?:\[\]'\x00-\x1f]", " ", title)[:31].strip() or "Sheet")
        header, *rows = list(table) or [[]]
        put_header(sheet, 1, header)
        for number, row in enumerate(rows, 2):
            for column, value in enumerate(row, 1):
                put(cell := sheet.cell(number, column), value)
                cell.alignment = WRAPPED
        for column, cells in enumerate(sheet.iter_cols(values_only=True), 1):
            longest = max(len(str(value or "")) for value in cells)
            sheet.column_dimensions[get_column_letter(column)].width = min(longest + 4, _WIDEST_COLUMN)
        sheet.freeze_panes = "A2"
        sheet.auto_filter.ref = sheet.dimensions
    return workbook_bytes(book)
