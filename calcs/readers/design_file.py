"""A design file of any format, told apart by its content."""

import re
from pathlib import PurePath

from calcs.errors import InputError
from calcs.readers.draft import Draft
from calcs.readers.json_design import read_json_design
from calcs.readers.limits import DESIGN_LIMITS
from calcs.readers.text import ZIP_START, decode


def read_draft(data: bytes, filename: str) -> Draft:
    """Each format's library is imported only when a file needs it."""
    DESIGN_LIMITS.check_size(len(data), filename)
    if data.startswith(ZIP_START):
        from calcs.readers.workbook import read_workbook
        from calcs.readers.xlsx import workbook_grids

        return read_workbook(workbook_grids(data, filename, DESIGN_LIMITS, hidden=True), filename)

    text = decode(data, filename)
    suffix, start = PurePath(filename).suffix.lower(), text.text[:20_000]
    if suffix in (".yaml", ".yml") or (
        suffix != ".json" and re.search(r"^(format|propeller) *:", start, re.M)
    ):
        from calcs.readers.yaml_design import read_yaml

        draft = read_yaml(text.text)
    elif suffix == ".json" or start.lstrip()[:1] in ("{", "["):
        draft = read_json_design(text.text)
    elif re.search(r"\bkey\b.*\bvalue\b|\bvalue\b.*\bkey\b", start[:2000], re.IGNORECASE):
        from calcs.readers.delimited import text_grid
        from calcs.readers.workbook import read_workbook

        return read_workbook([text_grid(text, filename, DESIGN_LIMITS)], filename)
    else:
        raise InputError.at(
            filename,
            "This is not JSON, YAML or a design workbook. If it is a blade file or a stress export, send "
            "it together with a design file.",
        )
    draft.notes += text.notes
    return draft
