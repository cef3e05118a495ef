"""Runs the steps of the demo that are still to do."""

import logging
import time
from collections.abc import Callable

from django.db import transaction

from approval.demo import steps
from approval.demo.accounts import Demo, open_accounts
from approval.demo.state import recall, remembered
from approval.jobs import run_pending
from approval.jobs.kind import QUICK
from approval.jobs.mail import DEMO_REQUEST
from approval.logs import on_behalf_of
from approval.models import Job

logger = logging.getLogger(__name__)


def _wait_for_workers() -> None:
    pending = Job.objects.filter(queue=QUICK, status__in=[Job.Status.QUEUED, Job.Status.RUNNING])
    while pending.exclude(kind="mail").exists():
        time.sleep(0.2)


def _load(named: dict[str, steps.Step], wait: Callable[[], object]) -> None:
    for name, step in named.items():
        if name in recall()["done"]:
            continue
        wait()
        try:
            with on_behalf_of(DEMO_REQUEST), remembered() as state, transaction.atomic():
                step(Demo.find())
                state["done"].append(name)
        except Exception:
            # A visitor may have changed what the step builds on. That is no reason to stop the service.
            logger.exception("The demo step %s failed", name)


def load_first() -> None:
    _load(steps.FIRST, wait=lambda: None)


def load_rest() -> None:
    _load(steps.REST, _wait_for_workers)


def load_without_workers() -> Demo:
    """The whole demo in this process, where any failure reaches the caller."""
    open_accounts()
    with on_behalf_of(DEMO_REQUEST):
        for step in (steps.FIRST | steps.REST).values():
            with transaction.atomic():
                step(Demo.find())
            run_pending()
    return Demo.find()
