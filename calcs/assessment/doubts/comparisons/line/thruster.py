"""A thruster's body, its speeds in ice, and its maker's results."""

from collections.abc import Iterator

from calcs.assessment.doubts.comparisons.line.parts import MOST_RESERVE
from calcs.assessment.doubts.comparisons.line.plant import row_of
from calcs.assessment.doubts.comparisons.usual import outside
from calcs.assessment.doubts.doubt import Doubt, compares
from calcs.design.line_comparisons import (
    BLADE_ORDER,
    BODY_SHAPE,
    HALF_POWER,
    LEADING,
    OTHER_CASES,
    RULE_FORCE,
    TABULATED,
)
from calcs.design.thruster import Thruster, ThrusterCase
from calcs.loads.thruster import force_id
from calcs.study import Study

# One load case stands out if it is this much stronger than every other.
_STANDS_OUT = 1.25
# Times the blade order at MCR.
_LOWEST_MODE = (0.2, 5)
# From the side, a body is at least this many squares of its diameter: it is longer than wide, with a strut.
_LEAST_SIDE = 1.5
# A cap's radius over the diameter of what it closes. A half sphere has 0.5.
_BLUNTNESS = (0.15, 1.5)


@compares(TABULATED)
def _tabulated(study: Study, key: str) -> Iterator[Doubt]:
    if key in study.filled and study.get(key) < (default := study.filled[key][0]):
        yield Doubt(f"{key} is {study.get(key):g}, below the tabulated {default:g}", {key: None})


@compares(LEADING)
def _leading(study: Study, _key: str) -> Iterator[Doubt]:
    thruster: Thruster = study.get("thruster")
    leads = thruster.arrangement == "pulling" or thruster.thruster_first
    if study.design.installation.position == "pulling" and not leads:
        text = "installation.position is pulling, but the thruster pushes, lies aft and is not stern_first"
        yield Doubt(text, {"thruster.stern_first": True})


@compares(BODY_SHAPE)
def _body_shape(study: Study, key: str) -> Iterator[Doubt]:
    body = study.get("thruster.body_diameter_mm")
    if key.endswith("hub_radius_mm"):
        least, most = (share * 1000 * study.design.propeller.hub_diameter_m for share in _BLUNTNESS)
        yield from outside(study, key, least, most, "what is usual for this hub,")
    elif body and key.endswith("end_cap_radius_mm"):
        least, most = (share * body for share in _BLUNTNESS)
        yield from outside(study, key, least, most, "what is usual for this body,")
    elif body and study.get(key) < (least := _LEAST_SIDE * (body / 1000) ** 2):
        yield from outside(study, key, least, 10 * least, "what is usual for this body,")


def _force(study: Study, row: ThrusterCase) -> float | None:
    found = study.values.get("load.failure_force" if row.case == "blade-failure" else force_id(row.case))
    return found.value if found else None


@compares(RULE_FORCE)
def _rule_force(study: Study, key: str) -> Iterator[Doubt]:
    """A force that is too high hides that the stress must be scaled up."""
    force = _force(study, study.get(key.rpartition(".")[0]))
    if force and study.get(key) > (most := MOST_RESERVE * force):
        yield from outside(study, key, most / 10, most, f"{MOST_RESERVE} times the rule's force,")


@compares(OTHER_CASES)
def _other_cases(study: Study, key: str) -> Iterator[Doubt]:
    """One body bears all the cases, so a light case may have a great reserve, but no greater strength."""
    name, thruster = key.rpartition(".")[2], study.get("thruster")
    yield_mpa = thruster.material and thruster.material.property_value("yield_mpa")
    factor = 1 if name == "local_mpa" else study.edition.factors.part_yield.value

    def bearable_kn(row: ThrusterCase) -> float | None:
        if name == "capacity_kn":
            return row.capacity_kn
        stress = row.get(name)
        return row.force_kn * yield_mpa / stress if row.force_kn and yield_mpa and stress else None

    strengths, reserves = {}, {}
    for index, row in enumerate(thruster.load_cases):
        if (bearable := bearable_kn(row)) and (force := _force(study, row)):
            strengths[index], reserves[index] = bearable, bearable / factor / force
    if reserves.get(own := row_of(key), 0) <= MOST_RESERVE:
        return
    strongest = max((each for index, each in strengths.items() if index != own), default=0)
    if min(reserves.values()) > MOST_RESERVE or strengths[own] > _STANDS_OUT * strongest:
        excess, value = reserves[own] / MOST_RESERVE, study.get(key)
        if name == "capacity_kn":
            most = value / excess
            yield from outside(study, key, most / 10, most, f"{MOST_RESERVE} times what the load requires,")
        else:
            yield from _low_stress(study, key, value * excess)


def _low_stress(study: Study, key: str, least: float) -> Iterator[Doubt]:
    """No local stress is below the nominal one, so it rises with it."""
    local = f"{key.rpartition('.')[0]}.local_mpa"
    for doubt in outside(study, key, least, 10 * least, "a quarter of the permitted stress,"):
        raised = {local: doubt.changes[key]} if 0 < (study.get(local) or 0) < doubt.changes[key] else {}
        yield Doubt(doubt.text, {**raised, **doubt.changes})


@compares(BLADE_ORDER)
def _lowest_mode(study: Study, key: str) -> Iterator[Doubt]:
    modes, propeller = study.get("thruster.modes"), study.design.propeller
    own = modes[row_of(key)]
    if own.frequency_hz == min(mode.frequency_hz for mode in modes if mode.direction == own.direction):
        least, most = (times * propeller.blades * propeller.speed_rpm / 60 for times in _LOWEST_MODE)
        yield from outside(study, key, least, most, "what is usual for a unit with this blade order,")


@compares(HALF_POWER)
def _half_power(study: Study, key: str) -> Iterator[Doubt]:
    propeller = study.design.propeller
    by_law = propeller.speed_rpm * 0.5 ** (1 / 3)
    if not propeller.controllable and study.get(key) > round(by_law + 0.5):
        yield Doubt(f"{key} is {study.get(key):g}, above the propeller law's {by_law:.0f}", {key: None})
