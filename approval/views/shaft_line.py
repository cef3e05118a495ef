"""The tab for what lies behind the hub: shaft line, fitting and thruster."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.urls import path

from approval.reports.driveline import sections
from approval.views.base import REVISION, DesignPage
from approval.workflow.plots import plots_for
from calcs.checks.driveline import PARTS, WARNINGS


class ShaftLine(DesignPage):
    def get(self, request: HttpRequest, **_: Any) -> HttpResponse:
        return self.show("revisions/shaft_line.html", **(self._findings() if self.revision.verdict else {}))

    def _findings(self) -> dict[str, Any]:
        result = self.revision.run.result
        plots = {plot.name: plot for plot in plots_for(self.revision)}
        accepted = set(self.revision.accepted_checks.values_list("check_id", flat=True))
        return {
            "warnings": [warning for warning in result["warnings"] if warning["code"] in WARNINGS],
            "sections": [
                {
                    "title": section.title,
                    "text": section.text,
                    "head": zip(section.table.head, section.table.align, strict=True),
                    "rows": [zip(row, section.table.align, strict=True) for row in section.table.rows],
                    "plots": [plots[name] for name in section.plots if name in plots],
                }
                for section in sections(result)
            ],
            "checks": [
                check | {"accepted": check["id"] in accepted}
                for check in result["checks"]
                if check["part"] in PARTS and check["status"] != "not_applicable"
            ],
            "values": [
                value | {"id": key} for key, value in result["values"].items() if key.startswith(PARTS)
            ],
        }


urlpatterns = [path(f"{REVISION}shaft-line/", ShaftLine.as_view(), name="revision-shaft-line")]
