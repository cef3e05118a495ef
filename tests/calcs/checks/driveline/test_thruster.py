"""The regulation's 6.6.5, with its tables typed in afresh."""

import math

import pytest
from pytest import approx

from tests.calcs.designs import codes
from tests.calcs.shaft_line.designs import POLAR, pod, unmet, value
from tests.support import example

ALONE = {"shaft_line": None, "fitting": None}
CASES = example("thruster-fp-ia-super")["thruster"]["load_cases"]
NOZZLE = {"propeller.ducted": True, "thruster.nozzle_thickness_mm": 300, "thruster.nozzle_length_mm": 1000}


def thruster(changes=None, **options):
    return pod(ALONE | (changes or {}), **options)


def forces(result):
    return {case: value(result, f"thruster.{case}.force") for case in result.details["thruster"]["cases"]}


def impact(radius, speed, mass=8670, magnification=1.3):
    return magnification * 34.5 * radius**0.5 * (mass * speed**2) ** 0.333


def ridge(area, speed, thickness=8):
    return 32 * speed**0.66 * thickness**0.9 * area**0.74


@pytest.mark.parametrize(
    ("ice_class", "block", "mass", "magnification", "ahead", "astern", "thickness", "along", "across"),
    [
        ("IA Super", 1.17, 8670, 1.3, 6, 4, 8, 4, 2),
        ("IA", 1.0, 5460, 1.2, 5, 3, 8, 2, 1),
        ("IB", 0.8, 2800, 1.1, 5, 3, 6.5, 2, 1),
        ("IC", 0.67, 1600, 1.0, 5, 3, 5, 2, 1),
    ],
)
def test_every_load_on_a_pulling_wing_unit(
    ice_class, block, mass, magnification, ahead, astern, thickness, along, across
):
    cap, hub, side = (
        impact(radius, speed, mass, magnification)
        for radius, speed in ((0.55, astern), (0.4, ahead), (block / 2, astern))
    )
    front, flank = ridge(4.6, along, thickness), ridge(13.5, across, thickness)
    impacts = {"T1a": cap, "T1b": cap / 2, "T2a": hub, "T2b": hub / 2, "T3a": side, "T3b": side}
    ridges = {"T4a": front, "T4b": front / 2, "T5b": flank / 2}
    assert forces(thruster(ice_class=ice_class)) == approx(impacts | ridges)


def test_a_pushing_unit_meets_the_ice_with_its_end_cap_and_has_case_t5a():
    found = forces(thruster({"thruster.arrangement": "pushing"}))
    assert (found["T1a"], found["T2a"], found["T5a"]) == approx(
        (impact(0.55, 6), impact(0.4, 4), ridge(13.5, 2))
    )


@pytest.mark.parametrize(
    ("location", "stern_first", "transverse", "along", "across"),
    [("aft-centre", False, 3, 4, 2), ("aft-centre", True, 4, 6, 3), ("bow", False, 4, 6, 3)],
)
def test_the_speeds_follow_the_units_place(location, stern_first, transverse, along, across):
    found = forces(thruster({"thruster.location": location, "thruster.stern_first": stern_first}))
    expected = impact(0.585, transverse), ridge(4.6, along), ridge(13.5, across) / 2
    assert (found["T3a"], found["T4a"], found["T5b"]) == approx(expected)


def test_a_nozzle_is_struck_as_the_sphere_of_equation_6_47():
    found = forces(thruster(NOZZLE | {"thruster.body_diameter_mm": 900}))
    assert found["T1c"] == approx(impact(math.sqrt(0.3 * 1.17 / math.pi), 6))
    assert (found["T3a"], found["T3b"]) == approx((impact(0.45, 4), impact(0.5, 4)))
    assert "T5a" in found


def test_the_ice_blocks_thickness_does_not_limit_the_end_cap():
    assert forces(thruster({"thruster.end_cap_radius_mm": 900}))["T1a"] == approx(impact(0.9, 4))


def test_a_ships_own_speed_is_used_and_pointed_out_if_lower():
    result = thruster({"thruster.impact_speed_m_per_s": 4.5})
    assert forces(result)["T2a"] == approx(impact(0.4, 4.5))
    assert "favourable-values" in codes(result)


def test_the_worst_case_governs_with_the_factors_of_6_6_5_4():
    result = thruster()
    checks = [result.check(f"thruster.{name}") for name in ("body.nominal", "body.local", "components.ice")]
    assert [check.required for check in checks] == [1.3, 1.0, 1.3]
    assert [check.safety_factor for check in checks] == approx(
        [355 / 188, 355 / 291, 2900 / impact(0.585, 4)]
    )


def test_stresses_declared_for_too_small_a_force_are_scaled_up():
    check = thruster({"thruster.load_cases.5.force_kn": 900}).check("thruster.body.nominal")
    assert (check.status, check.safety_factor) == ("fail", approx(355 / 188 * 900 / impact(0.585, 4)))


