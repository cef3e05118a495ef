"""Putting jobs in the queue."""

import logging
from collections.abc import Iterable
from datetime import datetime
from typing import Any

from django.db import Error as DatabaseError
from django.db import models, transaction
from django.utils import timezone

from approval.jobs.kinds import KINDS
from approval.jobs.sharing import take_turns
from approval.logs import request_id
from approval.models import Company, Job, User

logger = logging.getLogger(__name__)


def _naming(subject: models.Model | None) -> dict[str, str]:
    return {"subject_type": subject._meta.label_lower, "subject_id": str(subject.pk)} if subject else {}


def _company_id(subject: models.Model | None) -> int | None:
    """The company that the subject belongs to, directly or through other rows; else its user's."""
    if subject is None or isinstance(subject, Company):
        return subject.pk if subject else None
    if hasattr(subject, "company_id"):
        return subject.company_id
    links = [field for field in subject._meta.concrete_fields if field.is_relation]
    for link in sorted(links, key=lambda link: (link.related_model is User, link.null)):
        if found := _company_id(getattr(subject, link.name, None)):
            return found
    return None


def enqueue(kind: str, subject: models.Model | None = None, **arguments: Any) -> Job:
    """Store a job in the caller's transaction. A worker hears of it once that commits and its turn comes."""
    job = Job.objects.create(
        kind=kind,
        queue=KINDS[kind].queue,
        company_id=_company_id(subject),
        arguments=arguments,
        request_id=request_id.get(),
        **_naming(subject),
    )
    transaction.on_commit(lambda: send_next(job.queue))
    return job


def jobs_of(subject: models.Model, kind: str) -> models.QuerySet[Job]:
    """Newest first."""
    return Job.objects.filter(kind=kind, **_naming(subject)).order_by("-pk")


def postpone(jobs: models.QuerySet[Job], until: datetime) -> None:
    """Those that still wait start no sooner than then."""
    jobs.filter(status=Job.Status.QUEUED, due_at__lt=until).update(due_at=until, sent_at=None)


def retry(job: Job) -> bool:
    """Give a failed job a fresh set of attempts. False if it has not failed, or has been retried since."""
    now = timezone.now()
    changed = Job.objects.filter(pk=job.pk, status=Job.Status.ERROR).update(
        status=Job.Status.QUEUED,
        attempts=0,
        error="",
        progress_done=0,
        progress_note="",
        due_at=now,
        sent_at=None,
        finished_at=None,
    )
    job.refresh_from_db()
    if changed:
        transaction.on_commit(lambda: send_next(job.queue))
    return bool(changed)


def send_next(queue: str) -> None:
    """Sends the jobs whose turn has come. Never raises: the sweeper does the same a moment later."""
    try:
        jobs = take_turns(queue)
    except DatabaseError as error:
        logger.warning("No job was chosen, so the queue waits for the sweeper: %s", error)
    else:
        if jobs:
            wake_workers(jobs)


def wake_workers(jobs: Iterable[Job]) -> bool:
    """Never raises: the rows are safe, and the sweeper sends them again."""
    from approval.jobs import broker  # Celery is slow to import, and most commands send nothing.

    try:
        broker.send(jobs)
    except Exception as error:
        logger.warning("The broker took no message, so the job waits for the sweeper: %s", error)
        return False
    return True
