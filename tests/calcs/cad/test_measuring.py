"""Sections measured on models whose tables are known."""

import sys

import numpy as np
import pytest

from calcs import InputError, parse_design
from calcs.assessment import steps
from calcs.cad.measure import measure_model
from calcs.cad.settings import ModelSettings, Question
from calcs.checks.blade import add_blade_checks
from calcs.readers.assemble import Companions, NamedFile, assemble
from calcs.readers.blades import Wanted, read_blade
from calcs.readers.blades.model import blade_of, measuring
from calcs.study import Study
from tests.lofts import KEYS, Loft, binary_stl, random_loft
from tests.support import example, example_path, reference_file

SMALL = {"rows": 30, "columns": 36}
PLAIN = Loft(example("thruster-fp-ia-super"), **SMALL)
MOVED = PLAIN.but(turn=(0.4, -1.1, 2.0), shift=(900, -4000, 250))


def column(sections, key):
    return np.array([section[key] for section in sections])


def peak_stress(design, sections):
    changed = design | {"blade": design["blade"] | {"sections": sections}}
    values = steps.run(Study(parse_design(changed)), [*steps.LOADS, add_blade_checks]).values
    return max(value.value for key, value in values.items() if key.endswith(".stress") and ".fe." in key)


def comes_back(loft, data, name):
    model = measure_model(data, name, diameter_m=loft.tip / 500)
    radii, fillet_end = column(model.sections, "relative_radius"), (loft.hub + loft.fillet_mm) / loft.tip
    span = (radii >= 0.3) & (radii <= 0.95)
    assert span.sum() >= 11
    for key in KEYS[:3]:
        errors = np.abs(column(model.sections, key) / loft.column(key, radii) - 1)
        assert errors[span & (radii >= fillet_end)].max() < 0.01, key
        # The fillet hides the blade, which can only be continued there.
        assert errors[span].max() < 0.03, key
    assert model.diameter_mm == pytest.approx(2 * loft.tip, rel=1e-3)
    assert model.hand == ("left" if loft.mirrored else "right")
    assert model.blades == (loft.blades if loft.blades > 1 else None)
    assert model.spindle_known == ("foot" in loft.parts)
    for key in KEYS[3:]:
        errors = np.abs(column(model.sections, key) - loft.column(key, radii))
        assert errors[span & (radii >= fillet_end)].max() < 0.004 * loft.tip, key
    if loft.fillet_mm:
        assert -0.005 < model.root["radius_mm"] / loft.tip - fillet_end < 0.025
    else:
        assert model.root is None
    return model


def has_the_same_stress(loft, model):
    known = peak_stress(loft.design, loft.design["blade"]["sections"])
    assert peak_stress(loft.design, model.sections) == pytest.approx(known, rel=0.03)


@pytest.mark.parametrize("seed", [0, 1, 2, 5])
def test_a_moved_mirrored_and_filleted_loft_gives_its_table_and_its_stress(seed):
    loft = random_loft(seed)
    has_the_same_stress(loft, comes_back(loft, loft.stl(), "blade.stl"))


def test_it_does_so_through_a_step_file_in_inches_and_prints_nothing(capfd):
    loft = MOVED.but(parts=("edges", "hub"), fillet_mm=70, mirrored=True, unit_mm=25.4, rows=14, columns=24)
    model = comes_back(loft, loft.step(), "blade.txt")
    assert (model.format, capfd.readouterr().out) == ("STEP", "")
    has_the_same_stress(loft, model)


def test_the_potsdam_propeller_has_its_published_chord_and_pitch():
    for suffix, tolerance in (("iges", 0.005), ("stl", 0.015)):
        path = reference_file(f"data/cad/pptc-like.{suffix}")
        settings = ModelSettings(unit="mm" if suffix == "stl" else None)
        blade = blade_of(measure_model(path.read_bytes(), path.name, settings), Wanted())
        by_radius = {section["relative_radius"]: section for section in blade.sections}
        assert (blade.blades, blade.diameter_m) == (5, pytest.approx(0.25, rel=1e-3))
        for radius, chord, pitch in ((0.4, 65.417, 376.25), (0.7, 104.167, 408.75), (0.9, 104.167, 382.75)):
            found = by_radius[radius]
            assert (found["chord_mm"], found["pitch_mm"]) == pytest.approx((chord, pitch), rel=tolerance)
            assert found["thickness_mm"] / chord == pytest.approx(0.07, rel=0.05)
        assert ("coarse" in " ".join(blade.warnings)) == (suffix == "stl")


