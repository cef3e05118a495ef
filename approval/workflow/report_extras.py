"""What a report shows of a revision beside its result."""

from collections.abc import Mapping
from typing import Any

from django.db.models import F, QuerySet

from approval.models import RecordAnalysis, RecordResult, Revision
from approval.workflow.analysis_kinds import DECISIVE_INPUTS


def extras_of(revision: Revision) -> dict[str, Any]:
    """Plain JSON by subject, which chapters and plots find in `source.extras`.

    The manufacturer sees all of it. It is made at every request for a report or a plot, so it must be cheap.
    """
    return {"load_records": for_report(revision)}


def decisive_inputs_of(revision: Revision) -> dict[str, Any] | None:
    """None until they are found. Another version's list may not fit the stored result, and is left out."""
    fitting = revision.analyses.filter(
        kind=DECISIVE_INPUTS, engine_version=F("revision__run__engine_version")
    )
    return fitting.exclude(finished_at=None).values_list("result", flat=True).first()


def for_report(revision: Revision) -> list[dict[str, Any]]:
    """After a decision, of the results that were made before it."""
    results = RecordResult.objects.filter(analysis__record__revision=revision)
    if decision := revision.decisions.exclude(verified_at=None).first():
        results = results.filter(created_at__lte=decision.verified_at)
    return [record_entry(row.analysis, row.result) for row in newest_results(results)]


def newest_results(results: QuerySet[RecordResult]) -> list[RecordResult]:
    """Of each record, the newest for each column. A manufacturer's analysis never displaces a surveyor's."""
    shown: dict[tuple[int, str], RecordResult] = {}
    for row in (
        results.filter(analysis__record__removed_at=None)
        .select_related("analysis__record", "analysis__requested_by")
        .order_by("analysis__record", "analysis__number")
        .defer("result")
    ):
        earlier = shown.get(key := (row.analysis.record_id, row.column))
        if row.analysis.requested_by.is_surveyor or not (
            earlier and earlier.analysis.requested_by.is_surveyor
        ):
            shown[key] = row
    return list(shown.values())


def record_entry(analysis: RecordAnalysis, result: Mapping[str, Any]) -> dict[str, Any]:
    record = analysis.record
    return {
        "analysis": analysis.pk,
        "number": analysis.number,
        "title": str(record),
        "simulated": record.simulated,
        "filename": record.filename,
        "sha256": record.sha256,
        "requested_by": str(analysis.requested_by),
        "settings": analysis.settings,
        "result": result,
    }
