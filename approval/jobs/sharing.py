"""Whose turn it is: which of the jobs that wait are sent to the workers.

A company with no job under way in a queue has its oldest one sent at once. Further jobs are sent only
while the workers have a free process, first to the company that holds the fewest. Each worker runs one
process more than it reports, so a company that fills them all leaves room for another's first job.
A job that gives way is never a company's first, and does not keep another of its jobs from being that.
"""

import time
from collections import Counter
from collections.abc import Mapping

from django.core.cache import cache
from django.db.models import Min, Q
from django.utils import timezone

from approval.jobs.kinds import KINDS
from approval.models import Job
from approval.models.locks import Lock, one_at_a_time

SPARE_PROCESSES = 1
REPORT_EVERY_SECONDS = 5
WORKERS = "workers"


def _workers() -> dict[str, tuple[float, Mapping[str, int]]]:
    """By name: when it last reported, and its processes for each queue."""
    since = time.time() - 3 * REPORT_EVERY_SECONDS
    return {name: report for name, report in cache.get(WORKERS, {}).items() if report[0] > since}


def report_processes(worker: str, processes: Mapping[str, int]) -> None:
    with one_at_a_time(Lock.TURNS):
        cache.set(WORKERS, _workers() | {worker: (time.time(), processes)}, timeout=None)


def take_turns(queue: str) -> list[Job]:
    """The jobs whose turn has come, marked as sent. The society's own work counts as one more company."""
    now = timezone.now()
    jobs = Job.objects.filter(queue=queue)
    waiting = jobs.filter(status=Job.Status.QUEUED, sent_at=None, due_at__lte=now)
    if not waiting.exists():
        return []
    under_way = jobs.filter(Q(status=Job.Status.RUNNING) | Q(status=Job.Status.QUEUED, sent_at__isnull=False))
    with one_at_a_time(Lock.TURNS):
        processes = sum(reported.get(queue, 0) for _, reported in _workers().values())
        giving_way = {name for name, kind in KINDS.items() if kind.gives_way}
        busy = list(under_way.values_list("company", "kind"))
        held = Counter(company for company, _ in busy)
        served = {company for company, kind in busy if kind not in giving_way}
        chosen = []
        while oldest := list(waiting.values_list("company", "kind").annotate(Min("pk"))):
            firsts = [row for row in oldest if row[0] not in served and row[1] not in giving_way]
            if not firsts and held.total() >= processes:
                break
            company, kind, job_id = min(
                firsts or oldest, key=lambda row: (held[row[0]], row[1] in giving_way, row[2])
            )
            if kind not in giving_way:
                served.add(company)
            waiting.filter(pk=job_id).update(sent_at=now)
            held[company] += 1
            chosen.append(Job.objects.get(pk=job_id))
    return chosen