def test_the_openfoam_propeller_reads():
    path = reference_file("data/cad/openfoam-propeller.obj")
    blade = read_blade(path.read_bytes(), path.name)
    [section] = [each for each in blade.sections if each["relative_radius"] == 0.7]
    assert (blade.blades, blade.diameter_m) == (4, pytest.approx(0.227, abs=0.001))
    assert section["chord_mm"] / 227 == pytest.approx(0.39, abs=0.01)
    # The rough cut that gave 1.10 ran from corner to corner.
    assert section["pitch_mm"] / 227 == pytest.approx(1.10, rel=0.08)


def asked(loft, diameter_m=3.2, **settings):
    with pytest.raises(Question) as caught:
        measure_model(loft.stl(), "blade.stl", ModelSettings(**settings), diameter_m)
    return caught.value.about


def test_an_axis_that_cannot_be_told_is_asked_for():
    bare = MOVED.but(parts=())
    origin, ahead = bare.placed([(0, 0, 0), (1, 0, 0)])
    assert asked(bare) == "axis"
    assert asked(bare, axis=tuple(ahead - origin)) == "origin"
    model = measure_model(
        bare.stl(), "blade.stl", ModelSettings(axis=tuple(origin - ahead), origin=tuple(origin))
    )
    assert column(model.sections, "pitch_mm")[:-3] == pytest.approx(2395, rel=0.01)


def test_a_coordinate_axis_must_be_confirmed():
    bare = PLAIN.but(parts=())
    # Turned about its spindle axis, the blade has the right diameter about x, and the wrong pitch.
    assert asked(bare.but(turn=(0, 0, 0.05))) == "axis"
    model = measure_model(bare.stl(), "blade.stl", ModelSettings(axis=(1, 0, 0)), 3.2)
    assert column(model.sections, "pitch_mm")[:-3] == pytest.approx(2395, rel=0.01)


def test_the_leading_edge_of_a_symmetric_section_is_asked_for():
    profile = {"x": [0, 0.2, 0.5, 0.8, 1], "thickness": [0.2, 0.7, 1, 0.7, 0.2], "camber": [0] * 5}
    loft = PLAIN.but(design=example("thruster-fp-ia-super", {"blade.profile": profile}))
    assert asked(loft) == asked(loft, ahead=(0, 1, 0)) == "ahead"
    skews = [
        measure_model(loft.stl(), "b.stl", ModelSettings(ahead=(way, 0, 0))).sections[-4]["skew_mm"]
        for way in (1, -1)
    ]
    assert skews == pytest.approx([43, -43], abs=2)


def test_what_is_stated_against_the_model_is_followed_with_a_warning():
    settings = ModelSettings.read({"model_ahead": "-x", "model_hand": "Left", "model_unit": "inch"})
    model = measure_model(PLAIN.but(unit_mm=25.4).stl(), "blade.stl", settings)
    assert (model.hand, model.diameter_mm) == ("left", pytest.approx(3200))
    assert "the other one than stated" in model.warnings[0] and "mirror image" in model.warnings[1]


def test_a_scale_model_is_not_taken_for_one_in_another_unit():
    model = measure_model(PLAIN.but(unit_mm=12).stl(), "blade.stl", diameter_m=3.2)
    assert model.diameter_mm == pytest.approx(3200 / 12, rel=1e-3)
    assert not model.scale_known
    assert asked(PLAIN.but(unit_mm=12), None) == "unit"


def test_a_doubtful_unit_or_spindle_axis_is_asked_for_where_it_counts():
    def assembled(name, role, loft, **settings):
        files = {role: NamedFile.of(loft.stl(), "blade.stl"), "measure": measuring(ModelSettings(**settings))}
        return assemble(NamedFile.of(example_path(name).read_bytes(), "design.yaml"), Companions(**files))

    small = PLAIN.but(unit_mm=11)  # or 2.9 m, in cm
    assembled("thruster-fp-ia-super", "blade", small)
    with pytest.raises(InputError, match="--model-setting unit=VALUE"):
        assembled("thruster-fp-ia-super", "model", small)
    footless = Loft(example("ducted-cp-ia-super"), **SMALL)
    with pytest.raises(InputError, match=r"pass through \(0, 0, 1500\).*--model-setting spindle=VALUE"):
        assembled("ducted-cp-ia-super", "blade", footless)
    assembled("ducted-cp-ia-super", "blade", footless, spindle=(0, 0, 1500))


