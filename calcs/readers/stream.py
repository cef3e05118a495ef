"""Long numeric tables, read a megabyte at a time: the same files as `read_table`, at NumPy's speed."""

import codecs
import io
import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import datetime, time
from itertools import chain
from typing import IO

import numpy as np

from calcs.errors import Fault, InputError
from calcs.readers.dates import looks_like_date, parse_moment, settle_order
from calcs.readers.delimited import split_rows, text_grid
from calcs.readers.grid import SPACES, Row, cell_number, is_gap
from calcs.readers.layout import is_afterword, is_remark, second_table
from calcs.readers.limits import MAX_LISTED_FAULTS, MB, Limits
from calcs.readers.loggers import logger_of
from calcs.readers.meanings import Meanings
from calcs.readers.numbers import UnreadableError, settle_mark
from calcs.readers.refusal import by_cause, refuse, refuse_by_cause
from calcs.readers.table import Column, Table, left_out_notes, left_out_warnings, read_table, stray_groupings
from calcs.readers.text import ZIP_START, Text, decode

_BLOCK_BYTES = MB
_HEAD_LINES = 1000
_REMARK = re.compile(r'\n[ \t"]*[#%!*]')
_COMMA_TO_POINT = str.maketrans(",.", ".?")


@dataclass(frozen=True)
class Chunk:
    values: np.ndarray  # a row for each row, a column for each column asked for, in the file's units
    lines: np.ndarray  # each row's number in the file, for `TableStream.place`


def text_blocks(
    stream: IO[bytes], head: bytes, encoding: str, filename: str, limits: Limits
) -> Iterator[str]:
    """A file's text in blocks of whole lines, without the last line end. `head` has been read already."""
    decoder = io.IncrementalNewlineDecoder(codecs.getincrementaldecoder(encoding)("replace"), translate=True)
    size, rest = 0, ""
    for block in chain([head], iter(lambda: stream.read(_BLOCK_BYTES), b"")):
        size += len(block)
        limits.check_size(size, filename)
        text, line_end, rest = (rest + decoder.decode(block)).rpartition("\n")
        if len(rest) > _BLOCK_BYTES:
            raise InputError.at(filename, "A line is too long to be a row of a table.")
        if line_end:
            yield text
    if rest := (rest + decoder.decode(b"", final=True)).rstrip("\n\x00\x1a"):
        yield rest


def check_stream_size(stream: IO[bytes], filename: str, limits: Limits) -> None:
    if stream.seekable():
        start = stream.tell()
        stream.seek(0, io.SEEK_END)
        limits.check_size(stream.tell() - start, filename)
        stream.seek(start)


