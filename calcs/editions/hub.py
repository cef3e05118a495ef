"""What the editions say about the blade bolts, the blade bearing and the pitch mechanism."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from calcs.editions.edition import read_in_2023
from calcs.working.sources import DNV_PAPER, Coefficient, Source, paper


@dataclass(frozen=True)
class HubRules:
    """What an edition lays down beyond its general safety factors. The rest follows Norhamo et al."""

    # The safety factors that differ from the general ones, by the id of their check.
    factors: Mapping[str, Coefficient] = field(default_factory=dict)
    # The share of the spindle torque that friction takes, where the design declares no friction.
    friction_share: Coefficient | None = None
    # By grade: a strength at 10⁷ cycles in place of its share of the tensile strength.
    steel_fatigue: Mapping[str, Coefficient] = field(default_factory=dict)
    # Each of these names the source of a formula or a requirement, in the editions that have it.
    bolt_moment: Source | None = None
    separate_pins: Source | None = None
    pin_diameter: Source | None = None
    crank_pin_stress: Source | None = None
    fatigue_without_friction: Source | None = None
    miner_sum: Source | None = None
    fasteners_exempt_from_fatigue: Source | None = None
    relief_spares_blade_failure: Source | None = None


FSICR_2021 = HubRules()

UR_I3_2007 = HubRules(
    fasteners_exempt_from_fatigue=paper(DNV_PAPER, "section 5.3.2"),
    steel_fatigue={
        grade: Coefficient(strength, paper(DNV_PAPER, "table 2"))
        for grade, strength in (("12Cr1Ni", 120), ("13Cr4Ni", 130), ("16Cr5Ni", 140))
    },
)

_SPINDLE_FACTORS = read_in_2023("6.4.3", "equation 56")
UR_I3_2023 = HubRules(
    factors={
        "bolts.failure": Coefficient(1.0, read_in_2023("6.4.2", "equation 53")),
        "bolts.separation": Coefficient(1.0, read_in_2023("6.4.2")),
        "pins.ice": Coefficient(1.3, _SPINDLE_FACTORS),
        "pins.failure": Coefficient(1.0, _SPINDLE_FACTORS),
        "crank_pin.ice": Coefficient(1.3, _SPINDLE_FACTORS),
        "crank_pin.failure": Coefficient(1.0, _SPINDLE_FACTORS),
        "servo.cylinder": Coefficient(1.5, read_in_2023("6.4.1")),
        "servo.ends": Coefficient(1.5, read_in_2023("6.4.1")),
    },
    friction_share=Coefficient(1 / 3, read_in_2023("6.4.3")),
    bolt_moment=read_in_2023("6.4.2", "equation 53"),
    separate_pins=read_in_2023("6.4.3"),
    pin_diameter=read_in_2023("6.4.3", "equations 55 and 56"),
    crank_pin_stress=read_in_2023("6.4.3", "equation 57"),
    fatigue_without_friction=read_in_2023("6.4.3", "equation 59"),
    miner_sum=read_in_2023("6.2", "equations 39 and 40"),
    relief_spares_blade_failure=read_in_2023("6.4.4"),
)