def test_a_stated_spindle_axis_shifts_the_rake():
    model = measure_model(PLAIN.stl(), "blade.stl", ModelSettings(spindle=(50, 0, 1000)))
    assert column(model.sections, "rake_mm")[:-3] == pytest.approx(50, abs=1)
    assert asked(PLAIN, spindle=(0, 1000, 0)) == "spindle"


def test_the_thinnest_blade_counts():
    thin = example("thruster-fp-ia-super")
    thin["blade"]["sections"][5]["thickness_mm"] = 78
    opposite = PLAIN.but(design=thin, turn=(np.pi, 0, 0))
    model = measure_model(binary_stl(np.concatenate([PLAIN.triangles(), opposite.triangles()])), "two.stl")
    [section] = [each for each in model.sections if each["relative_radius"] == 0.7]
    assert section["thickness_mm"] == pytest.approx(78, rel=0.01)
    assert any("blades differ" in text for text in model.warnings)


def test_a_hollow_blade_is_not_taken_for_a_solid_one():
    core = example("thruster-fp-ia-super")
    for section in core["blade"]["sections"]:
        section["thickness_mm"] /= 2
    both = np.concatenate([PLAIN.triangles(), PLAIN.but(design=core, parts=()).triangles()])
    with pytest.raises(InputError, match="hollow"):
        measure_model(binary_stl(both), "blade.stl")


def test_small_holes_and_triangles_that_face_either_way_do_no_harm():
    chance, loft = np.random.default_rng(1), MOVED.but(rows=48, columns=48)
    triangles = loft.triangles()
    triangles = triangles[chance.random(len(triangles)) > 0.01]
    flipped = chance.random(len(triangles)) < 0.5
    triangles[flipped] = triangles[flipped, ::-1]
    comes_back(loft, binary_stl(triangles), "blade.stl")


def test_a_missing_band_of_surface_is_named():
    triangles = PLAIN.triangles()
    radii = np.hypot(*triangles.mean(axis=1).T[1:]) / PLAIN.tip
    with pytest.raises(InputError, match=r"at 0\.4\d*R a part of the blade's back or face is missing"):
        measure_model(binary_stl(triangles[np.abs(radii - 0.45) > 0.02]), "blade.stl")


def test_text_formats_read_with_decimal_commas_and_windows_line_ends():
    coarse = MOVED.but(rows=12, columns=16)
    facets = "".join(
        "facet normal 0 0 0\n outer loop\n"
        + "".join(f"  vertex {x:e} {y:e} {z:e}\n" for x, y, z in corners)
        + " endloop\nendfacet\n"
        for corners in coarse.triangles()
    )
    stl = f"solid Flügel\n{facets}endsolid\n".replace(".", ",").replace("\n", "\r\n").encode("cp1252")
    for data, name in ((stl, "a.STL"), (b"mtllib absent.mtl\nusemtl bronze\n" + coarse.obj(), "a.obj")):
        assert read_blade(data, name, Wanted(3.2)).file_diameter_m == pytest.approx(3.2, rel=1e-3)


def test_a_model_of_another_propeller_is_refused_or_remarked():
    data = PLAIN.but(blades=3).stl()
    with pytest.raises(InputError, match="for 3 blades"):
        read_blade(data, "a.stl", Wanted(3.2, 4))
    assert any("It was scaled" in text for text in read_blade(data, "a.stl", Wanted(3.4, 3)).warnings)


@pytest.mark.parametrize("name", ["a.stl", "a.obj", "a.step", "a.igs"])
@pytest.mark.parametrize("data", [b"", b"v 1 2\nf 1 2 9\n", PLAIN.stl()[:5000]], ids=["empty", "junk", "cut"])
def test_a_damaged_file_is_refused_in_words(name, data):
    with pytest.raises(InputError, match=f"{name}: No blade surface could be read"):
        read_blade(data, name)


def test_a_missing_cad_kernel_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "cascadio", None)
    with pytest.raises(InputError, match=r"need the Python package cascadio.*STL or OBJ"):
        read_blade(b"ISO-10303-21;", "a.stp")


def test_every_bad_setting_is_named():
    given = {"model_unit": "ft", "model_axis": "0,0,0", "model_origin": "1,nan,2", "model_blades": "1"}
    with pytest.raises(InputError) as caught:
        ModelSettings.read(given)
    assert [fault.place for fault in caught.value.faults] == [
        "model_axis",
        "model_origin",
        "model_unit",
        "model_blades",
    ]
