"""Blade files of every format give the sections that they were written from, or a fault with its place."""

import json
import math

import numpy as np
import pytest

from calcs import InputError, assess
from calcs.readers.assemble import Companions, NamedFile, assemble
from calcs.readers.blades import Wanted, read_blade
from calcs.readers.spreadsheet import write_xlsx
from tests.input_samples import (
    LENGTHS,
    NAME,
    RATIOS,
    SECTIONS,
    as_text,
    ist_text,
    ordinates,
    pff_text,
    rows_of,
)
from tests.support import example, reference_file


def read(content, name="blade.txt", **wanted):
    data = content.encode() if isinstance(content, str) else content
    return read_blade(data, name, Wanted(**{"diameter_m": 4.2, "blades": 4} | wanted))


def real(name, **wanted):
    return read_blade(reference_file(f"data/blades/{name}").read_bytes(), name, Wanted(**wanted))


def assert_known(blade):
    found = [{key: value for key, value in section.items() if key != "offsets"} for section in blade.sections]
    assert found == [pytest.approx(section, rel=1e-6, abs=1e-4) for section in SECTIONS]


def changed(rows, row, column, change):
    rows[row][column] = change(rows[row][column])
    return rows


def test_dtmb_4119():
    blade = real("P4119.DAT")
    assert (blade.diameter_m, blade.blades, len(blade.sections)) == (0.304, 3, 15)
    assert blade.expanded_area_ratio == pytest.approx(0.604, abs=5e-4)
    assert "area ratio of 0.5," in blade.warnings[0]
    assert len(blade.sections[0]["offsets"]["x"]) == 27


def test_dtmb_4382():
    tip = real("dtmb4382_table.txt", diameter_m=4, blades=5).sections[-1]
    angle = tip["skew_mm"] * math.cos(math.atan(tip["pitch_mm"] / (math.pi * 4000))) / 2000
    assert math.degrees(angle) == pytest.approx(36)


def test_potsdam_test_case():
    blade = real("pptc-blade-radii.csv")
    assert (blade.diameter_m, blade.blades, blade.warnings) == (0.25, 5, [])
    assert blade.expanded_area_ratio == pytest.approx(0.779, abs=5e-4)
    assert blade.skew_span_deg == pytest.approx(18.837, abs=1e-3)


def test_openprop():
    blade = real("DefaultPropeller_Geometry.txt")
    assert (blade.format, blade.diameter_m, blade.blades, len(blade.sections)) == ("OpenProp", 0.35, 2, 21)
    assert blade.sections[0]["pitch_mm"] == pytest.approx(0.464 * 350)
    assert (blade.sections[-1]["chord_mm"], blade.sections[-1]["thickness_mm"]) == (0, 0)


@pytest.mark.parametrize(
    "headings",
    [
        RATIOS,
        LENGTHS,
        RATIOS[::-1],
        ("r/R (%)", "Chord (m)", "t/D", "Pitch (deg)", "Distance to leading edge (mm)", "XR/R", "f/c"),
        ("Radius (mm)", "Chord (c/D)", "t/c [%]", "Pitch angle", "Skew (mm)", "Total rake/D", "f/c"),
        ("r/R", "Chord", "Thickness", "PITCH", "Skew", "Rake (deg)", "Camber (mm)"),
        ("r/R", "c/D", "t/c", "Pitch", "skew", "rake/D", "f/c"),
        (*RATIOS, "Radius (mm)", "Pitch (deg)", "t/D"),
    ],
)
def test_columns_in_any_measure(headings):
    assert_known(read(as_text(rows_of(headings))))


@pytest.mark.parametrize(
    "write",
    [
        lambda rows: as_text([rows[0], *rows[:0:-1]]),
        lambda rows: as_text(rows, ";").replace(".", ",").replace("-", "−").encode("utf-16"),
        lambda rows: as_text([["Ferry, issue 2"], [], *rows], "   ").upper(),
        lambda rows: as_text(zip(*rows, strict=True)),
        lambda rows: as_text(zip(*rows, strict=True), " "),
        lambda rows: write_xlsx({"Notes": [["Issue", 2]], "Blade": [["Ferry"], [], *rows]}),
        lambda rows: write_xlsx({"Blade": [[None, *row] for row in zip(*rows, strict=True)]}),
    ],
)
def test_tables_in_any_layout(write):
    assert_known(read(write(rows_of())))


def test_a_model_is_scaled_to_the_design():
    model = [{key: value / (20 if "mm" in key else 1) for key, value in row.items()} for row in SECTIONS]
    rows = [list(model[0]), *(row.values() for row in model)]
    blade = read(as_text([["Diameter (mm)", 210], *rows]))
    assert_known(blade)
    assert "multiplied by 20 " in blade.notes[0]
    with pytest.raises(InputError, match="model scale"):
        read(as_text(rows))


@pytest.mark.parametrize(
    "text",
    [ist_text(), ist_text(four_columns=True), pff_text(), pff_text(1.0), pff_text(pressure_sign=-1)],
    ids=range(5),
)
def test_ist_and_pff_with_their_own_ordinates(text):
    blade = read(text)
    assert_known(blade)
    for found, section in zip(blade.sections, SECTIONS, strict=True):
        np.testing.assert_allclose(
            np.transpose(list(found["offsets"].values())), ordinates(section), atol=1e-4
        )


