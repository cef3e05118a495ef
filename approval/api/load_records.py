"""Load records, their analyses, and the Unified Load Model."""

from functools import cached_property
from typing import Any

from django.http import FileResponse, HttpResponseBase
from django.urls import path
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from approval.api import load_record_shapes as shapes
from approval.api.base import A_FILE, REVISION, Endpoint
from approval.api.idempotency import KEY_PARAMETER, once
from approval.models import LoadRecord, RecordAnalysis, Scope
from approval.models.base import sha256_of
from approval.web.responses.downloads import download
from approval.web.responses.plots import image_response
from approval.workflow import load_record_results as results
from approval.workflow import load_records
from calcs.measured.comparison import side_by_side

RECORD = f"{REVISION}load-records/<int:record_id>/"
ANALYSIS = f"{RECORD}analyses/<int:analysis_number>/"
A_PLOT = {(200, "image/png"): OpenApiTypes.BINARY, 304: None}


class Records(Endpoint):
    scopes = {"POST": Scope.UPLOAD}
    queryset = LoadRecord.objects.none()

    @extend_schema(
        operation_id="designs_revisions_load_records_list", responses=shapes.LoadRecordSerializer(many=True)
    )
    def get(self, request: Request, **_: int) -> Response:
        """List a revision's load records."""
        return self.page(shapes.LoadRecordSerializer, load_records.records_of(self.revision))

    @extend_schema(
        request={"multipart/form-data": shapes.NewLoadRecord},
        responses={201: shapes.LoadRecordSerializer},
        parameters=[KEY_PARAMETER],
    )
    def post(self, request: Request, **_: int) -> Response:
        """Attach a load record, and start its first analysis.

        It never changes the verdict. Faults in a small file's first rows give 400; all others are listed
        by the analysis, which can be asked for again with other settings.
        """
        settings = self.given(shapes.NewLoadRecord)
        file, about = settings.pop("file"), (settings.pop("title", ""), settings.pop("simulated", False))

        def attach() -> Response:
            record = load_records.attach_record(self.user, self.revision, file, settings, *about)
            return self.answer(shapes.LoadRecordSerializer, record, 201)

        return once(request, lambda: [settings, about, sha256_of(file)], attach)


class RecordEndpoint(Endpoint):
    @cached_property
    def record(self) -> LoadRecord:
        return load_records.get_record(self.revision, self.kwargs["record_id"])

    @cached_property
    def analysis(self) -> RecordAnalysis:
        return load_records.get_analysis(self.record, self.kwargs["analysis_number"])


class OneRecord(RecordEndpoint):
    @extend_schema(responses=shapes.LoadRecordSerializer)
    def get(self, request: Request, **_: int) -> Response:
        """Read a load record, with the state of its analyses."""
        return self.answer(shapes.LoadRecordSerializer, self.record)

    @extend_schema(responses={204: None})
    def delete(self, request: Request, **_: int) -> Response:
        """Remove a load record.

        Only the side that attached it may, and only from a draft or while no analysis has a result.
        """
        load_records.remove_record(self.user, self.record)
        return Response(status=204)


class RecordFile(RecordEndpoint):
    @extend_schema(responses=A_FILE)
    def get(self, request: Request, **_: int) -> FileResponse:
        """Download a load record's file."""
        return download(self.record)


class Analyses(RecordEndpoint):
    scopes = {"POST": Scope.UPLOAD}

    @extend_schema(request=shapes.AnalysisSettings, responses={201: shapes.RecordAnalysisSerializer})
    def post(self, request: Request, **_: int) -> Response:
        """Analyse a load record again.

        A setting that is left out takes its default. Earlier analyses are kept.
        """
        analysis = load_records.analyse_again(self.user, self.record, self.given(shapes.AnalysisSettings))
        return self.answer(shapes.RecordAnalysisSerializer, analysis, 201)


class OneAnalysis(RecordEndpoint):
    @extend_schema(responses=shapes.RecordAnalysisSerializer)
    def get(self, request: Request, **_: int) -> Response:
        """Read an analysis of a load record.

        Poll it until `run` is `done` or `error`.
        """
        return self.answer(shapes.RecordAnalysisSerializer, self.analysis)


class AnalysisPlot(RecordEndpoint):
    @extend_schema(responses=A_PLOT)
    def get(self, request: Request, name: str, **_: int) -> HttpResponseBase:
        """Download a plot of a load record."""
        return image_response(request, results.analysis_image(self.analysis, name))


class ModelEndpoint(Endpoint):
    def conditions(self) -> dict[str, Any]:
        query = shapes.Conditions(data=self.request.query_params)
        query.is_valid(raise_exception=True)
        return query.validated_data


class UnifiedModel(ModelEndpoint):
    @extend_schema(parameters=[shapes.Conditions], responses=shapes.UnifiedModelSerializer)
    def get(self, request: Request, **_: int) -> Response:
        """Work out the Unified Load Model, beside the rule loads and the full-scale trials."""
        model = results.model_for(self.revision, self.conditions())
        return Response(model | {"comparison": side_by_side(results.rule_values(self.revision), model)})


class ModelPlot(ModelEndpoint):
    @extend_schema(parameters=[shapes.Conditions], responses=A_PLOT)
    def get(self, request: Request, **_: int) -> HttpResponseBase:
        """Download the plot of the Unified Load Model among the trials."""
        return image_response(request, results.model_image(self.revision, self.conditions()))


urlpatterns = [
    path(f"{REVISION}load-records/", Records.as_view(), name="api-load-records"),
    path(RECORD, OneRecord.as_view(), name="api-load-record"),
    path(f"{RECORD}file/", RecordFile.as_view(), name="api-load-record-file"),
    path(f"{RECORD}analyses/", Analyses.as_view(), name="api-load-record-analyses"),
    path(ANALYSIS, OneAnalysis.as_view(), name="api-load-record-analysis"),
    path(f"{ANALYSIS}plots/<slug:name>.png", AnalysisPlot.as_view(), name="api-load-record-plot"),
    path(f"{REVISION}unified-model/", UnifiedModel.as_view(), name="api-unified-model"),
    path(f"{REVISION}unified-model.png", ModelPlot.as_view(), name="api-unified-model-plot"),
]
