"""No slip of the pen turns a failure into a pass unnoticed. `benchmarks/slips.py` tries them all."""

import random

import pytest

from calcs import assess, parse_design
from calcs.advice.main_dimension import Dimension
from calcs.assessment.doubts.comparisons.stresses import beam_stress
from calcs.design.blade import Section
from tests import slips
from tests.calcs.designs import DUCTED, FERRY, GEARED, POLAR_CP, POLAR_FP, assessed, codes
from tests.support import EXAMPLES, case, example

FAILS_IN_FATIGUE = {"rules": "fsicr-2021"}


def levels(result):
    return {warning.code: warning.level for warning in result.warnings}


@pytest.mark.parametrize("name", sorted(path.stem for path in EXAMPLES.glob("*.json")))
def test_a_sample_of_slips_wins_no_pass(name):
    design, cache, chance = parse_design(example(name)), {}, random.Random(f"{slips.SEED} {name}")
    dimensions = slips.dimensions_of(design, cache)
    chance.shuffle(dimensions)
    weakened = next(filter(None, (slips.weaken(design, dimension, cache) for dimension in dimensions)))
    every = list(slips.slips_in(weakened.design.to_dict()))
    # The slips in the weak part itself are the likeliest to rescue it.
    part = weakened.dimension.key.rpartition(".")[0]
    own = [slip for slip in every if slip[0].startswith(part) and slip[1] in (10, 0.1)]
    sample = [*chance.sample(own, min(len(own), 15)), *chance.sample(every, 15 if design.shaft_line else 60)]
    unnoticed = [slip for slip in sample if slips.passes_unnoticed(weakened, *slip, cache)]
    assert [slip for slip in unnoticed if not slips.exception_for(*slip)] == []


@pytest.mark.parametrize("name", [DUCTED, POLAR_CP, POLAR_FP, GEARED, "shaft-line-fp-pc6"])
def test_a_sound_example_raises_no_alarm(name):
    assert [warning.code for warning in assessed(name).warnings if warning.level != "note"] == []


def test_the_search_finds_a_slip_that_nothing_doubts(monkeypatch):
    design, cache = parse_design(example(DUCTED)), {}
    weakened = slips.weaken(design, Dimension("mechanism.servo.wall_mm"), cache)
    assert not slips.passes_unnoticed(weakened, "mechanism.servo.wall_mm", 10, cache)
    monkeypatch.setattr("calcs.assessment.doubts.leniencies", lambda *_: ())
    assert slips.passes_unnoticed(weakened, "mechanism.servo.wall_mm", 10, cache)


@pytest.mark.parametrize(
    "name, key, check",
    [
        ("speed-50", "propeller.speed_rpm is 50", "blade.fatigue"),
        ("ducted-flag", "propeller.ducted", "blade.root"),
        ("depth-loaded", "installation.shaft_depth_m is 7.5", "blade.fatigue"),
        ("blade-below-grade", "blade.material.yield_mpa is 400", "shaft_line.shaft_1.failure"),
        ("two-contradictions", "propeller.expanded_area_ratio is 0.59", "blade.root"),
    ],
)
def test_a_contradiction_that_decides_withholds_the_pass(name, key, check):
    result = assess(case(name), fe=False)
    [found] = [warning for warning in result.warnings if key in warning.text]
    assert (found.code, found.level) == ("contradiction-decides", "serious")
    assert (result.verdict, result.check(check).status) == ("incomplete", "incomplete")


def test_two_contradictions_that_decide_only_together_give_one_warning():
    assert levels(assess(case("two-contradictions"), fe=False)) == {"contradiction-decides": "serious"}
    alone = case("two-contradictions", {"blade.sections": None})
    assert assess(alone, fe=False).check("blade.root").status == "pass"


@pytest.mark.parametrize(
    "key, value", [("installation.power_kw", 358), ("propeller.thrust_kn", 34), ("propeller.speed_rpm", 100)]
)
def test_the_rating_blames_the_one_figure_that_is_wrong(key, value):
    [found] = assessed(DUCTED, {key: value}).warnings
    assert found.text.startswith(f"{key} is {value}, which gives K_")
    assert found.text.count("which gives") == 1


def test_a_tenth_of_the_power_spares_no_shaft():
    weak = {"shaft_line.gears.0.rated_torque_knm": 700}
    assert assessed(GEARED, weak).verdict == "fail"
    assert assessed(GEARED, weak | {"installation.power_kw": 358}).verdict != "pass"


def test_a_relief_pressure_too_low_for_the_ice_spares_no_part():
    # 12 MPa on a bore of 605 mm is 3450 kN, which puts 655 MPa on this rod.
    thin = {"mechanism.rod.diameter_mm": 89}
    assert assessed(DUCTED, thin).check("rod.relief").status == "fail"
    slipped = assessed(DUCTED, thin | {"mechanism.servo.relief_pressure_mpa": 1.2})
    assert slipped.check("rod.relief").status == "incomplete"


