"""What holds and turns the blade. Any key may be left out; the checks that need it then name it."""

from collections.abc import Iterator
from itertools import pairwise
from math import pi
from typing import Any, Literal

from calcs.design.block import Block, Count, Number, optional
from calcs.design.materials import Material, Notch
from calcs.errors import Fault


def _length(title: str, description: str | None = None) -> Any:
    return optional(title, description, ge=3, le=5000)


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
    tightening: Literal["torque", "elongation", "angle", "other"] | None = optional("Tightening method")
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
    count: Count | None = optional("Number of shear pins", "The number for one blade.", ge=1, le=24)
    pitch_circle_mm: Number | None = _length("Pin circle diameter")
    diameter_mm: Number | None = _length("Pin diameter")
    material: Material | None = optional("Pin material")

    def conflicts(self) -> Iterator[Fault]:
        yield from _crowding(self, "diameter_mm", "pins")


class Bearing(Block):
    bore_mm: Number | None = _length("Bearing bore", "Inner diameter of the bearing surface.")
    breadth_mm: Number | None = _length("Bearing breadth", "Radial breadth of the bearing surface.")
    collar_thickness_mm: Number | None = _length("Collar thickness")
    radius_mm: Number | None = _length("Bearing radius", "The distance from the shaft's axis to the bearing.")
    friction: Number | None = optional(
        "Friction coefficient", "If left out, friction carries none of the spindle torque.", ge=0, le=0.5
    )
    notch: Notch | None = optional("Notch")
    material: Material | None = optional("Bearing material")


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
    notch: Notch | None = optional("Notch")
    material: Material | None = optional("Rod material")

    def conflicts(self) -> Iterator[Fault]:
        yield from self.unless_less("bore_mm", "diameter_mm")
        if self.bore_mm and self.bore_mm < 1:
            yield Fault("bore_mm", f"{self.bore_mm:g} mm is too small for a bore; was it given in m?")


class Servo(Block):
    bore_mm: Number | None = _length("Cylinder bore")
    wall_mm: Number | None = _length("Cylinder wall thickness")
    relief_pressure_mpa: Number | None = optional("Relief pressure", gt=0, le=70)
    material: Material | None = optional("Cylinder material")

    def conflicts(self) -> Iterator[Fault]:
        yield from self.unless_less("wall_mm", "bore_mm")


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
