"""`Idempotency-Key`: a client that never heard the answer to an upload can safely send it again."""

import hashlib
import json
from collections.abc import Callable

from django.db import transaction
from drf_spectacular.utils import OpenApiParameter
from rest_framework.request import Request
from rest_framework.response import Response

from approval import access
from approval.models import IdempotentRequest
from approval.workflow.states import Conflict
from calcs.errors import InputError

HEADER = "Idempotency-Key"
KEY_PARAMETER = OpenApiParameter(
    HEADER,
    location=OpenApiParameter.HEADER,
    description="Any text of up to 255 characters, such as a UUID. If you repeat a request with the same "
    "key, you get the first answer again and nothing new is stored. A different request with that key "
    "gets 409.",
)


def once(request: Request, content: Callable[[], object], action: Callable[[], Response]) -> Response:
    """Runs `action` unless this key has been answered. `content()` is JSON that tells requests apart.

    The key is stored in the action's transaction, so a refused or interrupted request does not use it up.
    """
    key = request.headers.get(HEADER)
    if key is None:
        return action()
    if not (0 < len(key) <= 255 and key.isprintable()):
        raise InputError.at(HEADER, "must be 1 to 255 printable characters")
    fingerprint = hashlib.sha256(json.dumps([request.path, content()]).encode()).hexdigest()
    with transaction.atomic():
        # A second request with the key waits here until the first has ended.
        kept, new = IdempotentRequest.objects.get_or_create(
            user=access.user_of(request), key=key, defaults={"fingerprint": fingerprint}
        )
        if new:
            response = action()
            kept.status, kept.body = response.status_code, response.data
            kept.save()
            return response
    if kept.fingerprint != fingerprint:
        raise Conflict(f"This {HEADER} has been used for another request.")
    return Response(kept.body, status=kept.status, headers={"Idempotent-Replayed": "true"})
