"""A company's webhooks, and the log of their deliveries."""

from functools import cached_property
from typing import Any

from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from approval import access
from approval.api.base import Endpoint, Input
from approval.api.shapes import name_of
from approval.models import Delivery, Role, Webhook
from approval.workflow import deliveries, webhooks
from approval.workflow.event_types import TOPICS


class WebhookChange(Input):
    name = serializers.CharField(max_length=100, required=False, allow_blank=True)
    topics = serializers.ListField(
        child=serializers.ChoiceField(TOPICS),
        required=False,
        help_text="The first words of the types to send. An empty list means all.",
    )
    active = serializers.BooleanField(required=False)


class NewWebhook(WebhookChange):
    url = serializers.CharField(max_length=1000, help_text="A public HTTPS address. It cannot be changed.")


class WebhookSerializer(serializers.ModelSerializer[Webhook]):
    topics = serializers.ListField(child=serializers.CharField())
    made_by = name_of()

    class Meta:
        model = Webhook
        fields: Any = ("id", "name", "url", "topics", "active", "off_reason", "made_by", "created_at")


class WebhookWithSecret(WebhookSerializer):
    secret = serializers.CharField(help_text="For checking signatures. It is not shown again.")

    class Meta(WebhookSerializer.Meta):
        fields = (*WebhookSerializer.Meta.fields, "secret")


class DeliveryAttempt(serializers.Serializer[Any]):
    at = serializers.DateTimeField()
    seconds = serializers.FloatField()
    status = serializers.IntegerField(allow_null=True, help_text="The receiver's HTTP status.")
    error = serializers.CharField(help_text="Empty if the message was delivered.")


class DeliverySerializer(serializers.ModelSerializer[Delivery]):
    type = serializers.SerializerMethodField()
    event = serializers.IntegerField(
        source="entry.number", allow_null=True, help_text="Its id in the feed, from the first attempt on."
    )
    design = serializers.IntegerField(source="entry.event.design_id", allow_null=True)
    attempts = DeliveryAttempt(many=True)

    class Meta:
        model = Delivery
        fields = (
            *("id", "message_id", "type", "event", "design"),
            *("status", "created_at", "next_attempt_at", "attempts"),
        )

    def get_type(self, delivery: Delivery) -> str:
        return deliveries.type_of_delivery(delivery)


class WebhookEndpoint(Endpoint):
    roles = dict.fromkeys(("GET", "POST", "PATCH", "DELETE"), Role.MANUFACTURER)

    @cached_property
    def webhook(self) -> Webhook:
        return webhooks.get_webhook(self.user, self.kwargs["webhook_id"])

    def sent(self, shape: type[Input]) -> dict[str, Any]:
        """A form would imply "no" for a missing `active`."""
        return {key: value for key, value in self.given(shape).items() if key in self.request.data}

    def with_secret(self, webhook: Webhook, secret: str, status: int = 200) -> Response:
        body = {**WebhookSerializer(webhook).data, "secret": secret}
        return Response(body, status, headers={"Cache-Control": "no-store"})


class Webhooks(WebhookEndpoint):
    filter_backends = []

    @extend_schema(operation_id="webhooks_list", responses=WebhookSerializer(many=True))
    def get(self, request: Request) -> Response:
        """List your company's webhooks."""
        return self.page(WebhookSerializer, access.webhooks(self.user))

    @extend_schema(request=NewWebhook, responses={201: WebhookWithSecret})
    def post(self, request: Request) -> Response:
        """Add a webhook."""
        return self.with_secret(*webhooks.add_webhook(self.user, **self.sent(NewWebhook)), 201)


class OneWebhook(WebhookEndpoint):
    @extend_schema(responses=WebhookSerializer)
    def get(self, request: Request, **_: int) -> Response:
        """Read a webhook."""
        return self.answer(WebhookSerializer, self.webhook)

    @extend_schema(request=WebhookChange, responses=WebhookSerializer)
    def patch(self, request: Request, **_: int) -> Response:
        """Change a webhook, or switch it on or off."""
        changed = webhooks.change_webhook(self.user, self.webhook, **self.sent(WebhookChange))
        return self.answer(WebhookSerializer, changed)

    @extend_schema(responses={204: None})
    def delete(self, request: Request, **_: int) -> Response:
        """Delete a webhook with its deliveries."""
        webhooks.delete_webhook(self.user, self.webhook)
        return Response(status=204)


class Secret(WebhookEndpoint):
    @extend_schema(request=None, responses=WebhookWithSecret)
    def post(self, request: Request, **_: int) -> Response:
        """Replace a webhook's secret."""
        return self.with_secret(*webhooks.renew_secret(self.user, self.webhook))


class Trial(WebhookEndpoint):
    @extend_schema(request=None, responses={201: DeliverySerializer})
    def post(self, request: Request, **_: int) -> Response:
        """Send a message of the type webhook.test, with one attempt."""
        return self.answer(DeliverySerializer, deliveries.send_test(self.webhook), 201)


class Deliveries(WebhookEndpoint):
    queryset = Delivery.objects.none()
    filterset_fields = ["status"]

    @extend_schema(responses=DeliverySerializer(many=True))
    def get(self, request: Request, **_: int) -> Response:
        """List a webhook's deliveries, newest first."""
        return self.page(DeliverySerializer, deliveries.log_of(self.webhook))


class Again(WebhookEndpoint):
    @extend_schema(request=None, responses={201: DeliverySerializer})
    def post(self, request: Request, delivery_id: int, **_: int) -> Response:
        """Send a delivery's event again, as a new message."""
        return self.answer(DeliverySerializer, deliveries.send_again(self.webhook, delivery_id), 201)


WEBHOOK = "webhooks/<int:webhook_id>/"

urlpatterns = [
    path("webhooks/", Webhooks.as_view(), name="api-webhooks"),
    path(WEBHOOK, OneWebhook.as_view(), name="api-webhook"),
    path(f"{WEBHOOK}secret/", Secret.as_view(), name="api-webhook-secret"),
    path(f"{WEBHOOK}test/", Trial.as_view(), name="api-webhook-test"),
    path(f"{WEBHOOK}deliveries/", Deliveries.as_view(), name="api-webhook-deliveries"),
    path(f"{WEBHOOK}deliveries/<int:delivery_id>/again/", Again.as_view(), name="api-webhook-again"),
]
