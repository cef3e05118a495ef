"""Advice, followed as it is given, leads to a pass with no new serious warning."""

import re

import pytest
from hypothesis import HealthCheck, assume, given, settings
from hypothesis import strategies as st

from calcs import assess, parse_design
from calcs.advice import class_matrix, required_dimensions
from calcs.advice.main_dimension import Dimension
from calcs.advice.reshaping import redrawn
from tests.calcs.designs import DUCTED, FERRY, POLAR_CP, POLAR_FP, THRUSTER
from tests.support import case, example

ROOT = "blade.root.thickness_mm"
# The least share of each that can still be built.
SHARES = {
    ROOT: 0.7,
    "bolts.shank_diameter_mm": 0.6,
    "bolts.preload_kn": 0.15,
    "bolts.material.charpy_j": 0.3,
    "pins.diameter_mm": 0.4,
    "bearing.breadth_mm": 0.4,
    "bearing.collar_thickness_mm": 0.5,
    "mechanism.crank_pin.diameter_mm": 0.75,
    "mechanism.slide_block.height_mm": 0.5,
    "mechanism.retaining_wall.thickness_mm": 0.4,
    "mechanism.rod.diameter_mm": 0.5,
    "mechanism.servo.wall_mm": 0.3,
}


def weakened(name, shares):
    design = parse_design(example(name))
    for key, share in shares.items():
        if now := design.get(key):
            design = Dimension(key, whole_blade=key == ROOT).set_to(design, round(share * now))
    return design.changed({"notes": None})


@st.composite
def weak_designs(draw):
    keys = draw(st.lists(st.sampled_from(list(SHARES)), min_size=1, max_size=4, unique=True))
    shares = {key: draw(st.floats(SHARES[key], 0.9)) for key in keys}
    return draw(st.sampled_from([DUCTED, FERRY, POLAR_CP, POLAR_FP])), shares


def serious(assessment):
    return {warning.code for warning in assessment.warnings if warning.level == "serious"}


def followed(design, edits):
    """As a new upload, which must be one that can be built."""
    return parse_design(design.changed(edits).to_dict())


def assert_the_advice_passes(design, before, fe):
    found = required_dimensions(design, fe=fe)
    # Without finite elements, the stresses count only once they have been calculated again.
    after = assess(followed(design, found.edits | ({} if fe else {"notes": None})), fe=fe)
    assert after.verdict == found.together.verdict == "pass"
    assert serious(after) <= serious(before)
    return found


@settings(max_examples=20, deadline=None, derandomize=True, suppress_health_check=list(HealthCheck))
@given(weak_designs())
def test_generated_failing_designs_pass_on_the_advice(weak):
    design = weakened(*weak)
    before = assess(design, fe=False)
    assume(before.verdict == "fail")
    assert_the_advice_passes(design, before, fe=False)


def test_the_percentage_is_for_the_whole_blade_and_passes_when_typed_in():
    design = parse_design(example(FERRY, {"rules": "fsicr-2021"}))
    found = assert_the_advice_passes(design, assess(design), fe=True)
    (remedy,) = found.remedies
    assert remedy.text.startswith("Thicken all sections and the root by 6 %")
    assert "back at 0.73R" in remedy.text
    assert "must be calculated again" in found.edits["notes"]

    factor = 1 + float(re.search(r"by ([\d.]+) %", remedy.text)[1]) / 100
    keys = [ROOT, *(f"blade.sections.{row}.thickness_mm" for row in range(len(design.blade.sections)))]
    by_hand = {key: factor * design.get(key) for key in keys} | {"blade.declared_stresses": None}
    assert assess(followed(design, by_hand)).check("blade.fatigue").status == "pass"


@pytest.mark.parametrize("sections", [True, False])
def test_estimated_stresses_alone_never_pass_the_blade(sections):
    if sections:
        design = parse_design(example(FERRY, {"rules": "fsicr-2021"}))
    else:
        stresses = {"blade.declared_stresses.static_mpa": dict.fromkeys("12345", 420)}
        design = parse_design(case("no-sections-1mpa")).changed(stresses)
    fe = not sections  # So that neither has finite elements.
    found = required_dimensions(design, fe=fe)
    advised = followed(design, found.edits)
    after = assess(advised, fe=fe)
    assert {check.id for check in after.checks if check.status == "incomplete"} == {
        "blade.static",
        "blade.fatigue",
    }
    assert "stresses-estimated" in {warning.code for warning in after.warnings}
    assert sections or found.together.verdict == "incomplete"
    assert not any(family.highest for family in class_matrix(advised, fe=fe).families)
    assert assess(advised.changed({"notes": None}), fe=fe).verdict == "pass"


@pytest.mark.parametrize(
    ("name", "key", "share"),
    [(POLAR_CP, "pins.diameter_mm", 0.5), (THRUSTER, "shaft_line.shafts.0.diameter_mm", 0.8)],
)
def test_a_value_that_would_hang_on_a_doubt_is_not_advised(name, key, share):
    design = weakened(name, {key: share})
    found = assert_the_advice_passes(design, assess(design, fe=False), fe=False)
    remedy = max(found.remedies, key=lambda remedy: remedy.required)
    assert "assumed or in doubt" in remedy.text
    assert remedy.edits == found.edits == {key: remedy.required}


def test_each_class_can_be_tried_with_the_verdict_of_its_row():
    design = parse_design(example(DUCTED))
    for family in class_matrix(design, fe=False).families:
        for row in family.classes[:2]:
            tried = assess(followed(design, row.edits), fe=False)
            assert (tried.ice_class, tried.verdict) == (row.ice_class, row.outcome.verdict)


def test_the_root_and_the_mass_follow_a_redrawn_curve():
    design = parse_design(example(FERRY))
    old = [section.thickness_mm for section in design.blade.sections]
    thicker = redrawn(design, [1.25 * thickness for thickness in old]).blade
    assert (thicker.root.thickness_mm, thicker.declared_stresses) == (1.25 * 168, None)
    assert thicker.mass_kg > design.blade.mass_kg
    assert redrawn(design, [*old[:-1], 30]).blade.root == design.blade.root
    assert redrawn(design, old) is design
