"""Wake tables in the layouts that model basins and people write."""

import math

import pytest

from calcs.design.faults import conflicts_in, validated
from calcs.errors import InputError
from calcs.hydro.in_ice.request import WakeField
from calcs.readers.spreadsheet import write_xlsx
from calcs.readers.wake import read_wake

RADII, WHOLE, HALF = [0.3, 0.7, 1.0], range(0, 360, 45), range(0, 181, 45)


def axial(radius, angle):
    return round(0.6 + 0.2 * radius - 0.15 * math.cos(math.radians(angle)), 4)


def fraction(radius, angle):
    return round(1 - axial(radius, angle), 4)


def tangential(radius, angle):
    return round(-0.1 * radius * math.sin(math.radians(angle)), 4)


def radial(radius, angle):
    return round(0.05 * radius * math.cos(math.radians(angle)), 4)


def field(**velocities):
    tables = {key: [[at(r, a) for a in WHOLE] for r in RADII] for key, at in velocities.items()}
    return {"relative_radii": RADII, "angles_deg": list(WHOLE), **tables}


AXIAL_ONLY, ALL = field(axial=axial), field(axial=axial, tangential=tangential, radial=radial)


def listed(head="r/R,angle,Vx/V,Vt/V,Vr/V", velocities=(axial, tangential, radial), angles=WHOLE):
    return [head.split(","), *([r, a, *(at(r, a) for at in velocities)] for r in RADII for a in angles)]


def matrix(corner="Vx/V", at=axial, angles=WHOLE):
    return [[corner, *angles], *([r, *(at(r, a) for a in angles)] for r in RADII)]


def text(rows, separator=","):
    return "\n".join(separator.join(map(str, row)) for row in rows)


def read(table):
    written = text(table) if isinstance(table, list) else table
    return read_wake(written.encode() if isinstance(written, str) else written, "wake.csv")


def turned(rows):
    return [list(row) for row in zip(*rows, strict=True)]


THREE = {"Vx/V": axial, "Vt/V": tangential, "Vr/V": radial}
SAME = {
    "a row for each point": (listed(), ALL),
    "other headings": (listed("Radius (r/R),Theta [deg],VA/VS,V_t/V_s,vr / vs"), ALL),
    "decimal commas": (text(listed(), ";").replace(".", ","), ALL),
    "blanks": (f"Model 1234, 14 knots\n{text(listed(), '  ')}", ALL),
    "360 repeats 0": (listed(angles=range(0, 361, 45)), ALL),
    "negative angles": (listed(angles=range(180, -181, -45)), ALL),
    "one half": (listed(angles=HALF), ALL),
    "the other half": (listed(angles=range(-180, 1, 45)), ALL),
    "wake fraction": (listed("r/R,angle,w", [fraction]), AXIAL_ONLY),
    "both ways": (listed("r/R,angle,1-w,1-Vx/V", [axial, fraction]), AXIAL_ONLY),
    "stated per cent": (listed("r/R,angle,w (%)", [lambda r, a: 100 * fraction(r, a)]), AXIAL_ONLY),
    "radians": (
        [
            ["r/R", "phi (rad)", "Vx/V"],
            *([r, f"{math.radians(a):.4f}", axial(r, a)] for r in RADII for a in HALF),
        ],
        AXIAL_ONLY,
    ),
    "matrix": (matrix(), AXIAL_ONLY),
    "matrix, turned": (turned(matrix("w", fraction, HALF)), AXIAL_ONLY),
    "matrix under a title": ([["Wake fraction w = 1 - Vx/V"], *matrix("r/R \\ angle", fraction)], AXIAL_ONLY),
    "matrix without a corner": (f"# Vx/V\n{text(matrix(''), ' ')}", AXIAL_ONLY),
    "matrix with marks": (
        [["Vx/V", *(f"r/R={r}" for r in RADII)], *([f"{a}°", *(axial(r, a) for r in RADII)] for a in WHOLE)],
        AXIAL_ONLY,
    ),
    "three matrices": ([row for name, at in THREE.items() for row in ([name], *matrix("r/R", at))], ALL),
    "three sheets": (write_xlsx({name: matrix(name, at) for name, at in THREE.items()}), ALL),
}


@pytest.mark.parametrize(("table", "expected"), SAME.values(), ids=SAME)
def test_every_layout_gives_the_same_field(table, expected):
    reading = read(table)
    assert (reading.wake, reading.warnings) == (expected, [])
    assert list(conflicts_in(validated(WakeField, reading.wake))) == []


