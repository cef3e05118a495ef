"""How the set-up and the background work stand, for the status page and its API."""

from dataclasses import dataclass
from datetime import datetime, timedelta

from django.conf import settings
from django.core.cache import cache
from django.db import connection
from django.db.models import Count, Min, Q, QuerySet
from django.utils import timezone

from approval.jobs import broker, sweeper
from approval.jobs.kind import QUEUES
from approval.models import Job
from approval.operations.checklist import Item, checklist
from calcs.version import VERSION


@dataclass(frozen=True)
class QueueStatus:
    name: str
    queued: int
    running: int
    failed: int
    waiting_since: datetime | None


@dataclass(frozen=True)
class ServiceStatus:
    version: str
    database: str
    broker: str
    broker_answers: bool
    last_sweep: datetime | None
    sweeper_runs: bool
    queues: list[QueueStatus]
    checklist: list[Item]


def failed_jobs() -> QuerySet[Job]:
    return Job.objects.filter(status=Job.Status.ERROR).defer("arguments").order_by("-id")


def _queue_status(name: str) -> QueueStatus:
    queued, running, failed = (Q(status=status) for status in ("queued", "running", "error"))
    counts = Job.objects.filter(queued | running | failed, queue=name).aggregate(
        queued=Count("pk", filter=queued),
        running=Count("pk", filter=running),
        failed=Count("pk", filter=failed),
        waiting_since=Min("due_at", filter=queued & Q(due_at__lte=timezone.now())),
    )
    return QueueStatus(name, **counts)


def _broker_answers() -> bool:
    try:
        broker.depth(QUEUES[0])
    except Exception:  # Each transport has errors of its own.
        return False
    return True


def service_status() -> ServiceStatus:
    last_sweep = cache.get(sweeper.LAST_SWEEP)
    patience = timedelta(seconds=3 * (sweeper.NOTED_EVERY_SECONDS + settings.JOB_SWEEP_SECONDS))
    return ServiceStatus(
        version=VERSION,
        database=connection.display_name,
        broker="Redis" if settings.REDIS_URL else "Embedded",
        broker_answers=_broker_answers(),
        last_sweep=last_sweep,
        sweeper_runs=bool(last_sweep and timezone.now() - last_sweep < patience),
        queues=[_queue_status(name) for name in QUEUES],
        checklist=checklist(),
    )
