"""Nodal stress tables, as Ansys and Abaqus export them."""

import re
from typing import IO

import numpy as np

from calcs.errors import InputError
from calcs.readers.limits import STRESS_LIMITS
from calcs.readers.stream import TableStream
from calcs.readers.stresses.columns import StressColumns, no_stresses
from calcs.readers.stresses.peak import PeakSearch, StressExport, StressOptions, von_mises
from calcs.readers.table import Column

_MODE = re.compile(r"Mode +\d")
_MODAL_TITLE = re.compile(r"\b(eigen ?)?mode\b\W{0,9}\d.{0,80}(Hz|freq|eigenvalue)|mode shape", re.I)


def _scales(columns: list[Column], unit: str) -> np.ndarray | None:
    """None where no column names a unit."""
    if not any(column.unit for column in columns):
        return None
    return np.array([column.factor(unit) for column in columns])


@np.errstate(all="ignore")  # absurd numbers are refused at the end
def read_nodal_table(
    stream: IO[bytes], filename: str, radius_mm: float, options: StressOptions
) -> StressExport:
    table = TableStream(stream, filename, STRESS_LIMITS, meanings=options.columns)
    chosen = StressColumns.of(table.columns, table.head.grid.name)
    stresses, points, node = chosen.stresses, chosen.points, chosen.node
    if not stresses:
        raise no_stresses(table.columns, table.head.grid.name)
    frame = table.head.find("frame")
    if frame and any(_MODE.match(text) for text in table.head.texts(frame)):
        raise InputError.at(frame.place, "The stresses are those of an eigenmode, not of a static load.")
    if any(_MODAL_TITLE.search(line[:500]) for line in table.head.preamble):
        message = "The title says that the stresses are those of an eigenmode, not of a static load."
        raise InputError.at(filename, message)
    for column in filter(None, [table.head.find("step", "load step", "load case"), frame]):
        if len(set(table.head.texts(column))) > 1:
            message = "The rows belong to several steps or frames. Export one load case in each file."
            raise InputError.at(column.place, message)
    for column in stresses:
        if table.is_time(column):
            raise InputError.at(column.place, "The column holds dates, not stresses.")
    to_mpa, to_mm = _scales(stresses, "MPa"), _scales(points, "mm")
    relative = 1 if to_mpa is None else to_mpa / to_mpa[0]
    search = PeakSearch(filename, radius_mm, options, None if to_mm is None else "mm")
    count = len(stresses)
    for chunk in table.chunks([*stresses, *points, *filter(None, [node])]):
        values = chunk.values
        stress = von_mises(values[:, :count] * relative)
        if (negative := np.flatnonzero(stress < 0)).size:
            place = table.place(chunk.lines[negative[0]], stresses[0])
            raise InputError.at(place, "A von Mises stress cannot be negative.")
        located = values[:, count : count + 3] * (1 if to_mm is None else to_mm) if points else None
        search.add(stress, values[:, -1] if node else None, located)
    if to_mm is not None and to_mpa is None and not options.unit:
        stresses[0].factor("MPa")  # a file that names its lengths' unit must name this one too
    export = search.result("nodal table", stresses[0].unit)
    export.notes.extend(table.notes)
    export.warnings.extend(table.warnings)
    return export
