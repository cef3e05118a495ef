"""Writing the log of accounts and rights, and holding the accounts against it.

It listens to the models, so that it also hears of what django-allauth and Django's own commands change.
"""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

from allauth.core import context
from allauth.mfa.models import Authenticator
from allauth.socialaccount.models import SocialAccount
from django.db import models, transaction
from django.db.models import OuterRef, Subquery
from django.db.models.signals import post_save, pre_delete, pre_save

from approval.models import AccountEvent, ApiToken, Company, User

logger = logging.getLogger("approval.accounts")

RIGHTS = ("email", "role", "company_id", "is_active")

_actor: ContextVar[User | None] = ContextVar("actor", default=None)


@contextmanager
def acting(user: User) -> Iterator[None]:
    """A transaction whose changes to accounts are logged as this user's."""
    token = _actor.set(user)
    try:
        with transaction.atomic():
            yield
    finally:
        _actor.reset(token)


def record(action: str, text: str, **about: Any) -> None:
    request, actor = context.request, _actor.get()
    if request is None:
        channel = AccountEvent.Channel.SERVER
    else:
        channel = AccountEvent.Channel.API if request.path.startswith("/api/") else AccountEvent.Channel.PAGES
        actor = actor or (request.user if request.user.is_authenticated else None)
    event = AccountEvent.objects.create(action=action, text=text, actor=actor, channel=channel, **about)
    logger.info(text, extra={"fields": {"user": event.actor_id, "subject": event.user_id, "action": action}})


def _rights(user: User) -> dict[str, Any]:
    return {name: getattr(user, name) for name in RIGHTS}


def membership(user: User | None) -> tuple[str, int | None] | None:
    """The role and the company, of a user who can use them."""
    return (user.role, user.company_id) if user and user.is_active else None


def title_of(user: User) -> str:
    """With the address, since anybody can be given any name."""
    return f"{user.name} ({user.email})" if user.name else user.email


def _standing(user: User) -> str:
    role = user.get_role_display().lower() + (f" at {user.company}" if user.company else "")
    return f"{title_of(user)}, {role}{'' if user.is_active else ', deactivated'}"


def _note_before(sender: Any, instance: Any, update_fields: Any, **_: Any) -> None:
    if update_fields != {"last_login"}:
        instance._before = sender._base_manager.filter(pk=instance.pk).first() if instance.pk else None


def _user_saved(instance: Any, update_fields: Any, **_: Any) -> None:
    if update_fields == {"last_login"}:
        return
    before, user = instance._before, User.objects.get(pk=instance.pk)
    about = {"user": user, "company": user.company}
    if before is None:
        record(AccountEvent.USER_ADDED, f"User added: {_standing(user)}", rights=_rights(user), **about)
    elif (before.name, _rights(before)) != (user.name, _rights(user)):
        text = f"User changed: {_standing(user)}. Before: {_standing(before)}"
        record(AccountEvent.USER_CHANGED, text, rights=_rights(user), **about)
    # At a sign-in, Django may store the same password under a stronger hash.
    rehashed = update_fields == {"password"} and instance._password is None and user.has_usable_password()
    if before and before.password != user.password and not rehashed:
        record("password_set", f"Password of {user.email} set", **about)
    if membership(before) != membership(user):
        if membership(before):
            text = f"{title_of(before)} left as {before.get_role_display().lower()}"
            record(AccountEvent.LEFT, text, user=user, company=before.company)
        if membership(user):
            record(
                AccountEvent.JOINED, f"{title_of(user)} joined as {user.get_role_display().lower()}", **about
            )


def _company_saved(instance: Any, **_: Any) -> None:
    before = instance._before
    if before is None:
        record("company_added", f"Company added: {instance}", company=instance)
    elif before.name != instance.name:
        record("company_changed", f"Company {before} renamed to {instance}", company=instance)
    if before and before.address != instance.address:
        record("company_changed", f"Address of {instance} changed", company=instance)


def _means_of_entry(row: models.Model) -> tuple[str, str]:
    """Its kind, and words that tell it from the user's others. Never a secret."""
    if isinstance(row, ApiToken):
        return "token", f"Token “{row.name}” (scope {row.scope}, until {row.expiry:%Y-%m-%d})"
    if isinstance(row, Authenticator):
        return "second_factor", f"Second factor ({row.get_type_display().lower()})"
    assert isinstance(row, SocialAccount)
    claims = row.extra_data.get("id_token", {})
    return "sso_link", f"Single sign-on as {claims.get('sub', '?')} of {claims.get('iss', 'the provider')}"


def _means_saved(instance: Any, **_: Any) -> None:
    (kind, words), before = _means_of_entry(instance), instance._before
    if before is None or (before.user_id, _means_of_entry(before)[1]) != (instance.user_id, words):
        done = "changed" if before else "added"
        record(f"{kind}_{done}", f"{words} {done} for {instance.user.email}", user=instance.user)


def _means_removed(instance: Any, **_: Any) -> None:
    kind, words = _means_of_entry(instance)
    record(f"{kind}_removed", f"{words} removed for {instance.user.email}", user=instance.user)


def listen() -> None:
    means = (ApiToken, Authenticator, SocialAccount)
    for model in (User, Company, *means):
        pre_save.connect(_note_before, sender=model)
    post_save.connect(_user_saved, sender=User)
    post_save.connect(_company_saved, sender=Company)
    for model in means:
        post_save.connect(_means_saved, sender=model)
        pre_delete.connect(_means_removed, sender=model)


def verify_rights() -> Iterator[str]:
    """Finds what went past the models, as an SQL statement does."""
    logged = AccountEvent.objects.filter(user=OuterRef("pk"), rights__isnull=False).order_by("-pk")
    for user in User.objects.annotate(logged=Subquery(logged.values("rights")[:1])).iterator():
        if user.logged != _rights(user):
            yield f"User {user.email}: the account is not as the log of accounts records it."
