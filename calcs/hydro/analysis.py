"""All that the panel method says about a design."""

from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from calcs.advice.outcome import Advice, Progress, unwatched
from calcs.checks.blade import NOT_MESHED
from calcs.checks.blade.fatigue import ROOT_MEAN_STRESS
from calcs.checks.blade.stresses import was_analysed
from calcs.design import Design
from calcs.hydro.blade_load import BladeLoad
from calcs.hydro.curves import OpenWater
from calcs.hydro.fatigue_effect import HOLDING_TORQUE, Effect, effects, study_as_assessed, study_under
from calcs.hydro.propeller import PanelModel
from calcs.hydro.rating import TOLERANCE, RatingCheck, check_rating
from calcs.hydro.scope import PITCH_RATIOS, panel_model
from calcs.study import Study
from calcs.working.formula import clear_of

FREE_RUNNING, BOLLARD = "free running", "bollard pull"
MEAN_STRESS = "blade.fe.mean_stress"


@dataclass(frozen=True)
class PressureMap:
    """Tables are [radius][fraction of the chord]. C_p is over the section's own inflow, and never scaled."""

    radii: list[float]
    chord_fractions: list[float]
    chords_mm: list[float]
    skews_mm: list[float]
    difference_kpa: list[list[float]]
    face_cp: list[list[float]]
    back_cp: list[list[float]]

    @classmethod
    def of(cls, load: BladeLoad) -> Self:
        grid = load.model.grid
        stations = load.model.geometry.at(grid.strip_radii)
        face, back = grid.sides(load.flow.pressure / load.flow.dynamic_pressure)
        middles = (grid.chord_fractions[1:] + grid.chord_fractions[:-1]) / 2
        tables = (grid.strip_radii, middles, stations.chord, stations.skew, load.difference_kpa, face, back)
        return cls(*(np.round(table, 4).tolist() for table in tables))


@dataclass(frozen=True)
class SpindleTorque:
    """On one blade, positive towards more pitch. The mechanism holds their sum."""

    hydrodynamic_knm: float
    centrifugal_knm: float
    holding_knm: float

    @classmethod
    def of(cls, load: BladeLoad, density_kg_m3: float) -> Self:
        water, rotation = load.hydrodynamic_torque_knm, load.centrifugal_torque_knm(density_kg_m3)
        return cls(water, rotation, water + rotation)


@dataclass(frozen=True)
class Condition:
    """Where `scaled`, the pressure is that at `advance`, multiplied to give `thrust_kn`."""

    name: str
    thrust_kn: float
    speed_rpm: float
    pitch_ratio: float
    advance: float
    scaled: bool
    mean_stress_mpa: float | None
    root_mean_stress_mpa: float | None
    spindle_torque: SpindleTorque | None
    pressure: PressureMap


@dataclass(frozen=True)
class Hydrodynamics(Advice):
    """`warnings` call for action: the declared values look wrong, or a check fails under computed loads."""

    open_water: OpenWater
    rating: RatingCheck
    conditions: list[Condition]
    assessed_mean_stress_mpa: float | None
    declared_holding_knm: float | None
    fatigue: list[Effect]
    warnings: list[str]
    notes: list[str]


