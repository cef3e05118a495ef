"""The tab of the panel method."""

from typing import Any

from django.contrib import messages
from django.core.files.uploadedfile import UploadedFile
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import path

from approval.reports import in_ice
from approval.views.analyses import shown_analysis
from approval.views.base import REVISION, FormPage
from approval.views.in_ice_form import InIceForm
from approval.workflow.analyses import start_analysis
from approval.workflow.analysis_kinds import IN_ICE
from calcs.errors import Fault, InputError
from calcs.readers.limits import WAKE_LIMITS
from calcs.readers.wake import WakeReading, read_wake

KIND = "hydrodynamics"


class Hydrodynamics(FormPage):
    """The page's form starts the unsteady method. A post without it starts the steady one."""

    template = "hydrodynamics/page.html"

    def make_form(self, *data: Any, **options: Any) -> InIceForm:
        self.unsteady = shown_analysis(self.user, self.revision, IN_ICE)
        last = self.unsteady["analysis"]
        self.form = InIceForm(*data, propeller=self.revision.data["propeller"], last=last and last.parameters)
        return self.form

    def context(self) -> dict[str, Any]:
        design, words = self.revision.data, {}
        if found := self.unsteady["result"]:
            words = {
                "facts": [*in_ice.facts(found), *in_ice.inflow(self.unsteady["analysis"].parameters)],
                "tables": in_ice.tables(found),
                "vapour_limits": in_ice.vapour_limits(found),
            }
        return {
            "shown": shown_analysis(self.user, self.revision, KIND),
            "in_ice": self.unsteady | words,
            "ducted": design["propeller"]["ducted"],
            "controllable": design["propeller"]["pitch_type"] == "controllable",
            "has_sections": "sections" in design["blade"],
        }

    def post(self, request: HttpRequest, **_: Any) -> HttpResponse:
        if "advance" in request.POST:
            return super().post(request)
        start_analysis(self.user, self.revision, KIND)
        return redirect(self.revision.url("hydrodynamics"))

    def act(self, **fields: Any) -> HttpResponse:
        reading = _wake_in(fields["wake"]) if fields["wake"] else WakeReading({}, [], [])
        parameters = self.form.parameters(reading.wake)
        try:
            start_analysis(self.user, self.revision, IN_ICE, parameters)
        except InputError as error:
            raise InputError(map(self.form.at_field, error.faults)) from None
        for warning in reading.warnings:
            messages.warning(self.request, warning)
        if reading.notes:
            messages.info(self.request, " ".join(reading.notes))
        # What is said of a file stands at the top of the page, and must not be scrolled past.
        return redirect(self.revision.url("hydrodynamics") + ("#main" if reading.notes else f"#{IN_ICE}"))


def _wake_in(file: "UploadedFile[bytes]") -> WakeReading:
    try:
        return read_wake(file.read(WAKE_LIMITS.file_bytes + 1), file.name or "wake")
    except InputError as error:
        raise InputError(
            Fault("wake", f"In {fault}" if fault.place else fault.message) for fault in error.faults
        ) from None


urlpatterns = [path(f"{REVISION}hydrodynamics/", Hydrodynamics.as_view(), name="hydrodynamics")]
