"""`changed_since` on lists. A list takes it if its endpoint names one of these functions as `changed`."""

from datetime import UTC, datetime
from typing import Any

from django.db.models import Q, QuerySet
from rest_framework import serializers
from rest_framework.filters import BaseFilterBackend
from rest_framework.request import Request

from approval import access
from approval.models import Reply, User
from approval.workflow import feed

PARAMETER = "changed_since"
# Near the calendar's ends, a change of time zone overflows.
EARLIEST, LATEST = datetime(1970, 1, 1, tzinfo=UTC), datetime(9000, 1, 1, tzinfo=UTC)
EXAMPLE = "must be a time such as 2026-12-21T08:00:00Z; in an address, write + as %2B"


def of_designs(user: User, since: datetime) -> Q:
    """A proposal is no event for the manufacturer, who still sees the state and the turn change."""
    return Q(pk__in=feed.changed(user, since, "design")) | Q(turn_since__gte=since)


def of_revisions(user: User, since: datetime) -> Q:
    turned = access.designs(user).filter(turn_since__gte=since).values("submitted")
    return Q(pk__in=feed.changed(user, since, "revision")) | Q(pk__in=turned)


def of_comments(_user: User, since: datetime) -> Q:
    answered = Reply.objects.filter(created_at__gte=since).values("comment")
    return Q(created_at__gte=since) | Q(closed_at__gte=since) | Q(pk__in=answered)


def of_approvals(user: User, since: datetime) -> Q:
    return Q(revision__in=feed.changed(user, since, "revision"))


def of_ships(user: User, since: datetime) -> Q:
    entries = access.covered_ships(user).filter(approval__revision__in=feed.changed(user, since, "revision"))
    return Q(key__in=entries.values("key"))


def of_materials(_user: User, since: datetime) -> Q:
    return Q(changed_at__gte=since)


def of_events(user: User, since: datetime) -> Q:
    return Q(pk__in=feed.changed(user, since, "pk"))


class ChangedSince(BaseFilterBackend):
    def filter_queryset(self, request: Request, queryset: QuerySet[Any], view: Any) -> QuerySet[Any]:
        given = request.query_params.get(PARAMETER)
        if not (given and view.changed):
            return queryset
        try:
            since = serializers.DateTimeField().run_validation(given)
        except serializers.ValidationError:
            raise serializers.ValidationError({PARAMETER: EXAMPLE}) from None
        return queryset.filter(view.changed(view.user, min(max(since, EARLIEST), LATEST)))

    def get_schema_operation_parameters(self, view: Any) -> list[Any]:
        described = {
            "name": PARAMETER,
            "in": "query",
            "required": False,
            "description": "Only what has been added or changed at or after this time.",
            "schema": {"type": "string", "format": "date-time"},
        }
        return [described] if view.changed else []
