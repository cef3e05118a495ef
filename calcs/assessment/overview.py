"""What the report says about the assessment as a whole: its scope, and the data of its overview plots."""

from dataclasses import asdict

import numpy as np

from calcs.assessment.scope import add_scope
from calcs.loads.blade_forces import FIXED_PITCH_SPEED, FORWARD, backward_branches, force
from calcs.loads.cases import cases_of
from calcs.loads.icebreaker import icebreaker_factors
from calcs.study import Study

__all__ = ["add_plot_data", "add_scope"]


def add_plot_data(study: Study) -> None:
    study.details |= {key: find(study) for key, find in study.deferred_details.items()}
    _add_outline(study)
    _add_force_curves(study)
    add_pyramid(study)


def _add_outline(study: Study) -> None:
    design = study.design
    study.details["load_cases"] = [
        asdict(case) | {"force_kn": study.values[case.value_id].value, "area": case.area}
        for case in cases_of(design).values()
        if case.value_id in study.values
    ]
    if sections := design.blade.sections:
        # Both edges are measured from the spindle axis, positive towards the leading edge.
        study.details["blade_outline"] = {
            "radius_mm": [500 * design.propeller.diameter_m * s.relative_radius for s in sections],
            "leading_mm": [s.chord_mm / 2 - s.skew_mm for s in sections],
            "trailing_mm": [-s.chord_mm / 2 - s.skew_mm for s in sections],
        }


def _add_force_curves(study: Study) -> None:
    """The forces on propellers of this shape and tip speed, at other diameters and in every class."""
    propeller, area_ratio = study.design.propeller, study.get("propeller.expanded_area_ratio")
    if area_ratio is None:
        return
    own = propeller.diameter_m
    speed = propeller.speed_rpm / 60 * (1 if propeller.controllable else FIXED_PITCH_SPEED)
    diameters = sorted({own, *np.linspace(0.25 * own, 1.75 * own, 24).tolist()})
    icebreaker = icebreaker_factors(study)
    notation = icebreaker.backward_force[propeller.ducted].value if icebreaker else 1
    curves = {}
    for name, ice_class in study.edition.classes.items():
        shared = {"EAR": area_ratio, "Z": propeller.blades, "H_ice": ice_class.thickness_m.value}
        shared["S_ice"] = ice_class.strength_index.value if ice_class.strength_index else 1
        sizes = [
            shared | {"D": D, "d": propeller.hub_diameter_m * D / own, "n": speed * own / D}
            for D in diameters
        ]
        backward = backward_branches(propeller.ducted, ice_class)
        curves[name] = {
            "backward_kn": [notation * force(backward, values) for values in sizes],
            "forward_kn": [force(FORWARD, values) for values in sizes],
        }
    study.details["force_curves"] = {"diameter_m": diameters, "classes": curves}


def add_pyramid(study: Study) -> None:
    """The blade force at which each part yields, with all the loads of blade failure scaled together."""
    failure, ice = study.values.get("load.failure_force"), study.values.get("load.backward_force")
    if failure is None or ice is None:
        return
    parts = [
        {
            "id": check.id,
            "title": check.subject,
            "force_kn": check.safety_factor * failure.value,
            "required_kn": check.required * failure.value,
            "status": check.status,
        }
        for check in study.checks.values()
        if check.kind == "failure" and check.safety_factor is not None and check.required
    ]
    study.details["pyramid"] = {
        "ice_force_kn": max(ice.value, study.values["load.forward_force"].value),
        "failure_force_kn": failure.value,
        "parts": parts,
    }
