"""The ships that approvals cover, and the conditions that have been met on them."""

from django.db import models
from django.urls import reverse
from django.utils import timezone

from approval.models.accounts import User
from approval.models.approvals import Approval, Extension
from approval.models.base import Permanent


class CoveredShip(Permanent):
    """A ship as one approval, or one granted extension, names it. Rows of the same `key` are one ship."""

    changeable = ("key",)

    approval = models.ForeignKey(Approval, models.PROTECT, related_name="covered_ships")
    extension = models.OneToOneField(Extension, models.PROTECT, null=True, related_name="+")
    name = models.CharField(max_length=200, blank=True)
    imo_number = models.CharField("IMO number", max_length=7, blank=True)
    yard = models.CharField(max_length=200, blank=True)
    hull_number = models.CharField(max_length=60, blank=True)
    label = models.TextField()
    words = models.TextField()  # The label and the number, in lower case, for the search.
    # Both are hashes. The key is that of the IMO number, or until one is known that of the building.
    key = models.CharField(max_length=64)
    building = models.CharField(max_length=64)

    class Meta:
        indexes = [
            models.Index(fields=["key", "id"], name="covered_ship_key"),
            models.Index(fields=["building"], name="covered_ship_building"),
        ]

    def __str__(self) -> str:
        return self.label

    def get_absolute_url(self) -> str:
        return reverse("ship", args=[self.pk])

    @property
    def number(self) -> str:
        return str(self.extension or self.approval)


class MetCondition(Permanent):
    """A surveyor's word that a condition of an approval was met on one ship."""

    ship = models.ForeignKey(CoveredShip, models.PROTECT, related_name="met_conditions")
    number = models.PositiveIntegerField()  # Of the survey comment that became the condition.
    met_on = models.DateField()
    evidence = models.TextField()
    recorded_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    recorded_at = models.DateTimeField(default=timezone.now)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["ship", "number"], name="condition_met_once")]

    def __str__(self) -> str:
        return f"Condition {self.number} met on {self.ship}"
