"""Data loggers' text exports, rewritten as plain tables: HBM's catman, and LabVIEW's .lvm.

Every line keeps its number and every cell its column, so that a fault names its place in the file.
"""

import re
from collections.abc import Iterator

from calcs.errors import InputError
from calcs.readers import units
from calcs.readers.numbers import readings
from calcs.readers.text import quoted

_MOST_HEADER_LINES = 900
_STEP = re.compile(r"dt *= *([\d.,Ee+-]+) *(\w+)")
_ROW_START = frozenset([*"0123456789+-.", ""])
_SEGMENT_KEYS = ("Channels", "Y_Unit_Label", "X_Dimension", "Delta_X")
_OTHER_KEYS = re.compile(r"\*\*\*End_of_Header\*\*\*|Notes|Test_\w+|UUT_.+")


def logger_of(start: str, filename: str) -> "Catman | LabView | None":
    """`start` is the text at the start of a file."""
    first = start[:200].lstrip('\n "')
    if first.startswith("HBM_CATMAN_DATAFILE"):
        return Catman(start, filename)
    return LabView(start, filename) if first.startswith("LabVIEW Measurement") else None


def _number(text: str) -> float | None:
    return readings(text.strip().replace(",", ".")).get(".")


def _unit_row(names: list[str], labels: list[str]) -> str:
    """A scaled signal often keeps its label "Volts", so a unit of another kind in its name comes first."""
    cells = []
    for name, label in zip(names, [*labels, *[""] * len(names)], strict=False):
        own, label = units.split_unit(name)[1], label.strip("()[] ")
        overruled = own and units.kind_of(own) and units.factor(label, own) is None
        cells.append(f"({'-' if overruled or not label else label})")
    return "\t".join(cells)


class Catman:
    """A header, a blank line, a row each for the channels' names, units and settings, and a blank line."""

    def __init__(self, start: str, filename: str) -> None:
        lines = start.split("\n", _MOST_HEADER_LINES)[:_MOST_HEADER_LINES]
        code = re.search(r"^SEPARATOR: *(\d{1,3})\b", start[:2000], re.MULTILINE)
        separator = self._separator = chr(int(code[1])) if code else "\t"
        filled = [bool(line.replace(separator, "").strip()) for line in lines]
        counts = [i for i, line in enumerate(lines[:30]) if re.match("CHANNELS:|SEPARATOR:|MAXLINES:", line)]
        top = next(
            (i for i in range(max(counts, default=len(lines)) + 1, len(lines)) if filled[i]), len(lines)
        )
        rows = [line.split(separator) for line in lines]
        end = next((i for i in range(top + 1, len(lines)) if not filled[i]), None)
        if end is None or not any(filled[end:]):
            # Without the blank line, the data start at the first row of nothing but numbers.
            numeric = (all(_number(c) is not None for c in row if c.strip()) for row in rows)
            end = next((i for i, is_data in enumerate(numeric) if is_data and filled[i] and i > top), None)
        if end is None or end < top + 2:
            raise InputError.at(filename, "This catman export has no names, units and values of channels.")
        names = [name.strip() for name in lines[top].rstrip(f"{separator} ").split(separator)]
        self._header = [""] * (end - 2) + ["\t".join(names), _unit_row(names, rows[top + 1])]
        self.steps = {
            index: step
            for row in rows[top + 2 : end]
            for index, cell in enumerate(row)
            if (match := _STEP.fullmatch(cell.strip()))
            and (step := (_number(match[1]) or 0) * (units.factor(match[2], "s") or 0)) > 0
        }

    def table(self, blocks: Iterator[str]) -> Iterator[str]:
        header = self._header
        for block in blocks:
            *_, rows = block.split("\n", len(header))
            yield "\n".join([*header, rows.replace(self._separator, "\t").replace(",", ".")])
            header = []


