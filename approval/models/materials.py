"""A manufacturer's library of its own materials."""

import json

from django.db import models
from django.urls import reverse
from django.utils import timezone

from approval.models.accounts import Company, User
from approval.models.base import Permanent, StoredFile, json_text


class LibraryMaterial(models.Model):
    """`values` is a material block of the design file. A revision copies it, so it may be edited."""

    company = models.ForeignKey(Company, models.PROTECT, related_name="materials")
    name = models.CharField(max_length=200)
    key = models.CharField(max_length=600)  # The name without regard to case or spacing.
    values = json_text()
    notes = models.TextField(blank=True)
    retired = models.BooleanField(default=False)
    # Rises with each change, so that a surveyor accepts only what they have read.
    version = models.PositiveIntegerField(default=1)
    acceptance = models.ForeignKey("MaterialAcceptance", models.PROTECT, null=True, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)
    changed_at = models.DateTimeField(auto_now=True)

    class Meta:
        ordering = ["key", "id"]
        constraints = [models.UniqueConstraint(fields=["company", "key"], name="material_name_unique")]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("material", args=[self.pk])

    @property
    def standing(self) -> str:
        return "retired" if self.retired else "accepted" if self.acceptance_id else "not_accepted"

    @property
    def reference(self) -> str:
        """The material block by which a design file names it."""
        return json.dumps({"library": self.name}, ensure_ascii=False)


class MaterialCertificate(Permanent, StoredFile):
    material = models.ForeignKey(LibraryMaterial, models.PROTECT, related_name="certificates")
    title = models.CharField(max_length=200)
    uploaded_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["id"]


class MaterialAcceptance(Permanent):
    """A surveyor's word on these values, given these certificates. It stays on record after it ends."""

    changeable = ("ended_by", "ended_at", "end_reason")

    material = models.ForeignKey(LibraryMaterial, models.PROTECT, related_name="acceptances")
    values = json_text()
    certificates = json_text()  # Their SHA-256 hashes.
    remarks = models.TextField(blank=True)
    accepted_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    accepted_at = models.DateTimeField(default=timezone.now)
    ended_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    ended_at = models.DateTimeField(null=True)
    end_reason = models.TextField(blank=True)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"Acceptance of {self.material}"