@pytest.mark.parametrize("strength, level", [(100, "warning"), (120, "warning"), (125, "serious")])
def test_a_fatigue_strength_that_decides_is_serious_only_beyond_table_15(strength, level):
    result = assess(case("fatigue-1e7-as-1e8", {"blade.material.fatigue_1e8_mpa": strength}), fe=False)
    assert (result.verdict, levels(result)) == ("pass", {"favourable-values": level})


def test_a_blade_without_a_grade_is_held_to_the_grades_of_its_kind():
    bronze = {"kind": "bronze", "yield_mpa": 245, "tensile_mpa": 590, "elongation_percent": 16}
    usual, strong = (bronze | {"fatigue_1e8_mpa": strength} for strength in (120, 170))
    assert not codes(assessed(FERRY, FAILS_IN_FATIGUE | {"blade.material": usual}))
    assert "favourable-values" in codes(assessed(FERRY, FAILS_IN_FATIGUE | {"blade.material": strong}))


STRONG = {"mechanism.rod.material.yield_mpa": 1500, "mechanism.rod.material.tensile_mpa": 1800}
MILD = {"mechanism.rod.notch.stress_concentration": 1, "mechanism.rod.notch.sensitivity": 0.08}


@pytest.mark.parametrize("diameter, level", [(200, "warning"), (75, "serious")])
def test_unusual_values_share_one_warning_which_is_serious_if_they_decide(diameter, level):
    result = assessed(DUCTED, STRONG | MILD | {"mechanism.rod.diameter_mm": diameter})
    [found] = result.warnings
    assert (result.verdict, found.code, found.level) == ("pass", "favourable-values", level)
    assert all(key in found.text for key in STRONG | MILD)


def test_an_accepted_material_answers_for_its_own_values_only():
    assert not codes(assessed(DUCTED, STRONG, accepted_materials=["mechanism.rod.material"]))
    assert codes(assessed(DUCTED, STRONG, accepted_materials=["bolts.material"])) == {"favourable-values"}
    [found] = assessed(DUCTED, STRONG | MILD, accepted_materials=["mechanism.rod.material"]).warnings
    assert "notch" in found.text
    assert "material" not in found.text


def test_a_strength_behind_the_hub_is_compared_too():
    strong = {
        "shaft_line.shafts.0.material.yield_mpa": 1500,
        "shaft_line.shafts.0.material.tensile_mpa": 1800,
    }
    assert "favourable-values" in codes(assessed(GEARED, strong))


@pytest.mark.parametrize("name", ["thin-outer-blade", "no-sections-1mpa"])
def test_unverified_stresses_are_serious_without_finite_elements(name):
    result = assess(case(name), fe=False)
    assert (result.verdict, levels(result)) == ("pass", {"stresses-not-verified": "serious"})


@pytest.mark.parametrize("name", [DUCTED, FERRY, POLAR_CP, POLAR_FP])
def test_stresses_that_a_beam_bears_out_are_only_listed_as_not_verified(name):
    result = assessed(name)
    assert "stresses-not-verified" not in codes(result)
    assert any("declared blade stresses" in item for item in result.not_assessed)


def test_the_beam_stress_of_a_rectangular_blade():
    # 1 kN about 0.8R bends the section at 0.5R with 0.3 kNm; its modulus is 500 · 40² / 10 mm³.
    rows = [Section(relative_radius=r, chord_mm=500, thickness_mm=40, pitch_mm=2000) for r in (0.3, 0.6, 1)]
    assert beam_stress(rows, 2, 0.6) == pytest.approx(0.3e6 / 80_000)


@pytest.mark.parametrize(
    "name, weak, key",
    [
        (DUCTED, "bolts.preload_kn", "blade.mass_kg"),
        (FERRY, "mechanism.rod.diameter_mm", "mechanism.rod.bore_mm"),
        (POLAR_CP, "mechanism.rod.diameter_mm", "mechanism.rod.bore_mm"),
    ],
)
def test_a_slip_that_gains_only_a_little_is_noticed_too(name, weak, key):
    weakened = slips.weaken(parse_design(example(name)), Dimension(weak), cache := {})
    assert not any(slips.passes_unnoticed(weakened, key, factor, cache) for factor in slips.FACTORS)


@pytest.mark.parametrize(
    "weak, key",
    [
        ("shaft_line.gears.1.rated_torque_knm", "shaft_line.masses.3.take_off_kw"),
        ("shaft_line.shafts.5.rated_amplitude_knm", "shaft_line.masses.7.inertia_kgm2"),
    ],
)
def test_a_slip_is_noticed_where_either_of_two_keys_may_be_the_wrong_one(weak, key):
    weakened = slips.weaken(parse_design(example(GEARED)), Dimension(weak), cache := {})
    assert not slips.passes_unnoticed(weakened, key, 0.1, cache)
