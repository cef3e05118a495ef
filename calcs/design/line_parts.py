"""The parts that sit on the shafts of a shaft line: gears, flanges, other connections and bearings."""

from collections.abc import Iterator
from typing import Any, Literal

from calcs.design.block import Block, Count, Flag, Number, Text, entry, optional
from calcs.design.comparisons import NotCompared, Usual
from calcs.design.hub import _crowding, _length
from calcs.design.line_comparisons import BESIDE_THE_SHAFT, DRY_FIT, ON_THE_CIRCLE, RESERVE, THRUST_PATH
from calcs.design.materials import Material, Notch
from calcs.errors import Fault


def _name(description: str) -> Any:
    return entry("Name", description, min_length=1, max_length=100)


def _rated_torque() -> Any:
    return optional(
        "Rated peak torque",
        "The greatest torque that the part bears without yielding or damage. A coupling must not reach a "
        "twist limit, and a clutch must not slip.",
        compared=RESERVE,
        gt=0,
        le=200_000,
    )


def _rated_amplitude() -> Any:
    return optional(
        "Rated torque amplitude",
        "The greatest amplitude in a lifetime's spectrum of ice loads that the part bears without fatigue"
        " failure.",
        compared=RESERVE,
        gt=0,
        le=200_000,
    )


def _torque(title: str, description: str) -> Any:
    return optional(title, description, compared=RESERVE, gt=0, le=200_000)


def _factor(title: str, description: str) -> Any:
    return optional(title, description, compared=RESERVE, ge=0.1, le=50)


def _flange_thickness() -> Any:
    return _length(
        "Flange thickness",
        "The thickness at the bolt circle, less any recess for the bolts.",
        compared=BESIDE_THE_SHAFT,
    )


def _fillet_radius() -> Any:
    return optional(
        "Fillet radius",
        "The radius between the flange and its shaft.",
        compared=BESIDE_THE_SHAFT,
        ge=0.5,
        le=2000,
    )


def _glycerine() -> Any:
    return optional(
        "Mounted with glycerine",
        "True for wet mounting with glycerine. If left out, it is false.",
        compared=DRY_FIT,
    )


def _carries_thrust() -> Any:
    return optional(
        "Carries the thrust",
        "False forward of the thrust bearing. If left out, a part that turns with the propeller is taken "
        "to carry the thrust.",
        compared=THRUST_PATH,
    )


class PermissibleTorques(Block):
    """What the maker of a flexible coupling permits."""

    repeated_knm: Number | None = _torque(
        "Permissible repeated torque", "The peak torque T_Kmax1 that is permitted 50,000 times."
    )
    range_knm: Number | None = _torque(
        "Permissible torque range",
        "The range ΔT_Kmax, from the lowest torque to the highest, that is permitted 50,000 times.",
    )
    vibratory_knm: Number | None = _torque(
        "Permissible vibratory torque", "The amplitude T_KV that is permitted a million times."
    )


class GearCalculation(Block):
    peak_torque_knm: Number | None = _torque(
        "Peak torque in the calculation", "The peak torque that the factors were worked out for."
    )
    amplitude_knm: Number | None = _torque(
        "Torque amplitude in the calculation",
        "The greatest amplitude in the spectrum of ice loads that the factors were worked out for.",
    )
    tooth_root: Number | None = _factor(
        "Safety factor of the tooth root", "The lowest of all the wheels, by accumulated fatigue."
    )
    pitting: Number | None = _factor(
        "Safety factor against pitting", "The lowest of all the wheels, on contact stress."
    )
    scuffing: Number | None = _factor(
        "Safety factor against scuffing",
        "By the flash temperature at the peak torque, with the oil one FZG stage below its specification.",
    )


class Gear(Block):
    name: Text = _name("The name that the report will use.")
    shaft: Text = entry("Shaft", "The shaft whose torque and speed the ratings refer to.", max_length=100)
    rated_torque_knm: Number | None = _rated_torque()
    rated_amplitude_knm: Number | None = _rated_amplitude()
    calculation: GearCalculation | None = optional(
        "Gear maker's calculation", "UR I3 Rev.2 judges a gear by it, and then needs no ratings."
    )


class FlangePins(Block):
    count: Count | None = optional(
        "Number of pins",
        "The number of pins in the shaft's flange.",
        compared=(ON_THE_CIRCLE, Usual(None, 12)),
        ge=1,
        le=48,
    )
    pitch_circle_mm: Number | None = _length(
        "Pin circle diameter",
        "The circle passes through the centres of the pins.",
        compared=(ON_THE_CIRCLE, BESIDE_THE_SHAFT),
    )
    diameter_mm: Number | None = _length(
        "Pin diameter",
        "The diameter at the joint face.",
        compared=(ON_THE_CIRCLE, Usual(0.005, 0.3, ".pitch_circle_mm")),
    )
    notch: Notch | None = optional("Notch", "The notch at the joint face, for the fatigue of the pins.")
    material: Material | None = optional("Pin material", "The material of the flange's pins.")

    def conflicts(self) -> Iterator[Fault]:
        return _crowding(self, "diameter_mm", "pins")


