"""Claiming a job, running its handler, and recording how it ended."""

import logging
import threading
import time
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime, timedelta
from functools import cached_property
from typing import Any

from billiard.exceptions import SoftTimeLimitExceeded
from django.apps import apps
from django.conf import settings
from django.db import Error as DatabaseError
from django.db import connection, models, transaction
from django.utils import timezone
from django.utils.module_loading import import_string

from approval.jobs.kind import Kind
from approval.jobs.kinds import KINDS
from approval.logs import on_behalf_of
from approval.models import Job
from calcs.errors import InputError

logger = logging.getLogger(__name__)

PROGRESS_EVERY_SECONDS = 0.25
# Stands in for a kind that only a later release knows, so that its job fails visibly.
UNKNOWN = Kind("", "Unknown job")


class JobFailed(Exception):
    """A failure that another attempt would not mend. Users see its message."""


class LeaseLost(BaseException):
    """Another worker has the job now. Not an `Exception`, so that no handler swallows it."""


def kind_of(job: Job) -> Kind:
    return KINDS.get(job.kind, UNKNOWN)


def _lease_end() -> datetime:
    return timezone.now() + timedelta(seconds=settings.JOB_LEASE_SECONDS)


def held(job: Job) -> models.QuerySet[Job]:
    """The job's row, if this claim on it still stands."""
    return Job.objects.filter(pk=job.pk, status=Job.Status.RUNNING, lease=job.lease)


class Work:
    """One attempt at a job, as its handler sees it."""

    def __init__(self, job: Job) -> None:
        self.job = job
        self.arguments: dict[str, Any] = job.arguments
        self.finished = False
        self._progress_due = 0.0

    @cached_property
    def subject(self) -> Any:
        return apps.get_model(self.job.subject_type)._default_manager.get(pk=self.job.subject_id)

    def progress(self, done: int, total: int, note: str = "") -> None:
        """Cheap enough to call at every step."""
        if done < total and time.monotonic() < self._progress_due:
            return
        self._progress_due = time.monotonic() + PROGRESS_EVERY_SECONDS
        self._write(progress_done=done, progress_total=total, progress_note=note[:200])

    @contextmanager
    def step(self) -> Iterator[None]:
        """A transaction for a part of the result, which commits only while this attempt holds the job."""
        with transaction.atomic():
            self._write(lease_ends_at=_lease_end())
            yield

    @contextmanager
    def finish(self) -> Iterator[None]:
        """The transaction that stores the result. Of all attempts at a job, one at most commits it."""
        with transaction.atomic():
            self._write(status=Job.Status.DONE, error="", lease=None, finished_at=timezone.now())
            yield
        self.finished = True

    def _write(self, **fields: Any) -> None:
        if not held(self.job).update(**fields):
            raise LeaseLost


def claim(job_id: int) -> Job | None:
    """One conditional UPDATE, so that of two workers with the same message only one gets the job."""
    lease, now = uuid.uuid4(), timezone.now()
    Job.objects.filter(pk=job_id, status=Job.Status.QUEUED, due_at__lte=now).update(
        status=Job.Status.RUNNING,
        lease=lease,
        lease_ends_at=_lease_end(),
        attempts=models.F("attempts") + 1,
        started_at=now,
    )
    return Job.objects.filter(pk=job_id, lease=lease).first()


def record_failure(rows: models.QuerySet[Job], job: Job, message: str, *, final: bool = False) -> None:
    """Queue the job again after a pause or, when its attempts are used up, show the error."""
    kind, now = kind_of(job), timezone.now()
    if final or job.attempts >= kind.attempts:
        rows.update(status=Job.Status.ERROR, error=message, lease=None, finished_at=now)
    else:
        pause = timedelta(seconds=kind.pause_seconds * 2 ** (job.attempts - 1))
        rows.update(status=Job.Status.QUEUED, lease=None, sent_at=None, due_at=now + pause)


def _record_overrun(job: Job) -> None:
    message = f"The job was stopped at its time limit of {kind_of(job).time_limit:g} seconds."
    record_failure(held(job), job, message, final=True)


@contextmanager
def _heartbeat(job: Job) -> Iterator[None]:
    """Renews the lease, and records the overrun of a handler too stuck to hear of its time limit."""
    stop = threading.Event()
    deadline = time.monotonic() + kind_of(job).time_limit

    def beat() -> None:
        while not stop.wait(settings.JOB_LEASE_SECONDS / 5):
            try:
                if time.monotonic() > deadline:
                    _record_overrun(job)
                else:
                    held(job).update(lease_ends_at=_lease_end())
            except DatabaseError as error:
                logger.warning("The lease of %s was not renewed: %s", job, error)
            finally:
                connection.close()

    threading.Thread(target=beat, name="heartbeat", daemon=True).start()
    try:
        yield
    finally:
        stop.set()


def _attempt(job: Job) -> None:
    """Runs the handler. An error that another attempt might not meet is left to the caller."""
    work = Work(job)
    try:
        if job.kind not in KINDS:
            raise JobFailed(f"This release of Iceprop knows no job of kind {job.kind!r}.")
        import_string(KINDS[job.kind].handler)(work)
        if not work.finished:
            with work.finish():
                pass
    except LeaseLost:
        logger.warning("%s was taken from this worker, which stores nothing", job)
    except SoftTimeLimitExceeded:
        logger.exception("%s met its time limit", job)
        connection.close()  # The interruption may have come in the middle of a query.
        _record_overrun(job)
    except (JobFailed, InputError) as error:
        record_failure(held(job), job, str(error), final=True)


def _record_crash(job: Job, error: Exception) -> None:
    logger.error("%s failed at attempt %d", job, job.attempts, exc_info=error)
    message = f"An internal error stopped the job ({type(error).__name__}). The log has the details of {job}."
    record_failure(held(job), job, message)


def run(job_id: int) -> Job | None:
    """What a worker does with a message. If even a failure cannot be recorded, the lease runs out."""
    job = claim(job_id)
    if job is None:
        return None
    started = time.monotonic()
    with on_behalf_of(job.request_id), _heartbeat(job):
        try:
            _attempt(job)
        except Exception as error:
            connection.close_if_unusable_or_obsolete()
            _record_crash(job, error)
        seconds = round(time.monotonic() - started, 3)
        fields = {"job": job.pk, "kind": job.kind, "attempt": job.attempts, "seconds": seconds}
        logger.info("Attempt ended", extra={"fields": fields})
    return job


def run_pending(*kinds: str, raise_errors: bool = True) -> int:
    """Run queued jobs, and those that they queue, in this process and without pauses. Gives the count."""
    queued = Job.objects.filter(status=Job.Status.QUEUED).order_by("pk")
    if kinds:
        queued = queued.filter(kind__in=kinds)
    count = 0
    while job_id := queued.values_list("pk", flat=True).first():
        queued.filter(pk=job_id).update(due_at=timezone.now())
        if job := claim(job_id):
            count += 1
            try:
                _attempt(job)
            except Exception as error:
                if raise_errors:
                    raise
                _record_crash(job, error)
    return count
