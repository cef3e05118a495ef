"""The tab for our own analysis of the blade, with its 3D view and its downloads."""

from typing import Any

from django.http import FileResponse, HttpRequest, HttpResponse, JsonResponse
from django.urls import path
from django.views.decorators.gzip import gzip_page

from approval.reports.blade import WARNINGS, cases_table, method
from approval.reports.blade_maps import view_data
from approval.views.base import REVISION, DesignPage
from approval.web.responses.downloads import HEADERS, download_bytes
from approval.workflow.blade_model import blade_fields, export_blade
from approval.workflow.plots import plots_for
from calcs.blade.export import WRITERS, why_no_model

CHECKS = ("blade.root", "blade.static", "blade.fatigue")
VALUES = ("blade.fe.", "blade.area_ratio", "blade.mass", "blade.gravity_radius")


class Blade(DesignPage):
    def get(self, request: HttpRequest, **_: Any) -> HttpResponse:
        return self.show("revisions/blade.html", **(self._findings() if self.revision.verdict else {}))

    def _findings(self) -> dict[str, Any]:
        result = self.revision.run.result
        accepted = set(self.revision.accepted_checks.values_list("check_id", flat=True))
        warnings = [warning for warning in result["warnings"] if warning["code"] in WARNINGS]
        findings = {
            "serious": [warning for warning in warnings if warning["level"] == "serious"],
            "warnings": [warning for warning in warnings if warning["level"] != "serious"],
            "checks": [
                check | {"accepted": check["id"] in accepted}
                for check in result["checks"]
                if check["id"] in CHECKS
            ],
            "values": [
                value | {"id": key} for key, value in result["values"].items() if key.startswith(VALUES)
            ],
        }
        model = result["details"].get("blade_model")
        if not model:
            return findings | {"reason": why_no_model(result)}
        table = cases_table(model)
        return findings | {
            "model": model,
            "worst_case": max(model["cases"], key=lambda case: case["peak_mpa"])["case"],
            "method": method(model),
            "head": zip(table.head, table.align, strict=True),
            "rows": [zip(row, table.align, strict=True) for row in table.rows],
            "plots": [
                plot
                for plot in plots_for(self.revision)
                if plot.name.startswith(("blade-stress-", "blade-fatigue-map"))
            ],
        }


class ViewData(DesignPage):
    def get(self, request: HttpRequest, **_: Any) -> JsonResponse:
        data = view_data(blade_fields(self.revision), self.revision.run.result["details"]["blade_model"])
        return JsonResponse(data, headers=HEADERS, json_dumps_params={"separators": (",", ":")})


class Export(DesignPage):
    def get(self, request: HttpRequest, suffix: str, **_: Any) -> FileResponse:
        return download_bytes(*export_blade(self.revision, suffix))


urlpatterns = [
    path(f"{REVISION}blade/", Blade.as_view(), name="revision-blade"),
    path(f"{REVISION}blade/view.json", gzip_page(ViewData.as_view()), name="revision-blade-view"),
    *(
        path(
            f"{REVISION}blade.{suffix}", Export.as_view(), {"suffix": suffix}, name=f"revision-blade-{suffix}"
        )
        for suffix in WRITERS
    ),
]
