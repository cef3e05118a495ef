from datetime import timedelta
from zipfile import ZipFile

import pytest
import standardwebhooks
from django.core.management import call_command
from django.utils import timezone

from approval.accounts.console import reset_login
from approval.cli import main
from approval.jobs import running
from approval.jobs.kind import OUTGOING
from approval.jobs.sharing import take_turns
from approval.models import Delivery, Job, Webhook
from approval.operations.pruning import prune
from approval.workflow import accounts, comments, deliveries, feed, webhooks
from approval.workflow.states import Conflict
from tests.designs import submitted, upload

URL = "/api/v1/webhooks/"


@pytest.fixture
def hook(receiver, manufacturer):
    return webhooks.add_webhook(manufacturer, receiver.url)[0]


@pytest.fixture
def colleague(make_user, company):
    return make_user("colleague@example.com", "manufacturer", company)


def attempt_once():
    job = Job.objects.get(kind="webhook", status="queued")
    Job.objects.filter(pk=job.pk).update(due_at=timezone.now())
    running._attempt(running.claim(job.pk))


def test_a_company_gets_its_feed_signed(receiver, api, manufacturer, outsider, surveyor, run_jobs):
    client = api(manufacturer)
    made = client.post(URL, {"url": receiver.url}).json()
    upload(outsider)
    design = submitted(manufacturer).design
    comments.add_note(surveyor, design, "Internal")
    comments.raise_comment(surveyor, design, "action", "Why?")
    assert receiver.received == receiver.looked_up == []  # No action has waited for the receiver.
    assert set(Job.objects.filter(kind="webhook").values_list("queue", flat=True)) == {OUTGOING}
    run_jobs("webhook")

    checker = standardwebhooks.Webhook(made["secret"])
    messages = [checker.verify(body, headers) for _, headers, body in receiver.received]
    assert [message["data"] for message in messages] == client.get("/api/v1/events/").json()
    assert messages[-1]["type"] == "comment.raised"
    last = client.get(f"{URL}{made['id']}/deliveries/").json()["results"][0]
    assert (last["status"], last["event"], last["attempts"][0]["status"]) == ("delivered", 4, 204)
    assert "whsec_" not in client.get(URL).text

    renewed = client.post(f"{URL}{made['id']}/secret/").json()["secret"]
    client.post(f"{URL}{made['id']}/deliveries/{last['id']}/again/")
    client.patch(f"{URL}{made['id']}/", {"topics": ["decision"]}, format="json")
    comments.raise_comment(surveyor, design, "action", "Of another topic")
    run_jobs("webhook")
    [(_, headers, body)] = receiver.received[4:]
    assert standardwebhooks.Webhook(renewed).verify(body, headers) == messages[-1]
    with pytest.raises(standardwebhooks.WebhookVerificationError):
        checker.verify(body, headers)


