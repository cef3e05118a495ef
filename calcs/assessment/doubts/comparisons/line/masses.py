"""The inertias, speeds and absolute damping of a shaft line's masses."""

import math
from collections.abc import Iterator

import numpy as np

from calcs.assessment.doubts.comparisons.line.plant import AtRating, at_rating, row_of
from calcs.assessment.doubts.comparisons.usual import is_within, other_value, outside
from calcs.assessment.doubts.doubt import Doubt, compares
from calcs.design.grades import STEEL
from calcs.design.line_comparisons import GEAR_TRAIN, PROPELLER_GEOMETRY, USUAL_INERTIA
from calcs.shaft_line.from_design import RPM
from calcs.study import Study

MASSES = "shaft_line.masses"
# The blades' radius of gyration is a little greater than that of their centre of gravity.
_GYRATION = 1.06
# The propeller's inertia over that of its metal: from a hollow hub in air, to wide blades in water.
_WITH_WATER, _USUAL_WATER = (0.6, 2.5), 1.25
# Without the blade's mass: the inertia in kg·m² over the fifth power of the diameter in m.
_BY_DIAMETER = (1.5, 25)
# Stored energy over power, in seconds. Engines and motors have about 0.2 to 1, and turbines far more.
_PRIME_MOVER, _TYPICAL_SECONDS, _GENERATOR = (0.1, 2), 0.35, (0.15, 4)
_FASTEST_RPM = 4000
# Of the propeller's inertia. A flange with its share of the shafts has a few per cent.
_FLANGE_SHARE = 0.25


def _geometric_inertia(study: Study) -> float | None:
    """The hub counts as a solid cylinder that is as long as it is wide."""
    mass, radius = (
        found.value if (found := study.values.get(value_id)) else study.get(key)
        for value_id, key in (
            ("blade.mass", "blade.mass_kg"),
            ("blade.gravity_radius", "blade.gravity_radius_mm"),
        )
    )
    if not mass or not radius:
        return None
    propeller, density = study.design.propeller, study.design.blade.material.elasticity.density_kg_m3
    blades = propeller.blades * mass * (_GYRATION * radius / 1000) ** 2
    return float(blades + density * math.pi / 32 * propeller.hub_diameter_m**5)


@compares(PROPELLER_GEOMETRY)
def _propeller(study: Study, key: str) -> Iterator[Doubt]:
    if row_of(key) == 0 and (metal := _geometric_inertia(study)):
        declared, (least, most) = study.get(key), (share * metal for share in _WITH_WATER)
        if not is_within(declared, least, most):
            moved = other_value(declared, least, most)
            other = moved if least < moved < most else _USUAL_WATER * metal
            text = f"{key} is {declared:g}, but the blades and the hub give about {metal:.3g} kg·m² in air"
            yield Doubt(text, {key: other})


@compares(USUAL_INERTIA)
def _inertia(study: Study, key: str) -> Iterator[Doubt]:
    plant, index = at_rating(study), row_of(key)
    mass, inertia = plant.line.masses[index], f"{MASSES}.{index}.inertia_kgm2"
    if index == 0:
        if not _geometric_inertia(study):
            least, most = (each * study.design.propeller.diameter_m**5 for each in _BY_DIAMETER)
            yield from outside(study, inertia, least, most, "what is usual for a propeller of this size,")
        return
    if not plant.power or any(odd_speeds(study, key)):
        return
    own = plant.stored_seconds(np.arange(len(plant.shares)) == index)
    if mass.take_off_kw:
        yield from _generator(study, index, own * plant.power / (1e3 * mass.take_off_kw))
    elif not plant.shares[index] and plant.model.mass_ratio[index] == 1:
        # A slip in the propeller's own inertia must not put the other masses in doubt.
        propeller = max(plant.line.masses[0].inertia_kgm2, _geometric_inertia(study) or 0)
        most = propeller * (_FLANGE_SHARE if _is_flange(plant, index) else 1)
        if mass.inertia_kgm2 > most:
            yield from outside(study, inertia, most / 10, most, "what is usual beside this propeller,")
    elif own > _PRIME_MOVER[1] and study.design.installation.prime_mover != "turbine":
        most = mass.inertia_kgm2 * _PRIME_MOVER[1] / own
        yield from outside(study, inertia, most / 10, most, "what is usual for this power and speed,")
    if plant.shares[index]:
        yield from _light_prime_mover(plant, index)
        yield from _unlike_cylinders(study, plant, index)
    elif not mass.take_off_kw:
        yield from _lighter_than_its_shaft(plant, index)


def _is_flange(plant: AtRating, index: int) -> bool:
    """A mass that only joins steel shafts, with no change of speed."""
    shafts = np.flatnonzero(plant.model.twist[:, index]).tolist()
    joined = [mass for shaft in shafts for mass in plant.ends(shaft)]
    steel = not any(plant.line.shafts[shaft].rated for shaft in shafts)
    return steel and len(shafts) > 1 and bool((plant.model.mass_ratio[joined] == 1).all())


def _lighter_than_its_shaft(plant: AtRating, index: int) -> Iterator[Doubt]:
    """Tonnes for kilograms, as far as the mass then stays below the propeller's inertia."""
    mass, ratio = plant.line.masses[index], plant.model.mass_ratio[index]
    shafts = zip(plant.line.shafts, plant.model.shaft_ratio, strict=True)
    diameter = min((s.diameter_mm for s, own in shafts if s.diameter_mm and own == ratio), default=0)
    if mass.inertia_kgm2 < STEEL.density_kg_m3 * math.pi / 32 * (diameter / 1000) ** 5 / 2:
        key = f"{MASSES}.{index}.inertia_kgm2"
        text = f"{key} is {mass.inertia_kgm2:g}, less than half a diameter's length of its shaft has"
        yield Doubt(text, {key: min(1000 * mass.inertia_kgm2, float(plant.model.inertia[0] / ratio**2 / 2))})


