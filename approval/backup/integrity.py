"""Proof that every stored file, every state and the audit log are as they were written."""

import hashlib
import json
from collections.abc import Iterator

from django.apps import apps
from django.core.files.storage import default_storage
from django.db.models import OuterRef, Subquery

from approval.backup.tables import Table, file_fields
from approval.models import AuditEvent, IssuedPart, IssuedReport, RecordResult, Run
from approval.models.base import StoredFile, sha256_of
from approval.workflow.account_log import verify_rights
from approval.workflow.audit import verify_log
from approval.workflow.logged_states import state_faults


def _file_fault(name: str, sha256: str | None) -> str:
    try:
        with default_storage.open(name) as stored:
            return "does not match its hash" if sha256 and sha256_of(stored) != sha256 else ""
    except FileNotFoundError:
        return "is missing"
    except OSError as error:
        return f"cannot be read ({error.strerror})"


def _file_faults(table: Table, column: str) -> Iterator[str]:
    hashed = ["sha256"] if issubclass(table, StoredFile) and column == "file" else []
    for row in table._base_manager.order_by("pk").values("pk", column, *hashed).iterator():
        name = row[column]
        fault = name and _file_fault(name, row.get("sha256"))
        if fault and table._base_manager.filter(pk=row["pk"], **{column: name}).exists():
            yield f"{table.__name__} {row['pk']}: its file {name} {fault}."


def _result_faults() -> Iterator[str]:
    """A result has no hash beside it; the audit log holds the one taken when it was stored."""
    logged = AuditEvent.objects.filter(revision=OuterRef("revision"), action="assessed").values("data")[:1]
    for run in Run.objects.annotate(logged=Subquery(logged)).order_by("pk").iterator(20):
        sha256 = hashlib.sha256(json.dumps(run.result).encode()).hexdigest()
        if not run.logged or run.logged["result_sha256"] != sha256:
            yield f"Run {run.pk}: its result is not the one that the audit log records."


def _load_record_faults() -> Iterator[str]:
    for row in RecordResult.objects.select_related("analysis__record").order_by("pk").iterator(5):
        events = AuditEvent.objects.filter(
            revision=row.analysis.record.revision_id, action="load_record_analysed"
        )
        logged = {data["analysis"]: data["result_sha256"] for data in events.values_list("data", flat=True)}
        if logged.get(row.analysis_id) != hashlib.sha256(json.dumps(row.result).encode()).hexdigest():
            yield f"RecordResult {row.pk}: its result is not the one that the audit log records."


def _upload_faults() -> Iterator[str]:
    events = AuditEvent.objects.filter(action="uploaded").order_by("pk")
    for revision, sha256, logged in events.values_list("revision", "revision__sha256", "data").iterator():
        if logged["sha256"] != sha256:
            yield f"Revision {revision}: its hash is not the one that the audit log records."


def _issue_faults() -> Iterator[str]:
    """The public page vouches for these hashes."""
    for table, action in ((IssuedReport, "issued"), (IssuedPart, "part_issued")):
        for pk, revision, sha256 in table.objects.values_list(
            "pk", "approval__revision", "sha256"
        ).iterator():
            events = AuditEvent.objects.filter(revision=revision, action=action)
            if sha256 not in {data["sha256"] for data in events.values_list("data", flat=True)}:
                yield f"{table.__name__} {pk}: its hash is not the one that the audit log records."


def find_faults() -> Iterator[str]:
    for table in apps.get_models():
        for column in file_fields(table):
            yield from _file_faults(table, column)
    yield from verify_log()
    yield from state_faults()
    yield from verify_rights()
    yield from _upload_faults()
    yield from _issue_faults()
    yield from _result_faults()
    yield from _load_record_faults()
