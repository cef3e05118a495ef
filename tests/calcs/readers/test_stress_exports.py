import io
import json

import pytest

from calcs import InputError
from calcs.readers.assemble import Companions, NamedFile, assemble
from calcs.readers.stresses import StressOptions, read_stresses
from tests.input_samples import NAME, ansys_text, frd_text, nodes
from tests.support import ROOT, example_path


def read(content, diameter_m=4.2, **options):
    data = content.encode() if isinstance(content, str) else content
    return read_stresses(io.BytesIO(data), "case.txt", diameter_m, StressOptions(**options))


def abaqus_csv():
    lines = ["ODB Name, Step, Frame, Part Instance Name, Node Label, X, Y, Z, Section Name, S-Mises"]
    for number, (x, y, z), stress in zip(*nodes(), strict=True):
        lines.append(
            f'job.odb, Step-1, "Increment 1: Step Time = 1.000", BLADE-1, {number}, {y}, {z}, {x}, , {stress}'
        )
    return "\n".join(lines)


def abaqus_report():
    rows = [f"{number:16d}{stress:16.6g}{-stress:16.6g}" for number, _, stress in zip(*nodes(), strict=True)]
    return "\n".join(
        [
            "*" * 80,
            "Field Output Report, written Mon Mar 03 10:15:00 2025",
            "\nSource 1\n---------\n\n   ODB: job.odb\n   Step: Step-1",
            "   Frame: Increment      1: Step Time =    1.000\n\nLoc 1 : Nodal values from source 1\n",
            "      Node Label         S.Mises           S.S11",
            "                          @Loc 1          @Loc 1",
            "-" * 49,
            *rows[15:],
            "\n  Minimum                     1.           -200.\n      At Node                  "
            "41              16",
            "  Maximum                   200.             -1.\n      At Node                  16  "
            "            41",
            "\n        Total            2.6E+03         -2.6E+03",
        ]
    )


EXPORTS = {
    "Ansys": ansys_text(),
    "Ansys in m and Pa": ansys_text(length="m", stress="Pa"),
    "Ansys in UTF-16 with commas": ansys_text().replace(".", ",").replace("\n", "\r\n").encode("utf-16"),
    "Abaqus with the shaft along z": abaqus_csv(),
    "CalculiX": frd_text(),
    "CalculiX in m": frd_text(metres=True).replace("\n", "\r\n"),
}


@pytest.mark.parametrize("name", EXPORTS)
def test_the_peak_from_half_radius_outward(name):
    export = read(EXPORTS[name])
    assert export.peak_mpa == pytest.approx(200, rel=1e-5)
    assert (export.node, export.nodes, export.relative_radius) == (16, 41, pytest.approx(0.5, abs=1e-5))


@pytest.mark.parametrize("write", [ansys_text, frd_text])
def test_an_export_of_several_blocks(write):
    export = read(write(24_001))
    assert (export.peak_mpa, export.node, export.nodes) == (
        pytest.approx(200, rel=1e-3),
        pytest.approx(9001, abs=3),
        24_001,
    )


def test_a_report_without_units_or_coordinates_needs_the_unit_and_warns():
    with pytest.raises(InputError, match="no unit of stress"):
        read(abaqus_report())
    export = read(abaqus_report(), unit="MPa")
    assert (export.peak_mpa, export.nodes) == (200, 26)
    assert "no node coordinates" in export.warnings[0]


def test_an_open_choice_of_axis_takes_the_higher_peak():
    text = (
        "node,x (mm),y (mm),z (mm),Mises "
        "(MPa)\n1,0,0,900,400\n2,600,0,900,300\n3,0,0,1100,250\n4,0,0,2100,5\n"
    )
    assert (read(text).peak_mpa, read(text, axis="x").peak_mpa) == (300, 250)
    assert "x or y" in read(text).notes[0]


