"""The letter and the stamped drawings, and the verifier's preview of all that is to be issued."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.urls import path

from approval.models import Revision, Role
from approval.views.base import REVISION, DesignPage
from approval.views.reports import PdfPage
from approval.workflow import letters, reports


def part_rows(
    revision: Revision, orders: list[tuple[letters.Part, reports.Order]], preview: bool = False
) -> dict[str, Any]:
    """For `approvals/_parts.html`."""

    def url(part: letters.Part) -> str:
        if preview:
            return revision.url("preview-part", part.name)
        if part.drawing:
            return revision.url("stamped-drawing", part.drawing.document_id)
        return revision.url(f"revision-{part.name}")

    return {
        "parts": [(part, order, url(part)) for part, order in orders],
        "waiting": any(not (order.file or order.error) for _, order in orders),
    }


class Letter(PdfPage):
    title = "The letter"

    def order(self) -> reports.Order:
        return letters.order_issued(self.revision, letters.LETTER)


class StampedDrawing(PdfPage):
    title = "The stamped drawing"

    def order(self) -> reports.Order:
        return letters.order_issued(self.revision, letters.drawing_part(self.kwargs["document_id"]))


class Previews(DesignPage):
    role = Role.SURVEYOR

    def get(self, request: HttpRequest, **_: Any) -> HttpResponse:
        orders = letters.order_previews(self.user, self.revision)
        return self.show("approvals/preview.html", **part_rows(self.revision, orders, preview=True))


class PreviewPart(PdfPage):
    role = Role.SURVEYOR
    title = "The preview"

    def order(self) -> reports.Order:
        [(_, order)] = letters.order_previews(self.user, self.revision, self.kwargs["part"])
        return order


urlpatterns = [
    path(f"{REVISION}letter.pdf", Letter.as_view(), name="revision-letter"),
    path(
        f"{REVISION}documents/<int:document_id>/stamped.pdf", StampedDrawing.as_view(), name="stamped-drawing"
    ),
    path(f"{REVISION}preview/", Previews.as_view(), name="preview"),
    path(f"{REVISION}preview/<slug:part>.pdf", PreviewPart.as_view(), name="preview-part"),
]
