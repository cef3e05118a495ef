"""A revision's PDF report and its plots."""

from typing import Any

from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import redirect
from django.urls import path

from approval.views.base import REVISION, DesignPage
from approval.web.responses.downloads import download
from approval.web.responses.plots import plot_response
from approval.workflow import reports


class PdfPage(DesignPage):
    """The PDF if it is there. Until then, a page that waits for it and starts the download."""

    title = "The report"

    def order(self) -> reports.Order:
        return reports.order_report(self.revision)

    def get(self, request: HttpRequest, **_: Any) -> HttpResponseBase:
        order = self.order()
        if order.file and "HX-Request" not in request.headers:
            return download(order.file, reports.PDF_TYPE)
        status = 409 if order.error and "HX-Request" not in request.headers else 202
        response = self.show("approvals/pdf.html", status, order=order, title=self.title)
        response["Cache-Control"] = "no-store"
        return response

    def post(self, request: HttpRequest, **_: Any) -> HttpResponseBase:
        reports.retry(self.order())
        return redirect(request.path)


class OnePlot(DesignPage):
    def get(self, request: HttpRequest, name: str, **_: Any) -> HttpResponseBase:
        return plot_response(request, self.revision, name)


urlpatterns = [
    path(f"{REVISION}report.pdf", PdfPage.as_view(), name="revision-report"),
    path(f"{REVISION}plots/<slug:name>.png", OnePlot.as_view(), name="revision-plot"),
]
