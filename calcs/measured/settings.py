"""How a load record is to be read and analysed. The form, the API and the command line share these keys."""

import re
from collections.abc import Iterator, Mapping
from functools import cache
from typing import Any, Literal, NamedTuple, TypeVar

from pydantic import ValidationError

from calcs.design.block import Block, Number, Text, entry, optional
from calcs.design.faults import faults_of, without_nulls
from calcs.errors import Fault, InputError
from calcs.readers.limits import MB, Limits

B = TypeVar("B", bound=Block)

Quantity = Literal["torque", "thrust", "blade_force", "blade_moment", "in_plane_moment", "spindle_torque"]

HUGE = 1e15
AXIAL_KEYS = (
    "propeller_mass_kg",
    "shaft_mass_kg",
    "shaft_stiffness_kn_per_mm",
    "bearing_stiffness_kn_per_mm",
)
GROUP_KEYS = {"azimuth": "azimuth_limits", "depth_of_cut": "depth_of_cut_limits"}
_LIMIT = r"[-+]?[0-9]{1,6}(?:\.[0-9]+)?"
RECORD_LIMITS = Limits(file_bytes=1024 * MB, unpacked_bytes=100 * MB, rows=100_000_000, cells=1_000_000)
CHOICE_LABELS = {
    "torque": "Torque",
    "thrust": "Thrust",
    "blade_force": "Force on one blade",
    "blade_moment": "Bending moment of one blade, out of plane",
    "in_plane_moment": "Bending moment of one blade, in plane",
    "spindle_torque": "Spindle torque of one blade",
    "series": "Time series",
    "peaks": "List of peaks",
    "none": "None: the record is the load on the propeller",
    "shaft_line": "This revision's shaft line",
    "oscillator": "A given frequency and damping",
    "axial": "An axial model of the shaft line, for thrust",
    "decay": "The frequency and damping of the record's free decay",
    "given": "The design or these settings",
    "record": "The record's free decay",
    "weibull": "Weibull",
    "gumbel": "Gumbel tail",
    "ml": "Maximum likelihood",
    "plot": "Probability plot",
}


class IceConditions(Block):
    """What the Unified Load Model is worked out for. The defaults are those of Browne et al., 5.2 to 5.5."""

    ice_thickness_m: Number | None = optional(
        "Ice thickness", "The default is the design ice thickness of the ice class.", ge=0.05, le=20
    )
    ice_strength_mpa: Number = entry(
        "Ice strength", "The compressive strength, from 1 to 9 MPa.", default=3.0, ge=1, le=9
    )
    attack_angle_deg: Number = entry("Angle of attack", "The angle at 0.7R.", default=2.5, ge=-10, le=30)
    advance_ratio: Number = entry(
        "Advance ratio J", "It is used only for the torques.", default=0.23, ge=0, le=1.2
    )
    speed_rpm: Number | None = optional(
        "Speed of rotation", "The speed at full scale. The default is the design's speed.", ge=5, le=5000
    )


