"""Pins, and comments that are sent as one review."""

import json

import pytest

from approval.models import GatheredComment
from tests.approval.routes.table import a_file
from tests.designs import submitted


def test_a_comment_is_pinned_to_a_place_an_input_or_a_load(parties, passing, web, manufacturer):
    maker, surveyor, _ = parties(passing)
    drawing = maker.send("documents/", file=a_file(), number="7", revision_letter="A")["id"]
    surveyor.comment(anchor="input:blade.sections.4.chord_mm", document=drawing, page=1, x=0.25, y=0)
    surveyor.comment(anchor="value:load.backward_force")
    surveyor.comment(anchor=f"document:{drawing}", page=1, x=1, y=1)
    surveyor.comment(document=drawing, page=2)
    shown = [(row["anchor_label"], row["document"], row["x"]) for row in maker.get("comments/")["results"]]
    assert shown == [
        ("Sections: 0.7R, chord", drawing, 0.25),
        ("Greatest backward blade force", None, None),
        ("7 rev A", drawing, 1),
        ("7 rev A", drawing, None),
    ]

    later = submitted(manufacturer, design=passing.design)
    new = parties(later)[0].send("documents/", file=a_file(b"B"), number="7", revision_letter="B")["id"]
    pins = json.loads(web(manufacturer).get(later.url("review")).context["marks_json"])["pins"]
    assert {(pin["document"], pin["from"]) for pin in pins if pin["target"] == "comment-1"} == {
        (new, "7 rev A"),
        (drawing, ""),
    }


@pytest.mark.parametrize(
    ("pin", "place"),
    [
        ({"page": 1, "x": 0.5}, "x"),
        ({"page": 1, "x": 0.5, "y": 1.5}, "x"),
        ({"x": 0.5, "y": 0.5}, "page"),
        ({"page": 10**12}, "page"),
        ({"document": 999_999}, "document"),
        ({"anchor": "input:bolts.colour"}, "anchor"),
    ],
)
def test_a_pin_that_points_nowhere_is_refused(parties, passing, pin, place):
    maker, surveyor, _ = parties(passing)
    body = {"kind": "action", "text": "?", "document": maker.send("documents/", file=a_file())["id"]} | pin
    assert [fault["place"] for fault in surveyor.post("comments/", 400, **body)["faults"]] == [place]


def test_a_review_is_private_until_one_mail_brings_all_its_text(parties, passing, post_box, web, verifier):
    maker, surveyor, colleague = parties(passing)
    post_box()
    gathered = "comments/gathered/"
    first = surveyor.post(gathered, 201, kind="information", text="Draft", anchor="input:bolts.count")["id"]
    surveyor.send(gathered, kind="survey", text="See the sketch.", files=a_file(b"sketch"))
    dropped = surveyor.post(gathered, 201, kind="action", text="Never mind.")["id"]
    colleague.delete(f"{gathered}{dropped}/", 404)
    surveyor.delete(f"{gathered}{dropped}/")
    change = {"kind": "action", "text": "The drawing has six."}
    assert surveyor.client.patch(surveyor._url(f"{gathered}{first}/"), change).status_code == 200
    assert maker.get("comments/")["results"] == colleague.get(gathered)["results"] == post_box() == []
    assert b"The drawing has six" not in web(verifier).get(passing.url("review")).content
    colleague.post(f"{gathered}send/", 409)

    sent = surveyor.post(f"{gathered}send/", 201)["comments"]
    assert [(comment["number"], comment["kind"]) for comment in sent] == [(1, "action"), (2, "survey")]
    assert maker.download(f"comments/2/files/{sent[1]['files'][0]['id']}/") == b"sketch"
    [mail] = post_box()
    assert mail.to == ["manufacturer@example.com"]
    for words in (
        "It is your turn",
        "Blade bolts: number of bolts",
        "The drawing has six.",
        "See the sketch.",
    ):
        assert words in mail.body
    surveyor.post(f"{gathered}send/", 409)


def test_a_review_that_comes_too_late_is_kept(parties, passing, web, surveyor):
    maker, first, _ = parties(passing)
    first.post("comments/gathered/", 201, kind="information", text="A remark.")
    first.post("comments/gathered/", 201, kind="action", text="Why?")
    assert b"2 comments that you have not sent" in web(surveyor).get(passing.url("decide")).content
    maker.post("withdraw/")
    first.post("comments/gathered/send/", 409)
    assert (GatheredComment.objects.count(), maker.get("comments/")["results"]) == (2, [])


def test_a_link_chooses_the_subject_in_the_form(passing, web, surveyor):
    page = web(surveyor).get(f"/designs/{passing.design_id}/comments/new/?anchor=input:bolts.count").text
    assert '<option value="input:bolts.count" selected>Blade bolts: number of bolts</option>' in page
