"""What holds and turns the blade. Any key may be left out; the checks that need it then name it."""

from collections.abc import Iterator
from itertools import pairwise
from math import pi
from typing import Any, Literal

from calcs.design.block import Block, Count, Flag, Number, optional
from calcs.design.comparisons import Against, Comparisons, Fits, NotCompared, Usual
from calcs.design.materials import Material, Notch
from calcs.errors import Fault

USUAL_RELIEF_MPA = (3, 20)
# An ordinary pin circle and the widest, over the bolt circle. The flange ends a little outside the bolts.
PIN_CIRCLES = (0.75, 1.25)

AMONG_THE_BOLTS = Against("usual", f"no more than {PIN_CIRCLES[1]} times the bolt circle")
INSIDE_THE_ROOT = Against("file", "no more than the root's radius")
INSIDE_THE_BEARING = Against("usual", "no more than the outer radius of the blade bearing")
ICE_PRESSURE = Against("mechanics", "no less than the pressure that holds a blade against the ice load")


def _of_hub(least: float, most: float) -> Usual:
    """Hubs of all sizes have much the same proportions. A range spans light and heavy ice classes."""
    return Usual(least, most, of="propeller.hub_diameter_m")


def _length(title: str, description: str | None = None, *, compared: Comparisons = ()) -> Any:
    return optional(title, description, compared=compared, ge=3, le=5000)


def _crowding(ring: Block, key: str, parts: str) -> Iterator[Fault]:
    if count := ring.get("count"):
        yield from ring.unless_less(key, "pitch_circle_mm", pi / count, f"the spacing of the {parts}")


class Bolts(Block):
    count: Count | None = optional(
        "Number of bolts", "The number for one blade.", compared=Usual(4, 16), ge=3, le=48
    )
    pitch_circle_mm: Number | None = _length("Bolt circle diameter", compared=_of_hub(0.2, 0.8))
    shank_diameter_mm: Number | None = _length(
        "Shank diameter",
        "The smaller of the diameters of the shank and the thread's core.",
        compared=_of_hub(0.015, 0.12),
    )
    flange_radius_mm: Number | None = _length(
        "Flange radius",
        "The distance from the shaft's axis to the joint face.",
        compared=(INSIDE_THE_ROOT, _of_hub(0.25, 0.6)),
    )
    preload_kn: Number | None = optional(
        "Preload",
        "The preload of one bolt.",
        compared=NotCompared("too little fails the check of separation, and too much that of the preload"),
        gt=0,
        le=50_000,
    )
    tightening: Literal["torque", "elongation", "angle", "other"] | None = optional(
        "Tightening method",
        "The quantity that is measured while tightening. Give other only for bolts that are stretched by "
        "additional means, such as a hydraulic tensioner.",
    )
    angles_deg: tuple[Number, ...] | None = optional(
        "Bolt positions",
        "If the bolts are unevenly spaced, give one angle for each bolt.",
        compared=Fits("around the whole flange"),
        max_length=48,
    )
    notch: Notch | None = optional("Notch", "If left out, K_t = 4, q = 0.8 and Ra = 1.6 µm are used.")
    material: Material | None = optional("Bolt material")

    def conflicts(self) -> Iterator[Fault]:
        yield from _crowding(self, "shank_diameter_mm", "bolts")
        if self.angles_deg is None:
            return
        angles = sorted(angle % 360 for angle in self.angles_deg)
        if len(angles) != (self.count or max(len(angles), 3)):
            yield Fault("angles_deg", f"has {len(angles)} angles; give one for each bolt")
            return
        gaps = [b - a for a, b in pairwise([*angles, angles[0] + 360])]
        if min(gaps) < 1e-6:
            yield Fault("angles_deg", "puts two bolts in the same place")
        elif max(gaps) >= 180:
            yield Fault("angles_deg", "leaves half the flange without a bolt; are the angles in degrees?")


class Pins(Block):
    count: Count | None = optional(
        "Number of shear pins",
        "The number for one blade. Give 0 if it has no pins.",
        compared=Usual(1, 8),
        ge=0,
        le=24,
    )
    pitch_circle_mm: Number | None = _length(
        "Pin circle diameter", compared=(AMONG_THE_BOLTS, _of_hub(0.1, 0.8))
    )
    diameter_mm: Number | None = _length("Pin diameter", compared=_of_hub(0.015, 0.15))
    notch: Notch | None = optional("Notch", "If left out, the fatigue of the pins is not assessed.")
    material: Material | None = optional("Pin material")

    def conflicts(self) -> Iterator[Fault]:
        yield from _crowding(self, "diameter_mm", "pins")


