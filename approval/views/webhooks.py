"""A company's webhooks, and the log of their deliveries."""

from datetime import datetime
from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import path
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from approval import access
from approval.models import Delivery, Webhook
from approval.reports.wording import words
from approval.views.accounts import posted
from approval.views.actions import faults_into
from approval.views.paging import page_of
from approval.workflow import deliveries, webhooks
from approval.workflow.event_types import TOPICS


class TopicsForm(forms.Form):
    name = forms.CharField(max_length=100, required=False, help_text="Name the program that receives it.")
    topics = forms.MultipleChoiceField(
        required=False,
        choices=[(topic, words(topic)) for topic in TOPICS],
        widget=forms.CheckboxSelectMultiple,
        help_text="Choose none to get all events.",
    )


class NewWebhookForm(TopicsForm):
    url = forms.CharField(
        label="Address", max_length=1000, widget=forms.URLInput, help_text="A public HTTPS address."
    )
    field_order = ["url"]


class WebhookForm(TopicsForm):
    active = forms.BooleanField(label="Switched on", required=False)
    field_order = ["active"]


def _found(request: HttpRequest, webhook_id: int) -> Webhook:
    return webhooks.get_webhook(access.user_of(request), webhook_id)


def _row(delivery: Delivery) -> dict[str, Any]:
    attempts = [attempt | {"at": datetime.fromisoformat(attempt["at"])} for attempt in delivery.attempts]
    return {"delivery": delivery, "type": deliveries.type_of_delivery(delivery), "attempts": attempts}


def _show(request: HttpRequest, webhook: Webhook, form: WebhookForm | None, secret: str = "") -> HttpResponse:
    page = page_of(request, deliveries.log_of(webhook))
    context = {
        "webhook": webhook,
        "form": form
        or WebhookForm(initial={name: getattr(webhook, name) for name in WebhookForm.base_fields}),
        "secret": secret,
        "page": page,
        "rows": list(map(_row, page.rows)),
    }
    return render(request, "webhooks/webhook.html", context)


@never_cache
def listing(request: HttpRequest) -> HttpResponse:
    user = access.user_of(request)
    own, form = access.webhooks(user), NewWebhookForm(posted(request))
    if form.is_valid():
        with faults_into(form):
            webhook, secret = webhooks.add_webhook(user, **form.cleaned_data)
            return _show(request, webhook, None, secret)
    rows = [(webhook, deliveries.log_of(webhook).first()) for webhook in own]
    return render(request, "webhooks/list.html", {"form": form, "rows": rows})


def one(request: HttpRequest, webhook_id: int) -> HttpResponse:
    webhook = _found(request, webhook_id)
    form = WebhookForm(request.POST) if request.method == "POST" else None
    if form and form.is_valid():
        with faults_into(form):
            webhooks.change_webhook(access.user_of(request), webhook, **form.cleaned_data)
            messages.success(request, "The webhook is saved.")
            return redirect(webhook)
    return _show(request, webhook, form)


@never_cache
@require_POST
def renew(request: HttpRequest, webhook_id: int) -> HttpResponse:
    webhook, secret = webhooks.renew_secret(access.user_of(request), _found(request, webhook_id))
    return _show(request, webhook, None, secret)


@require_POST
def send(request: HttpRequest, webhook_id: int, delivery_id: int | None = None) -> HttpResponse:
    webhook = _found(request, webhook_id)
    if delivery_id is None:
        deliveries.send_test(webhook)
    else:
        deliveries.send_again(webhook, delivery_id)
    messages.success(request, "The message is on its way. Reload the page to see the answer.")
    return redirect(webhook)


@require_POST
def delete(request: HttpRequest, webhook_id: int) -> HttpResponse:
    webhooks.delete_webhook(access.user_of(request), _found(request, webhook_id))
    messages.success(request, "The webhook is deleted.")
    return redirect("webhooks")


WEBHOOK = "webhooks/<int:webhook_id>/"

urlpatterns = [
    path("webhooks/", listing, name="webhooks"),
    path(WEBHOOK, one, name="webhook"),
    path(f"{WEBHOOK}secret/", renew, name="webhook-secret"),
    path(f"{WEBHOOK}test/", send, name="webhook-test"),
    path(f"{WEBHOOK}deliveries/<int:delivery_id>/again/", send, name="webhook-again"),
    path(f"{WEBHOOK}delete/", delete, name="webhook-delete"),
]
