"""What the test of every route cannot see: mail, reports, searches, and ids under the wrong design."""

import json

import pytest

from approval.workflow import comments, decisions
from approval.workflow.report_sources import statement_of
from tests.approval.routes.table import a_file
from tests.approval.routes.world import DRAFT_SECRET, SOCIETY_SECRET, World
from tests.designs import api_url, submitted


@pytest.fixture
def world(manufacturer, outsider, surveyor, verifier, administrator):
    return World(manufacturer, outsider, surveyor, verifier, administrator)


def test_the_secrets_of_the_route_test_are_there_to_be_leaked(world, api, web):
    notes = f"/api/v1/designs/{world.submitted.design_id}/notes/"
    assert SOCIETY_SECRET in api(world.surveyor).get(notes).text
    assert SOCIETY_SECRET in web(world.surveyor).get(world.submitted.get_absolute_url()).text
    assert DRAFT_SECRET in web(world.manufacturer).get("/designs/").text


def test_no_mail_and_no_report_holds_a_note_a_proposal_or_a_draft(world, post_box):
    comments.add_note(world.surveyor, world.approved.design, SOCIETY_SECRET)
    decisions.send_back(world.surveyor, world.proposed, SOCIETY_SECRET)
    decisions.decide(world.verifier, world.proposed, "rejected", SOCIETY_SECRET)
    mails = post_box()
    assert any(mail.to == [world.manufacturer.email] for mail in mails)
    texts = [mail.subject + mail.body for mail in mails]
    texts += [
        json.dumps(statement_of(revision)) for revision in (world.submitted, world.proposed, world.approved)
    ]
    assert [text for text in texts if SOCIETY_SECRET in text or DRAFT_SECRET in text] == []


def test_a_note_leaves_no_trace_in_what_the_manufacturer_gets(parties, passing, post_box):
    maker, first, _ = parties(passing)
    first.comment()
    post_box()
    tails = ("", "comments/", "timeline/", "timeline/?limit=1")
    before = [maker.get(tail) for tail in tails]
    first.post("notes/", 201, text="Between us.", comment=1)
    assert [maker.get(tail) for tail in tails] == before
    assert post_box() == []
    assert first.comment() == 2


def test_a_search_finds_no_draft_and_no_other_company(world, api):
    def found(user, query):
        return len(api(user).get(f"/api/v1/designs/?{query}").json()["results"])

    for query in (f"search={DRAFT_SECRET}", "state=draft"):
        assert [found(user, query) for user in (world.manufacturer, world.surveyor, world.outsider)] == [
            2,
            0,
            0,
        ]
    assert found(world.outsider, f"search={world.submitted.design_id}") == 0


def test_what_is_hidden_answers_as_what_does_not_exist(world, api):
    client = api(world.outsider)
    hidden, absent = client.get(api_url(world.submitted)), client.get("/api/v1/designs/999/revisions/1/")
    assert (hidden.status_code, hidden.content) == (404, absent.content)


def test_a_file_or_ship_cannot_be_reached_through_ones_own_design(world, parties, api, web):
    own = submitted(world.outsider)
    comments.raise_comment(world.surveyor, own.design, "action", "Why?", uploads=[a_file()])
    client, browser, design = api(world.outsider), web(world.outsider), f"/designs/{own.design_id}/"
    answers = [
        client.get(api_url(own, f"documents/{world.document.pk}/")),
        client.delete(api_url(own, f"ships/{world.ship.pk}/")),
        client.get(f"/api/v1{design}comments/1/files/{world.comment_file.pk}/"),
        client.get(api_url(own, f"sources/{world.with_a_source_file()[-1]}/")),
        browser.get(f"{design}documents/{world.document.pk}/"),
        browser.post(own.url("remove-ship", world.ship.pk)),
        browser.get(f"{design}comments/1/files/{world.comment_file.pk}/"),
    ]
    assert [answer.status_code for answer in answers] == [404] * len(answers)


def test_colleagues_share_their_companys_drafts(world, make_user, api):
    colleague = make_user("colleague@example.com", "manufacturer", world.manufacturer.company)
    assert api(colleague).post(api_url(world.draft, "submit/")).status_code == 200
