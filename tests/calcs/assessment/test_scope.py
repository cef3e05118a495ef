"""The registers leave out no clause, and agree with the checks that are really made."""

import re
import subprocess
from functools import cache

import pytest

from calcs import assess
from calcs.editions import EDITIONS
from calcs.editions.registers import listed_as
from tests.calcs.designs import DUCTED, FERRY, GEARED, POLAR_CP, POLAR_FP, THRUSTER, assessed, bare
from tests.support import example, reference_file

READ = {"fsicr-2021": "IC", "ur-i3-2023": "PC7"}
POLAR_LINE = "shaft-line-fp-pc6"
STEEL = {"kind": "forged-steel", "yield_mpa": 550, "tensile_mpa": 800}
JOINTS = [
    {"name": "keyed", "shaft": "input shaft", "kind": "key", "rated_torque_knm": 900},
    {"name": "shrunk", "shaft": "intermediate shaft", "kind": "shrink-fit", "material": STEEL},
]
DESIGNS = [
    *((name, {}) for name in (DUCTED, FERRY, GEARED, POLAR_CP, POLAR_FP, POLAR_LINE, THRUSTER)),
    (POLAR_LINE, {"fitting": {"kind": "keyed"}, "shaft_line.connections": JOINTS}),
]


@cache
def results(rules):
    designs = (
        example(name, changes | {"rules": rules, "ice_class": READ[rules]}) for name, changes in DESIGNS
    )
    return [assess(design, fe=False) for design in designs]


def made(rules):
    return [check for result in results(rules) for check in result.checks if check.status != "not_applicable"]


@pytest.mark.parametrize("rules", READ)
def test_every_computed_clause_has_a_check_or_a_value(rules):
    reached = {row["clause"] for result in results(rules) for row in result.clauses if row["ids"]}
    computed = [row for row in EDITIONS[rules].register if row.treatment == "computed" and not row.heading]
    assert [row.source.clause for row in computed if row.source.clause not in reached] == []


@pytest.mark.parametrize("rules", READ)
def test_every_check_has_a_clause_or_a_stated_derivation(rules):
    assert {check.id for check in made(rules) if not (check.source.clause or check.source.reference)} == set()


@pytest.mark.parametrize("rules", READ)
def test_every_check_stands_in_the_register_under_the_clause_that_it_cites(rules):
    rows = {row.source.clause: row.ids for row in EDITIONS[rules].register}
    anywhere = {each for ids in rows.values() for each in ids}
    assert {
        (check.id, check.source.clause)
        for check in made(rules)
        if listed_as(check.id) not in (rows[check.source.clause] if check.source.clause else anywhere)
    } == set()


@pytest.mark.parametrize("rules", READ)
def test_nothing_is_unverified_under_an_edition_that_was_read(rules):
    assert {item for result in results(rules) for item in result.unverified} == set()


@pytest.mark.parametrize("rules", READ)
def test_every_row_says_what_becomes_of_it(rules):
    assert [
        row.title
        for row in EDITIONS[rules].register
        if not (row.ids or row.left or row.outside or row.heading)
    ] == []


@pytest.mark.parametrize(
    "rules, paper, pages, numbered",
    [
        ("fsicr-2021", "fsicr-2021.pdf", ("26", "61"), r"^ *(6(?:\.\d+)+) +[A-Z][A-Za-z]"),
        (
            "ur-i3-2023",
            "ur-i3-rev2-corr1.pdf",
            ("1", "38"),
            r"^(?:I3|\(cont\))? *([2-6](?:\.\d+)+) +[A-Z][A-Za-z]",
        ),
    ],
)
def test_every_numbered_clause_of_the_text_has_a_row(rules, paper, pages, numbered):
    command = ["pdftotext", "-layout", "-f", pages[0], "-l", pages[1], reference_file(f"papers/{paper}"), "-"]
    text = subprocess.run(command, check=True, capture_output=True, text=True).stdout
    rows = {row.source.clause for row in EDITIONS[rules].register if "." in row.source.clause}
    assert set(re.findall(numbered, text, re.M)) == rows - ({"2.2"} if rules == "fsicr-2021" else set())


@pytest.mark.parametrize("rules", [rules for rules in EDITIONS if rules not in READ])
def test_an_edition_that_was_not_read_has_rows_without_numbers(rules):
    assert {row.source.clause for row in EDITIONS[rules].register} == {None}


