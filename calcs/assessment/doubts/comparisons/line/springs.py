"""The stiffness and the damping of a shaft line."""

import math
from collections.abc import Iterator

from calcs.assessment.doubts.comparisons.line.masses import odd_speeds
from calcs.assessment.doubts.comparisons.line.plant import AtRating, at_rating, reserve, row_of
from calcs.assessment.doubts.comparisons.usual import is_gross, is_within, other_value, outside
from calcs.assessment.doubts.doubt import Doubt, compares
from calcs.design.grades import STEEL
from calcs.design.line_comparisons import FLEXIBILITY, STEEL_DAMPING, STEEL_SHAFT, USUAL_DAMPING, USUAL_TWIST
from calcs.design.shaft_line import Shaft
from calcs.study import Study

SHAFTS = "shaft_line.shafts"
_SHEAR_MODULUS_MPA = STEEL.modulus_mpa / (2 * (1 + STEEL.poisson))
# The declared stiffness over that of a plain shaft. Thicker parts raise it, and joints lower it.
_OF_A_PLAIN_SHAFT = (0.4, 4)
# In the shaft's own diameters. No ship has room for the longest, and the shortest is a disc.
_POSSIBLE_LENGTH, _TYPICAL_LENGTH = (0.5, 500), (4, 40)
# The usual greatest length of one shaft, in diameters of the propeller.
_LONGEST, _LONGEST_IN_A_THRUSTER = 12, 4
# A diameter with a slipped decimal point makes a shaft hundreds of times too strong.
_FAR_TOO_STRONG = 30
# Twist under the torque at MCR, in radians. A steel shaft that is 5 diameters long has about 0.005.
_COUPLING_TWIST, _TYPICAL_TWIST, _COMPONENT_TWIST = (0.005, 0.4), (0.02, 0.2), 0.05
# The greatest ψ. A crankshaft's stands for the friction of the whole engine.
_STEEL_PSI, _COMPONENT_PSI, _RUBBER_PSI = 0.3, 1, 2
# Absolute damping over the mass's torque at MCR divided by its speed. Water gives a propeller 2 to 4.
_PROPELLER_DAMPING, _OTHER_DAMPING = 6, 2


def _implied_length_mm(shaft: Shaft) -> float:
    assert shaft.diameter_mm
    polar = math.pi / 32 * (shaft.diameter_mm**4 - (shaft.bore_mm or 0) ** 4)
    return _SHEAR_MODULUS_MPA * polar / (1000 * shaft.stiffness_nm_per_rad)


def _with_length(key: str, shaft: Shaft, length_mm: float) -> dict[str, float]:
    return {f"{key}.stiffness_nm_per_rad": shaft.stiffness_nm_per_rad * _implied_length_mm(shaft) / length_mm}


def _implication(key: str, shaft: Shaft) -> str:
    metres = _implied_length_mm(shaft) / 1000
    length = f"{metres / 1000:.3g} km" if metres >= 1000 else f"{metres:.3g} m"
    return (
        f"{key}.stiffness_nm_per_rad is {shaft.stiffness_nm_per_rad:g}, which makes a steel shaft with a "
        f"diameter of {shaft.diameter_mm:g} mm {length} long"
    )


@compares(STEEL_SHAFT)
def _steel_shaft(study: Study, key: str) -> Iterator[Doubt]:
    key = key.rpartition(".")[0]
    shaft: Shaft = study.get(key)
    if not (diameter := shaft.diameter_mm):
        return
    implied, text = _implied_length_mm(shaft), _implication(key, shaft)
    if shaft.length_mm:
        if is_within(shaft.length_mm / implied, *_OF_A_PLAIN_SHAFT):
            return
        text += f", but length_mm is {shaft.length_mm:g}"
        # Either may be wrong. The length only places the next shafts, which a short one bends more.
        changes = _with_length(key, shaft, shaft.length_mm)
        if diameter < implied < shaft.length_mm:
            changes[f"{key}.length_mm"] = implied
    elif is_within(implied / diameter, *_POSSIBLE_LENGTH):
        return
    else:
        changes = _with_length(key, shaft, diameter * other_value(implied / diameter, *_TYPICAL_LENGTH))
    too_thick = (reserve(study, f"{key}.diameter_mm") or 0) > _FAR_TOO_STRONG
    if too_thick and implied > _POSSIBLE_LENGTH[1] * diameter and diameter > 10 * (shaft.bore_mm or 3):
        text += f". The diameter may be {diameter / 10:g} mm"
        changes = {f"{key}.diameter_mm": diameter / 10}
    yield Doubt(text, changes, gross=not shaft.length_mm and is_gross(implied / diameter, *_POSSIBLE_LENGTH))
    if f"{key}.diameter_mm" not in changes:
        yield from _thinner(key, shaft)


