import base64
import hashlib
import hmac
import re
import time

import pytest
from allauth.socialaccount.models import SocialAccount

from approval.accounts import console
from approval.models import Company, User
from approval.workflow import accounts
from calcs.errors import InputError
from tests.conftest import PASSWORD

NEW_PASSWORD = "another long password"


def sign_in(client, email, password=PASSWORD):
    return client.post("/accounts/login/", {"login": email, "password": password})


def signed_in(client):
    return client.get("/accounts/").status_code == 200


def totp(secret):
    """RFC 6238, as an authenticator app computes it."""
    mac = hmac.digest(base64.b32decode(secret), int(time.time() // 30).to_bytes(8), hashlib.sha1)
    start = mac[-1] & 15
    return f"{(int.from_bytes(mac[start : start + 4]) & 0x7FFFFFFF) % 10**6:06}"


def test_the_address_is_taken_in_any_case_and_a_wrong_password_is_not(web, surveyor):
    client = web()
    assert client.get("/accounts/").url == "/accounts/login/?next=/accounts/"
    sign_in(client, surveyor.email, "wrong")
    assert not signed_in(client)
    sign_in(client, surveyor.email.upper())
    assert signed_in(client)
    client.post("/accounts/logout/")
    assert not signed_in(client)


def test_five_wrong_passwords_shut_the_account_for_a_while(web, surveyor, verifier):
    client = web()
    for _ in range(5):
        sign_in(client, surveyor.email, "wrong")
    assert "Too many failed" in sign_in(client, surveyor.email).text
    assert not signed_in(client)
    sign_in(client, verifier.email)
    assert signed_in(client)


def test_a_deactivated_user_is_out_at_once(web, api, surveyor):
    client, program = web(surveyor), api(surveyor)
    User.objects.update(is_active=False)
    sign_in(client, surveyor.email)
    assert not signed_in(client)
    assert program.get("/api/v1/me/").status_code == 401


@pytest.mark.parametrize("path", ["/accounts/signup/", "/accounts/email/"])
def test_nobody_signs_up_or_changes_their_address(web, surveyor, path):
    assert web(surveyor).get(path).status_code == 404


def test_a_reset_link_sets_a_password_once(web, surveyor, run_jobs, mailoutbox, settings):
    settings.SITE_URL = "https://approval.example"
    client = web()
    replies = [
        client.post("/accounts/password/reset/", {"email": to}) for to in (surveyor.email, "x@x.example")
    ]
    assert replies[0].url == replies[1].url
    run_jobs()
    [mail] = mailoutbox
    link = re.search(r"https://approval\.example(/accounts/\S+)", mail.body)[1]
    form = client.get(link).url
    assert "too short" in client.post(form, {"password1": "short", "password2": "short"}).text
    client.post(form, {"password1": NEW_PASSWORD, "password2": NEW_PASSWORD})
    sign_in(client, surveyor.email, NEW_PASSWORD)
    assert signed_in(client)
    assert "invalid" in web().get(link, follow=True).text


def test_a_second_factor_is_asked_for_until_the_operator_resets_it(web, surveyor):
    client = web()
    sign_in(client, surveyor.email)
    assert client.get("/accounts/2fa/totp/activate/").url.startswith("/accounts/reauthenticate/")
    client.post("/accounts/reauthenticate/", {"password": PASSWORD})
    secret = client.get("/accounts/2fa/totp/activate/").context["form"].secret
    codes = client.post("/accounts/2fa/totp/activate/", {"code": totp(secret)}, follow=True)
    assert len(codes.context["unused_codes"]) == 10

    client = web()
    assert sign_in(client, surveyor.email).url == "/accounts/2fa/authenticate/"
    client.post("/accounts/2fa/authenticate/", {"code": "abcdef"})
    assert not signed_in(client)
    client.post("/accounts/2fa/authenticate/", {"code": totp(secret)})
    assert signed_in(client)

    client = web()
    sign_in(client, surveyor.email, console.reset_login(surveyor))
    assert signed_in(client)


def test_the_command_line_joins_an_existing_company_and_names_each_fault(company):
    user, password = console.add_user("New@Example.com", "manufacturer", company.name.upper(), "")
    assert (user.email, user.company, user.check_password(password)) == ("new@example.com", company, True)
    for email, company_name, place in [
        ("new@example.com", "Fresh", "email"),
        ("no address", "Fresh", "email"),
        ("other@example.com", "", "--company"),
    ]:
        with pytest.raises(InputError) as refused:
            console.add_user(email, "manufacturer", company_name, "")
        assert [fault.place for fault in refused.value.faults] == [place]
    assert list(Company.objects.all()) == [company]


@pytest.mark.parametrize("host", ["localhost:8001", "LOCALHOST", "localhost.", "127.0.0.1", "[::1]:80"])
def test_the_lockout_holds_under_any_host_and_spelling(web, surveyor, host):
    client = web()
    for _ in range(5):
        client.post("/accounts/login/", {"login": surveyor.email, "password": "no"}, HTTP_HOST="localhost")
    form = {"login": f" {surveyor.email.upper()} ", "password": PASSWORD}
    assert "Too many failed" in client.post("/accounts/login/", form, HTTP_HOST=host).text


def test_wrong_passwords_from_one_address_are_counted_whatever_its_port(web, surveyor, settings):
    settings.TRUSTED_PROXIES = 1
    for port in range(11):
        form = {"login": f"guess{port}@example.com", "password": "no"}
        reply = web().post("/accounts/login/", form, HTTP_X_FORWARDED_FOR=f"192.0.2.1:{5000 + port}")
    assert "Too many failed" in reply.text


def test_a_reset_ends_every_other_way_in(web, api, administrator):
    browser, program = web(administrator), api(administrator)
    SocialAccount.objects.create(user=administrator, provider="sso", uid="stolen")
    link = accounts.invite(administrator, "accomplice@example.com", "admin")[1]
    console.reset_login(administrator)
    assert (signed_in(browser), program.get("/api/v1/me/").status_code) == (False, 401)
    assert (SocialAccount.objects.count(), web().get(link).status_code) == (0, 404)
