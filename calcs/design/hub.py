"""What holds and turns the blade. Any key may be left out; the checks that need it then name it."""

from collections.abc import Iterator
from itertools import pairwise
from math import pi
from typing import Any, Literal

from calcs.design.block import Block, Count, Flag, Number, optional
from calcs.design.comparisons import Comparisons
from calcs.design.materials import Material, Notch
from calcs.errors import Fault


def _length(title: str, description: str | None = None, *, compared: Comparisons = ()) -> Any:
    return optional(title, description, compared=compared, ge=3, le=5000)


def _crowding(ring: Block, key: str, parts: str) -> Iterator[Fault]:
    if count := ring.get("count"):
        yield from ring.unless_less(key, "pitch_circle_mm", pi / count, f"the spacing of the {parts}")


class Bolts(Block):
    count: Count | None = optional("Number of bolts", "The number for one blade.", ge=3, le=48)
    pitch_circle_mm: Number | None = _length("Bolt circle diameter")
    shank_diameter_mm: Number | None = _length(
        "Shank diameter", "The smaller of the diameters of the shank and the thread's core."
    )
    flange_radius_mm: Number | None = _length(
        "Flange radius", "The distance from the shaft's axis to the joint face."
    )
    preload_kn: Number | None = optional("Preload", "The preload of one bolt.", gt=0, le=50_000)
    tightening: Literal["torque", "elongation", "angle", "other"] | None = optional(
        "Tightening method",
        "The quantity that is measured while tightening. Give other only for bolts that are stretched by "
        "additional means, such as a hydraulic tensioner.",
    )
    angles_deg: tuple[Number, ...] | None = optional(
        "Bolt positions", "If the bolts are unevenly spaced, give one angle for each bolt.", max_length=48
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
        ge=0,
        le=24,
    )
    pitch_circle_mm: Number | None = _length("Pin circle diameter")
    diameter_mm: Number | None = _length("Pin diameter")
    notch: Notch | None = optional("Notch", "If left out, the fatigue of the pins is not assessed.")
    material: Material | None = optional("Pin material")

    def conflicts(self) -> Iterator[Fault]:
        yield from _crowding(self, "diameter_mm", "pins")


class CrankDisc(Block):
    thickness_mm: Number | None = _length("Crank disc thickness", "Measure it at the rim, under the collar.")
    notch: Notch | None = optional("Notch")
    material: Material | None = optional("Crank disc material")


class BladeFlange(Block):
    thickness_mm: Number | None = _length("Blade flange thickness", "Measure it at the rim, on the collar.")
    notch: Notch | None = optional("Notch")


class SealGroove(Block):
    place: Literal["collar", "crank-disc", "blade-flange", "elsewhere"] | None = optional(
        "Place of the groove", "Give elsewhere if no groove is cut in the collar or in one of the two rims."
    )
    depth_mm: Number | None = optional("Groove depth", ge=0.5, le=500)
    notch: Notch | None = optional("Notch")


class Bearing(Block):
    bore_mm: Number | None = _length("Bearing bore", "Inner diameter of the bearing surface.")
    breadth_mm: Number | None = _length("Bearing breadth", "Radial breadth of the bearing surface.")
    collar_thickness_mm: Number | None = _length("Collar thickness")
    radius_mm: Number | None = _length("Bearing radius", "The distance from the shaft's axis to the bearing.")
    friction: Number | None = optional(
        "Friction coefficient",
        "If left out, friction takes a third of the spindle torque under ur-i3-2023, and otherwise none.",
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
    diameter_mm: Number | None = _length("Crank pin diameter")
    height_mm: Number | None = _length("Crank pin height")
    notch: Notch | None = optional("Notch")
    material: Material | None = optional("Crank pin material")


class SlideBlock(Block):
    breadth_mm: Number | None = _length("Slide block breadth")
    height_mm: Number | None = _length("Slide block height")
    material: Material | None = optional("Slide block material")


class RetainingWall(Block):
    thickness_mm: Number | None = _length("Wall thickness")
    height_mm: Number | None = _length("Wall height")
    notch: Notch | None = optional("Notch")
    material: Material | None = optional("Wall material")


class Rod(Block):
    diameter_mm: Number | None = _length("Rod diameter", "The smallest diameter along its length.")
    bore_mm: Number | None = optional("Rod bore", "Give 0 for a solid rod.", ge=0, le=5000)
    eccentricity_mm: Number | None = optional(
        "Eccentricity of the crank force",
        "If the rod guides the cross-head, give the distance from its axis to the middle of a crank pin. "
        "Give 0 if the cross-head has guides of its own. If left out, the rod's bending is not assessed.",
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
    thickness_mm: Number | None = _length("End thickness", "The thickness of the thinner end.")
    crown_radius_mm: Number | None = _length(
        "Crown radius", "If both ends are dished, give the greater inner radius of their middle parts."
    )
    knuckle_radius_mm: Number | None = _length(
        "Knuckle radius", "If both ends are dished, give the smaller inner radius where they meet the wall."
    )


class Servo(Block):
    bore_mm: Number | None = _length("Cylinder bore")
    wall_mm: Number | None = _length("Cylinder wall thickness")
    relief_pressure_mpa: Number | None = optional("Relief pressure", gt=0, le=70)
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
        "Crank radius", "The distance from the spindle axis to the crank pin."
    )
    crank_angle_deg: Number | None = optional(
        "Crank angle", "The angle at 70 % of the ahead pitch.", ge=-60, le=60
    )
    holding_torque_knm: Number | None = optional(
        "Holding torque", "Spindle torque from water and rotation on one blade.", ge=-20_000, le=20_000
    )
    crank_pin: CrankPin | None = optional("Crank pin")
    slide_block: SlideBlock | None = optional("Slide block")
    retaining_wall: RetainingWall | None = optional("Retaining wall")
    rod: Rod | None = optional("Push-pull rod")
    servo: Servo | None = optional("Servo cylinder")

    def conflicts(self) -> Iterator[Fault]:
        yield from self.unless_less("rod.diameter_mm", "servo.bore_mm")
