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
from approval.api.pages import DrawnPageSerializer
from approval.api.shapes import DesignSerializer, name_of
from approval.api.uploads import describes_upload, receive
from approval.models import AuditEvent, Design, Role, User
from approval.web.lists.designs import DesignFilter, designs_of, queue_of
from approval.workflow import last_look
from approval.workflow.comparison import compare
from approval.workflow.designs import create_design
from approval.workflow.overlay import overlay
from approval.workflow.pages import MOST_PAGES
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


class NewsSerializer(serializers.Serializer[None]):
    since = serializers.DateTimeField(allow_null=True, help_text="Your last look. Null if you have had none.")
    before = serializers.IntegerField(allow_null=True, help_text="The revision that was the newest then.")
    after = serializers.IntegerField(help_text="The newest revision. If the two differ, compare them.")
    events = EventSerializer(many=True, help_text="What others have done since, oldest first.")


class News(Endpoint):
    roles = {"GET": Role.SURVEYOR}

    @extend_schema(responses=NewsSerializer)
    def get(self, request: Request, **_: int) -> Response:
        """Read what has changed since your last look. This request does not count as a look."""
        return self.answer(NewsSerializer, last_look.news_for(self.user, self.design))


class Seen(Endpoint):
    roles = {"POST": Role.SURVEYOR}

    @extend_schema(request=None, responses=NewsSerializer)
    def post(self, request: Request, **_: int) -> Response:
        """Mark all that has happened to the design as seen by you."""
        last_look.look_at(self.user, self.design)
        last_look.mark_seen(self.user, self.design)
        return self.answer(NewsSerializer, last_look.news_for(self.user, self.design))


class Pair(serializers.Serializer[Any]):
    before = serializers.IntegerField(min_value=1, help_text="A revision's number.")
    after = serializers.IntegerField(min_value=1, help_text="Another revision's number.")


class Comparison(Endpoint):
    @extend_schema(parameters=[Pair], responses=OpenApiTypes.OBJECT)
    def get(self, request: Request, design_id: int) -> Response:
        """Compare two revisions.

        `inputs` and `values` list what changed; `checks` lists every check, with `changed` for each.
        `documents` lists each document as `added`, `removed`, `replaced` or `unchanged`. `sections` gives the
        blade by radius, with outlines in mm, if it changed. `not_redrawn` names each kind of drawing that
        stayed the same while its dimensions changed.
        """
        pair = Pair(data=request.query_params)
        pair.is_valid(raise_exception=True)
        before, after = (
            access.get_revision(self.user, design_id, pair.validated_data[side])
            for side in ("before", "after")
        )
        return Response(compare(before, after))


class OverlaidPages(serializers.Serializer[Any]):
    page = serializers.IntegerField(min_value=1, max_value=MOST_PAGES, default=1)
    before_page = serializers.IntegerField(
        min_value=1, max_value=MOST_PAGES, required=False, help_text="If it is not the same page."
    )


class OverlaidSideSerializer(serializers.Serializer[None]):
    document = serializers.IntegerField(source="document.pk")
    revision = serializers.IntegerField(source="revision.number", help_text="One that serves its pages.")
    page_count = serializers.IntegerField()
    page = DrawnPageSerializer(allow_null=True, help_text="Null if it has no such page, or not yet.")
    fault = serializers.CharField(allow_blank=True)


class OverlaySerializer(serializers.Serializer[None]):
    before = OverlaidSideSerializer()
    after = OverlaidSideSerializer()
    pending = serializers.BooleanField(help_text="A page is still being drawn. Ask again.")
    same_shape = serializers.BooleanField(help_text="False if the two pages have other proportions.")
    differences = serializers.ListField(
        child=serializers.ListField(child=serializers.FloatField()),
        allow_null=True,
        help_text="Left, top, width and height, as fractions of the page. Null if they cannot be compared.",
    )


class Overlay(Endpoint):
    @extend_schema(
        operation_id="designs_comparison_documents_retrieve",
        parameters=[OverlaidPages],
        responses=OverlaySerializer,
    )
    def get(self, request: Request, before_id: int, after_id: int, **_: int) -> Response:
        """Find the places where a page differs between two documents."""
        asked = OverlaidPages(data=request.query_params)
        asked.is_valid(raise_exception=True)
        found = overlay(self.user, self.design, before_id, after_id, **asked.validated_data)
        return self.answer(OverlaySerializer, found)


urlpatterns = [
    path("designs/", Designs.as_view(), name="api-designs"),
    path("queue/", Queue.as_view(), name="api-queue"),
    path(DESIGN, OneDesign.as_view(), name="api-design"),
    path(f"{DESIGN}assign/", Assign.as_view(), name="api-assign"),
    path(f"{DESIGN}timeline/", Timeline.as_view(), name="api-timeline"),
    path(f"{DESIGN}news/", News.as_view(), name="api-news"),
    path(f"{DESIGN}news/seen/", Seen.as_view(), name="api-news-seen"),
    path(f"{DESIGN}comparison/", Comparison.as_view(), name="api-comparison"),
    path(
        f"{DESIGN}comparison/documents/<int:before_id>/<int:after_id>/", Overlay.as_view(), name="api-overlay"
    ),
]
