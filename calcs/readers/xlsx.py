"""Worksheets to rows of cells, within limits, with formulas that were never calculated marked as such."""

import re
import zipfile
import zlib
from collections.abc import Iterator
from functools import lru_cache
from xml.parsers.expat import ExpatError

from calcs.errors import InputError
from calcs.readers.grid import Broken, Grid, Percent, Row, make_row
from calcs.readers.limits import Limits
from calcs.readers.text import tidy
from calcs.readers.xlsx_parts import Attributes, Package

_LAST_ROW, _LAST_COLUMN = 1_048_576, 16_384
_MOST_SHEETS = 500
_MOST_ENTRIES = 200_000  # of the list of sheets and names, and of the styles
_ESCAPE = re.compile(r"_x([0-9A-Fa-f]{4})_")
_NO_VALUE = Broken(
    "The cell has a formula but no stored result. Open the workbook in a spreadsheet program and save it, "
    "or type the value."
)
# zipfile raises RuntimeError for a part that has a password.
_DAMAGE = (zipfile.BadZipFile, zlib.error, ExpatError, ValueError, LookupError, EOFError, RuntimeError)


def workbook_grids(data: bytes, filename: str, limits: Limits, *, hidden: bool = False) -> list[Grid]:
    """A grid for each sheet that holds anything. Hidden sheets are left out unless asked for."""
    limits.check_size(len(data), filename)
    try:
        return list(_Book(Package(data, filename, limits), filename, limits).grids(hidden))
    except InputError:
        raise
    except (*_DAMAGE, OverflowError) as error:
        message = "The workbook is damaged, or is not an .xlsx file. Open it and save it again as .xlsx."
        raise InputError.at(filename, message) from error


class _Book:
    def __init__(self, package: Package, filename: str, limits: Limits) -> None:
        self.package, self.filename, self.limits = package, filename, limits
        self.sheets: list[Attributes] = []
        self.strings: list[str] = []
        self.formats: list[str] = []  # for each style: "date", "duration", "percent" or ""
        self.from_1904 = False
        self.cells = self.letters = 0
        main = dict(package.links("").values())["officeDocument"]
        package.read(main, self._listed, most=_MOST_ENTRIES)
        self.links = package.links(main)
        parts = dict(self.links.values())
        if "sharedStrings" in parts:
            self._read_strings(parts["sharedStrings"])
        if "styles" in parts:
            self._read_styles(parts["styles"])

    def _listed(self, tag: str, attributes: Attributes) -> None:
        if tag == "workbookPr":
            self.from_1904 = attributes.get("date1904") in ("1", "true")
        elif tag == "sheet":
            self.sheets.append({name.rpartition(":")[2]: value for name, value in attributes.items()})
            if len(self.sheets) > _MOST_SHEETS:
                raise InputError.at(self.filename, f"There are too many sheets. The limit is {_MOST_SHEETS}.")

    def _read_strings(self, part: str) -> None:
        runs: list[str] = []

        def end(tag: str, text: str) -> None:
            if tag == "t":
                runs.append(text)
            elif tag == "rPh":  # how a Japanese word is pronounced
                del runs[-1:]
            elif tag == "si":
                self.strings.append(_text("".join(runs)))
                runs.clear()

        self.package.read(part, lambda tag, attributes: None, end)

    def _read_styles(self, part: str) -> None:
        from openpyxl.styles.numbers import BUILTIN_FORMATS

        codes = {str(number): code for number, code in BUILTIN_FORMATS.items()}
        within = ""

        def start(tag: str, attributes: Attributes) -> None:
            nonlocal within
            if tag in ("numFmts", "cellXfs", "cellStyleXfs", "dxfs"):
                within = tag
            elif (within, tag) == ("numFmts", "numFmt"):
                codes[attributes["numFmtId"]] = attributes.get("formatCode", "")[:100]
            elif (within, tag) == ("cellXfs", "xf"):
                self.formats.append(_shown_as(codes.get(attributes.get("numFmtId", "0"), "")))

        self.package.read(part, start, most=_MOST_ENTRIES)

    def grids(self, hidden: bool) -> Iterator[Grid]:
        for entry in self.sheets:
            kind, part = self.links.get(entry.get("id", ""), ("", ""))
            if kind == "worksheet" and (hidden or entry.get("state", "visible") == "visible"):
                title = entry["name"][:100]
                sheet = _Sheet(self, f"{self.filename}, sheet {title}")
                self.package.read(part, sheet.start, sheet.end)
                if rows := sheet.rows():
                    yield Grid(self.filename, rows, sheet=title, merged=tuple(sheet.merged))

    def number(self, text: str, style: int) -> object:
        value = int(text) if len(text) < 19 and text.lstrip("-").isdigit() else float(text)
        shown = self.formats[style] if style < len(self.formats) else ""
        if not shown:
            return value
        if shown == "percent":
            return Percent(value)
        from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, from_excel

        try:
            return from_excel(value, MAC_EPOCH if self.from_1904 else WINDOWS_EPOCH, shown == "duration")
        except (OverflowError, ValueError):
            return Broken("The cell is formatted as a date, but holds none. Set its format to Number.")


