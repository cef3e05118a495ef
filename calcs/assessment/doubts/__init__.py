"""Declared values that a verdict should not rest on unnoticed. The checks run again without them."""

from collections.abc import Mapping
from typing import Any

from calcs.assessment import steps
from calcs.assessment.declared_stresses import carried_over
from calcs.assessment.doubts.contradictions import contradictions
from calcs.assessment.doubts.leniencies import leniencies
from calcs.errors import InputError
from calcs.loads import icebreaker
from calcs.result import Check
from calcs.study import Study

_PLACES = "shaft_line.bearing_places"
# The least favourable bearings: a long overhang, in shaft diameters, and no second bearing within reach.
_LONG_OVERHANG, _FAR_AWAY_MM = 3, 200_000


def doubt_declared_values(study: Study) -> None:
    """For a study whose checks are done."""
    _withhold_contradicted_passes(study)
    _warn_of_leniency(study)
    _warn_if_the_notation_decides(study)
    _warn_if_the_bearings_decide(study)


def _failing_with(study: Study, changes: Mapping[str, Any]) -> list[Check]:
    """The checks that the design meets, as they fail with these changes."""
    try:
        design = study.design.changed(changes)
    except InputError:
        return []
    met = {check.id for check in study.checks.values() if check.met}
    checks = steps.run(study.of_another(design), steps.CHECKS).checks.values()
    return [check for check in checks if check.status == "fail" and check.id in met]


def _listed(checks: list[Check]) -> str:
    return "; ".join(
        check.title
        if check.safety_factor is None
        else f"{check.title}, {check.safety_factor:.2f} against {check.required:g}"
        for check in checks
    )


def _withhold_contradicted_passes(study: Study) -> None:
    for doubt in list(contradictions(study)):
        if not (failing := _failing_with(study, doubt.changes)):
            continue
        reason = f"{doubt.text} With that value, these checks would fail: {_listed(failing)}."
        study.warn("contradiction-decides", reason, "serious")
        for check in failing:
            study.withhold(check.id, reason)


def _warn_of_leniency(study: Study) -> None:
    """The rules let actual values replace their defaults, so these never change a status."""
    if not (doubts := list(leniencies(study))):
        return
    listed = "; ".join(doubt.text for doubt in doubts)
    text = f"These declared values are better than usual, and need evidence: {listed}."
    changes = {key: value for doubt in doubts for key, value in doubt.changes.items()}
    if failing := _failing_with(study, changes):
        text += f" With the usual values these checks would fail: {_listed(failing)}."
    study.warn("favourable-values", text, "serious" if failing else "warning")


def _warn_if_the_bearings_decide(study: Study) -> None:
    line = study.design.shaft_line
    if not line or line.bearing_places:
        return
    diameter = next(shaft.diameter_mm for shaft in line.shafts if line.masses[0].name in shaft.between)
    places = {"aft_mm": max(100, _LONG_OVERHANG * (diameter or 0)), "second_mm": _FAR_AWAY_MM}
    if failing := _failing_with(study, {_PLACES: places}):
        study.warn(
            "bearing-places-assumed",
            f"The places of the bearings are assumed, since {_PLACES} is not given. With the least "
            f"favourable places, these checks would fail: {_listed(failing)}.",
            "serious",
        )


def _warn_if_the_notation_decides(study: Study) -> None:
    """The notation only raises loads, so it cannot change a verdict that is a failure already."""
    design, verdict = study.design, study.assessment().verdict
    if not icebreaker.is_assumed_absent(design) or verdict == "fail":
        return
    as_icebreaker = carried_over(design, design.changed({icebreaker.KEY: True}))
    checks = steps.run(study.of_another(as_icebreaker), steps.CHECKS).checks.values()
    if failing := [check for check in checks if check.status == "fail"]:
        outcome = f"these checks would fail: {_listed(failing)}"
    elif verdict == "pass" and (unknown := [check.title for check in checks if check.status == "incomplete"]):
        outcome = f"these checks would be incomplete: {'; '.join(unknown)}"
    else:
        return
    text = f"The ship is assumed not to have the Icebreaker notation, since {icebreaker.KEY} is not given."
    study.warn("icebreaker-decides", f"{text} With the notation, {outcome}.", "serious")
