"""Declared values that a verdict should not rest on unnoticed. The checks run again without them."""

from collections.abc import Mapping
from typing import Any

from calcs.assessment import steps
from calcs.assessment.doubts.contradictions import contradictions
from calcs.assessment.doubts.leniencies import leniencies
from calcs.errors import InputError
from calcs.result import Check
from calcs.study import Study


def doubt_declared_values(study: Study) -> None:
    """For a study whose checks are done."""
    _withhold_contradicted_passes(study)
    _warn_of_leniency(study)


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
