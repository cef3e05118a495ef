"""How bodies are read and lists are paged. The settings name these classes."""

import difflib
import io
from collections.abc import Collection, Iterable
from typing import IO, Any
from urllib.parse import quote

from django.core.exceptions import ValidationError
from django.db.models import QuerySet
from rest_framework import exceptions, negotiation, pagination, parsers
from rest_framework.renderers import BaseRenderer
from rest_framework.request import Request
from rest_framework.response import Response

LARGEST_JSON_BODY = 10 * 1024 * 1024
IGNORED_HEADER = "Ignored-Parameters"
MOST_IGNORED = 10


def nearest(name: str, known: Collection[str]) -> str:
    """The end of a sentence that calls `name` unknown."""
    near = difflib.get_close_matches(name, known, n=1)
    return f"; did you mean {near[0]}?" if near else ""


def tell_of_ignored(request: Request, known: Collection[str], response: Response) -> Response:
    """A mistyped filter gives the whole list. Refusing it would break programs that work today."""
    ignored = [name[:50] for name in request.query_params if name not in known][:MOST_IGNORED]
    if ignored:
        response[IGNORED_HEADER] = ", ".join(quote(name, safe="")[:150] for name in ignored)
        if isinstance(response.data, dict):
            response.data["warnings"] = [
                f"{name} is not a filter of this list, and was ignored{nearest(name, known) or '.'}"
                for name in ignored
            ]
    return response


class JSONParser(parsers.JSONParser):
    def parse(self, stream: IO[Any], media_type: str | None = None, parser_context: Any = None) -> Any:
        body = stream.read(LARGEST_JSON_BODY + 1)
        if len(body) > LARGEST_JSON_BODY:
            raise exceptions.ParseError(f"A JSON body may hold at most {LARGEST_JSON_BODY >> 20} MB.")
        try:
            return super().parse(io.BytesIO(body), media_type, {"encoding": "utf-8"})
        except RecursionError:
            raise exceptions.ParseError("The JSON is nested too deeply.") from None


class IgnoreAccept(negotiation.DefaultContentNegotiation):
    """Each route has one form of answer. A client that asks for a PDF must still be able to read an error."""

    def select_renderer(
        self, request: Request, renderers: Iterable[BaseRenderer], format_suffix: str | None = None
    ) -> tuple[BaseRenderer, str]:
        renderer = next(iter(renderers))
        return renderer, renderer.media_type


class Pages(pagination.CursorPagination):
    """Follows the order of the view's queryset. It never counts, so a page costs the same in any table."""

    page_size = 50
    page_size_query_param = "limit"
    max_page_size = 200

    def get_ordering(self, request: Request, queryset: QuerySet[Any], view: Any) -> tuple[str, ...]:
        return tuple(map(str, queryset.query.order_by or queryset.model._meta.ordering or ["id"]))

    def get_paginated_response_schema(self, schema: Any) -> dict[str, Any]:
        page = super().get_paginated_response_schema(schema)
        page["properties"]["warnings"] = {
            "type": "array",
            "items": {"type": "string"},
            "description": "Present only if a parameter is unknown, and was ignored.",
        }
        return page

    def paginate_queryset(self, queryset: Any, request: Request, view: Any = None) -> list[Any] | None:
        try:
            return super().paginate_queryset(queryset, request, view)
        except (exceptions.NotFound, ValidationError, ValueError, OverflowError):
            message = "does not belong to this list; use the address in the list's 'next' field"
            raise exceptions.ValidationError({"cursor": message}) from None
