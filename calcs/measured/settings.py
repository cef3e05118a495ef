"""How a load record is to be read and analysed. The form, the API and the command line share these keys."""

from collections.abc import Iterator, Mapping
from functools import cache
from typing import Any, Literal, NamedTuple, TypeVar

from pydantic import ValidationError

from calcs.design.block import Block, Number, Text, entry, optional
from calcs.design.faults import faults_of, without_nulls
from calcs.errors import Fault, InputError
from calcs.readers.limits import MB, Limits

B = TypeVar("B", bound=Block)

Quantity = Literal["torque", "thrust", "blade_force"]

HUGE = 1e15
RECORD_LIMITS = Limits(file_bytes=1024 * MB, unpacked_bytes=100 * MB, rows=100_000_000, cells=1_000_000)
CHOICE_LABELS = {
    "torque": "Torque",
    "thrust": "Thrust",
    "blade_force": "Force on one blade",
    "series": "Time series",
    "peaks": "List of peaks",
    "none": "None: the record is the load on the propeller",
    "shaft_line": "This revision's shaft line",
    "oscillator": "A given frequency and damping",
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

    response: Literal["none", "shaft_line", "oscillator"] | None = optional(
        "Shaft dynamics", "The model of the vibrating shaft between the propeller and the gauge."
    )
    shaft: Text | None = optional(
        "Shaft with the gauge",
        "The shaft's name in the shaft line. The default is the shaft next to the propeller.",
        max_length=200,
    )
    frequency_hz: Number | None = optional("Natural frequency", ge=0.1, le=1e5)
    damping_percent: Number | None = optional("Damping", "In per cent of critical damping.", ge=0.1, le=100)
    bandwidth_hz: Number | None = optional(
        "Highest frequency to recover", "The default is as high as the noise allows.", ge=0.1, le=1e6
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
        if self.response == "oscillator" or self.frequency_hz or self.damping_percent:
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

    @property
    def deconvolved(self) -> bool:
        return self.response == "shaft_line" or self.frequency_hz is not None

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
