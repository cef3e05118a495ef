"""The prime mover: its speeds, its torque and its firing pulses."""

import math
from collections.abc import Iterator

import numpy as np

from calcs.assessment.doubts.comparisons.line.plant import AtRating, at_rating, row_of
from calcs.assessment.doubts.comparisons.usual import other_value, outside
from calcs.assessment.doubts.doubt import Doubt, compares
from calcs.design.line_comparisons import FIRING_PULSES, MANOEUVRING, PROPELLER_LAW
from calcs.study import Study

# Of the speed at MCR. Engines idle at 25 % to 50 %, and at this speed a third of the thrust remains.
_HIGHEST_IDLE = 0.6
# A controllable pitch propeller can take less torque than the propeller law gives.
_LIGHT_RUNNING = 0.5
# A cylinder's harmonic over its mean torque is about 2.5 · exp(−0.42 · order), within this factor.
_FIRST_PULSE, _DECAY, _PULSE_SPREAD = 2.5, 0.42, 4
# The pistons' inertia can cancel the gas forces in the second order. Beyond the last, little remains.
_CANCELLED_ORDER, _LAST_ORDER = 2, 9
# Of the mean torque: the least vibration of a rigidly coupled diesel.
_LEAST_VIBRATION = 0.1


@compares(MANOEUVRING)
def _lowest_speed(study: Study, key: str) -> Iterator[Doubt]:
    propeller, lowest = study.design.propeller, study.get(key)
    if not propeller.controllable and lowest > _HIGHEST_IDLE * propeller.speed_rpm:
        share = f"{100 * lowest / propeller.speed_rpm:.0f} % of the speed at MCR"
        yield Doubt(f"{key} is {lowest:g}, {share}, but a fixed pitch propeller must run slower", {key: None})


@compares(PROPELLER_LAW)
def _torque_curve(study: Study, key: str) -> Iterator[Doubt]:
    point = study.get(key.rpartition(".")[0])
    needed = point.speed_percent**2 / 100
    if point.speed_percent <= 100 and point.torque_percent < _LIGHT_RUNNING * needed:
        text = (
            f"{key} is {point.torque_percent:g}, but the propeller takes about {needed:.0f} % at that speed"
        )
        yield Doubt(text, {key: max(needed, min(10 * point.torque_percent, 150))})


@compares(FIRING_PULSES)
def _firing_pulses(study: Study, key: str) -> Iterator[Doubt]:
    plant = at_rating(study)
    if plant.power:
        yield from (_harmonic if ".harmonics." in key else _declared_vibration)(study, plant, key)


def _harmonic(study: Study, plant: AtRating, key: str) -> Iterator[Doubt]:
    line, row = plant.line, key.rpartition(".")[0]
    assert line.cylinders and line.harmonics
    names = [mass.name for mass in line.masses]
    driven = sorted({names.index(cylinder.mass) for cylinder in line.cylinders})
    speed = plant.speed * plant.model.mass_ratio[driven[0]]
    mean_knm = plant.power * plant.shares[driven].sum() / speed / len(line.cylinders) / 1e3
    harmonic = study.get(row)
    usual = mean_knm * _FIRST_PULSE * math.exp(-_DECAY * min(harmonic.order, _LAST_ORDER))
    least, most = usual / _PULSE_SPREAD, usual * _PULSE_SPREAD
    lower = harmonic.order / 10
    if harmonic.torque_knm > most and lower % 0.5 == 0 and all(h.order != lower for h in line.harmonics):
        text = f"{row}.order is {harmonic.order:g}, but its amplitude is more like that of order {lower:g}"
        yield Doubt(text, {f"{row}.order": lower})
    elif usual and (harmonic.torque_knm > most or _CANCELLED_ORDER != harmonic.order <= _LAST_ORDER):
        yield from outside(
            study, f"{row}.torque_knm", least, most, "what is usual for this order and engine,"
        )


def _declared_vibration(study: Study, plant: AtRating, key: str) -> Iterator[Doubt]:
    """Near a resonance, a rigidly coupled diesel's vibration is as great as its mean torque, or greater."""
    flexible = np.array([shaft.kind == "coupling" for shaft in plant.line.shafts])
    rigid = plant.shares @ ~plant.model.beyond[flexible].any(axis=0) > 0
    declared, mean_knm = study.get(key), float(plant.torques[row_of(key)]) / 1e3
    if study.design.installation.prime_mover == "diesel" and rigid and declared < _LEAST_VIBRATION * mean_knm:
        other = other_value(declared, _LEAST_VIBRATION * mean_knm, mean_knm) if declared else mean_knm
        text = f"{key} is {declared:g}, although a rigidly coupled diesel drives it with {mean_knm:.3g} kNm"
        yield Doubt(text, {key: other})
