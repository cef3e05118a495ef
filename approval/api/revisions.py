"""Revisions, their files and their results."""

from functools import partial

import django_filters
from django.db.models import QuerySet
from django.http import FileResponse
from django.shortcuts import get_object_or_404
from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from approval import access
from approval.api import changes
from approval.api.base import A_FILE, DESIGN, REVISION, Endpoint
from approval.api.schema import DESIGN_FILE, RESULT
from approval.api.shapes import RevisionSerializer, RevisionSummarySerializer
from approval.api.uploads import describes_upload, receive
from approval.models import Revision, Role, State
from approval.models.designs import showing
from approval.web.responses.downloads import download
from approval.workflow.assessment import require_result, retry_assessment
from approval.workflow.designs import add_revision, discard_draft


class RevisionFilter(django_filters.FilterSet):
    state = django_filters.ChoiceFilter(method="by_state", choices=State.choices)

    def by_state(self, revisions: QuerySet[Revision], _name: str, value: str) -> QuerySet[Revision]:
        return revisions.filter(showing(value))


class Revisions(Endpoint):
    roles = {"POST": Role.MANUFACTURER}
    queryset = Revision.objects.none()
    changed = staticmethod(changes.of_revisions)
    filterset_class = RevisionFilter

    @extend_schema(operation_id="designs_revisions_list", responses=RevisionSummarySerializer(many=True))
    def get(self, request: Request, **_: int) -> Response:
        """List a design's revisions, newest first."""
        return self.page(RevisionSummarySerializer, access.revisions_of(self.user, self.design))

    @describes_upload
    def post(self, request: Request, **_: int) -> Response:
        """Upload the next revision."""
        return receive(request, partial(add_revision, self.user, self.design))


class OneRevision(Endpoint):
    roles = {"DELETE": Role.MANUFACTURER}

    @extend_schema(responses=RevisionSerializer)
    def get(self, request: Request, **_: int) -> Response:
        """Read a revision.

        Poll it until `run` is `done` or `error`.
        """
        return self.answer(RevisionSerializer, self.revision)

    @extend_schema(responses={204: None})
    def delete(self, request: Request, **_: int) -> Response:
        """Discard a draft. A design goes with its last revision."""
        discard_draft(self.user, self.revision)
        return Response(status=204)


class PendingSerializer(serializers.Serializer[None]):
    detail = serializers.CharField()
    run = serializers.CharField()


class Result(Endpoint):
    @extend_schema(responses={200: RESULT, 202: PendingSerializer})
    def get(self, request: Request, **_: int) -> Response:
        """Read the result, with the working of every value and check."""
        if (run := self.revision.run_status) in ("queued", "running"):
            pending = {"detail": "The assessment has not finished.", "run": run}
            return Response(pending, status=202, headers={"Retry-After": "1"})
        return Response(require_result(self.revision).result)


class Retry(Endpoint):
    @extend_schema(request=None, responses=RevisionSerializer)
    def post(self, request: Request, **_: int) -> Response:
        """Run an assessment again that ended in an error."""
        retry_assessment(self.user, self.revision)
        return self.answer(RevisionSerializer, self.revision)


class Inputs(Endpoint):
    @extend_schema(responses={200: DESIGN_FILE})
    def get(self, request: Request, **_: int) -> Response:
        """Read the design as it was understood, whatever form it came in."""
        return Response(self.revision.data)


class UploadedFile(Endpoint):
    @extend_schema(responses=A_FILE)
    def get(self, request: Request, **_: int) -> FileResponse:
        """Download the design file, byte for byte as it was uploaded."""
        return download(self.revision)


class Source(Endpoint):
    @extend_schema(responses=A_FILE)
    def get(self, request: Request, source_id: int, **_: int) -> FileResponse:
        """Download a further file that the design was read from."""
        return download(get_object_or_404(self.revision.sources, pk=source_id))


urlpatterns = [
    path(f"{DESIGN}revisions/", Revisions.as_view(), name="api-revisions"),
    path(REVISION, OneRevision.as_view(), name="api-revision"),
    path(f"{REVISION}result/", Result.as_view(), name="api-result"),
    path(f"{REVISION}retry/", Retry.as_view(), name="api-retry"),
    path(f"{REVISION}inputs/", Inputs.as_view(), name="api-inputs"),
    path(f"{REVISION}file/", UploadedFile.as_view(), name="api-revision-file"),
    path(f"{REVISION}sources/<int:source_id>/", Source.as_view(), name="api-source-file"),
]
