"""A revision's PDF report and its plots."""

from django.http import HttpResponseBase
from django.urls import path
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from approval.api.base import REVISION, Endpoint
from approval.web.responses.downloads import download
from approval.web.responses.plots import plot_response
from approval.workflow import plots, reports
from approval.workflow.states import Conflict


class BeingMadeSerializer(serializers.Serializer[None]):
    detail = serializers.CharField()


class PlotSerializer(serializers.Serializer[None]):
    name = serializers.CharField()
    title = serializers.CharField()
    caption = serializers.CharField()


class PlotListSerializer(serializers.Serializer[None]):
    plots = PlotSerializer(many=True)


A_PDF_OR_NOT_YET = {(200, reports.PDF_TYPE): OpenApiTypes.BINARY, 202: BeingMadeSerializer}


def being_made() -> Response:
    return Response({"detail": "The PDF is being made."}, status=202, headers={"Retry-After": "1"})


def deliver(order: reports.Order) -> HttpResponseBase:
    if order.error:
        raise Conflict("The PDF could not be made.", [order.error])
    return download(order.file, reports.PDF_TYPE) if order.file else being_made()


class Report(Endpoint):
    @extend_schema(operation_id="designs_revisions_report", responses=A_PDF_OR_NOT_YET)
    def get(self, request: Request, **_: int) -> HttpResponseBase:
        """Download the report.

        Ask again after a 202. It is a draft until a decision is verified, and from then on the issued report,
        always the same bytes. 409 says why it could not be made.
        """
        return deliver(reports.order_report(self.revision))


class RetryReport(Endpoint):
    @extend_schema(request=None, responses={202: BeingMadeSerializer})
    def post(self, request: Request, **_: int) -> Response:
        """Try again to make a report that ended in an error."""
        reports.retry(reports.order_report(self.revision))
        return being_made()


class Plots(Endpoint):
    @extend_schema(operation_id="designs_revisions_plots_list", responses=PlotListSerializer)
    def get(self, request: Request, **_: int) -> Response:
        """List the plots that apply. There are none until the run is done."""
        return self.answer(PlotListSerializer, {"plots": plots.plots_for(self.revision)})


class OnePlot(Endpoint):
    @extend_schema(responses={(200, "image/png"): OpenApiTypes.BINARY, 304: None})
    def get(self, request: Request, name: str, **_: int) -> HttpResponseBase:
        """Download a plot."""
        return plot_response(request, self.revision, name)


urlpatterns = [
    path(f"{REVISION}report.pdf", Report.as_view(), name="api-report"),
    path(f"{REVISION}report/retry/", RetryReport.as_view(), name="api-report-retry"),
    path(f"{REVISION}plots/", Plots.as_view(), name="api-plots"),
    path(f"{REVISION}plots/<slug:name>.png", OnePlot.as_view(), name="api-plot"),
]
