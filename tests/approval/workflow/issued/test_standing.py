"""An approval's standing comes from permanent rows, and nothing is signed for one that is revoked."""

import pytest
from django.db import connection
from django.urls import reverse
from django.utils import timezone

from approval.backup.integrity import find_faults
from approval.models import CoveredShip, IssuedReport, Job, Restoration, State
from approval.workflow import approvals, conditions, extensions, rescreening, submissions
from tests.designs import api_url, settle, submitted


def update(table, assignment):
    with connection.cursor() as cursor:
        cursor.execute(f"UPDATE approval_{table} SET {assignment}")


@pytest.mark.parametrize("standing", ["rejected", "revoked"])
def test_an_altered_state_makes_nothing_valid_and_is_found(
    api, web, manufacturer, surveyor, verifier, standing
):
    outcome = "rejected" if standing == "rejected" else "approved"
    revision = settle(submitted(manufacturer), surveyor, verifier, outcome)
    if standing == "revoked":
        approvals.revoke(surveyor, revision, "A blade broke.")
    assert list(find_faults()) == []
    update("revision", "state = 'approved'")

    client, token = api(manufacturer), revision.approval.token
    assert "This approval is valid" not in web().get(reverse("verification", args=[token])).text
    for url in (f"/api/v1/verify/{token}/", api_url(revision, "approval/")):
        assert client.get(url).json()["standing"] == standing
    assert client.get(api_url(revision)).json()["state"] == standing
    assert client.get("/api/v1/designs/").json()["results"][0]["current"]["state"] == standing
    for url in (reverse("designs"), revision.get_absolute_url(), revision.url("revision-approval")):
        assert "</span>Approved<" not in web(manufacturer).get(url).text
    assert client.get("/api/v1/approvals/?standing=valid").json()["results"] == []
    assert len(client.get(f"/api/v1/approvals/?standing={standing}").json()["results"]) == 1
    assert client.post(api_url(revision, "extensions/"), {"name": "Sister"}).status_code == 409
    assert not rescreening.start(surveyor, "own").findings.exists()
    [fault] = find_faults()
    assert f"its state is approved, but the audit log leads to {standing}" in fault


def test_an_altered_state_does_not_end_an_approval_or_prevent_its_revocation(approve, surveyor):
    revision = approve()
    update("revision", "state = 'withdrawn'")
    revision.refresh_from_db()
    assert revision.approval.stands
    approvals.revoke(surveyor, revision, "A blade broke.")
    assert list(find_faults()) == []


@pytest.mark.parametrize(
    ("table", "assignment", "fault"),
    [
        ("revision", "verdict = 'fail'", "its verdict"),
        ("revision", "serious_warnings = 7", "its verdict"),
        ("decision", "verified_by_id = NULL", "its verifier"),
        ("extension", "status = 'ready'", "its status is ready, but the audit log leads to checking"),
    ],
)
def test_every_other_field_that_may_change_is_held_against_the_log(
    approve, manufacturer, table, assignment, fault
):
    extensions.request_extension(manufacturer, approve(), {"name": "Sister"})
    update(table, assignment)
    assert [fault in found for found in find_faults()] == [True]


def test_an_altered_extension_is_neither_granted_nor_certified(
    api, approve, manufacturer, surveyor, recheck_jobs, run_jobs
):
    revision = approve()
    extensions.request_extension(manufacturer, revision, {"name": "Sister", "speed_rpm": 400})
    recheck_jobs()
    update("extension", "status = 'ready', obstacles = '[]'")
    assert api(surveyor).post(api_url(revision, "extensions/1/grant/")).status_code == 409
    update("extension", "status = 'granted'")
    assert api(surveyor).get(api_url(revision, "extensions/1/certificate.pdf")).status_code == 409
    assert not Job.objects.filter(kind="issue-extension").exists()


@pytest.mark.parametrize("job_status", ["error", "queued"])
def test_nothing_is_signed_after_a_revocation(
    api, web, approve, manufacturer, surveyor, recheck_jobs, run_jobs, rendered, job_status
):
    revision = approve()
    extension = extensions.request_extension(manufacturer, revision, {"name": "Sister"})
    recheck_jobs()
    extensions.grant(surveyor, extension)
    Job.objects.filter(kind__startswith="issue").update(status=job_status, error="The worker stopped.")
    approvals.revoke(surveyor, revision, "A blade broke.")

    client = api(manufacturer)
    for tail in ("report/retry/", "extensions/1/retry/"):
        assert client.post(api_url(revision, tail)).status_code == 409
    run_jobs("issue")
    run_jobs("issue-extension")
    for tail in ("report.pdf", "extensions/1/certificate.pdf"):
        assert "was revoked before" in client.get(api_url(revision, tail)).text
    for url in (
        revision.url("revision-approval"),
        revision.url("revision-report"),
        extension.get_absolute_url(),
    ):
        assert "was revoked before" in web(manufacturer).get(url).text
    assert not IssuedReport.objects.exists()


