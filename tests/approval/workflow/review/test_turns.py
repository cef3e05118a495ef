"""Whose turn it is: in the queue, and by mail."""

import pytest

from approval.workflow import comments, decisions
from approval.workflow.turns import assign
from tests.designs import FAILING, draft, settle, submitted


def test_each_change_of_turn_is_mailed_to_those_whose_turn_it_is(api, parties, manufacturer, post_box):
    revision = draft(manufacturer)
    maker, first, second = parties(revision)

    def turn_and_readers():
        turn = maker.client.get(f"/api/v1/designs/{revision.design_id}/").json()["turn"]
        mails = post_box()
        assert all(revision.get_absolute_url() in mail.body for mail in mails)
        return turn, sorted(mail.to[0].partition("@")[0] for mail in mails)

    assert turn_and_readers() == (None, [])
    maker.post("submit/")
    assert turn_and_readers() == ("surveyor", ["surveyor", "verifier"])
    first.post("assign/")
    first.comment("information")
    assert turn_and_readers() == ("surveyor", [])
    first.comment()
    first.comment()
    assert turn_and_readers() == ("manufacturer", ["manufacturer"])
    maker.post("comments/2/replies/", 201, text="Because.")
    assert turn_and_readers() == ("manufacturer", [])
    maker.post("comments/3/replies/", 201, text="Because.")
    assert turn_and_readers() == ("surveyor", ["surveyor"])
    first.post("decision/", outcome="rejected")
    assert turn_and_readers() == ("verifier", ["verifier"])
    second.post("send-back/", reason="Look again.")
    assert turn_and_readers() == ("surveyor", ["surveyor"])
    first.post("decision/", outcome="rejected")
    post_box()
    second.post("verify/")
    assert turn_and_readers() == (None, ["manufacturer"])


def test_if_the_assignee_has_left_the_other_surveyors_are_told(
    passing, manufacturer, surveyor, verifier, post_box
):
    assign(surveyor, passing.design, surveyor)
    surveyor.is_active = False
    surveyor.save()
    post_box()
    submitted(manufacturer, design=passing.design)
    assert [mail.to for mail in post_box()] == [[verifier.email]]


def test_a_name_cannot_add_a_header_to_a_mail(manufacturer, surveyor, post_box):
    submitted(manufacturer, changes={"name": "Hull 7\u2028Bcc: other@example.com"})
    [mail] = post_box()
    assert mail.message()["Bcc"] is None and mail.recipients() == [surveyor.email]


@pytest.fixture
def queue(manufacturer, outsider, surveyor, verifier):
    """Design ids by a word for where each stands."""
    revisions = {
        "new": submitted(outsider, changes=FAILING),
        "taken": submitted(manufacturer, "open-fp-pc2"),
        "asked": submitted(manufacturer),
        "proposed": submitted(manufacturer),
        "settled": settle(submitted(manufacturer), surveyor, verifier),
        "draft": draft(manufacturer),
    }
    assign(surveyor, revisions["taken"].design, verifier)
    comments.raise_comment(surveyor, revisions["asked"].design, "action", "Why?")
    decisions.decide(surveyor, revisions["proposed"], "approved")
    return {revision.design_id: word for word, revision in revisions.items()}


def test_the_queue_is_filtered_alike_in_page_and_api(queue, api, web, surveyor, verifier):
    for user, query, expected in [
        (surveyor, "", "new taken asked proposed"),
        (surveyor, "turn=mine", "new"),
        (verifier, "turn=mine", "new taken proposed"),
        (surveyor, "turn=manufacturer", "asked"),
        (surveyor, "assignee=me", "proposed"),
        (surveyor, "assignee=others", "taken"),
        (surveyor, "assignee=nobody&verdict=fail", "new"),
        (surveyor, "ice_class=PC2", "taken"),
        (surveyor, "search=rival+9074729", "new"),
        (surveyor, "search=%25", ""),
    ]:
        listed = [design["id"] for design in api(user).get(f"/api/v1/queue/?{query}").json()["results"]]
        assert " ".join(map(queue.get, listed)) == expected, query
        assert [design.pk for design, _ in web(user).get(f"/queue/?{query}").context["rows"]] == listed


def test_pages_of_a_list_join_up_and_cost_the_same(queue, api, manufacturer, django_assert_max_num_queries):
    client, url, seen = api(manufacturer), "/api/v1/designs/?limit=2", []
    client.get(url)
    while url:
        with django_assert_max_num_queries(4):
            page = client.get(url).json()
        seen += [queue[design["id"]] for design in page["results"]]
        url = page["next"]
    assert seen == ["draft", "settled", "proposed", "asked", "taken"]
    assert client.get("/api/v1/designs/?cursor=cD14").json()["faults"][0]["place"] == "cursor"
    assert client.get("/api/v1/designs/?state=done").json()["faults"][0]["place"] == "state"
