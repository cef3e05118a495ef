"""The permanent log of accounts and rights."""

from django.db import models
from django.utils import timezone

from approval.models.accounts import Company, User
from approval.models.base import Permanent, json_text


class AccountEvent(Permanent):
    class Channel(models.TextChoices):
        PAGES = "pages"
        API = "api", "API"
        SERVER = "server", "On the server"

    # What colleagues are shown. Without a company, the colleagues are the society's.
    JOINED, LEFT = "joined", "left"
    OF_WEBHOOKS = "webhook_"  # How the actions begin that are shown to the whole company.
    # These hold the user's rights as they stood afterwards.
    USER_FOUND, USER_ADDED, USER_CHANGED = "user_found", "user_added", "user_changed"

    action = models.CharField(max_length=40)
    text = models.TextField()
    user = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    company = models.ForeignKey(Company, models.PROTECT, null=True, related_name="+")
    rights = json_text(null=True)
    actor = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    channel = models.CharField(max_length=10, choices=Channel)
    at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return self.text