REFUSALS = {
    "another propeller": (ansys_text(), {"diameter_m": 6}, "radius is 3000 mm"),
    "only the tip": (
        "\n".join(ansys_text().split("\n")[:1] + ansys_text().split("\n")[30:]),
        {},
        "inward only",
    ),
    "principal stress": (
        ansys_text().replace("Equivalent (von-Mises)", "Maximum Principal"),
        {},
        "needs a column of von Mises",
    ),
    "strain": (ansys_text().replace("Stress (MPa)", "Strain (mm/mm)"), {}, "needs a column of von Mises"),
    "Pa called MPa": (ansys_text(stress="Pa").replace("(Pa)", "(MPa)"), {}, "Check the unit"),
    "two units": (ansys_text(), {"unit": "Pa"}, "header says"),
    "an overflow": (ansys_text().replace("\t200\n", "\t*****\n"), {}, "line 17, column 5"),
    "two steps": (frd_text(steps=2), {}, "second step"),
    "cut short": (frd_text().rsplit("\n", 10)[0], {}, "ends in the middle"),
    "a broken number": (frd_text().replace(" 1.00000E+02-", "         NaN-"), {}, "line 11[0-9]"),
    "no stresses": (frd_text().replace("STRESS", "STRAIN"), {}, "no stresses"),
}


@pytest.mark.parametrize("case", REFUSALS)
def test_refusals(case):
    text, options, words = REFUSALS[case]
    with pytest.raises(InputError, match=words):
        read(text, **options)


def test_an_export_over_the_limit_is_refused_unread(tmp_path):
    with (tmp_path / "large.txt").open("w+b") as file:
        file.truncate(200 * 2**20 + 1)
        with pytest.raises(InputError, match="200 MB"):
            read_stresses(file, "large.txt", 4.2)


def test_exports_become_the_declared_stresses():
    exports = {
        1: NamedFile.of(ansys_text().encode(), "one.txt"),
        3: NamedFile.of(frd_text().encode(), "three.frd"),
    }
    reading = assemble(
        NamedFile.of(example_path(NAME).read_bytes(), "design.json"), Companions(stresses=exports)
    )
    static = reading.design.to_dict()["blade"]["declared_stresses"]["static_mpa"]
    assert static == pytest.approx({"1": 200, "2": 204, "3": 200, "4": 279}, rel=1e-5)
    assert "one.txt replaces" in json.dumps(reading.account.to_dict())


def sample(name, old, new):
    return (ROOT / "tests/data/files" / name).read_text().replace(old, new)


def node_table(*headings):
    rows = [
        f"0,0,{z}" + "".join(f",{stress * n}" for n, _ in enumerate(headings, 1))
        for z, stress in ((400, 300), (1000, 210), (2000, 5))
    ]
    return "\n".join([",".join(["X", "Y", "Z", *headings]), *rows])


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (sample("prnsol-footer.lis", "TIME=", "FACT="), "not of a static load"),
        (sample("ok-abaqus.rpt", "Step Time =", "Frequency ="), "not of a static load"),
        ("Mode 3: 45.2 Hz\n" + node_table("SEQV"), "not of a static load"),
        (node_table("Mises", "VM bottom"), "second von Mises stress"),
        (node_table("Von Mises safety factor"), "needs a column of von Mises stress"),
        (sample("ok-abaqus.rpt", " S.Mises", "LE.Mises"), "needs a column of von Mises stress"),
    ],
    ids=["buckling", "harmonic", "title", "two faces", "factor", "strain"],
)
def test_numbers_that_are_not_the_static_stress_are_refused(content, words):
    with pytest.raises(InputError, match=words):
        read(content, 4, unit="MPa")


@pytest.mark.parametrize("heading", ["Equivalent Stress 2 (MPa)", "VON (N/mm^2 (MPa))", "Vergleichsspannung"])
def test_other_names_of_the_von_mises_stress(heading):
    assert read(node_table(heading), 4).peak_mpa == 210
