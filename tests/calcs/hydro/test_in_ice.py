"""A propeller in uneven inflow and behind ice. Coarse panels and long steps keep these tests quick."""

import json
import math
from functools import cache

import numpy as np
import pytest

from calcs import InputError, assess, parse_design
from calcs.hydro import hydrodynamics, loads_in_ice, open_water
from calcs.hydro.in_ice import revolution
from calcs.hydro.in_ice.block import Block, Outline
from calcs.hydro.in_ice.cavitation import limited
from calcs.hydro.in_ice.inflow import Inflow
from calcs.hydro.in_ice.placing import placed_block, require_resolved
from calcs.hydro.in_ice.request import InIceRequest
from calcs.hydro.influence import dot
from calcs.hydro.panels import induced
from calcs.hydro.scope import panel_model
from tests.hydro import coarse_panels  # noqa: F401
from tests.support import example

FERRY, ADVANCE = "ferry-cp-ia-2017", 0.6
DEEP_AND_SLOW = {
    "installation.shaft_depth_m": 30,
    "installation.ballast_shaft_depth_m": 30,
    "propeller.speed_rpm": 60,
}


def design(changes=None):
    return parse_design(example(FERRY, changes))


def in_ice(changes=None, **asked):
    return loads_in_ice(design(changes), **{"advance": ADVANCE, "step_deg": 15} | asked)


@cache
def behind_ice():
    return in_ice(gaps_mm=[400, 40, 200_000])


def peaks(case):
    return [series.peak for loads in (case.blade, case.shaft) for series in vars(loads).values()]


def test_uniform_inflow_gives_the_steady_loads():
    case, steady = behind_ice().cases[-1], open_water(design(), [ADVANCE]).points[0]
    assert case.gap_mm is None
    assert (case.mean_kt, case.mean_kq) == pytest.approx((steady.kt, steady.kq), rel=0.02)
    assert case.blade_kt == pytest.approx([steady.kt / 4] * 24, rel=0.02)
    assert case.shaft.side_force_kn.peak < 1e-3 * case.shaft.thrust_kn.mean


def test_the_flow_settles_on_the_steady_one_from_a_wrong_start(monkeypatch):
    model, start = panel_model(design()), revolution.Stepper
    monkeypatch.setattr(revolution, "Stepper", lambda body, wake, blades, _: start(body, wake, blades))
    flows = revolution.revolution(model, Inflow(ADVANCE), revolution.blade_angles(4, math.radians(15)))
    assert [flow.kt for flow in flows] == pytest.approx([model.flow(ADVANCE).kt] * 24, rel=0.02)


def test_the_spindle_torque_is_that_of_the_steady_method():
    slow = DEEP_AND_SLOW | {"propeller.thrust_kn": 80}
    steady = hydrodynamics(design(slow)).conditions[0]
    case = in_ice(slow, advance=steady.advance).cases[0]
    assert not steady.scaled
    assert case.shaft.thrust_kn.mean == pytest.approx(80, rel=0.02)
    assert case.blade.spindle_torque_knm.mean == pytest.approx(
        steady.spindle_torque.hydrodynamic_knm, rel=0.03
    )


def test_halving_the_time_step_hardly_changes_the_peaks():
    long, short = (in_ice(gaps_mm=[40], step_deg=step).cases[0] for step in (10, 5))
    assert peaks(short) == pytest.approx(peaks(long), rel=0.03)


def test_an_even_wake_field_only_lowers_the_advance_ratio():
    wake = {"relative_radii": [0.7], "angles_deg": [0], "axial": [[0.75]]}
    assert in_ice(advance=ADVANCE / 0.75, wake=wake).mean_kt == pytest.approx(behind_ice().cases[-1].mean_kt)


def test_the_mean_inflow_decides_whether_the_advance_ratio_is_trusted():
    wake = {"relative_radii": [0.7], "angles_deg": [0], "axial": [[0.5]]}
    assert not any("not trusted" in note for note in behind_ice().notes)
    assert any("J = 0.3, near bollard pull" in note for note in in_ice(wake=wake).notes)