def test_failures_are_tried_again_ever_later_and_then_given_up(
    receiver, hook, manufacturer, run_jobs, mailoutbox
):
    receiver.status = 500
    upload(manufacturer)
    pauses = []
    for _ in range(9):
        attempt_once()
        job = Job.objects.get(kind="webhook", status="queued")
        pauses.append(job.due_at - Job.objects.filter(status="done").latest("pk").finished_at)
    assert [pause // timedelta(minutes=1) for pause in pauses] == [0, 5, 30, 120, 300, 600, 840, 1200, 1440]
    attempt_once()
    delivery = Delivery.objects.get()
    assert (delivery.status, len(delivery.attempts), delivery.webhook.active) == ("failed", 10, False)
    assert {headers["webhook-id"] for _, headers, _ in receiver.received} == {str(delivery.message_id)}
    assert not Job.objects.filter(status="error")
    run_jobs("mail")
    assert "no message for three days" in mailoutbox[-1].body


def test_a_receiver_that_recovers_gets_the_message_and_one_that_is_gone_no_more(receiver, hook, manufacturer):
    upload(manufacturer)
    for receiver.status in (503, 200):
        attempt_once()
    assert Delivery.objects.get().status == "delivered"
    receiver.status = 410
    upload(manufacturer)
    attempt_once()
    upload(manufacturer)
    assert not Webhook.objects.get().active
    assert not Job.objects.filter(kind="webhook", status="queued")


def test_a_slow_receivers_backlog_leaves_the_queue_to_mail(receiver, hook, manufacturer, monkeypatch):
    monkeypatch.setattr(deliveries, "SLOW_SECONDS", -1)
    submitted(manufacturer)
    accounts.send_later("somebody@example.com", "News", "")
    first, mail = take_turns(OUTGOING)
    assert (first.kind, mail.kind) == ("webhook", "mail")
    running._attempt(running.claim(first.pk))
    upload(manufacturer)
    assert Job.objects.filter(kind="webhook", status="queued").count() == 3
    assert take_turns(OUTGOING) == []


def test_bad_addresses_and_too_many_are_refused(api, web, manufacturer):
    refused = api(manufacturer).post(URL, {"url": "http://receiver.invalid/"})
    assert (refused.status_code, refused.json()["faults"][0]["place"]) == (400, "url")
    assert (
        "Must be a public HTTPS" in web(manufacturer).post("/webhooks/", {"url": "https://localhost/"}).text
    )
    for _ in range(webhooks.MOST_FOR_A_COMPANY):
        assert "whsec_" in web(manufacturer).post("/webhooks/", {"url": "https://receiver.invalid/"}).text
    assert api(manufacturer).post(URL, {"url": "https://receiver.invalid/"}).status_code == 409


def test_each_change_is_in_the_log_of_accounts(
    receiver, api, manufacturer, colleague, outsider, surveyor, run_jobs, mailoutbox
):
    def logged(user):
        rows = api(user).get("/api/v1/account-events/").json()["results"]
        return [row for row in reversed(rows) if row["action"].startswith("webhook")]

    client = api(manufacturer)
    url = f"{URL}{client.post(URL, {'url': receiver.url}).json()['id']}/"
    client.post(f"{url}test/")
    client.patch(url, {"active": False})
    client.post(f"{url}secret/")
    client.delete(url)
    run_jobs()
    rows = logged(colleague)
    assert [row["action"][8:] for row in rows] == ["added", "changed", "changed", "removed"]
    assert {row["actor"] for row in rows} == {manufacturer.pk} and "PathSecret" not in str(rows)
    assert logged(outsider) == logged(surveyor) == receiver.received == []
    assert [mail.to for mail in mailoutbox] == [[colleague.email]]


def test_a_reset_ends_what_the_user_made_or_knew(receiver, hook, manufacturer, colleague):
    untouched, known = (webhooks.add_webhook(colleague, receiver.url)[0] for _ in range(2))
    webhooks.renew_secret(manufacturer, known)
    reset_login(manufacturer)
    assert list(Webhook.objects.values_list("pk", "active")) == [(untouched.pk, True), (known.pk, False)]
    with pytest.raises(Conflict, match="Make a new one"):
        webhooks.change_webhook(colleague, known, active=True)
    webhooks.renew_secret(colleague, known)
    assert webhooks.change_webhook(colleague, known, active=True).active


def test_a_leavers_webhook_is_switched_off(hook, manufacturer, administrator):
    accounts.change_user(administrator, manufacturer, is_active=False)
    assert "has left" in Webhook.objects.get(active=False).off_reason


def test_nothing_is_signed_with_a_secret_that_nobody_has(receiver, hook, settings, run_jobs):
    deliveries.send_test(hook)
    settings.SECRET_KEY = "another key, as after a move without the old one"
    run_jobs("webhook")
    assert (receiver.received, Webhook.objects.get().off_reason) == ([], webhooks.NEEDS_A_SECRET)


def test_old_deliveries_are_pruned_unless_they_are_still_tried(hook):
    old = timezone.now() - timedelta(days=31)
    Delivery.objects.create(webhook=hook, created_at=old, status="failed")
    tried = Delivery.objects.create(webhook=hook, created_at=old, next_attempt_at=timezone.now())
    recent = Delivery.objects.create(webhook=hook, status="delivered")
    prune()
    assert set(Delivery.objects.all()) == {tried, recent}


@pytest.mark.django_db(transaction=True)
def test_a_backup_holds_no_secret_and_a_restore_sends_nothing(receiver, manufacturer, run_jobs, tmp_path):
    def iceprop(*arguments):
        with pytest.raises(SystemExit, match="0"):
            main([*arguments, str(tmp_path / "backup.zip")])

    hook, secret = webhooks.add_webhook(manufacturer, receiver.url)
    upload(manufacturer)
    feed.read(manufacturer, 0, 10)
    iceprop("backup")
    with ZipFile(tmp_path / "backup.zip") as archive:
        assert secret.removeprefix("whsec_").encode() not in b"".join(map(archive.read, archive.namelist()))
    upload(manufacturer)
    [_, lost] = feed.read(manufacturer, 0, 10)
    call_command("flush", interactive=False)
    iceprop("restore")
    run_jobs("webhook")
    assert receiver.received == [] and "restored" in Webhook.objects.get().off_reason

    webhooks.change_webhook(manufacturer, hook, active=True)
    upload(manufacturer)
    run_jobs("webhook")
    [(_, headers, body)] = receiver.received
    assert [standardwebhooks.Webhook(secret).verify(body, headers)["data"]] == feed.read(
        manufacturer, lost["id"], 10
    )
