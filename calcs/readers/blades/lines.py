"""Files whose numbers are known by their position: reading them line by line, with each line's place."""

from collections.abc import Iterable

import numpy as np

from calcs.design.blade import MAX_STATIONS
from calcs.errors import InputError
from calcs.readers.delimited import split_line
from calcs.readers.grid import SPACES, Row, make_row
from calcs.readers.numbers import UnreadableError, parse_number, settle_mark


class NumberLines:
    def __init__(self, lines: Iterable[tuple[int, str]], filename: str) -> None:
        self.filename = filename
        rows = (
            make_row(number, list(split_line(line[:2000].replace(";", " ").replace(", ", " "), SPACES)))
            for number, line in lines
        )
        self.rows: list[Row] = [row for row in rows if row.cells]
        self.mark = settle_mark([row.cells for row in self.rows[:300]], SPACES)
        self.position = 0

    @property
    def place(self) -> str:
        """Of the line taken last."""
        return f"{self.filename}, line {self.rows[self.position - 1].number}"

    def take(self, what: str, *counts: int) -> list[float]:
        if self.position == len(self.rows):
            raise InputError.at(self.filename, f"The file ends before {what}. Is it complete?")
        cells = self.rows[self.position].cells
        self.position += 1
        if len(cells) not in counts:
            expected = " or ".join(map(str, counts))
            raise InputError.at(
                self.place, f"This line should hold {what}: {expected} numbers, not {len(cells)}."
            )
        values = []
        for index, cell in enumerate(cells):
            try:
                values.append(parse_number(str(cell), self.mark))
            except UnreadableError as error:
                raise InputError.at(f"{self.place}, column {index + 1}", str(error)) from None
        return values

    def stations(self, count: float) -> int:
        if not 3 <= count <= MAX_STATIONS or count != int(count):
            raise InputError.at(
                self.place, f"The number of stations must be 3 to {MAX_STATIONS}, not {count:g}."
            )
        return int(count)

    def blades(self, count: float) -> int:
        if not 2 <= count <= 20 or count != int(count):
            raise InputError.at(self.place, f"The number of blades cannot be {count:g}.")
        return int(count)

    def ordinates(self, stations: int, radius: float) -> np.ndarray:
        """x, back and face as three columns, from three or from four with an x for each side."""
        what = f"the ordinates at {radius:g}R"
        first = self.take(what, 3, 4)
        table = np.array([first, *(self.take(what, len(first)) for _ in range(stations - 1))])
        if table[0, 0] > table[-1, 0]:
            table = table[::-1]
        if len(first) == 4:
            at_x, at_back = (1, 2) if abs(table[-1, 1] - 1) < abs(table[-1, 2] - 1) else (2, 1)
            if (np.diff(table[:, at_x]) <= 0).any() or np.abs(table[[0, -1], at_x] - (0, 1)).max() > 0.01:
                raise InputError.at(self.place, f"The face's stations at {radius:g}R must rise from 0 to 1.")
            # A rounded nose is nearly straight over the root of x.
            root, face_root = np.sqrt(np.abs(table[:, 0])), np.sqrt(np.abs(table[:, at_x]))
            table = np.c_[table[:, 0], table[:, at_back], np.interp(root, face_root, table[:, 3])]
        # On a thick, cambered section the nose lies slightly ahead of the chord's end.
        first_x, last_x = table[[0, -1], 0]
        if -0.005 < first_x < 0:
            table[:, 0] = (table[:, 0] - first_x) / (1 - first_x)
        for end, x, read in ((0, 0, table[0, 0]), (-1, 1, last_x)):
            if abs(read - x) < 1e-4:
                table[end, 0] = x
        return table

    def expect_end(self) -> None:
        for row in self.rows[self.position :]:
            if any(map(str.isdigit, str(row.cells[0]))):
                message = (
                    "The file has more numbers than expected. Check the number of radii and the number of "
                    "stations in its header."
                )
                raise InputError.at(f"{self.filename}, line {row.number}", message)
