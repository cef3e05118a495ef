"""A pass that rests on a contradiction is withheld, and one that rests on favourable values says so."""

import pytest
from pytest import approx

from calcs import assess
from calcs.advice import class_matrix, required_dimensions
from calcs.design import parse_design
from tests.calcs.designs import DUCTED, FERRY, POLAR_CP, POLAR_FP, assessed, codes
from tests.support import EXPECTED, example

# The factor of equations 6.38 and 6.39 for 170 mm at 0.4R.
NECK = {"blade.sections.2.thickness_mm": 170}
NECK_FACTOR = 525 / (1.6 * 0.35 * 2.285 * 1720.3 / (100 * 1.423 * 0.17**2))
FAILS_IN_FATIGUE = {"rules": "fsicr-2021"}


def warning(result, code):
    return next(each for each in result.warnings if each.code == code)


@pytest.mark.parametrize("name", [*EXPECTED, "shaft-line-cp-ia", "thruster-fp-ia-super"])
def test_the_examples_raise_no_doubt(name):
    assert not codes(assessed(name)) & {"contradiction-decides", "favourable-values", "root-not-verified"}


@pytest.mark.parametrize(
    "root",
    [
        {"radius_mm": 650, "chord_mm": 1281, "thickness_mm": 275},
        {"radius_mm": 1120, "chord_mm": 1485, "thickness_mm": 211},
        {"radius_mm": 1143, "chord_mm": 1492, "thickness_mm": 215.4},
    ],
    ids=["inside the neck", "outside the neck", "beyond the formula's range"],
)
def test_a_weak_section_cannot_hide_behind_the_declared_root(root):
    result = assessed(POLAR_FP, NECK | {"blade.root": root})
    assert (result.verdict, result.check("blade.root").status) == ("incomplete", "incomplete")
    assert f"Blade root, {NECK_FACTOR:.2f} against 1.5" in warning(result, "contradiction-decides").text


@pytest.mark.parametrize("radius, status", [(650, "pass"), (1000, "incomplete"), (1150, "incomplete")])
def test_a_root_far_from_the_hub_needs_the_sections(radius, status):
    # 6.5.4.1 puts the root where the fillet ends. The hub's radius is 570 mm.
    check = assessed(POLAR_FP, {"blade.sections": None, "blade.root.radius_mm": radius}).check("blade.root")
    assert (check.status, check.missing) == (status, () if status == "pass" else ("blade.sections",))


def test_finite_elements_do_not_excuse_a_weak_inner_section():
    assert assess(example(POLAR_FP, NECK)).check("blade.root").status == "incomplete"


def test_the_class_matrix_withholds_the_same_pass():
    matrix = class_matrix(parse_design(example(POLAR_FP, NECK)), fe=False)
    assert next(row for row in matrix.families[0].classes if row.own).outcome.verdict == "incomplete"


def test_a_root_too_thin_on_paper_does_not_spare_the_hub():
    # F_ex goes with the square of the thickness (6.35), so the block's 1.4422 · 50/75 = 0.96 becomes 1.06.
    result = assessed(DUCTED, {"blade.root.thickness_mm": 124, "mechanism.slide_block.height_mm": 50})
    check = result.check("slide_block.failure")
    assert check.safety_factor == approx(1.4422 * 50 / 75 * (130 / 124) ** 2, rel=1e-3)
    assert check.status == "incomplete"


def test_too_small_an_area_ratio_wins_no_pass():
    # The root stress goes with the stress ratio (6.38), and F_f with the area ratio (6.9).
    changes = {"blade.root.stress_ratio": 2.2, "propeller.expanded_area_ratio": 0.5}
    check = assessed(DUCTED, changes).check("blade.root")
    assert check.safety_factor == approx(1.6971 * 1.6 / 2.2 * 0.604 / 0.5, rel=1e-3)
    assert check.status == "incomplete"


def test_a_contradiction_that_decides_nothing_leaves_the_pass():
    result = assessed(DUCTED, {"propeller.expanded_area_ratio": 0.57})
    assert (result.verdict, codes(result)) == ("pass", {"area-ratio-mismatch"})


def test_a_root_that_the_sections_do_not_reach_is_named():
    sections = example(DUCTED)["blade"]["sections"][2:]
    assert "root-not-verified" in codes(assessed(DUCTED, {"blade.sections": sections}))


