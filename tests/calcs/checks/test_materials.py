"""Impact energy by UR W27, and the ductility of parts for which the ice rules give no figure."""

import pytest
from pytest import approx

from calcs import assess
from tests.calcs.designs import DUCTED, POLAR_CP, assessed, codes
from tests.support import case

UNGRADED = {"kind": "cast-steel", "yield_mpa": 550, "tensile_mpa": 750, "elongation_percent": 17}


def test_21_joules_are_too_few_for_13cr4ni_under_ur_i3():
    result = assess(case("charpy-21"), fe=False)
    check = result.governing
    assert (result.verdict, check.id, check.safety_factor) == ("fail", "blade.charpy", approx(21 / 30))
    baltic = assess(case("charpy-21"), fe=False, rules="fsicr-2021", ice_class="IA")
    assert baltic.check("blade.charpy").safety_factor == approx(21 / 20)


@pytest.mark.parametrize(
    "part, material, energy, status",
    [
        ("blade", {"grade": "12Cr1Ni"}, 20, "pass"),
        ("blade", {"grade": "16Cr5Ni"}, 29, "fail"),
        ("blade", {"grade": "16Cr5Ni"}, 30, "pass"),
        ("blade", UNGRADED, 19, "fail"),
        ("blade", UNGRADED, 29, "incomplete"),
        ("blade", UNGRADED, 30, "pass"),
        ("bearing", {"grade": "13Cr4Ni"}, 29, "fail"),
        ("bearing", UNGRADED, 20, "pass"),
    ],
)
def test_impact_energy_of_steel_castings_in_sea_water(part, material, energy, status):
    result = assessed(POLAR_CP, {f"{part}.material": material | {"charpy_j": energy}})
    assert result.check(f"{part}.charpy").status == status


@pytest.mark.parametrize(
    "tensile, elongation, least",
    [(600, 14, 15), (900, 12, 13), (950, 13, 12.5), (1200, 11, 11), (1000, 16, 15)],
)
def test_a_forged_bolt_needs_the_elongation_of_ur_w7(tensile, elongation, least):
    steel = {"kind": "forged-steel", "yield_mpa": 500, "tensile_mpa": tensile, "charpy_j": 40}
    result = assessed(DUCTED, {"bolts.material": steel | {"elongation_percent": elongation}})
    check = result.check("bolts.elongation")
    assert (check.safety_factor, check.required) == (approx(elongation / least), 1)
    assert check.source.clause == "6.4.2"


def test_an_undeclared_elongation_is_listed_and_leaves_the_pass():
    result = assessed(DUCTED, {"bolts.material.elongation_percent": None})
    assert (result.verdict, result.check("bolts.elongation").described) == ("pass", False)


def test_a_low_elongation_without_a_limit_goes_to_the_surveyor():
    iron = {"kind": "nodular-iron", "yield_mpa": 320, "tensile_mpa": 500, "elongation_percent": 7}
    result = assessed(DUCTED, {"mechanism.servo.material": iron})
    assert result.check("servo.elongation").status == "not_applicable"
    assert "ductility-doubtful" in codes(result)


def test_a_brittle_shaft_fails():
    design = case("table-15", {"shaft_line.shafts.0.material.elongation_percent": 5})
    assert assess(design, fe=False).check("shaft_line.shaft_1.elongation").status == "fail"
