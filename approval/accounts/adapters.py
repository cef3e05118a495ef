"""Where Iceprop departs from django-allauth's defaults."""

import hashlib
import json
from types import SimpleNamespace
from typing import Any
from urllib.parse import urlsplit

from allauth.account.adapter import DefaultAccountAdapter
from allauth.account.models import EmailAddress
from allauth.socialaccount.adapter import DefaultSocialAccountAdapter
from allauth.socialaccount.models import SocialLogin
from allauth.socialaccount.providers.base import AuthProcess
from django.conf import settings
from django.http import HttpRequest

from approval.jobs.mail import send_later
from approval.operations.limits import client_address

UNSAID = ("account/messages/logged_in.txt", "socialaccount/messages/account_connected.txt")


class AccountAdapter(DefaultAccountAdapter):
    def is_open_for_signup(self, request: HttpRequest) -> bool:
        return False

    def get_client_ip(self, request: HttpRequest) -> str:
        return client_address(request)

    def _get_login_attempts_cache_key(self, request: HttpRequest, **credentials: Any) -> str:
        """allauth's own key holds the `Host` header, which the client chooses."""
        return credentials.get("email", "").lower()

    def get_reset_password_from_key_url(self, key: str) -> str:
        """At the configured address, whatever host the request named."""
        return settings.SITE_URL + urlsplit(super().get_reset_password_from_key_url(key)).path

    def send_mail(self, template_prefix: str, email: str, context: dict[str, Any]) -> None:
        site = SimpleNamespace(name=settings.SOCIETY_NAME, domain=settings.SITE_URL)
        mail = self.render_mail(template_prefix, email, {"email": email, **context, "current_site": site})
        send_later(email, mail.subject, mail.body)

    def add_message(
        self, request: HttpRequest, level: int, message_template: str | None = None, *more: Any, **named: Any
    ) -> None:
        if message_template not in UNSAID:
            super().add_message(request, level, message_template, *more, **named)


class ProviderAdapter(DefaultSocialAccountAdapter):
    def populate_user(self, request: HttpRequest, sociallogin: SocialLogin, data: dict[str, Any]) -> Any:
        """The last hook before the link is looked up. A subject is unique only within its issuer."""
        account = sociallogin.account
        issuer = account.extra_data.get("id_token", {}).get("iss") or sociallogin.provider.server_url
        account.uid = hashlib.sha256(json.dumps([issuer, account.uid]).encode()).hexdigest()
        return super().populate_user(request, sociallogin, data)

    def pre_social_login(self, request: HttpRequest, sociallogin: SocialLogin) -> None:
        # A request to connect would link any identity to whoever is signed in, confirmed or not.
        sociallogin.state["process"] = AuthProcess.LOGIN
        if sociallogin.is_existing:
            # An administrator gave the address. Unless it is marked as verified, allauth wipes the password.
            user = sociallogin.user
            marks = {"verified": True, "primary": True}
            EmailAddress.objects.update_or_create(marks, user=user, email=user.email)