def test_oblique_inflow_loads_the_blade_that_turns_against_it_and_equals_its_wake_field():
    oblique, angles = math.radians(10), np.arange(0, 360, 5.0)
    cross = math.sin(oblique) * np.exp(-1j * np.radians(angles))
    wake = {
        "relative_radii": [0.7],
        "angles_deg": angles.tolist(),
        "axial": [[math.cos(oblique)] * len(angles)],
        "tangential": [cross.imag.tolist()],
        "radial": [cross.real.tolist()],
    }
    inclined = in_ice(oblique_deg=10)
    # The water rises, and the blade comes down at 90°.
    assert 45 <= inclined.cases[0].blade.thrust_kn.peak_angle_deg <= 135
    assert in_ice(wake=wake).blade_kt == pytest.approx(inclined.blade_kt, rel=0.003)


def test_the_load_rises_as_the_ice_comes_nearer_and_fades_far_from_it():
    found = behind_ice()
    assert [case.gap_mm for case in found.cases] == [40, 400, 200_000, None]
    near, further, far, free = (case.blade.force_kn.peak for case in found.cases)
    assert near > further > 1.5 * free
    assert far == pytest.approx(free, rel=0.02)
    assert (found.mean_kt, found.blade_kt) == (found.cases[0].mean_kt, found.cases[0].blade_kt)
    assert json.dumps(found.to_dict(), allow_nan=False)


def test_the_load_turns_with_the_block():
    turned = in_ice(gaps_mm=[40], block={"angle_deg": 120})
    assert turned.blade_kt == pytest.approx(np.roll(behind_ice().blade_kt, 8), rel=0.005)
    assert 90 <= turned.worst.angle_deg <= 135


def test_the_shaft_bears_what_the_blades_do():
    case = behind_ice().cases[0]
    for shaft, blade in (
        (case.shaft.thrust_kn, case.blade.thrust_kn),
        (case.shaft.torque_knm, case.blade.torque_knm),
    ):
        assert shaft.values[1] == pytest.approx(sum(blade.values[1::6]))
    assert case.shaft.thrust_kn.mean == pytest.approx(
        case.mean_kt * 1.025 * unit_speed() ** 2 * diameter() ** 2
    )


def diameter():
    return design().propeller.diameter_m


def unit_speed():
    return design().propeller.speed_rpm / 60 * diameter()


def test_the_default_block_is_the_class_s_and_shields_at_most_one_blade():
    block = behind_ice().block
    assert (block.width_m, block.height_m, block.length_m) == (1.5, 3, 4.5)  # H_ice of IA is 1.5 m
    half = math.asin(0.75 / (0.35 * diameter()))
    assert block.shielded_deg == pytest.approx(2 * math.degrees(half))
    for blades in (3, 4, 5, 6):
        wide = Outline(1, 2, 0, 0.12).shielding_one_of(blades)
        angles = np.linspace(0, 2 * np.pi, 3600, endpoint=False)
        y, z = 0.35 * np.sin(angles), 0.35 * np.cos(angles)
        behind = (wide.sideways[0] < y) & (y < wide.sideways[1]) & (z > 0.12)
        assert behind.mean() == pytest.approx(1 / blades, abs=1e-3)


@pytest.mark.parametrize(
    "outline", [Outline(0.4, 0.8, 0, 0.18), Outline(3, 6, 2, 0.2, 1.6), Outline(0.1, 0.1, 0, 2)]
)
def test_the_block_is_closed_and_keeps_its_gap(outline):
    blade = panel_model(design()).grid
    panels = Block(outline, 1, 0.01, blade).panels
    # Seen from just inside, a closed surface fills the whole solid angle.
    assert induced(panels, np.zeros((len(panels.centres), 1)), None)[0].sum(axis=1) == pytest.approx(-1)
    reach = np.interp(
        np.hypot(*panels.centres[:, 1:].T), blade.radii / 2, blade.surface.nodes[..., 0].max(axis=0)
    )
    assert 0.01 - 1e-9 <= (panels.centres[:, 0] - reach).min() < 0.013


