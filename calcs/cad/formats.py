"""Which files are 3D models, and how large they may be."""

import re
from pathlib import PurePath

LARGEST_MODEL_MB = 200
FORMAT_NAMES = "STEP, IGES, STL or OBJ"
HEAD_BYTES = 4096

_SUFFIXES = {".step": "STEP", ".stp": "STEP", ".iges": "IGES", ".igs": "IGES", ".stl": "STL", ".obj": "OBJ"}
_OPENINGS = {
    "STEP": rb"(\xef\xbb\xbf)?\s*ISO-10303-21\s*;",
    "IGES": rb"[^\n]{72}S[ 0]{6}1\r?\n",
    "STL": rb"(?i)(\xef\xbb\xbf)?\s*solid[^\n]*\n\s*facet\s",
}


def model_format(filename: str, head: bytes = b"") -> str | None:
    """By the file's first bytes, or else by its name. None for a file that is no model."""
    by_content = (name for name, opening in _OPENINGS.items() if re.match(opening, head[:HEAD_BYTES]))
    return next(by_content, None) or _SUFFIXES.get(PurePath(filename).suffix.lower())
