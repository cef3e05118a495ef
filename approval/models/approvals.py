"""Issued decisions, and what happens to them afterwards."""

import secrets
from typing import TYPE_CHECKING

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone

from approval.models.accounts import Company, User
from approval.models.base import Permanent, StoredFile, json_text
from approval.models.designs import Revision
from approval.models.jobs import Job
from approval.models.review import Decision, Outcome

if TYPE_CHECKING:
    from calcs.result.stored import StoredResult


class NumberSeries(models.Model):
    """The last approval number of a year. Its row is locked while one is taken, so none is skipped."""

    year = models.PositiveIntegerField(unique=True)
    last = models.PositiveIntegerField(default=0)

    def __str__(self) -> str:
        return str(self.year)


def new_token() -> str:
    return secrets.token_hex(16)


_REJECTED = models.Q(decision__outcome=Outcome.REJECTED)
# `Approval.standing`, as filters of approvals.
WITH_STANDING = {
    "valid": models.Q(revocation__isnull=True) & ~_REJECTED,
    "revoked": models.Q(revocation__isnull=False),
    "rejected": _REJECTED,
}


class Approval(Permanent):
    """A verified decision under its number. A rejection is issued in the same way.

    `statement` is all that the report says beside the result, as it stood when the decision was verified.
    """

    revision = models.OneToOneField(Revision, models.PROTECT, related_name="approval")
    decision = models.OneToOneField(Decision, models.PROTECT, related_name="approval")
    # The design's, repeated so that a company's register is read from one index.
    company = models.ForeignKey(Company, models.PROTECT, related_name="+", db_index=False)
    number = models.CharField(max_length=60, unique=True)
    token = models.CharField(max_length=64, unique=True, default=new_token)
    statement = json_text()
    issued_at = models.DateTimeField(default=timezone.now)

    class Meta:
        indexes = [models.Index(fields=["company", "id"], name="approval_of_company")]

    def __str__(self) -> str:
        return self.number

    def get_absolute_url(self) -> str:
        return self.revision.url("revision-approval")

    @property
    def verification_url(self) -> str:
        return settings.SITE_URL + reverse("verification", args=[self.token])

    @property
    def report(self) -> "IssuedReport | None":
        return next((report for report in self.reports.all() if report.extension_id is None), None)

    @property
    def stands(self) -> bool:
        return self.standing == "valid"

    @property
    def standing(self) -> str:
        """valid, revoked or rejected. It reads only permanent rows, and so never the state."""
        if self.decision.outcome == Outcome.REJECTED:
            return "rejected"
        return "revoked" if hasattr(self, "revocation") else "valid"


def valid_approvals() -> models.QuerySet[Approval]:
    return Approval.objects.filter(WITH_STANDING["valid"])


class Revocation(Permanent):
    approval = models.OneToOneField(Approval, models.PROTECT, related_name="revocation")
    reason = models.TextField()
    revoked_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    revoked_at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return f"Revocation of {self.approval}"


class Extension(Permanent):
    """A request to extend an approval to a sister ship. `data` is the design with that ship's particulars."""

    class Status(models.TextChoices):
        CHECKING = "checking", "Being rechecked"
        READY = "ready", "Awaiting a surveyor"
        UNFIT = "unfit", "Failed the recheck"
        GRANTED = "granted", "Granted"
        DECLINED = "declined", "Declined"

    changeable = ("status", "job", "result", "obstacles", "decided_by", "decided_at", "remarks")

    approval = models.ForeignKey(Approval, models.PROTECT, related_name="extensions")
    number = models.PositiveIntegerField()
    ship = json_text()  # The fields of a `Ship`.
    ship_label = models.TextField()
    data = json_text()
    requested_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    requested_at = models.DateTimeField(default=timezone.now)

    status = models.CharField(max_length=20, choices=Status, default=Status.CHECKING)
    job = models.ForeignKey(Job, models.SET_NULL, null=True, related_name="+")
    result: "StoredResult | None" = json_text(null=True)
    obstacles = json_text(default=list)
    decided_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    decided_at = models.DateTimeField(null=True)
    remarks = models.TextField(blank=True)

    class Meta:
        ordering = ["number"]
        constraints = [models.UniqueConstraint(fields=["approval", "number"], name="extension_number_unique")]
        indexes = [models.Index(fields=["status"], name="extension_status")]

    def __str__(self) -> str:
        return f"{self.approval}-E{self.number}"

    def get_absolute_url(self) -> str:
        revision = self.approval.revision
        return reverse("extension", args=[revision.design_id, revision.number, self.number])

    @property
    def error(self) -> str | None:
        failed = self.status == self.Status.CHECKING and self.job and self.job.status == Job.Status.ERROR
        return self.job.error if failed and self.job else None


class IssuedReport(Permanent, StoredFile):
    """The PDF of an approval, or of an extension of it. Made once, and never again."""

    approval = models.ForeignKey(Approval, models.PROTECT, related_name="reports")
    extension = models.OneToOneField(Extension, models.PROTECT, null=True, related_name="report")
    signed = models.BooleanField()
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["approval"], condition=models.Q(extension=None), name="one_report_for_an_approval"
            )
        ]
