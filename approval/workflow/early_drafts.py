"""Keeps the draft report of a revision under review ready, so that nobody waits for it."""

from django.conf import settings

from approval import jobs
from approval.jobs.mail import DEMO_REQUEST
from approval.logs import request_id
from approval.models import Job, Revision, State

_UNDER_REVIEW = (State.SUBMITTED, State.AWAITING_VERIFICATION)


def prepare_draft(revision: Revision) -> None:
    """For the transaction of a change that a report may show. The job ends at once if it shows none."""
    if not settings.PREPARE_REPORTS or request_id.get() == DEMO_REQUEST:
        return
    under_review = Revision.objects.filter(pk=revision.pk, state__in=_UNDER_REVIEW).exclude(verdict="")
    if (
        under_review.exists()
        and not jobs.jobs_of(revision, "report").filter(status=Job.Status.QUEUED).exists()
    ):
        jobs.enqueue("report", revision)