class CrankDisc(Block):
    thickness_mm: Number | None = _length(
        "Crank disc thickness", "Measure it at the rim, under the collar.", compared=_of_hub(0.025, 0.25)
    )
    notch: Notch | None = optional("Notch")
    material: Material | None = optional("Crank disc material")


class BladeFlange(Block):
    thickness_mm: Number | None = _length(
        "Blade flange thickness", "Measure it at the rim, on the collar.", compared=_of_hub(0.025, 0.25)
    )
    notch: Notch | None = optional("Notch")


class SealGroove(Block):
    place: Literal["collar", "crank-disc", "blade-flange", "elsewhere"] | None = optional(
        "Place of the groove", "Give elsewhere if no groove is cut in the collar or in one of the two rims."
    )
    depth_mm: Number | None = optional("Groove depth", compared=_of_hub(0.002, 0.03), ge=0.5, le=500)
    notch: Notch | None = optional("Notch")


class Bearing(Block):
    bore_mm: Number | None = _length(
        "Bearing bore", "Inner diameter of the bearing surface.", compared=_of_hub(0.2, 0.8)
    )
    breadth_mm: Number | None = _length(
        "Bearing breadth", "Radial breadth of the bearing surface.", compared=_of_hub(0.015, 0.15)
    )
    collar_thickness_mm: Number | None = _length("Collar thickness", compared=_of_hub(0.03, 0.3))
    radius_mm: Number | None = _length(
        "Bearing radius",
        "The distance from the shaft's axis to the bearing.",
        compared=(INSIDE_THE_ROOT, _of_hub(0.2, 0.6)),
    )
    friction: Number | None = optional(
        "Friction coefficient",
        "If left out, friction takes a third of the spindle torque under ur-i3-2023, and otherwise none.",
        compared=Usual(None, 0.15),
        ge=0,
        le=0.5,
    )
    notch: Notch | None = optional("Notch")
    material: Material | None = optional("Bearing material")
    crank_disc: CrankDisc | None = optional(
        "Crank disc", "The disc inside the hub to which the blade is bolted. If left out, it is not assessed."
    )
    blade_flange: BladeFlange | None = optional(
        "Blade flange", "It is of the blade's material. If left out, it is not assessed."
    )
    seal_groove: SealGroove | None = optional(
        "Seal groove", "The most heavily loaded groove of the blade's seal. If left out, it is not assessed."
    )

    def conflicts(self) -> Iterator[Fault]:
        thickness = {
            "collar": "collar_thickness_mm",
            "crank-disc": "crank_disc.thickness_mm",
            "blade-flange": "blade_flange.thickness_mm",
        }.get(self.get("seal_groove.place") or "collar")
        if thickness:
            yield from self.unless_less("seal_groove.depth_mm", thickness)


class CrankPin(Block):
    diameter_mm: Number | None = _length("Crank pin diameter", compared=_of_hub(0.03, 0.3))
    height_mm: Number | None = _length("Crank pin height", compared=_of_hub(0.025, 0.2))
    notch: Notch | None = optional("Notch")
    material: Material | None = optional("Crank pin material")


class SlideBlock(Block):
    breadth_mm: Number | None = _length("Slide block breadth", compared=_of_hub(0.05, 0.4))
    height_mm: Number | None = _length("Slide block height", compared=_of_hub(0.025, 0.2))
    material: Material | None = optional("Slide block material")


class RetainingWall(Block):
    thickness_mm: Number | None = _length("Wall thickness", compared=_of_hub(0.025, 0.25))
    height_mm: Number | None = _length("Wall height", compared=_of_hub(0.025, 0.2))
    notch: Notch | None = optional("Notch")
    material: Material | None = optional("Wall material")