def test_the_sign_of_rake_in_pff_is_shown_and_can_be_reversed():
    assert "puts the tip aft" in read(pff_text()).notes[0]
    assert read(pff_text(), reverse_rake=True).sections[-1]["rake_mm"] == -105


@pytest.mark.parametrize(
    ("chord", "thickness", "camber"), [(0.0, 1e13, 8.7), (0.0001, 1e13, 8.7), (0.0, "NaN", "")]
)
def test_junk_at_the_tip_is_absorbed(chord, thickness, camber):
    rows = rows_of()
    rows[-1][1:3], rows[-1][6] = [chord, thickness], camber
    tip = read(as_text(rows)).sections[-1]
    assert (tip["chord_mm"], tip["thickness_mm"], tip["camber_mm"]) == (0, 0, 0)


@pytest.mark.parametrize("column", [1, 2, 3])
@pytest.mark.parametrize("factor", [10, 0.1])
def test_a_value_off_by_ten_is_named_in_any_row(column, factor):
    # A tip ten times thinner or shorter is a possible one, and on the safe side.
    for row in range(1, len(SECTIONS) + (factor > 1 or column == 3)):
        with pytest.raises(InputError) as refusal:
            read(as_text(changed(rows_of(LENGTHS), row, column, lambda value: value * factor)))
        assert f"line {row + 1}, column {column + 1}" in refusal.value.faults[0].place


def renamed(headings, column, name):
    return as_text(changed(rows_of(headings), 0, column, lambda _: name))


def scaled(headings, column, factor):
    header, *rows = rows_of(headings)
    return as_text([header, *([v * factor if i == column else v for i, v in enumerate(row)] for row in rows)])


REFUSALS = {
    "skew in degrees or mm": (
        renamed((*LENGTHS[:4], "skew"), 4, "Skew"),
        "column 5",
        "skew (deg) or skew (mm)",
    ),
    "chord as m or ratio": (renamed(RATIOS, 1, "Chord"), "column 2", "c/D, chord (mm) or chord (m)"),
    "an angle called mm": (renamed(("r/R", "c/D", "t/c", "Pitch"), 3, "Pitch (mm)"), "column 4", "(deg)"),
    "m given as mm": (scaled(LENGTHS, 1, 0.001), "column 2", "Check the unit"),
    "camber on the wrong side": (scaled(RATIOS, 6, -1), "column 7", "reverse its sign"),
    "an unknown kind of skew": (renamed(RATIOS, 4, "Skew line offset"), "column 5", "not clear"),
    "no thickness": (renamed(RATIOS, 2, "w"), "blade.txt", "no thickness"),
    "no header": (as_text(rows_of()[1:]), "line 1", "Name the columns"),
    "a mistyped radius": (as_text(changed(rows_of(), 5, 0, lambda _: 0.07)), "line 6", "in order"),
    "a stray comma": (as_text(changed(rows_of(), 5, 1, lambda _: "0,42")), "line 6", "decimal comma"),
    "skew off by ten": (as_text(changed(rows_of(), 9, 4, lambda v: 10 * v)), "line 10", "differs too much"),
    "columns that disagree": (scaled((*RATIOS, "Pitch (deg)"), 7, 1.1), "column 8", "they differ in 11 rows"),
    "too many sections": (as_text(rows_of(RATIOS, SECTIONS * 19)), "blade.txt", "limit is 200"),
    "cut short": (ist_text()[:3000].rpartition("\n")[0], "blade.txt", "ends before"),
    "more rows than stated": (ist_text() + "1 0 0\n", "line 160", "more numbers"),
    "other blades": (ist_text().replace("0.065  4", "0.065  5"), "blade.txt", "for 5 blades"),
    "a design": (json.dumps(example(NAME)), "blade.txt", "design file"),
    "too large": ("0" * (10 * 2**20 + 1), "blade.txt", "10 MB"),
}


@pytest.mark.parametrize("case", REFUSALS)
def test_refusals(case):
    text, place, words = REFUSALS[case]
    with pytest.raises(InputError) as refusal:
        read(text)
    assert place in refusal.value.faults[0].place
    assert words in refusal.value.faults[0].message


def test_a_hub_radius_given_as_its_diameter():
    [warning] = read(ist_text().replace("0.065", "0.0325")).warnings
    assert "hub's radius given instead of its diameter?" in warning


def test_a_blade_file_beside_a_design_is_assessed_like_its_own_sections():
    design = NamedFile.of(json.dumps(example(NAME, {"blade.sections": None})).encode(), "design.json")
    reading = assemble(design, Companions(NamedFile.of(as_text(rows_of()).encode(), "blade.txt")))
    assert reading.design.blade.sections[4].thickness_mm == pytest.approx(64)
    assert assess(reading.design, fe=False).verdict == "pass"


def test_the_faults_of_all_files_come_in_one_message():
    design = NamedFile.of(json.dumps(example(NAME, {"ice_class": "PC9"})).encode(), "design.json")
    with pytest.raises(InputError) as refusal:
        assemble(design, Companions(NamedFile.of(b"junk", "blade.txt"), {1: NamedFile.of(b"", "case1.txt")}))
    assert [fault.place for fault in refusal.value.faults] == ["blade.txt", "case1.txt", "ice_class"]


def test_a_skew_under_an_unreadable_heading_is_not_dropped():
    text = as_text(rows_of()).replace("Skew (deg)", "θs")
    assert_known(read(text))
    with pytest.raises(
        InputError, match=r"column 5: It is not clear what .* holds, and the table has no skew"
    ):
        read(text.encode("cp1253"))
