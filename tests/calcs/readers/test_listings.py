"""Listings in the layouts of Ansys and Abaqus, and .frd files as other builds of CalculiX write them."""

import io
import math
import re

import pytest

from calcs import InputError
from calcs.readers import stream
from calcs.readers.meanings import Meanings
from calcs.readers.stresses import StressOptions, read_stresses
from tests.input_samples import frd_text
from tests.support import ROOT

PEAK = math.sqrt(120**2 + 3 * 90**2)  # of -120 along x and a shear of -90
REPORT = (ROOT / "tests/data/files/ok-abaqus.rpt").read_text()


def read(text, diameter_m=4, **options):
    data = text.encode() if isinstance(text, str) else text
    return read_stresses(io.BytesIO(data), "case.txt", diameter_m, StressOptions(**{"unit": "MPa"} | options))


def page(rows, step=1, names="SX SY SZ SXY SYZ SXZ", time="TIME=    1.0000"):
    return f"""1

 ***** ANSYS - ENGINEERING ANALYSIS SYSTEM  RELEASE 2022 R1          22.1     *****
 00000000  VERSION=WINDOWS x64   10:15:00  MAR 03, 2025 CP=      0.531

 PRINT S    NODAL SOLUTION PER NODE

  ***** POST1 NODAL STRESS LISTING *****
  PowerGraphics Is Currently Enabled

  LOAD STEP=     {step}  SUBSTEP=     1
   {time}      LOAD CASE=   0
  NODAL RESULTS ARE FOR MATERIAL   1

    NODE    {"          ".join(names.split())}
{rows}
"""


MILD = "       1  10.000      0.0000      0.0000     0.12000E-002 0.10000-100  0.0000"
TOUCHING = "       2-0.12000E+03-0.10000E-09-0.10000E-09-0.90000E+02  0.0000      0.0000"
ROOT_NODE = "       3  400.00      0.0000      0.0000      0.0000      0.0000      0.0000"
TIP_NODE = "       4  1.0000      0.0000      0.0000      0.0000      0.0000      0.0000"
FOOTER = """
 MINIMUM VALUES
 NODE          2           2           2           2           1           1
 VALUE   -120.00    -0.10000E-09-0.10000E-09 -90.000      0.0000      0.0000

 ***** ESTIMATED BOUNDS CONSIDERING THE EFFECT OF DISCRETIZATION ERROR *****

 MAXIMUM VALUES
 NODE          1           1           1           1           1           1
 VALUE    999.00      0.0000      0.0000      0.0000      0.0000      0.0000
"""
NODES = """ LIST ALL SELECTED NODES.   DSYS=      0

   NODE        X             Y             Z           THXY     THYZ     THZX
        1   10.000        0.0000        1000.0          0.00     0.00     0.00
        2   10.000        0.0000        1200.0          0.00     0.00     0.00
        3   10.000        0.0000        500.00          0.00     0.00     0.00
        4   0.0000        0.0000        2000.0          0.00     0.00     0.00
"""
PAGES = page(MILD) + page(TOUCHING) + FOOTER
LISTINGS = {
    "pages": PAGES,
    "Windows": PAGES.replace("\n", "\r\n").encode("utf-16"),
    "form feeds": PAGES.replace("1\n\n *****", "\f\n *****"),
    "midside nodes": page(f"{MILD}\n      17\n{TOUCHING}"),
    "coordinates first": NODES + page("\n".join([MILD, TOUCHING, ROOT_NODE, TIP_NODE])),
    "coordinates last": page("\n".join([MILD, TOUCHING, ROOT_NODE, TIP_NODE])) + FOOTER + NODES,
    "displacements first": page("       1  0.1  900.0  0.3", names="UX UY UZ") + PAGES,
    "principal stresses": page(f"       2 {PEAK:.4f} 0.0 0.0", names="S1 S2 S3"),
}


@pytest.mark.parametrize("name", LISTINGS)
def test_ansys_listings(name):
    export = read(LISTINGS[name])
    assert (export.peak_mpa, export.node) == (pytest.approx(PEAK, rel=1e-6), 2)
    assert (export.relative_radius is not None) == ("coordinates" in name)
    assert any("UX" in warning for warning in export.warnings) == ("displacements" in name)


