"""The form of the unsteady panel method. Its fields are named like the request's keys, with their dots."""

import re
from collections.abc import Iterator, Mapping
from typing import Any

from django import forms

from calcs.errors import Fault
from calcs.readers.limits import WAKE_LIMITS
from calcs.readers.numbers import UnreadableError, parse_number

GAPS_OF_DIAMETER = (0.01, 0.03, 0.1, 0.3)
ADVANCE_OF_PITCH_RATIO = 0.5

_FOLDS = {
    "The ice block": {
        "block.length_m": ("Length, m", "Along the shaft. By default 3 ice thicknesses."),
        "block.width_m": ("Width, m", "Across the blade's radius. By default the class's ice thickness."),
        "block.height_m": ("Height, m", "Along the blade's radius. By default 2 ice thicknesses."),
        "block.angle_deg": ("Direction, °", "From the top, in the direction of rotation."),
        "block.distance_m": (
            "Distance, m",
            "From the axis to its inner side. By default it clears the hub.",
        ),
        "block.offset_m": (
            "Sideways offset, m",
            "In the direction of rotation. By default it shields one blade.",
        ),
    },
    "Oblique inflow, wake field and time step": {
        "oblique_deg": ("Angle of the inflow, °", "Between the inflow and the shaft."),
        "oblique_towards_deg": (
            "Direction of the cross flow, °",
            "At 0 the water flows upward across the disc.",
        ),
        "step_deg": ("Time step, °", "The greatest angle through which the blades turn in one step."),
    },
}
_OF_WAKE = ("wake", "keep_wake")


def _number(label: str, help_text: str, required: bool = False) -> forms.FloatField:
    widget = forms.NumberInput({"step": "any"})
    return forms.FloatField(label=label, help_text=help_text, required=required, widget=widget)


class Gaps(forms.CharField):
    def clean(self, value: Any) -> list[float]:
        text = super().clean(value)
        if re.search(r"\d,\d", text):
            raise forms.ValidationError("Put a space before each gap, and write decimals with a point.")
        try:
            return [parse_number(word, ".") for word in re.findall(r"[^\s,;]+", text)]
        except UnreadableError as error:
            raise forms.ValidationError(str(error)) from None


class InIceForm(forms.Form):
    """It starts from the `last` parameters that were asked for, or else from the propeller's size."""

    advance = _number("Advance ratio J", "With a wake field, that of the ship's speed.", required=True)
    gaps_mm = Gaps(
        label="Gaps, mm",
        help_text="One or several, between the ice and the blades. Without a gap there is no ice.",
        required=False,
        max_length=200,
    )
    wake = forms.FileField(
        label="Wake field",
        help_text="A table or workbook with the columns r/R, angle and Vx/V, and optionally Vt/V and Vr/V.",
        required=False,
        widget=forms.FileInput({"data-largest": WAKE_LIMITS.file_bytes}),
    )

    def __init__(
        self, *data: Any, propeller: Mapping[str, Any], last: Mapping[str, Any] | None, **options: Any
    ) -> None:
        start = dict(last or _suggested(propeller))
        self.last_wake = start.pop("wake", None)
        start |= {f"block.{key}": value for key, value in start.pop("block", {}).items()}
        gaps = ", ".join(f"{gap:.10g}" for gap in start.pop("gaps_mm"))
        options["initial"] = {key: f"{value:.10g}" for key, value in start.items()} | {"gaps_mm": gaps}
        super().__init__(*data, **options)
        for fold in _FOLDS.values():
            self.fields |= {key: _number(*words) for key, words in fold.items()}
        if self.last_wake:
            label = "Without a new file, keep the wake field of the last calculation"
            self.fields["keep_wake"] = forms.BooleanField(label=label, required=False, initial=True)

    def folds(self) -> Iterator[dict[str, Any]]:
        if self.errors and "wake" in self.files and "wake" not in self.errors:
            self.add_error(
                "wake", "Choose the file again. A browser does not keep it when a form is refused."
            )
        for title, keys in _FOLDS.items():
            numbers = [self[key] for key in keys]
            files = [self[key] for key in _OF_WAKE if key in self.fields and "step_deg" in keys]
            is_open = any(field.errors for field in (*numbers, *files))
            yield {"title": title, "numbers": numbers, "files": files, "open": is_open}

    def parameters(self, wake: Mapping[str, Any] | None) -> dict[str, Any]:
        """The request, with the `wake` that was read from the file."""
        given = {key: value for key, value in self.cleaned_data.items() if value is not None}
        block = {key.removeprefix("block."): given.pop(key) for key in list(given) if "." in key}
        kept = self.last_wake if given.pop("keep_wake", False) else None
        return given | {"block": block or None, "wake": wake or kept}

    def at_field(self, fault: Fault) -> Fault:
        key = fault.place.partition("[")[0]
        if key.startswith("wake."):
            return Fault("wake", str(fault).removeprefix("wake."))
        return Fault(key, fault.message) if key in self.fields else fault


def _suggested(propeller: Mapping[str, Any]) -> dict[str, Any]:
    diameter_m, pitch_m = propeller["diameter_m"], propeller.get("pitch_07_m")
    gaps = {"gaps_mm": [float(f"{1000 * share * diameter_m:.2g}") for share in GAPS_OF_DIAMETER]}
    return gaps | ({"advance": round(ADVANCE_OF_PITCH_RATIO * pitch_m / diameter_m, 2)} if pitch_m else {})
