"""The fatigue checks, made again with a computed mean load. The assessment itself is left as it is."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from calcs.advice.outcome import Rating
from calcs.advice.section_properties import section_properties
from calcs.assessment import steps
from calcs.checks.blade import add_blade_checks
from calcs.checks.blade.fatigue import ROOT_MEAN_STRESS
from calcs.checks.blade.strength import read_root, root_formula_applies
from calcs.checks.blade.stresses import MeanLoad, blade_model, was_analysed
from calcs.design import Design
from calcs.hydro.blade_load import BladeLoad
from calcs.loads.blade_failure import is_analysed
from calcs.result import Check
from calcs.study import Study
from calcs.working.sources import derived

HOLDING_TORQUE = "mechanism.holding_torque_knm"
REACHED = ("blade.fatigue", "crank_pin.fatigue", "retaining_wall.fatigue", "rod.fatigue")
SOURCE = derived("panel method")
SAME = 1e-6


@dataclass(frozen=True)
class Effect:
    """`computed` is the check in the worse `condition`. Where it is milder, `assessed` stands."""

    assessed: Rating
    computed: Rating
    condition: str
    change: Literal["stricter", "none", "milder"]

    @property
    def overturns(self) -> bool:
        return self.computed.status == "fail" and self.assessed.status != "fail"


def study_as_assessed(design: Design, cache: dict[Hashable, Any]) -> Study:
    if is_analysed(design):
        # Fatigue does not rest on the failure loads, so their analysis is spared.
        design = design.changed({"blade.failure_method": None})
    return steps.run(Study(design, cache=cache), (*steps.LOADS, add_blade_checks, *steps.HUB))


def study_under(
    assessed: Study, load: BladeLoad, holding_knm: float | None, condition: str, cache: dict[Hashable, Any]
) -> Study:
    """A declared holding torque gives way only to a greater one."""
    design, declared = assessed.design, assessed.design.get(HOLDING_TORQUE)
    if declared is not None and abs(holding_knm or 0) > abs(declared):
        design = design.changed({HOLDING_TORQUE: None})
    study = steps.run(Study(design, cache=cache), steps.LOADS)
    origin = f"computed by the panel method for {condition}"
    if holding_knm is not None:
        study.fill(HOLDING_TORQUE, holding_knm, f"The holding torque is {origin}.", SOURCE)
    if design.blade.root and root_formula_applies(study):
        _add_root_mean_stress(study, load, design.blade.root.radius_mm)
    mean_load = None
    if was_analysed(assessed):
        mean_load = MeanLoad(load.pressure_on(blade_model(study).mesh.columns), origin, load.speed_rps)
    add_blade_checks(study, mean_load)
    return steps.run(study, steps.HUB)


def _add_root_mean_stress(study: Study, load: BladeLoad, radius_mm: float) -> None:
    geometry, density = load.model.geometry, study.design.blade.material.elasticity.density_kg_m3
    radius = radius_mm / geometry.radius
    moment, pull = load.on_section(radius, density)
    area = float(section_properties(geometry, np.array([radius])).area[0])
    with study.value(ROOT_MEAN_STRESS, SOURCE) as sheet:
        read_root(sheet)
        sheet.given("M_m", abs(moment), "kNm", "Bending moment at the root, from water and rotation")
        sheet.given("F_m", pull, "kN", "Radial force at the root")
        sheet.given("A_r", area, "mm²", "Area of the root section")
        sheet.let(
            "σ_m = C_root * M_m / (100 * c * t_r^2) + 1000 * F_m / A_r", "MPa", "Mean stress at the root"
        )


def effects(assessed: Study, studies: Mapping[str, Study]) -> list[Effect]:
    """Of the checks that a mean stress or a holding torque can reach, by the studies' conditions."""
    return [
        _effect(check, {condition: study.checks[check.id] for condition, study in studies.items()})
        for check in assessed.checks.values()
        if studies and check.id in REACHED and check.safety_factor is not None
    ]


def _effect(assessed: Check, computed: Mapping[str, Check]) -> Effect:
    condition = min(
        computed, key=lambda name: (computed[name].status != "fail", computed[name].safety_factor)
    )
    worst = computed[condition]
    gain = (worst.safety_factor or 0) - (assessed.safety_factor or 0)
    return Effect(
        Rating.of(assessed),
        Rating.of(worst),
        condition,
        "none" if abs(gain) < SAME else "milder" if gain > 0 else "stricter",
    )
