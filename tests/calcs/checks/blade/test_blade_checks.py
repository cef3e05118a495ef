"""The blade's checks on declared stresses, where the examples and the papers do not reach."""

import math

import pytest
from pytest import approx

from calcs import assess
from calcs.editions import EDITIONS
from calcs.fatigue.miner import Curve, Spectrum, endurable_stress
from tests.calcs.designs import DUCTED, FERRY, POLAR_CP, POLAR_FP, assessed, bare, codes, point, step
from tests.support import case


def fatigue(changes):
    return bare(point(200, -200, thickness_mm=100) | changes).check("blade.fatigue")


def test_a_declared_stress_ratio_replaces_the_default():
    declared = assessed(DUCTED, {"blade.root.stress_ratio": 2}).check("blade.root")
    assert declared.safety_factor == approx(1.6971 * 1.6 / 2, rel=1e-4)


def test_the_root_formula_ends_at_half_the_radius():
    result = assessed(POLAR_CP, {"blade.root.radius_mm": 1210})
    assert result.check("blade.root").status == "not_applicable"
    assert "root" not in result.details["fatigue"]["point"]


@pytest.mark.parametrize("ducted, shape", [(False, 0.75), (True, 1)])
def test_constant_slope_curve(ducted, shape):
    check = fatigue({"blade.material.sn_slope": 8, "propeller.ducted": ducted})
    cycles = 0.8 * 6e6 * 3
    ratio = (math.gamma(1 + 8 / shape) * cycles / 1e8) ** (1 / 8) * math.log(cycles) ** (-1 / shape)
    assert check.safety_factor == approx(0.67 * 0.75 * 0.75 * 120 * 0.1 ** (1 / 4.5) / (ratio * 200))


@pytest.mark.parametrize("shape", [0.75, 1])
def test_the_miner_integral_has_the_exact_value_for_one_slope(shape):
    from scipy.special import gamma, gammainc

    cycles, slope = 3e8, 8
    power, span = 1 + slope / shape, math.log(cycles)
    damage_at_unit_stress = (1 + cycles * gamma(power) * gammainc(power, span) / span ** (power - 1)) / 1e8
    exact = damage_at_unit_stress ** (-1 / slope)
    assert endurable_stress(Spectrum(cycles, shape), Curve(slope, slope)) == approx(exact, rel=1e-4)


@pytest.mark.parametrize("ducted", [False, True])
@pytest.mark.parametrize(
    "changes", [{"installation.shaft_depth_m": 3.8}, {"installation.position": "pulling"}]
)
def test_the_miner_integral_agrees_with_the_regression_inside_its_range(ducted, changes):
    result = bare(point(230, -230) | changes | {"propeller.ducted": ducted})
    check, cycles = result.check("blade.fatigue"), result.values["load.cycles"].value
    endurable = endurable_stress(Spectrum(cycles, 1 if ducted else 0.75), Curve(4.5, 10))
    assert endurable * step(check, "σ_fl") / 230 == approx(check.safety_factor, rel=0.1)


@pytest.mark.parametrize(
    "changes",
    [{"installation.shaft_depth_m": 9}, {"installation.position": "pulling", "propeller.speed_rpm": 600}],
)
def test_outside_the_range_the_lower_of_two_methods_counts(changes):
    check = fatigue(changes)
    strength = step(check, "σ_fl")
    assert check.safety_factor == approx(
        min(strength / step(check, "σ_fat"), step(check, "λ") * strength / 200)
    )
    assert any("Miner's rule" in note for note in check.notes)


def test_only_a_two_slope_material_can_be_exempt():
    strong = {"blade.material.fatigue_1e8_mpa": 110}
    assert fatigue(strong).status == "exempt"
    assert fatigue(strong | {"blade.material.sn_slope": 4.5}).status == "pass"


def test_an_exempt_blade_that_fails_the_calculation_is_flagged_in_any_edition():
    result = bare({"blade.material.fatigue_1e8_mpa": 90} | point(400, -400))
    assert result.check("blade.fatigue").status == "exempt"
    assert "exempt-but-failing" in codes(result)


def test_no_erratum_warning_where_the_full_calculation_passes():
    assert "erratum-2017" not in codes(assessed(FERRY, {"blade.material.fatigue_1e8_mpa": 85}))


def test_declared_reduction_factors():
    check = fatigue({"blade.fatigue_factors": {"gamma_e": 0.7, "gamma_v": 0.8, "gamma_m": 0.9}})
    assert step(check, "σ_fl") == approx(0.7 * 0.8 * 0.9 * step(check, "σ_exp"))


