"""How far each surveyor has followed a design."""

from django.db import models

from approval.models.accounts import User
from approval.models.designs import Design


class Look(models.Model):
    """Two places in the design's audit log: where the present visit began, and what it has shown so far."""

    user = models.ForeignKey(User, models.CASCADE, related_name="+")
    design = models.ForeignKey(Design, models.CASCADE, related_name="+")
    since = models.PositiveIntegerField()
    since_at = models.DateTimeField()
    shown = models.PositiveIntegerField()
    shown_at = models.DateTimeField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["user", "design"], name="look_unique")]

    def __str__(self) -> str:
        return f"Look at design {self.design_id}"
