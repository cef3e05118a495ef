"""Blade files: IST, PFF, OpenProp, plain tables and 3D models, to the sections of a design file."""

import re

from calcs.cad.formats import model_format
from calcs.errors import InputError
from calcs.readers.blades.blade_file import BladeFile, Wanted
from calcs.readers.blades.ist import read_ist
from calcs.readers.blades.model import blade_of, measuring
from calcs.readers.blades.pff import read_pff
from calcs.readers.blades.plain import find_blade_table, read_blade_table
from calcs.readers.delimited import text_grid
from calcs.readers.limits import DESIGN_LIMITS
from calcs.readers.text import ZIP_START, decode
from calcs.readers.xlsx import workbook_grids

__all__ = ["BladeFile", "Wanted", "read_blade"]


def read_blade(data: bytes, filename: str, wanted: Wanted | None = None) -> BladeFile:
    """The blade in a file of any of the formats, scaled to the wanted diameter."""
    wanted = wanted or Wanted()
    if model_format(filename, data):
        return blade_of(measuring()(data, filename, wanted.diameter_m), wanted)
    DESIGN_LIMITS.check_size(len(data), filename)
    if data.startswith(ZIP_START):
        return read_blade_table(
            find_blade_table(workbook_grids(data, filename, DESIGN_LIMITS), filename), wanted
        )
    text = decode(data, filename)
    DESIGN_LIMITS.check_shape(filename, rows=text.text.count("\n") // 2)
    start = text.text[:5000]
    if re.search(r"^\s*PROPGEOM", start, re.IGNORECASE | re.MULTILINE):
        return read_ist(text, filename, wanted)
    if filename.lower().endswith(".pff") or len(re.findall(r"^\s*\*.*[A-Za-z].*/", start, re.MULTILINE)) > 3:
        return read_pff(text, filename, wanted)
    if start.lstrip().startswith("{"):
        raise InputError.at(
            filename,
            "This looks like a design file. A blade file must be a table, or be in the IST, PFF or "
            "OpenProp format.",
        )
    return read_blade_table(text_grid(text, filename, DESIGN_LIMITS), wanted)
