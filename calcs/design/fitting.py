"""How the propeller is fixed to its shaft, and the boss."""

from collections.abc import Iterator
from typing import Literal

from calcs.design.block import Block, Count, Flag, Number, entry, optional
from calcs.design.comparisons import Fits, Usual
from calcs.design.hub import _crowding, _length
from calcs.design.line_comparisons import BESIDE_THE_SHAFT, BOUNDED, ON_THE_CIRCLE
from calcs.design.line_parts import FlangePins, _fillet_radius, _flange_thickness, _glycerine
from calcs.design.materials import Material, Notch
from calcs.design.shaft_line import hollow
from calcs.errors import Fault

_KEYS_OF = {"keyless": {"cone", "push_up"}, "keyed": {"cone"}, "flanged": {"bolts", "pins", "flange"}}


class Boss(Block):
    diameter_mm: Number | None = _length(
        "Boss diameter",
        "The outer diameter. On a cone, give the mean along the cone. With a flange, give that of the "
        "weakest section between the blades and the flange.",
        compared=Fits("the hub"),
    )
    bore_mm: Number | None = optional(
        "Boss bore",
        "The bore at the weakest section between the blades and the flange. On a cone, it is the cone's "
        "diameter.",
        compared=(Fits("the diameter"), Usual(0.2, 0.95, ".diameter_mm")),
        ge=0,
        le=5000,
    )
    notch: Notch | None = optional("Notch", "The worst notch in the boss.")
    material: Material | None = optional(
        "Boss material", "If left out for a solid propeller, the blade's material is used."
    )

    def conflicts(self) -> Iterator[Fault]:
        return hollow(self)


class Cone(Block):
    diameter_mm: Number | None = _length(
        "Cone diameter",
        "The diameter of the shaft, in the middle of the contact length.",
        compared=(Fits("the boss"), BESIDE_THE_SHAFT),
    )
    bore_mm: Number | None = optional(
        "Cone bore",
        "For a solid shaft, give 0 or leave it out.",
        compared=(Fits("the diameter"), Usual(0.12, 0.95, ".diameter_mm")),
        ge=0,
        le=5000,
    )
    length_mm: Number | None = _length(
        "Contact length", "Subtract any recess and oil grooves.", compared=Usual(0.8, 4, ".diameter_mm")
    )
    taper: Number | None = optional(
        "Taper", "Give 20 for a taper of 1 in 20 on the diameter.", compared=Usual(10, 50), ge=8, le=100
    )
    material: Material | None = optional(
        "Cone material", "If left out, the material of the propeller shaft in the shaft line is used."
    )

    def conflicts(self) -> Iterator[Fault]:
        return hollow(self)


class PushUp(Block):
    length_mm: Number | None = optional(
        "Push-up length", "It is measured from the first contact.", compared=BOUNDED, ge=0.2, le=200
    )
    temperature_degc: Number | None = optional(
        "Fitting temperature",
        "The temperature of the boss and the shaft, for which the push-up length is given.",
        compared=Usual(None, 35),
        ge=-20,
        le=50,
    )
    glycerine: Flag | None = _glycerine()


class FlangeBolts(Block):
    count: Count | None = optional(
        "Number of bolts",
        "The bolts are taken as evenly spaced in the shaft's flange.",
        compared=ON_THE_CIRCLE,
        ge=3,
        le=96,
    )
    pitch_circle_mm: Number | None = _length(
        "Bolt circle diameter",
        "The circle passes through the centres of the bolts.",
        compared=(ON_THE_CIRCLE, BESIDE_THE_SHAFT),
    )
    shank_diameter_mm: Number | None = _length(
        "Shank diameter",
        "The smaller of the diameters of the shank and the thread's core.",
        compared=(ON_THE_CIRCLE, Usual(0.005, 0.2, ".pitch_circle_mm")),
    )
    preload_kn: Number | None = optional(
        "Preload", "The preload of one bolt.", compared=BOUNDED, gt=0, le=50_000
    )
    tightening: Literal["torque", "elongation", "angle", "other"] | None = optional(
        "Tightening method",
        "What guides the tightening. Give other for bolts that are stretched by additional means.",
    )
    notch: Notch | None = optional("Notch", "If left out, K_t = 4, q = 0.8 and Ra = 1.6 µm are used.")
    material: Material | None = optional("Bolt material", "The material of the flange's bolts.")

    def conflicts(self) -> Iterator[Fault]:
        return _crowding(self, "shank_diameter_mm", "bolts")


class FlangeShape(Block):
    thickness_mm: Number | None = _flange_thickness()
    fillet_radius_mm: Number | None = _fillet_radius()


class Fitting(Block):
    kind: Literal["keyless", "flanged", "keyed"] = entry(
        "Kind of fitting", "A keyed fitting is not calculated."
    )
    boss: Boss | None = optional("Boss", "The boss is needed for every kind of fitting.")
    cone: Cone | None = optional("Cone", "A keyless or a keyed fitting has a cone.")
    push_up: PushUp | None = optional("Push-up", "It is needed for a keyless fitting.")
    bolts: FlangeBolts | None = optional("Flange bolts", "They are needed for a flanged fitting.")
    pins: FlangePins | None = optional(
        "Flange pins", "UR I3 Rev.2 requires them. Without them, friction must carry the torque."
    )
    flange: FlangeShape | None = optional("Shaft's flange", "The flange to which the hub is bolted.")

    def conflicts(self) -> Iterator[Fault]:
        for key in filter(self.get, ("cone", "push_up", "bolts", "pins", "flange")):
            if self.kind and key not in _KEYS_OF[self.kind]:
                yield Fault(key, f"a {self.kind} fitting has none; remove this, or correct kind")
        if self.kind in ("keyless", "keyed") and self.get("boss.bore_mm") is not None:
            yield Fault("boss.bore_mm", "on a cone the bore is cone.diameter_mm; leave this out")
        yield from self.unless_less("cone.diameter_mm", "boss.diameter_mm")
