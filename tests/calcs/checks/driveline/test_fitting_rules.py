"""The propeller's fitting by UR I3 6.4.1 and 6.5.1, and under the torque of a failing blade."""

import math

import pytest
from pytest import approx
from scipy.optimize import brentq

from tests.calcs.designs import step
from tests.calcs.shaft_line.designs import (
    POLAR,
    amplitude,
    bracketed,
    factor,
    geared,
    peak,
    pod,
    unmet,
    value,
)

FLANGE = {"fitting.flange": {"thickness_mm": 90, "fillet_radius_mm": 30}}


def failure_torque(result):
    return value(result, "shaft_line.shaft_1.failure_torque")


@pytest.mark.parametrize(
    ("changes", "friction"),
    [
        ({}, 0.15),
        ({"fitting.boss.material": {"grade": "CU3"}}, 0.13),
        ({"fitting.push_up.glycerine": True}, 0.19),
    ],
)
def test_a_cone_needs_the_pressure_of_equation_62(changes, friction):
    result = pod(changes, **POLAR)
    needed = 2 * 2.0 * peak(result) / (math.pi * friction * 0.4**2 * 0.76 * 1e3)
    check = result.check("fitting.slip")
    assert check.utilisation == approx(needed / value(result, "fitting.contact_pressure"))
    assert (check.source.provenance, check.source.clause) == ("regulation", "6.5.1.1")


@pytest.mark.parametrize(
    ("material", "modulus", "poisson", "expansion"),
    [
        ({"grade": "CU1"}, 1.1e4 * 9.80665, 0.33, 17.5e-6),
        ({"grade": "CU2"}, 1.1e4 * 9.80665, 0.33, 17.5e-6),
        ({"kind": "nodular-iron", "yield_mpa": 320, "tensile_mpa": 500}, 170e3, 0.26, 12e-6),
    ],
)
def test_a_soft_boss_grips_as_little_as_the_formula_of_ur_k3_says(material, modulus, poisson, expansion):
    ratio = 740 / 400
    compliance = ((ratio**2 + 1) / (ratio**2 - 1) + poisson) / modulus + (1 - 0.29) / (2.1e4 * 9.80665)
    pull_up = 10 + 400 * 20 * (expansion - 12e-6) * 20
    pressure = value(pod({"fitting.boss.material": material}), "fitting.contact_pressure")
    # The shaft's modulus and Poisson's ratios differ a little from those of UR K3.2.
    assert pressure == approx(pull_up / (400 * 20 * compliance), rel=0.025)


def test_the_finnish_swedish_rules_give_nothing_for_glycerine():
    assert factor(pod({"fitting.push_up.glycerine": True}), "fitting.slip") == factor(pod(), "fitting.slip")


@pytest.mark.parametrize(("kind", "permitted"), [("cast-steel", 0.7 * 320), ("nodular-iron", 0.3 * 500)])
def test_the_push_up_may_stress_the_boss_as_far_as_ur_k3_allows(kind, permitted):
    result = pod({"fitting.boss.material": {"kind": kind, "yield_mpa": 320, "tensile_mpa": 500}}, **POLAR)
    pressure = value(result, "fitting.contact_pressure")
    hoop = pressure * (740**2 + 400**2) / (740**2 - 400**2)
    von_mises = math.sqrt(hoop**2 + hoop * pressure + pressure**2)
    assert factor(result, "fitting.boss.push_up") == approx(permitted / von_mises)


def test_the_flange_pins_follow_equation_63():
    result = geared(**POLAR)
    needed = 66 * math.sqrt(peak(result) * 1.3 / (0.56 * 4 * 700))
    check = result.check("fitting.pins.ice")
    assert (check.required, check.utilisation) == (1.3, approx((needed / 50) ** 2))


def test_a_propeller_flange_needs_its_pins():
    gripping = {"fitting.pins": None, "fitting.bolts.count": 30}
    result = geared(gripping, **POLAR)
    assert result.check("fitting.slip").status == "pass"
    assert result.check("fitting.pins.ice").missing == ("fitting.pins",)
    assert not [check for check in unmet(geared(gripping)) if check.startswith("fitting")]


