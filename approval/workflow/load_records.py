"""Attaching load records to a revision, and analysing them."""

import hashlib
import json
from collections.abc import Mapping
from dataclasses import asdict
from io import BytesIO
from typing import Any

from django.core.files import File
from django.core.files.storage import default_storage
from django.db.models import Prefetch, QuerySet
from django.shortcuts import get_object_or_404
from django.utils import timezone

from approval import access, jobs
from approval.models import LoadRecord, RecordAnalysis, RecordResult, Revision, Role, State, User
from approval.models.base import clean_filename
from approval.models.designs import APPROVED
from approval.workflow import audit
from approval.workflow.anchor_subject import Subject
from approval.workflow.files import staging
from approval.workflow.states import Conflict, locked, require_state
from calcs.design import parse_stored
from calcs.errors import InputError
from calcs.measured.settings import RECORD_LIMITS, RecordSettings, parse_block

# Ice trials follow the ship's delivery, so an approved revision still takes records.
OPEN_STATES = (State.DRAFT, State.SUBMITTED, *APPROVED)
MOST_RECORDS = 20
MOST_ANALYSES = 50
CHECKED_AT_ONCE_BYTES = 256 * 1024


def records_of(revision: Revision) -> QuerySet[LoadRecord]:
    analyses = RecordAnalysis.objects.select_related("job", "outcome", "requested_by").defer(
        "outcome__result"
    )
    found = revision.load_records.filter(removed_at=None).select_related("uploaded_by")
    return found.prefetch_related(Prefetch("analyses", analyses))


def get_record(revision: Revision, record_id: int) -> LoadRecord:
    return get_object_or_404(records_of(revision), pk=record_id)


def get_analysis(record: LoadRecord, number: int) -> RecordAnalysis:
    return get_object_or_404(record.analyses.select_related("job", "outcome", "requested_by"), number=number)


def attach_record(
    user: User,
    revision: Revision,
    upload: "File[Any]",
    settings: Mapping[str, Any],
    title: str = "",
    simulated: bool = False,
) -> LoadRecord:
    require_open(user, revision)
    parsed = parse_block(RecordSettings, settings)
    if not upload.size:
        raise InputError.at("file", f"{upload.name} is empty.")
    RECORD_LIMITS.check_size(upload.size, "file")
    _check_first_rows(revision, upload, clean_filename(upload.name or ""), parsed)
    with staging() as files:
        record = LoadRecord(revision=revision, simulated=simulated, uploaded_by=user)
        files.store(record, upload.name or "", upload)
        record.title = title or record.filename
        with locked(revision):
            require_open(user, revision)
            if records_of(revision).count() >= MOST_RECORDS:
                raise Conflict(f"A revision can have at most {MOST_RECORDS} load records.")
            record.save()
            _start(user, record, parsed, 1)
            _log(user, record, "load_record_added", f"Load record added to revision {revision.number}")
    return record


def analyse_again(user: User, record: LoadRecord, settings: Mapping[str, Any]) -> RecordAnalysis:
    """Earlier analyses stay, so that what a comment spoke of can still be seen."""
    require_open(user, record.revision)
    parsed = parse_block(RecordSettings, settings)
    with default_storage.open(str(record.file)) as file:
        _check_first_rows(record.revision, file, record.filename, parsed)
    with locked(record.revision):
        require_open(user, record.revision)
        record.refresh_from_db(fields=["removed_at"])
        newest = RecordAnalysis.objects.filter(record=record)[0]
        if record.removed_at:
            raise Conflict("This record has been removed.")
        if newest.status in ("queued", "running"):
            raise Conflict("This record is being analysed. Wait until the analysis has finished.")
        if newest.number >= MOST_ANALYSES:
            raise Conflict(f"A record can be analysed at most {MOST_ANALYSES} times.")
        _log(user, record, "load_record_reanalysed", "Load record analysed again", settings=parsed.to_dict())
        return _start(user, record, parsed, newest.number + 1)


def may_remove(user: User, record: LoadRecord) -> bool:
    """Once the society has seen a result, it is evidence and stays."""
    if user.role != record.uploaded_by.role or record.revision.state not in OPEN_STATES:
        return False
    return record.revision.is_draft or not RecordResult.objects.filter(analysis__record=record).exists()


def remove_record(user: User, record: LoadRecord) -> None:
    access.require(user, Role(record.uploaded_by.role))
    with locked(record.revision):
        require_open(user, record.revision)
        if not may_remove(user, record):
            raise Conflict("This record has been analysed for the society, so it stays with the revision.")
        if LoadRecord.objects.filter(pk=record.pk, removed_at=None).update(removed_at=timezone.now()):
            _log(
                user,
                record,
                "load_record_removed",
                f"Load record removed from revision {record.revision.number}",
            )


def analyse(work: jobs.Work) -> None:
    from calcs.measured.analysis import analyse_record

    analysis: RecordAnalysis = work.subject
    record = analysis.record
    try:
        with default_storage.open(str(record.file)) as file:
            result = analyse_record(
                file,
                record.filename,
                parse_stored(record.revision.data),
                parse_block(RecordSettings, analysis.settings),
                lambda share, note: work.progress(int(100 * share), 100, note),
            )
    except InputError as error:
        # The user's to mend, so the job itself has not failed.
        with work.finish():
            analysis.faults = [asdict(fault) for fault in error.faults]
            analysis.save(update_fields=["faults"])
        return
    with work.finish(), locked(record.revision):
        if LoadRecord.objects.exclude(removed_at=None).filter(pk=record.pk).exists():
            return  # Its name must not reach a timeline that the society may have come to see meanwhile.
        RecordResult.objects.create(analysis=analysis, column=result["column"], result=result)
        digest = hashlib.sha256(json.dumps(result).encode()).hexdigest()
        _log(
            None,
            record,
            "load_record_analysed",
            "Load record analysed",
            analysis=analysis.pk,
            result_sha256=digest,
        )


def anchors(revision: Revision) -> dict[str, Subject]:
    return {
        str(record.pk): Subject(f"Load record: {record}", record.get_absolute_url())
        for record in revision.load_records.filter(removed_at=None)
    }


def require_open(user: User, revision: Revision) -> None:
    access.require_party(user, revision.design)
    require_state(revision, "change its load records", *OPEN_STATES)


def _check_first_rows(revision: Revision, file: "File[Any]", filename: str, settings: RecordSettings) -> None:
    """A larger file is stored first, so that a wrong setting never costs a second upload."""
    from calcs.measured.analysis import check_record  # SciPy's statistics are slow to import.

    if file.size <= CHECKED_AT_ONCE_BYTES:
        file.seek(0)
        check_record(BytesIO(file.read()), filename, parse_stored(revision.data), settings)


def _start(user: User, record: LoadRecord, settings: RecordSettings, number: int) -> RecordAnalysis:
    analysis = RecordAnalysis.objects.create(
        record=record, number=number, settings=settings.to_dict(), requested_by=user
    )
    analysis.job = jobs.enqueue("load-record", analysis)
    analysis.save(update_fields=["job"])
    return analysis


def _log(user: User | None, record: LoadRecord, action: str, text: str, **data: Any) -> None:
    audience = access.audience_of_change(record.revision)
    audit.record(
        record.revision, user, action, f"{text}: {record}", audience=audience, sha256=record.sha256, **data
    )
