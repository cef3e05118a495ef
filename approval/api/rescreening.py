"""Rechecking all standing approvals under one edition, or each under its own."""

from functools import cached_property
from typing import Any

from django.http import HttpResponseBase
from django.urls import path
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from approval.api.base import Endpoint, Input
from approval.api.shapes import name_of
from approval.models import Finding, Rescreening, Role
from approval.web.responses.rescreening import workbook_download
from approval.workflow import rescreening
from calcs.readers.spreadsheet import XLSX_TYPE
from calcs.version import VERSION


class NewRescreening(Input):
    edition = serializers.ChoiceField(
        rescreening.CHOICES, help_text="With `own`, each approval keeps its edition."
    )


class RescreeningProgressSerializer(serializers.Serializer[None]):
    status = serializers.CharField(help_text="running, done or error.")
    done = serializers.IntegerField()
    total = serializers.IntegerField()
    counts = serializers.DictField(child=serializers.IntegerField(), help_text="Findings by their effect.")
    new_warnings = serializers.IntegerField(help_text="Findings with a new serious warning.")
    new_verdicts = serializers.IntegerField(help_text="Findings whose verdict changes.")
    error = serializers.CharField(allow_blank=True)


class RescreeningSummarySerializer(serializers.ModelSerializer[Rescreening]):
    started_by = name_of()

    class Meta:
        model = Rescreening
        fields = ["id", "edition", "engine_version", "started_by", "started_at"]


class RescreeningSerializer(RescreeningSummarySerializer):
    progress = serializers.SerializerMethodField()

    class Meta(RescreeningSummarySerializer.Meta):
        fields = [*RescreeningSummarySerializer.Meta.fields, "progress"]

    @extend_schema_field(RescreeningProgressSerializer)
    def get_progress(self, row: Rescreening) -> Any:
        return RescreeningProgressSerializer(rescreening.progress_of(row)).data  # type: ignore[arg-type]


class CheckStandingSerializer(serializers.Serializer[None]):
    status = serializers.CharField()
    safety_factor = serializers.FloatField(allow_null=True)
    required = serializers.FloatField(allow_null=True)  # type: ignore[assignment]


class ChangedCheckSerializer(serializers.Serializer[None]):
    id = serializers.CharField()
    title = serializers.CharField()
    new = serializers.BooleanField(required=False, help_text="The earlier result did not have this check.")
    before = CheckStandingSerializer()
    after = CheckStandingSerializer()
    worse = serializers.BooleanField(help_text="Not met now, and met before or nearer to it.")


class FindingSerializer(serializers.ModelSerializer[Finding]):
    approval = serializers.CharField(source="number", allow_blank=True)
    design = serializers.IntegerField(source="revision.design_id")
    revision = serializers.IntegerField(source="revision.number")
    name = serializers.CharField(source="revision.name")
    company = name_of(source="revision.design.company")
    changes = ChangedCheckSerializer(many=True)
    new_warnings = serializers.ListField(child=serializers.CharField(), help_text="The serious ones only.")

    class Meta:
        model = Finding
        fields = [
            *("approval", "design", "revision", "name", "company", "rules", "ice_class"),
            *("effect", "verdict_before", "verdict_after", "serious_before", "serious_after"),
            *("changes", "new_warnings", "note"),
        ]


class OutstandingSerializer(serializers.Serializer[Any]):
    engine_version = serializers.CharField(help_text="The present version.")
    approvals = serializers.ListField(child=serializers.CharField(), help_text="Also sister-ship extensions.")


class ForSurveyors(Endpoint):
    roles = {"GET": Role.SURVEYOR, "POST": Role.SURVEYOR}

    @cached_property
    def rescreening(self) -> Rescreening:
        return rescreening.get_rescreening(self.user, self.kwargs["rescreening_id"])


class Rescreenings(ForSurveyors):
    queryset = Rescreening.objects.none()
    filterset_fields = ["edition"]

    @extend_schema(operation_id="rescreenings_list", responses=RescreeningSummarySerializer(many=True))
    def get(self, request: Request) -> Response:
        """List re-screenings, newest first."""
        return self.page(RescreeningSummarySerializer, rescreening.visible(self.user))

    @extend_schema(request=NewRescreening, responses={201: RescreeningSerializer})
    def post(self, request: Request) -> Response:
        """Recheck every standing approval whose ice class the edition has. No approval is changed."""
        return self.answer(
            RescreeningSerializer, rescreening.start(self.user, **self.given(NewRescreening)), 201
        )


class Outstanding(ForSurveyors):
    @extend_schema(responses=OutstandingSerializer)
    def get(self, request: Request) -> Response:
        """List the approvals of an earlier version that have not been re-screened with this one."""
        found = {"engine_version": VERSION, "approvals": rescreening.outstanding(self.user)}
        return self.answer(OutstandingSerializer, found)


class OneRescreening(ForSurveyors):
    @extend_schema(responses=RescreeningSerializer)
    def get(self, request: Request, **_: int) -> Response:
        """Read a re-screening's progress."""
        return self.answer(RescreeningSerializer, self.rescreening)


class Resume(ForSurveyors):
    @extend_schema(request=None, responses=RescreeningSerializer)
    def post(self, request: Request, **_: int) -> Response:
        """Go on with a re-screening that ended in an error."""
        rescreening.resume(self.user, self.rescreening)
        return self.answer(RescreeningSerializer, self.rescreening)


class Findings(ForSurveyors):
    queryset = Finding.objects.none()
    filterset_fields = ["effect"]

    @extend_schema(responses=FindingSerializer(many=True))
    def get(self, request: Request, **_: int) -> Response:
        """List the approvals whose verdict or checks would change, or that could not be rechecked."""
        return self.page(FindingSerializer, rescreening.affected(self.rescreening).order_by("id"))


class Workbook(ForSurveyors):
    @extend_schema(operation_id="rescreenings_workbook", responses={(200, XLSX_TYPE): OpenApiTypes.BINARY})
    def get(self, request: Request, **_: int) -> HttpResponseBase:
        """Download the findings so far as a workbook."""
        return workbook_download(self.rescreening)


ONE = "rescreenings/<int:rescreening_id>/"
urlpatterns = [
    path("rescreenings/", Rescreenings.as_view(), name="api-rescreenings"),
    path("rescreenings/outstanding/", Outstanding.as_view(), name="api-rescreenings-outstanding"),
    path(ONE, OneRescreening.as_view(), name="api-rescreening"),
    path(f"{ONE}retry/", Resume.as_view(), name="api-rescreening-retry"),
    path(f"{ONE}findings/", Findings.as_view(), name="api-rescreening-findings"),
    path(f"{ONE}findings.xlsx", Workbook.as_view(), name="api-rescreening-workbook"),
]