@pytest.mark.parametrize(
    ("tightening", "α"), [("torque", 1.6), ("elongation", 1.3), ("angle", 1.2), ("other", 1.1)]
)
def test_the_flange_bolts_follow_equation_64(tightening, α):
    result = bracketed("flange-bolts", {"fitting.bolts.tightening": tightening})
    needed = 41 * math.sqrt(value(result, "load.failure_force") * (0.8 * 3 / 0.74 + 1) * α / (800 * 14))
    check = result.check("fitting.bolts.diameter")
    assert (check.status, step(check, "d_min")) == ("fail", approx(needed))
    assert 29.1 <= round(needed, 1) <= 35.1


@pytest.mark.parametrize(("shank", "status"), [(28.9, "fail"), (29.2, "incomplete"), (35.2, "pass")])
def test_an_unknown_tightening_leaves_open_only_what_it_decides(shank, status):
    result = bracketed("flange-bolts", {"fitting.bolts.shank_diameter_mm": shank})
    assert result.check("fitting.bolts.diameter").status == status


def test_the_flange_is_a_quarter_and_its_fillet_a_tenth_of_the_required_shaft():
    result = geared(FLANGE, **POLAR)
    shaft = value(result, "shaft_line.shaft_1.required_diameter")
    assert factor(result, "fitting.flange.thickness") == approx(90 / (0.25 * shaft))
    assert factor(result, "fitting.flange.fillet") == approx(30 / (0.1 * shaft))


def test_a_flange_is_not_assessed_if_left_out_and_incomplete_if_half_described():
    assert not geared(**POLAR).check("fitting.flange.fillet").described
    half = geared({"fitting.flange.thickness_mm": 90}, **POLAR)
    assert half.check("fitting.flange.fillet").missing == ("fitting.flange.fillet_radius_mm",)


@pytest.mark.parametrize("edition", [{}, POLAR])
def test_the_torque_of_a_failing_blade_shears_the_pins(edition):
    result = bracketed("pins-45", **edition)
    shear = 1e3 * failure_torque(result) / 0.28 / (4 * math.pi * 0.045**2 / 4)
    assert factor(result, "fitting.pins.failure") == approx(700e6 / (math.sqrt(3) * shear))
    assert unmet(result)["fitting.pins.failure"] == "fail"


def test_a_failing_blade_both_turns_and_pulls_a_keyless_boss():
    result = pod()
    normal = 1e3 * value(result, "fitting.contact_pressure") * math.pi * 0.4 * 0.76
    around, pull = failure_torque(result) / 0.2, value(result, "load.failure_force")
    slips_at = brentq(lambda s: math.hypot(s * around, s * pull + normal / 40) - 0.15 * normal, 0, 100)
    assert factor(result, "fitting.failure") == approx(slips_at)


def test_a_failing_blade_bends_pulls_and_twists_a_flanged_boss():
    result = geared()
    force, modulus = 1e3 * value(result, "load.failure_force"), math.pi * (0.9**4 - 0.62**4) / (32 * 0.9)
    normal = force * 1.2 / modulus + force / (math.pi * (0.9**2 - 0.62**2) / 4)
    shear = 1e3 * failure_torque(result) / (2 * modulus)
    assert factor(result, "fitting.boss.failure") == approx(245e6 / math.sqrt(normal**2 + 3 * shear**2))


def test_a_boss_whose_notch_stays_elastic_is_spared_the_fatigue_check_by_ur_i3_alone():
    assert geared(**POLAR).check("fitting.boss.fatigue").status == "exempt"
    assert geared().check("fitting.boss.fatigue").status == "pass"
    thin = geared({"fitting.boss.bore_mm": 880}, **POLAR)
    assert 2.0 * 245 / factor(thin, "fitting.boss.ice") > 245
    assert thin.check("fitting.boss.fatigue").status in ("pass", "fail")


def test_the_pins_are_judged_in_fatigue_once_their_notch_is_given():
    assert not geared().check("fitting.pins.fatigue").described
    result = geared(
        {"fitting.pins.notch": {"stress_concentration": 2, "sensitivity": 1, "roughness_um": 1.6}}
    )
    shear = 1e3 * amplitude(result) / 0.28 / (4 * math.pi * 0.05**2 / 4)
    assert step(result.check("fitting.pins.fatigue"), "σ_a") == approx(shear / 1e6)
