"""Further analyses of a revision: what would pass, and the panel method."""

from django.http import HttpResponse
from django.urls import path
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from approval import access
from approval.api.base import REVISION, Endpoint, Input
from approval.api.idempotency import KEY_PARAMETER, once
from approval.api.uploads import Created
from approval.models import Analysis, Job, Role, Scope
from approval.web.responses.plots import image_response
from approval.workflow.advice import adopt_advice
from approval.workflow.analyses import analysis_plot, analysis_plots, start_analysis
from approval.workflow.analysis_kinds import ANALYSES

ANALYSIS = f"{REVISION}analyses/<int:analysis_id>/"


class AnalysisRequestSerializer(Input):
    kind = serializers.CharField(help_text=f"One of {', '.join(ANALYSES)}.")
    parameters = serializers.DictField(
        required=False, help_text="The parameters for this kind of analysis. The manual lists them."
    )


class AnalysisSummarySerializer(serializers.ModelSerializer[Analysis]):
    parameters = serializers.DictField()
    run = serializers.ChoiceField(Job.Status.choices, source="status")
    percent = serializers.SerializerMethodField(help_text="The progress of the job, in percent.")
    error = serializers.SerializerMethodField(help_text="Why the run ended in an error.")

    class Meta:
        model = Analysis
        fields = ["id", "kind", "parameters", "run", "percent", "error", "engine_version", "finished_at"]

    def get_percent(self, analysis: Analysis) -> int:
        return 100 if analysis.finished_at else analysis.job.percent if analysis.job else 0

    def get_error(self, analysis: Analysis) -> str | None:
        return analysis.job.error if analysis.job and analysis.status == "error" else None


class AnalysisSerializer(AnalysisSummarySerializer):
    result = serializers.DictField(allow_null=True, help_text="Null until the run is done.")
    plots = serializers.SerializerMethodField(help_text="The names of its plots.")

    class Meta(AnalysisSummarySerializer.Meta):
        fields = [*AnalysisSummarySerializer.Meta.fields, "result", "plots"]

    def get_plots(self, analysis: Analysis) -> list[str]:
        return list(analysis_plots(analysis))


class Analyses(Endpoint):
    scopes = {"POST": Scope.UPLOAD}
    queryset = Analysis.objects.none()
    filterset_fields = ["kind"]

    @extend_schema(
        operation_id="designs_revisions_analyses_list", responses=AnalysisSummarySerializer(many=True)
    )
    def get(self, request: Request, **_: int) -> Response:
        """List a revision's analyses, newest first."""
        return self.page(AnalysisSummarySerializer, access.analyses(self.user, self.revision).defer("result"))

    @extend_schema(request=AnalysisRequestSerializer, responses={201: AnalysisSerializer})
    def post(self, request: Request, **_: int) -> Response:
        """Start an analysis.

        Asking again gives the same analysis, and starts it anew only if it ended in an error.
        """
        analysis = start_analysis(self.user, self.revision, **self.given(AnalysisRequestSerializer))
        return self.answer(AnalysisSerializer, analysis, 201)


class OneAnalysis(Endpoint):
    @extend_schema(responses=AnalysisSerializer)
    def get(self, request: Request, analysis_id: int, **_: int) -> Response:
        """Read an analysis.

        Poll it until `run` is `done` or `error`.
        """
        return self.answer(AnalysisSerializer, access.get_analysis(self.user, self.revision, analysis_id))


class AnalysisPlot(Endpoint):
    @extend_schema(responses={(200, "image/png"): OpenApiTypes.BINARY})
    def get(self, request: Request, analysis_id: int, name: str, **_: int) -> HttpResponse:
        """Download a plot of an analysis."""
        plot = analysis_plot(access.get_analysis(self.user, self.revision, analysis_id), name)
        return image_response(request, plot)


class AdoptAdvice(Endpoint):
    roles = {"POST": Role.MANUFACTURER}

    @extend_schema(
        operation_id="designs_revisions_analyses_adopt",
        request=None,
        responses={201: Created},
        parameters=[KEY_PARAMETER],
    )
    def post(self, request: Request, analysis_id: int, **_: int) -> Response:
        """Make a sized blade, or all the required dimensions, the design's next revision.

        It is a draft, with the ships and documents of the revision that was analysed.
        """
        analysis = access.get_analysis(self.user, self.revision, analysis_id)

        def create() -> Response:
            revision = adopt_advice(self.user, analysis)
            return Response({"id": revision.design_id, "revision": revision.number}, status=201)

        return once(request, lambda: [analysis.pk], create)


urlpatterns = [
    path(f"{REVISION}analyses/", Analyses.as_view(), name="api-analyses"),
    path(ANALYSIS, OneAnalysis.as_view(), name="api-analysis"),
    path(f"{ANALYSIS}revision/", AdoptAdvice.as_view(), name="api-adopt-sized-blade"),
    path(f"{ANALYSIS}plots/<slug:name>.png", AnalysisPlot.as_view(), name="api-analysis-plot"),
]
