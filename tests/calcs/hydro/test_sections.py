"""Blade sections in the plane, against an exact flow and against XFOIL."""

import math

import numpy as np
import pytest

from approval.paths import EXAMPLES
from benchmarks import hydro_references as known
from calcs import InputError, read_design
from calcs.hydro import open_water
from calcs.hydro.boundary_layer import CHORD_FRACTIONS as X
from calcs.hydro.grid import Resolution, blade_grid
from calcs.hydro.section_flow import SectionFlow
from calcs.hydro.section_shape import GREATEST_BEND, bend_shape, closed, viscous_bend
from calcs.hydro.viscosity import Scale


def test_a_joukowski_section_has_its_exact_lift():
    circle = -0.1 + 1.1 * np.exp(1j * np.linspace(np.pi, 0, 41))
    back = circle + 1 / circle
    chord = np.ptp(back.real)
    flow = SectionFlow.about((back.real - back.real[0]) / chord, 2 * back.imag / chord, np.zeros(41))
    exact = 4 * np.pi * 1.1 * math.sin(0.1) / chord
    assert flow.circulation(flow.speeds(0.1)) == pytest.approx(exact, rel=0.005)
    assert flow.shock_free_angle == pytest.approx(0, abs=1e-6)


@pytest.mark.parametrize("name, reynolds", known.XFOIL)
def test_a_section_loses_the_lift_that_xfoil_finds(name, reynolds):
    inviscid, viscous = known.section_lifts(name, reynolds)
    theirs = known.XFOIL[name, reynolds]
    assert inviscid == pytest.approx(theirs[0], rel=0.005)
    assert inviscid - viscous == pytest.approx(theirs[0] - theirs[1], rel=0.3, abs=0.007)


def test_the_bent_section_has_the_viscous_lift_in_potential_flow():
    thickness, mean_line = known.section("NACA 66, 12 %", X)
    bent = mean_line + viscous_bend(thickness, mean_line, 1e6) * bend_shape(X)
    flow = SectionFlow.about(X, closed(X, thickness), bent)
    assert 2 * flow.circulation(flow.speeds(0)) == pytest.approx(
        known.XFOIL["NACA 66, 12 %", 1e6][1], rel=0.04
    )


def test_the_bend_follows_the_camber():
    thickness, mean_line = known.section("NACA 66, 12 %", X)
    backward, none, forward = (viscous_bend(thickness, sign * mean_line, 1e6) for sign in (-1, 0, 1))
    assert forward > 0 and backward == pytest.approx(-forward, rel=0.01)
    assert none == pytest.approx(0, abs=1e-6)


@pytest.mark.parametrize("thickness, camber", [(0.001, 0.02), (0.3, 0.1), (0.6, 0), (2, 1)])
def test_an_odd_section_gives_a_limited_bend_or_none(thickness, camber):
    bend = viscous_bend(thickness * 2 * np.sqrt(X * (1 - X)), camber * 4 * X * (1 - X), 1e6)
    assert math.isnan(bend) or abs(bend) <= GREATEST_BEND


def test_a_ship_loses_less_than_its_model():
    screw = known.b_series(4, 0.55, 1.0, sharp=True)
    inviscid, ship, model = (
        blade_grid(screw, Resolution(), 0, scale).surface.nodes[0, :, 0]
        for scale in (False, Scale(5, 2), Scale(0.3, 20))
    )
    assert all(inviscid < ship) and all(ship < model)


def test_a_blade_is_refused_if_no_section_settles(monkeypatch):
    monkeypatch.setattr("calcs.hydro.boundary_layer.MOST_STEPS", 1)
    design = read_design((EXAMPLES / "open-fp-pc2.json").read_bytes(), "design.json")
    with pytest.raises(InputError, match=r"blade\.sections.*the flow separates"):
        open_water(design)


def test_without_a_scale_a_viscous_grid_is_that_of_the_usual_tip_speed():
    screw = known.b_series(4, 0.55, 1.0)
    plain, scaled = (blade_grid(screw, Resolution(), 0, viscous) for viscous in (True, Scale(0.3, 37.14)))
    assert plain.surface.nodes == pytest.approx(scaled.surface.nodes, abs=1e-6)
