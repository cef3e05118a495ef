"""The propeller lies under water: UR I3 2.2.4, and 2.2 of the Finnish-Swedish rules."""

import pytest
from pytest import approx

from calcs import assess
from calcs.advice import required_dimensions
from calcs.design import parse_design
from tests.calcs.designs import POLAR_CP, assessed, step
from tests.support import case


def test_a_propeller_that_breaks_the_surface_fails():
    result = assess(case("not-submerged"), fe=False)
    assert (result.verdict, result.governing.id) == ("fail", "propeller.submersion")
    assert (step(result.governing, "h_top"), result.governing.source.clause) == (approx(2 - 2.4), "2.2.4")


def test_the_advice_gives_the_least_depth():
    advice = required_dimensions(parse_design(case("not-submerged")), fe=False)
    assert advice.changes == {"installation.shaft_depth_m": 2.4}


@pytest.mark.parametrize(
    "rules, depth, in_ballast, status",
    [
        ("ur-i3-2023", 2.4, 2.0, "pass"),
        ("ur-i3-2023", 2.39, 5, "fail"),
        ("ur-i3-2023", None, 2.0, "not_applicable"),
        ("ur-i3-2007", 2.39, 5, "fail"),
        ("fsicr-2021", 2.4, 2.4, "pass"),
        ("fsicr-2021", 2.4, None, "pass"),
        ("fsicr-2021", 5, 2.39, "fail"),
        ("fsicr-2021", None, 2.39, "fail"),
        ("fsicr-2021", None, 5, "not_applicable"),
        ("fsicr-2010", 3, 2.39, "pass"),
    ],
)
def test_the_waterlines_that_count(rules, depth, in_ballast, status):
    changes = {"installation.shaft_depth_m": depth, "installation.ballast_shaft_depth_m": in_ballast}
    changes |= {"rules": rules, "ice_class": "IA" if rules.startswith("fsicr") else "PC7"}
    check = assessed(POLAR_CP, changes).check("propeller.submersion")
    assert (check.status, check.described) == (status, status != "not_applicable")
