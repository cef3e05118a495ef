"""How large an input may be. Anything beyond is refused before it is worked on."""

import math
from dataclasses import dataclass

from calcs.cad.formats import LARGEST_MODEL_MB
from calcs.errors import InputError

MB = 1024 * 1024

MAX_NESTING = 20
MAX_YAML_ALIASES = 100
MAX_DESIGN_VALUES = 400_000
MAX_LISTED_FAULTS = 100


@dataclass(frozen=True)
class Limits:
    """The defaults are those of a design or blade file."""

    file_bytes: int = 10 * MB
    unpacked_bytes: int = 30 * MB
    rows: int = 120_000
    columns: int = 256
    cells: int = 500_000  # of a table held whole; a streamed one is bounded by bytes and rows
    irregular_cells: float = math.inf  # of a streamed table, in rows that must be judged cell by cell

    def check_size(self, size: int, filename: str) -> None:
        if size > self.file_bytes:
            raise InputError.at(
                filename, f"The file is larger than the limit of {self.file_bytes / MB:g} MB."
            )

    def check_shape(self, place: str, *, rows: int = 0, columns: int = 0, cells: int = 0) -> None:
        for count, limit, what in (
            (rows, self.rows, "rows"),
            (columns, self.columns, "columns"),
            (cells, self.cells, "cells"),
        ):
            if count > limit:
                raise InputError.at(place, f"There are too many {what}. The limit is {limit:,} {what}.")


DESIGN_LIMITS = Limits()
MODEL_LIMITS = Limits(file_bytes=LARGEST_MODEL_MB * MB)
STRESS_LIMITS = Limits(file_bytes=200 * MB, rows=5_000_000, irregular_cells=500_000)
WAKE_LIMITS = Limits(file_bytes=5 * MB, rows=20_000, columns=400, cells=150_000)
