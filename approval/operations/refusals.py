"""Answers that come from outside any view: JSON for the API, a page for a browser."""

import errno
import sqlite3
import sys
from http import HTTPStatus

from django.db import InterfaceError, OperationalError
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string

from approval.logs import request_id

NOT_FOUND = "There is nothing at this address that your account can see."
POSTGRESQL_DISK_FULL = "53100"


def refuse(request: HttpRequest, status: int, detail: str, retry_after: int | None = None) -> HttpResponse:
    headers = {"Retry-After": str(retry_after)} if retry_after else {}
    if request.path.startswith("/api/"):
        return JsonResponse({"detail": detail, "faults": []}, status=status, headers=headers)
    # Rendered without the request: finding its user would need the database, which may be what failed.
    page = render_to_string("operations/refused.html", {"title": HTTPStatus(status).phrase, "detail": detail})
    return HttpResponse(page, status=status, headers=headers)


def _disk_is_full(error: BaseException | None) -> bool:
    while error:
        if (
            getattr(error, "errno", None) in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
            or getattr(error, "sqlite_errorcode", None) == sqlite3.SQLITE_FULL
            or getattr(error, "sqlstate", None) == POSTGRESQL_DISK_FULL
        ):
            return True
        error = error.__cause__ or error.__context__
    return False


def server_error(request: HttpRequest) -> HttpResponse:
    """Django calls this while it handles the exception, wherever that arose, and then logs it."""
    error = sys.exception()
    reference = f"The log has the details under {request_id.get()}."
    if _disk_is_full(error):
        detail = (
            "The server's disk is full, so nothing was stored. Tell your administrator, then send it again."
        )
        return refuse(request, 507, f"{detail} {reference}")
    if isinstance(error, OperationalError | InterfaceError):
        return refuse(request, 503, f"The database did not answer. Try again shortly. {reference}", 5)
    detail = "An error occurred on the server. Everything that was confirmed to you earlier is safely stored."
    return refuse(request, 500, f"{detail} {reference}")
