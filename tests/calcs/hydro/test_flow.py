"""The panel method against exact solutions, model tests and another program."""

from dataclasses import replace

import numpy as np
import pytest

from benchmarks import hydro_references as known
from calcs.hydro.grid import Resolution
from calcs.hydro.propeller import PanelModel
from calcs.hydro.rating import flow_with
from calcs.hydro.viscosity import Scale
from calcs.readers.blades import Wanted
from tests.support import reference_file

BASIN, COARSE = Scale(0.304, 10), Resolution(14, 10)


def blade(name, **wanted):
    return known.blade_in(reference_file(f"data/blades/{name}").read_bytes(), name, Wanted(**wanted))


@pytest.mark.parametrize("sectors", [1, 4])
def test_the_flow_about_a_sphere_converges_to_the_exact_one(sectors):
    coarse, fine = np.array([known.sphere_errors(rings, sectors) for rings in (8, 16)])
    assert all(fine < coarse / 3)
    assert all(fine < 0.01)


def test_dtmb_4119_meets_jessups_measurements():
    model = PanelModel(blade("P4119.DAT"), BASIN)
    for advance, kt, kq in known.JESSUP:
        flow = model.flow(advance)
        assert flow.kt == pytest.approx(kt, rel=0.05)
        assert 10 * flow.kq == pytest.approx(kq, rel=0.08)


@pytest.mark.parametrize("name, diameter", [("dtmb4382_table.txt", 0.305), ("pptc-blade-radii.csv", 0.25)])
def test_skewed_blades_stay_below_the_ideal_efficiency(name, diameter):
    model = PanelModel(blade(name, diameter_m=diameter, blades=5), BASIN, resolution=COARSE)
    advances = model.pitch_ratio * np.linspace(0.4, 0.9, 6)
    kt, kq = np.transpose([(flow.kt, flow.kq) for flow in map(model.flow, advances)])
    assert all(np.diff(kt) < 0) and all(np.diff(kq) < 0)
    actuator_disc = 2 / (1 + np.sqrt(1 + 8 * kt / (np.pi * advances**2)))
    share = advances * kt / (2 * np.pi * kq) / actuator_disc
    assert all(share > 0.6) and all(share < 0.9)


def test_the_potsdam_propeller_meets_its_measurements():
    model = PanelModel(blade("pptc.pff"), Scale(0.25, 15))
    for advance, kt, kq in known.POTSDAM:
        flow = model.flow(advance)
        assert flow.kt == pytest.approx(kt, rel=0.05)
        assert 10 * flow.kq == pytest.approx(kq, rel=0.08)


def test_a_b_series_screw_meets_its_polynomials_in_the_trusted_range():
    model = PanelModel(known.b_series(4, 0.55, 1.0), Scale(0.3, 20))
    for advance, kt, kq in list(zip(known.B_ADVANCES, *known.B_SERIES[4, 0.55, 1.0], strict=True))[1:]:
        assert model.flow(advance).kt == pytest.approx(kt, rel=0.1)
        assert 10 * flow_with(model, "kt", kt).kq == pytest.approx(kq, rel=0.08)


def test_a_thin_helicoid_screws_through_the_water_without_load():
    screw = known.b_series(5, 0.6, 1.0, sharp=True)
    sections = [
        s.model_copy(update={"thickness_mm": s.thickness_mm / 10, "camber_mm": 0}) for s in screw.sections
    ]
    thin = replace(screw, sections=tuple(sections), profile="naca66-a0.8")
    model = PanelModel(thin, None, resolution=COARSE)
    idle, loaded = model.flow(1.0), model.flow(0.7)
    assert abs(idle.kt) < 0.1 * loaded.kt
    assert idle.wake_pitch == pytest.approx(1, abs=0.02)
    # The force is normal to the flow with all of the leading edge's suction, and to the blade with none.
    assert 0.7 < loaded.wake_pitch < 2 * np.pi * loaded.kq / loaded.kt < 1
