"""Whole blades, against CalculiX."""

import shutil

import numpy as np
import pytest
from pytest import approx

from benchmarks import calculix
from benchmarks.collapse import REFERENCE_KN
from calcs import InputError, parse_design
from calcs.blade.plastic.bending import PlasticBlade, Push, Resolution
from calcs.blade.plastic.deck import plastic_deck
from calcs.blade.plastic.failure import plastic_blade
from tests.calcs.blade.blades import pointed
from tests.support import example

DUCTED = "ducted-cp-ia-super"


def blade_of(design, *resolution):
    blade = plastic_blade(parse_design(design))
    return PlasticBlade(blade.geometry, blade.metal, Resolution(*resolution))


@pytest.mark.parametrize("name", REFERENCE_KN)
def test_the_failure_force_agrees_with_calculix_on_a_separately_made_mesh(name):
    design = example(name)
    bending = blade_of(design).bend(Push("backward"))
    assert bending.failure_kn == approx(REFERENCE_KN[name], rel=0.05)
    assert bending.tip_mm[-1] == approx(100 * design["propeller"]["diameter_m"])
    assert 0.2 < bending.first_yield_kn / bending.failure_kn < 2 / 3


@pytest.mark.skipif(not shutil.which("ccx"), reason="needs CalculiX, which scripts/test installs")
def test_calculix_gives_the_same_force_and_deflection_on_the_exported_deck(tmp_path):
    blade, push, path = blade_of(example(DUCTED), 0.4, 2, 6), Push("forward", 0.3), tmp_path / "bent.inp"
    ours = blade.bend(push)
    path.write_bytes(plastic_deck(blade, push, ours.travel_mm[-1], "Pöllö\n*STEP"))
    calculix.solve(path)
    *earlier, reaction = calculix.printed(path, "total force") / 1000
    assert len(earlier) >= 5
    assert -reaction == approx(ours.force_kn[-1] * blade.direction(push), abs=0.01 * ours.failure_kn)
    tip = calculix.printed(path, "displacements")[-1]
    assert np.linalg.norm(tip) == approx(ours.tip_mm[-1], rel=0.01)


@pytest.mark.parametrize("push", [Push("backward", 0.1), Push("forward", 0.5), Push("backward", 0.83)])
def test_the_force_acts_in_the_middle_of_its_patch_on_the_right_side(push):
    blade = blade_of(example(DUCTED))
    shares, (row, column, level) = blade.shares(push), blade.mesh.block.places.T
    assert shares.sum() == approx(1)
    assert (shares @ blade.mesh.radii[row], shares @ blade.mesh.x[column]) == approx(
        (0.8, push.chord), abs=0.004
    )
    assert set(level[shares != 0]) == {level.max() if push.direction == "backward" else 0}
    assert (blade.direction(push)[0] < 0) == (push.direction == "backward")


def test_the_spindle_torque_is_the_force_times_its_distance_from_the_spindle_axis():
    blade = blade_of(example(DUCTED), 0.5, 2, 10)
    section = blade.geometry.at(0.8)
    for push in (Push("backward", 0.3), Push("forward", 0.7)):
        bending = blade.bend(push)
        arm = (section.skew + (push.chord - 0.5) * section.chord) / 1000
        assert bending.spindle_knm[1] / bending.force_kn[1] == approx(arm, rel=0.05)


def test_the_hinge_forms_where_the_blade_is_made_thin():
    design = example(DUCTED, {"blade.declared_stresses": None})
    thin = min(design["blade"]["sections"], key=lambda section: abs(section["relative_radius"] - 0.6))
    thin["thickness_mm"] *= 0.6
    bending = blade_of(design, 0.7, 2, 6).bend(Push("backward"))
    assert bending.hinge_radius == approx(thin["relative_radius"], abs=0.04)
    assert bending.first_yield_radius == approx(thin["relative_radius"], abs=0.04)


def test_a_pointed_tip_hardly_changes_the_force():
    bending = blade_of(pointed("naca66-a0.8", tip_thickness=0), 0.7, 2, 6).bend(Push("backward"))
    assert bending.failure_kn == approx(REFERENCE_KN["open-fp-pc2"], rel=0.1)


def test_what_the_analysis_lacks_is_named():
    material = {"kind": "bronze", "yield_mpa": 245, "tensile_mpa": 590}
    design = parse_design(example(DUCTED, {"blade.sections": None, "blade.material": material}))
    with pytest.raises(InputError) as error:
        plastic_blade(design)
    assert [fault.place for fault in error.value.faults] == [
        "blade.sections",
        "blade.material.elongation_percent",
    ]