def test_nor_is_a_report_stored_that_was_being_made_at_the_revocation(
    approve, surveyor, run_jobs, monkeypatch
):
    revision = approve()

    def render(source):
        approvals.revoke(surveyor, revision, "A blade broke.")
        return b"%PDF"

    monkeypatch.setattr("approval.workflow.reports.render_report", render)
    run_jobs("issue")
    assert not IssuedReport.objects.exists()


def test_an_altered_state_is_found_although_the_review_went_on_from_it(manufacturer, surveyor, verifier):
    revision = submitted(manufacturer)
    submissions.withdraw(manufacturer, revision)
    update("revision", "state = 'submitted'")
    settle(revision, surveyor, verifier)
    [fault] = find_faults()
    assert "goes from withdrawn to awaiting_verification" in fault


def listed_as(client, revision):
    """The states under which the lists of designs and of revisions find it."""
    found = [
        [state for state in State.values if client.get(url, {"state": state}).json()["results"]]
        for url in ("/api/v1/designs/", f"/api/v1/designs/{revision.design_id}/revisions/")
    ]
    assert found[0] == found[1]
    return found[0]


@pytest.mark.parametrize("standing", ["approved", "rejected", "revoked"])
def test_the_filters_go_by_what_was_issued(api, manufacturer, surveyor, verifier, standing):
    outcome = "rejected" if standing == "rejected" else "approved"
    revision = settle(submitted(manufacturer), surveyor, verifier, outcome)
    if standing == "revoked":
        approvals.revoke(surveyor, revision, "A blade broke.")
    for state in ("approved", "submitted"):
        update("revision", f"state = '{state}'")
        assert listed_as(api(surveyor), revision) == [standing]


def test_a_revision_for_which_nothing_was_issued_is_never_shown_as_approved(api, web, manufacturer):
    revision = submitted(manufacturer)
    submissions.withdraw(manufacturer, revision)
    assert listed_as(api(manufacturer), revision) == ["withdrawn"]
    update("revision", "state = 'approved'")
    assert api(manufacturer).get(api_url(revision)).json()["state"] == "withdrawn"
    assert "approved" not in listed_as(api(manufacturer), revision)
    for url in (reverse("designs"), revision.get_absolute_url()):
        assert "</span>Approved<" not in web(manufacturer).get(url).text


def test_an_extension_that_nobody_granted_is_not_shown_as_granted_and_covers_no_ship(
    api, web, approve, manufacturer, surveyor
):
    revision = approve()
    extension = extensions.request_extension(manufacturer, revision, {"name": "Sister"})
    extensions.decline(surveyor, extension, "It has another hub.")
    update("extension", "status = 'granted'")
    conditions.cover_earlier_ships()  # As at every start.
    assert not CoveredShip.objects.filter(extension=extension).exists()

    client, url = api(manufacturer), api_url(revision, "extensions/")
    [shown] = client.get(url).json()["results"]
    assert (shown["status"], shown["standing"]) == ("declined", None)
    assert client.get(url, {"status": "granted"}).json()["results"] == []
    for page in (revision.url("extensions"), extension.get_absolute_url()):
        text = web(manufacturer).get(page).text
        assert "</span>Declined<" in text
        assert ">Granted<" not in text


def test_the_api_says_that_an_extension_ended_with_its_approval(
    api, approve, manufacturer, surveyor, recheck_jobs
):
    def standings():
        found = api(manufacturer).get(api_url(revision, "extensions/"), {"status": "granted"})
        return [each["standing"] for each in found.json()["results"]]

    revision = approve()
    extension = extensions.request_extension(manufacturer, revision, {"name": "Sister"})
    recheck_jobs()
    extensions.grant(surveyor, extension)
    assert standings() == ["valid"]
    approvals.revoke(surveyor, revision, "A blade broke.")
    assert standings() == ["revoked"]


def test_the_public_api_warns_after_a_restore_as_the_page_does(client, approve):
    url = f"/api/v1/verify/{approve().approval.token}/"
    assert client.get(url).json()["revocation_may_be_missing"] is False
    Restoration.objects.create(backup_made_at=timezone.now())
    assert client.get(url).json()["revocation_may_be_missing"] is True
