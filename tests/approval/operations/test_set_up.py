"""What the operator and the administrator are told about the set-up."""

import shutil
from datetime import timedelta

import pytest
from django.core.cache import cache
from django.core.files.storage import default_storage
from django.utils import timezone

from approval.backup.writing import write_backup
from approval.operations import checklist, health
from tests.designs import draft
from tests.pdfs import write_certificate

SMTP = "django.core.mail.backends.smtp.EmailBackend"


def unsettled(client):
    items = client.get("/api/v1/status/").json()["checklist"]
    return {item["name"]: item["detail"] for item in items if not item["settled"]}


@pytest.mark.django_db(transaction=True)
def test_the_checklist_follows_the_set_up(
    api, web, administrator, manufacturer, make_user, settings, tmp_path
):
    client = api(administrator)
    cache.delete(checklist.LAST_BACKUP)
    make_user("first@example.com", "surveyor")
    make_user("former@example.com", "surveyor", is_active=False)
    assert [*unsettled(client)] == ["mail", "society", "certificate", "surveyors", "backup"]
    assert "ICEPROP_SMTP_HOST" in web(administrator).get("/status/").text

    settings.EMAIL_BACKEND, settings.SOCIETY_NAME = SMTP, "Test society"
    settings.SIGNING_CERTIFICATE, settings.SIGNING_PASSWORD = tmp_path / "society.p12", "secret"
    write_certificate(settings.SIGNING_CERTIFICATE, "secret", days_left=300)
    make_user("second@example.com", "surveyor")
    write_backup(tmp_path / "whole.zip")
    assert unsettled(client) == {}

    for days_left, complaint in [(10, "expires on"), (-1, "valid only from")]:
        write_certificate(settings.SIGNING_CERTIFICATE, "secret", days_left)
        assert complaint in unsettled(client)["certificate"]
    cache.set(checklist.LAST_BACKUP, (timezone.now() - timedelta(days=8), 0))
    assert "more than 7 days" in unsettled(client)["backup"]
    default_storage.delete(draft(manufacturer).file.name)
    write_backup(tmp_path / "holed.zip")
    assert "missing or damaged" in unsettled(client)["backup"]


@pytest.mark.parametrize("configured", [False, True])
def test_no_mail_is_promised_that_cannot_be_sent(api, web, administrator, settings, configured):
    settings.EMAIL_BACKEND = SMTP if configured else "django.core.mail.backends.console.EmailBackend"
    browser, invitee = web(administrator), {"email": "new@example.com", "role": "surveyor"}
    pages = [
        browser.get("/users/invite/"),
        browser.post("/users/invite/", invitee),
        web().get("/accounts/password/reset/done/"),
    ]
    assert ["no mail server" in page.text for page in pages] == [not configured] * 3
    assert "Invitation sent" not in pages[1].text
    assert api(administrator).post("/api/v1/invitations/", invitee).json()["mailed"] is configured


def test_healthz_notices_when_files_cannot_be_stored(web, settings, tmp_path, monkeypatch):
    monkeypatch.setattr(health, "TRUSTED_FOR_SECONDS", 0)
    settings.MEDIA_ROOT = tmp_path / "files"
    assert web().get("/healthz").status_code == 200
    assert not [path for path in settings.MEDIA_ROOT.rglob("*") if path.is_file()]

    shutil.rmtree(settings.MEDIA_ROOT)
    settings.MEDIA_ROOT.touch()
    ill = web().get("/healthz")
    assert (ill.status_code, ill.json()) == (503, {"status": "files cannot be stored"})
    settings.MEDIA_ROOT.unlink()
    assert web().get("/healthz").status_code == 200
