"""The Icebreaker notation: UR I3 5.3.1, 5.3.4 and 5.3.9."""

import pytest
from pytest import approx

from calcs import assess
from calcs.advice import class_matrix
from calcs.assessment import steps
from calcs.design import parse_design
from tests.calcs.designs import DUCTED, POLAR_CP, POLAR_FP, assessed, codes
from tests.support import case, example

KEY = "installation.icebreaker"
SPEED, AREA = (example(POLAR_CP)["propeller"][key] for key in ("speed_rpm", "expanded_area_ratio"))
RAISED = {"backward_force": 1.1, "backward_thrust": 1.1, "cycles": 3, "forward_force": 1, "ice_torque": 1}


@pytest.mark.parametrize(
    "name, rules, provenance, clause",
    [
        (POLAR_CP, "ur-i3-2023", "regulation", "5.3.1"),
        (DUCTED, "ur-i3-2023", "regulation", "5.3.4"),
        (POLAR_CP, "ur-i3-2007", "unverified", None),
    ],
)
def test_the_notation_raises_the_backward_force_and_the_cycles(name, rules, provenance, clause):
    plain, raised = (assessed(name, {"rules": rules, "ice_class": "PC6", KEY: has}) for has in (False, True))
    for load, factor in RAISED.items():
        assert raised.values[f"load.{load}"].value == approx(factor * plain.values[f"load.{load}"].value)
    force = raised.values["load.backward_force"]
    assert (force.quantity.source.provenance, force.quantity.source.clause) == (provenance, clause)
    curves = raised.details["force_curves"]
    own = curves["diameter_m"].index(example(name)["propeller"]["diameter_m"])
    assert curves["classes"]["PC6"]["backward_kn"][own] == approx(force.value)
    assert (plain.notation, raised.notation) == (
        "without the Icebreaker notation",
        "with the Icebreaker notation",
    )


def test_the_baltic_rules_know_no_such_notation():
    assert assessed(DUCTED, {KEY: True}).to_dict() == assessed(DUCTED).to_dict()


def test_a_root_that_holds_only_without_the_notation():
    force = 1.1 * 23 * 1.1 * (SPEED / 60 * 4.8) ** 0.7 * (AREA / 4) ** 0.3 * 2.5**1.4 * 4.8  # equation 2
    stress = 1.6 * (0.75 * 2.4 - 1.084) * force / (100 * 1.659 * 0.1505**2)  # equation 41
    root = assess(case("icebreaker"), fe=False).check("blade.root")
    assert (root.status, root.safety_factor) == ("fail", approx(525 / stress))
    assert root.safety_factor == approx(1.245, abs=5e-4)

    silent = assess(case("icebreaker", {KEY: None}), fe=False)
    assert silent.check("blade.root").status == "pass"
    assert silent.notation == "assumed to be without the Icebreaker notation"
    [warning] = [each for each in silent.warnings if each.code == "icebreaker-decides"]
    assert (warning.level, "Blade root, 1.24 against 1.3" in warning.text) == ("serious", True)


@pytest.mark.parametrize("declared, warned", [(380, True), (360, False)])
def test_the_warning_raises_declared_stresses_with_the_force(declared, warned):
    # Equation 42 allows 525 / 1.3 = 403.8 MPa, which is 1.1 times 367 MPa.
    result = assessed(POLAR_CP, {KEY: None, "blade.declared_stresses.static_mpa.1": declared})
    assert (result.verdict, "icebreaker-decides" in codes(result)) == ("pass", warned)


@pytest.mark.parametrize(
    "name, changes",
    [(DUCTED, {}), (POLAR_FP, {}), (POLAR_FP, {KEY: None, "blade.material.charpy_j": 5})],
    ids=["no such notation", "declared", "fails anyway"],
)
def test_the_checks_run_once_where_the_notation_cannot_decide(name, changes, monkeypatch):
    monkeypatch.setattr(steps, "run", lambda *_: pytest.fail("the checks were repeated"))
    assert "icebreaker-decides" not in codes(assessed(name, changes))


def test_the_class_matrix_keeps_the_notation_for_the_polar_classes_alone():
    plain, raised = (
        class_matrix(parse_design(example(POLAR_CP, {KEY: has})), fe=False) for has in (False, True)
    )
    for before, after, factor in zip(plain.families, raised.families, (1.1, 1), strict=True):
        forces = [factor * row.backward_force_kn for row in before.classes]
        assert [row.backward_force_kn for row in after.classes] == approx(forces)
