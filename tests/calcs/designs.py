"""Designs for the tests of loads and checks."""

from calcs import assess
from tests.support import example

DUCTED, FERRY, POLAR_CP, POLAR_FP = "ducted-cp-ia-super", "ferry-cp-ia-2017", "open-cp-pc4", "open-fp-pc2"
# Both have a shaft line and a fitting.
GEARED, THRUSTER = "shaft-line-cp-ia", "thruster-fp-ia-super"


def assessed(name, changes=None, **options):
    """An example with changes, judged on its declared stresses."""
    return assess(example(name, changes), fe=False, **options)


def bare(changes=None):
    """A 2 m open CP propeller with only what the loads and the blade's checks need."""
    design = {
        "propeller": {
            "pitch_type": "controllable",
            "ducted": False,
            "blades": 4,
            "diameter_m": 2.0,
            "hub_diameter_m": 0.6,
            "expanded_area_ratio": 0.6,
            "pitch_07_m": 2.0,
            "speed_rpm": 180,
            "thrust_kn": 100,
        },
        "installation": {
            "position": "centre",
            "azimuthing": False,
            "shaft_depth_m": 2.5,
            "ballast_shaft_depth_m": 2.5,
            "prime_mover": "diesel",
        },
        "blade": {
            "material": {"grade": "CU3"},
            "root": {"radius_mm": 320, "chord_mm": 800, "thickness_mm": 250},
        },
        "rules": "fsicr-2021",
        "ice_class": "IA",
    }
    return assessed(POLAR_FP, design | (changes or {}))


def point(forward, backward, **more):
    """The change that declares one fatigue point."""
    declared = {"name": "the point", "forward_mpa": forward, "backward_mpa": backward, **more}
    return {"blade.declared_stresses.fatigue_points": [declared]}


def step(item, symbol):
    return next(each.value for each in reversed(item.steps) if each.symbol == symbol)


def codes(assessment):
    return {warning.code for warning in assessment.warnings}
