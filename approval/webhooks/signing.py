"""Secrets and signatures, as Standard Webhooks specifies them."""

import base64
import hashlib
import uuid

import standardwebhooks
from django.utils import timezone
from django.utils.crypto import salted_hmac

from approval.models import User, Webhook


def _secret(webhook: Webhook) -> str:
    """Backups leave out the installation's secret key, so they do not give this secret away."""
    key = salted_hmac("approval.webhooks", webhook.seed.hex, algorithm="sha256").digest()
    return f"whsec_{base64.b64encode(key).decode()}"


def _digest(webhook: Webhook) -> str:
    return hashlib.sha256(_secret(webhook).encode()).hexdigest()


def new_secret(webhook: Webhook, user: User) -> str:
    """The row is still to be saved."""
    webhook.seed = uuid.uuid4()
    webhook.secret_digest, webhook.secret_shown_to = _digest(webhook), user
    return _secret(webhook)


def secret_stands(webhook: Webhook) -> bool:
    """False once it has been withdrawn, or the installation has another secret key."""
    return webhook.secret_digest == _digest(webhook)


def signed_headers(webhook: Webhook, message_id: str, body: str) -> dict[str, str]:
    now = timezone.now()
    return {
        "webhook-id": message_id,
        "webhook-timestamp": str(int(now.timestamp())),
        "webhook-signature": standardwebhooks.Webhook(_secret(webhook)).sign(message_id, now, body),
    }
