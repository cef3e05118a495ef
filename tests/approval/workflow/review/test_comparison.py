"""What Compare says of documents and sections, and what a returning surveyor is told."""

import io
from datetime import timedelta

import numpy as np
import pytest
from django.db.models import F
from PIL import Image, ImageDraw

from approval.models import Look
from approval.workflow import comments, documents, submissions
from approval.workflow.compared_documents import undrawn_changes
from approval.workflow.compared_sections import section_changes
from tests.approval.routes.table import a_file
from tests.designs import PASSING, draft, submitted, upload
from tests.support import example

SECTIONS = example(PASSING)["blade"]["sections"]
THICKER = {"blade.sections.2.thickness_mm": SECTIONS[2]["thickness_mm"] + 4}


def attach(revision, number, letter, content=None, category="blade_drawing", name="a.png"):
    file = a_file(content or f"{number} {letter}".encode(), name=name)
    return documents.add_document(
        revision.uploaded_by, revision, file, category, number=number, revision_letter=letter
    )


def picture(*boxes, size=(800, 400)):
    image, content = Image.new("L", size, 255), io.BytesIO()
    for box in ((10, 10, 700, 12), *boxes):
        ImageDraw.Draw(image).rectangle(box, 0)
    image.save(content, "PNG")
    return content.getvalue()


def changes(party, query):
    return [
        (row["change"], *(row[side] and row[side]["reference"] for side in ("before", "after")))
        for row in party.get(f"comparison/?{query}")["documents"]
    ]


def test_documents_are_added_removed_and_replaced(parties, passing, manufacturer, web):
    gone, *_ = (attach(passing, number, "A") for number in "1234")
    newer = draft(manufacturer, design=passing.design)
    documents.remove_document(manufacturer, newer, gone)
    for number, letter, content in (("2", "X", None), ("2", "B", None), ("3", "B", b"3 A"), ("5", "A", None)):
        attach(newer, number, letter, content)
    attach(newer, "4", "A")
    submissions.submit(manufacturer, newer)
    surveyor = parties(newer)[1]
    assert changes(surveyor, "before=1&after=2") == [
        ("replaced", "2 rev A", "2 rev B"),  # And no word of rev X, which never left the draft.
        ("replaced", "3 rev A", "3 rev B"),
        ("added", None, "5 rev A"),
        ("removed", "1 rev A", None),
        ("unchanged", "4 rev A", "4 rev A"),
    ]
    page = web(manufacturer).get(newer.url("comparison")).text
    assert page.count("The two files have the same content.") == page.count(">Overlay<") == 1
    assert "Overlay with 1 rev A" in page


def test_a_drawing_that_is_replaced_under_review_needs_no_second_revision(parties, passing, surveyor, web):
    old, new = attach(passing, "1", "A"), attach(passing, "1", "B")
    assert changes(parties(passing)[1], "before=1&after=1") == [("replaced", "1 rev A", "1 rev B")]
    assert passing.url("overlay", old.pk, new.pk) in web(surveyor).get(passing.url("comparison")).text


def test_sections_are_matched_by_radius_and_outlined():
    before = example(PASSING)
    after = example(PASSING, THICKER)
    del after["blade"]["sections"][1]
    rows = section_changes(before, after)
    assert [row["change"] for row in rows] == ["unchanged", "removed", "changed"] + ["unchanged"] * (
        len(SECTIONS) - 3
    )
    old, new = (np.array(rows[2][f"outline_{side}"]) for side in ("before", "after"))
    assert np.ptp(new[:, 0]) == pytest.approx(SECTIONS[2]["chord_mm"], abs=0.02)
    assert (new - old)[:, 1].max() == pytest.approx(2, abs=0.03)  # Half of the 4 mm on each side.
    assert section_changes(before, before) == []


@pytest.mark.parametrize(
    ("edit", "expected"),
    [
        ({"blade.profile": "naca66-a0.8"}, "other shape"),
        ({"blade.profile": None}, "The blade's sections"),
        ({"blade.sections": None}, "removed"),
        (THICKER, f"<ins>{THICKER['blade.sections.2.thickness_mm']:g}</ins>"),
    ],
)
def test_the_page_shows_any_change_of_the_blade_by_radius(manufacturer, web, edit, expected):
    newer = upload(manufacturer, changes=edit, design=upload(manufacturer).design)
    page = web(manufacturer).get(newer.url("comparison")).text
    assert expected in page
    assert "blade.sections." not in page


