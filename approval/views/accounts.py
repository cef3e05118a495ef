"""A user's own account: its overview, API tokens, and the way in by invitation."""

import logging
from collections.abc import Callable
from functools import wraps
from typing import Any

import requests
from allauth.account.utils import perform_login
from allauth.mfa.utils import is_mfa_enabled
from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.db.models import Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from approval import access
from approval.accounts.forms import AcceptanceForm, TokenForm
from approval.views.actions import faults_into
from approval.views.paging import page_of
from approval.workflow import accounts

logger = logging.getLogger(__name__)


def posted(request: HttpRequest) -> Any:
    """The data to bind a form to, if there is any."""
    return request.POST if request.method == "POST" else None


@require_safe
def account(request: HttpRequest) -> HttpResponse:
    return render(request, "accounts/account.html", {"second_factor": is_mfa_enabled(request.user)})


@require_safe
def log(request: HttpRequest) -> HttpResponse:
    search = request.GET.get("q", "").strip()
    events = access.account_events(access.user_of(request))
    page = page_of(request, events.filter(Q(text__icontains=search) | Q(actor__email__icontains=search)))
    return render(request, "accounts/log.html", {"search": search, "page": page})


@never_cache
def tokens(request: HttpRequest) -> HttpResponse:
    user = access.user_of(request)
    form, secret = TokenForm(posted(request)), None
    if form.is_valid():
        secret, form = accounts.make_token(user, **form.cleaned_data), TokenForm()
    context = {"form": form, "secret": secret, "tokens": access.tokens(user)}
    return render(request, "accounts/tokens.html", context)


@require_POST
def revoke_token(request: HttpRequest, pk: int) -> HttpResponse:
    token = get_object_or_404(access.tokens(access.user_of(request)), pk=pk)
    accounts.revoke_token(token)
    messages.success(request, f"The token “{token.name}” no longer works.")
    return redirect("tokens")


@login_not_required
@never_cache
def accept_invitation(request: HttpRequest, secret: str) -> HttpResponse:
    invitation = accounts.open_invitation(secret)
    if invitation is None:
        return render(request, "accounts/invitation_gone.html", status=404)
    form = AcceptanceForm(posted(request), initial={"name": invitation.name})
    if form.is_valid():
        with faults_into(form):
            given = form.cleaned_data
            return perform_login(
                request, accounts.accept_invitation(invitation, given["name"], given["password"])
            )
    return render(request, "accounts/invitation.html", {"form": form, "invitation": invitation})


def if_provider_answers(view: Callable[..., HttpResponse]) -> Callable[..., HttpResponse]:
    """allauth lets the failure to reach an OpenID Connect provider through as a server error."""

    @wraps(view)
    def guarded(request: HttpRequest, provider_id: str) -> HttpResponse:
        try:
            return view(request, provider_id)
        except requests.RequestException as error:
            logger.warning("The OpenID Connect provider did not answer: %s", error)
            return render(request, "socialaccount/authentication_error.html", status=502)

    return guarded
