"""The shaft line: its mass-elastic model, its prime mover, and the parts that carry the torque."""

from collections.abc import Iterator
from typing import Any, Literal

from calcs.design.block import Block, Number, Text, entry, optional
from calcs.design.comparisons import Comparisons, Fits, NotCompared, Usual
from calcs.design.hub import _length
from calcs.design.line_comparisons import (
    FIRING_PULSES,
    FLEXIBILITY,
    GEAR_TRAIN,
    MANOEUVRING,
    PHASE,
    PROPELLER_GEOMETRY,
    PROPELLER_LAW,
    SHARE_OF_BENDING,
    STEEL_DAMPING,
    STEEL_SHAFT,
    USUAL_DAMPING,
    USUAL_INERTIA,
    USUAL_TWIST,
)
from calcs.design.line_parts import (
    Connection,
    Flange,
    Gear,
    LineBearing,
    PermissibleTorques,
    ThrustBearing,
    _name,
    _rated_amplitude,
    _rated_torque,
    _torque,
)
from calcs.design.materials import Material, Notch
from calcs.design.shaft_line_conflicts import line_conflicts
from calcs.errors import Fault

MOST_MASSES = 100
_OF_BENDING = ("bending_percent", "bending_concentration", "mesh_moment_percent")


class Mass(Block):
    name: Text = _name("Shafts and cylinders refer to the mass by this name.")
    inertia_kgm2: Number = entry(
        "Inertia",
        "Give it at the mass's own speed. For the propeller, include the entrained water.",
        compared=(PROPELLER_GEOMETRY, USUAL_INERTIA),
        ge=1e-6,
        le=1e9,
    )
    speed_ratio: Number | None = optional(
        "Speed ratio",
        "The speed of this mass divided by that of the propeller. If left out, it is 1.",
        compared=GEAR_TRAIN,
        ge=0.001,
        le=1000,
    )
    damping_nms_per_rad: Number | None = optional(
        "Absolute damping",
        "Give it at the mass's own speed. If left out for the propeller, the slope of its torque against "
        "speed is used.",
        compared=USUAL_DAMPING,
        ge=0,
        le=1e9,
    )
    drive_percent: Number | None = optional(
        "Share of the drive",
        "The part of the prime mover's power that enters here. When no mass has one, the cylinders share it "
        "equally, or the far end of an unbranched line takes it all.",
        compared=Fits("the other shares, which add up to 100"),
        ge=0,
        le=100,
    )
    take_off_kw: Number | None = optional(
        "Power taken off",
        "The power that a generator or pump takes at MCR, in addition to the propeller's power.",
        compared=USUAL_INERTIA,
        ge=0,
        le=150_000,
    )


