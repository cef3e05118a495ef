"""The tab of the plastic analysis."""

from typing import Any

from django.http import FileResponse, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect
from django.urls import path
from django.views.decorators.gzip import gzip_page

from approval.reports.bent_blade import view_data
from approval.reports.collapse import course_table, loads_table, method
from approval.views.analyses import shown_analysis
from approval.views.base import REVISION, DesignPage
from approval.web.responses.downloads import HEADERS, download_bytes
from approval.workflow.analyses import start_analysis
from approval.workflow.analysis_kinds import COLLAPSE
from approval.workflow.collapse import export_deck, require_bent_blade


class Collapse(DesignPage):
    def get(self, request: HttpRequest, **_: Any) -> HttpResponse:
        shown, blade = shown_analysis(self.user, self.revision, COLLAPSE), self.revision.data["blade"]
        found = shown["result"]
        return self.show(
            "collapse/page.html",
            shown=shown,
            found=found,
            has_sections="sections" in blade,
            decides=blade.get("failure_method") == "analysis",
            method=found and method(found),
            tables=found
            and {"Failure loads": loads_table(found), "How the blade fails": course_table(found)},
        )

    def post(self, request: HttpRequest, **_: Any) -> HttpResponse:
        start_analysis(self.user, self.revision, COLLAPSE)
        return redirect("collapse", self.revision.design_id, self.revision.number)


class ViewData(DesignPage):
    def get(self, request: HttpRequest, **_: Any) -> JsonResponse:
        data = view_data(require_bent_blade(self.revision))
        return JsonResponse(data, headers=HEADERS, json_dumps_params={"separators": (",", ":")})


class Deck(DesignPage):
    def get(self, request: HttpRequest, direction: str, **_: Any) -> FileResponse:
        return download_bytes(*export_deck(self.revision, direction))


urlpatterns = [
    path(f"{REVISION}collapse/", Collapse.as_view(), name="collapse"),
    path(f"{REVISION}collapse/view.json", gzip_page(ViewData.as_view()), name="collapse-view"),
    path(f"{REVISION}collapse/<slug:direction>.inp", Deck.as_view(), name="collapse-deck"),
]
