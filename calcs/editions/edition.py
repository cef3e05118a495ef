"""What an edition must supply."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from datetime import date
from typing import TYPE_CHECKING

from calcs.fatigue.blade import BladeMethod, Exemption
from calcs.working.sources import Coefficient, Source

if TYPE_CHECKING:
    from calcs.editions.driveline import Driveline
    from calcs.sheets.design_sheet import DesignSheet

# Lines of a calculation that differ between editions. They write on the sheet that they are given.
Lines = Callable[["DesignSheet"], None]


@dataclass(frozen=True)
class IceClass:
    """`least_cover_m` is the water over the propeller in ballast below which the class is designed as IA."""

    name: str
    thickness_m: Coefficient
    impacts: Coefficient
    strength_index: Coefficient | None = None
    least_cover_m: Coefficient | None = None


@dataclass(frozen=True)
class SafetyFactors:
    blade: Coefficient
    blade_fatigue: Coefficient
    part_yield: Coefficient
    blade_failure: Coefficient
    fatigue: Coefficient
    # Where given, this replaces the two yield factors for surface pressure.
    contact: Coefficient | None = None


@dataclass(frozen=True)
class Contracts:
    """The contract dates that an edition applies to."""

    mandatory_from: date
    optional_from: date | None = None
    before: date | None = None

    def allow(self, contracted: date) -> bool:
        return (self.optional_from or self.mandatory_from) <= contracted < (self.before or date.max)


@dataclass(frozen=True)
class Edition:
    id: str
    title: str
    family: str
    compared_with_text: bool
    contracts: Contracts
    classes: Mapping[str, IceClass]
    factors: SafetyFactors
    # The source of each formula that all editions share, by topic.
    sources: Mapping[str, Source]
    ice_torque: Lines
    cycles: Lines
    failure_spindle_torque: Lines
    # The blade force that goes with the spindle torque at blade failure.
    failure_spindle_force: Lines
    blade_fatigue: BladeMethod
    driveline: "Driveline"
    fatigue_exemption: Exemption | None = None
    # The corrected exemption, where the published one is known to be wrong.
    corrected_exemption: Exemption | None = None
    # Each of these names the source of a requirement, in the editions that have it.
    part_fatigue_exemption: Source | None = None
    blade_edges: Source | None = None
    bolt_diameter: Source | None = None
    # Where given, nodular iron needs the impact energy of any other material.
    nodular_iron_as_steel: Source | None = None


def carried_over(sources: Mapping[str, Source]) -> dict[str, Source]:
    """The 2021 formulas as another edition is recalled to have them: unverified, and without a clause."""
    return {
        topic: Source("unverified", None, f"taken from the 2021 Finnish-Swedish rules, {source.clause}")
        for topic, source in sources.items()
    }
