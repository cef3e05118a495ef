"""An azimuthing thruster's body, and the manufacturer's own results for it."""

from collections.abc import Iterator
from typing import Any, Literal

from calcs.design.block import Block, Flag, Number, entry, optional
from calcs.design.comparisons import Comparisons, Fits, Usual
from calcs.design.line_comparisons import (
    BLADE_ORDER,
    BODY_SHAPE,
    HALF_POWER,
    LEADING,
    OTHER_CASES,
    RESERVE,
    RULE_FORCE,
    TABULATED,
)
from calcs.design.materials import Material
from calcs.errors import Fault

CaseName = Literal[
    "T1a", "T1b", "T1c", "T2a", "T2b", "T3a", "T3b", "T4a", "T4b", "T5a", "T5b", "ice-sheet", "blade-failure"
]


def _size(title: str, description: str, *, compared: Comparisons) -> Any:
    return optional(title, description, compared=compared, ge=20, le=10_000)


def _area(title: str, description: str, *, compared: Comparisons) -> Any:
    return optional(
        title,
        f"{description} Count only what lies within the ridge's thickness.",
        compared=compared,
        ge=0.1,
        le=300,
    )


def _ship_speed(title: str) -> Any:
    return optional(
        title,
        "The ship's own design speed in ice. It replaces the value in the rule's table.",
        compared=TABULATED,
        ge=0.5,
        le=12,
    )


def _stress(title: str, description: str, *, compared: Comparisons) -> Any:
    return optional(title, description, compared=compared, ge=0.1, le=2500)


class ThrusterCase(Block):
    case: CaseName = entry(
        "Load case",
        "The name of the load case in the Finnish-Swedish rules, blade-failure, or ice-sheet for the "
        "sheet of ice that presses against the body under UR I3 Rev.2.",
    )
    force_kn: Number | None = optional(
        "Force applied",
        "The force used in the manufacturer's analysis. If the rule's force is greater, the stresses are "
        "scaled up. Under UR I3 Rev.2 it is the manufacturer's estimate of the ice load.",
        compared=RULE_FORCE,
        ge=1,
        le=200_000,
    )
    nominal_mpa: Number | None = _stress(
        "Nominal stress",
        "The body's greatest nominal von Mises stress.",
        compared=(OTHER_CASES, Usual(0.2, 1, ".local_mpa")),
    )
    local_mpa: Number | None = _stress(
        "Local stress",
        "The greatest stress at a stress concentration.",
        compared=(Fits("the nominal stress"), OTHER_CASES),
    )
    capacity_kn: Number | None = optional(
        "Capacity of the components",
        "The greatest force in this load case that the slewing bearing, the bolts and the steering gear "
        "take without damage.",
        compared=OTHER_CASES,
        ge=1,
        le=500_000,
    )

    def conflicts(self) -> Iterator[Fault]:
        if self.nominal_mpa and self.local_mpa and self.local_mpa < self.nominal_mpa:
            yield Fault("local_mpa", "cannot be below nominal_mpa")


class BodyMode(Block):
    direction: Literal["longitudinal", "transverse"] = entry(
        "Direction", "Give at least one mode in each direction."
    )
    frequency_hz: Number = entry(
        "Natural frequency",
        "Include the added mass of the water and the stiffness of the hull.",
        compared=BLADE_ORDER,
        ge=0.5,
        le=500,
    )
    stress_amplitude_mpa: Number | None = _stress(
        "Stress amplitude at resonance",
        "It is needed only if the blade order meets this mode at high power.",
        compared=RESERVE,
    )
    fatigue_strength_mpa: Number | None = _stress(
        "Fatigue strength there",
        "The amplitude that the same detail bears for the ship's life.",
        compared=Usual(0.05, 0.5, "thruster.material.tensile_mpa"),
    )


