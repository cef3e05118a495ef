"""The letter and the stamped drawings, which are issued beside the report, and the verifier's previews."""

from django.db import models
from django.utils import timezone

from approval.models.approvals import Approval
from approval.models.base import Permanent, StoredFile
from approval.models.review import Decision


class IssuedPart(Permanent, StoredFile):
    """Made once, and never again. The report itself is an `IssuedReport`."""

    approval = models.ForeignKey(Approval, models.PROTECT, related_name="parts")
    part = models.CharField(max_length=40)  # "letter", or "drawing-" and the document's id.
    fault = models.TextField(blank=True)  # Why a drawing's stamp is on a sheet of its own.
    signed = models.BooleanField()
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["approval", "part"], name="issued_part_unique")]


class Preview(Permanent, StoredFile):
    """For surveyors alone. `fingerprint` covers what may change while the decision waits."""

    decision = models.ForeignKey(Decision, models.PROTECT, related_name="previews")
    part = models.CharField(max_length=40)  # As an `IssuedPart`, or "report".
    fault = models.TextField(blank=True)
    fingerprint = models.CharField(max_length=64)
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["decision", "part", "fingerprint"], name="preview_unique")
        ]