def test_the_user_is_told_what_was_filled_in():
    assert "mirrored" not in " ".join(read(listed()).notes)
    assert "mirrored to the other half. The tangential velocity changes" in read(listed(angles=HALF)).notes[0]
    rings = read("r/R,w\n0.3,0.4\n0.7,0.25\n1.0,0.2")
    assert (rings.wake["angles_deg"], rings.wake["axial"]) == ([0], [[0.6], [0.75], [0.8]])
    assert "the same all round" in rings.notes[0]


def changed(rows, row, column, value):
    rows[row][column] = value
    return rows


REFUSED = {
    "per cent": (listed("r/R,angle,Vx/V", [lambda r, a: 80]), "line 2, column 3", "not in per cent or m/s"),
    "m/s": (listed("r/R,angle,Vx (m/s)", [axial]), "line 1, column 3", "is a speed"),
    "no ratio": (listed("r/R,angle,Vx", [axial]), "line 1, column 3", 'what the column "Vx" holds'),
    "unknown column": (listed("r/R,angle,Vx/V,Vy/V,Vr/V"), "line 1, column 4", "Rename or remove it"),
    "metres": (listed("r (m),angle,Vx/V", [axial]), "line 1, column 1", "is a length"),
    "radius": (changed(listed(), 3, 0, 70), "line 4", "r/R must be from 0 to 2"),
    "no names": (listed()[1:], "wake.csv", "No row of column names"),
    "no axial": (listed("r/R,angle,Vt/V", [tangential]), "wake.csv", "no axial velocity"),
    "forward": (listed("r/R,angle,Vx/V", [lambda r, a: -0.4]), "wake.csv", "positive aft"),
    "column twice": (listed("r/R,angle,Vx/V,Va/Vs", [axial, axial]), "column 4", "repeats the column"),
    "empty cell": (changed(listed(), 5, 2, ""), "line 6, column 3", "The cell is empty"),
    "word for a radius": (changed(listed(), 5, 0, "tip"), "line 6", '"tip" is not a number'),
    "hole": (listed()[:-1], "wake.csv", "no Vx/V at r/R = 1 and 315°"),
    "point twice": ([*listed(), listed()[2]], "line 26", 'already given at "wake.csv, line 3'),
    "360 differs": (
        changed(listed(angles=range(0, 361, 45)), 9, 2, 0.9),
        "line 10",
        "gives 0.51 for the same",
    ),
    "a quarter": (listed(angles=range(0, 91, 15)), "wake.csv", "no values between 90° and 360°"),
    "cut short": (listed(angles=range(0, 301, 10)), "wake.csv", "no values between 300° and 360°"),
    "unstated radians": (listed(angles=[0, 1.57, 3.14, 4.71]), "wake.csv", "in degrees"),
    "unnamed matrix": (matrix("r/R"), "line 1", "not clear what the matrix holds"),
    "hole in a matrix": (changed(matrix(), 2, 3, ""), "line 3, column 4", "The cell is empty"),
    "short row": ([*matrix()[:-1], matrix()[-1][:-1]], "line 4", "7 values for 8 columns"),
    "slip in a matrix": (changed(matrix(), 2, 0, "O.7"), "line 3", "no part of the matrix"),
    "slip in an angle": (changed(matrix(), 0, 2, "n/a"), "line 1, column 3", '"n/a" is not a number'),
    "matrix in mm": (changed(matrix(), 3, 0, 2100), "line 1", "which edge"),
}


@pytest.mark.parametrize(("table", "place", "cause"), REFUSED.values(), ids=REFUSED)
def test_what_is_doubtful_is_refused_with_its_place(table, place, cause):
    with pytest.raises(InputError) as refusal:
        read(table)
    fault = refusal.value.faults[0]
    assert place in fault.place
    assert cause in fault.message


@pytest.mark.parametrize(
    ("table", "doubt"),
    [
        (matrix(angles=WHOLE[:-1]), "no values between 270° and 360°"),
        (matrix(at=fraction), "are not confused"),
        (matrix(at=lambda r, a: axial(r, a + 180), angles=range(0, 360, 30)), "from the bottom"),
        (listed(velocities=(axial, lambda r, a: 0.1, radial), angles=HALF), "give the whole disc"),
    ],
)
def test_an_unusual_wake_is_read_with_a_warning(table, doubt):
    assert doubt in read(table).warnings[0]
