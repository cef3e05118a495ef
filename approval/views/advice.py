"""The tab that says what would pass."""

from typing import Any

from django import forms
from django.core.exceptions import BadRequest
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import path

from approval import access
from approval.models import Revision, Role
from approval.views.analyses import shown_analysis
from approval.views.base import REVISION, DesignPage, FormPage
from approval.workflow.advice import adopt_advice
from approval.workflow.analyses import start_analysis
from approval.workflow.analysis_kinds import DECISIVE_INPUTS
from calcs.design.names import BALTIC_CLASSES, EDITION_IDS, POLAR_CLASSES
from calcs.editions import EDITIONS
from calcs.errors import InputError


class SizingForm(forms.Form):
    safety_factor = forms.FloatField(
        label="Static safety factor", min_value=1, max_value=6, widget=forms.NumberInput({"step": "any"})
    )
    rules = forms.ChoiceField(choices=[(name, name) for name in EDITION_IDS])
    ice_class = forms.ChoiceField(choices=[(name, name) for name in BALTIC_CLASSES + POLAR_CLASSES])


def _url(revision: Revision, kind: str) -> str:
    return revision.url("revision" if kind == DECISIVE_INPUTS else "advice") + f"#{kind}"


class Advice(FormPage):
    """The page's own form starts a thickness optimisation."""

    form_class = SizingForm
    template = "advice/page.html"

    def make_form(self, *data: Any, **options: Any) -> forms.Form:
        revision = self.revision
        last = shown_analysis(self.user, revision, "thickness")["analysis"]
        own = {"rules": revision.rules, "ice_class": revision.ice_class}
        least = EDITIONS[revision.rules].factors.blade.value
        options["initial"] = {"safety_factor": least, **own, **(last.parameters if last else {})}
        return SizingForm(*data, **options)

    def context(self) -> dict[str, Any]:
        kinds = ("required-dimensions", "class-matrix", "section-stresses", "thickness")
        shown = {kind.replace("-", "_"): shown_analysis(self.user, self.revision, kind) for kind in kinds}
        copies = access.scratch_copies(self.user, self.revision).defer("data", "outcome")
        return shown | {"has_sections": "sections" in self.revision.data["blade"], "copies": copies}

    def act(self, **fields: Any) -> HttpResponse:
        # A class that the edition lacks is refused here, and not later by the worker.
        if fields["ice_class"] not in (classes := EDITIONS[fields["rules"]].classes):
            raise InputError.at("ice_class", f"{fields['rules']} has only {', '.join(classes)}.")
        start_analysis(self.user, self.revision, "thickness", fields)
        return redirect(_url(self.revision, "thickness"))


class StartAdvice(DesignPage):
    def post(self, request: HttpRequest, **_: Any) -> HttpResponse:
        kind = request.POST.get("kind", "")
        try:
            start_analysis(self.user, self.revision, kind)
        except InputError as error:
            raise BadRequest(str(error)) from None
        return redirect(_url(self.revision, kind))


class AdoptAdvice(DesignPage):
    role = Role.MANUFACTURER

    def post(self, request: HttpRequest, analysis_id: int, **_: Any) -> HttpResponse:
        revision = adopt_advice(self.user, access.get_analysis(self.user, self.revision, analysis_id))
        return self.done(
            f"Revision {revision.number} is a draft with the advised changes.", revision.get_absolute_url()
        )


urlpatterns = [
    path(f"{REVISION}what-would-pass/", Advice.as_view(), name="advice"),
    path(f"{REVISION}what-would-pass/start/", StartAdvice.as_view(), name="start-advice"),
    path(f"{REVISION}analyses/<int:analysis_id>/revision/", AdoptAdvice.as_view(), name="adopt-sized-blade"),
]
