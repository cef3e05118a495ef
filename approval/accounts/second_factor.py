"""The second factor that an operator can require of a role, on pages and for tokens."""

from collections.abc import Callable
from datetime import datetime
from typing import Any

from allauth.mfa import signals
from allauth.mfa.models import Authenticator
from django.conf import settings
from django.contrib import messages
from django.contrib.auth.views import redirect_to_login
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse

from approval.models import ApiToken, User

PROVED_BY = "second_factor_proved_by"
SET_UP = "Your role needs a second factor. Set up an authenticator app before you go on."


def _app_added_at(user: User) -> datetime | None:
    apps = Authenticator.objects.filter(user=user, type=Authenticator.Type.TOTP)
    return apps.values_list("created_at", flat=True).first()


def token_refusal(token: ApiToken) -> str:
    """A token that is older than the second factor may have been made with a stolen password."""
    if token.user.role not in settings.SECOND_FACTOR_ROLES:
        return ""
    added = _app_added_at(token.user)
    if added is None:
        return "Your role needs a second factor. Set it up in the browser, then make a new token."
    return "The token is older than your second factor. Make a new one." if token.created < added else ""


def _note_proof(request: HttpRequest, user: User, **_: Any) -> None:
    request.session[PROVED_BY] = user.pk


def listen() -> None:
    signals.authenticator_used.connect(_note_proof)
    signals.authenticator_added.connect(_note_proof)


class SecondFactorMiddleware:
    """Having a second factor is not enough: this very session must have shown it."""

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        return self.get_response(request)

    def process_view(self, request: HttpRequest, view: Any, *_: Any) -> HttpResponse | None:
        if not settings.SECOND_FACTOR_ROLES or not getattr(view, "login_required", True):
            return None
        user = request.user
        if not isinstance(user, User) or user.role not in settings.SECOND_FACTOR_ROLES:
            return None
        if _app_added_at(user) is None:
            steps = ["mfa_activate_totp", "account_reauthenticate"]
        elif request.session.get(PROVED_BY) != user.pk:
            steps = ["mfa_reauthenticate"]
        else:
            return None
        if request.path in map(reverse, [*steps, "account_logout"]):
            return None
        if "mfa_activate_totp" in steps:
            messages.warning(request, SET_UP)
            return redirect(steps[0])
        return redirect_to_login(request.get_full_path(), reverse(steps[0]))