@pytest.mark.parametrize("mean, factor", [(59, 1 - 0.14**0.75), (-59, 1)])
def test_size_and_mean_stress_in_the_2023_rules(mean, factor):
    check = fatigue(
        {"rules": "ur-i3-2023", "ice_class": "PC7"} | point(200, -200, thickness_mm=100, mean_mpa=mean)
    )
    assert step(check, "γ_ε") == approx(0.85 * (1 - 0.1 * math.log(4)))
    assert step(check, "γ_m") == approx(factor)


@pytest.mark.parametrize("grade, factor", [("CU3", 1 - 0.14**0.75), ("12Cr1Ni", 0.9)])
def test_mean_stress_in_the_2007_rules(grade, factor):
    changes = {"rules": "ur-i3-2007", "ice_class": "PC7", "blade.material.grade": grade}
    check = fatigue(changes | point(200, -200, thickness_mm=100, mean_mpa=59))
    assert step(check, "K_mean") == approx(factor)


def test_a_steel_blade_that_the_lower_of_two_published_strengths_fails_has_a_warning():
    # 150 MPa by Perälä and Koskinen, table 6, and 130 MPa by Norhamo et al., table 2.
    result = assessed(POLAR_FP, {"blade.material.fatigue_1e7_mpa": None})
    assert result.check("blade.fatigue").safety_factor == approx(1.612, rel=2e-3)
    (warning,) = result.warnings
    assert warning.code == "lower-fatigue-strength"
    assert f"is {1.612 * 130 / 150:.2f}" in warning.text
    assert not assessed(POLAR_FP).warnings


@pytest.mark.parametrize("grade, strength", [("12Cr1Ni", 120), ("13Cr4Ni", 130), ("16Cr5Ni", 140)])
def test_a_hub_part_of_graded_steel_takes_the_lower_strength_under_the_2007_rules(grade, strength):
    changes = {"rules": "ur-i3-2007", "mechanism.crank_pin.material": {"grade": grade, "charpy_j": 40}}
    steps = assessed("open-cp-pc4", changes).check("crank_pin.fatigue").steps
    assert {given.value for each in steps for given in each.inputs if given.symbol == "σ_E7"} == {strength}


def test_edge_thickness():
    # At 0.9R the chord is 1097 mm, and the profile is 0.42 of 91.7 mm thick at 2.5 % of it.
    rows = {row[0]: row[1:] for row in assessed(POLAR_FP).check("blade.edges").tables[0].rows}
    per_mm = 1.1 * math.sqrt(48 / 525)
    assert rows["leading edge at 0.9R"] == approx((0.42 * 91.7, 0.025 * 1097 * 3.5 * per_mm))
    assert rows["trailing edge at 0.9R"] == approx((0.30 * 91.7, 0.025 * 1097 * 2.5 * per_mm))
    assert rows["tip"] == approx((57.6, 0.025 * 618 * 5 * per_mm))


def test_a_thin_tip_fails_the_edge_check():
    check = assessed(POLAR_FP, {"blade.sections.11.thickness_mm": 20}).check("blade.edges")
    assert (check.status, check.notes[-1]) == ("fail", "The worst place is the tip.")


def test_edges_of_a_long_chord_and_of_a_blade_that_does_not_reverse():
    rows = {
        row[0]: row[2] for row in assessed(POLAR_CP, rules="ur-i3-2007").check("blade.edges").tables[0].rows
    }
    assert rows["leading edge at 0.7R"] == approx(45 * 3.5 * 1.1 * math.sqrt(48 / 525))
    assert not any("trailing" in place for place in rows)


@pytest.mark.parametrize("rules", EDITIONS)
def test_offsets_thinner_than_declared_are_judged_inside_half_the_radius(rules):
    edition = EDITIONS[rules]
    result = assess(case("thin-root-offsets"), fe=False, rules=rules, ice_class=next(iter(edition.classes)))
    force = max(result.values[f"load.{way}_force"].value for way in ("backward", "forward"))
    # At 0.3R the offsets give 88.68 mm, where 147.8 mm is declared.
    stress = 1.6 * (0.75 - 0.3) * 1.6 * force / (100 * 0.913 * 0.08868**2)
    assert result.check("blade.root").safety_factor == approx(525 / stress)
    assert result.check("blade.root").status == "fail"
    assert "The worst point is: the thin offsets, by the beam formula." in result.check("blade.fatigue").notes
