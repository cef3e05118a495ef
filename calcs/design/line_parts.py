"""The parts that sit on the shafts of a shaft line: gears, flanges and bearings."""

from collections.abc import Iterator
from typing import Any

from calcs.design.block import Block, Count, Number, Text, entry, optional
from calcs.design.hub import _crowding, _length
from calcs.design.materials import Material, Notch
from calcs.errors import Fault


def _name(description: str) -> Any:
    return entry("Name", description, min_length=1, max_length=100)


def _rated_torque() -> Any:
    return optional(
        "Rated peak torque",
        "The greatest torque that the part bears without yielding or damage.",
        gt=0,
        le=200_000,
    )


def _rated_amplitude() -> Any:
    return optional(
        "Rated torque amplitude",
        "The greatest amplitude in a lifetime's spectrum of ice loads that the part bears without fatigue"
        " failure.",
        gt=0,
        le=200_000,
    )


class Gear(Block):
    name: Text = _name("The name that the report will use.")
    shaft: Text = entry("Shaft", "The shaft whose torque and speed the ratings refer to.", max_length=100)
    rated_torque_knm: Number | None = _rated_torque()
    rated_amplitude_knm: Number | None = _rated_amplitude()


class Flange(Block):
    """A flange coupling whose fitted bolts carry the torque in shear."""

    name: Text = _name("The name that the report will use.")
    shaft: Text = entry("Shaft", "The shaft whose torque the flange carries.", max_length=100)
    count: Count | None = optional("Number of bolts", "Count only the fitted bolts.", ge=3, le=96)
    pitch_circle_mm: Number | None = _length(
        "Bolt circle diameter", "The circle passes through the centres of the bolts."
    )
    diameter_mm: Number | None = _length("Bolt diameter", "The diameter at the joint face.")
    notch: Notch | None = optional("Notch", "The notch at the joint face, loaded in shear.")
    material: Material | None = optional("Bolt material", "The material of the fitted bolts.")

    def conflicts(self) -> Iterator[Fault]:
        return _crowding(self, "diameter_mm", "bolts")


class ThrustBearing(Block):
    rated_thrust_kn: Number | None = optional(
        "Rated thrust",
        "The greatest thrust that the bearing takes without damage, in its weaker direction.",
        gt=0,
        le=200_000,
    )