def hydrodynamics(design: Design, *, progress: Progress = unwatched) -> Hydrodynamics:
    """Raises `InputError` for a ducted propeller, and for one without a whole blade."""
    progress(0, 4, "Calculating the flow")
    model = panel_model(design)
    curves, rating = OpenWater.of(model), check_rating(design, model)
    progress(1, 4, "Calculating the blade's stresses")
    cache: dict[Hashable, Any] = {}
    assessed = study_as_assessed(design, cache)
    progress(2, 4, "Calculating the loads on the blade")
    loads = dict(_loads(assessed, model, rating))
    progress(3, 4, "Fatigue checks")
    density = design.blade.material.elasticity.density_kg_m3
    conditions, studies = [], {}
    for name, load in loads.items():
        torque = SpindleTorque.of(load, density) if design.propeller.controllable else None
        studies[name] = study_under(assessed, load, torque.holding_knm if torque else None, name, cache)
        conditions.append(
            Condition(
                name=name,
                thrust_kn=load.thrust_kn,
                speed_rpm=60 * load.speed_rps,
                pitch_ratio=load.model.pitch_ratio,
                advance=load.flow.advance,
                scaled=load.scaled,
                mean_stress_mpa=_value(studies[name], MEAN_STRESS),
                root_mean_stress_mpa=_value(studies[name], ROOT_MEAN_STRESS),
                spindle_torque=torque,
                pressure=PressureMap.of(load),
            )
        )
    fatigue, declared = effects(assessed, studies), design.get(HOLDING_TORQUE)
    return Hydrodynamics(
        open_water=curves,
        rating=rating,
        conditions=conditions,
        assessed_mean_stress_mpa=_value(assessed, MEAN_STRESS),
        declared_holding_knm=declared,
        fatigue=fatigue,
        warnings=list(_warnings(rating, conditions, declared, fatigue)),
        notes=list(_notes(assessed, conditions)),
    )


def _value(study: Study, value_id: str) -> float | None:
    return study.values[value_id].value if value_id in study.values else None


def _loads(assessed: Study, model: PanelModel, rating: RatingCheck) -> Iterator[tuple[str, BladeLoad]]:
    propeller = assessed.design.propeller
    thrust = propeller.thrust_kn or next((point.thrust_kn for point in rating.points), 0)
    if thrust > 0:
        yield FREE_RUNNING, BladeLoad.at(model, thrust, propeller.speed_rpm / 60, bollard=False)
    bollard, speed, pitch = (
        _value(assessed, f"load.bollard_{name}") for name in ("thrust", "speed", "pitch")
    )
    if bollard and speed and pitch:
        if propeller.controllable:
            least, most = (ratio * propeller.diameter_m for ratio in PITCH_RATIOS)
            model = panel_model(assessed.design, min(max(pitch, 1.001 * least), 0.999 * most))
        yield BOLLARD, BladeLoad.at(model, bollard, speed, bollard=True)


def _warnings(
    rating: RatingCheck, conditions: list[Condition], declared: float | None, fatigue: list[Effect]
) -> Iterator[str]:
    for effect in fatigue:
        if effect.overturns:
            check = effect.computed
            yield (
                f"{check.title} fails under the load computed for {effect.condition}. Its safety factor is "
                f"{clear_of(check.safety_factor or 0, check.required)}, but {check.required:g} is required."
            )
    if rating.status == "differs":
        yield rating.text
    holding = max((abs(c.spindle_torque.holding_knm) for c in conditions if c.spindle_torque), default=0)
    if declared is not None and abs(declared) < (1 - TOLERANCE) * holding:
        yield f"The holding torque is declared as {abs(declared):g} kNm, but computed as {holding:.3g} kNm."


def _notes(assessed: Study, conditions: list[Condition]) -> Iterator[str]:
    for condition in conditions:
        if condition.scaled:
            thrust = "bollard" if condition.name == BOLLARD else "free-running"
            yield (
                f"{condition.name.capitalize()} lies outside the range in which the panel method is "
                f"trusted. The pressure is calculated at J = {condition.advance:.2f}, and then scaled to "
                f"the {thrust} thrust of {condition.thrust_kn:.0f} kN."
            )
    if all(condition.name != BOLLARD for condition in conditions):
        yield "Bollard pull is left out, since propeller.thrust_kn is not given."
    if any(warning.code == NOT_MESHED for warning in assessed.warnings):
        yield "The mean stress in the outer blade is not calculated, because the blade cannot be meshed."
    elif not was_analysed(assessed):
        yield "The mean stress is not calculated, because the design lacks data that the ice loads need."
    yield (
        "The computed mean stress is used only if the edition has a formula for it, and only if the result "
        "is stricter than the rule's default. A more favourable result does not reduce any requirement."
    )
    if assessed.design.mechanism and conditions:
        yield f"The verdict uses a holding torque only if the design declares it as {HOLDING_TORQUE}."