def test_a_listing_that_runs_over_many_blocks(monkeypatch):
    monkeypatch.setattr(stream, "_BLOCK_BYTES", 331)
    export = read(page("\n".join([MILD] * 40)) * 300 + PAGES)
    assert (export.peak_mpa, export.nodes) == (pytest.approx(PEAK), 12_002)


SHELL = """Field Output reported at integration points for part: BLADE-1

         Element             Int         S.Mises         S.Mises
           Label              Pt          @Loc 1          @Loc 2
----------------------------------------------------------------
               1               1         79.E+00        210.E+00
               1               2            150.             20.
"""
WRAPPED = """Field Output reported at nodes for part: BLADE-1

    Node        S.S11        S.S22        S.S33        S.S12
   Label       @Loc 1       @Loc 1       @Loc 1       @Loc 1
------------------------------------------------------------
        S.S13        S.S23
       @Loc 1       @Loc 1
--------------------------
       1        -210.           0.           0.           0.
           0.           0.
       2          10.           0.           0.           0.
          -3.           0.
"""
PRINCIPAL = """Field Output reported at nodes for part: BLADE-1

      Node Label S.Max. Principal S.Max. Principal (Abs)         S.Mises
                           @Loc 1                 @Loc 1          @Loc 1
------------------------------------------------------------------------
               1             300.                   300.            210.
"""


@pytest.mark.parametrize("report", [SHELL, WRAPPED, PRINCIPAL, REPORT + REPORT])
def test_abaqus_reports(report):
    assert read(report).peak_mpa == 210


CSV = "Step,Frame,Node Label,S-Mises\nIce,Increment 1,1,210\nIce,Increment 1,2,84\n"
TABLE = "Node\tMises (MPa)\n1\t210\n2\t100\n"
REFUSALS = {
    "two load steps": (page(MILD) + page(TOUCHING, step=2), "second report starts at line 27"),
    "an Ansys mode": (page(MILD, time="FREQ=    41.200"), "eigenmode"),
    "an Abaqus mode": (REPORT.replace("Increment      1: Step Time", "Mode      1: Value"), "eigenmode"),
    "a mode in a table": (CSV.replace("Increment", "Mode"), "eigenmode"),
    "two steps in a table": (CSV + "Thrust,Increment 1,1,84\n", "several steps"),
    "two tables": (f"{TABLE}\nLoad case 2\n{TABLE}3\t84\n", "second table starts at line 5"),
    "an overflow": (page(f"{MILD}\n{ROOT_NODE.replace('400.00', '******')}"), "line 17: This row should"),
    "a broken node": (page(f"{MILD}\n{ROOT_NODE.replace('  3', '***')}"), "line 17: This row should"),
    "rows after the footer": (PAGES + ROOT_NODE, "no row of column names above"),
    "a node without a place": (NODES + page(MILD.replace(" 1 ", " 9 ")), "no coordinates"),
    "half a wrapped row": (WRAPPED.rsplit("\n", 2)[0], "middle of a row"),
    "no stresses": (page("       1  0.1  0.2  0.3", names="UX UY UZ"), "needs a column of von Mises"),
}


@pytest.mark.parametrize("case", REFUSALS)
def test_refusals(case):
    text, words = REFUSALS[case]
    with pytest.raises(InputError, match=words) as refusal:
        read(text)
    assert len(refusal.value.faults) == 1


def test_a_column_can_be_named():
    said = Meanings({"Vergleichsspannung": "Mises"})
    assert read(TABLE.replace("Mises", "Vergleichsspannung"), columns=said).peak_mpa == 210


def with_long_exponents(text):
    return re.sub(r" ?(-?\d\.\d{5}E[+-])(\d\d)", r"\g<1>0\2", text)


@pytest.mark.parametrize("long", [False, True])
@pytest.mark.parametrize("mark", ".,")
def test_frd_files_of_other_builds(long, mark):
    text = with_long_exponents(frd_text()) if long else frd_text()
    assert read(text.replace(".", mark), 4.2) == read(frd_text(), 4.2)
