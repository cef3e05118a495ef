"""Adding, changing and ending a company's webhooks. Each change is in the log of accounts."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any
from urllib.parse import urlsplit

from django.conf import settings
from django.db.models import Q, QuerySet
from django.shortcuts import get_object_or_404

from approval import access
from approval.jobs.mail import send_later
from approval.models import AccountEvent, Company, Role, User, Webhook
from approval.webhooks import guard, signing
from approval.workflow.account_log import acting, record, title_of
from approval.workflow.event_types import TOPICS
from approval.workflow.states import Conflict
from calcs.errors import InputError

MOST_FOR_A_COMPANY = 5
NEEDS_A_SECRET = "Its secret is no longer valid. Make a new one."


def get_webhook(user: User, webhook_id: int) -> Webhook:
    return get_object_or_404(access.webhooks(user), pk=webhook_id)


def _title(webhook: Webhook) -> str:
    """Without the address's path, which may itself be a secret."""
    return f"Webhook {webhook.pk} of {webhook.company} to {urlsplit(webhook.url).netloc}"


def _log(webhook: Webhook, done: str, news: str) -> None:
    record(f"{AccountEvent.OF_WEBHOOKS}{done}", f"{_title(webhook)} {news}", company=webhook.company)


def _tell_company(webhook: Webhook, subject: str, news: str, but: User | None = None) -> None:
    staff = [user.email for user in webhook.company.users.filter(is_active=True) if user != but]
    body = f"{_title(webhook)} {news}\n\n{settings.SITE_URL}{webhook.get_absolute_url()}\n"
    send_later(staff, f"{settings.SOCIETY_NAME}: {subject}", body)


def _in_order(topics: Iterable[str]) -> list[str]:
    return sorted(set(topics), key=TOPICS.index)


def _standing(webhook: Webhook) -> str:
    return f"{'on' if webhook.active else 'off'}, for {', '.join(webhook.topics) or 'all events'}"


def add_webhook(
    user: User, url: str, name: str = "", topics: Iterable[str] = (), active: bool = True
) -> tuple[Webhook, str]:
    """The webhook and its secret, which is not shown again."""
    access.require(user, Role.MANUFACTURER)
    try:
        guard.read_url(url)
    except guard.Refused as refusal:
        raise InputError.at("url", str(refusal)) from None
    with acting(user):
        company = Company.objects.select_for_update(no_key=True, of=["self"]).get(users=user)
        if company.webhooks.count() >= MOST_FOR_A_COMPANY:
            raise Conflict(f"A company may have {MOST_FOR_A_COMPANY} webhooks. Delete one first.")
        webhook = Webhook(
            company=company, url=url, name=name, topics=_in_order(topics), active=active, made_by=user
        )
        secret = signing.new_secret(webhook, user)
        webhook.save()
        _log(webhook, "added", f"added: {_standing(webhook)}")
        news = f"was added by {title_of(user)}. It sends the events of all your designs to that address."
        _tell_company(webhook, "a new webhook", news, but=user)
    return webhook, secret


@contextmanager
def _locked(user: User, webhook: Webhook) -> Iterator[Webhook]:
    with acting(user):
        yield get_object_or_404(access.webhooks(user).select_for_update(of=["self"]), pk=webhook.pk)


def change_webhook(user: User, webhook: Webhook, **changes: Any) -> Webhook:
    """Takes name, topics and active. The address stays, so its maker always answers for it."""
    with _locked(user, webhook) as webhook:
        before = (webhook.name, _standing(webhook))
        webhook.name = changes.get("name", webhook.name)
        webhook.topics = _in_order(changes.get("topics", webhook.topics))
        webhook.active = changes.get("active", webhook.active)
        if webhook.active:
            if not signing.secret_stands(webhook):
                raise Conflict(f"The webhook cannot be switched on. {NEEDS_A_SECRET}")
            webhook.off_reason = ""
        webhook.save()
        if before != (webhook.name, _standing(webhook)):
            renamed = "renamed, " if before[0] != webhook.name else ""
            _log(webhook, "changed", f"changed: {renamed}{_standing(webhook)}. Before: {before[1]}")
    return webhook


def renew_secret(user: User, webhook: Webhook) -> tuple[Webhook, str]:
    with _locked(user, webhook) as webhook:
        secret = signing.new_secret(webhook, user)
        if webhook.off_reason == NEEDS_A_SECRET:
            webhook.off_reason = ""
        webhook.save()
        _log(webhook, "changed", "given a new secret")
    return webhook, secret


def _remove(webhook: Webhook) -> None:
    _log(webhook, "removed", "deleted")
    webhook.delete()


def delete_webhook(user: User, webhook: Webhook) -> None:
    with _locked(user, webhook) as webhook:
        _remove(webhook)


def switch_off(webhooks: QuerySet[Webhook], reason: str) -> None:
    """For what Iceprop does by itself, and so must tell the company of. Call it in a transaction."""
    for webhook in webhooks.filter(active=True).select_for_update():
        webhook.active, webhook.off_reason = False, reason
        webhook.save(update_fields=["active", "off_reason"])
        _log(webhook, "changed", f"switched off. {reason}")
        _tell_company(webhook, "a webhook was switched off", f"was switched off. {reason}")


def after_leaving(user: User, company_id: int | None) -> None:
    """The receiver may be the leaver's own, so a colleague must vouch for it."""
    theirs = Webhook.objects.filter(Q(made_by=user) | Q(secret_shown_to=user), company=company_id)
    switch_off(theirs, "The user who added it, or made its secret, has left the company.")


def after_a_reset(user: User) -> None:
    """Whoever held the account may have added a receiver, or learnt the secret of a colleague's."""
    for webhook in Webhook.objects.filter(made_by=user):
        _tell_company(webhook, "a webhook was deleted", f"was deleted, because {user.email} was reset.")
        _remove(webhook)
    known = Webhook.objects.filter(secret_shown_to=user)
    switch_off(known, NEEDS_A_SECRET)
    known.update(secret_digest="")


def after_a_restore() -> None:
    """One may have been deleted since the backup, and a copy made for a trial must send nothing."""
    switch_off(Webhook.objects.all(), "The service was restored from a backup.")