@pytest.mark.parametrize("row", range(len(CASES)))
def test_no_load_case_may_be_left_out(row):
    result = thruster({"thruster.load_cases": CASES[:row] + CASES[row + 1 :]})
    assert result.verdict == "incomplete"
    assert all(CASES[row]["case"] in " ".join(result.check(check).notes) for check in unmet(result))


def test_a_failing_case_is_not_hidden_by_a_missing_one():
    weak = [CASES[0] | {"nominal_mpa": 300, "local_mpa": 320}]
    assert thruster({"thruster.load_cases": weak}).check("thruster.body.nominal").status == "fail"


def test_blade_failure_is_judged_by_nominal_stress_and_local_yield_is_pointed_out():
    assert "thruster-local-yield" in codes(thruster({"thruster.load_cases.9.local_mpa": 400}))
    yielding = {"thruster.load_cases.9.nominal_mpa": 360, "thruster.load_cases.9.local_mpa": 400}
    assert unmet(thruster(yielding)) == {"thruster.body.failure": "fail"}


# The blade order runs from 11.64 Hz at half power, by the propeller law, to 14.67 Hz.
@pytest.mark.parametrize(
    ("hertz", "status"), [(11.6, "pass"), (11.7, "fail"), (14.6, "fail"), (14.7, "pass")]
)
def test_a_body_mode_must_lie_outside_the_blade_order_above_half_power(hertz, status):
    result = thruster({"thruster.modes.0.frequency_hz": hertz})
    assert result.check("thruster.body.vibration.transverse").status == status


@pytest.mark.parametrize(
    ("declared", "status"),
    [({"fatigue_strength_mpa": 70}, "pass"), ({"fatigue_strength_mpa": 50}, "fail"), ({}, "incomplete")],
)
def test_a_resonant_body_may_be_designed_for_it(declared, status):
    mode = {"direction": "transverse", "frequency_hz": 13, "stress_amplitude_mpa": 40} | declared
    result = thruster({"thruster.modes": [mode]})
    assert result.check("thruster.body.vibration.transverse").status == status
    assert result.check("thruster.body.vibration.longitudinal").status == "incomplete"


@pytest.mark.parametrize(("rules", "ice_class"), [("fsicr-2010", "IA"), ("ur-i3-2023", "PC7")])
def test_an_edition_without_formulas_leaves_the_thruster_incomplete_but_judges_a_lost_blade(rules, ice_class):
    result = thruster({"thruster.load_cases.9.capacity_kn": 2000}, rules=rules, ice_class=ice_class)
    check = result.check("thruster.strength")
    assert check.status == "incomplete"
    assert "no formulas" in check.notes[0]
    check = result.check("thruster.components.failure")
    assert (check.status, check.safety_factor) == ("fail", approx(2000 / value(result, "load.failure_force")))


SHEET = {"case": "ice-sheet", "force_kn": 2000, "nominal_mpa": 250, "local_mpa": 340, "capacity_kn": 2700}


def test_ur_i3_judges_the_body_under_the_manufacturers_estimates():
    result = pod({"thruster.load_cases": [*CASES, SHEET]}, **POLAR)
    checks = [result.check(f"thruster.{name}") for name in ("body.nominal", "body.local", "components.ice")]
    assert [check.safety_factor for check in checks] == approx([355 / 250, 355 / 340, 2700 / 2000])
    assert not [check for check in unmet(result) if check.startswith("thruster")]
    assert "thruster-estimated-loads" in codes(result)
    rating = example("thruster-fp-ia-super")["shaft_line"]["thrust_bearing"]["rated_thrust_kn"]
    assert result.check("shaft_line.thrust_bearing.hub_impact").safety_factor == approx(rating / 1950)


@pytest.mark.parametrize(
    ("ice_class", "least"), [("PC7", impact(0.4, 5, 5460, 1.2)), ("PC4", impact(0.4, 6))]
)
def test_no_estimate_of_an_impact_counts_below_the_finnish_swedish_force(ice_class, least):
    hub = {"case": "T2a", "force_kn": 500, "nominal_mpa": 127, "local_mpa": 204, "capacity_kn": 900}
    rows = [hub if row["case"] == "T2a" else row for row in (*CASES, SHEET)]
    result = thruster({"thruster.load_cases": rows}, rules="ur-i3-2023", ice_class=ice_class)
    assert value(result, "thruster.T2a.force") == approx(least)
    check = result.check("thruster.body.nominal")
    assert (check.status, check.safety_factor) == ("fail", approx(355 / (127 * least / 500)))
    [warning] = [each for each in result.warnings if each.code == "thruster-estimated-loads"]
    assert (warning.level, f"T2a, from 500 to {least:.0f} kN" in warning.text) == ("serious", True)
    assert result.unverified == ()


@pytest.mark.parametrize("case", ["T1a", "T2a", "T3a", "ice-sheet"])
def test_ur_i3_needs_an_estimate_of_every_load_that_it_names(case):
    rows = [row for row in (*CASES, SHEET) if row["case"] != case]
    check = thruster({"thruster.load_cases": rows}, **POLAR).check("thruster.strength")
    assert (check.status, case in check.notes[-1]) == ("incomplete", True)
