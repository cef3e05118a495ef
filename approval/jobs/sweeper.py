"""Mends what workers and brokers lose. Any number of sweepers may run at once."""

import logging
import time
from datetime import timedelta
from typing import NoReturn

from django.conf import settings
from django.core.cache import cache
from django.db import connection
from django.db.models import Max, Q
from django.utils import timezone

from approval.jobs import broker
from approval.jobs.kind import QUEUES
from approval.jobs.queueing import send_next, wake_workers
from approval.jobs.running import held, record_failure
from approval.liveness import show_alive
from approval.models import Job

logger = logging.getLogger(__name__)

LAST_SWEEP = "last-sweep"
NOTED_EVERY_SECONDS = 15
BATCH = 500


def _take_back_abandoned() -> None:
    expired = Q(lease_ends_at__lt=timezone.now())
    for job in Job.objects.filter(expired, status=Job.Status.RUNNING):
        logger.warning("The worker of %s fell silent at attempt %d", job, job.attempts)
        message = f"The job's worker stopped without an answer. Attempts made: {job.attempts}."
        record_failure(held(job).filter(expired), job, message)


def _send_missing(queue: str) -> None:
    """A message counts as lost when the broker is empty, or a later one has been served.

    So a long backlog is not sent over and over.
    """
    now = timezone.now()
    jobs = Job.objects.filter(queue=queue)
    due = jobs.filter(status=Job.Status.QUEUED, due_at__lte=now)
    if not due.exists():
        return
    lost = Q(sent_at__lt=now - timedelta(seconds=2 * settings.JOB_SWEEP_SECONDS))
    if broker.depth(queue):
        served = jobs.filter(status=Job.Status.RUNNING).aggregate(latest=Max("sent_at"))["latest"]
        lost &= Q(sent_at__lt=served) if served else Q(pk=None)
    missing = list(due.filter(lost).order_by("pk")[:BATCH])
    if missing and wake_workers(missing):
        due.filter(pk__in=[job.pk for job in missing]).update(sent_at=now)


def sweep() -> None:
    _take_back_abandoned()
    for queue in QUEUES:
        _send_missing(queue)
        send_next(queue)


def sweep_for_ever() -> NoReturn:
    note_due = 0.0
    while True:
        try:
            sweep()
            show_alive()
            if time.monotonic() >= note_due:
                cache.set(LAST_SWEEP, timezone.now(), timeout=None)
                note_due = time.monotonic() + NOTED_EVERY_SECONDS
        except Exception as error:
            logger.warning("The sweep failed, and will be tried again: %r", error)
            connection.close()
        time.sleep(settings.JOB_SWEEP_SECONDS)
