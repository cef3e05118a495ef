"""The review record: inputs and clauses, confirmed against the documents."""

from typing import Any

from django.urls import path
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from approval.api.base import REVISION, Endpoint, Input, PlacedInput
from approval.api.pages import FoundPlaceSerializer
from approval.api.shapes import PLACE_FIELDS, name_of
from approval.models import Confirmation, Place, Role
from approval.workflow import review_record
from approval.workflow.number_hints import Hints

MOST_KEYS = 5000


class ConfirmationSerializer(serializers.ModelSerializer[Confirmation]):
    revision = serializers.IntegerField(source="revision.number", help_text="In which it was confirmed.")
    value = serializers.JSONField(allow_null=True, help_text="As it was then.")
    surveyor = name_of()

    class Meta:
        model = Confirmation
        fields = ["revision", "value", *PLACE_FIELDS, "surveyor", "created_at"]


class RecordItemSerializer(serializers.Serializer[None]):
    key = serializers.CharField()
    label = serializers.CharField()  # type: ignore[assignment]
    value = serializers.JSONField(allow_null=True, help_text="Of a clause, what the surveyor judges.")
    state = serializers.CharField(help_text="open, confirmed or stale.")
    stale_because = serializers.CharField(allow_blank=True)
    confirmation = ConfirmationSerializer(allow_null=True)


class RecordInputSerializer(RecordItemSerializer):
    unit = serializers.CharField(allow_blank=True)
    decisive = serializers.BooleanField()
    declared = serializers.BooleanField(help_text="False for a decisive input that was derived or assumed.")
    places = serializers.SerializerMethodField(
        help_text="Where the number stands in the documents' text. Empty if nowhere; null if not known."
    )

    @extend_schema_field(FoundPlaceSerializer(many=True, allow_null=True))
    def get_places(self, item: review_record.Item) -> Any:
        return self.context["hints"].places(item.input)


class ReviewRecordSerializer(serializers.Serializer[review_record.Record]):
    inputs = RecordInputSerializer(many=True, help_text="The decisive ones come first.")
    clauses = RecordItemSerializer(many=True, help_text="Those that the register leaves to the surveyor.")
    decisive_known = serializers.BooleanField(help_text="False until the decisive inputs have been found.")
    complete = serializers.BooleanField()


class RecordKeys(Input):
    keys = serializers.ListField(
        child=serializers.CharField(max_length=300),
        max_length=MOST_KEYS,
        help_text="Of inputs or clauses. A block's key, such as `bolts`, stands for all its inputs.",
    )


class NewConfirmation(RecordKeys, PlacedInput):
    """An input needs a `document`. A clause may have one."""


class RecordEndpoint(Endpoint):
    roles = {"POST": Role.SURVEYOR}

    def record(self, status: int = 200) -> Response:
        record = review_record.record_for(self.user, self.revision)
        return Response(ReviewRecordSerializer(record, context={"hints": Hints(self.revision)}).data, status)


class Review(RecordEndpoint):
    @extend_schema(responses=ReviewRecordSerializer)
    def get(self, request: Request, **_: int) -> Response:
        """Read the review record. The manufacturer gets 403 until a decision is issued."""
        return self.record()


class Confirmations(RecordEndpoint):
    @extend_schema(request=NewConfirmation, responses={201: ReviewRecordSerializer})
    def post(self, request: Request, **_: int) -> Response:
        """Confirm inputs or clauses against a document."""
        fields = self.given(NewConfirmation)
        review_record.confirm(self.user, self.revision, fields["keys"], Place.taken_from(fields))
        return self.record(201)


class TakeBack(RecordEndpoint):
    @extend_schema(request=RecordKeys, responses=ReviewRecordSerializer)
    def post(self, request: Request, **_: int) -> Response:
        """Take confirmations back, so that their items are open again."""
        review_record.take_back(self.user, self.revision, self.given(RecordKeys)["keys"])
        return self.record()


urlpatterns = [
    path(f"{REVISION}review/", Review.as_view(), name="api-review"),
    path(f"{REVISION}review/confirmations/", Confirmations.as_view(), name="api-confirmations"),
    path(f"{REVISION}review/take-back/", TakeBack.as_view(), name="api-take-back"),
]
