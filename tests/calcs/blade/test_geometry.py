import numpy as np
import pytest
from scipy.interpolate import PchipInterpolator

from calcs.blade.geometry import BACK, FACE, BladeGeometry, GeometryError
from calcs.blade.interpolation import monotone_cubic
from calcs.blade.profiles import PROFILE_NAMES, named_profile
from calcs.design import parse_design
from calcs.design.blade import Profile, Section
from tests.support import EXPECTED, example, reference_file

SLAB = Profile(x=(0, 0.5, 1), thickness=(1, 1, 1), camber=(0, 1, 0))


def uniform(profile=SLAB, radii=(0.3, 0.6, 1), **columns):
    columns = {"chord_mm": 400, "thickness_mm": 40, "pitch_mm": 2000} | columns
    sections = [Section(relative_radius=radius, **columns) for radius in radii]
    return BladeGeometry.from_sections(sections, profile, diameter_m=2, hub_diameter_m=0.6, blades=4)


def dtmb_4119():
    lines = reference_file("data/blades/P4119.DAT").read_text().splitlines()
    table = np.loadtxt(lines[5:20])
    sections = [
        Section(
            relative_radius=r,
            chord_mm=3040 * c,
            thickness_mm=3040 * c * t,
            pitch_mm=3040 * p,
            camber_mm=3040 * c * f,
        )
        for r, c, p, _, _, t, f in table.tolist()
    ]
    geometry = BladeGeometry.from_sections(sections, "naca66-a0.8", diameter_m=3.04, blades=3)
    return geometry, np.loadtxt(lines[20:425]).reshape(15, 27, 3)


@pytest.mark.parametrize("count", [2, 3, 9])
def test_monotone_cubic_is_scipys(count):
    random = np.random.default_rng(count)
    knots, values = np.cumsum(random.uniform(0.1, 1, count)), random.integers(-3, 4, (count, 50))
    at = np.linspace(knots[0], knots[-1], 101)
    assert monotone_cubic(knots, values, at) == pytest.approx(PchipInterpolator(knots, values)(at), abs=1e-12)


def test_the_chord_lies_on_its_helix_with_the_leading_edge_ahead():
    leading, middle, trailing = uniform().points(0.7, [0, 0.5, 1])
    assert middle == pytest.approx([0, 0, 700])
    assert np.hypot(*leading[1:]) == pytest.approx(700)
    turned = np.arctan2(*trailing[1:]) - np.arctan2(*leading[1:])
    assert (leading[0] - trailing[0]) / turned * 2 * np.pi == pytest.approx(2000)
    assert np.hypot(700 * turned, leading[0] - trailing[0]) == pytest.approx(400)
    assert leading[0] > 0 > leading[1]


def test_skew_moves_along_the_helix_and_rake_moves_aft():
    trailing = uniform().points(0.7, 1)
    assert uniform(skew_mm=200).points(0.7, 0.5) == pytest.approx(trailing)
    assert uniform(rake_mm=50).points(0.7, 1) == pytest.approx(trailing - [50, 0, 0])


def test_back_and_face_lie_either_side_of_the_mean_line():
    blade = uniform(camber_mm=10)
    heights = blade.points(0.7, 0.5, [BACK, FACE]) @ blade.chord_normal()
    assert heights == pytest.approx([30, -10], rel=1e-3)


def test_offsets_replace_the_profile():
    offsets = {"x": (0, 0.5, 1), "back_mm": (20, 30, 20), "face_mm": (-20, -10, -20)}
    own = uniform("kaplan", offsets=offsets).points(0.45, [0, 0.5, 1], BACK)
    assert own == pytest.approx(uniform(camber_mm=10).points(0.45, [0, 0.5, 1], BACK))


def test_a_slab_has_its_exact_volume_and_area():
    blade = uniform()
    assert blade.volume_mm3 == pytest.approx(400 * 40 * 700)
    assert blade.area_ratio == pytest.approx(4 * 400 * 700 / (np.pi * 1000**2))
    assert uniform(chord_mm=10, thickness_mm=1).gravity_radius_mm == pytest.approx(650, rel=1e-4)


@pytest.mark.parametrize("name", EXPECTED)
def test_examples_have_the_area_ratio_that_they_declare(name):
    design = parse_design(example(name))
    blade = BladeGeometry.of(design)
    assert blade.area_ratio == pytest.approx(design.propeller.expanded_area_ratio, rel=0.01)
    assert hash(blade) == hash(BladeGeometry.of(parse_design(example(name))))


@pytest.mark.parametrize("name", PROFILE_NAMES)
@pytest.mark.parametrize("radius", [0.1, 0.35, 0.7, 1])
def test_named_profiles_span_the_chord_and_reach_full_thickness(name, radius):
    shape = named_profile(name, radius)
    assert (shape.x[0], shape.x[-1]) == (0, 1)
    assert np.all(np.diff(shape.x) > 0)
    assert shape.thickness.max() == pytest.approx(1)


@pytest.mark.parametrize("name", ["wageningen-b", "kaplan"])
def test_series_sections_are_flat_faced_unless_a_camber_is_given(name):
    x = np.linspace(0, 1, 11)
    thickness, mean_line = uniform(name, radii=(0.3, 0.8, 1)).ordinates(0.8, x)
    assert mean_line - thickness / 2 == pytest.approx(0, abs=1e-9)
    assert uniform(name, camber_mm=0).ordinates(0.8, x)[1] == pytest.approx(0)


def test_naca_66_rebuilds_dtmb_4119():
    blade, offsets = dtmb_4119()
    assert blade.area_ratio == pytest.approx(0.604, rel=0.005)
    x, back, face = offsets[6].T
    thickness, mean_line = np.array(blade.ordinates(0.7, x)) / blade.at(0.7).chord
    assert mean_line + thickness / 2 == pytest.approx(back, abs=1e-4)
    assert mean_line - thickness / 2 == pytest.approx(face, abs=1e-4)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"radii": (0.5, 0.7, 1)}, "at 0.5R the sections start too far from the hub"),
        ({"radii": (0.3, 0.6, 0.9)}, "at 0.9R the sections end"),
        ({"profile": None}, "at 0.3R the section has no shape"),
    ],
)
def test_a_partial_blade_is_refused_with_radius_and_reason(arguments, message):
    with pytest.raises(GeometryError, match=message):
        uniform(**arguments)
