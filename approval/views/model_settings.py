"""What the page of a held upload shows of its 3D model, and the form that corrects it."""

from typing import Any

from django import forms
from django.http import HttpRequest

from approval.models import HeldUpload
from approval.workflow import model_uploads
from approval.workflow.uploads import UNMEASURED
from calcs.cad.settings import HANDS, SETTING_HELP, UNITS_MM
from calcs.errors import Fault, InputError

_CHOICES = {"model_unit": tuple(UNITS_MM), "model_hand": HANDS}


class ModelSettingsForm(forms.Form):
    """It only shows the fields. `ModelSettings` reads them, for pages, API and command line alike."""

    def __init__(self, values: dict[str, Any]) -> None:
        super().__init__(initial=values)
        for key, (label, text) in SETTING_HELP.items():
            options = [("", "As found"), *((each, each) for each in _CHOICES.get(key, ()))]
            widget = forms.Select(choices=options) if key in _CHOICES else None
            self.fields[key] = forms.CharField(
                label=label, help_text=text, required=False, max_length=100, widget=widget
            )


def model_context(request: HttpRequest, held: HeldUpload) -> dict[str, Any]:
    if not model_uploads.has_model(held):
        return {}
    unmeasured = held.reading.get(UNMEASURED) or {}
    faults = [Fault(**fault) for fault in unmeasured.get("faults", ())]
    typed = request.POST.dict() if request.POST.get("action") == "model" else {}
    return {
        "model_form": ModelSettingsForm(held.options | typed),
        "model_job": model_uploads.job_of(held) if held.reading.get(UNMEASURED) == {} else None,
        "unmeasured": UNMEASURED in held.reading,
        "question": unmeasured.get("question"),
        "model_error": InputError(faults) if faults else None,
    }
