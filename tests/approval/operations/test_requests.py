"""What happens around every request: ids, logs, limits, headers and failures."""

import errno
import json
import logging
import uuid
from types import SimpleNamespace

import pytest
from django.db import OperationalError

from approval.logs import JsonFormatter
from approval.models import ApiToken, Job
from approval.operations import limits


@pytest.fixture
def log_lines(caplog):
    caplog.set_level(logging.INFO, "approval")
    caplog.handler.setFormatter(JsonFormatter())
    return lambda: [json.loads(line) for line in caplog.text.splitlines()]


@pytest.fixture
def clock(monkeypatch):
    """Stands still at the start of a minute that no other test has used."""
    now = SimpleNamespace(seconds=60 * (uuid.uuid4().int % 10**9))
    monkeypatch.setattr(limits, "time", SimpleNamespace(time=lambda: now.seconds, monotonic=lambda: 1))
    return now


def test_a_request_id_reaches_the_reply_the_log_and_the_job(api, administrator, log_lines):
    body = {"email": "new@example.com", "role": "surveyor"}
    reply = api(administrator).post("/api/v1/invitations/", body, HTTP_X_REQUEST_ID="from-the-proxy")
    line = log_lines()[-1]
    assert reply["X-Request-ID"] == line["request_id"] == Job.objects.get().request_id == "from-the-proxy"
    assert (line["path"], line["status"], line["user"]) == ("/api/v1/invitations/", 201, administrator.pk)


def test_the_log_takes_no_secret_and_no_odd_id(web, log_lines):
    reply = web().get(f"/accounts/invitation/{'s' * 43}/", HTTP_X_REQUEST_ID='two "words"')
    assert len(reply["X-Request-ID"]) == 32
    assert log_lines()[-1]["path"] == "/accounts/invitation/*/"


def test_pages_forbid_inline_script_and_framing(web):
    reply = web().get("/accounts/login/")
    assert {"script-src 'self'", "frame-ancestors 'none'"} <= set(
        reply["Content-Security-Policy"].split("; ")
    )
    assert "unsafe" not in reply["Content-Security-Policy"]
    assert reply["X-Content-Type-Options"] == "nosniff"


def test_a_user_is_limited_across_tokens_and_pages_until_the_next_minute(
    api, web, surveyor, verifier, settings, clock
):
    settings.REQUESTS_PER_MINUTE = 2
    assert [api(surveyor).get("/api/v1/me/").status_code for _ in range(3)] == [200, 200, 429]
    refused = web(surveyor).get("/accounts/")
    assert (refused.status_code, refused["Retry-After"]) == (429, "60")
    assert api(verifier).get("/api/v1/me/").status_code == 200
    clock.seconds += 60
    assert api(surveyor).get("/api/v1/me/").status_code == 200


def test_uploads_have_a_lower_limit_that_leaves_reading_alone(api, manufacturer, settings, clock):
    settings.UPLOADS_PER_MINUTE = 1
    client = api(manufacturer)
    assert [client.post("/api/v1/designs/", {}).status_code == 429 for _ in range(2)] == [False, True]
    assert client.get("/api/v1/me/").status_code == 200


def test_strangers_are_limited_by_the_address_that_the_proxy_saw(api, settings, clock):
    settings.ANONYMOUS_REQUESTS_PER_MINUTE, settings.TRUSTED_PROXIES = 1, 1

    def status(forwarded):
        return (
            api()
            .get("/api/v1/me/", HTTP_X_FORWARDED_FOR=forwarded, HTTP_AUTHORIZATION="Bearer x")
            .status_code
        )

    assert [status("192.0.2.1"), status("192.0.2.9, 192.0.2.1"), status("192.0.2.2")] == [401, 429, 401]
    assert api().get("/healthz", HTTP_X_FORWARDED_FOR="192.0.2.1").json() == {"status": "ok"}


@pytest.mark.parametrize(
    ("first", "again", "another"),
    [
        ("192.0.2.1:5000", "192.0.2.1:5001", "192.0.2.2:5000"),
        ("192.0.2.1", "::FFFF:c000:201", "::ffff:192.0.2.2"),
        ("192.0.2.1", "::ffff:192.0.2.1:5000", "[::ffff:192.0.2.2]:5000"),
        ("[2001:db8::1]:5000", "2001:0DB8:0:0:0:0:0:1", "[2001:db8:0:1::1]"),
        ("2001:db8::1%eth0", "2001:db8::ffff:2", "2001:db8:0:1::1"),
        ("unknown", "_hidden", "192.0.2.1"),
    ],
)
def test_an_address_counts_once_however_it_is_written(api, settings, clock, first, again, another):
    settings.ANONYMOUS_REQUESTS_PER_MINUTE, settings.TRUSTED_PROXIES = 1, 1
    replies = [api().get("/api/v1/me/", HTTP_X_FORWARDED_FOR=address) for address in (first, again, another)]
    assert [reply.status_code for reply in replies] == [401, 429, 401]


def test_a_body_that_is_too_large_or_of_unknown_length_is_not_read(api, manufacturer):
    def status(client, **headers):
        return client.generic("POST", "/api/v1/me/", **headers).status_code

    assert status(api(), CONTENT_LENGTH=str(100 * 2**20)) == 413
    assert status(api(manufacturer), CONTENT_LENGTH=str(100 * 2**20)) == 405
    assert status(api(manufacturer), CONTENT_LENGTH=str(2**31)) == 413
    assert status(api(manufacturer), HTTP_TRANSFER_ENCODING="chunked") == 411


def test_a_null_character_never_reaches_the_database(web, administrator):
    assert web(administrator).get("/users/?q=%00").status_code == 400


@pytest.mark.parametrize(
    ("error", "status"),
    [(OSError(errno.ENOSPC, "inner"), 507), (OperationalError("inner"), 503), (KeyError("inner"), 500)],
)
def test_a_failure_is_explained_in_json_without_its_insides(api, surveyor, monkeypatch, error, status):
    def fail(token):
        raise error

    client = api(surveyor)
    client.raise_request_exception = False
    monkeypatch.setattr(ApiToken, "find", fail)
    reply = client.get("/api/v1/me/")
    assert reply.status_code == status
    assert reply["X-Request-ID"] in reply.json()["detail"]
    assert "inner" not in reply.text
