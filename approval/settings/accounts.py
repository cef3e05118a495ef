"""Logging in: passwords, second factors, OpenID Connect and API tokens."""

from typing import Any

from django.core.exceptions import ImproperlyConfigured

from approval.settings import environment


def providers() -> dict[str, Any]:
    issuer = environment.text("ICEPROP_OIDC_ISSUER").rstrip("/")
    provider = {
        "provider_id": "sso",
        "name": environment.text("ICEPROP_OIDC_NAME", "your organisation"),
        "client_id": environment.text("ICEPROP_OIDC_CLIENT_ID"),
        "secret": environment.text("ICEPROP_OIDC_CLIENT_SECRET"),
        "settings": {
            "server_url": issuer,
            "oauth_pkce_enabled": True,
            "verified_email": environment.flag("ICEPROP_OIDC_TRUST_EMAIL"),
        },
    }
    return {"openid_connect": {"APPS": [provider] if issuer else []}}


def second_factor_roles() -> set[str]:
    name = "ICEPROP_SECOND_FACTOR_ROLES"
    roles = set(environment.text(name).lower().replace(",", " ").split())
    if unknown := roles - {"manufacturer", "surveyor", "admin"}:
        raise ImproperlyConfigured(f"{name} may list manufacturer, surveyor and admin, not {min(unknown)!r}.")
    return roles


AUTH_USER_MODEL = "approval.User"
AUTHENTICATION_BACKENDS = ["allauth.account.auth_backends.AuthenticationBackend"]
AUTH_PASSWORD_VALIDATORS = [
    {
        "NAME": "django.contrib.auth.password_validation.MinimumLengthValidator",
        "OPTIONS": {"min_length": 12},
    },
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
    {"NAME": "django.contrib.auth.password_validation.NumericPasswordValidator"},
]
LOGIN_URL = "account_login"
LOGIN_REDIRECT_URL = "/"

ACCOUNT_ADAPTER = "approval.accounts.adapters.AccountAdapter"
ACCOUNT_LOGIN_METHODS = {"email"}
ACCOUNT_SIGNUP_FIELDS = ["email*", "password1*"]
ACCOUNT_USER_MODEL_USERNAME_FIELD = None
ACCOUNT_EMAIL_VERIFICATION = "none"  # Nobody signs up: an administrator gives the address.
ACCOUNT_EMAIL_UNKNOWN_ACCOUNTS = False
ACCOUNT_EMAIL_NOTIFICATIONS = True
ACCOUNT_EMAIL_SUBJECT_PREFIX = ""
ACCOUNT_SESSION_REMEMBER = True
ACCOUNT_RATE_LIMITS = {
    "login": "30/m/ip",
    "login_failed": "10/m/ip,5/5m/key",
    "reset_password": "20/m/ip,5/m/key",
}
PASSWORD_RESET_TIMEOUT = 2 * 3600
SESSION_COOKIE_AGE = 12 * 3600

SECOND_FACTOR_ROLES = second_factor_roles()
MFA_TOTP_ISSUER = "Iceprop"
MFA_TOTP_TOLERANCE = 1
MFA_ALLOW_UNVERIFIED_EMAIL = True

# OpenID Connect signs in the existing user whose address the provider vouches for. It makes no users.
SOCIALACCOUNT_ADAPTER = "approval.accounts.adapters.ProviderAdapter"
SOCIALACCOUNT_EMAIL_AUTHENTICATION = SOCIALACCOUNT_EMAIL_AUTHENTICATION_AUTO_CONNECT = True
SOCIALACCOUNT_PROVIDERS = providers()

KNOX_TOKEN_MODEL = "approval.ApiToken"
REST_KNOX = {"AUTH_HEADER_PREFIX": "Bearer", "TOKEN_PREFIX": "ice_"}
MIGRATION_MODULES = {"knox": None}  # Its only model is replaced by ours.
