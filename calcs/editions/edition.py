"""What an edition must supply."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, fields, is_dataclass, replace
from datetime import date
from functools import partial
from importlib import import_module
from typing import TYPE_CHECKING, Any, TypeVar, cast

from calcs.errors import ProgrammingError
from calcs.fatigue.blade import BladeMethod, Exemption, StrengthTable
from calcs.working.sources import Coefficient, Source, regulation

if TYPE_CHECKING:
    from calcs.editions.connections import Connections
    from calcs.editions.driveline import Driveline
    from calcs.editions.hub import HubRules
    from calcs.editions.registers import Clause
    from calcs.sheets.design_sheet import DesignSheet

T = TypeVar("T")

# Lines of a calculation that differ between editions. They write on the sheet that they are given.
Lines = Callable[["DesignSheet"], None]

read_in_2021 = partial(regulation, edition="fsicr-2021")
read_in_2023 = partial(regulation, edition="ur-i3-2023")
_TEXTS: dict[str | None, str] = {"fsicr-2021": "the 2021 Finnish-Swedish rules", "ur-i3-2023": "UR I3 Rev.2"}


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
class Icebreaker:
    """What the additional notation Icebreaker multiplies. `backward_force` is keyed by whether ducted."""

    backward_force: Mapping[bool, Coefficient]
    cycles: Coefficient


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
    hub: "HubRules" = field(default_factory=lambda: _of_2021("hub"))
    connections: "Connections" = field(default_factory=lambda: _of_2021("connections"))
    register: tuple["Clause", ...] = ()

    icebreaker: Icebreaker | None = None
    # The blade's fatigue strength by grade, in an edition that tabulates it.
    blade_strengths: StrengthTable | None = None
    # Where given, the blade's stress range is the sum of the two stresses' sizes, whatever their signs.
    range_of_sizes: Source | None = None
    # The propeller must be under water at the lower ice waterline; where this is given, in ballast too.
    submerged_in_ballast: Source | None = None
    # Where given, an unknown shaft depth counts as the propeller's radius.
    default_depth: Source | None = None
    # Where given, load case 5 is also for a controllable pitch propeller that reverses its rotation.
    reversing_case: Source | None = None
    # Where given, the blade fails at the weakest section from the root to 0.5R, and not at the root.
    least_failure_force: Source | None = None
    # Where given, cast steel in sea water needs the impact energy of its type in UR W27.
    casting_toughness: Source | None = None
    # Where given, a propeller of exactly a load's limit diameter has the formula for large propellers.
    large_at_limit: Source | None = None

    def counts_as_small(self, diameter: float, limit: float) -> bool:
        beyond = round(diameter - limit, 9)
        return beyond < 0 or (beyond == 0 and not self.large_at_limit)

    def __post_init__(self) -> None:
        for each in fields(self):
            _with_sources(getattr(self, each.name), partial(self._require_own, each.name))

    def _require_own(self, name: str, source: Source) -> Source:
        if source.edition not in (None, self.id):
            raise ProgrammingError(
                f"{self.id} holds, in {name}, clause {source.clause} as it was read in {source.edition}. "
                "Make the edition with inherit(), which marks all that it takes over as unverified."
            )
        return source


def _with_sources(thing: Any, change: Callable[[Source], Source]) -> Any:
    """A copy in which every source, however deep it lies, has gone through `change`."""
    if isinstance(thing, Source):
        return change(thing)
    if isinstance(thing, Mapping):
        return {key: _with_sources(value, change) for key, value in thing.items()}
    if isinstance(thing, tuple | list):
        return tuple(_with_sources(item, change) for item in thing)
    if is_dataclass(thing) and not isinstance(thing, type):
        return replace(
            thing, **{f.name: _with_sources(getattr(thing, f.name), change) for f in fields(thing)}
        )
    return thing


def _taken_over(source: Source) -> Source:
    if source.provenance in ("derived", "unverified"):
        return source
    if source.provenance == "paper":
        return Source("unverified", None, f"taken from another edition, after {source.reference}")
    text = _TEXTS.get(source.edition, source.edition or "another edition")
    return Source("unverified", None, f"taken from {text}, {source.clause}")


def as_recalled(read: T) -> T:
    """What was read for one edition, as another may hold it."""
    return cast(T, _with_sources(read, _taken_over))


def _of_2021(module: str) -> Any:
    """For an edition that leaves a subject out. Imported late, since those modules import this one."""
    return as_recalled(import_module(f"calcs.editions.{module}").FSICR_2021)


def inherit(nearest: Edition, *, id: str, title: str, **changes: Any) -> Edition:
    """An edition as it differs from the `nearest`. What was read for that one is unverified in this."""
    kept = {each.name: as_recalled(getattr(nearest, each.name)) for each in fields(nearest)}
    kept |= {"id": id, "title": title, "compared_with_text": False}
    return Edition(**kept | changes)


def carried_over(sources: Mapping[str, Source]) -> dict[str, Source]:
    """Formulas as another edition is recalled to have them: unverified, and without a clause."""
    return {topic: _taken_over(source) for topic, source in sources.items()}
