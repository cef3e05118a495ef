"""The register of clauses: of an edition, and as it came out for one revision."""

from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import path
from django.views.decorators.http import require_safe

from approval.reports import wording
from approval.views.base import REVISION, DesignPage
from calcs.design.names import EDITION_IDS
from calcs.editions.registers.listing import listing_of, notes_on

# Where no edition is chosen yet. The page leads to the others.
FIRST_SHOWN = "fsicr-2021"


@require_safe
def register(request: HttpRequest, edition: str = FIRST_SHOWN) -> HttpResponse:
    if edition not in EDITION_IDS:
        raise Http404
    return render(request, "clauses/register.html", {**listing_of(edition), "editions": EDITION_IDS})


class Outcomes(DesignPage):
    """From the stored result alone, since a later release may have another register."""

    def get(self, request: HttpRequest, **_: Any) -> HttpResponse:
        if not self.revision.verdict:
            raise Http404
        result = self.revision.run.result
        checks, values = {check["id"]: check for check in result["checks"]}, result["values"]
        findings = result.get("clauses", [])
        rows = [
            {
                **row,
                "status": wording.outcome(row),
                "checks": [checks[each] for each in row["ids"] if each in checks],
                "figures": {each: values[each]["title"] for each in row["ids"] if each not in checks},
            }
            for row in findings
        ]
        numbered = any(row["clause"] for row in findings)
        notes = notes_on(numbered=numbered or not findings)
        return self.show("clauses/outcomes.html", result=result, rows=rows, numbered=numbered, notes=notes)


urlpatterns = [
    path("rules/", register, name="rules"),
    path("rules/<str:edition>/", register, name="clauses"),
    path(f"{REVISION}clauses/", Outcomes.as_view(), name="revision-clauses"),
]
