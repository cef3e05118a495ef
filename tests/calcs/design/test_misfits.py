"""What cannot be built is refused with its place. The limits are worked by hand."""

import pytest

from calcs import InputError, assess, parse_design
from calcs.advice.class_matrix import class_matrix
from calcs.advice.dimensions import required_dimensions
from calcs.design import parse_stored
from tests.support import case, example

CP, LINE, FP, POD = "ducted-cp-ia-super", "shaft-line-cp-ia", "shaft-line-fp-pc6", "thruster-fp-ia-super"


def places(design):
    try:
        parse_design(design)
    except InputError as error:
        return [fault.place for fault in error.faults]
    return []


@pytest.mark.parametrize(
    ("name", "key", "fits", "does_not", "more"),
    [
        # 2 · 506 · tan 45° − 55, and with five blades 2 · 506 · tan 36° − 55
        (CP, "bolts.pitch_circle_mm", 956, 958, {}),
        (CP, "bolts.pitch_circle_mm", 680, 681, {"propeller.blades": 5}),
        (CP, "pins.pitch_circle_mm", 936, 938, {}),
        # 495 · sin 22.5°, and 495 · sin 10° for the nearest two
        (CP, "bolts.shank_diameter_mm", 189, 190, {}),
        (CP, "bolts.shank_diameter_mm", 85, 86, {"bolts.angles_deg": [10, 60, 120, 150, 210, 250, 300, 350]}),
        (CP, "pins.diameter_mm", 384, 386, {}),
        (CP, "bearing.bore_mm", 901, 903, {}),
        # 451 + 145 − 460 / 2
        (CP, "bearing.breadth_mm", 365, 367, {}),
        # 1.2 · 550 − 460 / 2
        (CP, "bearing.collar_thickness_mm", 429, 431, {}),
        (CP, "bearing.crank_disc.thickness_mm", 514, 516, {}),
        (CP, "mechanism.crank_pin.diameter_mm", 609, 611, {}),
        (CP, "mechanism.crank_pin.height_mm", 659, 661, {}),
        (CP, "mechanism.slide_block.breadth_mm", 933, 934, {}),
        (CP, "mechanism.retaining_wall.thickness_mm", 659, 661, {}),
        (CP, "mechanism.crank_radius_mm", 659, 661, {}),
        (CP, "mechanism.rod.diameter_mm", 901, 903, {"mechanism.servo.bore_mm": 1000}),
        (CP, "blade.root.thickness_mm", 947, 948, {"blade.root.chord_mm": 1000}),
        (LINE, "fitting.pins.diameter_mm", 395, 397, {}),
        (LINE, "fitting.bolts.pitch_circle_mm", 423, 421, {}),
        (LINE, "shaft_line.flanges.0.pitch_circle_mm", 313, 311, {}),
        (FP, "shaft_line.connections.0.diameter_mm", 101, 99, {"shaft_line.shafts.1.bore_mm": 100}),
        (FP, "fitting.cone.length_mm", 1599, 1601, {"fitting.cone.bore_mm": 360}),
        (FP, "fitting.push_up.length_mm", 75, 77, {"fitting.cone.length_mm": 76}),
        (POD, "thruster.body_diameter_mm", 421, 419, {}),
        # 0.9 · π / 4 · 1.75²
        (POD, "thruster.frontal_area_m2", 2.17, 2.16, {}),
        # 0.9 · 1.6 · 3.2
        (
            POD,
            "thruster.lateral_area_m2",
            4.61,
            4.6,
            {"propeller.ducted": True, "thruster.nozzle_length_mm": 1600},
        ),
    ],
)
def test_the_limit_is_that_of_the_geometry(name, key, fits, does_not, more):
    assert places(example(name, more | {key: fits})) == []
    assert places(example(name, more | {key: does_not})) == [key]


def test_misfits_are_listed_with_other_faults():
    assert places(case("thruster-areas", {"propeller.thrust_kn": "much"})) == [
        "propeller.thrust_kn",
        "thruster.frontal_area_m2",
        "thruster.lateral_area_m2",
    ]


def test_a_design_that_was_not_refused_cannot_pass():
    stored = parse_stored(case("bolt-circle-1050"))
    changed = parse_design(example(CP)).changed({"bolts.pitch_circle_mm": 1050})
    for design in (stored, changed):
        result = assess(design, fe=False)
        [unmet] = [check for check in result.checks if check.status in ("fail", "incomplete")]
        assert (result.verdict, unmet.id) == ("incomplete", "propeller.room")
        assert "bolts.pitch_circle_mm: 1050 mm cannot be built" in unmet.notes[0]
    assert [family.highest for family in class_matrix(stored, fe=False).families] == [None, None]


def test_no_size_is_advised_that_cannot_be_built():
    design = parse_design(example(CP, {"pins.pitch_circle_mm": 90, "pins.diameter_mm": 60}))
    remedies = required_dimensions(design, fe=False).remedies
    [remedy] = [remedy for remedy in remedies if remedy.check.id == "pins.failure"]
    assert remedy.required is None
    assert "90 mm cannot be built" in remedy.text
