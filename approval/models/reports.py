"""Reports that have been made but not issued."""

from django.db import models
from django.utils import timezone

from approval.models.base import StoredFile
from approval.models.designs import Revision


class DraftReport(StoredFile):
    """Made on request, and pruned when old. `fingerprint` covers what may change, such as the documents."""

    revision = models.ForeignKey(Revision, models.PROTECT, related_name="draft_reports")
    fingerprint = models.CharField(max_length=64)
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["revision", "fingerprint"], name="draft_report_unique")
        ]
