"""One JSON object a line. The request id follows an upload from the web server into the worker."""

import json
import logging
import re
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from datetime import UTC, datetime

request_id: ContextVar[str] = ContextVar("request_id", default="")


# Invitations, password resets and approvals' public pages have their secret in the path.
_LONG_SEGMENT = re.compile(r"(?<=/)[\w:-]{20,}(?=/|$)")


def without_secrets(path: str) -> str:
    return _LONG_SEGMENT.sub("*", path)


@contextmanager
def on_behalf_of(request: str) -> Iterator[None]:
    token = request_id.set(request)
    try:
        yield
    finally:
        request_id.reset(token)


class JsonFormatter(logging.Formatter):
    """Adds whatever a caller gives as `extra={"fields": {...}}`."""

    def format(self, record: logging.LogRecord) -> str:
        message = record.getMessage()
        line = {
            "time": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname,
            "logger": record.name,
            "pid": record.process,
            "request_id": request_id.get() or None,
            "message": without_secrets(message) if record.name.startswith("django.") else message,
            **getattr(record, "fields", {}),
        }
        if record.exc_info:
            line["exception"] = self.formatException(record.exc_info)
        return json.dumps(line, default=str)
