"""Assessing an approved design again under other terms, and saying what that changes."""

from collections import Counter
from collections.abc import Collection
from typing import Any

import calcs
from approval.reports.wording import Standing
from calcs.assessment.declared_stresses import SAME, carried_over, force_ratios, forces_on
from calcs.cad.measured import Measured
from calcs.design import Design
from calcs.result.stored import NOT_MET, StoredCheck, StoredResult

SAME_FACTOR = 0.005  # A smaller change does not show in a printed safety factor near its limit.


def recheck(
    approved: Design, changed: Design, accepted_materials: Collection[str] = (), model: Measured | None = None
) -> StoredResult:
    """`changed` is the approved design under another class, edition or rating."""
    design = carried_over(approved, changed)
    result = calcs.assess(design, accepted_materials=accepted_materials, model=model).to_dict()
    ratios = force_ratios(forces_on(approved), forces_on(changed))
    if approved.blade.declared_stresses and any(abs(ratio - 1) > SAME for ratio in ratios.values()):
        factors = ", ".join(f"{ratio:.3f} in case {case}" for case, ratio in ratios.items())
        text = f"The declared blade stresses were scaled with the blade forces: by {factors}."
        result["warnings"].append({"code": "declared-stresses-scaled", "text": text, "level": "note"})
    return result


def _summary(check: StoredCheck | None) -> Standing:
    if check is None or check["status"] == "not_applicable":
        return {"status": "not_applicable", "safety_factor": None, "required": None}
    return {"status": check["status"], "safety_factor": check["safety_factor"], "required": check["required"]}


def _differs(before: float | None, after: float | None) -> bool:
    if before is None or after is None:
        return before != after
    return abs(after - before) > SAME_FACTOR * abs(before)


def _failing_exemption(check: Standing) -> bool:
    factor, required = check["safety_factor"], check["required"]
    return check["status"] == "exempt" and factor is not None and required is not None and factor < required


def is_worse(before: Standing, after: Standing) -> bool:
    """Not met now, and either met before or further from it than a surveyor accepted.

    An exempt check counts as not met if its calculation fails.
    """
    if _failing_exemption(after):
        if before["status"] != "fail" and not _failing_exemption(before):
            return True
    elif after["status"] not in NOT_MET:
        return False
    elif before["status"] != after["status"]:
        return True
    if after["safety_factor"] is None or before["safety_factor"] is None:
        return after["safety_factor"] is None and before["safety_factor"] is not None
    if after["required"] is None or before["required"] is None:
        return True  # Nothing shows that it is no worse.
    return after["safety_factor"] * before["required"] < before["safety_factor"] * after["required"] * (
        1 - 1e-6
    )


def unquantified(check: StoredCheck) -> bool:
    """An incomplete check's factor, if it has one, leaves out what is missing."""
    return check["status"] == "incomplete" or (check["status"] == "fail" and check["safety_factor"] is None)


def new_serious_warnings(approved: StoredResult, rechecked: StoredResult) -> list[str]:
    """Told apart by code and number, since a text holds figures and may be reworded."""
    old, new = (
        [w for w in result["warnings"] if w["level"] == "serious"] for result in (approved, rechecked)
    )
    more = Counter(w["code"] for w in new) - Counter(w["code"] for w in old)
    return [w["text"] for w in new if w["code"] in more]


def changed_checks(approved: StoredResult, rechecked: StoredResult) -> list[dict[str, Any]]:
    """Each check whose status or factors differ: those made worse first, then other changes of status."""
    old, new = ({check["id"]: check for check in result["checks"]} for result in (approved, rechecked))
    changes: list[dict[str, Any]] = []
    for check_id, check in (old | new).items():
        before, after = _summary(old.get(check_id)), _summary(new.get(check_id))
        worse = is_worse(before, after)
        factors = any(_differs(before[key], after[key]) for key in ("safety_factor", "required"))
        if worse or factors or before["status"] != after["status"]:
            head = {"id": check_id, "title": check["title"], "new": check_id not in old}
            changes.append(head | {"before": before, "after": after, "worse": worse})
    return sorted(changes, key=lambda c: (not c["worse"], c["before"]["status"] == c["after"]["status"]))
