"""Scratch copies of a revision."""

from functools import cached_property, partial
from typing import Any, get_args

from django.urls import path
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from approval import access
from approval.api.base import REVISION, Endpoint, Input
from approval.api.schema import DESIGN_FILE
from approval.api.uploads import Created
from approval.models import Job, Role, Scope, ScratchCopy
from approval.workflow import scratch
from approval.workflow.comparison import changed_inputs
from calcs.result import Verdict

COPY = f"{REVISION}scratch/<uuid:copy_id>/"


class ScratchEditsSerializer(Input):
    changes = serializers.DictField(
        required=False,
        help_text="New values by dotted key, such as `pins.diameter_mm` or `blade.sections.0.chord_mm`. Null "
        "removes a key. The `edits` of any advice fit here.",
    )
    thicknesses_mm = serializers.ListField(
        child=serializers.FloatField(min_value=0, max_value=10_000),
        required=False,
        max_length=1000,
        help_text="One for each section. The root and the mass follow. Declared stresses are removed.",
    )


class ScratchOutcomeSerializer(serializers.Serializer[Any]):
    would_be = serializers.CharField(
        help_text=f"The verdict of such a design: {', '.join(get_args(Verdict))}."
    )
    governing = serializers.CharField(allow_null=True)
    warnings = serializers.ListField(child=serializers.DictField())
    missing = serializers.ListField(child=serializers.CharField())
    same_engine = serializers.BooleanField(help_text="Whether this engine also assessed the revision.")
    checks = serializers.ListField(child=serializers.DictField(), help_text="Each with `before` and `after`.")
    values = serializers.ListField(child=serializers.DictField(), help_text="Those that changed.")


class ScratchSummarySerializer(serializers.ModelSerializer[ScratchCopy]):
    run = serializers.ChoiceField(Job.Status.choices, source="run_status")
    expires_at = serializers.DateTimeField()

    class Meta:
        model = ScratchCopy
        fields = ["id", "version", "run", "changed_at", "expires_at"]


class ScratchSerializer(ScratchSummarySerializer):
    error = serializers.SerializerMethodField(help_text="Why the run ended in an error.")
    inputs = serializers.SerializerMethodField(help_text="Those that differ from the revision's.")
    outcome = ScratchOutcomeSerializer(allow_null=True, help_text="Null until the last change is assessed.")

    class Meta(ScratchSummarySerializer.Meta):
        fields = [*ScratchSummarySerializer.Meta.fields, "error", "inputs", "outcome"]

    def get_error(self, copy: ScratchCopy) -> str | None:
        return copy.job.error if copy.job and copy.run_status == "error" else None

    @extend_schema_field(serializers.ListField(child=serializers.DictField()))
    def get_inputs(self, copy: ScratchCopy) -> list[dict[str, Any]]:
        return changed_inputs(copy.revision.data, copy.data)


class Copies(Endpoint):
    scopes = {"POST": Scope.UPLOAD}
    filter_backends = []

    @extend_schema(
        operation_id="designs_revisions_scratch_list", responses=ScratchSummarySerializer(many=True)
    )
    def get(self, request: Request, **_: int) -> Response:
        """List your scratch copies of a revision, newest first."""
        return self.page(ScratchSummarySerializer, access.scratch_copies(self.user, self.revision))

    @extend_schema(request=ScratchEditsSerializer, responses={201: ScratchSerializer})
    def post(self, request: Request, **_: int) -> Response:
        """Open a scratch copy, with any first changes.

        Only you can see it. It is removed a day after its last change, or when you have ten newer ones.
        """
        copy = scratch.open_copy(self.user, self.revision, **self.given(ScratchEditsSerializer))
        return self.answer(ScratchSerializer, copy, 201)


class OfCopy(Endpoint):
    @cached_property
    def copy(self) -> ScratchCopy:
        return access.get_scratch_copy(self.user, self.revision, self.kwargs["copy_id"])


class OneCopy(OfCopy):
    scopes = {"PATCH": Scope.UPLOAD, "DELETE": Scope.UPLOAD}

    @extend_schema(responses=ScratchSerializer)
    def get(self, request: Request, **_: Any) -> Response:
        """Read a scratch copy.

        Poll it until `run` is `done` or `error`.
        """
        return self.answer(ScratchSerializer, self.copy)

    @extend_schema(request=ScratchEditsSerializer, responses=ScratchSerializer)
    def patch(self, request: Request, **_: Any) -> Response:
        """Change a scratch copy further. A refused change leaves it as it was."""
        scratch.change(self.copy, partial(scratch.edited, self.user, **self.given(ScratchEditsSerializer)))
        return self.answer(ScratchSerializer, self.copy)

    @extend_schema(responses={204: None})
    def delete(self, request: Request, **_: Any) -> Response:
        """Throw a scratch copy away."""
        scratch.throw_away(self.copy)
        return Response(status=204)


class CopyInputs(OfCopy):
    @extend_schema(responses={200: DESIGN_FILE})
    def get(self, request: Request, **_: Any) -> Response:
        """Read a scratch copy as a design file."""
        return Response(self.copy.data)


class Keep(OfCopy):
    roles = {"POST": Role.MANUFACTURER}

    @extend_schema(request=None, responses={201: Created})
    def post(self, request: Request, **_: Any) -> Response:
        """Keep a scratch copy as the design's next draft, which is assessed afresh. The copy is removed."""
        draft = scratch.keep(self.copy)
        return Response({"id": draft.design_id, "revision": draft.number}, status=201)


urlpatterns = [
    path(f"{REVISION}scratch/", Copies.as_view(), name="api-scratch-copies"),
    path(COPY, OneCopy.as_view(), name="api-scratch"),
    path(f"{COPY}inputs/", CopyInputs.as_view(), name="api-scratch-inputs"),
    path(f"{COPY}revision/", Keep.as_view(), name="api-keep-scratch"),
]
