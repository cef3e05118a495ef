"""The event feed, and the webhooks that pass it on."""

import uuid

from django.db import models
from django.urls import reverse
from django.utils import timezone

from approval.models.accounts import Company, User
from approval.models.audit import AuditEvent
from approval.models.base import json_text


class FeedEntry(models.Model):
    """An audit event, from the moment that one side's timeline shows it."""

    SOCIETY = 0

    reader = models.PositiveBigIntegerField()  # A company's id, or SOCIETY.
    # Without a constraint, so that the backup of a damaged log can still be restored and examined.
    event = models.ForeignKey(
        AuditEvent, models.CASCADE, related_name="+", db_index=False, db_constraint=False
    )
    shown_at = models.DateTimeField(default=timezone.now)
    # The id that programs see. Each reader has a series of its own, so no gap betrays a hidden event.
    number = models.PositiveBigIntegerField(null=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["event", "reader"], name="feed_event_unique"),
            models.UniqueConstraint(fields=["reader", "number"], name="feed_number_unique"),
        ]
        indexes = [models.Index(fields=["reader", "shown_at"], name="feed_shown")]

    def __str__(self) -> str:
        return str(self.event)


class Webhook(models.Model):
    """Its secret is not stored: it follows from `seed` and the installation's secret key."""

    company = models.ForeignKey(Company, models.PROTECT, related_name="webhooks")
    name = models.CharField(max_length=100, blank=True)
    url = models.CharField(max_length=1000)
    topics = json_text(default=list)  # Empty for all.
    active = models.BooleanField(default=True)
    off_reason = models.CharField(max_length=200, blank=True)
    made_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)

    seed = models.UUIDField(default=uuid.uuid4)
    secret_digest = models.CharField(max_length=64)
    secret_shown_to = models.ForeignKey(User, models.PROTECT, related_name="+")
    rests_until = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.name or f"Webhook {self.pk}"

    def get_absolute_url(self) -> str:
        return reverse("webhook", args=[self.pk])


class Delivery(models.Model):
    """One message to one webhook, with each attempt at it."""

    class Status(models.TextChoices):
        PENDING = "pending"
        DELIVERED = "delivered"
        FAILED = "failed"

    # With a constraint, deleting a webhook could fail the commit of the action that is just announcing.
    webhook = models.ForeignKey(Webhook, models.CASCADE, related_name="deliveries", db_constraint=False)
    entry = models.ForeignKey(FeedEntry, models.CASCADE, null=True, related_name="+")  # Empty for a test.
    message_id = models.UUIDField(default=uuid.uuid4, unique=True)
    status = models.CharField(max_length=10, choices=Status, default=Status.PENDING)
    attempts = json_text(default=list)
    next_attempt_at = models.DateTimeField(null=True)
    created_at = models.DateTimeField(default=timezone.now, db_index=True)

    class Meta:
        verbose_name_plural = "deliveries"

    def __str__(self) -> str:
        return f"Delivery {self.pk}"
