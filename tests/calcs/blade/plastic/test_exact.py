"""The plastic solver against exact solutions."""

import math

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import solve_bvp

from calcs.blade.fe.block import block_of
from calcs.blade.fe.elements import pressure_forces
from calcs.blade.plastic.body import Body
from calcs.blade.plastic.metal import Metal
from calcs.blade.plastic.path import Path, Start
from calcs.design.grades import BRONZE, Elasticity

# Without contraction the clamp does not stiffen a beam.
MATERIAL = Elasticity(200_000, 0.0, 7800)
ELASTIC = Metal(MATERIAL, (0, 1), (1e6, 1e6))


def beam(metal, lines, width, depth, layers=2):
    """Along y from the clamp, and bent along z."""
    block = block_of(len(lines) - 1, 1, layers)
    row, column, level = block.places.T
    along = np.interp(row / 2, range(len(lines)), lines)
    return Body(block, np.stack([width * column / 2, along, depth * level / (2 * layers)], axis=1), metal)


def on_end(body, axis):
    """A unit force, spread evenly over the free end."""
    numbers, shares = body.block.numbers[-1], np.zeros(body.nodes.shape)
    for level in range(0, numbers.shape[1] - 1, 2):
        face = numbers[[0, 2, 2, 0, 1, 2, 1, 0], level + np.array([0, 0, 2, 2, 0, 1, 2, 1])]
        shares[face, axis] += pressure_forces(body.nodes[face])[:, 1]
    return (shares / shares.sum()).ravel()[: body.size]


def pushed(body, axis, travel, steps=10):
    load = on_end(body, axis)
    return Path(Start(body), load).follow(lambda moved: load @ moved / travel, steps)


def test_a_cantilever_reaches_its_plastic_moment():
    length, width, depth, strength = 1000, 4, 20, 100
    # The hinge is a point, so the rows shorten towards it.
    lines = length * np.linspace(0, 1, 13) ** 2
    body = beam(Metal(MATERIAL, (0, 1), (strength, strength)), lines, width, depth, layers=4)
    first_yield = 2 * strength * length**2 / (3 * MATERIAL.modulus_mpa * depth)
    last = pushed(body, 2, 2.5 * first_yield)[-1]
    assert last.force * length == approx(strength * width * depth**2 / 4, rel=0.02)


@pytest.mark.parametrize("load", [1, 5])
def test_a_slender_cantilever_bends_as_the_elastica(load):
    """`load` is F L²/EI. The slope, the deflection and the reach are integrated along the exact curve."""
    along = np.linspace(0, 1, 50)
    exact = solve_bvp(
        lambda s, y: [y[1], -load * np.cos(y[0]), np.sin(y[0]), np.cos(y[0])],
        lambda root, end: [root[0], end[1], root[2], root[3]],
        along,
        np.zeros((4, len(along))),
        tol=1e-6,
    )
    deflection, reach = exact.y[2:, -1]
    length, width, depth = 1000, 20, 10
    body = beam(ELASTIC, np.linspace(0, length, 13), width, depth)
    last = pushed(body, 2, deflection * length)[-1]
    assert last.travel == approx(deflection * length, rel=1e-3)
    assert last.force * length**2 / (MATERIAL.modulus_mpa * width * depth**3 / 12) == approx(load, rel=0.02)
    assert on_end(body, 1) @ last.state.displacements == approx((reach - 1) * length, rel=0.02)


def test_a_bar_is_followed_past_its_greatest_force():
    """Considère: the force is greatest where the true stress equals the slope of the hardening curve."""
    strength, slope = 400, 450
    metal = Metal(Elasticity(2e6, 0.3, 7800), (0, 1), (strength, strength + slope))
    body = beam(metal, np.linspace(0, 200, 21), 10, 10)
    forces = [point.force for point in pushed(body, 1, 32, steps=30)]
    assert max(forces) == approx(100 * slope * math.exp(strength / slope - 1), rel=0.005)
    assert np.argmax(forces) < len(forces) - 5
    assert forces[-1] == approx(100 * (strength + slope * math.log(1.16)) / 1.16, rel=0.005)


def test_the_tangent_is_the_derivative_of_the_forces():
    body = beam(Metal.hardening_linearly(BRONZE, 245, 590, 0.16), np.linspace(0, 100, 4), 30, 20)
    *_, before, last = pushed(body, 2, 15)
    history, moved = before.state.history(), last.state.displacements
    state, step = body.state(moved, history), moved - before.state.displacements
    assert state.response.flowing.mean() > 0.5
    by_element = body.on_nodes(step)[body.block.elements].swapaxes(1, 2).reshape(-1, 60)
    matrices = body.stiffness(state)(np.arange(len(by_element)))
    change = body.state(moved + 1e-6 * step, history).forces - state.forces
    assert np.einsum("ei,eij,ej", by_element, matrices, by_element) == approx(step @ change / 1e-6, rel=0.01)


def test_a_tested_curve_becomes_true_stress_against_plastic_strain():
    metal = Metal.tested(BRONZE, [0, 0.001, 0.002, 0.05, 0.2, 0.25], [0, 120, 240, 400, 600, 500])
    assert metal.stresses_mpa == approx((241, 420, 720, 720), abs=1)
    assert metal.plastic_strains[1:3] == approx([math.log(1.05) - 420 / 120e3, math.log(1.2) - 720 / 120e3])


@pytest.mark.parametrize("start", [[], [0]])
def test_a_curve_that_starts_beyond_yield_yields_at_its_first_stress(start):
    metal = Metal.tested(BRONZE, [*start, 0.004, 0.16], [*start, 250, 590])
    assert metal.stresses_mpa[0] == approx(251)
