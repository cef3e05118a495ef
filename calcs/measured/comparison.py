"""The Unified Load Model for a design, and its loads, the rule's and a record's side by side."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from calcs.design import Design
from calcs.loads.conditions import settle_ice_class
from calcs.measured.settings import IceConditions
from calcs.measured.trials import TRIALS
from calcs.measured.unified import Case, unified_loads
from calcs.sheets.outline import NEAR_TIP, column_at
from calcs.study import Study

# Each load with its title, its unit, and the rule's value for it.
LOADS = {
    "backward_thrust": ("Backward ice thrust", "kN", "load.backward_thrust"),
    "forward_thrust": ("Forward ice thrust", "kN", "load.forward_thrust"),
    "maximum_torque": ("Maximum ice torque", "kNm", "load.ice_torque"),
    "mean_torque": ("Mean ice torque", "kNm", None),
    "backward_force": ("Backward blade force", "kN", "load.backward_force"),
    "forward_force": ("Forward blade force", "kN", "load.forward_force"),
    # The rule's force, which is multiplied by the record's lever arm.
    "backward_moment": ("Backward bending moment", "kNm", "load.backward_force"),
    "forward_moment": ("Forward bending moment", "kNm", "load.forward_force"),
    "in_plane_moment": ("In-plane bending moment", "kNm", None),
    "spindle_torque": ("Spindle torque", "kNm", "load.spindle_torque"),
}
THRUSTS = ("backward_thrust", "forward_thrust")


def unified_model(design: Design, conditions: IceConditions) -> dict[str, Any]:
    """The model's loads with their working, the same over a range of diameters, and the trials."""
    case = case_of(design, conditions)
    values = unified_loads(case)
    diameters = np.linspace(min(2.5, 0.9 * case.diameter_m), max(5.2, 1.1 * case.diameter_m), 25).tolist()
    similar = [unified_loads(_at_diameter(case, diameter)) for diameter in diameters]
    return {
        "conditions": {key: getattr(case, key) for key in IceConditions.model_fields},
        "ducted": case.ducted,
        "diameter_m": case.diameter_m,
        "values": {name: value.to_dict() for name, value in values.items()},
        "over_diameter": {
            "diameter_m": diameters,
            **{name: [loads[name].value for loads in similar] for name in THRUSTS if name in values},
        },
        "trials": _trials(),
    }


def case_of(design: Design, conditions: IceConditions) -> Case:
    propeller, sections = design.propeller, design.blade.sections
    study = Study(design, fe=False)
    settle_ice_class(study)
    area_ratio, pitch, thickness = propeller.expanded_area_ratio, propeller.pitch_07_m, None
    if sections and sections[0].relative_radius <= 0.7 <= sections[-1].relative_radius:
        pitch = pitch or column_at(sections, "pitch_mm", 0.7) / 1000
        thickness = column_at(sections, "thickness_mm", 0.7) / 1000
        hub = propeller.hub_diameter_m / propeller.diameter_m
        if (
            not area_ratio
            and sections[0].relative_radius <= hub + 0.1
            and sections[-1].relative_radius >= NEAR_TIP
        ):
            radii = np.linspace(hub, 1, 101)
            area = np.trapezoid([column_at(sections, "chord_mm", radius) / 1000 for radius in radii], radii)
            area_ratio = float(propeller.blades * area / (np.pi * propeller.diameter_m / 2))
    return Case(
        ducted=propeller.ducted,
        blades=propeller.blades,
        diameter_m=propeller.diameter_m,
        hub_diameter_m=propeller.hub_diameter_m,
        area_ratio=area_ratio,
        pitch_07_m=pitch,
        thickness_07_m=thickness,
        speed_rpm=conditions.speed_rpm or propeller.speed_rpm,
        advance_ratio=conditions.advance_ratio,
        ice_thickness_m=conditions.ice_thickness_m or study.ice_class.thickness_m.value,
        ice_strength_mpa=conditions.ice_strength_mpa,
        attack_angle_deg=conditions.attack_angle_deg,
    )


def _at_diameter(case: Case, diameter_m: float) -> Case:
    """A propeller of the same shape and tip speed, for its thrusts."""
    scale = diameter_m / case.diameter_m
    return replace(
        case,
        diameter_m=diameter_m,
        hub_diameter_m=case.hub_diameter_m * scale,
        speed_rpm=case.speed_rpm / scale,
        pitch_07_m=None,
    )


def _trials() -> list[dict[str, Any]]:
    rows = []
    for trial in TRIALS:
        model = unified_loads(trial.case)
        rows.append(
            {"ship": trial.ship, "confidence": trial.confidence}
            | {key: getattr(trial.case, key) for key in ("ducted", "diameter_m", *IceConditions.model_fields)}
            | {name: {"trial": getattr(trial, name), "model": model[name].value} for name in THRUSTS}
        )
    return rows


def side_by_side(
    rule_values: Mapping[str, Any], model: Mapping[str, Any], analysis: Mapping[str, Any] | None = None
) -> list[dict[str, Any]]:
    """A row for each load, from stored results alone. What is not known is None."""
    measured = {load["id"]: load for load in analysis["loads"]} if analysis else {}
    if means := measured.get("maximum_torque", {}).get("revolution_means"):
        measured["mean_torque"] = means
    rows = []
    for name, (title, unit, rule_id) in LOADS.items():
        if name.endswith(("_force", "_moment", "spindle_torque")) and name not in measured:
            continue
        rule = rule_values.get(rule_id or "", {}).get("value")
        unified = model["values"].get(name, {}).get("value")
        load = measured.get(name, {})
        if rule and "lever_arm_m" in load:
            rule *= load["lever_arm_m"]
        long_term = (load.get("extremes") or {}).get("long_term", [])
        life = next((row for row in long_term if row["id"] == "life"), None)
        rows.append(
            {
                "id": name,
                "title": title,
                "unit": unit,
                "rule": rule,
                "unified": unified,
                "unified_over_rule": unified / rule if unified and rule else None,
                "greatest": load.get("greatest"),
                "life": life and {key: life[key] for key in ("hours", "load", "lower", "upper")},
                "life_over_rule": life["load"] / rule if life and rule else None,
            }
        )
    return rows


def above_the_rule(rule_values: Mapping[str, Any], analysis: Mapping[str, Any]) -> list[str]:
    """A sentence for each load that a record shows, or predicts for the ship's life, above the rule's."""
    found = []
    for row in side_by_side(rule_values, analysis["unified_model"], analysis):
        loads = {
            "measured": row["greatest"],
            "predicted for the ship's life": row["life"] and row["life"]["load"],
        }
        unit, rule = row["unit"], row["rule"]
        above = [
            f"{load:.0f} {unit} {how} ({load / rule:.2f} times)"
            for how, load in loads.items()
            if rule and load and load > rule
        ]
        if above:
            found.append(f"{row['title']} is above the rule's {rule:.0f} {unit}: {', and '.join(above)}.")
    return found
