"""National Instruments' TDMS files, read by npTDMS, as a table with a column for each channel."""

import io
import math
import struct
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import IO, Any

import numpy as np
from nptdms import TdmsFile

from calcs.errors import InputError
from calcs.readers import units
from calcs.readers.grid import Grid, make_row
from calcs.readers.limits import MB, Limits
from calcs.readers.stream import Chunk, TableStream, check_stream_size
from calcs.readers.table import Column, Table

_LEAD_IN = 28  # bytes before each segment
_BIG_ENDIAN = 1 << 6
_MOST_SEGMENTS = 50_000
_MOST_DESCRIPTION_BYTES = 8 * MB
_HEAD_ROWS = 200
_BLOCK_ROWS = 1 << 19


@dataclass(frozen=True)
class _Samples(Grid):
    """Rows 1 and 2 are the names and the units."""

    @property
    def name(self) -> str:
        return self.filename

    def place(self, number: int, index: int | None = None) -> str:
        channel = "" if index is None else f", channel {index + 1}"
        return f"{self.name}{channel}" + (f", sample {number - 2}" if number > 2 else "")


class TdmsStream(TableStream):
    """The channels of numbers and of time stamps, from all groups."""

    def __init__(self, stream: IO[bytes], filename: str, limits: Limits) -> None:
        check_stream_size(stream, filename, limits)
        self._filename, self._limits = filename, limits
        self._size = _check_segments(stream, filename)
        self._origins: dict[int, np.datetime64] = {}
        with self._reading():
            self._file = TdmsFile.open(stream)
            channels = [channel for group in self._file.groups() for channel in group.channels()]
            self._channels = [c for c in channels if len(c) and c.dtype.kind in "iufM"]
            limits.check_shape(filename, columns=len(self._channels))
            if any(len(channel) > self._size for channel in self._channels):
                raise ValueError("more values than bytes")
            starts = [self._values(index, 0, _HEAD_ROWS) for index in range(len(self._channels))]
            self.steps = {i: step for i, channel in enumerate(self._channels) if (step := _step(channel))}
            is_cut = self._file.file_status.incomplete_final_segment
        if not self._channels:
            raise InputError.at(filename, "The file has no channel with numbers.")
        names = [channel.name for channel in self._channels]
        header: list[object] = [
            f"{c.group_name}/{c.name}" if names.count(c.name) > 1 else c.name for c in self._channels
        ]
        rows = [make_row(1, [f"channel {i + 1}" for i in range(len(header))])]
        for number, row in enumerate(np.transpose(starts).tolist(), 3):
            rows.append(make_row(number, [value if math.isfinite(value) else None for value in row]))
        grid = _Samples(filename, [row for row in rows if row.cells], sheet=filename)
        self.head = Table(grid)
        self.columns = self.head.columns = [
            _column(index, str(name)[:200], channel, grid.place(1, index))
            for index, (name, channel) in enumerate(zip(header, self._channels, strict=True))
        ]
        self.notes = []
        self.warnings = ["The file was not closed properly. Its last samples may be missing."] * is_cut
        self._clocks = {}

    @contextmanager
    def _reading(self) -> Iterator[None]:
        try:
            yield
        except (InputError, OSError):
            raise
        except Exception as error:  # npTDMS raises a bare Exception for some kinds of damage
            message = "The TDMS file is damaged, or holds a kind of data that cannot be read."
            raise InputError.at(self._filename, message) from error

    def _values(self, index: int, start: int, count: int) -> np.ndarray:
        """NaN beyond the channel's end. Time stamps come as seconds from the first."""
        channel, values = self._channels[index], np.full(count, np.nan)
        if start < len(channel):
            read = channel.read_data(start, count)
            if read.dtype.kind == "M":
                read = (read - self._origins.setdefault(index, read[0])) / np.timedelta64(1, "s")
            values[: len(read)] = read
        return values

    def chunks(self, columns: Sequence[Column], *, gaps: bool = False) -> Iterator[Chunk]:
        """As many rows as the first of `columns` has."""
        length = len(self._channels[columns[0].index])
        self._limits.check_shape(self._filename, rows=length)
        for start in range(0, length, _BLOCK_ROWS):
            count = min(_BLOCK_ROWS, length - start)
            with self._reading():
                values = np.column_stack([self._values(column.index, start, count) for column in columns])
            yield Chunk(values, np.arange(start + 3, start + 3 + count))


def _column(index: int, heading: str, channel: Any, place: str) -> Column:
    if channel.dtype.kind == "M":
        return Column(index, heading, "time", "s", place)
    name, own = units.split_unit(heading)
    label = str(channel.properties.get("unit_string") or channel.properties.get("NI_UnitDescription") or "")
    # A scaled signal often keeps its label "Volts", so a unit of another kind in its name comes first.
    if own and units.kind_of(own) and units.factor(label, own) is None:
        label = own
    elif own and units.factor(label, own) not in (None, 1):
        raise InputError.at(place, "The unit in the channel's name differs from the unit stored with it.")
    return Column(index, heading, name, label[:50] or None, place)


def _step(channel: Any) -> float | None:
    step = channel.properties.get("wf_increment")
    scale = units.factor(str(channel.properties.get("wf_xunit_string") or "s"), "s")
    return step * scale if scale and isinstance(step, int | float) and 0 < step < math.inf else None


def _check_segments(stream: IO[bytes], filename: str) -> int:
    """The file's size. npTDMS keeps every segment's description in memory, so they are counted first."""
    size, position, count, described = stream.seek(0, io.SEEK_END), 0, 0, 0
    while position + _LEAD_IN <= size:
        stream.seek(position)
        lead_in = stream.read(_LEAD_IN)
        if lead_in.startswith(b"TDSh"):
            raise InputError.at(filename, "This is the index of a TDMS file. Send the .tdms file itself.")
        length, description = struct.unpack(">QQ" if lead_in[4] & _BIG_ENDIAN else "<QQ", lead_in[12:])
        position, count, described = (
            position + _LEAD_IN + length,
            count + 1,
            described + min(description, size),
        )
        if count > _MOST_SEGMENTS or described > _MOST_DESCRIPTION_BYTES:
            raise InputError.at(
                filename,
                f"The file has too many segments or properties. The limit is {_MOST_SEGMENTS:,} segments. "
                "Use TDMS Defragment in LabVIEW, and send the file again.",
            )
    stream.seek(0)
    return size