class Shaft(Block):
    name: Text = _name("Gears and flanges refer to the shaft by this name.")
    between: tuple[Text, ...] = entry(
        "Between",
        "The names of the two masses that the shaft joins. It turns at the speed of the second.",
        min_length=2,
        max_length=2,
    )
    stiffness_nm_per_rad: Number = entry(
        "Stiffness",
        "The torsional stiffness, at the shaft's own speed.",
        compared=(STEEL_SHAFT, FLEXIBILITY, USUAL_TWIST),
        ge=10,
        le=1e14,
    )
    damping_nms_per_rad: Number | None = optional(
        "Relative damping",
        "The viscous damping between the shaft's two ends, at its own speed.",
        compared=(STEEL_DAMPING, USUAL_DAMPING),
        ge=0,
        le=1e9,
    )
    psi: Number | None = optional(
        "Relative damping ψ",
        "The energy that a coupling loses in one cycle, divided by its elastic energy.",
        compared=(STEEL_DAMPING, USUAL_DAMPING),
        ge=0,
        le=4,
    )
    kind: Literal["shaft", "coupling", "component", "clutch"] | None = optional(
        "Kind",
        "A shaft is judged by its stresses. A flexible coupling, a friction clutch, or another maker's "
        "component such as a crankshaft, is judged by its ratings. If left out, the kind is shaft.",
    )
    diameter_mm: Number | None = _length(
        "Shaft diameter", "The smallest diameter along its length.", compared=STEEL_SHAFT
    )
    bore_mm: Number | None = optional(
        "Shaft bore",
        "For a solid shaft, give 0 or leave it out.",
        compared=(Fits("the diameter"), Usual(0.12, 0.95, ".diameter_mm")),
        ge=0,
        le=5000,
    )
    length_mm: Number | None = optional(
        "Shaft length",
        "It places the shafts forward of this one among the bearings. If left out, it is found from the "
        "stiffness.",
        compared=STEEL_SHAFT,
        ge=10,
        le=100_000,
    )
    bending_percent: Number | None = optional(
        "Share of the bending moment",
        "The greatest bending moment in this shaft, by direct calculation, as a percentage of the blade's "
        "moment on the propeller shaft. It counts only forward of the aft bearing, so it needs "
        "bearing_places.",
        compared=SHARE_OF_BENDING,
        ge=0,
        le=100,
    )
    notch: Notch | None = optional("Notch", "The notch that is worst in torsion.")
    bending_concentration: Number | None = optional(
        "Stress concentration in bending",
        "The notch's geometric factor in bending. If left out, it is 2·K_t − 1.",
        compared=Usual(1, None, ".notch.stress_concentration"),
        ge=1,
        le=20,
    )
    mesh_moment_percent: Number | None = optional(
        "Bending by a gear's teeth",
        "For a shaft of a gear: the greatest bending moment from the tooth forces, as a percentage of the "
        "shaft's torque. Give 0 if the teeth do not bend it.",
        compared=Usual(10, 300),
        ge=0,
        le=1000,
    )
    material: Material | None = optional(
        "Shaft material", "It is needed for a shaft that is judged by its stresses."
    )
    rated_torque_knm: Number | None = _rated_torque()
    rated_amplitude_knm: Number | None = _rated_amplitude()
    permissible: PermissibleTorques | None = optional(
        "Permissible torques", "UR I3 Rev.2 judges a flexible coupling's fatigue by these."
    )
    dynamic_torque_knm: Number | None = _torque(
        "Dynamic friction torque",
        "It is for a clutch, whose rated peak torque is its static friction torque.",
    )
    vibratory_torque_knm: Number | None = optional(
        "Vibratory torque",
        "The greatest amplitude from the vibration calculation for open water. Give it if the engine's "
        "harmonics are not given.",
        compared=FIRING_PULSES,
        ge=0,
        le=200_000,
    )

    @property
    def rated(self) -> bool:
        return self.kind in ("coupling", "component", "clutch")

    def conflicts(self) -> Iterator[Fault]:
        yield from hollow(self)
        for key, kind in (("permissible", "coupling"), ("dynamic_torque_knm", "clutch")):
            if self.get(key) and self.kind != kind:
                yield Fault(key, f"only a {kind} has this; remove it, or correct kind")
        if self.rated:
            for key in filter(self.get, ("diameter_mm", "material", "notch", *_OF_BENDING)):
                yield Fault(key, f"a {self.kind} is judged by its ratings; remove this, or correct kind")
        elif self.kind or "kind" not in self.model_fields_set:
            for key in filter(self.get, ("rated_torque_knm", "rated_amplitude_knm")):
                yield Fault(key, "a shaft is judged by its stresses; set kind to coupling or component")


def hollow(section: Block) -> Iterator[Fault]:
    yield from section.unless_less("bore_mm", "diameter_mm")
    if (bore := section.get("bore_mm")) and bore < 1:
        yield Fault("bore_mm", f"{bore:g} mm is too small for a bore; was it given in m?")


def _place(title: str, *, compared: Comparisons) -> Any:
    return entry(
        title,
        "The distance from the plane of the blades to the middle of the bearing.",
        compared=compared,
        ge=100,
        le=200_000,
    )


class BearingPlaces(Block):
    aft_mm: Number = _place("Aft bearing", compared=Usual(0.1, 1, "propeller.diameter_m"))
    second_mm: Number = _place("Second bearing", compared=Usual(0.4, 5, "propeller.diameter_m"))
    third_mm: Number | None = optional(
        "Third bearing",
        "The distance from the plane of the blades. If left out, the bending moment stays as it is at the "
        "second bearing.",
        compared=Usual(1.05, 6, ".second_mm"),
        ge=100,
        le=200_000,
    )

    def conflicts(self) -> Iterator[Fault]:
        yield from self.unless_less("aft_mm", "second_mm")
        yield from self.unless_less("second_mm", "third_mm")


class BarredRange(Block):
    from_rpm: Number = entry(
        "From", "The propeller's speed at the lower end.", compared=Usual(0.5, 1, ".to_rpm"), ge=1, le=5000
    )
    to_rpm: Number = entry(
        "To", "The propeller's speed at the upper end.", compared=Usual(1, 2, ".from_rpm"), ge=1, le=5000
    )

    def conflicts(self) -> Iterator[Fault]:
        return self.unless_less("from_rpm", "to_rpm")


