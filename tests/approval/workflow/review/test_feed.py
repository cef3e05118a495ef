"""The event feed, `changed_since`, and what the API says to a request that is slightly wrong."""

from concurrent.futures import ThreadPoolExecutor
from importlib import import_module

import pytest
from django.apps import apps
from django.db import connection, transaction
from django.utils import timezone

from approval import access
from approval.models import FeedEntry
from approval.workflow import approvals, audit, comments, decisions, documents, feed, materials, submissions
from approval.workflow.turns import assign
from tests.approval.routes.table import a_file
from tests.designs import PASSING, draft, settle, submitted, upload
from tests.support import example

EVENTS = "/api/v1/events/"


def types(events):
    return [event["type"] for event in events]


def test_each_side_is_shown_just_its_timeline(api, manufacturer, outsider, surveyor, verifier):
    revision = draft(manufacturer)
    design = revision.design
    documents.add_document(manufacturer, revision, a_file())
    audit.record(design, manufacturer, "looked_at", "An event of the design alone")
    assert api(surveyor).get(EVENTS).json() == []
    upload(outsider)
    submissions.submit(manufacturer, revision)
    comment = comments.raise_comment(surveyor, design, "action", "Why?")
    comments.add_note(surveyor, design, "Internal")
    comments.close_comment(surveyor, comment)
    settle(revision, surveyor, verifier)
    upload(manufacturer, design=design)

    for user in (manufacturer, surveyor):
        events = api(user).get(EVENTS).json()
        timeline = api(user).get(f"/api/v1/designs/{design.pk}/timeline/").json()["results"]
        shared = ("at", "text", "actor")
        assert [[row[key] for key in shared] for row in events] == [
            [row[key] for key in shared] for row in timeline
        ]
        assert [event["id"] for event in events] == list(range(1, len(events) + 1))  # No gap tells a tale.
        assert (
            ("decision.proposed" in types(events))
            == ("document.added" not in types(events))
            == user.is_surveyor
        )
        raised = events[types(events).index("comment.raised")]
        assert (raised["design"], raised["revision"], raised["comment"]) == (design.pk, 1, 1)
    assert types(api(outsider).get(EVENTS).json()) == ["revision.uploaded"]

    entered = set(FeedEntry.objects.values_list("reader", "event"))
    FeedEntry.objects.all().delete()
    import_module("approval.migrations.0015_earlier_events").open_feed(apps, None)
    assert set(FeedEntry.objects.values_list("reader", "event")) == entered


def test_a_drafts_history_comes_when_it_is_submitted(api, manufacturer, surveyor):
    early = draft(manufacturer)
    later = submitted(manufacturer)
    client = api(surveyor)
    last = client.get(EVENTS).json()[-1]["id"]
    submissions.submit(manufacturer, early)
    news = client.get(EVENTS, {"after": last}).json()
    assert types(news) == ["revision.uploaded", "revision.assessed", "revision.submitted"]
    assert {event["design"] for event in news} == {early.design_id}

    first = client.get(EVENTS, {"limit": 2, "design": later.design_id})
    rest = client.get(first["Link"].partition(">")[0][1:])
    assert [event["id"] for event in first.json() + rest.json()] == [1, 2, 3] and "Link" not in rest
    assert client.get(EVENTS, {"after": "x"}).json()["faults"][0]["place"] == "after"


@pytest.mark.django_db(transaction=True)
def test_an_event_that_commits_late_is_not_missed(manufacturer):
    if connection.vendor == "sqlite":
        pytest.skip("SQLite lets one transaction write at a time")
    slow, quick = upload(manufacturer), upload(manufacturer)

    def overtake():
        audit.record(quick, None, "retried", "Second to begin")
        try:
            return feed.read(manufacturer, 0, 10)
        finally:
            connection.close()

    with ThreadPoolExecutor(1) as other, transaction.atomic():
        audit.record(slow, None, "retried", "First to begin")
        seen = other.submit(overtake).result(60)
    assert seen[-1]["text"] == "Second to begin"
    assert [event["text"] for event in feed.read(manufacturer, seen[-1]["id"], 10)] == ["First to begin"]