def test_an_absent_shaft_line_is_not_assessed_under_each_of_its_clauses():
    outcomes = {row["clause"]: row["outcome"] for row in assessed(POLAR_CP).clauses}
    of_the_line = ("5.6.4", "6.5.1.1", "6.5.2.1", "6.5.4.2", "6.5.4.4", "6.5.5.2", "6.5.6", "6.5.7", "6.5.9")
    assert {outcomes[clause] for clause in of_the_line} == {"not_assessed"}
    assert (outcomes["5.3.1"], outcomes["5.3.4"], outcomes["6.6"]) == ("computed", *["not_applicable"] * 2)


def test_a_failing_clutch_fails_its_own_clause_and_not_that_of_the_couplings():
    design = example(POLAR_LINE)
    next(shaft for shaft in design["shaft_line"]["shafts"] if shaft.get("kind") == "clutch")[
        "rated_torque_knm"
    ] = 50
    outcomes = {row["clause"]: row["outcome"] for row in assess(design, fe=False).clauses}
    assert [outcomes[clause] for clause in ("6.5.6", "6.5.7", "6.5.2.2")] == ["fail", "pass", "pass"]


def test_what_is_asked_of_a_hub_beyond_the_checks_is_listed():
    listed = " ".join(assessed(DUCTED).not_assessed)
    assert all(part in listed for part in ("cross-head", "Shear pins", "slide block", "Servo cylinder"))
    assert "cross-head" not in " ".join(assessed(POLAR_FP).not_assessed)


def test_only_what_was_judged_is_said_to_be_covered():
    assert "Blade bolts" not in assessed(POLAR_LINE).covered
    assert "Boss and propeller fitting" not in assessed(DUCTED).covered
    assert {"Blades", "Blade bolts", "Pitch mechanism and servo"} <= set(assessed(DUCTED).covered)


def test_a_load_that_lacks_data_is_not_assessed_rather_than_not_applicable():
    lacking = {"rules": "ur-i3-2023", "blade.sections": None, "propeller.thrust_kn": None}
    outcomes = {row["clause"]: row["outcome"] for row in assessed(POLAR_FP, lacking).clauses}
    assert {outcomes[clause] for clause in ("5.3.7", "5.4.2", "5.5.2")} == {"not_assessed"}
    assert (outcomes["5.6.1"], outcomes["5.6.2"]) == ("computed", "not_applicable")


@pytest.mark.parametrize(
    "name, changes, words, clause",
    [
        (POLAR_CP, {}, "Load case 5", "5.3.3"),
        (POLAR_CP, {"propeller.ducted": True}, "Load case 5", "5.3.6"),
        (POLAR_CP, {"propeller.reverses_rotation": False}, "Load case 5", None),
        (POLAR_FP, {"rules": "ur-i3-2023"}, "Load case 5", None),
        (POLAR_FP, {"rules": "ur-i3-2023", "blade.construction": "built-up"}, "blade flanges", "6.4.1"),
        (POLAR_FP, {"rules": "ur-i3-2023"}, "blade flanges", None),
        (THRUSTER, {"blade.construction": "built-up", "shaft_line": None}, "blade flanges", "6.6.3"),
        (POLAR_CP, {}, "fixed thruster", "5.1"),
        (DUCTED, {"installation.azimuthing": False}, "fixed thruster", "6.1"),
        (THRUSTER, {"shaft_line": None}, "fixed thruster", None),
        (THRUSTER, {"shaft_line": None}, "its cap", "6.6.5.4"),
        (DUCTED, {"installation.azimuthing": False}, "its cap", None),
        (POLAR_CP, {}, "strut and pod", "3.2"),
        (THRUSTER, {"shaft_line": None}, "strut and pod", "6.4.2"),
        (POLAR_CP, {}, "oil distribution box", "6.4.4"),
        (POLAR_LINE, {}, "bending where it is not declared", "6.5.5.1"),
        (GEARED, {"shaft_line": None}, "Bending of the propeller flange", "6.6.3"),
        (GEARED, {"shaft_line": None, "rules": "ur-i3-2023", "ice_class": "PC7"}, "Bending of the", "6.4.1"),
        (POLAR_LINE, {}, "Bending of the propeller flange", None),
    ],
)
def test_the_surveyor_is_told_what_concerns_this_kind_of_propeller(name, changes, words, clause):
    rows = assessed(name, changes).clauses
    assert [row["clause"] for row in rows if words in " ".join(row["surveyor"])] == [clause] * bool(clause)


@pytest.mark.parametrize("cover_m, left", [(0.79, True), (0.8, False)])
def test_a_propeller_within_the_level_ice_is_left_to_the_surveyor(cover_m, left):
    result = bare({"installation.ballast_shaft_depth_m": 1 + cover_m})
    assert result.check("propeller.submersion").status == "pass"
    assert any("level ice" in item for item in result.not_assessed) == left
