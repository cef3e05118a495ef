"""From the flow to the declared rating, the blade's load and the fatigue checks."""

import math
from dataclasses import replace

import numpy as np
import pytest

from calcs import InputError, parse_design
from calcs.blade.mesh import BladeMesh
from calcs.hydro import hydrodynamics, open_water
from calcs.hydro.blade_load import BladeLoad
from calcs.hydro.rating import check_rating
from calcs.hydro.scope import panel_model
from tests.hydro import coarse_panels  # noqa: F401
from tests.support import example

CP, FP, FERRY = "open-cp-pc4", "open-fp-pc2", "ferry-cp-ia-2017"


def design(name=CP, changes=None):
    return parse_design(example(name, changes))


def fatigue(found, part):
    return next(effect for effect in found.fatigue if effect.assessed.id == f"{part}.fatigue")


def test_the_curve_runs_from_bollard_to_zero_thrust_and_marks_what_it_does_not_trust():
    points = open_water(design()).points
    assert (points[0].advance, points[0].doubt) == (0, "near bollard pull")
    assert points[-2].kt > 0 >= points[-1].kt
    assert (points[-1].efficiency, points[-1].trusted) == (None, False)
    assert points[len(points) // 2].trusted


def test_only_controllable_blades_turn_to_the_declared_pitch():
    drawn, turned = (
        open_water(design(CP, changes), [0.5]) for changes in ({}, {"propeller.pitch_07_m": 4.0})
    )
    assert turned.pitch_ratio == pytest.approx(4.0 / 4.8)
    assert turned.points[0].kt < 0.7 * drawn.points[0].kt
    assert panel_model(design(FP, {"propeller.pitch_07_m": 4.0})).turn == pytest.approx(0, abs=1e-12)


@pytest.mark.parametrize(
    "changes, advance, place",
    [
        ({"propeller.ducted": True}, None, "propeller.ducted"),
        ({"blade.sections": None}, None, "blade.sections"),
        ({"blade.profile": None}, None, "blade.sections"),
        ({"propeller.pitch_07_m": 0.5}, None, "propeller.pitch_07_m"),
        ({}, [0.5, -0.1], "advance[1]"),
        ({}, [math.nan], "advance[0]"),
        ({}, [], "advance"),
    ],
)
def test_what_the_method_cannot_take_is_refused_with_its_place(changes, advance, place):
    with pytest.raises(InputError) as refusal:
        open_water(design(CP, changes), advance)
    assert [fault.place for fault in refusal.value.faults] == [place]


@pytest.mark.parametrize(
    "advance, thrust_share, power_share, status, words",
    [
        (0.6, 1, 1, "agrees", " 0 % "),
        (0.6, 1, 1.3, "differs", "than declared"),
        (0.6, 0.7, 1, "differs", "more than declared"),
        (0.6, 3, 1, "differs", "give at most"),
        (0.6, 1, 3, "differs", "absorb at most"),
        (0.1, 1, 1, "not_trusted", "near bollard pull"),
        (0.6, None, 1, "incomplete", "propeller.thrust_kn"),
    ],
)
def test_declared_thrust_and_power(advance, thrust_share, power_share, status, words):
    model, speed = panel_model(design()), 130 / 60
    flow = model.flow(advance)
    thrust, power = flow.kt * 1.025 * speed**2 * 4.8**4, 2 * math.pi * flow.kq * 1.025 * speed**3 * 4.8**5
    declared = {
        "propeller.thrust_kn": thrust_share and thrust * thrust_share,
        "installation.power_kw": power * power_share,
    }
    rating = check_rating(design(CP, declared), model)
    assert (rating.status, words in rating.text) == (status, True)


@pytest.mark.parametrize("bollard", [False, True])
def test_the_pressure_on_the_elements_adds_up_to_the_thrust_and_the_moments(bollard):
    model = panel_model(design())
    load, mesh = BladeLoad.at(model, 600, 130 / 60, bollard=bollard), BladeMesh.of(model.geometry, 0.5, 2, 2)
    nodes = model.geometry.points(mesh.rows[:, None], mesh.columns)
    areas = np.cross(nodes[:-1, 1:] - nodes[1:, :-1], nodes[1:, 1:] - nodes[:-1, :-1]) / 2
    forces = load.pressure_on(mesh.columns)(mesh.radii[1::2, None], mesh.x[1::2])[..., None] * areas
    centres = model.geometry.points(mesh.radii[1::2, None], mesh.x[1::2])
    assert load.scaled == bollard
    assert 4 * forces[..., 0].sum() / 1e3 == pytest.approx(600, rel=0.05)
    # Within the torque of the blade's thrust at 2 % of the chord.
    torque = np.cross(centres, forces)[..., 2].sum() / 1e6
    assert torque == pytest.approx(load.hydrodynamic_torque_knm, abs=150 * 0.02 * 2)
    root, angle = model.geometry.points(mesh.rows[0], 0.5), model.geometry.at(mesh.rows[0]).pitch_angle
    bending = np.cross(centres - root, forces).sum(axis=(0, 1)) @ [-np.sin(angle), np.cos(angle), 0] / 1e6
    assert bending == pytest.approx(load.on_section(mesh.rows[0], 0)[0], rel=0.05)


def test_rotation_turns_a_narrow_plate_as_the_tennis_racket_formula_says():
    plate = [
        {"relative_radius": r, "chord_mm": 200, "thickness_mm": 10, "pitch_mm": 2 * math.pi * 2400 * r * 0.5}
        | {"skew_mm": 0, "rake_mm": 0, "camber_mm": 0}
        for r in (0.42, 0.7, 1.0)
    ]
    flat = {"x": [0, 0.5, 1], "thickness": [1, 1, 1], "camber": [0, 0, 0]}
    model = panel_model(
        design(CP, {"blade.sections": plate, "blade.profile": flat, "propeller.pitch_07_m": None})
    )
    load = replace(BladeLoad.at(model, 10, 2, bollard=True), speed_rps=3)
    inertias = 7600 * 1.4 * (0.01 * 0.2**3 - 0.2 * 0.01**3) / 12
    expected = -((6 * math.pi) ** 2) * inertias * math.sin(2 * math.atan(0.5)) / 2 / 1000
    assert load.centrifugal_torque_knm(7600) == pytest.approx(expected, rel=0.01)


def test_a_holding_torque_tightens_the_mechanism_and_a_low_mean_stress_relaxes_nothing():
    found = hydrodynamics(design(CP, {"rules": "ur-i3-2023", "mechanism.holding_torque_knm": 1.0}))
    free, bollard = found.conditions
    assert (free.thrust_kn, bollard.thrust_kn, bollard.scaled) == (720, 1.25 * 720, True)
    assert bollard.pitch_ratio == pytest.approx(0.7 * free.pitch_ratio)
    # The same thrust, spread in another way.
    assert bollard.mean_stress_mpa == pytest.approx(found.assessed_mean_stress_mpa, rel=0.15)
    assert [effect.change for effect in found.fatigue] == ["none", "stricter", "stricter", "stricter"]
    assert "The holding torque is declared as 1 kNm" in found.warnings[-1]


def test_a_greater_declared_holding_torque_stands():
    found = hydrodynamics(design(FERRY, {"mechanism.holding_torque_knm": -80.0}))
    assert fatigue(found, "rod").change == "none"
    assert not any("holding" in warning for warning in found.warnings)


@pytest.mark.parametrize("governing", [{}, {"blade.root": None}], ids=["root", "outer blade"])
def test_a_high_mean_stress_tightens_the_blade(governing):
    heavy = {"propeller.thrust_kn": 4000.0, "propeller.bollard_thrust_kn": 600.0}
    changes = {"rules": "ur-i3-2023", "blade.declared_stresses": None} | heavy | governing
    effect = fatigue(hydrodynamics(design(CP, changes)), "blade")
    assert (effect.change, effect.condition) == ("stricter", "free running")


def test_the_root_carries_the_blades_centrifugal_force():
    model = panel_model(design())
    geometry, load = model.geometry, BladeLoad.at(model, 600, 130 / 60, bollard=False)
    at_rest, pull = (load.on_section(geometry.hub, density)[1] for density in (0, 7600))
    centrifugal = geometry.mass_kg(7600) * (2 * math.pi * 130 / 60) ** 2 * geometry.gravity_radius_mm / 1e6
    assert pull - at_rest == pytest.approx(centrifugal, rel=0.02)


def test_a_very_wide_blade_has_no_false_load_at_its_tip():
    wide = example(CP)
    for section in wide["blade"]["sections"]:
        section["chord_mm"] *= 2
    from_pressure, from_circulation = panel_model(parse_design(wide)).thrust_both_ways(0.5)
    assert from_pressure == pytest.approx(from_circulation, rel=0.05)


def test_a_flow_that_does_not_add_up_is_refused(monkeypatch):
    monkeypatch.undo()  # coarse panels would step over the kink
    with pytest.raises(InputError, match="cannot model this blade"):
        open_water(design(FP, {f"blade.sections.{index}.pitch_mm": 170.0 for index in (0, 1)}))


def test_without_a_thrust_the_power_gives_the_load():
    found = hydrodynamics(design(FERRY, {"propeller.thrust_kn": None}))
    (free,) = found.conditions
    assert free.thrust_kn == found.rating.points[0].thrust_kn
    assert (found.assessed_mean_stress_mpa, free.mean_stress_mpa > 0) == (None, True)
    assert any("Bollard pull is left out" in note for note in found.notes)
