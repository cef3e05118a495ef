"""Nodal stress tables, as Ansys and Abaqus export them."""

import re
from typing import IO

import numpy as np

from calcs.errors import InputError
from calcs.readers.limits import STRESS_LIMITS
from calcs.readers.stream import TableStream
from calcs.readers.stresses.peak import AXES, PeakSearch, StressExport, StressOptions, von_mises
from calcs.readers.table import Column, Table
from calcs.readers.text import fold, quoted

_MISES = re.compile(r"mises|^seqv$|^s_?eq$|^equivalent_stress$")
_COMPONENTS = (
    ("11", "x", "xx"),
    ("22", "y", "yy"),
    ("33", "z", "zz"),
    ("12", "xy"),
    ("13", "xz", "zx"),
    ("23", "yz"),
)


def _stress_columns(table: Table) -> list[Column]:
    mises = [c for c in table.columns if _MISES.search(fold(c.heading)) or _MISES.search(c.key)]
    mises = [column for column in mises if "strain" not in fold(column.heading)]
    if len(mises) > 1:
        message = (
            f"{quoted(mises[1].heading)} is a second von Mises stress. Export one load case in each file."
        )
        raise InputError.at(mises[1].place, message)
    components = [table.find(*(f"{s}{name}" for s in ("s", "ss") for name in names)) for names in _COMPONENTS]
    if mises or all(components):
        return mises or [column for column in components if column]
    present = ", ".join(quoted(column.heading) for column in table.columns[:20] if column.heading)
    raise InputError.at(
        table.grid.name,
        "The table needs a column of von Mises stress, or all six stress components. "
        + (f"The columns are {present}." if present else "No row of column names was found."),
    )


def _coordinates(table: Table) -> list[Column]:
    found = [
        table.find(
            axis, f"{axis} location", f"{axis} coordinate", f"{axis} coord", f"coord.coor{n}", f"coor{n}"
        )
        for n, axis in enumerate(AXES, 1)
    ]
    if any(found) and not all(found):
        missing = AXES[found.index(None)].upper()
        raise InputError.at(table.grid.name, f"The nodes' {missing} coordinate is missing. Export all three.")
    return [column for column in found if column]


def _scales(columns: list[Column], unit: str) -> np.ndarray | None:
    """None where no column names a unit."""
    if not any(column.unit for column in columns):
        return None
    return np.array([column.factor(unit) for column in columns])


@np.errstate(all="ignore")  # absurd numbers are refused at the end
def read_nodal_table(
    stream: IO[bytes], filename: str, radius_mm: float, options: StressOptions
) -> StressExport:
    table = TableStream(stream, filename, STRESS_LIMITS)
    stresses, points = _stress_columns(table.head), _coordinates(table.head)
    node = table.head.find("node", "node number", "node label", "node id")
    for column in stresses:
        if table.is_time(column):
            raise InputError.at(column.place, "The column holds dates, not stresses.")
    to_mpa, to_mm = _scales(stresses, "MPa"), _scales(points, "mm")
    relative = 1 if to_mpa is None else to_mpa / to_mpa[0]
    search = PeakSearch(filename, radius_mm, options, None if to_mm is None else "mm")
    count = len(stresses)
    for chunk in table.chunks([*stresses, *points, *filter(None, [node])]):
        values = chunk.values
        stress = values[:, 0] if count == 1 else von_mises(values[:, :count] * relative)
        if (negative := np.flatnonzero(stress < 0)).size:
            place = table.place(chunk.lines[negative[0]], stresses[0])
            raise InputError.at(place, "A von Mises stress cannot be negative.")
        located = values[:, count : count + 3] * (1 if to_mm is None else to_mm) if points else None
        search.add(stress, values[:, -1] if node else None, located)
    if to_mm is not None and to_mpa is None and not options.unit:
        stresses[0].factor("MPa")  # a file that names its lengths' unit must name this one too
    export = search.result("nodal table", stresses[0].unit)
    export.notes.extend(table.notes)
    return export