@pytest.mark.django_db(transaction=True)
def test_readers_who_follow_several_writers_get_each_event_once(manufacturer):
    revisions, each = [upload(manufacturer) for _ in range(3)], 8

    def write(revision):
        for count in range(each):
            audit.record(revision, None, "retried", f"{revision.design_id} {count}")
        connection.close()

    def follow(writers):
        seen, ended = [], False
        while not ended:
            ended = all(writer.done() for writer in writers)
            seen += feed.read(manufacturer, seen[-1]["id"] if seen else 0, 100)
        connection.close()
        return seen

    with ThreadPoolExecutor(5) as pool:
        writers = [pool.submit(write, revision) for revision in revisions]
        first, second = pool.map(follow, [writers] * 2)
    assert first == second and [event["id"] for event in first] == list(range(1, 3 * (each + 1) + 1))
    for revision in revisions:
        timeline = access.events(manufacturer, revision.design).order_by("sequence")
        assert [row["text"] for row in first if row["design"] == revision.design_id] == list(
            map(str, timeline)
        )


def test_changed_since(api, manufacturer, surveyor, verifier):
    approved, reviewed = settle(submitted(manufacturer), surveyor, verifier), submitted(manufacturer)
    comment = comments.raise_comment(surveyor, reviewed.design, "information", "Note this.")
    comments.raise_comment(surveyor, reviewed.design, "information", "And this.")
    assign(surveyor, reviewed.design, surveyor)
    material = materials.add_material(manufacturer, "Steel", example(PASSING)["bolts"]["material"])
    design = f"designs/{reviewed.design_id}"
    lists = ["designs", "approvals", "ships", "materials"]
    lists += [f"{design}/{name}" for name in ("revisions", "comments", "timeline")]
    clients = {user: api(user) for user in (manufacturer, surveyor)}

    def changed_by(action, user=manufacturer):
        query = {"changed_since": timezone.now().isoformat()}
        action()
        found = {name: clients[user].get(f"/api/v1/{name}/", query).json()["results"] for name in lists}
        return {name.rpartition("/")[2]: len(rows) for name, rows in found.items() if rows}

    assert changed_by(lambda: comments.add_note(surveyor, reviewed.design, "Internal")) == {}
    assert changed_by(lambda: upload(manufacturer, design=reviewed.design), surveyor) == {}
    assert changed_by(lambda: comments.reply(manufacturer, comment, "Noted.")) == {
        "designs": 1,
        "comments": 1,
        "timeline": 1,
    }
    assert changed_by(lambda: decisions.decide(surveyor, reviewed, "rejected", "No")) == {
        "designs": 1,
        "revisions": 1,
    }
    assert changed_by(lambda: approvals.revoke(surveyor, approved, "Cracked")) == {
        "designs": 1,
        "approvals": 1,
        "ships": 1,
    }
    assert changed_by(lambda: materials.add_certificate(manufacturer, material, a_file())) == {"materials": 1}
    for given, status in {"yesterday": 400, "2026-01-01": 200, "0001-01-01T00:00:00": 200}.items():
        assert clients[surveyor].get("/api/v1/queue/", {"changed_since": given}).status_code == status


def test_a_pass_with_a_serious_warning_is_no_plain_pass_to_a_program(api, manufacturer):
    draft(manufacturer, "ferry-cp-ia-2017")
    (event,) = (each for each in api(manufacturer).get(EVENTS).json() if each["type"] == "revision.assessed")
    assert (event["verdict"], event["serious_warnings"]) == ("pass", 1)


def test_an_unknown_filter_is_named_but_not_refused(api, manufacturer):
    client = api(manufacturer)
    upload(manufacturer)
    reply = client.get("/api/v1/designs/", {"verdikt": "fail", "state": "draft", "limit": 5, "ä\r\n": ""})
    assert (len(reply.json()["results"]), reply["Ignored-Parameters"]) == (1, "verdikt, %C3%A4%0D%0A")
    assert reply.json()["warnings"][0].endswith("was ignored; did you mean verdict?")
    assert "warnings" not in client.get("/api/v1/designs/?state=draft&changed_since=2026-01-01").json()
    assert client.get("/api/v1/tokens/?changed_since=2026-01-01")["Ignored-Parameters"] == "changed_since"
    assert client.get(f"{EVENTS}?since=3&after=0")["Ignored-Parameters"] == "since"


def test_a_redirect_keeps_the_method(api, manufacturer, settings):
    made = api(manufacturer).post("/api/v1/designs", example(PASSING), format="json", follow=True)
    assert (made.redirect_chain, made.status_code) == ([("/api/v1/designs/", 308)], 201)
    assert api(manufacturer).get("/api/v1/designs").status_code == 301
    settings.SECURE_SSL_REDIRECT = True
    assert api(manufacturer).delete("/api/v1/tokens/1/").status_code == 308
