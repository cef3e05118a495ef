"""The 3D model that a revision's sections are compared with.

Its file is a document, and what was measured on it is in the revision's `reading`. Both go forward to the
next revision, so that the comparison does not lapse when only the table is sent again.
"""

from typing import Any

from approval.models import Document, Revision
from approval.workflow.uploads import VIEW
from calcs.cad.measured import Measured

CATEGORY = Document.Category.BLADE_MODEL


def model_of(revision: Revision) -> Measured | None:
    stored = revision.reading.get("model")
    return Measured.from_dict(stored) if stored else None


def kept_reading(reading: dict[str, Any]) -> dict[str, Any]:
    """Without the model's surface, which is large and is in the file."""
    if VIEW not in reading:
        return reading
    return reading | {VIEW: {key: reading[VIEW][key] for key in ("name", "findings", "lines")}}


def inherited_reading(reading: dict[str, Any], previous: Revision) -> dict[str, Any]:
    if "model" in reading or not previous.documents.filter(category=CATEGORY).exists():
        return reading
    return {key: previous.reading[key] for key in ("model", VIEW) if key in previous.reading} | reading
