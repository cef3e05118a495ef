"""The job that assesses a scratch copy."""

import pickle
from collections.abc import Hashable
from typing import Any

import calcs
from approval import jobs
from approval.models import Run, ScratchCopy, ScratchSolution
from approval.workflow.compared_model import model_of
from approval.workflow.comparison import compare_results
from approval.workflow.material_use import accepted_materials
from approval.workflow.scratch import queue_run
from calcs.design import parse_stored
from calcs.result.stored import StoredResult
from calcs.version import VERSION


class _Solutions(dict[Hashable, Any]):
    """An assessment's cache that knows what was used, so that it need not grow with every change."""

    def __init__(self, copy: ScratchCopy) -> None:
        stored = ScratchSolution.objects.filter(copy=copy, engine_version=VERSION).first()
        try:
            super().__init__(pickle.loads(stored.pickled) if stored else {})  # Only `run` writes it.
        except Exception:  # Such as from another version of NumPy. It is solved again.
            super().__init__()
        self.known = set(self)
        self.used: dict[Hashable, Any] = {}

    def __getitem__(self, key: Hashable) -> Any:
        self.used[key] = super().__getitem__(key)
        return self.used[key]


def run(work: jobs.Work) -> None:
    row = ScratchCopy.objects.filter(pk=work.job.subject_id)
    if (copy := row.select_related("revision").first()) is None:
        return
    design, original = parse_stored(copy.data), parse_stored(copy.revision.data)
    accepted = [key for key in accepted_materials(copy.revision) if _same(design, original, key)]
    solutions = _Solutions(copy)
    result = calcs.assess(
        design, cache=solutions, accepted_materials=accepted, model=model_of(copy.revision)
    ).to_dict()
    outcome = _outcome(Run.objects.filter(revision=copy.revision).first(), result)
    # Somebody waits for this, and not for the solutions.
    with work.step():
        row.filter(version=copy.version).update(outcome=outcome)
    pickled = solutions.used.keys() - solutions.known and pickle.dumps(
        solutions.used, pickle.HIGHEST_PROTOCOL
    )
    with work.finish():
        if (copy := row.select_for_update().first()) is None:
            return
        if pickled:
            ScratchSolution(copy=copy, engine_version=VERSION, pickled=pickled).save()
        if not copy.outcome:
            queue_run(copy)


def _same(design: calcs.Design, original: calcs.Design, key: str) -> bool:
    try:
        return bool(design.get(key) == original.get(key))
    except IndexError:  # Its row is gone.
        return False


def _outcome(old: Run | None, result: StoredResult) -> dict[str, Any]:
    """Not in the shape of a result, so that no tool can take it for one."""
    return {
        "would_be": result["verdict"],
        "governing": result["governing"],
        "warnings": result["warnings"],
        "missing": list(dict.fromkeys(key for check in result["checks"] for key in check["missing"])),
        **compare_results(old.result if old else None, result),
    }
