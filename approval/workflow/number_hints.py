"""Where an input's number stands in the text of the documents. It is a hint, and confirms nothing."""

from typing import Any

from approval.drawings.text import number_key
from approval.models import Document, DocumentPage, Revision
from approval.workflow import pages
from approval.workflow.inputs import Input

MOST_PLACES = 24

Category = Document.Category
# The document in which a surveyor would look first, by a word in the input's key.
LIKELIEST = {
    "material": Category.MATERIAL_SPECIFICATION,
    "declared_stresses": Category.STRESS_REPORT,
    "mechanism": Category.MECHANISM_DRAWING,
    "shaft_line": Category.SHAFTING,
    "thruster": Category.THRUSTER_DRAWING,
    **dict.fromkeys(("bolts", "pins", "bearing", "fitting"), Category.HUB_DRAWING),
}


def likeliest_category(entry: Input) -> Category:
    return next((kind for word, kind in LIKELIEST.items() if word in entry.key), Category.BLADE_DRAWING)


class Hints:
    def __init__(self, revision: Revision) -> None:
        # By kind and number, so that a drawing keeps its place in the list when it is replaced.
        self.documents = sorted(
            revision.documents.all(), key=lambda d: (Category.values.index(d.category), d.number)
        )
        renderings = [pages.rendering_of(document) for document in self.documents]
        self.pending = any(rendering.status == "drawing" for rendering in renderings)
        drawn = list(DocumentPage.objects.filter(document__in=self.documents).defer("words"))
        self._pages = [page for page in drawn if page.has_text]
        self._categories = {document.pk: document.category for document in self.documents}
        unread = {page.document_id for page in drawn if not page.has_text}
        unread |= {rendering.document_id for rendering in renderings if rendering.status == "failed"}
        self.unsearched = [document for document in self.documents if document.pk in unread]

    def places(self, entry: Input) -> list[dict[str, Any]] | None:
        """None where nothing can be said: it is no number, or no text has been read, or not all of it yet."""
        if isinstance(entry.value, bool) or not isinstance(entry.value, int | float) or not self._pages:
            return None
        scales = (1, 1000) if entry.unit == "m" else (1,)  # Drawings give lengths in millimetres.
        keys = dict.fromkeys(number_key(entry.value * scale) for scale in scales[::-1])
        likeliest = likeliest_category(entry)
        ordered = sorted(
            self._pages, key=lambda p: (self._categories[p.document_id] != likeliest, p.document_id)
        )
        found = [
            {"document": page.document_id, "page": page.number, "box": box}
            for page in ordered
            for key in keys
            for box in page.numbers.get(key, ())
        ]
        return None if self.pending and not found else found[:MOST_PLACES]

    def lacking(self, entry: Input, places: list[dict[str, Any]] | None) -> str:
        """The kind of document that should hold the number and does not. Elsewhere it may stand by chance."""
        kind = likeliest_category(entry)
        searched = any(self._categories[page.document_id] == kind for page in self._pages)
        if not places or self.pending or not searched or self._categories[places[0]["document"]] == kind:
            return ""
        return kind.label.lower()
