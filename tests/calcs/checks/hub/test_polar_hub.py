"""Section 6.4 of UR I3 Rev.2, against its printed equations."""

from math import cos, log10, pi, radians, sqrt

import pytest
from pytest import approx

from calcs import assess
from tests.calcs.designs import DUCTED, POLAR_CP, POLAR_FP, assessed, step
from tests.support import EXPECTED, case, example

LOADS = EXPECTED[POLAR_CP]["values"]
F_EX, Q_SMAX, Q_SEX = (
    LOADS[f"load.{n}"] for n in ("failure_force", "spindle_torque", "failure_spindle_torque")
)
NO_FRICTION = {"bearing.friction": None}
PROTECTED = "mechanism.servo.relief_at_cylinder"


def close(value):
    return approx(value, rel=2e-4)


def test_the_bolts_by_equations_53_and_54():
    result = assessed(POLAR_CP)
    assert step(result.check("bolts.failure"), "M") == close(F_EX * (0.8 * 4.8 / 2 - 0.92))
    least = 41 * sqrt(F_EX * (0.8 * 4.8 - 2) * 1.3 / (800 * 8 * 0.9))
    assert step(result.check("bolts.diameter"), "d_min") == close(least)


@pytest.mark.parametrize(
    ("shank", "status", "alpha"), [(73, "pass", 1.6), (65, "incomplete", 1.1), (58, "fail", 1.1)]
)
def test_an_unknown_tightening_method_counts_only_where_it_decides(shank, status, alpha):
    changes = {"bolts.tightening": None, "bolts.shank_diameter_mm": shank}
    check = assessed(POLAR_CP, changes).check("bolts.diameter")
    assert check.status == status
    assert step(check, "d_min") == close(41 * sqrt(F_EX * 1.84 * alpha / (800 * 8 * 0.9)))
    assert check.missing == (("bolts.tightening",) if status == "incomplete" else ())


def test_blade_bolts_have_no_blanket_exemption_from_fatigue():
    result = assess(case("bolt-fatigue"), fe=False)
    assert [check.id for check in result.checks if not check.met] == ["bolts.fatigue"]
    # The notch holds K_t times the preload's stress, far above the yield strength.
    area = pi * 68**2 / 4
    from_ice = 0.25 * 4 * LOADS["load.backward_force"] * 1e3 / (8 * 0.9) / area
    assert step(result.check("bolts.fatigue"), "σ_local") == close(7 * (2220e3 / area + from_ice))
    # At the safety factor, the ten blocks of Norhamo et al. must add up to a damage of 1.
    amplitude = from_ice * (1 + LOADS["load.forward_force"] / LOADS["load.backward_force"]) / 2
    notched = amplitude * (1 + 750 / 2500 * (0.8 + log10(3.2)) + 0.9 * 6)
    at_knee = 0.5 * 950 * 0.85 * (1 - 2220e3 / area / 950) * 0.1 ** (1 / 15)
    level, cycles = result.check("bolts.fatigue").safety_factor * notched / at_knee, LOADS["load.cycles"]
    blocks = [
        (level * (1 - i / 10), cycles ** ((i + 1) / 10) - (i and cycles ** (i / 10))) for i in range(10)
    ]
    assert sum(n * s ** (15 if s > 1 else 50) / 1e8 for s, n in blocks) == approx(1, rel=2e-3)


def test_bolts_whose_notch_stays_elastic_are_exempt():
    notch = {"stress_concentration": 2, "sensitivity": 0.8, "roughness_um": 1.6}
    changes = {"bolts.notch": notch, "bolts.preload_kn": 2000}
    assert assessed(POLAR_CP, changes).check("bolts.fatigue").status == "exempt"


def test_the_pins_by_equations_55_and_56():
    q_s = max(1.3 * Q_SMAX, 1.0 * Q_SEX)
    least = 66 * sqrt((q_s - 0.33 * q_s) / (0.7 * 2 * 700))
    assert assessed(POLAR_CP, NO_FRICTION).check("pins.diameter").safety_factor == close((155 / least) ** 2)


