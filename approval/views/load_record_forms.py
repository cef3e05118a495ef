"""The forms of load records. Their fields are made from the settings that the analysis itself checks."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from django import forms

from calcs.design.block import unit_of
from calcs.measured.settings import (
    CHOICE_LABELS,
    RECORD_LIMITS,
    IceConditions,
    RecordSettings,
    Setting,
    settings_of,
)
from calcs.readers.limits import MB

# Each group runs from its first key to the next group's.
GROUPS = {
    "column": "Reading the file",
    "open_water": "Open water and events",
    "contact_from_deg": "One blade, azimuth angle and depth of cut",
    "response": "From the shaft to the propeller",
    "propeller_mass_kg": "Axial model of the shaft line",
    "fit": "Extremes",
    "model_diameter_m": "Model test",
    "ice_thickness_m": "Conditions for the Unified Load Model",
}


@dataclass(frozen=True)
class Group:
    title: str
    fields: list[forms.BoundField]

    @property
    def in_use(self) -> bool:
        return any(field.errors or field.value() not in (None, "") for field in self.fields)


def _field(setting: Setting) -> forms.Field:
    unit = unit_of(setting.key)
    label = f"{setting.title} ({unit})" if unit else setting.title
    options: dict[str, Any] = {"label": label, "help_text": setting.description, "required": False}
    if setting.choices:
        first = CHOICE_LABELS.get(setting.default, "Not stated")
        others = [(choice, CHOICE_LABELS[choice]) for choice in setting.choices if choice != setting.default]
        return forms.ChoiceField(choices=[("", first), *others], **options)
    if not setting.is_number:
        return forms.CharField(**options)
    shown = {} if setting.default is None else {"placeholder": f"{setting.default:g}"}
    return forms.FloatField(widget=forms.NumberInput(shown), **options)


class ConditionsForm(forms.Form):
    """An empty field stands for the setting's default."""

    block: type[IceConditions] = IceConditions

    def __init__(self, *data: Any, **options: Any) -> None:
        super().__init__(*data, **options)
        self.fields.update({setting.key: _field(setting) for setting in settings_of(self.block)})

    def clean(self) -> dict[str, Any]:
        return {key: value for key, value in self.cleaned_data.items() if value not in (None, "")}


class SettingsForm(ConditionsForm):
    block = RecordSettings

    def groups(self) -> Iterator[Group]:
        members: dict[str, list[forms.BoundField]] = {}
        first = ""
        for key in self.block.model_fields:
            first = key if key in GROUPS else first
            members.setdefault(first, []).append(self[key])
        return (Group(title, members[key]) for key, title in GROUPS.items())


class RecordForm(SettingsForm):
    file = forms.FileField(
        help_text=f"A time series or a list of peaks, as CSV, text, xlsx or TDMS, up to "
        f"{RECORD_LIMITS.file_bytes // MB:,} MB. Put units in the headings: Time (s), Shaft torque (kNm)."
    )
    title = forms.CharField(
        max_length=200, required=False, help_text="For example, the ship, the place and the date."
    )
    simulated = forms.BooleanField(label="This record is simulated, not measured", required=False)
