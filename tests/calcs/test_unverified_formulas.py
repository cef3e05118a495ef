"""A formula's fingerprint follows the formula and its coefficients, and not the design."""

from dataclasses import replace

import pytest

import calcs
from calcs.design import parse_stored
from calcs.editions import EDITIONS
from calcs.result.unverified import formulas_of
from tests.support import example

FERRY = "ferry-cp-ia-2017"


def formulas(changes=None, name=FERRY):
    result = calcs.assess(parse_stored(example(name, changes)), fe=False).to_dict()
    found = formulas_of(result)
    assert list(dict.fromkeys(formula.item for formula in found)) == result["unverified"]
    return set(found)


@pytest.mark.parametrize("name", [FERRY, "open-fp-pc2"])
def test_other_dimensions_leave_every_fingerprint(name):
    propeller = example(name)["propeller"]
    changes = {f"propeller.{key}": propeller[key] * 1.01 for key in ("speed_rpm", "hub_diameter_m")}
    assert formulas(changes, name) == formulas(name=name)


def test_another_edition_shares_none():
    assert not {each.fingerprint for each in formulas()} & {
        each.fingerprint for each in formulas({"rules": "fsicr-2010"})
    }


def test_a_changed_coefficient_changes_its_own_and_those_of_the_formulas_that_hold_it(monkeypatch):
    before, edition = formulas(), EDITIONS["fsicr-2017"]
    ia = edition.classes["IA"]
    changed = replace(ia, impacts=replace(ia.impacts, value=6.1e6))
    monkeypatch.setitem(EDITIONS, edition.id, replace(edition, classes={**edition.classes, "IA": changed}))
    assert {each.item for each in before - formulas()} == {
        "Reference number of impacts of IA",
        "Number of ice loads on a blade",
    }