def test_the_ice_load_governs_the_pins_of_a_weak_blade():
    check = assessed(POLAR_CP, NO_FRICTION | {"blade.root.thickness_mm": 100}).check("pins.diameter")
    assert step(check, "Q_s") == close(1.3 * Q_SMAX)


@pytest.mark.parametrize(("name", "torque", "required"), [("ice", Q_SMAX, 1.3), ("failure", Q_SEX, 1.0)])
def test_the_crank_pin_by_equations_57_and_58(name, torque, required):
    check = assessed(POLAR_CP, NO_FRICTION | {"mechanism.crank_angle_deg": 0}).check(f"crank_pin.{name}")
    force = 1e3 * (torque - torque / 3) / 0.36
    stress = sqrt((force * 155 / 2 / (pi * 265**3 / 32)) ** 2 + 3 * (force / (pi / 4 * 265**2)) ** 2)
    assert (check.safety_factor, check.required) == (close(700 / stress), required)


def test_a_declared_friction_of_nothing_is_not_the_default():
    assert assessed(POLAR_CP, {"bearing.friction": 0}).values["hub.net_torque.failure"].value == close(Q_SEX)


def test_the_pins_of_a_built_up_fixed_pitch_propeller_have_the_default_friction():
    built_up = {"rules": "ur-i3-2023", "blade.construction": "built-up", "pins": example(POLAR_CP)["pins"]}
    values = assessed(POLAR_FP, built_up).values
    assert values["hub.net_torque.ice"].value == approx(values["load.spindle_torque"].value * 2 / 3)


@pytest.mark.parametrize("part", ["pins", "crank_pin", "retaining_wall", "rod", "servo"])
def test_equation_59_takes_off_no_friction(part):
    # Both forces have the same arm, since they act on the same patch of the blade.
    forward = Q_SMAX * LOADS["load.forward_force"] / LOADS["load.backward_force"]
    assert step(assessed(POLAR_CP).check(f"{part}.fatigue"), "Q_a") == close((Q_SMAX + forward) / 2)


@pytest.mark.parametrize(("name", "status"), [(POLAR_CP, "fail"), (DUCTED, "incomplete")])
def test_a_blade_without_pins_never_passes(name, status):
    result = assessed(name, {"pins": {"count": 0}})
    assert result.verdict == result.check("pins.ice").status == result.check("pins.failure").status == status


def pressure(torque):
    return 1e3 * torque * 2 / 3 / (0.36 * cos(radians(8))) / (pi * (1100**2 - 240**2) / 4)


@pytest.mark.parametrize(
    ("protected", "relief", "expected"),
    [(True, 1, pressure(Q_SMAX)), (False, 1, pressure(Q_SEX)), (True, 4, 4), (False, 12, 12)],
)
def test_the_servo_pressure(protected, relief, expected):
    changes = NO_FRICTION | {PROTECTED: protected, "mechanism.servo.relief_pressure_mpa": relief}
    assert step(assessed(POLAR_CP, changes).check("servo.cylinder"), "p") == close(expected)


@pytest.mark.parametrize(("wall", "status"), [(15, "pass"), (10, "incomplete"), (3.5, "fail")])
def test_unknown_relief_valves_count_only_where_they_decide(wall, status):
    changes = {PROTECTED: None, "mechanism.servo.relief_pressure_mpa": 3, "mechanism.servo.wall_mm": wall}
    check = assessed(POLAR_CP, NO_FRICTION | changes).check("servo.cylinder")
    assert (check.status, check.missing) == (status, (PROTECTED,) if status == "incomplete" else ())


def test_relief_valves_spare_nothing_under_the_baltic_rules():
    changes = {"mechanism.servo.relief_pressure_mpa": 1}
    plain, protected = (assessed(DUCTED, changes | {PROTECTED: flag}) for flag in (False, True))
    assert protected.check("servo.cylinder").safety_factor == plain.check("servo.cylinder").safety_factor