class Flange(Block):
    """A flange coupling whose fitted bolts, or pins, carry the torque in shear."""

    name: Text = _name("The name that the report will use.")
    shaft: Text = entry("Shaft", "The shaft whose torque the flange carries.", max_length=100)
    count: Count | None = optional(
        "Number of bolts",
        "Count only the fitted bolts, unless the flange has pins.",
        compared=ON_THE_CIRCLE,
        ge=3,
        le=96,
    )
    pitch_circle_mm: Number | None = _length(
        "Bolt circle diameter",
        "The circle passes through the centres of the bolts.",
        compared=(ON_THE_CIRCLE, BESIDE_THE_SHAFT),
    )
    diameter_mm: Number | None = _length(
        "Bolt diameter",
        "The diameter at the joint face. With pins, give the smallest diameter of the bolt.",
        compared=(ON_THE_CIRCLE, Usual(0.005, 0.2, ".pitch_circle_mm")),
    )
    notch: Notch | None = optional("Notch", "The notch at the joint face, loaded in shear.")
    material: Material | None = optional("Bolt material", "The material of the flange's bolts.")
    pins: FlangePins | None = optional("Flange pins", "If there are pins, they alone carry the torque.")
    thickness_mm: Number | None = _flange_thickness()
    fillet_radius_mm: Number | None = _fillet_radius()
    carries_thrust: Flag | None = _carries_thrust()

    def conflicts(self) -> Iterator[Fault]:
        return _crowding(self, "diameter_mm", "bolts")


_OF_A_FIT = ("diameter_mm", "length_mm", "pressure_mpa", "glycerine", "hub_stress_mpa", "material")


class Connection(Block):
    """A joint between two shafts, or between a shaft and a gear wheel, that is not a flange."""

    name: Text = _name("The name that the report will use.")
    shaft: Text = entry("Shaft", "The shaft whose torque the connection carries.", max_length=100)
    kind: Literal["shrink-fit", "gear-wheel", "spline", "key"] = entry(
        "Kind", "A shrink-fit coupling, the seat of a gear wheel on its shaft, a spline or a key."
    )
    rated_torque_knm: Number | None = _torque(
        "Torque capacity",
        "The torque at which a fit slips at 0 °C, or at which a spline or key reaches its allowable "
        "contact or shear stress. For a fit, you may give its length and pressure instead.",
    )
    rated_amplitude_knm: Number | None = _rated_amplitude()
    diameter_mm: Number | None = _length(
        "Diameter of the fit", "The diameter in the middle of its length.", compared=BESIDE_THE_SHAFT
    )
    length_mm: Number | None = _length(
        "Contact length", "Subtract any recess and oil grooves.", compared=Usual(0.05, 3, ".diameter_mm")
    )
    pressure_mpa: Number | None = optional(
        "Contact pressure", "The least pressure in the fit at 0 °C.", compared=Usual(25, 250), ge=1, le=1000
    )
    glycerine: Flag | None = _glycerine()
    hub_stress_mpa: Number | None = optional(
        "Hub stress",
        "The von Mises stress in the hub or sleeve with the tightest fit.",
        compared=RESERVE,
        ge=1,
        le=2500,
    )
    material: Material | None = optional("Hub material", "The material of the hub or sleeve of a fit.")
    carries_thrust: Flag | None = _carries_thrust()

    def conflicts(self) -> Iterator[Fault]:
        if self.kind in ("spline", "key"):
            for key in filter(self.get, _OF_A_FIT):
                yield Fault(key, f"a {self.kind} is judged by rated_torque_knm; remove this, or correct kind")
        elif self.rated_torque_knm:
            for key in filter(self.get, ("length_mm", "pressure_mpa", "glycerine")):
                yield Fault(key, "is for calculating the capacity; give this or rated_torque_knm, not both")
        if self.pressure_mpa and self.hub_stress_mpa and self.hub_stress_mpa < 3**0.5 * self.pressure_mpa:
            yield Fault("hub_stress_mpa", "cannot be below √3 times pressure_mpa, even in the thickest hub")


class LineBearing(Block):
    name: Text = _name("The name that the report will use.")
    kind: Literal["plain", "rolling"] = entry("Kind", "A rolling bearing is also judged by its life.")
    place: Literal["aft", "second"] | None = optional(
        "Place", "Give it for the two radial bearings nearest to the propeller, which a failing blade loads."
    )
    rated_load_kn: Number | None = optional(
        "Rated radial load",
        "The greatest radial load after which the aft or second bearing can still run.",
        compared=RESERVE,
        gt=0,
        le=200_000,
    )
    life_h: Number | None = optional(
        "Rating life",
        "The life L10a of a rolling bearing by ISO 281, with the ice loads.",
        compared=NotCompared("half the load gives ten times the life, so any life is usual"),
        ge=100,
        le=1e9,
    )

    def conflicts(self) -> Iterator[Fault]:
        if self.kind == "plain" and self.life_h:
            yield Fault("life_h", "a plain bearing has no rating life; remove this, or correct kind")
        if self.rated_load_kn and "place" not in self.model_fields_set:
            yield Fault("rated_load_kn", "is judged only at the aft and second bearing; give place")


class ThrustBearing(Block):
    rated_thrust_kn: Number | None = optional(
        "Rated thrust",
        "The greatest thrust that the bearing and its housing take without damage, in the weaker direction.",
        compared=RESERVE,
        gt=0,
        le=200_000,
    )
