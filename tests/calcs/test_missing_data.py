"""Missing data gives `incomplete` and names the keys."""

import json

import pytest

from calcs import InputError
from tests.calcs.designs import DUCTED, FERRY, POLAR_CP, POLAR_FP, assessed, codes, point
from tests.support import example

# These have a stated default, are worked out from the sections, or are not used by these checks.
DISPENSABLE = {
    "notes",
    "propeller.expanded_area_ratio",
    "propeller.pitch_07_m",
    "propeller.thrust_kn",
    "installation.shaft_depth_m",
    "installation.icebreaker",
    "installation.ballast_shaft_depth_m",
    "installation.power_kw",
    "blade.construction",
    "blade.mass_kg",
    "blade.gravity_radius_mm",
    "blade.profile",
    "blade.material.elongation_percent",
    # The rule exempts this blade from the fatigue calculation.
    "blade.declared_stresses.fatigue_points",
    "bearing.friction",
    "bolts.tightening",
    "mechanism.servo.relief_at_cylinder",
    # Without one of these, the result lists the detail as not assessed.
    "pins.notch",
    "bearing.crank_disc",
    "bearing.seal_groove",
    "mechanism.rod.eccentricity_mm",
    "mechanism.servo.ends",
    "mechanism.servo.notch",
}


def keys_of(block, prefix=""):
    for key, value in block.items():
        yield prefix + key
        if isinstance(value, dict):
            yield from keys_of(value, f"{prefix}{key}.")


@pytest.mark.parametrize("key", [key for key in keys_of(example(POLAR_CP)) if key not in DISPENSABLE])
def test_no_key_can_be_left_out_unnoticed(key):
    try:
        result = assessed(POLAR_CP, {key: None})
    except InputError as error:
        assert any(fault.place.startswith(key.rpartition(".")[0] or key) for fault in error.faults)
        return
    named = {name for check in result.checks for name in check.missing}
    if key.endswith(".elongation_percent"):
        assert result.verdict == "pass", "a part whose elongation is not given is listed as not assessed"
    else:
        assert result.verdict == "incomplete"
        assert any(name.startswith(key) for name in named), named
    assert not [check.id for check in result.checks if check.missing and check.status in ("pass", "exempt")]
    json.dumps(result.to_dict(), allow_nan=False)


def test_one_check_names_all_that_it_lacks():
    result = assessed(DUCTED, {"bolts": None, "blade.root": None})
    assert set(result.check("bolts.failure").missing) >= {
        "blade.root.thickness_mm",
        "bolts.count",
        "bolts.pitch_circle_mm",
        "bolts.shank_diameter_mm",
        "bolts.flange_radius_mm",
        "bolts.material",
    }


def test_the_least_file_gives_the_loads_and_no_pass():
    blocks = dict.fromkeys(("bolts", "pins", "bearing", "mechanism"))
    result = assessed(DUCTED, blocks | {"blade": {"material": {"grade": "CU3"}}})
    assert result.verdict == "incomplete"
    assert result.values["load.backward_force"].value == pytest.approx(250.63, rel=1e-4)
    assert {check.id for check in result.checks if check.status == "pass"} == {
        "blade.elongation",
        "propeller.submersion",
    }


def test_a_failure_outranks_missing_data():
    result = assessed(DUCTED, {"blade.declared_stresses.static_mpa": {"1": 400}})
    check = result.check("blade.static")
    assert (result.verdict, check.status) == ("fail", "fail")
    assert check.missing == ("blade.declared_stresses.static_mpa.3",)


def test_the_root_can_fail_the_blade_in_fatigue_but_not_pass_it():
    no_points = {"blade.declared_stresses.fatigue_points": None}
    assert assessed(DUCTED, no_points).check("blade.fatigue").status == "incomplete"
    thin = no_points | {"blade.root.thickness_mm": 100}
    assert assessed(DUCTED, thin).check("blade.fatigue").status == "fail"


def test_an_exemption_by_the_2017_error_alone_is_flagged_without_stresses_too():
    result = assessed(FERRY, {"blade.declared_stresses": None, "blade.root.thickness_mm": 200})
    assert result.check("blade.fatigue").status == "exempt"
    assert "erratum-2017" in codes(result)


def test_a_size_effect_needs_the_thickness_at_the_point():
    check = assessed(POLAR_FP, point(80, -190)).check("blade.fatigue")
    assert check.status == "incomplete"
    assert check.missing == ("blade.declared_stresses.fatigue_points.0.thickness_mm",)


def test_a_fixed_pitch_propeller_must_say_whether_it_has_bolts():
    check = assessed(POLAR_FP, {"blade.construction": None}).check("bolts.ice")
    assert check.status == "incomplete"
    assert "blade.construction" in check.missing


def test_sections_that_stop_short_are_not_stretched():
    sections = example(DUCTED)["blade"]["sections"][:6]
    check = assessed(DUCTED, {"blade.sections": sections}).check("pins.ice")
    assert (check.status, check.missing) == ("incomplete", ("blade.sections",))
    assert "must reach" in check.notes[0]