def test_no_water_flows_through_the_rear_face_of_a_long_block():
    block = Block(Outline(0.3, 0.3, 0, 0.2), 3, 0.01, panel_model(design()).grid)
    inflow, panels = Inflow(1, block=block), block.panels
    ice = revolution.obstacle(block, inflow)
    centres, normals = panels.centres[: block.rear_panels], panels.normals[: block.rear_panels]
    lee = dot(inflow.at(centres), normals)
    assert lee.min() > 0.5  # the mixing layers have nearly filled it in

    def potential(away):
        doublets, known = induced(panels, ice.sources, centres + away * normals)
        return doublets @ (ice.inverse @ ice.known) - known[:, 0]

    assert np.median(abs(lee + (potential(0.002) - potential(0.001)) / 0.001)) < 0.05


def test_the_class_s_block_is_cut_down_for_a_model_propeller():
    model = design().model_copy(
        update={
            "propeller": design().propeller.model_copy(update={"diameter_m": 0.3, "hub_diameter_m": 0.06})
        }
    )
    asked = InIceRequest(advance=0.6, gaps_mm=(5,))
    require_resolved(model, asked)
    block = placed_block(model, asked, 2.5)
    assert (block.width_m, block.height_m, block.length_m) == (2.5, 5, 6)


def test_no_suction_passes_the_vapour_pressure():
    found = behind_ice()
    depth = design().installation.shaft_depth_m
    assert found.suction_limit_kpa == pytest.approx(101.325 - 0.6 + 1.025 * 9.81 * depth)
    vapour = found.cases[0].cavitation
    assert vapour.unlimited_force_kn > found.cases[0].blade.force_kn.peak
    assert "% of the back" in vapour.text
    assert np.any(found.worst.back_limited)


def test_a_section_keeps_its_lift_until_vapour_covers_it():
    model = panel_model(design())
    flow = model.flow(0.3)
    mild, severe = (limited(model, flow, suction) for suction in (3, 0.1))
    assert flow.pressure.min() < mild.pressure.min() == -3
    assert mild.kt == pytest.approx(flow.kt, rel=0.01)
    assert severe.pressure.min() == -0.1
    assert severe.kt < 0.8 * flow.kt
    untouched = limited(model, flow, -flow.pressure.min() + 1)
    assert untouched.forces == pytest.approx(flow.forces)


def test_the_worst_pressure_is_put_beside_each_load_case_of_the_rule():
    found, values = behind_ice(), assess(design()).values
    alone, *combined = found.worst.stresses
    assert found.forward_force_kn == values["load.forward_force"].value
    assert found.worst.gap_mm == 40
    assert [stress.load_case for stress in combined] == [1, 2, 3, 4]
    for stress in combined:
        assert stress.rule_mpa == pytest.approx(values[f"blade.fe.case_{stress.load_case}.stress"].value)
        assert stress.safety_factor * stress.peak_mpa == pytest.approx(
            values["blade.reference_strength"].value
        )
        # The water pushes forward, against cases 1 and 2 and with cases 3 and 4.
        assert 0 < (stress.peak_mpa - stress.rule_mpa) * (1 if stress.load_case > 2 else -1) <= alone.peak_mpa


def test_a_load_above_the_rule_s_forward_force_is_a_warning():
    assert not behind_ice().warnings
    fast = in_ice(DEEP_AND_SLOW | {"propeller.speed_rpm": 300}, gaps_mm=[40])
    assert fast.cases[0].of_forward_force > 1
    assert "more than the rule's forward force" in fast.warnings[0]


@pytest.mark.parametrize(
    ("asked", "place"),
    [
        ({"gaps_mm": [5]}, "gaps_mm"),
        ({"block": {"width_m": 2}}, "gaps_mm"),
        ({"gaps_mm": [50], "block": {"distance_m": 0.3}}, "block.distance_m"),
        ({"gaps_mm": [50], "block": {"length_m": 0.02}}, "block.length_m"),
        ({"wake": {"relative_radii": [0.5, 0.9], "angles_deg": [0], "axial": [[1]]}}, "wake.axial"),
        ({"wake": {"relative_radii": [1], "angles_deg": [90, 0], "axial": [[1, 1]]}}, "wake.angles_deg"),
    ],
)
def test_what_cannot_be_modelled_is_refused_with_its_place(asked, place):
    with pytest.raises(InputError) as refusal:
        in_ice(**asked)
    assert [fault.place for fault in refusal.value.faults] == [place]
