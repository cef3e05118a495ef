"""One shape for every refusal: {"detail"}, with "faults" for bad input and "reasons" for a wrong state."""

from collections.abc import Iterator
from dataclasses import asdict
from typing import Any

from django.core.exceptions import RequestDataTooBig, TooManyFieldsSent, TooManyFilesSent
from django.http import Http404
from rest_framework import exceptions, views
from rest_framework.response import Response
from rest_framework.settings import api_settings

from approval.operations.refusals import NOT_FOUND
from approval.workflow.states import Conflict
from calcs.errors import Fault, InputError


def _faults(detail: Any, path: tuple[object, ...] = ()) -> Iterator[Fault]:
    if isinstance(detail, dict):
        for key, inner in detail.items():
            yield from _faults(inner, path if key == api_settings.NON_FIELD_ERRORS_KEY else (*path, key))
    elif isinstance(detail, list):
        for index, inner in enumerate(detail):
            yield from _faults(inner, path if isinstance(inner, str) else (*path, index))
    else:
        yield Fault(".".join(map(str, path)) or "body", str(detail))


def _printable(text: str) -> str:
    """A fault may quote half a surrogate pair, which UTF-8 cannot carry."""
    return text.encode(errors="replace").decode()


def handle(error: Exception, context: dict[str, Any]) -> Response | None:
    if isinstance(error, exceptions.ValidationError | exceptions.ParseError):
        error = InputError(_faults(error.detail))
    elif isinstance(error, RequestDataTooBig | TooManyFieldsSent | TooManyFilesSent):
        error = InputError.at("body", "has too many fields or files, or too much text")
    elif isinstance(error, Http404):
        error = exceptions.NotFound(NOT_FOUND)  # The same for what is absent and what is hidden.

    if isinstance(error, InputError):
        faults = [{key: _printable(text) for key, text in asdict(fault).items()} for fault in error.faults]
        return Response({"detail": _printable(str(error)), "faults": faults}, status=400)
    if isinstance(error, Conflict):
        return Response({"detail": str(error), "reasons": error.reasons}, status=409)
    return views.exception_handler(error, context)
