"""Worksheets to rows of cells, within limits, with formulas that were never calculated marked as such."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from typing import Any

from calcs.errors import InputError
from calcs.readers.grid import Broken, Grid, Percent, Row, make_row
from calcs.readers.limits import MB, Limits
from calcs.readers.text import tidy

_LAST_ROW = 1_048_576
_MOST_PARTS = 2000
_MOST_STYLE_BYTES = 4 * MB
_FORMULA = re.compile(rb"<(?:\w+:)?f[ >/]")
_ESCAPE = re.compile(r"_x([0-9A-Fa-f]{4})_")
_NO_VALUE = Broken(
    "The cell has a formula but no stored result. Open the workbook in a spreadsheet program and save it, "
    "or type the value."
)


def workbook_grids(data: bytes, filename: str, limits: Limits, *, hidden: bool = False) -> list[Grid]:
    """A grid for each sheet that holds anything. Hidden sheets are left out unless asked for."""
    limits.check_size(len(data), filename)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # openpyxl warns of drawings and extensions, which hold no data
            return list(_grids(data, filename, limits, hidden))
    except InputError:
        raise
    except Exception as error:  # openpyxl meets a damaged file with whichever error comes first
        message = "The workbook is damaged, or is not an .xlsx file. Open it and save it again as .xlsx."
        raise InputError.at(filename, message) from error


def _has_formulas(data: bytes, filename: str, limits: Limits) -> bool:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = archive.infolist()
        # zipfile never unpacks more than a part's stated size, so the sum is a true bound.
        if sum(part.file_size for part in parts) > limits.unpacked_bytes or len(parts) > _MOST_PARTS:
            message = (
                "When it is unpacked, the workbook is larger than the limit of "
                f"{limits.unpacked_bytes / MB:g} MB."
            )
            raise InputError.at(filename, message)
        if any(part.filename.endswith("styles.xml") and part.file_size > _MOST_STYLE_BYTES for part in parts):
            raise InputError.at(
                filename, "The workbook has too many cell styles. Copy the values to a new workbook."
            )
        return any(_FORMULA.search(archive.read(part)) for part in parts if part.filename.endswith(".xml"))


def _grids(data: bytes, filename: str, limits: Limits, hidden: bool) -> Iterator[Grid]:
    from openpyxl import load_workbook

    has_formulas = _has_formulas(data, filename, limits)
    values = load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
    formulas = load_workbook(io.BytesIO(data), read_only=True, keep_links=False) if has_formulas else None
    seen = 0
    for sheet in values.worksheets:
        if sheet.sheet_state != "visible" and not hidden:
            continue
        place = f"{filename}, sheet {sheet.title}"
        written = _rows(formulas[sheet.title]) if formulas else None
        rows: list[Row] = []
        for number, cells in enumerate(_rows(sheet), 1):
            sources = next(written) if written else cells
            seen += len(cells) or number % 8 == 0  # an empty row costs little, but not nothing
            if number > _LAST_ROW:
                raise ValueError("a row beyond the end of a sheet")
            row = make_row(number, [_value(*pair) for pair in zip(cells, sources, strict=True)])
            if row.cells:
                rows.append(row)
            limits.check_shape(place, rows=len(rows), columns=len(row.cells), cells=seen)
        if rows:
            yield Grid(filename, rows, sheet=sheet.title)


def _rows(sheet: Any) -> Iterator[tuple[Any, ...]]:
    sheet.reset_dimensions()  # the size that a sheet states is often wrong, and rows beyond it would be lost
    return iter(sheet.iter_rows())


def _value(cell: Any, source: Any) -> object:
    value = cell.value
    if value is None:
        return _NO_VALUE if source.data_type == "f" and cell.data_type != "str" else None
    if cell.data_type == "e":
        return Broken(f"The cell shows the error {value}. Correct its formula or type the value.")
    if isinstance(value, str):
        return tidy(_ESCAPE.sub(_unescape, value))
    if cell.data_type == "n" and "%" in (shown := cell.number_format or ""):
        return Percent(value) if "%" in re.sub(r'"[^"]*"|\\.', "", shown) else value
    return value


def _unescape(match: re.Match[str]) -> str:
    code = int(match[1], 16)
    return "\ufffd" if 0xD800 <= code <= 0xDFFF else chr(code)
