"""A slip in a check or an edition stops the assessment, and never reaches a user as a finding."""

import json
from dataclasses import replace

import pytest

from calcs import assess, parse_design
from calcs.advice import required_dimensions
from calcs.assessment import steps
from calcs.editions import EDITIONS
from calcs.editions.edition import inherit
from calcs.errors import ProgrammingError
from calcs.study import Study
from calcs.working.sources import DERIVED, Coefficient
from tests.calcs.designs import FERRY, GEARED, POLAR_CP, THRUSTER, assessed
from tests.support import example

ONE = Coefficient(1, DERIVED)


@pytest.fixture
def study():
    return Study(parse_design(example(FERRY)), fe=False)


def judged(study, formula):
    with study.check("part.ice", "A part") as sheet:
        sheet.given("x", 2, "", "A number")
        sheet.judge(formula, ONE)
    return study.checks["part.ice"]


@pytest.mark.parametrize(
    "again", [lambda study: judged(study, "x"), lambda study: study.not_applicable("part.ice", "A part", "")]
)
def test_a_second_check_of_the_same_id_is_refused(study, again):
    judged(study, "1 / x")
    with pytest.raises(ProgrammingError, match=r"part\.ice"):
        again(study)
    assert study.checks["part.ice"].status == "fail"


def test_a_second_value_of_the_same_id_is_refused(study):
    steps.run(study, steps.LOADS)
    with pytest.raises(ProgrammingError, match=r"load\.cycles"), study.value("load.cycles"):
        pass


@pytest.mark.parametrize("fail", [lambda s: s.judge("0.5", ONE), lambda s: s.settle("fail", "Forbidden.")])
@pytest.mark.parametrize(
    "undo",
    [
        lambda sheet: sheet.judge("2", ONE),
        lambda sheet: sheet.settle("pass", ""),
        lambda sheet: sheet.settle("not_applicable", ""),
        lambda sheet: sheet.settle("incomplete", ""),
    ],
)
def test_a_failure_cannot_be_undone(study, fail, undo):
    with pytest.raises(ProgrammingError), study.check("part.ice", "A part") as sheet:
        fail(sheet)
        undo(sheet)


def test_a_mistyped_value_id_is_refused(study):
    with pytest.raises(ProgrammingError, match="cycle"), study.value("part.load") as sheet:
        sheet.use("load.cycle")


def test_a_doubt_leaves_a_failure_standing(study):
    judged(study, "1 / x")
    study.withhold("part.ice", "A doubt.")
    assert study.checks["part.ice"].status == "fail"


MISTYPED = [
    *("2 (x + 1)", "x (x + 1)", "2x", "(x + 1", "x * * 2", "1,5 * x", "x // 2", "x == 2", "x²  + ", ""),
    *("sqr(x)", "sqrt * x", "sqrt(x, 2)", "min(x)", "max()", "π(x)"),
]


@pytest.mark.parametrize("formula", [*MISTYPED, "y * x"])
def test_a_mistyped_formula_is_not_blamed_on_the_inputs(study, formula):
    with pytest.raises(ProgrammingError):
        judged(study, formula)


@pytest.mark.parametrize("formula", MISTYPED)
def test_a_mistyped_formula_is_found_while_an_input_is_missing(study, formula):
    with pytest.raises(ProgrammingError), study.value("part.load") as sheet:
        sheet.read(x="blade.root.stress_ratio")
        sheet.let(f"F = {formula}", "kN", "A force")


@pytest.mark.parametrize("formula", ["1 / (x - 2)", "sqrt(-x)", "(-x)^0.5", "max(1, (-x)^0.5)", "ln(x - 2)"])
def test_a_sound_formula_without_a_value_is_incomplete(study, formula):
    check = judged(study, formula)
    assert check.status == "incomplete"
    assert "no value for these inputs" in check.notes[0]


@pytest.mark.parametrize("forgotten", ["driveline", "sources", "factors", "classes", "fatigue_exemption"])
def test_an_edition_cannot_keep_the_clauses_of_another(forgotten):
    kept = getattr(EDITIONS["fsicr-2021"], forgotten)
    with pytest.raises(ProgrammingError, match=forgotten):
        replace(EDITIONS["fsicr-2017"], **{forgotten: kept})


def test_whatever_an_edition_inherits_is_unverified(monkeypatch):
    def result():
        return assessed(THRUSTER, {"rules": "fsicr-2017"})

    nearest, before = EDITIONS["fsicr-2021"], result()
    monkeypatch.setitem(EDITIONS, "fsicr-2017", inherit(nearest, id="fsicr-2017", title="Says nothing new"))
    after = result()
    assert {"shaft_line", "thruster", "fitting"} <= {check.part for check in after.checks if check.quantity}
    text = json.dumps(after.to_dict())
    assert '"provenance": "regulation"' not in text
    assert '"clause": "' not in text
    assert set(after.unverified) > set(before.unverified)


def test_a_paper_on_one_edition_says_nothing_of_the_next():
    following = inherit(EDITIONS["fsicr-2017"], id="next", title="The next")
    assert EDITIONS["fsicr-2017"].factors.blade.source.provenance == "paper"
    assert following.factors.blade.source.provenance == "unverified"


class WriteOnly(dict):
    def _refuse(self, *_):
        raise AssertionError("Plot data was read")

    __getitem__ = __contains__ = get = _refuse


def test_no_status_and_no_advice_rests_on_plot_data(monkeypatch):
    monkeypatch.setattr(Study, "details", property(lambda _: WriteOnly(), lambda *_: None), raising=False)
    design = parse_design(example(POLAR_CP, {"rules": "ur-i3-2007"})).under(None, "PC1")
    assert assess(example(FERRY), ice_class="IA Super").check("blade.static").quantity
    assert "blade.edges" in {remedy.check.id for remedy in required_dimensions(design, fe=False).remedies}


@pytest.mark.parametrize("name", [GEARED, THRUSTER])
def test_each_check_states_the_kind_that_its_id_promises(name):
    promised = {"ice": "ice", "failure": "failure", "fatigue": "fatigue"}
    promised |= dict.fromkeys(("charpy", "elongation"), "material")
    checks = [(check, check.id.rpartition(".")[2]) for check in assessed(name).checks]
    assert [check.id for check, last in checks if check.kind != promised.get(last, check.kind)] == []


def test_a_new_check_needs_only_its_function_and_a_place_in_a_list(monkeypatch):
    def add_collar(study):
        thickness = "bearing.collar_thickness_mm"
        with study.check("collar.shear", "Collar", kind="failure", dimension=thickness) as sheet:
            sheet.read(t=thickness)
            sheet.judge("t / 230", ONE)

    monkeypatch.setattr(steps, "HUB", (*steps.HUB, add_collar))
    monkeypatch.setattr(steps, "CHECKS", (*steps.CHECKS, add_collar))
    design = parse_design(example(FERRY))
    (remedy,) = required_dimensions(design, fe=False).remedies
    assert (remedy.key, remedy.required) == ("bearing.collar_thickness_mm", 230)
    pyramid = steps.run(Study(design, fe=False), (*steps.CHECKS, *steps.OVERVIEW)).details["pyramid"]
    assert pyramid["parts"][-1]["title"] == "Collar"
