"""Rechecks of all standing approvals against one edition, or each against its own."""

from itertools import takewhile
from typing import Any

from django.db import models
from django.urls import reverse
from django.utils import timezone

from approval.models.accounts import User
from approval.models.approvals import Extension
from approval.models.base import json_text
from approval.models.designs import Revision

OWN_EDITION = "own"
# A finding's note starts with one such line for each.
NEW_WARNING = "New serious warning: "


class Rescreening(models.Model):
    edition = models.CharField(max_length=40)
    engine_version = models.CharField(max_length=40)
    started_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    started_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"Re-screening {self.pk}: {self.edition_label}"

    def get_absolute_url(self) -> str:
        return reverse("rescreening", args=[self.pk])

    @property
    def edition_label(self) -> str:
        return "each approval's own edition" if self.edition == OWN_EDITION else self.edition


class Finding(models.Model):
    """What the edition does to one approved revision, or to one of its extensions to a sister ship."""

    class Effect(models.TextChoices):
        """The gravest first."""

        WORSE = "worse", "A check is no longer met"
        UNCHECKED = "unchecked", "Could not be rechecked"
        STATUS = "status", "A status changes"
        FACTORS = "factors", "Only factors change"
        NONE = "none", "No change"
        PENDING = "pending", "Waiting"

    rescreening = models.ForeignKey(Rescreening, models.CASCADE, related_name="findings")
    revision = models.ForeignKey(Revision, models.PROTECT, related_name="+")
    extension = models.ForeignKey(Extension, models.PROTECT, null=True, related_name="+")
    effect = models.CharField(max_length=20, choices=Effect, default=Effect.PENDING)
    rules = models.CharField(max_length=40)
    ice_class = models.CharField(max_length=20)
    verdict_before = models.CharField(max_length=20)
    verdict_after = models.CharField(max_length=20, blank=True)
    # The number of serious warnings that go with each verdict.
    serious_before = models.PositiveIntegerField(default=0)
    serious_after = models.PositiveIntegerField(default=0)
    changes = json_text(default=list)
    note = models.TextField(blank=True)

    class Meta:
        indexes = [models.Index(fields=["rescreening", "effect"], name="finding_effect")]

    def __str__(self) -> str:
        return self.get_effect_display()

    @property
    def edition(self) -> str:
        """The one that it is rechecked under."""
        return self.rules if self.rescreening.edition == OWN_EDITION else self.rescreening.edition

    @property
    def worse_changes(self) -> list[dict[str, Any]]:
        return [change for change in self.changes if change["worse"]]

    @property
    def other_changes(self) -> list[dict[str, Any]]:
        return [change for change in self.changes if not change["worse"]]

    @property
    def new_warnings(self) -> list[str]:
        lines = takewhile(lambda line: line.startswith(NEW_WARNING), self.note.splitlines())
        return [line.removeprefix(NEW_WARNING) for line in lines]

    @property
    def number(self) -> str:
        approval = str(getattr(self.revision, "approval", ""))
        return f"{approval}-E{self.extension.number}" if self.extension else approval
