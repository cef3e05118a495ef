import numpy as np
import pytest

from calcs import InputError, assess, parse_design
from calcs.advice import size_blade
from calcs.advice.reshaping import thickened
from calcs.advice.thickness_curve import ThicknessCurve
from calcs.blade.geometry import BladeGeometry
from tests.support import example

BLADE_CHECKS = ("blade.root", "blade.static", "blade.fatigue")


def sized(name, factor, changes=None, **options):
    return size_blade(parse_design(example(name, changes)), factor, **options)


def test_the_polar_blade_gets_lighter_and_still_passes():
    result = sized("open-cp-pc4", 1.5)
    new, original = parse_design(result.design), example("open-cp-pc4")["blade"]
    checked = assess(new)
    assert checked.verdict == result.outcome.verdict == "pass"
    assert checked.warnings == ()
    assert new.blade.declared_stresses is None
    assert checked.values["blade.mass"].value == result.mass_kg.after < result.mass_kg.before
    assert original["mass_kg"] - new.blade.mass_kg == pytest.approx(
        result.mass_kg.before - result.mass_kg.after, abs=0.1
    )
    assert min(checked.check(name).safety_factor for name in ("blade.root", "blade.static")) >= 1.5
    assert (np.diff([section.thickness_mm for section in new.blade.sections]) <= 0).all()

    span = result.span["after"]
    utilisation = np.maximum(1.5 / np.array(span["static"]), 1.5 / np.array(span["fatigue"]))
    assert utilisation[np.array(span["radii"]) <= 0.85].min() > 0.85
    thinner = assess(thickened(new, 0.98))
    assert thinner.check("blade.static").safety_factor < 1.5


def test_the_ferry_comes_to_pass_the_corrected_rules():
    result = sized("ferry-cp-ia-2017", 1)
    assert result.safety_factor == 1.3
    assert any("in place of 1" in note for note in result.notes)
    assert assess(result.design, rules="fsicr-2021").verdict == "pass"


def test_edges_and_reversing_hold_on_a_fixed_pitch_blade():
    checked = assess(sized("open-fp-pc2", 1.5).design)
    assert checked.verdict == "pass"
    assert checked.check("blade.edges").safety_factor < 1.05


def test_a_hub_that_the_new_blade_overloads_is_reported():
    result = sized("ferry-cp-ia-2017", 1.5, rules="ur-i3-2023", ice_class="PC3")
    assert result.design["ice_class"] == "PC3"
    assert result.failure_force_kn.percent > 0
    assert result.outcome.verdict == "fail"
    assert not any(check.id in BLADE_CHECKS for check in result.outcome.failing)


def test_only_lenient_factors_of_the_old_shape_are_dropped():
    changes = {"blade.root.stress_ratio": 1.2, "blade.fatigue_factors.gamma_m": 0.7}
    blade = sized("ducted-cp-ia-super", 2, changes).design["blade"]
    assert "stress_ratio" not in blade["root"]
    assert blade["fatigue_factors"] == {"gamma_m": 0.7}


def test_offsets_thicken_about_their_mean_line():
    offsets = {"x": [0, 0.5, 1], "back_mm": [10, 120, 10], "face_mm": [-10, -20, -10]}
    design = parse_design(example("open-cp-pc4", {"blade.sections.2.offsets": offsets}))
    before, after = (BladeGeometry.of(d).ordinates(0.6, 0.5) for d in (design, thickened(design, 1.5)))
    assert (after[0], after[1]) == (pytest.approx(1.5 * before[0]), pytest.approx(before[1]))


def test_the_curve_lies_on_a_demand_that_is_smooth_already():
    radii = np.linspace(0.3, 1, 12)
    demand = 20 + 300 * (1 - radii) ** 2
    assert ThicknessCurve(radii, np.ones(12)).lightest(radii, demand) == pytest.approx(demand)


@pytest.mark.parametrize(
    ("factor", "changes", "place"),
    [
        (0.5, None, "safety_factor"),
        (float("nan"), None, "safety_factor"),
        (1.5, {"blade.sections": None}, "blade.sections"),
        (1.5, {"blade.root": None}, "blade.root"),
        (1.5, {"blade.profile": None}, "blade.profile"),
        (1.5, {"rules": "ur-i3-2007", "installation.shaft_depth_m": None}, "installation.shaft_depth_m"),
    ],
)
def test_what_cannot_be_sized_is_refused_with_its_place(factor, changes, place):
    with pytest.raises(InputError) as refusal:
        sized("open-cp-pc4", factor, changes)
    assert place in [fault.place for fault in refusal.value.faults]
