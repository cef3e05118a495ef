"""`iceprop blade export`."""

import json

import meshio
import numpy as np
import pytest
from pytest import approx

from approval.cli import main
from calcs import parse_design
from calcs.blade.geometry import BladeGeometry
from tests.support import EXPECTED, example

NAME = "ducted-cp-ia-super"


@pytest.fixture
def export(tmp_path):
    def run(out, changes=None):
        design = tmp_path / "design.json"
        design.write_text(json.dumps(example(NAME, changes)))
        with pytest.raises(SystemExit) as stop:
            main(["blade", "export", str(design), str(tmp_path / out)])
        return stop.value.code, tmp_path / out

    return run


def test_the_deck_has_a_step_for_each_load_case_whatever_the_name(export):
    code, path = export("blade.inp", {"name": "*STEP Äijä"})
    assert (code, path.read_text("ascii").splitlines().count("*STEP")) == (0, 2)


def test_vtu_holds_the_results(export):
    mesh = meshio.read(export("blade.vtu")[1])
    data, expected = mesh.point_data, EXPECTED[NAME]["calculix"]["3"]
    assert mesh.cells[0].type == "hexahedron20"
    outer = data["relative_radius"] >= 0.5
    assert data["case_3_von_mises_mpa"][outer].max() == approx(expected["peak_mpa"], rel=0.05)
    deflection = np.linalg.norm(data["case_3_displacement_mm"], axis=1).max()
    assert deflection == approx(expected["deflection_mm"], rel=0.05)
    assert np.nanmin(data["fatigue_safety_factor"][outer]) > 1.5


def test_stl_is_closed_and_holds_the_blades_volume(export):
    mesh = meshio.read(export("blade.STL")[1], "stl")
    triangles = mesh.cells[0].data
    edges = {(a, b) for t in triangles.tolist() for a, b in zip(t, t[1:] + t[:1], strict=True)}
    assert len(edges) == triangles.size
    assert edges == {(b, a) for a, b in edges}
    volume = np.linalg.det(mesh.points[triangles].astype(float)).sum() / 6
    assert volume == approx(BladeGeometry.of(parse_design(example(NAME))).volume_mm3, rel=0.01)


@pytest.mark.parametrize(
    ("out", "changes", "message"),
    [
        ("blade.step", None, "must end in .inp, .vtu or .stl"),
        ("absent/blade.inp", None, "cannot be written"),
        ("blade.inp", {"blade.sections": None}, "blade.sections: is missing"),
        ("blade.inp", {"blade.profile": None}, "the section has no shape"),
    ],
)
def test_refusals_name_the_cause(export, capsys, out, changes, message):
    code, path = export(out, changes)
    assert (code, path.exists()) == (2, False)
    assert message in capsys.readouterr().err
