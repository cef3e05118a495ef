"""The review record: what surveyors have held against the documents."""

from django.db import models
from django.utils import timezone

from approval.models.accounts import User
from approval.models.base import Permanent, json_text
from approval.models.designs import Revision
from approval.models.pages import Placed


class Confirmation(Permanent, Placed):
    """Of an input or a clause. The newest row of a key counts, in its revision and in the later ones."""

    revision = models.ForeignKey(Revision, models.PROTECT, related_name="confirmations")
    key = models.TextField()  # Such as "bolts.count" or "clause:6.6.3".
    value = json_text(null=True)
    basis = models.CharField(max_length=64, blank=True)  # A hash of what gives the value its meaning.
    taken_back = models.BooleanField(default=False)  # This row undoes the one before it.
    surveyor = models.ForeignKey(User, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.key
