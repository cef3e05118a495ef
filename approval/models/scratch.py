"""Scratch copies: experiments on a revision, which are no record and are in no backup."""

import uuid
from datetime import datetime, timedelta

from django.db import models
from django.utils import timezone

from approval.models.accounts import User
from approval.models.base import json_text
from approval.models.designs import Revision
from approval.models.jobs import Job

KEPT_FOR = timedelta(days=1)
JOB_KIND = "scratch"


class ScratchCopy(models.Model):
    """Seen by its user alone. `version` counts its changes, and `outcome` is always of the present one."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    user = models.ForeignKey(User, models.CASCADE, related_name="+")
    revision = models.ForeignKey(Revision, models.CASCADE, related_name="+")
    version = models.PositiveIntegerField(default=1)
    job = models.ForeignKey(Job, models.SET_NULL, null=True, related_name="+")
    changed_at = models.DateTimeField(default=timezone.now, db_index=True)
    data = json_text()
    outcome = json_text(null=True)

    def __str__(self) -> str:
        return f"Scratch copy {self.pk}"

    def get_absolute_url(self) -> str:
        return self.url("scratch")

    def url(self, name: str) -> str:
        return self.revision.url(name, self.pk)

    @property
    def company_id(self) -> int | None:
        """Whose share of the workers it uses. A surveyor's trials are not the manufacturer's."""
        return self.user.company_id

    @property
    def expires_at(self) -> datetime:
        return self.changed_at + KEPT_FOR

    @property
    def run_status(self) -> str:
        if self.outcome:
            return "done"
        if self.job is None:
            return "error"
        # The job may have been read a moment later than this row.
        return "running" if self.job.status == Job.Status.DONE else self.job.status


class ScratchSolution(models.Model):
    """The costly work of a copy's last run, for whichever worker makes the next. It is a few megabytes."""

    copy = models.OneToOneField(ScratchCopy, models.CASCADE, primary_key=True, related_name="+")
    engine_version = models.CharField(max_length=40)
    pickled = models.BinaryField()

    def __str__(self) -> str:
        return f"Solution of scratch copy {self.pk}"