class Rod(Block):
    diameter_mm: Number | None = _length(
        "Rod diameter", "The smallest diameter along its length.", compared=_of_hub(0.03, 0.3)
    )
    bore_mm: Number | None = optional(
        "Rod bore",
        "Give 0 for a solid rod.",
        compared=(Fits("inside the rod"), Usual(0.08, 0.8, of=".diameter_mm")),
        ge=0,
        le=5000,
    )
    eccentricity_mm: Number | None = optional(
        "Eccentricity of the crank force",
        "If the rod guides the cross-head, give the distance from its axis to the middle of a crank pin. "
        "Give 0 if the cross-head has guides of its own. If left out, the rod's bending is not assessed.",
        compared=Fits("between the rod and the hub"),
        ge=0,
        le=5000,
    )
    notch: Notch | None = optional("Notch")
    material: Material | None = optional("Rod material")

    def conflicts(self) -> Iterator[Fault]:
        yield from self.unless_less("bore_mm", "diameter_mm")
        if self.bore_mm and self.bore_mm < 1:
            yield Fault("bore_mm", f"{self.bore_mm:g} mm is too small for a bore; was it given in m?")
        if self.eccentricity_mm and self.diameter_mm and self.eccentricity_mm < self.diameter_mm / 2:
            yield Fault("eccentricity_mm", f"{self.eccentricity_mm:g} mm puts the crank pin inside the rod")


class CylinderEnds(Block):
    thickness_mm: Number | None = _length(
        "End thickness",
        "The thickness of the thinner end.",
        compared=Usual(0.04, 0.4, of="mechanism.servo.bore_mm"),
    )
    crown_radius_mm: Number | None = _length(
        "Crown radius",
        "If both ends are dished, give the greater inner radius of their middle parts.",
        compared=Fits("the bore"),
    )
    knuckle_radius_mm: Number | None = _length(
        "Knuckle radius",
        "If both ends are dished, give the smaller inner radius where they meet the wall.",
        compared=Fits("the bore"),
    )


class Servo(Block):
    bore_mm: Number | None = _length("Cylinder bore", compared=_of_hub(0.2, 1))
    wall_mm: Number | None = _length("Cylinder wall thickness", compared=Usual(0.015, 0.15, of=".bore_mm"))
    relief_pressure_mpa: Number | None = optional(
        "Relief pressure", compared=(ICE_PRESSURE, Usual(*USUAL_RELIEF_MPA)), gt=0, le=70
    )
    relief_at_cylinder: Flag | None = optional(
        "Relief valves at the cylinder",
        "True if relief valves on the cylinder's side protect it, with no valve between that can close.",
    )
    ends: CylinderEnds | None = optional("Cylinder ends", "If left out, the ends are not assessed.")
    notch: Notch | None = optional("Notch", "If left out, the fatigue of the wall is not assessed.")
    material: Material | None = optional("Cylinder material")

    def conflicts(self) -> Iterator[Fault]:
        yield from self.unless_less("wall_mm", "bore_mm")
        yield from self.unless_less("ends.thickness_mm", "bore_mm")
        crown, knuckle = self.get("ends.crown_radius_mm"), self.get("ends.knuckle_radius_mm")
        if self.bore_mm and crown and crown < self.bore_mm / 2:
            yield Fault("ends.crown_radius_mm", f"{crown:g} mm is less than the radius of the bore")
        if self.bore_mm and knuckle and knuckle > self.bore_mm / 2:
            yield Fault("ends.knuckle_radius_mm", f"{knuckle:g} mm is more than the radius of the bore")


class Mechanism(Block):
    crank_radius_mm: Number | None = _length(
        "Crank radius",
        "The distance from the spindle axis to the crank pin.",
        compared=(INSIDE_THE_BEARING, _of_hub(0.06, 0.45)),
    )
    crank_angle_deg: Number | None = optional(
        "Crank angle",
        "The angle at 70 % of the ahead pitch.",
        compared=NotCompared("any angle is in use, and 0° is little more favourable than the usual ones"),
        ge=-60,
        le=60,
    )
    holding_torque_knm: Number | None = optional(
        "Holding torque",
        "Spindle torque from water and rotation on one blade.",
        compared=NotCompared("no value is more favourable than leaving it out"),
        ge=-20_000,
        le=20_000,
    )
    crank_pin: CrankPin | None = optional("Crank pin")
    slide_block: SlideBlock | None = optional("Slide block")
    retaining_wall: RetainingWall | None = optional("Retaining wall")
    rod: Rod | None = optional("Push-pull rod")
    servo: Servo | None = optional("Servo cylinder")

    def conflicts(self) -> Iterator[Fault]:
        yield from self.unless_less("rod.diameter_mm", "servo.bore_mm")
