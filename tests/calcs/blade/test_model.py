"""The blade's model against CalculiX, against statics, and against finer meshes."""

import shutil
from functools import cache

import numpy as np
import pytest
from pytest import approx
from threadpoolctl import threadpool_info, threadpool_limits

from benchmarks import calculix
from benchmarks.blade_convergence import skewed
from calcs import assess, parse_design
from calcs.blade.export import deck
from calcs.blade.fe.solid import Solid
from calcs.blade.fields import BladeFields
from calcs.blade.geometry import BladeGeometry
from calcs.blade.mesh import BladeMesh
from calcs.blade.model import BladeModel, analyse
from calcs.checks.blade.stresses import place
from calcs.loads.cases import load_cases
from tests.calcs.blade.blades import pointed
from tests.calcs.designs import DUCTED, POLAR_FP
from tests.support import EXPECTED, example


@cache
def assessed(name):
    return assess(example(name))


def problem(keys):
    design = parse_design(keys)
    cases = tuple(load_cases(design.propeller).values())
    return BladeGeometry.of(design), design.blade.material.elasticity, cases


def solved(keys, fineness=2, layers=2):
    geometry, material, cases = problem(keys)
    return BladeModel(geometry, material, cases, BladeMesh.of(geometry, fineness=fineness, layers=layers))


@pytest.mark.parametrize("name", EXPECTED)
def test_agrees_with_calculix_on_a_separately_made_mesh(name):
    result = assessed(name)
    cases = {str(case["case"]): case for case in result.details["blade_model"]["cases"]}
    assert cases.keys() == EXPECTED[name]["calculix"].keys()
    for case, expected in EXPECTED[name]["calculix"].items():
        assert result.values[f"blade.fe.case_{case}.stress"].value == approx(expected["peak_mpa"], rel=0.05)
        deflection = result.values[f"blade.fe.case_{case}.deflection"].value
        assert deflection == approx(expected["deflection_mm"], rel=0.05)
        assert cases[case]["relative_radius"] == approx(expected["relative_radius"], abs=0.05)
        assert cases[case]["chord"] == approx(expected["chord"], abs=0.1)


@pytest.mark.skipif(not shutil.which("ccx"), reason="needs CalculiX, which scripts/test installs")
def test_calculix_gives_the_same_displacements_on_the_exported_deck(tmp_path):
    fields, path = BladeFields.unpack(assessed(POLAR_FP).artifacts), tmp_path / "blade.inp"
    path.write_bytes(deck(fields, "Pöllö\n*STEP"))
    calculix.solve(path)
    for ours, theirs in zip(fields.displacements.values(), calculix.results(path, "DISP"), strict=True):
        assert abs(ours - theirs).max() < 1e-3 * abs(theirs).max()


@pytest.mark.parametrize("name", [POLAR_FP, DUCTED])
def test_reactions_balance_the_rules_force_and_its_moment(name):
    geometry, material, cases = problem(example(name))
    fields = BladeFields.unpack(assessed(name).artifacts)
    solid = Solid(fields.mesh.block, fields.mesh.nodes, material)
    forces = np.array([*map(solid.pressure_forces, fields.pressures.values())])
    reactions = solid.reactions(solid.displacements(forces), forces)
    pitch_angle = np.arctan(example(name)["propeller"]["pitch_07_m"] * 1000 / (1.4 * np.pi * geometry.radius))
    towards_back = [np.cos(pitch_angle), np.sin(pitch_angle), 0]
    for case, applied, held in zip(cases, forces, reactions, strict=True):
        rule = 1000 * assessed(name).values[case.value_id].value
        assert held.sum(axis=0) @ towards_back == approx(rule if case.side == "back" else -rule, rel=1e-5)
        moment = np.cross(solid.nodes, applied).sum(axis=0)
        assert np.cross(solid.nodes[solid.block.free_count :], held).sum(axis=0) == approx(-moment, rel=1e-6)


@pytest.mark.parametrize("zone", [0.5, 0.545, 0.597, 0.63])
@pytest.mark.parametrize("name", [POLAR_FP, DUCTED])
def test_mesh_lines_lie_on_the_edges_of_every_patch(name, zone):
    geometry, _, cases = problem(example(name))
    mesh = BladeMesh.of(geometry, zone)
    assert zone - 0.011 < mesh.zone <= zone
    assert abs(mesh.rows - mesh.zone).min() < 1e-12
    for case in cases:
        area = np.diff(mesh.rows) @ mesh.covered_by(case)[int(case.side == "back")] @ np.diff(mesh.columns)
        assert area == approx((1 - case.inner_radius) * (case.chord_to - case.chord_from))


@pytest.mark.parametrize(
    "keys", [example(DUCTED), pointed("naca66-a0.8", skewed(50), 0)], ids=["wide tip", "skewed to a point"]
)
def test_the_default_mesh_is_within_3_percent_and_within_its_own_estimate(keys):
    default, fine = analyse(*problem(keys)), solved(keys, 4)
    assert default.mesh.block.shape[1] == 18
    assert abs(default.peaks / fine.peaks - 1).max() < default.errors.max() <= 0.03
    assert default.deflections == approx(fine.deflections, rel=0.03)


def test_a_highly_skewed_blade_peaks_on_its_trailing_edge_and_converges_there():
    keys = skewed(55, thickness=0.4)
    default, fine = solved(keys), solved(keys, 4, 3)
    for model in (default, fine):
        assert place(model.mesh, model.mesh.worst(model.von_mises[model.cases.index(5)]))["chord"] == 1
    assert default.peaks == approx(fine.peaks, rel=0.03)
    assert default.deflections == approx(fine.deflections, rel=0.03)


def test_mean_stress_from_rotation_carries_the_outer_blades_centrifugal_force():
    # A flat, straight slab with almost no pitch is a bar in tension.
    section = {"chord_mm": 100, "thickness_mm": 20, "pitch_mm": 30}
    slab = {
        "blade.profile": {"x": [0, 0.5, 1], "thickness": [1, 1, 1], "camber": [0, 0, 0]},
        "blade.sections": [section | {"relative_radius": radius} for radius in (0.2, 0.6, 1)],
    }
    model = solved(example(POLAR_FP, slab))
    row = int(np.flatnonzero(model.mesh.judged)[0])
    tension = 7750e-12 * 2285**2 * (1 - 0.5**2) / 2
    assert model.spin_stress[1, :, row, 17].mean() == approx(tension, rel=0.01)

    # Its bending stress under 1 kN of thrust, spread as r² √(1 − r).
    radii = (np.arange(10_000) + 0.5) / 10_000
    thrust = radii**2 * np.sqrt(1 - radii) * (radii > model.geometry.hub)
    moment = 1000 * 2285 * thrust @ np.maximum(radii - 0.5, 0) / thrust.sum()
    bending = 6 * moment / (100 * 20**2)
    assert model.thrust_stress[1, :, row, 17] == approx([bending, -bending], rel=0.03)


def test_the_solution_takes_one_blas_thread_and_gives_the_others_back(monkeypatch):
    def threads():
        return {pool["num_threads"] for pool in threadpool_info() if "numpy" in pool["filepath"]}

    seen, solve = [], Solid.displacements
    monkeypatch.setattr(Solid, "displacements", lambda *given: seen.append(threads()) or solve(*given))
    with threadpool_limits(2, "blas"):
        before = threads()
        solved(example(DUCTED), 1)
        assert (seen, threads()) == ([{1}], before)
