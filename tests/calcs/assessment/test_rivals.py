"""The figure that a comparison blames first need not be the wrong one."""

import re

import pytest

from calcs import assess, parse_design
from calcs.assessment import steps
from calcs.assessment.doubts.contradictions import contradictions
from calcs.study import Study
from tests.calcs.designs import DUCTED, POLAR_FP, assessed, codes
from tests.support import case, example

PC1 = {"ice_class": "PC1"}
DIAMETER = "propeller.diameter_m"


def serious(result):
    return " ".join(warning.text for warning in result.warnings if warning.level == "serious")


@pytest.mark.parametrize(
    "slip",
    [
        {DIAMETER: 2.285},
        {DIAMETER: 4.27},
        {DIAMETER: 3.421, "propeller.pitch_07_m": 4.57},
        {DIAMETER: 3.57, "propeller.expanded_area_ratio": None},
    ],
    ids=["the radius", "one digit", "swapped with the pitch", "without an area ratio"],
)
def test_the_diameter_that_the_file_implies_is_tried(slip):
    assert assessed(POLAR_FP, PC1).verdict == "fail"
    result = assessed(POLAR_FP, PC1 | slip)
    assert result.verdict == "incomplete"
    [implied] = re.findall(r"agree at a diameter of ([\d.]+) m", serious(result))
    # The file's area ratio and root are within the 3 % that count as agreement.
    assert float(implied) == pytest.approx(4.57, rel=0.03)


def test_a_diameter_that_decides_nothing_is_not_blamed():
    result = assessed(POLAR_FP, {DIAMETER: 4.27})
    assert (result.verdict, codes(result)) == ("pass", {"area-ratio-mismatch"})


def test_a_diameter_that_the_root_bears_out_is_not_blamed():
    result = assessed(POLAR_FP, {"propeller.expanded_area_ratio": 0.4})
    assert not any(DIAMETER in warning.text for warning in result.warnings)


def test_a_rounded_area_ratio_casts_no_doubt_on_the_diameter():
    # The sections of this smaller propeller give an area ratio of 0.58.
    smaller = {
        DIAMETER: 4.27,
        "blade.root.radius_mm": 650 * 4.27 / 4.57,
        "propeller.expanded_area_ratio": 0.6,
    }
    study = steps.run(Study(parse_design(example(POLAR_FP, smaller)), fe=False), steps.CHECKS)
    assert [doubt.code for doubt in contradictions(study) if not doubt.slight] == ["area-ratio-mismatch"]


def test_rounded_figures_raise_nothing():
    assert not codes(assessed(POLAR_FP, {DIAMETER: 4.6, "propeller.expanded_area_ratio": 0.55}))


@pytest.mark.parametrize("check", ["blade.fatigue", "blade.root"])
def test_the_root_is_tried_where_the_sections_have_its_sizes(check):
    # As declared, the root lies beyond 0.5R, where its own check does not apply.
    weak = PC1 | ({"blade.root.stress_ratio": 2.5} if check == "blade.root" else {})
    assert assessed(POLAR_FP, weak).check(check).status == "fail"
    result = assessed(POLAR_FP, weak | {"blade.root.radius_mm": 1300})
    assert result.check(check).status == "incomplete"
    assert "blade.root.radius_mm is 1300" in serious(result)


@pytest.mark.parametrize("more", [{}, {"shaft_line.shafts.1.length_mm": 5400}])
def test_a_shaft_too_soft_for_its_diameter_is_tried_thinner(more):
    result = assess(case("base-resonant-fp", {"shaft_line.shafts.1.diameter_mm": 720} | more), fe=False)
    assert "shaft_line.shafts.1.diameter_mm may be the wrong figure" in serious(result)


def test_a_diameter_given_for_the_crank_radius_spares_no_pin():
    thin = {"mechanism.crank_pin.diameter_mm": 89}
    assert assessed(DUCTED, thin).verdict == "fail"
    assert "may be 200" in serious(assessed(DUCTED, thin | {"mechanism.crank_radius_mm": 400}))


def test_a_gross_contradiction_is_serious_though_its_trial_passes():
    result = assessed(DUCTED, {"installation.power_kw": 35.8})
    assert result.verdict == "pass"
    assert "the true value is not known" in serious(result)


def test_a_pin_circle_far_outside_the_bolts_spares_no_pin():
    thin = {"pins.diameter_mm": 46}
    assert assessed(DUCTED, thin).verdict == "fail"
    assert "outside the bolt circle" in serious(assessed(DUCTED, thin | {"pins.pitch_circle_mm": 835}))


def test_a_bollard_speed_near_the_default_is_not_unusual():
    assert not codes(assessed(DUCTED, {"propeller.bollard_speed_rpm": 0.96 * 209}))
