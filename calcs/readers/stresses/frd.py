"""CalculiX result files in their text form. Fields have fixed widths, and may touch each other."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import IO

import numpy as np

from calcs.errors import InputError
from calcs.readers.limits import MB, STRESS_LIMITS
from calcs.readers.stream import text_blocks
from calcs.readers.stresses.peak import Coordinates, PeakSearch, StressExport, StressOptions, von_mises
from calcs.readers.text import decode

_MOST_CONTROLS = 20_000
_LONG_EXPONENT = re.compile(rb"[Ee][+-]\d{3}")
_NOT_STATIC = {"2": "an eigenmode", "4": "a buckling mode"}  # by the type of analysis in a block's heading
_CONTROL = re.compile(r"\n(?! -[12])([^\n]*)")


def _pieces(stream: IO[bytes], filename: str) -> Iterator[tuple[int, str, bool]]:
    """Each control line, and each run of data lines, with its first line's number."""
    head = stream.read(MB)
    if re.search(rb"^ {4}2C.{60,}[23]\s*$", head[:20_000], re.MULTILINE):
        raise InputError.at(
            filename, "This .frd file is binary. Use *EL FILE in CalculiX to write it as text."
        )
    number, controls = 1, 0
    for block in text_blocks(
        stream, head, decode(head[:4096], filename, partial=True).encoding, filename, STRESS_LIMITS
    ):
        pieces = _CONTROL.split("\n" + block)
        controls += len(pieces) // 2
        if controls > _MOST_CONTROLS:
            message = f"There are too many headings and blocks. The limit is {_MOST_CONTROLS:,} such lines."
            raise InputError.at(filename, message)
        for index, piece in enumerate(pieces):
            if index % 2:
                yield number, piece, True
                number += 1
            elif piece:
                yield number, piece[1:], False
                number += piece.count("\n")


def _regular(text: str) -> bytes:
    """Some builds write the locale's decimal comma, and some for Windows write exponents of three digits."""
    data = text.encode("ascii", errors="replace").replace(b",", b".")
    if not _LONG_EXPONENT.search(data, 0, 200):
        return data
    # A value without a sign gets the blank that the third digit displaced.
    letters = np.frombuffer(data + b" " * 4, np.uint8)
    marks = np.flatnonzero((letters[:-4] | 32) == ord("e"))
    starts = marks[marks > 7] - 7
    unsigned = starts[letters[starts - 1] != ord("-")]
    return np.insert(letters[:-4], unsigned, ord(" ")).tobytes()


def _records(text: str, count: int, first: int, filename: str) -> tuple[np.ndarray, np.ndarray]:
    """Node numbers, and `count` values for each."""
    lines = _regular(text).split(b"\n")
    width = len(lines[0].rstrip())
    size = 13 if width - 13 * count in (8, 13) and _LONG_EXPONENT.search(lines[0]) else 12
    digits = 5 if width - size * count == 8 else 10
    layout = np.dtype([("key", "S3"), ("node", f"S{digits}"), ("values", f"S{size}", count)])

    def parsed(part: list[bytes]) -> tuple[np.ndarray, np.ndarray] | None:
        if any(len(line.rstrip()) != layout.itemsize for line in part):
            return None
        table = np.array(part, f"S{layout.itemsize}").view(layout)
        try:
            nodes, values = table["node"].astype(np.int64), table["values"].astype(float)
        except ValueError:
            return None
        return (nodes, values) if np.isfinite(values).all() else None

    if found := parsed(lines):
        return found
    bad = next(index for index, line in enumerate(lines) if not parsed([line]))
    raise InputError.at(
        f"{filename}, line {first + bad}", f"This line should hold a node's number and {count} values."
    )


@np.errstate(all="ignore")  # absurd numbers are refused at the end
def read_frd(stream: IO[bytes], filename: str, radius_mm: float, options: StressOptions) -> StressExport:
    search = PeakSearch(filename, radius_mm, options, None)
    coordinates = Coordinates(filename)
    inside, step, steps, expected, start = "", "", set(), 0, 0
    analysis, increments, listed = "", 0, 0
    for line, text, is_control in _pieces(stream, filename):
        place = f"{filename}, line {line}"
        if not is_control and inside == "nodes":
            coordinates.add(*_records(text, 3, line, filename))
        elif not is_control and inside == "stresses":
            nodes, components = _records(text, 6, line, filename)
            search.add(von_mises(components), nodes, coordinates.of(nodes, place))
        elif not is_control or not text.strip() or text.startswith(" -5"):
            continue
        elif text.startswith(" -3"):
            if inside == "stresses" and search.count - start != expected:
                raise InputError.at(
                    place, f"The stresses end after {search.count - start} of {expected} nodes."
                )
            inside = ""
        elif inside:
            raise InputError.at(place, f"The block of {inside} stops here before it is complete.")
        elif text.startswith("    2C"):
            inside = "nodes"
        elif text.startswith("    1PSTEP"):
            step = text.split()[-1]
        elif text.startswith("  100C"):
            expected = int(text[24:36]) if re.fullmatch(r" *[0-9]+", text[24:36]) else 0
            analysis = "2" if "MODAL" in text[56:] else text[56:58].strip()
        elif text.split()[:2] == ["-4", "STRESS"]:
            if analysis in _NOT_STATIC:
                raise InputError.at(
                    place,
                    f"The stresses are those of {_NOT_STATIC[analysis]} (100CL analysis type {analysis}), "
                    "not of a static load.",
                )
            inside, start, listed = "stresses", search.count, expected
            increments += 1
            steps.add(step)
            if len(steps) > 1:
                raise InputError.at(
                    place, "The stresses of a second step start here. Export one load case in each file."
                )
    if inside:
        raise InputError.at(filename, f"The file ends in the middle of its {inside}. Is it complete?")
    if not search.count:
        raise InputError.at(
            filename, "The file holds no stresses. Use *EL FILE with S in CalculiX to write them."
        )
    export = search.result("CalculiX", None)
    if increments > 1:
        export.notes.append(
            f"The step has {increments} increments. The greatest stress of any of them is used."
        )
    return replace(export, nodes=listed)
