"""The propeller's main particulars, and how it is installed."""

import math
from collections.abc import Iterator
from typing import Literal

from calcs.design.block import Block, Count, Flag, Number, entry, optional
from calcs.design.comparisons import Against, Usual
from calcs.errors import Fault

# Ships' propellers run at some 15 to 50 m/s. Far outside that, a unit is wrong.
TIP_SPEEDS_M_PER_S = (4, 150)

USUAL_TIP_SPEEDS_M_PER_S = (15, 55)
USUAL_PITCH_RATIOS = (0.4, 1.8)
# K_Q over the square of the pitch ratio, and K_T over the pitch ratio. They run from a propeller that hardly
# pushes to well beyond one at the bollard, whether open or ducted.
TORQUE_COEFFICIENTS = (0.012, 0.11)
THRUST_COEFFICIENTS = (0.08, 0.6)
# Ballast for ice puts the shaft deeper than other ballast, by at most the greater of these.
DEPTH_MARGIN_M, DEPTH_MARGIN_DIAMETERS = 1, 0.25

RATING = Against(
    "mechanics",
    "speed, power and thrust must give a K_Q of {} to {} times (P/D)², and a K_T of {} to {} times "
    "P/D".format(*TORQUE_COEFFICIENTS, *THRUST_COEFFICIENTS),
)
TIP_SPEED = Against("usual", "a tip speed of {} to {} m/s".format(*USUAL_TIP_SPEEDS_M_PER_S))
AREA_OF_SECTIONS = Against("file", "the area ratio that the sections give")
IMPLIED_DIAMETER = Against("file", "the diameter that the area ratio, the root or the rating implies")
PITCH_OF_SECTIONS = Against("file", "the pitch that the sections give")
BOLLARD_DEFAULT = Against("usual", "no less than the rule's default")
OPEN_CASES = Against("file", "stresses for load cases 2 and 4, which only an open propeller has")
OTHER_DEPTH = Against(
    "file",
    f"the other shaft depth, to within {DEPTH_MARGIN_M} m or {DEPTH_MARGIN_DIAMETERS} diameters, whichever "
    "is more",
)
UNPROTECTED = Against("usual", "no such protection")
_USUAL_DEPTH = Usual(0.3, 3, of="propeller.diameter_m")


class Propeller(Block):
    pitch_type: Literal["controllable", "fixed"] = entry("Pitch type")
    ducted: Flag = entry("Ducted", "True for a propeller in a nozzle.", compared=OPEN_CASES)
    blades: Count = entry("Number of blades", compared=AREA_OF_SECTIONS, ge=2, le=9)
    diameter_m: Number = entry("Diameter", compared=(RATING, IMPLIED_DIAMETER), ge=0.2, le=15)
    hub_diameter_m: Number = entry(
        "Hub diameter",
        "Outer diameter in the propeller plane.",
        compared=Usual(0.12, 0.55, of=".diameter_m"),
        ge=0.03,
        le=15,
    )
    expanded_area_ratio: Number | None = optional(
        "Expanded area ratio",
        "If left out, it is calculated from the sections.",
        compared=(AREA_OF_SECTIONS, Usual(0.3, 1.2)),
        ge=0.15,
        le=1.6,
    )
    pitch_07_m: Number | None = optional(
        "Pitch at 0.7R",
        "The pitch at MCR in free running. If left out, it is taken from the sections.",
        compared=(PITCH_OF_SECTIONS, Usual(*USUAL_PITCH_RATIOS, of=".diameter_m")),
        ge=0.05,
        le=30,
    )
    speed_rpm: Number = entry(
        "Speed of rotation",
        "The value at the maximum continuous rating (MCR), in free running.",
        compared=(RATING, TIP_SPEED),
        ge=20,
        le=5000,
    )
    thrust_kn: Number | None = optional(
        "Thrust",
        "The value at the maximum continuous rating (MCR), in free running.",
        compared=RATING,
        gt=0,
        le=20_000,
    )
    bollard_speed_rpm: Number | None = optional(
        "Bollard speed of rotation",
        "The speed at MCR in the bollard condition. It replaces the rule's default.",
        compared=BOLLARD_DEFAULT,
        ge=20,
        le=5000,
    )
    bollard_pitch_07_m: Number | None = optional(
        "Bollard pitch at 0.7R",
        "The pitch of a controllable pitch propeller at MCR in the bollard condition. It replaces the "
        "default.",
        compared=BOLLARD_DEFAULT,
        ge=0.05,
        le=30,
    )
    bollard_thrust_kn: Number | None = optional(
        "Bollard thrust", "This value replaces the rule's default.", compared=BOLLARD_DEFAULT, gt=0, le=20_000
    )
    reverses_rotation: Flag | None = optional(
        "Reverses its rotation",
        "True for a controllable pitch propeller that can also be driven in the reverse direction. UR I3 "
        "then asks for load case 5, which a fixed pitch propeller always has.",
    )

    @property
    def controllable(self) -> bool:
        return self.pitch_type == "controllable"

    def conflicts(self) -> Iterator[Fault]:
        yield from self.unless_less("hub_diameter_m", "diameter_m", 0.7, "70 % of the propeller's diameter")
        for key in ("pitch_07_m", "bollard_pitch_07_m"):
            yield from self.unless_less(key, "diameter_m", 3, "three times the diameter")
        if self.pitch_type == "fixed" and self.bollard_pitch_07_m not in (None, self.pitch_07_m):
            yield Fault("bollard_pitch_07_m", "a fixed pitch propeller has one pitch; leave this out")
        if self.diameter_m and self.speed_rpm:
            tip_speed = math.pi * self.diameter_m * self.speed_rpm / 60
            if not TIP_SPEEDS_M_PER_S[0] <= tip_speed <= TIP_SPEEDS_M_PER_S[1]:
                yield Fault(
                    "speed_rpm",
                    f"{self.speed_rpm:g} rpm gives a tip speed of {tip_speed:.3g} m/s; "
                    "give the propeller's own speed, in revolutions a minute",
                )


class Installation(Block):
    position: Literal["centre", "wing", "pulling"] = entry(
        "Position", "Choose pulling also for a bow propeller and for stern-first operation."
    )
    azimuthing: Flag = entry("Azimuthing", "True for an azimuthing thruster.")
    shaft_depth_m: Number | None = optional(
        "Shaft depth",
        "Depth of the propeller's centre at the lower ice waterline.",
        compared=(OTHER_DEPTH, _USUAL_DEPTH),
        ge=0,
        le=30,
    )
    ballast_shaft_depth_m: Number | None = optional(
        "Shaft depth in ballast",
        "This depth decides whether classes IB and IC are given the loads of class IA.",
        compared=(OTHER_DEPTH, _USUAL_DEPTH),
        ge=0,
        le=30,
    )
    prime_mover: Literal["diesel", "electric", "turbine"] = entry("Prime mover")
    power_kw: Number | None = optional(
        "Power", "The power that this propeller takes at MCR.", compared=RATING, ge=10, le=150_000
    )
    icebreaker: Flag | None = optional(
        "Icebreaker notation",
        "True if the ship has this additional notation, which raises the loads of UR I3. If left out, the "
        "ship is assumed not to have it.",
    )
    galvanic_protection: Flag | None = optional(
        "Perfect galvanic protection",
        "True if such protection is active. UR I3 then allows a 12Cr1Ni blade a higher fatigue strength.",
        compared=UNPROTECTED,
    )
