"""Designs, the work queue, timelines and comparisons."""

from functools import partial
from typing import Any

from django.urls import path
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from approval import access
from approval.api import changes
from approval.api.base import DESIGN, Endpoint, Input
from approval.api.shapes import DesignSerializer, name_of
from approval.api.uploads import describes_upload, receive
from approval.models import AuditEvent, Design, Role, User
from approval.web.lists.designs import DesignFilter, designs_of, queue_of
from approval.workflow.comparison import compare
from approval.workflow.designs import create_design
from approval.workflow.turns import assign
from calcs.errors import InputError


class Designs(Endpoint):
    roles = {"POST": Role.MANUFACTURER}
    queryset = Design.objects.none()
    filterset_class = DesignFilter
    changed = staticmethod(changes.of_designs)

    @extend_schema(operation_id="designs_list", responses=DesignSerializer(many=True))
    def get(self, request: Request) -> Response:
        """List designs, newest first."""
        return self.page(DesignSerializer, designs_of(self.user))

    @describes_upload
    def post(self, request: Request) -> Response:
        """Upload a new design.

        Its first revision is a private draft, and is queued for assessment.
        """
        return receive(request, partial(create_design, self.user))


class Queue(Endpoint):
    queryset = Design.objects.none()
    filterset_class = DesignFilter
    changed = staticmethod(changes.of_designs)

    @extend_schema(responses=DesignSerializer(many=True))
    def get(self, request: Request) -> Response:
        """List the designs under review, the longest waiting first. For surveyors."""
        return self.page(DesignSerializer, queue_of(self.user))


class OneDesign(Endpoint):
    @extend_schema(responses=DesignSerializer)
    def get(self, request: Request, **_: int) -> Response:
        """Read a design."""
        return self.answer(DesignSerializer, self.design)


class Assignment(Input):
    assignee = serializers.EmailField(
        required=False,
        allow_null=True,
        help_text="A surveyor's e-mail address, or null for nobody. Leave it out to assign yourself.",
    )


class Assign(Endpoint):
    roles = {"POST": Role.SURVEYOR}

    @extend_schema(request=Assignment, responses=DesignSerializer)
    def post(self, request: Request, **_: int) -> Response:
        """Assign a design to a surveyor."""
        email = self.given(Assignment).get("assignee", self.user.email)
        assignee = User.objects.filter(email=email.lower()).first() if email else None
        if email and assignee is None:
            raise InputError.at("assignee", "must be an active surveyor")
        assign(self.user, self.design, assignee)
        return self.answer(DesignSerializer, self.design)


class EventSerializer(serializers.ModelSerializer[AuditEvent]):
    actor = name_of(allow_null=True)
    revision = serializers.IntegerField(source="revision.number", allow_null=True)

    class Meta:
        model = AuditEvent
        fields = ["at", "action", "text", "actor", "revision"]


class Timeline(Endpoint):
    filter_backends = [changes.ChangedSince]
    changed = staticmethod(changes.of_events)

    @extend_schema(responses=EventSerializer(many=True))
    def get(self, request: Request, **_: int) -> Response:
        """List what has happened to a design, oldest first."""
        # By time, because a cursor made of sequence numbers would betray the events that are hidden.
        return self.page(EventSerializer, access.events(self.user, self.design).order_by("at", "sequence"))


class Pair(serializers.Serializer[Any]):
    before = serializers.IntegerField(min_value=1, help_text="A revision's number.")
    after = serializers.IntegerField(min_value=1, help_text="Another revision's number.")


class Comparison(Endpoint):
    @extend_schema(parameters=[Pair], responses=OpenApiTypes.OBJECT)
    def get(self, request: Request, design_id: int) -> Response:
        """Compare two revisions.

        `inputs` and `values` list what changed; `checks` lists every check, with `changed` for each.
        """
        pair = Pair(data=request.query_params)
        pair.is_valid(raise_exception=True)
        before, after = (
            access.get_revision(self.user, design_id, pair.validated_data[side])
            for side in ("before", "after")
        )
        return Response(compare(before, after))


urlpatterns = [
    path("designs/", Designs.as_view(), name="api-designs"),
    path("queue/", Queue.as_view(), name="api-queue"),
    path(DESIGN, OneDesign.as_view(), name="api-design"),
    path(f"{DESIGN}assign/", Assign.as_view(), name="api-assign"),
    path(f"{DESIGN}timeline/", Timeline.as_view(), name="api-timeline"),
    path(f"{DESIGN}comparison/", Comparison.as_view(), name="api-comparison"),
]
