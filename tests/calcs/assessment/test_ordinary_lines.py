"""The shaft lines of ordinary ships, sized as a yard would, raise no doubt."""

import math
import random
from itertools import pairwise

import pytest

from calcs import assess
from tests.calcs.assessment.test_ordinary_ships import ordinary
from tests.calcs.designs import codes

DOUBTS = {"favourable-values", "contradiction", "contradiction-decides"}
STEEL = {"kind": "forged-steel", "yield_mpa": 420, "tensile_mpa": 650, "charpy_j": 30}
FILLET = {"stress_concentration": 1.4, "sensitivity": 0.8, "roughness_um": 1.6}
# A two-stroke cylinder's harmonics over its mean torque, for the orders 1 to 6.
TWO_STROKE = (1.8, 1.3, 0.9, 0.65, 0.42, 0.27)
# Ship, controllable pitch, prime mover, its rpm (None for a direct drive), the intermediate shaft in m.
PLANTS = [
    ("tug", False, "diesel", 1800, 1.5),
    ("trawler", True, "diesel", 1000, 4),
    ("coaster", False, "electric", None, 3),
    ("ferry", True, "diesel", 500, 30),
    ("ferry", False, "electric", 900, 8),
    ("tanker", False, "diesel", None, 9),
]


def propeller_inertia(design):
    """Strips of the blades, a hub that is half hollow, and the water after Schwanecke."""
    propeller, radius = design.propeller, design.propeller.diameter_m / 2
    strips = [
        (s.relative_radius * radius, 0.7e-6 * s.chord_mm * s.thickness_mm * (s.relative_radius * radius) ** 2)
        for s in design.blade.sections
    ]
    blade = sum((outer - inner) * (a + b) / 2 for (inner, a), (outer, b) in pairwise(strips))
    metal = 7650 * (propeller.blades * blade + 0.75 * math.pi / 32 * propeller.hub_diameter_m**5)
    wetted = (propeller.pitch_07_m * propeller.expanded_area_ratio) ** 2 * propeller.diameter_m**3
    return metal + 0.0703 * 1025 * wetted / (math.pi * propeller.blades)


def steel_shaft(name, between, diameter, length_m):
    stiffness = 81e9 * math.pi / 32 * (diameter / 1000) ** 4 / length_m
    shape = {"diameter_mm": diameter, "notch": FILLET, "material": STEEL}
    return {"name": name, "between": between, "stiffness_nm_per_rad": stiffness, **shape}


def shaft_line(design, mover, engine_rpm, intermediate_m, between):
    power, rpm, size = design.installation.power_kw, design.propeller.speed_rpm, design.propeller.diameter_m
    ratio, inertia = (engine_rpm or rpm) / rpm, propeller_inertia(design)
    speed = ratio * rpm * math.pi / 30
    torque, engine = 1e3 * power / speed, 2e3 * power * between(0.2, 0.6) / speed**2
    # The diameter of UR M68 for open water, and more for the ice.
    least = 100 * (power / rpm * 560 / (STEEL["tensile_mpa"] + 160)) ** (1 / 3)
    diameter, aft = between(1.2, 1.5) * least, max(1.6 * least, 125 * size)
    last = "gear" if engine_rpm else "engine"
    line = {
        "masses": [
            {"name": "propeller", "inertia_kgm2": inertia},
            {"name": "flange", "inertia_kgm2": between(0.005, 0.04) * inertia},
            {"name": "engine", "inertia_kgm2": engine, "speed_ratio": ratio},
        ],
        "shafts": [
            steel_shaft("propeller shaft", ["propeller", "flange"], aft, between(1, 3) * size),
            steel_shaft("intermediate shaft", ["flange", last], diameter, intermediate_m),
        ],
        "flanges": [
            {"name": "flange", "shaft": "intermediate shaft", "count": 10, "notch": FILLET, "material": STEEL}
            | {"pitch_circle_mm": between(1.5, 2) * diameter, "diameter_mm": 0.18 * diameter}
        ],
        "damping_percent": between(0.5, 2),
        "method": "time-domain",
        "min_speed_rpm": (between(0.6, 1) if design.propeller.controllable else between(0.25, 0.45)) * rpm,
        "bearing_places": {"aft_mm": between(200, 400) * size, "second_mm": between(900, 2000) * size},
        "thrust_bearing": {"rated_thrust_kn": 1},
    }
    if mover == "electric":
        line["max_torque_percent"] = 150
    if engine_rpm:
        rated = {"rated_torque_knm": 1, "rated_amplitude_knm": 1}
        line["masses"].append({"name": "gear", "inertia_kgm2": between(0.05, 0.4) * inertia})
        line["gears"] = [{"name": "gear", "shaft": "intermediate shaft", **rated}]
        line["shafts"].append(
            {"name": "coupling", "between": ["gear", "engine"], "kind": "coupling", "psi": between(0.7, 1.6)}
            | {"stiffness_nm_per_rad": torque / between(0.03, 0.25), **rated}
        )
    elif mover == "diesel":
        line["masses"][2]["damping_nms_per_rad"] = 0.5 * torque / speed
        line["cylinders"] = [{"mass": "engine", "firing_angle_deg": 60 * each} for each in range(6)]
        line["harmonics"] = [
            {"order": order, "torque_knm": share * torque / 6e3} for order, share in enumerate(TWO_STROKE, 1)
        ]
    return line


@pytest.mark.parametrize("ship, controllable, mover, engine_rpm, intermediate_m", PLANTS)
def test_an_ordinary_shaft_line_raises_no_doubt(ship, controllable, mover, engine_rpm, intermediate_m):
    seed = 0 if ship in ("tug", "tanker") else 1 + len(mover) % 3
    between, cache = random.Random(f"{ship} {mover}").uniform, {}
    design = ordinary(ship, controllable, False, seed)
    line = shaft_line(design, mover, engine_rpm, intermediate_m, between)
    design = design.changed({"shaft_line": line, "installation.prime_mover": mover})

    # Each bought part is the next size that bears its loads, or the size after it.
    needed = {}
    for check in assess(design, fe=False, cache=cache).checks:
        if check.dimension and ".rated_" in check.dimension and check.utilisation:
            needed[check.dimension] = max(check.utilisation, needed.get(check.dimension, 0))
    ratings = {key: between(1.05, 3) * least for key, least in needed.items()}
    result = assess(design.changed(ratings), fe=False, cache=cache)

    assert ratings
    assert {check.status for check in result.checks if check.dimension in ratings} == {"pass"}
    assert [each.text for each in result.warnings if each.level == "serious"] == []
    assert not codes(result) & DOUBTS, result.warnings