class Thruster(Block):
    arrangement: Literal["pushing", "pulling"] = entry(
        "Arrangement", "A pulling unit has its propeller in front.", compared=LEADING
    )
    location: Literal["aft-centre", "aft-wing", "bow"] = entry(
        "Location", "The place of the unit on the ship."
    )
    stern_first: Flag | None = optional(
        "Stern first", "True for a ship that goes stern first in ice.", compared=LEADING
    )
    end_cap_radius_mm: Number | None = _size(
        "End cap radius", "The radius of the sphere that best fits the end cap.", compared=BODY_SHAPE
    )
    hub_radius_mm: Number | None = _size(
        "Hub cap radius",
        "The radius of the sphere that best fits the hub cap. If left out, it is half the hub's diameter.",
        compared=BODY_SHAPE,
    )
    body_diameter_mm: Number | None = _size(
        "Body diameter",
        "The diameter of the pod or the gear housing.",
        compared=(Fits("around the propeller shaft"), Usual(0.15, 1, "propeller.diameter_m")),
    )
    nozzle_thickness_mm: Number | None = _size(
        "Nozzle thickness",
        "It is needed for a ducted unit.",
        compared=Usual(0.04, 0.25, "propeller.diameter_m"),
    )
    nozzle_length_mm: Number | None = _size(
        "Nozzle length", "It is needed for a ducted unit.", compared=Usual(0.25, 1, "propeller.diameter_m")
    )
    frontal_area_m2: Number | None = _area(
        "Frontal area", "The area seen along the propeller's axis.", compared=Fits("the body")
    )
    lateral_area_m2: Number | None = _area(
        "Lateral area", "The area seen from the side.", compared=(Fits("the body and the nozzle"), BODY_SHAPE)
    )
    dynamic_magnification: Number | None = optional(
        "Dynamic magnification",
        "The factor C_DMI for an impact. It replaces the value in the rule's table.",
        compared=TABULATED,
        ge=1,
        le=2,
    )
    impact_speed_m_per_s: Number | None = _ship_speed("Impact speed ahead")
    reversing_speed_m_per_s: Number | None = _ship_speed("Impact speed in reversing")
    transverse_speed_m_per_s: Number | None = _ship_speed("Transverse impact speed")
    ridge_speed_m_per_s: Number | None = _ship_speed("Longitudinal ridge speed")
    transverse_ridge_speed_m_per_s: Number | None = _ship_speed("Transverse ridge speed")
    half_power_speed_rpm: Number | None = optional(
        "Speed at half power",
        "The propeller's lowest speed at half power. If left out, it is calculated from the propeller law.",
        compared=HALF_POWER,
        ge=10,
        le=5000,
    )
    material: Material | None = optional("Body material", "The material of the weakest part of the body.")
    load_cases: tuple[ThrusterCase, ...] | None = optional(
        "Declared load cases", "The manufacturer's finite element results.", max_length=13
    )
    modes: tuple[BodyMode, ...] | None = optional(
        "Global modes", "The body's natural frequencies on the ship.", max_length=20
    )

    @property
    def thruster_first(self) -> bool:
        return self.location == "bow" or bool(self.stern_first)

    def conflicts(self) -> Iterator[Fault]:
        names = [row and row.case for row in self.load_cases or ()]
        for index, name in enumerate(names):
            if name and name in names[:index]:
                yield Fault(f"load_cases.{index}.case", f"{name} is given twice")


def beyond_the_hub(design: Block) -> Iterator[Fault]:
    """Contradictions between shaft line, fitting or thruster and the rest of the design."""
    yield from design.unless_less(
        "shaft_line.min_speed_rpm", "propeller.speed_rpm", 1.0001, "the speed at MCR"
    )
    yield from design.unless_less(
        "thruster.half_power_speed_rpm", "propeller.speed_rpm", 1.0001, "the speed at MCR"
    )
    for key in ("boss.diameter_mm", "bolts.pitch_circle_mm", "pins.pitch_circle_mm"):
        yield from design.unless_less(f"fitting.{key}", "propeller.hub_diameter_m", 1200, "1.2 hub diameters")
    if not (thruster := design.get("thruster")):
        return
    if design.get("installation.azimuthing") is False:
        yield Fault("thruster", "is for an azimuthing unit; remove this, or correct installation.azimuthing")
    leads = thruster.arrangement == "pulling" or thruster.thruster_first
    if leads and design.get("installation.position") in ("centre", "wing"):
        yield Fault("installation.position", "must be pulling for a pulling, bow or stern-first thruster")
    if design.get("propeller.ducted") is False:
        for key in filter(thruster.get, ("nozzle_thickness_mm", "nozzle_length_mm")):
            yield Fault(f"thruster.{key}", "an open propeller has no nozzle; or correct propeller.ducted")
