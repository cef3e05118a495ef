"""An operator requires a second factor of surveyors."""

import pytest
from allauth.mfa.models import Authenticator
from allauth.mfa.totp.internal.auth import TOTP
from django.core.exceptions import ImproperlyConfigured

from approval.models import AccountEvent
from approval.settings import accounts as product_settings
from tests.approval.accounts.test_signing_in import sign_in, signed_in, totp
from tests.conftest import PASSWORD

SECRET = "A" * 32
SET_UP = "/accounts/2fa/totp/activate/"


@pytest.fixture(autouse=True)
def required(settings, monkeypatch):
    monkeypatch.setenv("ICEPROP_SECOND_FACTOR_ROLES", "Surveyor")
    settings.SECOND_FACTOR_ROLES = product_settings.second_factor_roles()


@pytest.mark.django_db(transaction=True)  # allauth tells of a new factor once it is committed.
def test_a_surveyor_can_only_set_it_up_until_that_is_done(web, surveyor, manufacturer):
    assert signed_in(web(manufacturer))
    client = web()
    sign_in(client, surveyor.email)
    assert client.post("/accounts/tokens/", {"name": "Way round", "days": 1}).url == SET_UP
    assert "Your role needs a second factor" in client.get("/designs/", follow=True).text
    client.post("/accounts/reauthenticate/", {"password": PASSWORD})
    client.post(SET_UP, {"code": totp(client.get(SET_UP).context["form"].secret)})
    assert signed_in(client)
    assert AccountEvent.objects.filter(action="second_factor_added", actor=surveyor).exists()

    Authenticator.objects.all().delete()
    assert client.get("/designs/").url == SET_UP
    assert client.post("/accounts/logout/").url == "/"


def test_one_code_at_the_sign_in_is_enough(web, surveyor):
    TOTP.activate(surveyor, SECRET)
    client = web()
    sign_in(client, surveyor.email)
    client.post("/accounts/2fa/authenticate/", {"code": totp(SECRET)})
    assert signed_in(client)


def test_a_session_from_before_the_second_factor_must_show_it(web, surveyor):
    client = web()
    sign_in(client, surveyor.email)
    TOTP.activate(surveyor, SECRET)
    for path in ("/designs/", "/accounts/2fa/totp/deactivate/", "/accounts/2fa/recovery-codes/generate/"):
        assert client.post(path).url == f"/accounts/2fa/reauthenticate/?next={path}"
    client.post("/accounts/2fa/reauthenticate/", {"code": totp(SECRET)})
    assert signed_in(client)


def test_only_a_token_that_is_newer_than_the_second_factor_works(api, surveyor, manufacturer):
    earlier = api(surveyor)
    assert "needs a second factor" in earlier.get("/api/v1/me/").json()["detail"]
    TOTP.activate(surveyor, SECRET)
    clients = (earlier, api(surveyor), api(manufacturer))
    assert [client.get("/api/v1/me/").status_code for client in clients] == [401, 200, 200]


def test_a_mistyped_role_is_refused(monkeypatch):
    monkeypatch.setenv("ICEPROP_SECOND_FACTOR_ROLES", "admin, surveyors")
    with pytest.raises(ImproperlyConfigured, match="ICEPROP_SECOND_FACTOR_ROLES"):
        product_settings.second_factor_roles()
