"""What a manufacturer hands in: the revision, its ships and its documents."""

from typing import Any

from django.http import FileResponse
from django.shortcuts import get_object_or_404
from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from approval import access
from approval.api.base import A_FILE, REVISION, Endpoint, Input
from approval.api.idempotency import KEY_PARAMETER, once
from approval.api.model_shapes import HeldSerializer, held_answer
from approval.api.shapes import DocumentSerializer, RevisionSerializer
from approval.models import Document, Role
from approval.models.base import sha256_of
from approval.web.responses.downloads import download
from approval.workflow import documents, model_uploads, ships, submissions
from approval.workflow.comments import LONGEST_TEXT

OWNER = {"POST": Role.MANUFACTURER, "DELETE": Role.MANUFACTURER}


def _optional_text(longest: int, help_text: str | None = None) -> serializers.CharField:
    return serializers.CharField(max_length=longest, required=False, allow_blank=True, help_text=help_text)


class NewShip(Input):
    """Needs a name, an IMO number or a hull number."""

    name = _optional_text(200)
    imo_number = _optional_text(20)
    yard = _optional_text(200)
    hull_number = _optional_text(60)


class NewSubmission(Input):
    note = _optional_text(LONGEST_TEXT, "The covering note.")
    ships = serializers.ListField(
        child=NewShip(),
        required=False,
        max_length=ships.MOST_SHIPS,
        help_text="These ships replace the ships that the draft took over from the previous revision.",
    )


class Withdrawal(Input):
    reason = _optional_text(LONGEST_TEXT)


class NewDocument(Input):
    file = serializers.FileField(help_text="Up to 250 MB.")
    category = serializers.ChoiceField(Document.Category.choices, default=Document.Category.OTHER)
    title = _optional_text(200, "If you leave it out, the file's name is used.")
    number = _optional_text(60, "The drawing's number. It replaces the document that has this number.")
    revision_letter = _optional_text(10)
    replaces = serializers.IntegerField(
        required=False, min_value=1, max_value=2**31, help_text="The id of a document with another number."
    )


def _for_each_file(child: Any) -> serializers.ListField:
    return serializers.ListField(child=child, required=False, help_text="One for each file, in their order.")


class NewDocuments(Input):
    file = serializers.ListField(child=serializers.FileField(), max_length=documents.MOST_AT_ONCE)
    category = _for_each_file(serializers.ChoiceField(Document.Category.choices))
    title = _for_each_file(serializers.CharField(max_length=200, allow_blank=True))
    number = _for_each_file(serializers.CharField(max_length=60, allow_blank=True))
    revision_letter = _for_each_file(serializers.CharField(max_length=10, allow_blank=True))


class Submit(Endpoint):
    roles = OWNER

    @extend_schema(request=NewSubmission, responses=RevisionSerializer)
    def post(self, request: Request, **_: int) -> Response:
        """Hand a draft in.

        It supersedes the revision that is under review. Missing documents are listed, and do not stop it.
        """
        submissions.submit(self.user, self.revision, **self.given(NewSubmission))
        return self.answer(RevisionSerializer, self.revision)


class Withdraw(Endpoint):
    roles = OWNER

    @extend_schema(request=Withdrawal, responses=RevisionSerializer)
    def post(self, request: Request, **_: int) -> Response:
        """Withdraw a revision that is under review."""
        submissions.withdraw(self.user, self.revision, **self.given(Withdrawal))
        return self.answer(RevisionSerializer, self.revision)


class Ships(Endpoint):
    roles = OWNER

    @extend_schema(request=NewShip, responses={201: RevisionSerializer})
    def post(self, request: Request, **_: int) -> Response:
        """Add a ship to a draft, or to a submitted revision until a decision is proposed."""
        ships.add_ship(self.user, self.revision, self.given(NewShip))
        return self.answer(RevisionSerializer, self.revision, 201)


class OneShip(Endpoint):
    roles = OWNER

    @extend_schema(responses={204: None})
    def delete(self, request: Request, ship_id: int, **_: int) -> Response:
        """Remove a ship."""
        ships.remove_ship(self.user, self.revision, get_object_or_404(self.revision.ships, pk=ship_id))
        return Response(status=204)


class Documents(Endpoint):
    roles = OWNER
    queryset = Document.objects.none()
    filterset_fields = ["category"]

    @extend_schema(operation_id="designs_revisions_documents_list", responses=DocumentSerializer(many=True))
    def get(self, request: Request, **_: int) -> Response:
        """List a revision's documents."""
        return self.page(DocumentSerializer, self.revision.documents.all())

    @extend_schema(
        request={"multipart/form-data": NewDocument},
        responses={201: DocumentSerializer, 202: HeldSerializer},
        parameters=[KEY_PARAMETER],
    )
    def post(self, request: Request, **_: int) -> Response:
        """Attach a drawing or a report.

        A `blade_model` is measured first, and makes the next revision once its upload is accepted.
        Of several files, all are attached. The title, the number and the answer belong to the last.
        """
        fields = self.given(NewDocument)
        new = documents.NewDocument(fields.pop("file"), **fields)
        files = request.FILES.getlist("file")
        others = [documents.NewDocument(file, new.category) for file in files[:-1]]

        def attach() -> Response:
            if model_uploads.is_model(new) and not others:
                return held_answer(model_uploads.hold_document(self.user, self.revision, new))
            added = documents.add_documents(self.user, self.revision, [*others, new])
            return self.answer(DocumentSerializer, added[-1], 201)

        return once(request, lambda: [fields, *map(sha256_of, files)], attach)


class DocumentBatch(Endpoint):
    roles = OWNER
    pagination_class = None
    filter_backends = ()

    @extend_schema(
        request={"multipart/form-data": NewDocuments},
        responses={201: DocumentSerializer(many=True)},
        parameters=[KEY_PARAMETER],
    )
    def post(self, request: Request, **_: int) -> Response:
        """Attach several documents. If one is refused, none is stored."""
        fields = self.given(NewDocuments)
        files = fields.pop("file")

        def attach() -> Response:
            added = documents.add_documents(self.user, self.revision, documents.pair_up(files, **fields))
            return Response(DocumentSerializer(added, many=True).data, status=201)

        return once(request, lambda: [fields, [sha256_of(file) for file in files]], attach)


class OneDocument(Endpoint):
    roles = OWNER

    @extend_schema(responses=A_FILE)
    def get(self, request: Request, document_id: int, **_: int) -> FileResponse:
        """Download a document."""
        return download(access.get_document_of(self.revision, document_id))

    @extend_schema(responses={204: None})
    def delete(self, request: Request, document_id: int, **_: int) -> Response:
        """Take a document off a draft."""
        if self.revision.is_draft and self.revision.documents.filter(replaces__pk=document_id).exists():
            return Response(status=204)  # Its successor has taken it off already.
        document = get_object_or_404(self.revision.documents, pk=document_id)
        documents.remove_document(self.user, self.revision, document)
        return Response(status=204)


urlpatterns = [
    path(f"{REVISION}submit/", Submit.as_view(), name="api-submit"),
    path(f"{REVISION}withdraw/", Withdraw.as_view(), name="api-withdraw"),
    path(f"{REVISION}ships/", Ships.as_view(), name="api-ships"),
    path(f"{REVISION}ships/<int:ship_id>/", OneShip.as_view(), name="api-ship"),
    path(f"{REVISION}documents/", Documents.as_view(), name="api-documents"),
    path(f"{REVISION}documents/batch/", DocumentBatch.as_view(), name="api-document-batch"),
    path(f"{REVISION}documents/<int:document_id>/", OneDocument.as_view(), name="api-document"),
]
