"""The routes of one's own account and of the administrator's pages."""

from allauth.account import urls as allauth_urls
from allauth.socialaccount import views as provider_views
from allauth.socialaccount.providers.openid_connect import views as oidc
from django.urls import include, path

from approval.views import accounts, administration

# The rest of allauth is left out: nobody signs up, or changes the address that an administrator gave.
FROM_ALLAUTH = {
    "account_login",
    "account_logout",
    "account_inactive",
    "account_reauthenticate",
    "account_change_password",
    "account_set_password",
    "account_reset_password",
    "account_reset_password_done",
    "account_reset_password_from_key",
    "account_reset_password_from_key_done",
}

own_account = [
    *(route for route in allauth_urls.urlpatterns if route.name in FROM_ALLAUTH),
    path("2fa/", include("allauth.mfa.urls")),
    path("oidc/<provider_id>/login/", accounts.if_provider_answers(oidc.login), name="openid_connect_login"),
    path(
        "oidc/<provider_id>/login/callback/",
        accounts.if_provider_answers(oidc.callback),
        name="openid_connect_callback",
    ),
    path("oidc/cancelled/", provider_views.login_cancelled, name="socialaccount_login_cancelled"),
    path("", accounts.account, name="account"),
    path("log/", accounts.log, name="account-log"),
    path("tokens/", accounts.tokens, name="tokens"),
    path("tokens/<int:pk>/revoke/", accounts.revoke_token, name="token-revoke"),
    path("invitation/<slug:secret>/", accounts.accept_invitation, name="invitation-accept"),
]


urlpatterns = [
    path("accounts/", include(own_account)),
    path("users/", administration.users, name="users"),
    path("users/<int:pk>/", administration.user, name="user"),
    path("users/invite/", administration.invite, name="invite"),
    path("users/invitations/<int:pk>/withdraw/", administration.withdraw, name="invitation-withdraw"),
    path("companies/", administration.companies, name="companies"),
    path("companies/<int:pk>/", administration.company, name="company"),
]
