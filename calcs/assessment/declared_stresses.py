"""Declared blade stresses belong to one set of loads. What becomes of them under another."""

from collections.abc import Hashable, Mapping
from typing import Any

from calcs.assessment.steps import run
from calcs.checks.blade.stresses import was_analysed
from calcs.design import Design
from calcs.loads.blade_forces import add_blade_forces
from calcs.loads.cases import CASES, add_load_cases
from calcs.loads.conditions import settle_ice_class
from calcs.loads.particulars import add_blade_particulars
from calcs.study import Study
from calcs.working.formula import evaluate

# Forces that differ by less count as the same.
SAME = 1e-3
BACKWARD, FORWARD, REVERSING = 1, 3, 5
# In the notes of a design whose blade was thickened on advice. Stored designs hold these very words.
ESTIMATED = "The declared blade stresses are estimates, scaled by Iceprop. They must be calculated again."


def case_forces(study: Study) -> dict[int, float]:
    """The force of each load case. Empty where the design lacks what the forces need."""
    return {
        int(value_id.removeprefix("load.case_")): value.value
        for value_id, value in study.values.items()
        if value_id.startswith("load.case_")
    }


def forces_on(design: Design, cache: dict[Hashable, Any] | None = None) -> dict[int, float]:
    steps = (settle_ice_class, add_blade_particulars, add_blade_forces, add_load_cases)
    return case_forces(run(Study(design, cache=cache), steps))


def force_ratios(declared_for: Mapping[int, float], now: Mapping[int, float]) -> dict[int, float]:
    if declared_for and REVERSING not in declared_for:
        # A file may declare a stress for this case although its own edition does not ask for it.
        forces = {"F_b": declared_for[BACKWARD], "F_f": declared_for[FORWARD]}
        declared_for = {**declared_for, REVERSING: float(evaluate(CASES[REVERSING].force, forces))}
    return {case: force / declared_for[case] for case, force in now.items() if case in declared_for}


def scale_stresses(design: Design, ratios: Mapping[int, float]) -> Design:
    """The declared stresses times their load case's ratio, which is exact for a linear analysis."""
    declared = design.blade.declared_stresses
    if declared is None or not ratios:
        return design
    static, points = declared.static_mpa, declared.fatigue_points
    if static:
        known = {case: stress for case in ratios if (stress := static.get(str(case)))}
        static = static.model_copy(update={f"case_{case}": ratios[case] * known[case] for case in known})
    if points:
        points = tuple(
            point.model_copy(
                update={
                    "forward_mpa": ratios[FORWARD] * point.forward_mpa,
                    "backward_mpa": ratios[BACKWARD] * point.backward_mpa,
                }
            )
            for point in points
        )
    declared = declared.model_copy(update={"static_mpa": static, "fatigue_points": points})
    return design.model_copy(
        update={"blade": design.blade.model_copy(update={"declared_stresses": declared})}
    )


def carried_over(original: Design, changed: Design) -> Design:
    """`changed`, the same blade under another class, edition or rating, with its stresses in step."""
    if changed is original:
        return changed
    return scale_stresses(changed, force_ratios(forces_on(original), forces_on(changed)))


def doubt_declared_stresses(study: Study, original: Design) -> None:
    """For a finished study under another class than the file's, whose stresses were left as declared."""
    if original.blade.declared_stresses is None:
        return
    ratios = force_ratios(forces_on(original), case_forces(study))
    if all(abs(ratio - 1) < SAME for ratio in ratios.values()):
        return
    rise = max(ratios.values())
    reason = (
        f"The blade stresses were declared for {original.ice_class} under {original.rules}. They are used "
        f"unchanged, although the blade forces here are up to {rise:.2f} times as great."
    )
    study.warn("stresses-of-another-class", reason)
    if was_analysed(study):
        return
    for check in (study.checks["blade.static"], study.checks["blade.fatigue"]):
        # The fatigue factor falls a little faster than the load rises; the square is on the safe side.
        margin = rise**2 if check.kind == "fatigue" else rise
        if check.status == "pass" and (check.utilisation or 0) * margin > 1:
            study.withhold(check.id, reason)


def doubt_estimated_stresses(study: Study) -> None:
    """Nobody has calculated these stresses, so that only our own finite elements can pass the blade."""
    design = study.design
    if not design.blade.declared_stresses or ESTIMATED not in " ".join((design.notes or "").split()):
        return
    reason = (
        "The design's notes say that its declared blade stresses are estimates. Calculate the stresses "
        "again, and then remove that remark from the notes."
    )
    study.warn("stresses-estimated", reason)
    for check_id in () if was_analysed(study) else ("blade.static", "blade.fatigue"):
        if study.checks[check_id].status == "pass":
            study.withhold(check_id, reason)
