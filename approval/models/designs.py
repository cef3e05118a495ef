"""Designs, their revisions, and the result of assessing each."""

from typing import TYPE_CHECKING

from django.db import models
from django.urls import reverse
from django.utils import timezone

from approval.models.accounts import Company, User
from approval.models.base import Permanent, StoredFile, json_text
from approval.models.jobs import Job
from calcs.result.verdict import is_warned_pass, verdict_text

if TYPE_CHECKING:
    from calcs.result.stored import StoredResult


class State(models.TextChoices):
    DRAFT = "draft", "Draft"
    SUBMITTED = "submitted", "Submitted"
    AWAITING_VERIFICATION = "awaiting_verification", "Awaiting verification"
    APPROVED = "approved", "Approved"
    APPROVED_WITH_CONDITIONS = "approved_with_conditions", "Approved with conditions"
    REJECTED = "rejected", "Rejected"
    WITHDRAWN = "withdrawn", "Withdrawn"
    SUPERSEDED = "superseded", "Superseded"
    REVOKED = "revoked", "Revoked"


UNDER_REVIEW = (State.SUBMITTED, State.AWAITING_VERIFICATION)
APPROVED = (State.APPROVED, State.APPROVED_WITH_CONDITIONS)
ONCE_APPROVED = (*APPROVED, State.REVOKED)
ISSUED = (*ONCE_APPROVED, State.REJECTED)
# By the audit log's actions. A verification is not among them: it leads to the outcome that its event holds.
STATE_AFTER = {
    "uploaded": State.DRAFT,
    "submitted": State.SUBMITTED,
    "decided": State.AWAITING_VERIFICATION,
    "sent_back": State.SUBMITTED,
    "withdrawn": State.WITHDRAWN,
    "superseded": State.SUPERSEDED,
    "revoked": State.REVOKED,
}
# What `Revision.shown_state` reads, for `select_related`.
ISSUED_ROWS = ("approval__decision", "approval__revocation")


def showing(state: str) -> models.Q:
    """`Revision.shown_state`, as a filter of revisions."""
    if state == State.REVOKED:
        return models.Q(approval__revocation__isnull=False)
    if state in ISSUED:
        return models.Q(approval__decision__outcome=state, approval__revocation__isnull=True)
    return models.Q(state=state, approval__isnull=True)


class Turn(models.TextChoices):
    MANUFACTURER = "manufacturer", "Manufacturer"
    SURVEYOR = "surveyor", "Surveyor"
    VERIFIER = "verifier", "Second surveyor"


class Design(models.Model):
    """One propeller through all its revisions. Its row is the lock for every action on them.

    It has no name of its own: the newest name may be a draft's, which the society must not see.
    """

    company = models.ForeignKey(Company, models.PROTECT, related_name="designs")
    # Empty once every revision has been discarded.
    latest = models.ForeignKey("Revision", models.PROTECT, null=True, related_name="+")
    submitted = models.ForeignKey("Revision", models.PROTECT, null=True, related_name="+")
    assignee = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")

    # Both are empty unless a revision is under review.
    turn = models.CharField(max_length=20, choices=Turn, blank=True)
    turn_since = models.DateTimeField(null=True, blank=True)

    created_at = models.DateTimeField(default=timezone.now)
    uploaded_at = models.DateTimeField(default=timezone.now)
    submitted_at = models.DateTimeField(null=True, blank=True)

    # The end of the audit chain, so that a log cut short is noticed.
    audit_count = models.PositiveIntegerField(default=0)
    audit_hash = models.CharField(max_length=64, blank=True)

    class Meta:
        # One for each order in which a list is read, so that a page never sorts the table.
        indexes = [
            models.Index(fields=["company", "uploaded_at", "id"], name="design_of_company"),
            models.Index(fields=["submitted_at", "id"], name="design_submitted"),
            models.Index(fields=["turn_since", "id"], name="design_waiting"),
            models.Index(fields=["turn", "turn_since", "id"], name="design_turn"),
            models.Index(fields=["assignee", "turn_since", "id"], name="design_assignee"),
        ]

    def __str__(self) -> str:
        return f"Design {self.pk}"

    def get_absolute_url(self) -> str:
        return reverse("design", args=[self.pk])


