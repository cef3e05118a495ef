"""What endpoints share."""

from collections.abc import Callable, Mapping
from datetime import datetime
from functools import cached_property
from typing import Any, ClassVar

from django.db.models import Q, QuerySet
from django_filters.rest_framework import DjangoFilterBackend
from drf_spectacular.types import OpenApiTypes
from rest_framework import serializers
from rest_framework.generics import GenericAPIView
from rest_framework.request import Request
from rest_framework.response import Response

from approval import access
from approval.api.changes import PARAMETER as CHANGED_SINCE
from approval.api.protocol import nearest, tell_of_ignored
from approval.models import Design, Revision, Role, Scope, User

DESIGN = "designs/<int:design_id>/"
REVISION = f"{DESIGN}revisions/<int:number>/"

A_FILE = {(200, "application/octet-stream"): OpenApiTypes.BINARY}


class Input(serializers.Serializer[Any]):
    """A request's body. An unknown key is refused, since ignoring it would hide a mistake."""

    def to_internal_value(self, data: Any) -> Any:
        errors: dict[str, Any] = {}
        for key in data if isinstance(data, Mapping) else ():
            if key not in self.fields:
                errors[key[:100]] = [f"is not a known key{nearest(key[:100], self.fields)}"]
        try:
            values = super().to_internal_value(data)
        except serializers.ValidationError as error:
            errors |= error.detail  # type: ignore[arg-type]
        if errors:
            raise serializers.ValidationError(errors)
        return values


class PlacedInput(Input):
    document = serializers.IntegerField(required=False, min_value=1, max_value=2**31, help_text="Its id.")
    page = serializers.IntegerField(required=False, min_value=1, help_text="From 1.")
    x = serializers.FloatField(required=False, help_text="From 0 at the page's left edge to 1 at its right.")
    y = serializers.FloatField(required=False, help_text="From 0 at the page's top to 1 at its bottom.")


class Endpoint(GenericAPIView[Any]):
    """Finds the design or revision that the address names (404), then checks the role (403)."""

    # The role that a method needs, where seeing the design is not enough.
    roles: ClassVar[dict[str, Role]] = {}
    # The scope that a surveyor's token needs, for a change that decides nothing.
    scopes: ClassVar[dict[str, Scope]] = {}
    # What `changed_since` selects in a list: a function of `changes.py`, as a static method.
    changed: Callable[[User, datetime], Q] | None = None

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        if "design_id" in kwargs:
            _ = self.design
        if role := self.roles.get("GET" if request.method == "HEAD" else str(request.method)):
            access.require(self.user, role)

    @property
    def user(self) -> User:
        return access.user_of(self.request)

    @cached_property
    def design(self) -> Design:
        if "number" in self.kwargs:
            return self.revision.design
        return access.get_design(self.user, self.kwargs["design_id"])

    @cached_property
    def revision(self) -> Revision:
        return access.get_revision(self.user, self.kwargs["design_id"], self.kwargs["number"])

    def given(self, shape: type[serializers.Serializer[Any]]) -> dict[str, Any]:
        """The body, validated."""
        serializer = shape(data=self.request.data)
        serializer.is_valid(raise_exception=True)
        return serializer.validated_data

    def answer(
        self, shape: type[serializers.BaseSerializer[Any]], subject: Any, status: int = 200
    ) -> Response:
        return Response(shape(subject, context=self.get_serializer_context()).data, status=status)

    def page(self, shape: type[serializers.BaseSerializer[Any]], rows: QuerySet[Any]) -> Response:
        """The rows that pass the view's filters, a page at a time."""
        found = self.paginate_queryset(self.filter_queryset(rows))
        return self.get_paginated_response(
            shape(found, many=True, context=self.get_serializer_context()).data
        )

    def get_paginated_response(self, data: Any) -> Response:
        filters = DjangoFilterBackend().get_filterset_class(self, self.queryset)
        known = ["cursor", "limit", *(filters.base_filters if filters else ())]
        known += [CHANGED_SINCE] if self.changed else []
        return tell_of_ignored(self.request, known, super().get_paginated_response(data))
