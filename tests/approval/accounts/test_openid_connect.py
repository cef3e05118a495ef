"""Signing in through a mock provider on loopback."""

import base64
import hashlib
import json
import threading
import time
from http.server import BaseHTTPRequestHandler, HTTPServer
from importlib import import_module
from urllib.parse import parse_qsl, urlsplit

import jwt
import pytest
from allauth.mfa.totp.internal.auth import TOTP
from allauth.socialaccount.models import SocialAccount
from django.apps import apps

from approval.models import User
from approval.settings import accounts as product_settings
from tests.approval.accounts.test_signing_in import signed_in, totp
from tests.conftest import PASSWORD


class Provider(BaseHTTPRequestHandler):
    def answer(self, body, status=200):
        self.send_response(status)
        self.send_header("Content-Type", "application/json")
        self.end_headers()
        self.wfile.write(json.dumps(body).encode())

    def do_GET(self):
        issuer = self.server.issuer
        endpoints = {
            f"{name}_endpoint": f"{issuer}/{name}" for name in ("authorization", "token", "userinfo")
        }
        discovery = {"issuer": issuer, "jwks_uri": f"{issuer}/keys", **endpoints}
        self.answer(self.server.claims if self.path.endswith("/userinfo") else discovery, self.server.status)

    def do_POST(self):
        form = dict(parse_qsl(self.rfile.read(int(self.headers["Content-Length"])).decode()))
        proof = base64.urlsafe_b64encode(hashlib.sha256(form["code_verifier"].encode()).digest()).rstrip(b"=")
        if (form["client_secret"], proof.decode()) != ("client secret", self.server.challenge):
            return self.answer({"error": "invalid_grant"}, 400)
        claims = {"iss": self.server.issuer, "aud": "iceprop", "exp": time.time() + 600, **self.server.claims}
        return self.answer({"access_token": "access", "id_token": jwt.encode(claims, "k" * 32)})

    def log_message(self, *_):
        pass


@pytest.fixture
def provider(settings, monkeypatch):
    server = HTTPServer(("127.0.0.1", 0), Provider)
    server.issuer, server.status = f"http://127.0.0.1:{server.server_port}", 200
    threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    for name, value in {
        "ISSUER": server.issuer,
        "CLIENT_ID": "iceprop",
        "CLIENT_SECRET": "client secret",
    }.items():
        monkeypatch.setenv(f"ICEPROP_OIDC_{name}", value)
    settings.SOCIALACCOUNT_PROVIDERS = product_settings.providers()
    yield server
    server.shutdown()
    server.server_close()


def come_back_from(provider, client, state=None, query="", **claims):
    provider.claims = {"sub": "subject-1", **claims}
    asked = dict(parse_qsl(urlsplit(client.post(f"/accounts/oidc/sso/login/{query}").url).query))
    provider.challenge = asked["code_challenge"]
    return client.get(asked["redirect_uri"], {"code": "code", "state": state or asked["state"]})


def test_a_confirmed_address_signs_its_user_in_and_keeps_their_password(provider, web, surveyor):
    client = web()
    assert "Continue with your organisation" in client.get("/accounts/login/").text
    assert come_back_from(provider, client, email=surveyor.email, email_verified=True).url == "/"
    assert surveyor.email in client.get("/accounts/").text
    assert User.objects.get().check_password(PASSWORD)


@pytest.mark.parametrize(
    "claims",
    [
        {"email": "stranger@example.com", "email_verified": True},
        {"email": "surveyor@example.com", "email_verified": False},
        {"email": "surveyor@example.com", "email_verified": True, "state": "not the one sent"},
        {"email": "surveyor@example.com", "email_verified": True, "aud": "another client"},
    ],
)
def test_anyone_else_stays_out(provider, web, surveyor, claims):
    client = web()
    assert come_back_from(provider, client, **claims).status_code in (200, 401)
    assert client.get("/accounts/").status_code == 302
    assert User.objects.count() == 1


def test_a_provider_that_is_down_gets_a_plain_page(provider, web):
    provider.status = 503
    assert "did not sign you in" in web().post("/accounts/oidc/sso/login/").text


def lets_in(provider, client, **claims):
    come_back_from(provider, client, **claims)
    return signed_in(client)


def test_a_subject_is_known_only_under_the_issuer_that_confirmed_it(provider, web, surveyor, settings):
    assert lets_in(provider, web(), email=surveyor.email, email_verified=True)
    assert lets_in(provider, web(), email="renamed@example.com")

    provider.issuer += "/another"
    provider_settings = settings.SOCIALACCOUNT_PROVIDERS["openid_connect"]["APPS"][0]["settings"]
    provider_settings["server_url"] = provider.issuer
    assert not lets_in(provider, web(), email="stranger@example.com", email_verified=True)
    assert lets_in(provider, web(), email=surveyor.email, email_verified=True)
    assert web(surveyor).get("/accounts/log/").text.count("Single sign-on as subject-1 of http") == 2


@pytest.mark.parametrize("process", ["connect", "redirect", "nonsense"])
def test_a_request_to_connect_links_nobody(provider, web, surveyor, process):
    reply = come_back_from(provider, web(surveyor), query=f"?process={process}", email="stranger@example.com")
    assert "You have no account here" in reply.text
    assert not SocialAccount.objects.exists()


def test_the_provider_is_no_way_round_a_required_second_factor(provider, web, surveyor, settings):
    settings.SECOND_FACTOR_ROLES = {"surveyor"}
    assert not lets_in(provider, web(), email=surveyor.email, email_verified=True)
    TOTP.activate(surveyor, "A" * 32)
    client = web()
    assert not lets_in(provider, client, email=surveyor.email, email_verified=True)
    client.post("/accounts/2fa/authenticate/", {"code": totp("A" * 32)})
    assert signed_in(client)


def test_an_upgrade_keeps_the_confirmed_links_under_their_issuer(provider, web, surveyor):
    confirmed = {"email": surveyor.email.upper(), "email_verified": True}
    released = {
        "sound": (provider.issuer, confirmed),
        "of an earlier issuer": ("https://earlier.example", confirmed),
        "connected": (provider.issuer, confirmed | {"email_verified": False}),
        "taken over": (provider.issuer, confirmed | {"email": "stranger@example.com"}),
        "without an issuer": (None, confirmed),
    }
    for subject, (issuer, claims) in released.items():
        stored = {"userinfo": claims | {"sub": subject}} | ({"id_token": {"iss": issuer}} if issuer else {})
        SocialAccount.objects.create(user=surveyor, provider="sso", uid=subject, extra_data=stored)
    import_module("approval.migrations.0009_existing_accounts").bind_links(apps, None)
    assert SocialAccount.objects.count() == 2
    assert [subject for subject in released if lets_in(provider, web(), sub=subject)] == ["sound"]
