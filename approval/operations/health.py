"""`/healthz`: whether an upload would be accepted. That needs the database and the file store only."""

import logging
import threading
import time
import uuid
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress

from django.contrib.auth.decorators import login_not_required
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.db import Error as DatabaseError
from django.http import HttpRequest, JsonResponse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from approval.models import Job

logger = logging.getLogger(__name__)

TRUSTED_FOR_SECONDS = 2  # Anyone may ask, and asking must not keep the disk busy.
PATIENCE_SECONDS = 4
SAMPLE = bytes(4096)
S3_RIGHTS = "Iceprop needs s3:ListBucket, s3:GetObject, s3:PutObject and s3:DeleteObject on its bucket."


def _try_the_store() -> str:
    name = f"health/{uuid.uuid4().hex}"
    try:
        name = default_storage.save(name, ContentFile(SAMPLE))
        with default_storage.open(name) as stored:
            fault = "" if stored.read() == SAMPLE else "A file came back altered."
        default_storage.delete(name)
    except Exception as error:  # Each store has errors of its own.
        with suppress(Exception):
            default_storage.delete(name)
        denied = "(AccessDenied)" in str(error) or "(403)" in str(error)
        fault = f"{error}. {S3_RIGHTS}" if denied else f"{error}."
    if fault:
        logger.warning("Files cannot be stored: %s", fault)
    return fault


class StoreProbe:
    """One trial at a time, in a thread of its own, so that a store that hangs holds up no request."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._trial: Future[str] | None = None
        self._started = 0.0

    def fault(self) -> str:
        """Why files cannot be stored, or nothing."""
        with self._lock:
            if not self._trial or (self._trial.done() and self._age() >= TRUSTED_FOR_SECONDS):
                thread = ThreadPoolExecutor(1, "store-probe")
                self._trial, self._started = thread.submit(_try_the_store), time.monotonic()
                thread.shutdown(wait=False)
            trial, patience = self._trial, max(0, PATIENCE_SECONDS - self._age())
        try:
            return trial.result(patience)
        except TimeoutError:
            return f"The store gave no answer within {PATIENCE_SECONDS} seconds."

    def _age(self) -> float:
        return time.monotonic() - self._started


store_fault = StoreProbe().fault


@login_not_required
@require_safe
@never_cache
def healthz(request: HttpRequest) -> JsonResponse:
    try:
        Job.objects.exists()
    except DatabaseError:
        return JsonResponse({"status": "the database is not ready"}, status=503)
    if store_fault():
        return JsonResponse({"status": "files cannot be stored"}, status=503)
    return JsonResponse({"status": "ok"})
