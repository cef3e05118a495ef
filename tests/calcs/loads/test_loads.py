"""The load rules that the examples do not reach, against the regulation's formulas worked by hand."""

import pytest
from pytest import approx

from calcs.design.blade import Section
from calcs.sheets.outline import patch_arm_mm
from tests.calcs.designs import DUCTED, FERRY, POLAR_FP, assessed, bare, codes, step

FIXED = {"propeller.pitch_type": "fixed"}


def load(name, changes=None):
    return bare(changes).values[f"load.{name}"].value


def test_small_open_propeller():
    small = {"ice_class": "IA Super", "propeller.diameter_m": 1.8}
    assert load("backward_force", small) == approx(27 * (3 * 1.8) ** 0.7 * 0.15**0.3 * 1.8**2)
    assert load("forward_force", small) == approx(250 * 0.15 * 1.8**2)
    assert load("ice_torque", small) == approx(10.9 * (2 / 3) * (1.4 / 1.8) ** 0.16 * 5.4**0.17 * 1.8**3)


def test_large_ducted_propeller():
    large = {
        "ice_class": "IC",
        "propeller.ducted": True,
        "propeller.diameter_m": 5,
        "installation.ballast_shaft_depth_m": 5,
    }
    assert load("backward_force", large) == approx(66 * 15**0.7 * 0.15**0.3 * 5**0.6)
    assert load("forward_force", large) == approx(500 * 0.15 * 5 / 0.88)
    assert load("ice_torque", large) == approx(14.6 * 0.88 * 0.28**0.16 * 15**0.17 * 5**1.9)


@pytest.mark.parametrize("prime_mover, torque_speed", [("diesel", 0.85), ("electric", 1), ("turbine", 1)])
def test_where_a_fixed_pitch_propeller_slows_down(prime_mover, torque_speed):
    fixed = FIXED | {"installation.prime_mover": prime_mover}
    assert load("backward_force", fixed) / load("backward_force") == approx(0.85**0.7)
    assert load("ice_torque", fixed) / load("ice_torque") == approx(torque_speed**0.17 / 0.7**0.16)
    assert load("cycles", fixed) == load("cycles")


@pytest.mark.parametrize(
    "changes, thrust",
    [
        ({}, 125),
        ({"propeller.ducted": True}, 110),
        (FIXED, 85),
        (FIXED | {"propeller.ducted": True}, 75),
        (FIXED | {"installation.prime_mover": "electric"}, 100),
        ({"propeller.bollard_thrust_kn": 140, "propeller.thrust_kn": None}, 140),
    ],
)
def test_bollard_thrust(changes, thrust):
    assert load("design_thrust", changes) == approx(thrust + 2.2 * 1.1 * 150)


def test_a_declared_bollard_condition_replaces_the_defaults():
    declared = {"propeller.bollard_speed_rpm": 150, "propeller.bollard_pitch_07_m": 1.6}
    assert load("ice_torque", declared) / load("ice_torque") == approx(
        (150 / 180) ** 0.17 * (1.6 / 1.4) ** 0.16
    )
    assert not bare(declared).values["load.ice_torque"].assumptions


@pytest.mark.parametrize(
    "changes, factor",
    [
        ({"installation.position": "wing"}, 2 * 0.8),
        ({"installation.position": "pulling", "installation.azimuthing": True}, 3 * 1.2 * 0.8),
        ({"installation.shaft_depth_m": 2}, 1.3),
        ({"installation.shaft_depth_m": 4.5}, 0.2),
        ({"installation.shaft_depth_m": 9}, 0.1),
        (
            {"rules": "fsicr-2010", "installation.position": "wing", "propeller.ducted": True},
            1.35 * 1.1 * 0.8,
        ),
    ],
)
def test_number_of_ice_loads(changes, factor):
    assert load("cycles", changes) == approx(factor * 6e6 * 3)


def test_the_2010_rules_have_no_factor_for_a_pulling_propeller():
    assert "pulling-propeller" in codes(bare({"rules": "fsicr-2010", "installation.position": "pulling"}))


@pytest.mark.parametrize(
    "rules, ice_class, depth, designed_as",
    [
        ("fsicr-2021", "IB", 1.6, "IB"),
        ("fsicr-2021", "IB", 1.59, "IA"),
        ("fsicr-2021", "IC", 1.4, "IC"),
        ("fsicr-2021", "IC", 1.39, "IA"),
        ("fsicr-2021", "IC", None, "IA"),
        ("fsicr-2021", "IA Super", 0.5, "IA Super"),
        ("fsicr-2010", "IB", 1.0, "IB"),
        ("fsicr-2010", "IB", 0.99, "IA"),
    ],
)
def test_a_shallow_propeller_is_designed_as_ia(rules, ice_class, depth, designed_as):
    result = bare({"rules": rules, "ice_class": ice_class, "installation.ballast_shaft_depth_m": depth})
    assert (result.ice_class, result.design_ice_class) == (ice_class, designed_as)
    assert ("designed-as-ia" in codes(result)) == (designed_as != ice_class)
    reference = {"rules": rules, "ice_class": designed_as}
    assert result.values["load.backward_force"].value == load("backward_force", reference)


@pytest.mark.parametrize(
    "changes, cases",
    [
        ({}, [1, 2, 3, 4]),
        (FIXED, [1, 2, 3, 4, 5]),
        ({"propeller.ducted": True}, [1, 3]),
        (FIXED | {"propeller.ducted": True}, [1, 3, 5]),
    ],
)
def test_load_cases(changes, cases):
    result = bare(changes)
    backward, forward = (result.values[f"load.{name}_force"].value for name in ("backward", "forward"))
    forces = {1: backward, 2: backward / 2, 3: forward, 4: forward / 2, 5: 0.6 * max(backward, forward)}
    listed = {case["number"]: case for case in result.details["load_cases"]}
    assert {number: case["force_kn"] for number, case in listed.items()} == {
        n: approx(forces[n]) for n in cases
    }
    assert listed[3]["chord_to"] == (0.5 if "propeller.ducted" in changes else 0.2)


def test_the_centroid_of_a_patch_on_a_triangular_tip():
    sections = [
        Section(relative_radius=r, chord_mm=chord, thickness_mm=10, pitch_mm=1000, skew_mm=skew)
        for r, chord, skew in ((0.6, 900, 0), (1, 0, 150))
    ]
    assert patch_arm_mm(sections, 0.6, 0, 0.2) == approx(0.4 * 900 * 2 / 3 - 150 / 3)


def test_the_spindle_torque_has_a_floor():
    centred = {f"blade.sections.{index}.skew_mm": 500 for index in range(11)}
    values = assessed(FERRY, centred).values
    assert values["load.spindle_torque"].value == approx(0.25 * values["load.forward_force"].value * 1.771)


def test_the_failure_spindle_coefficient_has_a_floor():
    torque = assessed(DUCTED, {"propeller.expanded_area_ratio": 0.95}).values["load.failure_spindle_torque"]
    assert step(torque, "C_spex") == 0.3


def test_only_the_strength_for_acceptance_is_capped():
    values = assessed(POLAR_FP).values
    assert step(values["load.failure_force"], "σ_ref1") == approx(0.6 * 550 + 0.4 * 750)
    assert values["blade.reference_strength"].value == approx(0.7 * 750)


@pytest.mark.parametrize(
    "contracted, warned", [("2017-11-30", True), ("2017-12-01", False), ("2021-07-05", True)]
)
def test_a_contract_date_that_does_not_fit_warns(contracted, warned):
    assert ("contract-date" in codes(assessed(FERRY, {"contract_date": contracted}))) == warned
