"""Passing the feed on to webhooks.

Each attempt is a job of its own. A receiver's failure is the company's to see, and is no failed job.
"""

import json
from collections.abc import Sequence
from datetime import datetime, timedelta
from typing import Any

from django.db import transaction
from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from django.utils import timezone

from approval import jobs
from approval.models import Delivery, FeedEntry, Webhook
from approval.webhooks import sending, signing
from approval.workflow import feed
from approval.workflow.event_types import TEST, topic_of, type_of
from approval.workflow.states import Conflict
from approval.workflow.webhooks import NEEDS_A_SECRET, switch_off

KIND = "webhook"
# Before the second attempt and each later one. The schedule is the one that Standard Webhooks suggests.
PAUSES = [
    timedelta(seconds=5),
    *(timedelta(minutes=each) for each in (5, 30, 120, 300, 600, 840, 1200, 1440)),
]
# A slow receiver is left alone for a while, so that its backlog cannot occupy the queue that mail shares.
SLOW_SECONDS = 3.0
REST = timedelta(minutes=1)
GONE = 410

Status = Delivery.Status


def log_of(webhook: Webhook) -> QuerySet[Delivery]:
    return webhook.deliveries.select_related("entry__event").order_by("-id")


def type_of_delivery(delivery: Delivery) -> str:
    return type_of(delivery.entry.event.action) if delivery.entry else TEST


def _queue(webhook: Webhook, entry: FeedEntry | None) -> Delivery:
    due = max(timezone.now(), webhook.rests_until)
    delivery = Delivery.objects.create(webhook=webhook, entry=entry, next_attempt_at=due)
    _queue_attempt(webhook, delivery, due)
    return delivery


def _queue_attempt(webhook: Webhook, delivery: Delivery, due: datetime) -> None:
    job = jobs.enqueue(KIND, webhook, message=str(delivery.message_id))
    jobs.postpone(jobs.jobs_of(webhook, KIND).filter(pk=job.pk), due)


def announce(entries: Sequence[FeedEntry], company_id: int) -> None:
    """Only stores rows, in the action's transaction. No receiver can hold the action up."""
    own = [entry for entry in entries if entry.reader == company_id]
    for webhook in Webhook.objects.filter(company=company_id, active=True) if own else ():
        for entry in own:
            if not webhook.topics or topic_of(type_of(entry.event.action)) in webhook.topics:
                _queue(webhook, entry)


def send_test(webhook: Webhook) -> Delivery:
    return _by_hand(webhook, None)


def send_again(webhook: Webhook, delivery_id: int) -> Delivery:
    """The same event, as a new message."""
    return _by_hand(webhook, get_object_or_404(log_of(webhook), pk=delivery_id).entry)


def _by_hand(webhook: Webhook, entry: FeedEntry | None) -> Delivery:
    with transaction.atomic():
        webhook = get_object_or_404(Webhook.objects.select_for_update(), pk=webhook.pk)
        if not webhook.active:
            raise Conflict("The webhook is switched off.")
        if webhook.deliveries.filter(entry=entry, status=Status.PENDING).exists():
            raise Conflict("This message is still waiting for its next attempt.")
        return _queue(webhook, entry)


def _message(delivery: Delivery) -> dict[str, Any]:
    if delivery.entry_id is None:
        return {"type": TEST, "timestamp": delivery.created_at.isoformat(), "data": {}}
    feed.number_entries(delivery.webhook.company_id)
    [event] = feed.described([feed.with_events(FeedEntry.objects.all()).get(pk=delivery.entry_id)])
    return {"type": event["type"], "timestamp": event["at"], "data": event}


def _attempt(delivery: Delivery) -> sending.Attempt:
    webhook = delivery.webhook
    if not webhook.active:
        return sending.not_sent("The webhook is switched off.")
    if not signing.secret_stands(webhook):
        return sending.not_sent(NEEDS_A_SECRET)
    body = json.dumps(_message(delivery), separators=(",", ":"))
    return sending.post(webhook.url, signing.signed_headers(webhook, str(delivery.message_id), body), body)


def _reason_to_stop(delivery: Delivery, attempt: sending.Attempt) -> str:
    if attempt["status"] == GONE:
        return "The receiver answered 410, which asks for no more messages."
    if attempt["error"] == NEEDS_A_SECRET:
        return NEEDS_A_SECRET
    if attempt["error"] and len(delivery.attempts) > len(PAUSES):
        later = delivery.webhook.deliveries.filter(pk__gt=delivery.pk, status=Status.DELIVERED)
        return "" if later.exists() else "The receiver has taken no message for three days."
    return ""


def deliver(work: jobs.Work) -> None:
    waiting = Delivery.objects.filter(message_id=work.arguments["message"], status=Status.PENDING)
    delivery = waiting.select_related("webhook").first()
    if delivery is None:
        return  # Its webhook has been deleted.
    attempt = _attempt(delivery)
    delivery.attempts.append(attempt)
    # What was learnt under an earlier secret says nothing of the webhook as it is now.
    unchanged = Webhook.objects.filter(pk=delivery.webhook_id, seed=delivery.webhook.seed)
    with work.finish():
        if reason := _reason_to_stop(delivery, attempt):
            switch_off(unchanged, reason)
        if attempt["seconds"] > SLOW_SECONDS:
            _rest(delivery.webhook)
        status, due = Status.FAILED if attempt["error"] else Status.DELIVERED, None
        may_repeat = delivery.entry_id and delivery.webhook.active and not reason
        if attempt["error"] and may_repeat and len(delivery.attempts) <= len(PAUSES):
            status = Status.PENDING
            due = max(timezone.now() + PAUSES[len(delivery.attempts) - 1], delivery.webhook.rests_until)
            _queue_attempt(delivery.webhook, delivery, due)
        waiting.update(status=status, attempts=delivery.attempts, next_attempt_at=due)


def _rest(webhook: Webhook) -> None:
    webhook.rests_until = until = timezone.now() + REST
    Webhook.objects.filter(pk=webhook.pk).update(rests_until=until)
    webhook.deliveries.filter(next_attempt_at__lt=until).update(next_attempt_at=until)
    jobs.postpone(jobs.jobs_of(webhook, KIND), until)
