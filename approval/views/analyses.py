"""What the pages of further analyses share."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.urls import path

from approval import access
from approval.models import Revision, User
from approval.views.base import REVISION, DesignPage
from approval.web.responses.plots import image_response
from approval.workflow.analyses import analysis_plot, analysis_plots, latest_analysis
from approval.workflow.analysis_kinds import ANALYSES


def shown_analysis(user: User, revision: Revision, kind: str) -> dict[str, Any]:
    """The newest analysis of a kind, as the templates in `analyses/` take it."""
    analysis = latest_analysis(user, revision, kind)
    return {
        "kind": kind,
        "title": ANALYSES[kind].title,
        "analysis": analysis,
        "result": analysis and analysis.result,
        "plots": analysis and list(analysis_plots(analysis).values()),
    }


class AnalysisPlot(DesignPage):
    def get(self, request: HttpRequest, analysis_id: int, name: str, **_: Any) -> HttpResponse:
        plot = analysis_plot(access.get_analysis(self.user, self.revision, analysis_id), name)
        return image_response(request, plot)


urlpatterns = [
    path(
        f"{REVISION}analyses/<int:analysis_id>/plots/<slug:name>.png",
        AnalysisPlot.as_view(),
        name="analysis-plot",
    ),
]
