"""The documents of two revisions, and the drawings that did not follow a change of the geometry."""

from collections.abc import Iterator
from typing import Any

from approval.models import Document, Revision
from approval.workflow.documents import counterpart
from approval.workflow.inputs import Input, differing_inputs
from approval.workflow.number_hints import likeliest_category

Category = Document.Category
ORDER = ("replaced", "added", "removed", "unchanged")
SHAPES = {"blade.sections": "Blade: sections", "blade.profile": "Blade: profile"}
NOT_DRAWN = (
    "installation.",
    "propeller.bollard",
    "blade.declared_stresses",
    "blade.gravity_radius",
    *SHAPES,
)
DRAWN_ENDINGS = ("_mm", "_m", "_deg", ".count", ".blades", ".expanded_area_ratio")


def _described(document: Document | None) -> dict[str, Any] | None:
    if document is None:
        return None
    names = ("id", "category", "number", "revision_letter", "reference", "title", "filename", "sha256")
    return {name: getattr(document, name) for name in names} | {"name": str(document)}


def _change(old: Document | None, new: Document | None, under_review: bool = False) -> dict[str, Any]:
    same_content = bool(old and new and old.sha256 == new.sha256)
    # A manufacturer may well attach the whole set again.
    both = "unchanged" if same_content and str(old) == str(new) else "replaced"
    return {
        "change": "added" if old is None else "removed" if new is None else both,
        "before": _described(old),
        "after": _described(new),
        "same_content": same_content,
        "under_review": under_review,
    }


def document_changes(before: Revision, after: Revision) -> list[dict[str, Any]]:
    """Also those that were replaced within `after`, while it was under review."""
    earlier, carried = list(before.documents.all()), list(after.documents.all())
    left = [document for document in earlier if document not in carried]
    pairs: list[tuple[Document | None, Document | None]] = []
    for new in carried:
        old = new if new in earlier else counterpart(new, left)
        if old in left:
            left.remove(old)
        pairs.append((old, new))
    pairs += [(old, None) for old in left]
    within = [(old, counterpart(old, carried)) for old in after.replaced_documents.all()]
    further = [_change(*pair, under_review=True) for pair in within if pair not in pairs]
    further = [change for change in further if change["change"] != "unchanged"]
    changes = [_change(*pair, under_review=pair in within) for pair in pairs]
    successors = [change["after"] for change in further]
    changes = [c for c in changes if c["change"] != "unchanged" or c["after"] not in successors] + further
    return sorted(changes, key=lambda change: ORDER.index(change["change"]))


def _is_drawn(entry: Input) -> bool:
    return entry.key.endswith(DRAWN_ENDINGS) and not entry.key.startswith(NOT_DRAWN)


def _changed_geometry(before: dict[str, Any], after: dict[str, Any]) -> Iterator[tuple[str, str]]:
    """Each with the kind of drawing that shows it. A value that only one side declares has not changed."""
    for key, label in SHAPES.items():
        old, new = (data["blade"].get(key.removeprefix("blade.")) for data in (before, after))
        if old and new and old != new:
            yield Category.BLADE_DRAWING, label
    for entry, old, new in differing_inputs(before, after):
        if _is_drawn(entry) and old is not None and new is not None:
            yield likeliest_category(entry), entry.label


def undrawn_changes(before: Revision, after: Revision) -> list[dict[str, Any]]:
    """Each kind of drawing whose dimensions changed, though none of its files has new content."""
    changed: dict[str, list[str]] = {}
    for category, label in _changed_geometry(before.data, after.data):
        changed.setdefault(category, []).append(label)
    if not changed:
        return []
    known, carried = set(before.documents.values_list("sha256", flat=True)), list(after.documents.all())
    unsorted = [document for document in carried if document.category == Category.OTHER]
    found = []
    for category, labels in changed.items():
        drawings = [document for document in carried if document.category == category] or unsorted
        if drawings and all(document.sha256 in known for document in drawings):
            kind = Category(category)
            shown = [_described(document) for document in drawings]
            found.append({"category": kind.value, "title": kind.label, "inputs": labels, "documents": shown})
    return found
