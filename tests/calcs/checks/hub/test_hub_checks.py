"""The hub's checks, where the examples do not reach."""

import math

import pytest
from pytest import approx

from calcs import assess
from calcs.checks.hub.bolts import moment_share
from tests.calcs.designs import DUCTED, POLAR_CP, POLAR_FP, assessed, codes, step
from tests.support import case

NODULAR = {"kind": "nodular-iron", "yield_mpa": 320, "tensile_mpa": 500, "charpy_j": 12}


def test_evenly_spaced_angles_change_nothing():
    plain, angled = assessed(DUCTED), assessed(DUCTED, {"bolts.angles_deg": [10 + 45 * i for i in range(8)]})
    for name in ("ice", "failure", "separation", "fatigue"):
        assert angled.check(f"bolts.{name}").safety_factor == approx(
            plain.check(f"bolts.{name}").safety_factor
        )


def test_bolts_in_two_groups_are_weakest_across_the_gap():
    # About the diameter through both groups, each bolt's lever is sin 20° of the radius.
    share = moment_share([-20, 20, 160, 200], tipping=False)
    assert share >= 1 / (4 * math.sin(math.radians(20)) / 2)
    assert share > moment_share([0, 90, 180, 270], tipping=False) == approx(1)


def test_without_friction_the_whole_spindle_torque_counts():
    values = assessed(DUCTED, {"bearing.friction": None}).values
    assert values["hub.net_torque.ice"].value == values["load.spindle_torque"].value
    assert values["hub.net_torque.failure"].value == values["load.failure_spindle_torque"].value


def test_friction_takes_at_most_a_third():
    values = assessed(DUCTED, {"bearing.friction": 0.5}).values
    assert values["hub.net_torque.ice"].value == approx(values["load.spindle_torque"].value * 2 / 3)


def test_a_load_case_with_half_the_force_has_half_the_friction():
    design = case("skewed-cp-spindle")
    values = {key: found.value for key, found in assess(design, fe=False).values.items()}
    arm = 0.4 * design["propeller"]["diameter_m"] - 0.533
    force = 0.5 * max(values["load.backward_force"], values["load.forward_force"])
    net = values["load.spindle_torque"] - 4 * 0.1 * force * arm / math.pi
    assert values["hub.net_torque.ice"] == approx(net)


def test_holding_torque_is_a_mean_stress_and_the_rod_holds_every_blade():
    result = assessed(DUCTED, {"mechanism.holding_torque_knm": -20})
    force_n = 20e6 / (200 * math.cos(math.radians(8)))
    assert step(result.check("crank_pin.fatigue"), "σ_m") == approx(16 * force_n * 75 / (math.pi * 130**3))
    assert step(result.check("rod.fatigue"), "σ_m") == approx(4 * force_n / (math.pi * (120**2 - 35**2) / 4))
    assert result.check("retaining_wall.fatigue").safety_factor < 11.411


def test_the_relief_pressure_can_govern_the_cylinder():
    check = assessed(DUCTED, {"mechanism.servo.relief_pressure_mpa": 30}).check("servo.cylinder")
    assert (check.status, check.safety_factor) == ("fail", approx(400 / (30 * 640 / 70)))


def test_the_2007_rules_ask_less_of_surface_pressure_only():
    result = assessed(POLAR_CP, rules="ur-i3-2007")
    required = {
        check.id: check.required for check in result.checks if check.id.endswith((".ice", ".failure"))
    }
    contact = {name for name in required if name.startswith("slide_block") or ".pressure." in name}
    assert {required[name] for name in contact} == {1}
    assert {factor for name, factor in required.items() if name not in contact and factor} == {1.5}


def test_polar_rules_waive_fatigue_only_while_the_notch_stays_elastic():
    assert assessed(POLAR_CP).check("rod.fatigue").status == "exempt"
    assert assessed(POLAR_CP, {"mechanism.rod.diameter_mm": 105}).check("rod.fatigue").status == "fail"
    assert assessed(DUCTED).check("rod.fatigue").status == "pass"


def test_exempt_bolts_that_would_fail_are_flagged():
    result = assessed(POLAR_CP, {"bolts.shank_diameter_mm": 80}, rules="ur-i3-2007")
    assert result.check("bolts.fatigue").status == "exempt"
    assert "exempt-but-failing" in codes(result)


def test_a_solid_fixed_pitch_propeller_has_no_hub_parts():
    statuses = {
        check.status for check in assessed(POLAR_FP).checks if check.part not in ("blade", "propeller")
    }
    assert statuses == {"not_applicable"}


@pytest.mark.parametrize(
    "changes, check_id, status",
    [
        ({}, "blade.charpy", "not_applicable"),
        ({"blade.material": {"grade": "19Cr10Ni"}}, "blade.charpy", "not_applicable"),
        ({"blade.material": {"grade": "13Cr4Ni"}}, "blade.charpy", "incomplete"),
        ({"blade.material": {"grade": "13Cr4Ni", "charpy_j": 19}}, "blade.charpy", "fail"),
        ({"blade.material": {"grade": "13Cr4Ni", "charpy_j": 20}}, "blade.charpy", "pass"),
        ({"blade.material": {"grade": "13Cr4Ni"}}, "blade.elongation", "pass"),
        ({"blade.material.elongation_percent": 14}, "blade.elongation", "fail"),
        ({"bearing.material": NODULAR}, "bearing.charpy", "pass"),
        ({"bearing.material": NODULAR}, "bearing.elongation", "incomplete"),
        ({"bearing.material": NODULAR}, "bearing.fatigue", "incomplete"),
        ({"bolts.material": NODULAR | {"charpy_j": 40}}, "bolts.charpy", "fail"),
        ({"pins.material.charpy_j": 0}, "pins.charpy", "fail"),
    ],
)
def test_materials(changes, check_id, status):
    assert assessed(DUCTED, changes).check(check_id).status == status