class LabView:
    """A file's header, and then segments. Each may have a header of its own, or only the first may."""

    def __init__(self, start: str, filename: str) -> None:
        self._filename = filename
        self._separator = "," if re.search(r"^Separator[\t,]Comma", start[:2000], re.MULTILINE) else "\t"
        if not re.search(r'^"?X_Value', start, re.MULTILINE):
            raise InputError.at(filename, "This LabVIEW file has no row of names that starts with X_Value.")
        self.steps: dict[int, float] = {}
        self._stated: dict[str, list[str]] = {}  # the lines of the latest header
        self._channels: tuple[list[str], str, dict[int, float]] | None = None
        self._is_header, self._is_special = True, False
        self._clocks: list[int] = []
        self._width = 0
        self._last, self._shift, self._is_new_segment = "", 0.0, False

    def table(self, blocks: Iterator[str]) -> Iterator[str]:
        number = 0
        for block in blocks:
            lines: list[str] = []
            for line in block.split("\n"):
                number += 1
                cells = line.split(self._separator)
                if not self._is_header and not self._is_special and cells[0].strip()[:1] in _ROW_START:
                    lines.append(self._row(cells[: self._width]))
                elif names := self._header_line(cells, number):
                    lines[-1:] = names
                else:
                    lines.append("")
            yield "\n".join(lines)

    def _row(self, cells: list[str]) -> str:
        """Where each segment counts its time from zero, it is put after the one before."""
        if cells[0].strip():
            if self._is_new_segment:
                self._is_new_segment = False
                first, last = _number(cells[0]), _number(self._last)
                if first is not None and last is not None and first <= last:
                    self._shift += last - first + self.steps.get(0, 0)
            self._last = cells[0]
        for index in self._clocks if self._shift else ():
            if index < len(cells) and (time := _number(cells[index])) is not None:
                cells[index] = f"{time + self._shift:.9f}"
        return "\t".join(cells).replace(",", ".").rstrip("\t")

    def _header_line(self, cells: list[str], number: int) -> list[str] | None:
        """The rows of names and units, where this line ends the first segment's header."""
        key = cells[0].strip('" ')
        if key in ("***Start_Special***", "***End_Special***"):
            self._is_special = key == "***Start_Special***"
        elif self._is_special:
            pass
        elif key == "X_Value":
            return self._start_segment([cell.strip('" ') for cell in cells], number)
        elif key in _SEGMENT_KEYS:
            self._stated[key], self._is_header = cells[1:], True
        elif _number(key) is not None or not (self._is_header or _OTHER_KEYS.fullmatch(key)):
            message = f"{quoted(key)} is out of place: rows of values must follow a row of names, X_Value."
            raise InputError.at(f"{self._filename}, line {number}", message)
        return None

    def _start_segment(self, names: list[str], number: int) -> list[str] | None:
        while not names[-1] or names[-1] == "Comment":
            names.pop()

        def stated(key: str, index: int) -> str:
            """A header's values stand one place to the right of its key, and so above their channels."""
            values, channel = self._stated.get(key, []), index + (names[index] == "X_Value")
            return values[channel - 1].strip() if channel <= len(values) else ""

        clocks = [index for index, name in enumerate(names) if name == "X_Value"]
        timed = [index for index in range(len(names)) if stated("X_Dimension", index) in ("Time", "")]
        steps = {i: step for i in timed if (step := _number(stated("Delta_X", i)) or 0) > 0}
        labels = [stated("Y_Unit_Label", index) for index in range(len(names))]
        for index in clocks:
            labels[index] = "s" if index in timed else ""
        names = ["Time" if index in clocks and index in timed else name for index, name in enumerate(names)]
        channels = names, _unit_row(names, labels), steps
        self._is_header, self._is_new_segment = False, True
        if self._channels is None:
            self._channels, self._clocks, self._width = channels, clocks, len(names)
            self.steps.update(steps)
            return ["\t".join(names), channels[1]]
        if channels != self._channels:
            raise InputError.at(
                f"{self._filename}, line {number}",
                "This segment has other channels, units or sample rates than the first. Send each "
                "measurement as a file of its own.",
            )
        return None
