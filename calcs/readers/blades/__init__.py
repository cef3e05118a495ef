"""Blade files: IST, PFF, OpenProp, plain tables and 3D models, to the sections of a design file."""

import re

from calcs.cad.formats import model_format
from calcs.errors import InputError
from calcs.readers.blades.blade_file import BladeFile, Wanted
from calcs.readers.blades.ist import read_ist
from calcs.readers.blades.model import blade_of, measuring
from calcs.readers.blades.pff import read_pff
from calcs.readers.blades.plain import could_be_blade_table, find_blade_table, read_blade_table, upright
from calcs.readers.delimited import text_grid
from calcs.readers.grid import Grid
from calcs.readers.limits import DESIGN_LIMITS
from calcs.readers.table import Table
from calcs.readers.text import ZIP_START, Text, decode
from calcs.readers.xlsx import workbook_grids

__all__ = ["BladeFile", "Wanted", "blade_table", "read_blade"]

_IST = re.compile(r"^\s*PROPGEOM", re.IGNORECASE | re.MULTILINE)


def read_blade(data: bytes, filename: str, wanted: Wanted | None = None) -> BladeFile:
    """The blade in a file of any of the formats, scaled to the wanted diameter."""
    wanted = wanted or Wanted()
    if model_format(filename, data):
        return blade_of(measuring()(data, filename, wanted.diameter_m), wanted)
    DESIGN_LIMITS.check_size(len(data), filename)
    found = _table_or_text(data, filename)
    if isinstance(found, Grid):
        return read_blade_table(found, wanted)
    return (read_ist if _IST.search(found.text[:5000]) else read_pff)(found, filename, wanted)


def blade_table(data: bytes, filename: str) -> Table | None:
    """The file's columns before any is given a meaning. None where values are known by their position."""
    found = _table_or_text(data, filename)
    return upright(found)[0] if isinstance(found, Grid) else None


def _table_or_text(data: bytes, filename: str) -> Grid | Text:
    if data.startswith(ZIP_START):
        return find_blade_table(workbook_grids(data, filename, DESIGN_LIMITS), filename)
    text = decode(data, filename)
    DESIGN_LIMITS.check_shape(filename, rows=text.text.count("\n") // 2)
    start = text.text[:5000]
    labels = re.findall(r"^\s*\*[^A-Za-z\n]*[A-Za-z].*/", start, re.MULTILINE)
    if _IST.search(start) or filename.lower().endswith(".pff") or len(labels) > 3:
        return text
    if start.lstrip().startswith("{"):
        raise InputError.at(
            filename,
            "This looks like a design file. A blade file must be a table, or be in the IST, PFF or "
            "OpenProp format.",
        )
    grid = text_grid(text, filename, DESIGN_LIMITS)
    if not could_be_blade_table(grid):
        raise InputError.at(
            filename,
            "This is not IST, PFF, OpenProp or a table. There is no table with a row or a column for each "
            "of radius, chord, thickness and pitch.",
        )
    return grid