def _thinner(key: str, shaft: Shaft) -> Iterator[Doubt]:
    """A shaft that is too soft for its diameter may have the right stiffness, and be thinner."""
    assert shaft.diameter_mm
    implied, bore = _implied_length_mm(shaft), shaft.bore_mm or 0
    if shaft.length_mm:
        diameter = ((shaft.diameter_mm**4 - bore**4) * shaft.length_mm / implied + bore**4) ** 0.25
        length = "its length"
    else:
        # The length in diameters goes with the cube of the diameter.
        typical = math.sqrt(math.prod(_TYPICAL_LENGTH))
        diameter = shaft.diameter_mm * (typical * shaft.diameter_mm / implied) ** (1 / 3)
        length = "a typical length"
    if bore < diameter < shaft.diameter_mm:
        suits = f"{diameter:.0f} mm suits that stiffness and {length}"
        text = f"{key}.diameter_mm may be the wrong figure, since {suits}"
        yield Doubt(text, {f"{key}.diameter_mm": diameter}, rival=True)


@compares(FLEXIBILITY)
def _flexibility(study: Study, key: str) -> Iterator[Doubt]:
    plant, index = at_rating(study), row_of(key)
    shaft = plant.line.shafts[index]
    twist = plant.torques[index] / shaft.stiffness_nm_per_rad
    # A coupling that carries no steady torque says nothing by its twist.
    if shaft.kind != "coupling" or plant.torques[index] < 1 or twist >= _COUPLING_TWIST[0]:
        return
    if any(odd_speeds(study, key)):  # The torque is then in doubt, and not the stiffness.
        return
    text = (
        f"{key} is {shaft.stiffness_nm_per_rad:g}, so {shaft.name} twists by only "
        f"{math.degrees(twist):.2g}° at MCR and is no flexible coupling"
    )
    if study.design.installation.prime_mover == "diesel" and not plant.line.harmonics:
        row = f"{SHAFTS}.{index}"
        changes = {f"{row}.kind": "component", f"{row}.permissible": None}
        yield Doubt(f"{text}. It would pass the engine's firing pulses on", changes)
    else:
        yield Doubt(text, {key: float(plant.torques[index] / other_value(twist, *_TYPICAL_TWIST))})


@compares(USUAL_TWIST)
def _usual_twist(study: Study, key: str) -> Iterator[Doubt]:
    plant, index = at_rating(study), row_of(key)
    shaft, row = plant.line.shafts[index], f"{SHAFTS}.{index}"
    if shaft.rated:
        least = plant.torques[index] / (_COUPLING_TWIST[1] if shaft.kind == "coupling" else _COMPONENT_TWIST)
        if shaft.stiffness_nm_per_rad < least and not any(odd_speeds(study, key)):
            yield from outside(study, key, least, 10 * least, "what is usual for its torque at MCR,")
    elif (diameter := shaft.diameter_mm) and not shaft.length_mm and not any(_steel_shaft(study, key)):
        least, most = _usual_length_mm(study, plant, index, diameter)
        if not is_within(implied := _implied_length_mm(shaft), least, most):
            text = f"{_implication(row, shaft)} (give length_mm if it is)"
            yield Doubt(text, _with_length(row, shaft, other_value(implied, least, most)))
            if implied > most:
                yield from _thinner(row, shaft)


def _usual_length_mm(study: Study, plant: AtRating, index: int, diameter: float) -> tuple[float, float]:
    """The propeller shaft spans two bearings, and a shaft that carries a pinion stays within its gear."""
    ratios, carries_propeller = plant.model.mass_ratio, index == plant.model.propeller_shaft
    in_thruster = study.design.installation.azimuthing and carries_propeller
    most = 1000 * study.design.propeller.diameter_m * (_LONGEST_IN_A_THRUSTER if in_thruster else _LONGEST)
    near, far = plant.ends(index)
    if ratios[near] != ratios[far] and not study.design.installation.azimuthing:
        most = min(most, _TYPICAL_LENGTH[1] * diameter)
    return diameter * (_TYPICAL_LENGTH[0] if carries_propeller and not in_thruster else 1.5), most


def _damping_limit(plant: AtRating, key: str, psi: float) -> float | None:
    """The value of a shaft's key that loses as much as `psi`. Viscous damping acts in the first mode."""
    index = row_of(key)
    if key.endswith(".psi"):
        return psi
    shaft = plant.line.shafts[index]
    is_damper = shaft.rated and plant.torques[index] < 1
    return None if is_damper else psi * shaft.stiffness_nm_per_rad / (2 * math.pi * plant.model.omega[0])


@compares(STEEL_DAMPING)
def _steel_damping(study: Study, key: str) -> Iterator[Doubt]:
    plant = at_rating(study)
    shaft = plant.line.shafts[row_of(key)]
    most = None if shaft.rated else _damping_limit(plant, key, _STEEL_PSI)
    if most and study.get(key) > most:
        yield Doubt(
            f"{key} is {study.get(key):g}, but {shaft.name} is of steel, which has far less", {key: None}
        )


@compares(USUAL_DAMPING)
def _usual_damping(study: Study, key: str) -> Iterator[Doubt]:
    plant, index = at_rating(study), row_of(key)
    most: float | None = None
    if not key.startswith(SHAFTS):
        slope = plant.power / (plant.speed * plant.model.mass_ratio[index]) ** 2
        most = slope * (_OTHER_DAMPING if index else _PROPELLER_DAMPING)
    elif (shaft := plant.line.shafts[index]).rated:
        most = _damping_limit(plant, key, _RUBBER_PSI if shaft.kind == "coupling" else _COMPONENT_PSI)
    if most and study.get(key) > most:
        yield from outside(study, key, most / 10, most, "what is usual for such a part,")