class RecordSettings(IceConditions):
    """The conditions are those of the trial, or of the ship that a model stands for."""

    column: Text | None = optional(
        "Load column",
        "The column's name or number. Give it only if several columns could hold the load.",
        max_length=200,
    )
    quantity: Quantity | None = optional(
        "Quantity", "Give it only if the column's name does not show the quantity."
    )
    unit: Text | None = optional(
        "Unit", "Give a unit, such as kNm or N, if the file states none.", max_length=30
    )
    kind: Literal["series", "peaks"] | None = optional(
        "Kind of record", "A time series, or a list with one peak for each event."
    )
    sample_rate_hz: Number | None = optional(
        "Sample rate", "Give it for a time series that has no time column.", ge=0.01, le=1e6
    )
    duration_hours: Number | None = optional(
        "Hours in ice",
        "The operating time that the record represents. Give it if the record's times do not show it.",
        ge=1e-6,
        le=1e7,
    )

    open_water: Number | None = optional(
        "Open-water load",
        "Give it in the record's unit. By default it is taken from a column of that name, or from the "
        "parts of a time series that have no ice loads.",
        ge=-HUGE,
        le=HUGE,
    )
    threshold: Number | None = optional(
        "Event threshold",
        "The ice load that an event must exceed, in the record's unit. The default is just above the noise.",
        ge=0,
        le=HUGE,
    )
    separation_s: Number = entry(
        "Least separation",
        "Peaks that are closer together than this time, in seconds, count as one event.",
        default=1.0,
        ge=1e-6,
        le=3600,
    )

    impact_s: Number = entry(
        "Longest impact",
        "An event that is shorter than this time, in seconds at full scale, is an impact.",
        default=2.0,
        ge=0,
        le=3600,
    )
    blockage_ripple_percent: Number = entry(
        "Greatest ripple of a blockage",
        "A longer event is a blockage if its load varies by less than this within a revolution, and by less "
        "than a quarter of this at any one frequency of the blades. Otherwise it is milling.",
        default=10.0,
        ge=0,
        le=100,
    )

    contact_from_deg: Number | None = optional(
        "Blade angle where contact begins",
        "Give both angles to count each pass of the blade as one event. The file needs a column for the "
        "blade angle.",
        ge=-360,
        le=360,
    )
    contact_to_deg: Number | None = optional(
        "Blade angle where contact ends",
        "Contact runs upward from the first angle to this one.",
        ge=-360,
        le=360,
    )
    gauge_radius_percent: Number | None = optional(
        "Radius of the bending moment",
        "Where a blade's bending moment was measured, in per cent of the propeller's radius. The default is "
        "the root section.",
        ge=0,
        le=70,
    )
    azimuth_limits: Text | None = optional(
        "Limits between azimuth groups",
        "Angles in degrees, with spaces between them, such as 75 135. By default the groups are found from "
        "the file.",
        max_length=200,
    )
    depth_of_cut_limits: Text | None = optional(
        "Limits between depths of cut",
        "Depths in the unit of their column, with spaces between them.",
        max_length=200,
    )

    response: Literal["none", "shaft_line", "oscillator", "axial", "decay"] | None = optional(
        "Shaft dynamics", "The model of the vibrating shaft between the propeller and the gauge."
    )
    shaft: Text | None = optional(
        "Shaft with the gauge",
        "The shaft's name in the shaft line. The default is the shaft next to the propeller.",
        max_length=200,
    )
    frequency_hz: Number | None = optional("Natural frequency", ge=0.1, le=1e5)
    damping_percent: Number | None = optional("Damping", "In per cent of critical damping.", ge=0.1, le=100)
    damping_from: Literal["given", "record"] = entry(
        "Source of the damping", "For a model of the shaft line.", default="given"
    )
    decay_start_s: Number | None = optional(
        "Start of the free decay",
        "The time in the record, in seconds, from which a free decay is looked for. By default the whole "
        "record is searched.",
        ge=-HUGE,
        le=HUGE,
    )
    decay_end_s: Number | None = optional(
        "End of the free decay",
        "The time in the record, in seconds, at which the search ends.",
        ge=-HUGE,
        le=HUGE,
    )
    bandwidth_hz: Number | None = optional(
        "Highest frequency to recover", "The default is as high as the noise allows.", ge=0.1, le=1e6
    )

    propeller_mass_kg: Number | None = optional(
        "Mass of the propeller",
        "In air, with the hub. Iceprop adds the water that moves with it.",
        ge=0.01,
        le=5e5,
    )
    shaft_mass_kg: Number | None = optional(
        "Mass of the shafts", "From the propeller to the thrust bearing.", ge=0.01, le=1e6
    )
    shaft_stiffness_kn_per_mm: Number | None = optional(
        "Axial stiffness of the shafts", "From the propeller to the thrust bearing.", ge=0.1, le=2e5
    )
    bearing_stiffness_kn_per_mm: Number | None = optional(
        "Stiffness of the thrust bearing", "With its housing and foundation.", ge=0.1, le=2e5
    )
    bearing_mass_kg: Number = entry(
        "Mass at the thrust bearing",
        "What moves with the thrust collar, such as a gear wheel or a rotor.",
        default=0.0,
        ge=0,
        le=1e6,
    )
    gauge_position_percent: Number = entry(
        "Position of the gauge",
        "Along the shafts: 0 at the propeller, and 100 at the thrust bearing.",
        default=50.0,
        ge=0,
        le=100,
    )

    fit: Literal["weibull", "gumbel"] = entry("Distribution", default="weibull")
    method: Literal["ml", "plot"] = entry("Method", default="ml")
    cutoff: Number | None = optional(
        "Cut-off",
        "Only loads above this value, in the record's unit, are fitted. By default, a Weibull fit "
        "estimates the cut-off, and a Gumbel fit uses the highest quarter of the loads.",
        ge=0,
        le=HUGE,
    )
    life_hours: Number = entry(
        "Ship's life in ice",
        "In hours. The default is 25 years with 1,000 hours each.",
        default=25_000.0,
        ge=1,
        le=1e6,
    )

    model_diameter_m: Number | None = optional(
        "Model diameter", "Give it only if the record is from a model test.", ge=0.02, le=15
    )
    model_speed_rpm: Number | None = optional(
        "Model speed of rotation",
        "A model test needs it, unless the record has it as a column.",
        ge=1,
        le=20_000,
    )
    model_water_density: Number = entry("Basin water density", "kg/m³.", default=1000.0, ge=900, le=1300)

    def conflicts(self) -> Iterator[Fault]:
        yield from self._axial_conflicts()
        yield from self._decay_conflicts()
        yield from self._event_conflicts()
        damps_a_mode = self.damping_percent and self.response != "axial"
        if self.response == "oscillator" or self.frequency_hz or damps_a_mode:
            if self.response not in (None, "oscillator"):
                yield Fault("response", "must be oscillator when a frequency or a damping is given")
            else:
                for key in ("frequency_hz", "damping_percent"):
                    if self.get(key) is None:
                        yield Fault(key, "an oscillator needs both its frequency and its damping")
        if self.shaft and self.response != "shaft_line":
            yield Fault("shaft", "applies only if the shaft dynamics are taken from the shaft line")
        if self.bandwidth_hz and not self.deconvolved:
            yield Fault("bandwidth_hz", "applies only if the effect of shaft dynamics is removed")
        if self.model_diameter_m is None and self.model_speed_rpm:
            yield Fault("model_diameter_m", "is needed to scale a model test")
        if self.model_diameter_m and self.response == "shaft_line":
            yield Fault(
                "response",
                "the ship's shaft line does not apply to a model test; give the model's frequency and "
                "damping",
            )
        if self.kind == "peaks" and self.sample_rate_hz:
            yield Fault("sample_rate_hz", "a list of peaks has no sample rate")

    def _axial_conflicts(self) -> Iterator[Fault]:
        if self.response != "axial":
            for key in filter(
                self.to_dict().__contains__, (*AXIAL_KEYS, "bearing_mass_kg", "gauge_position_percent")
            ):
                yield Fault(key, "applies only if the shaft dynamics are those of the axial model")
            return
        yield from (Fault(key, "the axial model needs this") for key in AXIAL_KEYS if self.get(key) is None)
        if (self.damping_percent is None) == (self.damping_from == "given"):
            yield Fault("damping_percent", "either give the damping, or take it from the record's free decay")

    def _decay_conflicts(self) -> Iterator[Fault]:
        if self.damping_from == "record" and self.response not in ("shaft_line", "axial", "decay"):
            yield Fault("damping_from", "applies only to a model of the shaft line")
        for key in ("decay_start_s", "decay_end_s"):
            if self.get(key) is not None and not self.uses_decay:
                yield Fault(key, "applies only if the record's free decay is used")
        if (
            self.decay_start_s is not None
            and self.decay_end_s is not None
            and self.decay_end_s <= self.decay_start_s
        ):
            yield Fault("decay_end_s", "must be later than the start of the free decay")

    def _event_conflicts(self) -> Iterator[Fault]:
        if (self.contact_from_deg is None) != (self.contact_to_deg is None):
            missing = "contact_from_deg" if self.contact_from_deg is None else "contact_to_deg"
            yield Fault(missing, "events by blade angle need both angles")
        elif self.contact and (self.contact[1] - self.contact[0]) % 360 == 0:
            yield Fault(
                "contact_to_deg", "the contact must cover a part of a turn, and not none or all of it"
            )
        for key in GROUP_KEYS.values():
            if self.get(key) and not re.fullmatch(rf"{_LIMIT}(?:,? +{_LIMIT})*", self.get(key).strip()):
                yield Fault(
                    key, "must be numbers with spaces between them and a decimal point, such as 12.5 25"
                )

    @property
    def deconvolved(self) -> bool:
        return self.response not in (None, "none") or self.frequency_hz is not None

    @property
    def uses_decay(self) -> bool:
        return self.response == "decay" or self.damping_from == "record"

    @property
    def contact(self) -> tuple[float, float] | None:
        """The blade angles between which events are counted, if they are counted by angle."""
        if self.contact_from_deg is None or self.contact_to_deg is None:
            return None
        return self.contact_from_deg, self.contact_to_deg

    @property
    def group_limits(self) -> dict[str, list[float]]:
        """For each condition by which events are grouped."""
        return {
            role: sorted(set(map(float, re.findall(_LIMIT, self.get(key) or ""))))
            for role, key in GROUP_KEYS.items()
        }

    def to_dict(self) -> dict[str, Any]:
        """Only what differs from the defaults."""
        return self.model_dump(mode="json", exclude_defaults=True)


class Setting(NamedTuple):
    """One key, as a form or a schema shows it."""

    key: str
    title: str
    description: str
    default: Any
    choices: list[str]
    is_number: bool
    limits: dict[str, float]  # in the words of JSON Schema


def settings_of(block: type[Block]) -> Iterator[Setting]:
    for key, schema in _schema(block).items():
        kind = schema.get("anyOf", [schema])[0]
        words = (schema["title"], schema.get("description", ""))
        limits = {word: kind[word] for word in ("minimum", "maximum", "maxLength") if word in kind}
        yield Setting(key, *words, schema["default"], kind.get("enum", []), kind["type"] == "number", limits)


@cache
def _schema(block: type[Block]) -> dict[str, Any]:
    return block.model_json_schema()["properties"]


def parse_block(block: type[B], data: Mapping[str, Any]) -> B:
    """Raises `InputError` with every fault."""
    data, faults = without_nulls(data)
    try:
        parsed = block.model_validate(data)
    except ValidationError as error:
        raise InputError([*faults, *faults_of(error, block)]) from None
    if faults := [*faults, *parsed.conflicts()]:
        raise InputError(faults)
    return parsed
