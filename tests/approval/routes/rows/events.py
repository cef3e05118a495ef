"""No job is run here, and a webhook's name is looked up only by its job."""

from approval.models import Delivery
from approval.workflow import deliveries, webhooks
from tests.approval.routes.table import Row, manufacturer_only, roles
from tests.approval.routes.world import COMPANY_SECRET

NEW = {"url": "https://receiver.invalid/events", "topics": ["comment"]}


def _made(world):
    return webhooks.add_webhook(world.manufacturer, name=COMPANY_SECRET, **NEW)[0]


def webhook(world):
    return [_made(world).pk]


def delivery(world):
    made = deliveries.send_test(_made(world))
    Delivery.objects.update(status=Delivery.Status.FAILED)
    return [made.webhook_id, made.pk]


def with_a_delivery(world):
    return delivery(world)[:1]


ROWS = [
    Row("api-events", "GET", roles(manufacturer=200, surveyor=200)),
    Row("webhooks", "GET", roles(manufacturer=200)),
    Row("webhooks", "POST", roles(manufacturer=200), data=NEW),
    Row("webhook", "GET", manufacturer_only(), with_a_delivery),
    Row("webhook", "POST", manufacturer_only(302), webhook, {"name": "Design office"}),
    Row("webhook-secret", "POST", manufacturer_only(), webhook),
    Row("webhook-test", "POST", manufacturer_only(302), webhook),
    Row("webhook-again", "POST", manufacturer_only(302), delivery),
    Row("webhook-delete", "POST", manufacturer_only(302), webhook),
    Row("api-webhooks", "GET", roles(manufacturer=200)),
    Row("api-webhooks", "POST", roles(manufacturer=201), data=NEW),
    Row("api-webhook", "GET", manufacturer_only(), webhook),
    Row("api-webhook", "PATCH", manufacturer_only(), webhook, {"active": False}),
    Row("api-webhook", "DELETE", manufacturer_only(204), webhook),
    Row("api-webhook-secret", "POST", manufacturer_only(), webhook),
    Row("api-webhook-test", "POST", manufacturer_only(201), webhook),
    Row("api-webhook-deliveries", "GET", manufacturer_only(), with_a_delivery),
    Row("api-webhook-again", "POST", manufacturer_only(201), delivery),
]
