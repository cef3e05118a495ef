"""Removes what is no record and has served its purpose."""

import logging
import time
from collections.abc import Iterator
from datetime import timedelta
from typing import Any, NoReturn

from django.conf import settings
from django.contrib.sessions.models import Session
from django.db import connection
from django.db.models import Q, QuerySet
from django.utils import timezone

from approval.models import Delivery, DraftReport, IdempotentRequest, Job, ScratchCopy, scratch

logger = logging.getLogger(__name__)

EVERY_SECONDS = 3600
BATCH = 200  # Few enough that no upload waits for SQLite's one lock.


def _removed(rows: QuerySet[Any]) -> Iterator[Any]:
    while batch := list(rows[:BATCH]):
        rows.filter(pk__in=[row.pk for row in batch]).delete()
        yield from batch


def _prune_scratch_copies() -> None:
    copies = ScratchCopy.objects.filter(changed_at__lt=timezone.now() - scratch.KEPT_FOR)
    jobs = Job.objects.filter(kind=scratch.JOB_KIND, status__in=(Job.Status.DONE, Job.Status.ERROR))
    for rows in (copies, jobs):
        list(_removed(rows.only("pk")))


def prune() -> None:
    _prune_scratch_copies()
    if not settings.KEEP_DAYS:
        return
    now = timezone.now()
    oldest = now - timedelta(days=settings.KEEP_DAYS)
    # A failed job waits for its retry. An old failed mail is stale, and may hold a link for a password.
    ended = Q(status=Job.Status.DONE) | Q(status=Job.Status.ERROR, kind="mail")
    count = 0
    for rows in (
        Job.objects.filter(ended, finished_at__lt=oldest).only("pk"),
        IdempotentRequest.objects.filter(created_at__lt=oldest).only("pk"),
        # One that is still being tried has its next attempt ahead of it.
        Delivery.objects.filter(created_at__lt=oldest).exclude(next_attempt_at__gte=oldest).only("pk"),
        Session.objects.filter(expire_date__lt=now).only("pk"),
    ):
        count += sum(1 for _ in _removed(rows))
    for draft in _removed(DraftReport.objects.filter(created_at__lt=oldest)):
        draft.discard()  # After its row, so that no row names a file that is gone.
        count += 1
    logger.info("Pruned", extra={"fields": {"rows": count}})


def prune_for_ever() -> NoReturn:
    while True:
        try:
            prune()
        except Exception as error:
            logger.warning("Pruning failed, and will be tried again: %r", error)
        connection.close()
        time.sleep(EVERY_SECONDS)
