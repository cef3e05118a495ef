"""The blade's true failure loads, and what they would do to the parts behind it."""

from dataclasses import dataclass
from typing import Any

from calcs.advice.outcome import Progress, Rating, unwatched
from calcs.assessment import steps
from calcs.assessment.doubts.comparisons.materials import weak_curve
from calcs.assessment.doubts.place_of_force import lost_to_the_greatest_force
from calcs.assessment.overview import add_pyramid
from calcs.blade.geometry import GeometryError
from calcs.blade.plastic.failure import Failure, plastic_blade
from calcs.blade.plastic.summary import surfaces
from calcs.design import Design
from calcs.errors import InputError
from calcs.loads.collapse import beside_formulas
from calcs.loads.plastic_failure import AGREEMENT, failure_of
from calcs.result import Check
from calcs.study import Study

_BEHIND_THE_BLADE = (*steps.LOADS, *steps.HUB, *steps.DRIVELINE)
_MOST_NAMED = 6
_UNDER = "Under the loads of the plastic analysis"


@dataclass(frozen=True)
class Collapse:
    """`findings` is plain JSON, which `to_dict` completes with the bent surfaces."""

    failure: Failure
    findings: dict[str, Any]

    def to_dict(self) -> dict[str, Any]:
        return self.findings | {"surfaces": surfaces(self.failure)}


def collapse(design: Design, *, progress: Progress = unwatched) -> Collapse:
    """Both directions, the greatest spindle torque, and the strength pyramid. Raises `InputError`."""
    plastic_blade(design)
    study = Study(design.changed({"blade.failure_method": "analysis"}))
    study.compares_methods = False
    try:
        failure = failure_of(study, progress)
    except GeometryError as error:
        raise InputError.at("blade.sections", str(error)) from None
    progress(1, 1, "Checking the other parts under these loads")
    add_pyramid(steps.run(study, _BEHIND_THE_BLADE))
    yielding = [
        check
        for check in study.checks.values()
        if check.kind == "failure" and check.safety_factor is not None and check.safety_factor < 1
    ]
    named = {check.subject for check in yielding}
    short = [
        check
        for check in study.checks.values()
        if check.status == "fail" and AGREEMENT in check.assumptions and check.subject not in named
    ]
    greatest, lost = lost_to_the_greatest_force(study)
    warnings = [
        *_named(f"{_UNDER}, these parts would yield before the blade fails", yielding),
        *_named(f"{_UNDER}, these parts would fall short of the rule's requirement", short),
        *_named(f"Under {greatest}, these further parts would fall short of the rule's requirement", lost),
    ]
    if doubt := weak_curve(design):
        warnings.append(f"The plastic analysis may give too low a force, because {doubt.text}.")
    findings = beside_formulas(design, failure) | {
        "pyramid": study.details.get("pyramid"),
        "yielding": [vars(Rating.of(check)) for check in yielding],
        "warnings": warnings,
    }
    return Collapse(failure, findings)


def _named(finding: str, checks: list[Check]) -> list[str]:
    if not checks:
        return []
    weakest = sorted(checks, key=lambda check: check.safety_factor or 0)
    names = [
        check.subject
        + ("" if check.safety_factor is None else f" (safety factor {_down(check.safety_factor)})")
        for check in weakest[:_MOST_NAMED]
    ]
    if len(weakest) > _MOST_NAMED:
        names.append(f"and {len(weakest) - _MOST_NAMED} more")
    return [f"{finding}: {'; '.join(names)}."]


def _down(factor: float) -> str:
    return f"{int(100 * factor) / 100:.2f}"
