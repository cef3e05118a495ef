"""The ways in which tables name things, and that nothing is dropped with a mere note."""

import pytest
from openpyxl import Workbook

from calcs import InputError
from calcs.readers.blades import Wanted, read_blade
from calcs.readers.blades.headings import heading_of
from calcs.readers.meanings import Meanings
from calcs.readers.shaft_line import read_shaft_line
from calcs.readers.spreadsheet import workbook_bytes, write_xlsx
from calcs.readers.units import split_unit
from tests.support import ROOT, reference_file

ROWS = [[0.2, 1000, 180, 3300], [0.5, 1420, 112, 3620], [0.7, 1460, 72, 3600], [1, 240, 24, 3200]]
NAMES = ["r/R", "chord (mm)", "thickness (mm)", "pitch (mm)"]


def text(names=NAMES, rows=ROWS):
    return "\n".join(",".join(map(str, row)) for row in [names, *rows]) + "\n"


def read(content, **said):
    data = content.encode() if isinstance(content, str) else content
    return read_blade(data, "blade", Wanted(4, 4, columns=Meanings(said)))


def values(blade):
    return [list(section.values())[:4] for section in blade.sections]


HEADINGS = {
    ("radius", "R", None): ["r_R", "rR", "rbyR", "r_over_R", "Radius ratio", "Radius r/R", "r/R [-]", "RoR"],
    ("radius", None, "mm"): ["Radius r (mm)", "radius_mm", "Radial position [mm]"],
    ("chord", "D", None): ["CoD", "cD", "chordOverD", "Chord length c/D", "Chord-to-diameter ratio", "C/Dp"],
    ("chord", None, "m"): ["Chord c (m)", "chordLength_m", "Chord length, m", "Chord（m）"],
    ("thickness", "c", None): ["t0oc", "tc", "t_max/c", "Max. thickness / chord", "Thickness ratio (t/c)"],
    ("thickness", "c", "%"): ["t/c%", "t/c (%)", "Thickness (% chord)", "thickness [% of c]"],
    ("thickness", None, None): ["Thickness t", "MaxThick"],
    ("pitch", "D", None): ["PD", "Pitch ratio P/D", "pitch_diameter_ratio", "Pitch (P/D)", "pitch_ratio"],
    ("skew", None, "°"): ["Skew°", "Skew angle θs (°)"],
    ("rake", "D", None): ["iG/D", "rake_by_D", "Rake ratio Zr/D"],
}


@pytest.mark.parametrize("meaning", HEADINGS)
def test_headings(meaning):
    for written in HEADINGS[meaning]:
        heading, unit = heading_of(*split_unit(written))
        assert heading and (heading.quantity, heading.over, unit) == meaning, written


@pytest.mark.parametrize("written", ["Cd", "CL", "LE radius", "TE thickness", "chord/pitch"])
def test_other_quantities_are_not_mistaken(written):
    assert heading_of(*split_unit(written))[0] is None


def test_a_symbol_may_be_defined_or_be_a_function_of_the_radius():
    rows = [[r, c / 4000, t, p / 4000] for r, c, t, p in ROWS]
    assert values(read(text(["x = r/R", "c(r)/D", "thickness (mm)", "P(r)/D"], rows))) == ROWS


def with_column(heading):
    return text([*NAMES, heading], [[*row, 0.01 * n] for n, row in enumerate(ROWS)])


@pytest.mark.parametrize(
    "heading", ["Ruecklage (deg)", "x_m/D", "m/c", "Hang (mm)", "pitch correction (%)", "dP/D"]
)
def test_a_column_that_could_change_the_shape_must_be_named(heading):
    with pytest.raises(InputError, match="It is not clear what"):
        read(with_column(heading))
    assert values(read(with_column(heading), **{"5": "ignore"})) == ROWS


@pytest.mark.parametrize("heading", ["beta (deg)", "LE radius (mm)", "TE thickness (mm)", "Cl"])
def test_a_column_of_the_flow_or_the_edges_is_only_a_warning(heading):
    assert heading in read(with_column(heading)).warnings[0]


def test_a_ratio_that_could_be_over_the_diameter_is_asked_about():
    rows = [[r, c, t / 4000, p] for r, c, t, p in ROWS]
    table = text(["r/R", "chord (mm)", "thickness ratio", "pitch (mm)"], rows)
    with pytest.raises(InputError, match="does not show how"):
        read(table)
    assert values(read(table, **{"thickness ratio": "t/D"})) == ROWS


def test_a_table_without_names_is_read_by_column_numbers():
    said = {str(number): name for number, name in enumerate(NAMES, 1)}
    assert values(read(text().partition("\n")[2], **said)) == ROWS


@pytest.mark.parametrize(
    "line",
    [
        *("Blade number: 5", "No. of blades, Z = 5", "NBlades = 5", "A five-bladed propeller", "Z [-] 5"),
        *(
            "Blades: five",
            "A 5 blade propeller",
            "Number of blades ..... 5",
            "Flügelzahl: 5",
            "Wageningen B5-75",
        ),
    ],
)
@pytest.mark.parametrize("layout", ["{line}\n{table}", "{table}\n{line}\n"])
def test_another_number_of_blades_is_noticed(line, layout):
    with pytest.raises(InputError, match="for 5 blades"):
        read(layout.format(line=line, table=text()))


