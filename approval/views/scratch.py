"""The page of a scratch copy. It has none of a revision's frame, so that it cannot be taken for one."""

import json
from functools import cached_property
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect
from django.template.loader import render_to_string
from django.urls import path

from approval import access
from approval.models import ScratchCopy
from approval.views.base import REVISION, DesignPage
from approval.web.design_form.entry import Complaint, Entry, typed_from, typed_in
from approval.web.design_form.layout import Layout
from approval.workflow import scratch
from approval.workflow.comparison import changed_inputs
from approval.workflow.inputs import described
from approval.workflow.material_use import usable
from approval.workflow.states import Conflict
from calcs.errors import InputError
from calcs.readers.export import write_json
from calcs.result.stored import NOT_MET

COPY = f"{REVISION}scratch/<uuid:copy_id>/"


def _edits(request: HttpRequest) -> dict[str, Any]:
    """What a button of advice, or the curve, has sent."""
    try:
        changes = json.loads(request.POST.get("changes") or "{}")
        curve = [float(text) for text in request.POST.get("thicknesses_mm", "").split()]
    except (ValueError, RecursionError):
        changes = None
    if not isinstance(changes, dict):
        raise InputError.at("changes", "could not be read; load the page again")
    return {"changes": changes, "thicknesses_mm": curve or None}


def _moved(check: dict[str, Any]) -> bool:
    """Enough to be seen in the table."""
    if not check["changed"] or check["change_percent"] is None:
        return bool(check["changed"])
    other = any(check["before"][key] != check["after"][key] for key in ("status", "required"))
    return other or abs(check["change_percent"]) >= 0.05


class OpenCopy(DesignPage):
    def post(self, request: HttpRequest, **_: Any) -> HttpResponse:
        try:
            return redirect(scratch.open_copy(self.user, self.revision, **_edits(request)))
        except InputError as error:
            messages.error(request, f"That cannot be tried. {'; '.join(map(str, error.faults))}")
            return redirect(self.revision.url("advice"))


class CopyPage(DesignPage):
    @cached_property
    def copy(self) -> ScratchCopy:
        return access.get_scratch_copy(self.user, self.revision, self.kwargs["copy_id"])

    def outcome(self) -> dict[str, Any]:
        """For `scratch/_outcome.html`."""
        copy, outcome = self.copy, self.copy.outcome or {"checks": [], "warnings": []}
        checks = [
            check
            for check in outcome["checks"]
            if any(side and side["status"] != "not_applicable" for side in (check["before"], check["after"]))
        ]
        unmet = [check for check in checks if check["after"] and check["after"]["status"] in NOT_MET]
        rest = [check for check in checks if check not in unmet]
        return {
            "copy": copy,
            "revision": self.revision,
            "serious": [warning for warning in outcome["warnings"] if warning["level"] == "serious"],
            "groups": {
                "Not met": unmet,
                "Changed": [check for check in rest if _moved(check)],
                "Unchanged": [check for check in rest if not _moved(check)],
            },
            "inputs": [
                row | {"label": described(copy.data, row["key"], None).label}
                for row in changed_inputs(self.revision.data, copy.data)
            ],
        }

    def curve(self) -> dict[str, list[list[float]]]:
        return {
            name: [[row["relative_radius"], row["thickness_mm"]] for row in data["blade"].get("sections", ())]
            for name, data in (("before", self.revision.data), ("after", self.copy.data))
        }

    def fragment(self, **more: Any) -> HttpResponse:
        """For the page's script. Without `html`, it asks again."""
        pending = self.copy.run_status in ("queued", "running") and "complaints" not in more
        context = {} if pending else self.outcome() | more
        html = None if pending else render_to_string("scratch/_outcome.html", context, self.request)
        return JsonResponse({"html": html, "curve": self.curve(), "fields": more.get("fields", {})})


class Scratch(CopyPage):
    def get(self, request: HttpRequest, **_: Any) -> HttpResponse:
        return self._page(typed_from(self.user, self.copy.data), [])

    def post(self, request: HttpRequest, **_: Any) -> HttpResponse:
        """Takes the whole form, with any advice or curve on top of it."""
        typed, by_script = typed_in(request.POST), request.headers.get("Accept") == "application/json"
        entry = Entry(self.user, typed, self.copy.data)
        complaints = entry.complaints
        try:
            if entry.design:
                design = scratch.edited(self.user, entry.design.to_dict(), **_edits(request))
                scratch.change(self.copy, lambda data: design)
                if request.POST.get("action") == "keep":
                    draft = scratch.keep(self.copy)
                    return self.done(f"Revision {draft.number} is a new draft.", draft.get_absolute_url())
                if not by_script:
                    return redirect(self.copy)
                old, new = (typed_from(self.user, each.to_dict()) for each in (entry.design, design))
                fields = {name: new.get(name, "") for name in old | new if old.get(name) != new.get(name)}
                return self.fragment(fields=fields)
        except InputError as error:
            complaints = [Complaint("", "", str(fault)) for fault in error.faults]
        except Conflict as conflict:
            complaints = [Complaint("", "", str(conflict))]
        return self.fragment(complaints=complaints) if by_script else self._page(typed, complaints)

    def _page(self, typed: dict[str, str], complaints: list[Complaint]) -> HttpResponse:
        return self.show(
            "scratch/page.html",
            400 if complaints else 200,
            steps=Layout(typed, complaints).steps(),
            complaints=complaints,
            curve=self.curve(),
            library=usable(self.user).values_list("name", flat=True),
            **self.outcome(),
        )


class Outcome(CopyPage):
    def get(self, request: HttpRequest, **_: Any) -> HttpResponse:
        return self.fragment()


class DesignFile(CopyPage):
    def get(self, request: HttpRequest, **_: Any) -> HttpResponse:
        headers = {"Content-Disposition": 'attachment; filename="scratch-copy.json"'}
        return HttpResponse(write_json(self.copy.data), "application/json", headers=headers)


class ThrowAway(CopyPage):
    def post(self, request: HttpRequest, **_: Any) -> HttpResponse:
        scratch.throw_away(self.copy)
        return self.done("The scratch copy is thrown away.")


urlpatterns = [
    path(f"{REVISION}scratch/", OpenCopy.as_view(), name="open-scratch"),
    path(COPY, Scratch.as_view(), name="scratch"),
    path(f"{COPY}outcome/", Outcome.as_view(), name="scratch-outcome"),
    path(f"{COPY}design.json", DesignFile.as_view(), name="scratch-file"),
    path(f"{COPY}throw-away/", ThrowAway.as_view(), name="throw-away-scratch"),
]
