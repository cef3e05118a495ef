"""A society's own comparisons of unverified formulas with the text of an edition."""

from django.db import models
from django.utils import timezone

from approval.models.accounts import User
from approval.models.base import Permanent


class FormulaComparison(Permanent):
    """It covers only a formula with this fingerprint, and so lapses when the formula changes."""

    changeable = ("withdrawn_by", "withdrawn_at")

    edition = models.CharField(max_length=40)
    item = models.TextField()
    formula = models.TextField(blank=True)
    fingerprint = models.CharField(max_length=64)
    clause = models.CharField(max_length=200)
    surveyor = models.ForeignKey(User, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)
    withdrawn_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    withdrawn_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["id"]
        constraints = [
            models.UniqueConstraint(
                fields=["fingerprint"], condition=models.Q(withdrawn_at=None), name="one_standing_comparison"
            )
        ]

    def __str__(self) -> str:
        return f"{self.item}, {self.edition} {self.clause}"
