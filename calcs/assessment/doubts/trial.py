"""The checks, made again with other values in place of the doubted ones."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from calcs.assessment import steps
from calcs.assessment.doubts.doubt import Doubt
from calcs.errors import InputError
from calcs.result import Check
from calcs.study import Study


@dataclass(frozen=True)
class Trial:
    """`lost` are the checks that the design meets only as declared, as they come out in the trial.

    `relieves` says that some check comes out better. `possible` is false if no such design can exist.
    `study` is the trial itself, if one was made.
    """

    lost: Sequence[Check] = ()
    relieves: bool = False
    possible: bool = True
    study: Study | None = None


def try_instead(study: Study, doubts: Iterable[Doubt]) -> Trial:
    if not (changes := {key: value for doubt in doubts for key, value in doubt.changes.items()}):
        return Trial()
    try:
        design = study.design.changed(changes)
    except InputError:
        return Trial(possible=False)
    lost, relieves = [], False
    tried = steps.run(study.of_another(design), steps.CHECKS)
    for check in tried.checks.values():
        declared = study.checks.get(check.id)
        if not check.met and (declared is None or declared.met):
            lost.append(check)
        if declared and declared.safety_factor and check.safety_factor:
            relieves |= check.safety_factor > declared.safety_factor * (1 + 1e-9)
    study.doubted.append((design, [check for check in lost if check.status == "fail"]))
    return Trial(lost, relieves, study=tried)


def listed(checks: Iterable[Check]) -> str:
    return "; ".join(
        check.title
        if check.safety_factor is None
        else f"{check.title}, {check.safety_factor:.2f} against {check.required:g}"
        for check in checks
    )


def outcome(lost: Sequence[Check]) -> str:
    """Completes a sentence that begins "With that value,"."""
    if failing := [check for check in lost if check.status == "fail"]:
        return f"these checks would fail: {listed(failing)}"
    return f"these checks would be incomplete: {'; '.join(check.title for check in lost)}"