class TableStream:
    """`head` is a `Table` of the first rows: choose columns from it, then call `chunks` or `read` once.

    A column of dates or clock times comes as seconds from its first row. A workbook is held whole.
    """

    def __init__(
        self,
        stream: IO[bytes],
        filename: str,
        limits: Limits,
        *,
        sheet: str | None = None,
        meanings: Meanings | None = None,
    ) -> None:
        check_stream_size(stream, filename, limits)
        self._limits, self._filename = limits, filename
        self._blocks: Iterator[str] | None = None
        self.steps: dict[int, float] = {}  # seconds between samples, by column, where a logger states them
        start = stream.read(_BLOCK_BYTES)
        if start.startswith(ZIP_START):
            packed = replace(limits, file_bytes=min(limits.file_bytes, limits.unpacked_bytes))
            self.head = read_table(start + stream.read(packed.file_bytes), filename, packed, sheet=sheet)
            self.notes = list(self.head.notes)
        else:
            text = decode(start, filename, partial=len(start) == _BLOCK_BYTES)
            self._blocks = text_blocks(stream, start, text.encoding, filename, limits)
            first, separator = text.text, None
            if logger := logger_of(text.text, filename):
                self._blocks, separator = logger.table(self._blocks), "\t"
                first = next(self._blocks, "")
                self._blocks = chain([first], self._blocks)
                self.steps, first = logger.steps, f"{first}\n"
            lines = first.split("\n", _HEAD_LINES)
            if len(lines) > _HEAD_LINES or len(start) == _BLOCK_BYTES:
                lines.pop()
            head = Text("\n".join(lines), text.encoding, text.notes)
            self.head = Table(text_grid(head, filename, Limits(columns=limits.columns), separator))
            self.notes = list(text.notes)
        if meanings:
            noted = len(self.head.notes)
            self.head.rename(meanings)
            self.notes += self.head.notes[noted:]
        self.warnings = list(self.head.warnings)
        self.columns = self.head.columns
        self._mark = self.head.decimal_mark
        self._afterword: list[Row] = []
        self._irregular_cells = 0
        self._clocks = {
            column.index: clock for column in self.columns if (clock := _Clock.of(self.head, column))
        }

    def is_time(self, column: Column) -> bool:
        """Whether the column holds dates or clock times."""
        return column.index in self._clocks

    def place(self, line: int, column: Column | None = None) -> str:
        return self.head.cell_place(int(line), column)

    def read(self, columns: Sequence[Column], *, gaps: bool = False) -> Chunk:
        chunks = list(self.chunks(columns, gaps=gaps))
        return Chunk(np.concatenate([c.values for c in chunks]), np.concatenate([c.lines for c in chunks]))

    def chunks(self, columns: Sequence[Column], *, gaps: bool = False) -> Iterator[Chunk]:
        """With `gaps`, an empty cell, NaN or n/a comes as NaN. Without, it is refused."""
        if self._blocks is None:
            yield self._careful(self.head.rows, columns, gaps)
            return
        number, count = 1, 0
        for block in self._blocks:
            lines = block.split("\n")
            skipped = min(max(self.head.rows[0].number - number, 0), len(lines))
            if skipped:
                lines = lines[skipped:]
                block = "\n".join(lines)
            number += skipped
            for chunk in self._block(block, lines, number, columns, gaps):
                count += len(chunk.lines)
                self._limits.check_shape(self._filename, rows=count)
                if len(chunk.lines):
                    yield chunk
            number += len(lines)
            self._limits.check_shape(self._filename, rows=number // 2)  # every other line may be blank
        if not count:
            raise InputError.at(self._filename, "The table has no rows.")
        self.notes += left_out_notes(self.head.grid, self._afterword)
        self.warnings = self.warnings or left_out_warnings(self.head.grid, self._afterword)

    def _block(
        self, block: str, lines: list[str], number: int, columns: Sequence[Column], gaps: bool
    ) -> Iterator[Chunk]:
        if not block.strip():
            return
        separator = self.head.grid.separator
        if self._mark is None and any(mark in block for mark in ".," if mark != separator):
            rows = self._split(lines, number)
            self._mark = settle_mark([row.cells for row in rows], separator)
            yield self._careful(self._body(rows), columns, gaps)
        elif chunk := self._fast(block, lines, number, columns, gaps):
            yield chunk
        elif len(lines) > 4000 and '"' not in block:
            # One odd line should not slow down the whole block.
            for start in range(0, len(lines), 2000):
                part = lines[start : start + 2000]
                yield from self._block("\n".join(part), part, number + start, columns, gaps)
        else:
            yield self._careful(self._body(self._split(lines, number)), columns, gaps)

    def _split(self, lines: list[str], number: int) -> list[Row]:
        """Judging each cell is a hundred times as slow as NumPy, so there is a limit to it."""
        self._irregular_cells += max(len(lines) * (self.head.width + 1), sum(map(len, lines)) // 16)
        if self._irregular_cells > self._limits.irregular_cells:
            raise InputError.at(
                self.head.grid.place(number),
                "Too many rows up to here hold more than plain numbers. The limit is "
                f"{self._limits.irregular_cells:,} cells. Export the table without comments between the "
                "rows and without separators of thousands.",
            )
        return list(split_rows(lines, self.head.grid.separator, self._filename, number))

    def _fast(
        self, block: str, lines: list[str], number: int, columns: Sequence[Column], gaps: bool
    ) -> Chunk | None:
        """None unless every line is a plain row of the table, which leaves all judgement to `_careful`."""
        separator, wanted = self.head.grid.separator, [column.index for column in columns]
        if self._afterword or any(map(self.is_time, columns)):
            return None
        if any(sign in block for sign in "#%!*") and _REMARK.search(f"\n{block}"):
            return None
        if self._mark == ",":
            if separator == ",":
                return None
            lines = block.translate(_COMMA_TO_POINT).split("\n")
        numbers = np.arange(number, number + len(lines))
        if "" in lines:
            numbers = numbers[[bool(line) for line in lines]]
            lines = [line for line in lines if line]
        width = self.head.width
        if separator not in (None, SPACES) and lines[0].endswith(str(separator)):
            if block.count(f"{separator}\n") + block.endswith(str(separator)) != len(lines):
                return None
            width = min(lines[0].count(str(separator)), width) + 1
        # A field for every column makes NumPy check each row's width; those not wanted are cut to a letter.
        fields = np.dtype([(f"f{index}", "f8" if index in wanted else "U1") for index in range(width)])
        try:
            table = np.loadtxt(
                lines,
                fields,
                comments=None,
                delimiter=None if separator == SPACES else separator,
                quotechar='"',
                ndmin=1,
            )
            values = np.column_stack([table[f"f{index}"] for index in wanted])
        except ValueError:
            return None
        if 0 not in wanted and 0 in self.head.layout.pattern and np.char.isalpha(table["f0"]).any():
            return None
        if len(values) != len(lines) or (np.isinf(values) if gaps else ~np.isfinite(values)).any():
            return None
        return Chunk(values, numbers)

    def _body(self, rows: list[Row]) -> list[Row]:
        """Words after the last row are an afterword; once more rows follow, they are a fault."""
        pattern, body = self.head.layout.pattern, []
        for row in rows:
            if is_remark(row, pattern):
                continue
            if is_afterword(row, pattern) and len(self._afterword) < _HEAD_LINES:
                self._afterword.append(row)
            elif len(self._afterword) > 1 and len(pattern) > 1:
                raise second_table(self.head.grid, self._afterword[0])
            else:
                body += [*self._afterword, row]
                self._afterword = []
        return body

    def _careful(self, rows: list[Row], columns: Sequence[Column], gaps: bool) -> Chunk:
        refuse_by_cause(fault for row in rows if (fault := self.head.width_fault(row)))
        values = np.full((len(rows), len(columns)), math.nan)
        faults = []
        for position, column in enumerate(columns):
            clock, cells = self._clocks.get(column.index), [row.get(column.index) for row in rows]
            for index, cell in enumerate(cells):
                try:
                    if not (gaps and is_gap(cell)):
                        values[index, position] = (
                            clock.seconds(cell) if clock else cell_number(cell, self._mark)
                        )
                except UnreadableError as error:
                    faults.append(Fault(self.place(rows[index].number, column), str(error)))
                    if len(faults) > MAX_LISTED_FAULTS:
                        refuse(by_cause(faults, _column_of))
            for index, message in stray_groupings(cells, values[:, position].tolist()):
                faults.append(Fault(self.place(rows[index].number, column), message))
        refuse(by_cause(faults, _column_of))
        return Chunk(values, np.array([row.number for row in rows], dtype=int))


def _column_of(fault: Fault) -> str:
    return re.sub(r"\d+", "", fault.place)


class _Clock:
    """Turns a column's dates and times into seconds from the first."""

    def __init__(self, cells: list[object]) -> None:
        self._order = settle_order(cells)
        self._origin: datetime | None = None

    @classmethod
    def of(cls, table: Table, column: Column) -> "_Clock | None":
        cells = [cell for cell in table.cells(column) if not is_gap(cell)]
        dated = [
            isinstance(c, datetime | time) or (isinstance(c, str) and looks_like_date(c)) for c in cells[:20]
        ]
        return cls(cells) if 2 * sum(dated) > len(dated) else None

    def seconds(self, cell: object) -> float:
        moment = parse_moment("" if cell is None else cell, self._order)
        self._origin = self._origin or moment
        return (moment - self._origin).total_seconds()
