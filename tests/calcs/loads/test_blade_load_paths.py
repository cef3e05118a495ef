"""Load case 5, the spindle torque of every load case, the default depth and the least failure force."""

import numpy as np
import pytest
from pytest import approx

from calcs import assess
from calcs.assessment.declared_stresses import carried_over
from calcs.design import parse_design
from tests.calcs.designs import DUCTED, POLAR_CP, assessed, bare, step
from tests.support import case, example


def arm_m(design, inner, chord_from, chord_to):
    """The patch's centroid by a fine sum of strips."""
    sections = design["blade"]["sections"]
    edges = np.linspace(inner, 1, 2001)
    chord, skew = (
        np.interp(
            (edges[1:] + edges[:-1]) / 2,
            [section["relative_radius"] for section in sections],
            [section.get(key, 0) for section in sections],
        )
        for key in ("chord_mm", "skew_mm")
    )
    behind_axis = skew - chord / 2 + chord * (chord_from + chord_to) / 2
    return abs(np.average(behind_axis, weights=chord)) / 1000


@pytest.mark.parametrize(
    "name, share, patch, torque",
    [("skewed-cp-spindle", 0.5, (0.9, 0, 1), 345), ("skewed-fp-spindle", 0.6, (0.6, 0.8, 1), 367)],
)
def test_the_tip_or_the_trailing_edge_of_a_skewed_blade_gives_the_spindle_torque(name, share, patch, torque):
    values = assess(case(name), fe=False).values
    force = share * max(values[f"load.{way}_force"].value for way in ("backward", "forward"))
    assert values["load.spindle_torque"].value == approx(force * arm_m(case(name), *patch), rel=1e-5)
    assert values["load.spindle_torque"].value == approx(torque, abs=0.5)


def test_the_torque_of_the_tip_load_meets_the_friction_of_its_own_force():
    design = case("skewed-cp-spindle", {"bearing.friction": 0.02})
    values = assess(design, fe=False).values
    force = 0.5 * values["load.forward_force"].value
    friction = 4 * 0.02 * force * (0.4 * 4.2 - design["bearing"]["radius_mm"] / 1000) / np.pi
    assert values["hub.net_torque.forward"].value == approx(
        force * arm_m(design, 0.9, 0, 1) - friction, rel=1e-5
    )


@pytest.mark.parametrize(
    "rules, ice_class, applies",
    [("ur-i3-2023", "PC7", True), ("ur-i3-2007", "PC7", True), ("fsicr-2021", "IA", False)],
)
@pytest.mark.parametrize("name", [POLAR_CP, DUCTED])
def test_load_case_5_for_controllable_pitch_that_reverses(name, rules, ice_class, applies):
    under = {"rules": rules, "ice_class": ice_class}
    assert "load.case_5" not in assessed(name, under).values
    result = assessed(name, under | {"propeller.reverses_rotation": True})
    assert ("load.case_5" in result.values) == applies
    assert ("blade.declared_stresses.static_mpa.5" in result.check("blade.static").missing) == applies


def test_an_unknown_depth_is_half_the_diameter_under_ur_i3_alone():
    unknown = {"installation.shaft_depth_m": None}
    immersion = (2.4 - 2.5) / 2.4 - 1  # equation 18
    speed = example(POLAR_CP)["propeller"]["speed_rpm"] / 60
    cycles = assessed(POLAR_CP, unknown).values["load.cycles"]
    assert cycles.value == approx(2 * (0.8 - immersion) * 13e6 * speed)
    assert "half the diameter" in cycles.assumptions[0]
    assert "load.cycles" not in assessed(DUCTED, unknown).values


def failure_force(chord, thickness, radius):
    """Equation 19 for the 4.8 m propeller in 13Cr4Ni."""
    return 0.3 * chord * thickness**2 * (0.6 * 550 + 0.4 * 750) / (0.8 * 4.8 - 2 * radius) * 1000


@pytest.mark.parametrize(
    "changes, section",
    [
        ({}, (1.887, 0.14, 1.2)),
        ({"blade.sections": None}, (1.659, 0.175, 1.084)),
        ({"rules": "fsicr-2021", "ice_class": "IA"}, (1.659, 0.175, 1.084)),
    ],
)
def test_under_ur_i3_the_blade_fails_at_its_weakest_section_out_to_half_the_radius(changes, section):
    result = assessed(POLAR_CP, {"blade.sections.1.thickness_mm": 140} | changes)
    assert result.values["load.failure_force"].value == approx(failure_force(*section))


def test_offsets_that_contradict_the_thickness_do_not_lower_the_failure_force():
    offsets = {"x": [0, 0.5, 1], "back_mm": [5, 60, 5], "face_mm": [-5, -60, -5]}
    force = assessed(POLAR_CP, {"blade.sections.1.offsets": offsets}).values["load.failure_force"]
    assert force.value == approx(failure_force(1.659, 0.175, 1.084))
    assert step(force, "t_s") > 0.166


@pytest.mark.parametrize(
    "rules, ice_class, torque, force",
    [
        ("ur-i3-2023", "PC7", 1.9 * 10.9 * 1.5**1.1 * 2.7**1.9, 66 * 1.5**1.4 * 6**0.6),
        ("fsicr-2021", "IA", 10.9 * 2.7**3, 9.5 * 6**2),
    ],
)
def test_the_texts_differ_at_exactly_the_limit_diameter(rules, ice_class, torque, force):
    under = {"rules": rules, "ice_class": ice_class}
    values = bare(under | {"propeller.diameter_m": 2.7}).values
    shape = (1 - 0.6 / 2.7) * (0.7 * 2 / 2.7) ** 0.16 * (3 * 2.7) ** 0.17
    assert values["load.ice_torque"].value == approx(torque * shape)
    values = bare(under | {"propeller.diameter_m": 6, "propeller.ducted": True}).values
    assert values["load.backward_force"].value == approx(force * (3 * 6) ** 0.7 * 0.15**0.3)


def test_a_stress_of_load_case_5_follows_its_force_into_an_edition_that_asks_for_it():
    baltic = {"rules": "fsicr-2021", "ice_class": "IA", "propeller.reverses_rotation": True}
    design = parse_design(example(POLAR_CP, baltic | {"blade.declared_stresses.static_mpa.5": 150}))
    polar = carried_over(design, design.under("ur-i3-2023", "PC4"))
    # F_b of equation 2 governs in PC4, and F_f of equation 6.4 in IA.
    backward = 23 * 1.1 * (130 / 60 * 4.8) ** 0.7 * (0.57 / 4) ** 0.3 * 2.5**1.4 * 4.8
    forward = 250 * 0.57 / 4 * 4.8**2
    assert polar.get("blade.declared_stresses.static_mpa.5") == approx(150 * backward / forward)


def test_a_ducted_propeller_that_reverses_cites_its_own_clause():
    result = assessed(POLAR_CP, {"propeller.ducted": True, "propeller.reverses_rotation": True})
    assert "5.3.3" not in str(result.to_dict()["values"]["load.case_5"])
