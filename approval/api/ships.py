"""The ships that approvals cover, and their conditions."""

from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from approval import access
from approval.api import changes
from approval.api.base import Endpoint, Input
from approval.api.shapes import name_of
from approval.models import CoveredShip, MetCondition, Role
from approval.web.lists.approvals import STANDINGS
from approval.web.lists.ships import ShipFilter, ships_of
from approval.workflow import conditions
from approval.workflow.comments import LONGEST_TEXT


class MetConditionSerializer(serializers.ModelSerializer[MetCondition]):
    recorded_by = name_of()

    class Meta:
        model = MetCondition
        fields = ["met_on", "evidence", "recorded_by", "recorded_at"]


class ShipConditionSerializer(serializers.Serializer[None]):
    ship = serializers.IntegerField(source="entry.pk", help_text="The id under which it is recorded as met.")
    approval = serializers.CharField(source="entry.number")
    number = serializers.IntegerField()
    text = serializers.CharField()
    state = serializers.CharField(help_text="open, met, or lapsed if the approval does not stand.")
    met = MetConditionSerializer(allow_null=True)


class ShipApprovalSerializer(serializers.Serializer[None]):
    number = serializers.CharField(help_text="Of the approval, or of its extension to this ship.")
    design = serializers.IntegerField(source="approval.revision.design_id")
    revision = serializers.IntegerField(source="approval.revision.number")
    name = serializers.CharField(source="approval.revision.name")
    standing = serializers.ChoiceField(STANDINGS, source="approval.standing")


class ShipRecordSerializer(serializers.Serializer[conditions.ShipRecord]):
    id = serializers.IntegerField(
        source="ship.pk", help_text="Changes with a new approval; old ids stay valid."
    )
    name = serializers.CharField(source="ship.name")
    imo_number = serializers.CharField(source="ship.imo_number")
    yard = serializers.CharField(source="ship.yard")
    hull_number = serializers.CharField(source="ship.hull_number")
    approvals = ShipApprovalSerializer(source="entries", many=True)
    open_conditions = serializers.IntegerField()
    conditions = ShipConditionSerializer(many=True)


class Met(Input):
    evidence = serializers.CharField(max_length=LONGEST_TEXT, help_text="The manufacturer sees this.")
    met_on = serializers.DateField(required=False, help_text="Today, if left out.")


class Ships(Endpoint):
    queryset = CoveredShip.objects.none()
    filterset_class = ShipFilter
    changed = staticmethod(changes.of_ships)

    @extend_schema(operation_id="ships_list", responses=ShipRecordSerializer(many=True))
    def get(self, request: Request) -> Response:
        """List the ships that approvals cover, the most recently covered first."""
        ships = self.paginate_queryset(self.filter_queryset(ships_of(self.user))) or []
        records = conditions.records_of(self.user, ships)
        return self.get_paginated_response([ShipRecordSerializer(record).data for record in records])


class OneShip(Endpoint):
    @extend_schema(responses=ShipRecordSerializer)
    def get(self, request: Request, ship_id: int) -> Response:
        """Read a ship's approvals and conditions."""
        return self.answer(ShipRecordSerializer, conditions.get_record(self.user, ship_id))


class ConditionMet(Endpoint):
    @extend_schema(request=Met, responses={201: MetConditionSerializer})
    def post(self, request: Request, ship_id: int, number: int) -> Response:
        """Record that a condition was met on a ship. This cannot be undone."""
        condition = conditions.get_condition(conditions.get_entry(self.user, ship_id), number)
        access.require(self.user, Role.SURVEYOR)
        met = conditions.record_met(self.user, condition, **self.given(Met))
        return self.answer(MetConditionSerializer, met, 201)


urlpatterns = [
    path("ships/", Ships.as_view(), name="api-covered-ships"),
    path("ships/<int:ship_id>/", OneShip.as_view(), name="api-covered-ship"),
    path(
        "ships/<int:ship_id>/conditions/<int:number>/met/", ConditionMet.as_view(), name="api-condition-met"
    ),
]
