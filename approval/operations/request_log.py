"""Gives each request an id, and a line in the log."""

import logging
import re
import time
import uuid
from collections.abc import Callable

from django.http import HttpRequest, HttpResponse

from approval.logs import on_behalf_of, without_secrets
from approval.operations.redirects import keep_method

logger = logging.getLogger("approval.request")

ACCEPTABLE_ID = re.compile(r"[A-Za-z0-9._-]{8,64}")


class RequestLogMiddleware:
    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        given = request.headers.get("X-Request-ID", "")
        identity = given if ACCEPTABLE_ID.fullmatch(given) else uuid.uuid4().hex
        started = time.monotonic()
        with on_behalf_of(identity):
            response = keep_method(request, self.get_response(request))
            response["X-Request-ID"] = identity
            response.setdefault("Cache-Control", "private, no-cache")
            if request.path != "/healthz" or response.status_code != 200:
                fields = {
                    "method": request.method,
                    "path": without_secrets(request.path),
                    "status": response.status_code,
                    "seconds": round(time.monotonic() - started, 3),
                    "user": _known_user(request),
                }
                logger.info("Request answered", extra={"fields": fields})
        return response


def _known_user(request: HttpRequest) -> int | None:
    """Only if it has been looked up already: the log must not depend on the database."""
    user = vars(request).get("user")
    return getattr(getattr(user, "_wrapped", user), "pk", None)
