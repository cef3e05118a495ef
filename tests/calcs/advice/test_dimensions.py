import math

import pytest

from calcs import assess, parse_design
from calcs.advice import required_dimensions
from calcs.advice.main_dimension import main_dimension
from tests.support import example

CP = "ducted-cp-ia-super"
WEAKENED = [
    (CP, "bolts.shank_diameter_mm", 0.5),
    (CP, "bolts.preload_kn", 0.1),
    (CP, "pins.diameter_mm", 0.5),
    (CP, "bearing.breadth_mm", 0.3),
    (CP, "bearing.collar_thickness_mm", 0.5),
    (CP, "mechanism.crank_pin.diameter_mm", 0.72),
    (CP, "mechanism.slide_block.height_mm", 0.5),
    (CP, "mechanism.retaining_wall.thickness_mm", 0.4),
    (CP, "mechanism.rod.diameter_mm", 0.5),
    (CP, "mechanism.servo.wall_mm", 0.3),
    (CP, "bolts.material.charpy_j", 0.3),
    ("thruster-fp-ia-super", "shaft_line.shafts.0.diameter_mm", 0.8),
    ("thruster-fp-ia-super", "shaft_line.thrust_bearing.rated_thrust_kn", 0.6),
    ("thruster-fp-ia-super", "fitting.push_up.length_mm", 0.25),
]


def weakened(name, key, share):
    design = parse_design(example(name))
    return design.changed({key: round(share * design.get(key))})


@pytest.mark.parametrize(("name", "key", "share"), WEAKENED)
def test_the_value_found_passes_and_one_step_less_fails(name, key, share):
    design, cache = weakened(name, key, share), {}
    found = required_dimensions(design, fe=False)
    remedy = max((remedy for remedy in found.remedies if remedy.key == key), key=lambda r: r.required)

    def status(value):
        return assess(design.changed({key: value}), fe=False, cache=cache).check(remedy.check.id).status

    assert status(remedy.required) == "pass"
    less = remedy.required - (1 if remedy.value >= 20 else 0.1)
    if "in doubt" in remedy.text:
        warnings = assess(design.changed({key: less}), fe=False, cache=cache).warnings
        assert any(remedy.check.title in each.text for each in warnings if each.level == "serious")
    else:
        assert status(less) == "fail"
    assert found.together.verdict == "pass"
    assert assess(design.changed(found.changes), fe=False, cache=cache).verdict == "pass"


def test_a_pin_needs_the_diameter_that_its_formula_gives():
    design = weakened(CP, "pins.diameter_mm", 0.5)
    now, check = design.pins.diameter_mm, assess(design, fe=False).check("pins.failure")
    needed = math.ceil(now * math.sqrt(check.utilisation))
    texts = {remedy.check.id: remedy.text for remedy in required_dimensions(design, fe=False).remedies}
    assert texts["pins.failure"] == f"Pin diameter is {now:g} mm; {needed} mm would pass."


def test_a_thicker_blade_is_followed_into_the_hub():
    found = required_dimensions(
        parse_design(example("ferry-cp-ia-2017")).under("ur-i3-2023", "PC3"), fe=False
    )
    assert found.remedies[0].key == "blade.root.thickness_mm"
    assert "calculated again" in found.remedies[0].note
    assert found.consequences
    assert all(remedy.check.id.endswith(".failure") for remedy in found.consequences)
    assert found.together.verdict == "pass"


def test_the_blade_is_solved_on_its_finite_elements():
    changes = {"rules": "fsicr-2021", "blade.declared_stresses": None}
    design = parse_design(example("ferry-cp-ia-2017", changes))
    (remedy,) = required_dimensions(design).remedies
    dimension = main_dimension(design, assess(design, fe=False).check("blade.fatigue"))
    statuses = [
        assess(dimension.set_to(design, value)).check("blade.fatigue").status
        for value in (remedy.required - 1, remedy.required)
    ]
    assert statuses == ["fail", "pass"]


def test_only_the_sections_with_thin_edges_are_thickened():
    design = parse_design(example("open-fp-pc2"))
    tip = f"blade.sections.{len(design.blade.sections) - 1}.thickness_mm"
    found = required_dimensions(design.changed({tip: 20}), fe=False)
    assert list(found.changes) == [tip]
    for less, status in ((0, "pass"), (1, "fail")):
        changed = design.changed({tip: found.changes[tip] - less})
        assert assess(changed, fe=False).check("blade.edges").status == status


def test_a_part_that_would_no_longer_fit_is_said_so():
    design = parse_design(
        example(CP, {"pins.count": 24, "pins.pitch_circle_mm": 100, "pins.diameter_mm": 12})
    )
    found = required_dimensions(design, fe=False)
    assert found.remedies[0].required is None
    assert "spacing of the pins" in found.remedies[0].text
    assert found.together is None


def test_a_check_that_lacks_data_is_never_said_to_pass():
    changes = {"blade.declared_stresses": None, "blade.root.thickness_mm": 90}
    remedies = required_dimensions(parse_design(example(CP, changes)), fe=False).remedies
    assert "would no longer fail" in next(r.text for r in remedies if r.check.id == "blade.fatigue")


@pytest.mark.parametrize(
    "name", ["open-cp-pc4", "shaft-line-cp-ia", "shaft-line-fp-pc6", "thruster-fp-ia-super"]
)
def test_every_strength_check_has_a_main_dimension(name):
    design = parse_design(example(name))
    without = [
        check.id
        for check in assess(design, fe=False).checks
        if check.safety_factor and not main_dimension(design, check)
    ]
    assert [
        c for c in without if not c.startswith("thruster.") and not c.endswith((".elongation", ".charpy"))
    ] == []


def test_a_contradiction_that_decides_keeps_the_changes_from_passing():
    changes = {"pins.diameter_mm": 20, "blade.sections.1.thickness_mm": 60}
    assert required_dimensions(parse_design(example(CP, changes)), fe=False).together.verdict == "incomplete"