@pytest.mark.parametrize(
    "changes",
    [
        {"blade.fatigue_factors.gamma_e": 1},
        {"blade.fatigue_factors.gamma_v": 1},
        {"blade.fatigue_factors.gamma_m": 1},
        {"blade.material.fatigue_1e7_mpa": 200},
        {"blade.material.fatigue_1e8_mpa": 200},
        {"blade.material.sn_slope": 3, "blade.material.fatigue_1e8_mpa": 71.94},
    ],
    ids=str,
)
def test_a_favourable_value_that_decides_is_serious(changes):
    result = assessed(FERRY, FAILS_IN_FATIGUE | changes)
    found, usual = warning(result, "favourable-values"), EXPECTED[FERRY]["checks"]["blade.fatigue"]
    assert (result.verdict, found.level) == ("pass", "serious")
    assert next(iter(changes)) in found.text
    assert f"Blade fatigue, {usual['safety_factor']:.2f} against 1.5" in found.text


@pytest.mark.parametrize(
    "key, usual, favourable",
    [
        ("blade.root.stress_ratio", 1.6, 1.5),  # 6.6.2.1
        ("propeller.bollard_speed_rpm", 209, 190),  # table 6-9
        ("propeller.bollard_pitch_07_m", 0.7 * 3.287, 2),  # 6.5.3.2
        ("propeller.bollard_thrust_kn", 1.1 * 340, 340),  # table 6-8
        ("blade.material.yield_mpa", 260, 300),
        ("bearing.friction", 0.15, 0.3),
        ("mechanism.crank_radius_mm", 300, 400),
        ("mechanism.crank_pin.material.fatigue_1e7_mpa", 450, 500),  # Norhamo et al., table 3
        ("mechanism.crank_pin.material.sn_slope", 15, 30),
        (
            "bolts.notch",
            *({"stress_concentration": factor, "sensitivity": 0.8, "roughness_um": 1.6} for factor in (4, 2)),
        ),
    ],
)
def test_a_favourable_value_that_decides_nothing_is_only_named(key, usual, favourable):
    assert not codes(assessed(DUCTED, {key: usual}))
    found = warning(assessed(DUCTED, {key: favourable}), "favourable-values")
    assert (key in found.text, found.level) == (True, "warning")


def test_a_slide_block_bears_only_on_the_height_of_its_pin():
    tall = assessed(DUCTED, {"mechanism.slide_block.height_mm": 300}).check("slide_block.failure")
    assert tall.safety_factor == approx(EXPECTED[DUCTED]["checks"][tall.id]["safety_factor"], rel=2e-4)


def test_the_advice_thickens_the_pin_where_a_taller_block_would_not_help():
    soft = {"kind": "bronze", "yield_mpa": 140, "tensile_mpa": 400}
    design = parse_design(example(DUCTED, {"mechanism.slide_block.material": soft}))
    found = required_dimensions(design, fe=False)
    assert found.changes == {"mechanism.crank_pin.diameter_mm": 158}  # 130 · 245/140 / 1.4422 = 157.7
    assert found.together.verdict == "pass"


@pytest.mark.parametrize("rules, status", [("ur-i3-2007", "fail"), ("ur-i3-2023", "pass")])
def test_nodular_iron_needs_20_joules_under_the_2007_rules(rules, status):
    # Norhamo et al., section 5.4.2.
    iron = {"kind": "nodular-iron", "yield_mpa": 320, "tensile_mpa": 500, "charpy_j": 12}
    result = assessed(POLAR_CP, {"rules": rules, "mechanism.servo.material": iron})
    assert result.check("servo.charpy").status == status


@pytest.mark.parametrize("rules", ["fsicr-2010", "fsicr-2017"])
def test_the_report_on_blade_fatigue_is_no_source_for_the_hub(rules):
    result = assessed(DUCTED, {"rules": rules})
    assert result.check("blade.fatigue").requirement.source.provenance == "paper"
    assert result.check("rod.fatigue").requirement.source.provenance == "unverified"


@pytest.mark.parametrize("thickness_mm, status", [(190, "pass"), (260, "incomplete")])
def test_a_table_thinner_than_the_root_cannot_spare_the_hub_unnoticed(thickness_mm, status):
    # The pins hold about twice the table's F_ex. By equation 19 these roots have 1.14 and 2.13 times it.
    result = assessed(POLAR_CP, {"blade.root.thickness_mm": thickness_mm})
    assert result.check("pins.failure").status == status
    assert ("contradiction-decides" in codes(result)) == (status == "incomplete")
