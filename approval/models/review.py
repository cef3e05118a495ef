"""What is handed in with a revision, and what is decided about it."""

from django.db import models
from django.urls import reverse
from django.utils import timezone

from approval.models.accounts import User
from approval.models.base import Permanent, StoredFile, json_text
from approval.models.designs import Design, Revision


class Submission(Permanent):
    revision = models.OneToOneField(Revision, models.PROTECT, related_name="submission")
    note = models.TextField(blank=True)
    submitted_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    submitted_at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return f"Submission of {self.revision}"


class Ship(models.Model):
    revision = models.ForeignKey(Revision, models.PROTECT, related_name="ships")
    name = models.CharField(max_length=200, blank=True)
    imo_number = models.CharField("IMO number", max_length=7, blank=True)
    yard = models.CharField(max_length=200, blank=True)
    hull_number = models.CharField(max_length=60, blank=True)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        hull = self.hull_number and f"hull {self.hull_number}"
        parts = (self.name, self.imo_number and f"IMO {self.imo_number}", f"{self.yard} {hull}".strip())
        return ", ".join(part for part in parts if part)


class Document(Permanent, StoredFile):
    """A drawing or report. A new revision starts with the documents of the one before."""

    class Category(models.TextChoices):
        BLADE_DRAWING = "blade_drawing", "Blade drawing"
        BLADE_MODEL = "blade_model", "3D model of the blade"
        HUB_DRAWING = "hub_drawing", "Hub and blade fitting drawing"
        MECHANISM_DRAWING = "mechanism_drawing", "Pitch mechanism drawing"
        MATERIAL_SPECIFICATION = "material_specification", "Material specification"
        STRESS_REPORT = "stress_report", "Blade stress report"
        SHAFTING = "shafting", "Shafting arrangement"
        THRUSTER_DRAWING = "thruster_drawing", "Thruster drawing"
        OTHER = "other", "Other"

    design = models.ForeignKey(Design, models.PROTECT, related_name="documents")
    revisions = models.ManyToManyField(Revision, related_name="documents")
    category = models.CharField(max_length=40, choices=Category)
    number = models.CharField(max_length=60, blank=True, default="")
    revision_letter = models.CharField(max_length=10, blank=True, default="")
    title = models.CharField(max_length=200)
    replaces = models.ForeignKey("self", models.PROTECT, null=True, related_name="+")
    # The revisions that lost it while under review. The society has seen it, and goes on seeing it.
    replaced_in = models.ManyToManyField(Revision, related_name="replaced_documents")
    uploaded_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        named = self.number or self.revision_letter
        if not named or self.title == self.filename:
            return self.reference if named else self.title
        return f"{self.reference}, {self.title}"

    def get_absolute_url(self) -> str:
        return reverse("document", args=[self.design_id, self.pk])

    @property
    def reference(self) -> str:
        """Such as "4711-01 rev B". The file's name stands in for a missing number."""
        name = self.number or self.filename
        return f"{name} rev {self.revision_letter}" if self.revision_letter else name


class AcceptedCheck(models.Model):
    """A failing or incomplete check that a surveyor lets stand, for this revision alone."""

    revision = models.ForeignKey(Revision, models.PROTECT, related_name="accepted_checks")
    check_id = models.CharField(max_length=200)
    justification = models.TextField()
    surveyor = models.ForeignKey(User, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["revision", "check_id"], name="accepted_check_unique")]

    def __str__(self) -> str:
        return self.check_id


class AcceptedWarning(models.Model):
    """The blocking warnings of one code that a surveyor lets stand, for this revision alone."""

    revision = models.ForeignKey(Revision, models.PROTECT, related_name="accepted_warnings")
    code = models.CharField(max_length=200)
    texts = json_text()  # As the surveyor read them. The acceptance covers no other text.
    justification = models.TextField()
    surveyor = models.ForeignKey(User, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["revision", "code"], name="accepted_warning_unique")]

    def __str__(self) -> str:
        return self.code


class Outcome(models.TextChoices):
    APPROVED = "approved", "Approved"
    APPROVED_WITH_CONDITIONS = "approved_with_conditions", "Approved with conditions"
    REJECTED = "rejected", "Rejected"


class Decision(Permanent):
    """A proposed outcome. It takes effect when verified; one that was sent back stays on record."""

    changeable = ("verified_by", "verified_at", "sent_back_by", "sent_back_at", "sent_back_reason")

    revision = models.ForeignKey(Revision, models.PROTECT, related_name="decisions")
    outcome = models.CharField(max_length=30, choices=Outcome)
    remarks = models.TextField(blank=True)
    conditions = json_text(default=list)  # The survey comments that stood: [{"number", "text"}].
    decided_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    decided_at = models.DateTimeField(default=timezone.now)

    verified_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    verified_at = models.DateTimeField(null=True)
    sent_back_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    sent_back_at = models.DateTimeField(null=True)
    sent_back_reason = models.TextField(blank=True)

    class Meta:
        ordering = ["id"]
        indexes = [models.Index(fields=["outcome"], name="decision_outcome")]
        constraints = [
            models.UniqueConstraint(
                fields=["revision"], condition=models.Q(sent_back_at=None), name="one_standing_decision"
            ),
            models.CheckConstraint(
                condition=~models.Q(verified_by=models.F("decided_by")), name="verified_by_another"
            ),
        ]

    def __str__(self) -> str:
        return self.get_outcome_display()