class Revision(Permanent, StoredFile):
    """One upload, as it came (the stored file) and as it was understood (`data`)."""

    changeable = ("state", "verdict", "serious_warnings", "job", "discarded_at")

    design = models.ForeignKey(Design, models.PROTECT, related_name="revisions")
    number = models.PositiveIntegerField()
    name = models.TextField()
    rules = models.CharField(max_length=40)
    ice_class = models.CharField(max_length=20)
    data = json_text()
    materials = json_text(default=dict)
    reading = json_text(default=dict)  # How the files were understood: columns, peaks, notes and warnings.
    origin = models.CharField(max_length=200, blank=True)
    uploaded_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)

    state = models.CharField(max_length=30, choices=State, default=State.DRAFT)
    # Both are the run's, kept here for lists.
    verdict = models.CharField(max_length=20, blank=True)
    serious_warnings = models.PositiveIntegerField(default=0)
    job = models.ForeignKey(Job, models.SET_NULL, null=True, related_name="+")
    # A discarded draft stays a draft, which the society cannot see, and is hidden from its company too.
    discarded_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["design", "number"], name="revision_number_unique")]
        indexes = [
            models.Index(fields=["state"], name="revision_state"),
            models.Index(
                fields=["ice_class", "rules", "verdict", "state", "design"], name="revision_filters"
            ),
        ]

    def __str__(self) -> str:
        return f"{self.name}, revision {self.number}"

    def get_absolute_url(self) -> str:
        return self.url("revision")

    def url(self, name: str, *more: object) -> str:
        """The address of a route that starts with the design's id and the revision's number."""
        return reverse(name, args=[self.design_id, self.number, *more])

    @property
    def run_status(self) -> str:
        """queued, running, done or error."""
        if self.verdict:
            return "done"
        if self.job is None:
            return "error"
        # The job may have been read a moment later than this row.
        return "running" if self.job.status == Job.Status.DONE else self.job.status

    @property
    def verdict_text(self) -> str:
        return verdict_text(self.verdict, self.serious_warnings)

    @property
    def is_warned_pass(self) -> bool:
        return is_warned_pass(self.verdict, self.serious_warnings)

    @property
    def shown_state(self) -> State:
        """`state` can be altered in the database. Once a decision is issued, its permanent rows tell."""
        approval = None if self.is_draft else getattr(self, "approval", None)
        if approval is not None:
            return State.REVOKED if approval.standing == "revoked" else State(approval.decision.outcome)
        if self.state in ISSUED:  # But nothing was issued.
            events = self.design.events.filter(revision=self, action__in=STATE_AFTER)
            return STATE_AFTER[events.latest("sequence").action]
        return State(self.state)

    @property
    def is_draft(self) -> bool:
        return self.state == State.DRAFT

    @property
    def under_review(self) -> bool:
        return self.state in UNDER_REVIEW


class SourceFile(Permanent, StoredFile):
    """A further file that a revision was read from, such as a blade file or a stress export."""

    revision = models.ForeignKey(Revision, models.PROTECT, related_name="sources")
    role = models.CharField(max_length=60)

    class Meta:
        ordering = ["id"]


class Run(Permanent):
    """A revision's result. It exists once the assessment has finished, and is shown as stored."""

    revision = models.OneToOneField(Revision, models.PROTECT, related_name="run")
    verdict = models.CharField(max_length=20)
    edition = models.CharField(max_length=40)
    engine_version = models.CharField(max_length=40)
    result: "StoredResult" = json_text()
    created_at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return f"Run of {self.revision}"


class Artifact(Permanent, StoredFile):
    """A bulky part of a result, such as the finite element stresses."""

    run = models.ForeignKey(Run, models.PROTECT, related_name="artifacts")
    name = models.CharField(max_length=200)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["run", "name"], name="artifact_name_unique")]
