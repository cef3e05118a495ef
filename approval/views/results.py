"""A revision's result with its review beside it, the working of each number, and the inputs."""

from collections import Counter
from typing import Any

from django.http import FileResponse, Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import path

from approval.reports.particulars import particulars
from approval.reports.wording import WORST_FIRST, not_assessed, part_name
from approval.views import tabs
from approval.views.base import REVISION, DesignPage
from approval.views.comments import conversation, discussed_checks
from approval.views.decisions import review_state
from approval.views.forms import AcceptanceForm
from approval.web.responses.downloads import download
from approval.workflow.assessment import retry_assessment
from approval.workflow.documents import checklist
from approval.workflow.inputs import title_of
from approval.workflow.plots import plots_for
from approval.workflow.report_sources import stored_design
from calcs.design.block import unit_of
from calcs.result.stored import NOT_MET


class Result(DesignPage):
    def get(self, request: HttpRequest, **_: Any) -> HttpResponse:
        context = review_state(self.user, self.revision) | conversation(self.user, self.revision)
        if self.revision.verdict:
            context |= self._result(context["comments"])
        return self.show(
            "revisions/result.html",
            checklist=checklist(self.revision),
            panels=tabs.PANELS,
            under_verdict=tabs.UNDER_VERDICT,
            **context,
        )

    def _result(self, comments: list[Any]) -> dict[str, Any]:
        result = self.revision.run.result
        checks = discussed_checks(self.revision, comments)
        counts = Counter(check["status"] for check in checks)
        return {
            "result": result,
            "governing": next((check for check in checks if check["id"] == result["governing"]), None),
            "counts": [(status, counts[status]) for status in WORST_FIRST if counts[status]],
            "serious": [warning for warning in result["warnings"] if warning["level"] == "serious"],
            "warnings": [warning for warning in result["warnings"] if warning["level"] != "serious"],
            "particulars": particulars(stored_design(self.revision.data)),
            "unmet": _by_part([check for check in checks if check["status"] in NOT_MET]),
            "unsound": {check["part"] for check in checks if check["status"] in NOT_MET},
            "met": _by_part([c for c in checks if c["status"] not in (*NOT_MET, "not_applicable")]),
            "inapplicable": [check for check in checks if check["status"] == "not_applicable"],
            "not_assessed": not_assessed(result),
            "values": _by_part(
                [
                    value | {"id": key, "part": key.partition(".")[0]}
                    for key, value in result["values"].items()
                ]
            ),
            "plots": [plot for plot in plots_for(self.revision) if plot.on_result_page],
        }


def _by_part(rows: list[Any]) -> list[dict[str, Any]]:
    """Checks or values in groups, each with what its folded line must still tell."""
    parts: dict[str, list[Any]] = {}
    for row in rows:
        parts.setdefault(row["part"], []).append(row)
    return [
        {
            "key": part,
            "name": part_name(part),
            "rows": own,
            "nearest": max(
                (row for row in own if row.get("status") == "pass" and row.get("utilisation")),
                # A material's margin is much the same in every part, and would hide that of strength.
                key=lambda row: (not row["id"].endswith(("elongation", "charpy")), row["utilisation"]),
                default=None,
            ),
            "exempt": sum(row.get("status") == "exempt" for row in own),
            "unverified": any(row.get("provenance") == "unverified" for row in own),
            "discussed": any(c.status != "closed" for row in own for c in row.get("comments", ())),
        }
        for part, own in parts.items()
    ]


class Working(DesignPage):
    """A fragment when a row is unfolded; a page of its own when its link is followed."""

    def get(self, request: HttpRequest, check_id: str = "", value_id: str = "", **_: Any) -> HttpResponse:
        if not self.revision.verdict:
            raise Http404
        result = self.revision.run.result
        checks = {check["id"]: check for check in result["checks"]}
        item = checks.get(check_id) if check_id else result["values"].get(value_id)
        if item is None:
            raise Http404
        response = self.show(
            "revisions/_working.html" if "HX-Request" in request.headers else "revisions/working.html",
            item=item,
            item_id=check_id or value_id,
            comments=self.design.comments.filter(
                anchor=f"check:{check_id}" if check_id else f"value:{value_id}"
            ),
            acceptance=self.revision.accepted_checks.filter(check_id=check_id).first(),
            acceptance_form=item.get("status") in NOT_MET and AcceptanceForm(auto_id=f"{check_id}-%s"),
        )
        response["Vary"] = "HX-Request"
        return response


class Retry(DesignPage):
    def post(self, request: HttpRequest, **_: Any) -> HttpResponse:
        retry_assessment(self.user, self.revision)
        return self.done("The assessment has been started again.")


def _blocks(data: dict[str, Any], key: str = "", title: str = "General") -> list[dict[str, Any]]:
    """Each block of a design as a list of its values; each list of rows, such as the sections, as a table."""
    own: dict[str, Any] = {"title": title, "key": key, "values": []}
    inner: list[dict[str, Any]] = []
    for name, value in data.items():
        place = f"{key}.{name}" if key else name
        heading = f"{title}: {title_of(place).lower()}" if key else title_of(place)
        if isinstance(value, dict):
            inner += _blocks(value, place, heading)
        elif isinstance(value, list) and value and isinstance(value[0], dict):
            names = list({column: None for row in value for column in row})
            columns = [(title_of(f"{place}.0.{column}"), unit_of(column)) for column in names]
            rows = [[row.get(column) for column in names] for row in value]
            inner.append({"title": heading, "key": place, "columns": columns, "rows": rows})
        else:
            own["values"].append(
                {"key": place, "title": title_of(place), "value": value, "unit": unit_of(place)}
            )
    return [own, *inner] if own["values"] else inner


class Inputs(DesignPage):
    def get(self, request: HttpRequest, **_: Any) -> HttpResponse:
        return self.show("revisions/inputs.html", blocks=_blocks(self.revision.data))


class UploadedFile(DesignPage):
    def get(self, request: HttpRequest, source_id: int | None = None, **_: Any) -> FileResponse:
        if source_id is None:
            return download(self.revision)
        return download(get_object_or_404(self.revision.sources, pk=source_id))


urlpatterns = [
    path(REVISION, Result.as_view(), name="revision"),
    path(f"{REVISION}checks/<str:check_id>/", Working.as_view(), name="check"),
    path(f"{REVISION}values/<str:value_id>/", Working.as_view(), name="value"),
    path(f"{REVISION}retry/", Retry.as_view(), name="retry-assessment"),
    path(f"{REVISION}inputs/", Inputs.as_view(), name="revision-inputs"),
    path(f"{REVISION}file/", UploadedFile.as_view(), name="revision-file"),
    path(f"{REVISION}sources/<int:source_id>/", UploadedFile.as_view(), name="source-file"),
]