class _Sheet:
    """Collects cells by their own addresses, since the size that a sheet states is often wrong."""

    def __init__(self, book: _Book, place: str) -> None:
        self.book, self.place = book, place
        self.filled: dict[int, list[object]] = {}
        self.merged: list[tuple[range, range]] = []
        self.row = self.column = 0
        self.cell: Attributes = {}
        self.runs: list[str] = []
        self.has_formula = False

    def start(self, tag: str, attributes: Attributes) -> None:
        if tag == "c":
            address = attributes.get("r")
            self.column = _column(address.rstrip("0123456789")) if address else self.column + 1
            self.cell, self.runs, self.has_formula = attributes, [], False
            if self.column > _LAST_COLUMN:
                self.book.limits.check_shape(self.place, columns=self.column)
        elif tag == "row":
            self.row, self.column = int(float(attributes.get("r", self.row + 1))), 0
            if not 1 <= self.row <= _LAST_ROW:
                raise ValueError("a row beyond the end of a sheet")
        elif tag == "mergeCell" and (span := re.fullmatch(r"(\D+)(\d+):(\D+)(\d+)", attributes["ref"][:30])):
            columns = range(_column(span[1]) - 1, _column(span[3]))
            self.merged.append((range(int(span[2]), int(span[4]) + 1), columns))

    def end(self, tag: str, text: str) -> None:
        if tag in ("v", "t"):
            self.runs.append(text)
        elif tag == "c":
            if (self.runs or self.has_formula) and (value := self._value()) not in (None, ""):
                self._put(value)
        elif tag == "f":
            self.has_formula = True
        elif tag == "rPh":
            del self.runs[-1:]

    def _value(self) -> object:
        kind, text = self.cell.get("t", "n"), "".join(self.runs)
        if not text:
            return _NO_VALUE if self.has_formula and kind != "str" else None
        if kind == "n":
            return self.book.number(text, int(self.cell.get("s") or 0))
        if kind == "e":
            return Broken(f"The cell shows the error {text[:20]}. Correct its formula or type the value.")
        if kind == "b":
            return text.strip() in ("1", "true")
        if kind == "d":
            from openpyxl.utils.datetime import from_ISO8601

            return from_ISO8601(text)
        text = self.book.strings[int(text)] if kind == "s" else _text(text)
        self.book.letters += len(text)  # one stored text may stand in any number of cells
        if self.book.letters > self.book.limits.unpacked_bytes // 3:
            raise InputError.at(self.place, "The cells hold more text than the limit.")
        return text

    def _put(self, value: object) -> None:
        cells = self.filled.setdefault(self.row, [])
        if (more := self.column - len(cells)) > 0:
            book, limits = self.book, self.book.limits
            book.cells += more
            if book.cells > limits.cells or self.column > limits.columns or len(self.filled) > limits.rows:
                limits.check_shape(self.place, rows=len(self.filled), columns=self.column, cells=book.cells)
            cells += [None] * more
        if cells[self.column - 1] is not None:
            raise ValueError("two cells at one address")
        cells[self.column - 1] = value

    def rows(self) -> list[Row]:
        return [make_row(number, cells) for number, cells in sorted(self.filled.items())]


@lru_cache(maxsize=1024)
def _column(letters: str) -> int:
    """From 1 for A."""
    if not re.fullmatch("[A-Za-z]{1,3}", letters):
        raise ValueError("not the address of a cell")
    return sum((ord(letter) - 64) * 26**power for power, letter in enumerate(reversed(letters.upper())))


@lru_cache(maxsize=1024)
def _shown_as(code: str) -> str:
    from openpyxl.styles.numbers import is_date_format, is_timedelta_format

    if is_date_format(code):
        return "duration" if is_timedelta_format(code) else "date"
    return "percent" if "%" in re.sub(r'"[^"]*"|\\.', "", code) else ""


def _text(stored: str) -> str:
    return tidy(_ESCAPE.sub(_unescape, stored) if "_x" in stored else stored)


def _unescape(match: re.Match[str]) -> str:
    code = int(match[1], 16)
    return "\ufffd" if 0xD800 <= code <= 0xDFFF else chr(code)
