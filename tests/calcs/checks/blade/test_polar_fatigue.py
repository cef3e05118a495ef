"""Blade fatigue by UR I3 6.3.3: table 15, the reduction factors, and the stress range of equation 44."""

import math
from types import SimpleNamespace

import numpy as np
import pytest
from pytest import approx

from calcs import assess
from calcs.assessment import steps
from calcs.checks.blade.fatigue_map import fatigue_map
from calcs.design import parse_design
from calcs.study import Study
from tests.calcs.designs import POLAR_CP, assessed, codes, point, step
from tests.support import case, example

PROTECTED = {"installation.galvanic_protection": True}


def strength(changes):
    """σ_exp, from the strength that the check used."""
    check = assessed(POLAR_CP, changes).check("blade.fatigue")
    return step(check, "σ_fl") / (step(check, "γ_ε") * 0.75 * 0.75)


def test_a_bronze_blade_passes_on_the_strength_of_table_15():
    result = assess(case("table-15"), fe=False)
    forces = sum(result.values[f"load.{way}_force"].value for way in ("backward", "forward"))
    amplitude = 0.5 * 1.6 * (0.75 * 1.5 - 0.603) * forces / (100 * 0.744 * 0.13**2)  # equations 41 and 44
    limit = 0.85 * (1 - 0.1 * math.log(0.13 / 0.025)) * 0.75 * 0.75 * 120  # equations 50 and 51
    cycles = 2 * (0.8 - 0.4 * 0.4) * 6e6 * 209 / 60  # equation 17
    ratio = 0.000534 * amplitude**0.0533 * limit**-0.0459 * math.log10(cycles) ** 2.584  # equation 47
    factor = result.check("blade.fatigue").safety_factor
    assert (result.check("blade.fatigue").status, factor) == ("pass", approx(limit / (ratio * amplitude)))
    assert factor == approx(2.32, abs=0.005)


@pytest.mark.parametrize(
    "grade, more, expected",
    [
        ("CU1", {}, 84),
        ("CU2", {}, 84),
        ("CU3", PROTECTED, 120),
        ("CU4", {}, 113),
        ("12Cr1Ni", PROTECTED, 144),
        ("12Cr1Ni", {}, 114),
        ("13Cr4Ni", {}, 156),
        ("16Cr5Ni", {}, 168),
        ("19Cr10Ni", {}, 132),
        ("CU3", {"blade.material.fatigue_1e8_mpa": 90}, 90),
        ("CU3", {"blade.material.fatigue_1e7_mpa": 130}, 120),
        ("CU3", {"blade.material.fatigue_1e7_mpa": 100}, 100 * 0.1 ** (1 / 4.5)),
        ("CU3", {"blade.material.fatigue_1e7_mpa": 250}, 250 * 0.1 ** (1 / 4.5)),
    ],
)
def test_the_fatigue_strength_by_grade(grade, more, expected):
    assert strength({"blade.material.grade": grade} | more) == approx(expected)


def test_the_table_belongs_to_its_own_edition():
    check = assess(case("table-15"), fe=False, rules="fsicr-2021", ice_class="IA").check("blade.fatigue")
    assert step(check, "σ_exp") == approx(120 * 0.1 ** (1 / 4.5))


@pytest.mark.parametrize(
    "changes, doubted",
    [
        ({"blade.material.fatigue_1e8_mpa": 156}, False),
        ({"blade.material.fatigue_1e8_mpa": 160}, True),
        ({"blade.material.grade": "12Cr1Ni", "blade.material.fatigue_1e8_mpa": 118}, True),
        ({"blade.material.grade": "12Cr1Ni"} | PROTECTED, True),
        (PROTECTED, False),
        # At the root, 175 mm thick, the default is 0.85 (1 − 0.05 ln 7) = 0.767.
        ({"blade.fatigue_factors.gamma_e": 0.76}, False),
        ({"blade.fatigue_factors.gamma_e": 0.78}, True),
        ({"blade.fatigue_factors.gamma_m": 0.75}, False),
        # Equation 52 gives 1 − (1.4 · 150/750)^0.75 = 0.615.
        ({"blade.fatigue_factors.gamma_m": 0.75} | point(100, -100, thickness_mm=99, mean_mpa=150), True),
    ],
    ids=str,
)
def test_declared_values_are_held_against_this_editions_defaults(changes, doubted):
    assert ("favourable-values" in codes(assessed(POLAR_CP, changes))) == doubted


@pytest.mark.parametrize(
    "rules, ice_class, amplitude",
    [("ur-i3-2023", "PC7", (100 + 60) / 2), ("fsicr-2021", "IA", (100 + 20) / 2)],
)
def test_peak_stresses_of_one_sign_add_up_under_equation_44(rules, ice_class, amplitude):
    design = parse_design(example(POLAR_CP)).under(rules, ice_class)
    study = steps.run(Study(design), steps.LOADS)
    one_point = SimpleNamespace(
        cases=[1, 3],
        principals=np.reshape([[60.0, -20.0], [100.0, 10.0]], (2, 2, 1, 1, 1)),
        section_thickness=np.array([50.0]),
        mesh=SimpleNamespace(worst=lambda values: (0, 0, 0)),
    )
    _, [spot] = fatigue_map(study, one_point, {1: 1, 3: 1}, None)
    assert spot.amplitude == amplitude