class CurvePoint(Block):
    speed_percent: Number = entry(
        "Speed",
        "A percentage of the speed at MCR.",
        compared=Fits("between the speeds of the rows before and after it"),
        ge=0,
        le=150,
    )
    torque_percent: Number = entry(
        "Greatest torque", "A percentage of the torque at MCR.", compared=PROPELLER_LAW, ge=5, le=500
    )


class Harmonic(Block):
    order: Number = entry(
        "Order",
        "The number of cycles in one revolution of the engine.",
        compared=FIRING_PULSES,
        ge=0.5,
        le=24,
        multiple_of=0.5,
    )
    torque_knm: Number = entry(
        "Amplitude",
        "The amplitude of one cylinder's torque, at full load.",
        compared=FIRING_PULSES,
        gt=0,
        le=20_000,
    )
    phase_deg: Number | None = optional(
        "Phase",
        "The angle ε in sin(order · crank angle + ε). If left out, it is 0.",
        compared=PHASE,
        ge=-360,
        le=360,
    )


class Cylinder(Block):
    mass: Text = entry("Mass", "The name of the mass on which the cylinder acts.", max_length=100)
    firing_angle_deg: Number = entry(
        "Firing angle",
        "The crank angle by which this cylinder fires after the first one.",
        compared=PHASE,
        ge=0,
        le=720,
    )


class ShaftLine(Block):
    masses: tuple[Mass, ...] = entry(
        "Masses", "The first mass is the propeller.", min_length=2, max_length=MOST_MASSES
    )
    shafts: tuple[Shaft, ...] = entry(
        "Shafts",
        "The shafts must join all the masses, without forming a loop.",
        min_length=1,
        max_length=MOST_MASSES,
    )
    damping_percent: Number | None = optional(
        "Modal damping",
        "A percentage of critical damping. It is added in every mode to the damping of the parts.",
        compared=Usual(0.2, 2),
        ge=0,
        le=10,
    )
    method: Literal["estimate", "frequency-domain", "time-domain"] | None = optional(
        "Method", "If left out, the estimate is used where the rule allows it, and otherwise the time domain."
    )
    ramp: Literal["linear", "sine"] | None = optional(
        "Ramp of the ice torque",
        "If left out, the ramp is linear, as the rule's text says. The rule's figure shows sine ramps.",
    )
    min_speed_rpm: Number | None = optional(
        "Lowest operating speed",
        "The lowest speed of the propeller. If left out, every speed below that at MCR counts.",
        compared=(Fits("the speed at MCR"), MANOEUVRING),
        ge=1,
        le=5000,
    )
    barred_ranges: tuple[BarredRange, ...] | None = optional(
        "Barred speed ranges",
        "The speeds that the plant only passes through, and never runs at.",
        max_length=5,
    )
    max_torque_percent: Number | None = optional(
        "Prime mover's greatest torque",
        "A percentage of the torque at MCR. It is needed for an electric motor, and is never taken below "
        "the rule's default.",
        compared=NotCompared(
            "it is never taken below the rule's default, and a slipped decimal point is refused"
        ),
        ge=50,
        le=500,
    )
    governor_band_percent: Number | None = optional(
        "Governor band",
        "The drop in speed at which the governor adds the whole torque at MCR. If left out, it is 5 %.",
        compared=Usual(None, 10),
        ge=0.5,
        le=20,
    )
    torque_curve: tuple[CurvePoint, ...] | None = optional(
        "Torque curve", "The torque that the prime mover can give as its speed drops.", max_length=50
    )
    harmonics: tuple[Harmonic, ...] | None = optional(
        "Engine harmonics", "The firing pulses of one cylinder.", max_length=48
    )
    cylinders: tuple[Cylinder, ...] | None = optional(
        "Cylinders", "Where and when the harmonics act.", max_length=48
    )
    bearing_places: BearingPlaces | None = optional(
        "Places of the bearings",
        "They decide how far forward a blade's force bends the shafts. If left out, that is assumed.",
    )
    gears: tuple[Gear, ...] | None = optional(
        "Gears", "A gear is needed wherever the speed changes.", compared=GEAR_TRAIN, max_length=20
    )
    flanges: tuple[Flange, ...] | None = optional("Flanges", "Bolted joints between shafts.", max_length=20)
    connections: tuple[Connection, ...] | None = optional(
        "Other connections", "Shrink fits, seats of gear wheels, splines and keys.", max_length=20
    )
    bearings: tuple[LineBearing, ...] | None = optional(
        "Bearings",
        "The two radial bearings nearest to the propeller, and every rolling bearing, in the gears too.",
        max_length=40,
    )
    thrust_bearing: ThrustBearing | None = optional("Thrust bearing", "The bearing is judged by its rating.")

    def conflicts(self) -> Iterator[Fault]:
        return line_conflicts(self)