@pytest.mark.parametrize(
    ("edit", "redrawn", "expected"),
    [
        (THICKER, None, ["blade_drawing"]),
        (THICKER, b"1 A", ["blade_drawing"]),
        (THICKER, b"Other content", []),
        ({"bolts.shank_diameter_mm": 41}, b"Other content", ["hub_drawing"]),
        ({"installation.shaft_depth_m": 4.4, "propeller.speed_rpm": 200}, None, []),
    ],
)
def test_a_drawing_that_did_not_follow_the_geometry_is_named(manufacturer, edit, redrawn, expected):
    first = upload(manufacturer)
    attach(first, "1", "A")
    attach(first, "2", "A", category="hub_drawing")
    newer = upload(manufacturer, changes=edit, design=first.design)
    if redrawn:
        attach(newer, "1", "B", redrawn)
    assert [kind["category"] for kind in undrawn_changes(first, newer)] == expected


def test_both_sides_are_told_of_a_drawing_that_did_not_follow(passing, manufacturer, surveyor, web):
    attach(passing, "1", "A", category="other")
    newer = draft(manufacturer, changes=THICKER, design=passing.design)
    notice = "but the blade drawing did not"
    assert notice in web(manufacturer).get(newer.url("submit")).text
    submissions.submit(manufacturer, newer)
    for name in ("revision", "comparison", "decide"):
        assert notice in web(surveyor).get(newer.url(name)).text


def test_an_overlay_finds_the_places_that_differ(parties, passing, run_jobs, surveyor, web):
    party = parties(passing)[1]
    old = attach(passing, "1", "A", picture((80, 80, 95, 95)))
    new = attach(passing, "1", "B", picture((400, 200, 400, 200)))
    upright = attach(passing, "2", "A", picture(size=(400, 800)))
    damaged = attach(passing, "3", "A", b"No picture")

    def overlay(other, query="", status=200):
        return party.get(f"comparison/documents/{old.pk}/{other.pk}/{query}", status)

    assert (overlay(new)["pending"], overlay(new)["differences"]) == (True, None)
    run_jobs("draw-pages")
    assert overlay(new)["differences"] == [[0.1, 0.2, 0.02, 0.04], [0.5, 0.5, 0.01, 0.02]]
    assert overlay(old)["differences"] == []
    assert (overlay(upright)["same_shape"], overlay(upright)["differences"]) == (False, None)
    assert overlay(new, "?page=2&before_page=1")["after"]["fault"] == "It has no page 2."
    overlay(new, "?page=0", 400)
    page = web(surveyor).get(passing.url("overlay", old.pk, damaged.pk)).text
    assert overlay(damaged)["after"]["fault"] in page
    assert "No difference" not in page


def test_the_news_stays_through_a_visit_and_holds_no_draft(parties, passing, manufacturer, surveyor, web):
    client, party = web(surveyor), parties(passing)[1]

    def told(**headers):
        return 'id="news"' in client.get(passing.get_absolute_url(), headers=headers).text

    def come_back():
        Look.objects.update(shown_at=F("shown_at") - timedelta(hours=2))

    assert party.get("news/")["since"] is None
    assert not told()
    comment = comments.raise_comment(surveyor, passing.design, "action", "Why?")
    newer = draft(manufacturer, design=passing.design)
    assert not told()

    submissions.submit(manufacturer, newer)
    assert not told(HX_Request="true")
    come_back()
    assert told() and told()
    news = party.get("news/")
    assert (news["before"], news["after"]) == (1, 2)
    assert "submitted" in [event["action"] for event in news["events"]]

    comments.reply(manufacturer, comment, "Because.")
    client.post(f"/designs/{passing.design_id}/news/seen/")
    assert len(party.get("news/")["events"]) == 1  # The reply had not been shown.
    assert told()
    come_back()
    assert not told()


def test_a_surveyors_last_action_stands_in_for_a_look(parties, passing, manufacturer):
    party = parties(passing)[1]
    party.comment()
    submitted(manufacturer, design=passing.design)
    assert party.get("news/")["before"] == 1
    assert party.post("news/seen/")["events"] == []


def test_a_replaced_drawing_leads_the_news_and_keeps_its_place(passing, manufacturer, surveyor, web):
    attach(passing, "1", "A")
    attach(passing, "2", "A", category="hub_drawing")
    comment = comments.raise_comment(surveyor, passing.design, "action", "Why?")
    attach(passing, "1", "B")
    comments.reply(manufacturer, comment, "Because.")
    context = web(surveyor).get(passing.url("review")).context
    assert "1 rev B, in place of 1 rev A" in context["news"].headline
    assert [document.reference for document in context["hints"].documents] == ["1 rev B", "2 rev A"]
