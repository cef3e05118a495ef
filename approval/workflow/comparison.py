"""Two revisions side by side: what changed in them, and what that did to each load and check."""

import math
from collections.abc import Iterator
from typing import Any

from approval.models import Revision
from approval.workflow.compared_documents import document_changes, undrawn_changes
from approval.workflow.compared_sections import section_changes
from approval.workflow.inputs import differing_inputs, title_of
from calcs.result.stored import StoredCheck, StoredResult, StoredValue


def _differ(before: float | None, after: float | None) -> bool:
    if before is None or after is None:
        return before != after
    return not math.isclose(before, after, rel_tol=1e-9)


def _percent(before: float | None, after: float | None) -> float | None:
    return 100 * (after - before) / abs(before) if before and after is not None else None


def changed_inputs(before: dict[str, Any], after: dict[str, Any]) -> list[dict[str, Any]]:
    return [
        {
            "key": entry.key,
            "title": title_of(entry.key),
            "label": entry.label,
            "unit": entry.unit,
            "before": old,
            "after": new,
        }
        for entry, old, new in differing_inputs(before, after)
    ]


def _values(old: dict[str, StoredValue], new: dict[str, StoredValue]) -> Iterator[dict[str, Any]]:
    for value_id, value in (old | new).items():
        before, after = (side[value_id]["value"] if value_id in side else None for side in (old, new))
        if _differ(before, after):
            head = {"id": value_id, "title": value["title"], "unit": value["unit"]}
            yield head | {"before": before, "after": after, "change_percent": _percent(before, after)}


def _checks(old: list[StoredCheck], new: list[StoredCheck]) -> Iterator[dict[str, Any]]:
    sides: list[dict[str, dict[str, Any]]] = [
        {check["id"]: {key: check[key] for key in ("status", "safety_factor", "required")} for check in side}
        for side in (old, new)
    ]
    for check_id, title in {check["id"]: check["title"] for check in new + old}.items():
        before, after = (side.get(check_id, {}) for side in sides)
        changed = before.get("status") != after.get("status") or any(
            _differ(before.get(key), after.get(key)) for key in ("safety_factor", "required")
        )
        yield {
            "id": check_id,
            "title": title,
            "before": before or None,
            "after": after or None,
            "changed": changed,
            "change_percent": _percent(before.get("safety_factor"), after.get("safety_factor")),
        }


def compare_results(old: StoredResult | None, new: StoredResult) -> dict[str, Any]:
    return {
        "same_engine": old is None or old["engine_version"] == new["engine_version"],
        "values": list(_values(old["values"], new["values"])) if old else [],
        "checks": list(_checks(old["checks"] if old else [], new["checks"])),
    }


def compare(before: Revision, after: Revision) -> dict[str, Any]:
    """From the stored results. Until both have one, the values and checks are not compared."""
    comparison: dict[str, Any] = {
        "before": before.number,
        "after": after.number,
        "inputs": changed_inputs(before.data, after.data),
        "sections": section_changes(before.data, after.data),
        "documents": document_changes(before, after),
        "not_redrawn": undrawn_changes(before, after),
        "assessed": bool(before.verdict and after.verdict),
        "same_engine": True,
        "values": [],
        "checks": [],
    }
    if comparison["assessed"]:
        old, new = before.run.result, after.run.result
        comparison |= compare_results(old, new)
    return comparison
