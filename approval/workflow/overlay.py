"""A page of one document over a page of another, with the places where they differ."""

import math
from typing import NamedTuple

from approval import access
from approval.models import Design, Document, DocumentPage, Revision, User
from approval.workflow import pages

# Two exports of one sheet can differ by a pixel.
SAME_PROPORTIONS = 0.002


class Side(NamedTuple):
    document: Document
    revision: Revision
    number: int
    page_count: int
    page: DocumentPage | None
    pending: bool
    fault: str  # Why there is no page.


class Overlay(NamedTuple):
    before: Side
    after: Side
    pending: bool
    same_shape: bool
    differences: list[list[float]] | None


def _side(user: User, design: Design, document_id: int, number: int) -> Side:
    revision = access.revision_showing(user, design, document_id)
    document = access.get_document_of(revision, document_id)
    rendering = pages.rendering_of(document)
    page = document.pages.defer("words", "numbers").filter(number=number).first()
    beyond = 0 < rendering.page_count < number
    pending = not (page or beyond) and rendering.status == "drawing"
    fault = "" if page or pending else rendering.fault or rendering.error or f"It has no page {number}."
    page_count = max(rendering.page_count, number if page else 0)
    return Side(document, revision, number, page_count, page, pending, fault)


def overlay(
    user: User, design: Design, before_id: int, after_id: int, page: int = 1, before_page: int | None = None
) -> Overlay:
    from approval.drawings.differences import differences  # Most processes have no need of its libraries.

    before, after = _side(user, design, before_id, before_page or page), _side(user, design, after_id, page)
    old, new = before.page, after.page
    if not (old and new):
        return Overlay(before, after, before.pending or after.pending, True, None)
    same_shape = math.isclose(old.width / old.height, new.width / new.height, rel_tol=SAME_PROPORTIONS)
    found = differences(pages.image_of(old), pages.image_of(new)) if same_shape else None
    return Overlay(before, after, False, same_shape, found)
