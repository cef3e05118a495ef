from unittest.mock import Mock, patch

import pytest

from calcs import assess, parse_design
from calcs.advice import class_matrix
from calcs.assessment.declared_stresses import carried_over
from calcs.checks.blade import stresses
from calcs.shaft_line import time_sweep
from tests.calcs.shaft_line.designs import GEARED, SMOOTH
from tests.support import example

NO_STRESSES = {"blade.declared_stresses": None}


def rows_of(matrix):
    return {(family.rules, row.ice_class): row for family in matrix.families for row in family.classes}


def test_every_class_is_what_its_own_assessment_gives_from_one_analysis():
    design = parse_design(example("open-cp-pc4", NO_STRESSES))
    with patch.object(stresses, "analyse", wraps=stresses.analyse) as analyse:
        matrix = class_matrix(design)
    assert analyse.call_count == 1
    rows, cache = rows_of(matrix), {}
    assert len(rows) == 11
    for (rules, ice_class), row in rows.items():
        alone = assess(design, rules=rules, ice_class=ice_class, cache=cache)
        assert (row.outcome.verdict, row.outcome.governing.id) == (alone.verdict, alone.governing.id)
        assert row.outcome.governing.safety_factor == pytest.approx(alone.governing.safety_factor)
    assert [key for key, row in rows.items() if row.own] == [("ur-i3-2023", "PC4")]
    for family in matrix.families:
        assert family.highest == next(
            row.ice_class for row in family.classes if row.outcome.verdict == "pass"
        )


def test_a_shaft_lines_classes_share_their_passes_and_keep_their_own_results():
    design = parse_design(example(GEARED, SMOOTH | {"fitting.pins.diameter_mm": 60}))
    progress = Mock()
    with patch.object(time_sweep, "simulate", wraps=time_sweep.simulate) as simulate:
        rows = rows_of(class_matrix(design, fe=False, progress=progress))
    assert simulate.call_count <= 1 + time_sweep.REFINEMENTS
    done = [call.args[0] / call.args[1] for call in progress.call_args_list]
    assert done == sorted(set(done)) and done[-1] < 1
    for key in (("fsicr-2021", "IA Super"), ("ur-i3-2023", "PC5")):
        row, alone = rows[key].outcome, assess(carried_over(design, design.under(*key)), fe=False)
        assert (row.verdict, row.governing.id) == (alone.verdict, alone.governing.id)
        assert row.governing.safety_factor == pytest.approx(alone.governing.safety_factor, rel=1e-9)
    assert row.governing.id.startswith("shaft_line.")


def test_declared_stresses_rise_with_the_class():
    design = parse_design(example("open-cp-pc4", {"blade.declared_stresses.static_mpa.1": 340}))
    rows = rows_of(class_matrix(design, fe=False))
    own, heavier = rows["ur-i3-2023", "PC4"], rows["ur-i3-2023", "PC3"]
    assert own.outcome.verdict == "pass"
    static = next(check for check in heavier.outcome.failing if check.id == "blade.static")
    # 0.7 of 13Cr4Ni's tensile strength of 750 MPa.
    assert static.safety_factor == pytest.approx(
        525 / 340 * own.backward_force_kn / heavier.backward_force_kn
    )


def test_missing_data_meets_no_class():
    matrix = class_matrix(parse_design(example("open-cp-pc4", {"pins": None})), fe=False)
    assert [family.highest for family in matrix.families] == [None, None]
    assert "pins.count" in rows_of(matrix)["ur-i3-2023", "PC7"].outcome.missing


def test_a_pass_by_the_2017_exemption_carries_its_warning():
    rows = rows_of(class_matrix(parse_design(example("ferry-cp-ia-2017")), fe=False))
    assert "2017 coefficients" in rows["fsicr-2017", "IA"].outcome.warnings[0]


def test_stresses_of_a_lighter_class_cannot_pass_a_heavier_one():
    design = parse_design(example("open-cp-pc4", {"blade.declared_stresses.static_mpa.1": 340}))
    result = assess(design, ice_class="PC3", fe=False)
    assert result.check("blade.static").status == "incomplete"
    assert "stresses-of-another-class" in [warning.code for warning in result.warnings]
    assert assess(carried_over(design, design.under(ice_class="PC3")), fe=False).verdict == "fail"


def test_another_edition_with_the_same_forces_raises_no_doubt():
    result = assess(example("ferry-cp-ia-2017"), rules="fsicr-2021", fe=False)
    assert "stresses-of-another-class" not in [warning.code for warning in result.warnings]


def test_a_contradiction_withholds_each_class_that_it_decides():
    design = parse_design(example("ducted-cp-ia-super", {"blade.sections.1.thickness_mm": 115}))
    verdicts = {key: row.outcome.verdict for key, row in rows_of(class_matrix(design, fe=False)).items()}
    assert {"incomplete", "pass"} <= set(verdicts.values())
    for (rules, ice_class), verdict in verdicts.items():
        assert assess(carried_over(design, design.under(rules, ice_class)), fe=False).verdict == verdict
