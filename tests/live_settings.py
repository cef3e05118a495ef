"""For a live service in tests, where many sign in from one address and a slow hash only costs time."""

from approval.settings import *  # noqa: F403

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
FIND_DECISIVE_INPUTS = PREPARE_REPORTS = False  # They take seconds for each revision.
ACCOUNT_RATE_LIMITS = {"login": None}
ANONYMOUS_REQUESTS_PER_MINUTE = 0