def test_merged_headings_of_two_rows():
    book = Workbook()
    sheet = book.active
    for row in (["r/R", "Chord", None, "Thickness", "Pitch"], [None, "mm", "c/D", "mm", "mm"]):
        sheet.append(row)
    for r, c, t, p in ROWS:
        sheet.append([r, c, c / 4000, t, p])
    for cells in ("A1:A2", "B1:C1"):
        sheet.merge_cells(cells)
    assert values(read(workbook_bytes(book))) == ROWS


def test_unread_numbers_give_warnings():
    more = [[*row, 0.1 * n, 0, 0, 0] for n, row in enumerate(ROWS)]
    blade = read(text([*NAMES, "Cup", "skew (deg)", "rake/D", "f/c"], more))
    assert blade.warnings == ['These columns were not used: "Cup".']
    assert (
        '"Offsets"'
        in read(write_xlsx({"Blade": [NAMES, *ROWS], "Offsets": [["x"], [0], [1], [2]]})).warnings[0]
    )


def test_numbers_above_the_table_are_not_passed_over():
    with pytest.raises(InputError, match="second table starts at line 4"):
        read("x,y\n0,1\n1,2\nThe blade\nof 2025\n" + text())


def test_the_potsdam_propellers_own_pff():
    blade = read_blade(reference_file("data/blades/pptc.pff").read_bytes(), "pptc.pff")
    assert (len(blade.sections), blade.blades, blade.warnings) == (12, 5, [])
    assert (blade.skew_span_deg, blade.expanded_area_ratio) == pytest.approx((18.837, 0.779), abs=1e-3)


def test_a_second_blade_in_a_pff_is_refused():
    with pytest.raises(InputError, match="more numbers than expected"):
        one = (ROOT / "tests/data/files/ok-pff.pff").read_text()
        read(f"{one}*) Standard\n*( Modified\n{one}")


def line(*names, heading="Name", more="", **said):
    rows = [f"{name},{100 + n},{'' if n else 20}{more and ',5'}" for n, name in enumerate(names)]
    table = "\n".join([f"{heading},Inertia (kgm2),Stiffness (MNm/rad){more}", *rows])
    return read_shaft_line(table.encode(), "line.csv", Meanings(said))


@pytest.mark.parametrize("name", ["FPP", "Screw", "Prop1", "Verstellpropeller", "CP hub"])
def test_the_propeller_is_known_by_its_usual_names(name):
    assert line("Prop. motor", name, heading="Bezeichnung").block["masses"][0]["name"] == name


def test_a_machine_is_never_the_propeller_and_a_guess_is_a_warning():
    with pytest.raises(InputError, match='"Cyl 1" is not the propeller'):
        line("Cyl 1", "Load")
    assert "No mass is named as the propeller" in line("J1", "J2").warnings[0]


def test_a_shaft_lines_column_that_could_matter_must_be_named():
    with pytest.raises(InputError, match="could change the result"):
        line("propeller", "engine", more=",c (Nms/rad)")
    named = line("propeller", "engine", more=",c (Nms/rad)", c="absolute damping")
    assert named.block["masses"][0]["damping_nms_per_rad"] == 5


def chain(names, heading="Speed ratio", ratios=(1, 1, 1)):
    rows = map("{},100,{},{}".format, names, (20, 20, ""), ratios)
    table = "\n".join([f"Name,Inertia (kgm2),Stiffness (MNm/rad),{heading}", *rows])
    return read_shaft_line(table.encode(), "line.csv")


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ([("Prop shaft flange", "Propeller", "Cap")], '"Propeller" lies between two shafts'),
        ([("J1", "J2", "J3"), "Speed ratio", (4, 4, 1)], "turns faster than the other end"),
        ([("Propeller", "Pinion", "Engine"), "n/n0", (1, 4, 4)], "could change the result"),
        ([("Propeller", "Pinion", "Engine"), "Gear ratio", (1, 4, 1)], "given only at the gear"),
    ],
)
def test_a_line_that_speaks_against_its_reading_is_refused(arguments, words):
    with pytest.raises(InputError, match=words):
        chain(*arguments)


def test_the_end_with_the_machines_is_not_the_propeller():
    table = "Name,Inertia (kgm2),Stiffness (MNm/rad)\nFree end,1,9\nCyl 1,5,9\nFlange,2,9\nLoad,90,"
    with pytest.raises(InputError, match="where the machines are"):
        read_shaft_line(table.encode(), "line.csv")


@pytest.mark.parametrize("name", ["Hub + blades", "Schraube", "Propeller + 1/2 shaft"])
def test_a_part_that_is_named_after_the_propeller_is_not_taken_for_it(name):
    assert chain(("Prop. drive", "Propeller shaft", name)).block["masses"][0]["name"] == name
