"""The event feed."""

from typing import Any

from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.utils.urls import replace_query_param

from approval.api.base import Endpoint
from approval.api.protocol import tell_of_ignored
from approval.workflow import feed

LARGEST_ID = 2**53


class FeedQuery(serializers.Serializer[Any]):
    after = serializers.IntegerField(
        default=0, min_value=0, max_value=LARGEST_ID, help_text="The id of the last event that you have."
    )
    limit = serializers.IntegerField(default=200, min_value=1, max_value=1000)
    design = serializers.IntegerField(
        required=False, min_value=1, max_value=LARGEST_ID, help_text="Only the events of this design."
    )


class FeedEvent(serializers.Serializer[Any]):
    id = serializers.IntegerField()
    type = serializers.CharField(help_text="Such as comment.raised. Later releases may add types.")
    design = serializers.IntegerField()
    revision = serializers.IntegerField(allow_null=True)
    at = serializers.DateTimeField()
    text = serializers.CharField(help_text="Its line in the timeline.")
    actor = serializers.CharField(allow_null=True)
    comment = serializers.IntegerField(required=False, help_text="The comment's number.")
    verdict = serializers.CharField(required=False)
    serious_warnings = serializers.IntegerField(required=False, help_text="How many the result has.")
    outcome = serializers.CharField(required=False)


class Events(Endpoint):
    filter_backends = []
    pagination_class = None

    @extend_schema(parameters=[FeedQuery], responses=FeedEvent(many=True))
    def get(self, request: Request) -> Response:
        """List what has happened to the designs that you may see, oldest first.

        Ask again with the last id as `after`. No event ever appears behind an id that you have been given.
        """
        query = FeedQuery(data=request.query_params)
        query.is_valid(raise_exception=True)
        events = feed.read(self.user, **query.validated_data)
        response = Response(events)
        if len(events) == query.validated_data["limit"]:
            following = replace_query_param(request.build_absolute_uri(), "after", events[-1]["id"])
            response["Link"] = f'<{following}>; rel="next"'
        return tell_of_ignored(request, query.fields, response)


urlpatterns = [path("events/", Events.as_view(), name="api-events")]
