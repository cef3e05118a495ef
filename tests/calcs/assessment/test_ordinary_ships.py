"""False alarms teach people to click warnings away, so ordinary propellers must raise no doubt."""

import math
import random

import pytest

from calcs import assess, parse_design
from calcs.assessment.declared_stresses import force_ratios, forces_on, scale_stresses
from tests.calcs.designs import DUCTED, FERRY, POLAR_FP, codes
from tests.support import example

# Diameter in m, pitch ratio, and advance over pitch: a tug is rated near the bollard, and a ferry runs free.
SHIPS = {
    "tug": ((1.5, 2.8), (0.8, 1.3), (0.05, 0.5)),
    "trawler": ((2, 4), (0.7, 1.2), (0.25, 0.65)),
    "coaster": ((2.5, 4.5), (0.65, 1.1), (0.5, 0.75)),
    "ferry": ((3.5, 6), (1, 1.5), (0.7, 0.85)),
    "tanker": ((6, 8), (0.6, 0.9), (0.5, 0.7)),
}
HUB = ("bolts", "pins", "bearing", "mechanism")


def scaled(block, factor):
    return {
        key: scaled(value, factor)
        if isinstance(value, dict)
        else value * factor
        if key.endswith("_mm")
        else value
        for key, value in block.items()
    }


def rating(diameter, speed, pitch_ratio, advance_share, ducted):
    """Thrust in kN from a straight open-water line, and power in kW from the actuator disc with losses."""
    thrust = (
        (0.5 if ducted else 0.44) * pitch_ratio * (1 - advance_share / 1.1) * 1.025 * speed**2 * diameter**4
    )
    inflow, own = advance_share * pitch_ratio * speed * diameter, (0.7 if ducted else 1) * thrust
    through = (inflow + math.sqrt(inflow**2 + 8 * own / (1.025 * math.pi * diameter**2))) / 2
    return thrust, own * through / 0.72


def ordinary(ship, controllable, ducted, seed):
    between = random.Random(f"{ship} {controllable} {ducted} {seed}").uniform
    diameter, pitch_ratio, advance_share = (between(*span) for span in SHIPS[ship])
    if seed == 0:
        diameter = {"tug": 1.5, "tanker": 8}.get(ship, diameter)
    name = (DUCTED if ducted else FERRY) if controllable else POLAR_FP
    model, design = parse_design(example(name)), example(name, {"rules": "fsicr-2021"})
    size, wide, thick = diameter / model.propeller.diameter_m, between(0.8, 1.25), between(0.8, 1.3)
    speed = between(22, 42) / (math.pi * diameter)
    thrust, power = rating(diameter, speed, pitch_ratio, advance_share, ducted)
    ballast = between(0.55, 1.2) * diameter

    design["ice_class"] = ("IA Super", "IA", "IB", "IC")[seed % 4]
    design["propeller"] |= {
        "ducted": ducted,
        "diameter_m": diameter,
        "hub_diameter_m": size * model.propeller.hub_diameter_m,
        "expanded_area_ratio": wide * model.propeller.expanded_area_ratio,
        "pitch_07_m": pitch_ratio * diameter,
        "speed_rpm": 60 * speed,
        "thrust_kn": thrust,
    }
    design["installation"] |= {
        "shaft_depth_m": ballast + between(0, 0.2) * diameter,
        "ballast_shaft_depth_m": ballast,
        "power_kw": power,
    }
    blade = design["blade"] = scaled(design["blade"], size)
    blade["sections"] = [scaled(section, size) for section in blade["sections"]]
    blade["mass_kg"] *= size**3 * wide * thick
    blade["material"] = {"grade": ("CU3", "13Cr4Ni")[seed % 2], "elongation_percent": 19, "charpy_j": 40}
    for section in (blade["root"], *blade["sections"]):
        section["chord_mm"] *= wide
        section["thickness_mm"] *= thick
    for section in blade["sections"]:
        section["pitch_mm"] = 1000 * pitch_ratio * diameter
    for point in blade["declared_stresses"]["fatigue_points"]:
        point["thickness_mm"] *= size * thick
    if ducted:
        for case in "24":
            blade["declared_stresses"]["static_mpa"].pop(case, None)
    if controllable:
        design |= {key: scaled(design[key], size) for key in HUB}
        design["bolts"]["preload_kn"] *= size**2
        for part in ("crank_pin", "slide_block", "retaining_wall", "rod"):
            design["mechanism"][part] = scaled(design["mechanism"][part], between(0.6, 1.2))
        design["mechanism"]["servo"]["relief_pressure_mpa"] = between(10, 16)

    # The stresses of similar blades go with the force over the section modulus, and with the lever.
    parsed = parse_design(design)
    ratios = force_ratios(forces_on(model), forces_on(parsed))
    return scale_stresses(parsed, {case: r / (size**2 * wide * thick**2) for case, r in ratios.items()})


@pytest.mark.parametrize("ducted", [False, True], ids=["open", "ducted"])
@pytest.mark.parametrize("controllable", [False, True], ids=["FP", "CP"])
@pytest.mark.parametrize("ship", SHIPS)
def test_an_ordinary_propeller_raises_no_doubt(ship, controllable, ducted):
    for seed in range(4):
        result = assess(ordinary(ship, controllable, ducted, seed), fe=False)
        assert [each.text for each in result.warnings if each.level == "serious"] == []
        assert codes(result) <= {"designed-as-ia"}, result.warnings
