"""What must hold for any design."""

import json

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from pytest import approx

from calcs import InputError, parse_design
from calcs.checks.blade.fatigue_field import safety_factors
from calcs.editions import EDITIONS
from calcs.loads import add_loads
from calcs.study import Study
from tests.calcs.designs import POLAR_CP, assessed, bare, point
from tests.calcs.test_missing_data import keys_of
from tests.support import example

few = settings(max_examples=25, deadline=None, derandomize=True)
EDITIONS_AND_CLASSES = [(rules, name) for rules, edition in EDITIONS.items() for name in edition.classes]
editions = st.sampled_from(EDITIONS_AND_CLASSES).map(lambda pair: {"rules": pair[0], "ice_class": pair[1]})
# The rules print 7.7 and 14.6, say, so two branches can meet no closer than that rounding allows.
ROUNDING = 0.05 / 7.7 + 0.05 / 14.6
DESIGN = parse_design(example(POLAR_CP))


def sized(diameter):
    return {
        "propeller.diameter_m": diameter,
        "propeller.hub_diameter_m": 0.3 * diameter,
        "propeller.pitch_07_m": diameter,
        "propeller.speed_rpm": 600 / diameter,
        "installation.ballast_shaft_depth_m": diameter + 1,
        "blade.root": None,
        "blade.sections": [
            {
                "relative_radius": r,
                "chord_mm": 400 * diameter,
                "thickness_mm": 30 * diameter,
                "pitch_mm": 1000 * diameter,
            }
            for r in (0.3, 0.7, 1)
        ],
    }


@pytest.mark.parametrize(
    "key, part",
    [
        ("blade.root.thickness_mm", "blade"),
        ("bolts.shank_diameter_mm", "bolts"),
        ("pins.diameter_mm", "pins"),
        ("bearing.collar_thickness_mm", "bearing"),
        ("mechanism.crank_pin.diameter_mm", "crank_pin"),
        ("mechanism.slide_block.height_mm", "slide_block"),
        ("mechanism.retaining_wall.thickness_mm", "retaining_wall"),
        ("mechanism.rod.diameter_mm", "rod"),
        ("mechanism.servo.wall_mm", "servo"),
    ],
)
@settings(few, max_examples=8)
@given(edition=editions, scale=st.floats(0.4, 1.5), growth=st.floats(1.001, 1.5))
def test_a_thicker_part_is_never_less_safe(key, part, edition, scale, growth):
    # A slide block bears only as far as its pin reaches.
    base = edition | ({"mechanism.crank_pin.height_mm": 400} if part == "slide_block" else {})
    thin, thick = (assessed(POLAR_CP, base | {key: DESIGN.get(key) * scale * g}) for g in (1, growth))
    pairs = [(check, thick.check(check.id)) for check in thin.checks if check.part == part and check.quantity]
    assert all(after.safety_factor >= before.safety_factor for before, after in pairs)
    assert any(after.safety_factor > before.safety_factor for before, after in pairs)


@pytest.mark.parametrize("ducted", [False, True])
@pytest.mark.parametrize("rules, ice_class", EDITIONS_AND_CLASSES[8:])
def test_branches_meet_at_their_limits(rules, ice_class, ducted):
    def loads(diameter):
        return bare(
            {"rules": rules, "ice_class": ice_class, "propeller.ducted": ducted} | sized(diameter)
        ).values

    for load in ("load.backward_force", "load.forward_force", "load.ice_torque"):
        limit = next(step.value for step in loads(3)[load].steps if step.symbol == "D_limit")
        if limit < 15:
            below, above = loads(limit * (1 - 1e-9))[load], loads(limit * (1 + 1e-9))[load]
            assert below.quantity.formula != above.quantity.formula
            assert above.value == approx(below.value, rel=ROUNDING), load


@pytest.mark.parametrize("immersion", [0, 1, 2.5])
def test_the_submersion_factor_is_continuous(immersion):
    below, above = (bare({"installation.shaft_depth_m": 2.5 + immersion + e}) for e in (-1e-9, 1e-9))
    assert above.values["load.cycles"].value == approx(below.values["load.cycles"].value, rel=1e-6)


@few
@given(st.sampled_from(list(EDITIONS)), st.booleans(), st.floats(1, 9))
def test_a_higher_class_never_has_lower_loads(rules, ducted, diameter):
    changes = {"rules": rules, "propeller.ducted": ducted} | sized(diameter)
    results = [bare(changes | {"ice_class": name}).values for name in EDITIONS[rules].classes]
    for load in ("load.backward_force", "load.forward_force", "load.ice_torque", "load.cycles"):
        values = np.array([result[load].value for result in results])
        assert np.all(values[1:] <= values[:-1] * (1 + ROUNDING)), load


@few
@given(editions, st.floats(20, 500), st.floats(10, 300), st.none() | st.floats(-100, 700))
def test_a_field_of_points_is_judged_like_a_single_one(edition, amplitude, thickness, mean):
    changes = (
        edition
        | {"blade.root.radius_mm": 1250}
        | point(amplitude, -amplitude, thickness_mm=thickness, mean_mpa=mean)
    )
    study = Study(parse_design(example(POLAR_CP, changes)))
    add_loads(study)
    field = safety_factors(
        study, [amplitude, 2 * amplitude], [thickness] * 2, None if mean is None else [mean] * 2
    )
    assert field[0] == approx(assessed(POLAR_CP, changes).check("blade.fatigue").safety_factor)
    assert field[1] < field[0]


NUMBERS = [key for key in keys_of(example(POLAR_CP)) if isinstance(DESIGN.get(key), float)]


@settings(few, max_examples=60)
@given(
    editions,
    st.dictionaries(st.sampled_from(NUMBERS), st.sampled_from([0, 0.02, 0.3, 0.6, 1.6, 4, 30]), max_size=3),
)
def test_any_accepted_design_gives_a_sound_result(edition, scales):
    try:
        result = assessed(POLAR_CP, edition | {key: DESIGN.get(key) * scale for key, scale in scales.items()})
    except InputError:
        assume(False)
    json.dumps(result.to_dict(), allow_nan=False)
    for check in result.checks:
        assert check.status != "pass" or check.safety_factor >= check.required
        assert check.safety_factor is None or check.safety_factor >= 0
