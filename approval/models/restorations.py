"""The times that the installation was restored from a backup."""

from django.db import models
from django.utils import timezone

from approval.models.base import Permanent


class Restoration(Permanent):
    """What was issued after the backup is unknown, so issuing stops until the operator sets the numbers."""

    changeable = ("resumed_at", "next_extension")

    backup_made_at = models.DateTimeField()
    restored_at = models.DateTimeField(default=timezone.now)
    resumed_at = models.DateTimeField(null=True)
    # The least number for a further extension of any approval that was restored.
    next_extension = models.PositiveIntegerField(default=1)

    def __str__(self) -> str:
        return f"Restore of {self.restored_at:%F}"
