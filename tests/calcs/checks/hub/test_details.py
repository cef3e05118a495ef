"""The details of the hub that a design file may leave out, and the servo's own force."""

from math import cos, pi, radians, sqrt

import pytest
from pytest import approx

from calcs import InputError
from tests.calcs.designs import DUCTED, POLAR_CP, assessed, step
from tests.support import EXPECTED

COLLAR = {
    name: EXPECTED[POLAR_CP]["checks"][f"bearing.{name}.failure"]["safety_factor"]
    for name in ("pressure", "bending")
}
ENDS = "mechanism.servo.ends"


def factor(check_id, changes=None):
    return assessed(POLAR_CP, changes).check(check_id).safety_factor


def test_details_that_are_left_out_are_listed_and_do_not_hold_up_the_verdict():
    result = assessed(DUCTED)
    left_out = {check.part for check in result.checks if not check.described}
    assert left_out >= {"pins", "crank_disc", "blade_flange", "seal_groove", "rod", "servo"}
    assert result.verdict == "pass"
    listed = " ".join(result.not_assessed)
    assert all(detail in listed for detail in ("Crank disc", "Seal groove", "Servo cylinder, ends"))


@pytest.mark.parametrize(
    ("part", "strength", "thickness"), [("crank_disc", 700, 190), ("blade_flange", 550, 215)]
)
def test_the_rims_bear_the_pressure_of_the_collar(part, strength, thickness):
    # The collar is 285 mm thick, and yields at 245 MPa.
    assert factor(f"{part}.pressure.failure") == approx(COLLAR["pressure"] * strength / 245, rel=2e-4)
    bending = COLLAR["bending"] * strength / 245 * (thickness / 285) ** 2
    assert factor(f"{part}.bending.failure") == approx(bending, rel=2e-4)


@pytest.mark.parametrize(
    ("place", "strength", "thickness"),
    [("collar", 245, 285), ("crank-disc", 700, 190), ("blade-flange", 550, 215)],
)
def test_a_groove_thins_the_rim_in_which_it_is_cut(place, strength, thickness):
    expected = COLLAR["bending"] * strength / 245 * ((thickness - 12) / 285) ** 2
    assert factor("seal_groove.failure", {"bearing.seal_groove.place": place}) == approx(expected, rel=2e-4)


def test_a_sharp_groove_fails_in_fatigue_where_the_collar_passes():
    notch = {"stress_concentration": 10, "sensitivity": 1, "roughness_um": 12.5}
    result = assessed(DUCTED, {"bearing.seal_groove": {"place": "collar", "depth_mm": 20, "notch": notch}})
    assert [check.id for check in result.checks if not check.met] == ["seal_groove.fatigue"]


def test_a_groove_outside_the_loaded_rims_needs_no_check():
    check = assessed(DUCTED, {"bearing.seal_groove": {"place": "elsewhere"}}).check("seal_groove.fatigue")
    assert (check.status, check.described) == ("not_applicable", True)


def test_a_rod_that_guides_the_cross_head_is_bent():
    result = assessed(DUCTED, {"bearing.friction": None, "mechanism.rod.eccentricity_mm": 250})
    force = 1e6 * EXPECTED[DUCTED]["values"]["load.failure_spindle_torque"] / (200 * cos(radians(8)))
    per_newton = 4 / (pi * (120**2 - 35**2)) + 250 * 60 / (pi * (120**4 - 35**4) / 64)
    check = result.check("rod.bending.failure")
    assert (check.status, check.safety_factor) == ("fail", approx(600 / (force * per_newton), rel=2e-4))
    axial, bent = (step(result.check(f"{name}.fatigue"), "σ_a") for name in ("rod", "rod.bending"))
    assert bent / axial == approx(per_newton * pi * (120**2 - 35**2) / 4)


def test_the_rod_takes_the_servo_force_whole_and_the_crank_pins_share_it():
    force = 12 * pi * 1100**2 / 4
    assert factor("rod.relief") == approx(600 * pi * (240**2 - 65**2) / 4 / force)
    stress = force / 4 * sqrt((16 * 155 / (pi * 265**3)) ** 2 + 3 * (4 / (pi * 265**2)) ** 2)
    assert factor("crank_pin.relief") == approx(700 / stress)
    assert (
        assessed(POLAR_CP, {"mechanism.servo.relief_pressure_mpa": 18}).check("rod.relief").status == "fail"
    )


@pytest.mark.parametrize(
    ("opening", "coefficient"), [(1 / 2, 1.44), (1 / 3, 1.88), (1 / 5, 2.19), (0.8, 1.24)]
)
def test_a_flat_end_is_a_simply_supported_plate(opening, coefficient):
    # The tabulated coefficients of an annular plate under uniform pressure; the last is that of a full plate.
    check = assessed(POLAR_CP, {"mechanism.rod.diameter_mm": opening * 1100}).check("servo.ends")
    assert step(check, "σ") == approx(coefficient * 12 * (550 / 240) ** 2, rel=0.005)


def test_a_hemispherical_end_has_twice_the_membrane_stress_at_its_opening():
    ends = {"thickness_mm": 60, "crown_radius_mm": 550, "knuckle_radius_mm": 550}
    assert factor("servo.ends", {ENDS: ends}) == approx(400 / (2 * 12 * 580 / (2 * 60)))


def test_a_tight_knuckle_governs_a_dished_end():
    ends = {"thickness_mm": 60, "crown_radius_mm": 970, "knuckle_radius_mm": 170}
    along, around = 12 * 1000 / (2 * 60), 12 * 1000 / 60 * (1 - 1000 / (2 * 200))
    assert factor("servo.ends", {ENDS: ends}) == approx(400 / sqrt(along**2 - along * around + around**2))


def test_a_dished_end_needs_both_radii():
    check = assessed(POLAR_CP, {f"{ENDS}.crown_radius_mm": 900}).check("servo.ends")
    assert (check.status, check.missing) == ("incomplete", (f"{ENDS}.knuckle_radius_mm",))


def test_the_amplitudes_in_the_pins_and_the_cylinder():
    result = assessed(POLAR_CP)
    pins, servo = result.check("pins.fatigue"), result.check("servo.fatigue")
    assert step(pins, "σ_a") == approx(1e6 * step(pins, "Q_a") / 350 / (2 * pi * 155**2 / 4))
    force = 1e6 * EXPECTED[POLAR_CP]["values"]["load.spindle_torque"] / (360 * cos(radians(8)))
    hoop = force / (pi * (1100**2 - 240**2) / 4) * 1165 / 130
    assert step(servo, "σ_a") == step(servo, "σ_m") == approx(hoop / 2, rel=2e-4)


@pytest.mark.parametrize(
    ("key", "value"),
    [
        ("bearing.seal_groove.depth_mm", 215),
        ("mechanism.rod.eccentricity_mm", 0.6),
        (f"{ENDS}.crown_radius_mm", 500),
        (f"{ENDS}.knuckle_radius_mm", 600),
    ],
)
def test_a_detail_that_cannot_be_built_is_refused(key, value):
    with pytest.raises(InputError) as refusal:
        assessed(POLAR_CP, {key: value})
    assert [fault.place for fault in refusal.value.faults] == [key]