def _generator(study: Study, index: int, seconds: float) -> Iterator[Doubt]:
    """Either key may be the wrong one."""
    inertia, power = f"{MASSES}.{index}.inertia_kgm2", f"{MASSES}.{index}.take_off_kw"
    if not is_within(seconds, *_GENERATOR):
        factor = other_value(seconds, *_GENERATOR) / seconds
        text = (
            f"{inertia} is {study.get(inertia):g}, which stores {seconds:.2g} s of {power}, where "
            f"{_GENERATOR[0]} to {_GENERATOR[1]} s is usual"
        )
        yield Doubt(text, {inertia: study.get(inertia) * factor})
        if factor < 1 and (meant := study.get(power) / factor) <= study.get("installation.power_kw"):
            yield Doubt(f"{power} may be meant as {meant:.4g}", {power: meant}, rival=True)


def _light_prime_mover(plant: AtRating, index: int) -> Iterator[Doubt]:
    """A light prime mover gives way to the ice, and so relieves the shafts. Its flywheel counts too."""
    ratios = plant.model.mass_ratio
    with_it = (ratios == ratios[index]) & (np.arange(len(ratios)) > 0)
    seconds = plant.stored_seconds(with_it) / float(with_it @ plant.shares)
    if seconds < _PRIME_MOVER[0]:
        driven = with_it & (plant.shares > 0)
        keys = {
            f"{MASSES}.{i}.inertia_kgm2": plant.line.masses[i].inertia_kgm2 for i in np.flatnonzero(driven)
        }
        own = plant.stored_seconds(driven) / float(with_it @ plant.shares)
        factor = max(10, other_value(own, _PRIME_MOVER[0], 10 * _PRIME_MOVER[0]) / own)
        text = (
            f"with {', '.join(keys)}, the prime mover stores only {seconds:.2g} s of its power, where at "
            f"least {_PRIME_MOVER[0]} s is usual"
        )
        yield Doubt(text, {key: factor * value for key, value in keys.items()})


def _unlike_cylinders(study: Study, plant: AtRating, index: int) -> Iterator[Doubt]:
    """The cylinders of one engine are alike."""
    on = [cylinder.mass for cylinder in plant.line.cylinders or ()]
    each = {
        i: mass.inertia_kgm2 / on.count(mass.name)
        for i, mass in enumerate(plant.line.masses)
        if mass.name in on
    }
    if index in each and (others := [value for i, value in each.items() if i != index]):
        usual = float(np.median(others)) * on.count(plant.line.masses[index].name)
        key = f"{MASSES}.{index}.inertia_kgm2"
        yield from outside(study, key, usual / 5, usual * 5, "what the other cylinders suggest,")


@compares(GEAR_TRAIN)
def odd_speeds(study: Study, _key: str) -> Iterator[Doubt]:
    plant = at_rating(study)
    masses, ratios = plant.line.masses, plant.model.mass_ratio
    if plant.line.gears and not any(mass.speed_ratio for mass in masses[1:]):
        yield _gear_without_ratio(plant)
        return
    joints = [plant.ends(shaft) for shaft in range(len(plant.line.shafts))]
    others: dict[int, tuple[float, str]] = {}
    # A reduction gear makes each mass faster than the one before it, or leaves it as fast.
    for near, far in joints:
        if ratios[far] < ratios[near] / 2:
            rises_again = any(inner == far and ratios[outer] > ratios[far] for inner, outer in joints)
            if near == 0 or ratios[far] <= 1 or rises_again:
                moved = other_value(ratios[far], ratios[near], 10 * ratios[near])
                other = moved if masses[far].speed_ratio else ratios[near]
                others[far] = other, f"{masses[near].name}, which is nearer to the propeller, turns faster"
            else:
                others[near] = ratios[far], f"{masses[far].name}, which it is driven by, turns far slower"
    if study.design.installation.prime_mover != "turbine":
        fastest = _FASTEST_RPM * RPM / plant.speed
        for index in map(int, np.flatnonzero(ratios > max(fastest, 1))):
            reason = f"that is {ratios[index] * plant.speed / RPM:.0f} rpm, too fast for an engine or a motor"
            others.setdefault(index, (other_value(ratios[index], fastest / 10, fastest), reason))
    for index, (other, reason) in others.items():
        key = f"{MASSES}.{index}.speed_ratio"
        yield Doubt(f"{key} is {ratios[index]:g}, but {reason}", {key: float(other)})


def _gear_without_ratio(plant: AtRating) -> Doubt:
    """The ratio that is tried gives the prime mover a typical inertia."""
    assert plant.line.gears
    gear = plant.line.gears[0]
    shaft = plant.shaft_named(gear.shaft)
    fast = plant.model.beyond[shaft].copy()
    if fast.sum() > 1:
        fast[plant.ends(shaft)[1]] = 0
    seconds = plant.stored_seconds(fast) if plant.power else _TYPICAL_SECONDS
    ratio = round(min(max(2, math.sqrt(_TYPICAL_SECONDS / seconds)), 20), 1)
    text = (
        f"shaft_line.gears has {gear.name}, but no mass has a speed_ratio. A ratio of about {ratio:g} "
        "would suit the inertias"
    )
    return Doubt(text, {f"{MASSES}.{index}.speed_ratio": ratio for index in np.flatnonzero(fast)})
