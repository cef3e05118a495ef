"""The letter and the stamped drawings, and the verifier's preview of all that is to be issued."""

from django.http import HttpResponseBase
from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from approval.api.base import REVISION, Endpoint
from approval.api.reports import A_PDF_OR_NOT_YET, BeingMadeSerializer, being_made, deliver
from approval.models import Role
from approval.workflow import approvals, letters, reports
from approval.workflow.states import Conflict

Orders = list[tuple[letters.Part, reports.Order]]


class PartSerializer(serializers.Serializer[None]):
    part = serializers.CharField(source="part.name", help_text="letter, report, or drawing-{document id}.")
    title = serializers.CharField(source="part.title")
    document = serializers.IntegerField(source="part.drawing.document_id", allow_null=True)
    filename = serializers.CharField(source="order.file.filename", allow_null=True)
    sha256 = serializers.CharField(source="order.file.sha256", allow_null=True, help_text="Null until made.")
    fault = serializers.CharField(
        source="order.file.fault", allow_null=True, help_text="Why the stamp is on a sheet of its own."
    )
    error = serializers.CharField(source="order.error", help_text="Why the PDF could not be made.")


class PartListSerializer(serializers.Serializer[None]):
    parts = PartSerializer(many=True)


class Parts(Endpoint):
    def orders(self) -> Orders:
        return letters.order_all_issued(approvals.get_approval(self.revision))

    def listed(self) -> Response:
        parts = [{"part": part, "order": order} for part, order in self.orders()]
        return self.answer(PartListSerializer, {"parts": parts})

    def retried(self) -> Response:
        failed = [order for _, order in self.orders() if order.error]
        if not failed:
            raise Conflict("No PDF has ended in an error.")
        for order in failed:
            reports.retry(order)
        return being_made()


class IssuedParts(Parts):
    @extend_schema(operation_id="designs_revisions_approval_files", responses=PartListSerializer)
    def get(self, request: Request, **_: int) -> Response:
        """List the issued letter, report and stamped drawings."""
        return self.listed()

    @extend_schema(
        operation_id="designs_revisions_approval_files_retry",
        request=None,
        responses={202: BeingMadeSerializer},
    )
    def post(self, request: Request, **_: int) -> Response:
        """Try again to make those that ended in an error."""
        return self.retried()


class Previews(Parts):
    roles = {"GET": Role.SURVEYOR, "POST": Role.SURVEYOR}

    def orders(self) -> Orders:
        return letters.order_previews(self.user, self.revision)

    @extend_schema(operation_id="designs_revisions_previews", responses=PartListSerializer)
    def get(self, request: Request, **_: int) -> Response:
        """List the previews of all that verifying the proposed decision would issue."""
        return self.listed()

    @extend_schema(
        operation_id="designs_revisions_previews_retry", request=None, responses={202: BeingMadeSerializer}
    )
    def post(self, request: Request, **_: int) -> Response:
        """Try again to make the previews that ended in an error."""
        return self.retried()


class PreviewPart(Endpoint):
    roles = {"GET": Role.SURVEYOR}

    @extend_schema(operation_id="designs_revisions_preview", responses=A_PDF_OR_NOT_YET)
    def get(self, request: Request, part: str, **_: int) -> HttpResponseBase:
        """Download one preview. It is marked as not issued, and has no number and no signature."""
        [(_part, order)] = letters.order_previews(self.user, self.revision, part)
        return deliver(order)


class Letter(Endpoint):
    @extend_schema(operation_id="designs_revisions_letter", responses=A_PDF_OR_NOT_YET)
    def get(self, request: Request, **_: int) -> HttpResponseBase:
        """Download the letter.

        Ask again after a 202. It is always the same bytes. 409 says why there is none, as before a decision
        is verified.
        """
        return deliver(letters.order_issued(self.revision, letters.LETTER))


class StampedDrawing(Endpoint):
    @extend_schema(operation_id="designs_revisions_stamped_drawing", responses=A_PDF_OR_NOT_YET)
    def get(self, request: Request, document_id: int, **_: int) -> HttpResponseBase:
        """Download an approved drawing with its stamp.

        If the file could not take the stamp, this is a sheet that bears it and names the file's SHA-256.
        """
        return deliver(letters.order_issued(self.revision, letters.drawing_part(document_id)))


urlpatterns = [
    path(f"{REVISION}letter.pdf", Letter.as_view(), name="api-letter"),
    path(f"{REVISION}documents/<int:document_id>/stamped.pdf", StampedDrawing.as_view(), name="api-stamped"),
    path(f"{REVISION}approval/files/", IssuedParts.as_view(), name="api-issued-parts"),
    path(f"{REVISION}preview/", Previews.as_view(), name="api-previews"),
    path(f"{REVISION}preview/<slug:part>.pdf", PreviewPart.as_view(), name="api-preview-part"),
]
